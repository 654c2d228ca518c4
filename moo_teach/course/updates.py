"""Bring a student's folder up to date. Only a lesson that is still as some release had it is replaced."""

import hashlib
import itertools
import json
import secrets
from pathlib import Path

from moo_teach.course.files import course, create, notebooks, patiently

RELEASES = Path(__file__).with_name("releases.txt")  # a name and a fingerprint for every released notebook
NOTES = ".moo-teach"  # a hidden folder of the lessons that were replaced, and of marks for those handed out
Cells = list[tuple[str, str]] | None


def cells(path: Path) -> Cells:
    """Each cell's type and source, less the empty ones that Jupyter adds at the end. None if unreadable."""
    try:
        content = patiently(lambda: path.read_bytes() if path.is_file() else b"")
        saved = json.loads(content)["cells"]
        found = [(str(cell["cell_type"]), "".join(cell["source"])) for cell in saved]
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        return None
    while found[-1:] == [("code", "")]:
        found.pop()
    return found


def fingerprint(sources: Cells) -> str:
    return hashlib.sha256(json.dumps(sources).encode()).hexdigest()[:20]


def _deliver(name: str, folder: Path, released: list[str]) -> tuple[str, str]:
    """Put one notebook in its place or beside it. Returns what became of the student's, and any news."""
    source, target = course() / name, folder / name
    new, notes = cells(source), target.parent / NOTES
    if new is None:  # as after a merge conflict in a clone
        return "kept", f"Skipped {source}, which cannot be read. Restore it, and run this again."
    mark = f"{target.stem}.{fingerprint(new)}"
    in_place, beside = notes / f"{mark}.in-place", notes / f"{mark}.beside"
    for n in itertools.count():
        place = target.with_stem(target.stem + "-new" * (n > 0) + str(n) * (n > 1))
        old = cells(place)
        stale = old != new and f"{name} {fingerprint(old)}" in released and not place.is_symlink()
        aside = notes / f"{place.stem}.{secrets.token_hex(8)}.replaced" if stale else None
        if (written := create(place, source.read_bytes(), aside)) or cells(place) == new:
            break
        same_text = old and all(cell in old for cell in new if cell[0] == "markdown")
        if beside.exists() or (in_place.exists() and same_text):  # they have had this version already
            return "kept", f"Kept {target}, which differs from this release."
    create(beside if n else in_place, b"")
    if n:
        why = "cannot be read" if cells(target) is None else "differs from this release"
        return "kept", f"Kept {target}, which {why}. The new version is beside it: {place.name}"
    if stale:
        return "updated", f"Updated {target}, which you had not changed."
    return "copied" if written else "already up to date", ""


def copy_lessons(folder: Path) -> None:
    """Copy the lessons that the folder lacks, update the unchanged ones, and say what happened."""
    released = RELEASES.read_text(encoding="utf-8").splitlines()
    done = [_deliver(path.relative_to(course()).as_posix(), folder, released) for path in notebooks()]
    fates = [fate for fate, _ in done]
    counts = (f"{fates.count(fate)} {fate}" for fate in ("updated", "copied", "already up to date", "kept"))
    print(f"Notebooks in {folder}: {', '.join(counts)}.", *(n for _, n in done if n), sep="\n", flush=True)
