"""Draw the README's animation: python -m tools.animate_readme

It shows a real run of the plain branch-and-bound loop, and then the guarantee that the run has proved.
"""

from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from PIL import Image

import moo_teach as mt
from moo_teach.arrays import Array
from moo_teach.calculus.boxes import Boxes
from moo_teach.certify import generations
from moo_teach.plots import BLUE, GREY, ORANGE, Picture, label

BEAM = mt.problems.cantilever()
TOLERANCE = np.array([0.6, 0.3])  # kg and mm
FILE = Path(__file__).parent.parent / "docs" / "front.gif"
STEP_MILLISECONDS = 600
END_MILLISECONDS = 4000


def frame(open_boxes: Boxes, X: Array, headline: str) -> Image.Image:
    figure = Picture(height=3.6)
    designs, values = figure.subplots(1, 2)
    figure.suptitle(headline, fontweight="bold")
    label(designs, "Every steel beam we could build", "width (mm)", "height (mm)")
    label(values, "We want it light, and we want it stiff", "mass (kg)", "sag (mm)")
    designs.set(xlim=(19, 51), ylim=(38, 102))
    values.set(xlim=(0, 42), ylim=(-1.5, 16))
    corners = [[(a, b), (c, b), (c, d), (a, d)] for (a, b), (c, d) in zip(*open_boxes)]
    designs.add_collection(PolyCollection(corners, facecolor=ORANGE + "66", edgecolor=ORANGE))
    designs.plot(*X.T, "o", color=BLUE, ms=3)
    F = BEAM.evaluate(X)
    values.plot(*F.T, "o", color=BLUE, ms=4, label="the best compromises so far")
    if open_boxes.size:
        values.fill([], [], facecolor=ORANGE + "66", edgecolor=ORANGE, label="may still hide a better beam")
    else:
        mass, sag = (F - TOLERANCE).T
        style = {"facecolor": "none", "edgecolor": GREY, "hatch": "///", "label": "proved: no beam is here"}
        values.fill_between([0, *mass], -1.5, [sag[0], *sag], step="pre", **style)
    values.legend(loc="upper right")
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def main() -> None:
    frames = []
    for boxes, _, discarded, incumbents in generations(BEAM, TOLERANCE):
        left = boxes.take(~discarded)
        if left.size:
            headline = "Rule out whole regions of designs, and look closer at the rest"
        else:
            headline = f"Proved: no beam beats a dot by both {TOLERANCE[0]} kg and {TOLERANCE[1]} mm"
        frames.append(frame(left, incumbents.X, headline))
    durations = [STEP_MILLISECONDS] * (len(frames) - 1) + [END_MILLISECONDS]
    frames[0].save(FILE, save_all=True, append_images=frames[1:], duration=durations, loop=0, optimize=True)


if __name__ == "__main__":
    main()
