"""The comparison of the power's direction in a slip, on two relays that are fed by formula."""

import numpy as np
import pytest

from tests.support.relay_bench import PHASE_V, ROTATION, settings_for, trips_of_both_ends
from tests.support.shots import shoot, tripped

FAULT_CYCLES = 30
LINE_OHM = settings_for().initial.line.z1
SOURCE_OHM = 12j


def slip(slip_hz, fault_ohm=np.inf, far_errors=1):
    """Each end's samples, with a fault from phase A to earth in the middle of the line."""
    cycles = np.arange(80 * 70) / 80
    angle = 2 * np.pi * slip_hz * np.maximum(cycles - 10, 0) / 60
    emfs = PHASE_V * np.exp(1j * np.array([angle, 0 * angle]))[..., None] * ROTATION
    half_ohm = SOURCE_OHM + LINE_OHM / 2
    siemens = np.outer(cycles > FAULT_CYCLES, [1 / fault_ohm, 0, 0])
    amperes = (emfs - emfs.sum(axis=0) / (2 + half_ohm * siemens)) / half_ohm
    phasors = np.concatenate([emfs - SOURCE_OHM * amperes, amperes], axis=2)
    phasors[1] *= far_errors
    samples = np.sqrt(2) * (phasors * np.exp(2j * np.pi * cycles)[:, None]).real
    return np.pad(samples, ((0, 0), (0, 0), (0, 1)), constant_values=np.nan)


def trips(ends, heard_cycles=np.inf, stride=8):
    return trips_of_both_ends("swing_comparison", *ends, heard_cycles, stride, earth_fault=False)


@pytest.mark.parametrize("slip_hz", [2, -5])
def test_a_phase_that_both_ends_feed_as_the_power_reverses_trips(slip_hz):
    assert set(trips(slip(slip_hz, 100))) - {None} == {"POTT in a swing"}


@pytest.mark.parametrize("slip_hz", [1.5, -4, 7])
@pytest.mark.parametrize("stride", [8, 80])  # so keys come up to a cycle late
def test_a_sound_line_holds_with_class_3p_errors(slip_hz, stride):
    errors = np.repeat([1.06 * np.exp(0.07j), 0.97 * np.exp(-0.03j)], 3)
    assert trips(slip(slip_hz, far_errors=errors), stride=stride) == [None, None]


@pytest.mark.parametrize("heard_cycles", [27, 33])
def test_a_key_that_has_gone_stale_trips_nothing(heard_cycles):
    assert trips(slip(5), heard_cycles) == [None, None]


@pytest.mark.parametrize(
    ("stream", "late_s"), [("MU_R1", 0.015), ("MU_R1", 0.1), ("R1", 0.04), ("R1", 0.1)]
)
def test_samples_or_keys_that_come_late_in_a_slip_trip_nothing(stream, late_s):
    late = {"kind": "delay", "stream": stream, "start_ms": -50, "amount": late_s}
    assert not tripped(shoot(fault=None, swing={"slip_hz": 2, "duration_ms": 800}, impairment=late))
