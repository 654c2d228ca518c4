"""Cut a formula's text into numbers, names and signs, each remembering where it stood."""

import re
import unicodedata
from typing import NamedTuple

from moo_teach.errors import MooTeachError

MAX_LENGTH = 5000
SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
LOOKALIKES = (
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("×·⋅∙∗•", "*")
    | dict.fromkeys("÷∕", "/")
    | dict.fromkeys("\u200b\u2060\ufeff", " ")
    | {"∣": "|", "ˆ": "^"}
)
LETTER = r"(?:(?![⁰¹²³⁴-⁹π])[^\W\d])"
NAME = rf"{LETTER}(?:{LETTER}|[0-9])*"
TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r"|(?P<superscript>[⁺⁻]?[⁰¹²³⁴-⁹]+)"
    rf"|(?P<name>π|(?:(?:np|numpy|math|sp|sympy)\.)?{NAME})"
    r"|(?P<sign>\*\*|<=|>=|[-+*/^(),|√=<>≤≥])"
)
ADVICE = (
    dict.fromkeys("\\{}$", "This looks like LaTeX. Write plain text, such as sqrt(x)/2 or x^(2*y).")
    | dict.fromkeys("[]", "Use round brackets, and names such as x1 instead of x[1].")
    | dict.fromkeys(":", "Write the formula alone, such as x^2, not a Python function.")
    | dict.fromkeys("%", "Write a percentage as a decimal, such as 0.05. There is no remainder operator.")
    | dict.fromkeys("°", "Angles are in radians: write x*pi/180.")
    | dict.fromkeys("∞", "Numbers must be finite.")
)


class Token(NamedTuple):
    kind: str  # "number", "superscript", "name", "end", or the sign itself
    text: str
    start: int
    end: int


def mistake(text: str, position: int, message: str) -> MooTeachError:
    """An error that shows the formula with a caret under the place."""
    start = max(0, position - 40)
    excerpt = "".join(c if c.isprintable() else " " for c in text[start : position + 40])
    return MooTeachError(f"{message} (character {position + 1})\n  {excerpt}\n  {' ' * (position - start)}^")


def _plain(character: str) -> str:
    """The ordinary form of a pasted character. Raised characters stay: flattening them would lose a power."""
    if unicodedata.decomposition(character).startswith("<super>"):
        return character if ord(character) in SUPERSCRIPTS else "\0"
    plain = unicodedata.normalize("NFKC", character)
    if len(plain) > 1 or unicodedata.decomposition(character).startswith("<circle>"):
        return "\0"
    return LOOKALIKES.get(character, LOOKALIKES.get(plain, plain))


def plain_name(name: str) -> str | None:
    """How a variable's name is spelt among the tokens, or None if it cannot be typed in a formula."""
    plain = "".join(map(_plain, name))
    return plain if re.fullmatch(f"π|{NAME}", plain) else None


def tokenize(text: str) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise MooTeachError(
            f"The formula has {len(text):,} characters and the limit is {MAX_LENGTH:,}. "
            "Shorten it, or build it with SymPy."
        )
    plain, tokens, position = "".join(map(_plain, text)), [], 0
    while position < len(plain):
        if plain[position].isspace():
            position += 1
            continue
        if not (match := TOKEN.match(plain, position)):
            advice = ADVICE.get(text[position], "Use numbers, names, round brackets and + - * / ^.")
            raise mistake(text, position, f"{text[position]!r} cannot be used in a formula. {advice}")
        word = {"**": "^", "≤": "<=", "≥": ">="}.get(match[0], match[0].translate(SUPERSCRIPTS))
        tokens.append(Token(word if match.lastgroup == "sign" else str(match.lastgroup), word, *match.span()))
        position = match.end()
    return [*tokens, Token("end", "", len(text), len(text))]
