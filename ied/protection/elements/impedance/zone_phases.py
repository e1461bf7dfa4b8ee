"""The phases for which each zone has started and operated, as its logical node shows them."""

from ied.protection.arithmetic import ALL_PHASES, Record, Rings, kernel
from scl.declarations import BinaryOutput, ProtectionElement, Start


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    fast = relay.fast_zone
    own.start1 = _started(relay, relay.zone1, own.start1)
    if fast.start and not relay.zone1.start:
        own.start1 = _phases_of(fast.fault_type)
    own.start2 = _started(relay, relay.zone2, own.start2)
    own.start3 = _started(relay, relay.zone3, own.start3)
    own.operate1 = own.start1 if relay.zone1.operate or fast.operate else 0
    own.operate2 = own.start2 if relay.zone2.operate else 0
    own.operate3 = own.start3 if relay.zone3.operate else 0


@kernel
def _started(relay: Record, zone: Record, before: int) -> int:
    """While a zone drops off, the selection follows the fault's clearing, and is not heeded."""
    if not zone.start:
        return 0
    return int(before) if before and zone.pickup.count else _phases_of(relay.selection.fault_type)


@kernel
def _phases_of(fault_type: int) -> int:
    """Of an index into `FAULT_TYPES`."""
    first = 1 << fault_type % 3
    if fault_type < 3:
        return int(first)
    return int(first | 1 << (fault_type + 1) % 3) if fault_type < 9 else ALL_PHASES


ZONE_PHASES = ProtectionElement(
    "zone_phases",
    "The zones' phases",
    _step,
    outputs={
        name: output
        for n, start in enumerate((Start.FORWARD, Start.FORWARD, Start.BACKWARD), 1)
        for name, output in (
            (f"start{n}", BinaryOutput("", f"PDIS{n}.Str", start=start, by_phase=True)),
            (f"operate{n}", BinaryOutput("", f"PDIS{n}.Op", by_phase=True)),
        )
    },
)
