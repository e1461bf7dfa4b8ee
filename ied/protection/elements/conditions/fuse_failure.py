"""VT fuse failure: a voltage that is lost while nothing happens to the currents.

The block is set within a sixth of a cycle, and only the voltage's return ends it, so a later fault
cannot. A bolted fault that this end does not feed can look the same. So the alarm waits until such
a fault would have been cleared, and the pilot scheme goes on working, by the currents.

A fuse that blows during a fault looks like a bolted fault at the VTs. There the currents and the
far end must first have time to show that the fault lies elsewhere.
"""

from ied.protection.arithmetic import (
    ALL_PHASES,
    ROOT2,
    TIMER,
    Record,
    Rings,
    delay,
    kernel,
    phases,
    sample,
    size,
)
from ied.protection.measuring import disturbance
from ied.protection.measuring.phasors import is_distorted, most_v
from linemath.finding import Finding
from scl.declarations import BinaryOutput, ProtectionElement, Setting

_NONE_PU = 0.02
_HEALTHY_PU, _DOWN_PU = 0.8, 0.3
_FALLEN_PU = 0.1  # under which a voltage that goes may be a capacitor VT's last ringing
_NONE_CYCLES = 1 / 6  # for which a phase must show no voltage
_FALL_CYCLES = 1 / 12  # that its fall may take
_LEAST_CURRENT = 0.05  # of the distance zones' least: still a sign that the line is live
_ALARM_CYCLES = 12.0
_IDLE_ALARM_CYCLES = 50.0
_UNBALANCE_CYCLES = 180.0  # past the slowest back-up trip
_DIRECTION_CYCLES = 0.75  # for both ends to find a fault's direction, besides the channel's delay
_CLEARING_CYCLES = 15.0
_UNFED_CYCLES = 2.0
_UNFED_SHARE, _UNFED_SHARE_OF_THREE = 0.05, 0.3  # of the largest change in a phase current
_EARTH_SHARE, _EARTH_SHARE_IN_A_SWING = 0.6, 0.12  # of the largest phase current
_OFFSET_SHARE = 0.08  # of a current: how fast its offset may still be decaying, in a period
_MEMORY_CYCLES = 30  # for which a voltage's angle can be carried on without it
_OVERLOAD = 2.0  # that is still no fault, while a phase has its voltage
_THROUGH_PU = 1.5  # more than any current through the line drops along it


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    if not (own.enabled and relay.phasors.measuring):
        return
    phasors, line, cycle = relay.phasors, relay.line, relay.line.cycle
    run = int(_NONE_CYCLES * cycle)
    gone = low = down = 0
    just_gone = False
    for k in range(3):
        none = abs(sample(relay, history, k)) < ROOT2 * _NONE_PU * line.nominal_v
        own.none[k] = own.none[k] + 1 if none else 0
        gone |= (own.none[k] >= run - 1) << k
        low |= (size(phasors.value[k]) < _HEALTHY_PU * line.nominal_v) << k
        down |= (size(phasors.value[k]) < _DOWN_PU * line.nominal_v) << k
        just_gone |= own.none[k] == run
    # A voltage that had gone altogether and is partly back was a fault's.
    wanting = gone | down | (low & own.partly)
    is_open = relay.open_pole.phases  # which may have any voltage, or none
    gone, low = gone & ~is_open, low & ~is_open
    if relay.supervision.breaker_open and relay.synchronism.line_side_vts:
        gone = 0  # what the other circuit induces comes and goes with it
    # At the centre of a swing the voltage goes too, and the current is at its steadiest.
    if relay.power_swing.swinging and size(phasors.v[1]) < 0.2 * line.nominal_v:
        gone = 0
    if just_gone and gone & ~own.lost and _vanished(relay, history, gone):
        if relay.disturbance.age < cycle / 2:
            disturbance.dismiss(relay, True)
        own.lost |= gone

    live = phasors.largest_a > _LEAST_CURRENT * line.min_a
    _judge_in_a_fault(own, relay, history, _flat(relay, history, gone & ~own.lost), live)
    if delay(own.unfed, _is_unfed(relay, gone & ~own.lost), _UNFED_CYCLES * cycle, 0.0):
        own.lost |= gone
    if _has_crept_up(own, relay, history, gone):
        own.lost |= gone
    unbalanced = max(size(phasors.v[0]), size(phasors.v[2])) > 0.1 * line.nominal_v
    none_at_all = gone == ALL_PHASES and live and not relay.supervision.closing.on
    unfaulted = not is_open and _currents_show_no_fault(relay)
    if relay.disturbance.held:
        collapsed = size(phasors.v[1]) < 0.5 * line.nominal_v and relay.supervision.flowing.on
        own.suspect = unfaulted and (unbalanced or collapsed)
    else:
        own.suspect = unfaulted and (unbalanced or none_at_all)
    # A fuse that had blown before the line came live, and one that leaves some voltage behind.
    standing = own.suspect and not relay.disturbance.held and gone != 0 and gone == low
    if delay(own.standing, standing, 1.0 * cycle, 0.0):
        own.lost |= gone
    if delay(own.unbalanced, own.suspect and unbalanced, _UNBALANCE_CYCLES * cycle, 0.0):
        own.lost, own.partly = own.lost | low, low

    if delay(own.restored, own.lost & wanting == 0, 1.5 * cycle, 0.0):
        if own.lost:
            disturbance.dismiss(relay, False)
        own.lost = own.partly = 0
    elif not own.alarm and not live and (relay.trip.on or low == ALL_PHASES != own.lost):
        own.lost = 0  # it was a fault, and the line is now dead
    _follow_load(own, relay)
    wait = _ALARM_CYCLES if live and not relay.supervision.breaker_open else _IDLE_ALARM_CYCLES
    own.alarm = delay(own.confirmed, own.lost != 0, wait * cycle, 0.0)


