"""Which way a fault lies, from the change that it makes, and for how long "behind" is remembered.

Direction is judged at the middle of the line. For a fault off the line both ends then compute one
voltage and opposite currents, so that what is forward to one is reverse to the other. Reverse has
the lower thresholds, and that is what makes the pilot schemes secure.
"""

import cmath
import math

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
from ied.protection.elements.conditions.fuse_failure import voltage_before
from scl.declarations import BinaryOutput, ProtectionElement, Setting, Start

UNDECIDED, AHEAD, BEHIND = 0, 1, -1
_FIRST_CYCLES = 2.0  # for which the first impression stands: no breaker opens sooner
_REVERSAL_CYCLES = 2.0  # for the far end's elements to drop out, besides the channel's delay
_DISTORTED = 0.3
_VT_ERROR_PU = 0.02  # of negative sequence
RECOVERY_CYCLES = 25.0  # for which a fault's DC may hold a small CT in saturation
_EVOLVED_CYCLES = 3.0
_ANGLE_CYCLES = 0.5  # before which the angle of a change means nothing
# A fault's current lags the voltage that stood before it by 0 to 100°.
_FAULT_ANGLE = cmath.rect(1, math.radians(50))


@kernel
def mid_line(v: complex, i: complex, z: complex, susceptance: float) -> tuple[complex, complex]:
    """Voltage and series current at the middle of a π section."""
    through = i - 0.5j * susceptance * v
    return v - z * through * 0.5, through


@kernel
def mid_line_v(relay: Record, v1: complex, i1: complex) -> complex:
    """In a swing the ends' voltages lie far apart, and they share only that at the middle."""
    return complex(v1 - 0.5 * (relay.line.z1 + relay.line.banks_ohm) * i1)


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    if relay.power_swing.swinging:
        _judge_unbalance(own, relay)
    else:
        _judge_change(own, relay)
    if not relay.disturbance.held:
        own.began_behind = False
    elif own.behind.on and relay.disturbance.age < _FIRST_CYCLES * relay.line.cycle:
        own.began_behind = True
    _judge_phases(own, relay)
    _judge_reverse(own, relay)


@kernel
def _judge_unbalance(own: Record, relay: Record) -> None:
    """A swing changes the positive sequence all the time, and makes none of the negative."""
    swing, phasors, line = relay.power_swing, relay.phasors, relay.line
    v, i = mid_line(phasors.v[2], phasors.i[2], line.z1 + line.banks_ohm, line.susceptance)
    torque, least_a = (
        -dot(v, i * line.along),
        swing.least_i2 + line.susceptance * size(phasors.v[2]),
    )
    clear = size(i) > least_a and size(v) > _VT_ERROR_PU * line.nominal_v
    ahead = swing.unbalanced.on and clear and torque > 0.3 * size(v) * size(i)
    behind = size(i) > 0.5 * least_a and torque < 0
    # Only its first step shows where a balanced fault lies: the sources may stand at any angle.
    if not swing.unbalanced.on:
        ahead, behind = swing.stalled and swing.stepped == AHEAD, behind or swing.stepped == BEHIND
    delay(own.ahead, ahead, line.cycle / 4, 0.0)
    delay(own.behind, behind, line.cycle / 4, line.cycle / 16)
    own.first = UNDECIDED


