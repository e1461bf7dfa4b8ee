"""Choose among a record's sets of voltages or currents, or say that it cannot be done."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from faultrecords.channels.naming import PhaseSet, Quantity, is_of_parallel_line, phase_sets
from faultrecords.channels.overrides import Overrides
from faultrecords.channels.scaling import primary_term
from faultrecords.errors import RecordError
from faultrecords.record import Record, Samples

_IDLE = 0.03  # an input with less than this of the largest one's amplitude is not connected
_SAME = 0.04  # sets whose rms difference is less than this of their rms are one measurement
_OF_NOMINAL = (0.7, 1.7)  # a voltage outside this is of another level, or between phases
_MOST_COMPARED = 12
_SAMPLES_COMPARED = 50_000
# Worked out by the device, or sent by the far end (对侧) and aligned with it (同步).
_NOT_MEASURED_HERE = re.compile(
    r"DIFF|BIAS|RESTR|DELTA|RMS|MAG|ANG|REM|对侧|同步|^D[IV]Z?#$|^IDL?#|^[IV]#R$"
)
_NOT_THE_LINES_VOLTAGE = re.compile(r"BUS|SYN|母线|^V#Z$")  # SEL: Y is the line's input, Z a spare
# A wave front reaches both breakers of a line together, so adding them cannot move its arrival.
_WAVES_OF_TWO_BREAKERS = {"TWI#W", "TWI#X"}
_CIRCUIT = r"(?<![A-Z])(?:CIRCUIT|CKT|CCT|LINE|L|C|S|R)[ _.-]?0?{}(?![0-9])"


@dataclass(frozen=True)
class BayHints:
    """What the caller knows of the bay."""

    overrides: Overrides
    nominal_v: float | None = None
    circuit: int | None = None
    bus: str | None = None

    def is_named_in(self, label: str) -> bool:
        return self.circuit is not None and bool(re.search(_CIRCUIT.format(self.circuit), label))

    def narrow(self, labels: Sequence[str]) -> list[int]:
        """The indices of the labels that name this bay; all of them where none does."""
        tests: list[Callable[[str], object]] = [self.is_named_in]
        if self.bus and self.circuit:
            bay = re.escape(f"{self.bus}{self.circuit}".upper())
            tests.insert(0, re.compile(rf"(?<![A-Z]){bay}(?![0-9])").search)
        if text := self.overrides.bay:
            tests = [lambda label: text.upper() in label]
        for test in tests:
            if found := [index for index, label in enumerate(labels) if test(label)]:
                return found
        return list(range(len(labels)))


@dataclass(frozen=True, eq=False)
class _Candidate:
    phases: PhaseSet
    values: Samples  # primary, thinned, with 0 for what is missing

    @property
    def amplitudes(self) -> Samples:
        """Half of each phase's range, which is 0 for an input stuck at any level."""
        return np.asarray(np.ptp(self.values, axis=1) / 2)

    def equals(self, values: Samples) -> bool:
        return bool(np.linalg.norm(self.values - values) <= _SAME * np.linalg.norm(self.values))


def choose(
    record: Record, quantity: Quantity, hints: BayHints
) -> tuple[list[PhaseSet], list[tuple[str, str]]]:
    """The sets whose sum is the line's: one as a rule, and none where the record has none."""
    sets = phase_sets(record.analog, quantity)
    named = [sets[index] for index in hints.narrow([each.label for each in sets])]
    text = hints.overrides.bay
    if text and named and quantity == Quantity.CURRENT and text.upper() not in named[0].label:
        raise _ambiguous(record, quantity, sets, f"no currents are named {text!r}")
    if quantity == Quantity.CURRENT and (as_set := _by_relay_settings(record, named)):
        return as_set, []
    if len(named) > 1:
        candidates = [_candidate(each, quantity, hints) for each in named]
        left = [each.phases for each in _plausible(candidates, quantity, hints)]
        if len(left) > 1 and {each.pattern for each in left} != _WAVES_OF_TWO_BREAKERS:
            problem = f"{len(left)} sets of channels could be the line's {quantity}s"
            raise _ambiguous(record, quantity, left, problem)
        return left, []
    if len(sets) > 1 and not text and quantity == Quantity.CURRENT:
        message = (
            f"{record.name} holds {len(sets)} sets of currents. {_described(record, named[0])} "
            f"was taken for circuit {hints.circuit} because of its name."
        )
        return named, [("circuit_by_name", message)]
    return named, []


