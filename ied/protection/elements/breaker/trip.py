"""The trip: its poles and its cause, sealed in until the current or the fault has gone."""

from enum import StrEnum

from ied.protection.arithmetic import (
    ALL_PHASES,
    Record,
    Rings,
    is_one_phase,
    kernel,
    phases,
    size,
)
from ied.protection.measuring.phasors import most_v
from scl import signals
from scl.declarations import BinaryOutput, Peer, ProtectionElement, Setting, Start, TripKind

MINIMUM_CYCLES = 6
# If the breaker never opens, as in an open-loop test, load would else hold the trip for good.
_HEALTHY_CYCLES = 15
TYPE_CYCLES = 1.25  # by when the full-cycle phasors have the last word on the fault's type
_SHOWN_CYCLES = 0.5  # by when each phase of a fault has shown, at any inception angle
_ECHO_CYCLES = 0.5  # by which a weak end's word on one phase may follow that on another
_LONGEST_WAIT_CYCLES = 1.5
_OPEN_CYCLES = 2.0  # from a pole's opening until no element remembers its fault
_DOWN_PU, _BALANCED = 0.5, 0.3
_FORWARD, _BACKWARD, _UNDIRECTED = map(int, Start)

# What a trip output asks for: the poles that it names, those of the fault, or all three.
NAMED, OF_THE_FAULT, ON_CLOSING, BACK_UP, BREAKER = range(5)
REQUESTS = 5
_THREE_POLE = {
    TripKind.ON_CLOSING: ON_CLOSING,
    TripKind.BACK_UP: BACK_UP,
    TripKind.BREAKER: BREAKER,
}


class Tripping(StrEnum):
    THREE_POLE = "three_pole"
    SINGLE_POLE = "single_pole"


def request_of(output: BinaryOutput) -> int:
    assert output.trip
    return _THREE_POLE.get(output.trip.kind, NAMED if output.by_phase else OF_THE_FAULT)


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    disturbance, cycle, bay = relay.disturbance, relay.line.cycle, relay.supervision
    own.forward = own.starts & _FORWARD
    own.backward = own.starts & _BACKWARD
    own.undirected = own.starts & _UNDIRECTED
    request = _request(own, relay) if own.asks else -1
    own.age += 1
    faulted = 0 <= request < BREAKER or own.forward or own.undirected
    own.healthy = 0 if faulted else own.healthy + 1
    if own.on:
        named_at = int(TYPE_CYCLES * cycle)
        if disturbance.held and disturbance.age == named_at and own.age <= named_at:
            own.fault_type = _fault_type(relay, own.named | relay.by_phase.agreed)
        if own.poles != ALL_PHASES and request >= 0:
            _widen(own, relay)
        sealed = bay.carrying & own.poles != 0 and own.healthy < _HEALTHY_CYCLES * cycle
        if not (request >= 0 or sealed or own.age < MINIMUM_CYCLES * cycle):
            own.on, own.poles, own.named = False, 0, 0
    elif request >= 0 or own.waited:
        if not own.waited or request > OF_THE_FAULT:
            own.request, own.pending = request, own.first[request]
        own.named |= own.asked[NAMED]
        own.waited += 1
        poles = _poles(own, relay) if own.request <= OF_THE_FAULT else ALL_PHASES
        if poles:
            _begin(own, relay, poles)
    own.dead_line = bay.dead.on or (own.on and not bay.flowing.on)


@kernel
def _request(own: Record, relay: Record) -> int:
    """The first kind of request that stands, or -1."""
    if relay.phasors.measuring and not relay.supervision.breaker_open:
        first, found = 1 << 30, -1
        for request in range(REQUESTS):
            if own.asked[request] and own.first[request] < first:
                first, found = own.first[request], request
        return found
    return -1


@kernel
def _begin(own: Record, relay: Record, poles: int) -> None:
    own.on, own.age, own.waited, own.agreed_for = True, 0, 0, 0
    own.poles, own.last_poles, own.cause = poles, poles, own.pending
    own.fault_type = _fault_type(relay, own.named if poles == ALL_PHASES else poles)
    if relay.fast_zone.operate and not own.named and poles == ALL_PHASES:
        own.fault_type = relay.fast_zone.fault_type
    elif own.named == relay.incremental.operate != 0 and poles == ALL_PHASES:
        own.fault_type = relay.incremental.fault_type  # the phasors know nothing yet
    elif own.named == relay.differential.faulted != 0 and poles == ALL_PHASES:
        own.fault_type = relay.differential.fault_type


