"""Directional comparison for earth faults through hundreds of ohms, such as a growing tree.

Such a fault leaves too little V2 and V0 to tell from the VTs' errors, and may grow too slowly to
make a disturbance. But its current is in step with its phase's voltage, and so is I0 at every
end. Any other unbalance passes through the line, and is against that voltage at one end.

An end that feeds too little to tell echoes all three phases. A loaded line's unbalance may key the
permissive for good, so an echo serves only a current that could not have passed that end unseen.
"""

import cmath
import math

from ied.protection.arithmetic import (
    ALL_PHASES,
    ROOT2,
    TIMER,
    Record,
    Rings,
    Trio,
    delay,
    dot,
    is_one_phase,
    kernel,
    phases,
    sample,
    size,
)
from ied.protection.elements.conditions.direction import mid_line_v
from ied.protection.measuring.phasors import SEQUENCE_ERROR
from scl.declarations import (
    BinaryInput,
    BinaryOutput,
    Peer,
    ProtectionElement,
    Setting,
    Trip,
    TripKind,
)

_LAG = cmath.rect(1, math.radians(-15))
_COSINE = math.cos(math.radians(50))
_CHARGING_SHARE = 0.05  # of an untransposed line's charging current, that is in another sequence
_HEALTHY_PU = 0.7
_MOST_DISTORTION = 0.3
_MOST_RIPPLE = 0.6  # of the peak of 3I0
_PICKUP_CYCLES = 3.0
_ALONE_CYCLES = 12.0  # more, by when a fault elsewhere has been cleared
_NOISE_SHARE, _LEAST_SHARE, _IDLE_SHARE = 0.02, 0.05, 0.1  # of 67's pickup
_ERROR_MARGIN = 0.005  # of I1: how far the CTs' errors may move with the load
_ERROR_STEP = 1e-5  # in a cycle, so that a fault is not learnt
_I0_LEFT = 0.15  # of I2, beside an earthed transformer
_ECHO_SHARE = 0.5  # of the errors: the most I0 that may leave the line at an end that echoes


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    cycle, phase = relay.line.cycle, 0
    if relay.phasors.count % cycle == 0:
        _learn_error(own, relay)
    some = size(relay.phasors.i[0]) > _LEAST_SHARE * relay.earth_fault.pickup_a
    if some and _is_usable(own, relay):
        phase = _phase_ahead(own, relay, history)
    wait, stands = _PICKUP_CYCLES * cycle + relay.scheme.channel_delay, phase == own.phase != 0
    confirmed = delay(own.pickup, stands and _is_confirmed(relay, phase), wait, 0.0)
    alone = delay(own.alone, stands and _needs_no_i2(own, relay), wait + _ALONE_CYCLES * cycle, 0.0)
    in_a_slip = _at_two_reversals(own, relay, phase, wait)
    own.send = phase if confirmed or alone else in_a_slip
    picked_up = own.send != 0 and _is_picked_up(relay)
    own.phase, own.operate = phase, (own.send & own.permissive.common) * picked_up
    if own.permissive.common == ALL_PHASES:  # timed anew: the echo may be older than this current
        enough = own.send != 0 and _outweighs_errors(relay, own.send)
        own.operate *= delay(own.on_echo, enough, wait, 0.0)
    else:
        delay(own.on_echo, False, 0.0, 0.0)
    if delay(own.asked, not picked_up and _may_echo(own, relay), wait, 0.0):
        own.send = ALL_PHASES


@kernel
def _learn_error(own: Record, relay: Record) -> None:
    """The ends' CTs cannot err together by more than the I0 that both show under a steady load."""
    i = relay.phasors.i
    if relay.disturbance.armed:
        shown_a = size(i[0]) + _NOISE_SHARE * relay.earth_fault.pickup_a
        share = min(shown_a / (size(i[1]) + 1.0) + _ERROR_MARGIN, SEQUENCE_ERROR)
        known = own.error_share or share
        own.error_share = min(max(share, known - _ERROR_STEP), known + _ERROR_STEP)


