"""A small library for teaching and learning multiobjective optimization.

The names in `__all__`, here and in the modules that they name, are the public interface. Each is loaded when
it is first used, so that the `moo-teach` command starts without NumPy and SymPy.
"""

import importlib
import sys
from importlib.util import find_spec
from types import ModuleType
from typing import Any

__version__ = "0.2.0"
_HOMES = {
    "MooTeachError": "errors", "Problem": "problem", "Result": "result",
    "audit": "certify.audit", "cpos": "cpos.loop",
    "dominance": "dominance", "genetic": "epsilon.genetic", "indicators": "indicators",
    "lipschitz_bounds": "lipschitz", "nsga2": "bridge", "paper_lipschitz_recipe": "lipschitz",
    "pareto_boxes": "certify.pareto_boxes", "plan": "epsilon.plan", "problems": "problems",
    "sampled_lipschitz_estimate": "lipschitz", "solve": "methods", "success_bound": "epsilon.stopping",
    "success_probability": "epsilon.stopping", "t_min": "epsilon.stopping", "to_pymoo": "bridge",
}  # fmt: skip
__all__ = list(_HOMES)


class _Package(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name not in _HOMES and not (name.isidentifier() and find_spec(f"moo_teach.{name}")):
            raise AttributeError(f"module 'moo_teach' has no attribute {name!r}")
        home = importlib.import_module(f"moo_teach.{_HOMES.get(name, name)}")
        return getattr(home, name, home) if name in _HOMES else home

    def __setattr__(self, name: str, value: Any) -> None:
        if not (name == "cpos" and isinstance(value, ModuleType)):  # `mt.cpos` is the function
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *__all__]


sys.modules[__name__].__class__ = _Package
