"""The reader's best score in a lab's challenge."""

from collections.abc import Hashable


class BestScores:
    """One best score for each setting of a challenge."""

    def __init__(self) -> None:
        self.counting = True  # false while the picture shows a case that the lab set up by itself
        self._best: dict[Hashable, float] = {}

    def record(self, score: float, setting: Hashable, lowest: bool) -> float:
        better = min if lowest else max
        if self.counting:
            self._best[setting] = better(score, self._best.get(setting, score))
        return self._best.get(setting, score)
