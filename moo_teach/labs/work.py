"""Long work on a thread of its own, which reports its progress and can be stopped."""

import ctypes
import threading
import time
from collections.abc import Callable
from typing import Any

from moo_teach import display, progress

REPORT_EVERY = 0.1  # seconds
GRACE = 0.2  # seconds for which stopped work may go on, before it is interrupted wherever it is


class Abandoned(BaseException):
    """Ends work whose partial result is of no use. Unlike KeyboardInterrupt, no solver catches it."""


class Work(threading.Thread):
    """Calls `task`, and then `finish` with what it raised, or None. `show` gets the progress."""

    def __init__(
        self,
        task: Callable[[], None],
        finish: Callable[[BaseException | None], None],
        show: Callable[[dict[str, Any]], None],
        keep_partial: bool,
    ) -> None:
        super().__init__(daemon=True)
        self.task = task
        self.finish = finish
        self.show = show
        self.signal = KeyboardInterrupt if keep_partial else Abandoned
        self.stopped = False
        self._interruptible = False
        self._reported = 0.0
        self._guard = threading.Lock()

    def run(self) -> None:
        progress.listener.set(self._report)
        self.show({"text": "Working…"})
        failure = None
        try:
            try:
                self._interruptible = True
                self.task()
            finally:
                self._shield()
        except BaseException as error:
            failure = error
        progress.listener.set(None)
        self.show({})
        self.finish(failure)

    def _shield(self) -> None:
        with self._guard:
            self._interruptible = False

    def _report(self, done: int, total: int, unit: str) -> None:
        if self.stopped:
            self._shield()  # the solver now wraps up, and a second interruption would lose its result
            raise self.signal
        if time.monotonic() - self._reported >= REPORT_EVERY:
            self._reported = time.monotonic()
            text = f"{display.count(done)} of at most {display.count(total)} {unit}"
            self.show({"text": text, "share": done / max(total, 1)})

    def stop(self) -> None:
        """End the task at its next report or, if none comes soon, as Ctrl-C would."""
        if not self.stopped:
            self.stopped = True
            threading.Timer(GRACE, self._interrupt).start()

    def _interrupt(self) -> None:
        with self._guard:
            if self._interruptible:
                thread = ctypes.c_ulong(self.ident or 0)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(self.signal))
