"""Switch onto fault: trip at once for a fault within zone 2's reach when the line is closed.

It asks for no direction: with the VTs on the line side there is no voltage to remember. A line that
is live from its far end has that voltage, and may carry a fault's current through. So the elements
that know the direction protect it.
"""

import math

from ied.protection.arithmetic import (
    TIMER,
    Record,
    Rings,
    delay,
    kernel,
    loop_value,
    phases,
    size,
)
from ied.protection.elements.distance import loop_is_fed
from ied.protection.elements.supervision import CLOSING_CYCLES
from scl.declarations import (
    BinaryInput,
    BinaryOutput,
    Peer,
    ProtectionElement,
    Setting,
    Trip,
    TripKind,
)


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    line, faulted = relay.line, False
    pole, own.line_dead = relay.open_pole, relay.supervision.closing.on
    closing = own.line_dead and (own.far_dead.common != 0 or not own.far_dead.good)
    # After one pole's dead time the permissives by phase know better: the fault may be next door.
    one_pole = pole.closed != 0 and pole.since_closing < CLOSING_CYCLES * line.cycle
    if closing or (one_pole and not relay.by_phase.in_service):
        own.loops = 0b111111 if closing else pole.closed
    elif not (own.pickup.count or own.operate):
        own.loops = 0
    armed = own.enabled and own.loops != 0
    if armed and relay.fuse_failure.lost:
        faulted = relay.phasors.largest_a * line.load_ohm > line.nominal_v
    elif armed and relay.supervision.usable:
        zone, v, i = relay.zone2, relay.phasors.v, relay.phasors.i
        volts, amperes = phases(v[0], v[1], v[2]), phases(i[0] * (1 + 3 * zone.k0), i[1], i[2])
        for loop in range(6):
            drop = zone.reach * loop_value(amperes, loop)
            # A circle on the zone's reach, drawn back to hold the origin well inside.
            inside = size(loop_value(volts, loop) - drop * 0.45) < 0.55 * size(drop)
            least_a = line.min_a * (1.0 if loop < 3 else math.sqrt(3))
            inside = inside and own.loops >> loop & 1 != 0 and loop_is_fed(relay, loop)
            faulted |= inside and size(drop) > least_a * zone.reach_ohm
    own.operate = delay(own.pickup, faulted and not relay.direction.blocked, 0.75 * line.cycle, 0.0)


_DEAD = "PSCH1.DeaLin"
SWITCH_ONTO_FAULT = ProtectionElement(
    "switch_onto_fault",
    "Switch onto fault",
    _step,
    nodes={"PSOF1": "Switch onto fault"},
    settings={"enabled": Setting("On", True, key="switch_onto_fault", stored="PSOF1.Mod")},
    inputs={"far_dead": BinaryInput("Far end dead", Peer.FAR_ENDS, _DEAD, "Dea")},
    outputs={
        "operate": BinaryOutput("SOTF operate", "PSOF1.Op", trip=Trip("SOTF", TripKind.ON_CLOSING)),
        "line_dead": BinaryOutput("", _DEAD, sent_to=Peer.FAR_ENDS),  # or only just closed
    },
    state={"pickup": TIMER, "loops": int},
)
