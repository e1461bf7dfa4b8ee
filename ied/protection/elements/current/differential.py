"""Line differential (87L), by phase and by sequence, on the samples of all of the line's ends.

Every end hears all the others and decides for itself, so one with no infeed trips as soon as the
rest. Distance runs beside it, and carries on alone while it is blocked.
"""

import math
from collections.abc import Iterator

from ied.protection.arithmetic import (
    A2,
    ALL_PHASES,
    ROOT2,
    TIMER,
    A,
    Record,
    Rings,
    delay,
    is_one_phase,
    kernel,
    layout,
    sequences,
    size,
)
from ied.protection.elements.conditions.ct_failure import (
    ALARM_CYCLES,
    NONE_OF_LOAD,
    NONE_OF_PICKUP,
    RESTORED_CYCLES,
)
from ied.protection.measuring.ends import (
    ENDS,
    MOST_CHARGING,
    are_in_step,
    compensate,
    count_ends,
    has_slipped,
    take_row,
)
from ied.protection.measuring.phasors import window
from linemath.finding import Finding
from linemath.settings import differential
from scl.declarations import Basis, BinaryOutput, ProtectionElement, Setting, Trip, TripKind

_PHASE_CYCLES = 0.3  # by when each phase of a fault has shown
_SEQUENCE_CYCLES = 0.4
_SLIP_CYCLES = 0.2
_SECURE_MS = 1000.0  # after a through fault, whose offset may take long to saturate a CT
_STARTING_CYCLES = 2
_THROUGH = 0.25  # of the change in differential current
_SKEW_MS = 3.0  # by which a clock's error and the wave's travel may part the ends' views
_INTERNAL_CYCLES = 4.0
_RINGING = 3.0  # times the charging current: the most that a line's ringing leaks into a phasor
_SATURATION_ERROR = 3.0  # times the distortion that comes with it
_DEEP_DISTORTION = 0.4  # of a CT's fundamental, from which that says nothing of the primary's size
_CT_MISMATCH, _CT_MISMATCH_IN_FAULT = 0.05, 0.1  # of the phases' restraint, as an unbalance
_HEALTHY_PU = 0.7
_STEADY_CYCLES = 3
_BLOCKED_CYCLES = 3.0  # before the alarm
_NONE_CYCLES = 0.25  # less than either element takes
_DISTURBED_PU = 0.04
# An index into `FAULT_TYPES` for each set of phases, and then for each with current to earth.
_FAULT_TYPES = (0, 0, 1, 3, 2, 5, 4, 9, 0, 0, 1, 6, 2, 8, 7, 9)

_PHASE = layout(
    peak_a=float,  # of the differential current's change, of late
    secure=int,  # for so many more samples
    internal=TIMER,  # a heavy fault began with no through current
    saturated=TIMER,
    ct_lost=TIMER,
    error_a=float,  # that may lie in the differential current, besides the slope's
    pickup=TIMER,
)


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    if not own.enabled:
        return
    ends, cycle, count = own.ends, relay.line.cycle, count_ends(history)
    own.idle += 1
    while take_row(ends, relay, history):
        own.idle = 0
        _watch_for_through_faults(own, relay)
        _watch_for_a_disturbance(own, relay, count)
        if delay(own.slip, has_slipped(ends, relay, count), _SLIP_CYCLES * cycle, 0.0):
            ends.good = 0
        if ends.good >= window(relay):
            _judge(own, relay, count)
        else:
            _stand_down(own, relay)
    blind = ends.good < window(relay) or own.idle > cycle
    if blind or not relay.phasors.measuring:
        own.by_phase = own.by_negative = own.by_zero = own.faulted = 0
    wait = _BLOCKED_CYCLES * cycle + relay.scheme.channel_delay
    own.blocked = delay(own.alarm, blind, wait, 0.0)
    lost = own.phase[0].ct_lost.on or own.phase[1].ct_lost.on or own.phase[2].ct_lost.on
    own.ct_failure = delay(own.ct_alarm, lost, ALARM_CYCLES * cycle, 0.0)


