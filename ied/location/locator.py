"""The tripping relay's part: measure the fault, gather the parallel currents, and locate it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from ied.bay import Bay
from ied.events import EarlierFaultsEvent
from ied.location import jobs, wave_jobs
from ied.location.messages import Request
from ied.location.neighbour import Neighbour, Pending, Query
from ied.location.plugins import PluginLocators
from ied.location.wave_jobs import Measurements, TimedPhasors
from ied.location.waves import TIMEOUT_NS, WaveExchange
from ied.sampling.clock import NEVER
from ied.sampling.history import Excerpt
from ied.switchgear import ParallelCircuits
from linemath.estimation.earlier_fault import EarlierFault, latest
from linemath.finding import Finding
from linemath.location.parallel import ParallelCurrents
from linemath.location.reclosure import BayView
from linemath.location.result import Location
from linemath.network import CircuitState, FaultType, Network
from processbus.events import Json
from processbus.wiring import Signal
from scl.config import ExchangeMode
from scl.declarations import ProtectionElement, TripKind

_BEFORE_CYCLES = 10
_LONGEST_BREAKER_CYCLES = 5
_PENDING_TRIPS = 16
_RESULTS = ("RFLO1.FltDiskm", "RFLO1.FltR", "RFLO1.FltLoop")
_LOOP_NUMBERS = {"AG": 1, "BG": 2, "CG": 3, "AB": 4, "BC": 5, "CA": 6}  # RFLO.FltLoop
_OTHER_LOOP = 7


@dataclass
class _Trip:
    counter: int
    onset_index: int
    trip_index: int
    trip_ns: int
    kind: TripKind
    fault_type: FaultType | None
    network: Network  # as it was switched when the fault began
    simulated: bool  # the relay was under test, or took simulated samples
    count: int = 1  # of the trips that it stands for
    excerpt: Excerpt | None = None
    measured: jobs.Measured | None = None
    query: Query | None = None
    # With a wave record:
    wave_trigger_ns: int | None = None  # until its waves have been dealt with
    phasors: TimedPhasors | None = None
    parallel: Mapping[int, ParallelCurrents] = field(default_factory=dict)
    by_phasors: Location | None = None  # while it waits for them


class Locator:
    def __init__(
        self,
        bay: Bay,
        circuits: ParallelCircuits,
        on_located: Callable[[Location], None],
        plugins: Sequence[ProtectionElement] = (),
        earlier: Sequence[EarlierFault] = (),
    ) -> None:
        self._bay = bay
        self._circuits = circuits
        self._on_located = on_located
        self.plugins = PluginLocators(bay, plugins)
        config = bay.config
        self._way = config.exchange.way
        bays = config.network.neighbours(config.terminal)
        self._neighbours = {each.circuit: Neighbour(bay, each.circuit) for each in bays}
        self.waves = WaveExchange(bay)
        self._earlier = list(earlier)
        self._last: BayView | None = None  # of the last fault on a live line
        self._counter = 0
        self._trips: dict[int, _Trip] = {}
        self._takes_plain_3i0 = self._way in (ExchangeMode.FREEZE, ExchangeMode.PUBLISHED)
        self.due_ns = NEVER

    def tripped(self, kind: TripKind, onset_index: int) -> None:
        """A fault is measured when the line is dead, or the breaker has had its time."""
        self.measure_now()
        bay = self._bay
        self._counter += 1
        self._trips.pop(self._counter - _PENDING_TRIPS, None)  # its job must have failed
        self._trips[self._counter] = _Trip(
            self._counter,
            onset_index,
            bay.clock.index - 1,
            bay.outbox.now_ns,
            kind,
            bay.protection.fault_type,
            self._circuits.network_at(onset_index),
            bay.subscriber.accept_simulated or bay.subscriber.accept_test,
        )
        since_onset_ns = (bay.clock.index - onset_index) * 10**9 // bay.history.rate_hz
        self._trips[self._counter].wave_trigger_ns = self.waves.claim(
            bay.outbox.now_ns - since_onset_ns
        )
        # What SCADA could read until now is the last fault's.
        bay.outbox.publish(dict.fromkeys(_RESULTS, Signal(0, good=False)))
        bay.clock.after(bay.clock.cycles(_LONGEST_BREAKER_CYCLES), self._measure)

    def tripped_further(self) -> bool:
        """Whether the fault of the last trip is yet to be measured, and so answers this one too."""
        if (trip := self._trips.get(self._counter)) is None or trip.excerpt is not None:
            return False
        trip.count += 1
        return True

    def measure_now(self) -> None:
        if self._bay.clock.cancel(self._measure):
            self._measure()

    def take(self, result: jobs.Measured | jobs.Unmeasurable | jobs.LocationResult) -> None:
        if (trip := self._trips.get(result.counter)) is None:
            return
        match result:
            case jobs.Measured():
                trip.measured = result
                self._query(trip, result)
            case jobs.Unmeasurable():
                self._located(trip, self._refusal(trip, result.reason))
            case jobs.LocationResult():
                if result.shown:
                    shown = replace(result.shown, simulated=trip.simulated)
                    self._earlier = latest([*self._earlier, shown])
                    self._bay.outbox.event(EarlierFaultsEvent, self._earlier)
                self._located(trip, result.location, result.estimate)

    def poll(self) -> None:
        """Called at every step, after its frames."""
        if self._takes_plain_3i0:
            for neighbour in self._neighbours.values():
                neighbour.listen()
        if self.due_ns != NEVER:
            self.due_ns = NEVER
            for trip in self._trips.values():
                if trip.query is not None:
                    self._gather(trip, trip.query)
                elif trip.by_phasors and trip.wave_trigger_ns:
                    self._gather_waves(trip, trip.by_phasors, trip.wave_trigger_ns)

    def _measure(self) -> None:
        bay, trip = self._bay, self._trips[self._counter]
        trip.excerpt = excerpt = bay.since(trip.onset_index - bay.clock.cycles(_BEFORE_CYCLES))
        sampled = bay.sampled_circuits if self._way is ExchangeMode.SAMPLES else ()
        trip_s = excerpt.seconds_at(trip.trip_index)
        hz = trip.network.frequency_hz
        compensated = trip.network.is_compensated(bay.config.terminal.circuit)
        bay.outbox.submit(
            partial(jobs.measure, trip.counter, excerpt, hz, compensated, trip_s, sampled)
        )

    def _query(self, trip: _Trip, measured: jobs.Measured) -> None:
        assert trip.excerpt is not None
        outbox, excerpt, window = self._bay.outbox, trip.excerpt, measured.window
        inception_ns = excerpt.start_ns + round(window.inception_s * 1e9)
        trip.query = Query(measured, inception_ns, trip.trip_ns, outbox.now_ns)
        inception_us = Request.counted_us(
            excerpt.past_second_s + window.inception_s, excerpt.smp_synch
        )
        if trip.wave_trigger_ns:
            trip.phasors = TimedPhasors(inception_us, measured.phasors)
            self.waves.share(trip.phasors)
        if self._way is ExchangeMode.REQUEST and self._neighbours:
            start_us, end_us = trip.query.window_us
            request = Request(
                counter=trip.counter,
                inception_us=inception_us,
                start_us=start_us,
                end_us=end_us,
                age_us=(outbox.now_ns - inception_ns) // 1000,
                frequency_hz=window.frequency_hz,
            )
            outbox.publish(request.as_signals())
        self._gather(trip, trip.query)

    def _gather(self, trip: _Trip, query: Query) -> None:
        bay = self._bay
        found = {
            circuit: neighbour.current(query)
            for circuit, neighbour in self._neighbours.items()
            if trip.network.circuit(circuit).state is not CircuitState.OPEN
        }
        deadline_ns = query.asked_ns + round(bay.config.exchange.reply_timeout_s * 1e9)
        if bay.outbox.now_ns < deadline_ns and any(isinstance(f, Pending) for f in found.values()):
            self.due_ns = min(self.due_ns, deadline_ns)
            return
        trip.query = None
        trip.parallel = {n: each for n, each in found.items() if isinstance(each, ParallelCurrents)}
        settled = [each.finding if isinstance(each, Pending) else each for each in found.values()]
        if any(each.tripped_too(query) for each in self._neighbours.values()):
            settled.append(jobs.PARALLEL_TRIPPED)
        bay.outbox.submit(
            partial(
                jobs.place,
                trip.counter,
                trip.network,
                bay.config.terminal,
                query.measured.phasors,
                trip.parallel,
                trip.kind is not TripKind.BACK_UP,
                [each for each in settled if isinstance(each, Finding)],
                [each for each in self._earlier if each.simulated == trip.simulated],
                self._last,
            )
        )
        if not (phasors := query.measured.phasors).was_dead:
            self._last = replace(phasors, waveforms=None), trip.parallel

    def _located(self, trip: _Trip, location: Location, estimate: Json | None = None) -> None:
        if trip.by_phasors is None:
            self._on_located(location)  # reclosing cannot wait for waves
        if trip.wave_trigger_ns:
            trip.by_phasors = location
            self._gather_waves(trip, location, trip.wave_trigger_ns)
        else:
            self._report(trip, location, estimate)

    def _gather_waves(self, trip: _Trip, by_phasors: Location, trigger_ns: int) -> None:
        """The far end's phasors come only if it trips too, so they are not waited for as long."""
        bay, own, arrivals = self._bay, trip.phasors, self.waves.arrivals(trigger_ns)
        far = own and self.waves.far_phasors(trigger_ns, own.phasors.frequency_hz)
        deadline_ns = trip.trip_ns + round(bay.config.exchange.reply_timeout_s * 1e9)
        if not all(arrivals.values()):
            deadline_ns = trigger_ns + TIMEOUT_NS
        elif far or not own:
            deadline_ns = 0
        if bay.outbox.now_ns < deadline_ns:
            self.due_ns = min(self.due_ns, deadline_ns)
            return
        trip.wave_trigger_ns = None
        measured = Measurements(own, far, trip.parallel) if own and far else None
        bay.outbox.submit(
            partial(wave_jobs.refine, trip.counter, trip.network, by_phasors, arrivals, measured)
        )

    def _refusal(self, trip: _Trip, reason: Finding) -> Location:
        nowhere = Location.unplaced(trip.network, self._bay.config.terminal)
        return replace(nowhere, fault_type=trip.fault_type).warned(reason)

    def _report(self, trip: _Trip, location: Location, estimate: Json | None) -> None:
        del self._trips[trip.counter]
        outbox = self._bay.outbox
        for _ in range(trip.count):
            self.plugins.announce(location, estimate, trip.excerpt, trip.measured)
        found = location.distance_m is not None
        loop = _LOOP_NUMBERS.get((location.fault_type or "")[:2], _OTHER_LOOP)
        resistance_ohm = location.resistance_ohm
        results = (
            Signal((location.distance_m or 0.0) / 1e3, found),
            Signal(resistance_ohm or 0.0, resistance_ohm is not None),
            Signal(_OTHER_LOOP if location.fault_type is FaultType.ABC else loop, found),
        )
        outbox.publish(dict(zip(_RESULTS, results, strict=True)))