@kernel
def _fault_type(relay: Record, named: int) -> int:
    """An index into `FAULT_TYPES`. Phases that both ends have named go before this end's view."""
    seen = int(relay.selection.fault_type)
    if is_one_phase(relay.trip.poles):
        return int(relay.trip.poles // 2)
    to_earth = seen < 3 or relay.sensitive_earth_fault.operate or _is_to_earth(relay)
    if is_one_phase(named) and to_earth:
        return named // 2
    if named in (0b011, 0b110, 0b101) and seen < 3:
        return 6 if named == 0b011 else 7 if named == 0b110 else 8
    return seen


@kernel
def _is_to_earth(relay: Record) -> bool:
    disturbance, line = relay.disturbance, relay.line
    by_voltage = size(disturbance.v[0]) > 0.03 * line.nominal_v and not relay.fuse_failure.lost
    change_a = size(disturbance.i[1]) + size(disturbance.i[2])
    return bool(by_voltage or 3 * size(disturbance.i[0]) > 0.1 * change_a + 0.3 * line.min_a)


@kernel
def _poles(own: Record, relay: Record) -> int:
    """For a fault on the line. 0 while it is too soon to tell."""
    pole, pilot, disturbance = relay.open_pole, relay.by_phase, relay.disturbance
    cycle, seen = relay.line.cycle, relay.selection.fault_type
    if own.tripping.three_pole or pole.three_pole_only or pole.own or pole.closed:
        return ALL_PHASES
    if relay.supervision.closing.on:
        return ALL_PHASES
    own.named |= pilot.agreed
    own.agreed_for += own.named != 0
    named = own.named | pole.far.value | relay.transfer_trip.received.value
    if named and not is_one_phase(named):
        return ALL_PHASES
    if disturbance.held and disturbance.age < _SHOWN_CYCLES * cycle:
        return 0
    alone = 1 << seen if seen < 3 else 0
    if own.named:
        sure = alone == named or own.agreed_for > _ECHO_CYCLES * cycle
        waits = pilot.in_service and pilot.unanswered & ~named and alone != named
        return int(named) if sure and not waits else 0
    if named and pilot.in_service and not pilot.unanswered & ~named:
        return int(named)  # a second phase would yet be agreed on
    if not (alone or _is_to_earth(relay)):
        return ALL_PHASES
    in_zone1 = relay.zone1.operate or relay.fast_zone.operate
    if in_zone1 and alone and pilot.ahead & pilot.leading == alone and not named:
        return int(alone)
    longest = _LONGEST_WAIT_CYCLES * cycle + 2 * relay.scheme.channel_delay
    if not alone & ~(pilot.behind | relay.direction.phases_behind):
        longest += _ECHO_CYCLES * cycle + relay.scheme.channel_delay  # a surer end chooses first
    if pilot.in_service and own.waited < longest:
        return 0
    poles = named | _poles_by_this_end(relay, alone)
    return int(poles) if is_one_phase(poles) else ALL_PHASES


@kernel
def _poles_by_this_end(relay: Record, alone: int) -> int:
    """Beside a second circuit, a phase that is fed backwards or hardly at all is that one's."""
    behind, change = relay.by_phase.behind | relay.direction.phases_behind, relay.disturbance.i
    if alone and not alone & behind:
        return alone
    if relay.line.k0m == 0:
        return ALL_PHASES
    changes, most_a, poles = phases(change[0], change[1], change[2]), 0.0, 0
    for k in range(3):
        most_a = max(most_a, size(changes[k]) * (not behind >> k & 1))
    for k in range(3):
        poles |= (size(changes[k]) > 0.5 * most_a) << k
    return int(poles & ~behind)


@kernel
def _widen(own: Record, relay: Record) -> None:
    """One pole has been tripped. A fault in another phase, or any back-up, takes all three."""
    lasting = _is_in_all_three(relay) or relay.open_pole.age > _OPEN_CYCLES * relay.line.cycle
    for request in range(REQUESTS):
        asked = own.asked[request] & ~own.poles if request == NAMED else own.asked[request]
        if asked and (request != OF_THE_FAULT or lasting):
            own.request, own.pending = request, own.first[request]
            own.named = own.poles | (asked if request == NAMED else 0)
            _begin(own, relay, ALL_PHASES)
            return


@kernel
def _is_in_all_three(relay: Record) -> bool:
    """A fault elsewhere may have hidden two of its phases."""
    i, down = relay.phasors.i, most_v(relay) < _DOWN_PU * relay.line.nominal_v
    balanced = size(i[0]) + size(i[2]) < _BALANCED * size(i[1])
    return bool(relay.zone1.operate and down and balanced and not relay.direction.phases_behind)


_SHOWN = f"{signals.TRIP} PTRC1.Op"
TRIP = ProtectionElement(
    "trip",
    "Trip",
    _step,
    nodes={"PTRC1": "Trip"},
    settings={"tripping": Setting("Poles", Tripping.THREE_POLE, key="tripping")},
    outputs={
        "on": BinaryOutput("Trip", _SHOWN, sent_to=Peer.BREAKER),
        "poles": BinaryOutput("Trip", _SHOWN, sent_to=Peer.BREAKER, by_phase=True),
        "forward": BinaryOutput("Forward", "PTRC1.Str RDIR1.Dir", start=Start.FORWARD),
        "backward": BinaryOutput("Reverse", "PTRC1.Str RDIR1.Dir", start=Start.BACKWARD),
        "undirected": BinaryOutput("", "PTRC1.Str", start=Start.UNDIRECTED),
        "dead_line": BinaryOutput("Dead line"),
    },
    state={
        # The scan gathers these from the other elements' outputs.
        "starts": int,  # each `Start` that stands
        "asks": bool,
        "asked": (int, REQUESTS),  # for each kind of request, the outputs' values together
        "first": (int, REQUESTS),  # and the first of them, counting from 1
        "of_plugins": (int, 1 + 2 * REQUESTS),  # `starts`, `asked` and `first`, to begin with
        # Of the latest trip, or of one whose poles are not yet known.
        "request": int,
        "pending": int,
        "cause": int,  # the output that asked for it
        "named": int,  # the phases that both ends have found faulted
        "last_poles": int,
        "fault_type": int,
        "age": int,
        "waited": int,
        "agreed_for": int,
        "healthy": int,
    },
)
