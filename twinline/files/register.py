"""The register: a folder of line files, and which of their bays a record is of."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from faultrecords.record import Record
from faultrecords.relay_report import RelayReport
from linemath.finding import Finding
from linemath.network import Network, Terminal
from twinline.errors import TwinlineError
from twinline.files.line import LineFile, read_line
from twinline.files.schema.recorders import RecorderIdentity

MAX_LINES = 5000
_FIRMWARE = re.compile(r"^(?:fid=)?(sel-.{1,12}?)-[rx]\d{3}-v\d.*")
# How far a relay's settings may be from the line file's values.
_SAME_SETTINGS, _USUAL_DIFFERENCE, _ANOTHER_LINE = 0.03, 0.15, 0.25


class RecorderMatch(NamedTuple):
    """A line, and the recorder on it that a record may come from."""

    line: LineFile
    recorder: RecorderIdentity


class Register:
    def __init__(self, lines: Iterable[LineFile], broken: Sequence[tuple[Path, str]] = ()) -> None:
        self.lines, self.broken = {each.path: each for each in lines}, broken
        self._by_name: dict[str, list[RecorderMatch]] = defaultdict(list)
        for line in self.lines.values():
            for each in line.recorders:
                name = each.station or each.device or each.sid or each.rid
                self._by_name[_comparable(name)].append(RecorderMatch(line, each))

    def matches(self, record: Record) -> list[RecorderMatch]:
        """The recorders that `record` may come from: those that share most names with it.

        An SEL relay that no [[recorder]] names is matched by its line settings.
        """
        names = record.station, record.device, *_relay_names(record)
        named = (
            match for name in {*map(_comparable, names)} for match in self._by_name.get(name, ())
        )
        scored = [(_names_shared(match.recorder, record), match) for match in named]
        if best := max((score for score, _ in scored), default=0):
            found = [match for score, match in scored if score == best]
            found.sort(key=lambda match: (match.line.path, match.recorder.terminal))
            # One station's name may stand for several bays, which the record's own names tell.
            return [match for match in found if _is_named(match, record)] or found
        return [match for line in self.lines.values() for match in _by_settings(line, record)]


def read_register(path: str | Path) -> Register:
    """Read one line file, or all in a folder. A folder's broken files are only noted."""
    path = Path(path)
    if not path.is_dir():
        return Register([_read(path)])
    files = sorted(
        each
        for each in path.rglob("*.[tT][oO][mM][lL]")
        if not any(part.startswith(".") for part in each.relative_to(path).parts)
    )
    if not 1 <= len(files) <= MAX_LINES:
        raise TwinlineError(
            "bad_register",
            f"{path}: holds {len(files)} .toml files. Give a folder of 1 to {MAX_LINES} line "
            "files, such as `twinline line` writes.",
        )
    lines, broken = [], []
    for each in files:
        try:
            lines.append(_read(each))
        except TwinlineError as error:
            broken.append((each, error.message))
    if not lines:
        raise TwinlineError("bad_register", broken[0][1])
    return Register(lines, broken)


def _read(path: Path) -> LineFile:
    """50 Hz stands in for a missing frequency, until `at_frequency` supplies a record's."""
    return read_line(path, needs=(), frequency_hz=50)


def identity(record: Record) -> str:
    """A record's names as [[recorder]] keys, for a message."""
    return ", ".join(f'{key} = "{name}"' for key, name in recorder_keys(record).items()) or "none"


def recorder_keys(record: Record) -> dict[str, str]:
    """The [[recorder]] keys that identify a record.

    Relays of one make may share a station and device, and differ only in `sid` and `rid`.
    """
    sid, rid = _relay_names(record)
    keys = {"station": record.station, "device": record.device, "sid": sid, "rid": rid}
    return {
        key: name
        for key, name in keys.items()
        if name and (key == "station" or _comparable(name) != _comparable(record.station))
    }


def named_bay(terminals: Sequence[Terminal], record: Record) -> tuple[str | None, int | None]:
    """The bus, and perhaps the circuit, in a record's device, station or file name."""
    stem = Path(record.source).stem
    for text in (record.device, record.station, stem):
        words = re.findall(r"[A-Z0-9]+", text.upper())
        bays = [each for each in terminals if each.name in words]
        if len(bays) == 1:
            return bays[0]
        rest = [each for each in words if each not in ("BUS", "END", "STATION", "SUBSTATION")]
        if bays:  # a capture of several bays
            break
        # "BUS_R", or a file's name such as "fault-R".
        alone = len(rest) == 1 or (rest and text == stem)
        if alone and rest[-1] in {each.bus for each in terminals}:
            return rest[-1], None
    return None, None


