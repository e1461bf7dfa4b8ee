"""The protection of one bay: samples and binary inputs in, binary outputs out."""

import functools
import math
from collections.abc import Iterable, Mapping, Sequence
from enum import Enum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ied.errors import IedError
from ied.protection.arithmetic import COLUMNS, Fields, Record, Rings
from ied.protection.catalogue import ELEMENTS
from ied.protection.elements.breaker.trip import TYPE_CYCLES
from ied.protection.elements.conditions.selection import FAULT_TYPES
from ied.protection.inputs import HeardInput
from ied.protection.measuring.ends import END_COLUMNS
from ied.protection.measuring.phasors import CHANNELS
from ied.protection.plugins import RunningPlugins
from ied.protection.scan import scan
from ied.protection.signal_map import BUILT_IN, RELAY, SignalMap
from linemath.network import CircuitState, ComplexArray, FaultType, RealArray
from linemath.settings.model import ProtectionSettings
from processbus.wiring import Signal
from scl.declarations import PHASES, AnalogueInput, ProtectionElement, Trip, TripKind

SAMPLES_PER_CYCLE = range(16, 2049)
_HISTORY_CYCLES = 2.4  # two periods at the lowest frequency that is tracked
_ENDS_DEPTH_S = 0.5  # a block of samples, the rows that a channel held up, and the filters' window

# Each element, whether it is present, and its settings by name.
_Group = tuple[tuple[ProtectionElement, bool, tuple[tuple[str, Any], ...]], ...]


class Protection:
    """Counts time in samples, so how they are batched never changes a decision.

    `nominal_v` is rms, phase to phase. `signals` has the inputs and outputs, by `signal_map`.
    `ends` is the number of line ends whose samples `add_ends` will bring.
    """

    def __init__(
        self,
        settings: ProtectionSettings,
        frequency_hz: float,
        rate_hz: float,
        nominal_v: float,
        plugins: Sequence[ProtectionElement] = (),
        ends: int = 0,
    ) -> None:
        cycle = _samples_per_cycle(frequency_hz, rate_hz)
        rows = 1 << math.ceil(math.log2(_HISTORY_CYCLES * cycle))
        self._settings, self._rate_hz = settings, rate_hz
        depth = 1 << math.ceil(math.log2(_ENDS_DEPTH_S * rate_hz)) if ends else 1
        self._history = Rings(
            np.zeros((rows, COLUMNS)),
            np.zeros((rows, 6), complex),
            np.zeros((depth, 1 + END_COLUMNS * ends)),
        )
        self._history.samples[:, CHANNELS:] = np.nan
        self.group = state = settings.initial_group
        octets = _as_started(self._group(ELEMENTS), state, cycle, rate_hz, nominal_v)
        relays = np.frombuffer(bytearray(octets), RELAY)
        self._memory = (relays, relays.view(np.uint8), *self._history)
        self.relay: Record = Fields(relays)
        self._signals = np.zeros(len(BUILT_IN.signals), np.uint8)
        self.signals = 0
        self.signal_map = SignalMap([*ELEMENTS, *plugins]) if plugins else BUILT_IN
        self.plugins = RunningPlugins(plugins, relays, self._history) if plugins else None
        self._records = _records(relays)
        if self.plugins:
            self._records |= self.plugins.records
            _load(self.relay, self._records, self._group(plugins), state)
        self._heard: dict[tuple[ProtectionElement, str], HeardInput] = {}
        self._inputs: dict[str, list[tuple[HeardInput, str, int]]] = {}

    def bind(self, element: ProtectionElement, name: str, int_addr: str, phase: str = "") -> None:
        """Let the signal `int_addr` feed this input, or one phase of it."""
        if (heard := self._heard.get((element, name))) is None:
            analogue = isinstance(element.inputs[name], AnalogueInput)
            heard = self._heard[element, name] = HeardInput(self._records[element][name], analogue)
        peer, bit = int_addr.partition(".")[0], PHASES.index(phase) if phase else 0
        heard.expect(peer, bit)
        self._inputs.setdefault(int_addr, []).append((heard, peer, bit))

    def hear(self, int_addr: str, signal: Signal) -> None:
        for heard, peer, bit in self._inputs.get(int_addr, ()):
            heard.take(peer, bit, signal)

    def data_objects(self, signals: int, changed: int, good: bool) -> dict[str, Signal]:
        """Those that show a changed signal or measured value."""
        shown = self.signal_map.data_objects(signals, changed, good)
        for mask, element, name, data_object in self.signal_map.analogues:
            if changed & mask:
                shown[data_object] = Signal(self._records[element][name]["value"].item(), good)
        return shown

    def add_ends(self, rows: RealArray, waits: NDArray[np.int64]) -> None:
        """VA VB VC IA IB IC of every end, this one first. Each row waits for so many samples."""
        ring, ends = self._history.ends, self.relay.differential.ends
        first = ends.received + 1
        slots = np.arange(first, first + len(rows)) % len(ring)
        ring[slots, 0], ring[slots, 1:] = waits + (self.relay.phasors.count + 1), rows
        ends.received = first + len(rows) - 1

    def run(self, samples: RealArray) -> int:
        """Take samples up to the first that changes `signals`, and return their count.

        A row holds VA VB VC IA IB IC, primary, the parallel circuits' 3I0, and may go on with the
        other columns. NaN is missing.
        """
        if samples.shape[1] not in (CHANNELS, COLUMNS):
            raise ValueError(f"a sample has {CHANNELS} or {COLUMNS} values, not {samples.shape[1]}")
        plugins, taken = self.plugins, 0
        if plugins is None:
            taken, changed = scan(*self._memory, samples, self._signals)
        else:
            changed = False
            while taken < len(samples) and not changed:
                one = samples[taken : taken + 1]
                changed = scan(*self._memory, one, self._signals)[1]
                changed, taken = plugins.step() or changed, taken + 1
        if changed:
            more = plugins.signals if plugins else b""
            self.signals = int.from_bytes(self._signals.tobytes() + more, "little")
        return taken

    def restart(self) -> None:
        """The next sample does not follow the last.

        What had started or tripped is let go, since the next current may be a healthy line's.
        """
        if not self.relay.phasors.count:
            return
        self.relay.phasors.restart = True
        for element, own in self._records.items():
            for name in () if element.persists else (*element.outputs, *element.state):
                own[name] = 0
        self.load_group(self.group)
        self.signals &= self.signal_map.persisting
        self._signals[:] = 0xFF  # so that the next sample reports them all
        if self.plugins:
            self.plugins.gather()

    def select_group(self, state: CircuitState) -> None:
        """Follow the parallel circuit's state, unless the settings fix the group."""
        if self._settings.initial.line.groups_follow and state is not self.group:
            self.load_group(state)

    def load_group(self, state: CircuitState) -> None:
        self.group = state
        _load(self.relay, self._records, self._group(self._records), state)

    def _group(self, elements: Iterable[ProtectionElement]) -> _Group:
        group, absent = vars(self._settings.groups[self.group]), self._settings.absent
        return tuple(
            [(e, e.name not in absent, tuple(vars(group[e.name]).items())) for e in elements]
        )

    @property
    def cause(self) -> Trip | None:
        """What operated first, in the latest trip."""
        outputs = [*BUILT_IN.trip_outputs, *(self.plugins.trip_outputs if self.plugins else ())]
        cause = int(self.relay.trip.cause)
        return outputs[cause - 1][2].trip if cause else None

    @property
    def fault_type(self) -> FaultType | None:
        """Of the latest trip. That of a sub-cycle trip may be corrected within the next cycle."""
        for_a_fault = self.cause and self.cause.kind is not TripKind.BREAKER
        return FAULT_TYPES[int(self.relay.trip.fault_type)] if for_a_fault else None

    @property
    def samples_to_name(self) -> int:
        """Until `fault_type` is final, for a trip so early that it may have missed a phase."""
        relay = self.relay
        if not (relay.incremental.operate and relay.disturbance.held):
            return 0
        return max(int(TYPE_CYCLES * relay.line.cycle) - int(relay.disturbance.age), 0)

    @property
    def poles(self) -> str:
        """Of the latest trip."""
        return "".join(p for n, p in enumerate("ABC") if self.relay.trip.last_poles >> n & 1)

    @property
    def frequency_hz(self) -> float:
        return float(self.relay.phasors.step_rad) * self._rate_hz / (2 * math.pi)

    def phasors(self) -> ComplexArray:
        """VA VB VC IA IB IC, rms. The latest sample is √2 times their real part."""
        return np.array(self.relay.phasors.value[:6], dtype=complex)


