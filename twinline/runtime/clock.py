"""The time that live devices see."""

import ctypes
import time

_STEP_NS = 500_000  # less than this is the noise of reading two clocks
_TIME_ERROR = 5
_TIMEX_WORDS, _MAX_ERROR_US = 26, 3  # struct timex, in 64-bit words
_DISCIPLINED_WITHIN_US = 1000


class Clock:
    """Unix time that never steps.

    It is the monotonic clock, which NTP and PTP steer just as they do the wall clock, plus the
    distance between the two at the start. So setting the date can neither hang a device nor make
    it send a burst.
    """

    def __init__(self) -> None:
        self.offset_ns = _wall_offset_ns()
        self.wall_ahead_ns = 0  # the sum of the wall clock's steps since then

    def now_ns(self) -> int:
        return time.monotonic_ns() + self.offset_ns

    def sleep_until(self, due_ns: int) -> None:
        time.sleep(max(0, due_ns - self.now_ns()) / 1e9)

    def notice_step(self) -> int:
        """How far the wall clock has stepped since the last call."""
        step_ns = _wall_offset_ns() - self.offset_ns - self.wall_ahead_ns
        if abs(step_ns) < _STEP_NS:
            return 0
        self.wall_ahead_ns += step_ns
        return step_ns


def _wall_offset_ns() -> int:
    readings = [(time.monotonic_ns(), time.time_ns(), time.monotonic_ns()) for _ in range(3)]
    before, wall, after = min(readings, key=lambda reading: reading[2] - reading[0])
    return wall - (before + after) // 2


def is_disciplined() -> bool:
    """Whether adjtimex(2) shows the clock as steered, and its greatest error as under 1 ms.

    The kernel adds 0.5 ms a second to that error until a daemon lowers it again. So PTP passes,
    and a host that only asks a distant NTP server now and then does not.
    """
    timex = (ctypes.c_int64 * _TIMEX_WORDS)()
    state: int = ctypes.CDLL(None).adjtimex(timex)
    return 0 <= state < _TIME_ERROR and timex[_MAX_ERROR_US] <= _DISCIPLINED_WITHIN_US
