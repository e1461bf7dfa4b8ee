"""The errors that a range must cover: those of the line's data, and those of each bay.

Everything that the locators work out is linear in the measurements. So an array has a column for
the measurements themselves and one for each way in which they may be wrong. It also has a leading
axis of variants: the line as given, then with Z1, Z0, Z0m and any missing capacitance each raised.
"""

from dataclasses import dataclass

import numpy as np

from linemath.network import (
    ComplexArray,
    Network,
    RealArray,
    Section,
    sequence_values,
    transposed_matrix,
)
from linemath.signals.phasors import BayPhasors
from linemath.solver.long_line import line_matrices

Bounds = tuple[float, float]  # of an error's part in phase with its cause, and in quadrature

COVERAGE = 2.5  # standard deviations, each input being uniform within its bounds
LEAST_MARGIN = 0.0005  # of the line, on each side
CHANNEL_BOUNDS = (0.005, np.radians(0.3))
_ANY_ANGLE = (1.0, 1.0)
_DRIFT_BOUNDS = (1.0, 0.5)
_RATIO_BOUNDS = (1.0, 0.1)
_STEP = 1e-4  # by which a variant is raised
_COMMON = np.full((3, 3), 1 / 3)

# A tolerance bounds an impedance's angle too: 0.3° for the first per cent, and 5° at most.
_ANGLE_BOUNDS_RAD = ((0, 0.01, 0.05, 0.25), np.radians([0, 0.3, 2, 5]))
# A compensated line is long, and transposed only in stretches of which each has its own reactance.
# Its currents are also far from steady. Hence a least tolerance for Z1, and a share of the line.
_NEAR_CAPACITOR_TOLERANCE = 0.07
_NEAR_CAPACITOR_SHARE = 0.03
# A tower's footings and the earth wires between them make a ladder of a few ohms, which is partly
# inductive.
_LADDER_OHM, _LADDER_X_OVER_R = 3.0, 0.3
# Z0m runs from about 0.2 of Z0 − Z1, on towers far apart, to all of it on one tower.
_TYPICAL_COUPLING = 0.6
_UNKNOWN_COUPLING_BOUNDS = (0.67, np.radians(8.0))
# Where no capacitance is given, the error in it is all that an overhead line has.
_OVERHEAD_M_PER_S = 2.95e8
_TYPICAL_C0_OVER_C1 = 0.65
_UNKNOWN_CAPACITANCE_BOUNDS = (1.0, 0.0)
_LEAST_CHARGING = 1e-3  # something must fix the voltage of an open circuit


@dataclass(frozen=True, eq=False)
class LineVariants:
    """A line model for the solver."""

    network: Network
    frequency_hz: float
    near_capacitor: bool = False
    charging: float = 0.0  # the share of an overhead line's, for sections with no capacitance
    unbalance: float = 0.0  # how far the faulted loop may differ from Z1, relative to it

    def __call__(self, section: Section) -> tuple[ComplexArray, ComplexArray]:
        z, y = line_matrices(section, self.network.frequency_hz, self.frequency_hz)
        earth = np.kron(np.eye(len(section.circuits)), _COMMON)
        same, aerial = earth > 0, np.eye(len(z)) - earth
        if not self.network.z0m_known:
            z1, z0 = sequence_values(z[:3, :3])
            z = z + ~same * _TYPICAL_COUPLING * (z0 - z1) / 3
        zero, none = earth @ z @ earth, 0 * z
        z = z + _STEP * np.array([none, aerial @ z @ aerial, zero * same, zero * ~same, none])
        if y.any():
            return z, y
        typical = 2j * np.pi * self.frequency_hz * typical_f_per_m(self.network, section)
        shares = max(self.charging, _LEAST_CHARGING) + _STEP * np.eye(len(z))[-1]
        return z, shares[:, None, None] * typical

    @property
    def bounds(self) -> list[Bounds]:
        """Of each variant after the first."""
        network = self.network
        z1_tolerance = max(network.z1_tolerance, self.near_capacitor * _NEAR_CAPACITOR_TOLERANCE)
        z1_rad, z0_rad = np.interp([z1_tolerance, network.z0_tolerance], *_ANGLE_BOUNDS_RAD)
        z0 = (network.z0_tolerance, z0_rad)
        z0m = z0 if network.z0m_known else _UNKNOWN_COUPLING_BOUNDS
        return [(max(z1_tolerance, self.unbalance), z1_rad), z0, z0m, _UNKNOWN_CAPACITANCE_BOUNDS]

    def earth_path_v(self, resistive_v: RealArray | float, amperes: RealArray | float) -> RealArray:
        """The most reactive voltage across an earth fault. It goes with an unmeasured Z0."""
        share = np.interp(self.network.z0_tolerance, (0.05, 0.15), (0, 1))
        return np.asarray(share * np.clip(_LADDER_X_OVER_R * resistive_v, 0, _LADDER_OHM * amperes))

    @property
    def further_share(self) -> float:
        """Of the line, to be added to a range's margin."""
        return self.near_capacitor * _NEAR_CAPACITOR_SHARE


