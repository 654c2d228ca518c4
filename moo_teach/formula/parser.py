"""A recursive-descent parser, with one method for each rule of this grammar.

    chain   = sum (("<" | "<=" | ">" | ">=" | "=") sum)+
    sum     = product (("+" | "-") product)*
    product = signed (("*" | "/" | nothing) signed)*
    signed  = ("+" | "-")* power
    power   = atom (superscript | "^" signed)?
    atom    = number | name | name "(" arguments ")" | name "[" sum "]" | "(" sum ")" | "|" sum "|" | "√" atom

The tree is left as written. Simplifying x/x to 1 would hide that it is undefined at 0.
Text with two readings is refused, and the message shows how to write each.
"""

import math
import re
import warnings
from collections.abc import Container, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import sympy as sp

from moo_teach.calculus.program import Program
from moo_teach.calculus.translate import size, to_primitives
from moo_teach.errors import MooTeachError
from moo_teach.formula.cursor import CLOSING_BRACKETS, DECIMAL_COMMA, OPENING, Cursor
from moo_teach.formula.names import MAX_SIZE, TOO_LARGE, is_family, member
from moo_teach.formula.tokens import Token, name_at, plain_name
from moo_teach.formula.vocabulary import CONSTANTS, FUNCTIONS, GOAL, PIECES, SERIES, advice_on
from moo_teach.written import as_written

MAX_NESTING = 32  # each level takes several of the 1,000 frames that Python allows
MAX_DIGITS = 100
MAX_MAGNITUDE = 300  # numbers lie between 1e-300 and 1e300, safely within the range of floats
COMPARISONS = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge}
NOT_A_VECTOR = "{x} is one number, so it has no index. Declare {x}1, {x}2, … instead, or add * to multiply."
ONE_ARGUMENT = re.compile(r"\(\s*[\w.]+([\[({]\w+[\])}])?\s*[,)]")  # as in g(y) or g(x[2])
Symbols = Mapping[str, sp.Symbol]


def read_formula(text: str, variables: Symbols, parts: Container[sp.Symbol] = ()) -> sp.Expr:
    """The SymPy formula that `text` spells, or a MooTeachError that points at the mistake.

    Parameters
    ----------
    text : str
        The formula as a person would type it.
    variables : mapping
        The SymPy symbol for each name that the formula may use.
    parts : container of symbols
        Those of the symbols that stand for named parts, and so cannot be called like functions.

    Examples
    --------
    >>> import sympy as sp
    >>> read_formula("2x²", {"x": sp.Symbol("x")})
    2*x**2
    """
    return Parser(text, variables, parts).formula()


def _negative(u: sp.Expr) -> sp.Expr:
    if u.is_Rational:
        return -u
    first, *rest = sp.Mul.make_args(u)
    if first.is_Rational:
        return _product([-first, *rest])
    return _product([sp.S.NegativeOne, first, *rest])


def _product(factors: list[sp.Expr]) -> sp.Expr:
    if factors[0] == 1:
        factors = factors[1:]
    return as_written(sp.Mul, factors)


