"""The plant against symmetrical components, worked by hand."""

import numpy as np
import pytest
from pytest import approx

from linemath.network import Fault, FaultType, Terminal
from merging_unit.errors import PlantError
from merging_unit.open_loop import simulate
from tests.support.plant import (
    NO_CAPACITANCE,
    PHASE_V,
    R1,
    RADIAL,
    S1,
    S2,
    Z0,
    Z0M,
    Z0S,
    Z1,
    Z1S,
    calero,
    phasors,
    settled,
    waves,
)

A = np.exp(2j * np.pi / 3)
UNFILTERED = {"instruments.anti_alias_hz": 0, "load_angle_deg": 0}
EMF = -1j * PHASE_V  # a sine


def textbook_currents(kind, z1, z0, rf, rf_phase):
    """Phase currents of a fault fed through z1 and z0."""
    faulted = FaultType(kind).phases
    if kind == "ABC":
        special, sequences = 0, (0, 1 / (z1 + rf), 0)
    elif len(faulted) == 1:
        special, sequences = faulted[0], (1 / (2 * z1 + z0 + 3 * rf),) * 3
    else:
        special = 3 - sum(faulted)
        if kind.endswith("G"):
            z1, z0 = z1 + rf_phase / 2, z0 + rf_phase / 2 + 3 * rf
            i1 = 1 / (z1 + z1 * z0 / (z1 + z0))
            sequences = -i1 * z1 / (z1 + z0), i1, -i1 * z0 / (z1 + z0)
        else:
            sequences = 0, 1 / (2 * z1 + rf), -1 / (2 * z1 + rf)
    currents = np.array([[1, 1, 1], [1, A**2, A], [1, A, A**2]]) @ sequences
    return np.roll(currents * EMF * A**-special, special)


@pytest.mark.parametrize("kind", [each.value for each in FaultType])
@pytest.mark.parametrize(("km", "rf"), [(0, 0), (17, 6), (40, 0)])
def test_each_fault_type_draws_the_textbook_current(kind, km, rf):
    fault = {"type": kind, "distance_km": km, "rf_ohm": rf, "rf_phase_ohm": rf / 2}
    expected = textbook_currents(kind, Z1S + Z1 * km / 40, Z0S + Z0 * km / 40, rf, rf / 2)
    measured = settled(RADIAL, UNFILTERED, {"fault": fault})[3:]
    np.testing.assert_allclose(measured, expected, atol=5e-4 * np.abs(expected).max())


def test_a_bus_fault_passes_no_ct_of_a_radial_line_and_goes_out_by_itself():
    result = waves(RADIAL, {"fault": {"type": "ABC", "bus": "S"}}, duration_s=0.2)
    assert np.abs(phasors(result, S1, 0.05)).max() < 5
    assert np.abs(phasors(result, S1, 0.15)[:3]) == approx([PHASE_V] * 3, rel=1e-3)


@pytest.mark.parametrize(
    ("state", "z0"), [("in_service", (Z0 + Z0M) / 2), ("open", Z0), ("earthed", Z0 - Z0M**2 / Z0)]
)
def test_the_parallel_circuits_state_sets_the_zero_sequence_impedance(state, z0):
    changes = RADIAL, UNFILTERED, {"line.parallel_state": state, "fault.distance_km": 40}
    circuits = 2 if state == "in_service" else 1
    expected = textbook_currents("AG", Z1S + Z1 / circuits, Z0S + z0, 0, 0)[0] / circuits
    assert settled(*changes)[3] == approx(expected, rel=5e-4)
    if state == "earthed":
        assert settled(*changes, terminal=S2)[3:].sum() == approx(-expected * Z0M / Z0, rel=5e-4)


@pytest.mark.parametrize("angle_deg", [0, 33.3, 271])
def test_the_offset_follows_the_inception_angle_and_x_over_r(angle_deg):
    stiff = {"source_s.z1_ohm": [0, 0.001], "source_s.z0_ohm": [0, 0.001]}
    fault = {"type": "ABC", "distance_km": 40, "inception_angle_deg": angle_deg}
    result = waves(RADIAL, UNFILTERED, stiff, {"fault": fault})
    since = np.arange(len(result.samples[S1])) / 4800 - result.inception_s
    start = np.radians(angle_deg) - np.angle(Z1)
    turn = 120 * np.pi * since
    expected = np.sin(turn + start) - np.sin(start) * np.exp(-turn * Z1.real / Z1.imag)
    measured = result.samples[S1][:, 3] * abs(Z1) / (np.sqrt(2) * PHASE_V)
    np.testing.assert_allclose(measured[since > 0.001], expected[since > 0.001], atol=2e-3)
    assert (result.inception_s * 60 * 360) % 360 == approx(angle_deg, abs=0.002)