def typical_f_per_m(network: Network, section: Section) -> RealArray:
    """The capacitances of overhead circuits with this section's reactances."""
    x1_ohm = np.array([section.z_sequence(each)[0].imag for each in section.circuits])
    # No line has less reactance than this. A cable's capacitance is far larger, and must be given.
    henries = np.maximum(x1_ohm / section.length_m, 2e-4) / (2 * np.pi * network.frequency_hz)
    c1_f_per_m = 1 / (henries * _OVERHEAD_M_PER_S**2)
    return transposed_matrix(c1_f_per_m, np.diag(_TYPICAL_C0_OVER_C1 * c1_f_per_m)).real


def bay_errors(bay: BayPhasors) -> list[tuple[ComplexArray, ComplexArray, Bounds]]:
    """Each way in which a bay may be wrong: its six phasors before and during, and its bounds.

    The first is the drift within the window.
    """
    before, during, none = bay.before, bay.during, np.zeros(6, complex)
    errors = [(none, np.concatenate([bay.drift_v, bay.drift_a]), _DRIFT_BOUNDS)]
    errors += [(before * each, during * each, _RATIO_BOUNDS) for each in bay.ratio_errors]
    errors += [(before * one, during * one, CHANNEL_BOUNDS) for one in np.eye(6)]
    if bay.prefault_inferred:
        errors += [(before * one, none, CHANNEL_BOUNDS) for one in np.eye(6)]
    further = np.diag(np.concatenate([bay.error_v, bay.error_a]))
    errors += [(none, each, _ANY_ANGLE) for each in further if each.any()]
    if bay.open_phase is not None:  # VTs on the bus then show nothing of the line
        unknown_v = abs(bay.prefault_v).max() * np.eye(6, dtype=complex)[bay.open_phase]
        errors += [(none, unknown_v, _ANY_ANGLE), (unknown_v, unknown_v, _ANY_ANGLE)]
    return errors


def sensitivities(values: ComplexArray) -> ComplexArray:
    """From [variant, ..., column], the change per unit of each error: columns, then variants."""
    by_variant = (values[1:, ..., 0] - values[0, ..., 0]) / _STEP
    by_variant = by_variant.transpose(*range(1, by_variant.ndim), 0)
    return np.concatenate([values[0, ..., 1:], by_variant], axis=-1)


def margin(sensitivity: ComplexArray, bounds: RealArray) -> RealArray:
    """How far the real part of a quantity may be off, given its complex sensitivities."""
    variance = (sensitivity.real * bounds[:, 0]) ** 2 + (sensitivity.imag * bounds[:, 1]) ** 2
    found: RealArray = COVERAGE * np.sqrt(variance.sum(axis=-1) / 3)
    return found
