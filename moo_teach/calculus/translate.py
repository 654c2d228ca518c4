"""Translate between ordinary SymPy formulas and formulas made of our primitives."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache, reduce

import sympy as sp

from moo_teach.calculus import primitives as p
from moo_teach.calculus.exact_values import EXACT_BITS, exactly
from moo_teach.errors import MooTeachError
from moo_teach.exact import as_typed

FLOAT_BITS = 53  # the precision of a Python float. A SymPy Float may have more


def _reciprocal(u: sp.Expr) -> sp.Expr:
    return sp.Pow(u, -1, evaluate=False)


def _over(u: sp.Expr, v: sp.Expr) -> sp.Expr:
    return sp.Mul(u, _reciprocal(v), evaluate=False)


# Functions that are short for something else.
ABBREVIATIONS: dict[type, Callable[..., sp.Expr]] = {
    sp.sec: lambda u: _reciprocal(sp.cos(u, evaluate=False)),
    sp.csc: lambda u: _reciprocal(sp.sin(u, evaluate=False)),
    sp.cot: lambda u: _over(sp.cos(u, evaluate=False), sp.sin(u, evaluate=False)),
    sp.sech: lambda u: _reciprocal(sp.cosh(u, evaluate=False)),
    sp.csch: lambda u: _reciprocal(sp.sinh(u, evaluate=False)),
    sp.coth: lambda u: _reciprocal(sp.tanh(u, evaluate=False)),
    sp.asec: lambda u: sp.acos(_reciprocal(u), evaluate=False),
    sp.acsc: lambda u: sp.asin(_reciprocal(u), evaluate=False),
    sp.acot: lambda u: sp.atan(_reciprocal(u), evaluate=False),
    sp.asech: lambda u: sp.acosh(_reciprocal(u), evaluate=False),
    sp.acsch: lambda u: sp.asinh(_reciprocal(u), evaluate=False),
    sp.acoth: lambda u: sp.atanh(_reciprocal(u), evaluate=False),
}


def unabbreviated(formula: sp.Expr) -> sp.Expr:
    """Spell out the outermost function if it is an abbreviation."""
    if formula.func is sp.log and len(formula.args) == 2:
        u, base = formula.args
        return _over(sp.log(u, evaluate=False), sp.log(base, evaluate=False))
    if formula.func in ABBREVIATIONS:
        return ABBREVIATIONS[formula.func](*formula.args)
    return formula


def _side(square: sp.Expr) -> sp.Expr | None:
    """For a term such as 4x²y⁴, a formula whose square it is. None if it is no such term."""
    weight, rest = square.as_coeff_Mul()
    powers = [factor.as_base_exp() for factor in sp.Mul.make_args(rest) if factor != 1]
    all_even = all(n.is_Integer and n % 2 == 0 for _, n in powers)
    if weight <= 0 or not all_even:
        return None
    root_of_weight = 1 if weight == 1 else p.Root(weight)
    return sp.Mul(root_of_weight, *(base ** (n // 2) for base, n in powers))


def _square_root(u: sp.Expr) -> sp.Expr:
    """√u. If u is a sum of squares it becomes a length, whose slope is known to be bounded."""
    if u.is_Rational:
        return p.Root(u)
    sides = [_side(term) for term in sp.Add.make_args(u)]
    if None in sides:
        return p.Root(u)
    return p.Magnitude(sides[0]) if len(sides) == 1 else p.Length(*sides)


def _whole_power(base: sp.Expr, n: sp.Integer) -> sp.Expr:
    """baseⁿ. SymPy would write (x/2)ⁿ as xⁿ/2ⁿ and work 2ⁿ out, which must not be done for a large n."""
    number, rest = base.as_coeff_Mul()
    bits = max(abs(number.p), number.q).bit_length() - 1
    if abs(n) <= 1 or bits * abs(n) <= EXACT_BITS:
        return base**n
    if rest == 1:
        return sp.sign(number) ** n * p.Power(abs(number), n)
    if n % 2 == 0:
        return p.Power(p.Magnitude(base), n)
    return base * p.Power(p.Magnitude(base), n - 1)


def _power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    if base == p.Exp(1):
        return p.Exp(exponent)
    if base == 0 and not (exponent.is_Rational and exponent >= 0):
        return p.Power(base, exponent)  # SymPy would answer "complex infinity"
    if exponent.is_Integer:
        return _whole_power(base, exponent)
    if base.is_Symbol and exponent.is_Rational:
        return base**exponent  # so that x·√x becomes one power, whose slope is bounded
    if exponent == sp.S.Half:
        return _square_root(base)
    return p.Power(base, exponent)


def _exact_if_constant(u: sp.Expr) -> sp.Expr:
    """A constant such as log 8 / log 2 as the fraction that it is. Rounding might carry it across a jump."""
    if u.free_symbols:
        return u
    value = exactly(u, {})
    return value if value.is_Rational else u


def choose(condition: sp.Basic, yes: sp.Expr, no: sp.Expr) -> sp.Expr:
    """A formula in primitives that is `yes` where the condition holds, and `no` elsewhere."""
    if condition in (sp.true, sp.false):
        return yes if condition else no
    if isinstance(condition, sp.And):
        return reduce(lambda inner, part: choose(part, inner, no), condition.args, yes)
    if isinstance(condition, sp.Or):
        return reduce(lambda inner, part: choose(part, yes, inner), condition.args, no)
    if isinstance(condition, sp.Not):
        return choose(condition.args[0], no, yes)
    if isinstance(condition, sp.ITE):
        test, if_so, if_not = condition.args
        return choose(test, choose(if_so, yes, no), choose(if_not, yes, no))
    if not isinstance(condition, sp.Rel):
        raise MooTeachError(f"The condition {condition} is not supported. Use comparisons such as x < 1.")
    switch = _exact_if_constant(to_primitives(condition.lhs) - to_primitives(condition.rhs))
    branches = [yes if condition.func(sign, 0) else no for sign in (-1, 0, 1)]
    return p.Cases(switch, *branches)


UNDEFINED = p.Root(-1)  # the value of a Piecewise where none of its conditions holds
RULES: dict[type, Callable[..., sp.Expr]] = {
    **{f.in_sympy: f for f in (p.Exp, p.Log, p.Sin, p.Cos, p.Tan, p.Asin, p.Acos, p.Atan)},
    **{f.in_sympy: f for f in (p.Sinh, p.Cosh, p.Tanh, p.Asinh, p.Acosh, p.Atanh, p.Magnitude, p.Angle)},
    sp.Add: sp.Add,
    sp.Mul: sp.Mul,
    sp.Pow: _power,
    sp.Max: lambda *args: reduce(p.Larger, args),
    sp.Min: lambda *args: -reduce(p.Larger, [-u for u in args]),
    sp.floor: lambda u: p.Floor(_exact_if_constant(u)),
    sp.ceiling: lambda u: -p.Floor(-_exact_if_constant(u)),
    sp.sign: lambda u: p.Cases(_exact_if_constant(u), -1, 0, 1),
    sp.Heaviside: lambda u, at=sp.S.Half: p.Cases(_exact_if_constant(u), 0, at, 1),
    sp.re: lambda u: u,
    sp.im: lambda u: sp.S.Zero,
    sp.conjugate: lambda u: u,
    sp.UnevaluatedExpr: lambda u: u,
}


def fraction_of(number: sp.Expr) -> sp.Rational:
    """The fraction that a SymPy Float, or a named constant such as Catalan's, is read as."""
    if number.is_Float and number._prec > FLOAT_BITS:
        return sp.Rational(str(number))
    return sp.Rational(as_typed(float(number)))


