"""A section of line as ZLIN nodes, and what they leave over for the Private.

ZLIN holds the length and the sequence impedances of the whole section. The phase matrix is the
transposed one that they give, plus a departure that the Private holds, so an edit to ZLIN counts.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from linemath.network import ComplexArray, Section, transposed_matrix
from scl.reading.elements import Element, error_at
from scl.reading.nodes import LogicalNode
from scl.settings.standard import Analogue, Written

_LENGTH = Analogue("LinLenkm", "Length, km", 1e-3, 1e4, 1e-3)
_POSITIVE = (
    Analogue("RPs", "R1 of the whole length, primary ohms"),
    Analogue("XPs", "X1 of the whole length, primary ohms", 1e-6),
)
_ZERO = (
    Analogue("RZer", "R0 of the whole length, primary ohms"),
    Analogue("XZer", "X0 of the whole length, primary ohms", 1e-6),
)
_MUTUAL = (
    Analogue("RmZer", "R0m of the whole length, primary ohms", -1e6),
    Analogue("XmZer", "X0m of the whole length, primary ohms", -1e6),
)


@dataclass(frozen=True)
class SectionRecord:
    """Matrices are written row by row. An empty one is all zeros."""

    circuits: tuple[int, ...]
    name: str = ""
    velocity_m_per_s: float | None = None
    c1_nf_per_km: tuple[float, ...] = ()  # of each circuit
    c0_nf_per_km: tuple[float, ...] = ()  # C0 on the diagonal, and C0m off it
    r_departure_ohm_per_km: tuple[float, ...] = ()
    x_departure_ohm_per_km: tuple[float, ...] = ()
    c_departure_nf_per_km: tuple[float, ...] = ()


class LineNode(NamedTuple):
    """A ZLIN, and which of a section's values it holds. Circuits are given by their place."""

    prefix: str
    desc: str
    circuit: int | None
    pair: tuple[int, int] | None
    has_length: bool = False


def line_nodes(circuits: tuple[int, ...], own: int) -> Iterator[LineNode]:
    """The relay's own circuit comes first, with the length and the first mutual impedance."""
    places = sorted(range(len(circuits)), key=lambda place: circuits[place] != own)
    pairs = list(combinations(places, 2))
    for place in places:
        prefix = "" if circuits[place] == own else f"Par{circuits[place]}"
        desc, is_first = f"Circuit {circuits[place]}", place == places[0]
        pair = pairs[0] if is_first and pairs else None
        if pair:
            desc += f" and its coupling to circuit {circuits[pair[1]]}"
        yield LineNode(prefix, desc, place, pair, is_first)
    for pair in pairs[1:]:
        one, other = (circuits[place] for place in pair)
        yield LineNode(f"Mut{one}x{other}", f"Coupling of circuits {one} and {other}", None, pair)


def write_section(
    section: Section, own: int, z0m_known: bool
) -> tuple[SectionRecord, list[tuple[LineNode, list[Written]]]]:
    z1, z0, z_departure = _split(section.z_ohm_per_m * 1e3)
    c1, c0, c_departure = _split(section.c_f_per_m.astype(np.complex128) * 1e12)
    length_km = section.length_m / 1e3
    nodes = []
    for node in line_nodes(section.circuits, own):
        values = list(_LENGTH.write(section.length_m)) if node.has_length else []
        if node.circuit is not None:
            values += _write(_POSITIVE, z1[node.circuit] * length_km)
            values += _write(_ZERO, z0[node.circuit, node.circuit] * length_km)
        if node.pair and z0m_known:
            values += _write(_MUTUAL, z0[node.pair] * length_km)
        nodes.append((node, values))
    matrices = (c1.real, c0.real, z_departure.real, z_departure.imag, c_departure.real)
    rows = (tuple(each.ravel().tolist()) if each.any() else () for each in matrices)
    return SectionRecord(section.circuits, section.name, section.velocity_m_per_s, *rows), nodes


def _write(forms: tuple[Analogue, Analogue], value: complex) -> tuple[Written, ...]:
    return (*forms[0].write(float(value.real)), *forms[1].write(float(value.imag)))


def _split(matrix: ComplexArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
    """Each circuit's positive sequence, the zero-sequence matrix, and the departure from them."""
    count = len(matrix) // 3
    blocks = matrix.reshape(count, 3, count, 3)
    zero = blocks.sum(axis=(1, 3)) / 3
    positive = (np.einsum("ipip->i", blocks) - zero.diagonal()) / 2
    parts = (positive, zero, matrix - transposed_matrix(positive, zero))
    noise = 1e-11 * np.abs(matrix).max()
    for part in parts:
        part.real[abs(part.real) < noise] = 0
        part.imag[abs(part.imag) < noise] = 0
    return parts


def read_section(
    record: SectionRecord, where: Element, own: int, zlin: Callable[[str], LogicalNode]
) -> tuple[Section, bool]:
    """The section, and whether all its mutual impedances are known. `zlin` finds by prefix."""
    count = len(record.circuits)
    if not count or len(set(record.circuits)) != count:
        raise error_at(where, "bad_value", "a section needs its circuits. Name each of them once.")
    z1, z0 = np.zeros(count, np.complex128), np.zeros((count, count), np.complex128)
    length_m, known = 0.0, True
    for about in line_nodes(record.circuits, own):
        node = zlin(about.prefix)
        if about.has_length:
            length_m = _LENGTH.read(node)
        if about.circuit is not None:
            z1[about.circuit] = _read(_POSITIVE, node)
            z0[about.circuit, about.circuit] = _read(_ZERO, node)
        if about.pair and any(node.values(form.path) for form in _MUTUAL):
            z0[about.pair] = z0[about.pair[::-1]] = _read(_MUTUAL, node)
        elif about.pair:
            known = False
    _check_coupling(z0, where)

    def matrix(name: str, *shape: int) -> ComplexArray:
        values = getattr(record, name)
        if values and len(values) != math.prod(shape):
            size = " x ".join(map(str, shape))
            raise error_at(where, "bad_value", f"{name} has {len(values)} numbers. Give {size}.")
        return np.array(values or np.zeros(shape), np.complex128).reshape(shape)

    phases = (3 * count, 3 * count)
    z = matrix("r_departure_ohm_per_km", *phases) + 1j * matrix("x_departure_ohm_per_km", *phases)
    c = transposed_matrix(matrix("c1_nf_per_km", count), matrix("c0_nf_per_km", count, count))
    section = Section(
        circuits=record.circuits,
        length_m=length_m,
        z_ohm_per_m=transposed_matrix(z1, z0) / length_m + z / 1e3,
        c_f_per_m=(c + matrix("c_departure_nf_per_km", *phases)).real * 1e-12,
        velocity_m_per_s=record.velocity_m_per_s,
        name=record.name,
    )
    return section, known


def _read(forms: tuple[Analogue, Analogue], node: LogicalNode) -> complex:
    return complex(forms[0].read(node), forms[1].read(node))


def _check_coupling(z0: ComplexArray, where: Element) -> None:
    own = z0.imag.diagonal()
    if (z0.imag**2 > np.outer(own, own) * (1 + 1e-9)).any():
        raise error_at(
            where,
            "bad_value",
            "in this section's ZLIN, XmZer exceeds XZer, which no line allows. Mend one of them.",
        )
