"""The plant with taps, capacitors, swings and single poles, against hand calculation."""

import numpy as np
import pytest
from pytest import approx

from linemath.solver.phasors import PhasorSolver
from merging_unit.commands import Restore
from merging_unit.plant.plant import Plant
from tests.support.plant import (
    ADJACENT,
    BANK,
    CALERO,
    NO_CAPACITANCE,
    PHASE_V,
    R1,
    RADIAL,
    S1,
    S2,
    TAP,
    Z0,
    Z1,
    Z1S,
    calero,
    phasors,
    settled,
    waves,
)
from twinline.errors import TwinlineError

UNFILTERED = {"instruments.anti_alias_hz": 0}
SINGLE = {"line.parallel_state": "none"}
BOLTED = RADIAL | UNFILTERED | {"fault": {"type": "ABC", "distance_km": 30}}
EQUIPPED = {
    "line.tap": [TAP],
    "source_t": {"sir": 3, "angle_deg": -4},
    "line.adjacent": [ADJACENT],
    "source": [{"bus": "Q", "sir": 2}],
    "line.capacitor": [{"distance_km": 0, "x_ohm": 4, "behind_vts": True}],
    "line.reactor": [{"distance_km": 40, "mvar": 5, "neutral_ohm": 2000}],
    "line.transformer": [{"distance_km": 9, "mva": 80, "load_mw": 60, "earthed": True}],
}


def run(*changes, seconds):
    """The plant, its samples from the inception, and its events by kind."""
    scenario = calero(*changes)
    plant = Plant(scenario.network, scenario.plant, sync_vts=True)
    plant.start(0, 4800, 0)
    inception_ns = plant.fire(scenario.faults, 10**7, 10**8)
    first = round(inception_ns * 4.8e-6)
    samples = plant.read(first + round(4800 * seconds))[first:]
    events = {}
    for each in plant.events():
        at_ms = (each.time_ns - inception_ns) / 1e6
        events.setdefault(each.kind, []).append({**each.fields, "ms": at_ms})
    return plant, samples, events


def rms(samples, from_s):
    return np.sqrt((samples[round(4800 * from_s) :][:80] ** 2).mean(axis=0))


def switched(action, delay_ms, poles="ABC"):
    order = {"action": action, "delay_ms": delay_ms, "poles": poles}
    return [order | {"bay": bay} for bay in ("S1", "R1")]


def in_sections(count):
    """Calero's line with every fourth section a cable."""
    line = {key: CALERO["line"][key] for key in ("frequency_hz", "nominal_kv")}
    overhead = {key: CALERO["line"][key] for key in CALERO["line"] if "_nf_" in key}
    overhead |= {f"{z}_ohm_per_km": [r / 40 for r in CALERO["line"][f"{z}_ohm"]] for z in ZS}
    cable = dict(zip([f"{z}_ohm_per_km" for z in ZS], CABLE_OHM_PER_KM, strict=True))
    kinds = [overhead | {"length_km": 2.5}] * 3 + [cable | {"length_km": 0.5, "c1_nf_per_km": 180}]
    return {"line": line | {"section": [kinds[n % 4] for n in range(count)]}}


ZS, CABLE_OHM_PER_KM = ("z1", "z0", "z0m"), ([0.02, 0.15], [0.1, 0.09], [0, 0])


@pytest.mark.parametrize(
    "changes",
    [
        EQUIPPED | {"fault.leg": "T"},
        EQUIPPED | {"fault.distance_km": 55},
        EQUIPPED | {"fault": {"type": "BCG", "bus": "S", "beyond_km": 30, "rf_ohm": 3}},
        in_sections(20),
    ],
)
def test_it_settles_to_the_long_line_phasors(changes):
    scenario, result = calero(changes), waves(changes, UNFILTERED, duration_s=0.8)
    for faults, from_s in (((), -0.05), (scenario.faults, 0.75)):
        expected = -1j * PhasorSolver(scenario.network, faults).bays[..., 0]
        measured = np.array([phasors(result, bay, from_s) for bay in scenario.network.terminals])
        for kind in (slice(0, 3), slice(3, 6)):
            most = np.abs(expected[:, kind]).max()
            np.testing.assert_allclose(measured[:, kind], expected[:, kind], atol=3e-3 * most)


def test_a_fault_past_the_far_bus_is_seen_at_its_distance():
    measured = settled(NO_CAPACITANCE, SINGLE, {"fault.distance_km": 52, "load_angle_deg": 15})
    loop_a = measured[3] + (Z0 - Z1) / (3 * Z1) * measured[3:].sum()
    assert (measured[0] / loop_a).imag == approx(1.3 * Z1.imag, rel=1e-3)


