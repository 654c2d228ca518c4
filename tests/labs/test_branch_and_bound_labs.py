"""What lesson 10 says of its labs."""

import moo_teach as mt
from moo_teach import labs
from moo_teach.labs.certify.aids import staged_runs
from tests.labs.reader import after, revealed


def test_branch_and_bound_pays_on_fon_only_with_several_variables():
    lab = labs.CostLab()
    three = lab.adaptive
    assert lab.exhaustive[0] > 1000 * three[0]
    after(lab, variables=1)
    assert all(
        0.9 * grid < ours < more for ours, grid, more in zip(lab.adaptive, lab.exhaustive, three, strict=True)
    )


def test_the_cut_lab_has_all_three_outcomes():
    lab = revealed("CutLab")
    assert "The cut discards it" in lab.sentence and "already discards" in after(lab, size=0.1)
    assert "cannot go yet" in after(lab, y=0, size=0.5)


def test_which_aid_saves_more():
    plain, monotone, cut, *_ = (run.evaluations for run in staged_runs("FON in 2 variables"))
    assert cut < plain / 2 and monotone > plain
    plain, monotone, cut, *_ = (run.evaluations for run in staged_runs("ZDT1 in 2 variables"))
    assert plain - monotone > 10 * (monotone - cut)


def test_a_guaranteed_answer_leaves_out_a_trough():
    assert "of the 4" in (sentence := revealed("RegionsLab").sentence) and "4 of the 4" not in sentence


def test_nsga2_wins_in_twelve_variables():
    fon = mt.problems.fon(12)
    true = fon.evaluate(fon.pareto_set())
    ours = mt.indicators.additive_epsilon(mt.solve(fon, 0.01, "branch_and_bound", budget=25_000).F, true)
    assert mt.indicators.additive_epsilon(fon.evaluate(mt.nsga2(fon, seed=1)), true) < ours / 2
