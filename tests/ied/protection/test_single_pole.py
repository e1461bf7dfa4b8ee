"""Single-pole tripping and reclosing, in closed loop."""

import pytest

from tests.support import pole_shots
from tests.support.hard_shots import variation
from tests.support.judge import mistakes, open_poles
from tests.support.shots import shoot
from twinline.files.scenario import make_scenario
from twinline.lab.shot.virtual import run_virtual

SINGLE_POLE = {"protection__tripping": "single_pole"}
RECLOSE = {"enabled": True, "dead_time_ms": 300}
# Seeds that each once opened a wrong pole, or missed a fault.
MENDED = {
    pole_shots.one_earth_fault: [1],
    pole_shots.faults_on_both_circuits: [6, 67],
    pole_shots.several_phases: [7],
    pole_shots.evolving_fault: [3],
    pole_shots.fault_elsewhere_in_the_dead_time: [8],
    pole_shots.single_pole_reclosure: [4, 14],
    pole_shots.three_pole_reclosure: [25],
    pole_shots.stuck_breaker: [31],
}


def poles(shot):
    found = {
        name: [t["poles"] for t in end["trips"]] for name, end in shot.to_json()["ieds"].items()
    }
    return {name: each for name, each in found.items() if each}


def wrong(kind, seeds):
    shots = {seed: variation(kind, seed) for seed in seeds}
    found = {s: mistakes(run_virtual(make_scenario(data)), r) for s, (data, r) in shots.items()}
    return {seed: each for seed, each in found.items() if each}


def test_three_poles_open_by_default():
    assert poles(shoot()) == {"S1": ["ABC"], "R1": ["ABC"]}


@pytest.mark.parametrize("pilot", ["pott", "blocking", "none"])
def test_only_the_faulted_pole_opens(pilot):
    shot = shoot(**SINGLE_POLE, protection__pilot=pilot, fault__type="CG", fault__distance_km=20)
    assert poles(shot) == {"S1": ["C"], "R1": ["C"]}
    assert open_poles(shot) == {"S1": "C", "R1": "C"}


@pytest.mark.parametrize("differential", [False, True])
@pytest.mark.parametrize("km", [1, 38])
def test_unlike_faults_on_one_tower_open_one_pole_of_each_circuit(km, differential):
    faults = [{"type": t, "circuit": n, "distance_km": km} for n, t in ((1, "AG"), (2, "BG"))]
    shot = shoot(**SINGLE_POLE, protection__differential=differential, fault=faults)
    assert poles(shot) == {"S1": ["A"], "R1": ["A"], "S2": ["B"], "R2": ["B"]}


def test_a_pole_that_nothing_closes_takes_the_others_with_it():
    late = {"type": "AG", "bus": "S", "rf_ohm": 1e6, "delay_ms": 400}  # only keeps the shot going
    faults = [{"type": "AG", "circuit": 1, "distance_km": 20}, late]
    shot = shoot(**SINGLE_POLE, protection__pole_discrepancy_ms=200, fault=faults)
    assert poles(shot) == {"S1": ["A", "ABC"], "R1": ["A", "ABC"]}
    opened_ms = next(e["time_ms"] for e in shot.to_json()["open_poles"] if e["terminal"] == "S1")
    last = shot.ieds["S1"].trips[-1]
    assert last["element"] == "Pole discrepancy"
    assert last["time_ms"] - opened_ms == pytest.approx(200, abs=5)


def test_a_fault_that_outlasts_the_dead_time_opens_three_poles_for_good():
    shot = shoot(**SINGLE_POLE, reclose=RECLOSE)
    assert poles(shot) == {"S1": ["A", "ABC"], "R1": ["A", "ABC"]}
    assert shot.ieds["S1"].reclose[-1]["state"] == "blocked"


@pytest.mark.parametrize("kind", pole_shots.KINDS)
def test_a_sample_of_each_kind_is_decided_rightly(kind):
    assert wrong(kind, MENDED.get(kind, [0])) == {}


def test_neither_an_earthed_transformer_nor_an_outfeed_opens_a_sound_pole():
    assert wrong(pole_shots.earth_faults, [642, 682]) == {}


def test_noise_on_an_idle_line_is_not_taken_for_a_ct_that_errs():
    assert wrong(pole_shots.reclosure_of_both_circuits, [1]) == {}


@pytest.mark.full
@pytest.mark.parametrize("kind", pole_shots.KINDS[2:-1])
def test_so_are_twenty_five(kind):
    assert wrong(kind, range(25)) == {}


@pytest.mark.full
def test_a_thousand_earth_faults_open_only_their_poles():
    found = wrong(pole_shots.earth_faults, range(1000))
    assert found == {}
