"""Notice a disturbance, and remember what stood before it.

While it is held, `v` and `i` are its changes by sequence: the quantities of the network with its
sources at rest and only the fault driving it. Outside one they are the plain measurements, less a
nominal voltage, and the elements make do with less.
"""

import cmath
import math

from ied.protection.arithmetic import (
    A2,
    ROOT2,
    TIMER,
    A,
    Record,
    Rings,
    delay,
    dot,
    earlier,
    kernel,
    sample,
    size,
)
from linemath.network import ComplexArray
from scl.declarations import BinaryOutput, ProtectionElement

_START_PU = 0.04  # of nominal voltage
_START_SHARE = 0.015  # of the standing current
_NOISE_STRIDE, _NOISE_STEP = 4, 0.02  # in samples, and of a loop's least current
_NOISE_GAIN = 2.1  # from that median to five standard deviations of a change, as a sinusoid's peak
_QUIET_CYCLES = 1.0
_LONGEST_CYCLES = 90  # past which the remembered phasors have drifted too far
_MEMORY_CYCLES = 10
_CLEARING_CYCLES = 15
_HEAVY_SHARE = 0.5  # of the greatest load
_LIVE_PU = 0.5
_POLARISING_PU = 0.1
_DRIFT_SHARE = 0.6  # the cosine of 53°, at full voltage
_SETTLED_CYCLES = 2.3  # no breaker opens sooner, and a fault's phasors have stopped moving
_SWITCHING_CHANGE = 0.08
UNMASKING_CYCLES = 10  # from a coupled circuit's pole opening, for a fault that its own had hidden


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    phasors, cycle, past, fuse = (
        relay.phasors,
        relay.line.cycle,
        history.phasors,
        relay.fuse_failure,
    )
    busy = relay.trip.starts != 0 or relay.trip.on or (fuse.suspect and not fuse.lost)
    busy = busy or 0 < relay.open_pole.parallel_age < UNMASKING_CYCLES * cycle
    for k in range(3):
        past[phasors.count & (len(past) - 1), k] = phasors.v[k]
        past[phasors.count & (len(past) - 1), 3 + k] = phasors.i[k]
    if phasors.count % _NOISE_STRIDE == 0:
        _follow_noise(own, relay, history)
    changed = False
    for channel in range(3 if relay.fuse_failure.lost else 0, 6):
        changed = changed or differs(relay, history, channel, 0)
    own.quiet = 0 if changed else own.quiet + 1
    own.missed = (
        _CLEARING_CYCLES * cycle if relay.supervision.closing.on else max(own.missed - 1, 0)
    )
    if relay.power_swing.swinging:
        own.held = own.armed = own.switched = False
    elif own.held:
        _age(relay, past, busy)
    elif changed and own.armed:
        _begin(relay, past)
    elif phasors.good:
        live = size(phasors.v[1]) > _LIVE_PU * relay.line.nominal_v and relay.frequency.locked
        own.armed = own.quiet >= _QUIET_CYCLES * cycle and (live or relay.fuse_failure.lost != 0)
    _polarise(relay)
    for k in range(3):
        own.v[k], own.i[k] = phasors.v[k] - own.before_v[k], phasors.i[k] - own.before_i[k]


@kernel
def has_a_past(relay: Record) -> bool:
    """Whether this end would know of any fault that a far end still remembers the start of."""
    own = relay.disturbance
    return bool(own.held or (own.armed and not own.missed))


@kernel
def forget(relay: Record) -> None:
    own = relay.disturbance
    if own.held or own.armed:
        own.missed = _CLEARING_CYCLES * relay.line.cycle
    own.held = own.armed = own.switched = False


@kernel
def differs(relay: Record, history: Rings, channel: int, back: int, spare_a: float = 0.0) -> bool:
    """Whether a sample differs from that of one period before, which cancels harmonics too."""
    line = relay.line
    amperes = max(0.3 * line.min_a, 0.1 * line.charging_a, relay.disturbance.noise_a)
    amperes += _START_SHARE * relay.phasors.largest_a
    least = _START_PU * line.nominal_v if channel < 3 else amperes + spare_a
    return bool(abs(_change(relay, history, channel, back)) > ROOT2 * least)


