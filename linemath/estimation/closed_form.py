"""The closed forms of Shrestha and Mutha, "Line parameter estimation" (2022).

They treat the sequences as independent, as on a transposed line, and each side of the fault as
one π section. Impedances and admittances are the whole line's, and `m` is the distance per unit.
"""

import cmath
from typing import NamedTuple

from linemath.estimation.observation import Observation
from linemath.signals.components import TO_SEQUENCE


class SequenceEnds(NamedTuple):
    """One sequence's voltages, and its currents into the line."""

    local_v: complex
    remote_v: complex
    local_a: complex
    remote_a: complex

    def less_charging(self, y_siemens: complex, m: float) -> "SequenceEnds":
        """Equations 9 and 10, with the j and the ½ of a π section that they leave out."""
        return self._replace(
            local_a=self.local_a - m * y_siemens / 2 * self.local_v,
            remote_a=self.remote_a - (1 - m) * y_siemens / 2 * self.remote_v,
        )

    def driving_a(self, m: float) -> complex:
        return m * self.local_a - (1 - m) * self.remote_a

    def impedance_ohm(self, m: float) -> complex | None:
        driving_a = self.driving_a(m)
        return (self.local_v - self.remote_v) / driving_a if driving_a else None


def before(event: Observation, sequence: int) -> SequenceEnds:
    s, r = event.local, event.remote
    phases = (s.prefault_v, r.prefault_v, s.prefault_a, r.prefault_a)
    return SequenceEnds(*(complex(TO_SEQUENCE[sequence] @ each) for each in phases))


def during(event: Observation, sequence: int) -> SequenceEnds:
    s, r = event.local, event.remote
    phases = (s.fault_v, r.fault_v, s.fault_a, r.fault_a)
    return SequenceEnds(*(complex(TO_SEQUENCE[sequence] @ each) for each in phases))


def change(event: Observation, sequence: int) -> SequenceEnds:
    """Equation 11: the pure-fault network."""
    pairs = zip(during(event, sequence), before(event, sequence), strict=True)
    return SequenceEnds(*(after - earlier for after, earlier in pairs))


def line_angle_rad(event: Observation) -> float:
    """The angle across the line before the fault, which is all that shows Z1 then."""
    ends = before(event, 1)
    return cmath.phase(ends.local_v * ends.remote_v.conjugate())


def prefault_z1_ohm(event: Observation) -> complex | None:
    """Equations 3 to 7, which take the charging current from the same measurements."""
    vs, vr, i_s, i_r = before(event, 1)
    through = i_s * vr - i_r * vs
    return (vs * vs - vr * vr) / through if through else None


def incremental_z0_ohm(event: Observation, y0_siemens: complex, m: float) -> complex | None:
    """Equation 12."""
    return change(event, 0).less_charging(y0_siemens, m).impedance_ohm(m)


def faulted_network_ohm(
    event: Observation, sequence: int, y_siemens: complex, m: float
) -> complex | None:
    """Equations 13 (negative sequence, for Z1) and 14 (zero sequence)."""
    return during(event, sequence).less_charging(y_siemens, m).impedance_ohm(m)


def z0_sensitivity(event: Observation, m: float) -> float:
    """Z0's relative error for each per-unit error of distance.

    Equation 12 is 0/0 at m = Z0S / (Z0S + Z0R), where both buses see the same V0.
    """
    ends = change(event, 0)
    return abs(ends.local_a + ends.remote_a) / max(abs(ends.driving_a(m)), 1e-9)
