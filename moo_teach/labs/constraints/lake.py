"""A depot between two towns, and a lake in which it cannot stand."""

import numpy as np
from matplotlib.axes import Axes

from moo_teach.arrays import Array
from moo_teach.dominance import dominates, nondominated
from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.plots import BLACK, BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, label

TOWNS = np.array([[0.0, 0.0], [4.0, 0.0]])
ANGLES = np.linspace(0, 2 * np.pi, 721)
CIRCLE = np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])
ROAD = np.linspace(TOWNS[0], TOWNS[1], 401)
WATER = dict(facecolor=SKY + "55", edgecolor=SKY, hatch="..", lw=1.5)
LAKE, RADIUS = np.array([2.0, 0.4]), 1.2  # where the gradients are shown


def distances(X: Array) -> Array:
    return np.linalg.norm(X[..., None, :] - TOWNS, axis=-1)


def best_sites(centre: Array, radius: float) -> tuple[Array, Array]:
    """Pareto-optimal sites on the road, and on the shore. Anywhere else a small step helps both towns."""
    road = ROAD[np.linalg.norm(ROAD - centre, axis=1) >= radius]
    sites = np.concatenate([road, centre + radius * CIRCLE])
    best = nondominated(distances(sites).round(9))
    return road[best[: len(road)]], sites[len(road) :][best[len(road) :]]


def balance(pulls: Array) -> Array:
    """Weights w, 1 − w and perhaps λ, none negative, that bring the sum of these arrows nearest to zero."""
    system = np.vstack([pulls.T, np.arange(len(pulls)) < 2])
    if len(pulls) == 3 and (exact := np.linalg.lstsq(system, [0, 0, 1])[0]).min() >= 0:
        return exact
    w = np.linspace(0, 1, 201)
    weights = np.column_stack([w, 1 - w])
    if len(pulls) == 3:
        weights = np.column_stack([weights, np.maximum(-weights @ pulls[:2] @ pulls[2], 0)])
    return weights[np.linalg.norm(weights @ pulls, axis=1).argmin()]


def draw_map(ax: Axes) -> None:
    label(ax, "The map", "x (km)", "y (km)")
    ax.set(xlim=(-0.9, 4.9), ylim=(-1.6, 2.4), aspect="equal")
    ax.plot(*TOWNS.T, "s", color=BLACK, ms=8, zorder=5)
    for name, (x, y) in zip("AB", TOWNS):
        ax.text(x, y - 0.55, name, ha="center", size=13, weight="bold")