def _records(relays: NDArray[np.void]) -> dict[ProtectionElement, Record]:
    return {each: relays[each.name] for each in ELEMENTS}


def _load(
    relay: Record, records: Mapping[ProtectionElement, Record], group: _Group, state: CircuitState
) -> None:
    relay.line.parallel_earthed = state is CircuitState.EARTHED
    for element, present, settings in group:
        own = records[element]
        own["present"] = present
        for name, value in settings:
            is_choice = isinstance(value, Enum)
            own[name] = tuple(each is value for each in type(value)) if is_choice else value
        if element.prepare:
            element.prepare(getattr(relay, element.name), relay)


@functools.lru_cache(32)  # each shot of a study builds its relays anew
def _as_started(
    group: _Group, state: CircuitState, cycle: int, rate_hz: float, nominal_v: float
) -> bytes:
    """The built-in elements' memory before the first sample."""
    relays = np.frombuffer(bytearray(RELAY.itemsize), RELAY)  # np.zeros walks every field
    relay = Fields(relays)
    line = relay.line
    line.cycle, line.per_ms, line.nominal_v = cycle, rate_hz / 1e3, nominal_v / math.sqrt(3)
    _load(relay, _records(relays), group, state)
    return relays.view(np.uint8).tobytes()


def _samples_per_cycle(frequency_hz: float, rate_hz: float) -> int:
    count = rate_hz / frequency_hz
    if abs(count - round(count)) > 1e-6 or round(count) not in SAMPLES_PER_CYCLE:
        raise IedError(
            "bad_rate",
            f"{rate_hz:g} samples/s at {frequency_hz:g} Hz cannot be protected on. Use a whole "
            f"number of samples per cycle from {SAMPLES_PER_CYCLE[0]} to {SAMPLES_PER_CYCLE[-1]}.",
        )
    return round(count)
