"""Progress bars."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

Report = Callable[[int, int | None], object]

Progress = bool | Report | None
"""None shows a bar once the work has lasted a second, on a terminal or in a notebook. True shows one at once
and anywhere, and False never. A function is told `(done, total)`, where the total may be None; it stops the
work by raising."""

_PATIENCE = 1.0


class _Bar:
    """Made only when it is due, so that short work pays nothing."""

    def __init__(self, label: str, unit: str, forced: bool) -> None:
        self.label, self.unit, self.forced, self.start = label, unit, forced, time.time()
        self.bar: Any = None

    def __call__(self, done: int, total: int | None) -> None:
        if self.bar is not None:
            self.bar.update(done - self.bar.n)
        elif self.forced or time.time() - self.start >= _PATIENCE:
            from tqdm.auto import tqdm

            hidden = False if self.forced else None
            self.bar = tqdm(desc=self.label, unit=self.unit, total=total, leave=self.forced, disable=hidden)
            self.bar.start_t = self.bar.last_print_t = self.start
            self.bar.update(done)


@contextmanager
def reporting(progress: Progress, label: str, unit: str) -> Iterator[Report]:
    if callable(progress):
        yield progress
    elif progress is False:
        yield lambda done, total: None
    elif progress is None or progress is True:
        report = _Bar(label, unit, forced=progress is True)
        try:
            yield report
        finally:
            if report.bar is not None:
                report.bar.close()
    else:
        raise TypeError(f"progress must be None, a bool or a function, not {type(progress).__name__}")
