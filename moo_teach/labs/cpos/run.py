"""A small CPOS run, phase by phase or event by event."""

import time
from typing import Any

import ipywidgets as w
import numpy as np
from matplotlib.patches import Rectangle

from moo_teach import display
from moo_teach.labs import controls
from moo_teach.labs.base import Values
from moo_teach.labs.cpos import closeup, scenes
from moo_teach.labs.cpos.lineage import Change, Life, Phase
from moo_teach.labs.cpos.rivals import InspectedLab
from moo_teach.labs.cpos.scenes import bars, written
from moo_teach.labs.cpos.small_run import PATIENCE, SmallRunLab
from moo_teach.labs.guess import Choice
from moo_teach.labs.screen import from_browser
from moo_teach.plots import BLACK, GREY, ORANGE, PALE, label, padded

JUMPS = ("split", "merge", "vanish")
LOOP = {
    "start": "draw random intervals",
    "repeat": "repeat",
    "vary": "    recombine or mutate",
    "split": "    split",
    "merge": "    merge",
    "vanish": "    vanish",
    "rescue": "    rescue",
    "stop": "until nothing changes",
}
STEPS = ("previous", "event", *JUMPS)  # the buttons that go to one event
FIRST_SPLITS = 2  # the phase of the opening run in which the population first grows
GLIDE = 0.7  # seconds in which the bars move to their new places


def summary(phase: Phase) -> str:
    """A whole phase in a few words."""
    n, size = len(phase.changes), len(phase.after())
    said = {
        "start": f"{n} intervals with random ends",
        "vary": f"{n} of {phase.attempts} offspring kept",
        "split": f"{n} of {display.count(phase.attempts, 'cut point')} dominated",
        "merge": f"{display.count(n, 'solution')} merged",
        "vanish": f"{display.count(n, 'solution')} vanished",
        "rescue": f"{display.count(n, 'point')} rescued",
    }[phase.line]
    return said if phase.line in ("start", "vary") else f"{said}, which leaves a population of {size}"


