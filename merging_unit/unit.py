"""One merging unit: it publishes a bay's samples and switch positions, and hears its orders."""

from collections.abc import Iterator, Mapping
from string import digits
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from linemath.network import RealArray
from merging_unit.errors import PlantError
from merging_unit.options import ClockOptions
from merging_unit.source import ALL_POLES, Position
from merging_unit.waves.upload import Upload
from processbus.codec import quality
from processbus.codec.parser import kernel
from processbus.frames import Frames
from processbus.publish.goose import Publisher
from processbus.publish.sv import SvPublisher
from processbus.wiring import CLOSED, OPEN, Signal
from scl import signals
from scl.config import SampleOutput, UnitConfig
from scl.signals import Mode

_FULL_SCALE = 2**31 - 1
_CHANNELS = (*signals.CHANNELS, signals.SYNC_VOLTAGE)
_SUMS = {"VN": ("VA", "VB", "VC"), "IN": ("IA", "IB", "IC")}


class BreakerOrder(NamedTuple):
    close: bool
    poles: tuple[int, ...]
    whole_bus: bool


_ORDERS = {
    name: BreakerOrder(
        name.startswith(signals.CLOSE_INPUT),
        ("ABC".index(name[-1]),) if name[-1] in "ABC" else ALL_POLES,
        name == signals.BUS_TRIP_INPUT,
    )
    for name in signals.UNIT_INPUTS
}


