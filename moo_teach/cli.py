"""The `moo-teach` command. It runs at every login to a hub, so slow imports wait until they are needed."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from moo_teach import __version__
from moo_teach.course.files import FIRST_LESSON, course, create, notebooks
from moo_teach.course.updates import copy_lessons
from moo_teach.errors import MooTeachError

__all__ = ["FIRST_LESSON", "copy_lessons", "course", "main", "notebooks", "open_lab"]


def open_lab(folder: str | Path, options: Sequence[str] = ()) -> int:
    """Run JupyterLab in this process, on the first lesson."""
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")  # our kernel, not another one named python3
    from importlib.metadata import version

    from jupyterlab.labapp import LabApp

    if version("ipywidgets").startswith("7."):
        print(
            "JupyterLab cannot show the labs with ipywidgets 7, so they will stay still pictures. "
            "To mend that, run: python -m pip install --upgrade ipywidgets",
            file=sys.stderr,
        )
    place = [
        f"--ServerApp.root_dir={Path(folder).resolve()}",
        f"--LabApp.default_url=/lab/tree/{FIRST_LESSON}",
    ]
    as_root = ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    sys.argv = ["jupyter-lab", *place, *(flag for flag in as_root if flag not in options), *options]
    LabApp.launch_instance()
    return 0


def _write_homework(folder: Path) -> None:
    from moo_teach.exercises.homework import course_files

    for name, text in course_files(course()).items():
        written = create(folder / name, text.encode())
        print(
            f"Wrote {folder / name}" if written else f"Kept {folder / name}. For a fresh one, move it away."
        )
    print("The worked solutions are public: every copy of the course has them.")


def _export(folder: Path) -> None:
    from moo_teach.course.website import export

    export(folder)


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a pipe on Windows cannot take every letter of a path
        sys.stdout.reconfigure(errors="backslashreplace")
    parser = argparse.ArgumentParser(prog="moo-teach", description="The moo_teach course.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    lab = commands.add_parser(
        "lab", help="copy the lessons and open JupyterLab, which gets any --option=value"
    )
    lab.add_argument(
        "folder", metavar="DIR", nargs="?", default="moo-teach-course", help="default: %(default)s"
    )
    lab.set_defaults(write=copy_lessons)
    for name, write, purpose in (
        ("notebooks", copy_lessons, "copy the lessons, and update those that you have not changed"),
        ("homework", _write_homework, "write the two projects as nbgrader assignments"),
        ("export", _export, "write the course as web pages that need no network"),
    ):
        command = commands.add_parser(name, help=purpose, description=purpose)
        command.add_argument("folder", metavar="DIR")
        command.set_defaults(write=write)
    chosen, options = parser.parse_known_args(arguments)
    if options and chosen.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(options)}")
    given = list(sys.argv[1:] if arguments is None else arguments)
    if (
        options
        and chosen.folder in given[given.index(options[0]) :]
        and "=" not in given[given.index(chosen.folder) - 1]
    ):
        parser.error("put DIR before the options, and write their values with =, as in --port=8889")
    folder = Path(chosen.folder).expanduser()
    try:
        chosen.write(folder)
    except (OSError, MooTeachError) as error:
        advice = "Cannot write to {}: {}. Choose a folder that you may write to."
        print(advice.format(folder, error.strerror) if isinstance(error, OSError) else error, file=sys.stderr)
        return 1
    return open_lab(folder, options) if chosen.command == "lab" else 0
