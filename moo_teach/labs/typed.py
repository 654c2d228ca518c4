"""Numbers that a reader types into a guess, or beside a slider. The text is matched, and never evaluated."""

import math
import re

import ipywidgets as w

from moo_teach.errors import MooTeachError

DECIMAL = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?"
POWER = re.compile(rf"({DECIMAL})(?:\^\(?({DECIMAL})\)?)?")
THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?")
BETWEEN_ENDS = re.compile(r"–|,|;|\sto\s|\s-\s|(?<=\d)-")
SPELLINGS = {" ": "", "\u00a0": "", "−": "-", "**": "^", "×": "*", "·": "*"}
HOW = "Type a number, such as 2500, 0.5, 1/25, 1e6 or 10^6."


def number(text: str) -> float:
    """Read a decimal, a power, or a product or quotient of them.

    Parameters
    ----------
    text : str
        What the reader typed.

    Returns
    -------
    float
        Its value, which is finite.

    Examples
    --------
    >>> number("2 * 10^3"), number("1/25"), number("10,000")
    (2000.0, 0.04, 10000.0)
    """
    text = text.lower()
    for spelling, plain in SPELLINGS.items():
        text = text.replace(spelling, plain)
    if THOUSANDS.fullmatch(text):
        text = text.replace(",", "")
    first, *rest = re.split(r"([*/])", text)
    try:
        value = _power(first)
        for operator, factor in zip(rest[::2], rest[1::2]):
            value = value * _power(factor) if operator == "*" else value / _power(factor)
    except (ArithmeticError, ValueError):
        raise MooTeachError(HOW) from None
    if not math.isfinite(value):
        raise MooTeachError(HOW)
    return value


def _power(text: str) -> float:
    parts = POWER.fullmatch(text)
    if not parts:
        raise ValueError(text)
    base = float(parts[1])
    exponent = float(parts[2] or 1)
    return math.copysign(math.pow(abs(base), exponent), base)  # −2^2 is −4


def value_for(slider: w.Widget, text: str) -> float | tuple[float, ...]:
    """One number, or two in order for a slider with two ends."""
    if not isinstance(slider, w.FloatRangeSlider | w.IntRangeSlider):
        return number(text)
    ends = BETWEEN_ENDS.split(text.strip("[]() "))
    if len(ends) != 2:
        raise MooTeachError("Type both ends, with a comma between them, such as 0, 2.")
    return tuple(sorted(map(number, ends)))