@kernel
def _stand_down(own: Record, relay: Record) -> None:
    """A through fault may begin unseen while samples are missing."""
    unseen = _SECURE_MS * relay.line.per_ms if own.served else _STARTING_CYCLES * relay.line.cycle
    for k in range(3):
        phase = own.phase[k]
        phase.internal.on = False
        phase.secure, phase.pickup.on, phase.pickup.count = int(unseen), False, 0
    for n in range(2):
        own.sequence[n].on, own.sequence[n].count = False, 0
    own.clocks_unproved = own.served
    own.steady, own.judged = _STEADY_CYCLES * relay.line.cycle, False
    own.by_phase = own.by_negative = own.by_zero = 0


@kernel
def _watch_for_through_faults(own: Record, relay: Record) -> None:
    """A CT is true until it saturates, so a fault elsewhere first shows as a through current."""
    least_a, cycle, peak_a, through_a = 0.5 * ROOT2 * own.zero_pickup_a, relay.line.cycle, 0.0, 0.0
    own.steady += 1
    for k in range(3):
        phase, measured = own.phase[k], own.ends.phase[k]
        phase.peak_a = max(measured.change_a, phase.peak_a * (1 - 0.5 / cycle))
        peak_a, through_a = max(peak_a, phase.peak_a), max(through_a, measured.through_a)
        if measured.change_a > least_a:
            own.steady = 0
    skew = _SKEW_MS * relay.line.per_ms
    for k in range(3):
        phase, measured = own.phase[k], own.ends.phase[k]
        heavy = measured.change_a > measured.restraint_a + _RINGING * own.shunt_a + own.pickup_a
        delay(phase.internal, heavy and not phase.secure, skew, _INTERNAL_CYCLES * cycle)
        phase.secure -= phase.secure > 0
        # Until the frequency is known, load differs from one period to the next.
        floor_a = least_a + 0.25 * measured.restraint_a * (not relay.frequency.locked)
        through = measured.through_a > floor_a + _THROUGH * phase.peak_a
        if (through or through_a > floor_a + _THROUGH * peak_a) and not phase.internal.on:
            phase.secure = int(_SECURE_MS * relay.line.per_ms)


@kernel
def _watch_for_a_disturbance(own: Record, relay: Record, count: int) -> None:
    """A fault changes a voltage or raises a current somewhere. A CT that fails does neither."""
    ends, line = own.ends, relay.line
    comparable = ends.good > window(relay) and relay.frequency.locked
    own.disturbed -= own.disturbed > 0
    for n in range(3 * count):
        each, load_a = ends.channel[n], 0.5 * ends.phase[n % 3].restraint_a
        none_a = ROOT2 * max(NONE_OF_LOAD * load_a, NONE_OF_PICKUP * own.zero_pickup_a)
        each.none = each.none + 1 if abs(each.now_a) < none_a else 0
        risen = abs(each.now_a) - abs(each.now_a - each.change_a) > 2 * none_a
        if comparable and (risen or abs(each.change_v) > ROOT2 * _DISTURBED_PU * line.nominal_v):
            own.disturbed = _STEADY_CYCLES * line.cycle


@kernel
def _has_lost_a_ct(own: Record, relay: Record, count: int, k: int) -> bool:
    """Whether an end shows none of a load that the others carry.

    Unlike an end with no infeed, it had that load a period ago, or has it in its other phases.
    """
    measured, cycle, lost = own.ends.phase[k], relay.line.cycle, False
    was_lost, differential_a = own.phase[k].ct_lost.on, size(measured.differential)
    calm = not own.disturbed and measured.least_v > _HEALTHY_PU * relay.line.nominal_v
    calm = calm and not (relay.open_pole.phases | own.by_phase) >> k & 1
    for end in range(count):
        each, others_a = own.ends.channel[3 * end + k], 0.0
        if each.none > _NONE_CYCLES * cycle and differential_a > 0.5 * own.zero_pickup_a:
            for other in range(1, 3):
                others_a = max(others_a, size(own.ends.channel[3 * end + (k + other) % 3].amperes))
            vanished = min(abs(each.change_a), differential_a) > 0.5 * own.pickup_a
            lost |= was_lost or (calm and (vanished or others_a > 0.5 * differential_a))
    return delay(own.phase[k].ct_lost, lost, 0.0, RESTORED_CYCLES * cycle)


