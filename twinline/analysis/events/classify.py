"""What an event was and, if it was a fault, where."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from faultrecords.record import Record
from linemath.estimation.earlier_fault import EarlierFault
from linemath.events.disturbance import Disturbance, disturbance_in
from linemath.events.pairing import ZONE_STEP_S
from linemath.events.signature import LIKELY, Relation, is_slight, is_within, mismatch
from linemath.finding import Finding
from linemath.location.result import MAY_BE_BEYOND
from linemath.network import Network, Terminal
from twinline.analysis.events.grouping import RecordGroup
from twinline.analysis.events.result import EXTERNAL, FAULT, POSSIBLE, UNKNOWN, LineEvent
from twinline.analysis.events.survey import BayRecord, RegisterVersion, register_of
from twinline.analysis.locate.bays import recorder_of
from twinline.analysis.locate.job import Located, locate_files
from twinline.analysis.locate.recordings import EndFiles
from twinline.errors import TwinlineError, user_errors
from twinline.files.line import LineFile
from twinline.files.output.atomic import write_whole
from twinline.files.records.bays import recording_of, select_channels
from twinline.files.records.storage import open_record

_Opener = Callable[[Path], Record]
_KINDS = (FAULT, POSSIBLE, EXTERNAL, UNKNOWN)  # from the one that matters most
_NO_FAULT = ("no_fault", "no_wave")
_SMALL = 0.1  # of the largest change of current
_CLOCKS_AGREE_S = 0.5
_ENOUGH_HZ = 1900.0  # for phasors
_NO_VOLTAGES = Finding(
    "no_voltages",
    "No record has three phase voltages and currents. Name them in its [[recorder]]'s channels.",
)


class Task(NamedTuple):
    group: RecordGroup
    report: str  # the name of its file
    earlier: tuple[EarlierFault, ...] = ()  # on its line, if its answer needs the far source


class _Trial(NamedTuple):
    kind: str | None  # None where no fault is seen
    located: Located | None = None
    errors: tuple[Finding, ...] = ()

    @property
    def is_sure(self) -> bool:
        found = self.located and self.located.result.location
        return bool(found and found.range_m and not found.has(MAY_BE_BEYOND.code))


def classify_event(lines: RegisterVersion, out: Path | None, miles: bool, task: Task) -> LineEvent:
    """Classify an event and locate its fault. A report is written in `out`, if given."""
    group, opened = task.group, cache(open_record)
    line = register_of(lines).lines[group[0].line]
    trials: list[_Trial] = []
    for circuit, faulted in _suspect_circuits(group):
        if faulted or not any(each.is_sure for each in trials):
            trials.append(_locate(line, task, circuit, opened))
    trials.sort(key=lambda each: ([*_KINDS, None].index(each.kind), not each.is_sure))
    best = trials[0] if trials else _Trial(UNKNOWN, errors=(_NO_VOLTAGES,))
    event = LineEvent.of(line.name, best.kind or _disturbance(line, group, opened), group)
    event = event.warned(*best.errors, *_clock_warnings(group))
    if not (best.kind and best.located):
        return event
    if out is not None:
        for suffix, text in best.located.report_files(miles).items():
            write_whole((out / task.report).with_suffix(suffix), text)
    placed = [best.located] + [e.located for e in trials[1:] if e.located and e.is_sure]
    locations = tuple(each.result.to_json() for each in placed)
    return replace(
        event,
        locations=locations,
        report=task.report if out else None,
        shown=tuple(best.located.event.shown),
        needs_source=any(each.located and each.located.event.needs_source for each in trials),
    )


def _suspect_circuits(group: RecordGroup) -> Iterator[tuple[int, bool]]:
    """The circuits that may be faulted, likeliest first.

    Each comes with whether it shows a fault of its own. A dead circuit is left out.
    """
    usable = [each for each in group if each.has_phasors or each.has_waves]
    largest_a = max((each.change_a for each in usable), default=0)
    suspects = []
    for circuit in {each.terminal.circuit for each in usable}:
        own = [each for each in usable if each.terminal.circuit == circuit]
        change_a = sum({each.terminal: each.change_a for each in own[::-1]}.values())
        if change_a >= _SMALL * largest_a or not any(each.has_phasors for each in own):
            fed = own[0].terminal != own[-1].terminal and is_within(
                own[0].signature, own[-1].signature
            )
            suspects.append((fed or any(each.opened for each in own), change_a, -circuit))
    return ((-circuit, faulted) for faulted, _, circuit in sorted(suspects, reverse=True))


def _locate(line: LineFile, task: Task, circuit: int, opened: _Opener) -> _Trial:
    """Locate on one circuit from all ends, or from any one end if that fails."""
    group = task.group
    ends = {
        bay: files
        for bay in line.network.ends(circuit)
        if (files := _end_files(line.network, group, bay, opened))
    }
    # The first end leads, and one with only waves would leave the other's phasors unused.
    bays = sorted(ends, key=lambda bay: not any(e.has_phasors for e in group if e.terminal == bay))
    own = [each for each in group if each.terminal.circuit == circuit]
    errors: list[Finding] = []
    for chosen in ([bays] if len(bays) > 1 else []) + [[each] for each in bays]:
        try:
            with user_errors():
                given = [ends[bay] for bay in chosen]
                located = locate_files(
                    line.path, given, *chosen[0], from_first_bus=True, earlier=task.earlier or None
                )
        except TwinlineError as error:
            errors.append(Finding(error.code, error.message))
        else:
            return _Trial(_kind(located, own), located, tuple(errors[:1]))
    if not (problems := [each for each in errors if each.code not in _NO_FAULT]):
        return _Trial(None)
    seen = any(each.exact for each in group)
    return _Trial(POSSIBLE if seen else UNKNOWN, errors=tuple(dict.fromkeys(problems)))


def _kind(located: Located, records: list[BayRecord]) -> str | None:
    """The kind of event on one circuit. A fault with no location is the line's if it tripped."""
    found = located.result.location
    if found.distance_m is not None:
        return FAULT
    if found.has("no_fault"):
        return None
    if found.has("not_on_line"):
        slight = all(is_slight(each.signature) for each in records)
        alone = located.result.ends or (found,)
        return None if slight or all(each.has("no_fault") for each in alone) else EXTERNAL
    unlike = mismatch(Relation.ACROSS, records[0].signature[None], records[-1].signature[None])
    return FAULT if any(each.opened for each in records) and not unlike > LIKELY else POSSIBLE


