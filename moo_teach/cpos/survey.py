"""What a sample is compared with: points drawn afresh for this one comparison, and then forgotten."""

from collections.abc import Collection, Iterable

import numpy as np

from moo_teach.arrays import Array
from moo_teach.cpos.fitness import degree, sample
from moo_teach.cpos.settings import Settings
from moo_teach.cpos.solution import Solution
from moo_teach.dominance import dominates, nondominated
from moo_teach.problem import AnyProblem

REACH = 3  # probes go this many σ from an end, since a mutation seldom goes further
PROBES = 8  # on each side of an end: by default, about two for each power of ten in their distance
SCOUTS = 50  # one for each 2 % of the domain, which is a small share of a survey's cost
RECHECK = 0.2  # the chance of a new search for an end that has withstood one: searches are dear
ZOOMS = (
    10  # they narrow the search for a rival 59,049-fold, from the samples' spacing to below the resolution
)
ZOOM_FACTOR = 3  # the five tries of a zoom, with the ground around each, then span the last zoom's radius
TRIES = np.array([0, -2, -1, 1, 2])  # in steps from the best point so far, which comes first to win ties
SMALLEST_RANGE = 1e-100  # stands in for the range of a constant objective, which cannot be divided by


def images(problem: AnyProblem, x: Array) -> Array:
    """The minimised objectives at each x. They are infinite where x is infeasible, so it beats nothing."""
    X = x.reshape(-1, 1)
    F = problem.model.values(X)
    if problem.constraints:
        F[~problem.model.satisfies(X)] = np.inf
    return F.reshape(*x.shape, len(problem.labels))


def dominated_among(F: Array) -> Array:
    """The verdict on each image: is it infeasible, or dominated by another?"""
    feasible = ~np.isinf(F[:, 0])
    dominated = np.ones(len(F), dtype=bool)
    dominated[feasible] = ~nondominated(F[feasible])
    return dominated


