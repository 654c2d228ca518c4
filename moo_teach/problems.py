"""Built-in problems, each with its source and, where it is known, its true Pareto set.

Each function returns a `KnownProblem`, which every solver takes. Print one to see its formulas.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

import mpmath
import numpy as np

from moo_teach import arguments
from moo_teach.arrays import Array, frozen
from moo_teach.errors import MooTeachError
from moo_teach.problem import Bounds, Problem
from moo_teach.stored import stored

__all__ = [
    "KnownProblem", "binh_korn", "cantilever", "cpos_example", "dtlz2", "fon", "kursawe", "osyczka_kundu",
    "pol", "sch", "schaffer2", "tanaka", "viennet", "welded_beam", "zdt1", "zdt2", "zdt3",
]  # fmt: skip

DGO = "Dumitrescu, Groșan and Oltean, A New Evolutionary Approach for Multiobjective Optimization"


@stored
class KnownProblem(Problem):
    """A problem from the literature.

    Parameters
    ----------
    objectives, bounds, **more
        As for `Problem`.
    source : str
        Who published it. It is kept as `.source`.
    segments : list of (start, end), optional
        Straight segments whose union is the closure of the Pareto set. They are kept as `.pareto_segments`,
        which is None if that set is not known in closed form. No solver reads them.

    Examples
    --------
    >>> import moo_teach as mt
    >>> mt.problems.sch().source, mt.problems.sch().pareto_segments.tolist()
    ('Schaffer (1985)', [[[0.0], [2.0]]])
    """

    def __init__(
        self,
        objectives: list[str],
        bounds: Bounds,
        *,
        source: str,
        segments: Sequence | None = None,
        **more: Any,
    ) -> None:
        super().__init__(objectives, bounds, **more)
        self.definition |= {"bounds": bounds, "source": source, "segments": segments}
        self.texts = objectives  # as typed, for the workbench,
        self.limits: Any = bounds  # and so are these
        self.source = source
        self.pareto_segments = None
        if segments:
            self.pareto_segments = frozen(np.array(segments, dtype=float).reshape(-1, 2, len(self.variables)))

    def pareto_set(self, points: int = 200) -> Array:
        """Give evenly spaced points of the true Pareto set, one in each row.

        Parameters
        ----------
        points : int, default 200
            How many to give on each of its segments.

        Examples
        --------
        >>> import moo_teach as mt
        >>> mt.problems.sch().pareto_set(3).tolist()
        [[0.0], [1.0], [2.0]]
        """
        if self.pareto_segments is None:
            raise MooTeachError("No closed form is known for this Pareto set. Approximate it with solve.")
        count = arguments.whole(points, "points")
        return np.concatenate([np.linspace(start, end, count) for start, end in self.pareto_segments])


def _cube(n: int, low: float | str, high: float | str) -> Bounds:
    return {f"x{i + 1}": (low, high) for i in range(n)}


def sch() -> KnownProblem:
    """Schaffer's problem: two parabolas on a very wide interval.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.problems.sch()
    >>> len(problem.variables), len(problem.pareto_segments)
    (1, 1)
    """
    return KnownProblem(
        ["x^2", "(x - 2)^2"], {"x": (-1000, 1000)}, source="Schaffer (1985)", segments=[(0, 2)]
    )


def fon(variables: int = 3) -> KnownProblem:
    """Fonseca and Fleming's problem, whose front is concave.

    Parameters
    ----------
    variables : int, default 3

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.problems.fon()
    >>> len(problem.variables), len(problem.pareto_segments)
    (3, 1)
    """
    n = arguments.whole(variables, "variables")
    bounds = _cube(n, -4, 4)
    end = np.full(n, n**-0.5)
    sums = [" + ".join(f"({x} {sign} 1/sqrt({n}))^2" for x in bounds) for sign in "-+"]
    objectives = [f"1 - exp(-({total}))" for total in sums]
    return KnownProblem(objectives, bounds, source="Fonseca and Fleming (1995)", segments=[(-end, end)])


def pol() -> KnownProblem:
    """Poloni's problem, whose front has two pieces.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.problems.pol()
    >>> len(problem.variables), len(problem.objectives), len(problem.constraints)
    (2, 2, 0)
    """
    b1 = "(0.5 sin({0}) - 2 cos({0}) + sin({1}) - 1.5 cos({1}))"
    b2 = "(1.5 sin({0}) - cos({0}) + 2 sin({1}) - 0.5 cos({1}))"
    squares = [f"({b.format(1, 2)} - {b.format('x1', 'x2')})^2" for b in (b1, b2)]
    objectives = [" + ".join(["1", *squares]), "(x1 + 3)^2 + (x2 + 1)^2"]
    return KnownProblem(objectives, _cube(2, "-pi", "pi"), source="Poloni (1995)")


def schaffer2() -> KnownProblem:
    """Schaffer's second problem. Its Pareto set is [1, 2) and [4, 5]: x = 4 dominates x = 2.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.problems.schaffer2()
    >>> len(problem.variables), len(problem.pareto_segments)
    (1, 2)
    """
    zigzag = "Piecewise((-x, x <= 1), (x - 2, x <= 3), (4 - x, x <= 4), (x - 4, True))"
    return KnownProblem(
        [zigzag, "(x - 5)^2"], {"x": (-5, 10)}, source="Schaffer (1985)", segments=[(1, 2), (4, 5)]
    )


def kursawe() -> KnownProblem:
    """Kursawe's problem. |x|^0.8 has no Lipschitz constant, and the front is in pieces.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.problems.kursawe()
    >>> len(problem.variables), len(problem.objectives), len(problem.constraints)
    (3, 2, 0)
    """
    f1 = "-10 exp(-0.2 sqrt(x1^2 + x2^2)) - 10 exp(-0.2 sqrt(x2^2 + x3^2))"
    f2 = " + ".join(f"abs(x{i})^0.8 + 5 sin(x{i}^3)" for i in (1, 2, 3))
    return KnownProblem([f1, f2], _cube(3, -5, 5), source="Kursawe (1990)")


def _zdt(variables: int, f2: str, pieces: Sequence[tuple[float, float]] = ((0, 1),)) -> KnownProblem:
    n = arguments.whole(variables, "variables", least=2)
    if n > 200:
        raise MooTeachError(
            f"variables is {n}, but the ZDT problems here have at most 200. The usual number is 30."
        )
    g = f"(1 + 9 ({' + '.join(f'x{i}' for i in range(2, n + 1))})/{n - 1})"
    segments = [[[end] + [0] * (n - 1) for end in piece] for piece in pieces]
    source = "Zitzler, Deb and Thiele (2000)"
    return KnownProblem(["x1", f2.format(g=g)], _cube(n, 0, 1), source=source, segments=segments)


def zdt1(variables: int = 30) -> KnownProblem:
    """ZDT1: a convex front, and an unbounded slope at x1 = 0.

    Parameters
    ----------
    variables : int, default 30
        From 2 to 200.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.problems.zdt1()
    >>> len(problem.variables), len(problem.pareto_segments)
    (30, 1)
    """
    return _zdt(variables, "{g} - sqrt(x1 * {g})")


def zdt2(variables: int = 30) -> KnownProblem:
    """ZDT2: a concave front.

    Parameters
    ----------
    variables : int, default 30
        From 2 to 200.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.problems.zdt2()
    >>> len(problem.variables), len(problem.pareto_segments)
    (30, 1)
    """
    return _zdt(variables, "{g} - x1^2/{g}")


def zdt3(variables: int = 30) -> KnownProblem:
    """ZDT3: a front in five pieces, each from the level of the last local minimum down to the next.

    Parameters
    ----------
    variables : int, default 30
        From 2 to 200.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.problems.zdt3()
    >>> len(problem.variables), len(problem.pareto_segments)
    (30, 5)
    """
    return _zdt(variables, "{g} - sqrt(x1 * {g}) - x1 * sin(10 pi x1)", _zdt3_pieces())


@cache
def _zdt3_pieces() -> list[tuple[float, float]]:
    """The values of x1 at which each piece of ZDT3's front starts and ends."""

    def front(x: Any) -> Any:
        return 1 - mpmath.sqrt(x) - x * mpmath.sin(10 * mpmath.pi * x)

    def root(f: Any, low: float, high: float) -> float:
        return float(mpmath.findroot(f, (low, high), solver="anderson"))

    ends = [root(lambda x: mpmath.diff(front, x), 0.2 * k + 0.04, 0.2 * k + 0.1) for k in range(5)]
    starts = [root(lambda x, a=a: front(x) - front(a), b - 0.09, b) for a, b in zip(ends, ends[1:])]
    return list(zip([0, *starts], ends))


