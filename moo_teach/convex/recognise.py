"""Prove from its formula that a function is convex, and take it apart into linear pieces and convex atoms.

Each curved part gets a variable t of its own, which stands for that part's value. What is left is affine in
y = (x, t). For |u| or max(a, b), t is at least each of some affine functions. Otherwise t is at least a
convex *atom* of affine arguments. Any x, with each t at its true value, meets all of those inequalities. So
whatever holds for every y that meets them holds for every x.

The rules of composition say that nothing is lost by this, so that the planes can come as close as we like:
a sum of convex functions is convex, and so is a convex function of arguments that are each affine, or convex
where it rises, or concave where it falls.
"""

from collections.abc import Sequence
from enum import Enum
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import sympy as sp

from moo_teach.calculus import primitives as p
from moo_teach.calculus.arithmetic import Interval, around
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.domain import find_undefined
from moo_teach.calculus.program import Program
from moo_teach.calculus.quadratic import Polynomial, as_matrix, as_polynomial, degree, is_semidefinite, total
from moo_teach.calculus.translate import size, to_sympy
from moo_teach.convex import atoms
from moo_teach.convex.affine import Affine, ExactRange, sum_of

LARGEST = 1e100  # of any value or coefficient, so that products of two or three stay finite
PIECES = 256  # of an interval, on each of which a second derivative is enclosed
SMALL_FORMULA = 200  # operations; up to so many, a direct enclosure may tighten a range
MOST_DIFFERENTIATED = 100  # operations; the second derivative of a larger nested formula takes seconds


class Curvature(Enum):
    CONCAVE = -1
    AFFINE = 0
    CONVEX = 1


class NotProvedConvex(Exception):
    """No rule applies to `part`. The function may be convex all the same."""

    def __init__(self, part: sp.Expr) -> None:
        self.part = part
        self.formula = 0  # the number of the objective or constraint that holds it


class Piece(NamedTuple):
    """A formula as an affine function of y, with its curvature as a function of x."""

    affine: Affine
    curvature: Curvature

    def times(self, factor: Fraction) -> "Piece":
        sign = -1 if factor < 0 else 1
        return Piece(self.affine.times(factor), Curvature(sign * self.curvature.value))


class Atom(NamedTuple):
    """y[column] is function(arguments). That is convex on `domain`, where the arguments always lie."""

    column: int
    function: atoms.Function
    arguments: list[Affine]
    domain: Interval


class Maximum(NamedTuple):
    """y[column] is the largest of the options."""

    column: int
    options: list[Affine]


def _direction(side: ExactRange) -> int:
    """For an even function: +1 if it rises over this range, −1 if it falls, and 0 if it does both."""
    if side[0] >= 0:
        return 1
    return -1 if side[1] <= 0 else 0


def _is_convex_monomial(exponents: Sequence[sp.Rational]) -> bool:
    """For Π uᵢ^pᵢ with every uᵢ ≥ 0. At most one exponent may be positive, and it must outweigh the rest."""
    positive = [exponent for exponent in exponents if exponent > 0]
    return not positive or (len(positive) == 1 and sum(exponents) >= 1)


