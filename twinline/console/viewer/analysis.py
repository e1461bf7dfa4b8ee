"""Open a case's records, give each its bay, and locate the fault if that can be done."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from uuid import uuid4

from faultrecords.record import Record
from linemath.network import Network, Terminal
from twinline.analysis.line_from_record import line_from_record
from twinline.analysis.locate.job import Located, locate_files
from twinline.analysis.locate.recordings import EndFiles, has_only_waves
from twinline.console.viewer.case import UNUSED, Case
from twinline.errors import TwinlineError, user_errors
from twinline.files.line import LineFile, read_line
from twinline.files.records.storage import open_record
from twinline.files.register import Register, named_bay

_TWO_ENDS = (Terminal("S", 1), Terminal("R", 1))
_NO_LINE = (
    "There is no line data, so the fault cannot be located. Drop a line file here, or fill in "
    "the line under Records."
)


@dataclass(eq=False)
class OpenRecord:
    path: Path
    channels: str
    record: Record | None = None
    error: str | None = None
    bay: Terminal | None = None


@dataclass(eq=False)
class Analysis:
    case: Case
    records: list[OpenRecord]
    line: LineFile | None = None
    located: Located | None = None
    error: str | None = None  # why it is not
    notices: list[str] = field(default_factory=list)

    @property
    def terminals(self) -> Sequence[Terminal]:
        return self.line.network.terminals if self.line else _TWO_ENDS


def analyse(case: Case, register: Register, scratch: Path) -> Analysis:
    """Whatever goes wrong is told in it, so that the records can still be shown."""
    found = Analysis(
        case, [_open(path, case.choice(n).channels) for n, path in enumerate(case.records)]
    )
    try:
        with user_errors():
            found.line = _line(found, register, scratch)
    except TwinlineError as error:
        found.error = error.message
    _assign_bays(found)
    if not any(each.bay for each in found.records):
        found.error = found.error or "There is no record to show. Drop its files here."
    elif found.line is None:
        found.error = found.error or _NO_LINE
    else:
        try:
            with user_errors():
                found.located = _locate(found, found.line)
        except TwinlineError as error:
            found.error = error.message
    return found


def _open(path: Path, channels: str) -> OpenRecord:
    try:
        with user_errors():
            return OpenRecord(path, channels, open_record(path))
    except TwinlineError as error:
        return OpenRecord(path, channels, error=error.message)


def _line(found: Analysis, register: Register, scratch: Path) -> LineFile | None:
    """The case's own; or the one that names its records; or what a relay was set for."""
    records = [each.record for each in found.records if each.record]
    tied = {match.line.path for each in records for match in register.matches(each)}
    path = found.case.line or (tied.pop() if len(tied) == 1 else None)
    for record in sorted(records, key=has_only_waves):
        if path is None:
            with suppress(TwinlineError):
                derived = line_from_record(record)
                (path := scratch / uuid4().hex / "line.toml").parent.mkdir()
                path.write_text(derived.text, encoding="utf-8")
                found.notices.append(
                    f"The line is as {Path(record.name).name}'s relay was set for."
                )
                found.notices += [each.message for each in derived.warnings]
    hz = next((each.frequency_hz for each in records if each.frequency_hz), None)
    return read_line(path, needs=(), frequency_hz=hz) if path else None


def _assign_bays(found: Analysis) -> None:
    """As the user chose, or the names say. The others go to the ends that are still free."""
    bays, unnamed = {each.name: each for each in found.terminals}, []
    for index, each in enumerate(found.records):
        chosen = found.case.choice(index).bay
        if each.record and chosen != UNUSED:
            each.bay = bays.get(chosen or "") or _named(found, each.record)
            unnamed += [(each, each.record)] * (each.bay is None)
    for each, record in sorted(unnamed, key=lambda each: has_only_waves(each[1])):
        placed = [(e.bay, e.record) for e in found.records if e.bay and e.record]
        alike = {bay for bay, other in placed if has_only_waves(other) == has_only_waves(record)}
        free = [bay for bay in found.terminals if bay not in alike]
        beside = {bay.bus for bay, other in placed if other.station == record.station}
        same = [bay for bay in free if bay.bus in beside and has_only_waves(record)]
        each.bay = min(same or free, key=lambda bay: bay.circuit, default=None)
        if each.bay and not same and found.line:
            found.notices.append(
                f"{each.path.name} names no end, so it was taken for {each.bay.name}'s. If that "
                "is wrong, change it under Records."
            )


def _named(found: Analysis, record: Record) -> Terminal | None:
    if found.line and (matches := Register([found.line]).matches(record)):
        bays = {each.recorder.terminal for each in matches}
        if len({each.bus for each in bays}) == 1:
            return min(bays)
    bus, circuit = named_bay(found.terminals, record)
    return next((e for e in found.terminals if e.bus == bus and circuit in (None, e.circuit)), None)


def _locate(found: Analysis, line: LineFile) -> Located:
    network, choices = line.network, found.case.choices
    circuits = sorted({each.bay.circuit for each in found.records if each.bay})
    circuit = choices.circuit if choices.circuit in circuits else circuits[0]
    ends = {
        bay: files for bay in network.ends(circuit) for files in _end_files(found, network, bay)
    }
    # An end with only waves would, if it led, leave the other's phasors unused.
    bays = sorted(ends, key=lambda bay: has_only_waves(open_record(ends[bay].record)))
    window_s = choices.window_ms and (choices.window_ms[0] / 1e3, choices.window_ms[1] / 1e3)
    towers = found.case.towers or line.towers
    # A dropped line file may name no file of this machine's.
    if found.case.uploads and line.path.is_relative_to(found.case.uploads):
        if line.towers and not found.case.towers:
            found.notices.append(f"To see the towers, drop {line.towers.name} here too.")
        towers = found.case.towers
    given = [ends[bay] for bay in bays]
    return locate_files(
        line.path, given, *bays[0], window_s, towers or "", from_first_bus=True, needs_fault=False
    )


def _end_files(found: Analysis, network: Network, bay: Terminal) -> Iterator[EndFiles]:
    def of(terminal: Terminal, waves: bool) -> Iterator[tuple[Record, str]]:
        for each in found.records:
            if each.bay == terminal and each.record and has_only_waves(each.record) == waves:
                yield each.record, each.channels

    power, wave = next(of(bay, False), None), next(of(bay, True), None)
    parallel = []
    for neighbour in network.neighbours(bay) if power else ():
        if not (beside := next(of(neighbour, False), None)):
            break  # they go to the circuits in order
        parallel.append(beside)
    if main := power or wave:
        records, maps = [each for each, _ in parallel], [each for _, each in parallel]
        its_waves = wave[0] if power and wave else None
        yield EndFiles(main[0], main[1] or None, records, maps, its_waves, bool(network.tap(*bay)))
