"""Breaker failure: a tripped pole that goes on carrying current is tripped again, then its bus."""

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
from ied.protection.elements.breaker.trip import MINIMUM_CYCLES
from linemath.finding import Finding
from linemath.settings.model import least_current_a
from processbus.wiring import INTERMEDIATE
from scl import signals
from scl.declarations import (
    Basis,
    BinaryInput,
    BinaryOutput,
    Peer,
    ProtectionElement,
    Setting,
    Trip,
    TripKind,
)

_RETRIP_CYCLES = 1.5
# Besides the breaker's own time: the retrip, a current zero, the detector's reset and a margin.
_FAILURE_CYCLES = _RETRIP_CYCLES + 0.75 + 0.5 + 0.75
_RESET_CYCLES = 0.5
_INTERRUPTED_CYCLES = 1.5  # longer than a saturated CT shows nothing
# More for a pole that says it is open: a standing delay of the samples does not show as lateness.
_LATE_CYCLES = 30
_MARGIN_MS = 12.0  # of the delay, which covers a trip that leaves this late
_ANSWER_CYCLES = 2.5  # for the unit to say that a trip has come
_HEALTHY_PU = 0.8
_LIGHT_A = 300.0


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    trip, cycle, per_ms = relay.trip, relay.line.cycle, relay.line.per_ms
    if not (own.enabled and (trip.on or own.start or own.retrip or own.held.on)):
        return
    flowing = timing = failed = 0
    # The breaker cannot answer a trip that left late until so much later in the samples.
    late = max((own.late_ms - _MARGIN_MS) * per_ms, _unheard(own, relay))
    for k in range(3):
        seen = relay.supervision.change_a[k] > ROOT2 * own.current_a and relay.phasors.good > 0
        own.idle[k] = 0 if seen else own.idle[k] + 1
        now_a = sample(relay, history, 3 + k)
        own.since_positive[k] = 0 if now_a > own.current_a else own.since_positive[k] + 1
        own.since_negative[k] = 0 if now_a < -own.current_a else own.since_negative[k] + 1
        # No breaker can interrupt a current before its offset lets it pass through zero.
        alternates = max(own.since_positive[k], own.since_negative[k]) < _INTERRUPTED_CYCLES * cycle
        started = (trip.poles | own.start) >> k & 1 and own.idle[k] < _INTERRUPTED_CYCLES * cycle
        own.age[k] = own.age[k] * (own.start >> k & 1) + 1 if started else 0
        flowing |= (own.idle[k] < _RESET_CYCLES * cycle) << k
        timing |= (own.age[k] > 0) << k
        own.retrip |= (own.age[k] > own.retrip_ms * per_ms) << k
        parted = relay.supervision.breaker_open or relay.open_pole.contacts >> k & 1 != 0
        can_wait = parted or _awaits_a_zero(relay, k, alternates)
        own.excused[k] = min(own.excused[k] + can_wait, _LATE_CYCLES * cycle) if started else 0
        overdue = own.age[k] > own.delay_ms * per_ms + late + own.excused[k]
        failed |= (overdue and alternates) << k
    if _carries_only_load(relay, flowing):
        timing, failed = timing & trip.poles, 0
        for k in range(3):
            own.age[k] = min(own.age[k], int(own.retrip_ms * per_ms) + 1)
    own.start = timing
    own.retrip &= trip.poles
    own.bus_trip = delay(own.held, failed & flowing != 0, 0.0, 1.0 * MINIMUM_CYCLES * cycle)


@kernel
def _unheard(own: Record, relay: Record) -> float:
    """For how long no trip has reached the unit, by its own word.

    It would hear no bus trip either. But its word may be what is lost, so until that comes the wait
    leaves time to clear the bus before the other lines' zone 2 runs out.
    """
    own.unheard = own.unheard if own.start else 0
    own.unheard += relay.trip.on and own.coil.good and not own.coil.value
    cycle = relay.line.cycle
    spare = (relay.zone2.delay_ms - 2 * own.delay_ms) * relay.line.per_ms + _ANSWER_CYCLES * cycle
    waited = own.unheard - _ANSWER_CYCLES * cycle
    return float(max(waited if own.coil.value else min(waited, spare), 0.0))


@kernel
def _awaits_a_zero(relay: Record, phase: int, alternates: bool) -> bool:
    """While other poles open. A light current may ride on an offset that its CT does not pass."""
    light = size(relay.phasors.value[3 + phase]) < _LIGHT_A
    return bool(relay.open_pole.contacts and (light or not alternates))


@kernel
def _carries_only_load(relay: Record, flowing: int) -> bool:
    """Whether the fault is gone and the breaker shows no sign of having tried, as under test.

    A bus is not given up for that.
    """
    position, phasors, line = relay.supervision.position, relay.phasors, relay.line
    if (position.good and position.value == INTERMEDIATE) or relay.trip.healthy < line.cycle / 2:
        return False
    for k in range(3):
        if flowing >> k & 1 and size(phasors.value[k]) < _HEALTHY_PU * line.nominal_v:
            return False
    unbalance_a = size(phasors.i[0]) + size(phasors.i[2])
    balanced = unbalance_a < 0.1 * size(phasors.i[1]) + 0.2 * line.min_a
    return bool(balanced or is_one_phase(ALL_PHASES & ~flowing))


def _ms(basis: Basis, cycles: float) -> float:
    return float(round(1e3 * cycles / basis.network.frequency_hz))


_ALARM = Finding(
    "breaker_failure",
    "The breaker has not interrupted the current. Its bus and the line's other ends are tripped.",
)
BREAKER_FAILURE = ProtectionElement(
    "breaker_failure",
    "Breaker failure",
    _step,
    nodes={"RBRF1": "Breaker failure"},
    settings={
        "enabled": Setting("On", True, key="breaker_failure", stored="RBRF1.Mod"),
        "current_a": Setting(
            "Current detector",
            lambda basis: least_current_a(basis.phase_v, basis.z1_ohm) / 2,
            "A",
            (0.005, 1e5),
            key="breaker_failure_a",
            stored="RBRF1.DetValA",
        ),
        "retrip_ms": Setting(
            "Delay of the retrip",
            lambda basis: _ms(basis, _RETRIP_CYCLES),
            "ms",
            (0, 6e4),
            key="retrip_ms",
            stored="RBRF1.TPTrTmms",
        ),
        "delay_ms": Setting(
            "Delay of the bus trip",
            lambda basis: _ms(basis, basis.breaker_cycles + _FAILURE_CYCLES),
            "ms",
            (20, 1e5),
            key="breaker_failure_ms",
            stored="RBRF1.FailTmms",
        ),
    },
    inputs={
        "of_neighbour": BinaryInput(
            "Bus trip received", Peer.NEIGHBOURS, signals.BUS_TRIP, "BusTrip"
        ),
        # It is not valid under test, where no trip reaches the unit.
        "coil": BinaryInput("Trip coil", Peer.BREAKER, signals.TRIP_COIL, "Coil", supervised=False),
    },
    outputs={
        "retrip": BinaryOutput("Retrip", signals.RETRIP, sent_to=Peer.BREAKER, by_phase=True),
        "bus_trip": BinaryOutput(
            "Bus trip",
            signals.BUS_TRIP,
            trip=Trip("Breaker failure", TripKind.BREAKER),
            alarm=_ALARM,
            sent_to=Peer.BREAKER,
        ),
    },
    state={"start": int, "held": TIMER, "late_ms": float, "unheard": int}
    | dict.fromkeys(("age", "idle", "excused", "since_positive", "since_negative"), (int, 3)),
)
