"""Permissives by phase: which phases of this circuit are faulted, whatever else is.

What enters a sound phase at one end leaves it at another. Each end judges the change in each
phase's current against the voltage at the middle of the line, which all ends compute alike. So a
fault elsewhere is behind one of them in every phase, and only a faulted phase is ahead of all.
That holds for unlike faults on two circuits, and with a pole open.

The change is taken over the last two periods, a span that the ends share without agreeing on it.
A fault that only shows once another has been cleared is found by the change since before both.
"""

import cmath
import math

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
    size,
)
from ied.protection.elements.conditions.direction import BEHIND, RECOVERY_CYCLES
from ied.protection.elements.conditions.fuse_failure import voltage_before
from ied.protection.elements.conditions.selection import is_balanced
from ied.protection.measuring.disturbance import UNMASKING_CYCLES, recall
from ied.protection.measuring.phasors import phase_distortion_a
from linemath.settings.shunts import largest_admittance
from scl import signals
from scl.declarations import (
    BinaryInput,
    BinaryOutput,
    Peer,
    ProtectionElement,
    Setting,
    Trip,
    TripKind,
)

_PERIODS = 2.0
_MEMORY_CYCLES = 3.3  # by when a step has left both windows
# A fault's current lags its phase's voltage by 0 to 90°, and by 30° more or less beside a second.
_FAULT_ANGLE = cmath.rect(1, math.radians(50))
_AHEAD_COSINE, _BEHIND_COSINE = 0.17, 0.15
_BEHIND_SHARE = 0.4  # of the least change that is ahead: two far ends may share it
_LEAST_SHARE = 0.2  # of the largest change in any phase
_ZERO_SEQUENCE_GAIN = 5.0  # 3 for the three phases, and a margin for an end that only echoes
_LIVE_PU, _SOUND_PU, _RAISED_PU = 0.3, 0.9, 1.1
_NEW_SHARE = 0.3  # of a reverse current: more than a CT loses with little distortion
_REVERSED_SHARE = 0.7  # of the current that is left
_SOUND_SHARE, _SATURATED_SHARE = 0.1, 0.6  # of distortion
_CT_SHARE = 0.05  # of the largest current: what the CTs' errors leave in 3I0
_AHEAD_CYCLES, _BEHIND_CYCLES = 0.25, 0.125
_SURE_CYCLES = 0.5  # before which a change's angle may be far out
_REVERSAL_CYCLES = 0.5  # besides the channel's delay: both ends see a reversal at once
_ERRING_CYCLES = 1.25
_SATURATION_CYCLES = 2.0
_ECHO_WAIT_CYCLES, _ECHO_CYCLES, _OWN_KEY_CYCLES = 0.25, 4.0, 3.0
_OPERATE_CYCLES = 0.5
_ANSWER_CYCLES = 0.5


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    scheme, disturbance, trip, cycle = relay.scheme, relay.disturbance, relay.trip, relay.line.cycle
    runs = scheme.pilot.pott or (scheme.pilot.blocking and trip.tripping.single_pole)
    own.in_service = runs and own.permissive.good
    changing = disturbance.held or disturbance.quiet < _MEMORY_CYCLES * cycle
    if not (runs and (changing or own.permissive.value or own.send or own.ahead)):
        return
    # In a swing each end tracks a frequency of its own, and so their changes are not alike.
    swing = relay.power_swing
    unfaulted = relay.direction.reversal.on or (swing.blocking and not relay.open_pole.phases)
    trusted = scheme.trusted.on and not (swing.swinging and unfaulted)
    if trusted and not relay.supervision.breaker_open:
        _judge(own, relay, history)
    else:
        own.ahead = own.leading = own.behind = 0
    if trip.starts:
        own.started_until = relay.phasors.count + cycle
    started = relay.phasors.count < own.started_until
    started = started or relay.open_pole.phases != 0 or relay.open_pole.parallel
    key = own.ahead & own.leading if started else 0
    own.send = key | (own.agreed & trip.poles & relay.supervision.carrying)
    own.send |= _echo(own, relay, trusted)
    own.agreed = (own.send | own.ahead) & own.permissive.common & ~own.behind
    # Two faults that mislead the other schemes involve the earth.
    asked = own.ahead & own.permissive.common if started and _earth_involved(relay) else 0
    # A pole that opens changes its current too, and so does a swing.
    asked &= relay.supervision.carrying * (relay.direction.ahead.on or not _in_a_swing(relay))
    asked *= not _is_between_two_faults(relay)
    answered = (_AHEAD_CYCLES + _ANSWER_CYCLES) * cycle + 2 * scheme.channel_delay
    own.operate = own.unanswered = 0
    for k in range(3):
        own.unanswered |= (key & ~own.agreed) & (own.ahead_for[k] < answered) << k
        own.operate |= delay(own.sure[k], asked >> k & 1 != 0, _OPERATE_CYCLES * cycle, 0.0) << k


