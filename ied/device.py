"""One line relay, as a device: frames in; trips, locations and records out."""

import functools
from collections import deque
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ied import metering
from ied.bay import Bay
from ied.commands import MakeRecord, SetGroup, SetMode, SetSimulation
from ied.events import SettingsGroupEvent, TripEvent, TripPhasesEvent
from ied.health import SelfSupervision
from ied.location import jobs, wave_jobs
from ied.location.locator import Locator
from ied.location.neighbour import with_answers_unsupervised
from ied.location.plugins import Amended
from ied.location.responder import Responder
from ied.outbox import Outbox
from ied.protection import signal_map
from ied.protection.catalogue import ELEMENTS
from ied.protection.core import Protection
from ied.protection.elements.schemes.pilot import Pilot
from ied.protection.measuring.phasors import CHANNELS
from ied.reclose import Recloser
from ied.recorder import Recorder
from ied.sampling.alignment import SampleBlock
from ied.sampling.clock import NEVER, SampleClock
from ied.sampling.wiring import wire_far_ends, wire_samples
from ied.switchgear import ParallelCircuits
from linemath.estimation.earlier_fault import EarlierFault
from processbus.device import Output
from processbus.events import AlarmEvent, ReadyEvent, RecoveredEvent
from processbus.frames import NO_FRAMES, Frames
from processbus.publish.goose import Publisher
from processbus.subscribe.subscriber import Subscriber
from processbus.wiring import CLOSED, OPEN, Signal
from scl.config import IedConfig
from scl.declarations import ProtectionElement, Trip
from scl.signals import OWN_POSITION, SYNC_VOLTAGE, Health, Mode

_METERING_PERIOD_NS = 500_000_000
# Longer than a busy host stalls a publisher. Until then, late samples are simply waited for.
_SILENCE_NS = 400_000_000
# Less than the far end of a blocking scheme takes to trip, after which a block would be too late.
_BLIND_NS = 5_000_000
# Quick trips come this soon after a disturbance. Then the lab's plant needs the CPU, to open poles.
_ALERT_CYCLES = 1.25
_EVERY_BIT = -1
_TRIP_OUTPUTS = signal_map.TRIP | signal_map.POLES

Updates = deque[tuple[int, str, Signal]]


def _protection(
    config: IedConfig, rate_hz: int, plugins: Sequence[ProtectionElement], far_ends: int
) -> Protection:
    """The protection core, with each element's inputs bound to their addresses in the SCD."""
    network, settings = config.network, config.protection
    if config.unbound_far_currents:
        settings = settings.switched_off("differential")
    nominal_v = network.nominal_v(config.terminal.bus)
    protection = Protection(settings, network.frequency_hz, rate_hz, nominal_v, plugins, far_ends)
    for each in _inputs(config, (*ELEMENTS, *plugins)):
        protection.bind(*each)
    return protection


@functools.lru_cache(32)  # each shot of a study builds its relays anew
def _inputs(
    config: IedConfig, elements: tuple[ProtectionElement, ...]
) -> tuple[tuple[ProtectionElement, str, str, str], ...]:
    return tuple(
        (element, name, int_addr, phase)
        for element in elements
        for int_addr, name, _, phase in element.int_addrs(config.network, config.terminal)
    )


