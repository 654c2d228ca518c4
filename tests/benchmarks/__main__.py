"""python start.py bench [PART ...], with any of:

grid cpos certify pygmo_race convex growth table claims labs kernels hub

Exits with 1 if a target is missed.
"""

import importlib
import sys

from tests.benchmarks import measure

PARTS = [
    "grid",
    "cpos",
    "certify",
    "pygmo_race",
    "convex",
    "growth",
    "table",
    "claims",
    "labs",
    "kernels",
    "hub",
]

if set(sys.argv[1:]) - set(PARTS):
    sys.exit(__doc__)
for part in sys.argv[1:] or PARTS:
    importlib.import_module(f"tests.benchmarks.{part}").main()
print("\nMissed: " + "; ".join(measure.missed) if measure.missed else "\nEvery target was met.")
sys.exit(bool(measure.missed))