class BoundaryLab(Lab):
    """Drag a lake onto the road between two towns, and see what the constraint does to the front."""

    def make_controls(self) -> controls.Controls:
        return {
            "x": controls.slider("lake's x", 0, 4, 0.05, 2),
            "y": controls.slider("lake's y", -1, 1.5, 0.05, 1.25),
            "radius": controls.slider("radius", 0.2, 1.8, 0.05, 1),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "The lake moves south, until its edge covers part of the road from A to B. What becomes of that "
            "part of the front?",
            ["it is simply lost", "sites on one shore replace it", "sites on both shores replace it"],
            "sites on one shore replace it",
            "Those sites were dominated only by sites that are now under water. "
            "The shore that is nearer to the road beats the other.",
            reasons={
                "it is simply lost": "The flooded sites are lost as rivals too.",
                "sites on both shores replace it": "That happens only if the lake's centre is on the road.",
            },
            case={"y": LAKE[1]},
            task="Drag the lake by its centre, until it covers a good part of the road.",
            tried=self.covers_the_road,
        )

    def covers_the_road(self, v: Values) -> bool:
        """With its centre to one side, and with both towns dry."""
        dry = (distances(np.array([v.x, v.y])) > v.radius).all()
        return bool(dry and 0 < v.x < 4 and 0.01 < abs(v.y) < 0.7 * v.radius)

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2, width_ratios=(4, 3))
        draw_map(self.left)
        self.left.plot(*TOWNS.T, ":", color=GREY, lw=2)
        label(self.right, "The front", "f1: km to A", "f2: km to B")
        self.right.plot([0, 4], [4, 0], ":", color=GREY, lw=2, label="the road, and its front")
        self.right.set(xlim=(-0.2, 5), ylim=(-0.2, 5), aspect="equal")

    def draw(self, v: Values) -> str:
        c = self.canvas
        centre = np.array([v.x, v.y])
        c.shapes(self.left, "lake: infeasible", [centre + v.radius * CIRCLE[::6]], **WATER)
        side = 1 if v.x <= 2.8 else -1
        c.line(self.left, "_grips", [v.x, v.x + side * v.radius], [v.y, v.y], "+", color=BLACK)
        self.handle(self.left, "the lake", "x", "y")
        self.handle(
            self.left,
            "the shore",
            v.x + side * v.radius,
            v.y,
            lambda x, y: {"radius": np.hypot(x - v.x, y - v.y)},
        )
        if not self.predicted:
            return (
                "The depot may stand anywhere but in the lake. Without the lake, "
                "the best sites are on the road."
            )
        road, shore = best_sites(centre, v.radius)
        for ax, image in ((self.left, np.asarray), (self.right, distances)):
            c.line(ax, "optimal, on the road", *image(road).T, "o", color=BLUE, ms=3)
            c.line(ax, "optimal, on the shore", *image(shore).T, "D", color=RED, ms=4)
        detour = (distances(shore).sum(axis=1) - 4).max(initial=0)
        if np.hypot(*(ROAD - centre).T).min() >= v.radius - 1e-9:
            return "The lake does not cover the road, so the front is unchanged."
        if (np.hypot(*(TOWNS - centre).T) < v.radius).any():
            return (
                "The lake covers a town. That end of the front is lost, and the front now ends on the shore."
            )
        return (
            "The lake covers part of the road, and sites on its shore become optimal: "
            "there the constraint is "
            f"active. For them f1 + f2 exceeds the road's 4 km by up to {1000 * detour:.0f} m, "
            "so the front bends away."
        )


