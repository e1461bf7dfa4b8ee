"""Say how long a test will take, and how far it has come."""

import math
import time
from collections.abc import Callable, Sequence

from twinline.testing.preparing.shots import PlannedShot
from twinline.testing.preparing.systems import System, is_another_line
from twinline.testing.result import ShotResult, counts_of
from twinline.testing.running.procedure import NEW_LINE_NS
from twinline.testing.running.verdicts import Verdict

_LONG_S = 60.0  # a shorter test is not announced
_EVERY_S = 10.0
_RESTORING_S = 0.6  # for the line to be restored, and the relay to be heard again
_MOST_FAILURES = 3  # that are told of one sweep
_CAPTURED_BYTES = 150  # for each sample of a stream


def applications(shot: PlannedShot) -> int:
    """How many times a shot is applied: once, or once for each step of its search."""
    if shot.search is None:
        return 1
    start, end = (table := shot.search.table).span
    return 2 + max(math.ceil(math.log2((end - start) / table.resolution_at((start + end) / 2))), 0)


def durations_s(shots: Sequence[PlannedShot], pause_ms: float) -> list[float]:
    """Estimate each shot's duration. A stimulus that a signal may end early counts half."""
    found = []
    before: System | None = None
    for shot in shots:
        applied = shot.stimulus
        applied_s = (applied.longest_ns - min(applied.lead_ns, 0)) / 1e9
        applied_s /= 1 + bool(applied.until or applied.untils)
        settling_s = max(NEW_LINE_NS / 1e9 - pause_ms / 1e3, 0) * is_another_line(
            before, applied.system
        )
        found.append(applications(shot) * (pause_ms / 1e3 + applied_s + _RESTORING_S) + settling_s)
        before = applied.system
    return found


def duration_words(seconds: float) -> str:
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"


class PlanProgress:
    def __init__(self, say: Callable[[str], None], pause_ms: float, live: bool) -> None:
        self._say, self._pause_ms, self._live = say, pause_ms, live

    def announce(self, shots: Sequence[PlannedShot], captured_hz: int) -> None:
        """Say how long a long test takes. `captured_hz` is the samples saved a second."""
        total_s = sum(durations_s(shots, self._pause_ms))
        if total_s >= _LONG_S:
            count = sum(map(applications, shots))
            virtual = "" if self._live else ", and less in virtual time"
            size_gb = _CAPTURED_BYTES * captured_hz * total_s / 1e9
            size = f" The capture takes about {size_gb:.1f} GB." if size_gb > 0.1 else ""
            self._say(
                f"{len(shots)} shots, in about {count} applications. On a relay they take about "
                f"{duration_words(total_s)}{virtual}.{size}"
            )

    def start(self, left: Sequence[PlannedShot]) -> None:
        self._left, self._durations_s = left, durations_s(left, self._pause_ms)
        self._count, self._group = 0, list[ShotResult]()
        self._started_s = self._said_s = time.monotonic()

    def finished(self, shot: ShotResult) -> None:
        self._count += 1
        self._group.append(shot)
        following = self._left[self._count : self._count + 1]
        is_last = not following or following[0].group.number != shot.group.number
        unpassed = sum(each.verdict is not Verdict.PASSED for each in self._group)
        is_alone = is_last and len(self._group) == 1
        if is_alone or (shot.verdict is not Verdict.PASSED and unpassed <= _MOST_FAILURES):
            self._say(f"{shot.name}: {shot.verdict.value}. {shot.reason or ''}".rstrip())
        if is_last and not is_alone:
            self._say(f"{shot.group.name}: {counts_of(self._group)}.")
        if is_last:
            self._group = []
        if following and (now_s := time.monotonic()) - self._said_s >= _EVERY_S:
            done_s = sum(self._durations_s[: self._count])
            left_s = (sum(self._durations_s) / done_s - 1) * (now_s - self._started_s)
            self._say(
                f"{self._count} of {len(self._left)} shots; about {duration_words(left_s)} left."
            )
            self._said_s = now_s
