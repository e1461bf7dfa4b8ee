import hashlib
from collections import Counter

import numpy as np
import pytest
from scipy import stats

import twinline
from tests.support.data import ROOT
from twinline.errors import TwinlineError
from twinline.files.scenario import demo_scenario, load_scenario
from twinline.files.schema.draws import WHOLE_KEYS
from twinline.files.schema.scenario import ScenarioTable
from twinline.studies.sweep import sweep_study

KM, OHM, TYPE = "fault.distance_km", "fault.rf_ohm", "fault.type"
DISTANCE = '"fault.distance_km" = { from = 0, to = 40 }\n'


@pytest.fixture
def file(tmp_path):
    def write(random, top="", rest=""):
        text = f"{top}\n{demo_scenario().read_text()}\n{rest}\n[random]\n{random}"
        (tmp_path / "s.toml").write_text(text)
        return tmp_path / "s.toml"

    return write


def test_draws_have_their_distributions_and_are_independent(file):
    keys = 'fault.rf_ohm = { from = 0.1, to = 100, log = true }\nfault.type = ["AG", "AG", "BC"]\n'
    keys += "fault.circuit = { from = 1, to = 2 }"
    cases = list(load_scenario(file(f"shots = 3000\n{DISTANCE}{keys}")).cases)
    km, ohm = (np.array([case[key] for case in cases]) for key in (KM, OHM))
    assert stats.kstest(km, "uniform", (0, 40)).pvalue > 0.01
    assert stats.kstest(ohm, "loguniform", (0.1, 100)).pvalue > 0.01
    assert stats.spearmanr(km, ohm).pvalue > 0.01
    assert Counter(case[TYPE] for case in cases)["BC"] == pytest.approx(1000, abs=80)
    circuits = Counter(case["fault.circuit"] for case in cases)
    assert circuits == pytest.approx({1: 1500, 2: 1500}, abs=80)
    assert len({case["seed"] for case in cases}) == 3000


def test_only_the_seed_changes_a_keys_draws(file):
    def distances(*parts):
        return [case[KM] for case in load_scenario(file(*parts)).cases][:5]

    first = distances(f"shots = 5\n{DISTANCE}")
    assert distances(f'shots = 9\n"{OHM}" = [0, 5]\nfault.distance_km = {{to=40, from=0}}') == first
    assert set(distances(f"shots = 5\n{DISTANCE}", "seed = 1")).isdisjoint(first)


def test_a_stored_file_draws_the_same_in_every_release():
    path = ROOT / "tests/formats/random-1/scenario.toml"
    share = int(hashlib.sha256(b"7 fault.distance_km 2").hexdigest()[:16], 16) / 2**64
    scenario = load_scenario(path)
    case = scenario.cases[2]
    assert case[KM] == pytest.approx(40 * share, rel=1e-6)
    shot = scenario.varied(case)
    assert shot.faults[0].distance_m == 1000 * case[KM] and shot.plant.seed == case["seed"]
    z1_ohm = shot.network.source("S").z1_ohm
    assert z1_ohm.imag == pytest.approx(10 * z1_ohm.real, rel=1e-6) and 5 < z1_ohm.imag < 30


def test_every_combination_of_a_sweep_meets_the_same_draws(file):
    sweep = '[sweep]\n"protection.pilot" = ["pott", "none"]\nseed = [1, 2]'
    cases = load_scenario(file(f"shots = 3\n{DISTANCE}", rest=sweep)).cases
    km = [case[KM] for case in cases]
    assert km[:6] == km[6:] and len(set(km)) == 6
    assert [case["protection.pilot"] for case in cases] == ["pott"] * 6 + ["none"] * 6


def test_a_drawn_table_does_not_undo_a_key_within_it(file):
    tables = 'fault = [{ type = "AG", bus = "S" }, { type = "BC", distance_km = 3 }]'
    scenario = load_scenario(file(f'shots = 4\n"{OHM}" = [7]\n{tables}'))
    assert {scenario.varied(case).faults[0].rf_ohm for case in scenario.cases} == {7}


def test_a_range_may_start_at_a_value_that_is_itself_refused(file):
    sweep_study(file('shots = 1\n"fault.duration_ms" = { from = 0, to = 100 }'))


@pytest.mark.filterwarnings("ignore:Pydantic serializer")
def test_every_key_that_takes_whole_numbers_is_drawn_so():
    def whole(node):
        for name, each in node.get("properties", {}).items():
            if {"integer"} == {kind.get("type") for kind in each.get("anyOf", [each])} - {"null"}:
                yield name

    schema = ScenarioTable.model_json_schema()
    found = {name for node in (schema, *schema["$defs"].values()) for name in whole(node)}
    assert found == WHOLE_KEYS


@pytest.mark.parametrize(
    ("random", "said"),
    [
        (DISTANCE, r":\d+: random.shots is missing"),
        ("shots = 0", "random.shots cannot be 0"),
        ("shots = 2.5", "whole number"),
        ("shots = 1000001", "random.shots cannot be"),
        ("shots = 2\nfault.rf_ohm = 5", "random.fault.rf_ohm must be a range"),
        ("shots = 2\nfault.rf_ohm = []", "must be a range"),
        ("shots = 2\nfault.rf_ohm = { min = 0, max = 5 }", "must be a range"),
        ("shots = 2\nfault.rf_ohm = { from = 0 }", "rf_ohm.to is missing"),
        ("shots = 2\nfault.rf_ohm = { from = 5, to = 0 }", "Swap the two"),
        ("shots = 2\nfault.rf_ohm = { from = 0, to = inf }", "finite"),
        ("shots = 2\nfault.rf_ohm = { from = 0, to = 5, log = true }", "above 0"),
        ("shots = 2\nfault.rf_ohm = { from = 0, to = 5, step = 1 }", "step is not a known key"),
        ("shots = 2\nsource_s.z1_ohm = { from = [1], to = [2, 3] }", "as many numbers"),
        ("shots = 2\nfault.rf = [1]", "Did you mean rf_ohm"),
        ('shots = 2\nfault.type = ["AG", "AX"]', "cannot be 'AX'"),
        ('shots = 2\n"fault.distance_km" = { from = 0, to = 90 }', "past the end"),
        ("shots = 2\nfault.rf_ohm = { from = -1, to = 90 }", "Give 0 or more"),
        ("shots = 2\nfault.distance_pu = [1]\nfault.bus = ['S']", "set the same thing"),
        ("shots = 2\nseed = [1]\n[sweep]\nseed = [2]", "random.seed and sweep.seed set the same"),
        ("shots = 600000\n[sweep]\nseed = [1, 2]", "more than 1,000,000"),
        ("shots = 2\nrandom.shots = [1]", "cannot vary"),
    ],
)
def test_mistakes_are_refused_before_anything_runs(file, random, said):
    with pytest.raises(TwinlineError, match=said):
        sweep_study(file(random))


def test_a_refusal_names_the_line_of_the_drawn_key(file):
    path = file('shots = 2\n"fault.rf_ohm" = [1, -1]', rest="[sweep]\nload_angle_deg = [0]")
    with pytest.raises(TwinlineError, match=f":{len(path.read_text().splitlines())}: fault.rf_ohm"):
        sweep_study(path)


def test_run_takes_the_files_own_fault_and_says_so(file):
    shot = twinline.run(file(f"shots = 2\n{DISTANCE}"))
    assert shot.to_json()["fault"]["distance_km"] == 32
    assert "[random] was not run" in shot.notes[-1]