class Survey:
    """Samples of some solutions, further points to compare them with, and the verdict on each.

    `x`, `F` and `dominated` hold every point, its image and its verdict. `samples`, `verdicts` and `degrees`
    are dictionaries with an entry for each solution.

    The further points go only where they can change a verdict: near the outermost ends of solutions that
    still look flawless. The ends in `cleared` withstood the last survey, so their rivals are sought only now
    and then.
    """

    def __init__(
        self,
        solutions: Iterable[Solution],
        settings: Settings,
        rng: np.random.Generator,
        cleared: Collection[float] = (),
    ) -> None:
        self.settings = settings
        self.rng = rng
        self.cleared = cleared
        self.evaluations = 0
        self.x = np.empty(0)
        self.F = np.empty((0, len(settings.problem.labels)))
        self.samples: dict[Solution, Array] = {}
        self.tested: set[float] = set()  # the ends that this survey has put to the test
        self._rows: dict[Solution, slice] = {}  # where each solution's samples are in x
        scouts = rng.uniform(*settings.domain, SCOUTS) if settings.rules.scouts else None
        self.add(solutions, scouts)

    @property
    def has_feasible_point(self) -> bool:
        """Among feasible points, at least one is always non-dominated."""
        return not self.dominated.all()

    def add(self, solutions: Iterable[Solution], scouts: Array | None = None) -> None:
        """Sample these solutions too, and put their ends to the test."""
        rules = self.settings.rules
        new_points = []
        first_row = len(self.x)
        for solution in dict.fromkeys(solutions):  # equal solutions share their samples
            x = sample(solution, self.settings.density, self.rng, rules.end_samples)
            self.samples[solution] = x
            self._rows[solution] = slice(first_row, first_row + len(x))
            first_row += len(x)
            new_points.append(x)
        if scouts is not None:
            new_points.append(scouts)
        self._judge(np.concatenate(new_points) if new_points else np.empty(0))
        if rules.probes or rules.rivals:
            # When an end fails, the end of a shorter solution may become the outermost.
            while untested := sorted(self.outer_ends() - self.tested):
                self._test(untested)

    def _test(self, ends: list[float]) -> None:
        """Look for points that dominate these ends: first close by, and then in the other regions."""
        self.tested.update(ends)
        if self.settings.rules.probes:
            self._judge(self._probes(ends))
        standing = sorted(self.outer_ends().intersection(ends))
        due = [end for end in standing if end not in self.cleared or self.rng.random() < RECHECK]
        if self.settings.rules.rivals and due:
            rivals = self._rivals(np.array(due))
            if len(rivals):
                self._judge(rivals)

    def _evaluate(self, x: Array) -> Array:
        self.evaluations += x.size
        return images(self.settings.problem, x) if x.size else self.F[:0]

    def _judge(self, x: Array) -> None:
        """Add these points, and bring every verdict and degree up to date."""
        self.x = np.concatenate([self.x, x])
        self.F = np.concatenate([self.F, self._evaluate(x)])
        self.dominated = dominated_among(self.F)
        self.verdicts = {s: self.dominated[rows] for s, rows in self._rows.items()}
        self.degrees = {s: degree(s, verdicts) for s, verdicts in self.verdicts.items()}
        # The dominated points in order. With the infinities, every place has one on either side.
        self._bad = np.concatenate([[-np.inf], np.sort(self.x[self.dominated]), [np.inf]])

    def outer_ends(self) -> set[float]:
        """The ends of the solutions of degree 1, except for those that lie inside another."""
        fit = [s for s in self.samples if self.degrees[s] == 1]
        ends = {end for solution in fit for end in solution}
        return {end for end in ends if not any(low < end < high for low, high in fit)}

    def _probes(self, ends: list[float]) -> Array:
        """Points on both sides of each end, at distances that are spread evenly on a logarithmic scale."""
        nearest = self.settings.resolution
        farthest = REACH * self.settings.sigma
        jitter = self.rng.random((len(ends), 2, PROBES))  # for each end, side and probe
        exponents = (np.arange(PROBES) + jitter) / PROBES  # from 0 to 1
        offsets = nearest * max(farthest / nearest, 1) ** exponents
        offsets[:, 0] = -offsets[:, 0]  # the first side is the left
        probes = np.reshape(ends, (-1, 1, 1)) + offsets
        return np.unique(np.clip(probes, *self.settings.domain))

    def _rivals(self, ends: Array) -> Array:
        """For each end, take the point of another region that comes closest to dominating it, and zoom in.

        Returns the points so found that do dominate their end.
        """
        order = np.argsort(self.x)
        x = self.x[order]
        F = self.F[order]
        dominated = self.dominated[order]
        good = np.flatnonzero(~dominated)
        # Two good points are in the same region if equally many dominated points lie to their left.
        region = np.cumsum(dominated)[good]
        if region[0] == region[-1]:
            return np.empty(0)
        targets = self._evaluate(ends)
        feasible = np.isfinite(targets[:, 0])  # without end_samples, an infeasible end can get this far
        if not feasible.any():
            return np.empty(0)
        ends = ends[feasible]
        targets = targets[feasible]
        ranges = np.maximum(np.ptp(F[good], axis=0), SMALLEST_RANGE)
        nearest_good = np.abs(x[good] - ends[:, None]).argmin(axis=1)
        in_own_region = region == region[nearest_good, None]
        lags = np.where(in_own_region, np.inf, _lag(F[good], targets, ranges))
        start = good[lags.argmin(axis=1)]
        # A better point may lie anywhere up to the neighbours of the start, or one sample's spacing beyond.
        gaps = np.diff(x, prepend=x[0], append=x[-1])
        radius = np.maximum(gaps[start], gaps[start + 1]) + 1 / self.settings.density
        best, best_images = self._zoom(x[start], F[start], radius, targets, ranges)
        is_another_point = np.abs(best - ends) > self.settings.resolution
        return best[dominates(best_images, targets) & is_another_point]

    def _zoom(
        self, best: Array, best_images: Array, radius: Array, targets: Array, ranges: Array
    ) -> tuple[Array, Array]:
        """Move each point, in ever smaller steps, to where it lags least behind its target."""
        rows = np.arange(len(best))
        for _ in range(ZOOMS):
            radius = radius / ZOOM_FACTOR
            tries = np.clip(best[:, None] + radius[:, None] * TRIES, *self.settings.domain)
            new_images = self._evaluate(tries[:, 1:])  # the image of the first try is known
            try_images = np.concatenate([best_images[:, None], new_images], axis=1)
            winner = _lag(try_images, targets, ranges).argmin(axis=1)
            best = tries[rows, winner]
            best_images = try_images[rows, winner]
        return best, best_images

    def is_dominated(self, x: float) -> bool:
        """The verdict on one more point, which is not added to the survey."""
        (image,) = self._evaluate(np.array([x]))
        if np.isinf(image[0]):
            return True
        return bool(dominates(self.F[~self.dominated], image).any())

    def dominated_within(self, low: float, high: float) -> Array:
        """The dominated points seen strictly between low and high."""
        first = self._bad.searchsorted(low, "right")
        stop = self._bad.searchsorted(high, "left")
        return self._bad[first:stop]

    def apart(self, a: Solution, b: Solution) -> bool:
        """Was a dominated point seen between two disjoint solutions?"""
        return len(self.dominated_within(min(a.high, b.high), max(a.low, b.low))) > 0

    def unclaimed(self, population: list[Solution]) -> list[Solution]:
        """The middle point of each stretch of non-dominated points that is apart from every solution."""
        good = np.sort(self.x[~self.dominated])
        if len(good) == 0:
            return []
        dominated_to_the_left = self._bad.searchsorted(good)
        after_gaps = np.flatnonzero(np.diff(dominated_to_the_left)) + 1
        slack = self.settings.resolution
        points = []
        for stretch in np.split(good, after_gaps):
            middle = float(stretch[len(stretch) // 2])
            point = Solution(middle, middle)
            if all(self.apart(point, s) and not s.contains(point, slack) for s in population):
                points.append(point)
        return points

    def room(self, solution: Solution) -> tuple[float, float]:
        """Half the way from each end to the nearest dominated point beyond it."""
        left = self._bad[self._bad.searchsorted(solution.low) - 1]
        right = self._bad[self._bad.searchsorted(solution.high, "right")]
        return float(solution.low - left) / 2, float(right - solution.high) / 2


def _lag(candidates: Array, targets: Array, ranges: Array) -> Array:
    """How far each candidate is behind each target in its worst objective, as a share of that one's range.

    There is a row for each target. A candidate with a negative lag dominates the target.
    """
    lags = [(candidates[..., i] - targets[:, i, None]) / size for i, size in enumerate(ranges)]
    return np.maximum.reduce(lags)