@kernel
def _judge(own: Record, relay: Record, count: int) -> None:
    ends, cycle = own.ends, relay.line.cycle
    ends.v0 = 0.0
    for k in range(3):
        ends.phase[k].differential = ends.phase[k].total
    for n in range(1 + (own.reactors_y1 != 0)):
        compensate(ends, relay, count, own.y1 + n * own.reactors_y1, own.y0 + n * own.reactors_y0)
    a, b, c = ends.phase[0], ends.phase[1], ends.phase[2]
    zero, positive, negative = sequences(a.differential, b.differential, c.differential)
    _follow_standing(own, relay, count, positive, negative)
    likely, confirmed, usable, earthed_a = 0, 0, True, _transformers_a(own, relay, zero, negative)
    for k in range(3):
        phase, measured = own.phase[k], ends.phase[k]
        _estimate_error(own, relay, count, k, earthed_a)
        ringing_a = min(measured.distortion_a, _RINGING * own.shunt_a)
        # A series capacitor or a third end may go on to turn one end's current outwards.
        slope = own.slope * (0.5 if phase.internal.on else 1.0)
        excess_a = size(measured.differential) - max(own.pickup_a, slope * measured.restraint_a)
        blocked = _has_lost_a_ct(own, relay, count, k) or phase.saturated.on or own.standing
        error_a = math.inf if blocked else phase.error_a + ringing_a
        confirmed |= delay(phase.pickup, excess_a > error_a, _PHASE_CYCLES * cycle, 0.0) << k
        likely |= (excess_a > 0.5 * error_a) << k
        usable &= not blocked
    # The first phase to be sure takes the fault's others with it, so that one trip names them all.
    own.by_phase = confirmed | likely & (own.by_phase or ALL_PHASES * (confirmed != 0))
    usable = usable and not (relay.open_pole.phases or relay.trip.poles)
    _judge_sequences(own, relay, count, zero, negative, usable)
    own.faulted = own.by_phase | own.by_negative | own.by_zero
    if own.faulted:
        own.fault_type = _fault_type(own, zero)
    own.served = own.judged = True


@kernel
def _fault_type(own: Record, zero: complex) -> int:
    phase, faulted = own.ends.phase, int(own.faulted)
    a, b, c = size(phase[0].differential), size(phase[1].differential), size(phase[2].differential)
    if not is_one_phase(faulted) and min(a, b, c) > 0.3 * max(a, b, c):
        faulted = ALL_PHASES
    return _FAULT_TYPES[faulted + 8 * (3 * size(zero) > 0.1 * max(a, b, c))]


@kernel
def _transformers_a(own: Record, relay: Record, zero: complex, negative: complex) -> float:
    """The most I0 that earthed transformers on the line may be drawing.

    A coupled circuit induces a V0 out there that no end can see. But a fault draws I2 as well.
    """
    unmatched_a = (size(zero) - size(negative)) * relay.line.earthed_tap
    return float(max(MOST_CHARGING * own.transformers_y0 * own.ends.v0, unmatched_a))


@kernel
def _estimate_error(own: Record, relay: Record, count: int, k: int, earthed_a: float) -> None:
    """Of the compensation, and of the CTs.

    What a saturated CT loses flows while its own output is nothing, whereas an end that feeds a
    fault on the line is in step with the differential current, however distorted both are.
    """
    phase, measured, cycle = own.phase[k], own.ends.phase[k], relay.line.cycle
    sag = max(1 - measured.least_v / relay.line.nominal_v, 0.0)  # or a blown fuse
    phase.error_a = MOST_CHARGING * sag * own.shunt_a + earthed_a
    if not phase.secure:
        phase.saturated.on = False
        return
    # A current that never crosses zero can hold a core saturated, with no output to distort.
    distortion_a, offset_a, deep = 0.0, abs(measured.offset_a), False
    for end in range(count):
        each = own.ends.channel[3 * end + k]
        if each.with_differential < 0.5 * each.power:
            shared_a = min(each.distortion_a, measured.distortion_a)
            distortion_a = max(distortion_a, shared_a)
            deep |= shared_a > _DEEP_DISTORTION * size(each.amperes) + 0.2 * own.zero_pickup_a
    phase.error_a += max(_SATURATION_ERROR * distortion_a, offset_a)
    deep = deep and size(measured.differential) > 0.5 * own.zero_pickup_a
    delay(phase.saturated, deep, 0.0, 0.5 * cycle)
    if deep or max(distortion_a, offset_a) > 0.5 * own.zero_pickup_a:
        phase.secure = max(phase.secure, _STARTING_CYCLES * cycle)