class Unit:
    def __init__(
        self, config: UnitConfig, clock: ClockOptions, count_offset: int, simulate: bool
    ) -> None:
        self.config = config
        self.in_test = config.mode in (Mode.TEST, Mode.TEST_BLOCKED)
        self.operates = config.mode not in (Mode.BLOCKED, Mode.TEST_BLOCKED, Mode.OFF)
        marks = quality.TEST * self.in_test | quality.INVALID * (config.mode == Mode.OFF)
        self._streams = [
            _Stream(each, config.source_mac, simulate, marks) for each in config.samples
        ]
        self._smp_synch, self.count_offset = clock.smp_synch, count_offset
        self._goose = Publisher(config.publications, config.source_mac, simulate)
        self._goose.test = self.in_test
        self._goose.clock_synchronised = clock.smp_synch == 2
        self.upload = Upload()
        self._held: dict[str, BreakerOrder] = {}  # by the input that is true

    def synchronise(self, globally: bool) -> None:
        """A unit that is meant to be unsynchronised stays so."""
        if self._smp_synch:
            self._smp_synch, self._goose.clock_synchronised = 1 + globally, globally

    @property
    def tripped_poles(self) -> frozenset[int]:
        """Those at which a trip stands."""
        trips = (each for each in self._held.values() if self.operates and not each.close)
        return frozenset(pole for each in trips for pole in each.poles)

    @property
    def trip_coil(self) -> Signal:
        """Not valid in a unit that no trip can work."""
        wired = any(each.signal.startswith(signals.TRIP_INPUT) for each in self.config.bindings)
        return Signal(bool(self.tripped_poles), self.operates and wired)

    def order(self, name: str, signal: Signal) -> BreakerOrder | None:
        """What a change of an input asks of the breaker, if anything."""
        order = _ORDERS.get(name.rstrip(digits))
        if order is None or not (signal.good and signal.value):
            self._held.pop(name, None)
            return None
        rising, self._held[name] = name not in self._held, order
        barred = order.close and self.tripped_poles.intersection(order.poles)
        return order if rising and self.operates and not barred else None

    def sample_frames(
        self, index: int, rate_hz: int, samples: RealArray, stamps_ns: NDArray[np.int64]
    ) -> Iterator[Frames]:
        """`samples` begin at `index`, and their `rate_hz` is a multiple of each stream's."""
        for stream in self._streams:
            every = rate_hz // stream.publisher.stream.rate_hz
            taken = slice(-index % every, None, every)
            counts, marks = stream.quantised(samples[taken])
            first = -(-index // every) + self.count_offset
            yield stream.publisher.encode(first, counts, marks, stamps_ns[taken], self._smp_synch)

    def start(self, time_ns: int, position: Position) -> Iterator[Frames]:
        self.position = position
        self._goose.set(time_ns, {signals.TRIP_COIL: self.trip_coil} | self._shown(position))
        yield self._goose.poll(time_ns)

    def show(self, time_ns: int, position: Position) -> Iterator[Frames]:
        self.position = position
        return self.publish(time_ns, self._shown(position))

    def _shown(self, position: Position) -> dict[str, Signal]:
        good = self.config.mode != Mode.OFF
        earth = Signal(CLOSED if position.earthed else OPEN, good)
        breaker = Signal(position.breaker, good)
        poles = {n: Signal(position.pole(p), good) for p, n in enumerate(signals.POLE_POSITIONS)}
        return {signals.BREAKER_POSITION: breaker, signals.EARTH_SWITCH_POSITION: earth, **poles}

    def publish(self, time_ns: int, changes: Mapping[str, Signal]) -> Iterator[Frames]:
        yield from self.repeats(time_ns - 1)
        self._goose.set(time_ns, changes)
        yield self._goose.poll(time_ns)

    def repeats(self, until_ns: int, not_before_ns: int = 0) -> Iterator[Frames]:
        """The retransmissions and blocks of a wave record that are due by `until_ns`, each stamped
        with its time."""
        while 0 < (due_ns := min(self._goose.due_ns, self.upload.due_ns)) <= until_ns:
            if due_ns == self.upload.due_ns:
                self._goose.set(max(due_ns, not_before_ns), self.upload.next_state())
            yield self._goose.poll(max(due_ns, not_before_ns))


class _Stream:
    def __init__(self, output: SampleOutput, source_mac: bytes, simulate: bool, marks: int) -> None:
        self.publisher = SvPublisher(output.stream, source_mac, simulate)
        inputs = len(signals.CHANNELS) + (signals.SYNC_VOLTAGE in output.quantities)
        self._columns = np.arange(inputs)
        self._marks = np.full(len(output.quantities), marks, np.uint32)
        self._counts_per_unit = np.zeros((len(output.quantities), inputs))
        for channel, (quantity, scale) in enumerate(
            zip(output.quantities, output.scales, strict=True)
        ):
            if quantity is None:
                self._marks[channel] |= quality.INVALID
                continue
            if quantity not in (*_CHANNELS, *_SUMS) or not scale:
                raise PlantError(
                    "unknown_quantity",
                    f"{output.stream.sv_id}: channel {channel + 1} cannot carry {quantity!r} at a "
                    f"scale of {scale:g}. Check its data set and scaleFactor.",
                )
            for each in _SUMS.get(quantity, (quantity,)):
                self._counts_per_unit[channel, _CHANNELS.index(each)] = 1 / scale
            self._marks[channel] |= quality.DERIVED * (quantity in _SUMS)

    def quantised(self, samples: RealArray) -> tuple[NDArray[np.int32], NDArray[np.uint32]]:
        shape = len(samples), len(self._marks)
        counts, marks = np.empty(shape, np.int32), np.empty(shape, np.uint32)
        # Where the source has no VS, VA stands for it.
        samples = samples.take(self._columns, axis=1, mode="wrap")
        _quantise(samples, self._counts_per_unit, self._marks, counts, marks)
        return counts, marks


@kernel
def _quantise(
    samples: RealArray,
    counts_per_unit: RealArray,
    usual_marks: NDArray[np.uint32],
    counts: NDArray[np.int32],
    marks: NDArray[np.uint32],
) -> None:
    for row in range(len(samples)):
        for channel in range(len(usual_marks)):
            count, mark = 0.0, int(usual_marks[channel])
            for column in range(counts_per_unit.shape[1]):
                factor = counts_per_unit[channel, column]
                if factor and np.isnan(samples[row, column]):
                    mark |= quality.INVALID
                elif factor:
                    count += factor * samples[row, column]
            count = np.rint(count)
            if not abs(count) <= _FULL_SCALE:
                count = np.copysign(_FULL_SCALE, count)
                mark |= quality.QUESTIONABLE | quality.OUT_OF_RANGE
            counts[row, channel], marks[row, channel] = count, mark