class BalanceLab(Lab):
    """The pulls of two towns and the push of a shore: the balance of gradients behind the KKT conditions."""

    height = 3.7

    def make_controls(self) -> controls.Controls:
        return {
            "x": controls.slider("x", -0.6, 4.6, 0.05, 0.4),
            "y": controls.slider("y", -1.4, 2.2, 0.05, 1.4),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "At the very top of the lake, do the arrows balance, and is the site Pareto-optimal?",
            ["they balance, and it is", "they balance, but it is not", "they do not balance"],
            "they balance, but it is not",
            "No small step helps both towns there, but the bottom of the lake is nearer to both.",
            reasons={
                "they balance, and it is": "A balance looks only at small steps.",
                "they do not balance": "Both towns pull the site into the water, and the shore pushes back.",
            },
            case={"x": LAKE[0], "y": round(LAKE[1] + RADIUS, 9)},
            task="Drag the site to the top of the lake.",
            tried=lambda v: (
                abs(v.x - LAKE[0]) < 0.11 and LAKE[1] + RADIUS / 2 < v.y < LAKE[1] + RADIUS + 0.01
            ),
        )

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2, width_ratios=(4, 3))
        draw_map(self.left)
        self.left.fill(*(LAKE + RADIUS * CIRCLE).T, **WATER)
        self.best = np.concatenate(best_sites(LAKE, RADIUS))
        label(self.right, "Weighted, and laid head to tail")
        self.right.set(xlim=(-1.05, 1.05), ylim=(-1.05, 1.05), aspect="equal", xticks=[], yticks=[])
        self.right.spines[:].set_visible(False)
        if self.revealed:
            self.left.plot(*self.best[self.best[:, 0].argsort()].T, color=GREY, lw=3, label="Pareto set")
        if not self.predicted:
            scenes.veil(self.right, scenes.GUESS_FIRST)

    def arrow(self, ax: Axes, name: str, start: Array, step: Array, colour: str, letter: str) -> None:
        size = 0.045 * np.ptp(ax.get_xlim())
        back = -step / max(np.hypot(*step), size) * size
        wings = start + step + back + np.outer([0.5, -0.5], [back[1], -back[0]])
        line = np.array([start, start + step, [np.nan] * 2, wings[0], start + step, wings[1]])
        self.canvas.line(ax, name, *line.T, "-", color=colour, lw=2.6)
        if np.hypot(*step) > 2 * size:
            place = start + step / 2 + 1.2 * np.array([back[1], -back[0]])
            self.canvas.text(ax, name + letter, place[0], place[1], letter, ha="center", va="center", size=11)

    def draw(self, v: Values) -> str:
        site = np.array([v.x, v.y])
        reach = np.hypot(*(site - LAKE))
        outward = (site - LAKE) / reach if reach > 1e-9 else np.array([0.0, 1.0])
        if on_shore := reach <= RADIUS + 1e-9:  # a site dragged into the lake stays on the shore
            site = LAKE + RADIUS * outward
        F = distances(site)
        pulls = np.vstack([(TOWNS - site) / np.maximum(F, 1e-12)[:, None], outward])
        weights = balance(pulls if on_shore else pulls[:2])
        steps = np.append(weights, 0)[:3, None] * pulls
        tails = np.vstack([[0, 0], steps.cumsum(axis=0)])
        tails -= (tails.max(axis=0) + tails.min(axis=0)) / 2
        names = [("−∇f1: towards A", ORANGE), ("−∇f2: towards B", PURPLE), ("−∇g: the shore's push", BLUE)]
        for i, ((name, colour), letter) in enumerate(zip(names, ("f1", "f2", "g"))):
            length = 0.8 if i < 2 or on_shore else 0  # the shore pushes only where the site touches it
            self.arrow(self.left, name, site, length * pulls[i], colour, letter)
            if self.predicted:
                self.arrow(self.right, name, 1.6 * tails[i], 1.6 * steps[i], colour, letter)
        self.canvas.line(self.left, "_site", *site, "o", color=BLACK, ms=7)
        self.handle(self.left, "the site", site[0], site[1], lambda x, y: {"x": x, "y": y})
        place = f"At ({site[0]:z.2f}, {site[1]:z.2f}), {'on the shore' if on_shore else 'on open land'}"
        if not self.predicted:
            return f"{place}, each town pulls the depot towards itself. On the shore, the lake pushes back."
        self.canvas.line(
            self.right, "what is left over", *(1.6 * tails[[0, -1]]).T, "o:", color=GREEN, lw=2.6
        )
        if F.min() < 1e-9:
            return (
                f"{place}, the site is in a town. That distance has no gradient here, and cannot be less: "
                "the site is Pareto-optimal."
            )
        if (left := np.hypot(*steps.sum(axis=0))) > 1e-6:
            return (
                f"{place}, no weights make the arrows cancel: at best {left:.2g} is left over. "
                "A small step in that direction helps both towns, so the site is not optimal."
            )
        sum_ = f"w = ({weights[0]:.2f}, {weights[1]:.2f})" + (
            f" and λ = {weights[2]:.2f}" if on_shore else ""
        )
        better = self.best[dominates(distances(self.best), F - 0.02)]
        if not len(better):
            return f"{place}, the arrows cancel with {sum_}. The site is Pareto-optimal."
        rival = better[(F - distances(better)).min(axis=1).argmax()]
        self.canvas.line(self.left, "_rival", *rival, "*", color=RED, mec=BLACK, ms=16)
        return (
            f"{place}, the arrows cancel with {sum_}, and yet the site is not optimal: the star is nearer to "
            f"both towns, at {distances(rival)[0]:.2f} and {distances(rival)[1]:.2f} km against "
            f"{F[0]:.2f} and {F[1]:.2f}."
        )
