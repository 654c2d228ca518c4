"""Let a package load each of its public names on first use. The `moo-teach` command then starts at once."""

from collections.abc import Mapping
from importlib import import_module
from importlib.util import find_spec


def load(package: str, name: str, homes: Mapping[str, str]) -> object:
    """What a package's `__getattr__` returns: a name from the module that `homes` gives, or a module."""
    if name in homes:
        home = import_module(f"{package}.{homes[name]}")
        return getattr(home, name, home)  # a name such as `problems` is the module itself
    if name.isidentifier() and find_spec(f"{package}.{name}") is not None:
        return import_module(f"{package}.{name}")
    raise AttributeError(f"module {package!r} has no attribute {name!r}")
