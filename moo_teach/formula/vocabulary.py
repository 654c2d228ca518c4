"""The only functions and constants that a typed formula can name."""

import difflib
from collections.abc import Callable, Collection
from functools import partial
from typing import Any, NamedTuple

import sympy as sp

LONGEST_COMPARED = 40  # characters of an unknown name that are held against the known ones


class Function(NamedTuple):
    """How to build a call, and the least and the most arguments that it takes."""

    build: Callable[..., sp.Expr]
    least: int = 1
    most: float = 1


def _as_written(function: Any, least: int = 1, most: float = 1) -> Function:
    return Function(partial(function, evaluate=False), least, most)


def _log(u: sp.Expr, base: sp.Expr | None = None) -> sp.Expr:
    if base is None:
        return sp.log(u, evaluate=False)
    return sp.Mul(_log(u), sp.Pow(_log(base), -1, evaluate=False), evaluate=False)


def _cube_root(u: sp.Expr) -> sp.Expr:
    size = sp.Pow(sp.Abs(u, evaluate=False), sp.Rational(1, 3), evaluate=False)
    return sp.Mul(sp.sign(u, evaluate=False), size, evaluate=False)


def _square(u: sp.Expr) -> sp.Expr:
    return sp.Pow(u, 2, evaluate=False)


def _hypot(*sides: sp.Expr) -> sp.Expr:
    return sp.sqrt(sp.Add(*map(_square, sides), evaluate=False), evaluate=False)


_CIRCULAR = [name + h for name in ("sin", "cos", "tan", "cot", "sec", "csc") for h in ("", "h")]
FUNCTIONS: dict[str, Function] = {
    **{name: _as_written(getattr(sp, name)) for name in (*_CIRCULAR, "exp", "sqrt", "sign", "floor")},
    **{arc + name: _as_written(getattr(sp, "a" + name)) for name in _CIRCULAR for arc in ("a", "arc")},
    **dict.fromkeys(["abs", "fabs", "absolute"], _as_written(sp.Abs)),
    **dict.fromkeys(["max", "maximum"], _as_written(sp.Max, 2, float("inf"))),
    **dict.fromkeys(["min", "minimum"], _as_written(sp.Min, 2, float("inf"))),
    **dict.fromkeys(["ceil", "ceiling"], _as_written(sp.ceiling)),
    **dict.fromkeys(["pow", "power"], _as_written(sp.Pow, 2, 2)),
    **dict.fromkeys(["atan2", "arctan2"], _as_written(sp.atan2, 2, 2)),
    "heaviside": _as_written(sp.Heaviside),
    "ln": Function(_log),
    "log": Function(_log, 1, 2),
    "log2": Function(partial(_log, base=sp.Integer(2))),
    "log10": Function(partial(_log, base=sp.Integer(10))),
    "cbrt": Function(_cube_root),
    "square": Function(_square),
    "hypot": Function(_hypot, 2, float("inf")),
}
SERIES = {"sum": sp.Sum, "summation": sp.Sum, "prod": sp.Product, "product": sp.Product}
GOAL = "Write the formula alone, such as x^2. Objectives are minimised, unless you pass maximize=True."
PIECES = "Write pieces like this: Piecewise((-x, x < 0), (x^2, True))."
INSTEAD = {
    **dict.fromkeys(["where", "if", "ifelse", "select", "else"], PIECES),
    **dict.fromkeys(["minimize", "minimise", "maximize", "maximise", "argmin", "argmax"], GOAL),
    **dict.fromkeys(["inf", "infinity", "oo", "nan"], "Numbers must be finite."),
    **dict.fromkeys(["lambda", "def", "return"], "It looks like a Python function: write the formula alone."),
    **dict.fromkeys(["mod", "fmod", "rem"], "Write a remainder as a - b*floor(a/b)."),
    **dict.fromkeys(["norm", "dot", "mean"], "Spell it out with a sum, such as sum(x[i]^2, i, 1, 3)."),
    **dict.fromkeys(["and", "or"], "Write a chain, such as 1 < x <= 3, or use min or max."),
    "round": "Write floor(x + 0.5).",
    "clip": "Write min(max(x, low), high).",
    "expm1": "Write exp(x) - 1.",
    "exp2": "Write 2^x.",
    "log1p": "Write log(1 + x).",
    "sinc": "Write sin(x)/x.",
    "sgn": "Write sign(x).",
    "lg": "Write log10(x) or log2(x).",
}
CONSTANTS = {"pi": sp.pi, "Pi": sp.pi, "PI": sp.pi, "π": sp.pi, "e": sp.E, "E": sp.E}


def _as_two_names(name: str, known: list[str], called: bool) -> str | None:
    """What an unknown name such as xy, x2 or sinx may have been meant as."""
    for cut in range(1, min(len(name), LONGEST_COMPARED)):
        head = name[:cut]
        tail = name[cut:]
        if head in known and tail.isdigit():
            return f"{head}*{tail} or {head}^{tail}"
        if head in known and (tail in known or (called and tail in FUNCTIONS)):
            return f"{head}*{tail}"
        if head in FUNCTIONS and tail in known:
            return f"{head}({tail})"
    return None


def _as_misspelling(name: str, candidates: Collection[str]) -> str | None:
    by_lower_case = {word.lower(): word for word in candidates}
    close = difflib.get_close_matches(name.lower()[:LONGEST_COMPARED], by_lower_case, n=1, cutoff=0.8)
    return by_lower_case[close[0]] if close else None


def advice_on(name: str, variables: Collection[str], called: bool) -> str:
    """What to say about a name that is neither a variable, a constant nor a function."""
    if name.lower() in INSTEAD:
        return f"{name} cannot be used here. {INSTEAD[name.lower()]}"
    message = f"Unknown function {name!r}." if called else f"{name!r} is not a declared variable."
    known = [*variables, *CONSTANTS]
    meant = _as_two_names(name, known, called) or _as_misspelling(name, FUNCTIONS if called else known)
    if meant is not None:
        return f"{message} Did you mean {meant}?"
    if called:
        return f"{message} Use sqrt, exp, log, abs, min, max, or a trigonometric or hyperbolic function."
    if not variables:
        return f"{name!r} is not a number. Only numbers, pi and e can be used here."
    return f"{message} Give it bounds, or a value in where, or use one of: {', '.join(variables)}."
