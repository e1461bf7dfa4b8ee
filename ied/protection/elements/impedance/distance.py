"""Six-loop distance zones on the full-cycle phasors: mho or quadrilateral.

The operating quantity is Calero's equation 30, Z·I − V, or with compensation his equation 32.
"""

import cmath
import math
from enum import StrEnum
from functools import lru_cache, partial
from typing import Any

from ied.protection.arithmetic import (
    TIMER,
    Record,
    Rings,
    Trio,
    delay,
    dot,
    kernel,
    loop_value,
    phases,
    size,
)
from ied.protection.elements.conditions.selection import is_balanced
from ied.protection.measuring.disturbance import recall
from ied.protection.measuring.phasors import PARALLEL, window
from linemath.settings.model import ZONE1_REACH, vt_margin_v
from linemath.settings.residual import K0Rule
from linemath.settings.series import banks_ahead
from linemath.settings.zones import Zones, derive_zones
from scl.declarations import Basis, BinaryOutput, ProtectionElement, Setting, Start, Trip, TripKind

# The transient error of a VT, as a share of the step in voltage, for two cycles after it.
CVT_ERROR = 0.17
MAGNETIC_ERROR = 0.05
_ERROR_DECAY_CYCLES = 0.8
_LEAST_MARGIN_PU = 0.002
_DISTORTION_SHARE = 0.3
# A quadrilateral's fixed angles. Zone 1's reactance line leans down, against overreach where the
# sources differ in angle. The directional lines lie either side of half the zone's angle.
ZONE1_TILT_RAD = math.radians(-10)
FACING_RAD = math.radians(70)
_TILT = cmath.rect(1, ZONE1_TILT_RAD)
_FACING = math.cos(FACING_RAD)
_FLAT = 1 + 0j
_CHARGING_MARGIN = 1.5  # a memory that has drifted would take in any current
_MUTUAL_GUARD = 1.35
_WEAK_PU = 0.12  # of the drop along zone 1
_RESIDUAL_SHARE = 0.2  # of I2: with less I0, an earth loop's current is another fault's
_LATE_CYCLES, _DEEP_SHARE = 2.0, 0.5
_HOLD_SHARE = 0.6  # of zone 2's delay, which leaves time for a breaker
_RESET_RATIO, _SETTLED_CYCLES = 1.05, 3.0  # once a start has outlasted the filters' transients

kernel(vt_margin_v)


class Shape(StrEnum):
    MHO = "mho"
    QUADRILATERAL = "quadrilateral"


@kernel
def _follow_vt_error(own: Record, relay: Record, history: Rings) -> None:
    """Keep a bound, for each loop, on what is left of the VT's response to recent steps."""
    line, v, past = relay.line, relay.phasors.v, history.phasors
    share = CVT_ERROR if line.capacitor_vt else MAGNETIC_ERROR
    decay = 1 - (1 if line.capacitor_vt else 4) / (_ERROR_DECAY_CYCLES * line.cycle)
    periods = 2.0 if line.capacitor_vt else 1.0
    step = phases(
        v[0] - recall(relay, past, 0, periods),
        v[1] - recall(relay, past, 1, periods),
        v[2] - recall(relay, past, 2, periods),
    )
    for loop in range(6):
        own.vt_error[loop] = max(own.vt_error[loop] * decay, share * size(loop_value(step, loop)))


@kernel
def _step_zone(own: Record, relay: Record, history: Rings) -> None:
    direction, usable, pickup = relay.direction, relay.supervision.usable, relay.line.cycle / 8
    k0 = own.k0
    if own.number < 3:
        forward = not direction.blocked and (direction.ahead.on or not relay.disturbance.held)
        # Equation 32 as printed has nothing to keep it from Calero's Fig. 15.
        forward = forward or (relay.distance.mutual_guard == 0 and _compensating(relay))
        usable, pickup = usable and forward and not relay.supervision.inrush.on, 2 * pickup
        k0 = zone1_k0(relay) if own.number == 1 else _k0(relay, k0)
    if relay.power_swing.swinging:
        usable = usable and _released_in_a_swing(relay, own.number)
    inside = delay(own.pickup, usable and _inside(relay, own, k0), pickup, pickup)
    delay(own.settled, inside, _SETTLED_CYCLES * relay.line.cycle, 0.0)
    # The timer runs on while a swing is only suspected.
    expired = delay(own.timer, inside and own.trips, own.delay_ms * relay.line.per_ms, 0.0)
    own.start = inside and not relay.power_swing.blocking
    own.operate = own.start and expired
    if own.number == 1:
        own.operate = not _is_held(own, relay) and own.operate


