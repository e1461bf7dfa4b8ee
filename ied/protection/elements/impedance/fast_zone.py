"""The sub-cycle zone 1: a mho on phasors fitted to the fault's own samples.

The drop along the zone, u = R·i + L·di/dt, holds whatever the DC offset. The voltage and u are
fitted by sine-weighted least squares over the samples since the start, so no pre-fault sample
slows the estimate. It shares zone 1's reach and K0, and gives way to the phasor element.
"""

import math

from ied.protection.arithmetic import (
    ROOT2,
    TIMER,
    Record,
    Rings,
    delay,
    dot,
    kernel,
    loop_value,
    phases,
    size,
)
from ied.protection.elements.conditions.direction import AHEAD
from ied.protection.elements.conditions.selection import classify
from ied.protection.elements.impedance.distance import (
    CVT_ERROR,
    MAGNETIC_ERROR,
    banks_v,
    class_error_v,
    loop_is_fed,
    polarising_at_reach,
    zone1_k0,
)
from linemath.network import RealArray
from scl.declarations import BinaryOutput, ProtectionElement, Setting, Start, Trip, TripKind

_FIRST_CYCLES = 0.3
_LAST_CYCLES = 1.5
_SKIPPED_CYCLES = 0.04  # the anti-alias filter's response to the step
_OFFSET_CYCLES = 0.75  # from here the window can tell a CVT's slow transient from the fundamental
_FITS_PER_CYCLE = 40
# A CT's collapse bends a short fit as soon as it enters the window, but shows in the misfit only
# some samples later. So several short fits in a row must agree.
_SHORT_FITS = 3
_SATURATION_GAIN = 8.0
# A short fit takes most of a third harmonic for fundamental. Its error is then up to
# (this / the window)⁵ times the misfit that is left, which is 45 in a third of a cycle.
_HARMONIC_CYCLES = 0.68
# Past this share of the drop the fit means nothing. Ringing adds to it with the line's length.
_MOST_MISFIT = 0.02
_MISFIT_PER_RAD = 0.17


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    disturbance, cycle, zone, ring = (
        relay.disturbance,
        relay.line.cycle,
        relay.zone1,
        history.samples,
    )
    # A line's inrush, and a breaker's poles closing one by one, would mislead it.
    usable = relay.supervision.usable and not relay.supervision.closing.on
    usable = usable and not relay.open_pole.phases
    in_time = disturbance.held and _FIRST_CYCLES * cycle <= disturbance.age <= _LAST_CYCLES * cycle
    # A long line that discharges into a fault behind rings, and looks ahead and behind in turn.
    usable = usable and not relay.direction.began_behind
    if not (in_time and usable and own.enabled and relay.direction.first == AHEAD):
        own.start, own.agreeing = False, 0
    elif not own.start and disturbance.age % max(cycle // _FITS_PER_CYCLE, 1) == 0:
        own.count = disturbance.age - int(_SKIPPED_CYCLES * cycle)
        own.earth = zone.reach * zone1_k0(relay)
        _fit(relay, ring)
        own.agreeing = own.agreeing + 1 if _inside(relay, ring) else 0
        own.start = own.agreeing >= (_SHORT_FITS if own.count < _OFFSET_CYCLES * cycle else 1)
    own.operate = delay(own.timer, own.start and zone.trips, zone.delay_ms * relay.line.per_ms, 0.0)
    # A second fault spoils a short fit. So one that a far end sees behind it is left to zone 1.
    own.operate = own.operate and not (relay.fuse_failure.blocks_zone1 or relay.scheme.block.value)


@kernel
def _place(relay: Record, back: int) -> tuple[float, float]:
    """The weight of the sample so far back, and its angle from the window's middle."""
    count = relay.fast_zone.count
    weight = math.sin(math.pi * (back + 0.5) / count)
    return weight, ((count - 1) / 2 - back) * relay.phasors.step_rad


@kernel
def _sample(relay: Record, ring: RealArray, back: int, phase: int) -> tuple[float, float]:
    """A phase's voltage and its drop along the zone, midway between two samples."""
    own, reach, mask = relay.fast_zone, relay.zone1.reach, len(ring) - 1
    new, old = (relay.phasors.count - back) & mask, (relay.phasors.count - back - 1) & mask
    now = reach * ring[new, 3 + phase] + own.earth * (ring[new, 3] + ring[new, 4] + ring[new, 5])
    then = reach * ring[old, 3 + phase] + own.earth * (ring[old, 3] + ring[old, 4] + ring[old, 5])
    drop = 0.5 * (now + then).real + (now - then).imag * relay.line.cycle / (2 * math.pi)
    return 0.5 * (ring[new, phase] + ring[old, phase]), drop


@kernel
def _fit(relay: Record, ring: RealArray) -> None:
    """About the window's middle the sine is orthogonal to the cosine and to a constant."""
    own = relay.fast_zone
    mean_cosine = weights = even = odd = 0.0
    if own.count >= _OFFSET_CYCLES * relay.line.cycle:
        for back in range(own.count):
            weight, angle_rad = _place(relay, back)
            mean_cosine, weights = mean_cosine + weight * math.cos(angle_rad), weights + weight
        mean_cosine /= weights
    for phase in range(3):
        own.volts[phase] = own.drops[phase] = 0j
    for back in range(own.count):
        weight, angle_rad = _place(relay, back)
        cosine, sine = math.cos(angle_rad) - mean_cosine, math.sin(angle_rad)
        even, odd = even + weight * cosine * cosine, odd + weight * sine * sine
        for phase in range(3):
            voltage, drop = _sample(relay, ring, back, phase)
            own.volts[phase] += complex(cosine, -sine) * (weight * voltage)
            own.drops[phase] += complex(cosine, -sine) * (weight * drop)
    for phase in range(3):
        own.volts[phase] = complex(own.volts[phase].real / even, own.volts[phase].imag / odd)
        own.drops[phase] = complex(own.drops[phase].real / even, own.drops[phase].imag / odd)


@kernel
def _misfit_v(relay: Record, ring: RealArray, loop: int, fit: complex, less_v: bool) -> float:
    """How far a loop's drop, alone or less its voltage, is from the sinusoid that was fitted.

    That marks harmonics and a saturating CT. It is the rms of the residual, integrated so that the
    line's ringing counts for little, and without the slope that an offset makes of that.
    """
    integral = weights = mean = squares = moment = spread = 0.0
    for back in range(relay.fast_zone.count):
        weight, angle_rad = _place(relay, back)
        voltage, drop = _sample(relay, ring, back, loop % 3)
        if loop >= 3:
            second_v, second_drop = _sample(relay, ring, back, (loop + 1) % 3)
            voltage, drop = voltage - second_v, drop - second_drop
        fitted = fit.real * math.cos(angle_rad) - fit.imag * math.sin(angle_rad)
        integral += (drop - less_v * voltage - fitted) * relay.phasors.step_rad
        weights, mean = weights + weight, mean + weight * integral
        squares += weight * integral * integral
        moment, spread = moment + weight * angle_rad * integral, spread + weight * angle_rad**2
    return math.sqrt(max(squares - mean * mean / weights - moment * moment / spread, 0) / weights)


@kernel
def _inside(relay: Record, ring: RealArray) -> bool:
    own, disturbance, reach = relay.fast_zone, relay.disturbance, relay.zone1.reach
    half_rad = own.count * relay.phasors.step_rad / 2
    to_fit = complex(math.cos(half_rad), -math.sin(half_rad)) * ROOT2
    volts = own.volts[0], own.volts[1], own.volts[2]
    drops = own.drops[0], own.drops[1], own.drops[2]
    old_v = phases(0j, disturbance.before_v[1] * to_fit, 0j)
    old_u = phases(0j, reach * disturbance.before_i[1] * to_fit, 0j)
    change_u = drops[0] - old_u[0], drops[1] - old_u[1], drops[2] - old_u[2]
    loops, own.fault_type = classify(relay, change_u)
    reference = phases(0j, polarising_at_reach(relay) * to_fit, 0j)
    share = CVT_ERROR if relay.line.capacitor_vt else MAGNETIC_ERROR
    length_rad = math.sqrt(relay.line.susceptance * relay.line.z1.imag)
    most_misfit = _MOST_MISFIT + _MISFIT_PER_RAD * length_rad
    # Of short fits that must agree, the last is the longest, and so the one to judge this by.
    deciding = own.agreeing + 1 >= _SHORT_FITS
    harmonic_gain = deciding * (_HARMONIC_CYCLES * relay.line.cycle / own.count) ** 5
    for loop in range(6):
        v, u, du = loop_value(volts, loop), loop_value(drops, loop), loop_value(change_u, loop)
        fed = loop_is_fed(relay, loop) and size(du) > ROOT2 * relay.line.min_a * size(reach)
        if not (loops >> loop) & 1 or not fed:
            continue
        polarising = loop_value(reference, loop)
        depth_v = min(dot(u - v, polarising) / size(polarising), size(u))  # no deeper than bolted
        depth_v -= ROOT2 * banks_v(relay, size(u) / (ROOT2 * size(reach)), loop)
        vt_v = share * (size(v - loop_value(old_v, loop)) + 0.125 * size(du))
        vt_v += class_error_v(relay, volts, loop, u, polarising)
        if depth_v > vt_v:
            misfit_v = _misfit_v(relay, ring, loop, u, False)
            harmonic_v = harmonic_gain * _misfit_v(relay, ring, loop, u - v, True)
            clear = depth_v > size(complex(vt_v, max(_SATURATION_GAIN * misfit_v, harmonic_v)))
            # A collapse in any phase misleads the choice of loop.
            for phase in range(3):
                misfit_v = max(misfit_v, _misfit_v(relay, ring, phase, drops[phase], False))
            if clear and misfit_v < most_misfit * size(u):
                return True
    return False


FAST_ZONE = ProtectionElement(
    "fast_zone",
    "Sub-cycle zone 1",
    _step,
    settings={"enabled": Setting("On", True, key="fast_zone1", stored="protection.fast_zone1")},
    outputs={
        "start": BinaryOutput("Z1 start", "PDIS1.Str", start=Start.FORWARD),
        "operate": BinaryOutput("Z1 operate", "PDIS1.Op", trip=Trip("Z1 fast", TripKind.INSTANT)),
    },
    state={
        "agreeing": int,
        "timer": TIMER,
        "fault_type": int,
        "count": int,  # of the samples in the window
        "earth": complex,  # the impedance that 3I0 sees to the zone's end
        "volts": (complex, 3),  # peak phasors at the window's middle
        "drops": (complex, 3),
    },
)