def check_settings(line: LineFile, terminal: Terminal, record: Record) -> list[Finding]:
    """Warn if the relay's settings differ from the line file's.

    If both its length and Z1 are far off, and no [[recorder]] names it, refuse it as another
    line's.
    """
    if record.relay is None:
        return []
    off = _differences(line.network, terminal.circuit, record.relay)
    if not (differing := [name for name in off if off[name] > _USUAL_DIFFERENCE]):
        return []
    relay = record.relay
    values = {"Z1": relay.z1_ohm, "Z0": relay.z0_ohm, "length": relay.length_km}
    set_for = ", ".join(
        f"{name} {abs(values[name] or 0):.4g} {'km' if name == 'length' else 'Ω'}"
        for name in differing
    )
    said = f"{record.name}: its relay is set for {set_for}, unlike {line.path}"
    named = any(_names_shared(each, record) for each in line.recorders)
    if not named and min(off.get("Z1", 0), off.get("length", 0)) > _ANOTHER_LINE:
        raise TwinlineError(
            "other_line",
            f"{said}, so it is of another line. Give that line's file. If it is of this one, add a "
            f"[[recorder]] with {identity(record)}.",
        )
    return [Finding("relay_settings_differ", f"{said}. Check which is right.")]


def _differences(network: Network, circuit: int, relay: RelayReport) -> dict[str, float]:
    """The relative difference in each value that both the relay and the line file give."""
    pairs = {
        "Z1": (relay.z1_ohm, "z1_ohm" not in network.missing and network.z1_ohm(circuit)),
        "Z0": (relay.z0_ohm, "z0_ohm" not in network.missing and network.z0_ohm(circuit)),
        "length": (relay.length_km, network.length_m(circuit) / 1e3),
    }
    return {
        name: abs(theirs - ours) / min(abs(theirs), abs(ours))
        for name, (theirs, ours) in pairs.items()
        if theirs and ours
    }


def _by_settings(line: LineFile, record: Record) -> list[RecorderMatch]:
    """The bays whose line data equal the relay's settings.

    They are at the bus where its station has a recorder, or else at a bus that has none.
    """
    network, relay = line.network, record.relay
    if relay is None or not relay.z1_ohm:
        return []
    here = {_comparable(record.station), _comparable(relay.sid)} - {"", _comparable(relay.rid)}
    buses = {r.terminal.bus for r in line.recorders if _comparable(r.sid or r.station) in here}
    taken = {each.terminal.bus for each in line.recorders}
    found = [
        RecorderMatch(line, RecorderIdentity(bay))
        for bay in network.terminals
        if (bay.bus in buses if buses else bay.bus not in taken)
        and max(_differences(network, bay.circuit, relay).values(), default=1) < _SAME_SETTINGS
    ]
    return [match for match in found if _is_named(match, record)] or found


def _is_named(match: RecorderMatch, record: Record) -> bool:
    (bus, circuit), bay = named_bay(match.line.network.terminals, record), match.recorder.terminal
    return not match.recorder.channels and bus == bay.bus and circuit in (None, bay.circuit)


def _names_shared(recorder: RecorderIdentity, record: Record) -> int:
    """How many of the recorder's names the record has, or 0 if any differs.

    `sid` and `rid` are not compared for a record that has no header.
    """
    sid, rid = _relay_names(record)
    count = 0
    for given, *own in (
        (recorder.station, record.station, sid),
        (recorder.device, record.device, rid),
        (recorder.sid if sid else "", sid),
        (recorder.rid if rid else "", rid),
    ):
        if given and _comparable(given) not in map(_comparable, own):
            return 0
        count += bool(given)
    return count


def _relay_names(record: Record) -> tuple[str, str]:
    return (record.relay.sid, record.relay.rid) if record.relay else ("", "")


def _comparable(name: str) -> str:
    """A name without case, spacing or SEL firmware version, none of which change the device."""
    return _FIRMWARE.sub(r"\1", " ".join(unicodedata.normalize("NFKC", name).casefold().split()))
