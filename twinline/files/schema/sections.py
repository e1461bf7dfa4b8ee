"""The tables that describe one uniform stretch of line, and its phase matrices."""

import itertools
from collections.abc import Collection, Sequence
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from linemath.network import ComplexArray, RealArray, Section, sequence_values, transposed_matrix
from twinline.files.schema.impedances import MutualValues, OhmScale, OwnValues, metres
from twinline.files.syntax.documents import Refusal, under

MAX_CIRCUITS = 4
# Sequence values beside matrices are only a summary; past this one of the two is a mistake.
_MISMATCH = 0.25

Matrix = list[list[Annotated[float, Field(gt=-1e6, lt=1e6)]]]
Length = Annotated[float, Field(ge=0.001, le=3000)]
Velocity = Annotated[float, Field(ge=30_000, le=310_000)]
CircuitNumber = Annotated[int, Field(ge=1, le=9)]


class UniformValues(OwnValues, MutualValues):
    """The keys that a whole line and one of its sections have in common."""

    length_km: Length | None = None
    length_miles: Length | None = None
    """Along the conductor."""
    velocity_km_per_s: Velocity | None = None
    """Of travelling waves."""
    r_ohm_per_km: Matrix | None = None
    x_ohm_per_km: Matrix | None = None
    c_nf_per_km: Matrix | None = None
    """Phase matrices of an untransposed line: circuit 1's ABC, then circuit 2's. They replace the
    sequence values, which must agree within 25 % if given too."""


class SectionCircuitTable(OwnValues):
    number: CircuitNumber
    """The circuit."""


class CouplingTable(MutualValues):
    circuits: list[CircuitNumber] = Field(min_length=2, max_length=2)
    """The pair."""


class SectionTable(UniformValues):
    name: str = ""
    """Shown in locations and drawings."""
    circuits: list[CircuitNumber] | None = Field(
        default=None, min_length=1, max_length=MAX_CIRCUITS
    )
    """Those that run through it, in the order of its matrices; else all."""
    circuit: list[SectionCircuitTable] = Field(default=[])
    """A circuit unlike the others: its `number`, and its own Z1, Z0, C1 or C0."""
    coupling: list[CouplingTable] = Field(default=[])
    """A pair unlike the others: `circuits = [1, 3]`, and its own Z0m or C0m."""


class BuiltSection(NamedTuple):
    section: Section
    missing: set[str]  # of z1_ohm, z0_ohm and z0m_ohm


def build_section(
    table: UniformValues, circuits: tuple[int, ...], primary_per_secondary: float | None
) -> BuiltSection:
    length_m = metres(table, "length")
    if length_m is None:
        raise Refusal("length_km", "is missing. Add it, or length_miles.")
    scale = OhmScale(length_m, primary_per_secondary)
    values = _Values(table, circuits, scale)
    z_ohm, missing = values.series_ohm()
    if table.r_ohm_per_km is not None or table.x_ohm_per_km is not None:
        summary = z_ohm
        r, x = (_matrix(table, key, len(circuits)) for key in ("r_ohm_per_km", "x_ohm_per_km"))
        z_ohm = np.asarray((r + 1j * x) * length_m / 1000, np.complex128)
        _check_summary(summary, z_ohm, missing)
        missing = set()
    elif not missing & {"z1_ohm", "z0_ohm"}:
        _check_coupling(z_ohm)
    if table.c_nf_per_km is None:
        c_nf_per_km = values.shunt_nf_per_km()
    else:
        c_nf_per_km = _matrix(table, "c_nf_per_km", len(circuits))
    velocity = table.velocity_km_per_s and table.velocity_km_per_s * 1000
    name = table.name if isinstance(table, SectionTable) else ""
    section = Section(circuits, length_m, z_ohm / length_m, c_nf_per_km * 1e-12, velocity, name)
    return BuiltSection(section, missing)


def check_needs(missing: Collection[str], needs: Collection[str]) -> None:
    for key in needs:
        if key in missing:
            form = "" if key == "nominal_kv" else " as [R, X] in primary ohms"
            raise Refusal(key, f"is missing, and this job needs it. Add it{form}.")