@kernel
def _is_held(zone1: Record, relay: Record) -> bool:
    """While a far end sees the fault behind it, and this end's view is open to doubt.

    With a fault behind each end, a loop has one's voltage and the other's current. Behind a weak
    source, a little of either outweighs the zone. A closing's load misleads the choice of
    loop. A swing, or a second fault, brings one past the line slowly over the zone's edge. A fault
    that outlasts the hold is on the line, and must go before another circuit's zone 2 runs out.
    """
    phasors, line = relay.phasors, relay.line
    direction, disturbance = relay.direction, relay.disturbance
    heavy = phasors.largest_a * line.load_ohm > line.nominal_v
    faulted = zone1.start and (heavy or size(phasors.i[2]) > 0.3 * size(phasors.i[1]))
    if delay(zone1.overdue, faulted, _HOLD_SHARE * relay.zone2.delay_ms * line.per_ms, 0.0):
        return False
    weak = (
        relay.scheme.pilot.pott and phasors.largest_a * zone1.reach_ohm < _WEAK_PU * line.nominal_v
    )
    doubtful = direction.began_behind or direction.phases_ever_behind != 0
    doubtful = doubtful or relay.incremental.reverse
    to_earth = size(phasors.i[0]) > _RESIDUAL_SHARE * size(phasors.i[2])
    doubtful = doubtful or (relay.selection.fault_type < 3 and not to_earth)
    late = not disturbance.held or disturbance.age > _LATE_CYCLES * line.cycle
    doubtful = doubtful or weak or relay.scheme.switched_in or (late and not zone1.deep)
    return bool(relay.fuse_failure.blocks_zone1 or (doubtful and relay.scheme.block.value))


@kernel
def _released_in_a_swing(relay: Record, number: int) -> bool:
    """By a balanced fault, or by an unbalanced one on the zone's side. Zone 1 needs a near one."""
    direction, i = relay.direction, relay.phasors.i
    if relay.power_swing.stalled:
        # Fed from sources in opposition, an arc past the line puts no voltage on a point of it.
        return bool(number > 1 or relay.scheme.pilot.none or not relay.scheme.permissive.good)
    if number == 3:
        return bool(direction.behind.on)
    return bool(direction.ahead.on and (number == 2 or size(i[2]) > 0.6 * size(i[1])))


@kernel
def zone1_k0(relay: Record) -> complex:
    shift = relay.distance.k0_shift if relay.disturbance.switched else 0j
    return _k0(relay, relay.zone1.k0 + shift)


@kernel
def polarising_at_reach(relay: Record) -> complex:
    """The voltage that stood at zone 1's end. Against it, load does not tilt the characteristic."""
    disturbance = relay.disturbance
    share = size(disturbance.polarising_v) / size(disturbance.before_v[1])
    return complex(disturbance.polarising_v - relay.zone1.reach * disturbance.before_i[1] * share)


@kernel
def loop_is_fed(relay: Record, loop: int) -> bool:
    """Whether a current of this circuit's own feeds the loop, and not just an induced one."""
    i, lost = relay.phasors.i, relay.ct_failure.lost
    if lost >> loop % 3 & 1 or (loop >= 3 and lost >> (loop + 1) % 3 & 1):
        return False
    return loop >= 3 or size(i[2]) > 0.1 * size(i[0])