class RunLab(InspectedLab, SmallRunLab):
    """A whole small run, forwards and backwards, with the samples that decided each event."""

    height = 4.6
    playable = "phase"
    pace = 2500

    def make_controls(self) -> controls.Controls:
        self.event: int | None = None  # the one change of the phase that is shown, or None for all at once
        self.share = 1.0  # how far the bars have moved
        self.note = ""
        made = super().make_controls() | {"phase": controls.counter("phase", 0, 1, 0)}
        made["previous"] = controls.button("Previous")
        made["event"] = controls.button("Next")
        return made | {name: controls.button(f"Next {name}") for name in (*JUMPS, "cross")}

    def arrange(self) -> list[w.Widget]:
        return [
            self.row(*self.slow),
            self.row("phase", *STEPS, "cross"),
            self.image,
            self.caption,
            self.status,
        ]

    def make_guess(self) -> Choice:
        return Choice(
            "Six intervals must become two, one for each region. What does their number do on the way?",
            ["it only falls", "it rises, then falls", "it stays at six until the end"],
            "it rises, then falls",
            "Bad ground must be cut off before it can vanish, and each cut adds a solution.",
            reasons={
                "it only falls": "Merging and vanishing lower it, but splitting raises it first.",
                "it stays at six until the end": "Only recombination and mutation keep the number as it is.",
            },
            case={"phase": FIRST_SPLITS},
            task="Press ▶, and count the bars in the first few phases.",
            tried=lambda v: v.phase > FIRST_SPLITS,
        )

    def compute(self, v: Values) -> None:
        super().compute(v)
        self.controls["phase"].value = 0
        self.controls["phase"].max = len(self.phases) - 1
        self.event = None
        self.lettering = min(11, 125 / self.rows)

    def react(self, name: str) -> None:
        super().react(name)
        if name in STEPS:
            self.step_to(name)
        elif name and name != "cross":
            self.event = None
            self.note = ""

    def step_to(self, name: str) -> None:
        """Go to the previous event, the next one, or the next of one operator."""
        here = (self.values.phase, -1 if self.event is None else self.event)
        events = [(n, k) for n, phase in enumerate(self.phases) for k in range(len(phase.changes) or 1)]
        if name == "previous":
            found = [place for place in reversed(events) if place < here]
        else:
            found = [(n, k) for n, k in events if (n, k) > here and name in ("event", self.phases[n].line)]
        if found:
            self.controls["phase"].value, self.event = found[0]
            self.note = ""
        else:
            self.note = "There is no earlier event. " if name == "previous" else f"There is no later {name}. "

    def refresh(self, name: str = "", change: object = None) -> None:
        """When a reader goes forward, the bars glide to their new places. Scrubbing just jumps."""
        one_on = name == "phase" and isinstance(change, dict) and change["new"] == change["old"] + 1
        if self.share < 1 or not (from_browser() and (one_on or name in ("event", *JUMPS))):
            return super().refresh(name, change)
        self.share = 0.0
        try:
            super().refresh(name, change)
            start = time.monotonic()
            while self.share < 1:
                time.sleep(0.03)
                self.share = 1.0 if self.note else min((time.monotonic() - start) / GLIDE, 1.0)
                super().refresh()
        finally:
            self.share = 1.0

    def backdrop(self, v: Values) -> None:
        inches = self.canvas.figure.get_figwidth()  # the words keep their room in a narrow window
        panels = self.canvas.figure.subplot_mosaic(
            "cl;al;zo", width_ratios=[inches - 2.6, 2.1], height_ratios=[2, 6, 4.4]
        )
        self.ax = panels["a"]
        self.loop = panels["l"]
        self.zoom = panels["z"]
        domain = (self.problem.lower[0], self.problem.upper[0])
        scenes.curves_over(panels["c"], self.ax, self.problem, domain)
        panels["c"].set_xlim(padded(domain, 0.06))
        label(self.ax, y="solutions")
        self.ax.set(xlim=padded(domain, 0.06), ylim=(self.rows - 0.4, -0.7))
        closeup.stage_closeup(self.zoom)
        self.stage_rivals(panels["c"], self.zoom, panels["o"])
        panels["o"].set(title="", xlabel="f1")
        self.loop.set(xlim=(0, 1), ylim=(len(LOOP), -1.7))
        self.loop.set_axis_off()
        for height, words in enumerate(LOOP.values()):
            self.loop.text(0.04, height, words, va="center", fontsize=11)
        self.loop.add_patch(Rectangle((0, -0.7), 1, len(LOOP) + 0.4, fill=False, color=PALE, clip_on=False))

    def draw(self, v: Values) -> str:
        c = self.canvas
        phase = self.phases[v.phase]
        moving = phase.changes if self.event is None else phase.changes[self.event : self.event + 1]
        self.shown = max(moving, key=lambda change: closeup.changed_part(change).length, default=None)
        lit = list(LOOP).index(phase.line)
        c.boxes(self.loop, "_lit", (0, lit - 0.5), (1, lit + 0.5), facecolor=ORANGE + "44", edgecolor=BLACK)
        c.text(
            self.loop, "generation", 0.04, -1.2, f"Generation {phase.generation}", fontsize=12, weight="bold"
        )
        if self.shown:
            view = closeup.Scale(closeup.rows_of(self.shown, self.evidence[self.shown.event])).window
            row = self.shown.actor.row
            corners = (view.low, row - 0.5), (view.high, row + 0.5)
            c.boxes(self.ax, "close-up", *corners, facecolor="#00000014", edgecolor=GREY, lw=0.6)
        done = self.event or 0
        if phase.line == "start":  # all are there, and none moves yet
            moving = []
            done = len(phase.changes)
        actors = [change.actor for change in moving]
        resting = {life: s for life, s in phase.after(done).items() if life not in actors}
        bars(c, self.ax, "_solution", list(resting.values()), [life.row for life in resting], lw=4)
        self.names = 0
        for life, solution in resting.items():
            self.name(life, solution.low, life.row)
        self.move(moving)
        if self.shown is None:
            self.inspect([])
            return self.note + self.ending()
        evidence = self.evidence[self.shown.event]
        rival = closeup.draw_closeup(self, self.shown, evidence)
        story = f"{closeup.told(self.shown, evidence)} {rival}".strip()
        if self.event is None:
            story = f"{summary(phase)}. Close-up: {story}"
        return f"{self.note}Generation {phase.generation}: {story}"

    def ending(self) -> str:
        why = "The limit is reached"
        if self.run.stopped == "stable":
            why = f"Nothing has changed for {PATIENCE} generations"
        answer = ", ".join(map(written, self.run.intervals))
        return f"{why}, so the run stops at generation {self.run.generations}. Its answer is {answer}."

    def name(self, life: Life, x: float, y: float, alpha: float = 1) -> None:
        self.names += 1
        words = self.canvas.text(
            self.ax, f"name {self.names}", x, y, f"{life.name}  ", ha="right", va="center"
        )
        words.set(fontsize=self.lettering, alpha=alpha)

    def move(self, changes: list[Change]) -> None:
        """Draw what is changing, `self.share` of the way from its old place to its new one."""
        c, t = self.canvas, self.share
        ghosts, fresh, fading, links, cuts, marked = (list[Any]() for _ in range(6))
        for change in changes:
            event, actor, other = change.event, change.actor, change.other
            old = (event.parents or event.offspring)[0]
            places: list[Any] = []  # where each heir is now
            if other:
                middle = np.clip(sum(old) / 2, *event.parents[1])
                links += [(middle, actor.row), (middle, other.row), (np.nan, np.nan)]
                marked.append((*event.parents[1], other.row))
            if event.operator == "split":
                cuts.append((event.cut, actor.row))
                places = [
                    (half, *s, actor.row + t * (half.row - actor.row))
                    for half, s in zip(actor.halves, event.offspring)
                ]
            elif event.offspring:
                places = [(actor, *np.add(old, t * np.subtract(event.offspring[0], old)), actor.row)]
            else:
                self.name(actor, old.low, actor.row, 1 - 0.3 * t)
                (fresh if other else fading).append(
                    (*old, actor.row + t * ((other or actor).row - actor.row))
                )
            if event.parents:
                ghosts.append((*old, actor.row))
            for life, low, high, row in places:
                fresh.append((low, high, row))
                self.name(life, low, row)

        def layer(name: str, rows: list[tuple[float, ...]], colour: str, lw: float, alpha: float = 1) -> None:
            table = np.reshape(rows, (-1, 3))
            for part in bars(c, self.ax, name, table[:, :2], table[:, 2], colour, lw):
                part.set_alpha(alpha)

        layer("_where it was", ghosts, PALE, 3)
        c.line(self.ax, "_links", *np.reshape(links, (-1, 2)).T, color=GREY, lw=1.5)
        layer("_marked", marked, BLACK, 7)
        layer("_changed", fresh, ORANGE, 4)
        layer("_fading", fading, ORANGE, 4, 1 - 0.85 * t)
        c.line(self.ax, "cut point", *np.reshape(cuts, (-1, 2)).T, "X", color=BLACK, mec="white", ms=10)