@kernel
def _change(relay: Record, history: Rings, channel: int, back: int) -> float:
    period = 2 * math.pi / relay.phasors.step_rad
    return sample(relay, history, channel, back) - earlier(relay, history, channel, back + period)


@kernel
def _follow_noise(own: Record, relay: Record, history: Rings) -> None:
    """A long line's least current may lie within the noise, and then no past would seem steady.

    It is the median of what the currents' changes hold besides a sinusoid, such as a swing's.
    """
    min_a, channel = relay.line.min_a, 3 + relay.phasors.count % 3
    if own.held and size(own.i[0]) + size(own.i[1]) + size(own.i[2]) > min_a:
        return
    rest_a = _change(relay, history, channel, 0) + _change(relay, history, channel, 2)
    rest_a -= 2 * relay.phasors.turn.real * _change(relay, history, channel, 1)
    step_a = _NOISE_STEP * min_a * (1 if _NOISE_GAIN * abs(rest_a) > own.noise_a else -1)
    own.noise_a = min(max(own.noise_a + step_a, 0.0), min_a)


@kernel
def dismiss(relay: Record, steady: bool) -> None:
    """The disturbance was the VTs' own. With `steady` currents, the next may follow at once."""
    own = relay.disturbance
    own.held, own.armed, own.quiet = False, steady, relay.line.cycle * steady


@kernel
def recall(relay: Record, past: ComplexArray, column: int, periods: float) -> complex:
    """The phasor of a whole number of periods ago, which in a steady state equals today's."""
    back = periods * 2 * math.pi / relay.phasors.step_rad
    whole = int(back)
    then: complex = past[(relay.phasors.count - whole) & (len(past) - 1), column]
    return then * complex(1.0, (whole - back) * relay.phasors.step_rad)


@kernel
def i1_change_a(relay: Record, history: Rings) -> float:
    """How far the positive-sequence current has moved in the last period."""
    return size(relay.phasors.i[1] - recall(relay, history.phasors, 4, 1.0))


@kernel
def _begin(relay: Record, past: ComplexArray) -> None:
    own, phasors = relay.disturbance, relay.phasors
    own.held, own.armed, own.switched, own.age = True, False, False, 0
    back = relay.line.cycle // 4  # a slow start is noticed late
    angle_rad = back * phasors.step_rad
    turn = complex(math.cos(angle_rad), math.sin(angle_rad))
    row = (phasors.count - back) & (len(past) - 1)
    for k in range(3):
        own.before_v[k], own.before_i[k] = past[row, k] * turn, past[row, 3 + k] * turn


@kernel
def _age(relay: Record, past: ComplexArray, busy: bool) -> None:
    own, phasors, cycle = relay.disturbance, relay.phasors, relay.line.cycle
    own.age += 1
    for k in range(3):
        own.before_v[k] *= phasors.turn
        own.before_i[k] *= phasors.turn
    if own.age > _SETTLED_CYCLES * cycle and not own.switched:
        moved_a = 0.0
        for k in range(3):
            moved_a += size(phasors.i[k] - recall(relay, past, 3 + k, 1.0))
        own.switched = moved_a > _SWITCHING_CHANGE * phasors.largest_a
    depressed = size(phasors.v[1]) < 0.8 * size(own.before_v[1])
    # So far off that nothing has started, a fault may stand yet. Its clearing is no new one.
    unbalanced = size(own.v[2]) > _START_PU / 3 * relay.line.nominal_v
    unbalanced = unbalanced or size(own.i[2]) > 0.5 * relay.line.min_a
    # Three phases through arcs may look like load, and only their step tells.
    heavy = size(own.i[1]) * relay.line.load_ohm > _HEAVY_SHARE * relay.line.nominal_v
    if relay.fuse_failure.lost:
        depressed = size(own.i[2]) > 0.1 * relay.line.min_a + 0.03 * phasors.largest_a
        unbalanced, heavy = False, size(own.i[1]) > relay.line.min_a
    depressed = depressed or ((unbalanced or heavy) and own.age < _CLEARING_CYCLES * cycle)
    over = own.quiet >= _QUIET_CYCLES * cycle and not busy and not depressed
    # An open breaker may yet close into the fault, and will then need the memory.
    dead = relay.supervision.dead.on and not relay.supervision.flowing.on
    dead = dead and own.age > _MEMORY_CYCLES * cycle
    if over or dead or own.age > _LONGEST_CYCLES * cycle:
        own.held = own.switched = False


