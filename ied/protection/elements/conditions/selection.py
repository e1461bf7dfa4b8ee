"""Fault-type selection: which of the six loops may measure."""

import cmath
import math

from ied.protection.arithmetic import (
    Record,
    Rings,
    Trio,
    dot,
    kernel,
    loop_value,
    phases,
    size,
)
from linemath.network import FaultType
from scl.declarations import ProtectionElement

# In the order of the loops, then those that share a phase-to-phase loop.
FAULT_TYPES = tuple(
    FaultType(name) for name in ["AG", "BG", "CG", "AB", "BC", "CA", "ABG", "BCG", "CAG", "ABC"]
)
THREE_PHASE = 9
_PHASES = tuple(sum(1 << phase for phase in each.phases) for each in FAULT_TYPES)


@kernel
def phases_of(fault_type: int) -> int:
    return _PHASES[fault_type]


@kernel
def is_balanced(relay: Record) -> bool:
    i = relay.phasors.i
    return bool(relay.selection.fault_type == THREE_PHASE and size(i[2]) < 0.2 * size(i[1]))


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    """Judge by the change in the mid-line voltage, which shows with or without an infeed."""
    disturbance, half = relay.disturbance, relay.line.z1 * 0.5
    change = phases(
        0j, disturbance.v[1] - half * disturbance.i[1], disturbance.v[2] - half * disturbance.i[2]
    )
    if relay.fuse_failure.lost:
        change = phases(0j, disturbance.i[1], disturbance.i[2])
    settled = disturbance.held and disturbance.age > 2 * relay.line.cycle
    ahead = relay.direction.phases_ahead
    if relay.open_pole.own:
        own.loops, own.fault_type = _beside_an_open_pole(relay, own.fault_type)
    elif relay.supervision.closing.on:
        own.loops, own.fault_type = _by_currents(relay)
    elif not (disturbance.held or relay.fuse_failure.lost):
        own.loops, own.fault_type = _with_no_memory(relay)
    # Faults in two places leave a residual current. Without one, it is one between two phases.
    elif relay.direction.phases_ever_behind and ahead in (1, 2, 4) and not _is_between_two(relay):
        own.loops, own.fault_type = ahead, ahead // 2
    elif disturbance.switched and _is_between_two(relay):
        own.fault_type = _pair(relay, disturbance.v[2] - half * disturbance.i[2])
        own.loops = 1 << own.fault_type
    elif not (settled and _still_holds(relay, own.fault_type)):
        own.loops, own.fault_type = classify(relay, change)


@kernel
def _beside_an_open_pole(relay: Record, before: int) -> tuple[int, int]:
    """Every sequence holds load now, so a closed phase is faulted by its own voltage or current."""
    value, line, faulted = relay.phasors.value, relay.line, 0
    for k in range(3):
        fallen = size(value[k]) < 0.8 * line.nominal_v
        faulted |= (fallen or size(value[3 + k]) * line.load_ohm > line.nominal_v) << k
    faulted &= ~relay.open_pole.own
    if faulted in (0, 1, 2, 4):
        return faulted, faulted // 2 if faulted else before
    loop = 3 if faulted == 0b011 else 4 if faulted == 0b110 else 5
    return 1 << loop, loop + 3 * (3 * size(relay.phasors.i[0]) > 0.5 * relay.phasors.largest_a)


@kernel
def _with_no_memory(relay: Record) -> tuple[int, int]:
    """In a swing, or a fault that grew unnoticed, by what load leaves alone.

    I0 and I2 are in line in one phase: the faulted one, or the sound one of two to earth.
    """
    v, i, line = relay.phasors.v, relay.phasors.i, relay.line
    fed = size(i[2]) > 0.03 * size(i[1]) + 0.1 * line.min_a
    if not fed and size(v[2]) < 0.1 * line.nominal_v:
        return 0b111000, THREE_PHASE
    negatives, phase, pair = phases(0j, 0j, i[2]), 0, 3
    for k in range(1, 3):
        in_line = dot(i[0], negatives[k]) > dot(i[0], negatives[phase])
        if in_line if fed else _lowest_v(relay, k) < _lowest_v(relay, phase):
            phase = k
        if _lowest_v(relay, 3 + k) < _lowest_v(relay, pair):
            pair = 3 + k
    to_earth = size(i[0]) > 0.1 * size(i[2]) if fed else size(v[0]) > 0.05 * line.nominal_v
    if to_earth and _lowest_v(relay, pair) > 0.8 * math.sqrt(3) * _lowest_v(relay, phase):
        return 1 << phase, phase
    return 1 << pair, pair + 3 * to_earth


