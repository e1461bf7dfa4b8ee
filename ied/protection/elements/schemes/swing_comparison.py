"""Comparison of the power's direction in a swing, for a fault that the swing's current hides.

As the sources pass through phase, the power through the line reverses. In a sound phase one end
stops feeding before the other begins. A faulted phase is fed from both for a while.

Each end keys the phases that it feeds. If the far end's key arrives while this end has been feeding
for longer than the key can have travelled, both fed at once. Only a key's arrival counts, so one
that has gone stale trips nothing. The far end follows by the intertrip.
"""

from ied.protection.arithmetic import ALL_PHASES, Record, Rings, dot, kernel, phases, size
from ied.protection.elements.conditions.direction import mid_line_v
from ied.protection.measuring.disturbance import i1_change_a
from scl.declarations import (
    BinaryInput,
    BinaryOutput,
    Peer,
    ProtectionElement,
    Setting,
    Trip,
    TripKind,
)

_LIVE_PU = 0.55
_COSINE = 0.35  # more than the VTs and the line's data can turn the ends' references apart
_LATENESS_CYCLES = 1.25  # that a key may have, besides the channel's delay
_SLIP_DISTORTION = 0.35  # of a phasor's change in a period: 1/√12, and its ripple
_SATURATION_GAIN = 3.0
_ZERO_SEQUENCE_GAIN = 3.0  # for an earthed transformer


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    if not (relay.power_swing.swinging or own.send or own.heard):
        return
    own.send = _fed_phases(relay, history) if _is_usable(own, relay) else 0
    arrived, own.heard = own.permissive.value & ~own.heard, own.permissive.value
    travel = _LATENESS_CYCLES * relay.line.cycle + relay.scheme.channel_delay
    own.operate = 0
    for k in range(3):
        own.fed_for[k] = own.fed_for[k] + 1 if own.send >> k & 1 else 0
        if arrived >> k & 1 and own.fed_for[k] > travel:
            own.operate = ALL_PHASES  # one pole would not be closed again in a slip


@kernel
def _is_usable(own: Record, relay: Record) -> bool:
    wanted = own.enabled and relay.line.two_ended and not relay.scheme.pilot.none
    sound = relay.supervision.usable and not (relay.open_pole.phases or relay.ct_failure.lost)
    return bool(wanted and sound and relay.power_swing.swinging)


@kernel
def _fed_phases(relay: Record, history: Rings) -> int:
    """Those whose current is in step with the voltage at mid-line, which both ends share."""
    phasors, line = relay.phasors, relay.line
    v = mid_line_v(relay, phasors.v[1], phasors.i[1])
    if size(v) < _LIVE_PU * line.nominal_v:
        return 0
    unbalance_v = _ZERO_SEQUENCE_GAIN * size(phasors.v[0]) + size(phasors.v[2])
    saturation_a = phasors.distortion_a - _SLIP_DISTORTION * i1_change_a(relay, history)
    least_a = 0.5 * relay.power_balance.pickup_a + relay.by_phase.shunt_s * unbalance_v
    least_a += _COSINE * line.charging_a + _SATURATION_GAIN * max(saturation_a, 0.0)
    references, fed = phases(0j, v * (1 / size(v)), 0j), 0
    for k in range(3):
        i = phasors.value[3 + k]
        fed |= (dot(i, references[k]) > _COSINE * size(i) + least_a) << k
    return fed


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
    state={"heard": int, "fed_for": (int, 3)},
)
