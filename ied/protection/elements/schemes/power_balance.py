"""Comparison of the active power at a line's ends, for a resistive fault that looks like load.

A healthy line gives out what it takes in, less its losses, also in a swing or a fault elsewhere.
Each end sends the least that it can be feeding in, after all that its instruments may err by. So
the sum is positive only with a fault on the line. It needs no clock, and no past to compare with.

A value is the least of an interval, and each end sets it against the least of its own last two.
They then share an instant, however fast the power moves. Every end must find the surplus and send
a permissive, so a value that has gone stale trips nothing.
"""

import math
from functools import partial

from ied.protection.arithmetic import (
    ALL_PHASES,
    TIMER,
    Record,
    Rings,
    Trio,
    delay,
    dot,
    kernel,
    phases,
    sequences,
    size,
)
from ied.protection.elements.conditions.fuse_failure import voltage_before
from ied.protection.measuring.disturbance import i1_change_a
from ied.protection.measuring.phasors import is_distorted
from linemath.network import Transformer
from linemath.settings.model import least_current_a
from scl.declarations import (
    AnalogueInput,
    AnalogueOutput,
    Basis,
    BinaryInput,
    BinaryOutput,
    Peer,
    ProtectionElement,
    Setting,
    Trip,
    TripKind,
)

_READINGS_PER_CYCLE = 4
_INTERVAL_CYCLES = 2.0  # besides the channel's delay
_ERROR_PU = 0.08  # of the power: class 3P VTs, the CTs, and what another circuit induces
_VARISTOR_SHARE = 0.2  # of a bank's reactance: half of the most that it shows as resistance
_LEAST_PU, _MOST_PU = 0.5, 1.2  # of a voltage that is believed, and of one that is not known
_MEMORY_CYCLES, _STEADY, _IN_LINE = 12, 0.05, 0.7
_DEADBAND = 0.04
_LOW_SIDE_CYCLES = 40  # for a tapped transformer's own protection
_OVERLOAD = 1.5
_DISTURBED_CYCLES = 60
_STANDING_CYCLES, _RESTORED_CYCLES = 120, 600


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    line, stride = relay.line, relay.line.cycle // _READINGS_PER_CYCLE
    if relay.phasors.count % stride or not own.enabled or relay.scheme.pilot.none:
        return
    own.running_w, own.age = min(own.running_w, _least_w(relay, history)), own.age + stride
    pickup_w = 3 * line.nominal_v * own.pickup_a
    load_w = 3 * line.nominal_v * own.lasting_a
    if own.running_w == -math.inf:  # the intervals begin afresh with the next good reading
        own.before_w, own.last_w, own.running_w, own.age = -math.inf, -math.inf, math.inf, 0
    elif own.age >= _INTERVAL_CYCLES * line.cycle + relay.scheme.channel_delay:
        own.before_w, own.last_w, own.running_w, own.age = own.last_w, own.running_w, math.inf, 0
        _report(own, _DEADBAND * (pickup_w + abs(own.last_w)))
    here_w = min(own.running_w, own.last_w, own.before_w)
    surplus_w = here_w + own.far_power.total if own.far_power.good else -math.inf
    if math.isfinite(surplus_w):
        _look_for_a_standing_surplus(own, surplus_w > min(0.5 * pickup_w, 0.8 * load_w))
    wait = _LOW_SIDE_CYCLES * _READINGS_PER_CYCLE
    outlasted = delay(own.over_load, surplus_w > load_w, wait, 0.0)
    started = (surplus_w > pickup_w or outlasted) and not own.standing
    own.send = started or (own.send and relay.trip.on)
    # CTs that are all shorted disturb only their own end, and that then neither feeds nor carries.
    if own.compared and relay.disturbance.quiet < stride:
        own.disturbed_until = relay.phasors.count + _DISTURBED_CYCLES * line.cycle
    disturbed = relay.phasors.count < own.disturbed_until
    sound = here_w > 0 or relay.supervision.carrying == ALL_PHASES
    own.operate = started and own.permissive.common != 0 and disturbed and sound


@kernel
def _least_w(relay: Record, history: Rings) -> float:
    """What this end feeds in at least, past its share of the losses. Minus infinity if unknown."""
    phasors, line, fuse = relay.phasors, relay.line, relay.fuse_failure
    bad_ct = is_distorted(relay) or relay.direction.saturated.on or relay.ct_failure.lost
    if not phasors.measuring or bad_ct or relay.supervision.late or relay.trip.on:
        return -math.inf
    if relay.supervision.breaker_open or _feeds_by_memory(relay, history):
        return 0.0
    v0, v1, v2 = _voltages(relay)
    unbalance_a = size(phasors.i[0]) + size(phasors.i[2])
    amperes = size(phasors.i[1]) + unbalance_a
    ohms = line.z1.real + _VARISTOR_SHARE * size(line.banks_ohm)
    error_v = _ERROR_PU * line.nominal_v + size(v0) + size(v2) + ohms * amperes
    # The unbalance that a blown fuse hides shows in the far end's voltages, or in the currents.
    error_a = phasors.distortion_a + (2 * unbalance_a if fuse.lost else 0.0)
    fed_w = 3 * (dot(v1, phasors.i[1]) - error_v * amperes - error_a * line.nominal_v)
    # A low voltage may be a fuse's. That hides an outflow, but makes no infeed of it.
    low = size(v1) < _LEAST_PU * line.nominal_v and (fed_w < 0 or fuse.lost)
    if low or not (relay.supervision.usable or fuse.lost):
        return float(-3 * _MOST_PU * line.nominal_v * amperes)
    return float(fed_w)