@kernel
def _judge_change(own: Record, relay: Record) -> None:
    disturbance, line = relay.disturbance, relay.line
    torque = volts = amperes = bus_volts = 0.0
    z1 = line.z1 + line.banks_ohm
    for k in range(1, 3):
        v, i = mid_line(disturbance.v[k], disturbance.i[k], z1, line.susceptance)
        torque -= dot(v, i * line.along)
        volts, amperes = volts + dot(v, v), amperes + dot(i, i)
        bus_volts += dot(disturbance.v[k], disturbance.v[k])
    volts, amperes = math.sqrt(volts), math.sqrt(amperes)
    # The line's capacitance rings at more than the power frequency, and looks forward as it does.
    least_a = 0.2 * line.min_a + 0.5 * line.susceptance * math.sqrt(bus_volts)
    ahead = amperes > least_a and torque > 0.3 * volts * amperes
    fed_a = size(disturbance.i[1]) + size(disturbance.i[2])
    behind = amperes > 0.5 * least_a and torque < 0 and fed_a > 0.05 * line.min_a
    if relay.fuse_failure.lost:
        # Once a breaker has opened elsewhere, a shift of load may outweigh the fault's current.
        fed, before_v = disturbance.i[1] * _FAULT_ANGLE, voltage_before(relay)
        ahead = dot(fed, before_v) > 0.3 * size(fed) * size(before_v) and not disturbance.switched
        fed_a = size(fed) * (disturbance.age > _ANGLE_CYCLES * line.cycle)
        behind = fed_a > 0.1 * line.min_a and not ahead
        ahead = fed_a > 0.2 * line.min_a and ahead
    elif relay.fuse_failure.absent.on and disturbance.age > _ANGLE_CYCLES * line.cycle:
        # A fuse may have blown with the fault, so the current has the last word.
        fed, before_v = disturbance.i[1] * _FAULT_ANGLE, disturbance.before_v[1]
        against = dot(fed, before_v) < -0.3 * size(fed) * size(before_v)
        if against and size(fed) > 0.2 * line.min_a and not disturbance.switched:
            ahead, behind, own.first = False, True, BEHIND
    delay(own.ahead, disturbance.held and ahead, line.cycle / 16, line.cycle / 16)
    behind = behind if disturbance.held else relay.power_swing.stepped == BEHIND
    delay(own.behind, behind, line.cycle / 16, line.cycle / 16)
    if not disturbance.held:
        own.first = UNDECIDED
    elif own.first == UNDECIDED:
        own.first = BEHIND if own.behind.on else AHEAD if own.ahead.on else UNDECIDED
    elif own.behind.on and relay.incremental.reverse and disturbance.age < line.cycle / 2:
        own.first = BEHIND  # it was the line's ringing, which does not mislead that element


@kernel
def _judge_phases(own: Record, relay: Record) -> None:
    """The direction of each phase whose voltage has fallen, for faults in two places at once."""
    disturbance, phasors, line = relay.disturbance, relay.phasors, relay.line
    if not (disturbance.held and relay.supervision.usable):
        own.phases_ahead = own.phases_behind = 0
        own.phases_ever_behind *= disturbance.held
        for k in range(3):
            own.phase_ahead[k].on = own.phase_behind[k].on = False
        return
    before, changes = (
        phases(0j, disturbance.before_v[1], 0j),
        phases(disturbance.i[0], disturbance.i[1], disturbance.i[2]),
    )
    drops = phases(line.z0 * phasors.i[0], line.z1 * phasors.i[1], line.z1 * phasors.i[2])
    own.phases_ahead = own.phases_behind = 0
    # Through a series capacitor a fault ahead may draw a leading current, as one behind does.
    inverted = line.banks_ohm != 0 and own.first == AHEAD and own.ahead.on
    for k in range(3):
        full_v, fed_a = size(before[k]), size(changes[k])
        facing = dot(changes[k] * _FAULT_ANGLE, before[k]) / (fed_a * full_v)
        mid_line_pu = dot(phasors.value[k] - 0.5 * drops[k], before[k]) / full_v**2
        least_a = line.min_a + line.susceptance * size(phasors.value[k] - before[k])
        # A CT that collapses changes its current too, by taking the load away.
        fed = fed_a > least_a and dot(phasors.value[3 + k], changes[k]) > 0.3 * fed_a**2
        ahead = mid_line_pu < 0.7 and fed and facing > 0.5
        fallen = size(phasors.value[k]) < 0.85 * full_v
        behind = fallen and fed_a > 0.5 * line.min_a and facing < -0.25 and not inverted
        own.phases_behind |= delay(own.phase_behind[k], behind, line.cycle / 4, line.cycle / 2) << k
        own.phases_ahead |= delay(own.phase_ahead[k], ahead, line.cycle / 8, 0.0) << k
    own.phases_ever_behind |= own.phases_behind
    own.phases_ahead &= ~own.phases_ever_behind


