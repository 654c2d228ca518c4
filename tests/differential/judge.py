"""Put one random problem to the library, and every claim that comes back to the oracle."""

import itertools
from collections import Counter

import numpy as np

import moo_teach as mt
from moo_teach.calculus.boxes import Boxes
from moo_teach.certify.search import AIDS, FATES
from tests.differential.cases import Case, Undefined, exact, mp

UNDEFINED = (Undefined, ArithmeticError, ValueError)


class Trial:
    """`run` raises an AssertionError on a false claim, and otherwise counts what it checked."""

    def __init__(self, seed):
        self.case, self.seed, self.known, self.counts = Case(seed), seed, {}, Counter()
        self.rng = self.case.rng

    def truth(self, x):
        """The exact minimised values, or None if x is infeasible."""
        if (key := tuple(x)) not in self.known:
            try:
                self.known[key] = self.case.values(exact(x)) if self.case.feasible(exact(x)) else None
            except UNDEFINED:
                self.known[key] = "undefined"
        return self.known[key]

    def table(self, X):
        """The rows at which the oracle has values, and those."""
        rows = [i for i, x in enumerate(X) if isinstance(self.truth(x), list)]
        return X[rows], np.array([self.truth(X[i]) for i in rows], dtype=object).reshape(-1, len(self.signs))

    def run(self):
        case, counts = self.case, self.counts
        counts.update(problems=1, formulas=len(case.objectives) + len(case.constraints))
        tame = all(term.tame for term in case.objectives) and not case.ambiguous
        counts["tame"] += tame
        try:
            self.problem = problem = mt.Problem(**case.arguments)
            assert not case.ambiguous, "text with two readings was accepted"
            self.signs = np.where(case.maximize, -1, 1)
            mt.solve(problem, 1, "branch_and_bound", budget=2)
            self.sample()
            if not case.constraints and not case.integers:
                self.grid_methods(self.constants())
            elif not case.integers and self.seed % 4 == 0:
                result = mt.solve(problem, 1, "exhaustive", lipschitz=1, divisions=4)
                assert not result.guaranteed and len(self.table(result.X)[0]) == len(result.X)
            self.branch_and_bound()
            if self.seed % 2 == 0:
                epsilon = case.pick(["5%", self.epsilon])
                self.judge(mt.pareto_front(problem, epsilon, budget=case.pick([300, 8000]), progress=False))
            self.audit()
            self.boxes()
        except mt.MooTeachError:
            counts.update({"refused": 1, "tame and refused": tame})
        return counts

    def sample(self):
        """Check `evaluate` and `feasible`, and choose an ε of the size of the values' spread."""
        problem, case = self.problem, self.case
        X = case.points(600)
        if len(case.integers) == len(case.bounds):
            X = np.array(
                list(itertools.product(*(range(int(a), int(b) + 1) for a, b in case.bounds.values()))), float
            )
        self.places = case.known_places()
        few = self.rng.permutation(np.unique(X, axis=0))[
            : 16 if len(case.integers) < len(case.bounds) else None
        ]
        few = np.concatenate([few, self.places])
        X = np.unique(np.concatenate([X, self.places]), axis=0)
        if not any(problem.model.troubles):
            assert all(self.truth(x) != "undefined" for x in few), "an undefined place was missed"
        for x, flag, doubt in zip(few, problem.feasible(few), (problem.model.verdicts(few) == 0).any(axis=1)):
            assert doubt or self.truth(x) == "undefined" or flag == (self.truth(x) is not None), "feasible"
        self.X, self.F = self.table(few)
        F, (lo, hi) = problem.evaluate(self.X) * self.signs, problem.model.enclose(Boxes(self.X, self.X))
        assert ((lo <= self.F) & (hi >= self.F) & (lo <= F) & (hi >= F)).all(), "evaluate"
        if not case.wild and not case.rescaled and "e14" not in str(case.arguments):
            assert (abs(F - self.F) <= 1e-6 * (abs(self.F).max(axis=0, initial=0) + case.sizes)).all()
        self.all = X[problem.feasible(X)]
        self.floats = problem.evaluate(self.all) * self.signs
        spread = np.ptp(self.F, axis=0).astype(float) if len(self.X) else np.ones(len(self.signs))
        self.epsilon = np.where(spread > 1e-200, spread, 1) * 10 ** self.rng.uniform(-2.5, -0.5, len(spread))
        self.counts["values"] += self.F.size

    def constants(self):
        case, norm = self.case, self.case.pick(["inf", "inf", "inf", 2, 1])
        smooth = all(term.tame and term.smooth for term in case.objectives)
        self.counts["Lipschitz"] += smooth
        try:
            bounds = mt.lipschitz_bounds(self.problem, norm, rtol=0.02, budget=1500)
        except mt.MooTeachError:
            self.counts["Lipschitz and refused"] += smooth
            return None
        order, dual = {"inf": (mp.inf, 1), 2: (2, 2), 1: (1, mp.inf)}[norm]
        for term, bound, values in zip(case.objectives, bounds, self.floats.T):
            assert bound.lower <= bound.upper
            assert bound.lower <= self.slope(term, bound.witness, dual) * (1 + 1e-6) + 1e-200, "not attained"
            for x in (*self.X[:2], *self.places):
                assert self.slope(term, x, dual) <= bound.upper * (1 + 1e-6) + self.noise(term, x), (
                    "too steep"
                )
            a, b = exact(self.all[values.argmin()]), exact(self.all[values.argmax()])
            fa, fb = term.at(a), term.at(b)
            for _ in range(24):  # closing in on the steeper half finds a jump
                length = mp.norm([u - v for u, v in zip(a, b)], order)
                assert abs(fa - fb) <= bound.upper * length + 1e-40 * (1 + abs(fa)), "a chord is too steep"
                fc = term.at(c := [(u + v) / 2 for u, v in zip(a, b)])
                a, fa, b, fb = (a, fa, c, fc) if abs(fc - fa) > abs(fc - fb) else (c, fc, b, fb)
            self.counts["constants"] += 1
        return bounds if norm == "inf" else None

    def noise(self, term, x):
        widths = self.problem.upper - self.problem.lower
        return 1e-30 * (1 + abs(term.at(exact(x)))) / widths[widths > 0].min()

    def slope(self, term, x, dual):
        """The size of the gradient just inside the box from x."""
        low, high = exact(self.problem.lower), exact(self.problem.upper)
        x = [
            u + (a + (b - a) * self.rng.uniform(0.3, 0.7) - u) * 1e-20 for u, a, b in zip(exact(x), low, high)
        ]
        steps = [(j, (b - a) * 1e-30) for j, (a, b) in enumerate(zip(low, high)) if a < b]
        f = term.at(x)
        return mp.norm(
            [(term.at([u + h * (i == j) for i, u in enumerate(x)]) - f) / h for j, h in steps], dual
        )

    def grid_methods(self, bounds):
        if bounds is None:
            return
        problem, K = self.problem, np.array([bound.upper for bound in bounds])
        steps = self.rng.uniform(2, [60, 12, 5][len(problem.variables) - 1])
        reach = K * (problem.upper - problem.lower).max() / steps / 2
        epsilon = np.where(reach > 1e-200, reach * self.rng.choice([1, 1, 30], len(K)), self.epsilon)
        epsilon[K.argmax()] = max(reach.max(), 1e-200)
        own = all(bound.converged for bound in bounds) and self.seed % 5 == 0
        for method in ("exhaustive", "random", "genetic"):
            options = dict(
                delta=1 - 1e-9, lipschitz=None if own else bounds, mutation_rate=0.9, seed=self.seed
            )
            self.judge(mt.solve(problem, epsilon, method, progress=False, **options))

    def branch_and_bound(self):
        without = [aid for aid in AIDS if self.case.chance(0.7 if aid == "haste" else 0.15)]
        whole = len(self.case.integers) == len(self.case.bounds)
        budget = 20_000 if whole else self.case.pick([200, 2000, 2000])
        epsilon = self.epsilon * (1e-4 if whole else 1)
        result = mt.solve(
            self.problem, epsilon, "branch_and_bound", budget=budget, without=without, progress=False
        )
        assert result.evaluations <= budget
        if result.stopped == "infeasible":
            assert not len(self.X) and not len(self.table(self.all[:5])[0]), "it is feasible"
        self.counts.update(
            dict(zip(FATES, np.sum([step.counts for step in result.history], axis=0).tolist()))
        )
        self.judge(result)

    def judge(self, result):
        assert mt.dominance.nondominated(result.F, self.case.maximize).all(), "a returned row is dominated"
        if not result.guaranteed:
            self.counts["no claim"] += 1
            return
        # Floats pick the most dangerous rivals and the points that answer them. The oracle decides.
        epsilon, F = result.epsilon, result.F * self.signs
        leads = (F[None] - self.floats[:, None]) / epsilon
        uncovered, beating = leads.max(axis=2).min(axis=1), leads.min(axis=2).max(axis=1)
        rivals = np.concatenate(
            [self.X, self.all[np.argsort(uncovered)[-3:]], self.all[np.argsort(beating)[-2:]]]
        )
        for x, f in zip(*self.table(rivals)):
            lead = (F - f.astype(float)) / epsilon
            answers = (self.returned(result.X[row]) for row in np.argsort(lead.max(axis=1)))
            assert any((z < f + epsilon).all() for z in answers), f"{result.method} leaves {x} uncovered"
            z = self.returned(result.X[lead.min(axis=1).argmax()])
            assert not (f <= z - epsilon).all(), f"{result.method}: {x} is better by ε"
        self.counts[result.method] += 1

    def returned(self, x):
        assert ((self.problem.lower <= x) & (x <= self.problem.upper)).all(), "outside the box"
        assert all(value % 1 == 0 for name, value in zip(self.case.bounds, x) if name in self.case.integers)
        assert isinstance(self.truth(x), list), f"{x} is infeasible"
        return np.array(self.truth(x), dtype=object)

    def audit(self):
        X, F = self.table(self.X[self.problem.feasible(self.X)][:3])
        if not len(X):
            return
        report = mt.audit(self.problem, X, 0.3, scale=self.epsilon, budget=800)
        for f, lower, upper, witness in zip(F, report.lower, report.upper, report.witness):
            best = self.all[[((f.astype(float) - self.floats) / self.epsilon).min(axis=1).argmax()]]
            for rival in (*self.F, *self.table(best)[1]):
                assert min((f - rival) / self.epsilon) <= upper + 1e-30, "the gap is above the bracket"
            assert min((f - self.returned(witness)) / self.epsilon) >= lower, "the witness falls short"
        self.counts["audit"] += 1

    def boxes(self):
        problem, whole = self.problem, len(self.case.integers) == len(self.case.bounds)
        width = 0.5 if whole else np.maximum(problem.upper - problem.lower, 1e-30) / self.case.pick([8, 64])
        found = mt.pareto_boxes(problem, width, budget=5000 if whole else 1000, progress=False)
        boxes = Boxes(found.low, found.high)
        is_empty = [(low == high).all() and self.truth(low) is None for low, high in zip(*boxes)]
        floors = problem.model.enclose(boxes.take(~np.array(is_empty, dtype=bool))).lo
        best = self.all[mt.dominance.nondominated(self.floats)]
        for x, f in zip(*self.table(self.X if whole else self.rng.permutation(best)[:6])):
            assert (floors <= f).all(axis=1).any(), f"no box can hold {x} or a point that beats it"
            tie = 1e-45 * (1 + abs(f))
            if whole and not ((f + tie >= self.F).all(axis=1) & (f - tie > self.F).any(axis=1)).any():
                assert ((found.low <= x) & (x <= found.high)).all(axis=1).any(), f"{x} is Pareto-optimal"
        self.counts["pareto_boxes"] += 1