def _end_files(
    network: Network, group: RecordGroup, bay: Terminal, opened: _Opener
) -> EndFiles | None:
    """The best of the bay's records for phasors and for waves, with its neighbours'."""

    def best(terminal: Terminal, test: Callable[[BayRecord], bool]) -> Record | None:
        own = [each for each in group if each.terminal == terminal and test(each)]
        return opened(max(own, key=_merit).path) if own else None

    power, wave = best(bay, lambda each: each.has_phasors), best(bay, lambda each: each.has_waves)
    if power is None:
        return EndFiles(wave) if wave else None
    parallel = []
    for neighbour in network.neighbours(bay):
        if not (record := best(neighbour, lambda each: each.has_phasors or not each.has_waves)):
            break  # they go to the circuits in order
        parallel.append(record)
    return EndFiles(power, parallel=parallel, wave=None if wave is power else wave)


def _merit(record: BayRecord) -> tuple[float, ...]:
    rate_hz = min(record.rate_hz, _ENOUGH_HZ)
    return record.has_phasors, record.exact, not record.filtered, rate_hz, record.duration_s


@user_errors()
def _disturbance(line: LineFile, group: RecordGroup, opened: _Opener) -> str:
    found = {Disturbance.NONE}
    for each in (each for each in group if each.has_phasors):
        record = opened(each.path)
        network = line.at_frequency(record.frequency_hz).network
        channels = recorder_of(line, each.terminal, record).channels
        bay = select_channels(network, each.terminal, record, channels, parallel=True)
        waveforms = recording_of(record, bay).for_phasors(network.frequency_hz).waveforms
        found.add(disturbance_in(waveforms, network.frequency_hz))
    return min(found, key=list(Disturbance).index).value


def _clock_warnings(group: RecordGroup) -> Iterator[Finding]:
    first, *others = [each for each in group if each.exact] or group[:1]
    for each in others:
        ahead_s = (each.event_ns - first.event_ns) * 1e-9
        ahead_s -= ZONE_STEP_S * round(ahead_s / ZONE_STEP_S)
        if abs(ahead_s) > max(_CLOCKS_AGREE_S, first.duration_s, each.duration_s):
            yield Finding(
                "clocks_differ",
                f"{each.terminal.name}'s clock is {abs(ahead_s):.1f} s "
                f"{'ahead of' if ahead_s > 0 else 'behind'} {first.terminal.name}'s, time zones "
                "apart. The records were paired by their waveforms and by the other events.",
            )
