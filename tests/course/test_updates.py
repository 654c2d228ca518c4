"""Untouched lessons are replaced, and nothing that a student did is lost."""

import json
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from moo_teach.course import files, updates
from moo_teach.course.files import course, notebooks
from moo_teach.course.updates import RELEASES, cells, copy_lessons, fingerprint
from tools.record_lessons import record


def save(path, *sources, **more):
    """A notebook of one paragraph, and then code."""
    kinds = ["markdown"] + ["code"] * len(sources)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(
        json.dumps({"cells": [{"cell_type": k, "source": s, **more} for k, s in zip(kinds, sources)]})
    )
    return path.read_bytes()


def names(folder):
    return sorted(path.name for path in folder.iterdir() if path.name != updates.NOTES)


@pytest.fixture
def release(tmp_path, monkeypatch):
    """A course of one lesson, first released as "old", "x = ...". Calling this makes another release."""
    source, file = tmp_path / "course/a.ipynb", tmp_path / "releases.txt"
    file.touch()
    for name, value in {
        "course": lambda: source.parent,
        "notebooks": lambda: [source],
        "RELEASES": file,
    }.items():
        monkeypatch.setattr(updates, name, value)

    def release(*sources):
        save(source, *sources)
        record(source.parent, file)
        return source

    release("old", "x = ...")
    return release


@pytest.fixture
def lesson(tmp_path, release):
    """The student's copy of the first release, after the second has come out."""
    save(path := tmp_path / "home/a.ipynb", "old", "x = ...")
    release("new", "x = ...")
    return path


def test_the_current_lessons_are_on_record():
    releases = RELEASES.read_text(encoding="utf-8").splitlines()
    names = {path.relative_to(course()).as_posix(): fingerprint(cells(path)) for path in notebooks()}
    missing = [name for name, mark in names.items() if f"{name} {mark}" not in releases]
    assert not missing, "Authors: run `python -m tools.record_lessons`. Students: write in my-course/."


@pytest.mark.parametrize(
    ("sources", "more"),
    [
        (
            ["old", "x = ..."],
            {"outputs": [{"text": "1"}], "execution_count": 7, "metadata": {"a": 1}, "id": "b"},
        ),
        ([["o", "ld"], ["x = ..."]], {}),
        (["old", "x = ...", "", []], {}),
    ],
    ids=["run", "as lines", "empty cells at the end"],
)
def test_running_a_lesson_is_no_edit(lesson, sources, more, capsys):
    before = save(lesson, *sources, **more)
    copy_lessons(lesson.parent)
    assert cells(lesson)[0] == ("markdown", "new") and names(lesson.parent) == ["a.ipynb"]
    assert f"Updated {lesson}" in capsys.readouterr().out
    assert [path.read_bytes() for path in lesson.parent.rglob("*.replaced")] == [before]


def test_an_up_to_date_lesson_keeps_its_outputs(lesson):
    before = save(lesson, "new", "x = ...", outputs=["mine"])
    copy_lessons(lesson.parent)
    assert lesson.read_bytes() == before and names(lesson.parent) == ["a.ipynb"]


@pytest.mark.parametrize(
    "edit",
    [
        ["old", "x = 1"],
        ["old ", "x = ..."],
        ["old"],
        ["old", "x = ...", "# a note"],
        ["old", "", "x = ..."],
        *(b"", b"\xff\xfe{", b"[]", b'{"cells": 3}', b'{"cells": [{"source": [1]}]}', b"[" * 10**4),
    ],
    ids=lambda edit: str(edit)[:30],
)
def test_an_edited_or_unreadable_lesson_is_kept_and_the_new_one_is_put_beside_it_once(lesson, edit, capsys):
    lesson.write_bytes(before := edit if isinstance(edit, bytes) else save(lesson, *edit))
    beside = lesson.with_name("a-new.ipynb")
    copy_lessons(lesson.parent)
    assert cells(beside)[0] == ("markdown", "new") and "beside it: a-new.ipynb" in capsys.readouterr().out
    mine = save(beside, "my own words", "x = 2")
    copy_lessons(lesson.parent)
    assert names(lesson.parent) == ["a-new.ipynb", "a.ipynb"] and beside.read_bytes() == mine
    beside.unlink()
    copy_lessons(lesson.parent)
    assert names(lesson.parent) == ["a.ipynb"] and lesson.read_bytes() == before


