"""What a channel's unit and name say it measures, whoever made the device."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from faultrecords.record import AnalogChannel


class Quantity(StrEnum):
    VOLTAGE = "voltage"
    CURRENT = "current"


class PhaseSet(NamedTuple):
    """Three channels that are phases A, B and C of one quantity."""

    channels: tuple[AnalogChannel, ...]
    pattern: str  # their id in capitals, with # for the phase

    @property
    def label(self) -> str:
        return f"{self.pattern} {self.channels[0].circuit.upper()}"

    def __str__(self) -> str:
        return ",".join(channel.id for channel in self.channels)


# Russian devices write units and phases in Cyrillic letters, some of which look Latin.
# So few of them may be all that a file has, and its code page then passes for another.
_CYRILLIC_UNITS = str.maketrans(
    "".join(b"\xc2\xc0\xca\xcc".decode(each).upper() for each in ("cp1251", "cp1252", "koi8_u")),
    3 * "VAKM",
)
_CYRILLIC_PHASES = str.maketrans("\u0410\u0412\u0421", "ABC")
_UNIT = re.compile(r"([KM]?)(?:(V)(?:OLTS?)?|A(?:MPS?|MPERES?)?)(?:[ _.]?(?:PRI|SEC)[A-Z.]*)?")
_SLOT_TERMINAL = re.compile(r"^([FGHJKMNUVW])([1-8]) ?- ?(?=[IV][ABC])")
_INPUT_NUMBER = re.compile(r"^[A-Z]{0,3} ?\d{1,3} ?[ :._-] ?")
_PHASE_LETTERS = ("ABC", "RST", "RYB", "RWB", "UVW", "123")
_BEFORE_PHASE_DIGIT = re.compile(r"(?:[IUVL]|PH|PHASE|PHS|T[CV]TR)[ _.-]?$")
_PHASE_PAIR = r"A-?B|B-?C|C-?A|A-?C|R-?S|S-?T|T-?R|R-?Y|Y-?B|B-?R|L?1-?L?2|L?2-?L?[13]|L?3-?L?[12]"
_BETWEEN_PHASES = re.compile(rf"(?:^|[UV][ _]?|[ _])(?:{_PHASE_PAIR})(?![A-Z0-9])")
_RESIDUAL = re.compile(
    r"3 ?[*X]?I[0O]|(?<![A-Z])I[ _]?(?:[0ONEGM]|RES|NEUT|GND)P?(?![A-Z])|RESID|NEUTR"
)
_OF_PARALLEL_LINE = re.compile(r"PAR|MUT|(?<![A-Z])I[ _]?(?:M|[0ON]P)(?![A-Z])")


def measured(channel: AnalogChannel) -> tuple[Quantity, float] | None:
    """The quantity, and the factor from the channel's unit to volts or amperes."""
    units = _units(channel)
    return (units[-1] if channel.is_primary else units[0]) if units else None


def ratio_factor(channel: AnalogChannel) -> float:
    """With a unit such as V/kV, a ratio of 220/100 is 220 kV to 100 V."""
    units = _units(channel)
    return units[-1][1] / units[0][1] if units else 1.0


def _units(channel: AnalogChannel) -> list[tuple[Quantity, float]]:
    """One unit, or the secondary's and the primary's. None unless they are of one quantity."""
    unit = channel.unit.upper().translate(_CYRILLIC_UNITS).strip("[]() ")
    if not unit and re.fullmatch(r"[UVI]L?[ABCN123]|3I0", channel.id.upper()):
        unit = "V" if channel.id[0] in "UuVv" else "A"
    if is_per_unit_wave(channel):
        return [(Quantity.CURRENT, 1.0)]
    matches = [_UNIT.fullmatch(each.strip()) for each in unit.split("/", 1)]
    units = sorted(
        (Quantity.VOLTAGE if each[2] else Quantity.CURRENT, {"": 1.0, "K": 1e3, "M": 1e-3}[each[1]])
        for each in matches
        if each
    )
    return units if all(matches) and units[0][0] == units[-1][0] else []


def is_per_unit_wave(channel: AnalogChannel) -> bool:
    """A wave recorder's filtered signal. Whatever feeds it, it is timed as currents are."""
    unit = channel.unit.upper().replace(".", "").strip("[]() ")
    return unit in ("PU", "") and bool(re.match(r"TW[ _]?[IV]?[ABC123](?![A-Z])", _name(channel)))


