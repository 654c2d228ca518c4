"""A small library for teaching and learning multiobjective optimization.

State a `Problem`, and pass it to `pareto_front`:

>>> import moo_teach as mt
>>> problem = mt.Problem(["x^2", "(x - 2)^2"], bounds={"x": (-4, 6)})
>>> mt.pareto_front(problem, epsilon=0.01).guarantee
'Guaranteed: every point is ε-efficient for ε = (0.01, 0.01).'

A `Table` is a problem that lists its alternatives, and a `BlackBox` one that a Python function computes.
`solve` runs one method of your choice, `cpos` evolves intervals, and `audit` judges anyone's points.
The names in `__all__`, here and in the modules that they name, are the public interface.
"""

import importlib
from typing import TYPE_CHECKING

from moo_teach import lazy

if TYPE_CHECKING:  # for editors and type checkers. When a program runs, each name is loaded on first use
    from moo_teach import dominance, indicators, problems
    from moo_teach.blackbox.box import BlackBox
    from moo_teach.bridge import nsga2, to_pymoo
    from moo_teach.certify.audit import audit
    from moo_teach.certify.pareto_boxes import pareto_boxes
    from moo_teach.cpos.loop import cpos
    from moo_teach.epsilon import genetic
    from moo_teach.epsilon.plan import plan
    from moo_teach.epsilon.stopping import success_bound, success_probability, t_min
    from moo_teach.errors import MooTeachError
    from moo_teach.front.call import pareto_front
    from moo_teach.lipschitz import lipschitz_bounds, paper_lipschitz_recipe, sampled_lipschitz_estimate
    from moo_teach.methods import solve
    from moo_teach.problem import Problem
    from moo_teach.result import Result
    from moo_teach.table import Table

__version__ = "0.3.0"
__all__ = [
    "BlackBox", "MooTeachError", "Problem", "Result", "Table", "audit", "cpos", "dominance", "genetic",
    "indicators", "lipschitz_bounds", "nsga2", "paper_lipschitz_recipe", "pareto_boxes", "pareto_front",
    "plan", "problems", "sampled_lipschitz_estimate", "solve", "success_bound", "success_probability",
    "t_min", "to_pymoo",
]  # fmt: skip
_HOMES = {
    "BlackBox": "blackbox.box",
    "MooTeachError": "errors",
    "Problem": "problem",
    "Result": "result",
    "Table": "table",
    "audit": "certify.audit",
    "genetic": "epsilon.genetic",
    "lipschitz_bounds": "lipschitz",
    "nsga2": "bridge",
    "paper_lipschitz_recipe": "lipschitz",
    "pareto_boxes": "certify.pareto_boxes",
    "pareto_front": "front.call",
    "plan": "epsilon.plan",
    "sampled_lipschitz_estimate": "lipschitz",
    "solve": "methods",
    "success_bound": "epsilon.stopping",
    "success_probability": "epsilon.stopping",
    "t_min": "epsilon.stopping",
    "to_pymoo": "bridge",
}

if not TYPE_CHECKING:
    # `cpos` names a function and a package. Python binds a package's name when it first imports it, and
    # never again. So we import it now, which loads nothing, and free the name for the function.
    _cpos_package = importlib.import_module("moo_teach.cpos")
    del globals()["cpos"]

    def __getattr__(name: str) -> object:
        value = _cpos_package.function_with_parts() if name == "cpos" else lazy.load(__name__, name, _HOMES)
        globals()[name] = value
        return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
