"""The file in which a workbench keeps what was typed. It never replaces a file that another has written."""

import itertools
import os
import re
import tempfile
from collections import Counter
from pathlib import Path, PurePath

from IPython import get_ipython

from moo_teach.errors import MooTeachError
from moo_teach.labs.workbench.draft import Draft
from moo_teach.sheets.reading import decoded

SUFFIX = ".problem.toml"
LARGEST_DRAFT = 5_000_000  # bytes
LONGEST_ID = 12  # characters of a cell's id that go into the file's name
_MADE: Counter[tuple[Path, object]] = Counter()  # workbenches so far, by folder and by run of a cell


def _harmless(text: str) -> str:
    return re.sub(r"[^\w-]+", "-", text).strip("-")


def _place_in_notebook(folder: Path) -> tuple[str, str]:
    """The notebook's name, and a name for this workbench in it that is the same after a restart."""
    shell = get_ipython()
    message = getattr(shell, "parent_header", None) or {}
    details = message.get("metadata", {})
    cell = str(details.get("cellId") or details.get("colab", {}).get("cell_id") or "")
    path = os.environ.get("JPY_SESSION_NAME") or getattr(shell, "user_ns", {}).get("__vsc_ipynb_file__")
    notebook = _harmless(PurePath(path).stem) if path else "workbench"
    # Where the front end does not name its cells, workbenches go by the order in which they were made.
    run = (folder, message.get("msg_id") if cell else None)
    _MADE[run] += 1
    parts = [
        _harmless(cell.rpartition("#")[2])[:LONGEST_ID],
        str(_MADE[run]) if _MADE[run] > 1 or not cell else "",
    ]
    return notebook, "-".join(filter(None, parts))


def read_draft(path: Path) -> Draft:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_DRAFT + 1)
    except OSError as error:
        raise MooTeachError(f"It cannot be read: {error.strerror}.") from None
    if len(content) > LARGEST_DRAFT:
        raise MooTeachError(f"It is larger than {LARGEST_DRAFT // 10**6} MB, so it is no saved problem.")
    return Draft.from_toml(decoded(content))


class Store:
    """`warning` says in words why the work is not being kept, or why it could not be opened."""

    def __init__(self, name: str | None) -> None:
        self.folder = Path.cwd()
        self._place = ""
        if name is None:
            notebook, self._place = _place_in_notebook(self.folder)
            stem = f"{notebook}.{self._place}"
        elif isinstance(name, str) and _harmless(name.removesuffix(SUFFIX)):
            stem = _harmless(name.removesuffix(SUFFIX))
        else:
            raise MooTeachError(
                f"A workbench's name must hold a letter or a digit, as 'spring' does, not {name!r}."
            )
        self.path = self.folder / (stem + SUFFIX)
        self.warning = ""
        self._last: Draft | None = None  # what we last read from our file, or wrote to it

    def open(self) -> Draft | None:
        """Our own draft or, in a renamed or copied notebook, that of the same cell in the old one."""
        source = self.path
        if not source.exists() and self._place and not self._place.isdigit():
            relatives = self.folder.glob(f"*.{self._place}{SUFFIX}")
            source = max(relatives, key=os.path.getmtime, default=source)
        if not source.exists():
            return None
        try:
            draft = read_draft(source)
        except MooTeachError as error:
            self.warning = f"{source.name} could not be opened, and is left as it is. {error}"
            return None
        if source == self.path:
            self._last = draft
        return draft

    def _is_ours(self) -> bool:
        try:
            return read_draft(self.path) == self._last
        except MooTeachError:
            return not self.path.exists()

    def _spare_path(self) -> Path:
        stem = self.path.name.removesuffix(SUFFIX)
        paths = (self.folder / f"{stem}.earlier-{number}{SUFFIX}" for number in itertools.count(1))
        return next(path for path in paths if not path.exists())

    def keep(self, draft: Draft, replacing: bool = False) -> None:
        """Write the draft. What the file held is first moved aside, unless it is an older form of this."""
        if draft == self._last and self._is_ours():
            return
        try:
            with tempfile.NamedTemporaryFile(dir=self.folder, prefix=".draft-", delete=False) as file:
                file.write(draft.as_toml().encode("utf-8"))
            try:
                if self.path.exists() and (replacing or not self._is_ours()):
                    self.path.rename(self._spare_path())
                os.replace(file.name, self.path)  # in one step, so that a crash cannot leave half a file
            finally:
                Path(file.name).unlink(missing_ok=True)
        except OSError as error:
            self.warning = (
                f"What you type is NOT being kept: this folder cannot be written ({error.strerror}). "
                "Press Save problem, and download the file."
            )
            return
        self._last = Draft.from_toml(draft.as_toml())
        self.warning = ""
