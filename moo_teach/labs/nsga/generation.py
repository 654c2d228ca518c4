"""One generation of NSGA-II, a step at a time."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from moo_teach.arrays import Array
from moo_teach.dominance import crowding_distance, ranks
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.labs.nsga.sorting import LAYER_STYLES, in_words
from moo_teach.nsga.operators import crossover, mutate, two_places
from moo_teach.nsga.plain import best_first
from moo_teach.plots import BLACK, BLUE, GREY, ORANGE, PALE, RED, label, padded

TOWNS = np.array([[2.0, 3.0], [8.0, 7.0]])
LOWER = np.zeros(2)
UPPER = np.full(2, 10.0)
SIZE = 6
GENERATIONS = 6
SEED = 177  # its first child shows both operators at work, and its points lie apart
NAMES = np.array(list("123456abcdef"))  # the parents by their places, and then the children
MARKERS: dict[str, dict[str, object]] = {
    "parent": {"marker": "o", "color": BLUE, "mec": "white", "ms": 15},
    "child": {"marker": "D", "color": RED, "mec": "white", "ms": 13},
    "out": {"marker": "o", "color": GREY, "mfc": "white", "ms": 15},
}
SORT, MOTHER, FATHER, CROSSOVER, MUTATION, CHILDREN, RANKS, SURVIVAL = range(1, 9)


def distances(X: Array) -> Array:
    return np.asarray(np.linalg.norm(X[:, None] - TOWNS, axis=2))


@dataclass(frozen=True)
class Birth:
    """Each tournament is the winner's place and then the loser's."""

    for_mother: list[int]
    for_father: list[int]
    mixed: Array  # the child before mutation


@dataclass(frozen=True)
class Generation:
    X: Array  # the parents, best first, and then the children
    births: list[Birth]
    survivors: list[int]


def record(seed: int) -> list[Generation]:
    """The run of `plain_nsga2` with this seed, and what happened inside it."""
    rng = np.random.default_rng(seed)
    X = rng.uniform(LOWER, UPPER, (SIZE, 2))
    X = X[best_first(distances(X), rng)]
    generations = []
    for _ in range(GENERATIONS):
        births = []
        for _ in range(SIZE):
            for_mother = sorted(two_places(SIZE, rng))
            for_father = sorted(two_places(SIZE, rng))
            mixed = crossover(X[for_mother[0]], X[for_father[0]], rng)
            X = np.vstack([X, mutate(mixed, LOWER, UPPER, rng)])
            births.append(Birth(for_mother, for_father, mixed))
        survivors = best_first(distances(X), rng)[:SIZE]
        generations.append(Generation(X, births, survivors))
        X = X[survivors]
    return generations


def _shown(point: Array) -> str:
    return f"({point[0]:.1f}, {point[1]:.1f})"


class GenerationLab(Lab):
    """Step through a generation of NSGA-II with six points: selection, crossover, mutation and survival."""

    scenery = ("generation",)

    def make_controls(self) -> controls.Controls:
        self.generations = record(SEED)
        return {
            "step": controls.counter("step", SORT, SURVIVAL, SORT),
            "generation": controls.counter("generation", 1, GENERATIONS, 1),
        }

    def make_guess(self) -> Choice:
        is_full = [(ranks(distances(each.X)) == 0).sum() > SIZE for each in self.generations]
        first = is_full.index(True) + 1
        return Choice(
            "Six parents and six children compete for six places. Can a point that nothing dominates lose?",
            ["yes", "no"],
            "yes",
            f"In generation {first}, rank 0 has more than six points. Its most crowded ones have to go.",
            reasons={"no": "There are only six places, however many points have rank 0."},
            case={"step": SURVIVAL, "generation": first},
            task="Go through the eight steps. Then stay at step 8, and move on through the generations.",
        )

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        label(self.left, "Decision space", "x1", "x2")
        self.left.set(xlim=(-0.5, 10.5), ylim=(-0.5, 10.8))
        self.left.plot(*TOWNS.T, "^-", color=PALE, ms=9, lw=3, label="the towns, and the Pareto set")
        label(self.right, "Objective space", "f1: distance to the left town", "f2: to the right town")
        front = distances(TOWNS)
        self.right.plot(*front.T, color=PALE, lw=3)
        F = np.vstack([front, distances(self.generations[v.generation - 1].X)])
        self.right.set(xlim=padded(F[:, 0], 0.1), ylim=padded(F[:, 1], 0.12))

    def draw(self, v: Values) -> str:
        now = self.generations[v.generation - 1]
        F = distances(now.X)
        count = SIZE if v.step < MUTATION else SIZE + 1 if v.step == MUTATION else 2 * SIZE
        birth = now.births[0]
        drawn = {MOTHER: birth.for_mother, FATHER: birth.for_father}.get(v.step, [])
        winners = [birth.for_mother[0], birth.for_father[0]]
        chosen = {MOTHER: winners[:1], FATHER: winners, CROSSOVER: winners, MUTATION: winners}.get(v.step, [])
        gone = [row for row in range(count) if v.step == SURVIVAL and row not in now.survivors]
        if v.step in (CROSSOVER, MUTATION):
            self.draw_birth(now, winners, v.step)
        if v.step in (SORT, RANKS, SURVIVAL):
            self.draw_ranks(F[:count])
        for ax, points in ((self.left, now.X), (self.right, F)):
            self.canvas.line(ax, "_drawn", *points[drawn].T, "--", color=BLACK, lw=1.5)
            self.draw_points(ax, points[:count], gone)
            self.canvas.line(ax, "_picked", *points[chosen].T, "s", color=BLACK, mfc="none", ms=22, mew=2)
        return f"Step {v.step}. {self.words(now, F, v.step)}{_copies(now.X[:count])}"

    def draw_points(self, ax: Axes, points: Array, gone: list[int]) -> None:
        """One by one, so that a point hides the name of any under it. Those that are out lie lowest."""
        for kind, style in MARKERS.items():
            self.canvas.line(ax, kind, [], [], ls="", **style | {"ms": 9})  # for the legend
        for row in sorted(range(len(points)), key=lambda row: (row not in gone, -row)):
            kind = "out" if row in gone else "parent" if row < SIZE else "child"
            ink = GREY if row in gone else "white"
            lettering = {"color": ink, "weight": "bold", "ha": "center", "va": "center", "size": 10}
            self.canvas.line(ax, f"_{kind} {row}", *points[row], **MARKERS[kind])
            self.canvas.text(ax, f"_{row} {ink}", points[row, 0], points[row, 1], NAMES[row], **lettering)

    def draw_birth(self, now: Generation, winners: list[int], step: int) -> None:
        c = self.canvas
        parents = now.X[winners]
        mixed = now.births[0].mixed
        corners = parents.min(axis=0), parents.max(axis=0)
        c.boxes(self.left, "_rectangle", *corners, facecolor=ORANGE + "22", edgecolor=ORANGE, lw=1.5)
        if step == MUTATION:
            c.line(self.left, "_mutation", *np.transpose([mixed, now.X[SIZE]]), color=RED, lw=2.5)
        c.line(self.left, "_mixed", *mixed, "P", color=ORANGE, mec=BLACK, ms=12)

    def draw_ranks(self, F: Array) -> None:
        rank = ranks(F)
        for layer in set(rank.tolist()):
            members = F[rank == layer]
            members = members[np.argsort(members[:, 0])]
            _, dashes = LAYER_STYLES[min(layer, len(LAYER_STYLES) - 1)]
            self.canvas.line(self.right, f"_rank {layer}", *members.T, ls=dashes, color=BLACK, lw=1.3)

    def words(self, now: Generation, F: Array, step: int) -> str:
        birth = now.births[0]
        mother = birth.for_mother[0]
        father = birth.for_father[0]
        if step == SORT:
            return (
                "The six points are numbered best first: by rank and, within a rank, by crowding "
                f"distance, as measured when they were last sorted. Lines join each rank. {_layers(F[:SIZE])}"
            )
        if step in (MOTHER, FATHER):
            role, pair = ("mother", birth.for_mother) if step == MOTHER else ("father", birth.for_father)
            winner, loser = NAMES[pair]
            return (
                f"Selection draws two points at random, {winner} and {loser}, joined by the dashed line. "
                f"The one with the lower number wins this tournament, so {winner} is the {role}. "
                "Boxes mark the winners."
            )
        if step == CROSSOVER:
            if mother == father:
                return f"Point {NAMES[mother]} won both tournaments, so crossover only copies it."
            return (
                f"Crossover takes each coordinate from near the mother's {_shown(now.X[mother])} or the "
                f"father's {_shown(now.X[father])}. So the orange cross, at {_shown(birth.mixed)}, lands "
                "near a corner of their rectangle."
            )
        if step == MUTATION:
            moves = f"moves the cross from {_shown(birth.mixed)} to {_shown(now.X[SIZE])}"
            if np.array_equal(birth.mixed, now.X[SIZE]):
                moves = "changes nothing"
            return (
                f"Mutation gives each coordinate an even chance of a step. Here it {moves}. That is child a."
            )
        if step == CHILDREN:
            return "Five more children, b to f, are made in the same way. The parents are still there."
        return (
            f"Parents and children are ranked together. {_layers(F)}" if step == RANKS else _verdict(now, F)
        )


def _copies(X: Array) -> str:
    """Name each point that is hidden under its twin."""
    sentences = []
    for row, point in enumerate(X):
        first = (point == X).all(axis=1).argmax()
        if first < row:
            sentences.append(f" Point {NAMES[row]} is a copy of {NAMES[first]}, so only one of them shows.")
    return "".join(sentences)


def _layers(F: Array) -> str:
    rank = ranks(F)
    names = NAMES[: len(F)]
    return " ".join(f"Rank {layer}: {', '.join(names[rank == layer])}." for layer in range(rank.max() + 1))


def _verdict(now: Generation, F: Array) -> str:
    """Why these six survive."""
    rank = ranks(F)
    last = rank[now.survivors[-1]]
    layer = np.flatnonzero(rank == last)
    if set(layer) <= set(now.survivors):
        fill = "Rank 0 fills" if last == 0 else f"The ranks up to {last} fill"
        return f"{fill} the six places exactly. The hollow points are out."
    places = SIZE - (rank < last).sum()
    start = f"Rank {last} has {len(layer)} points, and there is room for {places}."
    if last > 0:
        start = f"The better ranks keep {in_words(NAMES[rank < last])}. {start}"
    room = dict(zip(layer.tolist(), crowding_distance(F[layer])))
    order = sorted(room, key=lambda row: (row not in now.survivors, -room[row]))
    listed = [f"{NAMES[row]} ({room[row]:.2f})".replace("inf", "∞") for row in order]
    tie = " Chance broke the tie." if room[order[places - 1]] == room[order[places]] else ""
    return (
        f"{start} Crowding distance decides: it keeps {', '.join(listed[:places])}, "
        f"and drops {', '.join(listed[places:])}.{tie}"
    )
