"""The size of each distance zone, from the line and the engineer's choices."""

import cmath
import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from linemath.network import CircuitState, Network, Terminal
from linemath.paths import path_network
from linemath.settings.apparent import ZoneSize
from linemath.settings.residual import K0Rule, k0_factors, zone1_k0_factors
from linemath.settings.tapped import (
    shortest_zone,
    tapped_load_a,
    through_transformers_ohm,
    zone_with_infeed,
)

Keys = Mapping[str, Any]  # of one relay's `[protection]` table, with their defaults

_ZONE2_REACH = 1.3
_ZONE3_MARGIN = 1.2  # over the far end's zone 2, all of whose overreach zone 3 must see
_LOAD_OHM = 70.0  # that of some five times an overhead line's natural load
_LOAD_VOLTAGE_PU = 0.9
_ZONE2_LEAST_OVERLAP = 0.2  # of the line, past a zone 1 that is set long
_LOAD_SHARES = (0.6, 0.7, 0.85)  # of the least load impedance: the resistive reach of each zone


class Zones(NamedTuple):
    zone1: ZoneSize
    zone2: ZoneSize
    zone3: ZoneSize
    k0_shift: complex  # added to zone 1's K0 once a breaker has opened elsewhere


def load_ohm(network: Network, terminal: Terminal, keys: Keys) -> float:
    load_v = _LOAD_VOLTAGE_PU * network.nominal_v(terminal.bus) / math.sqrt(3)
    if keys["max_load_a"] is not None:
        return float(load_v / keys["max_load_a"])
    return 1 / (1 / _LOAD_OHM + tapped_load_a(network, terminal.circuit) / load_v)


def derive_zones(
    network: Network, terminal: Terminal, state: CircuitState, keys: Mapping[str, Keys]
) -> Zones:
    """For that state of the parallel circuits. `keys` has those of each end, by its name.

    On a tapped line zone 1 stops short of the nearest end, and zone 2 covers the furthest despite
    the infeed. Only there do the sources count.
    """
    own, circuit = keys[terminal.name], terminal.circuit
    if not network.has_taps(circuit):
        far_reach = _zone2_reach(keys[network.remote(terminal).name])
        return _two_terminal_zones(
            network, terminal, state, own, load_ohm(network, terminal, own), far_reach
        )
    states = {circuit: CircuitState.IN_SERVICE} | dict.fromkeys(network.coupled_to(circuit), state)
    by_path, zone2_by_end = {}, {}
    for end in network.ends(circuit):
        reach, least_ohm = _zone2_reach(keys[end.name]), load_ohm(network, end, keys[end.name])
        paths = (path_network(network, end, far) for far in network.remotes(end))
        by_path[end] = [
            _two_terminal_zones(p, end, state, keys[end.name], least_ohm, reach) for p in paths
        ]
        zones = [each.zone2 for each in by_path[end]]
        zone2_by_end[end] = zone_with_infeed(network.with_states(states), end, zones, reach)
    nearest = min(by_path[terminal], key=lambda each: each.zone1.reach_ohm)
    most_ohm = own["zone1_reach"] * through_transformers_ohm(network, terminal)
    zone3_ohm = _ZONE3_MARGIN * max(each.reach_ohm for each in zone2_by_end.values())
    return nearest._replace(
        zone1=shortest_zone([each.zone1 for each in by_path[terminal]], most_ohm),
        zone2=zone2_by_end[terminal],
        zone3=nearest.zone3 if own["zone3_reach"] else nearest.zone3._replace(reach_ohm=zone3_ohm),
    )


def _zone2_reach(keys: Keys) -> float:
    return float(
        keys["zone2_reach"] or max(_ZONE2_REACH, keys["zone1_reach"] + _ZONE2_LEAST_OVERLAP)
    )


def _two_terminal_zones(
    network: Network,
    terminal: Terminal,
    state: CircuitState,
    keys: Keys,
    load_ohm: float,
    far_reach2: float,
) -> Zones:
    line_ohm, angle_rad = cmath.polar(network.z1_ohm(terminal.circuit))
    k0 = k0_factors(network, terminal.circuit)
    reach1, reach2 = keys["zone1_reach"], _zone2_reach(keys)
    underreaching_k0, shift = zone1_k0_factors(network, terminal, state, reach1)
    overreaching_k0 = k0[K0Rule.PARALLEL if state is CircuitState.IN_SERVICE else K0Rule.SINGLE]

    def zone(number: int, reach: float, automatic_k0: complex, widest_ohm: float) -> ZoneSize:
        chosen = (keys[f"{loop}_resistance_ohm"] for loop in ("earth", "phase"))
        share = _ZONE3_MARGIN if number == 3 else 1
        widths = (widest_ohm if each is None else each * share for each in chosen)
        own_k0 = k0.get(keys[f"zone{number}_k0"], automatic_k0)
        return ZoneSize(reach * line_ohm, math.degrees(angle_rad), own_k0, *widths)

    # Zone 1's resistive reach is kept near its reactive one, since an error in the angle of the
    # reactance line costs reach in proportion to it. The others stop short of the load.
    reach3 = keys["zone3_reach"] or _ZONE3_MARGIN * max(reach2, far_reach2)
    widest1_ohm, widest2_ohm, widest3_ohm = (each * load_ohm for each in _LOAD_SHARES)
    return Zones(
        zone(1, reach1, underreaching_k0, min(2 * reach1 * line_ohm, widest1_ohm)),
        zone(2, reach2, overreaching_k0, widest2_ohm),
        zone(3, reach3, k0[K0Rule.PARALLEL], widest3_ohm),
        shift if keys["zone1_k0"] is K0Rule.AUTO else 0j,
    )
