import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

import start

ROOT = Path(__file__).parent.parent


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """A project folder, and a stand-in for venv, pip and uv that records its calls."""
    for name in ("constraints.txt", "pyproject.toml"):
        (tmp_path / name).write_text("a")
    paths = {"ROOT": ".", "VENV": ".venv", "PYTHON": ".venv/python", "STATE": ".venv/state"}
    for name, path in paths.items():
        monkeypatch.setattr(start, name, tmp_path / path)

    class Machine:
        calls = []
        failures = {}  # the cause, for each call that fails
        uv = None

    def run(command):
        start.PYTHON.touch()
        if "install" not in command:
            call = command[2]
            added = "pip" if call == "ensurepip" else None
        else:
            target = command[command.index("-e") + 1]
            words = ["uv" if command[0] == Machine.uv else "pip", target]
            if "-c" not in command:
                words.append("unpinned")
            if {"--ignore-installed", "--reinstall"} & set(command):
                words.append("repair")
            call = " ".join(words)
            added = target.strip(".[]") or "moo_teach"
        Machine.calls.append(call)
        if added and call not in Machine.failures:
            package(added).mkdir(parents=True, exist_ok=True)
        return Machine.failures.get(call, "")

    monkeypatch.setattr(start, "run", run)
    monkeypatch.setattr(start, "find_uv", lambda: Machine.uv)
    return Machine


def package(name):
    return start.VENV / f"Lib/site-packages/{name}-1.0.dist-info"


def calls_of(machine, *extras, **options):
    machine.calls.clear()
    start.set_up(list(extras), **options)
    return machine.calls


@pytest.mark.parametrize("changed", ["pyproject.toml", "constraints.txt"])
def test_the_second_start_installs_nothing_until_the_dependencies_change(machine, changed):
    assert calls_of(machine, "pymoo") == ["venv", "ensurepip", "pip .", "pip .[pymoo]"]
    assert calls_of(machine, "pymoo") == []
    (start.ROOT / changed).write_text("b")
    assert calls_of(machine, "pymoo") == ["pip .", "pip .[pymoo]"]


def test_test_tools_come_only_with_the_commands_that_need_them(machine):
    assert {tuple(start.extras_for(name, [])) for name in ("lab", "install", "edit")} == {("pymoo",)}
    calls_of(machine, "pymoo")
    assert calls_of(machine, *start.extras_for("test", ["--quick"])) == ["pip .[quick]"]
    assert calls_of(machine, *start.extras_for("test", [])) == ["pip .[test]"]
    assert calls_of(machine, *start.extras_for("bench", [])) == ["pip .[bench]"]
    assert calls_of(machine, *start.extras_for("test", [])) == []


@pytest.mark.parametrize("existing", [False, True])
def test_a_broken_install_is_repaired_and_a_users_environment_is_kept(machine, existing):
    if existing:
        start.VENV.mkdir()
    machine.failures = {"pip .": "network"}
    with pytest.raises(SystemExit, match="network connection.*run this command again"):
        calls_of(machine)
    assert machine.calls[-1] == "pip ."  # a bad connection is no reason to leave the tested versions
    (leftover := start.VENV / "package").touch()
    machine.failures = {}
    assert calls_of(machine) == (["pip . repair"] if existing else ["venv", "ensurepip", "pip ."])
    assert leftover.exists() == existing


def test_versions_that_do_not_fit_give_way_to_the_ranges(machine, capsys):
    machine.failures = {"pip .": "version"}
    assert calls_of(machine)[-2:] == ["pip .", "pip . unpinned"]
    assert "tested versions do not fit" in capsys.readouterr().out


@pytest.mark.parametrize(("extra", "name"), [("pymoo", "pymoo"), ("bench", "pygmo")])
def test_an_optional_package_stops_nothing_and_is_tried_again_on_request(machine, capsys, extra, name):
    machine.failures = {f"pip .[{extra}]": "version", f"pip .[{extra}] unpinned": "compiler"}
    calls_of(machine, extra)
    said = capsys.readouterr().out
    assert "could not be compiled" in said and "network" not in said
    assert calls_of(machine, extra) == []
    assert f"{name} is not installed" in capsys.readouterr().out
    machine.failures = {}
    assert calls_of(machine, try_again=True) == []
    assert calls_of(machine, extra) == [f"pip .[{extra}]"]
    assert "not installed" not in capsys.readouterr().out


def test_the_course_still_starts_offline_after_the_test_tools_could_not_be_had(machine):
    calls_of(machine, "pymoo")
    machine.failures = {"pip .[test]": "network"}
    with pytest.raises(SystemExit, match="network"):
        calls_of(machine, "pymoo", "test")
    assert calls_of(machine, "pymoo") == []


def test_uv_is_used_if_it_is_there_and_pip_if_uv_cannot_connect(machine):
    machine.uv = "/bin/uv"
    machine.failures = {"uv .[test]": "network"}
    assert calls_of(machine, "test") == ["venv", "uv .", "uv .[test]", "ensurepip", "pip .[test]"]


