"""Directional comparison on incremental quantities, in a fault's first two milliseconds.

The change that a fault makes is driven from the fault, so its energy, the sum of Δv·Δi, flows
away from there. A healthy line can only store energy or lose it. So it cannot give energy out at
all its ends, whatever its capacitance, banks, reactors or taps, and no model of it is needed.

A breaker or a bypass between the VTs is a source too. But it drives a current through the line,
where a fault draws one from every end, in step with the voltage that stood before it.

The permissive is its own, and is never echoed: the argument holds only if every end measures.
"""

import math

from ied.protection.arithmetic import (
    ROOT2,
    Record,
    Rings,
    dot,
    earlier,
    kernel,
    loop_value,
    phases,
    sample,
    size,
)
from ied.protection.elements.conditions.direction import AHEAD, BEHIND, UNDECIDED, mid_line_v
from ied.protection.elements.conditions.selection import THREE_PHASE, phases_of
from linemath.network import Reactor, Transformer
from linemath.settings.model import least_current_a
from processbus.wiring import CLOSED
from scl.declarations import (
    Basis,
    BinaryInput,
    BinaryOutput,
    Peer,
    ProtectionElement,
    Setting,
    Start,
    Trip,
    TripKind,
)

_SPAN_CYCLES = 1.7  # that a change rests on, at the lowest frequency
_WINDOW_CYCLES = 0.5  # for which it is the fault's alone
_SMOOTHING_RAD = 0.11  # a time constant of 0.3 ms at 60 Hz
_JUMP = 4.0  # times the rms of the last cycle's changes
_LEAST_PU = 0.01  # of a change in voltage
_LOAD_SHARE = 0.25  # that a change in current must exceed, since a CT that collapses makes one too
_REVERSE_SHARE = 0.25  # of the current that is forward
_FORWARD_COSINE, _REVERSE_COSINE = 0.4, 0.2
_FIRST_RAD = 0.3  # of the window, before anything is forward
_NAMING_RAD = 0.6
# A fault in one loop keeps its change on one axis. Any other turns with the voltage, and in a
# window of θ strays from every axis by θ/√12 at least. An untransposed line's strays by up to 0.2.
_STRAY_PER_RAD, _MOST_STRAY = 0.28, 0.22
_EARTH_SHARE = 0.15  # of zero sequence, in a fault from one phase


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    cycle, count = relay.line.cycle, relay.phasors.count
    if relay.disturbance.quiet > _SPAN_CYCLES * cycle and count > own.blocked_until:
        own.v = own.i = 0j
        own.v0 = own.i0 = own.standing_v2 = own.standing_a2 = 0.0
        own.age = own.forward = own.send = own.operate = 0
        return
    _measure(own, relay, history)
    bay = relay.supervision
    usable = relay.phasors.good > 2.5 * cycle
    usable = usable and not (relay.fuse_failure.lost or bay.closing.on or bay.breaker_open)
    usable = usable and not (
        relay.open_pole.phases or relay.open_pole.contacts or relay.ct_failure.lost
    )
    usable = usable and not (relay.trip.on and own.age == 0)
    window = int(_WINDOW_CYCLES * cycle)
    if own.age == window or not usable:
        own.age = own.send = 0
    elif own.age or _has_jumped(own, relay):
        _accumulate(own, relay, history)
        _judge(own, relay)
    if own.age == 1:
        own.blocked_until = max(own.blocked_until, count + window + int(relay.scheme.channel_delay))
    own.standing_v2 += (dot(own.v, own.v) - own.standing_v2) / cycle
    own.standing_a2 += (dot(own.replica, own.replica) - own.standing_a2) / cycle
    own.reverse = count < own.reverse_until
    if own.reverse or not usable or count >= own.blocked_until:
        own.forward = own.send = 0
    agreed = own.forward & own.permissive.common
    several = agreed & (agreed - 1) != 0
    own.operate = own.forward if agreed == own.forward or several else 0
    # Faults on both circuits at once look like one between their phases.
    if several and relay.trip.tripping.single_pole and relay.line.k0m != 0:
        own.operate = 0


@kernel
def _change(relay: Record, history: Rings, channel: int) -> float:
    """Since a period ago, less what that was half a period ago, which takes out most of a swing."""
    half = math.pi / relay.phasors.step_rad
    now = sample(relay, history, channel) - earlier(relay, history, channel, 2 * half)
    return now + earlier(relay, history, channel, half) - earlier(relay, history, channel, 3 * half)


@kernel
def _space_vector(a: float, b: float, c: float) -> complex:
    """The two aerial modes, which no other circuit couples into. Phase A lies on the real axis."""
    return complex((2 * a - b - c) / 3, (b - c) / math.sqrt(3))