@kernel
def _is_unfed(relay: Record, gone: int) -> bool:
    """Whether a source that feeds a fault shows no sign of one where the voltage has gone.

    That phase draws nothing, or it draws just what a phase with a healthy voltage does.
    """
    change, phasors = relay.disturbance.i, relay.phasors
    if not (gone and relay.disturbance.held) or phasors.distortion_a > 0.3 * phasors.largest_a:
        return False
    changes = phases(change[0], change[1], change[2])
    most_a = max(size(changes[0]), size(changes[1]), size(changes[2]))
    balanced = size(change[0]) + size(change[2]) < 0.1 * size(change[1])
    share = _UNFED_SHARE_OF_THREE if gone == ALL_PHASES else _UNFED_SHARE
    for k in range(3):
        healthy = size(phasors.value[k]) > _HEALTHY_PU * relay.line.nominal_v
        if (gone >> k & 1 and size(changes[k]) < share * most_a) or (balanced and healthy):
            return bool(most_a > relay.line.min_a)
    return False


@kernel
def _has_crept_up(own: Record, relay: Record, history: Rings, gone: int) -> bool:
    """Whether, with no voltage, the current has doubled without a step. A fault's does not."""
    amperes, line = size(relay.phasors.i[1]), relay.line
    known = gone == ALL_PHASES and own.elsewhere and not is_distorted(relay)
    if not known or disturbance.i1_change_a(relay, history) > 0.5 * amperes:
        own.calm_a = amperes
    return bool(amperes > 2 * own.calm_a and amperes * line.load_ohm > line.nominal_v)


@kernel
def _flat(relay: Record, history: Rings, gone: int) -> int:
    """Those of these phases that are not just a small voltage on its way through zero."""
    back, flat = int(_NONE_CYCLES * relay.line.cycle) - 2, 0
    for k in range(3):
        change = sample(relay, history, k) - sample(relay, history, k, back)
        flat |= (abs(change) < _NONE_PU * relay.line.nominal_v / ROOT2) << k
    return gone & flat


