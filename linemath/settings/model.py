"""The settings of one relay. Ohms and amperes are primary and rms; angles are radians."""

import math
from dataclasses import dataclass
from enum import StrEnum

from linemath.network import CircuitState

# A quadrilateral's fixed angles. Zone 1's reactance line leans down, against overreach where the
# sources differ in angle. The directional lines lie either side of half the zone's angle.
ZONE1_TILT_RAD = math.radians(-10)
FACING_RAD = math.radians(70)


class Shape(StrEnum):
    MHO = "mho"
    QUADRILATERAL = "quadrilateral"


class Polarising(StrEnum):
    """The sequence network from which an earth fault's direction is taken."""

    NEGATIVE = "negative"
    ZERO = "zero"


class Pilot(StrEnum):
    POTT = "pott"
    BLOCKING = "blocking"
    NONE = "none"


@dataclass(frozen=True)
class ZoneSettings:
    reach_ohm: float  # positive sequence, along `angle_rad`; zone 3's is backwards
    angle_rad: float
    k0: complex  # multiplies 3I0 in the earth loops
    delay_s: float
    earth_resistance_ohm: float  # a quadrilateral's resistive reach, per loop
    phase_resistance_ohm: float
    shape: Shape = Shape.MHO
    trips: bool = True  # False: the zone only starts, which is all that a pilot scheme needs


@dataclass(frozen=True)
class EarthFaultSettings:
    """Directional earth-fault overcurrent, 67."""

    pickup_a: float  # of 3I0
    delay_s: float  # the least of the inverse-time back-up trip; the pilot does not wait for it
    angle_rad: float  # by which a forward fault's current lags the reversed polarising voltage
    polarising: Polarising = Polarising.NEGATIVE
    enabled: bool = True


@dataclass(frozen=True)
class SettingsGroup:
    """What changes with the state of the parallel circuit."""

    zone1: ZoneSettings
    zone2: ZoneSettings
    zone3: ZoneSettings
    earth_fault: EarthFaultSettings
    # Added to zone 1's K0 once a breaker has opened elsewhere, which may reverse the parallel 3I0.
    k0_shift_after_switching: complex = 0j


@dataclass(frozen=True)
class SchemeSettings:
    pilot: Pilot = Pilot.POTT
    channel_delay_s: float = 0.0  # one way; the coordination timers add their margins to it
    echo: bool = True  # return the permissive from an end that is open or has no infeed
    weak_infeed_trip: bool = True  # and trip there too, if its voltage shows a fault


@dataclass(frozen=True)
class ProtectionSettings:
    in_service: SettingsGroup  # also where there is no parallel circuit
    open: SettingsGroup
    earthed: SettingsGroup
    line_z1_ohm: complex
    line_z0_ohm: complex
    k0m: complex  # Z0m / 3Z1, which multiplies the parallel circuit's 3I0
    min_current_a: float  # the least that a distance loop measures with
    load_ohm: float  # balanced impedances beyond this and within `load_angle_rad` are load
    load_angle_rad: float
    charging_a: float = 0.0  # the line's own current at nominal voltage
    scheme: SchemeSettings = SchemeSettings()
    initial_group: CircuitState = CircuitState.IN_SERVICE
    groups_follow: bool = True  # False: the initial group stays, whatever the neighbour does
    capacitor_vt: bool = False  # zone 1 then allows for the transient of one
    fast_zone1: bool = True
    mutual_compensation: bool = False  # Calero's equation 32, in the forward zones
    mutual_guard: float = 1.35  # no compensation once 3I0p passes this times 3I0; 0: no guard
    fuse_failure: bool = True
    switch_onto_fault: bool = True

    def group(self, state: CircuitState) -> SettingsGroup:
        return {
            CircuitState.IN_SERVICE: self.in_service,
            CircuitState.OPEN: self.open,
            CircuitState.EARTHED: self.earthed,
        }[state]
