"""Comparison of the power's direction in a swing, for a fault that the swing's current hides.

As the sources pass through phase, the power through the line reverses. In a sound phase one end
stops feeding before the other begins. A faulted phase is fed from both for a while, and for longer
with I0 added to its current.

Each end keys the phases that it feeds. If the far end's key arrives when this end has been feeding
for longer than a key can travel, and its current is past its peak, both fed at once. Only a key's
arrival counts, so one that has gone stale trips nothing. The far end follows by the intertrip.
"""

import math

from ied.protection.arithmetic import ALL_PHASES, Record, Rings, dot, kernel, phases, size
from ied.protection.elements.conditions.direction import mid_line_v
from ied.protection.measuring.disturbance import i1_change_a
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

_LIVE_PU, _LEAST_PU = 0.55, 0.25
_BALANCED = 0.1
_COSINE = 0.25  # more than the VTs and the line's data can turn the ends' references apart
_LATENESS_CYCLES = 1.25  # that a key may have, besides the channel's delay
_EARLINESS_MS = 3.0  # that it may seem to have, before samples count as late
_PAST_PEAK = 0.7
_KEY_CYCLES = 2
_SLIP_DISTORTION = 0.35  # of a phasor's change in a nominal cycle: 1/√12, and its ripple
_EARTH_GAIN = 6.0  # on I0, of which a swing has none
_ZERO_SEQUENCE_GAIN = 3.0  # for an earthed transformer


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    if not (relay.power_swing.swinging or own.fed or own.heard):
        return
    cycle, usable = relay.line.cycle, _is_usable(own, relay)
    arrived, own.heard = own.permissive.value & ~own.heard, own.permissive.value
    travel = _LATENESS_CYCLES * cycle + relay.scheme.channel_delay
    amperes = _fed_a(relay, history) if usable else (0.0, 0.0, 0.0)
    own.fed = own.operate = 0
    for k in range(3):
        if amperes[k] <= 0:
            own.fed_for[k] = own.both_for[k] = own.peak_a[k] = 0
            continue
        own.fed |= 1 << k
        own.fed_for[k], own.peak_a[k] = own.fed_for[k] + 1, max(own.peak_a[k], amperes[k])
        ending = own.fed_for[k] > travel and amperes[k] < _PAST_PEAK * own.peak_a[k]
        own.both_for[k] += own.both_for[k] > 0 or (arrived >> k & 1 != 0 and ending)
        if own.both_for[k] > _EARLINESS_MS * relay.line.per_ms:
            own.operate = ALL_PHASES  # one pole would not be closed again in a slip
    # A pause now and then, so that the key of an end that feeds all the time arrives anew.
    own.send = own.fed if relay.phasors.count % (_KEY_CYCLES * cycle) > cycle // 4 else 0


@kernel
def _is_usable(own: Record, relay: Record) -> bool:
    wanted = own.enabled and relay.line.two_ended and not relay.scheme.pilot.none
    sound = relay.supervision.usable and not (relay.open_pole.phases or relay.ct_failure.lost)
    doubted = relay.supervision.late or relay.power_balance.standing
    return bool(wanted and sound and relay.power_swing.swinging and not doubted)


@kernel
def _fed_a(relay: Record, history: Rings) -> tuple[float, float, float]:
    """What each phase feeds at least, in step with the voltage at mid-line that both ends share."""
    phasors = relay.phasors
    v = mid_line_v(relay, phasors.v[1], phasors.i[1])
    if size(v) < _LIVE_PU * relay.line.nominal_v:
        fed_a = _past_all_losses_a(relay) - _error_a(relay, history)
        return fed_a, fed_a, fed_a
    a, b, c = phases((1 + _EARTH_GAIN) * phasors.i[0], phasors.i[1], phasors.i[2])
    references, error_a = phases(0j, v * (1 / size(v)), 0j), _error_a(relay, history)
    return (
        dot(a, references[0]) - _COSINE * size(a) - error_a,
        dot(b, references[1]) - _COSINE * size(b) - error_a,
        dot(c, references[2]) - _COSINE * size(c) - error_a,
    )


@kernel
def _past_all_losses_a(relay: Record) -> float:
    """A balanced fault may leave no voltage at mid-line. Then each end's own has to serve."""
    v, i, line = relay.phasors.v[1], relay.phasors.i, relay.line
    if size(v) < _LEAST_PU * line.nominal_v or size(i[0]) + size(i[2]) > _BALANCED * size(i[1]):
        return 0.0
    losses_w = (line.z1.real + 0.5 * size(line.banks_ohm)) * dot(i[1], i[1])  # with varistors
    return float((dot(v, i[1]) - losses_w) / size(v) - _COSINE * size(i[1]))


@kernel
def _error_a(relay: Record, history: Rings) -> float:
    """What may enter at both ends of a sound line, or seem to."""
    phasors, line, shunt_s = relay.phasors, relay.line, relay.by_phase.shunt_s
    phase_a = 0.5 * relay.power_balance.pickup_a + _COSINE * line.charging_a
    zero_a = SEQUENCE_ERROR * size(phasors.i[1])
    zero_a += _ZERO_SEQUENCE_GAIN * shunt_s * size(phasors.v[0])
    off_nominal_rad = abs(phasors.step_rad * line.cycle - 2 * math.pi)
    moved_a = i1_change_a(relay, history) + off_nominal_rad * size(phasors.i[1])
    saturation_a = phasors.distortion_a - _SLIP_DISTORTION * moved_a
    zero_a += max(saturation_a, 0.0)
    return float(phase_a + shunt_s * size(phasors.v[2]) + (1 + _EARTH_GAIN) * zero_a)


_PERMISSIVE = "SwgPSCH1.TxPrm"
SWING_COMPARISON = ProtectionElement(
    "swing_comparison",
    "Power comparison in a swing",
    _step,
    nodes={"SwgPSCH1": "Comparison of the power's direction in a swing"},
    settings={"enabled": Setting("On", True, key="swing_comparison", stored="SwgPSCH1.Mod")},
    inputs={
        "permissive": BinaryInput(
            "Swing permissive received", Peer.FAR_ENDS, _PERMISSIVE, "SwgPrm", by_phase=True
        )
    },
    outputs={
        "send": BinaryOutput(
            "Send swing permissive", _PERMISSIVE, sent_to=Peer.FAR_ENDS, by_phase=True
        ),
        "operate": BinaryOutput(
            "Swing pilot operate",
            "SwgPSCH1.Op",
            trip=Trip("POTT in a swing", TripKind.INSTANT),
            by_phase=True,
        ),
    },
    state={
        "fed": int,
        "heard": int,
        "fed_for": (int, 3),
        "both_for": (int, 3),
        "peak_a": (float, 3),
    },
)
