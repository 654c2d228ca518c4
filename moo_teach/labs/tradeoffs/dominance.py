"""One point, in decision space and in objective space, with everything that beats it."""

import numpy as np

from moo_teach.arrays import Array
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Place
from moo_teach.labs.handles import nearest
from moo_teach.plots import BLACK, BLUE, GREEN, RED, SKY, label
from moo_teach.problem import Problem

BOWLS = Problem(["(x1 + 1)^2 + x2^2", "(x1 - 1)^2 + x2^2"], {"x1": (-2, 2), "x2": (-1.5, 1.5)})
PLACES = np.mgrid[-20:21, 0:16].reshape(2, -1).T / 10  # the sliders' positions with x2 ≥ 0
IMAGES = BOWLS.evaluate(PLACES)
EDGE = 6.0  # of objective space as it is shown: near enough to see the front


def lens(levels: Array) -> Array:
    """The outline of the points with f ≤ levels: where two discs overlap."""
    (a, b) = np.sqrt(np.maximum(levels, 0))
    nothing = np.empty((0, 3, 2))
    if levels.min() < 0 or a + b < 2:
        return nothing
    x = np.linspace(max(-1 - a, 1 - b), min(a - 1, 1 + b), 80)
    y = np.sqrt(np.maximum(np.minimum(a * a - (x + 1) ** 2, b * b - (x - 1) ** 2), 0))
    return np.column_stack([np.append(x, x[::-1]), np.append(y, -y[::-1])])[None]


class DominanceLab(Lab):
    """A depot between two towns, with all that dominates it, in decision space and in objective space."""

    def make_controls(self) -> controls.Controls:
        return {
            "x1": controls.slider("x1", -2, 2, 0.1, 0.3),
            "x2": controls.slider("x2", -1.5, 1.5, 0.1, 1.2),
            "epsilon": controls.slider("ε", 0.1, 2, 0.1, 0.5),
        }

    def make_guess(self) -> Place:
        return Place(
            "From where can no move bring the depot closer to both towns? Drag the plus sign there.",
            controls.slider("guess x1", -2, 2, 0.1, -1.5),
            controls.slider("guess x2", -1.5, 1.5, 0.1, -1),
            lambda x1, x2: "right." if abs(x1) <= 1 and x2 == 0 else "from there, a move can help both.",
            "The places where no move helps both form the straight road between the towns, drawn in green.",
            case=lambda place: dict(zip(("x1", "x2"), place or (0, 0))),
            task="Drag x̄ onto your plus sign. Is the blue lens gone?",
        )

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        label(self.left, "Decision space", "x1", "x2")
        label(self.right, "Objective space (grey: attainable)", "f1", "f2")
        self.left.set(xlim=(-2.1, 2.1), ylim=(-1.6, 1.6), aspect="equal")
        self.right.set(xlim=(-1, EDGE), ylim=(-1, EDGE))
        t = np.linspace(-1, 1, 60)
        edge = np.concatenate(
            [
                np.c_[2 * t, 0 * t],
                np.c_[0 * t + 2, 0.75 * (t + 1)],
                np.c_[-2 * t, 0 * t + 1.5],
                np.c_[0 * t - 2, 0.75 * (1 - t)],
            ]
        )
        self.right.fill(*BOWLS.evaluate(edge).T, color="#E4E4E4")
        self.left.plot([-1, 1], [0, 0], "^", color=BLACK, ms=11, zorder=3)
        for number, x1 in ((1, -1), (2, 1)):
            self.left.text(
                1.15 * x1, -0.2, f"town {number}", ha="left" if x1 > 0 else "right", va="top", size=11
            )
        if self.revealed:
            self.left.plot(t, 0 * t, color=GREEN, lw=4, label="Pareto set and front")
            self.right.plot(*BOWLS.evaluate(np.c_[t, 0 * t]).T, color=GREEN, lw=4)

    def place_with_image(self, f1: float, f2: float) -> dict[str, float]:
        """A place and its mirror image have the same cone, so x̄ stays on its side of the road."""
        x1, x2 = PLACES[nearest(self.right, IMAGES, f1, f2)]
        return {"x1": x1, "x2": x2 if self.values.x2 >= 0 else -x2}

    def draw(self, v: Values) -> str:
        c = self.canvas
        f = BOWLS.evaluate([v.x1, v.x2])[0]
        for name, levels, style in (
            ("dominates x̄", f, {"facecolor": SKY + "40", "edgecolor": BLUE}),
            (
                "better than x̄ by ε",
                f - v.epsilon,
                {"facecolor": RED + "40", "edgecolor": RED, "ls": "--", "lw": 2},
            ),
        ):
            c.shapes(self.left, name, lens(levels), **style)
            c.boxes(self.right, name, (-3, -3), levels, **style)
        c.line(self.left, "x̄", v.x1, v.x2, "o", color=BLACK, ms=9)
        c.line(self.right, "x̄", *f, "o", color=BLACK, ms=9)
        c.line(self.right, "f(x̄) − ε", *f - v.epsilon, "X", color=RED, mec=BLACK, ms=10)
        if f.max() > EDGE:
            c.text(self.right, "_beyond", EDGE, EDGE, "f(x̄) is off the chart", ha="right", va="top", size=11)
        self.handle(self.left, "x̄", "x1", "x2")
        self.handle(self.right, "the cone", f[0], f[1], self.place_with_image)
        beyond = round(max(abs(v.x1) - 1, 0), 9)
        gap = round(beyond**2 + v.x2**2, 9)  # stepping to the nearest Pareto point gains this much in both
        start = f"f(x̄) = ({f[0]:.2f}, {f[1]:.2f})."
        if not self.revealed:
            return f"{start} The blue lens holds the places that are at least as close to both towns as x̄ is."
        if gap == 0:
            return (
                f"{start} Nothing attainable lies in its cone, so x̄ is Pareto-optimal, and ε-efficient "
                "for every ε."
            )
        efficient = gap < round(v.epsilon, 9) or gap == round(v.epsilon, 9) and not beyond
        return (
            f"{start} It is dominated by the points in the blue lens, and the best of them gains "
            f"at least {gap:.2f} in each objective. With ε = {v.epsilon:.1f}, x̄ is "
            f"{'still' if efficient else 'not'} ε-efficient: "
            f"{'no point dominates' if efficient else 'some point dominates'} the cross at f(x̄) − ε."
        )
