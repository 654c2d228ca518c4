import pytest

import start


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """A project folder, and a stand-in for venv and pip that records its calls."""
    for name in ("requirements.txt", "pyproject.toml"):
        (tmp_path / name).write_text("a")
    paths = {"ROOT": ".", "VENV": ".venv", "PYTHON": ".venv/python", "STATE": ".venv/state"}
    for name, path in paths.items():
        monkeypatch.setattr(start, name, tmp_path / path)

    class Machine:
        calls, pip_status = [], 0

    def call(command, cwd):
        Machine.calls.append(" ".join(command[2:5]) if command[2] == "pip" else "venv")
        start.PYTHON.touch()
        return Machine.pip_status if command[2] == "pip" else 0

    monkeypatch.setattr(start.subprocess, "call", call)
    return Machine


def test_the_second_start_installs_nothing_until_the_dependencies_change(machine):
    start.set_up()
    start.set_up()
    assert machine.calls == ["venv", "pip install -r"]
    (start.ROOT / "pyproject.toml").write_text("b")
    start.set_up()
    assert machine.calls[2:] == ["pip install -r"]


@pytest.mark.parametrize("existing", [False, True])
def test_a_broken_install_is_repaired_and_a_users_environment_is_kept(machine, existing):
    if existing:
        start.VENV.mkdir()
    machine.pip_status = 1
    with pytest.raises(SystemExit, match="run this command again"):
        start.set_up()
    (leftover := start.VENV / "package").touch()
    machine.pip_status = 0
    start.set_up()
    assert leftover.exists() == existing
    assert machine.calls[2:] == (
        ["pip install --ignore-installed"] if existing else ["venv", "pip install -r"]
    )


def test_an_unknown_command_shows_the_usage(machine, capsys):
    assert start.main(["tset"]) == 2 and "start.py test" in capsys.readouterr().out and not machine.calls
