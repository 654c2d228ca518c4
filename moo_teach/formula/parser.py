"""A recursive-descent parser, with one method for each rule of this grammar.

    sum     = product (("+" | "-") product)*
    product = signed (("*" | "/" | nothing) signed)*
    signed  = ("+" | "-")* power
    power   = atom (superscript | "^" signed)?
    atom    = number | name | name "(" arguments ")" | "(" sum ")" | "|" sum "|" | "√" atom

The tree is left as written. Simplifying x/x to 1 would hide that it is undefined at 0.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction

import sympy as sp

from moo_teach.calculus.program import Program
from moo_teach.calculus.translate import size, to_primitives
from moo_teach.errors import MooTeachError
from moo_teach.formula.tokens import Token, mistake, plain_name, tokenize
from moo_teach.formula.vocabulary import CONSTANTS, FUNCTIONS, advice_on

MAX_NESTING = 32
MAX_SIZE = 10_000  # cot u is cos u / sin u, so nesting it doubles a formula's size each time
MAX_DIGITS = 100
MAX_MAGNITUDE = 300  # numbers lie between 1e-300 and 1e300
DECIMAL_COMMA = "This looks like a decimal comma. Write a point, as in 1.5"
COMPARISONS = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge}


def read_formula(text: str, variables: Mapping[str, sp.Symbol]) -> sp.Expr:
    """The SymPy formula that `text` spells, or a MooTeachError that points at the mistake."""
    return Parser(text, variables).formula()


def _negative(u: sp.Expr) -> sp.Expr:
    if u.is_Rational:
        return -u
    first, *rest = sp.Mul.make_args(u)
    factors = [-first, *rest] if first.is_Rational else [sp.S.NegativeOne, first, *rest]
    return _product(factors)


def _product(factors: list[sp.Expr]) -> sp.Expr:
    return sp.Mul(*(factors[1:] if factors[0] == 1 else factors), evaluate=False)


class Parser:
    def __init__(self, text: str, variables: Mapping[str, sp.Symbol]) -> None:
        self.text, self.tokens, self.at, self.depth = text, tokenize(text), 0, 0
        self.variables = {plain_name(name) or name: symbol for name, symbol in variables.items()}
        self.in_bars, self.values = False, Program([], list(variables.values()))

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.at += 1
        return self.tokens[self.at - 1]

    def error(self, message: str, token: Token | None = None) -> MooTeachError:
        return mistake(self.text, (token or self.next).start, message)

    @contextmanager
    def nested(self, in_bars: bool) -> Iterator[None]:
        if self.depth == MAX_NESTING:
            raise self.error(f"The formula is nested more than {MAX_NESTING} deep. Simplify it.")
        outer, self.in_bars, self.depth = self.in_bars, in_bars, self.depth + 1
        yield
        self.in_bars, self.depth = outer, self.depth - 1

    def checked(self, node: sp.Expr, token: Token) -> sp.Expr:
        """Refuse a constant, such as 9^9^9 or 1/0, that is not a real number of usable size."""
        if size(spelt_out := to_primitives(node)) > MAX_SIZE:
            raise self.error(
                f"Spelt out, this has more than {MAX_SIZE:,} parts. Nest fewer functions.", token
            )
        if (value := self.values.constant(spelt_out)) is not None:
            if math.isnan(value):
                raise self.error("This value is undefined or complex. Use real numbers only.", token)
            if abs(value) > 10.0**MAX_MAGNITUDE:
                message = "This value is infinite or too large. Do not divide by zero, and stay within 1e300."
                raise self.error(message, token)
        return node

    def formula(self) -> sp.Expr:
        self.skip_heading()
        if self.next.kind == "end":
            raise self.error("The formula is empty. Type one, such as x^2.")
        first, result = self.next, self.sum()
        if self.next.kind != "end":
            raise self.unexpected()
        return self.checked(result, first)

    def skip_heading(self) -> None:
        """Pass over "f1(x, y) =" or "cost =". With a variable on the left it would be an equation."""
        kinds = [token.kind for token in self.tokens]
        if "=" in kinds and kinds[0] == "name" and self.next.text not in self.variables:
            left = kinds[1 : kinds.index("=")]
            arguments = ["(", *["name", ","] * (len(left) // 2 - 1), "name", ")"]
            if not left or left == arguments and self.next.text.lower() not in FUNCTIONS:
                self.at = len(left) + 2

    def is_decimal_comma(self, at: int) -> bool:
        if not 0 < at < len(self.tokens) - 1:
            return False
        before, comma, after = self.tokens[at - 1 : at + 2]
        digits = before.kind == after.kind == "number" and before.text.isdigit()
        return comma.kind == "," and digits and before.end + 1 == after.start

    def unexpected(self) -> MooTeachError:
        kind = self.next.kind
        if self.is_decimal_comma(self.at):
            return self.error(DECIMAL_COMMA + ", and no separator between thousands.")
        if kind == ",":
            return self.error("Unexpected comma. Give each objective as a formula of its own.")
        if kind == ")":
            return self.error("Unbalanced brackets: this ) closes nothing. Remove it, or add a ( before it.")
        if kind == "=" or kind in COMPARISONS:
            return self.error("A formula is not an equation or a constraint. Write only the quantity.")
        return self.error(f"Unexpected {self.next.text!r}. Add brackets or an operator.")

    def close(self, opening: Token) -> None:
        closing = ")" if opening.kind == "(" else "|"
        if not self.take(closing):
            if self.next.kind not in ("end", ")"):
                raise self.unexpected()
            raise self.error(
                f"Unbalanced brackets: this {opening.text} is never closed. Add {closing}.", opening
            )

    def sum(self) -> sp.Expr:
        terms = [self.product()]
        while sign := self.take("+", "-"):
            terms.append(self.product() if sign.kind == "+" else _negative(self.product()))
        return sp.Add(*terms, evaluate=False)

    def factor_follows(self) -> bool:
        return self.next.kind in ("number", "name", "(", "√") or self.next.kind == "|" and not self.in_bars

    def product(self) -> sp.Expr:
        factors, divided = [self.signed()], False
        while (sign := self.take("*", "/")) or self.factor_follows():
            if not sign and self.next.kind == "number":
                raise self.error("An operator is missing before this number. Add one, such as * or ^.")
            if not sign and divided:
                raise self.error("Ambiguous: 1/2x may mean (1/2)*x or 1/(2*x). Add brackets to say which.")
            if not sign and "\n" in self.text[self.tokens[self.at - 1].end : self.next.start]:
                raise self.error("A new line starts here. Add an operator, or give separate objectives.")
            factor, divided = self.signed(), sign is not None and sign.kind == "/"
            factors.append(
                self.checked(sp.Pow(factor, -1, evaluate=False), sign) if sign and divided else factor
            )
        return _product(factors)

    def signed(self) -> sp.Expr:
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign.kind == "-"
        return _negative(self.power()) if negative else self.power()

    def power(self) -> sp.Expr:
        base = self.atom()
        if sign := self.take("superscript"):
            exponent = self.number(sign)
        elif sign := self.take("^"):
            with self.nested(self.in_bars):
                exponent = self.signed()
            last = self.tokens[self.at - 1]
            if last.text == "1" and self.tokens[self.at - 2] is sign and self.next.kind == "/":
                raise self.error("Ambiguous: x^1/2 may mean x^(1/2) or x/2. Write the one you mean.")
            plain_product = last.kind == "number" and self.next.kind == "(" and base.free_symbols
            if (
                last.kind != ")"
                and last.end == self.next.start
                and self.factor_follows()
                and not plain_product
            ):
                raise self.error("Ambiguous: e^2x may mean e^(2*x) or (e^2)*x. Add brackets to say which.")
        else:
            return base
        return self.checked(sp.Pow(base, exponent, evaluate=False), sign)

    def atom(self) -> sp.Expr:
        token = self.take("number", "name", "(", "|", "√")
        if token is None:
            raise self.error("A number, a variable or a bracket is missing here. Add it, or remove the sign.")
        if token.kind == "number":
            return self.number(token)
        if token.kind == "name":
            return self.name(token)
        if token.kind == "√":
            return self.root(token)
        with self.nested(in_bars=token.kind == "|"):
            inside = self.sum()
        self.close(token)
        if token.kind == "(":
            return inside
        if self.next.kind in ("name", "(", "√") and any(t.kind == "|" for t in self.tokens[self.at :]):
            raise self.error("Ambiguous: these bars can be paired in two ways. Use abs(...) or add *.", token)
        return sp.Abs(inside, evaluate=False)

    def root(self, token: Token) -> sp.Expr:
        bracketed = self.next.kind in ("(", "|")
        with self.nested(self.in_bars):
            inside = self.atom()
        if not bracketed and (self.factor_follows() or self.next.kind in ("^", "superscript")):
            raise self.error("Ambiguous: how far does this root reach? Add brackets, as in √(2*x).", token)
        return self.checked(sp.sqrt(inside, evaluate=False), token)

    def number(self, token: Token) -> sp.Expr:
        digits, _, exponent = token.text.lower().partition("e")
        if exponent[:1] in ("+", "-") and token.text[len(digits)] in self.variables:
            raise self.error("Ambiguous: is this e your variable or a power of ten? Use * or 10^.", token)
        value = Decimal(token.text) if len(digits) <= MAX_DIGITS and len(exponent) <= 5 else None
        if value is None or abs(value.adjusted()) > MAX_MAGNITUDE:
            message = f"This number is out of range. Use at most {MAX_DIGITS} digits, from 1e-300 to 1e300."
            raise self.error(message, token)
        return sp.Rational(Fraction(value))

    def name(self, token: Token) -> sp.Expr:
        word, called = token.text.rpartition(".")[2], self.next.kind == "("
        if token.text in self.variables:
            if called and word in FUNCTIONS:
                raise self.error(
                    f"Ambiguous: {word} is your variable and a function. Rename it, or add *.", token
                )
            return self.variables[word]
        if word in CONSTANTS:
            return CONSTANTS[word]
        if word.lower() not in (*FUNCTIONS, "piecewise"):
            raise self.error(advice_on(word, self.variables, called), token)
        if not (opening := self.take("(")):
            raise self.error(
                f"{word} needs brackets straight after it, as in {word}(x) or {word}(x)^2.", token
            )
        with self.nested(in_bars=False):
            node = self.piecewise(opening) if word.lower() == "piecewise" else self.call(token, word, opening)
        return self.checked(node, token)

    def call(self, token: Token, word: str, opening: Token) -> sp.Expr:
        function, arguments, commas = FUNCTIONS[word.lower()], [self.sum()], []
        while self.take(","):
            commas.append(self.at - 1)
            arguments.append(self.sum())
        self.close(opening)
        for comma in filter(self.is_decimal_comma, commas if len(arguments) > function.least else []):
            raise self.error(DECIMAL_COMMA + ", or put a space after the comma.", self.tokens[comma])
        if not function.least <= len(arguments) <= function.most:
            count = f"{function.least}{' or more' if function.most > 2 else ''}"
            raise self.error(f"{word} takes {count} argument(s), but was given {len(arguments)}.", token)
        return function.build(*arguments)

    def piecewise(self, opening: Token) -> sp.Expr:
        pieces = [self.piece()]
        while pieces[-1][1] is not sp.true and self.take(","):
            pieces.append(self.piece())
        self.close(opening)
        return sp.Piecewise(*pieces, evaluate=False)

    def piece(self) -> tuple[sp.Expr, sp.Basic]:
        advice = "Write pieces like this: Piecewise((-x, x < 0), (x^2, True))."
        if not (opening := self.take("(")):
            raise self.error(advice)
        value = self.sum()
        if not self.take(","):
            raise self.error(advice)
        if self.next.text.lower() == "true" and self.take("name"):
            condition = sp.true
        else:
            left = self.sum()
            if not (sign := self.take(*COMPARISONS)):
                raise self.error(advice)
            condition = COMPARISONS[sign.kind](left, self.sum(), evaluate=False)
            if condition.has(sp.Piecewise):
                raise self.error("A condition cannot contain Piecewise. Use abs, min or max there.", sign)
        self.close(opening)
        return value, condition