@kernel
def _judge_in_a_fault(own: Record, relay: Record, history: Rings, gone: int, live: bool) -> None:
    """A voltage that stays away once a fault elsewhere has gone is a fuse's."""
    line, scheme = relay.line, relay.scheme
    absent = delay(own.absent, gone != 0, 0.0, 1.1 * line.cycle)
    asks = scheme.block.good and not scheme.pilot.none
    wait = _DIRECTION_CYCLES * line.cycle + scheme.channel_delay
    waited = delay(own.waited, absent, wait, 0.0)
    elsewhere = relay.direction.reversal.on or (asks and scheme.block.value != 0)
    through_ohm = size(line.z1) - max(size(line.banks_ohm), relay.distance.banks_ohm)
    drop_v = relay.phasors.largest_a * through_ohm
    unproven = drop_v < _THROUGH_PU * line.nominal_v
    # The missing voltage may itself be what points backwards. A bolted fault there starts zone 3.
    unconfirmed = not (relay.zone3.start or scheme.block.value)
    # A block that ends may have been a swing's, with an earth fault's current flowing still.
    largest_a = relay.phasors.largest_a
    share = _EARTH_SHARE_IN_A_SWING if relay.power_swing.swinging else _EARTH_SHARE
    cleared = not elsewhere and 3 * size(relay.phasors.i[0]) < share * largest_a
    # A fault of two phases may draw little I0.
    between_two = gone in (0b011, 0b101, 0b110) and size(relay.phasors.i[2]) > 0.35 * largest_a
    cleared = cleared and not between_two
    # Or the block was an earlier fault's, with the current that came as the voltage went.
    if not waited:
        own.step_a = disturbance.i1_change_a(relay, history) if absent else 0.0
    heavy = min(own.step_a, largest_a) * line.load_ohm > line.nominal_v
    cleared = cleared and not (heavy and relay.direction.ahead.on)
    # Nor has a fault gone that keeps the other phases down.
    cleared = cleared and (gone == ALL_PHASES or most_v(relay) > _DOWN_PU * line.nominal_v)
    if waited and live and own.elsewhere and unproven and (cleared or (unconfirmed and elsewhere)):
        cycles = _CLEARING_CYCLES if elsewhere else 1.0
        for k in range(3):
            own.lost |= gone & (own.none[k] > cycles * line.cycle) << k
    own.elsewhere = waited and elsewhere
    own.awaiting = absent and unproven and asks and not waited
    going = max(own.none[0], own.none[1], own.none[2]) > line.cycle / 40 and not absent
    undecided = own.awaiting or (unproven and (own.elsewhere or (going and asks)))
    own.blocks_zone1 = undecided or own.lost != 0  # a zone that has started takes a while to reset


