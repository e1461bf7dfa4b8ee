"""Location by travelling waves: take the recorder's samples, and swap timings with the far ends."""

from functools import partial

import numpy as np

from ied.bay import Bay
from ied.location import wave_jobs
from ied.location.wave_jobs import Arrival, TimedPhasors
from linemath.network import Terminal
from linemath.signals.phasors import BayPhasors
from processbus.device import Urgent
from processbus.wiring import Signal
from scl import signals, wave_blocks
from scl.declarations import Peer
from scl.wave_blocks import Assembler

TIMEOUT_NS = 2_000_000_000  # from its trigger, for a record and the far ends' timings to come
_RECORD_INPUT, _BLOCK_INPUT = wave_blocks.INPUTS[-5], wave_blocks.INPUTS[-1]
# A recorder triggers on the first wave, and an element may start this much later.
_BEFORE_ONSET_NS = 100_000_000
_SAME_TRIGGER_NS = 5_000_000


class WaveExchange:
    def __init__(self, bay: Bay) -> None:
        self._bay = bay
        bound = {each.signal for each in bay.config.bindings}
        self.inputs = wave_blocks.INPUTS if _BLOCK_INPUT in bound else ()
        self._remotes = Peer.FAR_ENDS.of(bay.config.network, bay.config.terminal)
        self._values = dict.fromkeys(self.inputs, 0.0)
        self._assembler = Assembler()
        self._trigger_ns: int | None = None  # of a record that no trip has claimed
        self._own: Arrival | None = None

    def hear(self, name: str, signal: Signal) -> None:
        if not signal.good:
            return
        before, self._values[name] = self._values[name], signal.value.real
        if name == _RECORD_INPUT and signal.value != before:
            self._trigger_ns, self._own = self._bay.outbox.now_ns, None
        elif name == _BLOCK_INPUT and (currents := self._assembler.add([*self._values.values()])):
            self._bay.outbox.submit(Urgent(partial(wave_jobs.time_front, currents)))

    def timed(self, arrival: Arrival) -> None:
        if arrival.record == self._values.get(_RECORD_INPUT):
            self._own = arrival
            self._bay.outbox.publish(dict(zip(signals.ARRIVAL, map(Signal, arrival), strict=True)))

    def share(self, own: TimedPhasors) -> None:
        values = (own.inception_us, *map(complex, (*own.phasors.before, *own.phasors.during)))
        self._bay.outbox.publish(dict(zip(signals.FAULT_PHASORS, map(Signal, values), strict=True)))

    def claim(self, onset_ns: int) -> int | None:
        """When the recorder triggered for the fault that began at `onset_ns`, if it did."""
        trigger_ns, self._trigger_ns = self._trigger_ns, None
        return trigger_ns if trigger_ns and trigger_ns > onset_ns - _BEFORE_ONSET_NS else None

    def arrivals(self, trigger_ns: int) -> dict[Terminal, Arrival | None]:
        """Every end's timing of that record, or None for one that has not come."""
        found = {self._bay.config.terminal: self._own}
        for name, remote in self._remotes.items():
            found[remote] = None
            if values := self._since(trigger_ns, signals.remote_arrival(name)):
                record, arrival_ns, rise_ns, rate_hz = (int(each.real) for each in values[:4])
                found[remote] = Arrival(record, arrival_ns, rise_ns, rate_hz, values[4].real)
        return found

    def far_phasors(self, trigger_ns: int, frequency_hz: float) -> TimedPhasors | None:
        if (values := self._since(trigger_ns, signals.remote_phasors(Peer.FAR_ENDS.value))) is None:
            return None
        before_v, before_a, during_v, during_a = np.reshape(np.array(values[1:], complex), (4, 3))
        phasors = BayPhasors(before_v, before_a, during_v, during_a, frequency_hz)
        return TimedPhasors(int(values[0].real), phasors)

    def _since(self, trigger_ns: int, names: tuple[str, ...]) -> list[complex] | None:
        """The inputs' values, if any has changed since the trigger."""
        subscriber = self._bay.subscriber
        times = [subscriber.times(name) for name in names]
        heard = [subscriber.signal(name) for name in names]
        fresh = any(each and each.changed_ns > trigger_ns - _SAME_TRIGGER_NS for each in times)
        usable = fresh and all(each.good for each in heard) and any(each.value for each in heard)
        return [each.value for each in heard] if usable else None
