import math
import pickle

import pytest
from pytest import approx

from ied.protection.catalogue import ELEMENTS
from scl.declarations import derive_settings
from tests.support.data import ROOT
from tests.support.plant import R1, S1, Z0, Z0S, Z1, Z1S, calero
from twinline.errors import TwinlineError
from twinline.files.scenario import demo_scenario, load_scenario
from twinline.studies.sweep import sweep_study

EXAMPLES = ROOT / "examples"


def test_the_documented_defaults():
    scenario = calero({"fault": {"type": "BC", "bus": "r"}})
    (fault,), bay = scenario.faults, scenario.plant.bay(S1)
    settings = derive_settings(ELEMENTS, scenario.basis(S1)).initial
    assert (fault.bus, fault.circuit, fault.duration_s) == ("R", None, 0.1)
    assert (bay.breaker.open_cycles, bay.instruments.anti_alias_hz) == (3, 1000)
    assert (bay.instruments.vt, bay.instruments.ct) == ("ideal", "ideal")
    assert settings.zone1.reach_ohm == approx(0.8 * abs(settings.line.z1))
    assert settings.scheme.pilot == "pott"
    assert calero().faults[0].duration_s is None
    assert [math.degrees(each.angle_rad) for each in scenario.network.sources] == approx([-1.01, 0])


def test_a_bay_keeps_the_common_values_that_it_does_not_set():
    plant = load_scenario(EXAMPLES / "evolving-fault.toml").plant
    assert [plant.bay(each).breaker.open_cycles for each in (S1, R1)] == [3, 2]
    assert plant.bay(R1).instruments == plant.bay(S1).instruments


def test_sir_scales_a_given_source_and_else_the_line():
    scaled, derived = calero({"source_s.sir": 10, "source_r": {"sir": 2}}).network.sources
    assert (abs(scaled.z1_ohm), scaled.z0_ohm / scaled.z1_ohm) == approx((10 * abs(Z1), Z0S / Z1S))
    assert (derived.z1_ohm, derived.z0_ohm) == approx((2 * Z1, 2 * Z0))


def test_a_sweep_gives_every_combination_and_may_stand_for_missing_keys():
    scenario = pickle.loads(pickle.dumps(load_scenario(EXAMPLES / "source-strength-sweep.toml")))
    shots = [scenario.varied(point) for point in scenario.cases]
    assert len(scenario.cases) == len({(s.faults, s.network.sources) for s in shots}) == 18
    assert (shots[3].faults[0].type, shots[3].faults[0].distance_m) == ("BC", 20_000)
    assert len(shots[0].cases) == 1


def test_overrides_reach_into_lists_and_move_a_fault():
    scenario = load_scenario(EXAMPLES / "evolving-fault.toml")
    first, second = scenario.varied({"fault.bus": "S", "fault.2.type": "AG"}).faults
    assert (first.bus, first.type, second.type) == ("S", "BG", "AG")


def test_a_bad_value_in_a_sweep_is_found_before_it_runs(tmp_path):
    text = (
        demo_scenario().read_text()
        + "[sweep]\nfault.rf_ohm = [0, 9]\nfault.distance_km = [4, 444]\n"
    )
    (tmp_path / "s.toml").write_text(text)
    with pytest.raises(
        TwinlineError, match=f":{len(text.splitlines())}: fault.distance_km lies over"
    ):
        sweep_study(tmp_path / "s.toml")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"fault.circuit": 3}, "fault.circuit is 3, which this line lacks. Use one of: 1, 2."),
        ({"fault.bus": "T"}, "fault.bus is no bus of this line"),
        ({"fault": {"type": "AG"}}, "fault.distance_km is missing"),
        ({"fault": {"type": "AG", "bus": "S", "distance_km": 1}}, "both give the place"),
        ({"fault.delay_ms": 5}, "fault.delay_ms counts from the first fault"),
        ({"fault.3.type": "AG"}, "names a table that is not there"),
        ({"line.z1_ohm.x": 1}, "leads inside a value"),
        ({"line.nominal_kv": None}, "line.nominal_kv is missing"),
        ({"line.z0m_ohm": [20, 29]}, "line.z0m_ohm has more resistance than Z0"),
        ({"source_s.z0_ohm": None}, "source_s.z0_ohm is missing. Add it, or earthed = false."),
        ({"source_s": None, "source_r": None}, "source_s is missing"),
        ({"breaker.open_cycles": 0.5}, "breaker.open_cycles cannot be 0.5. Give 1 or more."),
        ({"bay.T1.breaker.open_cycles": 2}, "bay.T1 names no bay of this line"),
        ({"breaker.closed": True, "line.parallel_state": "earthed"}, "closed cannot be true"),
        ({"instruments.anti_alias_hz": 1}, "instruments.anti_alias_hz would cut"),
        ({"actual_frequency_hz": 5}, "within 20 %"),
        ({"impairment": {"kind": "loss", "stream": "S1", "amount": 7}}, "impairment.amount"),
        ({"sweep": {"fault.distance_km": [4], "fault.bus": ["S"]}}, "set the same thing"),
        ({"sweep": {"seed": 1}}, "sweep.seed must be a list"),
        ({"sweep": {"fault.distnce_km": [1]}}, "Did you mean distance_km?"),
        ({"sweep": {"seed": [0] * 1001, "fault.rf_ohm": [0] * 1000}}, "more than 1,000,000 shots"),
    ],
)
def test_an_impossible_scenario_is_refused_by_its_key(changes, words):
    with pytest.raises(TwinlineError) as caught:
        calero(changes)
    assert words in str(caught.value)


def test_a_line_file_is_told_from_a_scenario():
    with pytest.raises(TwinlineError, match="is a line file"):
        load_scenario(EXAMPLES / "settings-sheet-line.toml")


def test_varying_the_fault_keeps_the_network_and_varying_the_line_does_not():
    scenario = load_scenario(demo_scenario())
    assert scenario.varied({"fault.distance_km": 5, "seed": 3}).network is scenario.network
    assert scenario.varied({"line.length_km": 50}).network.length_m(1) == 50_000
    assert scenario.varied({"Load-Angle-Deg": 25}).network.sources != scenario.network.sources