@kernel
def _compensating(relay: Record) -> bool:
    """On a healthy circuit, a large 3I0 in the other would read as a fault: hence the guard."""
    phasors, guard = relay.phasors, relay.distance.mutual_guard
    # An earthed circuit's CTs may lie outside its earths, and then show none of its current.
    wanted = relay.distance.mutual_compensation and not relay.line.parallel_earthed
    if not wanted or phasors.parallel_good < window(relay) or phasors.i[0] == 0:
        return False
    return bool(guard == 0 or size(phasors.value[PARALLEL]) <= guard * 3 * size(phasors.i[0]))


@kernel
def _k0(relay: Record, uncompensated: complex) -> complex:
    """The factor of 3I0. Equation 32's mutual term is folded into it."""
    if not _compensating(relay):
        return uncompensated
    i0 = relay.phasors.i[0]
    ratio = relay.phasors.value[PARALLEL] * i0.conjugate() * (1 / (3 * dot(i0, i0)))
    return complex(relay.line.k0 + relay.line.k0m * ratio)


@kernel
def _inside(relay: Record, zone: Record, k0: complex) -> bool:
    """Whether a selected loop is in the zone. Zone 3 looks backwards."""
    sign, underreach = -1.0 if zone.number == 3 else 1.0, zone.number == 1
    phasors, line, disturbance = relay.phasors, relay.line, relay.disturbance
    if disturbance.polarising_v == 0 or _is_load(relay) or (underreach and _may_be_inverted(relay)):
        return False
    volts = phases(phasors.v[0], phasors.v[1], phasors.v[2])
    amperes = phases(phasors.i[0] * (1 + 3 * k0), phasors.i[1], phasors.i[2])
    # Unlike arcs in three phases turn each loop's voltage, but leave the positive sequence true.
    if underreach and is_balanced(relay):
        volts, amperes = phases(0j, phasors.v[1], 0j), phases(0j, phasors.i[1], 0j)
    reference = phases(
        0j, polarising_at_reach(relay) if underreach else disturbance.polarising_v, 0j
    )
    # With no change to go by, what a dead line draws as it is energised would look ahead.
    least_a = line.min_a + (0.0 if disturbance.held or sign < 0 else 0.5 * line.charging_a)
    for loop in range(6):
        if not (relay.selection.loops >> loop) & 1 or not loop_is_fed(relay, loop):
            continue
        v, i = loop_value(volts, loop), loop_value(amperes, loop) * sign
        i *= _RESET_RATIO if zone.settled.on else 1.0
        if size(i) < least_a + (sign > 0) * _CHARGING_MARGIN * line.susceptance * size(v):
            continue
        polarising = loop_value(reference, loop)
        zone.deep = size(v) < _DEEP_SHARE * zone.reach_ohm * size(i)
        # Once a pole has opened elsewhere, the change in current no longer follows the fault's.
        if zone.shape.quadrilateral and not (underreach and disturbance.switched):
            fault_i = _fault_current(relay, loop) * (_TILT if underreach else _FLAT) * sign
            width = zone.earth_resistance_ohm if loop < 3 else zone.phase_resistance_ohm / 2
            margin_v = _zone1_margin(relay, loop, i, 1j * fault_i) if underreach else 0.0
            if _in_quadrilateral(zone, (v, i, polarising), fault_i, width, margin_v):
                return True
        elif dot(zone.reach * i - v, polarising) > 0:
            margin_v = _zone1_margin(relay, loop, i, polarising) if underreach else 0.0
            if dot(zone.reach * i - v, polarising) > margin_v * size(polarising):
                return True
    return False


@kernel
def _zone1_margin(relay: Record, loop: int, i: complex, inward: complex) -> float:
    """How far inside a fault must seem, in volts, for errors or banks not to explain it."""
    saturation_v = _DISTORTION_SHARE * relay.phasors.asymmetry_a * size(relay.zone1.reach)
    least_v = _LEAST_MARGIN_PU * relay.line.nominal_v
    volts = relay.phasors.value[0], relay.phasors.value[1], relay.phasors.value[2]
    class_v = class_error_v(relay, volts, loop, relay.zone1.reach * i, inward)
    errors_v = relay.distance.vt_error[loop] + class_v + saturation_v + least_v
    amperes = relay.phasors.value[3], relay.phasors.value[4], relay.phasors.value[5]
    return float(errors_v + banks_v(relay, size(loop_value(amperes, loop)), loop))


