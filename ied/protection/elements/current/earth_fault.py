"""Directional earth-fault overcurrent, 67, polarised by negative or zero sequence.

By negative sequence it also sees a fault between two phases whose resistance is past the zones.
"""

import cmath
import math
from collections.abc import Iterator
from enum import StrEnum
from functools import partial

from ied.protection.arithmetic import (
    TIMER,
    Record,
    Rings,
    delay,
    dot,
    kernel,
    phases,
    size,
)
from ied.protection.elements.conditions.direction import mid_line
from linemath.finding import Finding
from scl.declarations import Basis, BinaryOutput, ProtectionElement, Setting, Start, Trip

_CHANGE_CYCLES = 15  # for which changes are used, and standing unbalance is thus left out
_DEFINITE_FROM = 100.0  # times the pickup: from here on the back-up trip takes its set delay
_SLOPE = 0.25
_FILTER_CYCLES = 1.25  # for which a balanced step shows as negative sequence


class Polarising(StrEnum):
    """The sequence network from which an earth fault's direction is taken."""

    NEGATIVE = "negative"
    ZERO = "zero"


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    # A line's inrush, and a breaker's poles closing one by one, would mislead it.
    cycle, usable = relay.line.cycle, relay.supervision.usable and not relay.supervision.closing.on
    usable = usable and not (relay.open_pole.phases or relay.open_pole.parallel)
    usable = usable and not relay.ct_failure.lost
    forward, reverse = _directions(own, relay) if usable and own.enabled else (False, False)
    # A breaker's poles open up to half a cycle apart, and that too is an unbalance on the line.
    # It raises no phase current, soon changes all three, and leaves the filters in 1.5 cycles.
    pickup, disturbance = 1.75 * cycle, relay.disturbance
    if forward and disturbance.held:
        a, b, c = phases(disturbance.i[0], disturbance.i[1], disturbance.i[2])
        if relay.phasors.largest_a > size(disturbance.before_i[1]) + 0.5 * own.pickup_a:
            pickup = 0.5 * cycle
        elif min(size(a), size(b), size(c)) < 0.25 * max(size(a), size(b), size(c)):
            pickup = 0.75 * cycle
    delay(own.reverse, reverse, cycle / 8, cycle / 8)
    own.start = delay(own.pickup, forward and not relay.direction.blocked, pickup, cycle / 8)
    multiple = max(3 * size(relay.phasors.i[0]), _negative_a(own, relay)) / own.pickup_a
    wait = inverse_delay(relay, multiple, own.delay_ms) if own.start else 0.0
    own.operate = delay(own.timer, own.start, wait, 0.0)


@kernel
def _negative_a(own: Record, relay: Record) -> float:
    disturbance = relay.disturbance
    early = disturbance.held and disturbance.age < _FILTER_CYCLES * relay.line.cycle
    if own.polarising.zero or early:
        return 0.0
    return min(size(relay.phasors.i[2]), size(disturbance.i[2]))


@kernel
def inverse_delay(relay: Record, multiple: float, least_ms: float) -> float:
    """Logarithmic inverse time: halving the current adds the same time at any level.

    The healthy circuit feeds a fault through the far bus, and must wait for the relay there.
    """
    stretch = 1 + _SLOPE * max(math.log(_DEFINITE_FROM / max(multiple, 1.0)), 0.0)
    return float(least_ms * relay.line.per_ms * stretch)


