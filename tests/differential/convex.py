"""Random problems that are convex, or only just fail to be, with equalities and open bounds.

As in cases.py, each formula is text with its own meaning in mpmath, and nothing comes from the library.
"""

from collections import Counter
from unittest import mock

import numpy as np

import moo_teach as mt
from moo_teach.convex.corners import Cuts
from moo_teach.convex.proposals import Proposer
from tests.differential.cases import Term, exact, mp

M = mp.mpf
# Convex in any affine a and b with |a|, |b| < 20.
CONVEX = [
    ("{0}", lambda a, b: a),
    ("pi*{0} - sqrt(2)*{1}", lambda a, b: mp.pi * a - mp.sqrt(2) * b),
    ("{0}^2", lambda a, b: a * a),
    ("{0}^2 + {1}^2 - 2*{0}*{1}", lambda a, b: (a - b) ** 2),
    ("{0}^2 + {0}*{1} + {1}^2", lambda a, b: a * a + a * b + b * b),
    ("({0} - 1/sqrt(3))^4", lambda a, b: (a - 1 / mp.sqrt(3)) ** 4),
    ("abs({0}) + {1}", lambda a, b: abs(a) + b),
    ("max({0}, {1}^2, 0)", lambda a, b: max(a, b * b, 0)),
    ("-min({0}, {1})", lambda a, b: -min(a, b)),
    ("max({0}, 0)^3", lambda a, b: max(a, 0) ** 3),
    ("abs({0})^1.5", lambda a, b: abs(a) ** 1.5),
    ("hypot({0}, {1})", lambda a, b: mp.hypot(a, b)),
    ("hypot(pi*{0}, abs({1}) + 1)", lambda a, b: mp.hypot(mp.pi * a, abs(b) + 1)),
    ("sqrt({0}^2 - {0}*{1} + {1}^2)", lambda a, b: mp.sqrt(a * a - a * b + b * b)),
    ("exp({0}/2)", lambda a, b: mp.exp(a / 2)),
    ("2^(-{0}/2) + cosh({1}/2)", lambda a, b: 2 ** (-a / 2) + mp.cosh(b / 2)),
    ("log(exp({0}) + 2*exp({1}) + 1)", lambda a, b: mp.log(mp.exp(a) + 2 * mp.exp(b) + 1)),
    ("-9*log(21 + {0})", lambda a, b: -9 * mp.log(21 + a)),
    ("-9*sqrt(21 - abs({0}))", lambda a, b: -9 * mp.sqrt(21 - abs(a))),
    ("-99/({0} - 21)", lambda a, b: -99 / (a - 21)),
    ("1e4/((21 + {0})*(21 + {1})^2)", lambda a, b: 10**4 / ((21 + a) * (21 + b) ** 2)),
    ("9*{0}^2/(21 + {1})", lambda a, b: 9 * a * a / (21 + b)),
]
# Not convex near x = y = 0, though hardly any sample could show it.
NEARLY_CONVEX = [
    ("x^2 + y^2 - 2.000000000000000001*x*y", lambda x, y: x * x + y * y - M("2.000000000000000001") * x * y),
    ("x^2 - 1e-30*y^2", lambda x, y: x * x - M("1e-30") * y * y),
    ("x^2 + 1e-20*x*y", lambda x, y: x * x + M("1e-20") * x * y),
    ("abs(x^2 + y^2 - 1e-12)", lambda x, y: abs(x * x + y * y - M("1e-12"))),
    ("(x^2 + y^2 - 1e-12)^2", lambda x, y: (x * x + y * y - M("1e-12")) ** 2),
    ("abs(x)^0.999999 + y", lambda x, y: abs(x) ** M("0.999999") + y),
    ("x^4 - 1e-12*x^2 + y", lambda x, y: x**4 - M("1e-12") * x * x + y),
    ("max(x, y) - 1e-9*abs(x + y)", lambda x, y: max(x, y) - M("1e-9") * abs(x + y)),
    ("hypot(x, abs(y) - 1e-9)", lambda x, y: mp.hypot(x, abs(y) - M("1e-9"))),
    ("(x + 9)^2/(y + 9)^1.000001", lambda x, y: (x + 9) ** 2 / (y + 9) ** M("1.000001")),
]
ROUNDING = 1e-9  # allowed for a coordinate that an equality determines


