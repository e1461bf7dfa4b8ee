"""Find the line and the bay of each record that a user gives, and refuse another line's."""

from collections.abc import Collection, Sequence
from pathlib import Path

from faultrecords.record import Record
from linemath.errors import LineMathError
from linemath.finding import Finding
from linemath.location.single_ended import check_terminal
from linemath.network import Terminal
from twinline.errors import TwinlineError
from twinline.files.line import LineFile
from twinline.files.register import Register, identity, named_bay, read_register
from twinline.files.schema.recorders import RecorderIdentity


def line_in_register(folder: Path, record: Record) -> Path:
    register = read_register(folder)
    paths = sorted({match.line.path for match in register.matches(record)})
    if len(paths) > 1:
        raise TwinlineError(
            "several_lines",
            f"{record.name}: may be of {' or '.join(map(str, paths[:5]))}. Give one as --line.",
        )
    if not paths:
        broken = "".join(f" One cannot be read: {why}" for _, why in register.broken[:1])
        raise TwinlineError(
            "other_line",
            f"{record.name}: no line file in {folder} names it. Add a [[recorder]] with "
            f"{identity(record)} to its line's file.{broken}",
        )
    return paths[0]


def local_terminal(
    line: LineFile, records: Sequence[Record], end: str | None, circuit: int | None
) -> tuple[Terminal, list[Finding]]:
    """The first record's bay: from `end` and `circuit`, the recorders, or the records' names."""
    network = line.network
    bus, number = _bay_of(line, records[0])
    far_bus, far_number = _bay_of(line, records[1]) if len(records) > 1 else (None, None)
    circuit = circuit or number or far_number or 1
    buses = {each.name.casefold(): each.name for each in network.buses}
    given = end and buses.get(end.casefold(), end)
    try:
        if bus is None and far_bus:
            bus = network.remote(Terminal(far_bus, circuit)).bus
        terminal = Terminal(given or bus or network.circuit(circuit).from_bus, circuit)
        check_terminal(network, terminal)
    except LineMathError as error:
        raise TwinlineError(error.code, f"{line.path}: {error}") from error
    name, other = records[0].name, network.remote(terminal).bus
    if line.recorders and not (end or any(_recorders(line, each) for each in records)):
        raise _unknown(line, records[0])
    if not (given or bus):
        message = f"{name} names no end, so it was taken for {terminal.bus}'s. "
        message += f"If it is {other}'s, add --end {other}."
        return terminal, [Finding("end_assumed", message)]
    if bus and bus != terminal.bus:
        message = f"{name} is named as a record of {bus}, but --end gives it to {terminal.bus}."
        return terminal, [Finding("end_differs", message)]
    return terminal, []


def further_terminal(
    line: LineFile, taken: Sequence[Terminal], record: Record, is_tap: bool
) -> Terminal:
    """A further record's bay: the one it names if free, else a free tap or main end."""
    network, circuit = line.network, taken[0].circuit
    free = [each for each in network.ends(circuit) if each not in taken]
    if not free or (is_tap and not network.taps_of(circuit)):
        raise TwinlineError(
            "too_many_ends",
            f"{record.name}: is given as a tap's record, but {line.path} has "
            f"{len(network.taps_of(circuit))} tap(s) on circuit {circuit}. Add a [[tap]] for each.",
        )
    bus, _ = _bay_of(line, record)
    return min(free, key=lambda each: (each.bus != bus, bool(network.tap(*each)) != is_tap))


def recorder_of(
    line: LineFile, terminal: Terminal, record: Record, chosen: bool = False
) -> RecorderIdentity:
    """The recorder of `terminal` that made the record. Another bay's record is refused.

    A bay with no [[recorder]] accepts any other record. With `chosen`, the user has named the bay's
    channels, so the record may hold several bays.
    """
    found = _recorders(line, record)
    if own := next((each for each in found if each.terminal == terminal), None):
        return own
    others = {each.terminal for each in found if each in line.recorders}
    if others and not (chosen and terminal.bus in {each.bus for each in others}):
        raise TwinlineError(
            "other_bay",
            f"{record.name}: is given as a record of {terminal.name}, but {line.path} has its "
            f"recorder in {_names(others)}. Correct the one or the other.",
        )
    if not others and any(each.terminal == terminal for each in line.recorders):
        raise _unknown(line, record)
    return RecorderIdentity(terminal)


def also_holds(line: LineFile, terminal: Terminal, record: Record) -> str | None:
    """The channel map of a further bay in a record, where the line file gives one."""
    return next((r.channels for r in _recorders(line, record) if r.terminal == terminal), None)


def _recorders(line: LineFile, record: Record) -> list[RecorderIdentity]:
    return [match.recorder for match in Register([line]).matches(record)]


def _bay_of(line: LineFile, record: Record) -> tuple[str | None, int | None]:
    """A record's bus and circuit, where known. For a recorder of several bays, the first."""
    bays = {each.terminal for each in _recorders(line, record)}
    if len({each.bus for each in bays}) == 1:
        return min(bays)
    return named_bay(line.network.terminals, record)


def _unknown(line: LineFile, record: Record) -> TwinlineError:
    return TwinlineError(
        "other_line",
        f"{record.name}: is from none of the recorders in {line.path}, so it may be another "
        f"line's. If it is this one's, add a [[recorder]] with its bay and {identity(record)}.",
    )


def _names(bays: Collection[Terminal]) -> str:
    return " and ".join(sorted(each.name for each in bays))
