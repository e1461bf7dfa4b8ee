"""Power-swing blocking with no settings, and out-of-step tripping.

Both watch the swing-centre voltage: the part of V1 at right angles to the drop along the line.
Between two machines it is cos(δ/2) of nominal, whatever the impedances, and alike at both ends.
A swing moves it smoothly. A balanced fault steps it to the arc's voltage, and holds it there.
"""

from ied.protection.arithmetic import TIMER, Record, Rings, delay, dot, kernel, layout, size
from ied.protection.elements.conditions.direction import UNDECIDED
from ied.protection.measuring.disturbance import i1_change_a
from scl.declarations import BinaryOutput, ProtectionElement, Setting, Trip

_KEPT = 16  # readings, which are half a cycle apart, and in per unit
_SMOOTH_READINGS, _LEAST_TRAVEL = 4, 0.03
_LEAST_STEP, _MOST_STEP = 0.001, 0.35  # from a slip of 0.04 Hz to one of over 10
_STEADY_READINGS, _STEADY = 5, 0.03
_LOAD = 0.9  # the sources are under 52° apart
_APART = 0.7  # 90°
_LOW_PU = 0.8  # between weak sources the voltage falls while the impedance is still high
_ARC = 0.25  # within 29° of opposition, or a fault
# A swing that turns back in that band stays there under five times as long as it took from 90°.
_LONGEST_STAY = 5
_STALL_READINGS, _STEP_READINGS = 10, 3
# Of the step before it. A swing that turns back moves 0.64 times as far, or more.
_STALL_SHARE = 0.35
_SOONEST_READINGS = 8  # in which machines can part, from steady load
_OVER_READINGS, _OVER_NEAR_READINGS = 20, 100
_LOAD_STEP = 0.004
_LOAD_SCALE = 0.2  # so a current must move by 15 % of the greatest load
_LEAST_I2_SHARE, _MOST_I2_SHARE = 0.025, 0.13
_BESIDE_AN_OPEN_POLE = 0.45  # the share that a coupled circuit's dead time may drive through
_ONE_PHASE_BYPASSED = 0.3  # the same, of a bank on the line that the swing has flashed over
_I2_SHARE_RISE = 0.002  # a reading, so that a fault is not learnt
_TREND = layout(value=float, step=float, steps=int, travel=float)
_UNBALANCE_CYCLES = 1.75  # past a breaker's pole scatter, and a balanced step in the filters


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    phasors, line, disturbance = relay.phasors, relay.line, relay.disturbance
    if not (own.enabled and phasors.measuring):
        return
    i, outer_ohm = phasors.i[1], line.load_ohm + max(relay.zone2.reach_ohm, relay.zone3.reach_ohm)
    v = phasors.v[1] - 0.5 * line.z1 * i
    low = min(dot(v, v), dot(phasors.v[1], phasors.v[1])) < (_LOW_PU * line.nominal_v) ** 2
    near = (low or dot(v, v) < outer_ohm**2 * dot(i, i)) and _carries_power(relay)
    if relay.incremental.age and relay.incremental.direction:
        own.stepped, own.since_step = relay.incremental.direction, 0
    if phasors.count % (line.cycle // 2) == 0:
        _read(own, relay, near)
    if own.unseen and not relay.fuse_failure.lost:
        own.swinging, own.unseen = near, False
    if own.swinging:
        _look_for_a_fault(own, relay, history)
        own.blocking = not (own.stalled or own.unbalanced.on)
    else:
        # A fault's clearing may leave a swing in a zone, before that can be seen to move.
        fresh = disturbance.held and not disturbance.switched
        own.blocking = near and not fresh and _may_be_a_swing(own, relay)
        own.stalled = own.unbalanced.on = False
    own.operate = own.out_of_step and own.swinging and own.slips >= own.most_slips


@kernel
def _carries_power(relay: Record) -> bool:
    """The charging current of a line that is open at its far end would read as a swing's centre."""
    return bool(size(relay.phasors.i[1]) > relay.line.min_a + 1.5 * relay.line.charging_a)


@kernel
def _centre_pu(relay: Record) -> float:
    """Positive where power flows into the line."""
    i, line = relay.phasors.i[1], relay.line
    if not _carries_power(relay):
        return 1.0
    return float(dot(relay.phasors.v[1], -1j * line.along * i) / (size(i) * line.nominal_v))


@kernel
def _reading(own: Record, back: int) -> float:
    return float(own.readings[(own.count - back) % _KEPT])


@kernel
def _spread(own: Record, readings: int) -> float:
    least = most = _reading(own, 0)
    for back in range(1, readings):
        least, most = min(least, _reading(own, back)), max(most, _reading(own, back))
    return most - least


@kernel
def _may_be_a_swing(own: Record, relay: Record) -> bool:
    i, now = relay.phasors.i, _centre_pu(relay)
    balanced = size(i[2]) < 0.3 * size(i[1])
    moves = max(_spread(own, _STEADY_READINGS), abs(now - _reading(own, 0))) > _STEADY
    moves = moves or (abs(own.load.step) > _LOAD_STEP and abs(now) > _APART)  # stiff sources
    # Across an open breaker they may have parted unseen. A far end is late to say that it closed.
    closed = relay.scheme.switched_in or relay.scheme.far_was_open
    had_time = own.since_load > _SOONEST_READINGS or closed
    return bool(balanced and moves and had_time and not relay.fuse_failure.lost)


@kernel
def _moves(trend: Record, now: float, settled: bool) -> bool:
    """Take a reading. Whether the last few have gone some way, in like steps."""
    step, last = now - trend.value, trend.step
    alike = abs(step - last) < 0.4 * max(abs(step), abs(last)) + _LEAST_STEP
    if settled and alike and step * last > 0 and _LEAST_STEP < abs(step) < _MOST_STEP:
        trend.steps, trend.travel = trend.steps + 1, trend.travel + step
    else:
        trend.steps, trend.travel = 1, step
    trend.value, trend.step = now, step
    return bool(trend.steps >= _SMOOTH_READINGS and abs(trend.travel) > _LEAST_TRAVEL)


@kernel
def _learn_unbalance(own: Record, relay: Record) -> None:
    """An untransposed line turns a share of the swing's current into I2, and that is no fault."""
    i, known = relay.phasors.i, own.unbalanced.on or own.unbalanced.count
    if relay.direction.reversal.on or not own.swinging:
        own.i2_share = _MOST_I2_SHARE  # a circuit beside it may be about to open
    elif not known:
        share = min(_LEAST_I2_SHARE + 2 * size(i[2]) / (size(i[1]) + 1), _MOST_I2_SHARE)
        own.i2_share += min(0.25 * (share - own.i2_share), _I2_SHARE_RISE)


@kernel
def _read(own: Record, relay: Record, near: bool) -> None:
    disturbance, line, now = relay.disturbance, relay.line, _centre_pu(relay)
    own.count += 1
    own.readings[own.count % _KEPT] = now
    settled = not (disturbance.held and disturbance.age < 2 * line.cycle)
    load_pu = size(relay.phasors.i[1]) * line.load_ohm / line.nominal_v
    moving, heavy = _moves(own.centre, now, settled), load_pu > 1
    # Between stiff sources the current is a fault's while the voltage has hardly moved.
    if _moves(own.load, _LOAD_SCALE * load_pu, settled and abs(now) > _APART):
        moving = True
    own.still = 0 if moving else own.still + 1
    _learn_unbalance(own, relay)
    parted = relay.switch_onto_fault.far_open.common != 0  # no swing crosses an open line
    over = parted or own.still > (_OVER_NEAR_READINGS if near else _OVER_READINGS)
    if relay.fuse_failure.lost or over:
        own.unseen = (own.unseen or own.swinging) and not over
        own.swinging, own.slips, own.side = False, 0, 0.0
    elif moving and near and (heavy or abs(now) < _LOAD) and not _is_in_a_fault(relay):
        own.swinging = True
    _count_readings(own, relay, now, parted)
    if own.swinging:
        _look_for_a_stall(own, relay)
        _count_slips(own, relay)


@kernel
def _count_readings(own: Record, relay: Record, now: float, parted: bool) -> None:
    disturbance, v, i = relay.disturbance, relay.phasors.v, relay.phasors.i
    own.within = own.within + 1 if abs(now) < _ARC else 0
    if not own.within:
        own.approach = 0 if abs(now) > _APART else own.approach + 1
    steady = max(abs(own.centre.step), abs(own.load.step)) < _LOAD_STEP
    # A fault elsewhere can leave this line without current, while the machines part.
    depressed = disturbance.held and size(v[1]) < _LOAD * size(disturbance.before_v[1])
    own.since_load = 0 if steady and abs(now) > _LOAD and not depressed else own.since_load + 1
    own.since_step += 1
    # Only of a balanced fault does the first step remain all that is known.
    lasts = own.within > 0 and size(i[2]) < 0.5 * size(i[1]) and not parted
    if not lasts and own.since_step > _STEP_READINGS + 1:
        own.stepped = UNDECIDED


@kernel
def _is_in_a_fault(relay: Record) -> bool:
    """An unbalanced one. A bank's oscillation or a CT's recovery then moves as a swing does."""
    i = relay.phasors.i
    unbalanced = size(i[2]) > _BESIDE_AN_OPEN_POLE * size(i[1]) and not relay.open_pole.phases
    misleading = relay.line.near_banks or relay.direction.saturated.on
    return bool(relay.disturbance.held and unbalanced and misleading)


@kernel
def _look_for_a_stall(own: Record, relay: Record) -> None:
    first, before = (
        _reading(own, _STALL_READINGS - 1),
        _reading(own, _STALL_READINGS - 1 + _STEP_READINGS),
    )
    stopped = _spread(own, _STALL_READINGS) < _STALL_SHARE * abs(before - first)
    stopped = stopped and own.within >= _STALL_READINGS and abs(before) > abs(first)
    stayed = own.within > max(_STALL_READINGS, _LONGEST_STAY * own.approach)
    if (stopped or stayed) and not (own.stalled or own.unbalanced.on):
        own.stalled, own.stalled_ohm = True, relay.phasors.v[1] / relay.phasors.i[1]


@kernel
def _look_for_a_fault(own: Record, relay: Record, history: Rings) -> None:
    v, i, line = relay.phasors.v, relay.phasors.i, relay.line
    # Off the tracked frequency, the filters take some positive sequence for negative.
    moved_a = i1_change_a(relay, history)
    share = _BESIDE_AN_OPEN_POLE if relay.open_pole.parallel else own.i2_share
    if line.banks_ohm != 0:
        share = max(share, _ONE_PHASE_BYPASSED)
    own.least_i2 = max(0.5 * line.min_a, share * size(i[1])) + 0.15 * moved_a
    unbalanced = size(i[2]) > own.least_i2 and not relay.open_pole.phases
    delay(own.unbalanced, unbalanced, _UNBALANCE_CYCLES * line.cycle, 0.0)
    # The fault may be another line's. When that is cleared, the swing is back.
    if not own.stalled:
        return
    elsewhere = relay.scheme.block.value and not own.within
    if elsewhere or size(v[1] - own.stalled_ohm * i[1]) > _ARC * line.nominal_v:
        own.stalled, own.within, own.approach = False, 0, _OVER_READINGS


@kernel
def _count_slips(own: Record, relay: Record) -> None:
    """A slip counts once the sources are back within 90°, which spares the breaker."""
    now, last, phasors, line = _reading(own, 0), _reading(own, 1), relay.phasors, relay.line
    if now * last < 0 and abs(now - last) < _MOST_STEP:
        drop = line.z1 * phasors.i[1]
        own.on_the_line = 0 <= dot(phasors.v[1], drop) <= dot(drop, drop)
    if own.stalled or own.unbalanced.on:
        own.on_the_line = False
    if abs(now) > _APART:
        own.slips += own.on_the_line and now * own.side < 0
        own.side, own.on_the_line = now, False


POWER_SWING = ProtectionElement(
    "power_swing",
    "Power swing",
    _step,
    nodes={"RPSB1": "Power-swing blocking and out-of-step tripping"},
    settings={
        "enabled": Setting("Blocks the zones", True, key="power_swing", stored="RPSB1.Mod"),
        "out_of_step": Setting("Trips when the line's ends slip", False, key="out_of_step"),
        "most_slips": Setting("At which slip", 1.0, "slips", (1, 100), key="out_of_step_slips"),
    },
    outputs={
        "swinging": BinaryOutput("Power swing", "RPSB1.Str"),
        "blocking": BinaryOutput("Swing block", "RPSB1.BlkZn"),
        "operate": BinaryOutput("Out of step", "RPSB1.Op", trip=Trip("78")),
    },
    state={
        "readings": (float, _KEPT),
        "count": int,
        "centre": _TREND,
        "load": _TREND,
        "stepped": int,  # the direction of the step that brought it to the band of an arc
        # These five count readings.
        "still": int,  # since the last that showed a swing
        "since_load": int,
        "since_step": int,
        "within": int,  # in the band of an arc's voltage
        "approach": int,  # from 90° to that band
        "unseen": bool,  # a swing may go on, with a voltage lost
        "stalled": bool,  # by a balanced fault
        "stalled_ohm": complex,
        "unbalanced": TIMER,
        "least_i2": float,
        "i2_share": float,  # of I1, that is no fault
        "side": float,  # the last reading within 90°
        "on_the_line": bool,  # the swing's centre, as it crossed
        "slips": int,
    },
)
