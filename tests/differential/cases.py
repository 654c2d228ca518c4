"""Random problems as text, each with its own meaning in mpmath. Nothing here comes from the library."""

import math
from typing import NamedTuple

import mpmath
import numpy as np

mp = mpmath.MPContext()
mp.dps = 70
NOISE = mp.mpf(10) ** -45  # the oracle's own rounding: this close to a jump is on it


class Undefined(Exception):
    pass


class Term(NamedTuple):
    """`tame` means defined everywhere and `smooth` means Lipschitz on any box, both by construction."""

    text: str
    at: object
    tame: bool = True
    smooth: bool = True


def snap(u):
    return mp.nint(u) if abs(u - mp.nint(u)) < NOISE else u


def sign(u):
    return mp.sign(snap(u))


def angle(y, x):
    return mp.atan2(snap(y), snap(x))


def root(u):
    return mp.sqrt(snap(u))


ANY, SMALL = "{}", "(0.9*tanh({}))"
POSITIVE, LARGE = "(1.1 + tanh({}))", "(2.1 + tanh({}))"
SAFE = {
    ANY: lambda u: u,
    SMALL: lambda u: mp.mpf("0.9") * mp.tanh(u),
    POSITIVE: lambda u: mp.mpf("1.1") + mp.tanh(u),
    LARGE: lambda u: mp.mpf("2.1") + mp.tanh(u),
    (FRACTION := "(0.5 + 0.4*sin({}))"): lambda u: mp.mpf("0.5") + mp.mpf("0.4") * mp.sin(u),
}
INVERSES = {"sin": SMALL, "cos": SMALL, "tan": ANY, "cot": POSITIVE, "sec": LARGE, "csc": LARGE}
INVERSES |= {"sinh": ANY, "cosh": LARGE, "tanh": SMALL, "coth": LARGE, "sech": FRACTION, "csch": POSITIVE}
# name: the function, and a wrapper that keeps its argument where it is smooth
UNARY = {
    **{name: (getattr(mp, name), ANY) for name in ("sin", "cos", "tanh", "sech")},
    **{name: (getattr(mp, name), SMALL) for name in ("tan", "sec", "sinh", "cosh", "exp")},
    **{name: (getattr(mp, name), POSITIVE) for name in ("cot", "csc", "coth", "csch", "ln", "log", "log10")},
    **{
        arc + name: (getattr(mp, "a" + name), safe) for name, safe in INVERSES.items() for arc in ("a", "arc")
    },
    **dict.fromkeys(["abs", "fabs", "absolute"], (abs, ANY)),
    "sqrt": (root, POSITIVE),
    "log2": (lambda u: mp.log(u, 2), POSITIVE),
    "cbrt": (lambda u: sign(u) * mp.cbrt(abs(u)), POSITIVE),
    "square": (lambda u: u * u, ANY),
}
JUMPS = {
    "sign": sign,
    "floor": lambda u: mp.floor(snap(u)),
    "ceil": lambda u: mp.ceil(snap(u)),
    "ceiling": lambda u: mp.ceil(snap(u)),
    "heaviside": lambda u: (1 + sign(u)) / 2,
}
BINARY = {
    **dict.fromkeys(["max", "maximum"], (max, ANY, ANY)),
    **dict.fromkeys(["min", "minimum"], (min, ANY, ANY)),
    **dict.fromkeys(["pow", "power"], (mp.power, POSITIVE, SMALL)),
    **dict.fromkeys(["atan2", "arctan2"], (angle, POSITIVE, ANY)),
    "hypot": (mp.hypot, ANY, ANY),
    "log": (mp.log, POSITIVE, LARGE),
}
SERIES = {"sum": mp.fsum, "summation": mp.fsum, "prod": mp.fprod, "product": mp.fprod}
CONSTANTS = {"pi": mp.pi, "Pi": mp.pi, "PI": mp.pi, "π": mp.pi, "e": mp.e, "E^1": mp.e, "e*e": mp.e**2}
CONSTANTS |= {
    "1/(2*e)": 1 / (2 * mp.e),
    "sqrt(2)": mp.sqrt(2),
    "1/3": mp.mpf(1) / 3,
    "e/pi^2": mp.e / mp.pi**2,
}
# text, value, is it defined everywhere, is it Lipschitz
SHAPES = [
    ("({0} + {1})", lambda a, b: a + b, True, True),
    ("({0} - {1})", lambda a, b: a - b, True, True),
    ("({0}*{1})", lambda a, b: a * b, True, True),
    ("({0}/(1 + {1}^2))", lambda a, b: a / (1 + b * b), True, True),
    ("({0}^2 + {1}^2)", lambda a, b: a * a + b * b, True, True),
    ("({0}^3 - {1})", lambda a, b: a**3 - b, True, True),
    ("(sqrt({0}^2 + {1}^2) - {0})", lambda a, b: mp.hypot(a, b) - a, True, True),
    ("(e*sin(e*{0})/e^cos({1}))", lambda a, b: mp.e * mp.sin(mp.e * a) / mp.exp(mp.cos(b)), True, True),
    ("(({0} + 1e7)^2 - 2e7*{0} - 1e14 + {1})", lambda a, b: a * a + b, True, True),
    ("(abs({0})^1.5 + {1})", lambda a, b: abs(a) ** 1.5 + b, True, True),
    ("(abs({0})^0.8 + {1})", lambda a, b: abs(snap(a)) ** mp.mpf("0.8") + b, True, False),
    ("({0}/{1})", lambda a, b: a / snap(b), False, False),
]
PIECES = [
    ("Piecewise(({0}, {0} < {1}), (2*{1} - {0}, True))", lambda a, b: a if a < b else 2 * b - a, True),
    ("Piecewise(({0}^2, {0} >= 1), ({0}, True))", lambda a, b: a * a if a >= 1 else a, True),
    ("Piecewise(({0}, {1} <= 0), ({1}, True))", lambda a, b: a if snap(b) <= 0 else b, False),
    ("Piecewise((-5, abs({0})^(2/3) < 0.1), ({1}, True))", lambda a, b: -5 if a * a < 0.001 else b, False),
    ("Piecewise(({1}, 0 < {0} <= 1), (0, True))", lambda a, b: b if 0 < snap(a) <= 1 else 0, False),
]
# Kinks whose switch is exactly 0 wherever −0.6 ≤ u ≤ 0.4.
DEAD_ZONES = [
    ("max(max({0} - 0.4, 0), max(-{0} - 0.6, 0))", lambda above, below: max(above, below)),
    ("abs(max({0} - 0.4, 0) + min({0} + 0.6, 0))", lambda above, below: abs(above - below)),
    ("min(min(0.4 - {0}, 0), min({0} + 0.6, 0))", lambda above, below: -max(above, below)),
]
# Functions that are undefined for some u: the text, and the function.
PARTIAL = [
    ("sqrt({0})", root),
    ("log({0})", lambda u: mp.log(snap(u))),
    ("asin({0})", mp.asin),
    ("sqrt({0})^2", lambda u: real(root(u)) ** 2),
    ("acosh(1 + {0})", lambda u: mp.acosh(1 + u)),
]
# With the lists p = [10, 20] and e = [3, 4]: the text, and its value, or None if it has two readings.
COLLISIONS = [
    ("sum(p[i]*pi, i, 1, 2)/90", None),
    ("(2e1 + 3e2)/18", None),
    ("sum(p[i]*π, i, 1, 2)/90", mp.pi / 3),
    ("sum(p[j]*pi, j, 1, 2)/90", mp.pi / 3),
    ("(2*e1 + 3 e2 + e + 1e3)/1000", (1018 + mp.e) / 1000),
]
TWO_READINGS = [text for text, value in COLLISIONS if value is None]  # the library must refuse these


