"""For every event, what is drawn justifies what is said. The checks read the picture, not the run."""

import re
from typing import NamedTuple

import numpy as np
import pytest

import moo_teach as mt
from moo_teach import labs
from moo_teach.cpos import ESSENTIAL
from moo_teach.labs.cpos import tour
from moo_teach.labs.cpos.lineage import phases_of
from moo_teach.labs.cpos.scenes import WAVES, true_set
from moo_teach.labs.cpos.small_run import PROBLEMS, SAMPLES, SEED, watched_run


class Seen(NamedTuple):
    """One row of the close-up, in the picture's coordinates."""

    label: str
    bars: list
    rings: np.ndarray
    crosses: np.ndarray

    @property
    def low(self):
        return self.bars[0][0]

    @property
    def high(self):
        return self.bars[0][1]

    @property
    def degree(self):
        rings, crosses = len(self.rings), len(self.crosses)
        return rings if self.low == self.high else (rings - crosses) / (rings + crosses)


def part(lab, name, ax=None):
    found = lab.canvas.parts.get((ax or lab.sample_ax, name))
    return found if any(found is shown for shown in lab.canvas.wanted) else None


def rows_drawn(lab):
    rings, crosses = (part(lab, name).get_xydata() for name in ("good sample", "dominated sample"))
    assert all(0 <= x <= 1 for x, _ in [*rings, *crosses])  # nothing is cropped away
    count = sum(part(lab, f"row {index}") is not None for index in range(4))
    spacing, rows = 1 / max(count, 2), []
    for index in range(count):
        bars = [tuple(ends[:2]) for ends in np.reshape(part(lab, f"_row {index}").get_xdata(), (-1, 3))]
        bars += [(x, x) for x in part(lab, f"_points of _row {index}").get_xdata()]
        assert all(high == low or high - low > 0.06 for low, high in bars)  # each can be seen
        height = 1 - (index + 0.38) * spacing
        marks = [xy[np.isclose(xy[:, 1], height), 0] for xy in (rings, crosses)]
        row = Seen(part(lab, f"row {index}").get_text(), bars, *marks)
        if "degree" in row.label:
            assert float(row.label.split()[-1].replace("−", "-")) == pytest.approx(row.degree, abs=0.0051)
        rows.append(row)
    return rows


def assert_the_contest_is_as_said(parent, child, said):
    kept = "is kept" in said
    assert kept or "is rejected" in said
    if "the same degree" not in said:
        assert (child.degree > parent.degree) == kept == (
            "is above" in said
        ) and child.degree != parent.degree
        return
    assert child.degree == parent.degree
    if "of two points" in said:
        assert kept and child.low == child.high and parent.low == parent.high
    elif "as a union it is longer" in said:
        assert kept and child.low <= parent.low and parent.high <= child.high
        assert child.high - child.low > parent.high - parent.low
    elif kept:  # the close-up is stretched, so the lengths are read from the ends in the sentence
        ends = re.search(r"= (.*) mutates into (.*?), and the", said.replace("−", "-")).groups()
        old, new = (np.ptp([float(x) for x in re.findall(r"-?[\d.]+", text)]) for text in ends)
        assert new > old and "longer by" in said and (child.low < parent.low or parent.high < child.high)


