"""A place in a formula's tokens, and the advice to give when the next token does not fit."""

from collections.abc import Container

from moo_teach.errors import MooTeachError
from moo_teach.formula.tokens import LATEX, Token, mistake, tokenize

COMPARISON_SIGNS = ("<", "<=", ">", ">=")
OPENING = ("(", "[", "{")
CLOSING_BRACKETS = (")", "]", "}")
CLOSING = {"(": ")", "[": "]", "{": "}", "|": "|"}
DECIMAL_COMMA = "This looks like a decimal comma. Write a point, as in 1.5"


class Cursor:
    """Moves through the tokens from left to right. The last token has the kind "end"."""

    def __init__(self, text: str, names: Container[str]) -> None:
        self.text = text
        self.tokens = tokenize(text, names)
        self.at = 0

    def peek(self, ahead: int) -> Token:
        """The token so many places after the next one, or before it. Beyond the text it is the end."""
        place = self.at + ahead
        return self.tokens[place] if 0 <= place < len(self.tokens) else self.tokens[-1]

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    @property
    def previous(self) -> Token:
        return self.peek(-1)

    def take(self, *kinds: str) -> Token | None:
        """Move past the next token and return it, if it is of one of these kinds."""
        if self.next.kind not in kinds:
            return None
        self.at += 1
        return self.previous

    def error(self, message: str, token: Token | None = None) -> MooTeachError:
        """An error that points at a token: by default, the next one."""
        return mistake(self.text, (token or self.next).start, message)

    def close(self, opening: Token) -> None:
        """Move past the bracket that closes this one."""
        closing = CLOSING[opening.kind]
        if self.take(closing):
            return
        if self.next.kind not in ("end", ")"):
            raise self.unexpected()
        raise self.error(f"Unbalanced brackets: this {opening.text} is never closed. Add {closing}.", opening)

    def is_decimal_comma(self, place: int) -> bool:
        """Is the token at this place a comma with digits straight before and after it?"""
        if not 0 < place < len(self.tokens) - 1:
            return False
        before, comma, after = self.tokens[place - 1 : place + 2]
        between_digits = before.kind == after.kind == "number" and before.text.isdigit()
        return comma.kind == "," and between_digits and before.end + 1 == after.start

    def next_comma(self) -> int | None:
        """The place of the next comma that is not inside a further bracket, or None if there is none."""
        depth = 0
        for place in range(self.at, len(self.tokens)):
            kind = self.tokens[place].kind
            if kind in OPENING:
                depth += 1
            elif kind in CLOSING_BRACKETS:
                depth -= 1
            if depth < 0:
                break
            if depth == 0 and kind == ",":
                return place
        return None

    def unexpected(self) -> MooTeachError:
        """The error for a next token that no rule of the grammar can use."""
        kind = self.next.kind
        if self.is_decimal_comma(self.at):
            return self.error(DECIMAL_COMMA + ", and no separator between thousands.")
        if kind == ",":
            return self.error("Unexpected comma. Give each objective or constraint as a formula of its own.")
        if kind in ("{", "}"):
            return self.error(LATEX)
        if kind in ("[", "]"):
            return self.error("Use round brackets here.")
        if kind == ")":
            return self.error("Unbalanced brackets: this ) closes nothing. Remove it, or add a ( before it.")
        if kind == "=" or kind in COMPARISON_SIGNS:
            return self.error(
                "This must be a quantity, not an equation or a constraint. Limits go in constraints."
            )
        return self.error(f"Unexpected {self.next.text!r}. Add brackets or an operator.")
