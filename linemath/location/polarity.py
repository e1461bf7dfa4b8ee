"""Find reversed CTs from the load that flowed before the fault."""

import numpy as np

from linemath.location.loops import looks_behind
from linemath.network import ComplexArray, RealArray
from linemath.signals.components import TO_SEQUENCE
from linemath.signals.phasors import BayPhasors

_LEAST_LOAD = 0.003  # of the largest fault current
_BALANCED = 0.2


def phase_signs(prefault_a: ComplexArray, fault_a: ComplexArray) -> RealArray:
    """Plus one for each phase, and minus one for a phase that is reversed against the others."""
    if abs(prefault_a).min() > _LEAST_LOAD * abs(fault_a).max():
        for signs in 1 - 2 * np.eye(3):
            sizes = np.sort(abs(TO_SEQUENCE @ (prefault_a * signs)))
            if sizes[:2].sum() < _BALANCED * sizes[2]:
                return np.array(signs)
    return np.ones(3)


def ends_oppose(local: BayPhasors, remote: BayPhasors, z1_ohm: complex) -> bool:
    """Whether one end's CTs are reversed: the power that enters one end must leave the other."""
    near_w, far_w = (np.vdot(bay.prefault_a, bay.prefault_v).real for bay in (local, remote))
    near_a, far_a = (np.linalg.norm(bay.fault_a - bay.prefault_a) for bay in (local, remote))
    least_w = _LEAST_LOAD * np.linalg.norm(local.prefault_v) ** 2 / abs(z1_ohm)
    if min(abs(near_w), abs(far_w)) > least_w:
        return bool(abs(near_w - far_w) < 0.3 * abs(near_w + far_w))
    # Without load, a fault can look behind an end only if its current passes right through.
    one_behind = looks_behind(local, z1_ohm) != looks_behind(remote, z1_ohm)
    return bool(one_behind and abs(near_a - far_a) > 0.3 * max(near_a, far_a))
