"""Cut a formula's text into numbers, names and signs, each remembering where it stood."""

import re
import unicodedata
from collections.abc import Container
from functools import lru_cache
from typing import NamedTuple

from moo_teach.errors import MooTeachError
from moo_teach.formula.vocabulary import CONSTANTS

MAX_LENGTH = 5000
LONGEST_NAME = 40  # that we look back or ahead for
EXCERPT = 40  # characters shown on either side of a mistake
SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
LOWERED_SIGNS = "₊₋₌"  # flattened, they would turn xᵢ₊ⱼ into xᵢ + j
LOOKALIKES = (
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("×·⋅∙∗•", "*")
    | dict.fromkeys("÷∕", "/")
    | dict.fromkeys("\u200b\u2060\u2061\u2062\ufeff", " ")
    | dict.fromkeys("⩽≦", "≤")
    | dict.fromkeys("⩾≧", "≥")
    | {"∣": "|", "ˆ": "^"}
)
LETTER = r"(?:(?![⁰¹²³⁴-⁹π])[^\W\d])"
NAME = rf"{LETTER}(?:{LETTER}|[0-9])*"
TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r"|(?P<superscript>[⁺⁻]?[⁰¹²³⁴-⁹]+)"
    rf"|(?P<name>π|(?:(?:np|numpy|math|sp|sympy)\.)?{NAME})"
    r"|(?P<sign>\*\*|[<>=]=|=[<>]|\.[*/^]|[-+*/^(),|√=<>≤≥\[\]{}])"
)
SIGNS = {"**": "^", ".^": "^", ".*": "*", "./": "/", "≤": "<=", "≥": ">=", "=<": "<=", "=>": ">=", "==": "="}
LATEX = "This looks like LaTeX. Write plain text, such as sqrt(x)/2 or x^(2*y)."
# A numbered equation, as pasted from a paper: (3), (3.1), (A.2), (4b) or [12], set apart by a space.
LABEL = r"(?:\(\s*(?:[A-Z]\.)?[1-9][0-9]*(?:[.-][0-9]+)*[a-z]?\s*\)|\[[0-9]+\])"
NUMBERED = re.compile(
    rf"(?<=[\w)\]}}|,.;])\s+(?P<last>{LABEL})[\s.,;]*$|^\s*(?P<first>{LABEL})(?:\s\s|\t)\s*[\w(|]"
)
ADVICE = (
    dict.fromkeys("\\$", LATEX)
    | dict.fromkeys(":", "Write the formula alone, such as x^2, not a Python function, a label or a slice.")
    | dict.fromkeys(";", "Give each objective or constraint as a formula of its own.")
    | dict.fromkeys("!≠", "There are no factorials, and comparisons are <, <=, > and >=.")
    | dict.fromkeys("&", "Write a chain, such as 1 < x <= 3, or give separate constraints.")
    | dict.fromkeys("∑∏", "Write sum(x[i]^2, i, 1, 3), or prod likewise.")
    | dict.fromkeys("%", "Write a percentage as a decimal, such as 0.05. There is no remainder operator.")
    | dict.fromkeys("°", "Angles are in radians: write x*pi/180.")
    | dict.fromkeys(LOWERED_SIGNS, "Write the index in square brackets, as in x[i + j].")
    | dict.fromkeys("∞", "Numbers must be finite.")
)


class Token(NamedTuple):
    kind: str  # "number", "superscript", "name", "end", or the sign itself
    text: str
    start: int
    end: int


def mistake(text: str, position: int, message: str) -> MooTeachError:
    """An error that shows the formula with a caret under the place."""
    start = max(0, position - EXCERPT)
    excerpt = "".join(c if c.isprintable() else " " for c in text[start : position + EXCERPT])
    return MooTeachError(f"{message} (character {position + 1})\n  {excerpt}\n  {' ' * (position - start)}^")


def _plain(character: str) -> str:
    """The ordinary form of a pasted character. Raised characters stay: flattening them would lose a power."""
    if unicodedata.decomposition(character).startswith("<super>"):
        return character if ord(character) in SUPERSCRIPTS else "\0"
    if character in LOWERED_SIGNS:
        return "\0"
    plain = unicodedata.normalize("NFKC", character)
    if len(plain) > 1 or unicodedata.decomposition(character).startswith("<circle>"):
        return "\0"
    return LOOKALIKES.get(character, LOOKALIKES.get(plain, plain))


@lru_cache(maxsize=4096)
def plain_name(name: str) -> str | None:
    """How a variable's name is spelt among the tokens, or None if it cannot be typed in a formula."""
    plain = "".join(map(_plain, name))
    return plain if re.fullmatch(f"π|{NAME}", plain) else None


def name_at(text: str, position: int) -> str:
    """The name that starts at this place in a formula's text, or "" if none does."""
    match = re.match(NAME, "".join(map(_plain, text[position : position + LONGEST_NAME])))
    return match[0] if match else ""


def _refuse_an_equation_number(text: str, plain: str, names: Container[str]) -> None:
    numbered = NUMBERED.search(plain)
    if numbered is None:
        return
    group = "first" if numbered["first"] else "last"
    label = numbered[group]
    gap = plain[numbered.start() : numbered.start(group)]
    if label[-2] in names and gap == " ":
        return  # a product, as in y (2x)
    word_before = re.search(rf"{NAME}$", plain[: numbered.start()][-LONGEST_NAME:])
    if word_before and word_before[0] not in names and word_before[0] not in CONSTANTS:
        return  # a function's argument, as in sin (2)
    message = f"{label} looks like an equation's number. Remove it, or add * to multiply."
    raise mistake(text, numbered.start(group), message)


def _token_at(text: str, plain: str, position: int, names: Container[str]) -> Token:
    match = TOKEN.match(plain, position)
    if match is None:
        advice = ADVICE.get(text[position], "Use numbers, names, round brackets and + - * / ^.")
        raise mistake(text, position, f"{text[position]!r} cannot be used in a formula. {advice}")
    kind = str(match.lastgroup)
    subscript = re.search("[₀-₉]+", text[position : match.end()])
    if subscript and kind == "number":
        message = "A subscript cannot be part of a number. Add * before a name such as e₁."
        raise mistake(text, position + subscript.start(), message)
    word = match[0]
    if subscript and word not in names:
        word = word[: subscript.end()]  # a subscript ends a name, so that x₁x₂ is a product
    end = position + len(word)
    if kind == "sign":
        sign = SIGNS.get(word, word)
        return Token(sign, sign, position, end)
    return Token(kind, word.translate(SUPERSCRIPTS), position, end)


def tokenize(text: str, names: Container[str] = ()) -> list[Token]:
    """The tokens of a formula that may use these declared names. The last token has the kind "end"."""
    if len(text) > MAX_LENGTH:
        raise MooTeachError(
            f"The formula has {len(text):,} characters and the limit is {MAX_LENGTH:,}. "
            "Shorten it, or build it with SymPy."
        )
    plain = "".join(map(_plain, text)).rstrip().removesuffix(";")  # each character keeps its position
    _refuse_an_equation_number(text, plain, names)
    tokens = []
    position = 0
    while position < len(plain):
        if plain[position].isspace():
            position += 1
        else:
            tokens.append(_token_at(text, plain, position, names))
            position = tokens[-1].end
    return [*tokens, Token("end", "", len(text), len(text))]
