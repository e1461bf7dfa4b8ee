"""The impairments that a test can apply to a stream."""

import math
from dataclasses import dataclass
from enum import StrEnum

from processbus.errors import ProcessBusError


class Kind(StrEnum):
    LOSS = "loss"
    DELAY = "delay"
    DUPLICATE = "duplicate"
    COUNTER_JUMP = "counter_jump"
    LOST_SYNC = "lost_sync"
    BAD_QUALITY = "bad_quality"


# What `amount` is, its default, and its least and greatest values.
_AMOUNTS = {
    Kind.LOSS: ("the share of frames lost", 1.0, 0, 1),
    Kind.DELAY: ("the delay in seconds", 0.005, 0, 10),
    Kind.DUPLICATE: ("the share of frames sent twice", 1.0, 0, 1),
    Kind.COUNTER_JUMP: ("the step of the counter", 1000.0, -65535, 65535),
    Kind.LOST_SYNC: ("unused", 0.0, 0, 1),
    Kind.BAD_QUALITY: ("the quality bits to set", 2.0, 1, 0x1FFF),
}


@dataclass(frozen=True)
class Impairment:
    kind: Kind
    stream: str  # an svID, a gocbRef, or a device's name for all that it sends
    start_s: float = 0.0  # from the origin, which may be negative
    duration_s: float = math.inf
    amount: float | None = None

    def __post_init__(self) -> None:
        if self.kind not in _AMOUNTS:
            raise _refusal(f"{self.kind!r} is no impairment. Use one of: {', '.join(Kind)}.")
        if not (math.isfinite(self.start_s) and self.duration_s > 0):
            raise _refusal(f"{self.kind}: give a finite start and a duration above 0.")
        meaning, _, least, greatest = _AMOUNTS[self.kind]
        if not least <= self.size <= greatest:
            raise _refusal(
                f"{self.kind}: the amount is {meaning}, and {self.size:g} is out of range. "
                f"Give {least} to {greatest}."
            )

    @property
    def size(self) -> float:
        """The amount, or the kind's default."""
        return _AMOUNTS[self.kind][1] if self.amount is None else self.amount


def _refusal(message: str) -> ProcessBusError:
    return ProcessBusError("bad_impairment", message)