@kernel
def _is_between_two_faults(relay: Record) -> bool:
    """With one behind each end, a current may pass at any angle, and a CT's error then decides."""
    here = relay.direction.began_behind and relay.direction.reverse
    return bool(here and relay.scheme.block.value and not relay.open_pole.phases)


@kernel
def _in_a_swing(relay: Record) -> bool:
    return bool(relay.power_swing.swinging and not relay.open_pole.phases)


@kernel
def _earth_involved(relay: Record) -> bool:
    phasors = relay.phasors
    by_current = 3 * size(phasors.i[0]) > relay.line.min_a + _CT_SHARE * phasors.largest_a
    return bool(by_current or relay.open_pole.phases)


@kernel
def _judge(own: Record, relay: Record, history: Rings) -> None:
    phasors, line, past, cycle = relay.phasors, relay.line, history.phasors, relay.line.cycle
    for k in range(3):  # a step in the current distorts it too, but for less than a cycle
        share = _distortion(relay, k)
        delay(own.erring[k], share > _SOUND_SHARE, _ERRING_CYCLES * cycle, RECOVERY_CYCLES * cycle)
        delay(own.saturated[k], share > _SATURATED_SHARE, 1.0 * cycle, 0.0)
    old_v = (
        recall(relay, past, 0, _PERIODS),
        recall(relay, past, 1, _PERIODS),
        recall(relay, past, 2, _PERIODS),
    )
    old_i = (
        recall(relay, past, 3, _PERIODS),
        recall(relay, past, 4, _PERIODS),
        recall(relay, past, 5, _PERIODS),
    )
    changes = phases(phasors.i[0] - old_i[0], phasors.i[1] - old_i[1], phasors.i[2] - old_i[2])
    steps_v = phases(phasors.v[0] - old_v[0], phasors.v[1] - old_v[1], phasors.v[2] - old_v[2])
    step_v = max(size(steps_v[0]), size(steps_v[1]), size(steps_v[2]))
    ahead, behind, own.leading = _directions(
        relay, changes, _mid_line_v(relay, old_v, old_i), step_v, size(phasors.v[0] - old_v[0])
    )
    disturbance = relay.disturbance
    if disturbance.held and disturbance.age > _PERIODS * cycle and not relay.open_pole.phases:
        since_before = phases(disturbance.i[0], disturbance.i[1], disturbance.i[2])
        lasting, against, leading = _directions(
            relay,
            since_before,
            disturbance.before_v[1] - 0.5 * line.z1 * disturbance.before_i[1],
            size(disturbance.v[0]) + size(disturbance.v[1]) + size(disturbance.v[2]),
            size(disturbance.v[0]),
        )
        # A CT that saturates late loses some of a reverse current, which is a change ahead.
        sound = phasors.distortion_a < _SOUND_SHARE * phasors.largest_a
        for k in range(3):
            anew = sound and size(changes[k]) > _NEW_SHARE * size(since_before[k])
            behind |= against & ~(ahead * anew) & 1 << k
        unmasked = relay.open_pole.parallel_age < (UNMASKING_CYCLES - _PERIODS) * cycle
        shed = relay.switch_onto_fault.far_open.value and not line.untapped
        if (unmasked if relay.open_pole.parallel else relay.trip.forward) and not shed:
            ahead, own.leading = ahead | lasting, own.leading | leading
        ahead &= ~_raised(relay, changes)
        behind |= _still_in_zone3(relay, changes)
    behind |= relay.direction.phases_behind  # a fault that stands there, however it changes
    # As a series capacitor's oscillation dies away, a reverse current falls: a change ahead.
    balanced = relay.direction.first == BEHIND and relay.direction.behind.on and is_balanced(relay)
    # So is the clearing of a fault behind, to an end that did not see it begin.
    unseen = disturbance.missed or not disturbance.held
    if balanced or (unseen and relay.direction.reversal.on):
        ahead, behind = 0, ALL_PHASES
    ahead &= ~_unmeasured(relay)
    # A saturating CT can turn a reverse fault round, so the memory lasts while it distorts.
    distorted = phasors.distortion_a > 0.3 * max(phasors.largest_a, line.min_a)
    own.ahead = own.behind = 0
    for k in range(3):
        own.behind_for[k] = own.behind_for[k] + 1 if behind >> k & 1 else 0
        sure = own.behind_for[k] > _SURE_CYCLES * cycle
        lasts = distorted and phasors.count < own.heavy_until[k]
        now_a, then_a = size(phasors.value[3 + k]), size(phasors.value[3 + k] - changes[k])
        heavy = now_a > max(0.7 * phasors.largest_a, 1.5 * then_a)
        if (sure and heavy) or lasts:
            own.heavy_until[k] = phasors.count + int(_SATURATION_CYCLES * cycle)
        if own.behind_for[k] > _BEHIND_CYCLES * cycle or lasts:
            memory = (_REVERSAL_CYCLES if sure or lasts else _AHEAD_CYCLES) * cycle
            until = phasors.count + int(memory + relay.scheme.channel_delay)
            own.behind_until[k] = max(own.behind_until[k], until)
        own.behind |= (phasors.count < own.behind_until[k]) << k
        own.ahead_for[k] = own.ahead_for[k] + 1 if ahead >> k & 1 else 0
        own.ahead |= (own.ahead_for[k] > _AHEAD_CYCLES * cycle) << k
    own.ahead &= ~own.behind * (not relay.supervision.closing.on)


