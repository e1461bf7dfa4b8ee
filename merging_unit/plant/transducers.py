"""The linear parts of a channel: the capacitor VT and the anti-alias filter."""

import functools
import math
from typing import NamedTuple

import numpy as np

from linemath.network import RealArray
from merging_unit.options import VtKind
from merging_unit.plant.electrical.stepping import LEVELS, build_ladder

MAX_ORDER = 7

# A CVT referred to its intermediate voltage, in the circuit of Kasztenny et al., "Distance
# Relays and Capacitive Voltage Transformers" (GE GER-3986). The values are typical ones.
_DIVIDER_F = 100e-9
_SERIES_OHM = 3300.0
_BURDEN_OHM = 250e3
_MAGNETISING_H = 20e3
_PASSIVE_OHM = 500e3
_ACTIVE_OHM = 80e3
_TANK_F = 25e-9


class StateSpace(NamedTuple):
    """The next state, or its rate of change, is a·x + b·u. The output is c·x."""

    a: RealArray
    b: RealArray
    c: RealArray

    def gain(self, s: complex) -> complex:
        return complex(self.c @ np.linalg.solve(s * np.eye(len(self.a)) - self.a, self.b))


@functools.lru_cache(maxsize=64)
def channel_system(
    vt: VtKind, anti_alias_hz: float, nominal_hz: float, step_s: float
) -> StateSpace:
    """A channel from step to step, exact for an input that is constant within each."""
    parts = [] if vt is VtKind.IDEAL else [_cvt(vt, math.tau * nominal_hz)]
    if anti_alias_hz:
        parts.append(_butterworth(math.tau * anti_alias_hz))
    if not parts:
        return StateSpace(np.zeros((1, 1)), np.ones(1), np.ones(1))
    a, b, c = functools.reduce(_in_series, parts)
    held = np.block([[a, b[:, None]], [np.zeros((1, len(a) + 1))]])
    change = build_ladder(held, np.zeros((0, len(held))), step_s)[LEVELS].T
    return StateSpace(np.eye(len(a)) + change[:-1, :-1], change[:-1, -1], c)


def _in_series(first: StateSpace, second: StateSpace) -> StateSpace:
    gap = np.zeros((len(first.a), len(second.a)))
    a = np.block([[first.a, gap], [np.outer(second.b, first.c), second.a]])
    return StateSpace(a, np.append(first.b, 0 * second.b), np.append(0 * first.c, second.c))


def _butterworth(omega: float) -> StateSpace:
    a = omega * np.array([[0, 1], [-1, -math.sqrt(2)]])
    return StateSpace(a, np.array([0, omega]), np.array([1.0, 0]))


def _cvt(vt: VtKind, omega: float) -> StateSpace:
    """The states are the divider's voltage, the reactor's and the magnetising current, and the
    voltage and inductor current of the active suppressor's tank."""
    active = vt is VtKind.ACTIVE_CVT
    suppressor_ohm = _ACTIVE_OHM if active else _PASSIVE_OHM
    divider, reactor, magnetising, tank_v, tank_a = np.eye(5)
    output = (reactor - magnetising + tank_v / suppressor_ohm) / (
        1 / _BURDEN_OHM + 1 / suppressor_ohm
    )
    per_henry = omega**2 * _DIVIDER_F  # the reactor is tuned to the divider
    a = np.array(
        [
            reactor / _DIVIDER_F,
            -(divider + _SERIES_OHM * reactor + output) * per_henry,
            output / _MAGNETISING_H,
            ((output - tank_v) / suppressor_ohm - tank_a) / _TANK_F,
            tank_v * omega**2 * _TANK_F,
        ]
    )
    order = 5 if active else 3
    cvt = StateSpace(a[:order, :order], reactor[:order] * per_henry, output[:order])
    # The maker trims the turns ratio to make up for the drop at nominal frequency.
    return cvt._replace(c=cvt.c / abs(cvt.gain(1j * omega)))