@kernel
def _is_picked_up(relay: Record) -> bool:
    """By half of 67's pickup. An earthed transformer takes some of I0, and no I2.

    A fault behind that transformer draws I2 alone.
    """
    zero_a, negative_a = size(relay.phasors.i[0]), size(relay.phasors.i[2])
    by_i2 = relay.line.earthed_tap and zero_a > _I0_LEFT * negative_a
    return bool(6 * max(zero_a, negative_a * by_i2) > relay.earth_fault.pickup_a)


@kernel
def _at_two_reversals(own: Record, relay: Record, phase: int, hold: float) -> int:
    """A slip's current hides the fault, but for the moment at which the power reverses.

    All ends share that moment. This gives the phase that two in a row have shown, for a while.
    """
    if not relay.power_swing.swinging or relay.open_pole.parallel:
        own.last_shown = own.twice_shown = 0
        return 0
    phasors, line = relay.phasors, relay.line
    feeding = dot(phasors.i[1], mid_line_v(relay, phasors.v[1], phasors.i[1])) > 0
    light = size(phasors.i[1]) * line.load_ohm < line.nominal_v
    if phasors.count > own.shown_until:
        own.twice_shown = 0
        if light and feeding != own.feeding:
            own.twice_shown, own.last_shown = phase & own.last_shown, phase
            own.shown_until = phasors.count + int(hold)
    own.feeding = feeding
    return int(own.twice_shown)


@kernel
def _may_echo(own: Record, relay: Record) -> bool:
    bay, asked = relay.supervision, own.permissive.value
    if not (is_one_phase(asked) and own.enabled and relay.scheme.echo):
        return False
    if not relay.line.untapped:  # a third end that carries nothing leaves it to the other two
        idle = relay.phasors.largest_a < _IDLE_SHARE * relay.earth_fault.pickup_a
        return bool(idle and relay.phasors.measuring and not relay.line.two_ended)
    if bay.breaker_open:
        return bool(bay.dead.on and not bay.flowing.on)
    passes = _fed_a(relay, asked) < -_ECHO_SHARE * _error_a(relay)
    return _is_usable(own, relay) and _is_steady(relay) and not passes


@kernel
def _outweighs_errors(relay: Record, phase: int) -> bool:
    """Those of both ends, and what an echo allows. A CT that saturates distorts as it errs."""
    fed_a, least_a = _fed_a(relay, phase), (2 + _ECHO_SHARE) * _error_a(relay)
    clean = relay.phasors.distortion_a < _MOST_DISTORTION * 3 * fed_a
    return bool(
        fed_a > max(least_a, relay.earth_fault.pickup_a / 3) and clean and _is_steady(relay)
    )


@kernel
def _is_steady(relay: Record) -> bool:
    healthy = relay.supervision.least_v > _HEALTHY_PU * relay.line.nominal_v
    return bool(healthy and not (relay.power_swing.swinging or relay.ct_failure.lost))