class Parser(Cursor):
    def __init__(
        self, text: str, variables: Symbols, parts: Container[sp.Symbol] = (), tables: Container[str] = ()
    ) -> None:
        self.variables = {plain_name(name) or name: symbol for name, symbol in variables.items()}
        super().__init__(text, self.variables)
        self.parts = parts  # those of the names that are defined in `where`
        self.tables = tables  # the names of those that have rows and columns
        self.indices: dict[str, sp.Symbol] = {}  # of the sums that are open
        self.has_indices = False  # once it has, values depend on what is spelt out later
        self.depth = 0
        self.in_bars = False
        self.constants = Program([], list(variables.values()))  # works out the parts without variables

    @contextmanager
    def nested(self, in_bars: bool) -> Iterator[None]:
        if self.depth == MAX_NESTING:
            raise self.error(f"The formula is nested more than {MAX_NESTING} deep. Simplify it.")
        was_in_bars = self.in_bars
        self.in_bars = in_bars
        self.depth += 1
        yield
        self.depth -= 1
        self.in_bars = was_in_bars

    def checked(self, node: sp.Expr, token: Token) -> sp.Expr:
        """Refuse a constant, such as 9^9^9 or 1/0, that is not a real number of usable size."""
        if self.has_indices:
            return node
        spelt_out = to_primitives(node)
        if size(spelt_out) > MAX_SIZE:
            raise self.error(TOO_LARGE, token)
        value = self.constants.constant(spelt_out)
        if value is None:
            return node
        if math.isnan(value):
            raise self.error("This value is undefined or complex. Use real numbers only.", token)
        if abs(value) > 10.0**MAX_MAGNITUDE:
            message = "This value is infinite or too large. Do not divide by zero, and stay within 1e300."
            raise self.error(message, token)
        return node

    # A whole text

    def formula(self) -> sp.Expr:
        self.skip_heading()
        first = self.next
        if first.kind == "end":
            raise self.error("The formula is empty. Type one, such as x^2.")
        result = self.sum()
        if self.next.kind != "end":
            raise self.unexpected()
        return self.checked(result, first)

    def constraint(self) -> list[sp.Rel]:
        compares = any(token.kind in COMPARISONS for token in self.tokens)
        if compares and not self.starts_with_an_equality():
            self.skip_heading()
        subjects = [self.sum()]
        while self.tokens[0].kind == "name" and self.peek(1).kind == "name" and self.take(","):
            subjects.append(self.sum())  # as in x1, x2 >= 0
        advice = "A constraint needs <=, >= or =, as in x + y <= 1."
        first, *others = self.chain(subjects[-1], COMPARISONS | {"=": sp.Eq}, advice)
        if self.next.kind != "end":
            raise self.unexpected()
        return [as_written(first.func, [subject, first.rhs]) for subject in subjects] + others

    def starts_with_an_equality(self) -> bool:
        """Is what looks like a heading the first link of a chain, as in x_1 = y <= 1 or c(k) = y <= 1?"""
        name = self.next.text
        following = self.peek(1)
        if following.kind == "(":
            has_one_index = self.peek(3).kind == ")"
            return name in self.tables or (has_one_index and is_family(name, self.variables))
        is_doubled = following.kind == "=" and following.end - following.start == len("==")
        without_underscore = re.sub(r"_([0-9]+)$", r"\1", name)
        return is_doubled or self.is_declared(name) or self.is_declared(without_underscore)

    def skip_heading(self) -> None:
        """Pass over "f1(x, y) =" or "cost =". With a variable on the left it would be an equation."""
        if self.take("="):
            self.refuse_spreadsheet_functions()
            return
        kinds = [token.kind for token in self.tokens]
        if "=" not in kinds or kinds[0] != "name" or self.next.text in self.variables:
            return
        between = " ".join(kinds[1 : kinds.index("=")])
        lists_names = re.fullmatch(r"\( name( , name)* \)", between)
        if not between or (lists_names and self.next.text.lower() not in FUNCTIONS):
            self.at = kinds.index("=") + 1

    def refuse_spreadsheet_functions(self) -> None:
        for token, following in zip(self.tokens, self.tokens[1:]):
            if token.text in ("LOG", "ATAN2") and following.kind == "(":
                message = "A spreadsheet means something else by this. Use ln, log10 or atan2(y, x)."
                raise self.error(message, token)

    # The rules of the grammar

    def chain(self, left: sp.Expr, relations: Mapping[str, type], advice: str) -> list[sp.Rel]:
        """The rest of a chain whose first sum has been read."""
        links = []
        while sign := self.take(*relations):
            start = self.at
            right = self.sum()
            if self.next.kind in relations:
                self.refuse_a_second_line(self.tokens[start : self.at])
            links.append(as_written(relations[sign.kind], [left, right]))
            left = right
        if not links:
            raise self.error(advice)
        return links

    def refuse_a_second_line(self, middle: list[Token]) -> None:
        """In the middle of a chain, a line that starts with a sign may be a constraint of its own."""
        depth = 0
        for before, token in pairwise(middle):
            if before.kind in OPENING:
                depth += 1
            elif before.kind in CLOSING_BRACKETS:
                depth -= 1
            starts_a_line = "\n" in self.text[before.end : token.start]
            if depth == 0 and starts_a_line and token.kind in ("+", "-"):
                raise self.error(
                    "Ambiguous: this line may go on with the last one, or start another constraint. "
                    "Join the lines, or give the constraints as a list.",
                    token,
                )

    def sum(self) -> sp.Expr:
        terms = [self.product()]
        while sign := self.take("+", "-"):
            term = self.product()
            terms.append(term if sign.kind == "+" else _negative(term))
        return as_written(sp.Add, terms)

    def factor_follows(self) -> bool:
        if self.next.kind == "|":
            return not self.in_bars  # inside bars, the next bar closes them
        return self.next.kind in ("number", "name", "(", "√")

    def product(self) -> sp.Expr:
        factors = [self.signed()]
        just_divided = False
        while self.next.kind in ("*", "/") or self.factor_follows():
            sign = self.take("*", "/")
            if sign is None:
                self.check_product_without_sign(just_divided)
            factor = self.signed()
            just_divided = False
            if sign is not None and sign.kind == "/":
                factor = self.checked(as_written(sp.Pow, [factor, -1]), sign)
                just_divided = True
            factors.append(factor)
        return _product(factors)

    def check_product_without_sign(self, just_divided: bool) -> None:
        if self.next.kind == "number":
            raise self.error("An operator is missing before this number. Add one, such as * or ^.")
        if just_divided:
            raise self.error("Ambiguous: 1/2x may mean (1/2)*x or 1/(2*x). Add brackets to say which.")
        if "\n" in self.text[self.previous.end : self.next.start]:
            raise self.error("A new line starts here. Add an operator, or give separate objectives.")

    def signed(self) -> sp.Expr:
        negative = False
        while sign := self.take("+", "-"):
            if sign.kind == "-":
                negative = not negative
        value = self.power()
        return _negative(value) if negative else value

    def power(self) -> sp.Expr:
        base = self.atom()
        sign = self.take("superscript", "^")
        if sign is None:
            return base
        stands_apart = self.peek(-2).end < sign.start
        if sign.kind == "superscript" and stands_apart and self.next.kind == "√":
            raise self.error("Ambiguous: 2 ³√x may mean 2*x^(1/3) or 2^3*√x. Write the one you mean.", sign)
        exponent = self.number(sign) if sign.kind == "superscript" else self.exponent(base, sign)
        return self.checked(as_written(sp.Pow, [base, exponent]), sign)

    def exponent(self, base: sp.Expr, caret: Token) -> sp.Expr:
        with self.nested(self.in_bars):
            opening = self.take("{")
            exponent = self.signed() if opening is None else self.group(opening)
        last = self.previous
        if last.text == "1" and self.peek(-2) is caret and self.next.kind == "/":
            raise self.error("Ambiguous: x^1/2 may mean x^(1/2) or x/2. Write the one you mean.")
        is_minus_one = last.text == "1" and exponent == -1 and self.peek(-3) is caret
        if is_minus_one and self.next.kind == "/" and self.peek(1).kind == "number":
            raise self.error("Ambiguous: x^-1/2 may mean x^(-1/2) or (x^-1)/2. Write the one you mean.")
        runs_on = last.kind not in CLOSING_BRACKETS and last.end == self.next.start and self.factor_follows()
        plain_product = last.kind == "number" and self.next.kind == "(" and base.free_symbols  # x^2(x + 1)
        if runs_on and not plain_product:
            raise self.error("Ambiguous: e^2x may mean e^(2*x) or (e^2)*x. Add brackets to say which.")
        return exponent

    def atom(self) -> sp.Expr:
        if self.next.kind in ("[", "{"):
            raise self.unexpected()
        token = self.take("number", "name", "(", "|", "√")
        if token is None:
            raise self.error("A number, a variable or a bracket is missing here. Add it, or remove the sign.")
        if token.kind == "number":
            return self.number(token)
        if token.kind == "name":
            return self.name(token)
        if token.kind == "√":
            return self.root(token)
        if token.kind == "|":
            return self.absolute_value(token)
        return self.group(token)

    def group(self, opening: Token) -> sp.Expr:
        with self.nested(in_bars=opening.kind == "|"):
            inside = self.sum()
        self.close(opening)
        return inside

    def absolute_value(self, bar: Token) -> sp.Expr:
        inside = self.group(bar)
        more_bars = any(token.kind == "|" for token in self.tokens[self.at :])
        if more_bars and self.next.kind in ("name", "(", "√"):
            raise self.error("Ambiguous: these bars can be paired in two ways. Use abs(...) or add *.", bar)
        return as_written(sp.Abs, [inside])

    def root(self, token: Token) -> sp.Expr:
        bracketed = self.next.kind in ("(", "|")
        with self.nested(self.in_bars):
            inside = self.atom()
        if not bracketed and (self.factor_follows() or self.next.kind in ("^", "superscript")):
            raise self.error("Ambiguous: how far does this root reach? Add brackets, as in √(2*x).", token)
        return self.checked(sp.sqrt(inside, evaluate=False), token)

    def number(self, token: Token) -> sp.Expr:
        digits, has_exponent, exponent = token.text.lower().partition("e")
        if has_exponent:
            name = name_at(self.text, token.start + len(digits))  # e1 in 2e1, and e in 2e-1
            if self.is_declared(name):
                raise self.error(
                    f"Ambiguous: this may be a power of ten, or {digits} times your {name}. "
                    f"Write {digits}*10^({exponent}) or {digits}*{name}.",
                    token,
                )
        short_enough = len(digits) <= MAX_DIGITS and len(exponent) <= len("-1000")
        if not short_enough or abs(Decimal(token.text).adjusted()) > MAX_MAGNITUDE:
            message = f"This number is out of range. Use at most {MAX_DIGITS} digits, from 1e-300 to 1e300."
            raise self.error(message, token)
        return sp.Rational(Fraction(Decimal(token.text)))

    # Names

    def is_declared(self, name: str) -> bool:
        """Is this a variable, a named part or an open index? e1 also counts where e_1 is declared."""
        with_underscore = re.sub(r"(?<=\D)([0-9]+)$", r"_\1", name)
        return name in self.indices or name in self.variables or with_underscore in self.variables

    def name(self, token: Token) -> sp.Expr:
        if token.text in self.indices:
            return self.indices[token.text]
        if token.text in self.tables:
            return self.table_entry(token)
        if token.text in self.variables and self.next.kind != "[":
            return self.variable(token)
        word = token.text.rpartition(".")[2]  # sin, of np.sin
        if word.lower() in (*FUNCTIONS, *SERIES, "piecewise"):
            return self.function(token, word)
        element = self.element(token)
        if element is not None:
            return element
        if word in CONSTANTS:
            return self.constant(token, word)
        raise self.error(advice_on(word, self.variables, called=self.next.kind in ("(", "[")), token)

    def index_follows(self) -> bool:
        """Does a bracket follow that holds just a whole number or an open index?"""
        inside = self.peek(1).text
        bracketed = (self.next.kind, self.peek(2).kind) in (("(", ")"), ("[", "]"))
        return bracketed and (inside.isdigit() or inside in self.indices)

    def variable(self, token: Token) -> sp.Expr:
        word = token.text
        if self.next.kind == "(" and word in FUNCTIONS:
            message = f"Ambiguous: {word} is your variable and a function. Rename it, or add *."
            raise self.error(message, token)
        if self.index_follows():
            raise self.error(NOT_A_VECTOR.format(x=word), token)
        return self.not_called(self.variables[word], token)

    def not_called(self, value: sp.Expr, token: Token) -> sp.Expr:
        """Refuse a named part with an argument after it, as in g(y), which would be read as a product."""
        if value in self.parts and ONE_ARGUMENT.match(self.text, self.next.start):
            word = token.text
            advice = f"Write {word} alone for its value, or add * to multiply."
            raise self.error(f"Ambiguous: {word} is a named part, and takes no argument. {advice}", token)
        return value

    def constant(self, token: Token, word: str) -> sp.Expr:
        if self.next.kind == "(" and self.peek(1).kind == ")":
            self.at += 2  # a spreadsheet's PI()
        elif token.text == "E" and self.next.kind != "^":
            follows_a_factor = self.peek(-2).kind in ("*", "/", ")", "number", "name")
            if follows_a_factor or self.next.kind in ("*", "/") or self.factor_follows():
                advice = (
                    "If it is Young's modulus, give it a value, as in where={'E': 2.1e5}. If not, write e."
                )
                warnings.warn(f"E is read as Euler's number, 2.718. {advice}", stacklevel=2)
        return CONSTANTS[word]

    def element(self, token: Token) -> sp.Expr | None:
        """x[1], x(1), x_{1} or x_1, where x1 is declared; in a sum also x[i + 1], x_i or xi."""
        stem = token.text.removesuffix("_")
        if is_family(stem, self.variables) and self.next.kind in OPENING:
            self.at += 1
            return self.indexed(token, stem, self.group(self.previous))
        if token.text in self.variables:
            raise self.error(NOT_A_VECTOR.format(x=stem), token)
        endings = "|".join(["[0-9]{1,9}", *self.indices])
        match = re.fullmatch(f"(.+?)_?({endings})", token.text)
        if match is None or not is_family(match[1], self.variables):
            return None
        stem, ending = match.groups()
        if token.text in CONSTANTS:
            raise self.error(
                f"Ambiguous: {token.text} may be the number π, or {stem}[{ending}]. "
                f"Write π or {stem}[{ending}], or give the index another name.",
                token,
            )
        index = self.indices[ending] if ending in self.indices else sp.Integer(int(ending))
        return self.not_called(self.indexed(token, stem, index), token)

    def table_entry(self, token: Token) -> sp.Expr:
        """S[i, j], S(i, j) or S[i][j]."""
        indices: list[sp.Expr] = []
        while len(indices) < 2 and (opening := self.take("[", "(")):
            with self.nested(in_bars=False):
                indices.append(self.sum())
                while self.take(","):
                    indices.append(self.sum())
            self.close(opening)
        if len(indices) != 2:
            raise self.error(
                f"{token.text} is a table. Give a row and a column, as in {token.text}[i, j].", token
            )
        self.has_indices = True
        return sp.IndexedBase(token.text)[tuple(indices)]

    def indexed(self, token: Token, stem: str, index: sp.Expr) -> sp.Expr:
        if not index.is_Integer:
            self.has_indices = True
            return sp.IndexedBase(stem)[index]
        try:
            return member(stem, int(index), self.variables)
        except MooTeachError as error:
            raise self.error(str(error), token) from None

    # Functions

    def function(self, token: Token, word: str) -> sp.Expr:
        if (self.index_follows() or self.next.kind == "[") and is_family(token.text, self.variables):
            message = (
                f"Ambiguous: {word} is a function, and also names your {word}1, {word}2, … Rename those."
            )
            raise self.error(message, token)
        opening = self.take("(", "[")
        if opening is None:
            usage = f"{word} needs brackets straight after it, as in {word}(x) or {word}(x)^2."
            raise self.error(GOAL if word.lower() in ("min", "max") else usage, token)
        with self.nested(in_bars=False):
            if word.lower() in SERIES:
                return self.series(token, SERIES[word.lower()], opening)
            node = self.piecewise(opening) if word.lower() == "piecewise" else self.call(token, word, opening)
        return self.checked(node, token)

    def series(self, token: Token, kind: type, opening: Token) -> sp.Expr:
        """sum(term, i, first, last), or with SymPy's brackets round the last three."""
        usage = f"Give the index and its limits, as in {token.text}(x[i]^2, i, 1, 3)."
        comma = self.next_comma()  # the term uses the index, so we look ahead for its name
        if comma is None:
            raise self.error(usage, token)
        name = self.tokens[comma + 1]
        if name.kind in ("(", "{"):
            name = self.tokens[comma + 2]
        if name.kind != "name" or name.text in self.variables or name.text in self.indices:
            raise self.error(usage + " The index needs a name that is not in use.", name)

        self.has_indices = True
        self.indices[name.text] = sp.Symbol(name.text, real=True)
        term = self.sum()
        limits = [self.indices.pop(name.text)]
        inner_opening = self.take("(", "{") if self.take(",") else None
        if self.take("name") is not name:
            raise self.unexpected()
        while self.take(","):
            limits.append(self.sum())
        if len(limits) != 3:
            raise self.error(usage, token)
        if inner_opening is not None:
            self.close(inner_opening)
        self.close(opening)
        return as_written(kind, [term, sp.Tuple(*limits)])

    def call(self, token: Token, word: str, opening: Token) -> sp.Expr:
        function = FUNCTIONS[word.lower()]
        arguments = [self.sum()]
        commas = []
        while self.take(","):
            commas.append(self.at - 1)
            arguments.append(self.sum())
        self.close(opening)
        if opening.kind == "[" and commas and word.lower() == "log":
            raise self.error("Mathematica puts the base first. Write log(x, base).", token)
        if len(arguments) > function.least:
            for comma in commas:
                if self.is_decimal_comma(comma):
                    raise self.error(DECIMAL_COMMA + ", or put a space after the comma.", self.tokens[comma])
        if not function.least <= len(arguments) <= function.most:
            count = f"{function.least} or more" if function.most > 2 else f"{function.least}"
            raise self.error(f"{word} takes {count} argument(s), but was given {len(arguments)}.", token)
        return function.build(*arguments)

    def piecewise(self, opening: Token) -> sp.Expr:
        pieces = [self.piece()]
        while pieces[-1][1] is not sp.true and self.take(","):
            pieces.append(self.piece())
        self.close(opening)
        return as_written(sp.Piecewise, pieces)

    def piece(self) -> tuple[sp.Expr, sp.Basic]:
        """(value, condition)"""
        opening = self.take("(")
        if opening is None:
            raise self.error(PIECES)
        value = self.sum()
        if not self.take(","):
            raise self.error(PIECES)
        if self.next.text.lower() == "true" and self.take("name"):
            condition = sp.true
        else:
            links = self.chain(self.sum(), COMPARISONS, PIECES)
            condition = links[0] if len(links) == 1 else as_written(sp.And, links)
        self.close(opening)
        return value, condition
