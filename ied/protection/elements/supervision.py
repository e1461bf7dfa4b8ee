"""The state of the bay: whether current flows, a VT fuse has failed, or the line just closed."""

import math

from ied.protection.arithmetic import TIMER, Record, delay, kernel, layout, loop_value, phases, size
from linemath.network import RealArray

# Longer than a fault elsewhere, which may also change only the voltage, and on an idle line does.
_FUSE_LATCH_CYCLES = 12.0
_IDLE_FUSE_LATCH_CYCLES = 50.0
_DEAD_PU = 0.2
_DEAD_CYCLES = 10
_CLOSING_CYCLES = 3.5  # for which a line counts as just closed

SUPERVISION = layout(
    flowing=TIMER,
    least_v=float,  # of the phase voltages
    fuse_suspect=bool,
    fuse_failed=TIMER,
    dead=TIMER,
    closing=TIMER,
    sotf=TIMER,
)


@kernel
def sense_current(relay: Record, ring: RealArray) -> None:
    """By the samples themselves, which show an interruption sooner than a phasor does."""
    row, cycle = relay.phasors.count & (len(ring) - 1), relay.tuning.cycle
    back = (relay.phasors.count - cycle // 6) & (len(ring) - 1)
    # A change, since a CT's current tails off slowly after the primary's has gone. Over a sixth
    # of a cycle, a sinusoid's change is as large as the sinusoid.
    change_a = 0.0
    for channel in range(3, 6):
        change_a = max(change_a, abs(ring[row, channel] - ring[back, channel]))
    least_a = min(relay.tuning.min_a, relay.group.earth_fault.pickup_a)
    delay(relay.supervision.flowing, change_a > least_a, 0.0, cycle / 2)


@kernel
def supervise(relay: Record, breaker_open: bool) -> None:
    own, value, tuning = relay.supervision, relay.phasors.value, relay.tuning
    own.least_v = min(size(value[0]), size(value[1]), size(value[2]))
    most_v = max(size(value[0]), size(value[1]), size(value[2]))
    own.fuse_suspect = tuning.fuse_failure and _voltage_alone_is_wrong(relay)
    healthy = own.least_v > 0.8 * tuning.nominal_v and not own.fuse_suspect
    failed = not healthy if own.fuse_failed.on else own.fuse_suspect
    patience = _FUSE_LATCH_CYCLES if own.flowing.on else _IDLE_FUSE_LATCH_CYCLES
    delay(own.fuse_failed, failed, patience * tuning.cycle, 2.0 * tuning.cycle)
    no_voltage = most_v < _DEAD_PU * tuning.nominal_v
    wait = tuning.cycle * (1.0 if breaker_open else _DEAD_CYCLES)
    dead = breaker_open or (no_voltage and not own.flowing.on and not own.fuse_failed.on)
    delay(own.dead, dead, wait, 0.0)
    delay(own.closing, own.dead.on, 0.0, _CLOSING_CYCLES * tuning.cycle)


@kernel
def _voltage_alone_is_wrong(relay: Record) -> bool:
    """A fault changes the currents too. A lost voltage does not."""
    phasors, event, tuning = relay.phasors, relay.event, relay.tuning
    unbalanced = max(size(phasors.v[0]), size(phasors.v[2])) > 0.1 * tuning.nominal_v
    lost = size(phasors.v[1]) < 0.5 * tuning.nominal_v and relay.supervision.flowing.on
    if event.held:
        moved_a = size(event.i[0]) + size(event.i[1]) + size(event.i[2])
        return bool((unbalanced or lost) and moved_a < 0.3 * tuning.min_a + 0.1 * phasors.largest_a)
    # With no past to compare, a balanced current of no more than load has to serve.
    balanced = (
        size(phasors.i[0]) + size(phasors.i[2]) < 0.3 * tuning.min_a + 0.2 * phasors.largest_a
    )
    light = phasors.largest_a * tuning.load_ohm < tuning.nominal_v
    none_at_all = (
        lost and size(phasors.v[1]) < 0.02 * tuning.nominal_v and not relay.supervision.closing.on
    )
    return bool(balanced and light and (unbalanced or none_at_all))


@kernel
def may_be_earthed(relay: Record) -> bool:
    """Whether a circuit that carried nothing now carries no more than its neighbour can induce.

    Earthed and untransposed, it would look like a line with a fault and a very weak source.
    """
    event, tuning = relay.event, relay.tuning
    idle = size(event.before_i[1]) < tuning.min_a
    drop_v = size(tuning.z1) * (size(event.i[1]) + size(event.i[2]))
    return bool(event.held and idle and drop_v < 0.06 * (size(event.v[1]) + size(event.v[2])))


@kernel
def switch_onto_fault(relay: Record, usable: bool) -> None:
    """Trip at once for a fault within zone 2's reach that is there when the line is closed.

    It asks for no direction: with the VTs on the line side there is no voltage to remember.
    """
    own, phasors, tuning = relay.supervision, relay.phasors, relay.tuning
    faulted = False
    if usable and tuning.switch_onto_fault and (own.closing.on or own.sotf.count or own.sotf.on):
        zone = relay.group.zone2
        volts = phases(phasors.v[0], phasors.v[1], phasors.v[2])
        amperes = phases(phasors.i[0] * (1 + 3 * zone.k0), phasors.i[1], phasors.i[2])
        for loop in range(6):
            v, i = loop_value(volts, loop), loop_value(amperes, loop)
            # A circle on the zone's reach, drawn back to hold the origin well inside.
            inside = size(v - zone.reach * i * 0.45) < 0.55 * size(zone.reach * i)
            least_a = tuning.min_a * (1.0 if loop < 3 else math.sqrt(3))
            faulted |= inside and size(i) > least_a
    delay(own.sotf, faulted and not relay.direction.blocked, 0.75 * tuning.cycle, 0.0)
