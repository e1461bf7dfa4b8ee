"""The event in a few sentences."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import numpy as np

from linemath.events.measuring import End
from linemath.events.operations import Operation
from linemath.signals.timing.interruptions import LEAST_CURRENT_A
from twinline.analysis.story.bays import BayEvents
from twinline.analysis.story.phrases import capital, current, duration, listed, phases
from twinline.analysis.story.timeline import Evidence, fell_back_s

_Round = list[tuple[BayEvents, Operation]]

_INCEPTION_ERROR_S = 0.001
_HELD_CYCLES = 6
_LEFT_OPEN_S = 0.3  # the shortest dead time
_EARTH_CURRENT = 0.15  # of the load
_LEAST_EARTH_A = 30.0
_MOST_ROUNDS = 8


def summary_sentences(evidence: Evidence) -> Iterator[str]:
    yield from _other_faults(evidence, earlier=True)
    yield from _beginning(evidence)
    yield from _protection(evidence.own)
    yield from _breakers(evidence)
    yield from _other_faults(evidence, earlier=False)
    for bay in evidence.bays:
        if bay not in evidence.own:
            yield from _neighbour(bay)
        yield from _gaps(bay)


def _beginning(evidence: Evidence) -> Iterator[str]:
    subject, fault = capital(evidence.subject), evidence.event.fault
    ends = fault.ends if fault else ()
    if not evidence.has_inception:
        yield f"No fault is seen. Times count from the start of {evidence.bays[0].name}'s record."
    if evidence.is_swing:
        bay = evidence.bays[0]
        low_a, high_a = (f(np.nan_to_num(bay.sliding.rms_a).mean(axis=0)) for f in (min, max))
        yield f"{subject} took {bay.name}'s current between {current(low_a)} and {current(high_a)}."
    if evidence.is_swing or not evidence.has_inception:
        return
    if evidence.is_growing:
        yield f"{subject} grew slowly, with no clear start."
    elif evidence.location.has("closed_onto_fault"):
        yield f"The line was switched onto {evidence.subject}."
    else:
        load = ends and abs(ends[0].phasors.prefault_a).mean()
        carrying = f", with {current(load)} flowing at {ends[0].terminal.name}" if load else ""
        yield f"{subject} began{carrying}."
        yield from _earth_current_before(ends)
    yield from (
        each.message for each in evidence.location.warnings if each.code == "evolving_fault"
    )
    if ends:
        yield f"During it, {'; '.join(_currents(evidence, each) for each in ends)}."


def _earth_current_before(ends: Sequence[End]) -> Iterator[str]:
    for end in sorted(ends, key=lambda each: -abs(each.phasors.prefault_a.sum()))[:1]:
        before_a = end.phasors.prefault_a
        if (earth_a := abs(before_a.sum())) > max(
            _EARTH_CURRENT * abs(before_a).mean(), _LEAST_EARTH_A
        ):
            yield f"{end.terminal.name} already measured {current(earth_a)} of earth current then."


def _currents(evidence: Evidence, end: End) -> str:
    own, kind = end.phasors, evidence.location.fault_type
    among = list(kind.phases) if kind and evidence.is_fault else [0, 1, 2]
    phase = among[int(abs(own.fault_a[among]).argmax())]
    text = f"{end.terminal.name} carried {current(abs(own.fault_a[phase]))} in phase {'ABC'[phase]}"
    if not own.was_dead and abs(own.prefault_v[phase]) > 0.5 * abs(own.fault_v).max():
        text += f", at {100 * abs(own.fault_v[phase] / own.prefault_v[phase]):.0f} % of its voltage"
    return text


def _protection(bays: Sequence[BayEvents]) -> Iterator[str]:
    trips = [(bay, trip) for bay in bays for trip in bay.trips[:1]]
    if trips:
        yield f"The protection tripped {_times([(bay, trip.time_s) for bay, trip in trips])}."
    starts = [(b, e.start.time_s) for b in bays if not b.trips for e in b.protection if e.start]
    if starts:
        yield f"The protection started {_times(starts)}, and no channel there shows a trip."


def _times(bays: Sequence[tuple[BayEvents, float]]) -> str:
    return listed(
        f"at {bay.name} after {duration(max(at_s, 0))}"
        if at_s > -_INCEPTION_ERROR_S
        else f"at {bay.name} {duration(-at_s)} before it"
        for bay, at_s in sorted(bays, key=lambda each: each[1])
    )


def _breakers(evidence: Evidence) -> Iterator[str]:
    rounds = _rounds(evidence.own)
    if evidence.location.has("closed_onto_fault"):
        rounds = [each for each in rounds if not (each[0][1].closes and each[0][1].first_s < 0.01)]
    for count, each in enumerate(rounds[:_MOST_ROUNDS]):
        yield from _closings(each) if each[0][1].closes else _openings(each, first=not count)
    if len(rounds) > _MOST_ROUNDS:
        yield "The breakers went on operating, as the timeline shows."
    dead = [b for b in evidence.own if not (b.sliding.rms_a > 3 * LEAST_CURRENT_A).any()]
    if dead:
        yield f"{listed(bay.name for bay in dead)} carried next to no current at any time."
    idle = [bay for bay in evidence.own if not (bay in dead or bay.next_opening(bay.start_s))]
    if idle:
        gone_s = [fell_back_s(evidence, bay) if evidence.is_fault else None for bay in idle]
        where = " or ".join(bay.name for bay in idle)
        text = f"No pole is seen to open at {where} in the {duration(min(b.end_s for b in idle))}"
        text += " that follow" if evidence.has_inception else " that are recorded"
        if None not in gone_s:
            within = duration(max(filter(None, gone_s)))
            text += f", but the fault current had gone there within {within}"
        yield f"{text}."
    left = [
        bay
        for bay in evidence.own
        for last in bay.operations[-1:]
        if last.by_breaker and not last.flowing and bay.end_s - last.last_s > _LEFT_OPEN_S
    ]
    if left:
        were, their = ("were", "their records") if left[1:] else ("was", "its record")
        yield (
            f"{listed(bay.name for bay in left)} {were} still open when {their} ended, at "
            f"{listed(dict.fromkeys(duration(bay.end_s) for bay in left))}."
        )


def _gaps(bay: BayEvents) -> Iterator[str]:
    gaps = [
        f"from {duration(bay.start_s + before[1])} to {duration(bay.start_s + after[0])}"
        for before, after in pairwise(bay.recorded_s)
        if after[0] - before[1] > bay.cycle_s
    ]
    if gaps:
        more = ["at further times"] if len(gaps) > 3 else []
        yield f"{bay.name}'s record has no samples {listed([*gaps[:3], *more])}."


def _rounds(bays: Sequence[BayEvents]) -> list[_Round]:
    """The ends' openings, and then their closings, and so on."""
    ordered = sorted(((b, e) for b in bays for e in b.operations), key=lambda each: each[1].first_s)
    rounds: list[_Round] = []
    for _, alike in groupby(ordered, key=lambda each: each[1].closes):
        rounds.append([])
        for bay, operation in alike:
            if any(bay is other for other, _ in rounds[-1]):
                rounds.append([])
            rounds[-1].append((bay, operation))
    return rounds


