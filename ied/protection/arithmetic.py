"""What all kernels share: how they are compiled, phasor arithmetic and a timer."""

import cmath
import math
from typing import Any, NamedTuple, TypeVar

import numpy as np

from linemath.network import ComplexArray, RealArray

# One element of a structured array. In a kernel its fields are attributes, passed by reference.
Record = Any
Trio = tuple[complex, complex, complex]
_Function = TypeVar("_Function")

ROOT2 = math.sqrt(2)
A = cmath.rect(1, 2 * math.pi / 3)
A2 = A.conjugate()
ALL_PHASES = 0b111  # a set of phases has bit 0 for A, 1 for B and 2 for C
# A row of samples has seven channels that the phasors take, then the synchronism check's voltage.
SYNC_COLUMN, COLUMNS = 7, 8

KERNELS: list[object] = []  # the scan hands them to numba, which a mere declaration does not need


class Rings(NamedTuple):
    """Rings of over two cycles. Sample n lies in row n modulo their length."""

    samples: RealArray  # VA VB VC IA IB IC, the parallel circuits' 3I0, and the other columns
    phasors: ComplexArray  # V0 V1 V2 I0 I1 I2
    ends: RealArray  # for the line differential, with a count of its own; see `measuring/ends.py`


def kernel(function: _Function) -> _Function:
    """Let compiled code call this function. It allocates nothing, and Python can call it too."""
    KERNELS.append(function)
    return function


def layout(**fields: Any) -> np.dtype[np.void]:
    """A record type. A field is a type, or a pair of a type and a length."""
    return np.dtype(list(fields.items()), align=True)


class Fields:
    """An array of one record, as a kernel sees it. numpy's own records are ten times slower."""

    def __init__(self, records: Any) -> None:
        vars(self).update(_records=records, _scalars={})

    def __getattr__(self, name: str) -> Any:
        if name not in self._scalars:
            each = self._records[name]
            if each.dtype.names:
                parts = Fields(each) if each.ndim == 1 else [*map(Fields, each.T)]
                return vars(self).setdefault(name, parts)
            if each.ndim > 1:
                return vars(self).setdefault(name, each[0])
            self._scalars[name] = each
        return self._scalars[name].item()

    def __setattr__(self, name: str, value: object) -> None:
        self._records[name] = value


TIMER = layout(on=bool, count=int)


@kernel
def delay(timer: Record, condition: bool, pickup: float, dropout: float) -> bool:
    """Follow `condition` once it has stood, true or false, for so many samples."""
    if condition == timer.on:
        timer.count = 0
    else:
        timer.count += 1
        if timer.count >= (dropout if timer.on else pickup):
            timer.on, timer.count = condition, 0
    return bool(timer.on)


@kernel
def is_one_phase(bits: int) -> bool:
    return bits != 0 and bits & (bits - 1) == 0


@kernel
def sample(relay: Record, history: Rings, channel: int, back: int = 0) -> float:
    """The value of VA VB VC IA IB IC, numbered 0 to 5, so many samples ago."""
    return float(
        history.samples[(relay.phasors.count - back) & (len(history.samples) - 1), channel]
    )


@kernel
def earlier(relay: Record, history: Rings, channel: int, back: float) -> float:
    """The same, between samples."""
    whole = int(back)
    later = sample(relay, history, channel, whole)
    return later + (back - whole) * (sample(relay, history, channel, whole + 1) - later)


@kernel
def dot(a: complex, b: complex) -> float:
    """Re(a·conj(b)): positive while the two lie within 90° of each other."""
    return a.real * b.real + a.imag * b.imag


@kernel
def size(a: complex) -> float:
    """`abs`, without its costly care for overflow."""
    return math.sqrt(dot(a, a))


@kernel
def sequences(a: complex, b: complex, c: complex) -> Trio:
    """The zero-, positive- and negative-sequence parts, referred to phase A."""
    third = 1 / 3
    return (a + b + c) * third, (a + A * b + A2 * c) * third, (a + A2 * b + A * c) * third


@kernel
def phases(zero: complex, positive: complex, negative: complex) -> Trio:
    return (
        zero + positive + negative,
        zero + A2 * positive + A * negative,
        zero + A * positive + A2 * negative,
    )


@kernel
def loop_value(trio: Trio, loop: int) -> complex:
    """The quantity of loop AG, BG, CG, AB, BC or CA, numbered 0 to 5."""
    return trio[loop] if loop < 3 else trio[loop - 3] - trio[(loop - 2) % 3]
