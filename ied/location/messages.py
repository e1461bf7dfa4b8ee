"""The request and the reply, and their form as signals."""

import math
from collections.abc import Callable
from dataclasses import astuple, dataclass
from enum import IntEnum
from typing import Self

from linemath.signals.timing.window import FaultWindow
from processbus.wiring import Signal
from scl import signals

SignalReader = Callable[[str], Signal]


class Reference(IntEnum):
    """What the angles of a reply are measured from."""

    NONE = 0
    SAMPLE_TIME = 1  # a cosine that peaks at the request's inception
    BUS_VOLTAGE = 2  # positive sequence, in the window; before the fault if it collapses


@dataclass(frozen=True)
class Request:
    counter: int
    inception_us: int  # past the top of the second by smpCnt, plus smpSynch - 1 seconds
    start_us: int  # the window, from the inception
    end_us: int
    age_us: int  # from the inception to the request
    frequency_hz: float

    @classmethod
    def heard(cls, names: signals.RequestMembers, read: SignalReader) -> Self | None:
        """None unless every member is good and the window makes sense."""
        members = [read(name) for name in names]
        if not all(each.good and math.isfinite(each.value.real) for each in members):
            return None
        counter, inception, start, end, age = (int(each.value.real) for each in members[:-1])
        frequency_hz = float(members[-1].value.real)
        sensible = 0 <= start < end <= age and 10 < frequency_hz < 100
        return cls(counter, inception, start, end, age, frequency_hz) if sensible else None

    @staticmethod
    def counted_us(past_second_s: float, smp_synch: int) -> int:
        """An inception that also names its clock, and is -1 where there is none."""
        within_us = round(past_second_s * 1e6) % 1_000_000
        return within_us + (smp_synch - 1) * 1_000_000 if smp_synch else -1

    @property
    def smp_synch(self) -> int:
        return self.inception_us // 1_000_000 + 1

    def as_signals(self) -> dict[str, Signal]:
        return dict(zip(signals.REQUEST, map(Signal, astuple(self)), strict=True))

    def window(self, inception_s: float) -> FaultWindow:
        start_s, end_s = inception_s + self.start_us / 1e6, inception_s + self.end_us / 1e6
        return FaultWindow(inception_s, start_s, end_s, self.frequency_hz)


@dataclass(frozen=True)
class Reply:
    counter: int
    start_us: int
    end_us: int
    reference: int
    # 3I0; IA, IB and IC in the window; IA, IB and IC before the fault. None: not measured.
    amperes: tuple[complex, ...] | None

    @classmethod
    def heard(cls, names: signals.ReplyMembers, read: SignalReader) -> Self:
        header = [read(name).value for name in names[:4]]
        counter, start, end, reference = (v if isinstance(v, int) else 0 for v in header)
        currents = [read(name) for name in names[4:]]
        good = all(each.good and math.isfinite(abs(each.value)) for each in currents)
        amperes = tuple(complex(each.value) for each in currents) if good else None
        return cls(counter, start, end, reference, amperes)

    def as_signals(self, requester_circuit: int) -> dict[str, Signal]:
        names = signals.reply_to(requester_circuit)
        header = map(Signal, (self.counter, self.start_us, self.end_us, int(self.reference)))
        currents = map(Signal, self.amperes) if self.amperes else [Signal(0j, False)] * 7
        return dict(zip(names, (*header, *currents), strict=True))
