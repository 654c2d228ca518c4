"""Where the lessons are, and how to write a file without harming another."""

import os
import secrets
import shutil
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

FIRST_LESSON = "00_start_here.ipynb"
# Windows refuses a file while another program has it open: a second login, say, or a virus scanner.
# These are the seconds to wait before each new try, about 2.5 in all.
PAUSES = [0.005 * 2**n for n in range(9)] if os.name == "nt" else []

T = TypeVar("T")


def course() -> Path:
    """Where the lessons are: inside the package if it came from a wheel, beside it in a checkout."""
    package = Path(__file__).parent.parent
    return package / "notebooks" if (package / "notebooks").is_dir() else package.parent / "notebooks"


def notebooks() -> list[Path]:
    """The lessons, the projects and the worked solutions."""
    return sorted(
        path for part in (".", "projects", "solutions") for path in course().glob(f"{part}/*.ipynb")
    )


def patiently(action: Callable[[], T]) -> T:
    """Do something to a file, and try again for a while if it is in use."""
    for pause in PAUSES:
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    return action()


def create(path: Path, content: bytes, aside: Path | None = None) -> bool:
    """Write a whole new file or none. False if the name is taken, unless what has it may be moved `aside`."""
    if os.path.lexists(path) and not aside:
        return False
    (aside or path).parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{secrets.token_hex(8)}.partial")
    try:
        partial.write_bytes(content)
        if aside:  # the name is never free, even for a moment, or a second login would be misled
            try:
                os.link(path, aside)
            except OSError:
                patiently(lambda: shutil.copy2(path, aside))
            patiently(lambda: partial.replace(path))
            return True
        try:
            os.link(partial, path)  # unlike a rename, this never replaces
        except OSError:  # the name is taken, or the file system has no links
            if os.path.lexists(path):
                return False
            try:
                partial.rename(path)
            except FileExistsError:  # on Windows, if it has been taken since
                return False
        return True
    finally:
        patiently(lambda: partial.unlink(missing_ok=True))
