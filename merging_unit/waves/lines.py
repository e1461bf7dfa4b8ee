"""Distributed lines at any complex frequency, mode by mode.

Every front travels at the aerial velocity. What inductance a mode has beyond that lies in the
earth, and fades as the current is drawn towards the surface: by the complex depth √(ρ/sμ0), scaled
to give the line's own impedance at power frequency. So the earth mode is slower, and dispersed.
"""

import math

import numpy as np

from linemath.constants.carson import MU_0
from linemath.constants.tower import TYPICAL_C0_OVER_C1
from linemath.network import ComplexArray, Network, RealArray, Section, transposed_matrix
from linemath.solver.graph import Shunt
from linemath.solver.long_line import two_port
from linemath.waves.travel import aerial_velocity

# Typical values, which only shape the earth mode's dispersion.
_SOIL_OHM_M = 100.0
_HEIGHT_M = 20.0
_SURGE_OHM = (300.0, 600.0)  # of an overhead line's aerial and earth modes
_LEAST_SURGE_SHARE = 4  # of a source's own impedance


class Modes:
    """A section's modes, scaled so that each has a capacitance of one."""

    def __init__(self, network: Network, section: Section) -> None:
        self._omega = math.tau * network.frequency_hz
        speeds = np.array([aerial_velocity(network, section, n)[0] for n in section.circuits])
        root = np.linalg.cholesky(_farads(section, speeds, self._omega))
        henries, vectors = np.linalg.eigh(root.T @ section.z_ohm_per_m.imag @ root / self._omega)
        currents = root @ vectors
        carrier = (currents**2).reshape(len(speeds), 3, -1).sum(axis=1).argmax(axis=0)
        self._front_h = speeds[carrier] ** -2.0
        at_nominal = _earth_return(np.array(1j * self._omega))
        self._earth = np.maximum(henries - self._front_h, 0) * self._omega / at_nominal.imag
        ohms = np.einsum("pm,pq,qm->m", currents, section.z_ohm_per_m.real, currents)
        self._ohms = np.maximum(ohms - self._earth * at_nominal.real, 0)
        self._to_phases = np.einsum("pm,qm->mpq", currents, currents).astype(np.complex128)

    def two_port(self, s: ComplexArray, length_m: float) -> ComplexArray:
        s = s[:, None]
        series_ohm = self._ohms + s * self._front_h + self._earth * _earth_return(s)
        gamma = np.sqrt(series_ohm) * np.sqrt(s)
        passed = np.exp(-gamma * length_m)
        siemens = s / gamma / (1 - passed**2)
        own, across = siemens * (1 + passed**2), -2 * siemens * passed
        return two_port(*(np.tensordot(each, self._to_phases, 1) for each in (own, across)))


def surge_siemens(source: Shunt, s_pu: ComplexArray) -> ComplexArray:
    """What to add to a source's admittance so that, like the lines that it stands for, it meets a
    front with a surge impedance and is still its own impedance at power frequency."""
    added = []
    for z, surge_ohm in zip((source.z1_ohm, source.z0_ohm), _SURGE_OHM, strict=True):
        own = 0 * s_pu if z is None else 1 / (z.real + s_pu * z.imag)
        # A weak source is a transformer rather than a line.
        surge = 0 if z is None else 1j / max(surge_ohm, _LEAST_SURGE_SHARE * abs(z))
        added.append((np.sqrt(own + surge) * np.sqrt(own - surge) - own)[:, None, None])
    return np.asarray(added[0] * np.eye(3) + (added[1] - added[0]) / 3, np.complex128)


def cascade(first: ComplexArray, second: ComplexArray) -> ComplexArray:
    """The admittance matrix of two stretches that meet at a joint."""
    n = first.shape[-1] // 2
    to_joint = np.concatenate([first[:, n:, :n], second[:, :n, n:]], axis=-1)
    whole = -to_joint.mT @ np.linalg.solve(first[:, n:, n:] + second[:, :n, :n], to_joint)
    whole[:, :n, :n] += first[:, :n, :n]
    whole[:, n:, n:] += second[:, n:, n:]
    return np.asarray(whole, np.complex128)


def _earth_return(s: ComplexArray) -> ComplexArray:
    return np.asarray(s * np.log1p(np.sqrt(_SOIL_OHM_M / (s * MU_0)) / _HEIGHT_M), np.complex128)


def _farads(section: Section, speeds: RealArray, omega: float) -> RealArray:
    """The section's capacitances, or typical ones, scaled to give each circuit its velocity."""
    x1_ohm = np.array([section.z_sequence(each)[0].imag for each in section.circuits])
    wanted = omega * section.length_m / (x1_ohm * speeds**2)
    blocks = section.c_f_per_m.reshape(len(speeds), 3, len(speeds), 3)
    own = np.einsum("ipiq->ipq", blocks)
    given = (3 * np.einsum("ipp->i", own) - own.sum(axis=(1, 2))) / 6
    typical = transposed_matrix(wanted + 0j, np.diag(TYPICAL_C0_OVER_C1 * wanted + 0j)).real
    if not given.all():
        return typical
    scale = np.repeat(np.sqrt(wanted / given), 3)
    return np.asarray(section.c_f_per_m * np.outer(scale, scale) + 1e-9 * typical)