class Relay:
    live = False  # whether the wire's clock runs on during a step, so that a trip must not wait

    def __init__(
        self,
        config: IedConfig,
        simulate: bool = True,
        plugins: Sequence[ProtectionElement] = (),
        earlier: Sequence[EarlierFault] = (),
        channel_delay_s: float = 0.0,
    ) -> None:
        """`simulate` marks its own GOOSE as simulated. `plugins` are those that its SCD names.

        It hears the far ends' samples `channel_delay_s` later than they arrive.
        """
        self.name = config.name
        sampled_circuits, self._aligner = wire_samples(config)
        rate_hz = self._aligner.rate_hz
        self._far_ends = far_ends = wire_far_ends(config, self._aligner, channel_delay_s)
        self._subscriber = Subscriber(
            (far_ends or self._aligner).streams,
            with_answers_unsupervised(config),
            config.accept_simulated,
            (far_ends or self._aligner).used_channels,
            config.name,
        )
        self._protection = _protection(config, rate_hz, plugins, far_ends.count if far_ends else 0)
        self._clock = SampleClock(rate_hz, config.network.frequency_hz)
        publisher = Publisher(config.publications, config.source_mac, simulate)
        self._outbox = Outbox(config.name, publisher)
        self._bay = bay = Bay(
            config,
            self._subscriber,
            self._aligner.history,
            sampled_circuits,
            self._clock,
            self._protection,
            self._outbox,
        )
        circuits = ParallelCircuits(bay)
        self._health = SelfSupervision(self._outbox)
        self._recorder = Recorder(bay)
        self._recloser = Recloser(bay)
        self._responder = Responder(bay)
        self._locator = Locator(bay, circuits, self._recloser.located, plugins, earlier)
        self.warm_up_job = self._locator.plugins.warm_up_job
        self._listeners: dict[str, Callable[[str, Signal], None]] = {
            OWN_POSITION: self._hear_position,
            **dict.fromkeys(self._locator.waves.inputs, self._locator.waves.hear),
            **dict.fromkeys(circuits.watched, circuits.hear),
            **dict.fromkeys(self._responder.counters, self._responder.hear_counter),
            **dict.fromkeys(self._responder.trips, self._responder.hear_trip),
        }
        self.subscribed = self._subscriber.streams
        self.published = tuple(each.stream for each in config.publications)

        self._mode = Mode(config.mode)
        self._outputs = 0
        self._named: tuple[str | None, int] = None, 0  # by the latest trip, and its smpCnt
        self._position: object = None  # of the breaker, while it is known
        self._onset_index = self._alert_until = 0
        self._silent_ns = NEVER
        self._metering_ns = self._due_ns = 0
        self._rest_of_step: Iterator[None] = iter(())
        self._blocking_scheme = config.protection.initial.scheme.pilot is Pilot.BLOCKING
        self._blind_ns = self._forced = 0  # when it counts as blind, and the outputs that this sets

    def warm_up(self) -> None:
        """Compile or load every kernel, so that the first sample does not wait for one."""
        spare = Relay(self._bay.config)
        spare._protection.run(np.zeros((0, CHANNELS)))
        samples = spare._subscriber.receive(0, NO_FRAMES).samples
        list(spare._aligner.release(np.zeros((1, samples.shape[1]), np.int64)))

    def step(self, now_ns: int, frames: Frames, messages: Sequence[object] = ()) -> Output:
        """Live, it ends as soon as a trip is published. The next step first does the rest."""
        for _ in self._rest_of_step:
            pass
        self._rest_of_step = self._work(now_ns, frames, messages)
        for _ in self._rest_of_step:
            if self.live:
                return Output(now_ns, [self._outbox.publisher.poll(now_ns)], alert=True)
        return self._outbox.close(self._due_ns, alert=self._clock.index < self._alert_until)

    def _work(self, now_ns: int, frames: Frames, messages: Sequence[object]) -> Iterator[None]:
        """Yields when it has published a trip, and nothing else of that sample yet."""
        self._outbox.now_ns = now_ns
        if not self._metering_ns:
            self._start()
        samples, changes, alarms = self._subscriber.receive(now_ns, frames)
        for alarm in alarms:
            self._outbox.events.append(alarm)
            if (alarm.code, alarm.stream) == ("samples_late", self._aligner.streams[0].sv_id):
                self._protection.relay.supervision.late = isinstance(alarm, AlarmEvent)

        updates = deque(changes)
        if self._far_ends:
            self._far_ends.take(samples)
        for block in self._aligner.release(samples):
            self._silent_ns, self._blind_ns = now_ns + _SILENCE_NS, now_ns + _BLIND_NS
            yield from self._protect(block, updates)
        if updates:
            self._hear(updates, NEVER)
        if now_ns >= self._silent_ns:
            self._silent_ns = NEVER
            self._on_sample_break()

        due_ns = self._block_while_blind(now_ns) if self._blocking_scheme else self._silent_ns

        for message in messages:
            self._execute(message)
            if isinstance(message, SetMode | SetSimulation):
                self._metering_ns = now_ns  # which reports the change
        self._locator.poll()
        if now_ns >= self._metering_ns:
            self._meter()
        if self._outbox.events:
            self._health.update(bool(self._protection.signals & signal_map.MEASURING))
        self._due_ns = min(due_ns, self._metering_ns, self._locator.due_ns, self._subscriber.due_ns)

    def _start(self) -> None:
        self._metering_ns = self._outbox.now_ns + _METERING_PERIOD_NS
        self._execute(SetMode(self._mode))
        self._execute(SetSimulation(self._subscriber.accept_simulated))
        self._outbox.publish({"LPHD1.PhyHealth": Signal(int(Health.OK))})
        self._recloser.show_status()
        self._outbox.event(ReadyEvent)
        absent = [each for each in ELEMENTS if each.name in self._bay.config.protection.absent]
        lacking = [each.description for each in absent]
        if self._recloser.lacks_sync_voltage:
            lacking.append(f"Synchronism check (no input {SYNC_VOLTAGE})")
        if unbound := self._bay.config.unbound_far_currents:
            lacking.append(f"Line differential (no input {unbound[0]})")
        if lacking:
            message = f"Not in the SCD, so not running: {'; '.join(lacking)}. Build the SCD again."
            self._outbox.event(AlarmEvent, "element_absent", message, stream="")

    def _protect(self, block: SampleBlock, updates: Updates) -> Iterator[None]:
        """Run protection, stopping wherever a GOOSE arrived, a timer ran out or an output moved."""
        clock, protection, count, done = self._clock, self._protection, len(block.samples), 0
        if block.after_break:
            self._on_sample_break()
            clock.index = block.first_index
            clock.run_due()
        if self._far_ends:
            protection.add_ends(*self._far_ends.due_in(block))
        while done < count:
            if updates:
                self._hear(updates, block.released_ns[done])
            end = min(count, done + clock.next_action - clock.index)
            if updates:
                end = done + int(block.released_ns[done:end].searchsorted(updates[0][0], "right"))
            taken = protection.run(block.samples[done:end])
            done += taken
            clock.index += taken
            if protection.signals != self._outputs and self._mode is not Mode.OFF:
                if protection.signals & ~self._outputs & signal_map.POLES:
                    changed = protection.signals ^ self._outputs
                    self._publish_outputs(protection.signals, changed & _TRIP_OUTPUTS)
                    yield
                self._on_outputs(protection.signals)
            while protection.plugins and protection.plugins.failures:
                failure = protection.plugins.failures.pop(0)
                self._outbox.event(AlarmEvent, failure.code, str(failure), stream="")
            if clock.next_action <= clock.index:
                clock.run_due()

    def _block_while_blind(self, now_ns: int) -> int:
        """With no samples the core cannot ask for a block. Returns when to look again."""
        blind = now_ns >= self._blind_ns
        forced = signal_map.SEND_BLOCK if blind and self._position != OPEN else 0
        if forced != self._forced:
            self._forced = forced
            self._publish_outputs(self._outputs, signal_map.SEND_BLOCK)
        return self._silent_ns if blind else self._blind_ns

    def _publish_outputs(self, outputs: int, changed: int) -> None:
        outputs, good = outputs | self._forced, self._mode is not Mode.OFF
        if shown := self._protection.data_objects(outputs, changed, good):
            self._outbox.publish(shown)

    def _hear(self, updates: Updates, before_ns: int) -> None:
        while updates and updates[0][0] < before_ns:
            _, name, signal = updates.popleft()
            self._protection.hear(name, signal)
            if listener := self._listeners.get(name):
                listener(name, signal)

    def _hear_position(self, name: str, signal: Signal) -> None:
        before, self._position = self._position, signal.value if signal.good else None
        if self._position == before:
            return
        if self._position == OPEN:
            self._recloser.breaker_opened()
        elif self._position == CLOSED:
            self._recloser.breaker_closed()

    def _on_outputs(self, outputs: int) -> None:
        before, self._outputs = self._outputs, outputs
        raised, index = outputs & ~before, self._clock.index - 1
        self._publish_outputs(outputs, outputs ^ before)
        self._recorder.note(index, outputs)
        if outputs & signal_map.FAULT_SEEN and not before & signal_map.FAULT_SEEN:
            self._onset_index = index
        if raised & signal_map.DISTURBANCE:
            self._alert_until = index + self._clock.cycles(_ALERT_CYCLES)
        if raised & signal_map.ELSEWHERE:  # so the relays that will trip need the CPU
            self._alert_until = 0
        if raised & signal_map.BREAKER_FAILED:
            self._recloser.breaker_failed()
        if raised & signal_map.POLES and (cause := self._protection.cause):
            self._tripped(cause, index, widened=bool(before & signal_map.TRIP))
        elif raised & (signal_map.DEAD_LINE | signal_map.OPEN_POLE):
            self._locator.measure_now()
        if raised & signal_map.OPEN_POLE:
            self._recloser.pole_opened()
        if (outputs ^ before) & self._protection.signal_map.alarming:
            self._report_alarms(before, outputs)

    def _report_alarms(self, before: int, outputs: int) -> None:
        for mask, alarm in self._protection.signal_map.alarms:
            if bool(outputs & mask) != bool(before & mask):
                kind = AlarmEvent if outputs & mask else RecoveredEvent
                self._outbox.event(kind, alarm.code, alarm.message, stream="")

    def _tripped(self, cause: Trip, index: int, widened: bool) -> None:
        """`widened`: from one pole to three."""
        protection, self._alert_until = self._protection, 0
        protection.relay.breaker_failure.late_ms = self._subscriber.lateness_ns(0, index) / 1e6
        smp_cnt = index % self._aligner.rate_hz  # of the sample that decided it
        self._outbox.event(TripEvent, cause.label, protection.fault_type, smp_cnt, protection.poles)
        self._named = protection.fault_type, smp_cnt
        if samples := protection.samples_to_name:
            self._clock.after(samples, self._name_again)
        if protection.fault_type and not (widened and self._locator.tripped_further()):
            self._locator.tripped(cause.kind, index if widened else self._onset_index)
        self._recloser.tripped(cause, protection.poles)

    def _name_again(self) -> None:
        (named, smp_cnt), found = self._named, self._protection.fault_type
        if found and found != named:
            self._outbox.event(TripPhasesEvent, found, smp_cnt)

    def _on_sample_break(self) -> None:
        """The next sample does not follow the last: finish what is pending, and reset any trip."""
        self._locator.measure_now()
        self._recloser.samples_broke_off()
        self._protection.restart()
        self._alert_until = 0
        if (kept := self._outputs & self._protection.signals) != self._outputs:
            self._on_outputs(kept)
        self._recorder.finish()

    def _execute(self, message: object) -> None:
        outbox = self._outbox
        match message:
            case jobs.Measured() | jobs.Unmeasurable() | jobs.LocationResult():
                self._locator.take(message)
            case Amended():
                self._locator.plugins.take(message)
            case jobs.Answered():
                self._responder.answered(message)
            case wave_jobs.Arrival():
                self._locator.waves.timed(message)
            case MakeRecord():
                self._recorder.make(message)
            case SetSimulation(on):
                self._subscriber.accept_simulated = on
                outbox.publish({"LPHD1.Sim": Signal(on)})
            case SetGroup(group):
                self._protection.load_group(group)
                outbox.event(SettingsGroupEvent, group=str(group))
            case SetMode(number):
                self._set_mode(Mode(number))

    def _set_mode(self, mode: Mode) -> None:
        publisher, in_test = self._outbox.publisher, mode in (Mode.TEST, Mode.TEST_BLOCKED)
        ends_test = publisher.test and not in_test
        if ends_test or Mode.OFF in (mode, self._mode):
            self._on_sample_break()  # a trip made in test must not go out as a real one now
        if ends_test and self._position == CLOSED:
            self._recloser.reset()
        self._mode = mode
        self._subscriber.accept_test = publisher.test = in_test
        self._publish_outputs(self._outputs, _EVERY_BIT)
        self._outbox.publish(dict.fromkeys(("LLN0.Mod", "LLN0.Beh"), Signal(int(mode))))

    def _meter(self) -> None:
        self._metering_ns = self._outbox.now_ns + _METERING_PERIOD_NS
        metering.report(
            self._bay, bool(self._outputs & signal_map.MEASURING), self._mode.name.lower()
        )