@kernel
def _raised(relay: Record, changes: Trio) -> int:
    """The phases whose voltage an earth fault has raised, and whose current only drifts."""
    value, found = relay.phasors.value, 0
    for k in range(3):
        drifts = size(changes[k]) < _NEW_SHARE * size(value[3 + k])
        found |= (drifts and size(value[k]) > _RAISED_PU * relay.line.nominal_v) << k
    return found


@kernel
def _still_in_zone3(relay: Record, changes: Trio) -> int:
    """The phases of a fault behind, whose current a swing may turn, but nothing has reversed."""
    value, found = relay.phasors.value, 0
    for k in range(3):
        low = size(value[k]) < _LIVE_PU * relay.line.nominal_v
        found |= (low and size(changes[k]) < _REVERSED_SHARE * size(value[3 + k])) << k
    return int(found & relay.zone_phases.start3)


@kernel
def _unmeasured(relay: Record) -> int:
    """The sound phases, while a CT has collapsed: the load that it loses reads as a change."""
    phasors, found = relay.phasors, 0
    if phasors.distortion_a > phasors.largest_a + relay.line.min_a:
        sound_v = max(_SOUND_PU * relay.line.nominal_v, 1.05 * relay.supervision.least_v)
        for k in range(3):
            found |= (size(phasors.value[k]) > sound_v) << k
    return found


