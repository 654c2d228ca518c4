"""A quick run. `python start.py bench claims` runs 10,000 formulas."""

from collections import Counter

import pytest

from moo_teach.certify.search import FATES
from moo_teach.formula.vocabulary import CONSTANTS, FUNCTIONS, SERIES
from tests.differential.cases import Case
from tests.differential.convex import ConvexTrial
from tests.differential.judge import Trial

pytestmark = pytest.mark.filterwarnings("ignore:.*is read as one objective")


def test_no_false_claim():
    counts = sum((Trial(seed).run() for seed in range(80)), Counter())
    claims = ["constants", "exhaustive", "random", "genetic", "branch_and_bound", "audit", "pareto_boxes"]
    assert min(counts[name] for name in (*claims, *FATES)) >= 10


def test_the_cases_draw_on_every_name():
    drawn = set().union(*(Case(seed).names for seed in range(600)))
    assert drawn >= {*FUNCTIONS, *CONSTANTS, *SERIES, "piecewise"}


@pytest.mark.parametrize(
    "target, wrong",
    [
        (
            "moo_teach.certify.search.covered",
            lambda real: lambda floors, kept, epsilon: real(floors, kept, 9 * epsilon),
        ),
        ("moo_teach.certify.search.cut_off", lambda real: lambda look, *rest: look.rows >= 0),
        (
            "moo_teach.certify.batch.flatten",
            lambda real: lambda look, _: look.boxes._replace(high=look.boxes.low),
        ),
        (
            "moo_teach.certify.batch.infeasible",
            lambda real: lambda look: look.matters[look.objectives :].any(axis=0),
        ),
        ("moo_teach.lipschitz.bounds.find_jump", lambda real: lambda *arguments: None),
    ],
)
def test_the_judge_catches_a_planted_fault(monkeypatch, target, wrong):
    module, name = target.rsplit(".", 1)
    monkeypatch.setattr(target, wrong(getattr(__import__(module, fromlist=[name]), name)))
    with pytest.raises(AssertionError):
        for seed in range(100):
            Trial(seed).run()


def test_no_false_claim_about_equalities_open_bounds_or_convexity():
    counts = sum((ConvexTrial(seed).run() for seed in range(30)), Counter())
    seen = ["supporting_planes", "branch_and_bound", "equalities", "open bounds", "nearly convex", "cuts"]
    assert min(counts[name] for name in seen) >= 3


@pytest.mark.parametrize(
    "target, wrong",
    [
        ("moo_teach.convex.recognise.is_semidefinite", lambda matrix: True),
        ("moo_teach.convex.relaxation.Relaxation.least_value", lambda self, rows, weights: 9 * weights.sum()),
        ("moo_teach.presolve.box.BoxProver._at_most", lambda self, j, bound: self.high.put(j, bound - 0.3)),
    ],
)
def test_the_convex_judge_catches_a_planted_fault(monkeypatch, target, wrong):
    monkeypatch.setattr(target, wrong)
    with pytest.raises(AssertionError):
        for seed in range(60):
            ConvexTrial(seed).run()
