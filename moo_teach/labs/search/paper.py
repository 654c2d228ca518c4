"""The three examples of Rahmo and Studniarski, recomputed beside what the paper prints."""

from functools import cache
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from moo_teach.indicators import mean_gap, spread
from moo_teach.labs import scenes
from moo_teach.methods import solve
from moo_teach.plots import BLUE, Picture, label
from moo_teach.result import Result

SETTINGS: dict[str, dict[str, Any]] = {
    "SCH": {"epsilon": (50, 50), "lipschitz": 2004, "divisions": 64000},
    "FON": {"epsilon": (0.6, 0.6), "lipschitz": 3, "divisions": 50},
    "POL": {"epsilon": (2.5, 1), "lipschitz": (68, 26), "divisions": 100},
}
OBSERVED = {"SCH": (1155, 1330), "FON": (3475, 3500), "POL": (285, 350)}  # when the archive last changed
PRINTED = {
    "η": (25 / 1002, 1 / 5, 5 / 136),
    "grid points": (64001, 132651, 10201),
    "t_min": (5016, 10878, 706),
    "Pareto points": (65, 57, 75),
    'mean gap ("mean of Δ")': (0.1014490343, 0.06078996663, 0.5021982345),
    'spread Δ ("variance")': (0.09539251009, 0.4859115201, 0.7382353788),
}


@cache
def paper_run(name: str, seed: int = 0) -> Result:
    return solve(scenes.named(name), seed=seed, progress=False, **SETTINGS[name])


def print_paper_table() -> None:
    """Print our figure beside the paper's, for each example."""
    columns = []
    for name in SETTINGS:
        run = paper_run(name)
        true_front = scenes.reference(name)[1]
        assert run.plan is not None
        columns.append(
            [
                run.plan.eta,
                run.plan.grid.size,
                run.iterations,
                len(run.X),
                mean_gap(run.F),
                spread(run.F, true_front),
            ]
        )
    print(" " * 23 + "".join(f"{name + ' ours':>11}{'printed':>9}" for name in SETTINGS))
    for (row, printed), ours in zip(PRINTED.items(), np.transpose(columns)):
        cells = [
            f"{a:11.0f}{b:9}" if isinstance(b, int) else f"{a:11.4f}{b:9.4f}" for a, b in zip(ours, printed)
        ]
        print(f"{row:23}" + "".join(cells))


def paper_figures() -> Figure:
    """Figures 1 to 3: the images of Ω* on the Pareto front."""
    figure = Picture(3.0)
    for number, (ax, name) in enumerate(zip(figure.subplots(1, 3), SETTINGS), 1):
        scenes.front(ax, name)
        label(ax, f"Figure {number}: {name}", "f1", "f2")
        ax.plot(*paper_run(name).F.T, "o", color=BLUE, ms=4, mfc="none", label="Algorithm 1")
    figure.legend(
        *figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2, frameon=False
    )
    return figure