class Recogniser:
    """`box` has a range for each of y's columns. `definitions` say what each t is, inner ones first."""

    def __init__(self, variables: Sequence[sp.Symbol], box: Sequence[ExactRange]) -> None:
        self.variables = variables
        self.column = {x: j for j, x in enumerate(variables)}
        self.box = list(box)
        self.definitions: list[Atom | Maximum] = []
        self._pieces: dict[sp.Expr, Piece] = {}

    def convex(self, formula: sp.Expr) -> Affine:
        """A formula in primitives as an affine function of y. Raises NotProvedConvex."""
        piece = self.piece(formula)
        if piece.curvature is Curvature.CONCAVE or max(map(abs, self._range(piece))) > LARGEST:
            raise NotProvedConvex(formula)
        return piece.affine

    def piece(self, formula: sp.Expr) -> Piece:
        if formula not in self._pieces:
            defined = len(self.definitions)
            try:
                self._pieces[formula] = self._by_rules(formula)
            except NotProvedConvex:
                if len(formula.free_symbols) != 1:
                    raise
                self._forget_definitions_from(defined)
                self._pieces[formula] = self._by_second_derivative(formula)
        return self._pieces[formula]

    def _forget_definitions_from(self, count: int) -> None:
        columns = len(self.variables) + count
        del self.definitions[count:]
        del self.box[columns:]
        kept = self._pieces.items()
        self._pieces = {f: piece for f, piece in kept if max(piece.affine.coefficients, default=0) < columns}

    def _range(self, piece: Piece) -> ExactRange:
        return piece.affine.range_over(self.box)

    def _by_rules(self, formula: sp.Expr) -> Piece:
        if not formula.free_symbols and not formula.is_Rational:
            low, high = self._finite(
                Program([formula], []).enclose(np.empty((1, 0)), np.empty((1, 0))), formula
            )
            return Piece(Affine({}, (low + high) / 2, (high - low) / 2), Curvature.AFFINE)
        polynomial = as_polynomial(formula)
        if polynomial is not None:
            return self._polynomial(polynomial, formula)
        if formula.is_Add:
            return self._sum(formula)
        if formula.is_Mul:
            return self._product(formula)
        if isinstance(formula, p.Larger | p.Magnitude):
            return self._maximum(formula)
        if isinstance(formula, p.Root | p.Length):
            length = self._root_of_quadratic(formula)
            if length is not None:
                return length
        return self._function(formula)

    # Sums and products

    def _sum(self, formula: sp.Expr) -> Piece:
        """The quadratic terms are tested together, since x² − xy + y² is convex and −xy is not."""
        polynomials = [as_polynomial(term) for term in formula.args]
        pieces = [
            self.piece(term) for term, polynomial in zip(formula.args, polynomials) if polynomial is None
        ]
        pieces.append(self._polynomial(total([q for q in polynomials if q is not None]), formula))
        curvatures = {piece.curvature for piece in pieces} - {Curvature.AFFINE}
        if len(curvatures) > 1:
            raise NotProvedConvex(formula)
        return Piece(
            sum_of([piece.affine for piece in pieces]), curvatures.pop() if curvatures else Curvature.AFFINE
        )

    def _product(self, formula: sp.Expr) -> Piece:
        constant = sp.Mul(*(factor for factor in formula.args if not factor.free_symbols))
        varying = sp.Mul(*(factor for factor in formula.args if factor.free_symbols))
        if constant == 1:
            return self._monomial(varying)
        factor = self.piece(constant).affine
        if abs(factor.constant) <= factor.error:  # its sign is in doubt
            raise NotProvedConvex(formula)
        piece = self.piece(varying)
        scaled = piece.times(factor.constant)
        # The true factor differs from the one used by at most factor.error.
        error = scaled.affine.error + factor.error * max(map(abs, self._range(piece)))
        return Piece(scaled.affine._replace(error=error), scaled.curvature)

    # Quadratics, by an exact test

    def _polynomial(self, polynomial: Polynomial, formula: sp.Expr) -> Piece:
        if any(abs(c) > LARGEST for c in polynomial.values()):
            raise NotProvedConvex(formula)
        if degree(polynomial) < 2:
            coefficients = {self.column[monomial[0]]: c for monomial, c in polynomial.items() if monomial}
            return Piece(Affine(coefficients, polynomial.get((), Fraction(0))), Curvature.AFFINE)
        variables, matrix = as_matrix(polynomial)
        for sign in (1, -1):
            never_negative = is_semidefinite(sign * matrix)
            if never_negative or is_semidefinite(sign * matrix[:-1, :-1]):
                most = self._largest_value(variables, matrix)
                least = Fraction(0) if never_negative else -most
                if size(formula) <= SMALL_FORMULA:
                    least, most = self._tightened(polynomial, sign, least, most)
                arguments = [self.piece(x) for x in variables]
                return self._atom(atoms.Quadratic(sign * matrix), arguments, (least, most), formula).times(
                    Fraction(sign)
                )
        raise NotProvedConvex(formula)

    def _largest_value(self, variables: Sequence[sp.Symbol], matrix: np.ndarray) -> Fraction:
        """|vᵀMv| is at most |v|ᵀ|M||v|."""
        sizes = np.array([max(map(abs, self.box[self.column[x]])) for x in variables] + [Fraction(1)])
        return Fraction(sizes @ np.abs(matrix) @ sizes)

    def _tightened(self, polynomial: Polynomial, sign: int, least: Fraction, most: Fraction) -> ExactRange:
        terms = [sp.Rational(sign * c) * sp.Mul(*monomial) for monomial, c in polynomial.items()]
        low, high = self._enclosure(sp.Add(*terms), self.variables, self.box[: len(self.variables)])
        return max(least, low), min(most, high)

    def _root_of_quadratic(self, formula: sp.Expr) -> Piece | None:
        square = (
            formula.args[0] if isinstance(formula, p.Root) else sp.Add(*(side**2 for side in formula.args))
        )
        polynomial = as_polynomial(square)
        if polynomial is None or degree(polynomial) < 2 or max(map(abs, polynomial.values())) > LARGEST:
            return None
        variables, matrix = as_matrix(polynomial)
        if not is_semidefinite(matrix):
            return None
        most = Fraction(
            np.sqrt(around(self._largest_value(variables, matrix)).hi) * 2
        )  # twice is safely above
        arguments = [self.piece(x) for x in variables]
        return self._atom(atoms.RootOfQuadratic(matrix), arguments, (Fraction(0), most), formula)

    # The rules of composition

    def _maximum(self, formula: sp.Expr) -> Piece:
        options = [self.piece(part) for part in formula.args]
        if isinstance(formula, p.Magnitude):  # |u| is max(u, −u)
            (u,) = options
            direction = _direction(self._range(u))
            if direction != 0:
                return u.times(Fraction(direction))
            options.append(u.times(Fraction(-1)))
        if any(option.curvature is Curvature.CONCAVE for option in options):
            raise NotProvedConvex(formula)
        lows, highs = zip(*map(self._range, options))
        least = Fraction(0) if isinstance(formula, p.Magnitude) else max(lows)
        self.definitions.append(Maximum(len(self.box), [option.affine for option in options]))
        return self._new_column((least, max(highs)), formula)

    def _function(self, formula: sp.Expr) -> Piece:
        if formula.is_Pow or isinstance(formula, p.Root | p.Power):
            if isinstance(formula, p.Power) and not formula.args[0].free_symbols:  # 2^u is exp(u·log 2)
                return self.piece(p.Exp(formula.args[1] * p.Log(formula.args[0])))
            return self._monomial(formula)
        if isinstance(formula, p.Log) and self._is_sum_of_exponentials(formula.args[0]):
            return self._log_of_sum(formula)
        if not isinstance(formula, p.Exp | p.Log | p.Cosh | p.Length):
            raise NotProvedConvex(formula)
        arguments = [self.piece(part) for part in formula.args]
        names = sp.symbols(f"u:{len(arguments)}")
        if isinstance(formula, p.Log):  # −log is convex, and falls
            return self._composed(-p.Log(*names), names, arguments, [-1], formula).times(Fraction(-1))
        directions = [1] if isinstance(formula, p.Exp) else [_direction(self._range(u)) for u in arguments]
        return self._composed(formula.func(*names), names, arguments, directions, formula)

    @staticmethod
    def _is_sum_of_exponentials(formula: sp.Expr) -> bool:
        terms = [term.as_coeff_Mul() for term in sp.Add.make_args(formula)]
        return formula.is_Add and all(c > 0 and (rest == 1 or isinstance(rest, p.Exp)) for c, rest in terms)

    def _log_of_sum(self, formula: sp.Expr) -> Piece:
        """log Σ cᵢ·exp(uᵢ), with every cᵢ > 0, is convex and rises with each uᵢ."""
        terms = [term.as_coeff_Mul() for term in formula.args[0].args]
        constant = sum(c for c, rest in terms if rest == 1)
        terms = [(c, rest.args[0]) for c, rest in terms if rest != 1]
        names = sp.symbols(f"u:{len(terms)}")
        function = p.Log(constant + sum(c * p.Exp(name) for (c, _), name in zip(terms, names)))
        return self._composed(function, names, [self.piece(u) for _, u in terms], [1] * len(terms), formula)

    def _monomial(self, formula: sp.Expr) -> Piece:
        """A product of powers, such as u⁴, √u, 1/(w·h³) or u²/v."""
        factors = [_as_power(factor) for factor in sp.Mul.make_args(formula)]
        exponents = [exponent for _, exponent in factors]
        if not all(exponent.is_Rational for exponent in exponents):
            raise NotProvedConvex(formula)
        names = sp.symbols(f"u:{len(factors)}")
        sign = 1
        arguments = []
        directions = []
        for base, exponent in factors:
            u = self.piece(base)
            low, high = self._range(u)
            if exponent.is_Integer and high <= 0:  # uⁿ is ±(−u)ⁿ
                u = u.times(Fraction(-1))
                sign *= (-1) ** int(exponent % 2)
            changes_sign = bool(exponent.is_Integer) and low < 0 < high
            if changes_sign and not (exponent > 0 and exponent % 2 == 0):
                raise NotProvedConvex(formula)
            arguments.append(u)
            directions.append(0 if changes_sign else int(sp.sign(exponent)))
        function = sp.Mul(*(name**exponent for name, exponent in zip(names, exponents)))
        # A fractional power is defined only from 0 on, and so no feasible point lies below.
        least = [None if direction == 0 else Fraction(0) for direction in directions]
        if _is_convex_monomial(exponents):
            piece = self._composed(function, names, arguments, directions, formula, least)
            return piece.times(Fraction(sign))
        if min(exponents) > 0 and sum(exponents) <= 1:  # concave, so its negative is convex and falls
            piece = self._composed(-function, names, arguments, [-1] * len(names), formula, least)
            return piece.times(Fraction(-sign))
        raise NotProvedConvex(formula)

    def _composed(
        self,
        function: sp.Expr,
        names: Sequence[sp.Symbol],
        arguments: list[Piece],
        directions: Sequence[int],
        formula: sp.Expr,
        least: Sequence[Fraction | None] = (),
    ) -> Piece:
        """A convex function, which rises (+1), falls (−1) or does both (0) in each of its arguments."""
        for argument, direction in zip(arguments, directions):
            if argument.curvature is not Curvature.AFFINE and argument.curvature.value != direction:
                raise NotProvedConvex(formula)
        domain = [self._range(argument) for argument in arguments]
        for k, bound in enumerate(least):
            if bound is not None:
                domain[k] = (max(domain[k][0], bound), max(domain[k][1], bound))
        values = self._enclosure(function, names, domain, formula)
        return self._atom(atoms.Formula(function, list(names)), arguments, values, formula, domain)

    def _by_second_derivative(self, formula: sp.Expr) -> Piece:
        """A smooth formula in one variable, such as x·log x, whose second derivative keeps one sign."""
        (x,) = formula.free_symbols
        if formula.has(p.Cases, p.Floor, p.Magnitude, p.Larger, p.Angle, p.Length):
            raise NotProvedConvex(formula)
        if size(formula) > MOST_DIFFERENTIATED:
            raise NotProvedConvex(formula)
        side = self.box[self.column[x]]
        ends = np.linspace(around(side[0]).lo, around(side[1]).hi, PIECES + 1)[:, None]
        slope = formula.diff(x)
        enclosures = Program([formula, slope, slope.diff(x)], [x]).enclose(ends[:-1], ends[1:])
        whole = Boxes(ends[:1], ends[-1:])
        if not np.isfinite(enclosures).all() or find_undefined(to_sympy(formula), [x], whole) is not None:
            raise NotProvedConvex(formula)
        for sign, proved in ((1, enclosures.lo[:, 2] >= 0), (-1, enclosures.hi[:, 2] <= 0)):
            if proved.all():
                values = sorted(
                    [sign * Fraction(enclosures.lo[:, 0].min()), sign * Fraction(enclosures.hi[:, 0].max())]
                )
                function = atoms.Formula(sign * formula, [x])
                return self._atom(function, [self.piece(x)], (values[0], values[1]), formula).times(
                    Fraction(sign)
                )
        raise NotProvedConvex(formula)

    # New columns

    def _enclosure(
        self,
        function: sp.Expr,
        names: Sequence[sp.Symbol],
        box: Sequence[ExactRange],
        formula: sp.Expr | None = None,
    ) -> ExactRange:
        low = np.array([[around(low).lo for low, _ in box]])
        high = np.array([[around(high).hi for _, high in box]])
        return self._finite(
            Program([function], names).enclose(low, high), function if formula is None else formula
        )

    @staticmethod
    def _finite(enclosure: Interval, formula: sp.Expr) -> ExactRange:
        low, high = enclosure.at((0, 0))
        if not max(-low, high) <= LARGEST:
            raise NotProvedConvex(formula)
        return Fraction(low), Fraction(high)

    def _atom(
        self,
        function: atoms.Function,
        arguments: list[Piece],
        values: ExactRange,
        formula: sp.Expr,
        domain: Sequence[ExactRange] | None = None,
    ) -> Piece:
        sides = domain or [self._range(argument) for argument in arguments]
        floats = Interval(
            np.array([around(low).lo for low, _ in sides]), np.array([around(high).hi for _, high in sides])
        )
        self.definitions.append(Atom(len(self.box), function, [u.affine for u in arguments], floats))
        return self._new_column(values, formula)

    def _new_column(self, values: ExactRange, formula: sp.Expr) -> Piece:
        if max(map(abs, values)) > LARGEST:
            raise NotProvedConvex(formula)
        self.box.append(values)
        return Piece(Affine({len(self.box) - 1: Fraction(1)}), Curvature.CONVEX)


def _as_power(factor: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    if isinstance(factor, p.Root):
        return factor.args[0], sp.S.Half
    if factor.is_Pow and isinstance(factor.base, p.Root) and factor.exp.is_Integer and factor.exp < 0:
        return factor.base.args[0], factor.exp / 2
    if factor.is_Pow or isinstance(factor, p.Power):
        return factor.args[0], factor.args[1]
    return factor, sp.S.One