def viennet() -> KnownProblem:
    """Viennet's problem, with three objectives.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.problems.viennet()
    >>> len(problem.variables), len(problem.objectives), len(problem.constraints)
    (2, 3, 0)
    """
    objectives = [
        "0.5 (x^2 + y^2) + sin(x^2 + y^2)",
        "(3x - 2y + 4)^2/8 + (x - y + 1)^2/27 + 15",
        "1/(x^2 + y^2 + 1) - 1.1 exp(-(x^2 + y^2))",
    ]
    return KnownProblem(objectives, {"x": (-3, 3), "y": (-3, 3)}, source="Viennet, Fonteix and Marc (1996)")


def dtlz2(variables: int = 5, objectives: int = 3) -> KnownProblem:
    """DTLZ2: the front is a piece of the unit sphere, reached where the last variables are all 1/2.

    Parameters
    ----------
    variables : int, default 5
        At least as many as there are objectives.
    objectives : int, default 3

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.problems.dtlz2()
    >>> len(problem.variables), len(problem.objectives), len(problem.constraints)
    (5, 3, 0)
    """
    m = arguments.whole(objectives, "objectives", least=2)
    n = arguments.whole(variables, "variables", least=m)
    cosines = [f"cos(pi x{i}/2)" for i in range(1, m)]
    texts = [" ".join(["(1 + g)", *cosines])]
    for k in reversed(range(1, m)):  # each further objective has one cosine fewer, and then a sine
        texts.append(" ".join(["(1 + g)", *cosines[: k - 1], f"sin(pi x{k}/2)"]))
    where = {"g": f"sum((x[i] - 0.5)^2, i, {m}, {n})"}
    return KnownProblem(texts, _cube(n, 0, 1), where=where, source="Deb, Thiele, Laumanns and Zitzler (2002)")


