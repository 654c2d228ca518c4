"""Shift+Tab must teach: every public call names its parameters and has an example, and the examples run."""

import doctest
import importlib
import inspect
import pkgutil
import re
from typing import Any

import pytest

import moo_teach as mt

MODULES = [module.name for module in pkgutil.walk_packages(mt.__path__, "moo_teach.")]


def public_calls():
    cpos = importlib.import_module("moo_teach.cpos")
    homes = [mt, mt.dominance, mt.indicators, mt.genetic, mt.problems, cpos]
    things = [getattr(home, name) for home in homes for name in home.__all__]
    methods = [mt.Problem.evaluate, mt.Problem.feasible, mt.Result.choose, mt.Result.to_csv, mt.Result.plot]
    return [thing for thing in things if callable(thing) and thing is not mt.MooTeachError] + methods


@pytest.mark.parametrize("name", MODULES)
def test_the_examples_run(name):
    results = doctest.testmod(importlib.import_module(name), optionflags=doctest.ELLIPSIS)
    assert results.failed == 0


@pytest.mark.parametrize("call", public_calls(), ids=lambda call: call.__qualname__)
def test_a_public_call_explains_itself(call):
    text = inspect.getdoc(call)
    assert ">>>" in text
    for name, parameter in inspect.signature(call).parameters.items():
        if name != "self":
            assert re.search(rf"^(\S.*, )?\**{name}\b", text, re.MULTILINE), f"{name} is not described"
            is_open = parameter.kind is parameter.VAR_KEYWORD or name == "history"  # its type is the solver's
            assert is_open or parameter.annotation not in (Any, parameter.empty), f"{name} has no real type"
