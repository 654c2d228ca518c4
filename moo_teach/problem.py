"""What is being solved: objectives on a box."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import sympy as sp

from moo_teach import checks, display
from moo_teach.boxes import Boxes
from moo_teach.calculus.domain import Trouble, domain_trouble
from moo_teach.calculus.program import Program, constant_value
from moo_teach.calculus.translate import to_primitives, to_sympy
from moo_teach.checks import Array
from moo_teach.errors import MooTeachError
from moo_teach.formula import read_formula
from moo_teach.formula.tokens import plain_name
from moo_teach.intervals import Interval

Formula: TypeAlias = str | sp.Expr | float
CHUNK = 8192  # rows computed at once, so that intermediate arrays stay in the processor's cache


class Problem:
    """Objectives, as text or SymPy, to be minimised or maximised over a box.

    `bounds` maps each variable to its (low, high); its order is the order of the columns of X.
    `maximize` is one flag for all objectives, or one for each. `labels` name the objectives in plots.
    """

    def __init__(
        self,
        objectives: Formula | Iterable[Formula],
        bounds: Mapping[Any, Sequence[Formula]],
        maximize: bool | Sequence[bool] = False,
        *,
        labels: Sequence[str] | None = None,
    ) -> None:
        limits = _read_bounds(bounds)
        symbols = {key: sp.Symbol(key, real=True) for key in limits}
        if isinstance(objectives, Mapping | set):
            raise MooTeachError(
                "The objectives need an order. Give them as a list, such as ['x^2', '1 - x']."
            )
        several = isinstance(objectives, Iterable | sp.MatrixBase) and not isinstance(objectives, str | bytes)
        given: list[Any] = list(objectives) if several else [objectives]  # type: ignore[arg-type]
        if not given:
            raise MooTeachError("There are no objectives. Give a list of formulas, such as ['x^2', '1 - x'].")
        flags = checks.one_each(maximize, len(given), "maximize", "objective")
        if not all(isinstance(flag, bool | np.bool_) for flag in flags):
            raise MooTeachError(
                f"maximize must be True, False or a list of those, not {checks.shown(maximize)}."
            )

        names = [f"f{i + 1}" for i in range(len(given))] if labels is None else labels
        self.labels = tuple(map(str, checks.one_each(names, len(given), "labels", "objective")))
        self.variables: tuple[sp.Symbol, ...] = tuple(symbols.values())
        self.objectives = tuple(_read(f, symbols, f"Objective f{i}") for i, f in enumerate(given, 1))
        self.maximize = tuple(map(bool, flags))
        self.lower, self.upper = (checks.frozen(np.array(side)) for side in zip(*limits.values()))
        self._signs = np.where(self.maximize, -1.0, 1.0)  # solvers minimise F times these
        self._box = Boxes(self.lower[None], self.upper[None])
        self._formulas = [to_primitives(f) for f in self.objectives]
        self._program = Program([-f if up else f for f, up in zip(self._formulas, flags)], self.variables)
        used = set().union(*(f.free_symbols for f in self._formulas))
        self._widths = (self.upper - self.lower) * [x in used for x in self.variables]  # zero if unused

    def evaluate(self, X: Any) -> Array:
        """(points, variables) -> (points, objectives), each objective in the user's own sense."""
        return self._minimised(self._rows(X)) * self._signs + 0.0

    @cached_property
    def gradients(self) -> tuple[tuple[sp.Expr, ...], ...]:
        """For each objective, its symbolic partial derivatives."""
        return tuple(tuple(to_sympy(f.diff(x)) for x in self.variables) for f in self._formulas)

    def _rows(self, X: Any) -> Array:
        """X as one row for each point. A flat list is one point, or many if there is one variable."""
        X, n = checks.table(X, "X"), len(self.variables)
        if X.ndim < 2 and (n == 1 or X.size in (0, n)):
            return X.reshape(-1, n)
        if X.ndim != 2 or X.shape[1] != n:
            raise MooTeachError(
                f"X has shape {X.shape}. Give one row a point and one column a variable: (points, {n})."
            )
        return X

    def _minimised(self, X: Array) -> Array:
        """The objectives with the maximised ones negated, which is what every solver works with."""
        F = np.concatenate([self._program.evaluate(X[i : i + CHUNK]) for i in range(0, len(X) or 1, CHUNK)])
        if not np.isfinite(F).all():
            row, objective = np.argwhere(~np.isfinite(F))[0]
            raise self._undefined(objective, Trouble("its value is NaN, infinite or complex", X[row], True))
        return F

    def _enclose(self, boxes: Boxes) -> Interval:
        """Proved bounds on the minimised objectives over each box."""
        starts = range(0, boxes.size or 1, CHUNK)
        parts = [self._program.enclose(*boxes.take(slice(i, i + CHUNK))) for i in starts]
        return Interval(*map(np.concatenate, zip(*parts)))

    @cached_property
    def _troubles(self) -> list[Trouble | None]:
        return [domain_trouble(f, self.variables, self._box) for f in self.objectives]

    def _describe(self, objective: int) -> str:
        text = sp.sstr(self.objectives[objective], order="none")
        return f"f{objective + 1} = {text if len(text) <= 80 else text[:77] + '...'}"

    def _place(self, x: Array) -> str:
        x = np.where(np.abs(x) < 1e-15 * (self.upper - self.lower), 0, x)
        return ", ".join(f"{variable} = {value:.6g}" for variable, value in zip(self.variables, x))

    def _undefined(self, objective: int, trouble: Trouble) -> MooTeachError:
        return MooTeachError(
            f"Objective {self._describe(objective)} is undefined at or next to {self._place(trouble.place)}: "
            f"{trouble.failure}. Change the bounds to leave that place out, or change the formula."
        )

    def __repr__(self) -> str:
        goals = [
            f"{'maximise' if up else 'minimise'} {self._describe(i)}" for i, up in enumerate(self.maximize)
        ]
        box = [f"{a:g} ≤ {x} ≤ {b:g}" for x, a, b in zip(self.variables, self.lower, self.upper)]
        return "\n".join([*goals, "over " + ", ".join(box)])

    def _repr_latex_(self) -> str:
        rows = [
            rf"\text{{{'maximise' if up else 'minimise'}}}\quad & f_{{{i}}} = {display.latex(f)}"
            for i, (f, up) in enumerate(zip(self.objectives, self.maximize), 1)
        ]
        groups: dict[str, list[str]] = {}
        for x, a, b in zip(self.variables, self.lower, self.upper):
            groups.setdefault(f"[{a:g}, {b:g}]", []).append(display.latex(x))
        box = r",\quad ".join(rf"{', '.join(names)} \in {side}" for side, names in groups.items())
        return (
            r"$\displaystyle \begin{aligned}"
            + r" \\ ".join([*rows, rf"\text{{over}}\quad & {box}"])
            + r"\end{aligned}$"
        )


