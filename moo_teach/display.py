"""Formulas and numbers as they are shown to people."""

import html
import math
import re
from collections.abc import Iterable, Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

import sympy as sp
from sympy.printing.latex import LatexPrinter

LONGEST_FORMULA = 80  # characters in a message
LONGEST_IN_FULL = 10**15  # a larger count is shown with a power of ten
LARGEST_IN_A_FORMULA = 10**9  # and so is a larger number in a formula


class _Printer(LatexPrinter):
    """SymPy's LaTeX, with 0.7 left as 0.7 and with names that cannot carry markup."""

    def _print_Mul(self, expr: sp.Expr) -> str:
        return str(super()._print_Mul(with_decimal_factor(expr)))

    def _print_Rational(self, expr: sp.Rational) -> str:
        decimal = as_decimal(expr)
        if decimal is None:
            return str(super()._print_Rational(expr))
        return str(self._print(sp.Float(decimal)))

    def _print_Pow(self, expr: sp.Pow) -> str:
        if expr.base.is_Integer and "^" in self._print(expr.base):  # such as 4·10¹²
            return rf"\left({self._print(expr.base)}\right)^{{{self._print(expr.exp)}}}"
        return str(super()._print_Pow(expr))

    def _print_Symbol(self, expr: sp.Symbol, style: str = "plain") -> str:
        is_plain = re.fullmatch(r"[^\W_]+(_[^\W_]+)?", expr.name)  # letters and digits, with one subscript
        if is_plain:
            return str(super()._print_Symbol(expr, style))
        harmless = re.sub(r"\W", "", expr.name).replace("_", r"\_")
        return rf"\mathit{{{harmless}}}"


def with_decimal_factor(product: sp.Expr) -> sp.Expr:
    """The product with a first factor such as 7/10 as 0.7."""
    first, *rest = product.args
    decimal = _decimal(first) if first.is_Rational and _looks_decimal(first) else None
    return product if decimal is None else sp.Mul(sp.Float(decimal), *rest, evaluate=False)


def as_decimal(number: sp.Rational) -> str | None:
    """The number as a decimal, if it reads better so."""
    return _decimal(number) if _looks_decimal(number) or abs(number) >= LARGEST_IN_A_FORMULA else None


def _looks_decimal(number: sp.Rational) -> bool:
    """7/10 was probably typed as 0.7, while 1/2 and 3/4 read well as fractions."""
    return bool(number.q % 5 == 0)


def _decimal(number: sp.Rational) -> str | None:
    """The number as a decimal, if a short one is exact."""
    if max(abs(number.p), number.q) > 10**300:  # too large for a float
        return None
    short = f"{float(number):.12g}"
    is_exact = Decimal(short).as_integer_ratio() == (number.p, number.q)
    return short if is_exact else None


def latex(formula: sp.Basic) -> str:
    """LaTeX for a formula, with its terms in the order in which they were written."""
    return str(_Printer({"order": "none", "mul_symbol": r"\,", "max": 9}).doprint(formula))


def brief(formula: sp.Basic) -> str:
    """A formula as plain text, cut short if it is long."""
    if isinstance(formula, sp.Eq):
        text = " = ".join(sp.sstr(side, order="none") for side in formula.args)
    else:
        text = sp.sstr(formula, order="none")
    return text if len(text) <= LONGEST_FORMULA else text[: LONGEST_FORMULA - 3] + "..."


def numbers(values: Iterable[float], digits: int = 4) -> str:
    """One number, or several in brackets."""
    texts = [f"{value + 0.0:.{digits}g}" for value in values]  # adding 0 turns −0 into 0
    return texts[0] if len(texts) == 1 else f"({', '.join(texts)})"


def _rounded(values: float | Iterable[float], digits: int, rounding: str) -> str:
    context = Context(prec=digits, rounding=rounding)
    ends = []
    for value in values if isinstance(values, Iterable) else [values]:
        ends.append(float(context.create_decimal(repr(float(value)))) if math.isfinite(value) else value)
    return numbers(ends, digits)


def rounded_up(values: float | Iterable[float], digits: int = 4) -> str:
    """Like `numbers`, for upper bounds: what is printed is a bound too."""
    return _rounded(values, digits, ROUND_CEILING)


def rounded_down(values: float | Iterable[float], digits: int = 4) -> str:
    """Like `numbers`, for lower bounds."""
    return _rounded(values, digits, ROUND_FLOOR)


def cells(row: Mapping[str, object]) -> str:
    """A row of a table, as names with their values."""
    shown = [f"{cell + 0.0:.6g}" if isinstance(cell, float) else str(cell) for cell in row.values()]
    return ", ".join(f"{name} = {text}" for name, text in zip(row, shown))


def count(n: int, noun: str = "") -> str:
    """A count, with its noun in the singular or the plural."""
    digits = f"{n:,}" if n < LONGEST_IN_FULL else f"{Decimal(n):.2e}"
    if not noun:
        return digits
    plural = noun + ("es" if noun.endswith("x") else "s")
    return f"{digits} {noun if n == 1 else plural}"


class Report:
    """Gives a result a notebook display that says the same as its `repr`."""

    def _notes(self) -> list[str]:
        """Small print, for the notebook alone."""
        return []

    def _repr_html_(self) -> str:
        headline, *details = map(html.escape, repr(self).splitlines())
        notes = [f"<small>{html.escape(note)}</small>" for note in self._notes()]
        lines = "<br>".join([f"<b>{headline}</b>", *details, *notes])
        return f'<div style="border-left: 4px solid #0072B2; padding: 2px 10px">{lines}</div>'