def assert_justified(lab):
    said, rows = lab.sentence, rows_drawn(lab)
    first = rows[0]
    if "cut point of" in said:
        cut = part(lab, "_cut").get_xdata()[0]
        assert first.low < cut < first.high and part(lab, "_selected").get_xdata() == [cut]
        corner = part(lab, "_selected", lab.image_ax).get_xydata()
        inside = (part(lab, "_pool", lab.image_ax).get_xydata() <= corner).all(axis=1)
        assert (
            inside.any() == ("splits into" in said) == bool(len(part(lab, "rival", lab.image_ax).get_xdata()))
        )
        assert [row.bars for row in rows[1:]] == (
            [[(first.low, cut)], [(cut, first.high)]] if inside.any() else []
        )
    elif "vanishes" in said:
        assert len(first.crosses) and not len(first.rings)
        assert first.low == first.high or f"all its {len(first.crosses)} samples" in said
    elif "so it stays" in said:
        assert len(first.rings)
    elif "merges into" in said:
        host = rows[1]
        assert len(host.rings) and not len(host.crosses) and host.low <= first.low and first.high <= host.high
    elif "recombine into" in said:
        parent, mate, again, child = rows
        assert parent.degree == mate.degree == 1 and again.bars == parent.bars
        if parent.low < parent.high:
            left, right = sorted([parent.bars[0], mate.bars[0]])
            assert left[0] < right[0] <= left[1] < right[1] and child.bars == [(left[0], right[1])]
        assert_the_contest_is_as_said(again, child, said)
    elif "mutates into" in said:
        assert_the_contest_is_as_said(*rows, said)
    elif "rescued as" in said:
        point = rows[1].low
        assert point in first.rings and bool(first.bars) == ("Crosses cut" in said)
        for low, high in first.bars:
            assert any(min(high, point) < x < max(low, point) for x in first.crosses)
    else:
        crosses, total = map(int, re.search(r"has (\d+) of its (\d+) samples? dominated", said).groups())
        assert (len(first.crosses), len(first.rings)) == (crosses, total - crosses)
    if lab.rival is not None:
        image, rival = lab.problem.evaluate([lab.marks[lab.selected].x, lab.rival])
        assert (rival <= image).all() and (rival < image).any()


@pytest.mark.parametrize(
    "example, seed", [*((name, SEED) for name in PROBLEMS), ("Two regions", 12), ("Example 3", 0)]
)
def test_every_event_of_a_run(example, seed, monkeypatch):
    lab = labs.RunLab()
    monkeypatch.setattr(lab.canvas, "frame", lambda: b"")  # the parts are placed, but not turned into pixels
    lab.move_controls({"example": example, "seed": seed})
    same = mt.cpos(lab.problem, 0.1, seed, population=6, rules=ESSENTIAL, samples=SAMPLES)
    assert list(map(str, lab.run.history.events)) == list(map(str, same.history.events))
    for event in (event for event in lab.run.history.events if event.applied):
        lab.controls["event"].click()
        assert lab.shown.event is event
        assert_justified(lab)
        for mark in lab.marks:  # every verdict holds against the points that the picture says it met
            images = lab.problem.evaluate(np.append(mark.x, mark.pool))
            beaten = (images <= images[0]).all(axis=1) & (images < images[0]).any(axis=1)
            assert beaten.any() == mark.dominated


def test_the_tour_asks_first_and_each_answer_is_what_happened(reader):
    lab = labs.TourLab()
    outcomes = [
        "mutant is rejected", "splits into", "vanishes", "so it stays", "stays whole", "vanishes",
        "mutant is kept: it has the same degree", "D merges into", "offspring is kept",
        "A dominated point scores 0",
    ]  # fmt: skip
    for number, outcome in enumerate(outcomes):
        guess = lab.prediction
        assert lab.holder.children == (guess.widget,) and guess.open
        guess.commit(guess.right if number % 2 else next(iter(guess.reasons)))
        assert outcome not in lab.sentence and part(lab, "_bands") is None
        assert len(part(lab, "true Pareto set", lab.ax).get_path()) == 1  # a path with no polygon
        guess.reveal()
        assert outcome in lab.sentence
        assert_justified(lab)
        lab.controls["next"].click()
    assert "5 right out of 10" in lab.sentence
    lab.controls["previous"].click()
    assert "You said “it mutates”" in lab.prediction.words.value
    assert "recombine into" in lab.sentence


def test_what_the_tour_says_beyond_its_pictures():
    phases = phases_of(watched_run(WAVES, 6, SEED)[0])
    (spared, _), (lost, before_loss), (point, _) = (tour.event_at(tour.STOPS[i]) for i in (3, 5, 9))

    def survives(life):
        return life in phases[-1].before or any(map(survives, life.halves))

    assert any(life.name == spared.actor.name and survives(life) for phase in phases for life in phase.before)
    uncut, _ = tour.event_at(tour.STOPS[4])
    assert (uncut.actor.name, uncut.event.generation) == (lost.actor.name, lost.event.generation)
    low, high = true_set(WAVES)[0]
    holders = [s for s in before_loss.population if s.low <= low and high <= s.high]
    assert lost.event.parents[0] in holders and len(holders) > 1
    run, _ = watched_run(PROBLEMS["Example 3"], 6, SEED)
    fired = [e.operator for e in run.history.events if e.applied and e.generation == point.event.generation]
    assert fired == ["mutate", "vanish", "rescue"]
