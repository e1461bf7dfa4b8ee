"""The steps of an event, each in a sentence."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from linemath.events.disturbance import Disturbance, disturbance_in
from linemath.events.locating import LocatedEvent
from linemath.events.operations import Operation
from linemath.location.result import Location
from linemath.signals.sliding import WINDOWS_PER_CYCLE
from linemath.signals.timing.overcurrent import Overcurrent
from twinline.analysis.story.bays import BayEvents
from twinline.analysis.story.phrases import capital, current, duration, fault_name, listed, phases
from twinline.analysis.story.result import Step

SAME_FAULT_CYCLES = 3
_BLOCK = 6 * WINDOWS_PER_CYCLE
_BEYOND_LOAD = 3  # switching may double a current, and a capacitor's may even lower a voltage
_OF_LARGEST = 0.1  # an overcurrent that is less may be a capacitor's swing, or an inrush


@dataclass(frozen=True, eq=False)
class Evidence:
    """All that a story rests on."""

    event: LocatedEvent
    location: Location  # as it is reported
    bays: Sequence[BayEvents]

    @property
    def cycle_s(self) -> float:
        return self.bays[0].cycle_s

    @property
    def own(self) -> list[BayEvents]:
        """The bays of the circuit that was asked about."""
        return [
            each for each in self.bays if each.terminal.circuit == self.location.terminal.circuit
        ]

    @property
    def on_line(self) -> bool:
        return self.location.distance_m is not None

    @property
    def has_inception(self) -> bool:
        """Whether one was found. If not, times count from the first record's start."""
        return self.bays[0].start_s < 0

    @property
    def is_growing(self) -> bool:
        return self.location.has("growing_fault")

    def first_overcurrent(self, bay: BayEvents) -> Overcurrent | None:
        near_s = SAME_FAULT_CYCLES * self.cycle_s
        return next((each for each in bay.overcurrents if abs(each.start_s) < near_s), None)

    @cached_property
    def is_swing(self) -> bool:
        if self.location.fault_type or self.is_growing:
            return False
        own = self.bays[0]
        kind = disturbance_in(own.recording.waveforms, 1 / self.cycle_s)
        # A series capacitor's current swings too, but not for long, and not from block to block.
        rms_a = np.nan_to_num(own.sliding.rms_a).mean(axis=0)
        blocks_a = rms_a[: len(rms_a) // _BLOCK * _BLOCK].reshape(-1, _BLOCK).mean(axis=1)
        moves = np.count_nonzero(abs(np.diff(blocks_a)) > 0.03 * rms_a.max())
        return bool(kind is Disturbance.SWING and moves > 3)

    @cached_property
    def is_fault(self) -> bool:
        """Whether it is a real fault. The locator also gives a type to an inrush or the like."""
        if self.on_line or self.is_growing:
            return True
        return bool(self.location.fault_type and any(map(self.first_overcurrent, self.bays)))

    @cached_property
    def subject(self) -> str:
        """What began at time zero."""
        if not self.is_fault:
            return "a power swing" if self.is_swing else "a disturbance"
        known = not self.location.has("evolving_fault")
        name = fault_name(self.location.fault_type if known else None)
        return f"an external {name}" if self.location.has("not_on_line") else f"a {name}"

    @cached_property
    def other_faults(self) -> list[tuple[BayEvents, Overcurrent]]:
        """Faults before or after the located one, each at the bay with most current."""
        if not self.is_fault:
            return []
        near_s = SAME_FAULT_CYCLES * self.cycle_s
        closings_s = [
            each.first_s
            for bay in self.bays
            for each in bay.operations
            if each.closes and bay.fault_after(each)
        ]
        found = [(bay, each) for bay in self.bays for each in bay.overcurrents]
        found = [(bay, each) for bay, each in found if each.amperes > _BEYOND_LOAD * bay.load_a]
        found.sort(key=lambda each: -each[1].amperes)
        kept: list[tuple[BayEvents, Overcurrent]] = []
        for bay, each in found:
            known = [
                (0.0, self.cleared_s),
                *((o.start_s, o.fallen_s or bay.end_s) for _, o in kept),
            ]
            known += [(at_s, at_s + near_s) for at_s in closings_s]
            apart = not any(a - near_s < each.start_s < b + near_s for a, b in known)
            if apart and each.amperes > _OF_LARGEST * found[0][1].amperes:
                kept.append((bay, each))
        return sorted(kept, key=lambda each: each[1].start_s)

    @property
    def cleared_s(self) -> float:
        """When the first fault's current has gone from every bay, or else the records end."""
        ends_s = [0.0]
        for bay in self.bays:
            first = self.first_overcurrent(bay)
            ends_s += [first.fallen_s or bay.end_s] if first else []
        opened = [each for bay in self.own if (each := bay.next_opening(0))]
        if self.on_line and opened:
            ends_s.append(max(each.last_s for each in opened))
        return max(ends_s)


def timeline_steps(evidence: Evidence) -> list[Step]:
    steps = list(_fault_steps(evidence))
    for bay in evidence.bays:
        steps += _protection_steps(bay)
        steps += [_operation_step(bay, each) for each in bay.operations]
        if evidence.is_fault and (fallen_s := fell_back_s(evidence, bay)) is not None:
            text = "The fault current has gone, though no current stops here."
            steps.append(Step(fallen_s, bay.name, "cleared", "fault gone", text))
    return sorted(steps, key=lambda each: each.time_s)


def fell_back_s(evidence: Evidence, bay: BayEvents) -> float | None:
    """By when the fault current has gone from a bay whose poles did not end it."""
    first, opening = evidence.first_overcurrent(bay), bay.next_opening(0)
    if bay not in evidence.own or first is None or first.fallen_s is None:
        return None
    stopped = opening and opening.first_s < first.fallen_s + SAME_FAULT_CYCLES * bay.cycle_s
    return None if stopped or first.fallen_s > bay.end_s - bay.cycle_s else first.fallen_s


def _fault_steps(evidence: Evidence) -> Iterator[Step]:
    subject = capital(evidence.subject)
    if not evidence.has_inception:
        return
    if evidence.is_growing:
        yield Step(0.0, None, "fault", "fault", f"{subject} is growing. It has no clear start.")
    elif evidence.is_swing:
        yield Step(0.0, None, "fault", "swing", f"{subject} is under way.")
    else:
        label = "fault" if evidence.is_fault else "disturbance"
        yield Step(0.0, None, "fault", label, f"{subject} begins.")
    for bay, each in evidence.other_faults:
        text = (
            f"{'An earlier' if each.start_s < 0 else 'A further'} fault begins: {bay.name} carries "
            f"{current(each.amperes)} in {phases(each.phases)}."
        )
        yield Step(each.start_s, None, "fault", "fault", text)


def _protection_steps(bay: BayEvents) -> Iterator[Step]:
    for start, trip, elements in bay.protection:
        if start:
            text = f"Its protection starts ({', '.join(start.channels)})."
            yield Step(start.time_s, bay.name, "start", "start", text)
        if trip:
            text = f"Its protection trips ({', '.join(trip.channels)})"
            text += f", after {listed(elements)} picked up." if elements else "."
            yield Step(trip.time_s, bay.name, "trip", "trip", text)


def _operation_step(bay: BayEvents, operation: Operation) -> Step:
    poles, several = operation.times_s, len(operation.times_s) > 1
    letters = "".join("ABC"[each] for each in sorted(poles))
    if not operation.by_breaker:
        verb = "flows" if operation.closes else "stops"
        text, label = f"The current {verb} in {phases(poles)}", f"{letters} {verb}"
    else:
        verb = "reclose" if operation.closes else "open"
        text = f"{capital(phases(poles, 'pole'))} {verb}{'' if several else 's'}"
        label = f"{letters} {verb.removeprefix('re')}"
    if operation.closes and operation.by_breaker and (dead_s := bay.dead_time_s(operation)):
        text += f" after a dead time of {duration(dead_s)}"
    elif several and not operation.closes:
        decimals = 0 if bay.recording.waveforms.filter_s else 1
        each = (f"{'ABC'[phase]} at {1e3 * at_s:.{decimals}f}" for phase, at_s in poles.items())
        text += f": {listed(each)} ms"
    if operation.closes and operation.by_breaker and (fault := bay.fault_after(operation)):
        text += f", onto the fault: phase {'ABC'[fault[0]]} carries {current(fault[1])}"
    if operation.flowing and not operation.closes:
        verb = "carry" if len(operation.flowing) > 1 else "carries"
        text += f". {capital(phases(operation.flowing))} still {verb} current"
    kind = "close" if operation.closes else "open"
    return Step(operation.first_s, bay.name, kind, label, f"{text}.")  # type: ignore[arg-type]
