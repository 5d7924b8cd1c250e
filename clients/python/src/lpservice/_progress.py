"""A progress bar that appears only once a run has proved long."""

import sys
import time
from typing import Any

from ._types import Json

QUIET_SECONDS = 2.0

# A log file keeps every redraw, so it gets few.
REDRAW_SECONDS, LOGGED_REDRAW_SECONDS = 0.2, 30.0


class ProgressBar:
    """Shows the share of the needed digits that has been gained."""

    def __init__(self, is_wanted: bool) -> None:
        self._next_draw = time.monotonic() + QUIET_SECONDS if is_wanted else float("inf")
        self._bar: Any = None

    def show(self, job: Json) -> None:
        if time.monotonic() < self._next_draw:
            return
        if self._bar is None:
            from tqdm.auto import tqdm  # Slow to import, and most runs never need it.

            self._bar = tqdm(total=1, leave=False, bar_format="{percentage:3.0f}%|{bar}| {desc}")
        progress = job["progress"]
        residual = "" if progress["residual"] is None else f", residual {progress['residual']:.1e}"
        self._bar.n = progress["fraction"]
        self._bar.set_description_str(f"{job['status']}: {progress['evaluations']} evaluations{residual}")
        is_watched = sys.stderr.isatty() or "ipykernel" in sys.modules
        self._next_draw = time.monotonic() + (REDRAW_SECONDS if is_watched else LOGGED_REDRAW_SECONDS)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
