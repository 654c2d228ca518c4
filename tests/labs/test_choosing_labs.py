"""What lesson 13 says of its labs."""

import numpy as np
import pytest

import moo_teach as mt
from moo_teach.labs.choosing.front import front
from tests.labs.reader import after, revealed


def test_weights_reach_less_than_half_and_depend_on_units():
    rows = np.unique([front().choose(weights=[w, 1 - w]) for w in np.linspace(0, 1, 2001)])
    costs = front().F[:, 0]
    assert (abs(costs[:, None] - costs[rows]).min(axis=1) < 0.3).mean() < 0.5
    assert not ((costs[rows] > 35) & (costs[rows] < 39)).any()
    lab = revealed("WeightsLab")
    assert "45.2 k€" in lab.sentence and "60.0 k€" in after(lab, unit="kilograms")
    assert "has 37.6 k€" in after(revealed("LimitLab"), limit=36)


def test_a_wish_reaches_every_design():
    assert all(front().choose(aspiration=f) == row for row, f in enumerate(front().F))
    assert "beats the wish" in after(revealed("AspirationLab"), cost=55, waste=45)


def test_the_best_three_are_the_best_and_move_with_the_reference():
    lab, rng = revealed("HypervolumeLab"), np.random.default_rng(0)
    near, far = (lab.best_three(np.array(reference)) for reference in ([42, 50], [70, 68]))
    best = mt.indicators.hypervolume(far, [70, 68])
    assert max(mt.indicators.hypervolume(rng.choice(lab.F, 3), [70, 68]) for _ in range(500)) <= best
    assert (near != far).any()


def test_most_lines_cross_between_mass_and_sag():
    mass, sag = revealed("ParallelLab").result.F.T[:2]
    assert ((mass[:, None] - mass) * (sag[:, None] - sag) < 0).mean() > 0.55


def test_every_design_lies_on_the_parallel_axes():
    heights = revealed("ParallelLab").heights
    assert ((heights >= 0) & (heights <= 1)).all()


@pytest.mark.filterwarnings("error")
def test_a_reference_that_no_design_beats_gives_no_area_and_no_advice_about_code():
    assert "is 0 k€·t" in after(revealed("HypervolumeLab"), cost=40, waste=30)


def test_one_rim_of_a_dent_beats_its_inside_but_not_always_both():
    F = front().F[front().F[:, 0].argsort()]
    dent = F[(F[:, 0] >= 35) & (F[:, 0] <= 39)]
    w = np.linspace(0, 1, 101)
    scores = dent @ np.array([w, 1 - w])
    rims, middle = scores[[0, -1]], scores[len(dent) // 2]
    assert (rims.min(axis=0) < middle).all() and (rims.max(axis=0) > middle).any()


def test_the_hypervolume_is_outlined_only_where_there_is_area():
    lab = revealed("HypervolumeLab")  # A and C now lie beyond the reference point
    corners = lab.canvas.parts[lab.ax, "dominated by A, B or C"].get_path().vertices[:-1]
    assert (corners.min(axis=0) == lab.F[lab.values.B]).all()
