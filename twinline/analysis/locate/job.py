"""The `locate` job: from files to an answer and its report."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from faultrecords.channels.bay import OTHER_VOLTAGE
from linemath.errors import LineMathError
from linemath.estimation.earlier_fault import EarlierFault
from linemath.events.locating import LocatedEvent, locate_event
from linemath.events.measuring import End
from linemath.events.recording import EndRecordings, Recording
from linemath.events.selection import seen_from
from linemath.finding import Finding
from linemath.location.result import Location
from linemath.network import Network, Terminal
from twinline.analysis.locate.recordings import EndFiles, read_ends
from twinline.analysis.locate.result import FurtherFault, LocatedFault, RecordUsed
from twinline.analysis.story.build import tell_story
from twinline.errors import TwinlineError, user_errors
from twinline.files.output.atomic import write_whole
from twinline.files.output.results import write_result
from twinline.files.output.staging import check_output, output_folder
from twinline.files.records.storage import RecordSource
from twinline.files.tower_list import load_towers

_Paths = RecordSource | Sequence[RecordSource] | None
_SOURCE_NOT_LEARNT = Finding(
    "source_not_learnt",
    "The earlier faults do not show the far source. Earth faults at several places do, and so does "
    "any fault with the far end's record, or with the parallel circuit in service and recorded.",
)
_REPORT_FILES = {".html": "report.html", ".geojson": "patrol.geojson", ".kml": "patrol.kml"}


@user_errors()
def locate(
    line: str | Path,
    local: RecordSource,
    *,
    parallel: _Paths = None,
    remote: RecordSource | None = None,
    remote_parallel: _Paths = None,
    end: str | None = None,
    circuit: int | None = None,
    channels: str | None = None,
    parallel_channels: str | Sequence[str] | None = None,
    remote_channels: str | None = None,
    remote_parallel_channels: str | Sequence[str] | None = None,
    tap: _Paths = None,
    tap_channels: str | Sequence[str] | None = None,
    earlier: _Paths = None,
    earlier_parallel: _Paths = None,
    wave: RecordSource | None = None,
    remote_wave: RecordSource | None = None,
    window_ms: tuple[float, float] | None = None,
    towers: str | Path | None = None,
    miles: bool = False,
    playback: bool | None = None,
    out: str | Path | None = None,
) -> LocatedFault:
    """Locate a fault, measured from `local`'s end: the bus `end`, or as the record names it.

    `line` is a line file, or a folder of them. Records are files or `Record`s. `tap` holds
    the records of the taps' bays. `earlier` are the local bay's of earlier faults, oldest first,
    which show the far source, and `earlier_parallel` the parallel bay's of the same. `wave` and
    `remote_wave` are separate travelling-wave records. `window_ms` counts from the inception.
    `out` receives `report.html`, in miles if `miles`, `result.json` and the maps of the patrol.
    `playback` adds what twinline's relay does on the samples, which by default only `out` does.
    """
    if out is not None:
        check_output(out, "locate", [*_REPORT_FILES.values(), "result.json"])
    files = [EndFiles(local, channels, _paths(parallel), _texts(parallel_channels), wave)]
    if remote is not None:
        far_parallel = _paths(remote_parallel), _texts(remote_parallel_channels)
        files.append(EndFiles(remote, remote_channels, *far_parallel, remote_wave))
    elif remote_parallel or remote_channels or remote_parallel_channels or remote_wave:
        raise TwinlineError("no_remote", "The far end's options need its record: add --remote REC.")
    if len(_texts(tap_channels)) > len(_paths(tap)):
        raise TwinlineError("no_tap", "Each --tap-channels needs its record: add --tap REC.")
    taps = itertools.zip_longest(_paths(tap), _texts(tap_channels))
    files += [EndFiles(record, channels, is_tap=True) for record, channels in taps]
    window_s = window_ms and (window_ms[0] / 1e3, window_ms[1] / 1e3)
    located = locate_files(line, files, end, circuit, window_s, towers)
    if earlier or earlier_parallel:
        faults = _earlier_faults(located, files[0], _paths(earlier), _paths(earlier_parallel))
        located = locate_files(line, files, end, circuit, window_s, towers, earlier=list(faults))
    if out is not None if playback is None else playback:
        located = located.played_back()
    if out is None:
        return located.result
    with output_folder(out, "locate") as staging:
        for suffix, text in located.report_files(miles).items():
            write_whole(staging / _REPORT_FILES[suffix], text)
        write_result(staging, located.result.to_json())
    return replace(located.result, report=Path(out) / "report.html")


class Located(NamedTuple):
    """An answer, and the waveforms that it came from."""

    result: LocatedFault
    ends: list[EndRecordings]
    event: LocatedEvent
    line: Path

    def played_back(self) -> "Located":
        """Add what twinline's relay does on the samples. This takes seconds."""
        from twinline.analysis.story.playback import with_playback

        story = with_playback(self.result.story, self.line, self.result.network, self.ends)
        return self._replace(result=replace(self.result, story=story))

    @property
    def measured(self) -> list[tuple[End, Recording]]:
        """Each end that gave phasors, with its record."""
        powers = {each.terminal: each.power for each in self.ends}
        ends = self.event.fault.ends if self.event.fault else ()
        return [(end, power) for end in ends if (power := powers[end.terminal])]

    def report_files(self, miles: bool) -> dict[str, str]:
        from twinline.analysis.locate.report import report_files

        return report_files(self, miles)