@kernel
def _vanished(relay: Record, history: Rings, gone: int) -> bool:
    """Whether these voltages went at one stroke, and every other channel stayed as it was.

    A dead line rings down, a capacitor VT lags behind a fault, and a fault discharges the line.
    """
    cycle = relay.line.cycle
    new = gone & ~relay.fuse_failure.lost
    moved = False
    for channel in range(6):
        offset_a = _OFFSET_SHARE * size(relay.phasors.value[channel])
        for back in range(0 if relay.open_pole.phases >> channel & 1 else cycle // 2):
            if disturbance.differs(relay, history, channel, back, offset_a):
                if not new >> channel & 1 or back > (_NONE_CYCLES + _FALL_CYCLES) * cycle:
                    return False
                moved |= size(relay.phasors.value[channel]) > _FALLEN_PU * relay.line.nominal_v
    return moved


@kernel
def _follow_load(own: Record, relay: Record) -> None:
    """While there is a voltage. After that it is kept for as long as the current stays the same."""
    v, i = relay.phasors.v[1], relay.phasors.i[1]
    own.idle_v, own.idle_age = own.idle_v * relay.phasors.turn, own.idle_age + 1
    if relay.disturbance.held:
        return
    if own.lost == ALL_PHASES or own.absent.on:
        own.load_ohm *= 0.8 * own.load_a < size(i) < 1.2 * own.load_a
        own.idle_v *= (
            size(i) < relay.line.min_a and own.idle_age < _MEMORY_CYCLES * relay.line.cycle
        )
    elif size(v) > 0.2 * relay.line.nominal_v:
        own.load_a, own.idle_v, own.idle_age = size(i), v * relay.frequency.locked, 0
        enough = own.load_a > _LEAST_CURRENT * relay.line.min_a
        own.load_ohm = v * i.conjugate() * (1 / own.load_a**2) if enough else 0j


@kernel
def _currents_show_no_fault(relay: Record) -> bool:
    phasors, change, line = relay.phasors, relay.disturbance.i, relay.line
    if relay.disturbance.held:
        moved_a = size(change[0]) + size(change[1]) + size(change[2])
        return bool(moved_a < 0.3 * line.min_a + 0.1 * phasors.largest_a)
    # With no past to compare, a balanced current of no more than load has to serve.
    unbalance_a = size(phasors.i[0]) + size(phasors.i[2])
    overload = _OVERLOAD if most_v(relay) > _HEALTHY_PU * line.nominal_v else 1.0
    light = phasors.largest_a * line.load_ohm < overload * line.nominal_v
    return bool(light and unbalance_a < 0.3 * line.min_a + 0.2 * phasors.largest_a)


@kernel
def voltage_before(relay: Record) -> complex:
    """The positive-sequence voltage before the disturbance, or 0 if there is no telling.

    A sound phase gives it. With none, the load current does, for as long as that stays as it was.
    An idle line has only the memory of it.
    """
    own, before = relay.fuse_failure, relay.disturbance.before_v
    volts, turns = phases(before[0], before[1], before[2]), phases(0j, 0j, 1 + 0j)
    for k in range(3):
        if not own.lost >> k & 1:
            return volts[k] * turns[k]
    by_load = own.load_ohm * relay.disturbance.before_i[1] * relay.frequency.locked
    return complex(by_load if own.load_ohm else own.idle_v)


_ALARM = Finding(
    "fuse_failure", "A VT fuse has blown. Distance and directional elements are blocked."
)
FUSE_FAILURE = ProtectionElement(
    "fuse_failure",
    "Fuse failure",
    _step,
    nodes={"TVTR1": "The voltage input: its ratings and its fuses"},
    settings={"enabled": Setting("On", True, key="fuse_failure", stored="protection.fuse_failure")},
    outputs={"alarm": BinaryOutput("Fuse failure", "TVTR1.FuFail", alarm=_ALARM)},
    state={
        "suspect": bool,  # the voltage alone is wrong, for now
        "lost": int,  # a bit for each phase whose voltage is not to be believed
        "partly": int,  # those of them that had some voltage left
        "confirmed": TIMER,
        "absent": TIMER,  # a phase shows no voltage, and that may be a fault's doing
        "awaiting": bool,  # a word on where the fault lies
        "waited": TIMER,
        "elsewhere": bool,  # it lies behind this end or behind the far one
        "step_a": float,  # in I1, as the voltage went
        "calm_a": float,  # I1 after its last step
        "blocks_zone1": bool,
        "none": (int, 3),  # for how many samples each phase has shown no voltage
        "standing": TIMER,
        "unfed": TIMER,
        "unbalanced": TIMER,
        "restored": TIMER,
        "load_ohm": complex,  # V1 over I1 when the last voltage went; 0 once the load has changed
        "load_a": float,
        "idle_v": complex,  # V1 then, turned on since; 0 once that is too old or a load has come
        "idle_age": int,
    },
    persists=True,
)
