"""A progress bar that appears only once a run has lasted a second."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

DELAY = 1.0  # seconds

# Where this is set, as in a lab, it gets each report (done, total, unit) in place of the bar, and may
# raise KeyboardInterrupt to end the run.
listener: ContextVar[Callable[[int, int, str], None] | None] = ContextVar("listener", default=None)


@contextmanager
def progress_bar(total: int, unit: str, wanted: bool) -> Iterator[Callable[[int], None]]:
    """Yields a function to call with the amount done so far."""
    start = time.monotonic()
    listen = listener.get()
    bar: Any = None

    def reached(amount: int) -> None:
        nonlocal bar
        if listen is not None:
            listen(amount, total, unit)
        elif bar is not None:
            bar.update(amount - bar.n)
        elif wanted and time.monotonic() - start >= DELAY:
            from tqdm.auto import tqdm  # only now: in a notebook it loads ipywidgets

            bar = tqdm(total=total, initial=amount, unit=f" {unit}", unit_scale=True, leave=False)

    try:
        yield reached
    finally:
        if bar is not None:
            bar.close()