def test_a_varistor_holds_the_banks_voltage_to_its_curve():
    bank = BANK | {"distance_km": 0, "behind_vts": True}
    _, samples, _ = run(BOLTED, {"line.capacitor": [bank]}, seconds=0.2)
    s1 = samples[-80:, 0]
    peak = np.abs(s1[:, 6] - s1[:, 0]).argmax()
    # At the crest of its voltage the capacitor carries nothing, and the varistor all.
    expected_v = 30e3 * (np.abs(s1[:, 3]).max() / 1000) ** (1 / 23)
    assert abs(s1[peak, 6] - s1[peak, 0]) == approx(expected_v, rel=5e-3)


@pytest.mark.parametrize("limit", [{"bypass_mj": 1}, {"bypass_ka": 3}])
def test_an_overloaded_bank_is_bypassed_and_later_reinserted(limit):
    bank = BANK | limit | {"reinsert_ms": 400}
    _, samples, events = run(BOLTED, {"line.capacitor": [bank]}, seconds=0.5)
    assert rms(samples, 0.3)[0, 3] == approx(PHASE_V / abs(Z1S + 0.75 * Z1), rel=2e-3)
    first, opened, again = (each for each in events["bypass"] if each["phase"] == "A")
    assert [each["closed"] for each in (first, opened, again)] == [True, False, True]
    assert opened["ms"] - first["ms"] == approx(400, abs=0.01)


def test_the_bypass_comes_when_the_varistor_has_absorbed_its_energy():
    bank = BANK | {"distance_km": 0, "behind_vts": True, "bypass_mj": 5, "bypass_delay_ms": 0}
    _, samples, events = run(BOLTED, {"line.capacitor": [bank]}, seconds=0.2)
    at_ms = next(each["ms"] for each in events["bypass"] if each["phase"] == "A")
    s1 = samples[: int(4.8 * at_ms), 0]
    across_v = s1[:, 6] - s1[:, 0]
    stored_j = across_v[-1] ** 2 / (2 * 120 * np.pi * 8)
    assert (across_v * s1[:, 3]).sum() / 4800 - stored_j == approx(5e6, rel=0.02)


def test_one_pole_opens_and_closes_alone():
    switching = [*switched("open", 0, "B"), *switched("close", 200, "B")]
    changes = {"switching": switching, "fault": None, "load_angle_deg": 20}
    _, samples, events = run(changes, seconds=0.5)
    assert rms(samples, 0.1)[0, 4] == 0 < 500 < rms(samples, 0.1)[0, [3, 5]].min()
    assert rms(samples, 0.45)[0, 3:6] == approx(rms(samples, 0)[0, 3], rel=0.1)
    assert [each["open_poles"] for each in events["poles"]] == ["B", "B"]
    assert [each["closed"] for each in events["breaker"]] == [True, True]


def test_a_stuck_pole_feeds_the_fault_until_the_bus_is_tripped():
    changes = {"switching": switched("open", 50), "bay.S1.breaker.stuck": "A"}
    plant, samples, events = run(changes, seconds=0.2)
    assert rms(samples, 0.15)[0, 3] > 1000
    assert [(each["terminal"], each["open_poles"]) for each in events["poles"]] == [("S1", "BC")]
    plant.trip_bus("S", 320 * 10**6)
    after = plant.read(960)
    assert np.abs(after[-80:, 0, 3]).max() < 1 < 50_000 < np.abs(after[-80:, 2, 0]).max()
    assert (plant.position(S2).pole(0), plant.position(S1).open_poles) == (1, (1, 2))
    assert [each.fields for each in plant.events() if each.kind == "source_breaker"] == [
        {"bus": "S", "closed": False}
    ]


def test_a_source_breaker_disturbs_nothing_before_its_first_zero():
    opening = {"switching": [{"source": "S", "action": "open", "delay_ms": 12}]}
    whole, opened = (waves(each).samples[S1] for each in ({}, opening))
    apart = np.flatnonzero(np.abs(whole - opened)[:, 3:].max(axis=1) > 1)[0]
    assert apart / 4800 > waves().inception_s + 0.012
    assert np.abs(opened[-80:, 3] + waves(opening).samples[S2][-80:, 3]).max() < 1


def secondary_arc(km, *changes, dead_ms=1500):
    line = {"line.length_km": km, "fault.distance_km": km / 2, "fault.transient": True}
    line |= {f"line.{k}_ohm": [z.real * km / 40, z.imag * km / 40] for k, z in PER_40_KM.items()}
    switching = {"switching": [*switched("open", 50, "A"), *switched("close", dead_ms, "A")]}
    return run(SINGLE, line, switching, *changes, seconds=dead_ms / 1000 + 0.2)


PER_40_KM = {"z1": Z1, "z0": Z0}
C1_F, C0_F = 9.106957e-9, 5.908009e-9


