"""The settings of one relay. Ohms and amperes are primary and rms."""

import math
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from itertools import product
from types import SimpleNamespace
from typing import Self

from linemath.network import CircuitState, Network

ZONE1_REACH = 0.8  # of the line, unless another is chosen

# The steady-state errors that class 3P allows a VT.
_RATIO_ERROR = 0.03
_ANGLE_ERROR_RAD = math.radians(2)
_SPARE_SHARE = 0.75  # of the line past zone 1 that they may use up
_LEAST_CURRENT_A = 100.0
_WEAKEST_SOURCE = 60  # in line impedances: the least current must let its faults be seen


@dataclass(frozen=True)
class ProtectionSettings:
    """A group holds each element's settings by name, such as `group.zone1.reach_ohm`."""

    groups: Mapping[CircuitState, SimpleNamespace]  # in service also where there is no parallel
    initial_group: CircuitState
    plugins: tuple[str, ...] = ()  # the elements that are a user's own
    absent: tuple[str, ...] = ()  # those whose logical nodes the SCD lacks, and that do not run

    @property
    def initial(self) -> SimpleNamespace:
        return self.groups[self.initial_group]

    def switched_off(self, *elements: str) -> Self:
        groups = deepcopy(self.groups)
        for group, name in product(groups.values(), elements):
            getattr(group, name).enabled = False
        return replace(self, groups=groups)


def parallel_state(network: Network, circuit: int) -> CircuitState:
    """The group for the parallel circuits' states: of several, the one that reaches least."""
    states = {network.circuit(other).state for other in network.coupled_to(circuit)}
    if CircuitState.EARTHED in states:
        return CircuitState.EARTHED
    return CircuitState.OPEN if states == {CircuitState.OPEN} else CircuitState.IN_SERVICE


def least_current_a(phase_v: float, z1_ohm: complex) -> float:
    """Below this, a current is not measured with."""
    return min(_LEAST_CURRENT_A, phase_v / (_WEAKEST_SOURCE * abs(z1_ohm)))


def vt_margin_v(first: complex, second: complex, drop_v: float, reach: float) -> float:
    """What class 3P VTs can take from a loop's real part, less what zone 1's `reach` has to spare.

    The loop is `first` less `second`: behind a weak source, a small difference of large voltages.
    """
    error_v = _RATIO_ERROR * (abs(first.real) + abs(second.real))
    error_v += _ANGLE_ERROR_RAD * (abs(first.imag) + abs(second.imag))
    return max(error_v - _SPARE_SHARE * max(1 / reach - 1, 0.1) * max(drop_v, 0.0), 0.0)