@kernel
def _measure(own: Record, relay: Record, history: Rings) -> None:
    step_rad, along = relay.phasors.step_rad, relay.line.along
    share = step_rad / (step_rad + _SMOOTHING_RAD)
    a, b, c = _change(relay, history, 0), _change(relay, history, 1), _change(relay, history, 2)
    own.v += (_space_vector(a, b, c) - own.v) * share
    own.v0 += ((a + b + c) / 3 - own.v0) * share
    a, b, c = _change(relay, history, 3), _change(relay, history, 4), _change(relay, history, 5)
    rise = (_space_vector(a, b, c) - own.i) * share
    own.i += rise
    own.i0 += ((a + b + c) / 3 - own.i0) * share
    own.replica = own.i * along.real + rise * (along.imag / step_rad)


@kernel
def _has_jumped(own: Record, relay: Record) -> bool:
    least_v, least_a = ROOT2 * _LEAST_PU * relay.line.nominal_v, ROOT2 * own.pickup_a
    by_voltage = dot(own.v, own.v) > _JUMP**2 * own.standing_v2 + (2 * least_v) ** 2
    return bool(
        by_voltage or dot(own.replica, own.replica) > _JUMP**2 * own.standing_a2 + least_a**2
    )


@kernel
def _accumulate(own: Record, relay: Record, history: Rings) -> None:
    if own.age == 0:
        _begin(own, relay, history)
    own.age += 1
    own.before_v *= relay.phasors.turn
    own.energy -= dot(own.v, own.i)
    own.drawn += dot(own.before_v, own.i)
    own.v2, own.a2 = own.v2 + dot(own.v, own.v), own.a2 + dot(own.i, own.i)
    own.zero_v2, own.zero_a2 = own.zero_v2 + own.v0**2, own.zero_a2 + own.i0**2
    own.peak_v, own.peak_a = max(own.peak_v, size(own.v)), max(own.peak_a, size(own.i))
    replicas, before = phases(0j, own.replica, 0j), phases(0j, own.before_v, 0j)
    for loop in range(6):
        scale = 1.0 if loop < 3 else 1 / 3
        own.loop_a2[loop] += scale * loop_value(replicas, loop).real ** 2
        own.loop_v2[loop] += scale * loop_value(before, loop).real ** 2


@kernel
def _begin(own: Record, relay: Record, history: Rings) -> None:
    phasors, line = relay.phasors, relay.line
    own.forward, own.send, own.direction = 0, 0, UNDECIDED
    own.energy = own.drawn = own.v2 = own.a2 = own.zero_v2 = own.zero_a2 = 0.0
    own.peak_v = own.peak_a = 0.0
    for loop in range(6):
        own.loop_a2[loop] = own.loop_v2[loop] = 0.0
    own.before_v = mid_line_v(relay, phasors.v[1], phasors.i[1])
    own.least_v = ROOT2 * _LEAST_PU * line.nominal_v + _JUMP * math.sqrt(own.standing_v2)
    own.least_a = ROOT2 * (
        own.pickup_a + _LOAD_SHARE * min(phasors.largest_a, line.nominal_v / line.load_ohm)
    )
    own.least_a += _JUMP * math.sqrt(own.standing_a2)
    # An earthed circuit's induced current would look like a fault's, to VTs on the buses.
    own.live = relay.supervision.flowing.on or relay.supervision.position.value == CLOSED


@kernel
def _judge(own: Record, relay: Record) -> None:
    window_rad, count = own.age * relay.phasors.step_rad, relay.phasors.count
    most = 0
    for loop in range(1, 6):
        most = loop if own.loop_a2[loop] > own.loop_a2[most] else most
    outward = own.energy / math.sqrt(own.v2 * own.a2)
    in_step = own.drawn / math.sqrt(own.loop_v2[most] * own.a2)
    inward = outward < -_REVERSE_COSINE and own.peak_v > 0.5 * own.least_v
    inward = inward and own.peak_a > _REVERSE_SHARE * own.least_a
    passing = in_step < -_FORWARD_COSINE and own.peak_a > own.least_a
    if not own.send and (inward or passing):
        memory = 2 * _WINDOW_CYCLES * relay.line.cycle + relay.scheme.channel_delay
        own.reverse_until = count + int(memory)
    large = own.peak_a > own.least_a and own.peak_v > own.least_v and window_rad > _FIRST_RAD
    ahead = large and own.live and outward > _FORWARD_COSINE
    # A fast swing can hide any step in voltage. Half of one will do, with the current in step.
    drawing = own.peak_a > own.least_a and own.peak_v > 0.5 * own.least_v and own.live
    drawing = drawing and min(outward, in_step) > _FORWARD_COSINE and window_rad > _NAMING_RAD
    if own.direction == UNDECIDED:
        likely = ahead or (drawing and relay.power_swing.swinging)
        own.direction = BEHIND if inward else AHEAD if likely else UNDECIDED
    keys = own.send or (ahead and in_step > _FORWARD_COSINE and count >= own.reverse_until)
    # In a swing the blocking scheme has only the zones, which a resistive fault may stay out of.
    runs = relay.scheme.pilot.pott or (relay.scheme.pilot.blocking and relay.power_swing.swinging)
    if keys and not own.forward and own.enabled and runs:
        own.fault_type, sure = _name(own, most, window_rad)
        own.send = phases_of(own.fault_type)
        own.forward = own.send if sure else 0


