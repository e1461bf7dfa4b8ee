"""What a record shows when it holds no fault."""

from contextlib import suppress
from enum import StrEnum

import numpy as np

from linemath.errors import LineMathError
from linemath.network import RealArray
from linemath.signals.components import TO_SEQUENCE
from linemath.signals.fitting import one_cycle
from linemath.signals.timing.inception import find_inceptions
from linemath.signals.waveforms import Waveforms

_NOISE_A = 10.0
_NOTICED = 0.05  # of the largest current or voltage
_MOVING = 0.005  # in one cycle
_SWING_CYCLES = 8
_OFF = 0.1  # what is left of the current or the voltage when a breaker is open
_OVERSHOOT = 1.25  # of a step in the load
# The cycles that are looked at, the usual second-harmonic restraint, and the deepest sag.
_INRUSH_CYCLES, _INRUSH_SECOND, _INRUSH_SAG = (2, 3, 4), 0.15, 0.6


class Disturbance(StrEnum):
    """From the one that explains the most."""

    SWING = "swing"
    SWITCHING = "switching"
    LOAD = "load"
    NONE = "no_disturbance"


def disturbance_in(waveforms: Waveforms, frequency_hz: float) -> Disturbance:
    cycle = round(waveforms.rate_hz / frequency_hz)
    count = waveforms.count // cycle * cycle
    if count < 3 * cycle:
        return Disturbance.NONE
    with suppress(LineMathError):
        inceptions_s = find_inceptions(waveforms, frequency_hz)
        if any(is_inrush(waveforms, each, frequency_hz) for each in inceptions_s):
            return Disturbance.SWITCHING
    volts, amperes = (
        np.nan_to_num(each[:, :count]).reshape(3, -1, cycle)
        for each in (waveforms.volts, waveforms.amperes)
    )
    rms_v, rms_a = (np.sqrt((each**2).mean(axis=2)) for each in (volts, amperes))
    most_v, most_a = rms_v.max() or 1.0, max(rms_a.max(), _NOISE_A / _OFF)
    turning = np.exp(-2j * np.pi * np.arange(cycle) / cycle) * np.sqrt(2) / cycle
    positive_v, positive_a = (TO_SEQUENCE[1] @ (each @ turning) for each in (volts, amperes))
    # Against the voltage, so that an off-nominal frequency does not turn it.
    load = positive_a * np.exp(-1j * np.angle(positive_v)) / most_a
    irregular = (rms_a**2).mean(axis=0) / most_a**2 - abs(load) ** 2 > (4 * _NOTICED) ** 2
    # A swing keeps its course from one cycle to the next, unlike a series capacitor's ringing.
    steps, bends = abs(np.diff(load))[1:], abs(np.diff(load, 2))
    moving = np.count_nonzero((steps > _MOVING) & (bends < 0.7 * steps) & ~irregular[2:])
    changed = abs(load - load[0]).max() > _NOTICED
    if _went_off(rms_v / most_v) and moving < _SWING_CYCLES:
        return Disturbance.SWITCHING
    if abs(load - load[0]).max() > 4 * _NOTICED and moving >= _SWING_CYCLES:
        return Disturbance.SWING
    stepped_v = abs(np.diff(rms_v)).max() > _NOTICED / 2 * most_v
    if _went_off(rms_a / most_a, _OFF / 5) or np.count_nonzero(irregular) > 2:
        return Disturbance.SWITCHING
    if changed:  # a load takes its new value, where a capacitor that is switched in rings past it
        overshoots = abs(load - load[0]).max() > _OVERSHOOT * abs(load[-1] - load[0])
        return Disturbance.SWITCHING if overshoots else Disturbance.LOAD
    return Disturbance.SWITCHING if stepped_v else Disturbance.NONE


def is_inrush(waveforms: Waveforms, inception_s: float, hz: float) -> bool:
    """Whether the current that sets in keeps a large second harmonic, as a transformer's does.

    A saturated CT makes one up too, but then the voltage lacks it.
    """
    if waveforms.duration_s < inception_s + _INRUSH_CYCLES[-1] / hz:
        return False
    before = one_cycle(waveforms, inception_s - 0.1 / hz, hz)
    for end_s in inception_s + np.array(_INRUSH_CYCLES) / hz:
        during, second = (one_cycle(waveforms, end_s, hz, order) for order in (1, 2))
        change_v, change_a = np.split(abs(during - before) + 1e-9, 2)
        phase = change_a.argmax()
        share_v, share_a = abs(second[phase::3]) / (change_v[phase], change_a[phase])
        sagged = (abs(during[:3]) < _INRUSH_SAG * abs(before[:3]).max()).any()
        # The fundamental leaks where a cycle is no whole number of samples.
        leaked = abs(second[3 + phase]) < 2 * hz / waveforms.rate_hz * abs(during[3 + phase])
        if sagged or leaked or not _INRUSH_SECOND < share_a < share_v:
            return False
    return True


def _went_off(levels: RealArray, off: float = _OFF) -> bool:
    """Whether a phase is dead at one end of the record, and live at some time."""
    ends = levels[:, [0, -1]].min(axis=1)
    return bool((ends < off * levels.max(axis=1))[levels.max(axis=1) > _OFF].any())
