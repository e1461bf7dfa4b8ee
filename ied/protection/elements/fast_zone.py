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
    delay,
    dot,
    kernel,
    layout,
    loop_value,
    phases,
    size,
)
from ied.protection.elements.direction import AHEAD
from ied.protection.elements.distance import (
    CVT_ERROR,
    MAGNETIC_ERROR,
    loop_is_fed,
    polarising_at_reach,
    zone1_k0,
)
from ied.protection.elements.selection import classify
from linemath.network import RealArray

_FIRST_CYCLES = 0.33
_LAST_CYCLES = 1.5
_SKIPPED_CYCLES = 0.04  # the anti-alias filter's response to the step
_OFFSET_CYCLES = 0.75  # from here the window can tell a CVT's slow transient from the fundamental
_FITS_PER_CYCLE = 40

FAST_ZONE = layout(start=bool, operate=TIMER, fault_type=int, fit=(complex, 6))


@kernel
def fast_zone(relay: Record, ring: RealArray, usable: bool) -> None:
    own, event, cycle = relay.fast_zone, relay.event, relay.tuning.cycle
    setting = relay.group.zone1
    in_time = event.held and _FIRST_CYCLES * cycle <= event.age <= _LAST_CYCLES * cycle
    if not (in_time and usable and relay.tuning.fast_zone1 and relay.direction.first == AHEAD):
        own.start = False
    elif not own.start and event.age % max(cycle // _FITS_PER_CYCLE, 1) == 0:
        _fit(relay, ring, event.age - int(_SKIPPED_CYCLES * cycle))
        own.start = _inside(relay)
    delay(own.operate, own.start and setting.trips, setting.delay, 0.0)


@kernel
def _fit(relay: Record, ring: RealArray, count: int) -> None:
    """Fit the last `count` samples: each phase's voltage, then each phase's drop."""
    fit, phasors, mask = relay.fast_zone.fit, relay.phasors, len(ring) - 1
    step_rad, reach = phasors.step_rad, relay.group.zone1.reach
    earth = reach * zone1_k0(relay)
    slope = relay.tuning.cycle / (2 * math.pi)  # di/dt over ω, per unit of a sample's change
    # Time counts from the window's middle. There the sine is orthogonal to the rest.
    mean_cosine = (
        _mean_cosine(count, step_rad) if count >= _OFFSET_CYCLES * relay.tuning.cycle else 0.0
    )
    even = odd = 0.0
    for channel in range(6):
        fit[channel] = 0j
    for back in range(count):
        weight = math.sin(math.pi * (back + 0.5) / count)
        angle_rad = ((count - 1) / 2 - back) * step_rad
        cosine, sine = math.cos(angle_rad) - mean_cosine, math.sin(angle_rad)
        even, odd = even + weight * cosine * cosine, odd + weight * sine * sine
        basis = complex(weight * cosine, -weight * sine)
        new, old = (phasors.count - back) & mask, (phasors.count - back - 1) & mask
        residual_new = ring[new, 3] + ring[new, 4] + ring[new, 5]
        residual_old = ring[old, 3] + ring[old, 4] + ring[old, 5]
        common = _drop(earth, residual_new, residual_old, slope)
        for phase in range(3):
            own = _drop(reach, ring[new, 3 + phase], ring[old, 3 + phase], slope)
            fit[phase] += basis * (0.5 * (ring[new, phase] + ring[old, phase]))
            fit[3 + phase] += basis * (own + common)
    to_now = complex(math.cos(count * step_rad / 2), math.sin(count * step_rad / 2)) * (1 / ROOT2)
    for channel in range(6):
        fit[channel] = complex(fit[channel].real / even, fit[channel].imag / odd) * to_now


@kernel
def _drop(impedance: complex, new_a: float, old_a: float, slope: float) -> float:
    """R·i + L·di/dt, midway between two samples."""
    return impedance.real * 0.5 * (new_a + old_a) + impedance.imag * slope * (new_a - old_a)


@kernel
def _mean_cosine(count: int, step_rad: float) -> float:
    total = weights = 0.0
    for back in range(count):
        weight = math.sin(math.pi * (back + 0.5) / count)
        total += weight * math.cos(((count - 1) / 2 - back) * step_rad)
        weights += weight
    return total / weights


@kernel
def _inside(relay: Record) -> bool:
    own, event, reach = relay.fast_zone, relay.event, relay.group.zone1.reach
    volts, drops = (own.fit[0], own.fit[1], own.fit[2]), (own.fit[3], own.fit[4], own.fit[5])
    old_v = phases(event.before_v[0], event.before_v[1], event.before_v[2])
    old_u = phases(0j, reach * event.before_i[1], reach * event.before_i[2])
    change_v = (volts[0] - old_v[0], volts[1] - old_v[1], volts[2] - old_v[2])
    change_u = (drops[0] - old_u[0], drops[1] - old_u[1], drops[2] - old_u[2])
    loops, own.fault_type = classify(relay, change_u)
    reference = phases(0j, polarising_at_reach(relay), 0j)
    share = CVT_ERROR if relay.tuning.capacitor_vt else MAGNETIC_ERROR
    for loop in range(6):
        if not (loops >> loop) & 1 or not loop_is_fed(relay, loop):
            continue
        dv, du = loop_value(change_v, loop), loop_value(change_u, loop)
        polarising = loop_value(reference, loop)
        depth_v = dot(loop_value(drops, loop) - loop_value(volts, loop), polarising)
        margin_v = share * (size(dv) + 0.125 * size(du))
        fed = size(du) > relay.tuning.min_a * size(reach)
        if fed and depth_v > margin_v * size(polarising):
            return True
    return False
