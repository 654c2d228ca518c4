"""The examples in the docstrings of the kit and of the checks, and the source that lessons show."""

import doctest
import html
import importlib
import re

import pytest

from moo_teach import labs
from moo_teach.exercises import check

MODULES = [
    "labs.base",
    "labs.controls",
    "labs.guess",
    "labs.handles",
    "labs.source",
    "labs.typed",
    "exercises",
]


@pytest.mark.parametrize("name", MODULES)
def test_the_examples(name):
    failed, attempted = doctest.testmod(importlib.import_module(f"moo_teach.{name}"))
    assert attempted and not failed


def test_shown_source_is_the_code_without_the_reference_sections():
    markup = labs.source(check).data
    code = html.unescape(re.sub("<[^>]*>", "", markup))
    assert '"""Judge the answer to an exercise, and give a hint if it is wrong."""\n    if not' in code
    assert code.endswith("return feedback\n") and "white-space: pre;" in markup
