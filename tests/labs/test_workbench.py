import base64
import os
import re
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pytest
from PIL import Image

from moo_teach import labs
from moo_teach.labs.workbench.lab import METHODS, OWN
from moo_teach.labs.workbench.request import BUILT_IN
from tests.labs.reader import drag_to


@pytest.fixture
def bench(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return labs.Workbench()


def run(bench, **fields):
    for name, value in fields.items():
        bench.controls[name].value = value
    bench.refresh("run")


@pytest.mark.parametrize("example", BUILT_IN)
def test_built_in_problems(bench, example):
    run(bench, example=example)
    assert not bench.error and "Guaranteed: " in bench.sentence
    assert BUILT_IN[example][0]().evaluate(bench.X) == pytest.approx(bench.F)


@pytest.mark.parametrize("method", METHODS)
def test_the_code_reproduces_the_run(bench, method):
    bench.senses.children[1].value = "maximise"
    run(bench, objectives="f1(x) = x²\n\n−(x − 2)^2", bounds="-pi ≤ x ≤ 4", epsilon="0.1; 1/5", method=method)
    assert (
        not bench.error
        and -0.1 < bench.X.min() < 0.1
        and 1.9 < bench.X.max() < 2.1
        and bench.F[:, 1].max() <= 0
    )
    exec(bench.python, scope := {})  # noqa: S102
    X = np.array(scope["result"].intervals) if method == "cpos" else scope["result"].X
    assert set(X.ravel()) <= set(bench.X.ravel()) and (method == "cpos" or len(X) == len(bench.X))


@pytest.mark.parametrize("objectives", ["(x - 1)^2", "x\n-x\nx^2\n(x - 1)^2"])
def test_one_objective_and_four(bench, objectives):
    run(bench, objectives=objectives, bounds="0 <= x <= 2")
    assert not bench.error and bench.F.shape[1] == len(objectives.splitlines())


def test_the_cost_is_shown_before_running(bench):
    picture = bench.image.value
    bench.controls["method"].value = "random"
    assert (
        r"\nabla f_{2}" in bench.preview.value
        and "t_min = " in bench.preview.value
        and bench.image.value == picture
    )


@pytest.mark.parametrize(
    "fields, message",
    [
        ({"objectives": "x^2\n0,5y"}, "f2: This looks like a decimal comma"),
        ({"objectives": "<img src=x>"}, "&lt;img"),
        ({"objectives": ""}, "no objectives"),
        ({"bounds": "x in [0, 1]"}, "Cannot read"),
        ({"bounds": "0 <= <b> <= 1"}, "&lt;b&gt;"),
        ({"epsilon": "0,5"}, "decimal comma"),
        ({"epsilon": "0"}, "greater than 0"),
        ({"epsilon": "1; 2; 3"}, "length 3"),
        ({"where": "A(x) = x^2"}, "Leave out the bracket"),
        ({"method": "cpos"}, "one variable"),
        ({"method": "random", "epsilon": "1e-6"}, "would fit"),
        ({"objectives": "1/x"}, "undefined"),
    ],
)
def test_a_mistake_loses_nothing(bench, fields, message):
    picture, good = bench.image.value, {name: bench.controls[name].value for name in fields}
    run(bench, **fields)
    assert message in bench.status.value and bench.image.value == picture
    assert all(bench.controls[name].value == value for name, value in fields.items())
    bench.controls["point"].value = 1
    assert bench.sentence.startswith("Point 1 of") and message in bench.status.value
    run(bench, **good)
    assert not bench.error


def test_own_input_survives_a_look_at_a_built_in_problem(bench):
    run(bench, objectives="x\ny\nx*y")
    bench.senses.children[2].value = "maximise"
    typed = bench.read()
    for bench.controls["example"].value in ("POL", "SCH", OWN):
        pass
    assert bench.read() == typed


def test_saving_never_overwrites(bench, tmp_path):
    (tmp_path / "front-1.csv").write_text("mine")
    for form in ("csv", "png", "svg"):
        bench.controls[form].click()
    assert (tmp_path / "front-1.csv").read_text() == "mine"
    saved = np.loadtxt("front-2.csv", delimiter=",", skiprows=1, encoding="utf-8")
    assert (saved[:, :-1] == np.hstack([bench.X, bench.F])).all()
    assert np.flatnonzero(saved[:, -1]).tolist() == [bench.values.point - 1]
    assert Image.open("front-1.png").size == (1760, round(200 * bench.height))
    assert "#d55e00" in (tmp_path / "front-1.svg").read_text("utf-8")  # the chosen point is in the file


@pytest.mark.parametrize(
    "field, value",
    [
        ("example", "POL"),
        ("epsilon", "0.1"),
        ("method", "random"),
        ("objectives", "x\n1/"),
        ("sense", "maximise"),
    ],
)
def test_a_result_is_out_of_date_once_its_inputs_change(bench, tmp_path, field, value):
    control = bench.controls.get(field) or bench.senses.children[0]
    run(bench, epsilon="0.05")
    old, control.value = control.value, value
    assert "Out of date" in bench.image.notice and "Guaranteed" not in bench.sentence + bench.caption.value
    for form in ("csv", "png", "svg"):
        bench.controls[form].click()
    assert not list(tmp_path.glob("front*")) and "Nothing was saved" in bench.saved.value
    control.value = old
    assert not bench.image.notice and "Guaranteed" in bench.sentence and not bench.controls["csv"].disabled
    assert "Nothing was saved" not in bench.saved.value


def test_a_heading_names_its_objective(bench):
    run(
        bench,
        objectives="mass = x^2\ncost(x) = (x - 1)^2\nPiecewise((x, x <= 1), (1, True))",
        bounds="0 <= x <= 2",
    )
    bench.controls["csv"].click()
    assert Path("front-1.csv").read_text("utf-8-sig").startswith("x,mass,cost,f3,chosen\n")
    assert bench.right.get_xlabel() == "mass, min" and "gives mass = " in bench.sentence
    exec(bench.python, scope := {})  # noqa: S102
    assert scope["problem"].labels == ("mass", "cost", "f3")


def downloads(bench):
    links = re.findall(r'download="(.+?)" href="data:.+?;base64,(.+?)"', bench.saved.value)
    return {name: base64.b64decode(content) for name, content in links}


def test_cpos_saves_its_intervals_and_offers_each_file(bench, tmp_path):
    run(bench, objectives="x^2\n(x - 2)^2", bounds="-4 <= x <= 6", method="cpos")
    bench.controls["csv"].click()
    assert np.loadtxt("intervals-1.csv", delimiter=",", skiprows=1, encoding="utf-8") == pytest.approx(
        [0, 2], abs=0.01
    )
    assert downloads(bench) == {path.name: path.read_bytes() for path in tmp_path.glob("*.csv")}


def test_a_folder_that_cannot_be_written_leaves_the_download(bench, tmp_path, monkeypatch):
    if os.name == "nt":  # Windows does not let the current folder be removed
        monkeypatch.setattr(Path, "open", Mock(side_effect=PermissionError(13, "Access is denied")))
    else:
        tmp_path.rmdir()
    bench.controls["csv"].click()
    assert "Could not write" in bench.saved.value and downloads(bench)["front-1.csv"].startswith(
        "x,y,f1".encode("utf-8-sig")
    )


def test_the_design_follows_a_drag_along_the_front(bench):
    drag_to(bench, bench.right, "the design", *bench.F[40])
    assert bench.values.point == 41


def test_constraints_parts_ranges_and_integers(bench):
    run(
        bench,
        objectives="profit = sum(c x[i], i, 1, 2)\nx1 - x2",
        bounds="0 <= x1..x2 <= 5, integer",
        constraints="2x1 + 3x2 <= 12; x1 >= 1",
        where="c = 2 k\nk = 1.5",
    )
    assert not bench.error and "Guaranteed" in bench.sentence and bench.X.tolist()[-1] == [1, 3]
    assert "infeasible" in bench.left.get_title() and bench.left.collections
    exec(bench.python, scope := {})  # noqa: S102
    assert sorted(scope["result"].X.tolist()) == sorted(bench.X.tolist())
    bench.controls["constraints"].value = "x1 >= 2"
    assert bench.stale
    run(bench, constraints="x1 + x2 >= 11")
    assert "Proved infeasible" in bench.error


def test_a_rule_moves_the_design(bench):
    run(bench, objectives="x\n1 - x^2", bounds="0 <= x <= 1", epsilon="0.002")
    for rule, wish, x in [
        ("weights", "1; 3", 1),
        ("limits", "?; 0.75", 0.5),
        ("aspiration", "0.6; 0.64", 0.6),
    ]:
        bench.controls["rule"].value, bench.controls["wish"].value = rule, wish
        assert not bench.error and bench.X[bench.values.point - 1, 0] == pytest.approx(x, abs=0.01)
    bench.controls["rule"].value, bench.controls["wish"].value = "limits", "?; -1"
    assert "No point meets" in bench.error and not bench.stale


def test_youngs_modulus_is_pointed_out(bench):
    run(bench, objectives="x/E\n-x")
    assert "Young" in bench.preview.value


def saved_page(bench):
    return bench.content("html", bench.found).decode()


def test_the_page_says_truly_how_the_design_was_chosen(bench):
    assert "middle design" in saved_page(bench) and "by hand" not in saved_page(bench)
    bench.controls["point"].value = 2
    assert "chosen by hand" in saved_page(bench)
    bench.controls["rule"].value = "knee"
    bench.controls["rule"].value = "weights"  # it has no values yet, so the mark stays at the knee
    assert "“knee”" in saved_page(bench)


def test_the_page_gives_each_limit_its_direction(bench):
    bench.senses.children[1].value = "maximise"
    run(bench, objectives="x\nx", bounds="0 <= x <= 2", rule="limits", wish="?; 1")
    assert "f1 as small as possible; f2 at least 1." in saved_page(bench)
    bench.controls["wish"].value = "1; ?"
    assert "f1 at most 1; f2 as large as possible." in saved_page(bench)


def test_a_named_part_may_have_a_unit(bench):
    run(bench, objectives="mass\n-x", bounds="0 <= x <= 2", where="mass (g) = c1 x\nc[1] = 3")
    assert not bench.error and bench.F[:, 0] == pytest.approx(3 * bench.X[:, 0])
    assert "mass (g)" in bench.details.value


def test_the_default_method_says_what_it_may_cost_and_what_it_did(bench):
    assert "at most 20,000,000 evaluations" in bench.preview.value
    assert re.search(r"method was supporting planes, and it took [\d,]+ evaluations\.$", bench.sentence)


def test_a_result_from_formulas_is_set_aside_during_a_table(bench):
    bench.controls["point"].value = 2
    sentence = bench.sentence
    bench.controls["kind"].value = "a table"
    assert not len(bench.F) and not bench.image.notice and "Run" not in bench.caption.value
    assert bench.controls["html"].disabled and not bench.python
    bench.controls["table"].value = "name,a,b\nA,1,2\nB,2,1\nTotal,3,3"
    bench.controls["columns"].value = "a\nb"
    assert bench.F.tolist() == [[1, 2], [2, 1]] and "Row 4, the last, is called 'Total'" in bench.sentence
    bench.controls["kind"].value = "formulas"
    assert bench.sentence == sentence and not bench.controls["html"].disabled
