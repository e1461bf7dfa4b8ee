"""The trip: three-pole, sealed in until the current or the fault has gone, with its cause."""

from ied.protection.arithmetic import Record, kernel, layout

ELEMENTS = (None, "Z1 fast", "Z1", "SOTF", "POTT weak infeed", "POTT", "DCB", "Z2", "Z3", "67")
_MINIMUM_CYCLES = 6
# If the breaker never opens, as in an open-loop test, load would else hold the trip for good.
_HEALTHY_CYCLES = 15
_TYPE_CYCLES = 1.25  # by when the full-cycle phasors have the last word on the fault's type

TRIP = layout(on=bool, age=int, healthy=int, element=int, fault_type=int)


@kernel
def trip(relay: Record, inhibited: bool) -> None:
    own, event, cycle = relay.trip, relay.event, relay.tuning.cycle
    element = 0 if inhibited else _operating(relay)
    own.age += 1
    started = relay.distance.zone2.start.on or relay.earth_fault.start.on
    own.healthy = 0 if element or started else own.healthy + 1
    if element and not own.on:
        own.on, own.age, own.element = True, 0, element
        fast = relay.fast_zone.operate.on
        own.fault_type = relay.fast_zone.fault_type if fast else relay.selection.fault_type
    elif own.on:
        if event.held and event.age == int(_TYPE_CYCLES * cycle) and own.age <= event.age:
            own.fault_type = relay.selection.fault_type
        sealed = relay.supervision.flowing.on and own.healthy < _HEALTHY_CYCLES * cycle
        own.on = element > 0 or sealed or own.age < _MINIMUM_CYCLES * cycle


@kernel
def _operating(relay: Record) -> int:
    """The first element that operates, as an index into `ELEMENTS`."""
    distance, pilot = relay.distance, relay.pilot
    operating = (
        relay.fast_zone.operate.on,
        distance.zone1.operate.on,
        relay.supervision.sotf.on,
        pilot.weak_infeed,
        pilot.operate and relay.tuning.pott,
        pilot.operate,
        distance.zone2.operate.on,
        distance.zone3.operate.on,
        relay.earth_fault.operate.on,
    )
    for index in range(len(operating)):
        if operating[index]:
            return index + 1
    return 0
