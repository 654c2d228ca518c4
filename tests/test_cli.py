import os
import subprocess
import sys

import pytest

from moo_teach import cli
from tests.support import LESSONS


@pytest.mark.parametrize("command", ["notebooks", "lab"])
def test_a_students_work_is_kept_and_named(command, tmp_path, capsys, monkeypatch):
    opened, folder = [], tmp_path / "my course"
    monkeypatch.setattr(cli, "open_lab", lambda *args: opened.append(args) or 0)
    assert cli.main([command, str(folder)]) == 0
    assert all((folder / lesson.name).read_bytes() == lesson.read_bytes() for lesson in LESSONS)
    assert (folder / "projects/build_cpos.ipynb").exists() and (
        folder / "solutions/build_cpos.ipynb"
    ).exists()
    (edited := folder / LESSONS[1].name).write_text("my work")
    (folder / LESSONS[2].name).unlink()
    assert cli.main([command, str(folder)]) == 0
    assert edited.read_text() == "my work" and (folder / LESSONS[2].name).exists()
    assert (
        f"1 copied, {len(cli.notebooks()) - 2} already up to date, 1 kept.\nKept {edited}"
        in capsys.readouterr().out
    )
    assert opened == [(folder, [])] * 2 * (command == "lab")


def test_a_folder_that_cannot_be_made(tmp_path, capsys):
    (file := tmp_path / "file").write_text("mine")
    assert cli.main(["notebooks", str(file)]) == 1 and "Choose a folder" in capsys.readouterr().err
    assert file.read_text() == "mine"


def test_an_options_value_is_not_taken_for_the_folder(capsys):
    with pytest.raises(SystemExit):
        cli.main(["lab", "--port", "8889"])
    assert "--port=8889" in capsys.readouterr().err


def test_copying_imports_nothing_slow(tmp_path):
    code = "import sys, moo_teach.cli as cli; cli.main(['notebooks', sys.argv[1]]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code, tmp_path], text=True).split()
    assert "moo_teach.course.updates" in loaded
    assert not {"numpy", "sympy", "nbformat", "matplotlib", "jupyterlab"} & set(loaded)


def test_homework_overwrites_nothing(tmp_path, capsys):
    (config := tmp_path / "nbgrader_config.py").write_text("mine")
    assert cli.main(["homework", str(tmp_path)]) == 0
    first = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    said = capsys.readouterr().out
    assert len(first) == 3 and f"Kept {config}" in said and "solutions are public" in said
    assert cli.main(["homework", str(tmp_path)]) == 0
    assert {path: path.read_bytes() for path in first} == first and config.read_text() == "mine"


def test_a_folder_whose_name_a_pipe_cannot_take(tmp_path):
    code = "import sys, moo_teach.cli as cli; sys.exit(cli.main())"
    command = [sys.executable, "-c", code, "notebooks", tmp_path / "Groșan"]
    said = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert rb"Gro\u0219an: 0 updated" in said and (tmp_path / "Groșan" / cli.FIRST_LESSON).exists()


@pytest.mark.parametrize(("version", "warned"), [("7.7.1", True), ("8.1.0", False)])
def test_jupyterlab_with_widgets_that_it_cannot_show(version, warned, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("jupyterlab.labapp.LabApp.launch_instance", lambda: None)
    monkeypatch.setattr("importlib.metadata.version", lambda name: version)
    monkeypatch.setattr("sys.argv", [])
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "1")
    assert cli.open_lab(tmp_path) == 0
    assert ("--upgrade ipywidgets" in capsys.readouterr().err) == warned
