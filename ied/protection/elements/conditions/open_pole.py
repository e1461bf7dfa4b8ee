"""Which poles are open while others are closed, at any end, and the trip for pole discrepancy.

An open pole is an unbalance on the line itself, which every sequence element takes for a fault.
"""

from ied.protection.arithmetic import ALL_PHASES, TIMER, Record, Rings, delay, is_one_phase, kernel
from linemath.finding import Finding
from processbus.wiring import OPEN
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

_SCATTER_CYCLES = 0.6  # between the poles of a breaker that moves as a whole
_SOONEST_CYCLES = 1.5  # that a breaker opens after a trip
_LATEST_CYCLES = 6
_FILTER_CYCLES = 1.25  # until the phasors hold nothing of the open pole
_SETTLING_CYCLES = 2.0
_CLOSING_CYCLES = 25  # for which a fault is taken to have outlasted the dead time
_CLEAR_LOAD = 3  # times the least current: a phase that carries none beside it is open
_DISCREPANCY_MARGIN_MS = 500.0


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    cycle, trip = relay.line.cycle, relay.trip
    beside = delay(own.beside, own.parallel_between, 1.0 * cycle, _SETTLING_CYCLES * cycle)
    own.parallel_age = own.parallel_age + 1 if beside else 0
    own.parallel = 0 < own.parallel_age < 1.5 * own.delay_ms * relay.line.per_ms
    contacts = (
        (own.pole_a.value == OPEN)
        | (own.pole_b.value == OPEN) << 1
        | (own.pole_c.value == OPEN) << 2
    )
    own.interrupted &= ~(own.contacts & ~contacts)
    own.contacts = contacts
    if not (contacts or trip.on or own.far.value or own.phases or own.closed):
        return
    _judge_by_current(own, relay)
    poles = contacts | own.interrupted
    opening = trip.poles == ALL_PHASES and trip.age < _LATEST_CYCLES * cycle and not own.here
    some = 0 < poles < ALL_PHASES and not opening
    settled = delay(own.settled, some, 0.0 if poles == trip.poles else _SCATTER_CYCLES * cycle, 0.0)
    if own.here & ~poles:
        own.closed, own.since_closing = own.here & ~poles, 0
    own.here = poles if settled else 0
    own.age = own.age + 1 if own.here else 0
    own.since_closing += 1
    own.closed *= own.since_closing < _CLOSING_CYCLES * cycle
    own.own = (own.own | own.here) * delay(own.own_held, settled, 0.0, _FILTER_CYCLES * cycle)
    anywhere = own.here | own.far.value
    held = delay(own.held, anywhere != 0, 0.0, _SETTLING_CYCLES * cycle)
    own.phases = (own.phases | anywhere) * held
    abandoned = own.locked_out and is_one_phase(trip.last_poles)
    overdue = own.age > (0 if abandoned else own.delay_ms * relay.line.per_ms)
    own.discrepancy = own.enabled and overdue


@kernel
def _judge_by_current(own: Record, relay: Record) -> None:
    """Where no contacts tell: a tripped pole whose current has stopped, until it flows again."""
    trip, idle = relay.trip, ALL_PHASES & ~relay.supervision.carrying
    if trip.on and trip.age > _SOONEST_CYCLES * relay.line.cycle:
        own.interrupted |= trip.poles & idle if is_one_phase(trip.poles & idle) else 0
    own.interrupted &= idle
    loaded = idle != ALL_PHASES and relay.phasors.largest_a > _CLEAR_LOAD * relay.line.min_a
    if not (loaded or is_one_phase(trip.poles)):
        own.interrupted = 0


_OPEN = "PolPTUC1.Str"
_ALARM = Finding(
    "pole_discrepancy", "The breaker's poles are not all in one position, so all are tripped."
)
OPEN_POLE = ProtectionElement(
    "open_pole",
    "Open pole",
    _step,
    nodes={"PolPTUC1": "Open pole and pole discrepancy"},
    settings={
        "enabled": Setting(
            "Trip for pole discrepancy", True, key="pole_discrepancy", stored="PolPTUC1.Mod"
        ),
        "delay_ms": Setting(
            "Its delay",
            lambda basis: 1e3 * basis.dead_time_s + _DISCREPANCY_MARGIN_MS,
            "ms",
            (50, 1e5),
            key="pole_discrepancy_ms",
            stored="PolPTUC1.OpDlTmms",
        ),
    },
    inputs={
        **{
            f"pole_{p.lower()}": BinaryInput(f"Pole {p} open", Peer.BREAKER, position, f"Pos{p}")
            for p, position in zip("ABC", signals.POLE_POSITIONS, strict=True)
        },
        "far": BinaryInput("Far pole open", Peer.FAR_ENDS, _OPEN, "Opn", by_phase=True),
    },
    outputs={
        "here": BinaryOutput("Open pole", _OPEN, sent_to=Peer.FAR_ENDS, by_phase=True),
        "discrepancy": BinaryOutput(
            "Pole discrepancy",
            "PolPTUC1.Op",
            trip=Trip("Pole discrepancy", TripKind.BREAKER),
            alarm=_ALARM,
        ),
    },
    state={
        # For the other elements: a bit for each phase.
        "phases": int,  # open at any end, or only just closed
        "own": int,  # the same, at this end
        "closed": int,  # here, and of late
        "parallel": bool,  # a coupled circuit is in its dead time
        # The device sets these three.
        "parallel_between": bool,  # a breaker of a coupled circuit is neither open nor closed
        "three_pole_only": bool,  # the recloser would not close one pole again
        "locked_out": bool,
        "contacts": int,
        "interrupted": int,
        "age": int,
        "since_closing": int,
        "parallel_age": int,
    }
    | dict.fromkeys(("settled", "held", "own_held", "beside"), TIMER),
    persists=True,
)
