"""The workbench's rules for choosing a design: their values as text, in words, and as Python."""

import re
from collections.abc import Collection
from typing import NamedTuple

from moo_teach.errors import MooTeachError
from moo_teach.labs.workbench.request import MOST_LINES, read_number

EXAMPLES = {
    "weights": "1; 1",
    "limits": "?; 2",
    "aspiration": "1; 2",
    "knee": "none needed",
    "lexicographic": "f2; f1",
}


class Rule(NamedTuple):
    """A keyword of `choose`, with its value."""

    name: str
    value: object

    def in_words(self, maximised: Collection[str]) -> str:
        """The sentence for the saved page. `maximised` holds the labels of the maximised objectives."""
        if not isinstance(self.value, dict | list):
            return f"It was chosen by the rule “{self.name}”."
        if isinstance(self.value, list):
            return f"It was chosen by the rule “{self.name}”, in the order {', '.join(self.value)}."
        values = [self._value_in_words(name, value, name in maximised) for name, value in self.value.items()]
        return f"It was chosen by the rule “{self.name}”, with {'; '.join(values)}."

    def _value_in_words(self, label: str, value: float | None, is_maximised: bool) -> str:
        if value is None:
            return f"{label} as {'large' if is_maximised else 'small'} as possible"
        if self.name == "limits":
            return f"{label} {'at least' if is_maximised else 'at most'} {value:g}"
        return f"{label}: {value:g}"

    def as_python(self) -> str:
        return f"result.choose({self.name}={self.value!r})"


def read_rule(name: str, text: str, labels: tuple[str, ...]) -> Rule | None:
    """None if the rule needs values and has none yet. Among limits, ? marks the objective to optimise."""
    if name == "knee":
        return Rule(name, True)
    if not text.strip():
        return None
    parts = [part.strip() for part in re.split(r";|,\s", text, maxsplit=MOST_LINES)]
    if name == "lexicographic":
        without_units = {re.sub(r"\s*[(\[].*", "", label): label for label in labels}
        return Rule(name, [without_units.get(part, part) for part in parts])
    values = [None if part in ("?", "", "None") else read_number(part, "The rule's values") for part in parts]
    if len(values) == 1:
        values *= len(labels)
    if len(values) != len(labels):
        raise MooTeachError(
            f"The rule needs {len(labels)} values, with semicolons between them, as in {EXAMPLES[name]}"
        )
    return Rule(name, dict(zip(labels, values)))