@kernel
def _judge_sequences(
    own: Record, relay: Record, count: int, zero: complex, negative: complex, usable: bool
) -> None:
    """Load does not restrain these, so they see a fault that is small beside it."""
    ends, zero_a, negative_a, mismatch_a = own.ends, 0.0, 0.0, 0.0
    # What stands beside the charging current may be compensated differently in each phase.
    error_a = min(size(own.standing_a), own.shunt_a)
    for end in range(count):
        a, b, c = ends.channel[3 * end], ends.channel[3 * end + 1], ends.channel[3 * end + 2]
        i0, _, i2 = sequences(a.amperes, b.amperes, c.amperes)
        zero_a, negative_a = zero_a + 3 * size(i0), negative_a + 3 * size(i2)
    for k in range(3):
        share = _CT_MISMATCH_IN_FAULT if own.phase[k].secure else _CT_MISMATCH
        mismatch_a = max(mismatch_a, share * ends.phase[k].restraint_a)
        error_a += own.phase[k].error_a + ends.phase[k].distortion_a
    wait = _SEQUENCE_CYCLES * relay.line.cycle
    least_a = max(own.negative_pickup_a, own.slope * negative_a, mismatch_a) + error_a
    by_negative = delay(own.sequence[0], usable and 3 * size(negative) > least_a, wait, 0.0)
    least_a = max(own.zero_pickup_a, own.slope * zero_a, mismatch_a) + error_a
    by_zero = delay(own.sequence[1], usable and 3 * size(zero) > least_a, wait, 0.0)
    faulted = _faulted_phases(own) if by_negative or by_zero else 0
    own.by_negative, own.by_zero = faulted * by_negative, faulted * by_zero


@kernel
def _faulted_phases(own: Record) -> int:
    """Those in which the differential current has grown most."""
    phase, before = own.ends.phase, own.standing_a
    a = size(phase[0].differential - before)
    b = size(phase[1].differential - A2 * before)
    c = size(phase[2].differential - A * before)
    least_a = 0.6 * max(a, b, c)
    return int((a > least_a) | (b > least_a) << 1 | (c > least_a) << 2)


@kernel
def _follow_standing(
    own: Record, relay: Record, count: int, positive: complex, negative: complex
) -> None:
    """A balanced differential current at a healthy voltage, with no sudden start, is no fault.

    It is tapped load, or reversed CTs, or a clock that is wrong and does not say so. Under a light
    load only the voltages show the last, so after a gap or a slip they must agree.
    """
    a, b, c = own.ends.phase[0], own.ends.phase[1], own.ends.phase[2]
    own.standing_a = own.standing_a * relay.phasors.turn if own.judged else positive
    if own.steady < _STEADY_CYCLES * relay.line.cycle or own.by_phase:
        return
    if size(negative) > 0.3 * size(positive) + 0.1 * own.zero_pickup_a:
        return
    own.standing_a += (positive - own.standing_a) * (1 / relay.line.cycle)
    if min(a.least_v, b.least_v, c.least_v) > _HEALTHY_PU * relay.line.nominal_v:
        least_a = max(own.pickup_a, own.slope * a.restraint_a)
        own.clocks_unproved &= not are_in_step(own.ends, count)
        differs = size(positive) > (0.6 if own.standing else 0.8) * least_a
        own.standing = differs or own.clocks_unproved


def _prepare(own: Record, relay: Record) -> None:
    own.shunt_a = max(abs(own.y1), abs(own.y1 + own.reactors_y1)) * relay.line.nominal_v


def _review(own: Record, basis: Basis) -> Iterator[Finding]:
    name, circuit = basis.terminal.name, basis.terminal.circuit
    if own.enabled and not basis.network.c1_f(circuit):
        yield Finding(
            "charging_assumed",
            f"{name}: 87L takes the charging current to be an overhead line's of this length and "
            "reactance. Give c1_nf_per_km and c0_nf_per_km.",
        )
    if own.enabled and own.pickup_a < (tapped_a := _derived(basis).tapped_fault_a):
        yield Finding(
            "differential_overreach",
            f"{name}: 87L picks up at {own.pickup_a:.0f} A, and a fault behind a tapped "
            f"transformer draws up to {tapped_a:.0f} A. Raise differential_pickup_a.",
        )


