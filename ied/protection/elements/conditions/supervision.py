"""The state of the bay: whether current flows, and whether the line is dead or has just closed."""

from ied.protection.arithmetic import TIMER, Record, Rings, delay, kernel, sample, size
from ied.protection.measuring.phasors import most_v
from processbus.wiring import CLOSED, OPEN
from scl import signals
from scl.declarations import BinaryInput, Peer, ProtectionElement

_DEAD_PU = 0.2
_DEAD_CYCLES = 10
_TAIL_CYCLES = 0.75
CLOSING_CYCLES = 3.5  # for which a line counts as just closed


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    fuse, phasors = relay.fuse_failure, relay.phasors
    own.breaker_open = own.position.value == OPEN
    own.open_for = (own.open_for + 1) * own.breaker_open
    _sense_current(own, relay, history)
    if phasors.measuring:
        _follow_closing(own, relay)
    own.usable = phasors.measuring and own.flowing.on
    if fuse.lost or fuse.suspect or own.breaker_open:
        own.usable = False
    elif own.usable and own.position.value != CLOSED and not relay.open_pole.own:
        own.usable = not _may_be_earthed(relay)


@kernel
def _sense_current(own: Record, relay: Record, history: Rings) -> None:
    """By the samples themselves, which show an interruption sooner than a phasor does."""
    # Over a sixth of a cycle, a sinusoid's change is as large as the sinusoid. A CT's current
    # tails off after the primary's has gone, and that change only dwindles and never reverses.
    cycle, carrying = relay.line.cycle, 0
    least_a = min(relay.line.min_a, relay.earth_fault.pickup_a)
    for k in range(3):
        change = sample(relay, history, 3 + k) - sample(relay, history, 3 + k, cycle // 6)
        dwindles = change * own.change[k] > 0 and abs(change) < abs(own.change[k]) + least_a / 2
        own.change[k], own.tail[k] = change, (own.tail[k] + 1) * dwindles
        own.change_a[k] = abs(change) if own.tail[k] < _TAIL_CYCLES * cycle else 0.0
        carrying |= delay(own.current[k], own.change_a[k] > least_a, 0.0, cycle / 2) << k
    own.carrying = 0 if relay.phasors.missing > cycle else carrying
    own.flowing.on = own.carrying != 0


@kernel
def _follow_closing(own: Record, relay: Record) -> None:
    value, line, breaker_open = relay.phasors.value, relay.line, own.breaker_open
    own.least_v = min(size(value[0]), size(value[1]), size(value[2]))
    no_voltage = most_v(relay) < _DEAD_PU * line.nominal_v
    wait = line.cycle * (1.0 if breaker_open else _DEAD_CYCLES)
    dead = breaker_open or (no_voltage and not own.flowing.on and not relay.fuse_failure.lost)
    delay(own.dead, dead, wait, 0.0)
    delay(own.closing, own.dead.on, 0.0, CLOSING_CYCLES * line.cycle)
    delay(own.inrush, own.closing.on and not own.flowing.on, 0.0, 0.7 * line.cycle)


@kernel
def _may_be_earthed(relay: Record) -> bool:
    """Whether a circuit that carried nothing now carries no more than its neighbour can induce.

    Earthed and untransposed, it would look like a line with a fault and a very weak source.
    """
    disturbance, line = relay.disturbance, relay.line
    idle = size(disturbance.before_i[1]) < line.min_a
    drop_v = size(line.z1) * (size(disturbance.i[1]) + size(disturbance.i[2]))
    return bool(
        disturbance.held
        and idle
        and drop_v < 0.06 * (size(disturbance.v[1]) + size(disturbance.v[2]))
    )


SUPERVISION = ProtectionElement(
    "supervision",
    "The state of the bay",
    _step,
    inputs={"position": BinaryInput("Breaker open", Peer.BREAKER, signals.BREAKER_POSITION, "Pos")},
    state={
        "breaker_open": bool,  # known to be
        "open_for": int,
        "late": bool,  # the device sets it while samples are, so that far ends' signals seem early
        "usable": bool,  # voltages and currents can be measured with
        "flowing": TIMER,
        "carrying": int,  # a bit for each phase in which it does
        "current": (TIMER, 3),
        "change": (float, 3),
        "tail": (int, 3),  # for how long that has dwindled
        "change_a": (float, 3),  # whose peak is that of the phase's current
        "least_v": float,  # of the phase voltages
        "dead": TIMER,
        "closing": TIMER,
        "inrush": TIMER,  # just closed, and for too short a time to tell which phases are faulted
    },
    persists=True,
)