@kernel
def _mid_line_v(relay: Record, v: Trio, i: Trio) -> complex:
    """Its positive sequence, from the phases that are closed."""
    line, is_open = relay.line, relay.open_pole.phases
    zero, positive = v[0] - 0.5 * line.z0 * i[0], v[1] - 0.5 * line.z1 * i[1]
    volts, turns = phases(zero, positive, v[2] - 0.5 * line.z1 * i[2]), phases(0j, 0j, 1 + 0j)
    total, count = 0j, 0
    for k in range(3):
        if not (is_open | relay.fuse_failure.lost) >> k & 1:
            total, count = total + volts[k] * turns[k], count + 1
    return total * (1 / max(count, 1))


@kernel
def _directions(
    relay: Record, changes: Trio, reference_v: complex, bus_step_v: float, zero_step_v: float
) -> tuple[int, int, int]:
    """The phases that are ahead, those that are behind, and those whose change is not small.

    With no reference, any change counts as behind.
    """
    line, disturbance, value = relay.line, relay.disturbance, relay.phasors.value
    largest_a = max(size(changes[0]), size(changes[1]), size(changes[2]))
    step_v = min(bus_step_v + size(line.z1) * largest_a, line.nominal_v)  # out on the line
    if relay.fuse_failure.lost or relay.open_pole.phases:
        step_v = line.nominal_v  # which the VTs may not show
        bus_step_v = step_v if relay.open_pole.phases else 0.0  # the far ends know of a pole
    # An earthed transformer draws its zero-sequence current in the sound phases too.
    if relay.line.earthed_tap:
        step_v = max(step_v, _ZERO_SEQUENCE_GAIN * zero_step_v)
    if relay.fuse_failure.lost and disturbance.held and not relay.open_pole.phases:
        reference_v = voltage_before(relay) - 0.5 * line.z1 * disturbance.before_i[1]
        reference_v *= voltage_before(relay) != 0
    live = size(reference_v) > _LIVE_PU * line.nominal_v
    references = phases(0j, reference_v * _FAULT_ANGLE.conjugate(), 0j)
    # What the line's capacitance and tapped loads give or take enters at every end. Behind
    # allows for the least step that any end may see, and ahead for the greatest.
    least_a, shunt_s = 0.7 * line.min_a, relay.by_phase.shunt_s
    ahead = behind = leading = 0
    for k in range(3):
        change_a = size(changes[k])
        fed_a = _least_fed(relay, k, changes[k], references[k]) / size(reference_v) if live else 0.0
        shunt_a = shunt_s * step_v * (3.0 if relay.open_pole.phases >> k & 1 else 0.8)
        ahead |= (change_a > least_a + shunt_a and fed_a > _AHEAD_COSINE * change_a + shunt_a) << k
        # Another phase's step may be that of a fuse which has not been found out.
        doubted = relay.fuse_failure.absent.on and size(value[k]) > _SOUND_PU * line.nominal_v
        seen_v = 0.0 if doubted else min(bus_step_v, step_v)
        seen = change_a > _BEHIND_SHARE * (least_a + 0.7 * shunt_s * seen_v)
        behind |= (seen and fed_a < _BEHIND_COSINE * change_a) << k
        leading |= (change_a > _LEAST_SHARE * largest_a) << k
    return ahead, behind, leading


@kernel
def _distortion(relay: Record, k: int) -> float:
    """As a share of this phase's current, past what is only noise on an idle line."""
    noise_a = max(0.3 * relay.line.min_a, relay.disturbance.noise_a)
    return float(phase_distortion_a(relay, k) - noise_a) / (size(relay.phasors.value[3 + k]) + 1)


@kernel
def _least_fed(relay: Record, k: int, change: complex, reference: complex) -> float:
    """The change times the reference, less what this phase's CT may have made of it.

    In saturation it advances its current by up to 45°. With a fault behind each end, that can turn
    a through current ahead. In a sound phase it may lose about as much of the load as it distorts.
    """
    own, fed = relay.by_phase, dot(change, reference)
    if own.saturated[k].on and relay.direction.phases_ever_behind:
        turn = complex(1.0, -min(_distortion(relay, k), 1.0))
        fed = min(fed, dot(change * turn, reference) / size(turn))
    if _errs_in_a_sound_phase(relay, k):
        fed -= phase_distortion_a(relay, k) * size(reference)
    return fed


