"""Zones for a line with further terminals or tapped transformers."""

import math
from collections.abc import Sequence

from linemath.network import FaultType, Network, Terminal
from linemath.paths import distance_m, path_network
from linemath.settings.apparent import ZoneSize, phasors_for_faults, reach_of, share_of_reach
from linemath.solver.phasors import without_load

_MOST_INFEED_FACTOR = 4  # of zone 2 by infeed; the pilot's echo covers the rest
_OVERLOAD = 1.5  # of a tapped transformer's rating


def tapped_load_a(network: Network, circuit: int) -> float:
    """What the circuit's transformers may draw through one end."""
    fitted = (each for each in network.transformers if each.place.circuit == circuit)
    volts = network.nominal_v(network.circuit(circuit).from_bus)
    return _OVERLOAD * sum(each.rating_va for each in fitted) / (math.sqrt(3) * volts)


def through_transformers_ohm(network: Network, terminal: Terminal) -> float:
    """The least impedance, with no infeed, to a tapped transformer's low-voltage side."""
    paths = [path_network(network, terminal, far) for far in network.remotes(terminal)]
    circuit, least_ohm = terminal.circuit, math.inf
    ohm_per_m = min(abs(each.z1_ohm(circuit)) / each.length_m(circuit) for each in paths)
    for each in network.transformers:
        if each.place.circuit == circuit:
            leakage_ohm = abs(each.leakage_ohm(network.nominal_v(terminal.bus)))
            line_ohm = ohm_per_m * distance_m(network, terminal, each.place)
            least_ohm = min(least_ohm, line_ohm + leakage_ohm)
    return least_ohm


def shortest_zone(zones: Sequence[ZoneSize], most_ohm: float) -> ZoneSize:
    """One that reaches no further than any of these, between phases or to earth."""
    zone = min(zones, key=lambda each: each.reach_ohm)
    loops = (reach_of(each) * (1 + each.k0) for each in zones)
    k0 = min(loops, key=abs) / reach_of(zone) - 1
    return zone._replace(reach_ohm=min(zone.reach_ohm, most_ohm), k0=k0)


def zone_with_infeed(
    network: Network, terminal: Terminal, zones: Sequence[ZoneSize], reach: float
) -> ZoneSize:
    """A zone 2 that reaches `reach` times as far as it sees the furthest far end. `zones` has
    the zone 2 that the path to each would get, with no infeed."""
    zone = max(zones, key=lambda each: each.reach_ohm)
    ends = [network.place_of(each) for each in network.remotes(terminal)]
    unloaded = without_load(network)
    reach_shares = [
        share_of_reach(zone, seen)
        for fault in (FaultType.AG, FaultType.ABC)
        for seen in phasors_for_faults(unloaded, terminal, ends, fault)
    ]
    needed = reach * max((each for each in reach_shares if math.isfinite(each)), default=0.0)
    return zone._replace(reach_ohm=zone.reach_ohm * min(max(needed, 1.0), _MOST_INFEED_FACTOR))