def is_between_phases(channel: AnalogChannel) -> bool:
    return bool(
        re.fullmatch(_PHASE_PAIR, channel.phase.upper())
        or re.search(rf"[UV][ _]?(?:{_PHASE_PAIR})(?![A-Z0-9])", _name(channel))
    )


def is_residual(channel: AnalogChannel) -> bool:
    named = _RESIDUAL.search(_name(channel)) or channel.phase.upper() in ("N", "G", "E")
    return _is(channel, Quantity.CURRENT) and bool(named)


def is_of_parallel_line(channel: AnalogChannel) -> bool:
    return bool(_OF_PARALLEL_LINE.search(f"{_name(channel)} {channel.circuit.upper()}"))


def phase_sets(channels: Sequence[AnalogChannel], quantity: Quantity) -> list[PhaseSet]:
    """Ids that differ only in a phase's letter, then those the phase field or the order marks."""
    left = {
        index: channel
        for index, channel in enumerate(channels)
        if _is(channel, quantity) and not re.fullmatch(_PHASE_PAIR, channel.phase.upper())
    }
    found = {}
    for letters in _PHASE_LETTERS:
        # Neighbours first: "L1 IL1" belongs with "L1 IL2", and not with "L2 IL1".
        alike = _alike({index: _name(channel) for index, channel in left.items()}, letters)
        for indices, pattern in sorted(alike, key=lambda t: max(t[0]) - min(t[0])):
            if all(index in left for index in indices):
                found[indices[0]] = PhaseSet(tuple(left.pop(i) for i in indices), pattern)
    for indices in _marked(left) or _numbered(left):
        three = tuple(left[index] for index in indices)
        if not all(_BETWEEN_PHASES.search(_name(channel)) for channel in three):
            found[indices[0]] = PhaseSet(three, _name(three[0]))
    return [found[index] for index in sorted(found)]


def _marked(channels: dict[int, AnalogChannel]) -> list[tuple[int, ...]]:
    """Neighbours whose phase fields are in order; failing that, the only channels so marked."""
    marks = {index: each.phase.upper().removeprefix("L") for index, each in channels.items()}
    runs: list[tuple[int, ...]] = [(first, first + 1, first + 2) for first in marks]
    if found := [
        run for run in runs if "".join(marks.get(i) or "-" for i in run) in _PHASE_LETTERS
    ]:
        return found
    for letters in _PHASE_LETTERS:
        phases = [[index for index, mark in marks.items() if mark == each] for each in letters]
        if all(len(indices) == 1 for indices in phases):
            return [tuple(indices[0] for indices in phases)]
    return []


def _numbered(channels: dict[int, AnalogChannel]) -> list[tuple[int, ...]]:
    """Neighbours whose ids begin with the recorder's input, as in CH4 IA, CH5 IB and CH6 IC."""
    names = {index: _INPUT_NUMBER.sub("", _name(each)) for index, each in channels.items()}
    found = (indices for letters in _PHASE_LETTERS for indices, _ in _alike(names, letters))
    return [(a, b, c) for a, b, c in found if (b, c) == (a + 1, a + 2)]


def _alike(names: dict[int, str], letters: str) -> Iterator[tuple[tuple[int, ...], str]]:
    by_pattern: dict[str, tuple[list[int], ...]] = defaultdict(lambda: ([], [], []))
    for index, name in names.items():
        for at in (mark.start() for mark in re.finditer(f"[{letters}]", name)):
            before, after = name[:at], name[at + 1 :]
            if letters.isalpha() or (
                _BEFORE_PHASE_DIGIT.search(before) and not after[:1].isdigit()
            ):
                by_pattern[f"{before}#{after}"][letters.index(name[at])].append(index)
    for pattern, phases in by_pattern.items():
        # Bays may repeat the same ids, and differ only in the circuit field.
        for indices in zip(*phases, strict=False):
            yield indices, pattern


def _is(channel: AnalogChannel, quantity: Quantity) -> bool:
    found = measured(channel)
    return found is not None and found[0] == quantity


def _name(channel: AnalogChannel) -> str:
    name = channel.id[:128].upper().translate(_CYRILLIC_PHASES)
    # GE numbers the terminals of a slot, four to a bank: F1-IA to F3-IC, then F5-VA to F7-VC.
    return _SLOT_TERMINAL.sub(lambda found: f"{found[1]}{1 if found[2] < '5' else 5}-", name)