class Case:
    """A problem's arguments, and the oracle's `values` (minimised) and `feasible`."""

    def __init__(self, seed):
        self.rng, self.names, self.where = np.random.default_rng(seed), set(), {}
        kind = self.pick(["plain"] * 5 + ["constrained"] * 3 + ["integer", "mixed"])
        self.wild = self.chance(0.45)  # may jump, or be undefined
        n = self.pick([1, 1, 2, 2, 3] if kind != "mixed" else [2, 3])
        self.bounds, self.integers, self.leaves, self.rescaled = {}, [], [], False
        self.sizes = []  # the factor on each objective
        self.scales = []  # each variable is offset + scale·u, for a u between −3 and 5
        self.places = []  # (variable, u) at the bottom and on the steepest flank of each narrow dip
        for j in range(n):
            self.variable(j, whole=kind == "integer" or kind == "mixed" and j == 0)
        self.variables = list(self.leaves)
        if n > 1 and self.chance(0.2):  # two variables that enter through one sum
            self.leaves[-2:] = [self.combined("({0} - 2*{1})", lambda a, b: a - 2 * b, *self.leaves[-2:])]
        self.objectives = [self.scaled(self.objective()) for _ in range(self.pick([1, 2, 2, 2, 3]))]
        self.maximize = [self.chance(0.3) for _ in self.objectives]
        count = 0 if kind == "plain" else self.pick([1, 1, 2] if kind == "constrained" else [0, 1, 2])
        self.constraints = [self.constraint() for _ in range(count)]
        if kind != "plain" and self.chance(0.25):
            self.constraints[:1] = self.partly_undefined()
        self.ambiguous = any(text in term.text for term in self.objectives for text in TWO_READINGS)
        if self.integers and self.chance(0.3):
            self.constraints[-1:] = [self.fraction_as_a_float()]

    def chance(self, p):
        return bool(self.rng.random() < p)

    def pick(self, options):
        return list(options)[self.rng.integers(len(options))]

    def variable(self, j, whole):
        name, scale, offset = f"x{j + 1}", 1.0, 0.0
        if whole:
            low, high = self.pick([-3, 0, 1]), self.pick([2, 3, 5])
            self.integers.append(name)
        elif self.chance(0.3):
            low, high = self.pick([-2, -1, 0]), self.pick([0.5, 1, 2])
        else:
            low, high = -self.rng.uniform(0.2, 2), self.rng.uniform(0.2, 2)
            if self.chance(0.4):
                scale = float(f"1e{self.rng.integers(-12, 13)}")
                offset = float(f"{scale * self.pick([0, 0, 1e3, -1e8]):.0e}")
                self.rescaled |= offset != 0
        high = low if j and self.chance(0.08) else high
        self.bounds[name] = offset + scale * low, offset + scale * high
        spelt, a, b = (
            self.pick([name, f"x[{j + 1}]", f"x_{j + 1}"]),
            mp.mpf(repr(offset)),
            mp.mpf(repr(scale)),
        )
        self.scales.append((offset, scale))
        self.leaves.append(
            Term(spelt if (a, b) == (0, 1) else f"(({spelt} - {offset})/{scale})", lambda x: (x[j] - a) / b)
        )

    def combined(self, text, f, *parts, tame=True, smooth=True):
        return Term(
            text.format(*(part.text for part in parts)),
            lambda x: real(f(*(part.at(x) for part in parts))),
            tame and all(part.tame for part in parts),
            smooth and all(part.smooth for part in parts),
        )

    def leaf(self):
        if self.chance(0.15):
            self.names.add((name := self.pick(CONSTANTS)).removesuffix("^1"))
            return Term(f"({name})", lambda x: +CONSTANTS[name])
        if self.chance(0.4):
            return self.pick(self.leaves)
        a, b = (f"{self.rng.uniform(-size, size):.2f}" for size in (2, 1))
        c, d = mp.mpf(a), mp.mpf(b)
        return self.combined(f"({a}*{{0}} + {b})", lambda u: c * u + d, self.pick(self.leaves))

    def call(self, name, f, wrappers, depth, pieces):
        self.names.add(name)
        parts, raw = (
            [self.term(depth - 1, pieces) for _ in wrappers],
            self.wild and pieces and self.chance(0.15),
        )
        raw &= any(wrapper != ANY for wrapper in wrappers)
        parts = parts if raw else [self.combined(w, SAFE[w], part) for w, part in zip(wrappers, parts)]
        return self.combined(
            f"{name}({', '.join(['{}'] * len(parts))})", f, *parts, tame=not raw, smooth=not raw
        )

    def term(self, depth, pieces=True):
        kind = self.rng.random()
        if depth == 0:
            return self.leaf()
        if kind < 0.35:
            f, safe = UNARY[name := self.pick(UNARY)]
            return self.call(name, f, [safe], depth, pieces)
        if kind < 0.47:
            f, *safe = BINARY[name := self.pick(BINARY)]
            return self.call(name, f, safe, depth, pieces)
        if kind < 0.55 and self.wild:
            return self.call(name := self.pick(JUMPS), JUMPS[name], [ANY], depth, pieces)._replace(
                smooth=False
            )
        if 0.55 < kind < 0.62 and pieces:
            self.names.add("piecewise")
            text, f, smooth = self.pick(PIECES if self.wild else PIECES[:2])
            return self.combined(text, f, *(self.term(depth - 1, False) for _ in "ab"), smooth=smooth)
        if 0.62 < kind < 0.65:
            self.names.add(name := self.pick(SERIES))
            text = f"{name}(cos(k{depth}*{{0}}), k{depth}, 1, 3)"
            return self.combined(
                text, lambda u: SERIES[name](mp.cos(k * u) for k in (1, 2, 3)), self.term(depth - 1, pieces)
            )
        if 0.65 < kind < 0.7:
            part = self.term(depth - 1, pieces)
            self.where[name := f"part{len(self.where)}"] = part.text
            return part._replace(text=name)
        text, f, tame, smooth = self.pick(SHAPES if self.wild and pieces else SHAPES[:-2])
        a, b = (self.term(self.rng.integers(depth), pieces) for _ in "ab")
        return self.combined(text, f, a, b, tame=tame, smooth=smooth)

    def objective(self):
        kind = self.rng.random()
        if kind < 0.1:
            return self.combined("({0} + {1})", lambda a, b: a + b, *self.dead_zone_and_steep_part())
        term = self.term(self.pick([1, 2, 2, 3]))
        if kind < 0.18:
            return self.combined("({0} + {1})", lambda a, b: a + b, term, self.dip())
        if kind < 0.21:
            return self.combined("({0}*{1})", lambda a, b: a * b, term, self.collision())
        return term

    def dead_zone_and_steep_part(self):
        j = self.rng.integers(len(self.variables))
        text, f = self.pick(DEAD_ZONES)
        low, high = mp.mpf("-0.6"), mp.mpf("0.4")
        zone = self.combined(text, lambda u: f(max(u - high, 0), max(low - u, 0)), self.variables[j])
        if self.chance(0.5):
            return zone, self.dip(j)
        self.places.append((j, 0.0))
        return zone, self.combined("atan(5*{0})", lambda u: mp.atan(5 * u), self.variables[j])

    def dip(self, j=None):
        """A dip of depth 1, at a known place, that random points are unlikely to hit."""
        j = self.rng.integers(len(self.variables)) if j is None else j
        centre, sharpness = f"{self.rng.uniform(-0.19, 0.19):.3f}", self.pick([20, 300, 10_000])
        self.places += [(j, float(centre)), (j, float(centre) + 0.7 / sharpness)]
        text = f"(-exp(-({sharpness}*({{0}} - ({centre})))^2))"
        c = mp.mpf(centre)
        return self.combined(text, lambda u: -mp.exp(-((sharpness * (u - c)) ** 2)), self.variables[j])

    def collision(self):
        text, value = self.pick(COLLISIONS)
        self.where |= {"p": [10, 20], "e": [3, 4]}
        return Term(f"({text})", lambda x: mp.mpf(1) if value is None else +value)

    def partly_undefined(self):
        """Two constraints, which are undefined in the same part of the box."""
        text, f = self.pick(PARTIAL)
        inside, other = self.pick(self.variables), self.pick(self.variables)
        term = self.combined(f"({text} + 0.3*{{1}})", lambda a, b: f(a) + 3 * b / 10, inside, other)
        if self.chance(0.5):  # every variable then pulls towards the undefined part
            self.objectives = list(self.variables)
            self.maximize = [False] * len(self.variables)
            self.sizes = [1.0] * len(self.variables)
        return [
            (f"{term.text} >= -1.05", self.combined("{0}", lambda u: mp.mpf("-1.05") - u, term), False),
            (f"{term.text} <= 1.55", self.combined("{0}", lambda u: u - mp.mpf("1.55"), term), False),
        ]

    def fraction_as_a_float(self):
        """A constraint that a whole point meets exactly, if its float is read as the fraction."""
        p, q = self.pick([(80, 9), (70, 9), (1, 1001), (800, 99), (10**7, 3), (97, 11), (5, 1003)])
        self.where["share"] = p / q
        relation, side = self.pick([("<=", 1), (">=", -1)])
        excess = self.combined("{0}", lambda n: side * p * (n - 2), self.variables[0])
        return f"{q}*share*x1 {relation} {2 * p}", excess, False

    def known_places(self):
        """Random points, moved onto the places that the objectives were built round."""
        X = self.points(len(self.places))
        for x, (j, u) in zip(X, self.places):
            name = list(self.bounds)[j]
            offset, scale = self.scales[j]
            if name not in self.integers:
                x[j] = np.clip(offset + scale * u, *self.bounds[name])
        return X

    def scaled(self, term):
        self.sizes.append(1.0)
        if self.chance(0.5):
            return term
        power = self.rng.integers(-12, 13)
        self.sizes[-1] = 10.0**power
        scale, offset = (
            f"1e{power}",
            self.pick(["0", "0", f"1e{power + 6}", f"-1e{power + 12}", f"1e{power + 15}"]),
        )
        a, b = mp.mpf(scale), mp.mpf(offset)
        self.rescaled |= b != 0
        return self.combined(f"{scale}*{{0}} + {offset}", lambda u: a * u + b, term)

    def constraint(self):
        """(text, excess, is it strict), placed so that it usually cuts the box."""
        if self.integers and self.chance(0.6):  # met with equality at some integer points
            a, b = self.pick(self.leaves), self.pick(self.leaves)
            term, limit = (
                self.combined("0.1*{0} + 0.2*{1}", lambda u, v: (u + 2 * v) / 10, a, b),
                self.pick(["0.3", "0.6"]),
            )
        else:
            term = self.term(self.pick([1, 2]))
            try:
                limit = f"{float(term.at(exact(self.points(1)[0]))) + self.rng.normal(0, 0.05):.3g}"
            except (Undefined, ArithmeticError, ValueError):
                limit = "0"
        relation, value = (
            self.pick(["<=", "<=", "≥", "<", ">"]),
            mp.mpf(limit if math.isfinite(float(limit)) else 0),
        )
        side = 1 if "<" in relation else -1
        excess = self.combined("{0}", lambda u: side * (u - value), term)
        return f"{term.text} {relation} {limit}", excess, relation in "<>"

    def points(self, count):
        """Random points, many of them on faces and at round fractions of the box."""
        low, high = np.array(list(self.bounds.values()), dtype=float).T
        shares = self.rng.uniform(-0.1, 1.1, (count, len(low)))
        shares = np.where(self.rng.random(shares.shape) < 0.15, np.round(shares * 8) / 8, shares)
        X = np.clip(low + shares * (high - low), low, high)
        return np.where([name in self.integers for name in self.bounds], X.round(), X)

    def values(self, x):
        return [term.at(x) * (-1 if up else 1) for term, up in zip(self.objectives, self.maximize)]

    def feasible(self, x):
        """A point at which a constraint is undefined is infeasible."""
        x = [
            mp.mpf(repr(float(u))) if u in ends else u for u, ends in zip(x, self.bounds.values())
        ]  # as typed
        for _, excess, strict in self.constraints:
            try:
                if (g := snap(excess.at(x))) > 0 or strict and g == 0:
                    return False
            except (Undefined, ArithmeticError, ValueError):
                return False
        return True

    @property
    def arguments(self):
        return dict(
            objectives=[term.text for term in self.objectives],
            bounds=self.bounds,
            maximize=self.maximize,
            where=self.where,
            constraints=[text for text, _, _ in self.constraints],
            integers=self.integers,
        )


def real(value):
    if isinstance(value, mp.mpc) or not abs(value) < 1e300:
        raise Undefined
    return mp.mpf(value)


def exact(x):
    return [mp.mpf(float(value)) for value in x]