@kernel
def _polarise(relay: Record) -> None:
    own, now, cycle = relay.disturbance, relay.phasors.v[1], relay.line.cycle
    nominal_v = relay.line.nominal_v
    live = delay(own.live, size(now) > _POLARISING_PU * nominal_v, 1.0 * cycle, 0.0)
    if own.held:
        fresh = own.age < _MEMORY_CYCLES * cycle
        own.polarising_v = own.before_v[1] if fresh else now + 0.3 * own.before_v[1]
        if _has_drifted(relay):
            own.polarising_v = now
        return
    own.polarising_v = now if live else 0j
    for k in range(3):
        own.before_v[k] = own.before_i[k] = 0j
    if live:
        own.before_v[1] = now * (nominal_v / size(now))


@kernel
def _has_drifted(relay: Record) -> bool:
    """Whether a sound voltage has turned from its memory, which would put any load in a mho.

    A fault turns it only as far as it lowers it, or else draws a fault's current through a bank.
    """
    now, line = relay.phasors.v[1], relay.line
    sound = size(now) > max(_LIVE_PU * line.nominal_v, 1.5 * size(line.z1 * relay.phasors.i[1]))
    return bool(sound and dot(now, relay.disturbance.before_v[1]) < _DRIFT_SHARE * dot(now, now))


@kernel
def _space_vector(relay: Record, history: Rings, first: int, back: int) -> complex:
    a, b = sample(relay, history, first, back), sample(relay, history, first + 1, back)
    return (a + A * b + A2 * sample(relay, history, first + 2, back)) * (ROOT2 / 3)


@kernel
def spliced(relay: Record, history: Rings) -> bool:
    """Whether a healthy voltage has jumped in angle, as when a sender joins two recordings.

    A memory of the old angle would take that for a fault. No fault leaves the voltage's space
    vector turned, of full and steady length, with no more current than a load.
    """
    own, line = relay.disturbance, relay.line
    v, i = _space_vector(relay, history, 0, 0), _space_vector(relay, history, 3, 0)
    length, expected = size(v), own.polarising_v
    turned = size(v * size(expected) - expected * length) > 0.2 * length * size(expected)
    # Beside a series capacitor, a fault that draws less than a load can turn it too.
    most_a = line.min_a if line.near_banks else length / line.load_ohm
    load_a = 1.2 * max(most_a, size(own.before_i[1]))
    suspect = turned and length > 0.85 * line.nominal_v and size(i) < load_a
    suspect = suspect and not relay.open_pole.phases
    steady = own.splice.count == 0 or abs(length - own.splice_v) < 0.04 * length
    if own.splice.count == 0 and suspect:
        # Past a series capacitor a fault does turn the voltage, but over a cycle or more.
        back = line.cycle // 6
        turn = cmath.exp(1j * back * relay.phasors.step_rad)
        suspect = size(v - _space_vector(relay, history, 0, back) * turn) > 0.17 * length
        own.splice_v = length
    return delay(own.splice, suspect and steady and relay.frequency.locked, line.cycle / 5, 0.0)


DISTURBANCE = ProtectionElement(
    "disturbance",
    "Disturbance",
    _step,
    outputs={"held": BinaryOutput("Disturbance")},
    state={
        "armed": bool,  # the past is steady, so it can serve as the reference
        "missed": int,  # for so many more samples, one may stand whose start went unseen
        "age": int,
        "quiet": int,
        "noise_a": float,
        "switched": bool,  # the fault's currents have changed a second time
        "before_v": (complex, 3),
        "before_i": (complex, 3),
        "v": (complex, 3),
        "i": (complex, 3),
        "polarising_v": complex,  # positive sequence; zero when there is none to trust
        "live": TIMER,
        "splice": TIMER,
        "splice_v": float,
    },
    persists=True,
)
