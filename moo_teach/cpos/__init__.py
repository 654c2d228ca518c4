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

import pkgutil
from typing import TYPE_CHECKING

from moo_teach import lazy

if TYPE_CHECKING:  # for editors and type checkers. When a program runs, each name is loaded on first use
    from moo_teach.cpos.events import Event, replay
    from moo_teach.cpos.fitness import degree, is_t_nondominated, sample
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
_HOMES = {
    "degree": "fitness",
    "is_t_nondominated": "fitness",
    "sample": "fitness",
    "Event": "events",
    "replay": "events",
    "cpos": "loop",
    "breeders": "operators",
    "merge": "operators",
    "mutate": "operators",
    "proportional": "operators",
    "recombine": "operators",
    "split": "operators",
    "tournament": "operators",
    "vanish": "operators",
    "ESSENTIAL": "rules",
    "PRINTED": "rules",
    "WORKING": "rules",
    "Rules": "rules",
    "endpoint_error": "scoring",
    "reference_set": "scoring",
    "Solution": "solution",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        return lazy.load(__name__, name, _HOMES)


def __dir__() -> list[str]:
    return list(__all__)


def function_with_parts() -> object:
    """`mt.cpos`. It carries this package's names, for `import moo_teach.cpos.operators as o` to find."""
    function = lazy.load(__name__, "cpos", _HOMES)
    for name in [*__all__, *(module.name for module in pkgutil.iter_modules(__path__))]:
        setattr(function, name, lazy.load(__name__, name, _HOMES))
    return function