@kernel
def _errs_in_a_sound_phase(relay: Record, k: int) -> bool:
    sound = size(relay.phasors.value[k]) > _SOUND_PU * relay.line.nominal_v
    return bool(sound and relay.by_phase.erring[k].on)


@kernel
def _echo(own: Record, relay: Record, trusted: bool) -> int:
    """An end agrees in each phase that it does not see behind it: once, and not to its own echo."""
    count, cycle, bay, echoed = relay.phasors.count, relay.line.cycle, relay.supervision, 0
    # With no past to compare with, a lasting fault behind makes no change.
    unaware = not relay.disturbance.held and (
        relay.direction.reversal.on or relay.disturbance.missed
    )
    # For an earth fault behind this end, a far end may feed all of a transformer's sound phase.
    reverse = relay.earth_fault.reverse.on or relay.direction.reversal.on
    unaware = unaware or (relay.line.earthed_tap and reverse)
    willing = trusted and relay.scheme.echo and not (unaware or _in_a_swing(relay))
    if bay.breaker_open:
        willing = willing and bay.dead.on and not bay.flowing.on
        # The load that this end has shed enters at all the others.
        willing = willing and (relay.line.untapped or bay.open_for > _MEMORY_CYCLES * cycle)
    for k in range(3):
        doubted = relay.direction.reverse and _errs_in_a_sound_phase(relay, k)
        if own.send >> k & 1:
            memory = _OWN_KEY_CYCLES * cycle + 2 * relay.scheme.channel_delay
            own.keyed_until[k] = count + int(memory)
        if not own.permissive.value >> k & 1:
            own.asked_for[k] = 0
        elif willing and count >= own.keyed_until[k] and not (own.behind >> k & 1 or doubted):
            own.asked_for[k] += 1
            echoed |= (_ECHO_WAIT_CYCLES * cycle < own.asked_for[k] < _ECHO_CYCLES * cycle) << k
    return int(echoed & ~_unmeasured(relay))


_COUNTS = ("ahead_for", "behind_for", "asked_for", "behind_until", "heavy_until", "keyed_until")
BY_PHASE = ProtectionElement(
    "by_phase",
    "Pilot scheme by phase",
    _step,
    nodes={"PhsPSCH1": "Permissives by phase"},
    settings={
        "shunt_s": Setting(
            "Admittance of all that lies between the CTs",
            lambda basis: largest_admittance(basis.network, basis.terminal.circuit),
            "S",
        ),
    },
    inputs={
        "permissive": BinaryInput(
            "Phase permissive received",
            Peer.FAR_ENDS,
            signals.PHASE_PERMISSIVE,
            "PhsPrm",
            by_phase=True,
        )
    },
    outputs={
        "send": BinaryOutput(
            "Send phase permissive", signals.PHASE_PERMISSIVE, sent_to=Peer.FAR_ENDS, by_phase=True
        ),
        "operate": BinaryOutput(
            "Phase pilot operate",
            "PhsPSCH1.Op",
            trip=Trip("POTT", TripKind.INSTANT),
            by_phase=True,
        ),
    },
    state={
        "in_service": bool,
        "started_until": int,  # a fault on the other circuit can make a start drop out
        # A bit for each phase.
        "ahead": int,
        "behind": int,  # now or of late
        "leading": int,
        "agreed": int,  # by all ends, of which some may only echo
        "unanswered": int,  # sent too lately for the others to have agreed
        "sure": (TIMER, 3),
        "erring": (TIMER, 3),  # its CT
        "saturated": (TIMER, 3),
    }
    | dict.fromkeys(_COUNTS, (int, 3)),
)
