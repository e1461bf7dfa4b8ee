"""Where a relay's earth zones really end in each parallel state, and what is amiss."""

from collections.abc import Iterator
from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np

from linemath.finding import Finding
from linemath.network import CircuitState, FaultType, Network, Place, Terminal
from linemath.paths import distance_m, place_along
from linemath.settings.apparent import (
    RelayPhasors,
    ZoneSize,
    phasors_for_faults,
    reach_of,
    share_of_reach,
)
from linemath.settings.model import ProtectionSettings, vt_margin_v
from linemath.settings.tapped import through_transformers_ohm
from linemath.solver.phasors import without_load

MARGIN = 0.05  # for the errors of instruments and of the line's data
_LEAST_SHARE = 0.75  # of its reach, under which a zone no longer does its job
_PLACES = np.linspace(0, 1, 51)
_BEYOND = (0.01, 0.03, 0.1, 0.2, 0.4, 0.6, 0.8, 1.0, 1.5, 2.0)  # in lengths of the line


@dataclass(frozen=True)
class ActualReach:
    """In lengths of the way to the remote end, for a bolted fault from one phase to earth.

    Past the far bus it runs along the first adjacent line, or one made of the source there.
    None: the relay's end feeds no such fault.
    """

    state: CircuitState  # of the parallel circuits
    group: CircuitState  # in use then
    zone1: float | None
    zone2: float | None


def review(
    network: Network, terminal: Terminal, settings: ProtectionSettings
) -> tuple[tuple[ActualReach, ...], tuple[Finding, ...]]:
    others = network.coupled_to(terminal.circuit)
    reaches, warnings = [], list(_reach_warnings(network, terminal, settings))
    warnings += _weak_source_warnings(network, terminal, settings.initial)
    for state in CircuitState if others else [CircuitState.IN_SERVICE]:
        states = {terminal.circuit: CircuitState.IN_SERVICE} | dict.fromkeys(others, state)
        switched = without_load(network.with_states(states))
        in_use = state if settings.initial.line.groups_follow else settings.initial_group
        group = settings.groups[in_use]
        when = f" with the parallel circuit {state.replace('_', ' ')}" if others else ""
        for far in network.remotes(terminal):
            length_m, places = _places_along(network, terminal, far)
            seen = phasors_for_faults(switched, terminal, places)
            which = f" ({far.bus})" * (len(network.remotes(terminal)) > 1)
            warnings += _far_bus_warnings(terminal, group, seen[-1], which, when)
            if far == network.remote(terminal):
                zones = (group.zone1, group.zone2)
                found = (_reach(switched, terminal, length_m, each, seen) for each in zones)
                reaches.append(ActualReach(state, in_use, *found))
    return tuple(reaches), tuple(warnings)


def _places_along(network: Network, terminal: Terminal, far: Terminal) -> tuple[float, list[Place]]:
    length_m = distance_m(network, terminal, network.place_of(far))
    return length_m, [place_along(network, terminal, far, each * length_m) for each in _PLACES]


def _reach(
    network: Network, terminal: Terminal, length_m: float, zone: ZoneSize, seen: list[RelayPhasors]
) -> float | None:
    shares, reach_shares = list(_PLACES), [share_of_reach(zone, each) for each in seen]
    bus = network.remote(terminal).bus
    lines_m = (each.length_m for each in network.adjacent_lines if each.from_bus == bus)
    most = next(lines_m, np.inf) / length_m
    for beyond in sorted({min(each, most) for each in _BEYOND}):
        if reach_shares[-1] >= 1:
            break
        shares.append(1 + beyond)
        (found,) = phasors_for_faults(network, terminal, [Place(None, beyond * length_m, bus)])
        reach_shares.append(share_of_reach(zone, found))
    inside = np.flatnonzero(np.array(reach_shares) < 1)
    if not len(inside):
        return None
    last = slice(inside[-1], inside[-1] + 2)
    return round(float(np.interp(1, reach_shares[last], shares[last])), 4)


