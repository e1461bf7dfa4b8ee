"""The zones' shapes and timers, on signals by formula."""

import numpy as np
import pytest
from matplotlib.path import Path

from ied.protection.diagram import impedance_path, zone_outlines
from linemath.network import CircuitState, FaultType
from tests.support.relay_bench import (
    PHASE_V,
    ROTATION,
    element,
    ever,
    load,
    play,
    relay,
    settings_for,
    signal,
    three_phase_fault,
    waves,
)

LINE_OHM = 2.425 + 19.362j
STARTS = {"Z1": signal("Z1 start"), "Z2": signal("Z2 start"), "Z3": signal("Z3 start")}
QUADRILATERALS = {f"zone{n}_shape": "quadrilateral" for n in (1, 2, 3)}


def started(ohm, source_ohm=20j, **options):
    samples = waves((load(0), 5), (three_phase_fault(ohm, source_ohm), 4))
    last = play(relay(**options), samples)[-1]
    return {name for name, bit in STARTS.items() if last & bit}


@pytest.mark.parametrize("options", [{}, QUADRILATERALS])
@pytest.mark.parametrize(
    ("share", "zones"),
    [
        (0.0, "Z1 Z2"),
        (0.79, "Z1 Z2"),
        (0.81, "Z2"),
        (1.29, "Z2"),
        (1.31, ""),
        (-0.01, "Z3"),
        (-1.55, "Z3"),
        (-1.57, ""),
    ],
)
def test_each_zone_ends_at_its_setting(share, zones, options):
    assert started(share * LINE_OHM, **options) == set(zones.split())


def test_memory_widens_a_mho_towards_the_source():
    """The diameter runs from −Zs to the reach, so 9 + j2 Ω is inside only for a weak source."""
    assert "Z1" in started(9 + 2j, source_ohm=40j)
    assert "Z1" not in started(9 + 2j, source_ohm=1j)


def test_quadrilaterals_pick_up_within_their_drawn_outlines():
    outlines = zone_outlines(settings_for(**QUADRILATERALS).initial, FaultType.ABC)
    outline = Path(np.c_[outlines["Z2"].real, outlines["Z2"].imag])
    points = [complex(r, x) for r in (5, 15, 23, 29) for x in (2, 12, 22, 28)]
    drawn = [outline.contains_point((z.real, z.imag)) for z in points]
    # Behind a source of the fault's own angle, the reactance line lies level.
    assert drawn == ["Z2" in started(z, 0.2 * z, **QUADRILATERALS) for z in points]
    assert 4 < sum(drawn) < 14


def test_the_blinder_keeps_load_out_of_a_long_zone():
    heavy, faulty = 80 * np.exp(0.5j), 80 * np.exp(0.8j)
    assert started(heavy, 1j, zone2_reach=9) == set()
    assert started(heavy, 1j, zone2_reach=9, max_load_a=500) == {"Z2"}
    assert started(faulty, 1j, zone2_reach=9) == {"Z2"}


@pytest.mark.parametrize(
    ("share", "options", "expected", "delay_ms"),
    [
        (1.1, {}, "Z2", 300),
        (1.1, {"zone2_delay_ms": 120}, "Z2", 120),
        (0.5, {"zone1_trips": False}, "Z2", 300),
        (0.5, {"fast_zone1": False}, "Z1", 0),
        (-0.5, {"zone3_trips": True}, "Z3", 1000),
        (-0.5, {}, None, None),
    ],
)
def test_zones_trip_after_their_delays(share, options, expected, delay_ms):
    protection = relay(**options)
    outputs = play(protection, waves((load(0), 5), (three_phase_fault(share * LINE_OHM), 130)))
    assert element(protection) == expected
    if expected:
        assert 0 < np.argmax(outputs & signal("Trip")) / 4.8 - 5e3 / 60 - delay_ms < 25


def test_a_fault_behind_with_no_voltage_left_never_trips():
    samples = waves((load(), 5), (three_phase_fault(-1e-6j), 200), hz=60.3)
    outputs = play(relay(), samples)
    assert ever(outputs, signal("Reverse"))
    assert not ever(outputs, signal("Trip") | signal("Send permissive"))


def test_groups_follow_unless_they_are_fixed():
    following, fixed = relay(), relay(groups_follow=False)
    for each in (following, fixed):
        each.select_group(CircuitState.EARTHED)
    assert (following.group, fixed.group) == (CircuitState.EARTHED, CircuitState.IN_SERVICE)


def test_the_impedance_path_ends_at_the_fault():
    k0, amperes = 0.6 - 0.1j, 4000 * np.exp(-1.2j)
    fault = np.r_[12j * (1 + k0) * amperes, PHASE_V * ROTATION[1:], amperes, 0, 0]
    path = impedance_path(waves((load(0), 2), (fault, 2))[:, :6], FaultType.AG, k0, 80)
    assert np.isnan(path[:160]).all()
    assert path[-1] == pytest.approx(12j)
    assert np.isnan(impedance_path(np.ones((9, 6)), FaultType.BC, k0, 80)).all()


def on_the_line_angle(protection, zone, share):
    return three_phase_fault(share * getattr(protection.relay, zone).reach)


@pytest.mark.parametrize("orders", [(3,), (5,), (7,), (3, 5, 7)])
@pytest.mark.parametrize("shift_rad", [0, 1.6, 3.1, 4.7])
@pytest.mark.parametrize(("share", "trips"), [(0.95, True), (1.05, False)])
def test_harmonics_do_not_move_zone_1(orders, shift_rad, share, trips):
    """5 % of each in the voltages and 10 % in the currents, which begin with the fault."""
    protection = relay()
    fault = on_the_line_angle(protection, "zone1", share)
    samples = waves((load(0), 6), (fault, 6))
    for n in orders:
        harmonic = abs(fault) * np.repeat([0.05, 0.1], 3) * np.exp(1j * n * np.angle(fault))
        samples += waves((0 * fault, 6), (harmonic * np.exp(1j * shift_rad), 6), hz=60 * n)
    assert ever(play(protection, samples), signal("Z1 operate")) == trips


@pytest.mark.parametrize(("share", "holds"), [(1.04, True), (1.06, False)])
def test_a_zone_resets_at_105_percent_of_its_reach(share, holds):
    protection = relay()
    inside, outside = (on_the_line_angle(protection, "zone2", each) for each in (0.98, share))
    outputs = play(protection, waves((load(0), 6), (inside, 6), (outside, 4)))
    assert ever(outputs[-1:], signal("Z2 start")) == holds
    assert not ever(play(relay(), waves((load(0), 6), (outside, 6)))[-1:], signal("Z2 start"))