class ConvexCase:
    """x and y are free within ±2 or so. z, if there is one, follows from them by an equality."""

    def __init__(self, seed):
        self.rng = np.random.default_rng([seed, 1])
        self.bounds = {name: (-self.number(0.3, 2), self.number(0.3, 2)) for name in "xy"}
        self.constraints = []  # (text, excess)
        self.z = None
        self.nearly_convex = self.chance(0.15)
        self.is_open = self.chance(0.4)
        if self.is_open:
            self.leave_open()
        if not self.nearly_convex and self.chance(0.4):
            self.add_equality()
        self.objectives = [self.objective() for _ in range(self.pick([1, 2, 2, 2, 3]))]
        if self.nearly_convex:
            text, f = self.pick(NEARLY_CONVEX)
            self.objectives[0] = Term(text, lambda v: f(v[0], v[1]))
        self.maximize = [self.chance(0.3) for _ in self.objectives]
        for _ in range(self.pick([0, 0, 1, 2])):
            term = self.convex()
            limit = f"{float(term.at(self.completed([0, 0]))) + self.rng.uniform(-0.05, 1):.3f}"
            self.require(
                f"{term.text} {self.pick(['<=', '<'])} {limit}", lambda v, t=term, c=limit: t.at(v) - M(c)
            )

    def chance(self, p):
        return bool(self.rng.random() < p)

    def pick(self, options):
        return options[self.rng.integers(len(options))]

    def number(self, low, high):
        return round(self.rng.uniform(low, high), 2)

    def require(self, text, excess):
        self.constraints.append((text, excess))

    def leave_open(self):
        self.bounds = {"x": (None, None), "y": (-np.inf, np.inf)}
        shape = self.pick(["triangle", "diamond", "disc", "ellipse", "exponential"])
        if shape == "triangle":
            self.bounds = {"x": (-1, None), "y": (-0.5, np.inf)}
            self.require("3x + 2y <= 1", lambda v: 3 * v[0] + 2 * v[1] - 1)
        elif shape == "diamond":
            self.require("-1 <= x + 0.7y <= 1", lambda v: abs(v[0] + M("0.7") * v[1]) - 1)
            self.require("-1.3 <= x - y <= 1.3", lambda v: abs(v[0] - v[1]) - M("1.3"))
        elif shape == "disc":
            self.require("hypot(x - 0.2, y) <= 1.5", lambda v: mp.hypot(v[0] - M("0.2"), v[1]) - 1.5)
        elif shape == "ellipse":
            self.require("x^2 - x*y + y^2 - y <= 1", lambda v: v[0] ** 2 - v[0] * v[1] + v[1] ** 2 - v[1] - 1)
        else:
            self.require("cosh(x) + abs(y) <= 2.5", lambda v: mp.cosh(v[0]) + abs(v[1]) - 2.5)

    def add_equality(self):
        a, b = (M(str(self.number(-1, 1))) for _ in "ab")
        self.equality, self.z = self.pick(
            [
                (f"3z - 3*({a})*x == 3*({b})*y + 0.3", lambda x, y: a * x + b * y + M("0.1")),
                (f"x + y + pi z = {a}", lambda x, y: (a - x - y) / mp.pi),
                ("z*(5 + sin(x)) = y", lambda x, y: y / (5 + mp.sin(x))),
                ("z + sin(x*y) = 0", lambda x, y: -mp.sin(x * y)),
            ]
        )
        self.bounds["z"] = self.pick([(-0.5, 0.7), (-3, 3)])

    def affine(self):
        weights = [str(self.number(-1, 1)) for _ in range(len(self.bounds) + 1)]
        text = " + ".join(f"{w}*{name}" for w, name in zip(weights, [*self.bounds, "1"]))
        return Term(f"({text})", lambda v: mp.fdot(map(M, weights), [*v, 1]))

    def convex(self):
        (text, f), a, b = self.pick(CONVEX), self.affine(), self.affine()
        return Term(f"({text.format(a.text, b.text)})", lambda v: f(a.at(v), b.at(v)))

    def objective(self):
        a, b = self.convex(), self.convex()
        scale = self.pick(["1", "1", "1e-7", "1e9"])
        return Term(f"{scale}*({a.text} + 0.5*{b.text})", lambda v: M(scale) * (a.at(v) + b.at(v) / 2))

    def completed(self, xy):
        x, y = exact(xy)
        return [x, y] if self.z is None else [x, y, self.z(x, y)]

    def excess(self, v):
        ends = [(M(str(low)) - u, u - M(str(high))) for u, (low, high) in zip(v, self.closed_bounds())]
        return max([*(excess(v) for _, excess in self.constraints), *(end for pair in ends for end in pair)])

    def closed_bounds(self):
        for low, high in self.bounds.values():
            yield -99 if low in (None, -np.inf) else low, 99 if high in (None, np.inf) else high

    def values(self, v):
        return np.array([term.at(v) for term in self.objectives], dtype=object)

    @property
    def arguments(self):
        return dict(
            objectives=[
                f"-({term.text})" if up else term.text for term, up in zip(self.objectives, self.maximize)
            ],
            bounds=self.bounds,
            maximize=self.maximize,
            constraints=[text for text, _ in self.constraints] + ([self.equality] if self.z else []),
        )