def binh_korn() -> KnownProblem:
    """Binh and Korn's problem. Its constraints cut off only points that are dominated anyway.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.problems.binh_korn()
    >>> len(problem.variables), len(problem.pareto_segments)
    (2, 2)
    """
    return KnownProblem(
        ["4 x1^2 + 4 x2^2", "(x1 - 5)^2 + (x2 - 5)^2"],
        {"x1": (0, 5), "x2": (0, 3)},
        constraints=["(x1 - 5)^2 + x2^2 <= 25", "(x1 - 8)^2 + (x2 + 3)^2 >= 7.7"],
        source="Binh and Korn (1997)",
        segments=[((0, 0), (3, 3)), ((3, 3), (5, 3))],
    )


def tanaka() -> KnownProblem:
    """Tanaka's problem: the front is pieces of a wavy constraint. x1/x2 needs x2 to stay above 0.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.problems.tanaka()
    >>> len(problem.variables), len(problem.objectives), len(problem.constraints)
    (2, 2, 2)
    """
    return KnownProblem(
        ["x1", "x2"],
        {"x1": (0, "pi"), "x2": (1e-30, "pi")},
        constraints=["x1^2 + x2^2 >= 1 + 0.1 cos(16 atan(x1/x2))", "(x1 - 0.5)^2 + (x2 - 0.5)^2 <= 0.5"],
        source="Tanaka, Watanabe, Furukawa and Tanino (1995)",
    )


