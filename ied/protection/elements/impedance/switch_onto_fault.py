"""Switch onto fault: trip at once for a fault within zone 2's reach when the line is closed.

It asks for no direction: with the VTs on the line side there is no voltage to remember. A line that
is closed at its far end may carry a fault's current through. So the elements that know the
direction and the pilot protect it, wherever they have a voltage. Nor is this element for a line
that was live, and so sound, before the breaker closed.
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
from ied.protection.elements.conditions.supervision import CLOSING_CYCLES
from ied.protection.elements.impedance.distance import loop_is_fed
from processbus.wiring import CLOSED
from scl.declarations import (
    BinaryInput,
    BinaryOutput,
    Peer,
    ProtectionElement,
    Setting,
    Trip,
    TripKind,
)

_INRUSH = 2.0  # times the charging current, which is inside the circle if a fuse has blown
_FAULT_SHARE = 0.5  # of I0. With less I2, an earthed transformer is feeding a fault elsewhere
_LEAST_PU, _LIVE_PU = 0.1, 0.5


@kernel
def _has_voltage(relay: Record) -> bool:
    now = size(relay.phasors.v[1]) > _LEAST_PU * relay.line.nominal_v
    return bool(now or relay.disturbance.polarising_v != 0)


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    line, faulted = relay.line, False
    pole, bay = relay.open_pole, relay.supervision
    is_open = bay.dead.on and bay.position.value != CLOSED
    own.open_end = delay(own.opened, is_open, 0.0, CLOSING_CYCLES * line.cycle)
    if is_open and not bay.flowing.on:  # the bus's VTs are dead only if the line is the source
        on_the_bus = not (relay.synchronism.line_side_vts or relay.fuse_failure.lost)
        own.line_live = on_the_bus or size(relay.phasors.v[1]) > _LIVE_PU * line.nominal_v
    through = own.far_open.good and not own.far_open.common and not relay.scheme.pilot.none
    # With the far end closed all along, a voltage that went may have gone with its fuses.
    own.was_live = through and (own.line_live or (own.was_live and bay.closing.on))
    heavy = relay.phasors.largest_a * line.load_ohm > line.nominal_v
    sound = own.line_live or _has_voltage(relay) or not (own.open_end or heavy)
    # A line that the far end has energised brings this one a fault that may lie behind it.
    unmoved = bay.position.value == CLOSED and not (own.open_end or relay.scheme.pilot.none)
    energised = bay.closing.on and unmoved and _has_voltage(relay)
    closing = bay.closing.on and not (energised or (through and sound))
    # After one pole's dead time the permissives by phase know better: the fault may be next door.
    one_pole = pole.closed != 0 and pole.since_closing < CLOSING_CYCLES * line.cycle
    if closing or (one_pole and not relay.by_phase.in_service):
        own.loops = 0b111111 if closing else pole.closed
    elif energised or not (own.pickup.count or own.operate):
        own.loops = 0
    armed = own.enabled and own.loops != 0
    if armed and (relay.fuse_failure.lost or (closing and own.was_live)):
        faulted = heavy
    elif armed and relay.supervision.usable:
        zone, v, i = relay.zone2, relay.phasors.v, relay.phasors.i
        volts, amperes = phases(v[0], v[1], v[2]), phases(i[0] * (1 + 3 * zone.k0), i[1], i[2])
        by_transformer = relay.line.earthed_tap and size(i[2]) < _FAULT_SHARE * size(i[0])
        for loop in range(6):
            drop = zone.reach * loop_value(amperes, loop)
            # A circle on the zone's reach, drawn back to hold the origin well inside.
            inside = size(loop_value(volts, loop) - drop * 0.45) < 0.55 * size(drop)
            least_a = (line.min_a + _INRUSH * line.charging_a) * (1.0 if loop < 3 else math.sqrt(3))
            inside = inside and own.loops >> loop & 1 != 0 and loop_is_fed(relay, loop)
            inside = inside and not (loop < 3 and by_transformer)
            faulted |= inside and size(drop) > least_a * zone.reach_ohm
    own.operate = delay(own.pickup, faulted and not relay.direction.blocked, 0.75 * line.cycle, 0.0)


_OPEN = "OpnGGIO1.Ind1"  # a node of the pilot scheme: IEC 61850-7-4 gives PSCH no such object
SWITCH_ONTO_FAULT = ProtectionElement(
    "switch_onto_fault",
    "Switch onto fault",
    _step,
    nodes={"PSOF1": "Switch onto fault"},
    settings={"enabled": Setting("On", True, key="switch_onto_fault", stored="PSOF1.Mod")},
    inputs={"far_open": BinaryInput("Far breaker open", Peer.FAR_ENDS, _OPEN, "CBOpn")},
    outputs={
        "operate": BinaryOutput("SOTF operate", "PSOF1.Op", trip=Trip("SOTF", TripKind.ON_CLOSING)),
        "open_end": BinaryOutput("", _OPEN, sent_to=Peer.FAR_ENDS),  # or only just closed
    },
    state={"pickup": TIMER, "opened": TIMER, "loops": int, "line_live": bool, "was_live": bool},
)