def test_an_environment_that_uv_made_gets_pip(machine):
    start.VENV.mkdir()
    start.PYTHON.touch()
    assert calls_of(machine) == ["ensurepip", "pip ."]


def test_what_was_taken_out_is_put_back_and_what_was_added_is_no_reason_to_install(machine):
    calls_of(machine, "pymoo")
    package("seaborn").mkdir()
    assert calls_of(machine, "pymoo") == []
    package("pymoo").rmdir()
    assert calls_of(machine, "pymoo") == ["pip .", "pip .[pymoo]"]


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        ("OSError: [Errno 28] No space left on device", "disk"),
        ("OSError: [WinError 5] Access is denied", "permission"),
        ("error: command 'gcc' failed: No such file or directory", "compiler"),
        ("error: Microsoft Visual C++ 14.0 or greater is required", "compiler"),
        ("Retrying after connection broken by ...\nERROR: No matching distribution found for x", "network"),
        ("Caused by: error sending\n      request for url", "network"),
        ("ERROR: No matching distribution found for x", "version"),
        ("Something new", "unknown"),
    ],
)
def test_the_cause_is_read_from_the_output(output, cause, capsys):
    assert start.run([sys.executable, "-c", f"import sys; sys.exit({output!r})"]) == cause
    assert output in capsys.readouterr().out
    assert start.run([sys.executable, "-c", f"print({output!r})"]) == ""


def test_the_tested_versions_are_releases_within_the_ranges_and_name_no_registry():
    text = (ROOT / "constraints.txt").read_text(encoding="utf-8")
    pins = [Requirement(line) for line in text.splitlines() if not line.startswith("#")]
    assert "://" not in text
    assert all(re.fullmatch(r"==[\d.]+(post\d+)?", str(pin.specifier)) for pin in pins)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    for line in project["dependencies"] + extras["pymoo"] + extras["quick"] + extras["bench"]:
        wanted = Requirement(line)
        versions = [str(pin.specifier).removeprefix("==") for pin in pins if pin.name == wanted.name]
        assert versions and all(version in wanted.specifier for version in versions), "Run: bash .ci/pin"


def test_a_folder_whose_name_a_pipe_cannot_take(tmp_path):
    folder = tmp_path / "Groșan"
    folder.mkdir()
    (folder / "start.py").write_bytes((ROOT / "start.py").read_bytes())
    (folder / ".venv").touch()  # so that the set-up stops after its first words
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run([sys.executable, folder / "start.py"], env=environment, capture_output=True)
    assert rb"Gro\u0219an" in done.stdout and done.stderr.startswith(b"Set-up failed.")


def test_an_unknown_command_shows_the_usage(machine, capsys):
    assert start.main(["tset"]) == 2 and "start.py test" in capsys.readouterr().out and not machine.calls


def test_the_working_copy_takes_along_what_is_in_notebooks_and_is_made_once(machine):
    (start.ROOT / "notebooks/data").mkdir(parents=True)
    for name in ("01.ipynb", "data/mine.csv"):
        (start.ROOT / "notebooks" / name).write_text("my answers")
    start.make_working_copy()
    copy = start.ROOT / start.WORKING_COPY
    assert (copy / "01.ipynb").read_text() == (copy / "data/mine.csv").read_text() == "my answers"
    (copy / "01.ipynb").write_text("more answers")
    start.make_working_copy()
    assert (copy / "01.ipynb").read_text() == "more answers"
    assert (start.ROOT / "notebooks/01.ipynb").read_text() == "my answers"


def test_half_a_working_copy_is_not_left_behind(machine, monkeypatch):
    def full_disk(source, target, **options):
        target.mkdir()
        raise OSError("No space left on device")

    monkeypatch.setattr(start.shutil, "copytree", full_disk)
    with pytest.raises(SystemExit, match="No space left"):
        start.make_working_copy()
    assert not list(start.ROOT.glob(f"*{start.WORKING_COPY}*"))


@pytest.mark.parametrize(("command", "folder"), [([], "my-course"), (["edit"], "notebooks")])
def test_students_get_the_working_copy_and_authors_the_originals(machine, monkeypatch, command, folder):
    def run_here(command, cwd):
        monkeypatch.chdir(cwd)
        monkeypatch.setattr("sys.argv", ["-c", *command[3:]])
        exec(command[2], {})  # noqa: S102

    opened = []
    (start.ROOT / "notebooks").mkdir()
    monkeypatch.setattr(start.subprocess, "Popen", run_here)
    monkeypatch.setattr("moo_teach.cli.open_lab", lambda at, options: opened.append((str(at), options)))
    with pytest.raises(SystemExit):
        start.main([*command, "--port", "8889"])
    assert opened == [(folder, ["--port", "8889"])]
    assert (start.ROOT / "my-course/00_start_here.ipynb").exists() == (folder == "my-course")


def test_git_ignores_the_working_copy():
    assert f"/{start.WORKING_COPY}" in (start.ROOT / ".gitignore").read_text().splitlines()