@kernel
def banks_v(relay: Record, amperes: float, loop: int) -> float:
    """The most that series capacitors ahead can take from a loop's voltage, at this current."""
    own = relay.distance
    return float(min(own.banks_ohm * amperes, own.banks_v * (1 if loop < 3 else 2)))


@kernel
def class_error_v(relay: Record, volts: Trio, loop: int, drop: complex, inward: complex) -> float:
    """The margin against the VTs' lasting errors, for a loop that they would move `inward`."""
    unit = inward.conjugate() * (1 / size(inward))
    first, second = volts[loop % 3] * unit, volts[(loop + 1) % 3] * unit * (loop >= 3)
    return vt_margin_v(
        first, second, (drop * unit).real, relay.zone1.reach_ohm / size(relay.line.z1)
    )


@kernel
def _fault_current(relay: Record, loop: int) -> complex:
    """A current in phase with that in the fault: free of load, and of coupled zero sequence."""
    change = relay.disturbance.i
    return loop_value(phases(0j, change[1] if loop >= 3 else 0j, change[2]), loop)


@kernel
def _in_quadrilateral(
    zone: Record, loop: Trio, fault_i: complex, width_ohm: float, margin_v: float
) -> bool:
    v, i, polarising = loop
    under_reactance_line = dot(zone.reach * i - v, 1j * fault_i) > margin_v * size(fault_i)
    # The sides run parallel to the line's impedance.
    resistance = dot(v, -1j * zone.along * i) / (dot(i, i) * zone.along.imag)
    halfway = i * (zone.along + 1)
    facing = dot(polarising, halfway) > _FACING * size(polarising * halfway)
    return bool(under_reactance_line and -width_ohm / 2 < resistance < width_ohm and facing)


@kernel
def _is_load(relay: Record) -> bool:
    """The load blinder: a balanced current, of high impedance, near unity power factor."""
    v, i, line = relay.phasors.v, relay.phasors.i, relay.line
    return bool(
        size(i[2]) < 0.2 * size(i[1])
        and size(v[1]) > line.load_ohm * size(i[1])
        and abs(dot(v[1], i[1])) > relay.distance.load_cosine * size(v[1]) * size(i[1])
    )


@kernel
def _may_be_inverted(relay: Record) -> bool:
    """With no memory, a fault of three phases behind a series capacitor looks like one ahead."""
    unpolarised = not (relay.disturbance.held or relay.power_swing.swinging)
    balanced = size(relay.phasors.i[2]) < 0.2 * size(relay.phasors.i[1])
    return bool(relay.line.near_banks and unpolarised and balanced)


@lru_cache(maxsize=8)
def _zones(basis: Basis) -> Zones:
    return derive_zones(basis.network, basis.terminal, basis.group, basis.keys_by_relay)


def _prepare_blinder(own: Record, relay: Record) -> None:
    own.load_cosine = math.cos(math.radians(own.load_angle_deg))


def _prepare_zone(number: int, own: Record, relay: Record) -> None:
    own.number, own.along = number, cmath.rect(1, math.radians(own.angle_deg))
    own.reach = own.reach_ohm * own.along


