"""Line constants from a tower file."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from linemath.constants import phasing
from linemath.network import (
    Bus,
    Circuit,
    ComplexArray,
    Network,
    RealArray,
    Section,
    sequence_values,
)
from twinline.errors import user_errors
from twinline.files.line_writer import write_line
from twinline.files.output.staging import output_file
from twinline.files.tower import TowerLine, load_tower


@dataclass(frozen=True, eq=False)
class LineConstants:
    """Constants averaged over the line.

    The sequence values are the first circuit's, and the mutual ones are to the second.
    """

    frequency_hz: float
    length_km: float | None
    circuits: tuple[int, ...]
    z1_ohm_per_km: complex
    z0_ohm_per_km: complex
    z0m_ohm_per_km: complex | None
    c1_nf_per_km: float
    c0_nf_per_km: float
    c0m_nf_per_km: float | None
    z_ohm_per_km: ComplexArray  # each circuit's A, B and C in turn
    c_nf_per_km: RealArray
    z012_ohm_per_km: ComplexArray  # each circuit's 0, 1 and 2 in turn
    unbalance: tuple[phasing.PhasingUnbalance, ...]

    def to_json(self) -> dict[str, object]:
        z0m = self.z0m_ohm_per_km
        return {
            "schema": 1,
            "frequency_hz": self.frequency_hz,
            "length_km": self.length_km,
            "circuits": list(self.circuits),
            "z1_ohm_per_km": [self.z1_ohm_per_km.real, self.z1_ohm_per_km.imag],
            "z0_ohm_per_km": [self.z0_ohm_per_km.real, self.z0_ohm_per_km.imag],
            "z0m_ohm_per_km": None if z0m is None else [z0m.real, z0m.imag],
            "c1_nf_per_km": self.c1_nf_per_km,
            "c0_nf_per_km": self.c0_nf_per_km,
            "c0m_nf_per_km": self.c0m_nf_per_km,
            "r_ohm_per_km": self.z_ohm_per_km.real.tolist(),
            "x_ohm_per_km": self.z_ohm_per_km.imag.tolist(),
            "c_nf_per_km": self.c_nf_per_km.tolist(),
            "r012_ohm_per_km": self.z012_ohm_per_km.real.tolist(),
            "x012_ohm_per_km": self.z012_ohm_per_km.imag.tolist(),
            "unbalance": [
                {"phasing": each.phasing}
                | {f"{key}_percent": 100 * getattr(each, key) for key in each._fields[1:]}
                for each in self.unbalance
            ],
        }


@user_errors()
def line_constants(tower: str | Path, line: str | Path | None = None) -> LineConstants:
    """The constants of the line that `tower` describes. With `line`, write its line file too."""
    given = load_tower(tower, needs_length=line is not None)
    network = network_of(given)
    if line is not None:
        with output_file(line, "constants", [tower]) as path:
            write_line(path, network, f"Computed by twinline constants from {Path(tower).name}.")
    lengths_m = [section.length_m for section in network.sections]
    z = 1e3 * np.average([s.z_ohm_per_m for s in network.sections], axis=0, weights=lengths_m)
    c = 1e12 * np.average([s.c_f_per_m for s in network.sections], axis=0, weights=lengths_m)
    coupled = len(given.tower.circuits) > 1
    c1, c0 = sequence_values(c[:3, :3])
    return LineConstants(
        given.frequency_hz,
        sum(lengths_m) / 1e3 if given.length_known else None,
        given.tower.circuits,
        *sequence_values(z[:3, :3]),
        sequence_values(z[:3, 3:6])[1] if coupled else None,
        c1.real,
        c0.real,
        sequence_values(c[:3, 3:6])[1].real if coupled else None,
        z,
        c,
        phasing.sequence_matrix(z),
        phasing.unbalances(z),
    )


def network_of(line: TowerLine) -> Network:
    tower = line.tower
    c_f_per_m = tower.c_f_per_m()
    z_ohm_per_m = {
        soil: tower.z_ohm_per_m(line.frequency_hz, soil, line.earth_model)
        for soil in {stretch.soil_ohm_m for stretch in line.stretches}
    }
    sections = []
    for stretch in line.stretches:
        matrices = (z_ohm_per_m[stretch.soil_ohm_m], c_f_per_m)
        z, c = (phasing.rephased(matrix, stretch.phasing) for matrix in matrices)
        if line.transposed:
            z, c = phasing.fully_transposed(z), phasing.fully_transposed(c)
        sections.append(Section(tower.circuits, stretch.length_m, z, c.real, name=stretch.name))
    return Network(
        line.frequency_hz,
        tuple(Bus(name, line.nominal_v or 0.0) for name in "SR"),
        tuple(Circuit(number, "S", "R") for number in tower.circuits),
        tuple(sections),
        missing=frozenset(() if line.nominal_v else ("nominal_kv",)),
    )