def require_defined(problem: Problem) -> None:
    """Raise unless `problem` is a Problem in which no undefined place can be found."""
    if not isinstance(problem, Problem):
        raise MooTeachError(
            f"Expected a Problem, but got {checks.shown(problem)}. "
            "Make one with Problem(['x^2', '1 - x'], bounds={'x': (0, 1)}) or problems.sch()."
        )
    for objective, trouble in enumerate(problem._troubles):
        if trouble and trouble.found:
            raise problem._undefined(objective, trouble)


def _read(given: Any, symbols: dict[str, sp.Symbol], what: str) -> sp.Expr:
    """A formula over our own real symbols, which are matched by name."""
    try:
        if isinstance(given, str):
            return read_formula(given, symbols)
        if callable(given) and (not isinstance(given, sp.Expr) or isinstance(given, sp.Lambda)):
            raise MooTeachError(
                "A Python function cannot be differentiated or bounded. Give a formula as text, such as "
                "'x^2', or as a SymPy expression."
            )
        if not isinstance(given, sp.Expr):
            return sp.Rational(checks.as_typed(checks.real(given, "Anything but a formula")))
        if unknown := sorted({str(getattr(x, "name", x)) for x in given.free_symbols} - set(symbols)):
            raise MooTeachError(
                f"{unknown[0]!r} is not a declared variable. Give it bounds, or substitute a number."
            )
        formula = _renamed(given, symbols)
        to_primitives(formula)  # refuses what we cannot bound
        return formula
    except MooTeachError as error:
        raise MooTeachError(f"{what}: {error}") from None


def _renamed(formula: sp.Basic, symbols: dict[str, sp.Symbol]) -> sp.Basic:
    """Swap the symbols without simplifying, which might hide an undefined place."""
    with sp.evaluate(False):
        return formula.xreplace({x: symbols[x.name] for x in formula.free_symbols if x != symbols[x.name]})


def _read_bounds(bounds: Any) -> dict[str, tuple[float, float]]:
    example = "such as {'x': (0, 1), 'y': ('-pi', 'pi')}"
    if not isinstance(bounds, Mapping) or not bounds:
        raise MooTeachError(f"bounds must map each variable to (low, high), {example}.")
    limits: dict[str, tuple[float, float]] = {}
    for key, pair in bounds.items():
        name = key.name if isinstance(key, sp.Symbol) else key.strip() if isinstance(key, str) else None
        if name is None or not (isinstance(key, sp.Symbol) or plain_name(name)):
            raise MooTeachError(
                f"{checks.shown(key)} cannot name a variable. Use a name such as x, x1 or width."
            )
        if (plain_name(name) or name) in {plain_name(other) or other for other in limits}:
            raise MooTeachError(f"The variable {name} is declared twice. Give each variable its own name.")
        pair = pair.tolist() if isinstance(pair, np.ndarray) else pair
        if not isinstance(pair, tuple | list | sp.Tuple) or len(pair) != 2:
            raise MooTeachError(f"The bounds of {name} must be a pair (low, high), {example}.")
        low, high = (constant_value(to_primitives(_read(end, {}, f"A bound of {name}"))) for end in pair)
        if not (abs(low) <= 1e300 and abs(high) <= 1e300):
            raise MooTeachError(f"The bounds of {name} must be finite real numbers within ±1e300.")
        if low > high:
            raise MooTeachError(
                f"The bounds of {name} are reversed: {low:g} > {high:g}. Write ({high:g}, {low:g})."
            )
        limits[name] = low, high
    return limits
