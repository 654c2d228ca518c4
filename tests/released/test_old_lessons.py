"""A student's untouched copy of any release is brought up to date, and an edited one is left alone."""

import gzip
import json
from pathlib import Path

import pytest

from moo_teach.course.files import course
from moo_teach.course.updates import cells, copy_lessons


@pytest.mark.parametrize(("version", "count"), [("0.1.0", 13), ("0.2.0", 19)])
def test_untouched_lessons_are_updated_and_an_edited_one_is_kept(version, count, tmp_path):
    stored = Path(__file__).with_name(f"lessons-{version}.json.gz")
    lessons = json.loads(gzip.decompress(stored.read_bytes()))
    assert len(lessons) == count
    for name, notebook in lessons.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(json.dumps(notebook))
    copy_lessons(tmp_path)
    assert all(cells(tmp_path / name) == cells(course() / name) for name in lessons)

    edited = lessons["03_proposition_4.ipynb"]
    edited["cells"][1]["source"].append("\nmy_answer = 42")
    (tmp_path / "03_proposition_4.ipynb").write_text(json.dumps(edited))
    copy_lessons(tmp_path)
    assert json.loads((tmp_path / "03_proposition_4.ipynb").read_text()) == edited
