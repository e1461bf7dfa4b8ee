"""CT supervision: one or two phase currents are lost under load, and nothing else changes.

That is an unbalance which looks forward, and which the far end would echo since it sees nothing.
So the pilot schemes, the earth-fault elements and that phase's loops stand down until the current
is back. The other loops and the intertrip carry on. 87L watches every end's CTs for itself.
"""

from ied.protection.arithmetic import (
    ALL_PHASES,
    ROOT2,
    TIMER,
    Record,
    Rings,
    delay,
    is_one_phase,
    kernel,
    sample,
    size,
)
from ied.protection.measuring.disturbance import differs
from linemath.finding import Finding
from scl.declarations import BinaryOutput, ProtectionElement

# A current counts as none below these shares of the load, or of an earth-fault element's pickup.
NONE_OF_LOAD, NONE_OF_PICKUP = 0.06, 0.1
RESTORED_CYCLES = 1.25  # until the phasors hold nothing of the loss
ALARM_CYCLES = 12.0
_HEALTHY_PU = 0.8


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    phasors, cycle, pickup_a = relay.phasors, relay.line.cycle, relay.earth_fault.pickup_a
    if not phasors.measuring:
        return
    none_a = ROOT2 * max(NONE_OF_LOAD * phasors.largest_a, NONE_OF_PICKUP * pickup_a)
    gone = 0
    for k in range(3):
        own.none[k] = own.none[k] + 1 if abs(sample(relay, history, 3 + k)) < none_a else 0
        gone |= (own.none[k] > cycle // 2) << k
    gone &= ~(relay.open_pole.phases | relay.open_pole.contacts)
    if gone == ALL_PHASES or phasors.largest_a < 0.5 * pickup_a or relay.supervision.breaker_open:
        gone = 0
    if gone & ~own.lost and _nothing_else_happened(relay, history, gone):
        own.lost |= gone
    if delay(own.restored, own.lost & gone == 0, RESTORED_CYCLES * cycle, 0.0):
        own.lost, own.restored.on = 0, False
    own.alarm = delay(own.confirmed, own.lost != 0, ALARM_CYCLES * cycle, 0.0)


@kernel
def _nothing_else_happened(relay: Record, history: Rings, gone: int) -> bool:
    phasors, disturbance, line = relay.phasors, relay.disturbance, relay.line
    if relay.supervision.least_v < _HEALTHY_PU * line.nominal_v or relay.trip.on:
        return False
    if relay.open_pole.parallel:  # what that induces may cancel a light load
        return False
    if not disturbance.held:  # the other two phases of a load have two thirds of its I1, and I0
        i, largest_a = phasors.i, phasors.largest_a
        return is_one_phase(gone) and size(i[1]) > 0.6 * largest_a and size(i[0]) > 0.2 * largest_a
    if disturbance.age > line.cycle:
        return False
    for channel in range(6):
        for back in range(0 if (gone << 3) >> channel & 1 else line.cycle):
            if differs(relay, history, channel, back):
                return False
    return True


_ALARM = Finding(
    "ct_failure",
    "A phase carries no current beside the others' load. The pilot schemes and earth-fault "
    "elements are blocked. Check for an open or shorted CT circuit, or an open conductor.",
)
CT_FAILURE = ProtectionElement(
    "ct_failure",
    "CT supervision",
    _step,
    outputs={"alarm": BinaryOutput("CT failure", alarm=_ALARM)},
    state={
        "lost": int,  # a bit for each phase whose current is not to be believed
        "none": (int, 3),  # for how many samples each has shown none
        "restored": TIMER,
        "confirmed": TIMER,
    },
    persists=True,
)
