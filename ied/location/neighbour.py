"""How a relay that has tripped learns a parallel circuit's current."""

import cmath
import functools
from collections import deque
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ied.bay import Bay
from ied.location.jobs import Measured
from ied.location.messages import Reference, Reply
from linemath.finding import Finding
from linemath.location.parallel import ParallelCurrents
from processbus.wiring import Binding, Signal
from scl import signals
from scl.config import AngleReference, ExchangeMode, IedConfig

# Another relay's one-cycle filter lets some DC offset through, and its window is not ours.
_ONE_CYCLE_ERROR = 0.03
_REMEMBERED_VALUES = 4096
_PLAUSIBLE_AGE_NS = 2_000_000_000  # a time stamp further off is from a clock that is not set


@dataclass(frozen=True)
class Query:
    """A measured fault that lacks only the parallel currents. Times are by the relay's clock."""

    measured: Measured
    inception_ns: int
    trip_ns: int
    asked_ns: int

    @property
    def settled_ns(self) -> int:
        """When a one-cycle filter first holds nothing but the fault."""
        return self.inception_ns + round(1e9 / self.measured.window.frequency_hz)

    @property
    def window_us(self) -> tuple[int, int]:
        """Its start and end, from the inception."""
        window = self.measured.window
        start_s, end_s = window.start_s - window.inception_s, window.end_s - window.inception_s
        return round(start_s * 1e6), round(end_s * 1e6)

    @property
    def end_ns(self) -> int:
        window = self.measured.window
        return self.inception_ns + round((window.end_s - window.inception_s) * 1e9)


class Pending(NamedTuple):
    """No answer yet, and what to say if none comes."""

    finding: Finding


Outcome = ParallelCurrents | Finding | Pending


class _Received(NamedTuple):
    measured_ns: int
    arrived_ns: int
    changed_ns: int
    signal: Signal


@functools.lru_cache(32)  # each shot of a study builds its relays anew
def with_answers_unsupervised(config: IedConfig) -> tuple[Binding, ...]:
    """An answer's quality speaks of one fault, and stands until the next. An alarm would too."""
    answers: set[str] = set()
    for neighbour in config.network.neighbours(config.terminal):
        inputs = signals.from_parallel(neighbour.circuit)
        answers.update(
            inputs.reply, [inputs.residual] if config.exchange.way is ExchangeMode.FREEZE else []
        )
    return tuple(
        replace(b, supervised=False) if b.signal in answers else b for b in config.bindings
    )


class Neighbour:
    """One parallel circuit, as a source of its current."""

    def __init__(self, bay: Bay, circuit: int) -> None:
        self._bay = bay
        self._circuit = circuit
        self._settings = bay.config.exchange
        self._inputs = signals.from_parallel(circuit)
        self._received: deque[_Received] = deque(maxlen=_REMEMBERED_VALUES)

    def listen(self) -> None:
        """Keep each new frozen or published 3I0: which one is wanted is known only later."""
        subscriber = self._bay.subscriber
        times = subscriber.times(self._inputs.residual)
        if times is None or (self._received and self._received[-1].arrived_ns == times.arrived_ns):
            return
        stamped = times.t_ns is not None and 0 <= times.arrived_ns - times.t_ns < _PLAUSIBLE_AGE_NS
        measured_ns = times.t_ns if times.t_ns and stamped else times.arrived_ns
        signal = subscriber.signal(self._inputs.residual)
        self._received.append(_Received(measured_ns, times.arrived_ns, times.changed_ns, signal))

    def tripped_too(self, query: Query) -> bool:
        """Whether its relay's trip has stood at any time since the fault began."""
        subscriber, name = self._bay.subscriber, self._inputs.trip
        times = subscriber.times(name)
        if times is None or not (trip := subscriber.signal(name)).good:
            return False
        return bool(trip.value) or times.changed_ns > query.inception_ns

    def current(self, query: Query) -> Outcome:
        match self._settings.way:
            case ExchangeMode.REQUEST:
                return self._replied(query)
            case ExchangeMode.FREEZE:
                return self._frozen(query)
            case ExchangeMode.PUBLISHED:
                return self._published(query)
            case ExchangeMode.SAMPLES:
                lacking = "has no samples of the fault on this bay's clock"
                sampled = query.measured.sampled.get(self._circuit)
                return sampled or self._finding("no_parallel_samples", lacking)
            case ExchangeMode.NONE:
                return self._finding("no_exchange", "is not asked for its current")

    def _replied(self, query: Query) -> Outcome:
        subscriber, names = self._bay.subscriber, self._inputs.reply
        times = subscriber.times(names.counter)
        if times is None:
            return self._finding("no_reply", "has a relay that has never been heard")
        reply = Reply.heard(names, subscriber.signal)
        if reply.counter != query.measured.counter or times.arrived_ns < query.asked_ns:
            return Pending(self._finding("no_reply", "did not answer the request for its 3I0"))
        if reply.amperes is None or (reply.start_us, reply.end_us) != query.window_us:
            return self._finding("bad_reply", "could not measure the fault's window")
        amperes = np.array(reply.amperes)
        if reply.reference == Reference.BUS_VOLTAGE:
            amperes *= _direction(query.measured.phasors.reference_v)
        elif reply.reference != Reference.SAMPLE_TIME:
            return self._finding("no_common_reference", "answered with an unknown angle reference")
        return ParallelCurrents(complex(amperes[0]), amperes[1:4], amperes[4:])

    def _frozen(self, query: Query) -> Outcome:
        later = (h for h in self._received if h.changed_ns > query.trip_ns and h.signal.good)
        frozen = next(later, None)
        if frozen is None:
            return Pending(self._finding("no_reply", "sent no frozen 3I0 after the trip"))
        # The link is taken to be as slow one way as the other.
        delay_ns = round(self._settings.freeze_delay_s * 1e9)
        frozen_ns = (query.trip_ns + delay_ns + frozen.arrived_ns) // 2
        if not query.settled_ns <= frozen_ns <= query.end_ns:
            return self._finding("stale_reply", "froze its 3I0 outside the fault's window")
        return self._from_residual(frozen.signal, query)

    def _published(self, query: Query) -> Outcome:
        within = (
            heard
            for heard in reversed(self._received)
            if query.settled_ns <= heard.measured_ns <= query.end_ns
            and heard.changed_ns > query.inception_ns  # else only other members are new
        )
        if heard := next(within, None):
            return self._from_residual(heard.signal, query)
        return self._finding("stale_reply", "published no 3I0 that was measured within the fault")

    def _from_residual(self, residual: Signal, query: Query) -> Outcome:
        if not (residual.good and cmath.isfinite(residual.value)):
            return self._finding("bad_reply", "sent a 3I0 of bad quality")
        if not isinstance(residual.value, complex):
            return self._finding("no_common_reference", "sent a 3I0 without an angle")
        phasors = query.measured.phasors
        by_phase_a = self._settings.reference is AngleReference.PHASE_A
        reference_v = phasors.fault_v[0] if by_phase_a else phasors.reference_v
        residual_a = residual.value * self._settings.scale * _direction(reference_v)
        return ParallelCurrents(residual_a, error=_ONE_CYCLE_ERROR)

    def _finding(self, code: str, what: str) -> Finding:
        return Finding(code, f"Circuit {self._circuit} {what}.")


def _direction(phasor: complex) -> complex:
    return cmath.rect(1, cmath.phase(phasor))
