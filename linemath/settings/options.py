"""The engineer's choices, from which a relay's settings are derived."""

from dataclasses import dataclass
from enum import StrEnum

from linemath.settings.model import Pilot, Polarising, Shape


class K0Rule(StrEnum):
    """Which residual factor a zone takes. The numbers are Calero's equations."""

    AUTO = "auto"  # the one that suits the zone, the corridor and the settings group
    SINGLE = "eq36"  # no current in the parallel circuit
    PARALLEL = "eq37"  # the same 3I0 in both circuits
    OPPOSED = "eq39"  # equal and opposite 3I0, as with a single earth source
    EARTHED = "eq43"  # the parallel circuit earthed at both ends


@dataclass(frozen=True)
class ProtectionOptions:
    """Reaches are in lengths of the line. None leaves a value to `derive_settings`."""

    zone1_reach: float = 0.8
    zone2_reach: float | None = None
    zone3_reach: float | None = None
    zone1_shape: Shape = Shape.MHO
    zone2_shape: Shape = Shape.MHO
    zone3_shape: Shape = Shape.MHO
    zone1_k0: K0Rule = K0Rule.AUTO
    zone2_k0: K0Rule = K0Rule.AUTO
    zone3_k0: K0Rule = K0Rule.AUTO
    zone2_delay_s: float = 0.3
    zone3_delay_s: float = 1.0
    zone1_trips: bool = True
    zone2_trips: bool = True
    zone3_trips: bool = False
    earth_resistance_ohm: float | None = None
    phase_resistance_ohm: float | None = None
    max_load_a: float | None = None
    fast_zone1: bool = True
    mutual_compensation: bool = False
    mutual_guard: bool = True
    groups_follow: bool = True
    earth_fault: bool = True
    ground_directional: Polarising = Polarising.NEGATIVE
    earth_fault_pickup_a: float = 100.0
    earth_fault_delay_s: float = 0.6
    pilot: Pilot = Pilot.POTT
    echo: bool = True
    weak_infeed_trip: bool = True
    fuse_failure: bool = True
    switch_onto_fault: bool = True
    exceptions: tuple[tuple[str, "ProtectionOptions"], ...] = ()  # relays set otherwise, by name

    def for_relay(self, name: str) -> "ProtectionOptions":
        return dict(self.exceptions).get(name, self)
