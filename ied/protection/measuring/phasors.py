"""Full-cycle recursive phasors, free of DC offset and corrected for the frequency.

Each channel passes a two-tap filter, y[n] = x[n] + tap·x[n − stride], and then a sliding DFT over
a nominal cycle. For currents the tap cancels an offset that decays as the line's own does. Off
nominal, the DFT gives Y = P·X + Q·conj(X) with known P and Q, which is solved for X. Phasors are
rms and turn with the samples: the latest sample is √2·Re(X).
"""

import cmath
import math

from ied.protection.arithmetic import ROOT2, Record, Rings, dot, kernel, sequences, size
from ied.protection.measuring.disturbance import forget, spliced
from linemath.network import RealArray
from scl.declarations import BinaryOutput, ProtectionElement

CHANNELS = 7  # VA VB VC IA IB IC, and the parallel circuits' 3I0
PARALLEL = 6
LARGEST = 1e8  # no real volts or amperes; more would leave a lasting error in the sums
SEQUENCE_ERROR = 0.02  # of I1: what CTs that err by 3 % make of it in another sequence
_MOST_DISTORTION = 0.25


@kernel
def _stride(cycle: int) -> int:
    """A tenth of a cycle: a closer tap would amplify noise and the ringing of the line."""
    return cycle // 10


@kernel
def window(relay: Record) -> int:
    """How many samples a phasor rests on."""
    return int(relay.line.cycle + _stride(relay.line.cycle))


@kernel
def tune(relay: Record, step_rad: float) -> None:
    """Set the filters for a frequency, given as an angle per sample."""
    own, cycle, z1 = relay.phasors, relay.line.cycle, relay.line.z1
    nominal_rad = 2 * math.pi / cycle
    own.step_rad, own.turn = step_rad, cmath.exp(1j * step_rad)
    own.nominal_turn = cmath.exp(1j * nominal_rad)
    own.tap[0] = 1.0
    own.tap[1] = -math.exp(-_stride(cycle) * nominal_rad * z1.real / z1.imag)
    p, q = _mean_turn(nominal_rad - step_rad, cycle), _mean_turn(nominal_rad + step_rad, cycle)
    for kind in range(2):
        gain = 1 + own.tap[kind] * cmath.exp(-1j * step_rad * _stride(cycle))
        scale = gain.conjugate() * (1 / (dot(gain, gain) * (dot(p, p) - dot(q, q))))
        own.direct[kind], own.image[kind] = p.conjugate() * scale, -q * scale


@kernel
def _mean_turn(angle_rad: float, count: int) -> complex:
    """The mean of exp(j·angle·k) over k from 0 to count − 1."""
    if abs(angle_rad) < 1e-12:
        return 1 + 0j
    length = math.sin(count * angle_rad / 2) / (count * math.sin(angle_rad / 2))
    return length * cmath.exp(0.5j * angle_rad * (count - 1))


@kernel
def store(relay: Record, ring: RealArray, samples: RealArray, row: int) -> None:
    """Put a sample in the ring. A missing value repeats the last cycle's, to keep sums sound."""
    own, mask = relay.phasors, len(ring) - 1
    own.count += 1
    own.good += 1
    own.parallel_good += 1
    for channel in range(CHANNELS):
        value = samples[row, channel]
        if not abs(value) < LARGEST:
            value = ring[(own.count - relay.line.cycle) & mask, channel]
            if channel == PARALLEL:
                own.parallel_good = 0
            else:
                own.good = 0
        ring[own.count & mask, channel] = value
    own.missing = 0 if own.good else own.missing + 1


@kernel
def most_v(relay: Record) -> float:
    value = relay.phasors.value
    return max(size(value[0]), size(value[1]), size(value[2]))


@kernel
def phase_distortion_a(relay: Record, k: int) -> float:
    """What this phase's current holds besides its fundamental."""
    own = relay.phasors
    rest = own.squares[3 + k] - dot(own.sums[3 + k], own.sums[3 + k])
    return math.sqrt(max(rest, 0.0)) * size(own.direct[1])