def _zone(number: int, description: str, delay_ms: float, kind: TripKind) -> ProtectionElement:
    name, node, label = f"zone{number}", f"PDIS{number}", f"Z{number}"
    grouped = partial(Setting, grouped=True)

    def sized(field: str, description: str, data_object: str, *rest: Any, **more: Any) -> Setting:
        def derive(basis: Basis) -> object:
            return getattr(getattr(_zones(basis), name), field)

        return grouped(description, derive, *rest, stored=f"{node}.{data_object}", **more)

    start = Start.BACKWARD if number == 3 else Start.FORWARD
    return ProtectionElement(
        name,
        description,
        _step_zone,
        nodes={node: description},
        keys={
            f"{name}_reach": Setting(
                "Reach",
                ZONE1_REACH if number == 1 else None,
                "lengths of the line (0.8 for 80 %)",
                (0.01, 10),
                above="zone1_reach" if number == 2 else "",
            ),
            f"{name}_k0": Setting("Which of Calero's factors", K0Rule.AUTO),
        },
        settings={
            "shape": grouped("Shape", Shape.MHO, key=f"{name}_shape"),
            "reach_ohm": sized("reach_ohm", "Reach", "PoRch", "ohms", (1e-4, 1e5)),
            "angle_deg": sized("angle_deg", "Angle of the reach", "LinAng", "degrees", (5, 90)),
            "k0": sized("k0", "K0, which multiplies 3I0", "K0Fact", "", (0, 100), type=complex),
            "delay_ms": grouped(
                "Delay",
                delay_ms,
                "ms",
                (0, 6e4),
                key=f"{name}_delay_ms" if number > 1 else "",
                stored=f"{node}.OpDlTmms",
            ),
            "earth_resistance_ohm": sized(
                "earth_resistance_ohm", "Resistive reach to earth", "RisGndRch", "ohms"
            ),
            "phase_resistance_ohm": sized(
                "phase_resistance_ohm", "Resistive reach between phases", "RisPhRch", "ohms"
            ),
            "trips": grouped("Trips, besides serving the pilot", number < 3, key=f"{name}_trips"),
        },
        outputs={
            "start": BinaryOutput(f"{label} start", f"{node}.Str", start=start),
            "operate": BinaryOutput(f"{label} operate", f"{node}.Op", trip=Trip(label, kind)),
        },
        state={"number": int, "reach": complex, "along": complex, "deep": bool}
        | dict.fromkeys(("pickup", "settled", "timer", "overdue"), TIMER),
        prepare=partial(_prepare_zone, number),
    )


DISTANCE = ProtectionElement(
    "distance",
    "All zones",
    _follow_vt_error,
    keys={
        "earth_resistance_ohm": Setting(
            "A quadrilateral's reach to earth", None, "ohms", (1e-3, 1e3)
        ),
        "phase_resistance_ohm": Setting("Its reach between phases", None, "ohms", (1e-3, 1e3)),
        "mutual_guard": Setting("Compensation is limited, and checks the direction", True),
    },
    settings={
        "load_angle_deg": Setting(
            "Widest load angle", 35.0, "degrees", (0, 80), stored="PDIS1.AngLod"
        ),
        "mutual_compensation": Setting(
            "Mutual compensation, by equation 32",
            False,
            key="mutual_compensation",
            stored="protection.mutual_compensation",
        ),
        "mutual_guard": Setting(
            "Most parallel 3I0 to compensate, or 0 for any",
            lambda basis: _MUTUAL_GUARD * basis.keys["mutual_guard"],
            "times 3I0",
            (0, 100),
            stored="protection.mutual_guard",
        ),
        "banks_ohm": Setting(
            "Zone 1's margin for series capacitors ahead",
            lambda basis: banks_ahead(basis.network, basis.terminal).ohm,
            "ohms",
            key="series_capacitor_ohm",
        ),
        "banks_v": Setting(
            "Its limit, by their varistors",
            lambda basis: banks_ahead(basis.network, basis.terminal).most_v or basis.phase_v,
            "V",
            (0, 1e8),
        ),
        "k0_shift": Setting(
            "Added to zone 1's K0 once a breaker has opened elsewhere",
            lambda basis: _zones(basis).k0_shift,
            type=complex,
            stored="protection.k0_shift_after_switching",
            grouped=True,
        ),
    },
    state={"load_cosine": float, "vt_error": (float, 6)},
    prepare=_prepare_blinder,
)
ZONE1 = _zone(1, "Zone 1", 0.0, TripKind.INSTANT)
ZONE2 = _zone(2, "Zone 2", 300.0, TripKind.BACK_UP)
ZONE3 = _zone(3, "Zone 3, looking backwards", 1000.0, TripKind.BACK_UP)
