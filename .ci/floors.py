"""Fail unless each dependency is at its floor. A resolver passes over a floor that cannot be had."""

import sys
import tomllib
from importlib.metadata import version
from pathlib import Path

from packaging.requirements import Requirement
from packaging.version import Version

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
for line in project["dependencies"] + project["optional-dependencies"]["pymoo"]:
    requirement = Requirement(line)
    floors = [Version(bound.version) for bound in requirement.specifier if bound.operator == ">="]
    found = Version(version(requirement.name))
    if floors != [found]:
        sys.exit(
            f"pyproject.toml asks for {line}, but the oldest that installs is {found}. Make that the floor."
        )
print("Every dependency is at its floor.")
