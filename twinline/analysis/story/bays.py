"""What each bay's record shows, on one time base that counts from the inception."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from faultrecords.channels.status import Role, status_role
from linemath.events.alignment import align
from linemath.events.locating import LocatedEvent
from linemath.events.operations import Operation, find_operations
from linemath.events.recording import EndRecordings, Recording
from linemath.location.result import Location
from linemath.network import Network, Terminal
from linemath.signals.gaps import runs
from linemath.signals.sliding import SlidingPhasors, sliding_phasors
from linemath.signals.timing.inception import find_inceptions
from linemath.signals.timing.interruptions import LEAST_CURRENT_A
from linemath.signals.timing.overcurrent import Overcurrent, find_overcurrents
from twinline.analysis.story.result import BayTimeline, Span

_FEWEST_CYCLES = 2.5
_NEW_TRIP_CYCLES = 6  # two relays, and their several channels, tell of one trip
_STARTED_S = 3.0  # the longest that a relay times before it trips
_MOST_NAMES = 5
_FEW_CHANNELS = 12
_REIGNITION_CYCLES = 6
_OF_FIRST_FAULT = 0.2
_INDUCED = 0.15  # of the neighbour's load


class Pickup(NamedTuple):
    time_s: float
    channels: tuple[str, ...]


class RecordedTrip(NamedTuple):
    """A start and its trip. Either may be missing from the record."""

    start: Pickup | None
    trip: Pickup | None
    elements: tuple[str, ...] = ()  # the further channels that had picked up by the trip


@dataclass(frozen=True, eq=False)
class BayEvents:
    terminal: Terminal
    recording: Recording
    sliding: SlidingPhasors  # in the record's own time
    start_s: float
    load_a: float
    fault_a: float  # the largest phase current in the locator's window
    operations: tuple[Operation, ...]
    overcurrents: tuple[Overcurrent, ...]
    protection: tuple[RecordedTrip, ...]

    @property
    def name(self) -> str:
        return self.terminal.name

    @property
    def end_s(self) -> float:
        return self.start_s + self.recorded_s[-1][1]

    @cached_property
    def recorded_s(self) -> list[Span]:
        """The stretches that have currents, in the record's own time."""
        waveforms = self.sliding.waveforms
        known = runs(np.isfinite(waveforms.amperes.sum(axis=0))) or [(0, waveforms.count)]
        return [(a / waveforms.rate_hz, (b - 1) / waveforms.rate_hz) for a, b in known]

    @property
    def cycle_s(self) -> float:
        return 1 / self.sliding.frequency_hz

    @property
    def trips(self) -> list[Pickup]:
        return [each.trip for each in self.protection if each.trip]

    @property
    def last_a(self) -> float:
        """The largest phase current when the record ends."""
        return float(
            np.nan_to_num(self.sliding.rms_a[:, self.sliding.before(self.recorded_s[-1][1])]).max()
        )

    def next_opening(self, after_s: float) -> Operation | None:
        return next((e for e in self.operations if not e.closes and e.last_s > after_s), None)

    def dead_time_s(self, closing: Operation) -> float | None:
        earlier = [each for each in self.operations if each.last_s < closing.first_s]
        stops_s = [e.times_s[p] for e in earlier for p in closing.times_s if p in e.times_s]
        return closing.first_s - max(stops_s) if stops_s else None

    def fault_after(self, closing: Operation) -> tuple[int, float] | None:
        """The phase and the current of a fault that the poles close onto."""
        sliding, opening = self.sliding, self.next_opening(closing.last_s)
        until_s = closing.last_s + _REIGNITION_CYCLES * self.cycle_s
        until_s = min(until_s, opening.last_s if opening else until_s)
        first = sliding.after(closing.first_s - self.start_s)
        poles = list(closing.times_s)
        rms_a = np.nan_to_num(sliding.rms_a[poles, first : sliding.before(until_s - self.start_s)])
        if not rms_a.size:
            return None
        pole = int(rms_a.max(axis=1).argmax())
        high_a = rms_a[pole][rms_a[pole] > max(2 * self.load_a, _OF_FIRST_FAULT * self.fault_a)]
        if not self.fault_a or len(high_a) < min(6, rms_a.shape[1]):
            return None
        amperes = float(np.median(high_a))
        # A line's inrush may pass for a weak fault's current, but nothing trips for it.
        return (poles[pole], amperes) if opening or amperes > self.fault_a / 2 else None

    def timeline(self) -> BayTimeline:
        dead: list[list[Span]] = [[], [], []]
        for phase, spans in enumerate(dead):
            since_s: float | None = self.start_s
            own = [each for each in self.operations if phase in each.times_s]
            for each in own:
                if each.closes and since_s is not None:
                    spans.append((since_s, each.times_s[phase]))
                since_s = None if each.closes else each.times_s[phase]
            if own and since_s is not None:
                spans.append((since_s, self.end_s))
        return BayTimeline(self.name, (self.start_s, self.end_s), tuple(map(tuple, dead)))


