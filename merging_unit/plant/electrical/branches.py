"""Lines and shunts as lumped elements that have their impedance at the power frequency."""

import functools
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from linemath.network import ComplexArray, RealArray, Section, sequence_values
from linemath.solver.graph import Piece, Shunt, Span, pieces_between
from linemath.solver.long_line import LongLine, line_matrices
from merging_unit.errors import PlantError

# A resistor across an inductance damps a mode of frequency f by the ratio f / 2·corner. On a line
# it stands for the skin effect. A source is a grid of lines, and meets a surge with their 300 Ω.
_LINE_CORNER_HZ = 200_000.0
_SOURCE_CORNER_HZ = 1_500.0
_MOST_ACTIVE_SHARE = 0.02  # of a line's impedance: negative resistance that may be left out
_COMMON = np.full((3, 3), 1 / 3)
_AERIAL = np.eye(3) - _COMMON


class Series(NamedTuple):
    """A conductance beside a resistance and an inductance in series."""

    g: RealArray
    r: RealArray
    inverse_l: RealArray


class PiSection(NamedTuple):
    series: Series
    c_start_f: RealArray
    c_end_f: RealArray


def slowness_s_per_m(section: Section, nominal_hz: float) -> float:
    """A wave's time over a metre; zero where no capacitance is given."""
    l1 = sequence_values(section.z_ohm_per_m[:3, :3])[0].imag / (math.tau * nominal_hz)
    return math.sqrt(max(l1 * sequence_values(section.c_f_per_m[:3, :3])[0].real, 0.0))


def pi_sections(
    span: Span, travels_s: Sequence[float], count: int, nominal_hz: float, frequency_hz: float
) -> Iterator[PiSection]:
    """`count` π sections of equal travel time, however many pieces the span has. `travels_s` are
    the pieces' own."""
    if len(span.pieces) == 1:
        piece = span.pieces[0]._replace(length_m=span.length_m / count)
        yield from itertools.repeat(_pi((piece,), nominal_hz, frequency_hz), count)
        return
    joints_s = np.cumsum([0.0, *travels_s])
    joints_m = np.cumsum([0.0, *(each.length_m for each in span.pieces)])
    cuts_m = np.interp(np.arange(1, count) / count * joints_s[-1], joints_s, joints_m)
    for from_m, to_m in itertools.pairwise([0.0, *cuts_m, span.length_m]):
        yield _pi(tuple(pieces_between(span.pieces, from_m, to_m)), nominal_hz, frequency_hz)


@functools.lru_cache(16)  # a span with no fault in it is the same from shot to shot
def _pi(pieces: tuple[Piece, ...], nominal_hz: float, frequency_hz: float) -> PiSection:
    """From the long-line equations, so that few sections are exact at power frequency."""
    omega, size = math.tau * frequency_hz, len(pieces[0].section.z_ohm_per_m)
    chain = np.eye(2 * size, dtype=np.complex128)
    for section, length_m in pieces:
        z, y = line_matrices(section, nominal_hz, frequency_hz)
        chain = chain @ LongLine(z * length_m, y * length_m).chain
    siemens, excess = np.linalg.inv(chain[:size, size:]), chain - np.eye(2 * size)
    shunts = excess[size:, size:] @ siemens, siemens @ excess[:size, :size]
    c_start, c_end = _passive(np.imag(shunts) / omega)
    return PiSection(
        _line_series(np.asarray((siemens + siemens.T) / 2, np.complex128), omega), c_start, c_end
    )


def _passive(matrix: RealArray) -> RealArray:
    values, vectors = np.linalg.eigh((matrix + matrix.mT) / 2)
    nearest: RealArray = (vectors * np.maximum(values, 0)[..., None, :]) @ vectors.mT
    return nearest


def _line_series(siemens: ComplexArray, omega: float) -> Series:
    g = -siemens.imag * (omega / (math.tau * _LINE_CORNER_HZ))
    rest = np.asarray(np.linalg.inv(siemens - g), np.complex128)
    r = _passive(rest.real)
    if np.linalg.norm(r - rest.real) > _MOST_ACTIVE_SHARE * np.abs(rest).max():
        raise PlantError(
            "active_line",
            "The line's resistances would make it generate power. Check that the resistance "
            "of z0m_ohm is less than that of z0_ohm.",
        )
    return Series(g, r, np.linalg.inv(rest.imag) * omega)


def shunt_series(shunt: Shunt, nominal_hz: float, frequency_hz: float) -> Series:
    positive, zero = (
        _sequence_series(z, nominal_hz, frequency_hz) for z in (shunt.z1_ohm, shunt.z0_ohm)
    )
    return Series(*(p * _AERIAL + z * _COMMON for p, z in zip(positive, zero, strict=True)))


def _sequence_series(
    z_ohm: complex | None, nominal_hz: float, frequency_hz: float
) -> tuple[float, float, float]:
    if z_ohm is None:
        return 0.0, 0.0, 0.0
    siemens = 1 / complex(z_ohm.real, z_ohm.imag * frequency_hz / nominal_hz)
    least, most = (-siemens.imag * frequency_hz / hz for hz in (_LINE_CORNER_HZ, _SOURCE_CORNER_HZ))
    # It takes at most half of the losses, which at most doubles the source's own time constant.
    g = min(max(siemens.real / 2, least), most)
    rest = 1 / (siemens - g)
    return g, max(rest.real, 0), math.tau * frequency_hz / rest.imag