@kernel
def _feeds_by_memory(relay: Record, history: Rings) -> bool:
    """With all fuses blown: a steady current, soon after its step, in line with the old voltage."""
    disturbance, i = relay.disturbance, relay.phasors.i[1]
    fresh = disturbance.held and disturbance.age < _MEMORY_CYCLES * relay.line.cycle
    if not (fresh and relay.fuse_failure.lost == ALL_PHASES):
        return False
    v, steady = voltage_before(relay), i1_change_a(relay, history) < _STEADY * size(i)
    return bool(steady and dot(v, i) > _IN_LINE * size(v) * size(i))


@kernel
def _voltages(relay: Record) -> Trio:
    """By sequence. A sound phase stands in for one that is open or has lost its fuse."""
    lacking, value = relay.fuse_failure.lost | relay.open_pole.phases, relay.phasors.value
    turns, sound_v = phases(0j, 0j, 1 + 0j), 0j
    for k in range(3):
        sound_v = sound_v if lacking >> k & 1 else value[k] * turns[k]
    a, b, c = phases(0j, sound_v, 0j)
    return sequences(
        a if lacking & 1 else value[0],
        b if lacking & 2 else value[1],
        c if lacking & 4 else value[2],
    )


@kernel
def _report(own: Record, deadband_w: float) -> None:
    """What is sent stays just under the measurement, and changes seldom."""
    power = own.power
    if power.value == 0 or not 0 <= own.last_w - power.value < 2 * deadband_w:
        power.value, power.changes = own.last_w - deadband_w, (power.changes + 1) & 0xFF


@kernel
def _look_for_a_standing_surplus(own: Record, surplus: bool) -> None:
    """One from the start, or a lasting one, is a reversed CT or a load that nobody has declared."""
    if not own.compared:
        own.compared, own.lasting.on = True, surplus
    pickup, dropout = _STANDING_CYCLES * _READINGS_PER_CYCLE, _RESTORED_CYCLES * _READINGS_PER_CYCLE
    own.standing = delay(own.lasting, surplus, pickup, dropout)


def _pickup_a(basis: Basis, of_load: bool = False) -> float:
    """The active current through a transformer is at most half that of a fault behind it."""
    amperes = 2 * least_current_a(basis.phase_v, basis.z1_ohm)
    for each in basis.network.between_vts(basis.terminal.circuit):
        if isinstance(each, Transformer):
            multiple = _OVERLOAD if of_load else 0.5 / each.impedance_pu
            amperes += multiple * each.rating_va / (3 * basis.phase_v)
    return amperes


def _prepare(own: Record, relay: Record) -> None:
    """A pickup that was set by hand may allow for a load that the line file lacks."""
    derived = math.isclose(own.pickup_a, own.derived_a, rel_tol=0.01)
    own.lasting_a = own.load_a if derived else own.pickup_a


_PERMISSIVE, _POWER = "PwrPSCH1.TxPrm", "PwrGGIO1.AnIn1"
POWER_BALANCE = ProtectionElement(
    "power_balance",
    "Power balance",
    _step,
    nodes={
        "PwrPSCH1": "Comparison of the ends' active power",
        "PwrGGIO1": "The least active power that this end feeds into the line, in watts",
    },
    settings={
        "enabled": Setting("On", True, key="power_balance", stored="PwrPSCH1.Mod"),
        "pickup_a": Setting(
            "Least surplus, as a current in three phases",
            _pickup_a,
            "A",
            (1, 1e5),
            key="power_balance_pickup_a",
        ),
        "derived_a": Setting("That pickup, as derived", _pickup_a, "A", follows_line=True),
        "load_a": Setting(
            "The same, with the transformers' load and not their faults",
            partial(_pickup_a, of_load=True),
            "A",
            follows_line=True,
        ),
    },
    inputs={
        "permissive": BinaryInput(
            "Power permissive received", Peer.FAR_ENDS, _PERMISSIVE, "PwrPrm"
        ),
        "far_power": AnalogueInput("", Peer.FAR_ENDS, _POWER, "Pwr"),
    },
    outputs={
        "send": BinaryOutput("Send power permissive", _PERMISSIVE, sent_to=Peer.FAR_ENDS),
        "power": AnalogueOutput("", _POWER, sent_to=Peer.FAR_ENDS),
        "standing": BinaryOutput("Power balance blocked"),
        "operate": BinaryOutput(
            "Power balance operate", "PwrPSCH1.Op", trip=Trip("Power balance", TripKind.INSTANT)
        ),
    },
    state={
        "age": int,  # of the running interval
        "running_w": float,  # the least of that, and of the two before it
        "last_w": float,
        "before_w": float,
        "compared": bool,
        "disturbed_until": int,
        "lasting": TIMER,
        "lasting_a": float,
        "over_load": TIMER,
    },
    prepare=_prepare,
    persists=True,
)