class ConvexTrial:
    """`run` raises an AssertionError on a false claim, and otherwise counts what it checked."""

    def __init__(self, seed):
        self.seed, self.case, self.counts = seed, ConvexCase(seed), Counter()

    def solve(self, problem):
        """The result, and every cut that was proved. In one run of five, SciPy's answers are spoilt."""
        cuts, rng = [], self.case.rng
        add, linear = Cuts.add, Proposer.linear

        def recorded(store, weights, level):
            cuts.append((weights, level))
            add(store, weights, level)

        def spoilt(*arguments):
            found = linear(*arguments)
            if found is None or self.seed % 5:
                return found
            return found._make(
                part * rng.normal(1, 10 ** rng.uniform(-6, 0), np.shape(part)) for part in found
            )

        epsilon = "20%" if len(problem.labels) > 2 else self.case.pick(["3%", "10%"])
        with mock.patch.object(Cuts, "add", recorded), mock.patch.object(Proposer, "linear", spoilt):
            return mt.pareto_front(problem, epsilon, budget=5000, progress=False), cuts

    def run(self):
        case, counts = self.case, self.counts
        counts.update(problems=1, formulas=len(case.objectives) + len(case.arguments["constraints"]))
        problem = mt.Problem(**case.arguments)  # none of these may be refused
        result, cuts = self.solve(problem)
        counts.update({"equalities": case.z is not None, "open bounds": case.is_open, result.method: 1})
        counts.update({"nearly convex": case.nearly_convex, "finished": result.stopped == "finished"})
        assert not (case.nearly_convex and "is proved" in result.reason), "it is not convex"

        # Rivals all over, and close to the returned points, where a false claim would show first.
        near = result.X[case.rng.permutation(len(result.X))[:8], :2].repeat(5, axis=0)
        near += case.rng.normal(size=near.shape) * 10 ** case.rng.uniform(-7, -0.5, (len(near), 1))
        rivals = [case.completed(xy) for xy in (*case.rng.uniform(-2.2, 2.2, (50, 2)), *near)]
        rivals = [v for v in rivals if case.excess(v) < 0]
        assert all((problem.lower <= v).all() and (problem.upper >= v).all() for v in rivals), "the box"
        assert not (rivals and result.stopped == "infeasible"), "it is feasible"
        F = [case.values(v) for v in rivals]
        for weights, level in cuts[:: len(cuts) // 10 + 1]:
            assert all(weights @ f >= level for f in F), "a cut is false"
            counts["cuts"] += 1
        if result.guaranteed:
            self.judge(result, F)
        return counts

    def judge(self, result, rivals):
        case = self.case
        returned = np.array([case.values(exact(x)) for x in result.X])
        assert result.problem.feasible(result.X).all()
        for x in result.X[:: len(result.X) // 20 + 1]:
            assert case.excess(exact(x)) <= (1e-15 if case.z is None else ROUNDING), f"{x} is infeasible"
            assert abs(case.completed(x[:2])[-1] - x[-1]) <= ROUNDING, f"{x} breaks the equality"
        epsilon = result.epsilon * (1 if case.z is None else 1 + 1e-6)
        for f in rivals:
            assert (returned < f + epsilon).all(axis=1).any(), "a point is not covered"
            assert not (f <= returned - epsilon).all(axis=1).any(), "a point is better by ε"
        self.counts["claims"] += 1
