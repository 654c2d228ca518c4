"""Keep a released keyword working after its parameter has been given a better name."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar

Returned = TypeVar("Returned")


def with_old_keywords(function: Callable[..., Returned], **new_names: str) -> Callable[..., Returned]:
    """The same function, which also takes each keyword of `new_names` for the parameter that it names."""

    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Returned:
        return function(*arguments, **{new_names.get(name, name): value for name, value in keywords.items()})

    return call