def _openings(operations: _Round, first: bool) -> Iterator[str]:
    kinds: dict[tuple[bool, tuple[int, ...], int], list[tuple[BayEvents, float]]] = {}
    for bay, each in operations:
        kind = (each.by_breaker, tuple(sorted(each.times_s)), len(each.flowing))
        kinds.setdefault(kind, []).append((bay, each.last_s))
    for (by_breaker, poles, flowing), bays in kinds.items():
        when = _times(bays)
        if not first:
            ordered = sorted(bays, key=lambda each: each[1])
            when = listed(f"at {bay.name} ({duration(at_s)})" for bay, at_s in ordered)
        if not by_breaker:
            yield f"The current stopped in {phases(poles)} {when}."
        elif len(poles) == 1 and flowing == 2:
            yield f"One pole tripped: {phases(poles, 'pole')} opened {when}."
        else:
            yield f"{capital(phases(poles, 'pole'))} {'' if first else 'then '}opened {when}."


def _closings(operations: _Round) -> Iterator[str]:
    for bay, each in operations:
        dead_s = bay.dead_time_s(each)
        if not (each.by_breaker and dead_s):
            yield (
                f"Current flowed in {phases(each.times_s)} at {bay.name} from "
                f"{duration(each.first_s)} on."
            )
            continue
        text = f"{bay.name} reclosed {phases(each.times_s, 'pole')}"
        fault, opening = bay.fault_after(each), bay.next_opening(each.last_s)
        held_s = (opening.first_s if opening else bay.end_s) - each.last_s
        text += f"{' onto the fault' if fault else ''} after a dead time of {duration(dead_s)}"
        if fault:
            yield f"{text}, and carried {current(fault[1])}."
        elif opening:
            yield f"{text}, and stayed closed for {duration(held_s)}."
        elif held_s < _HELD_CYCLES * bay.cycle_s:
            yield f"{text}. Its record ends too soon to show whether that held."
        else:
            yield (
                f"{text}, and that held: it carried {current(bay.last_a)} when its record ended, "
                f"{duration(held_s)} later."
            )


def _other_faults(evidence: Evidence, earlier: bool) -> Iterator[str]:
    for bay, each in evidence.other_faults[:_MOST_ROUNDS]:
        if (each.start_s < 0) == earlier:
            when = duration(abs(each.start_s)) + (
                " before this one" if earlier else " after the first"
            )
            yield (
                f"Another fault began {when}, with {current(each.amperes)} in "
                f"{phases(each.phases)} at {bay.name}. It was not located."
            )


def _neighbour(bay: BayEvents) -> Iterator[str]:
    """What happened in a parallel circuit's bay."""
    if opening := bay.next_opening(bay.start_s):
        what = (
            f"{phases(opening.times_s, 'pole')} opened"
            if opening.by_breaker
            else f"the current stopped in {phases(opening.times_s)}"
        )
        yield f"On circuit {bay.terminal.circuit}, {what} {_times([(bay, opening.last_s)])}."
