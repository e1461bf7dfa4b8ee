"""Which way a fault lies, from the change that it makes, and for how long "behind" is remembered.

Direction is judged at the middle of the line. For a fault off the line both ends then compute one
voltage and opposite currents, so that what is forward to one is reverse to the other. Reverse has
the lower thresholds, and that is what makes the pilot schemes secure.
"""

import math

from ied.protection.arithmetic import TIMER, Record, delay, dot, kernel, layout, size

UNDECIDED, AHEAD, BEHIND = 0, 1, -1
_FIRST_CYCLES = 2.0  # for which the first impression stands: no breaker opens sooner
_REVERSAL_CYCLES = 2.0  # for the far end's elements to drop out, besides the channel's delay
_DISTORTED = 0.3

DIRECTION = layout(
    first=int,  # the event's first impression, taken before a CT can saturate
    ahead=TIMER,  # by the changes in positive and negative sequence
    behind=TIMER,
    reverse=TIMER,  # by any element
    reversal=TIMER,  # `reverse`, stretched over a reversal of the current
    blocked=bool,  # forward distance elements may not start
)


@kernel
def mid_line(v: complex, i: complex, line: complex, susceptance: float) -> tuple[complex, complex]:
    """Voltage and series current at the middle of a π section."""
    through = i - 0.5j * susceptance * v
    return v - line * through * 0.5, through


@kernel
def judge_change(relay: Record) -> None:
    own, event, tuning = relay.direction, relay.event, relay.tuning
    torque = volts = amperes = bus_volts = 0.0
    for k in range(1, 3):
        v, i = mid_line(event.v[k], event.i[k], tuning.z1, tuning.susceptance)
        torque -= dot(v, i * tuning.along)
        volts, amperes = volts + dot(v, v), amperes + dot(i, i)
        bus_volts += dot(event.v[k], event.v[k])
    volts, amperes = math.sqrt(volts), math.sqrt(amperes)
    # The line's capacitance rings at more than the power frequency, and looks forward as it does.
    least_a = 0.2 * tuning.min_a + 0.5 * tuning.susceptance * math.sqrt(bus_volts)
    ahead = amperes > least_a and torque > 0.3 * volts * amperes
    behind = amperes > 0.5 * least_a and torque < 0
    delay(own.ahead, event.held and ahead, tuning.cycle / 16, tuning.cycle / 16)
    delay(own.behind, event.held and behind, tuning.cycle / 16, tuning.cycle / 16)
    if not event.held:
        own.first = UNDECIDED
    elif own.first == UNDECIDED:
        own.first = BEHIND if own.behind.on else AHEAD if own.ahead.on else UNDECIDED


@kernel
def judge_reverse(relay: Record, other_reverse: bool) -> None:
    """`other_reverse` is the word of zone 3 and of the earth-fault element."""
    own, event, phasors, tuning = relay.direction, relay.event, relay.phasors, relay.tuning
    early = event.age < _FIRST_CYCLES * tuning.cycle
    # Later on, only a change the size of a fault counts: a shift of load outlasts the fault.
    drop_v = size(tuning.z1) * 0.5 * (size(event.i[1]) + size(event.i[2]))
    large = size(event.v[1]) + size(event.v[2]) + drop_v > 0.2 * tuning.nominal_v
    reverse = other_reverse or (own.behind.on and (early or large))
    if early and own.first == AHEAD:
        reverse = False
    reverse = delay(own.reverse, reverse, 0.0, tuning.cycle / 4)
    # A saturating CT can turn a reverse fault round, so the memory lasts while it distorts.
    distorted = phasors.distortion_a > _DISTORTED * max(phasors.largest_a, tuning.min_a)
    own.blocked = reverse or (own.reversal.on and distorted)
    delay(own.reversal, own.blocked, 0.0, _REVERSAL_CYCLES * tuning.cycle + tuning.channel_delay)