@kernel
def _judge_reverse(own: Record, relay: Record) -> None:
    disturbance, phasors, line = relay.disturbance, relay.phasors, relay.line
    early = disturbance.age < _FIRST_CYCLES * line.cycle or relay.power_swing.swinging
    # Later on, only a change the size of a fault counts: a shift of load outlasts the fault.
    drop_v = size(line.z1) * 0.5 * (size(disturbance.i[1]) + size(disturbance.i[2]))
    large = size(disturbance.v[1]) + size(disturbance.v[2]) + drop_v > 0.2 * line.nominal_v
    # Through a series capacitor a fault ahead may draw a leading current, which zone 3 takes in.
    by_zone = relay.zone3.start and not (own.ahead.on and line.banks_ohm != 0)
    reverse = by_zone or relay.earth_fault.reverse.on or (own.behind.on and (early or large))
    if early and own.first == AHEAD:
        reverse = False
    own.reverse = delay(own.reverse_held, reverse, 0.0, line.cycle / 4)
    # A saturating CT can turn a reverse fault round, so the memory lasts while it distorts.
    distorted = phasors.distortion_a > _DISTORTED * max(phasors.largest_a, line.min_a)
    lasting = distorted and phasors.distortion_a > _DISTORTED * relay.earth_fault.pickup_a
    delay(own.saturated, lasting, 2.0 * line.cycle, RECOVERY_CYCLES * line.cycle)
    # But not for good, or a fault ahead that followed would never be cleared.
    of_late = delay(own.was_reverse, own.reverse, 0.0, RECOVERY_CYCLES * line.cycle)
    # Nor against a change far above the load: saturation takes that away, or turns it by under 90°.
    fault_a = size(disturbance.i[1]) + size(disturbance.i[2])
    plainly_ahead = own.ahead.on and large and fault_a > 2 * size(disturbance.before_i[1])
    evolved = delay(own.evolved, plainly_ahead and not reverse, _EVOLVED_CYCLES * line.cycle, 0.0)
    own.blocked = own.reverse or (own.reversal.on and distorted and of_late and not evolved)
    memory = _REVERSAL_CYCLES * line.cycle + relay.scheme.channel_delay
    delay(own.reversal, own.blocked, 0.0, memory if own.current_reversal else 0.0)


DIRECTION = ProtectionElement(
    "direction",
    "Direction",
    _step,
    settings={
        "current_reversal": Setting(
            "Remember a fault behind while the current reverses", True, key="current_reversal"
        )
    },
    outputs={"reverse": BinaryOutput(start=Start.BACKWARD)},
    state={
        "first": int,  # the disturbance's first impression, taken before a CT can saturate
        "ahead": TIMER,  # by the changes in positive and negative sequence
        "behind": TIMER,
        "began_behind": bool,  # at any time before a breaker could open
        "reverse_held": TIMER,
        "was_reverse": TIMER,
        "evolved": TIMER,  # a fault behind has given way to one ahead
        "reversal": TIMER,  # `reverse`, stretched over a reversal of the current
        "blocked": bool,  # forward distance elements may not start
        "saturated": TIMER,  # a CT has been, of late
        "phase_ahead": (TIMER, 3),
        "phase_behind": (TIMER, 3),
        "phases_ahead": int,  # a bit for each faulted phase that is fed forwards
        "phases_behind": int,
        "phases_ever_behind": int,  # at any time in this disturbance
    },
)
