"""The way from one bay of a circuit to another, which on a tapped line may take in legs."""

import functools
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from linemath.network import (
    SAME_PLACE_M,
    Capacitor,
    Circuit,
    Network,
    Place,
    RealArray,
    Section,
    Terminal,
)
from linemath.solver.graph import Piece, pieces_between


@functools.lru_cache(16)
def path_network(network: Network, near: Terminal, far: Terminal) -> Network:
    """The way between two bays as a line of two ends, with nothing on it."""
    taps = [network.tap(*each) for each in (near, far)]
    number = near.circuit
    plain = replace(network, taps=(), capacitors=(), reactors=(), transformers=())
    if not any(taps):
        return plain
    tees_m = [_tee_m(network, network.place_of(each)) for each in (near, far)]
    route = (Piece(each, each.length_m) for each in network.route(number))
    main = [replace(s, length_m=m) for s, m in pieces_between(route, *sorted(tees_m))]
    legs: list[list[Section]] = [[tap.section] if tap else [] for tap in taps]
    sections = (*legs[0], *(main if tees_m[0] < tees_m[1] else main[::-1]), *legs[1])
    own = Circuit(number, near.bus, far.bus, network.circuit(number).state)
    present = {each for section in sections for each in section.circuits} - {number}
    others = (each for each in network.circuits if each.number in present)
    return replace(plain, circuits=(own, *others), sections=sections, areas=())


def distance_m(network: Network, near: Terminal, place: Place) -> float:
    """From a bay to a place on its circuit, along the conductors."""
    start = network.place_of(near)
    if start.leg == place.leg:
        return abs(place.distance_m - start.distance_m)
    tees_m = _tee_m(network, start), _tee_m(network, place)
    return start.distance_m + place.distance_m - 2 * min(tees_m)


def path_length_m(network: Network, near: Terminal, far: Terminal) -> float:
    return distance_m(network, near, network.place_of(far))


def place_along(network: Network, near: Terminal, far: Terminal, along_m: float) -> Place:
    return places_along(network, near, far, [along_m])[0]


def places_along(
    network: Network, near: Terminal, far: Terminal, distances_m: Iterable[float]
) -> list[Place]:
    """Past `far` they lie beyond that bay's bus."""
    start, end = network.place_of(near), network.place_of(far)
    length_m = distance_m(network, near, end)
    first_m, last_m = _tee_m(network, start), _tee_m(network, end)

    def place(along_m: float) -> Place:
        if (short_m := length_m - along_m) < -1e-6:
            return Place(None, -short_m, far.bus)
        on_main_m = along_m - (start.distance_m - first_m)
        if on_main_m < 0:
            return replace(start, distance_m=start.distance_m - along_m)
        if on_main_m > abs(last_m - first_m):
            return replace(end, distance_m=end.distance_m - max(short_m, 0.0))
        return Place(near.circuit, first_m + (on_main_m if last_m > first_m else -on_main_m))

    return [place(each) for each in distances_m]


def nodes_m(
    network: Network, near: Terminal, far: Terminal, span_m: tuple[float, float], count: int
) -> RealArray:
    """About `count` distances over a span of the way, with the joints and tees within it."""
    route = path_network(network, near, far).route_from(near)
    joints_m = np.cumsum([each.length_m for each in route])
    tees = (Place(near.circuit, each.distance_m) for each in network.taps_of(near.circuit))
    places_m = [
        *np.linspace(*span_m, count),
        *joints_m,
        *(along_m(network, near, far, t) for t in tees),
    ]
    # The last stays short of the far bus, where a fault makes no difference between circuits.
    shares = np.unique(np.round(np.clip(places_m, *span_m) / joints_m[-1], 5)).clip(max=1 - 5e-6)
    return np.asarray(shares * joints_m[-1])


def along_m(network: Network, near: Terminal, far: Terminal, place: Place) -> float:
    """How far from `near` the way to a place leaves the way to `far`."""
    apart_m = distance_m(network, near, place) - distance_m(network, far, place)
    return (path_length_m(network, near, far) + apart_m) / 2


def furthest_end(network: Network, near: Terminal, found_m: Mapping[Terminal, float]) -> Terminal:
    """Which way a fault lies, given its distance as `near` and each other end find it.

    Two ends put a fault on a third's leg at its tee, so the pair that puts it furthest has it.
    """
    furthest = max(found_m, key=found_m.__getitem__)
    place = place_along(network, near, furthest, found_m[furthest])
    return next(e for e in found_m if place_along(network, near, e, found_m[furthest]) == place)


def banks_along(network: Network, near: Terminal, far: Terminal) -> dict[Capacitor, float]:
    """Those in service between two bays' VTs, with their distances from the first."""
    found = {
        each: along_m(network, near, far, each.place)
        for each in network.between_vts(near.circuit)
        if isinstance(each, Capacitor)
    }
    return {k: m for k, m in found.items() if distance_m(network, near, k.place) < m + SAME_PLACE_M}


def _tee_m(network: Network, place: Place) -> float:
    """Where the way to a place leaves the main line."""
    tap = network.tap(place.leg, place.circuit)
    return tap.distance_m if tap else place.distance_m