def test_an_open_line_draws_its_charging_current_with_the_ferranti_rise():
    long = {"line.length_km": 400, "line.z1_ohm": [0, 190], "line.z0_ohm": [120, 500]}
    changes = long, UNFILTERED, {"source_r": None, "line.parallel_state": "none", "fault": None}
    near, far = settled(*changes), settled(*changes, terminal=R1)
    angle = np.sqrt(190 * 120 * np.pi * 9.106957e-9 * 400)
    assert far[0] / near[0] == approx(1 / np.cos(angle), rel=1e-3)
    assert near[3] / near[0] == approx(1j * np.tan(angle) * angle / 190, rel=1e-3)


def test_poles_open_at_current_zeros_after_the_contacts_part():
    changes = RADIAL, UNFILTERED, {"fault.type": "ABC"}
    unopened, result = (waves(*changes, duration_s=0.3, openings=each) for each in ({}, {S1: 0.2}))
    time_s = np.arange(len(result.samples[S1])) / 4800
    first = int(np.argmin(result.poles[S1]))
    opened_s = result.poles[S1][first]
    assert 0.2 < opened_s - result.inception_s < 0.2 + 1 / 300
    assert np.interp(opened_s, time_s, unopened.samples[S1][:, 3 + first]) == approx(0, abs=3)
    # With no path to earth, the other two poles clear together a quarter of a cycle later.
    assert sorted(result.poles[S1])[1:] == approx([opened_s + 1 / 240] * 2, abs=2e-4)
    assert np.abs(result.samples[S1][-100:, 3:]).max() == 0


@pytest.mark.parametrize("transient", [True, False])
def test_reclosing_finds_only_a_permanent_fault(transient):
    switching = [
        {"bay": bay, "action": action, "delay_ms": delay_ms}
        for bay in ("S1", "R1")
        for action, delay_ms in (("open", 50), ("close", 200))
    ]
    changes = {"switching": switching, "fault.transient": transient, "load_angle_deg": 10}
    result = waves(changes, duration_s=0.5)
    like = phasors(result, S1, -0.05) if transient else settled(changes | {"switching": []})
    np.testing.assert_allclose(phasors(result, S1, 0.45)[3:], like[3:], rtol=2e-3)


@pytest.mark.parametrize("state", ["in_service", "none"])
def test_a_transient_fault_that_strikes_a_dead_circuit_goes_out(state):
    switching = [
        {"bay": bay, "action": action, "delay_ms": delay_ms}
        for bay in ("S1", "R1")
        for action, delay_ms in (("open", 50), ("close", 300))
    ]
    first = {"type": "AG", "distance_km": 20, "transient": True}
    faults = [first, first | {"type": "BG", "delay_ms": 150}]
    changes = {"switching": switching, "fault": faults, "line.parallel_state": state}
    result = waves(changes, {"load_angle_deg": 10}, duration_s=0.6)
    load = phasors(result, S1, -0.05)
    np.testing.assert_allclose(phasors(result, S1, 0.55)[3:], load[3:], rtol=2e-3)


def test_a_close_while_the_poles_wait_for_their_zeros_keeps_the_breaker_closed():
    switching = [
        {"bay": "S1", "action": "open", "delay_ms": 50},
        {"bay": "S1", "action": "close", "delay_ms": 50.01},
    ]
    assert waves({"switching": switching}).poles[S1] == (None, None, None)


def test_closing_onto_a_fault_with_vts_on_the_line_side():
    changes = {
        "bay.S1.breaker.closed": False,
        "instruments.vt_side": "line",
        "switching": [{"bay": "S1", "action": "close", "delay_ms": 50}],
    }
    result = waves(RADIAL, changes, duration_s=0.3)
    assert np.abs(phasors(result, S1, 0)).max() == 0
    np.testing.assert_allclose(phasors(result, S1, 0.25), settled(RADIAL), rtol=1e-3, atol=0.1)


def test_an_evolving_fault_ends_as_the_fault_of_both_phases():
    first = {"type": "BG", "distance_km": 20}
    result = waves(
        RADIAL,
        UNFILTERED,
        {"fault": [first, first | {"type": "CG", "delay_ms": 150}]},
        duration_s=0.4,
    )
    for from_s, kind in ((0.11, "BG"), (0.35, "BCG")):
        expected = textbook_currents(kind, Z1S + Z1 / 2, Z0S + Z0 / 2, 0, 0)
        np.testing.assert_allclose(phasors(result, S1, from_s)[3:], expected, atol=5)


