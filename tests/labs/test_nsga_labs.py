"""What lesson 15 and its labs say, held against the algorithm."""

from itertools import islice

import nbformat
import numpy as np
import pytest

import moo_teach as mt
from moo_teach.labs.nsga import cart, generation, hypotheses, switches
from moo_teach.nsga.operators import mutate
from moo_teach.nsga.plain import plain_nsga2
from tests.labs.reader import after, drag_to, revealed
from tests.support import ROOT


def test_the_ranks_of_the_question_and_of_the_task():
    lab = revealed("RankLab")
    assert "nothing dominates E and P: that is rank 1" in lab.sentence
    drag_to(lab, lab.ax, "Q", 4, 7)
    assert "P must wait for Q" in lab.sentence
    assert "make 4 layers" in after(lab, q1=8, q2=7, p1=9, p2=9, peeled=4)


def test_a_point_does_not_move_its_own_box():
    lab = revealed("CrowdLab")
    assert lab.sentence.endswith("= 0.50. The most crowded, and so the first to go: D.")
    assert after(lab, C=4).endswith("= 0.50. The most crowded, and so the first to go: B.")


def test_a_point_is_crowded_only_by_close_neighbours_on_both_sides():
    def bars(b, c):
        f1 = np.array([2, b, c, 8, 12])
        return mt.dominance.crowding_distance(np.column_stack([f1, 24 / f1]))[1:4]

    assert bars(3, 5).round(2).tolist() == [0.51, 0.5, 0.49]
    assert (bars(2.5, 5) >= bars(3, 5)).all()
    assert bars(2.5, 3)[0] == pytest.approx(0.25)


def test_a_point_under_its_twin_is_named():
    lab = revealed("GenerationLab")
    assert "copy" not in lab.sentence
    assert "3 (∞)" in after(lab, generation=5)
    assert lab.sentence.endswith("Point 3 is a copy of 2, so only one of them shows.")
    assert "is a copy" not in after(lab, generation=4, step=generation.CROSSOVER)
    assert "Point a is a copy of 2" in after(lab, step=generation.MUTATION)


def test_the_generations_on_show_are_those_of_the_plain_loop():
    rng = np.random.default_rng(generation.SEED)
    run = plain_nsga2(generation.distances, generation.LOWER, generation.UPPER, generation.SIZE, rng)
    for shown, (X, _) in zip(generation.record(generation.SEED), run):
        assert np.array_equal(shown.X[: generation.SIZE], X)
    assert "Rank 0 has 7 points, and there is room for 6" in revealed("GenerationLab").sentence


def test_what_each_switch_loses_in_every_run():
    full, uncrowded, forgetful = (
        switches.outcomes(*on)[1] for on in [(True, True), (False, True), (True, False)]
    )
    assert uncrowded[:, 1].min() > full[:, 1].max()
    assert np.median(uncrowded[:, 0]) < 1.5 * np.median(full[:, 0])
    assert (forgetful.min(axis=0) > full.max(axis=0)).all()
    assert 8 < np.median(forgetful[:, 0]) / np.median(full[:, 0]) < 13


@pytest.mark.parametrize("parent", [0, 3])
def test_the_landing_chances_are_those_of_the_operator(parent):
    rng = np.random.default_rng(0)
    landed = [round(mutate(np.array([parent]), np.zeros(1), np.array([10]), rng)[0]) for _ in range(20_000)]
    chances = hypotheses.landing_chances(parent)
    assert sum(chances) == 1
    assert np.bincount(landed, minlength=11) / 20_000 == pytest.approx(np.array(chances, float), abs=0.01)


def test_the_floor_is_the_jump_from_end_to_end():
    least = min(min(hypotheses.landing_chances(parent)) for parent in range(11))
    assert float(least) == pytest.approx(0.05**21 / 2)
    assert "t_min ≈ 1 × 10²⁷" in revealed("FloorLab").sentence


def test_every_seed_relapses_and_it_does_not_die_out():
    late = []
    for seed in range(switches.SEEDS):
        run = switches.history(seed, hypotheses.SMALL_POPULATION)
        counts = [len(hypotheses.relapses(run, number)) for number in range(1, 41)]
        assert any(counts)
        late.append(any(counts[-5:]))
    assert np.mean(late) >= 0.9
    assert "Its corner holds the present point" in revealed("ForgetLab").sentence


def test_the_audit_on_show_is_typical():
    fon = mt.problems.fon()
    for seed in range(8):
        run = plain_nsga2(fon.evaluate, fon.lower, fon.upper, 20, np.random.default_rng(seed))
        report = mt.audit(fon, list(islice(run, 40))[-1][0], tolerance=0.001)
        assert (report.lower > 0).sum() >= 15 and (report.upper < 0.05).sum() >= 18


def park_of_the_lesson(mass=1.0):
    cells = nbformat.read(ROOT / "notebooks/15_nsga2.ipynb", 4).cells
    (source,) = [cell.source for cell in cells if cell.source.startswith("def park")]
    names = {}
    exec(source.split("\n\n\n")[0].replace("mass = 1.0", f"mass = {mass}"), names)  # noqa: S102
    return names["park"]


def test_the_lab_and_the_lesson_simulate_the_same_cart():
    park = park_of_the_lesson()
    for gains in [(1, 1), (10, 1), (4, 6)]:
        assert park(gains) == pytest.approx(cart.objectives(*cart.drive(*gains)))


def test_what_a_heavier_cart_costs():
    gains = [(pull, brake) for pull in np.linspace(1, 10, 46) for brake in np.linspace(1, 6, 26)]

    def quick_efforts(mass):
        return [effort for delay, effort in map(park_of_the_lesson(mass), gains) if delay <= 1]

    assert min(quick_efforts(2)) / min(quick_efforts(1)) == pytest.approx(4, rel=0.1)
    assert not quick_efforts(5)
