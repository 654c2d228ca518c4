"""A whole small run at a glance: who came from whom, and how each line ended."""

from collections import Counter
from typing import Any

import numpy as np

from moo_teach import display
from moo_teach.labs.base import Values
from moo_teach.labs.cpos.scenes import written
from moo_teach.labs.cpos.small_run import SmallRunLab
from moo_teach.plots import BLACK, BLUE, GREY, ORANGE, RED, label

# Where in its generation each phase is drawn. Generation g runs from g − 1 to g.
MOMENTS = {"start": 1.0, "vary": 0.1, "split": 0.3, "merge": 0.8, "vanish": 0.85, "rescue": 0.95, "stop": 1.0}
EVEN = 6  # generations that get equal room; the later ones are squeezed


class FamilyLab(SmallRunLab):
    """A small run as a family tree: which solution came from which, and how each line ended."""

    height = 3.9

    def backdrop(self, v: Values) -> None:
        ax, last = self.canvas.figure.subplots(), self.run.generations
        times = [phase.generation - 1 + MOMENTS[phase.line] for phase in self.phases]
        words: dict[str, Any] = {"fontsize": self.lettering, "va": "center"}
        lasting = set(self.phases[-1].before)  # the survivors and, below, their ancestors
        for change in (change for phase in self.phases[::-1] for change in phase.changes):
            if lasting.intersection(change.actor.halves):
                lasting.add(change.actor)
        for life in {life: None for phase in self.phases for life in phase.before}:
            start, end = times[life.born], times[int(min(life.died, len(times) - 1))]
            colour, lw = (BLUE, 3.5) if life in lasting else (GREY, 1.2)
            ax.plot([start, end], [life.row] * 2, color=colour, lw=lw)
            for half in life.halves:
                colour, lw = (BLUE, 3.5) if half in lasting else (GREY, 1.2)
                ax.plot([end, end], [life.row, half.row], color=colour, lw=lw)
            if not life.born:
                ax.annotate(
                    life.name, (0, life.row), (-6, 0), textcoords="offset points", ha="right", **words
                )
        for phase, time in zip(self.phases, times):
            for change in phase.changes:
                row, operator = change.actor.row, change.event.operator
                if operator == "merge" and change.other:
                    arrow = {"arrowstyle": "-|>", "color": ORANGE, "lw": 2, "shrinkA": 0, "shrinkB": 1}
                    ax.annotate("", (time, change.other.row), (time, row), arrowprops=arrow)
                    ax.plot(time, row, "s", color=ORANGE, ms=7, label="merges into its host")
                    away = (-4, 11) if change.other.row > row else (7, 0)  # clear of the arrows
                    ax.annotate(change.actor.name, (time, row), away, textcoords="offset points", **words)
                elif operator == "split":
                    ax.plot(time, row, "o", color=BLACK, ms=5, label="splits")
                elif operator == "vanish":
                    ax.plot(time, row, "x", color=RED, ms=7, mew=2, label="vanishes")
                elif operator == "rescue":
                    ax.plot(time, row, "*", color=BLACK, ms=11, label="is rescued")
        for life, solution in self.phases[-1].before.items():
            name = f"{life.name} = {written(solution)}"
            ax.annotate(
                name, (last, life.row), (6, 0), textcoords="offset points", annotation_clip=False, **words
            )
        ax.plot([], [], color=BLUE, lw=3.5, label="leads to the answer")
        label(ax, x=f"generation (squeezed after {EVEN})")
        ax.set_xscale("symlog", linthresh=EVEN, linscale=1.3)
        ticks = [t for t in (*range(EVEN + 1), 10, 20, 50, 100, 200, 500) if t <= last]
        ax.set_xticks(ticks, list(map(str, ticks)))
        ax.set(xlim=(0, last), ylim=(self.rows - 0.4, -0.6), yticks=[])
        ax.spines["left"].set_visible(False)

    def draw(self, v: Values) -> str:
        fired = Counter(change.event.operator for phase in self.phases for change in phase.changes)
        settled = max(phase.generation for phase in self.phases if phase.line not in ("vary", "stop"))
        rescued = f" + {fired['rescue']} rescued" if fired["rescue"] else ""
        sizes = np.array([len(phase.before) for phase in self.phases])
        return (
            f"{v.population} at the start + {display.count(fired['split'], 'split')}{rescued} − "
            f"{fired['vanish']} vanished − {fired['merge']} merged = {display.count(sizes[-1], 'solution')}. "
            f"The population peaks at {sizes.max()}, and last changes size in generation {settled}. From "
            f"there to generation {self.run.generations}, only ends move."
        )
