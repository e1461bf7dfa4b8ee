"""Emergency overcurrent, in service only while a VT fuse is blown.

It knows no direction, so each stage outwaits the back-up of the lines around it. Only an earth
fault that was seen to begin ahead takes 67's time.
"""

from ied.protection.arithmetic import TIMER, Record, Rings, delay, kernel, size
from ied.protection.elements.conditions.direction import AHEAD
from ied.protection.elements.current.earth_fault import inverse_delay
from ied.protection.measuring.disturbance import i1_change_a
from linemath.settings.zones import load_ohm
from scl.declarations import Basis, BinaryOutput, ProtectionElement, Setting, Start, Trip

_GRADING_MS = 200.0  # above zone 2
_GRADING_FACTOR = 1.5  # above 67
_LOAD_SHIFT = 2.2  # times the load: more than comes over when the other circuit opens
_HEALTHY_PU = 0.8
_STEP, _DRIFT = 0.25, 0.05  # of the current, within a period
_GROWTH = 1.5  # of the current, since its last step


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    lost, phasors, line = relay.fuse_failure.lost, relay.phasors, relay.line
    if not (own.enabled and (lost or own.phase_start or own.earth_start)):
        return
    usable = lost != 0 and phasors.measuring and not relay.supervision.breaker_open
    heavy = _is_heavy(own, relay, history) and usable
    own.phase_start = delay(own.phase_pickup, heavy, line.cycle / 2, 2.0 * line.cycle)
    own.phase_operate = delay(
        own.phase_timer, own.phase_start and heavy, own.phase_delay_ms * line.per_ms, 0.0
    )
    # Negative sequence too, for a fault between phases that draws less than a load.
    unbalance_a = 3 * max(size(phasors.i[0]), size(phasors.i[2]))
    unbalanced = unbalance_a > own.earth_pickup_a + 0.3 * size(phasors.i[1])
    pole = relay.open_pole
    unbalanced = unbalanced and usable and not (pole.phases or pole.parallel)
    own.earth_start = delay(own.earth_pickup, unbalanced, 1.75 * line.cycle, line.cycle / 8)
    wait = inverse_delay(relay, unbalance_a / own.earth_pickup_a, own.earth_delay_ms)
    if _is_known_ahead(relay):
        by_67 = relay.earth_fault
        multiple = 3 * size(phasors.i[0]) / by_67.pickup_a
        wait = min(wait, inverse_delay(relay, multiple, by_67.delay_ms)) if multiple > 1 else wait
    own.earth_operate = delay(own.earth_timer, own.earth_start, wait, 0.0)


@kernel
def _is_known_ahead(relay: Record) -> bool:
    """And the far end feeds the fault backwards, so that no pilot scheme will clear it.

    This end then stands in for 67, or the other circuit's would trip first.
    """
    began_ahead = relay.direction.first == AHEAD and relay.earth_fault.enabled
    return bool(began_ahead and relay.scheme.block.value)


@kernel
def _is_heavy(own: Record, relay: Record, history: Rings) -> bool:
    """More than any load, which came at one step and stands: a swing's current never rests."""
    phasors, disturbance, nominal_v = relay.phasors, relay.disturbance, relay.line.nominal_v
    if not disturbance.held:
        own.load_a = own.load_a if own.step_a else phasors.largest_a
    if phasors.largest_a < max(own.phase_pickup_a, _LOAD_SHIFT * own.load_a):
        own.step_a = 0.0
        return False
    positive_a = size(phasors.i[1])
    moved = i1_change_a(relay, history) / positive_a
    if moved > _STEP:
        own.step_a = positive_a
    elif positive_a > _GROWTH * own.step_a:  # between stiff sources a swing starts as steeply
        own.step_a = 0.0
    steady = delay(own.steady, moved < _DRIFT, 0.0, 4.0 * relay.line.cycle)
    balanced = size(phasors.i[2]) < 0.2 * positive_a
    for k in range(3):
        if balanced and size(phasors.value[k]) > _HEALTHY_PU * nominal_v:
            return False
    return bool(own.step_a and steady)


def _above_load_a(basis: Basis) -> float:
    return basis.phase_v / load_ohm(basis.network, basis.terminal, basis.keys)


def _start(label: str, node: str) -> BinaryOutput:
    return BinaryOutput(f"{label} start", f"{node}.Str", start=Start.UNDIRECTED)


def _operate(label: str, node: str) -> BinaryOutput:
    return BinaryOutput(f"{label} operate", f"{node}.Op", trip=Trip(label))


_TIMERS = ("phase_pickup", "phase_timer", "earth_pickup", "earth_timer", "steady")
OVERCURRENT = ProtectionElement(
    "overcurrent",
    "Emergency overcurrent",
    _step,
    nodes={"EmgPTOC1": "Emergency overcurrent", "EmgPTOC2": "Emergency overcurrent, unbalanced"},
    settings={
        "enabled": Setting("On", True, key="overcurrent", stored="EmgPTOC1.Mod"),
        "phase_pickup_a": Setting(
            "Pickup of a phase current",
            _above_load_a,
            "A",
            (0.01, 1e6),
            key="overcurrent_pickup_a",
            stored="EmgPTOC1.StrVal",
        ),
        "phase_delay_ms": Setting(
            "Its delay",
            lambda basis: basis.keys["zone2_delay_ms"] + _GRADING_MS,
            "ms",
            (0, 1e5),
            key="overcurrent_delay_ms",
            stored="EmgPTOC1.OpDlTmms",
        ),
        "earth_pickup_a": Setting(
            "Pickup of 3I0 or 3I2",
            lambda basis: basis.keys["earth_fault_pickup_a"],
            "A",
            (1, 1e5),
            stored="EmgPTOC2.StrVal",
        ),
        "earth_delay_ms": Setting(
            "Its least delay",
            lambda basis: _GRADING_FACTOR * basis.keys["earth_fault_delay_ms"],
            "ms",
            (0, 1e5),
            stored="EmgPTOC2.OpDlTmms",
        ),
    },
    outputs={
        "phase_start": _start("51", "EmgPTOC1"),
        "phase_operate": _operate("51", "EmgPTOC1"),
        "earth_start": _start("51N", "EmgPTOC2"),
        "earth_operate": _operate("51N", "EmgPTOC2"),
    },
    state={"step_a": float, "load_a": float} | dict.fromkeys(_TIMERS, TIMER),
)
