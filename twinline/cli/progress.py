"""How far a long job has come."""

import sys
import time

from twinline.cli.output import note

_LOG_EVERY_S = 2.0


class Progress:
    """One line that is rewritten on a terminal, and a line now and then in a log."""

    def __init__(self, finished: int = 0) -> None:
        self._first = finished + 1
        self._started_s = self._logged_s = time.monotonic()

    def show(self, finished: int, total: int) -> None:
        now_s, on_terminal = time.monotonic(), sys.stderr.isatty()
        if finished == self._first < total:
            self._started_s = self._logged_s = now_s  # the first also pays for starting up
        elif on_terminal or finished == total or now_s - self._logged_s >= _LOG_EVERY_S:
            left_s = (now_s - self._started_s) * (total - finished) / max(1, finished - self._first)
            line = f"{finished}/{total} " + (f"about {left_s:.0f} s left" if left_s else "done")
            end = "\r" if on_terminal and finished < total else "\n"
            print(line.ljust(40 * on_terminal), end=end, file=sys.stderr, flush=True)
            self._logged_s = now_s


class Stages:
    """A progress callback for a job with several named stages."""

    def __call__(self, stage: str, finished: int, total: int) -> None:
        if finished:
            self._line.show(finished, total)
        else:
            note(f"{stage}: {total}")
            self._line: Progress = Progress()
