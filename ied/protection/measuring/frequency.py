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
_KEPT = 5  # readings. A jump in angle can put three on a line, but not these.
_RAMP_SPREAD = 0.4
_RAMP_LEAD = 1.5  # readings, by which one lags
_LIVE_PU, _SOUND_PU = 0.5, 0.85
_FAULT_CYCLES = 6  # for which a disturbance's transients are not believed


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    """Take a reading each half cycle, and follow a ramp, or the mean of three that agree."""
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
    for back in range(_KEPT - 1, 0, -1):
        own.offsets[back] = own.offsets[back - 1]
    own.offsets[0] = math.atan2(gained.imag, gained.real) / (span * nominal_rad)
    own.readings += 1
    slope = _ramp(own, relay)
    if slope != 0:
        offset = min(max(own.offsets[0] + _RAMP_LEAD * slope, -RANGE), RANGE)
        tune(relay, nominal_rad * (1 + offset))
        return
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


@kernel
def _ramp(own: Record, relay: Record) -> float:
    """The like steps in which a sound voltage's frequency has been moving, or 0."""
    sound = size(relay.phasors.v[1]) > _SOUND_PU * relay.line.nominal_v
    if not (own.locked and sound and own.readings >= _KEPT) or relay.power_swing.swinging:
        return 0.0
    slope = (own.offsets[0] - own.offsets[_KEPT - 1]) / (_KEPT - 1)
    for back in range(1, _KEPT):
        if abs(own.offsets[back - 1] - own.offsets[back] - slope) > _RAMP_SPREAD * abs(slope):
            return 0.0
    return float(slope) if abs(slope) > 0.25 * _AGREEMENT else 0.0


FREQUENCY = ProtectionElement(
    "frequency",
    "Frequency tracking",
    _step,
    state={"locked": bool, "last": complex, "readings": int, "offsets": (float, _KEPT)},
    persists=True,
)
