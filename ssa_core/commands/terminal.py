"""A progress bar and notes on standard error, which leave standard output to the results."""

import shutil
import sys
from typing import Self

WIDTH = 20


class ProgressBar:
    """Redrawn in place on a terminal. Elsewhere it is silent or, if `logged`, a line for each tenth."""

    def __init__(self, *, logged: bool) -> None:
        self._live, self._logged = sys.stderr.isatty(), logged
        self._line, self._tenths = "", -1

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        if self._live and self._logged:
            print(file=sys.stderr)
        else:
            self._redraw("")

    def show(self, fraction: float, label: str) -> None:
        line = f"[{'#' * int(WIDTH * fraction):{WIDTH}}] {fraction:4.0%} {label}"
        if self._live:
            self._redraw(line[: shutil.get_terminal_size().columns - 1])
        elif self._logged and int(10 * fraction) > self._tenths:
            self._tenths = int(10 * fraction)
            print(line, file=sys.stderr)

    def say(self, note: str) -> None:
        """Print a note above the bar."""
        line = self._line
        self._redraw("")
        print(f"ssa-lab: {note}", file=sys.stderr)
        self._redraw(line)

    def _redraw(self, line: str) -> None:
        if line != self._line:
            print(f"\r{line:{len(self._line)}}\r", end="", file=sys.stderr, flush=True)
            self._line = line
