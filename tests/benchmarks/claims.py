"""The differential test on 10,000 formulas. The target: no false claim, and no error but MooTeachError."""

from collections import Counter
from itertools import count

from tests.benchmarks.measure import heading, row, target
from tests.differential.convex import ConvexTrial
from tests.differential.judge import Trial


def run(kind, formulas):
    counts, faults, seeds = Counter(), [], count()
    while counts["formulas"] < formulas:
        trial = kind(next(seeds))
        try:
            trial.run()
        except Exception as error:
            faults.append(trial.seed)
            print(f"Seed {trial.seed}: {error!r}\n  {trial.case.arguments}", flush=True)
        counts += trial.counts
    heading("Counted", "Number")
    for name, number in counts.items():
        row(name, f"{number:,}")
    for group in ("tame", "Lipschitz"):
        if counts[group]:
            row(f"needless refusals, {group}", f"{counts[group + ' and refused'] / counts[group]:.1%}")
    row("false claims and stray errors", f"{len(faults)}" + target("false claims", not faults))


def main():
    run(Trial, 7500)
    run(ConvexTrial, 2500)
