# /// script
# requires-python = ">=3.11"
# dependencies = []
# ///
"""Set up a local virtual environment if needed, and start the course.

python start.py [OPTIONS]           open JupyterLab on your own copy of the lessons, in my-course/
python start.py install             only install, and try again whatever was left out
python start.py test --quick        check in a minute that the install works
python start.py test [OPTIONS]      run every test, the notebooks included
python start.py edit [OPTIONS]      for authors: open JupyterLab on the originals, in notebooks/
python start.py bench [PART ...]    run the benchmarks
python start.py refresh [FILE ...]  run the notebooks and save their outputs
"""

import contextlib
import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STATE = VENV / "moo-teach-state"  # "creating", "updating", or what `remember` wrote after an install
TESTED_VERSIONS = "constraints.txt"
WORKING_COPY = "my-course"  # git ignores it
WORKERS = min((os.cpu_count() or 1) + 1, 4)  # the extra one waits for the browser much of the time
CLI = "import sys, moo_teach.cli as cli; "
COMMANDS = {
    "install": ["-c", "import moo_teach; print(f'moo_teach {moo_teach.__version__} is installed.')"],
    "test": ["-m", "pytest", f"-n{WORKERS}", "--dist=loadfile", "--no-loadscope-reorder"],
    "bench": ["-m", "tests.benchmarks"],
    "refresh": ["-m", "tools.refresh_notebooks"],
    "lab": ["-c", CLI + "sys.exit(cli.main())", "lab", WORKING_COPY],
    "edit": ["-c", CLI + "sys.exit(cli.open_lab('notebooks', sys.argv[1:]))"],
}
# The extras of pyproject.toml whose failure stops nothing, and what is lost without each.
OPTIONAL = {
    "pymoo": "pymoo is not installed, so the comparisons with NSGA-II will not run.",
    "bench": "pygmo is not installed, so the benchmarks will leave it out.",
}
# What pip or uv prints for each cause of a failure, and the remedy. The first that matches is taken.
CAUSES = {
    "disk": (r"No space left|not enough space|quota exceeded", "The disk is full. Free about 1 GB."),
    "permission": (
        r"Permission denied|Access is denied|used by another process|Read-only file system",
        "A file could not be written. Close any JupyterLab that is open, and check the folder's permissions.",
    ),
    "compiler": (
        r"Failed building wheel|Microsoft Visual C\+\+|Unknown compiler|command '[^']+' failed",
        "A package has no ready-made build for this Python, and could not be compiled. "
        "To get it, remove the .venv folder and use an earlier Python, such as 3.12.",
    ),
    "network": (
        r"connection broken|ConnectionError|timed out|error sending request|Failed to fetch|"
        r"CERTIFICATE_VERIFY_FAILED|network was disabled|Network connectivity is disabled",
        "The packages could not be downloaded. Check your network connection, and any proxy.",
    ),
    "version": (
        r"No matching distribution|ResolutionImpossible|No solution found",
        "A package has no release that fits this Python. "
        "To get it, remove the .venv folder and use a Python that docs/installing.md lists.",
    ),
    "unknown": ("", "If the message above does not help, remove the .venv folder."),
}


def run(command: "list[str]") -> str:
    """Run a step of the set-up in view. Returns the cause of its failure, or "" if it succeeded."""
    lines = []
    with subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace"
    ) as child:
        for line in child.stdout or ():
            print(line, end="", flush=True)
            lines.append(line)
    if child.returncode == 0:
        return ""
    output = " ".join("".join(lines).split())  # uv wraps its sentences
    return next(cause for cause, (sign, _) in CAUSES.items() if re.search(sign, output, re.IGNORECASE))


def stop(advice: str) -> None:
    sys.exit(f"Set-up failed. {advice} Then run this command again.")


def find_uv() -> "str | None":
    return None if os.environ.get("MOO_TEACH_PIP") else shutil.which("uv")


def installed() -> "set[str]":
    """The names of the packages in the environment."""
    patterns = ("lib/*/site-packages/*.dist-info", "Lib/site-packages/*.dist-info")
    return {path.name.split("-")[0].lower() for pattern in patterns for path in VENV.glob(pattern)}


def install_with(installer: "list[str]", extra: str, fallback: "list[str]") -> str:
    """Install the tested versions, or any that fit if those do not. Returns the cause of a failure."""
    command = [*installer, "-e", f".[{extra}]" if extra else "."]
    ready_made = ["--only-binary", ":all:", "--no-binary", "moo-teach"]  # nothing is built but the course
    cause = run([*command, "-c", TESTED_VERSIONS, *ready_made])
    if cause in ("", "disk", "permission", "network"):  # other versions would fare no better
        return cause
    print("The tested versions do not fit this computer. Trying the newest ones that do.", flush=True)
    return run([*command, *fallback])


def install(extra: str = "", repair: bool = False) -> str:
    """Install the course, with one extra or none. Returns the cause of a failure, or ""."""
    uv = find_uv()
    if uv:
        installer = [uv, "pip", "install", "--python", str(PYTHON), "pip"]  # pip, for %pip in a notebook
        if repair:
            installer.append("--reinstall")
        cause = install_with(installer, extra, fallback=[])
        if cause not in ("network", "unknown"):
            return cause
        print("uv failed. Trying pip, which may have been told of a proxy or a mirror.", flush=True)
    has_pip = "pip" in installed()  # an environment that uv made has none
    if not has_pip and run([str(PYTHON), "-m", "ensurepip"]):
        stop("This Python has no pip. On Debian and Ubuntu, install python3-venv.")
    installer = [str(PYTHON), "-m", "pip", "install"]
    if repair:
        installer.append("--ignore-installed")
    return install_with(installer, extra, fallback=["--prefer-binary"])


