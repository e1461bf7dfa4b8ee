"""The conductors of a tower, and the phase matrices that follow from them."""

import math
from dataclasses import dataclass

import numpy as np

from linemath.constants.carson import MU_0, EarthModel, earth_return_ohm_per_m
from linemath.network import ComplexArray, RealArray

EPSILON_0 = 8.854_187_8e-12
TYPICAL_C0_OVER_C1 = 0.65  # for a line whose geometry is not known
SOLID_GMR = math.exp(-0.25)  # of a solid, non-magnetic wire, as a share of its radius
ALUMINIUM_PER_K = 0.00403  # the rise of resistance with temperature, from 20 °C (IEC 60889)


@dataclass(frozen=True)
class Conductor:
    """A phase's bundle, or an earth wire. Radius, GMR and resistance are one subconductor's."""

    circuit: int | None  # None: an earth wire, bonded at every tower
    phase: int  # 0, 1 or 2 for A, B or C
    x_m: float
    height_m: float  # the mean over a span
    radius_m: float
    gmr_m: float
    r_ohm_per_m: float
    bundle: int = 1
    spacing_m: float = 0.0

    @property
    def bundle_radius_m(self) -> float:
        return self.spacing_m / (2 * math.sin(math.pi / self.bundle)) if self.bundle > 1 else 0.0

    def places_m(self) -> ComplexArray:
        """Each subconductor as x + j·height: a regular polygon with a level top."""
        angles = math.pi / 2 + math.pi * (1 + 2 * np.arange(self.bundle)) / self.bundle
        centre_m = complex(self.x_m, self.height_m)
        return np.asarray(centre_m + self.bundle_radius_m * np.exp(1j * angles))


@dataclass(frozen=True)
class TowerGeometry:
    conductors: tuple[Conductor, ...]

    @property
    def circuits(self) -> tuple[int, ...]:
        return tuple(sorted({c.circuit for c in self.conductors if c.circuit is not None}))

    def z_ohm_per_m(
        self, frequency_hz: float, soil_ohm_m: float, model: EarthModel = EarthModel.CARSON
    ) -> ComplexArray:
        """Series impedances of each circuit's A, B and C in turn. Skin effect is left out."""
        owner = self._owners()
        heights_m, across_m = np.array([(c.height_m, c.x_m) for c in self.conductors]).T
        # The earth's part changes over hundreds of metres, so a bundle's centre stands for it.
        to_image_m = np.add.outer(heights_m, heights_m) + 1j * np.subtract.outer(across_m, across_m)
        earth = earth_return_ohm_per_m(to_image_m, frequency_hz, soil_ohm_m, model)
        z = earth[np.ix_(owner, owner)]
        z += 1j * frequency_hz * MU_0 * self._log_distances([c.gmr_m for c in self.conductors])
        z += np.diag([self.conductors[index].r_ohm_per_m for index in owner])
        return np.linalg.inv(self._reduced_inverse(z)).astype(np.complex128)

    def c_f_per_m(self) -> RealArray:
        """Maxwell's capacitances, by the method of images."""
        potentials = self._log_distances([c.radius_m for c in self.conductors])
        return self._reduced_inverse(potentials / (2 * math.pi * EPSILON_0)).real

    def _owners(self) -> list[int]:
        return [index for index, c in enumerate(self.conductors) for _ in range(c.bundle)]

    def _log_distances(self, own_m: list[float]) -> RealArray:
        """ln(distance to the image / distance) between subconductors."""
        places_m = np.concatenate([conductor.places_m() for conductor in self.conductors])
        apart_m = np.abs(np.subtract.outer(places_m, places_m))
        np.fill_diagonal(apart_m, [own_m[index] for index in self._owners()])
        return np.asarray(np.log(np.abs(np.subtract.outer(places_m, places_m.conj())) / apart_m))

    def _reduced_inverse(self, matrix: ComplexArray | RealArray) -> ComplexArray:
        """Kron's reduction: a bundle's wires share a voltage, and an earth wire has none."""
        circuits = self.circuits
        joins = np.zeros((len(matrix), 3 * len(circuits)), np.complex128)
        for row, conductor in enumerate(self.conductors[index] for index in self._owners()):
            if conductor.circuit is not None:
                joins[row, 3 * circuits.index(conductor.circuit) + conductor.phase] = 1
        reduced = joins.T @ np.linalg.solve(matrix, joins)
        return np.asarray((reduced + reduced.T) / 2)  # exactly symmetric, whatever the rounding


def mean_height_m(at_tower_m: float, at_midspan_m: float) -> float:
    """Of a parabola over level ground."""
    return at_midspan_m + (at_tower_m - at_midspan_m) / 3


def resistance_at(r_at_20_c: float, temperature_c: float, per_k: float = ALUMINIUM_PER_K) -> float:
    return r_at_20_c * (1 + per_k * (temperature_c - 20))