@kernel
def _name(own: Record, most: int, window_rad: float) -> tuple[int, bool]:
    """The likeliest index into `FAULT_TYPES`, and whether it is sure. `most` is the main loop."""
    across = 3 + (most + 1) % 3 if most < 3 else (most + 2) % 3
    stray = math.sqrt(own.loop_a2[across] / (own.loop_a2[most] + own.loop_a2[across]))
    on_axis = stray < min(_STRAY_PER_RAD * window_rad, _MOST_STRAY)
    earth = math.sqrt(max(own.zero_a2 / own.a2, own.zero_v2 / own.v2))
    late = window_rad > _NAMING_RAD
    if most < 3 and earth > _EARTH_SHARE and stray < 0.26:
        return most, late and on_axis
    if most >= 3 and on_axis:
        # Three phases stray hardly more, while they pass through the axis.
        clear = stray < 0.6 * _STRAY_PER_RAD * window_rad or window_rad > 2 * _NAMING_RAD
        return most + 3 * (earth > 0.3 * _EARTH_SHARE), late and clear
    if earth < 0.3 * _EARTH_SHARE:
        return THREE_PHASE, late
    healthy = 0
    for k in range(1, 3):
        if own.loop_a2[k] * own.loop_v2[healthy] < own.loop_a2[healthy] * own.loop_v2[k]:
            healthy = k
    return 6 + (healthy + 1) % 3, late


def _pickup_a(basis: Basis) -> float:
    """Some end feeds at most half of a reactor's inrush, or of a fault behind a transformer."""
    network, amperes = basis.network, 2 * least_current_a(basis.phase_v, basis.z1_ohm)
    for each in network.between_vts(basis.terminal.circuit):
        if isinstance(each, Reactor):
            amperes += each.rating_var / (3 * basis.phase_v)
        elif isinstance(each, Transformer):
            amperes += each.rating_va / (3 * basis.phase_v * each.impedance_pu)
    return amperes


_PERMISSIVE = "IncPSCH1.TxPrm"
_SUMS = ("energy", "drawn", "v2", "a2", "zero_v2", "zero_a2", "peak_v", "peak_a")
INCREMENTAL = ProtectionElement(
    "incremental",
    "Incremental directional comparison",
    _step,
    nodes={"IncPSCH1": "Directional comparison on incremental quantities"},
    settings={
        "enabled": Setting("On", True, key="incremental", stored="IncPSCH1.Mod"),
        "pickup_a": Setting(
            "Least change in current", _pickup_a, "A", (1, 1e5), key="incremental_pickup_a"
        ),
    },
    inputs={
        "permissive": BinaryInput(
            "Incremental permissive received", Peer.FAR_ENDS, _PERMISSIVE, "IncPrm", by_phase=True
        )
    },
    outputs={
        "send": BinaryOutput(
            "Send incremental permissive", _PERMISSIVE, sent_to=Peer.FAR_ENDS, by_phase=True
        ),
        "forward": BinaryOutput(start=Start.FORWARD, by_phase=True),  # once the phases are sure
        "reverse": BinaryOutput("Incremental reverse"),
        "operate": BinaryOutput(
            "Incremental operate",
            "IncPSCH1.Op",
            trip=Trip("POTT incremental", TripKind.INSTANT),
            by_phase=True,
        ),
    },
    state={
        "direction": int,  # of the last window
        "fault_type": int,
        # The smoothed changes: in the aerial modes as space vectors, and in the zero sequence.
        "v": complex,
        "i": complex,
        "replica": complex,  # the drop that `i` makes in an ohm of line
        "v0": float,
        "i0": float,
        "standing_v2": float,  # the mean squares of `v` and `replica`
        "standing_a2": float,
        "age": int,  # of the window, or 0 if none is open
        "before_v": complex,  # at the middle of the line, had nothing happened
        "least_v": float,
        "least_a": float,
        "live": bool,
        "loop_a2": (float, 6),  # sums of squares, of `replica` and of `before_v`
        "loop_v2": (float, 6),
        "blocked_until": int,
        "reverse_until": int,
    }
    | dict.fromkeys(_SUMS, float),
)
