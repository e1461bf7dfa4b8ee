"""Settings groups for a relay that lacks some switch positions of its parallel circuits."""

from collections.abc import Collection
from copy import copy
from dataclasses import replace
from types import SimpleNamespace

from linemath.network import CircuitState, Network, Terminal
from linemath.settings.model import ProtectionSettings
from scl import signals


def unsupervised_groups(network: Network, terminal: Terminal, bound: Collection[str]) -> list[str]:
    """The groups that may be in use while a parallel circuit is in another state."""
    others = [signals.from_parallel(each) for each in network.coupled_to(terminal.circuit)]
    if not all(each.position in bound for each in others):
        return [state.value for state in CircuitState]
    # A closed breaker shows that a circuit is in service. An open one says nothing of its earths.
    return [] if all(each.earth_position in bound for each in others) else ["open"]


def with_safe_reaches(settings: ProtectionSettings, states: Collection[str]) -> ProtectionSettings:
    """Those groups get the zone 1 that reaches least, and the zone 2 that reaches farthest."""
    if not (states and settings.initial.line.groups_follow):
        return settings
    groups = settings.groups.values()
    zone1 = min((each.zone1 for each in groups), key=_earth_reach_ohm)
    zone2 = max((each.zone2 for each in groups), key=_earth_reach_ohm)
    least_k0 = min(
        (zone1.k0, *(each.zone1.k0 + each.distance.k0_shift for each in groups)),
        key=lambda k0: abs(1 + k0),
    )
    safe = {CircuitState(each): copy(settings.groups[CircuitState(each)]) for each in states}
    for group in safe.values():
        group.zone1, group.zone2, group.distance = zone1, zone2, copy(group.distance)
        group.distance.k0_shift = least_k0 - zone1.k0
    return replace(settings, groups={**settings.groups, **safe})


def _earth_reach_ohm(zone: SimpleNamespace) -> float:
    return float(zone.reach_ohm * abs(1 + zone.k0))
