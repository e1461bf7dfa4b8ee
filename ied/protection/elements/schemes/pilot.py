"""The pilot schemes: permissive overreach with weak-infeed echo, and blocking."""

from enum import StrEnum

from ied.protection.arithmetic import TIMER, Record, Rings, delay, kernel, size
from ied.protection.elements.conditions.selection import is_balanced
from ied.protection.measuring.disturbance import has_a_past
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

_TRUST_CYCLES = 2.0  # after a gap, in which a reverse fault may have come and gone unseen
_ECHO_WAIT_CYCLES = 0.5
_ECHO_CYCLES = 4.0
_OWN_KEY_CYCLES = 3.0
_WEAK_PU = 0.7
_POLE_SCATTER_CYCLES = 1.75
_COORDINATION_CYCLES = 0.75


class Pilot(StrEnum):
    POTT = "pott"
    BLOCKING = "blocking"
    NONE = "none"


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    direction, bay, cycle = relay.direction, relay.supervision, relay.line.cycle
    measuring = relay.phasors.measuring and not relay.ct_failure.lost
    trusted = delay(own.trusted, measuring, _TRUST_CYCLES * cycle, 0.0)
    # With a pole open, only the permissives by phase can tell a fault from the unbalance.
    trusted = trusted and not relay.open_pole.phases
    clear = trusted and not direction.reversal.on and not direction.phases_behind
    tripping = relay.trip.poles & bay.carrying != 0
    clear = clear and not relay.power_swing.blocking
    overcurrent = delay(own.overcurrent, _overcurrent(own, relay), cycle / 2, 0.0)
    starts = relay.zone2.start or relay.earth_fault.start or overcurrent
    starts = starts or (relay.power_swing.swinging and direction.ahead.on)
    forward = clear and starts and not (bay.breaker_open or relay.fuse_failure.awaiting)
    # With one phase faulted behind and another ahead, an end sends nothing. The far end's signal
    # then places the second on the line, once it has had time to show one behind that end.
    # Permissives by phase know better, and a fuse that blows also makes a voltage fall.
    both_ways = trusted and direction.phases_behind != 0 and direction.phases_ahead != 0
    both_ways = both_ways and not (relay.by_phase.in_service or _may_be_a_fuse(relay))
    # Through a series capacitor, the far end cannot tell that one of its phases is fed backwards.
    both_ways = both_ways and relay.line.banks_ohm == 0
    wait = _COORDINATION_CYCLES * cycle + own.channel_delay
    # A bank between the far VTs and their bus keeps their voltage up for a while.
    longer = cycle / 2 if relay.distance.banks_ohm else -cycle / 4
    cross_country = delay(own.cross_country, both_ways, wait + longer, 0.0)
    if own.pilot.pott:
        echoes_a_fault = _permissive(own, relay, clear, forward or tripping)
        own.pott = own.permissive.common and (forward or cross_country or echoes_a_fault)
        own.pott = own.pott and not bay.inrush.on
        # No part of this scheme: it tells a far end that has no voltage where the fault lies.
        behind = direction.reversal.on or (direction.behind.on and relay.zone3.start)
        own.send_block = behind and not (bay.breaker_open or relay.trip.on)
        # A strong end echoes too, when the permissive outruns its own zone 2.
        fed = direction.ahead.on and size(relay.disturbance.i[1]) > 0.5 * relay.line.min_a
        own.weak_infeed = own.pott and echoes_a_fault and not fed
    elif own.pilot.blocking:
        blocked = _blocking(own, relay, clear, forward) or bay.inrush.on
        own.dcb = (delay(own.coordination, forward, wait, 0.0) or cross_country) and not blocked


@kernel
def _may_be_a_fuse(relay: Record) -> bool:
    for k in range(3):
        gone = relay.fuse_failure.none[k] > relay.line.cycle / 4
        light = size(relay.phasors.value[3 + k]) * relay.line.load_ohm < relay.line.nominal_v
        if relay.direction.phases_ahead >> k & 1 and gone and light:
            return True
    return False


@kernel
def _overcurrent(own: Record, relay: Record) -> bool:
    """A forward fault that the zones and 67 may miss.

    On a short line, a few ohms of arc put one between phases outside a mho zone 2. With a fuse
    blown, both are blocked.
    """
    disturbance, line, lost = relay.disturbance, relay.line, relay.fuse_failure.lost != 0
    # A breaker that closes lets in load, or a fault's current, which may look ahead to each end.
    far_open = relay.switch_onto_fault.far_open.value != 0
    closed = relay.supervision.closing.on or (own.far_was_open and not far_open)
    own.far_was_open, own.switched_in = far_open, disturbance.held and (own.switched_in or closed)
    if own.switched_in:
        return False
    added_a = relay.phasors.largest_a - size(disturbance.before_i[1])
    heavy = added_a * line.load_ohm > line.nominal_v
    unbalanced = lost and size(disturbance.i[2]) > max(
        0.5 * size(disturbance.i[1]), 0.5 * line.min_a
    )
    unbalanced = unbalanced and not relay.open_pole.parallel
    lasting = delay(own.unbalance, unbalanced, (_POLE_SCATTER_CYCLES - 0.5) * line.cycle, 0.0)
    if lost:
        return bool(relay.direction.ahead.on and (heavy or lasting))
    # What is left when a fault has been cleared may be a swing, which turns each end's memory.
    heavy = heavy and not (disturbance.switched and is_balanced(relay))
    fallen = relay.supervision.least_v < _WEAK_PU * line.nominal_v and added_a > line.min_a
    return bool(relay.direction.ahead.on and relay.selection.fault_type >= 3 and (heavy or fallen))


