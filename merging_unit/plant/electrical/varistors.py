"""The plant's one nonlinear element: a bank's varistor, which also serves as a secondary arc.

Its current is a state that stays constant through each stride of the solver, at the value that its
mean voltage over that stride gives it. It can then only absorb energy, so the solution is stable.
"""

import math
from collections.abc import Iterable

import numpy as np
from numba import njit

from linemath.network import VARISTOR_A, VARISTOR_POWER, Capacitor, RealArray

# The columns of a table with a row for each varistor.
KNEE_V = 0  # at which it conducts VARISTOR_A
MOST_J = 1  # past either limit the solver stops, so that the bank can be bypassed
MOST_A = 2
ABSORBED_J = 3
PEAK_A = 4


def varistor_table(owners: Iterable[object]) -> RealArray:
    return np.array([fresh_row(each) for each in owners]).reshape(-1, 5)


def fresh_row(owner: object) -> list[float]:
    """An arc conducts nothing until it is given a voltage."""
    limits: tuple[float | None, ...] = (None, None, None)
    if isinstance(owner, Capacitor):
        limits = (owner.varistor_v, owner.bypass_j, owner.bypass_a)
    return [*(each or math.inf for each in limits), 0.0, 0.0]


@njit(cache=True)
def varistor_a(open_v: float, source_ohm: float, knee_v: float) -> float:
    """The current from a source of `open_v` behind `source_ohm`, by Newton's method from above."""
    size = abs(open_v) / knee_v
    if size < 0.4:  # under a microampere
        return 0.0
    drop = max(source_ohm, 1e-12) * VARISTOR_A / knee_v
    volts = min(size, (size / drop) ** (1 / VARISTOR_POWER))
    for _ in range(50):
        slope = drop * volts ** (VARISTOR_POWER - 1)
        change = (volts + slope * volts - size) / (1 + VARISTOR_POWER * slope)
        volts -= change
        if change < 1e-12:
            break
    return math.copysign(VARISTOR_A * volts**VARISTOR_POWER, open_v)
