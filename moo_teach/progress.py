"""A progress bar that appears only once a run has lasted a second."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

DELAY = 1.0  # seconds
LEAST_TO_SHORTEN = 1000  # from this total on, 2500 is written 2.50k. Below it, 3 would be written 3.00

# Where this is set, as in a lab, it gets each report (done, total, unit) in place of the bar, and may
# raise KeyboardInterrupt to end the run.
listener: ContextVar[Callable[[int, int, str], None] | None] = ContextVar("listener", default=None)


class _Progress:
    """How far one run has come."""

    def __init__(self, total: int, unit: str, wanted: bool) -> None:
        self.total = total
        self.unit = unit
        self.wanted = wanted
        self.start = time.monotonic()
        self.listen = listener.get()
        self.done = 0
        self.evaluations = 0
        self.bar: Any = None

    def reached(self, amount: int) -> None:
        self.done = amount
        if self.listen is not None:
            self.listen(amount, self.total, self.unit)
        elif self.wanted and time.monotonic() - self.start >= DELAY:
            self._show()

    def _show(self) -> None:
        if self.bar is None:
            from tqdm.auto import tqdm  # only now: in a notebook it loads ipywidgets

            self.bar = tqdm(
                total=self.total,
                initial=self.done,
                unit=f" {self.unit}",
                unit_scale=self.total >= LEAST_TO_SHORTEN,
                leave=False,
                miniters=0,  # it is redrawn even if only the count of evaluations has moved
            )
        if self.evaluations:
            self.bar.set_postfix_str(f"{self.evaluations:,} points evaluated", refresh=False)
        self.bar.update(self.done - self.bar.n)


_running: ContextVar[_Progress | None] = ContextVar("running", default=None)


@contextmanager
def progress_bar(total: int, unit: str, wanted: bool) -> Iterator[Callable[[int], None]]:
    """Yields a function to call with the amount done so far."""
    progress = _Progress(total, unit, wanted)
    token = _running.set(progress)
    try:
        yield progress.reached
    finally:
        _running.reset(token)
        if progress.bar is not None:
            progress.bar.close()


def evaluated(points: int) -> None:
    """A black box reports each evaluation, since a single generation of them may take minutes."""
    progress = _running.get()
    if progress is not None:
        progress.evaluations += points
        progress.reached(progress.done)