class _Values:
    """A section's sequence values, with the overrides for single circuits and pairs applied."""

    def __init__(self, table: UniformValues, circuits: tuple[int, ...], scale: OhmScale) -> None:
        self._table, self._circuits, self._scale = table, circuits, scale
        self._own: dict[int, tuple[int, SectionCircuitTable]] = {}
        self._mutual: dict[frozenset[int], tuple[int, CouplingTable]] = {}
        if isinstance(table, SectionTable):
            for index, own in enumerate(table.circuit):
                self._check_present(("circuit", index, "number"), [own.number])
                self._own[own.number] = index, own
            for index, pair in enumerate(table.coupling):
                self._check_present(("coupling", index, "circuits"), pair.circuits)
                self._mutual[frozenset(pair.circuits)] = index, pair

    def _check_present(self, key: tuple[str | int, ...], numbers: Sequence[int]) -> None:
        if len(set(numbers) & set(self._circuits)) < len(numbers):
            present = ", ".join(map(str, self._circuits))
            raise Refusal(
                key, f"must name different circuits of this section, which has {present}."
            )

    def series_ohm(self) -> tuple[ComplexArray, set[str]]:
        own = [self._own_ohm(number) for number in self._circuits]
        missing = {
            key
            for each in own
            for key, z in zip(("z1_ohm", "z0_ohm"), each, strict=True)
            if z is None
        }
        zero = np.diag([z0 or z1 or 0j for z1, z0 in own])
        for row, column in itertools.combinations(range(len(own)), 2):
            z0m = self._mutual_ohm(row, column, own[row][0])
            if z0m is None:
                missing.add("z0m_ohm")
            zero[row, column] = zero[column, row] = z0m or 0j
        return transposed_matrix(np.array([z1 or 0j for z1, _ in own]), zero), missing

    def _own_ohm(self, number: int) -> tuple[complex | None, complex | None]:
        z1 = self._table.z1(self._scale)
        z0 = self._table.z0(self._scale, z1)
        if number not in self._own:
            return z1, z0
        index, own = self._own[number]
        with under("circuit", index):
            z1 = own.z1(self._scale) or z1
            return z1, own.z0(self._scale, z1) or z0

    def _mutual_ohm(self, row: int, column: int, z1: complex | None) -> complex | None:
        if found := self._mutual.get(frozenset((self._circuits[row], self._circuits[column]))):
            with under("coupling", found[0]):
                if (z0m := found[1].z0m(self._scale, z1)) is not None:
                    return z0m
        return self._table.z0m(self._scale, z1)

    def shunt_nf_per_km(self) -> RealArray:
        positive, own_zero = zip(*map(self._own_nf_per_km, self._circuits), strict=True)
        zero = np.diag(own_zero).astype(np.complex128)
        for row, column in itertools.combinations(range(len(positive)), 2):
            found = self._mutual.get(frozenset((self._circuits[row], self._circuits[column])))
            c0m = found[1].c0m_nf_per_km if found else None
            c0m = (self._table.c0m_nf_per_km or 0.0) if c0m is None else c0m
            # Sheets give it with either sign. Maxwell's term can only be negative.
            zero[row, column] = zero[column, row] = (
                -abs(c0m) if own_zero[row] and own_zero[column] else 0
            )
        if np.linalg.eigvalsh(zero).min() < -1e-9:
            raise Refusal("c0m_nf_per_km", "is larger than C0 allows. Check both values.")
        return transposed_matrix(np.array(positive, np.complex128), zero).real

    def _own_nf_per_km(self, number: int) -> tuple[float, float]:
        own = self._own[number][1] if number in self._own else self._table
        c1 = own.c1_nf_per_km or self._table.c1_nf_per_km or 0.0
        c0 = own.c0_nf_per_km or self._table.c0_nf_per_km or 0.0
        if c0 and not c1:
            raise Refusal(
                "c1_nf_per_km", "is missing, though C0 is given. Add it, or give neither."
            )
        # Sheets often give C1 alone. C0 is near two thirds of it overhead, and equal in a cable.
        return c1, c0 or (c1 if c1 > 50 else c1 * 2 / 3)


def _matrix(table: UniformValues, key: str, circuits: int) -> RealArray:
    rows = getattr(table, key)
    if rows is None:
        raise Refusal(key, "is missing. Give r_ohm_per_km and x_ohm_per_km together.")
    size = 3 * circuits
    # A double circuit's matrices also serve a line whose parallel_state is "none".
    allowed = (size,) if isinstance(table, SectionTable) else (size, 6)
    if len(rows) not in allowed or any(len(row) != len(rows) for row in rows):
        raise Refusal(
            key, f"must be {size} rows of {size} numbers: A, B and C of each circuit in turn."
        )
    matrix = np.array(rows, np.float64)[:size, :size]
    scale = np.abs(matrix).max()
    if np.abs(matrix - matrix.T).max() > 0.01 * scale:
        raise Refusal(key, "is not symmetrical. Check it for a mistyped entry.")
    matrix = (matrix + matrix.T) / 2
    least = np.linalg.eigvalsh(matrix).min()
    if least < -1e-9 * scale or (key == "x_ohm_per_km" and least <= 0):
        raise Refusal(
            key, "is not a real line's: its mutual terms outweigh its own. Check its entries."
        )
    return matrix


def _check_coupling(z_ohm: ComplexArray) -> None:
    if np.linalg.eigvalsh(z_ohm.imag).min() <= 1e-9 * z_ohm.imag.max():
        raise Refusal(
            "z0m_ohm",
            "must have less reactance than Z0. Check that both are for the same length and in "
            "the same ohms.",
        )


def _check_summary(summary: ComplexArray, z_ohm: ComplexArray, missing: set[str]) -> None:
    given, actual = sequence_values(summary[:3, :3]), sequence_values(z_ohm[:3, :3])
    for key, stated, computed in zip(("z1_ohm", "z0_ohm"), given, actual, strict=True):
        if key not in missing and abs(stated - computed) > _MISMATCH * abs(computed):
            raise Refusal(
                key,
                f"disagrees with the phase matrices, which give [{computed.real:.4g}, "
                f"{computed.imag:.4g}]. Remove whichever is wrong.",
            )
