"""CPOS, from Dumitrescu, Groșan and Oltean, "A New Evolutionary Approach for Multiobjective Optimization".

CPOS (Continuous Pareto Optimal Set) evolves intervals of one variable, and aims to end with one interval for
each unbroken piece of the Pareto set. `moo_teach.cpos(problem)` runs it. Get its parts by importing them, as
in `from moo_teach.cpos import split`. Each takes a `Solution` or a plain pair (low, high).

- `sample`, `degree` and `is_t_nondominated` score a solution.
- `breeders`, `tournament`, `proportional`, `recombine` and `mutate` vary it.
- `split`, `merge` and `vanish` change the number of solutions.
- `Rules` says where a run departs from the paper. `PRINTED`, `ESSENTIAL` and `WORKING` are its presets.
- `Event` and `replay` retell a run. `reference_set` and `endpoint_error` judge it from outside.

To read the algorithm, start with `plain.py`, which has the whole loop in one function.
"""

from moo_teach.cpos.degree import degree, is_t_nondominated, sample
from moo_teach.cpos.events import Event, replay
from moo_teach.cpos.loop import cpos
from moo_teach.cpos.operators import (
    breeders,
    merge,
    mutate,
    proportional,
    recombine,
    split,
    tournament,
    vanish,
)
from moo_teach.cpos.rules import ESSENTIAL, PRINTED, WORKING, Rules
from moo_teach.cpos.scoring import endpoint_error, reference_set
from moo_teach.cpos.solution import Solution

__all__ = [
    "ESSENTIAL", "PRINTED", "WORKING", "Event", "Rules", "Solution", "breeders", "cpos", "degree",
    "endpoint_error", "is_t_nondominated", "merge", "mutate", "proportional", "recombine", "reference_set",
    "replay", "sample", "split", "tournament", "vanish",
]  # fmt: skip