def _derived(basis: Basis) -> differential.Derived:
    return differential.derived(basis.network, basis.terminal.circuit)


def _pickup(description: str, name: str, node: str) -> Setting:
    def derive(basis: Basis) -> float:
        return float(getattr(_derived(basis), name))

    key, stored = f"differential_{name}", f"{node}.LoSet"
    return Setting(description, derive, "A", (1, 1e5), key=key, stored=stored)


def _admittance(description: str, name: str, kind: type = complex) -> Setting:
    def derive(basis: Basis) -> object:
        return getattr(_derived(basis), name)

    return Setting(description, derive, "siemens", type=kind, follows_line=True)


def _operate(label: str, node: str) -> BinaryOutput:
    return BinaryOutput(
        "87L operate", f"{node}.Op", trip=Trip(label, TripKind.INSTANT), by_phase=True
    )


BLOCKED = Finding(
    "differential_blocked",
    "87L is blocked, and distance protects the line alone: a far end's samples are missing, "
    "invalid or over 100 ms late, or the merging units do not all send one smpSynch above 0. "
    "Check the channel and the clocks.",
)
_STANDING = Finding(
    "differential_standing",
    "87L is blocked, and distance protects the line alone: the ends disagree, with no sign "
    "of a fault. Check the clocks, the CTs' polarity and ratio, and the line for a tapped load.",
)
_CT_FAILURE = Finding(
    "differential_ct_failure",
    "87L is blocked in a phase, and by sequence: one end shows none of the load that flows at "
    "the others. Check for an open or shorted CT circuit.",
)
DIFFERENTIAL = ProtectionElement(
    "differential",
    "Line differential",
    _step,
    nodes={
        "PDIF1": "Line differential, by phase",
        "PDIF2": "Line differential, negative sequence",
        "PDIF3": "Line differential, zero sequence",
    },
    settings={
        "enabled": Setting("On", False, key="differential", stored="PDIF1.Mod"),
        "pickup_a": _pickup("Pickup of a phase", "pickup_a", "PDIF1"),
        "negative_pickup_a": _pickup("Pickup of 3I2", "negative_pickup_a", "PDIF2"),
        "zero_pickup_a": _pickup("Pickup of 3I0", "zero_pickup_a", "PDIF3"),
        "slope": Setting(
            "Slope, on the sum of the ends' currents", 0.4, "", (0.1, 0.9), key="differential_slope"
        ),
        "y1": _admittance("Y1 of the capacitance", "y1"),
        "y0": _admittance("Y0 of the capacitance", "y0"),
        "reactors_y1": _admittance("Y1 of the reactors", "reactors_y1"),
        "reactors_y0": _admittance("Y0 of the reactors", "reactors_y0"),
        "transformers_y0": _admittance("Y0 of the tapped transformers", "transformers_y0", float),
    },
    outputs={
        "by_phase": _operate("87L", "PDIF1"),
        "by_zero": _operate("87L zero sequence", "PDIF3"),
        "by_negative": _operate("87L negative sequence", "PDIF2"),
        "blocked": BinaryOutput("87L blocked", "PDIF1.Blk", alarm=BLOCKED),
        "standing": BinaryOutput("87L blocked", "PDIF1.Blk", alarm=_STANDING),
        "ct_failure": BinaryOutput("87L blocked", "PDIF1.Blk", alarm=_CT_FAILURE),
    },
    state={
        "ends": ENDS,
        "phase": (_PHASE, 3),
        "sequence": (TIMER, 2),
        "alarm": TIMER,
        "ct_alarm": TIMER,
        "disturbed": int,  # for so many more rows
        "slip": TIMER,
        "clocks_unproved": bool,
        "faulted": int,  # the phases of all three outputs
        "fault_type": int,
        "shunt_a": float,  # the most that the healthy line draws
        "standing_a": complex,  # the positive sequence of the differential current before a fault
        "idle": int,  # the relay's own samples since the last row
        "steady": int,  # rows since the differential current last changed
        "judged": bool,  # the last row was
        "served": bool,  # any was
    },
    prepare=_prepare,
    persists=True,
    review=_review,
)