def _by_relay_settings(record: Record, sets: list[PhaseSet]) -> list[PhaseSet]:
    """An SEL relay's own line current, or else the inputs that its settings take for that."""
    if record.relay is None or not record.relay.model:
        return []
    for patterns in (["I#"], [f"I#{each}" for each in record.relay.current_inputs]):
        if len(found := [each for each in sets if each.pattern in patterns]) == len(patterns):
            return found
    return []


def _candidate(phases: PhaseSet, quantity: Quantity, hints: BayHints) -> _Candidate:
    stride = 1 + len(phases.channels[0].values) // _SAMPLES_COMPARED
    terms = [primary_term(channel, quantity, hints.overrides) for channel in phases.channels]
    values = np.array([term.channel.values[::stride] * term.factor for term in terms])
    return _Candidate(phases, np.nan_to_num(values))


def _plausible(left: list[_Candidate], quantity: Quantity, hints: BayHints) -> list[_Candidate]:
    """Each rule sets candidates aside only if some remain."""

    def keep(test: Callable[[_Candidate], object]) -> None:
        left[:] = [each for each in left if test(each)] or left

    keep(lambda each: not _NOT_MEASURED_HERE.search(each.phases.pattern))
    keep(lambda each: not is_of_parallel_line(each.phases.channels[0]))
    keep(lambda each: each.values.min() < 0 < each.values.max())  # magnitudes keep their sign
    if quantity == Quantity.VOLTAGE and hints.nominal_v:
        least, most = _OF_NOMINAL
        peak_v = hints.nominal_v * math.sqrt(2 / 3)
        keep(lambda each: least < np.median(each.amplitudes) / peak_v < most)
    largest = max(each.amplitudes.max() for each in left)
    keep(lambda each: each.amplitudes.max() > _IDLE * largest)
    if quantity == Quantity.VOLTAGE:
        keep(lambda each: not _NOT_THE_LINES_VOLTAGE.search(each.phases.pattern))
    if len(left) > _MOST_COMPARED:
        return left
    left.sort(key=lambda each: len(each.phases.pattern))
    left[:] = [c for i, c in enumerate(left) if not any(c.equals(o.values) for o in left[:i])]
    if quantity == Quantity.CURRENT and len(left) == 3:
        # A line between two breakers: the device records both CTs, and their sum.
        keep(lambda each: any(each.equals(a.values + b.values) for a, b in combinations(left, 2)))
    return left


def _described(record: Record, phases: PhaseSet) -> str:
    """As a channel map takes it, which needs numbers where ids repeat."""
    ids = [channel.id for channel in record.analog]
    if all(ids.count(channel.id) == 1 for channel in phases.channels):
        return str(phases)
    numbers = ",".join(f"#{record.analog.index(channel) + 1}" for channel in phases.channels)
    return f"{numbers} ({phases} {phases.channels[0].circuit})"


def _ambiguous(
    record: Record, quantity: Quantity, sets: Sequence[PhaseSet], problem: str
) -> RecordError:
    key = "i" if quantity == Quantity.CURRENT else "v"
    choices = " or ".join(f"{key}={_described(record, each)}" for each in sets[:_MOST_COMPARED])
    two_breakers = " For a line between two breakers, add them: i=IAW+IAX,IBW+IBX,ICW+ICX."
    return RecordError(
        "ambiguous_channels",
        f"{record.name}: {problem}. Choose with this record's channel option, such as "
        f"--channels: {choices}.{two_breakers if key == 'i' else ''}",
    )