@kernel
def _directions(own: Record, relay: Record) -> tuple[bool, bool]:
    """Forward and reverse. Reverse needs half as much of everything."""
    disturbance, phasors, line = relay.disturbance, relay.phasors, relay.line
    k, z = (0, line.z0) if own.polarising.zero else (2, line.z1)
    residual_a = 3 * size(phasors.i[0])
    # An untransposed line and a CT's errors turn some positive sequence into the others.
    if disturbance.held and disturbance.age < _CHANGE_CYCLES * line.cycle:
        bus_v, bus_i = disturbance.v[k], disturbance.i[k]
        residual_a = min(residual_a, 3 * size(disturbance.i[0]))
        least_a = 0.03 * size(phasors.i[1]) + (0.1 if own.polarising.zero else 0.2) * size(
            disturbance.i[1]
        )
        least_v = 0.25 * size(disturbance.v[1])
    else:
        bus_v, bus_i = phasors.v[k], phasors.i[k]
        least_a = 0.2 * size(phasors.i[1])
        least_v = 0.25 * max(0.9 * line.nominal_v - size(phasors.v[1]), 0.0)
    v, i = mid_line(bus_v, bus_i, z + line.banks_ohm, line.susceptance)
    # Coupling alone can drive 3I0, as in an earthed circuit: it must come with negative sequence.
    least_a += max(own.pickup_a / 6, residual_a / 30) + 0.5 * line.susceptance * size(bus_v)
    torque, operating_a = -dot(v, i * own.along), max(residual_a, _negative_a(own, relay))
    forward = (
        operating_a > own.pickup_a
        and size(i) > least_a
        and size(v) > max(least_v, 0.25 * size(z * i))
        and torque > 0.26 * size(v) * size(i)
    )
    # After switching, the change in V1 differs from end to end, and must not hide a steady reverse.
    steady = disturbance.switched and phasors.distortion_a < 0.3 * size(i)
    reverse = operating_a > own.pickup_a / 2 and size(i) > least_a / 2
    reverse = reverse and (steady or size(v) > least_v / 2)
    # A clearing leaves CTs with an offset, and series capacitors ringing. Both leak in.
    if disturbance.switched:
        forward = forward and size(i) > least_a + phasors.distortion_a
    # A CT that has not recovered loses its phase's load: an unbalance, but none in the voltage.
    if relay.direction.saturated.on:
        forward = forward and size(bus_v) > 0.02 * line.nominal_v
    return forward, reverse and torque < 0


def _angle_deg(basis: Basis) -> float:
    by_zero = basis.keys["ground_directional"] is Polarising.ZERO
    return math.degrees(cmath.phase(basis.z0_ohm if by_zero else basis.z1_ohm))


def _prepare(own: Record, relay: Record) -> None:
    own.along = cmath.rect(1, math.radians(own.angle_deg))


def _review(own: Record, basis: Basis) -> Iterator[Finding]:
    network, terminal = basis.network, basis.terminal
    others, ends = network.coupled_to(terminal.circuit), (terminal, network.remote(terminal))
    apart = any(len(network.neighbours(end)) < len(others) for end in ends)
    if apart and own.enabled and own.polarising is Polarising.ZERO:
        yield Finding(
            "zero_sequence_polarising",
            f"{terminal.name}: a coupled circuit ends at other buses, so its earth faults can look "
            'forward from both ends of this one. Set ground_directional = "negative".',
        )


_grouped = partial(Setting, grouped=True)
EARTH_FAULT = ProtectionElement(
    "earth_fault",
    "Earth fault (67)",
    _step,
    nodes={"PTOC1": "Directional earth-fault overcurrent", "RDIR1": "Direction of earth faults"},
    settings={
        "enabled": _grouped("On", True, key="earth_fault"),
        "pickup_a": _grouped(
            "Pickup of 3I0", 100.0, "A", (1, 1e5), key="earth_fault_pickup_a", stored="PTOC1.StrVal"
        ),
        "delay_ms": _grouped(
            "Least delay",
            600.0,
            "ms",
            (0, 6e4),
            key="earth_fault_delay_ms",
            stored="PTOC1.OpDlTmms",
        ),
        "angle_deg": _grouped(
            "Characteristic angle", _angle_deg, "degrees", (0, 90), stored="RDIR1.ChrAng"
        ),
        "polarising": _grouped(
            "Polarising quantity",
            Polarising.NEGATIVE,
            key="ground_directional",
            stored="RDIR1.PolQty",
            words={
                Polarising.ZERO: (3, "Zero Sequence Voltage"),
                Polarising.NEGATIVE: (4, "Negative Sequence Voltage"),
            },
        ),
    },
    outputs={
        "start": BinaryOutput("67 start", "PTOC1.Str", start=Start.FORWARD),
        "operate": BinaryOutput("67 operate", "PTOC1.Op", trip=Trip("67")),
    },
    state={"along": complex, "pickup": TIMER, "reverse": TIMER, "timer": TIMER},
    prepare=_prepare,
    review=_review,
)