@kernel
def _lowest_v(relay: Record, loop: int) -> float:
    """A loop's least voltage along the line. A fault's is that across its arc."""
    v, i, line = relay.phasors.v, relay.phasors.i, relay.line
    volts = loop_value(phases(v[0], v[1], v[2]), loop)
    drop = loop_value(phases(line.z0 * i[0], line.z1 * i[1], line.z1 * i[2]), loop)
    return size(volts - drop * min(max(dot(volts, drop) / (dot(drop, drop) + 1.0), 0.0), 1.0))


@kernel
def _is_between_two(relay: Record) -> bool:
    i = relay.phasors.i
    return size(i[2]) > max(10 * size(i[0]), 0.2 * size(i[1])) and not relay.fuse_failure.lost


@kernel
def _pair(relay: Record, negative_v: complex) -> int:
    """Whatever the load, the healthy phase's V2 leads its voltage before the fault by 0 to 80°."""
    lead = cmath.phase(negative_v * relay.disturbance.before_v[1].conjugate()) - math.radians(30)
    healthy = round(lead / math.radians(120)) % 3
    return 3 + (healthy + 1) % 3


@kernel
def _still_holds(relay: Record, fault_type: int) -> bool:
    """A breaker that opens elsewhere sheds load, and so changes the healthy phases too."""
    if fault_type < 3:
        return _is_to_earth(relay, fault_type)
    return relay.disturbance.switched and _by_currents(relay)[1] == fault_type


@kernel
def _by_currents(relay: Record) -> tuple[int, int]:
    """On a line that was dead there is no change to judge by, and seldom load to hide the fault."""
    value, charging = relay.phasors.value, 1j * relay.line.susceptance
    amperes = (
        size(value[3] - charging * value[0]),
        size(value[4] - charging * value[1]),
        size(value[5] - charging * value[2]),
    )
    most = least = 0
    for k in range(1, 3):
        most = k if amperes[k] > amperes[most] else most
        least = k if amperes[k] < amperes[least] else least
    i, most_a = relay.phasors.i, amperes[most]
    if sum(amperes) - amperes[least] < 1.4 * most_a or _is_to_earth(relay, most):
        return 1 << most, most
    if size(i[2]) < 0.25 * size(i[1]):
        return 0b111000, THREE_PHASE
    loop = 3 + (least + 1) % 3
    return 1 << loop, loop + 3 * (3 * size(i[0]) > 0.1 * most_a)


@kernel
def _is_to_earth(relay: Record, phase: int) -> bool:
    """Whatever the load, that phase's negative-sequence current is in line with the zero one."""
    i0, i2 = relay.phasors.i[0], phases(0j, 0j, relay.phasors.i[2])[phase]
    present = 0.1 * relay.phasors.largest_a < size(i2) < 5 * size(i0)
    return bool(present and dot(i0, i2) > 0.8 * size(i0) * size(i2))


@kernel
def classify(relay: Record, change: Trio) -> tuple[int, int]:
    """A bit for each loop that may measure, and an index into `FAULT_TYPES`.

    A fault from one phase to earth leaves the other two phases' difference as it was. Any other
    is measured between phases, where neither coupling nor earth resistance enters.
    """
    least = most = 3
    for loop in range(4, 6):
        if size(loop_value(change, loop)) < size(loop_value(change, least)):
            least = loop
        if size(loop_value(change, loop)) > size(loop_value(change, most)):
            most = loop
    smallest, largest = size(loop_value(change, least)), size(loop_value(change, most))
    if smallest < 0.25 * largest:
        third = (least - 1) % 3
        return 1 << third, third
    loops = 0
    for loop in range(3, 6):
        if size(loop_value(change, loop)) >= 0.9 * largest:
            loops |= 1 << loop
    if smallest > 0.87 * largest:
        return loops, THREE_PHASE
    residual_a = 3 * size(relay.disturbance.i[0])
    by_current = residual_a > 0.1 * relay.phasors.largest_a + 0.5 * relay.line.min_a
    by_voltage = size(relay.disturbance.v[0]) > 0.05 * relay.line.nominal_v
    if by_current or (by_voltage and not relay.fuse_failure.lost):
        return loops, most + 3
    # Two phases leave the third as it was, however little of a cycle the filters hold.
    sizes = size(change[0]), size(change[1]), size(change[2])
    share = 0.45 if relay.disturbance.switched else 0.2
    return loops, THREE_PHASE if min(sizes) > share * max(sizes) else most


SELECTION = ProtectionElement(
    "selection", "Fault type", _step, state={"loops": int, "fault_type": int}
)