def locate_files(
    line: str | Path,
    files: Sequence[EndFiles],
    end: str | None,
    circuit: int | None,
    window_s: tuple[float, float] | None = None,
    towers: str | Path | None = None,
    from_first_bus: bool = False,
    earlier: Sequence[EarlierFault] | None = None,
    needs_fault: bool = True,
) -> Located:
    """Locate from the end of the first of `files`, or from the line's first bus.

    `towers` replaces the list that the line file names, and "" leaves that out. Without
    `needs_fault`, records that show no fault get their story, and no error.
    """
    needs = ("z1_ohm", "z0_ohm") if len(files) == 1 else ("z1_ohm",)
    own, ends, warnings, relays = read_ends(line, files, needs, end, circuit)
    network, towers = own.network, own.towers if towers is None else towers
    length_m = network.length_m(ends[0].terminal.circuit)
    tower_list = load_towers(towers, length_m) if towers else None

    try:
        event = locate_event(network, ends, window_s, earlier or ())
    except LineMathError as error:
        if needs_fault or error.code != "no_fault":
            raise
        unplaced = Location.unplaced(network, ends[0].terminal)
        event = LocatedEvent(unplaced.refused(Finding(error.code, str(error))))
    findings = [found for _, each in _recordings(ends) for found in each.warnings]
    location = event.location.warned(*warnings, *findings)
    if earlier is not None and event.needs_source and not location.has("source_learnt"):
        location = location.warned(_SOURCE_NOT_LEARNT)
    if foreign := next((each for each in findings if each.code == OTHER_VOLTAGE), None):
        location = Location(location.fault_type, location.terminal, length_m, warnings=(foreign,))
        event = event._replace(alone=(), later=())
    first = network.ends(location.terminal.circuit)[0]
    if from_first_bus and location.terminal != first:
        location = seen_from(network, first, location)
    patrol = None
    if tower_list and location.range_m and not location.leg:
        on_main = (
            seen_from(network, first, location) if network.tap(*location.terminal) else location
        )
        assert on_main.distance_m is not None and on_main.range_m
        patrol = tower_list.patrol(on_main.distance_m, on_main.range_m, on_main.terminal != first)
        location = location.warned(*tower_list.warnings)
    window = event.fault.ends[0].window if event.fault else None
    used = tuple(_used(ends, event))
    story = tell_story(network, ends, event, location, relays)
    further = tuple(_further_faults(network, event, location.terminal))
    result = LocatedFault(
        network,
        location,
        tuple(event.alone),
        window,
        used,
        patrol,
        own.name,
        relays,
        story,
        further,
    )
    return Located(result, ends, event, own.path)


def _further_faults(network: Network, event: LocatedEvent, end: Terminal) -> Iterator[FurtherFault]:
    for each in event.later:
        assert event.fault and each.fault
        first_s, then_s = (it.ends[0].window.inception_s for it in (event.fault, each.fault))
        found = each.location
        yield FurtherFault(
            then_s - first_s, found if found.terminal == end else seen_from(network, end, found)
        )


def _earlier_faults(
    located: Located,
    like: EndFiles,
    records: Sequence[RecordSource],
    parallel: Sequence[RecordSource],
) -> Iterator[EarlierFault]:
    """Measure earlier faults of the same bay, with the channel maps of `like`."""
    if parallel and len(parallel) != len(records):
        message = "Give --earlier-parallel once for each --earlier, in the same order, or never."
        raise TwinlineError("earlier_unpaired", message)
    for n, record in enumerate(records):
        beside = parallel[n : n + 1]
        channels = like.parallel_channels if bool(beside) == bool(like.parallel) else ()
        files = EndFiles(record, like.channels, beside, channels)
        yield from locate_files(located.line, [files], *located.ends[0].terminal).event.shown


def _paths(given: _Paths) -> Sequence[RecordSource]:
    return [given] if isinstance(given, RecordSource) else given or ()


def _texts(given: str | Sequence[str] | None) -> Sequence[str]:
    return [given] if isinstance(given, str) else given or ()


def _recordings(ends: list[EndRecordings]) -> Iterator[tuple[Terminal, Recording]]:
    for end in ends:
        yield from end.by_bay().items()
        if end.wave:
            yield end.terminal, end.wave


def _used(ends: list[EndRecordings], event: LocatedEvent) -> Iterator[RecordUsed]:
    arrivals_s = {each.recording: each.front.arrival_s for each in event.waves if each}
    alignments = event.fault.alignments if event.fault else {}
    for terminal, each in _recordings(ends):
        rate_hz = each.waveforms.rate_hz
        record = RecordUsed(
            terminal.name, each.name, each.station, each.start_ns, rate_hz, each.channels
        )
        if each in arrivals_s:
            record = replace(record, arrival_s=arrivals_s[each])
        elif terminal != ends[0].terminal and (found := alignments.get(terminal)):
            record = replace(record, offset_s=found.offset_s, aligned_by=found.by)
        yield record
