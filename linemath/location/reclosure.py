"""One pole that recloses onto its fault, as one end sees it."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from linemath.finding import Finding
from linemath.location.parallel import ParallelCurrents
from linemath.signals.phasors import BayPhasors

BayView = tuple[BayPhasors, Mapping[int, ParallelCurrents]]

_ALIKE = 0.01  # of the change in the voltages, and of that in the currents
_RECLOSED = Finding(
    "reclosed_at_both_ends",
    "The pole has reclosed onto the fault, which both ends feed as before. Its changes count from "
    "the load before the first trip.",
)


def with_far_pole_closed(first: BayView | None, reclosed: BayView) -> BayView:
    """`reclosed` from the load before the `first` fault, if the far pole has closed too.

    Every change is then the same multiple of the first fault's, whatever the arc's resistance.
    """
    bay, parallel = reclosed
    if first is None or not bay.was_dead or first[0].was_dead:
        return reclosed
    earlier, earlier_parallel = first
    # The voltage between the other two phases does not feel the open pole.
    between = np.roll([0, 1, -1], abs(bay.fault_a).argmax())
    now_v, then_v = between @ bay.prefault_v, between @ earlier.prefault_v
    if abs(now_v) < abs(then_v) / 2:  # all three were open
        return reclosed
    earlier = earlier.turned(turn_rad := float(np.angle(now_v / then_v)))
    then, now = earlier.during - earlier.before, bay.during - earlier.before
    left = now - then * np.vdot(then[3:], now[3:]) / (np.vdot(then[3:], then[3:]) or 1)
    if any(abs(left[n : n + 3]).max() > _ALIKE * abs(now[n : n + 3]).max() for n in (0, 3)):
        return reclosed
    bay = replace(
        bay,
        prefault_v=earlier.prefault_v,
        prefault_a=earlier.prefault_a,
        error_v=bay.error_v + abs(left[:3]),
        warnings=(*bay.warnings, _RECLOSED),
    )
    before_a = {
        n: each.prefault_a * np.exp(1j * turn_rad)
        for n, each in earlier_parallel.items()
        if each.prefault_a is not None
    }
    return bay, {n: replace(each, prefault_a=before_a.get(n)) for n, each in parallel.items()}