@kernel
def _fed_a(relay: Record, phase: int) -> float:
    """The part of I0 that is in step with a fault in this phase, which is given as a bit."""
    reference = _references(relay)[phase // 2]
    return dot(relay.phasors.i[0], reference) / (size(reference) + 1.0)


@kernel
def _references(relay: Record) -> Trio:
    return phases(0j, mid_line_v(relay, relay.phasors.v[1], relay.phasors.i[1]) * _LAG, 0j)


@kernel
def _error_a(relay: Record) -> float:
    """The most I0 or I2 that an end may show with none entering a fault or passing through."""
    driven_a = relay.by_phase.shunt_s * size(relay.phasors.v[2])  # by a fault elsewhere
    return float(_own_error_a(relay, SEQUENCE_ERROR) + driven_a)


@kernel
def _own_error_a(relay: Record, share: float) -> float:
    """Of CTs that make this share of I1, and of the line."""
    error_a = (share or SEQUENCE_ERROR) * size(relay.phasors.i[1])
    error_a += _CHARGING_SHARE * relay.line.charging_a
    return float(error_a + _LEAST_SHARE * relay.earth_fault.pickup_a)


@kernel
def _is_usable(own: Record, relay: Record) -> bool:
    phasors, bay = relay.phasors, relay.supervision
    wanted = own.enabled and relay.earth_fault.enabled and not relay.scheme.pilot.none
    sound = phasors.distortion_a < _MOST_DISTORTION * phasors.largest_a
    sound = (sound or relay.power_swing.swinging) and not relay.direction.saturated.on
    measured = phasors.measuring and not (relay.fuse_failure.lost or relay.fuse_failure.suspect)
    measured = measured and not relay.ct_failure.alarm  # till then, a fault may have met the load
    switched = bay.breaker_open or bay.closing.on or relay.open_pole.phases
    return bool(wanted and sound and measured and not switched)


@kernel
def _phase_ahead(own: Record, relay: Record, history: Rings) -> int:
    """That with whose voltage I0 is in step."""
    i0, least_a = relay.phasors.i[0], _own_error_a(relay, own.error_share)
    if relay.power_swing.swinging:
        # Its current can saturate CTs, but their errors come in pulses.
        residual_a = (
            sample(relay, history, 3) + sample(relay, history, 4) + sample(relay, history, 5)
        )
        ripple_a = abs(residual_a / (3 * ROOT2) - i0.real)
        least_a = _own_error_a(relay, SEQUENCE_ERROR) + _driven_i0_a(relay)
        least_a = max(least_a, ripple_a / _MOST_RIPPLE)
    if size(i0) < least_a:
        return 0
    references = _references(relay)
    volts = size(references[0])
    for k in range(3):
        live = min(size(relay.phasors.value[k]), volts) > _HEALTHY_PU * relay.line.nominal_v
        if live and dot(i0, references[k]) > _COSINE * size(i0) * volts:
            return 1 << k
    return 0


@kernel
def _driven_i0_a(relay: Record) -> float:
    """What an earth fault elsewhere may drive into the line's shunts."""
    return float(3 * relay.by_phase.shunt_s * size(relay.phasors.v[0]))


@kernel
def _is_confirmed(relay: Record, phase: int) -> bool:
    """By I2. The filters take some of a swing for negative sequence, and none for zero."""
    negative = phases(0j, 0j, relay.phasors.i[2])[phase // 2]
    reference = _references(relay)[phase // 2]
    in_step = dot(negative, reference) > _COSINE * size(negative) * size(reference)
    return bool(relay.power_swing.swinging or (in_step and size(negative) > _error_a(relay)))


@kernel
def _needs_no_i2(own: Record, relay: Record) -> bool:
    """On an untransposed line a heavy load makes more I2 than the fault does."""
    least_a = _own_error_a(relay, own.error_share) + _driven_i0_a(relay)
    plain = not (relay.line.earthed_tap or relay.open_pole.parallel)
    return bool(plain and _is_steady(relay) and size(relay.phasors.i[0]) > least_a)


_PERMISSIVE = "SefPSCH1.TxPrm"
SENSITIVE_EARTH_FAULT = ProtectionElement(
    "sensitive_earth_fault",
    "Sensitive earth-fault comparison",
    _step,
    nodes={"SefPSCH1": "Directional comparison for high-resistance earth faults"},
    settings={
        "enabled": Setting("On", True, key="sensitive_earth_fault", stored="SefPSCH1.Mod"),
    },
    inputs={
        "permissive": BinaryInput(
            "Earth permissive received", Peer.FAR_ENDS, _PERMISSIVE, "SefPrm", by_phase=True
        )
    },
    outputs={
        "send": BinaryOutput(
            "Send earth permissive", _PERMISSIVE, sent_to=Peer.FAR_ENDS, by_phase=True
        ),
        "operate": BinaryOutput(
            "Earth pilot operate",
            "SefPSCH1.Op",
            trip=Trip("POTT earth fault", TripKind.INSTANT),
            by_phase=True,
        ),
    },
    state={"error_share": float, "feeding": bool}  # the share is 0 until it has been learnt
    | dict.fromkeys(("phase", "last_shown", "twice_shown", "shown_until"), int)
    | dict.fromkeys(("pickup", "alone", "asked", "on_echo"), TIMER),
)