def fingerprint() -> str:
    """Changes when the dependencies do, or when the folder is moved."""
    declared = b"".join((ROOT / name).read_bytes() for name in (TESTED_VERSIONS, "pyproject.toml"))
    return hashlib.sha256(declared + os.fsencode(ROOT)).hexdigest()


def remember(added: "set[str]", failed: "set[str]") -> None:
    """Write four lines: the fingerprint, the packages, the extras that were added, and those that failed."""
    lines = [fingerprint(), *(" ".join(sorted(names)) for names in (installed() - {"pip"}, added, failed))]
    STATE.write_text("\n".join(lines), encoding="utf-8")


def is_current(state: "list[str]") -> bool:
    """Whether an install was finished, and nothing has been taken out since, as `uv sync` does."""
    if len(state) != 4 or not PYTHON.exists():
        return False
    return state[0] == fingerprint() and set(state[1].split()) <= installed()


def install_course(last_attempt: str) -> None:
    print(f"Installing into {VENV}. This takes up to a few minutes, once.", flush=True)
    if last_attempt == "creating":  # our own first install was cut short, so nothing in it can be trusted
        shutil.rmtree(VENV)
    first = not VENV.exists()
    VENV.mkdir(exist_ok=True)
    STATE.write_text("creating" if first else "updating", encoding="utf-8")
    if PYTHON.is_symlink() and not PYTHON.exists():  # the Python that made it has gone
        for link in PYTHON.parent.glob("python*"):
            link.unlink()
    if not PYTHON.exists():
        cause = run([sys.executable, "-m", "venv", "--without-pip", str(VENV)])
        if cause:
            stop(CAUSES[cause][1])
    cause = install(repair=last_attempt == "updating")
    if cause:
        stop(CAUSES[cause][1])
    remember(set(), set())


def set_up(extras: "list[str]", try_again: bool = False) -> None:
    """Install the course and these extras, unless they are there. A failed extra leaves the course usable."""
    state = STATE.read_text(encoding="utf-8").split("\n") if STATE.exists() else [""]
    if not is_current(state):
        install_course(last_attempt=state[0])
        state = STATE.read_text(encoding="utf-8").split("\n")
    added = set(state[2].split())
    failed = set() if try_again else set(state[3].split())
    for extra in extras:
        if extra not in added | failed:
            cause = install(extra)
            if not cause:
                added.add(extra)
            elif extra in OPTIONAL:
                failed.add(extra)
                print(f"An optional package failed, and the set-up goes on without it. {CAUSES[cause][1]}")
            else:
                stop(CAUSES[cause][1])
            remember(added, failed)
        if extra in failed:
            print(f"{OPTIONAL[extra]} To try again, run: python start.py install", flush=True)
    if try_again:
        remember(added, failed)


def extras_for(name: str, options: "list[str]") -> "list[str]":
    """The extras of pyproject.toml that a command uses."""
    if name == "test":
        return ["pymoo", "quick" if "--quick" in options else "test"]
    if name == "bench":
        return ["pymoo", "test", "bench"]
    return ["pymoo"]


def make_working_copy() -> None:
    """Copy notebooks/ as it is, once, so that any answers and files that are already there come along."""
    if os.path.lexists(ROOT / WORKING_COPY):
        return
    try:
        with tempfile.TemporaryDirectory(prefix=f".{WORKING_COPY}-", dir=ROOT) as scratch:
            whole = shutil.copytree(ROOT / "notebooks", Path(scratch, "copy"), symlinks=True)
            os.rename(whole, ROOT / WORKING_COPY)  # so that half a copy is never taken for the whole
    except OSError as error:
        if not (ROOT / WORKING_COPY).is_dir():
            sys.exit(f"Cannot copy notebooks/ to {WORKING_COPY}/: {error}. Check permissions and free space.")
    print(
        f"Your copy of the course is in {WORKING_COPY}/, with all that you had written in notebooks/.\n"
        "If git pull objects to your changes in notebooks/, undo them there with: git restore notebooks",
        flush=True,
    )


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("moo_teach needs Python 3.11 or later. Install one, and run this command with it.")
    if isinstance(sys.stdout, io.TextIOWrapper):  # a pipe on Windows cannot take every letter of a path
        sys.stdout.reconfigure(errors="backslashreplace")
    name, *options = arguments if arguments and not arguments[0].startswith("-") else ["lab", *arguments]
    if name not in COMMANDS or arguments in (["-h"], ["--help"]):
        print(__doc__)
        return 0 if name in COMMANDS else 2
    try:
        set_up(extras_for(name, options), try_again=name == "install")
    except KeyboardInterrupt:
        sys.exit("Set-up was interrupted. Run this command again to finish it.")
    except OSError as error:
        stop(f"{error}. Check this folder's permissions and free space.")
    if name == "lab":
        make_working_copy()
    child = subprocess.Popen([str(PYTHON), *COMMANDS[name], *options], cwd=ROOT)
    while True:
        with contextlib.suppress(KeyboardInterrupt):  # the child gets Ctrl+C too, and decides what it means
            return child.wait()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