def _far_bus_warnings(
    terminal: Terminal, group: SimpleNamespace, seen: RelayPhasors, which: str, when: str
) -> Iterator[Finding]:
    share1, share2 = share_of_reach(group.zone1, seen), share_of_reach(group.zone2, seen)
    if share1 < 1 + MARGIN:
        yield Finding(
            "zone1_overreach",
            f"{terminal.name}: zone 1 sees an earth fault at the far bus{which} at {share1:.0%} "
            f"of its reach{when}. Shorten it, or give it a smaller K0.",
        )
    if share2 > 1 - MARGIN:
        where = f"at {share2:.0%} of its reach" if np.isfinite(share2) else "not at all"
        yield Finding(
            "line_end_uncovered",
            f"{terminal.name}: zone 2 sees an earth fault at the line's far end{which} {where}"
            f"{when}. Lengthen it or give it a larger K0; an end with no infeed needs the pilot's "
            "echo.",
        )


def _reach_warnings(
    network: Network, terminal: Terminal, settings: ProtectionSettings
) -> Iterator[Finding]:
    group, line_ohm = settings.initial, abs(settings.initial.line.z1)
    reach1, reach2 = group.zone1.reach_ohm / line_ohm, group.zone2.reach_ohm / line_ohm
    if reach1 * (1 + MARGIN) > 1:
        yield Finding(
            "zone1_overreach",
            f"{terminal.name}: zone 1 is set to {reach1:.0%} of the line, so a fault between "
            "phases at the far bus may trip it. Lower zone1_reach.",
        )
    if reach2 * (1 - MARGIN) < 1:
        yield Finding(
            "line_end_uncovered",
            f"{terminal.name}: zone 2 is set to {reach2:.0%} of the line, so it may miss a fault "
            "between phases at the far end. Raise zone2_reach.",
        )
    if group.zone2.reach_ohm * (1 + MARGIN) > through_transformers_ohm(network, terminal):
        yield Finding(
            "sees_through_transformer",
            f"{terminal.name}: zone 2, and so the pilot, may see a fault on a tapped transformer's "
            "low-voltage side. Lower zone2_reach, or block from that transformer's protection.",
        )


def _weak_source_warnings(
    network: Network, terminal: Terminal, group: SimpleNamespace
) -> Iterator[Finding]:
    """What a weak source leaves of the zones, for a bolted fault from B to C."""
    zone, line = group.zone1, group.line
    switched = without_load(network.with_states({terminal.circuit: CircuitState.IN_SERVICE}))
    far = network.remote(terminal)
    _, places = _places_along(network, terminal, far)
    # Turned so that the loop's voltage before the fault is real.
    seen = 1j * np.array(phasors_for_faults(switched, terminal, places, FaultType.BC))
    amperes, reach = seen[:, 4] - seen[:, 5], zone.reach_ohm / abs(line.z1)
    drops = (reach_of(zone) * amperes).real
    margins = [
        vt_margin_v(b, c, drop, reach) for b, c, drop in zip(*seen.T[1:3], drops, strict=True)
    ]
    inside_v = drops - (seen[:, 1] - seen[:, 2]).real
    covered, intended = (_PLACES[inside_v > each].max(initial=0.0) for each in (margins, 0))
    if zone.trips and covered < _LEAST_SHARE * intended:
        yield Finding(
            "zone1_weak_source",
            f"{terminal.name}: behind so weak a source, the margin for class 3P VTs leaves zone 1 "
            f"only {covered:.0%} of the line for faults between phases. Rely on the pilot scheme.",
        )
    if abs(amperes[-1]) < line.min_a:
        yield Finding(
            "too_little_current",
            f"{terminal.name}: a fault at the far end draws {abs(amperes[-1]):.0f} A from here, "
            f"and a zone needs {line.min_a:.0f} A. Rely on the pilot's echo and weak-infeed trip.",
        )
