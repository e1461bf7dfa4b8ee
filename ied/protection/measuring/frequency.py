"""Frequency tracking, from how fast the positive-sequence voltage turns.

With all fuses blown, the load current serves.
"""

import cmath
import math

from ied.protection.arithmetic import ALL_PHASES, Record, Rings, kernel, sequences, size
from ied.protection.measuring.phasors import tune, window
from scl.declarations import ProtectionElement

RANGE = 0.1  # of nominal, either way
_AGREEMENT = 0.002  # of nominal. A jump in angle spoils two readings in a row, but not three alike.
_LIVE_PU = 0.5
_FAULT_CYCLES = 6  # for which a disturbance's transients are not believed


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    """Take a reading each half cycle, and follow the mean of three that agree."""
    phasors, cycle = relay.phasors, relay.line.cycle
    span = cycle // 2
    if phasors.count % span:
        return
    least_v = _LIVE_PU * relay.line.nominal_v * (0.5 if relay.fuse_failure.lost else 1.0)
    first = 3 if relay.fuse_failure.lost == ALL_PHASES else 0
    live = size(phasors.v[1]) >= least_v
    if first:
        live = size(phasors.i[1]) > relay.line.min_a and not relay.disturbance.held
    if phasors.good < window(relay) or not live or relay.open_pole.phases:
        own.readings, own.last = 0, 0j
        return
    # The bare sums, because retuning shifts the corrected phasors.
    _, now, _ = sequences(phasors.sums[first], phasors.sums[first + 1], phasors.sums[first + 2])
    last, own.last = own.last, now
    if last == 0:
        return
    nominal_rad = 2 * math.pi / cycle
    gained = now * last.conjugate() * cmath.exp(-1j * nominal_rad * span)
    own.offsets[own.readings % 3] = math.atan2(gained.imag, gained.real) / (span * nominal_rad)
    own.readings += 1
    if own.readings < 3 or (
        relay.disturbance.held and relay.disturbance.age < _FAULT_CYCLES * cycle
    ):
        return
    a, b, c = own.offsets[0], own.offsets[1], own.offsets[2]
    offset = (a + b + c) / 3
    if max(a, b, c) - min(a, b, c) > _AGREEMENT or abs(offset) > RANGE:
        return
    change_rad = nominal_rad * (1 + offset) - phasors.step_rad
    steady = own.locked and abs(change_rad) < 0.5 * _AGREEMENT * nominal_rad
    tune(relay, phasors.step_rad + (0.25 if steady else 1.0) * change_rad)
    own.locked = True


FREQUENCY = ProtectionElement(
    "frequency",
    "Frequency tracking",
    _step,
    state={"locked": bool, "last": complex, "readings": int, "offsets": (float, 3)},
    persists=True,
)
