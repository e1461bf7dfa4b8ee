"""Stories of shots, whose breakers' times the plant knows, and of real faults."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from ied.events import TripEvent
from merging_unit.events import BreakerEvent
from tests.support.cli import twinline
from tests.support.data import fault_cases, need_data, truth
from tests.support.faulted_lines import CALERO_LINE, write_line_file
from tests.support.shots import calero
from twinline.analysis.locate.job import locate
from twinline.files.scenario import demo_scenario
from twinline.lab.shot.virtual import run_virtual


@cache
def shot_of(**overrides):
    return run_virtual(calero(**overrides), keep_frames=True)


def story_of(shot, line=None, edit=lambda record: record, **options):
    near, far = (edit(shot.records[bay]) for bay in ("S1", "R1"))
    return locate(line or demo_scenario(), near, remote=far, **options).story


def text(story):
    return " ".join(story.summary)


def codes(story):
    return {each.code for each in story.findings}


def times_ms(story, bay, kind):
    return [1e3 * each.time_s for each in story.steps if (each.bay, each.kind) == (bay, kind)]


def without_status(record):
    return replace(record, status=())


def test_trips_and_poles_have_the_plants_times():
    shot = shot_of(reclose__enabled=True, fault__duration_ms=80)
    story = story_of(shot)
    for bay in story.bays:
        trips = [e for e in shot.events if isinstance(e, TripEvent) and e.device == bay.bay]
        moves = [e for e in shot.events if isinstance(e, BreakerEvent) and e.terminal == bay.bay]
        opened_s, closed_s = np.max(bay.dead_s, axis=0)[0]
        told_ms = [*times_ms(story, bay.bay, "trip"), 1e3 * opened_s, 1e3 * closed_s]
        assert told_ms == pytest.approx([shot.ms_at(e.time_ns) for e in trips + moves], abs=1.2)
    assert text(story).count("and that held") == 2
    assert "onto the fault" not in text(story)
    assert not story.findings


def test_a_permanent_fault_is_reclosed_onto():
    story = story_of(shot_of(reclose__enabled=True), edit=without_status)
    assert "reclosed all three poles onto the fault" in text(story)
    assert "held" not in text(story)
    assert "protection" not in text(story)


@pytest.mark.parametrize(
    ("overrides", "with_trips", "without"),
    [
        ({"breaker__open_cycles": 7}, {"slow_breaker"}, {"slow_clearing"}),
        ({"protection__pilot": "none", "fault__distance_km": 38}, {"late_trip"}, {"slow_clearing"}),
    ],
)
def test_slowness_is_blamed_only_on_what_the_record_shows(overrides, with_trips, without):
    assert codes(story_of(shot_of(**overrides))) == with_trips
    assert codes(story_of(shot_of(**overrides), edit=without_status)) == without


def test_a_breaker_that_never_opens_is_not_said_to_when_the_far_one_does():
    story = story_of(shot_of(bay__S1__breaker__stuck="ABC", protection__breaker_failure=False))
    assert [each.message[:2] for each in story.findings if each.code == "breaker_failure"] == ["S1"]
    assert not [ms for ms in times_ms(story, "S1", "open") if ms < 100]


def test_a_stuck_pole():
    story = story_of(shot_of(bay__R1__breaker__stuck="B"))
    assert "stuck_pole" in codes(story)
    assert "Poles A and C opened at R1" in text(story)


def test_the_healthy_circuit_tells_of_an_external_fault():
    shot = shot_of(reclose__enabled=True, fault__duration_ms=80)
    story = locate(demo_scenario(), shot.records["S2"], remote=shot.records["R2"]).story
    assert text(story).startswith("An external fault")
    assert not [each for each in story.steps if each.kind in ("trip", "open", "close")]
    assert not story.findings


def test_line_data_that_the_event_contradicts(tmp_path):
    shot = shot_of(line__parallel_state="open", load_angle_deg=20, fault__distance_km=12)
    right = CALERO_LINE | {"parallel_state": "open"}
    wrong = right | {"z0_ohm": [1.4 * each for each in right["z0_ohm"]]}
    assert not story_of(shot, write_line_file(tmp_path, right)).findings
    (found,) = story_of(shot, write_line_file(tmp_path, wrong)).findings
    assert found.code == "line_data_contradicted"
    assert "shows Z0 as 5" in found.message


def test_our_relay_is_played_only_when_asked_and_repeats_its_own_trip():
    shot = shot_of(breaker__open_cycles=7)
    assert story_of(shot).playback is None
    story = story_of(shot, playback=True)
    for bay in ("S1", "R1"):
        (ours,) = (each for each in story.playback.steps if each.bay == bay)
        assert 1e3 * ours.time_s == pytest.approx(shot.ieds[bay].trip_ms, abs=5)
        assert ours.label in " ".join(story.playback.summary)


def real(name, **options):
    case = need_data(f"field/{name}")
    near, far = (next(iter(sorted(case.glob(f"{bay}.[CZ]*"))), None) for bay in ("S1", "R1"))
    return locate(case / "line.toml", near, remote=far, **options).story


def test_one_pole_trips_and_recloses_onto_the_fault():
    case = need_data("field/real/2021-10-13")
    command = ["locate", "--line", case / "line.toml", case / "S1.ZIC", "--remote", case / "R1.ZIC"]
    said = twinline(*command).stdout
    assert "One pole tripped: pole A opened at S1 after 49 ms and at R1 after 57 ms." in said
    assert "R1 reclosed pole A onto the fault after a dead time of 1.09 s" in said
    story = json.loads(twinline(*command, "--json").stdout)["story"]
    assert [each["label"] for each in story["timeline"] if each["bay"] == "S1"] == [
        "A open",
        "A close",
        "ABC open",
    ]


@pytest.mark.parametrize(
    ("name", "told", "untold"),
    [
        ("real/2021-04-12", "reclosed pole A after a dead time of 1.12 s, and that held", "onto"),
        ("real/2021-07-05", "reclosed all three poles after a dead time of 5.13 s", "onto"),
        ("real/2021-11-07", "Another fault began 724 ms after", "opened"),
        ("real/2021-12-16", "grew slowly", "began"),
        ("tested/case-25a", "A disturbance", "fault"),
        ("tested/case-26a", "A disturbance", "fault"),
    ],
)
def test_real_events(name, told, untold):
    story = real(name)
    assert told in text(story)
    assert untold not in text(story)
    assert not story.findings


def test_the_t400ls_trips_are_read_and_its_miss_is_found():
    for bay, trip_ms in truth(need_data("field/tested/case-01a"))["relay_trip_ms"].items():
        assert times_ms(real("tested/case-01a"), bay, "trip") == pytest.approx([trip_ms], abs=1)
    assert "no_trip" in codes(real("tested/case-12c"))


def test_filtered_values_time_the_poles_as_the_raw_record_does():
    line = need_data("field/real/2019-03-28-cev/line.toml")
    raw = locate(line, need_data("public/comtrade/line500kv_2019_sel421/A.CFG")).story
    filtered = real("real/2019-03-28-cev", playback=True)
    stops_s = [np.array(each.bays[0].dead_s)[:, 0, 0] for each in (raw, filtered)]
    assert stops_s[1] == pytest.approx(stops_s[0], abs=0.005)
    assert "filtered" in filtered.playback.summary[0]


@pytest.mark.full
@pytest.mark.parametrize("case", fault_cases("double", "double-hard", "series", "tap"))
def test_simulated_breakers_open_three_to_four_cycles_in(case):
    parallel = next(case.glob("S2.cfg"), None)
    others = {"remote": case / "R1.cfg", "parallel": parallel, "tap": list(case.glob("T1.cfg"))}
    found = locate(case / "line.toml", case / "S1.cfg", **others)
    opened = [each for each in found.story.steps if each.kind == "open"]
    expected = ["R1", "S1"] + ["T1"] * len(others["tap"])
    assert sorted(each.bay for each in opened) == expected
    assert all(2.9 < each.time_s * found.network.frequency_hz < 4.7 for each in opened)
    assert not found.story.findings