@lru_cache(maxsize=2**14)
def to_primitives(formula: sp.Expr) -> sp.Expr:
    """The same function, wherever `formula` is defined, made of +, ×, powers and our primitives."""
    formula = unabbreviated(formula)
    if formula.is_Symbol or formula.is_Rational or formula == sp.pi:
        return formula
    if formula == sp.E:
        return p.Exp(1)  # SymPy would turn its own e·e into exp(2), which is not a primitive
    if formula.is_NumberSymbol or (formula.is_Float and abs(formula) < 1e308):
        return fraction_of(formula)
    if isinstance(formula, sp.Piecewise):
        result = UNDEFINED
        for value, condition in reversed(formula.args):
            result = choose(condition, to_primitives(value), result)
        return result
    if formula.is_Atom:
        raise MooTeachError(f"{formula} is not a finite real number. Formulas must be real and finite.")
    if formula.func not in RULES:
        raise MooTeachError(
            f"{formula.func.__name__} is not supported. Write the formula with powers, exp, log, "
            "trigonometric and hyperbolic functions, Abs, Min, Max and Piecewise."
        )
    parts = [to_primitives(part) for part in formula.args]
    return RULES[formula.func](*parts)


@lru_cache(maxsize=2**14)
def size(formula: sp.Expr) -> int:
    """The number of operations, with a repeated part counted each time. A sum or a product is one."""
    if formula.is_Atom:
        return 0
    return 1 + sum(map(size, formula.args))


@lru_cache(maxsize=2**14)
def depth(formula: sp.Basic) -> int:
    """The number of levels, with the variables and numbers as the last."""
    return 1 + max(map(depth, formula.args), default=0)


def rebuilt(formula: sp.Expr, parts: Sequence[sp.Expr]) -> sp.Expr:
    """The outermost operation of a formula in primitives, applied to other parts."""
    if tuple(parts) == formula.args:
        return formula
    if formula.is_Pow:
        return _power(*parts)
    return formula.func(*parts)


def substituted(formula: sp.Expr, values: Mapping[sp.Expr, sp.Expr]) -> sp.Expr:
    """A formula in primitives with some parts replaced. Unlike `xreplace`, it works out no huge power."""

    @cache
    def visit(node: sp.Expr) -> sp.Expr:
        if node in values:
            return values[node]
        return rebuilt(node, [visit(part) for part in node.args])

    return visit(formula)


def to_sympy(formula: sp.Expr) -> sp.Expr:
    """The way back: an ordinary SymPy formula, to show."""
    if formula.is_Atom:
        return formula
    if formula == p.Exp(1):
        return sp.E
    build = type(formula).in_sympy if isinstance(formula, p.Primitive) else formula.func
    return build(*map(to_sympy, formula.args), evaluate=False)