def test_a_cross_circuit_fault_puts_one_phase_in_each_circuit():
    faults = [{"type": kind, "circuit": n, "distance_km": 0} for n, kind in ((1, "BG"), (2, "CG"))]
    changes = RADIAL, UNFILTERED, {"line.parallel_state": "in_service", "fault": faults}
    expected = textbook_currents("BCG", Z1S, Z0S, 0, 0)
    np.testing.assert_allclose(settled(*changes)[3:], expected * [0, 1, 0], atol=5)
    np.testing.assert_allclose(settled(*changes, terminal=S2)[3:], expected * [0, 0, 1], atol=5)


def test_an_arc_has_warringtons_resistance():
    measured = settled(RADIAL, {"fault.distance_km": 0, "fault.arc_length_m": 5})
    assert measured[0] / measured[3] == approx(28710 * 5 / abs(measured[3]) ** 1.4, rel=2e-3)


def test_with_one_earth_source_the_circuits_carry_opposite_residual_currents():
    """Calero's Fig. 11: the end with no earth can only pass I0 from one circuit to the other."""
    changes = NO_CAPACITANCE, {"source_s.earthed": False}
    own, parallel = (settled(*changes, terminal=bay)[3:].sum() for bay in (S1, S2))
    assert abs(own) > 100
    assert own == approx(-parallel, rel=2e-3)


def test_partial_coupling_induces_a_current_in_a_line_at_another_voltage():
    """Calero's Figs. 1(d) and 8(a), with four circuits of which two are open."""
    per_km = {
        f"{key}_ohm_per_km": [z.real / 40, z.imag / 40] for key, z in (("z1", Z1), ("z0", Z0))
    }
    coupled = per_km | {"z0m_ohm_per_km": [Z0M.real / 40, Z0M.imag / 40]}
    line = {
        "frequency_hz": 60,
        "nominal_kv": 230,
        "circuit": [
            {"number": 1},
            {"number": 2, "from_bus": "P", "to_bus": "Q", "nominal_kv": 115},
            {"number": 3, "state": "open"},
            {"number": 4, "state": "open"},
        ],
        "section": [
            per_km | {"circuits": [1], "length_km": 30},
            coupled | {"length_km": 10},
            per_km | {"circuits": [2], "length_km": 20},
        ],
    }
    sources = [{"bus": bus, "z1_ohm": [1, 10], "z0_ohm": [1, 10]} for bus in "PQ"]
    changes = (
        UNFILTERED,
        {"line": line, "source_r": None, "source": sources, "fault.distance_km": 40},
    )
    loop = 2 + 20j + Z0 * 30 / 40
    expected = textbook_currents("AG", Z1S + Z1, Z0S + Z0 - (Z0M / 4) ** 2 / loop, 0, 0)[0]
    assert settled(*changes)[3] == approx(expected, rel=1e-3)
    other = settled(*changes, terminal=Terminal("P", 2))
    assert other[3:].sum() == approx(-expected * Z0M / 4 / loop, rel=1e-3)
    assert abs(other[:3] @ [1, A, A**2]) / 3 == approx(PHASE_V / 2, rel=1e-3)


def test_off_nominal_frequency_scales_the_reactances():
    result = waves(RADIAL, {"actual_frequency_hz": 57, "fault.type": "ABC"}, duration_s=0.3)
    z = Z1S + 0.8 * Z1
    expected = PHASE_V / abs(complex(z.real, z.imag * 57 / 60))
    assert abs(phasors(result, S1, 0.25, hz=57)[3]) == approx(expected, rel=5e-4)


def test_a_lossless_line_does_not_grow():
    lossless = {f"line.{key}_ohm": [0, x] for key, x in (("z1", 19), ("z0", 50), ("z0m", 29))}
    lossless |= {f"source_{bus}.{key}_ohm": [0, 10] for bus in "sr" for key in ("z1", "z0")}
    currents = waves(lossless, {"fault.inception_angle_deg": 0}, duration_s=2).samples[S1][:, 3]
    assert np.abs(currents[-500:]).max() <= np.abs(currents[:1500]).max()


@pytest.mark.parametrize("place", [{"circuit": 3}, {"circuit": 1, "distance_m": 5e4}, {"bus": "X"}])
def test_a_fault_off_the_network_is_refused(place):
    with pytest.raises(PlantError, match="not on this network"):
        simulate(calero().network, [Fault(FaultType.AG, **place)])