def test_answering_the_current_lesson_brings_no_second_copy_until_it_changes(lesson, release):
    copy_lessons(lesson.parent)
    save(lesson, "new", "x = 1")
    copy_lessons(lesson.parent)
    assert names(lesson.parent) == ["a.ipynb"]
    release("new", "y = ...")
    copy_lessons(lesson.parent)
    assert names(lesson.parent) == ["a-new.ipynb", "a.ipynb"]


def test_later_releases_replace_an_untouched_copy_beside_and_keep_an_edited_one(lesson, release):
    save(lesson, "old", "x = 1")
    copy_lessons(lesson.parent)
    release("third")
    copy_lessons(lesson.parent)
    assert cells(beside := lesson.with_name("a-new.ipynb")) == [("markdown", "third")]
    mine = save(beside, "third", "mine")
    release("fourth")
    copy_lessons(lesson.parent)
    assert beside.read_bytes() == mine and cells(lesson.with_name("a-new2.ipynb")) == [("markdown", "fourth")]


@pytest.mark.skipif(os.name == "nt", reason="needs symbolic links and pipes")
@pytest.mark.parametrize("kind", ["link", "dangling link", "folder", "pipe"])
def test_what_is_not_a_plain_file_is_left_alone(lesson, kind, tmp_path):
    before = lesson.rename(elsewhere := tmp_path / "elsewhere").read_bytes()
    {
        "link": lambda: lesson.symlink_to(elsewhere),
        "dangling link": lambda: lesson.symlink_to(tmp_path / "nowhere"),
        "folder": lesson.mkdir,
        "pipe": lambda: os.mkfifo(lesson),
    }[kind]()
    inode = lesson.lstat().st_ino
    copy_lessons(lesson.parent)
    assert lesson.lstat().st_ino == inode and names(lesson.parent) == ["a-new.ipynb", "a.ipynb"]
    assert elsewhere.read_bytes() == before and not (tmp_path / "nowhere").exists()


def test_an_interrupted_update_leaves_the_old_lesson(lesson, monkeypatch):
    def half(path, content):
        path.write_text("{")
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "write_bytes", half)
        copy_lessons(lesson.parent)
    assert cells(lesson)[0] == ("markdown", "old") and names(lesson.parent) == ["a.ipynb"]


def test_a_file_system_without_links(lesson, monkeypatch):
    def refuse(*paths):
        raise PermissionError

    monkeypatch.setattr(os, "link", refuse)
    copy_lessons(lesson.parent)
    assert cells(lesson)[0] == ("markdown", "new") and names(lesson.parent) == ["a.ipynb"]


def test_a_broken_original_replaces_nothing(lesson, release, capsys):
    release("third").write_text("<<<<<<< HEAD")
    copy_lessons(lesson.parent)
    assert cells(lesson)[0] == ("markdown", "old") and "Skipped" in capsys.readouterr().out


@pytest.mark.parametrize("answer", ["x = ...", "x = 1"])
def test_several_logins_at_once(lesson, answer):
    for home in (lesson.parent / str(attempt) for attempt in range(30)):
        before = save(home / "a.ipynb", "old", answer)
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(copy_lessons, [home] * 4))
        assert names(home) == ["a-new.ipynb"] * (answer == "x = 1") + ["a.ipynb"]
        assert cells(home / names(home)[0])[0] == ("markdown", "new")
        assert answer == "x = ..." or (home / "a.ipynb").read_bytes() == before


@pytest.mark.parametrize("method", ["read_bytes", "replace", "unlink"])
def test_a_file_that_another_program_has_open_is_waited_for(lesson, method, monkeypatch):
    real = getattr(Path, method)
    refusals = [PermissionError(), PermissionError()]

    def busy(path, *arguments, **options):
        if refusals and path.parent == lesson.parent:
            raise refusals.pop()
        return real(path, *arguments, **options)

    monkeypatch.setattr(files, "PAUSES", [0, 0])
    monkeypatch.setattr(Path, method, busy)
    copy_lessons(lesson.parent)
    assert not refusals
    assert cells(lesson)[0] == ("markdown", "new") and names(lesson.parent) == ["a.ipynb"]
