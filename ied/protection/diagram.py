"""What an R-X plot shows: the path of a loop's impedance, and the outlines of the zones."""

import cmath
import math
from types import SimpleNamespace

import numpy as np

from ied.protection.elements.impedance.distance import FACING_RAD, ZONE1_TILT_RAD, Shape
from linemath.network import ComplexArray, FaultType, RealArray

_LEAST_CURRENT = 0.02  # of the record's largest: under it an impedance means nothing


def impedance_path(
    samples: RealArray, fault_type: FaultType, k0: complex, samples_per_cycle: int
) -> ComplexArray:
    """The faulted loop's impedance at each row of VA VB VC IA IB IC, by a full-cycle DFT.

    It is NaN for the first cycle, and wherever the loop has no current.
    """
    volts, amperes = (
        _phasors(samples[:, :3], samples_per_cycle),
        _phasors(samples[:, 3:6], samples_per_cycle),
    )
    first, *others = fault_type.phases
    if others:
        v, i = (each[:, first] - each[:, others[0]] for each in (volts, amperes))
    else:
        v, i = volts[:, first], amperes[:, first] + k0 * amperes.sum(axis=1)
    size = np.nan_to_num(np.abs(i))
    path = np.full(len(samples), np.nan, dtype=complex)
    flows = size > _LEAST_CURRENT * size.max(initial=0.0)
    path[flows] = v[flows] / i[flows]
    return path


def _phasors(samples: RealArray, cycle: int) -> ComplexArray:
    """Unscaled. The difference over a tenth of a cycle takes out most of a DC offset."""
    stride = cycle // 10
    taps = np.convolve(np.exp(2j * np.pi * np.arange(cycle) / cycle), [1, *[0] * (stride - 1), -1])
    phasors = np.full(samples.shape, np.nan, dtype=complex)
    if len(samples) >= len(taps):
        for channel, values in enumerate(samples.T):
            phasors[len(taps) - 1 :, channel] = np.convolve(values, taps, "valid")
    return phasors


def zone_outlines(group: SimpleNamespace, fault_type: FaultType) -> dict[str, ComplexArray]:
    """Closed outlines in ohms. They are the static ones: memory widens a mho towards the source."""
    to_earth = len(fault_type.phases) == 1
    return {
        "Z1": _outline(group.zone1, to_earth, ZONE1_TILT_RAD),
        "Z2": _outline(group.zone2, to_earth, 0.0),
        "Z3": -_outline(group.zone3, to_earth, 0.0),
    }


def _outline(zone: SimpleNamespace, to_earth: bool, tilt_rad: float) -> ComplexArray:
    reach = cmath.rect(zone.reach_ohm, math.radians(zone.angle_deg))
    if zone.shape is Shape.MHO:
        return np.array(reach / 2 * (1 + np.exp(1j * np.linspace(0, 2 * np.pi, 181))), complex)
    width = zone.earth_resistance_ohm if to_earth else zone.phase_resistance_ohm / 2
    along = reach / abs(reach)
    corners = np.array([width, -width / 2, -width / 2, width]) + np.array([2, 2, -2, -2]) * (
        along * (zone.reach_ohm + width)
    )
    middle = math.radians(zone.angle_deg) / 2
    # Keep what lies under the reactance line, and between the two directional lines.
    for point, inward_rad in (
        (reach, tilt_rad - np.pi / 2),
        (0j, middle + FACING_RAD - np.pi / 2),
        (0j, middle - FACING_RAD + np.pi / 2),
    ):
        corners = _clip(corners, point, cmath.rect(1, inward_rad))
    return np.append(corners, corners[:1])


def _clip(corners: ComplexArray, point: complex, inward: complex) -> ComplexArray:
    """The part of a convex polygon on the `inward` side of a line through `point`."""
    depth = ((corners - point) * inward.conjugate()).real
    kept = []
    for n in range(len(corners)):
        if depth[n - 1] * depth[n] < 0:
            share = depth[n - 1] / (depth[n - 1] - depth[n])
            kept.append(corners[n - 1] + share * (corners[n] - corners[n - 1]))
        if depth[n] >= 0:
            kept.append(corners[n])
    return np.array(kept, dtype=complex)