def osyczka_kundu() -> KnownProblem:
    """Osyczka and Kundu's problem, whose front runs along its six constraints.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.problems.osyczka_kundu()
    >>> len(problem.variables), len(problem.objectives), len(problem.constraints)
    (6, 2, 6)
    """
    return KnownProblem(
        ["-(25 (x1 - 2)^2 + (x2 - 2)^2 + (x3 - 1)^2 + (x4 - 4)^2 + (x5 - 1)^2)", "sum(x[i]^2, i, 1, 6)"],
        {"x1": (0, 10), "x2": (0, 10), "x3": (1, 5), "x4": (0, 6), "x5": (1, 5), "x6": (0, 10)},
        constraints=[
            "2 <= x1 + x2 <= 6",
            "x2 - x1 <= 2",
            "x1 - 3 x2 <= 2",
            "(x3 - 3)^2 + x4 <= 4",
            "(x5 - 3)^2 + x6 >= 4",
        ],
        source="Osyczka and Kundu (1995)",
    )


def welded_beam() -> KnownProblem:
    """A bar of height t and width b, held by a weld of size h and length l, with 6,000 lb on its end.

    Lengths are in inches. The limits are on the weld's shear stress, the bar's bending stress, and buckling.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.problems.welded_beam()
    >>> len(problem.variables), len(problem.objectives), len(problem.constraints)
    (4, 2, 4)
    """
    return KnownProblem(
        ["1.10471 h^2 l + 0.04811 t b (L + l)", "2.1952/(b t^3)"],
        {"h": (0.125, 5), "l": (0.1, 10), "t": (0.1, 10), "b": (0.125, 5)},
        where={
            "P": 6000,
            "L": 14,
            "R": "sqrt(l^2 + (h + t)^2)/2",
            "J": "sqrt(2) h l (l^2/12 + (h + t)^2/4)",
            "tau1": "P/(sqrt(2) h l)",
            "tau2": "P (L + l/2) R/J",
        },
        constraints=[
            "sqrt(tau1^2 + tau2^2 + tau1 tau2 l/R) <= 13600",
            "6 P L/(b t^2) <= 30000",
            "h <= b",
            "P <= 64746.022 (1 - 0.0282346 t) t b^3",
        ],
        labels=["cost ($)", "deflection (in)"],
        source="Ragsdell and Phillips (1976), with two objectives as in Deb and Sundar (2006)",
    )


def cantilever() -> KnownProblem:
    """A steel bar, 1 m long, clamped at one end, with 1 kN on the other. Light, or stiff?

    The cross-section is in mm, the density 7850 kg/m³, and Young's modulus 210,000 N/mm². The tip
    sinks by 4FL³/(E·width·height³). Height stiffens more than width for the same mass, so the best
    bars are the narrowest or the tallest.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.problems.cantilever()
    >>> len(problem.variables), len(problem.pareto_segments)
    (2, 2)
    """
    return KnownProblem(
        ["7.85e-3 * width_mm * height_mm", "4e12/(210000 * width_mm * height_mm^3)"],
        {"width_mm": (20, 50), "height_mm": (40, 100)},
        labels=["mass (kg)", "deflection (mm)"],
        source="Euler–Bernoulli beam theory, with our own dimensions",
        segments=[((20, 40), (20, 100)), ((20, 100), (50, 100))],
    )


def cpos_example(number: int) -> KnownProblem:
    """Example 1, 2 or 3 of the CPOS paper.

    Parameters
    ----------
    number : int
        1 has one interval as its Pareto set, 2 has four, and 3 has a single point.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.problems.cpos_example(2)
    >>> len(problem.variables), len(problem.pareto_segments)
    (1, 4)
    """
    troughs = [-math.pi / 2 + 2 * math.pi * k for k in range(-1, 3)]
    examples = {
        1: (["x^2", "(x - 2)^2"], (-4, 6), [(0.0, 2.0)]),
        2: (["sin(x)", "sin(x + 0.7)"], (-10, 13), [(x - 0.7, x) for x in troughs]),
        3: (["x^2", "9 - sqrt(81 - x^2)"], (-9, 9), [(0.0, 0.0)]),
    }
    if arguments.whole(number, "number") not in examples:
        raise MooTeachError(f"The paper has no example {number}. Choose 1, 2 or 3.")
    objectives, domain, segments = examples[number]
    return KnownProblem(objectives, {"x": domain}, source=f"{DGO}, Example {number}", segments=segments)