@kernel
def _permissive(own: Record, relay: Record, clear: bool, key: bool) -> bool:
    """The echo: an end that sees nothing behind it agrees with one that sees a fault ahead.

    Returns whether it has reason to trip as well.
    """
    cycle, disturbance, bay = relay.line.cycle, relay.disturbance, relay.supervision
    # Its own signal, coming back as an echo, is not to be echoed again.
    keyed = delay(own.keyed, key, 0.0, _OWN_KEY_CYCLES * cycle + 2 * own.channel_delay)
    # An end that has just closed may have met a fault that stood already.
    would_know = (has_a_past(relay) and not bay.closing.on) or not bay.flowing.on
    nothing_behind = clear and would_know and not relay.direction.behind.on
    # A closing, or a coupled circuit's open pole, drives a current through whose way is not known.
    low = bay.least_v < _WEAK_PU * relay.line.nominal_v
    nothing_behind = nothing_behind and (low or not (own.switched_in or relay.open_pole.parallel))
    if bay.breaker_open:
        # Only once the far end has forgotten the unbalance of this breaker's opening.
        nothing_behind = bay.dead.on and not bay.flowing.on
    # On a tapped line one end's signal is enough, or two weak ends would wait for each other.
    received, from_all = own.permissive.value != 0, own.permissive.common != 0
    willing = own.echo and received and nothing_behind and not keyed
    asked = delay(own.asked, willing, _ECHO_WAIT_CYCLES * cycle, 0.0)
    # One pulse for each permissive, so that two echoes cannot hold each other up.
    # A fault behind may have hidden one ahead, for as long as the permissive has stood.
    hidden = relay.direction.reversal.on and relay.direction.ahead.on
    spent = delay(own.echoed, received and not hidden, _ECHO_CYCLES * cycle, 1.0 * cycle)
    # And another once the last end joins in: with outfeed it does so only after this one opens.
    spent_on_all = delay(own.echoed_all, from_all, _ECHO_CYCLES * cycle, 1.0 * cycle)
    own.echoing = asked and not (spent and (spent_on_all or not from_all))
    own.send_permissive = key or own.echoing
    sees_fault = disturbance.held and (low or relay.direction.ahead.on)
    sees_fault = sees_fault or relay.fuse_failure.lost != 0
    return bool(own.echoing and own.weak_infeed_trip and sees_fault and not bay.breaker_open)


@kernel
def _blocking(own: Record, relay: Record, clear: bool, forward: bool) -> bool:
    """Returns whether a far end blocks. A relay that cannot see does, since silence is consent."""
    disturbance = relay.disturbance
    unsure = disturbance.polarising_v == 0 or (disturbance.missed and not disturbance.held)
    unsure = unsure or relay.supervision.closing.on
    blind = unsure and relay.supervision.flowing.on and not forward
    if relay.fuse_failure.lost:
        blind = disturbance.missed != 0 or not has_a_past(relay)
    behind = not clear or blind or (relay.direction.behind.on and not forward)
    # A bus trip opens this breaker while the far end still sees the fault behind it.
    idle = relay.supervision.breaker_open and not relay.direction.reversal.on
    own.send_block = behind and not (idle or relay.trip.on)
    blocked = own.block.value != 0 or not own.block.good
    return delay(own.block_heard, blocked, 0.0, relay.line.cycle / 2)


def _prepare(own: Record, relay: Record) -> None:
    own.channel_delay = 1e3 * own.channel_delay_s * relay.line.per_ms


def _operate(label: str) -> BinaryOutput:
    return BinaryOutput("Pilot operate", "PSCH1.Op", trip=Trip(label, TripKind.INSTANT))


_TIMERS = ["overcurrent", "unbalance", "cross_country", "trusted", "keyed", "asked", "echoed"]
_TIMERS += ["echoed_all", "block_heard", "coordination"]
SCHEME = ProtectionElement(
    "scheme",
    "Pilot scheme",
    _step,
    nodes={"PSCH1": "Pilot scheme", "OpnGGIO1": "This end is open, or has just closed"},
    settings={
        "pilot": Setting("Kind", Pilot.POTT, key="pilot"),
        "channel_delay_s": Setting(
            "The channel's delay", lambda basis: basis.pilot_delay_s, "s", (0, 10)
        ),
        "echo": Setting("An end that is open or has no infeed echoes", True, key="echo"),
        "weak_infeed_trip": Setting("An end that echoes trips too", True, key="weak_infeed_trip"),
    },
    inputs={
        "permissive": BinaryInput(
            "Permissive received", Peer.FAR_ENDS, signals.SEND_PERMISSIVE, "Prm"
        ),
        "block": BinaryInput("Block received", Peer.FAR_ENDS, signals.SEND_BLOCK, "Blk"),
    },
    outputs={
        "weak_infeed": _operate("POTT weak infeed"),
        "pott": _operate("POTT"),
        "dcb": _operate("DCB"),
        "send_permissive": BinaryOutput(
            "Send permissive", signals.SEND_PERMISSIVE, sent_to=Peer.FAR_ENDS
        ),
        "send_block": BinaryOutput("Send block", signals.SEND_BLOCK, sent_to=Peer.FAR_ENDS),
        "echoing": BinaryOutput("Echo"),
    },
    state={"channel_delay": float, "far_was_open": bool, "switched_in": bool}
    | dict.fromkeys(_TIMERS, TIMER),
    prepare=_prepare,
)
