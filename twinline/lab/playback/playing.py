"""Run a station's relays on recorded streams, one sample at a time."""

from collections.abc import Mapping
from dataclasses import replace

from ied.commands import MakeRecord
from ied.protection.elements.current.differential import BLOCKED
from linemath.events.recording import Recording
from linemath.network import CircuitState, Network, Terminal
from merging_unit import waveforms
from merging_unit.device import MergingUnits
from merging_unit.playback import FixedPlayer
from merging_unit.source import NS, Position
from processbus.device import Device
from processbus.events import AlarmEvent, Event
from processbus.impaired import Impaired
from processbus.impairments import Impairment, Kind
from processbus.wiring import CLOSED, OPEN
from scl.config import RecloseSettings
from twinline.files.scenario import Scenario
from twinline.lab.devices import build_relay, links_in_force
from twinline.lab.impairments import stream_names
from twinline.lab.playback.streams import LEAD_S, Streams, streams_of
from twinline.lab.shot.result import RecordOrigin, Shot
from twinline.lab.shot.station import Station
from twinline.lab.shot.tracker import MS, PREFAULT_NS, REMEMBERED_NS, ShotTracker
from twinline.lab.shot.virtual import START_NS
from twinline.runtime.virtual import LATENCY_NS, VirtualBus

_LATEST_NS = 2**32 * NS - 100 * NS  # that a capture or a GOOSE can be stamped with
_LOCATING_WAKE_NS = 10 * MS
_ON_WAVEFORMS = ("incremental", "fast_zone")
_FILTERED = (
    "{} holds the output of a relay's one-cycle filter, and not the waveforms. The incremental "
    "scheme and the sub-cycle zone 1 are off, and the times are a filtered record's: a trip comes "
    "up to a cycle later than it would have."
)


def play(scenario: Scenario, station: Station, recordings: Mapping[Terminal, Recording]) -> Shot:
    """`station` has a relay for each of `recordings`, and no other."""
    rate_hz = max(output.stream.rate_hz for unit in station.units for output in unit.samples)
    streams = streams_of(scenario.network, recordings, rate_hz)
    reference, first = next(iter(recordings.items()))
    dated_ns = first.start_ns - round(streams.times[reference].first_s * NS)
    first_index = (dated_ns if 10 * NS < dated_ns < _LATEST_NS else START_NS) * rate_hz // NS
    start_ns = first_index * NS // rate_hz

    def at_ns(time_s: float) -> int:
        return start_ns + round(time_s * NS)

    origins, ends_ns = {}, {}
    for relay in station.relays:
        first_s, inception_s, last_s = streams.times[relay.terminal]
        inception_ns = at_ns(first_s if inception_s is None else inception_s)
        name = recordings[relay.terminal].name
        origins[relay.name] = RecordOrigin(
            name, at_ns(first_s), inception_ns, inception_s is not None
        )
        ends_ns[relay.name] = at_ns(last_s)
    inception_ns = min(each.inception_ns for each in origins.values())
    record_ns = {
        name: min(end_ns, inception_ns + REMEMBERED_NS) for name, end_ns in ends_ns.items()
    }

    filtered = [each.name for each in recordings.values() if each.waveforms.filter_s]
    relays = _relays(scenario, station, _ON_WAVEFORMS if filtered else ())
    devices = [_units(scenario, station, streams, rate_hz, start_ns), *relays]
    bus = VirtualBus(devices, start_ns, capture=True)
    bus.run(start_ns)
    # The relays are woken as each sample arrives, so that a trip has that sample's time.
    for index in range(first_index, max(ends_ns.values()) * rate_hz // NS + 2):
        arrival_ns = index * NS // rate_hz + LATENCY_NS
        for name in [name for name, due_ns in record_ns.items() if due_ns < arrival_ns]:
            del record_ns[name]
            bus.tell(name, MakeRecord(inception_ns - PREFAULT_NS, origins[name].inception_ns))
        bus.run(arrival_ns)

    tracker = ShotTracker(scenario, station, bus.now_ns)
    tracker.note(bus.events)
    while bus.now_ns < tracker.located_ns and tracker.error():
        read = len(bus.events)
        bus.run(bus.now_ns + _LOCATING_WAKE_NS, _LOCATING_WAKE_NS)
        tracker.note(bus.events[read:])
    # While some record is not playing, an alarm about a stream says nothing of the event.
    from_ns, to_ns = max(each.first_sample_ns for each in origins.values()), min(ends_ns.values())
    events = [
        each
        for each in bus.events
        if from_ns <= each.time_ns <= to_ns or not _is_of_a_stream(each, station, scenario.network)
    ]
    shot = Shot(
        scenario, station, "playback", inception_ns, events, bus.captured(), tracker.error()
    )
    return replace(shot, origins=origins).noting(*streams.notes, *map(_FILTERED.format, filtered))


def _is_of_a_stream(event: Event, station: Station, network: Network) -> bool:
    """An alarm that 87L is blocked is, but for a line of which some end has no record."""
    if isinstance(event, AlarmEvent) and event.code == BLOCKED.code:
        bays = {each.name: each.terminal for each in station.relays}
        return set(network.remotes(bays[event.device])) <= set(bays.values())
    return isinstance(event, AlarmEvent) and bool(event.stream)


def _units(
    scenario: Scenario, station: Station, streams: Streams, rate_hz: int, start_ns: int
) -> Device:
    """They obey no relay. A bay has samples only around its record, and else only switches."""
    network, units, gaps = scenario.network, [], []
    for unit in station.units:
        times = streams.times.get(unit.terminal)
        units.append(replace(unit, bindings=(), samples=unit.samples if times else ()))
        if times:
            for name in (each.stream.sv_id for each in unit.samples):
                gaps.append(Impairment(Kind.LOSS, name, -1, 1 + times.first_s - LEAD_S))
                gaps.append(Impairment(Kind.LOSS, name, times.last_s + 0.01 / rate_hz))
    states = {each: network.circuit(each.circuit).state for each in network.terminals}
    positions = {
        bay: Position(
            CLOSED if state is CircuitState.IN_SERVICE else OPEN, state is CircuitState.EARTHED
        )
        for bay, state in states.items()
    }
    recording = waveforms.RecordedSignals(streams.samples, rate_hz)
    source = FixedPlayer(network.frequency_hz, recording, positions)
    return Impaired(MergingUnits(source, units), gaps, start_ns)


def _relays(scenario: Scenario, station: Station, off: tuple[str, ...]) -> list[Device]:
    """None listens for a relay that has no record, and none expects its breaker to answer."""
    sent, relays = stream_names([*station.units, *station.relays]), []
    links = links_in_force(scenario, station.links)
    for config in station.relays:
        heard = tuple(each for each in config.bindings if each.stream.gocb_ref in sent)
        protection = config.protection.switched_off("breaker_failure", "open_pole", *off)
        config = replace(config, bindings=heard, protection=protection, reclose=RecloseSettings())
        relays.append(build_relay(config, links, plugins=station.plugins))
    return relays
