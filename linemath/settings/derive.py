"""Derive a relay's settings from its line and the engineer's choices."""

import cmath
import math

from linemath.network import CircuitState, Network, Terminal
from linemath.settings.model import (
    EarthFaultSettings,
    ProtectionSettings,
    SchemeSettings,
    SettingsGroup,
    ZoneSettings,
)
from linemath.settings.options import K0Rule, ProtectionOptions
from linemath.settings.residual import k0_factors, mutual_factor

__all__ = ["ProtectionOptions", "derive_settings", "parallel_state"]


def derive_settings(
    network: Network,
    terminal: Terminal,
    options: ProtectionOptions,
    *,
    cvt: bool,
    pilot_delay_s: float,
) -> ProtectionSettings:
    z1 = network.z1_ohm(terminal.circuit)
    groups = [_group(network, terminal, options, state) for state in CircuitState]
    return ProtectionSettings(
        *groups,
        line_z1_ohm=z1,
        line_z0_ohm=network.z0_ohm(terminal.circuit),
        k0m=mutual_factor(network, terminal),
        min_current_a=100.0,
        load_ohm=80.0,
        load_angle_rad=math.radians(35),
        scheme=SchemeSettings(options.pilot, pilot_delay_s, options.echo, options.weak_infeed_trip),
        initial_group=parallel_state(network, terminal.circuit),
        capacitor_vt=cvt,
    )


def parallel_state(network: Network, circuit: int) -> CircuitState:
    """The group for the parallel circuits' states: of several, the one that reaches least."""
    states = {network.circuit(other).state for other in network.coupled_to(circuit)}
    if CircuitState.EARTHED in states:
        return CircuitState.EARTHED
    return CircuitState.OPEN if states == {CircuitState.OPEN} else CircuitState.IN_SERVICE


def _group(
    network: Network, terminal: Terminal, options: ProtectionOptions, state: CircuitState
) -> SettingsGroup:
    size, angle = cmath.polar(network.z1_ohm(terminal.circuit))
    k0 = k0_factors(network, terminal.circuit)
    return SettingsGroup(
        ZoneSettings(options.zone1_reach * size, angle, k0[K0Rule.SINGLE], 0.0, 20.0, 10.0),
        ZoneSettings(options.zone2_reach * size, angle, k0[K0Rule.PARALLEL], 0.3, 20.0, 10.0),
        ZoneSettings(1.5 * size, angle, k0[K0Rule.PARALLEL], 1.0, 20.0, 10.0, trips=False),
        EarthFaultSettings(100.0, 0.6, angle, options.ground_directional),
    )