@kernel
def is_distorted(relay: Record) -> bool:
    """Whether a CT may be losing so much that the currents' size is in doubt."""
    own = relay.phasors
    return bool(own.distortion_a > _MOST_DISTORTION * own.largest_a + relay.line.min_a)


@kernel
def _forget(relay: Record) -> None:
    """What comes next does not continue what went before. The filters flush themselves."""
    relay.phasors.restart = relay.frequency.locked = False
    relay.phasors.good = relay.phasors.parallel_good = 0
    relay.frequency.readings, relay.frequency.last = 0, 0j
    forget(relay)


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    ring, cycle, mask = history.samples, relay.line.cycle, len(history.samples) - 1
    if own.restart or own.missing > cycle or spliced(relay, history):
        _forget(relay)
    own.measuring = own.good >= window(relay)
    now, then, stride = own.count, own.count - cycle, _stride(cycle)
    share = 1 / cycle
    for channel in range(CHANNELS):
        kind = 0 if channel < 3 else 1
        new = ring[now & mask, channel] + own.tap[kind] * ring[(now - stride) & mask, channel]
        old = ring[then & mask, channel] + own.tap[kind] * ring[(then - stride) & mask, channel]
        total = own.sums[channel] * own.nominal_turn + (new - old) * ROOT2 * share
        own.sums[channel] = total
        own.squares[channel] += (new * new - old * old) * share
        half = (now - cycle // 2) & mask
        mid = ring[half, channel] + own.tap[kind] * ring[(half - stride) & mask, channel]
        own.asymmetries[channel] += ((new + mid) ** 2 - (mid + old) ** 2) * share
        own.value[channel] = own.direct[kind] * total + own.image[kind] * total.conjugate()
    own.v[0], own.v[1], own.v[2] = sequences(own.value[0], own.value[1], own.value[2])
    own.i[0], own.i[1], own.i[2] = sequences(own.value[3], own.value[4], own.value[5])
    largest = rest = uneven = 0.0
    for channel in range(3, 6):
        largest = max(largest, dot(own.value[channel], own.value[channel]))
        rest = max(rest, own.squares[channel] - dot(own.sums[channel], own.sums[channel]))
        uneven = max(uneven, own.asymmetries[channel])
    own.largest_a = math.sqrt(largest)
    own.distortion_a = math.sqrt(rest) * size(own.direct[1])
    own.asymmetry_a = math.sqrt(min(rest, uneven)) * size(own.direct[1])


def _prepare(own: Record, relay: Record) -> None:
    if not own.step_rad:
        tune(relay, 2 * math.pi / relay.line.cycle)


PHASORS = ProtectionElement(
    "phasors",
    "Phasors",
    _step,
    outputs={"measuring": BinaryOutput("Measuring")},  # the filters hold only good samples
    state={
        "restart": bool,
        "count": int,  # samples since the start
        "good": int,  # of them, how many in a row were valid
        "missing": int,
        "parallel_good": int,
        "step_rad": float,  # the tracked frequency, as an angle per sample
        "turn": complex,
        "nominal_turn": complex,
        "tap": (float, 2),  # for voltages, then currents
        "direct": (complex, 2),
        "image": (complex, 2),
        "sums": (complex, CHANNELS),
        "squares": (float, CHANNELS),
        "asymmetries": (float, CHANNELS),  # the same, of each sample plus that half a cycle before
        "value": (complex, CHANNELS),
        "v": (complex, 3),  # by sequence: zero, positive, negative
        "i": (complex, 3),
        "largest_a": float,  # of the phase currents
        "distortion_a": float,  # the most that a phase current holds besides its fundamental
        "asymmetry_a": float,  # the part that is no steady odd harmonic, as when DC saturates a CT
    },
    prepare=_prepare,
    persists=True,
)