def bay_events(
    network: Network, ends: Sequence[EndRecordings], event: LocatedEvent, location: Location
) -> list[BayEvents]:
    """The circuit's own bays, then their neighbours in service, as far as they can be timed."""
    own = {end.terminal: end.power for end in ends if end.power}
    recordings = own | {bay: each for end in ends for bay, each in end.by_bay().items()}
    if ends[0].terminal not in own:
        return []
    hz = network.frequency_hz
    if event.fault:
        window, alignments = event.fault.ends[0].window, event.fault.alignments
        zero_s, during_s = window.inception_s, (window.start_s, window.end_s)
    else:
        zero_s = next(iter(find_inceptions(own[ends[0].terminal].waveforms, hz)), 0.0)
        alignments, during_s = align(network, recordings), (zero_s, zero_s + 1.2 / hz)
    placed = location.distance_m is not None and location.fault_type
    faulted = placed.phases if placed else ()
    found = []
    for bay, recording in recordings.items():
        waveforms = recording.waveforms
        if bay in alignments and "IA" in recording.channels:
            if waveforms.duration_s * hz < _FEWEST_CYCLES:
                continue
            shared = bay not in own and any(each.name == recording.name for each in own.values())
            start_s = alignments[bay].start_s - zero_s
            span_s = (during_s[0] - zero_s, during_s[1] - zero_s)
            rises = {} if shared else _rises(recording, start_s)
            phases = faulted if bay in own else ()
            found.append(_bay(network, bay, recording, start_s, span_s, phases, rises))
    # An earthed circuit's induced current stops with its neighbour's, though it has no breaker.
    least_a = max(LEAST_CURRENT_A, _INDUCED * max((each.load_a for each in found), default=0))
    return [each for each in found if each.terminal in own or each.trips or each.load_a > least_a]


def _bay(
    network: Network,
    bay: Terminal,
    recording: Recording,
    start_s: float,
    during_s: Span,
    faulted: Sequence[int],
    rises: Mapping[str, Sequence[float]],
) -> BayEvents:
    hz = network.frequency_hz
    sliding = sliding_phasors(recording.waveforms, hz)
    rms_a, rms_v = np.nan_to_num(sliding.rms_a), np.nan_to_num(sliding.rms_v)
    before = sliding.before(-start_s - 0.1 / hz)
    load_a, live_v = float(np.median(rms_a[:, before])), float(rms_v[:, before].max())
    if live_v < 0.5 * rms_v.max():  # the line was dead
        live_v = float(np.median(rms_v.max(axis=1)))
    fault_a = float(rms_a[:, sliding.before(during_s[1] - start_s)].max())
    protection = tuple(_protection(rises, 1 / hz))
    trips_s = [each.trip.time_s - start_s for each in protection if each.trip]
    operations = tuple(
        replace(each, times_s={phase: at_s + start_s for phase, at_s in each.times_s.items()})
        for each in find_operations(network, bay, sliding, live_v, faulted, trips_s)
    )
    overcurrents = tuple(
        each._replace(
            start_s=each.start_s + start_s, fallen_s=each.fallen_s and each.fallen_s + start_s
        )
        for each in find_overcurrents(sliding, load_a, live_v)
    )
    return BayEvents(
        bay, recording, sliding, start_s, load_a, fault_a, operations, overcurrents, protection
    )


def _rises(recording: Recording, start_s: float) -> dict[str, list[float]]:
    rises: dict[str, list[float]] = {}
    for name, first, times_s in recording.status():
        rises.setdefault(name, []).extend(start_s + each for each in times_s[int(first) :: 2])
    return rises


def _protection(rises: Mapping[str, Sequence[float]], cycle_s: float) -> Iterator[RecordedTrip]:
    ordered = sorted((at_s, name) for name, times_s in rises.items() for at_s in times_s)
    trips = [each for each in ordered if status_role(each[1]) is Role.TRIP]
    since_s = last_s = -np.inf
    for at_s, _ in trips:
        if at_s - last_s > _NEW_TRIP_CYCLES * cycle_s:
            # What picked up for an earlier fault is no part of this trip.
            from_s = max(since_s, -cycle_s if at_s > 0 else at_s - _STARTED_S)
            risen = [each for each in ordered if from_s < each[0] <= at_s + 1e-6]
            start = _first(risen, Role.START)
            others = [name for _, name in risen if status_role(name) in (Role.START, None)]
            if len(set(others)) > _FEW_CHANNELS:  # a relay's inner logic
                others = [name for name in others if status_role(name) is Role.START]
            told = start.channels if start else ()
            elements = [name for name in dict.fromkeys(others[::-1]) if name not in told]
            trip = _first([each for each in risen if each[0] >= at_s], Role.TRIP)
            yield RecordedTrip(start, trip, tuple(elements[:_MOST_NAMES][::-1]))
            since_s = at_s + _NEW_TRIP_CYCLES * cycle_s
        last_s = at_s
    if not trips and (start := _first([e for e in ordered if e[0] > -cycle_s], Role.START)):
        yield RecordedTrip(start, None)


def _first(risen: Sequence[tuple[float, str]], role: Role) -> Pickup | None:
    own = [each for each in risen if status_role(each[1]) is role]
    if not own:
        return None
    names = [name for at_s, name in own if at_s == own[0][0]]
    if role is Role.TRIP:  # the general one before those of each pole and breaker
        names.sort(key=lambda name: (name.upper() != "TRIP", len(name)))
    return Pickup(own[0][0], tuple(names[:_MOST_NAMES]))