def test_a_secondary_arc_carries_the_coupled_current_until_the_recovery_voltage_cannot_restrike():
    _, samples, events = secondary_arc(100)
    (arc,), between_f = events["arc_out"], (C1_F - C0_F) / 3
    assert arc["current_a"] == approx(120 * np.pi * 100 * between_f * PHASE_V, rel=0.03)
    recovery_v = np.sqrt(2) * PHASE_V * between_f / (C0_F + 2 * between_f)
    arc_v_per_s = 7500 * (np.sqrt(2) * arc["current_a"]) ** -0.4 * 2.3 * 10
    assert arc["duration_ms"] == approx(1e3 * recovery_v / arc_v_per_s, rel=0.25)
    assert np.ptp(samples[4800:4880, 0, 6]) / 2 == approx(recovery_v, rel=0.05)
    assert rms(samples, 1.65)[0, 3] < 100


def test_closing_before_the_secondary_arc_is_out_finds_the_fault_again():
    _, samples, events = secondary_arc(100, dead_ms=250)
    assert "arc_out" not in events
    assert rms(samples, 0.4)[0, 3] > 1000


def test_a_neutral_reactor_shortens_the_secondary_arc():
    b1, b0 = 120 * np.pi * 300 * np.array([C1_F, C0_F])
    b1_l = 0.6 * b1
    neutral_ohm = (1 / (b1_l - (b1 - b0)) - 1 / b1_l) / 3  # cancels the coupling between phases
    reactor = {"distance_km": 150, "mvar": 230**2 * b1_l, "neutral_ohm": neutral_ohm}
    bare, fitted = (secondary_arc(300, {"line.reactor": each})[2] for each in (None, [reactor]))
    assert fitted["arc_out"][0]["current_a"] < bare["arc_out"][0]["current_a"] / 10


def test_a_slipping_source_sets_the_inception_angle_and_the_beat():
    swing = {"slip_hz": 2, "delay_ms": -1200}
    changes = {"swing": swing, "load_angle_deg": 0, "fault.inception_angle_deg": 90}
    result = waves(NO_CAPACITANCE, SINGLE, UNFILTERED, changes, {"source_s.sir": 0.001})
    last = int(result.inception_s * 4800)
    volts, amperes = result.samples[S1][:last, 0], result.samples[S1][:last, 3]
    assert volts[-1] == approx(np.sqrt(2) * PHASE_V, rel=5e-3)
    assert np.abs(amperes[-2400:]).max() == approx(2**1.5 * PHASE_V / abs(Z1 + Z1S), rel=0.03)


def test_a_restore_ends_a_slip_a_bypass_and_an_open_source_breaker():
    changes = {
        "swing": {"slip_hz": 1},
        "line.capacitor": [BANK | {"bypass_ka": 1}],
        "switching": [{"source": "R", "action": "open", "delay_ms": 100}],
    }
    plant, _, events = run(changes, seconds=0.3)
    assert {"bypass", "source_breaker"} <= events.keys()
    plant.execute(Restore(), 450 * 10**6)
    restored = rms(plant.read(2400), 0.45)[:, :6]
    before = waves(changes).samples
    assert restored[[0, 2]] == approx(np.array([rms(before[bay], 0) for bay in (S1, R1)]), rel=1e-4)


def test_the_samples_do_not_depend_on_how_they_are_asked_for():
    scenario = calero(
        {"swing": {"peak_deg": 40, "delay_ms": -50}, "line.capacitor": [BANK | {"bypass_mj": 0.2}]},
        {"switching": switched("open", 30, "A"), "fault.transient": True},
    )
    found = []
    for counts in ([1500], [7, 93] * 15):
        plant = Plant(scenario.network, scenario.plant)
        plant.start(0, 4800, 0)
        plant.fire(scenario.faults, 10**7, 10**8)
        found.append(np.concatenate([plant.read(count) for count in counts]))
    assert np.array_equal(*found)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"breaker.stuck": "AD"}, "breaker.stuck cannot be 'AD'. Give the letters of the phases"),
        ({"swing": {"delay_ms": 5}}, "swing.peak_deg makes a swing, and slip_hz a slip"),
        ({"swing": {"bus": "Q", "slip_hz": 1}}, "swing.bus has no source"),
        ({"swing": [{"slip_hz": 1}, {"peak_deg": 9}]}, "swing.2.bus has a swing already"),
        ({"switching": {"source": "Q", "action": "open"}}, "switching.source is no bus with a"),
        ({"switching": {"action": "open"}}, "switching.bay names the breaker"),
    ],
)
def test_what_the_plant_cannot_do_is_refused_by_its_key(changes, words):
    with pytest.raises(TwinlineError, match=words):
        calero(changes)
