"""Directional comparison for earth faults through hundreds of ohms, such as a growing tree.

Such a fault leaves too little V2 and V0 to tell from the VTs' errors, and may grow too slowly to
make a disturbance. But its current is in step with its phase's voltage, and so are I0 and I2 at
every end. Any other unbalance passes through the line, and is against that voltage at one end.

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
_ECHO_SHARE = 0.5  # of the errors: the most I0 that may leave the line at an end that echoes


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    i0, phase = relay.phasors.i[0], 0
    # Each end needs half of 67's pickup, so the fault draws all of it.
    if 36 * dot(i0, i0) > relay.earth_fault.pickup_a**2 and _is_usable(own, relay):
        phase = _phase_ahead(relay, history)
    wait = _PICKUP_CYCLES * relay.line.cycle + relay.scheme.channel_delay
    own.send = phase * delay(own.pickup, phase != 0 and phase == own.phase, wait, 0.0)
    own.phase, own.operate = phase, own.send & own.permissive.common
    if own.permissive.value == ALL_PHASES:  # timed anew: the echo may be older than this current
        enough = own.send != 0 and _outweighs_errors(relay, own.send)
        own.operate *= delay(own.on_echo, enough, wait, 0.0)
    else:
        delay(own.on_echo, False, 0.0, 0.0)
    if delay(own.asked, not own.send and _may_echo(own, relay), wait, 0.0):
        own.send = ALL_PHASES


@kernel
def _may_echo(own: Record, relay: Record) -> bool:
    bay, asked = relay.supervision, own.permissive.value
    if not (is_one_phase(asked) and relay.line.untapped and own.enabled and relay.scheme.echo):
        return False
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
    phasors = relay.phasors
    error_a = SEQUENCE_ERROR * size(phasors.i[1]) + _CHARGING_SHARE * relay.line.charging_a
    error_a += relay.by_phase.shunt_s * size(phasors.v[2])  # what a fault elsewhere drives in
    return float(error_a + relay.earth_fault.pickup_a / 20)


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
def _phase_ahead(relay: Record, history: Rings) -> int:
    v, i, line = relay.phasors.v, relay.phasors.i, relay.line
    least_a = _error_a(relay)
    # The filters take some of a swing for negative sequence and distortion, and none for zero.
    swinging = relay.power_swing.swinging
    if swinging:
        least_a += 3 * relay.by_phase.shunt_s * size(v[0])
        # Its current can saturate CTs, but their errors come in pulses.
        residual_a = (
            sample(relay, history, 3) + sample(relay, history, 4) + sample(relay, history, 5)
        )
        least_a = max(least_a, abs(residual_a / (3 * ROOT2) - i[0].real) / _MOST_RIPPLE)
    if size(i[0]) < least_a or (size(i[2]) < least_a and not swinging):
        return 0
    references, negatives = _references(relay), phases(0j, 0j, i[2])
    volts = size(references[0])
    for k in range(3):
        live = min(size(relay.phasors.value[k]), volts) > _HEALTHY_PU * line.nominal_v
        zero = dot(i[0], references[k]) > _COSINE * size(i[0]) * volts
        negative = dot(negatives[k], references[k]) > _COSINE * size(i[2]) * volts
        if live and zero and (negative or swinging):
            return 1 << k
    return 0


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
    state={"phase": int} | dict.fromkeys(("pickup", "asked", "on_echo"), TIMER),
)
