"""A line differential's settings, from what the healthy circuit draws between its CTs."""

import math
from functools import lru_cache
from typing import NamedTuple

from linemath.constants.tower import TYPICAL_C0_OVER_C1
from linemath.network import Network, Reactor, Transformer
from linemath.settings.shunts import capacitive_admittance
from linemath.waves.travel import LIGHT_M_PER_S

_LEAST_PICKUP_A = 100.0
_UNCOMPENSATED = 0.4  # of the charging current: a neighbour's coupling, and uneven phases
_MARGIN = 1.2


class Derived(NamedTuple):
    y1: complex  # of the capacitance, in siemens
    y0: complex
    reactors_y1: complex
    reactors_y0: complex
    transformers_y0: float
    tapped_fault_a: float  # for a three-phase fault behind the largest transformer
    pickup_a: float
    negative_pickup_a: float  # of 3I2
    zero_pickup_a: float  # of 3I0


@lru_cache(maxsize=16)
def derived(network: Network, circuit: int) -> Derived:
    """A fault behind a tapped transformer is not the line's. Its delta passes no zero sequence."""
    nominal_v = network.nominal_v(network.circuit(circuit).from_bus)
    phase_v = nominal_v / math.sqrt(3)
    y1, y0 = capacitive_admittance(network, circuit)
    y1 = y1 or _overhead_y1(network, circuit)
    y0 = y0 or TYPICAL_C0_OVER_C1 * y1
    fitted = network.between_vts(circuit)
    reactors = [each.z_sequence(nominal_v) for each in fitted if isinstance(each, Reactor)]
    reactors_y1, reactors_y0 = (
        sum((1 / z for pair in reactors if (z := pair[n])), 0j) for n in (0, 1)
    )
    transformers = [each for each in fitted if isinstance(each, Transformer)]
    leakages_s = {each: 1 / abs(each.leakage_ohm(nominal_v)) for each in transformers}
    tapped_fault_a = phase_v * max(leakages_s.values(), default=0.0)
    load_a = sum(max(each.rating_va, abs(each.load_va)) for each in transformers) / (3 * phase_v)
    least_a = max(_LEAST_PICKUP_A, _UNCOMPENSATED * phase_v * max(abs(y1), abs(reactors_y1)))
    return Derived(
        y1,
        y0,
        reactors_y1,
        reactors_y0,
        sum((leakages_s[each] for each in transformers if each.earthed), 0.0),
        tapped_fault_a,
        least_a + _MARGIN * (tapped_fault_a + load_a),
        least_a + _MARGIN * 1.5 * tapped_fault_a,  # as a fault between two phases gives
        least_a,
    )


def _overhead_y1(network: Network, circuit: int) -> complex:
    """Where the capacitance is not known: that at which waves run at the speed of light."""
    length_m = network.length_m(circuit)
    all_m = length_m + sum(tap.length_m for tap in network.taps_of(circuit))
    per_m_rad = 2 * math.pi * network.frequency_hz / LIGHT_M_PER_S
    return 1j * per_m_rad**2 * length_m * all_m / network.z1_ohm(circuit).imag
