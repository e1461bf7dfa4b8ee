"""Fault-type selection: which of the six loops may measure."""

from ied.protection.arithmetic import Record, Trio, dot, kernel, layout, loop_value, phases, size
from linemath.network import FaultType

# In the order of the loops, then those that share a phase-to-phase loop.
FAULT_TYPES = tuple(
    FaultType(name) for name in ["AG", "BG", "CG", "AB", "BC", "CA", "ABG", "BCG", "CAG", "ABC"]
)
_THREE_PHASE = 9

SELECTION = layout(loops=int, fault_type=int)


@kernel
def select(relay: Record) -> None:
    """Judge by the change in the mid-line voltage, which shows with or without an infeed."""
    own, event, half = relay.selection, relay.event, relay.tuning.z1 * 0.5
    change = phases(0j, event.v[1] - half * event.i[1], event.v[2] - half * event.i[2])
    settled = event.held and event.age > 2 * relay.tuning.cycle
    if not (settled and own.fault_type < 3 and _still_to_earth(relay, own.fault_type)):
        own.loops, own.fault_type = classify(relay, change)


@kernel
def _still_to_earth(relay: Record, phase: int) -> bool:
    """A breaker that opens elsewhere sheds load, and so changes the healthy phases too.

    It leaves the faulted phase's negative-sequence current in line with the zero-sequence one.
    """
    i0, i2 = relay.phasors.i[0], phases(0j, 0j, relay.phasors.i[2])[phase]
    present = 0.1 * relay.phasors.largest_a < size(i2) < 5 * size(i0)
    return bool(present and dot(i0, i2) > 0.8 * size(i0) * size(i2))


@kernel
def classify(relay: Record, change: Trio) -> tuple[int, int]:
    """A bit for each loop that may measure, and an index into `FAULT_TYPES`.

    A fault from one phase to earth leaves the other two phases' difference as it was. Any other
    is measured between phases, where neither coupling nor earth resistance enters.
    """
    least = most = 3
    for loop in range(4, 6):
        if size(loop_value(change, loop)) < size(loop_value(change, least)):
            least = loop
        if size(loop_value(change, loop)) > size(loop_value(change, most)):
            most = loop
    smallest, largest = size(loop_value(change, least)), size(loop_value(change, most))
    if smallest < 0.25 * largest:
        third = (least - 1) % 3
        return 1 << third, third
    loops = 0
    for loop in range(3, 6):
        if size(loop_value(change, loop)) >= 0.9 * largest:
            loops |= 1 << loop
    if smallest > 0.87 * largest:
        return loops, _THREE_PHASE
    residual_a = 3 * size(relay.event.i[0])
    by_current = residual_a > 0.1 * relay.phasors.largest_a + 0.5 * relay.tuning.min_a
    if by_current or size(relay.event.v[0]) > 0.05 * relay.tuning.nominal_v:
        return loops, most + 3
    return loops, _THREE_PHASE if smallest > 0.7 * largest else most
