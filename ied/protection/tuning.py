"""Settings in the form that the kernels read: checked, with times in samples."""

import cmath
import math
from typing import Any

from ied.errors import IedError
from ied.protection.arithmetic import layout
from linemath.network import CircuitState
from linemath.settings.model import (
    Pilot,
    Polarising,
    ProtectionSettings,
    SettingsGroup,
    Shape,
    ZoneSettings,
)

SAMPLES_PER_CYCLE = range(16, 2049)

_ZONE = layout(
    reach=complex,
    along=complex,  # the reach's direction
    k0=complex,
    earth_ohm=float,
    phase_ohm=float,
    delay=float,
    quadrilateral=bool,
    trips=bool,
)
_EARTH_FAULT = layout(pickup_a=float, delay=float, along=complex, by_zero=bool, enabled=bool)
GROUP = layout(
    zone1=_ZONE,
    zone2=_ZONE,
    zone3=_ZONE,
    earth_fault=_EARTH_FAULT,
    k0_shift=complex,
    compensated=bool,
)
TUNING = layout(
    cycle=int,  # samples in a nominal cycle
    nominal_v=float,  # phase to earth
    z1=complex,
    z0=complex,
    along=complex,  # the direction of z1
    k0_line=complex,
    k0m=complex,
    susceptance=float,
    min_a=float,
    load_ohm=float,
    load_cosine=float,
    mutual_guard=float,
    channel_delay=float,
    pott=bool,
    blocking=bool,
    echo=bool,
    weak_infeed_trip=bool,
    capacitor_vt=bool,
    fast_zone1=bool,
    fuse_failure=bool,
    switch_onto_fault=bool,
)


def samples_per_cycle(frequency_hz: float, rate_hz: float) -> int:
    count = rate_hz / frequency_hz
    if abs(count - round(count)) > 1e-6 or round(count) not in SAMPLES_PER_CYCLE:
        raise IedError(
            "bad_rate",
            f"{rate_hz:g} samples/s at {frequency_hz:g} Hz cannot be protected on. Use a whole "
            f"number of samples per cycle from {SAMPLES_PER_CYCLE[0]} to {SAMPLES_PER_CYCLE[-1]}.",
        )
    return round(count)


def tuning(
    settings: ProtectionSettings, cycle: int, rate_hz: float, nominal_v: float
) -> tuple[Any, ...]:
    """The values of a `TUNING` record."""
    z1, z0, scheme = settings.line_z1_ohm, settings.line_z0_ohm, settings.scheme
    phase_v = nominal_v / math.sqrt(3)
    values = {
        "cycle": cycle,
        "nominal_v": phase_v,
        "z1": z1,
        "z0": z0,
        "along": z1 / abs(z1),
        "k0_line": (z0 - z1) / (3 * z1),
        "k0m": settings.k0m,
        "susceptance": settings.charging_a / phase_v,
        "min_a": settings.min_current_a,
        "load_ohm": settings.load_ohm,
        "load_cosine": math.cos(settings.load_angle_rad),
        "mutual_guard": settings.mutual_guard,
        "channel_delay": scheme.channel_delay_s * rate_hz,
        "pott": scheme.pilot is Pilot.POTT,
        "blocking": scheme.pilot is Pilot.BLOCKING,
        "echo": scheme.echo,
        "weak_infeed_trip": scheme.weak_infeed_trip,
        "capacitor_vt": settings.capacitor_vt,
        "fast_zone1": settings.fast_zone1,
        "fuse_failure": settings.fuse_failure,
        "switch_onto_fault": settings.switch_onto_fault,
    }
    return tuple(values[name] for name in TUNING.names or ())


def group_tuning(
    settings: ProtectionSettings, state: CircuitState, rate_hz: float
) -> tuple[Any, ...]:
    """The values of a `GROUP` record."""
    group = settings.group(state)
    earth = group.earth_fault
    return (
        *(_zone(zone, rate_hz) for zone in (group.zone1, group.zone2, group.zone3)),
        (
            earth.pickup_a,
            earth.delay_s * rate_hz,
            cmath.rect(1, earth.angle_rad),
            earth.polarising is Polarising.ZERO,
            earth.enabled,
        ),
        group.k0_shift_after_switching,
        # An earthed circuit's CTs may lie outside its earths, and then show none of its current.
        settings.mutual_compensation and state is not CircuitState.EARTHED,
    )


def _zone(zone: ZoneSettings, rate_hz: float) -> tuple[Any, ...]:
    along = cmath.rect(1, zone.angle_rad)
    return (
        zone.reach_ohm * along,
        along,
        zone.k0,
        zone.earth_resistance_ohm,
        zone.phase_resistance_ohm,
        zone.delay_s * rate_hz,
        zone.shape is Shape.QUADRILATERAL,
        zone.trips,
    )


def check_settings(settings: ProtectionSettings, nominal_v: float) -> None:
    """Refuse what no relay could work with. Settings may have been edited by hand."""
    _within("the nominal voltage", nominal_v, 100, 2e6, "V")
    _within("the line's positive-sequence reactance", settings.line_z1_ohm.imag, 1e-3, 1e4, "ohm")
    _within("the line's positive-sequence resistance", settings.line_z1_ohm.real, 0, 1e4, "ohm")
    _within("the line's zero-sequence impedance", abs(settings.line_z0_ohm), 1e-3, 1e5, "ohm")
    _within("min_current_a", settings.min_current_a, 1e-2, 1e5, "A")
    _within("load_ohm", settings.load_ohm, 1e-3, 1e6, "ohm")
    _within("the load angle", math.degrees(settings.load_angle_rad), 0, 80, "degrees")
    _within("charging_a", settings.charging_a, 0, 1e5, "A")
    _within("mutual_guard", settings.mutual_guard, 0, 100, "times 3I0")
    _within("the pilot channel's delay", settings.scheme.channel_delay_s, 0, 10, "s")
    for state in CircuitState:
        _check_group(settings.group(state), f"in the {state} group")


def _check_group(group: SettingsGroup, where: str) -> None:
    for number, zone in enumerate((group.zone1, group.zone2, group.zone3), 1):
        name = f"of zone {number} {where}"
        _within(f"the reach {name}", zone.reach_ohm, 1e-4, 1e5, "ohm")
        _within(f"the angle {name}", math.degrees(zone.angle_rad), 5, 90, "degrees")
        _within(f"the size of K0 {name}", abs(zone.k0), 0, 100, "times 3I0")
        _within(f"the delay {name}", zone.delay_s, 0, 60, "s")
        for ohm in (zone.earth_resistance_ohm, zone.phase_resistance_ohm):
            _within(f"a resistive reach {name}", ohm, 0, 1e6, "ohm")
    earth = group.earth_fault
    _within(f"the earth-fault pickup {where}", earth.pickup_a, 1, 1e5, "A")
    _within(f"the earth-fault delay {where}", earth.delay_s, 0, 60, "s")
    _within(f"the earth-fault angle {where}", math.degrees(earth.angle_rad), 0, 90, "degrees")


def _within(what: str, value: float, least: float, most: float, unit: str) -> None:
    if not least <= value <= most * (1 + 1e-9):
        message = f"{what} is {value:g} {unit}. Set it between {least:g} and {most:g}."
        raise IedError("bad_setting", message[0].upper() + message[1:])
