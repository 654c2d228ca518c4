"""A table of a million rows, beside moocore's filter alone."""

import io

import moocore
import numpy as np

import moo_teach as mt
from tests.benchmarks.measure import heading, median_times, row

ROWS = 1_000_000


def race(names):
    F = np.random.default_rng(0).normal(size=(ROWS, len(names)))

    def filtered():
        return mt.Table(dict(zip(names, F.T)), minimize=names)

    peer, ours, plotted = median_times(
        lambda: moocore.is_nondominated(F, keep_weakly=True),
        filtered,
        lambda: filtered().plot().savefig(io.BytesIO(), format="png"),
    )
    row(len(names), f"{peer:.2f} s", f"{ours / peer:.1f}×", f"{plotted / peer:.1f}×")


def main():
    heading("Objectives", "moocore alone", "Our time to filter", "To filter, plot and save")
    race(["a", "b"])
    race(["a", "b", "c"])
