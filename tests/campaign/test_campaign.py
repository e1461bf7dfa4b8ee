"""A sample of the campaign, the shots that it has found wrong, and that it can find one."""

import tomllib
from pathlib import Path

import pytest

from tests.campaign import hunt
from tests.campaign.draws import scenario_of
from tests.campaign.shrink import shrunk
from tests.support.judge import wrong_decisions
from tests.support.shots import calero, shoot, shoot_with
from twinline.files.scenario import load_scenario, make_scenario
from twinline.lab.shot.virtual import run_virtual

CASES = Path(__file__).parents[1] / "cases" / "campaign"
STILL_WRONG = pytest.mark.xfail(strict=True, raises=AssertionError, reason="not yet mended")
FOUND = sorted(CASES.glob("*.toml"))
FOUND += [pytest.param(each, marks=STILL_WRONG) for each in sorted(CASES.glob("open/*.toml"))]
MENDED_SEEDS = (2384, 2528, 2799, 4496, 4571, 10435)
MENDED_SEEDS += (300557, 300703, 300719, 300757, 300786, 300836, 300940, 300958, 300963)
MENDED_SEEDS += (301744, 600692, 600722, 600798)
MENDED_SEEDS += (310323, 500320, 600062, 601030, 700512, 701544, 701847, 702384, 703905, 703983)
MENDED_SEEDS += (704027, 704042, 704283, 705101, 705170, 705639, 705781, 706157, 707233, 707745)
MENDED_SEEDS += (707991, 710078, 710322, 711125, 712037, 714642, 715196, 715723, 717136, 721050)
MENDED_SEEDS += (721059, 722813, 723118, 723370, 723522, 724890, 730300, 731071)
MENDED_SEEDS += (4405, 4435, 4644, 100187, 200010, 300682, 300691, 500384, 510735)
MENDED_SEEDS += (300669, 500445, 700255, 701227, 701357, 701873, 703601, 705092, 705640, 713577)
MENDED_SEEDS += (720340, 730078, 731026, 800199, 800225, 800570, 801390, 802445, 804023)
MENDED_SEEDS += (804899, 804927, 900337, 901452, 901554, 904147, 905416, 911193, 911558, 911594)
MENDED_SEEDS += (510884, 803642, 912330, 921736, 924480, 925179, 928918, 929037, 930113, 932349)
MENDED_SEEDS += (942472, 942592, 943238, 944366, 2005141, 950194, 950582, 950826, 953758, 957974)
MENDED_SEEDS += (732461, 948926, 959164, 961286, 1002452, 1005461, 1020672)
MENDED_SEEDS += (931043, 1006592, 1007235, 1014508, 1015569, 1016810, 1021289, 3000958, 4007197)
MENDED_SEEDS += (4017065, 4021010, 4022237, 4022927, 4025816, 4031606, 5002850, 5023162)
MENDED_SEEDS += (6010289, 6100277, 6104267, 6104953, 942873, 7007190, 7007199, 7008591, 7011357)
MENDED_SEEDS += (7014025, 705256, 804702, 923094, 926875, 943213, 1006335, 1014130, 3003784)
MENDED_SEEDS += (6006192, 7010874, 7015933, 8000419, 9000672, 9002417, 9002897, 9005909, 9007289)
MENDED_SEEDS += (9008223, 9009029, 10004050, 10009194, 10011927, 10013046, 10014098, 10015894)
MENDED_SEEDS += (10026052, 10026309)
OVERREACHING = {"protection__relay__S1__zone1_reach": 1.5, "fault": {"type": "BC", "bus": "R"}}


def verdicts(shot):
    return [(each.kind, each.relay) for each in wrong_decisions(shot)]


def test_a_sample_is_decided_rightly():
    rows = hunt.take([*range(30), *MENDED_SEEDS])
    assert [row for row in rows if row["wrong"]] == []
    assert sum(bool(row["trips_ms"]) for row in rows) > 5


@pytest.mark.parametrize("path", FOUND, ids=lambda path: path.stem)
def test_so_is_each_shot_that_was_found_wrong(path):
    assert verdicts(run_virtual(load_scenario(path))) == []


def test_a_seed_gives_the_same_shot_whatever_came_before():
    first, other, again = (scenario_of(seed).document.data for seed in (57, 3, 57))
    assert first == again != other


def test_the_judge_sees_a_false_trip():
    assert ("false trip", "S1") in verdicts(shoot(**OVERREACHING))


@pytest.mark.parametrize(("rf_ohm", "missed"), [(400, [("missed fault", "R1")]), (480, [])])
def test_the_judge_sees_an_end_left_feeding_a_fault_of_over_300_a(rf_ohm, missed):
    """Calero's line has 133 kV to earth."""
    scenario = calero(fault__rf_ohm=rf_ohm, switching={"bay": "S1", "action": "open"})
    assert verdicts(shoot_with(scenario, without=("S1", "R1", "S2", "R2"))) == missed


def test_shrinking_keeps_only_what_matters():
    data = scenario_of(4).document.data | {"fault": [{"type": "AG", "distance_pu": 0.123456}]}
    data["swing"] = [{"peak_deg": 91.2345}]
    small = shrunk(data, lambda scenario: bool(scenario.faults))
    assert small.keys() == {"line", "source_s", "fault"}
    assert small["fault"] == [{"type": "AG", "distance_pu": 0.12}]
    assert make_scenario(small).network.z1_ohm(1) == pytest.approx(
        make_scenario(data).network.z1_ohm(1), rel=0.05
    )


def test_a_wrong_shot_becomes_a_file_and_a_run_resumes(tmp_path, monkeypatch, capsys):
    class InThisProcess:
        def __init__(self, jobs):
            self.close = lambda: None

        def results(self, work, tasks):
            return ((task, work(task)) for task in tasks)

    drawn, wrong = [], calero(**OVERREACHING)
    monkeypatch.setattr(hunt, "Workers", InThisProcess)
    monkeypatch.setattr(hunt, "scenario_of", lambda seed: drawn.append(seed) or wrong)
    assert not hunt.hunt(range(1), tmp_path, 1, 0)
    assert not hunt.hunt(range(2), tmp_path, 1, 1)
    assert drawn == [0, 1, 0]  # the last is to shrink it
    assert "2 shots, 2 with a wrong decision" in capsys.readouterr().out
    assert ("false trip", "S1") in verdicts(run_virtual(load_scenario(tmp_path / "0.toml")))
    assert tomllib.loads((tmp_path / "0.toml").read_text()).keys() < wrong.document.data.keys()
