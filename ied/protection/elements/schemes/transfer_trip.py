"""Trips that one end asks of the others.

The intertrip is for a fault on the line, which an end with no voltage, no infeed or an outfeed
cannot see for itself. The direct transfer trip is for a breaker that has failed.
"""

from ied.protection.arithmetic import ALL_PHASES, TIMER, Record, Rings, delay, kernel
from ied.protection.elements.breaker.trip import BACK_UP, MINIMUM_CYCLES, ON_CLOSING
from scl import signals
from scl.declarations import (
    BinaryInput,
    BinaryOutput,
    Peer,
    ProtectionElement,
    Setting,
    Trip,
    TripKind,
)

_WAIT_CYCLES = 2.0  # for this end's own elements, which know more of the fault
_DISTURBED_CYCLES = 10
_ANSWER_CYCLES = 12  # within which a far end's trip is for the fault that this end has cleared


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    trip, scheme, cycle = relay.trip, relay.scheme, relay.line.cycle
    own.send_direct = own.direct and relay.breaker_failure.bus_trip
    own.by_direct = own.direct and own.direct_received.value != 0
    # A pulse, so that two ends cannot hold each other tripped.
    on_the_line = trip.request <= ON_CLOSING or (trip.request == BACK_UP and relay.zone1.start)
    sends = own.intertrip and on_the_line and trip.age < MINIMUM_CYCLES * cycle
    own.send = trip.poles if sends else 0
    asked = own.received.value & ~relay.open_pole.own
    if not (asked or own.asked.count or own.operate):
        return
    if trip.age < _ANSWER_CYCLES * cycle + 2 * scheme.channel_delay:
        asked &= ~trip.last_poles
    fuse = relay.fuse_failure
    blind = fuse.lost != 0 or fuse.unbalanced.count > MINIMUM_CYCLES * cycle
    wanted = (
        blind or trip.tripping.single_pole or (scheme.weak_infeed_trip and not scheme.pilot.none)
    )
    disturbance = relay.disturbance
    disturbed = blind or disturbance.held or disturbance.quiet < _DISTURBED_CYCLES * cycle
    accepted = own.intertrip and wanted and disturbed and asked != 0
    hampered = blind or relay.open_pole.own != 0
    waited = delay(own.asked, accepted, (0.5 if hampered else _WAIT_CYCLES) * cycle, 0.0)
    own.operate = (ALL_PHASES if own.received.value == ALL_PHASES else asked) if waited else 0


TRANSFER_TRIP = ProtectionElement(
    "transfer_trip",
    "Intertrip and transfer trip",
    _step,
    nodes={"IntPSCH1": "Intertrip", "DttPSCH1": "Direct transfer trip"},
    settings={
        "intertrip": Setting("Intertrip", True, key="intertrip", stored="IntPSCH1.Mod"),
        "direct": Setting("Direct transfer trip", True, key="transfer_trip", stored="DttPSCH1.Mod"),
    },
    inputs={
        "received": BinaryInput(
            "Intertrip received", Peer.FAR_ENDS, signals.INTERTRIP, "Int", by_phase=True
        ),
        "direct_received": BinaryInput(
            "Transfer trip received", Peer.FAR_ENDS, signals.TRANSFER_TRIP, "Dtt"
        ),
    },
    outputs={
        "send": BinaryOutput(
            "Send intertrip", signals.INTERTRIP, sent_to=Peer.FAR_ENDS, by_phase=True
        ),
        "send_direct": BinaryOutput(
            "Send transfer trip", signals.TRANSFER_TRIP, sent_to=Peer.FAR_ENDS
        ),
        "operate": BinaryOutput(
            "Intertrip operate",
            "IntPSCH1.Op",
            trip=Trip("Intertrip", TripKind.INSTANT),
            by_phase=True,
        ),
        "by_direct": BinaryOutput("", "DttPSCH1.Op", trip=Trip("Transfer trip", TripKind.BREAKER)),
    },
    state={"asked": TIMER},
)
