"""Plans against our own relays in virtual time, read back from what they leave."""

import csv
import json
import re
import resource
import shutil
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from faultrecords.record import Record
from tests.support.cli import refusal, twinline
from tests.support.plans import PLANS, Sent, run
from twinline import build_scd
from twinline.analysis.inspection.capture import inspect_capture
from twinline.errors import TwinlineError
from twinline.files.records.storage import write_record
from twinline.files.scenario import demo_scenario

S1 = 'relay = "S1"\nunits = ["MU_S1"]\nreach_pu = 0.8\n'


def verdicts(result):
    return [shot.verdict for shot in result.shots]


def test_the_shipped_distance_plan_passes_and_exits_0():
    done = twinline("test", PLANS / "distance.toml")
    assert done.returncode == 0, done.stderr
    assert "6 passed, 0 failed, 0 invalid" in done.stdout


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    """States, a plant fault and a record in one plan. The record's VA is far from the line's."""
    folder = tmp_path_factory.mktemp("mixed")
    time_s = np.arange(900) / 3000
    turns = [2 * np.pi * (60 * time_s - phase / 3) + 2.5 for phase in range(3)]
    faulted = (time_s >= 0.1) & (time_s < 0.2)
    analog = {f"V{p}": ("kV", 187.8 * np.cos(turn)) for p, turn in zip("ABC", turns, strict=True)}
    analog |= {f"I{p}": ("A", 0 * time_s) for p in "BC"}
    analog["IA"] = ("A", np.where(faulted, 7000, 0) * np.cos(turns[0] - 1.4))
    analog["VA"] = ("kV", np.where(faulted, 0.3, 1) * analog["VA"][1])
    write_record(folder / "event", Record.uniform("", "", 60, 3000, 0, 100_000_000, analog, {}))
    plan = """
        closed_loop = true
        [[shot]]
        inception_angle_deg = 30
        expect = { max_ms = 40 }
        state = [
          { name = "load", current_a = 100, duration_ms = 105, frequency_hz = 59.5 },
          { name = "fault", voltage_kv = 40, current_a = 5000, current_deg = -80, duration_ms = 300, until = "trip" },
          { current_a = 0, duration_ms = 100 },
        ]
        [[shot]]
        fault = { type = "AG", reach_percent = 50 }
        expect = { max_ms = 40 }
        [[shot]]
        record = "event.cfg"
        expect = { max_ms = 40 }
        [[shot]]
        loops = 3
        state = [{ current_a = 150, duration_ms = 50 }, { current_a = 100, duration_ms = 50 }]
        expect = { off = true }
    """  # noqa: E501
    result = run(folder, S1 + plan, out=folder)
    assert verdicts(result) == ["passed"] * 4
    return result.shots, Sent(folder / "bus.pcap"), folder


def test_streams_run_unbroken_through_every_kind_of_shot(mixed):
    shots, sent, folder = mixed
    summary = inspect_capture(folder / "bus.pcap").to_json()
    (stream,) = (each for each in summary["streams"] if each["kind"] == "sv")
    assert stream["lost_samples"] == stream["counter_jumps"] == stream["duplicates"] == 0
    assert not np.isnan(sent.va).any()
    # From one source to the other, VA is one sine wave: it neither steps nor dips.
    for before, after in ((shots[0], shots[1]), (shots[1], shots[2])):
        va = sent.va[sent.index(before, 480) : sent.index(after, -1)]
        assert np.abs(va[80:] - va[:-80]).max() < 0.01 * 187_800


def test_a_state_has_its_phasors_and_ends_50_ms_after_its_signal(mixed):
    (shot, *_), sent, _ = mixed
    current, voltage = (sent.phasor(wave, shot, 10) for wave in (sent.ia, sent.va))
    assert (abs(current), abs(voltage)) == pytest.approx((5000, 40_000), rel=1e-6)
    assert np.angle(current / voltage, deg=True) == pytest.approx(-80, abs=0.001)
    # The first fault sample lies within a sample, 4.5°, of 30° past a rising zero.
    first = sent.va[sent.index(shot)] / (40_000 * 2**0.5)
    assert 29.99 <= np.degrees(np.arcsin(first)) < 34.5
    lasted_ms = np.flatnonzero(sent.ia[sent.index(shot) :] == 0)[0] / 4.8
    assert lasted_ms == pytest.approx(shot.checks[0].measured_ms + 50, abs=0.25)


def test_a_record_is_timed_from_its_trigger(mixed):
    (_, _, shot, _), sent, _ = mixed
    assert not sent.ia[sent.index(shot, -400) : sent.index(shot, -1)].any()
    assert abs(sent.phasor(sent.ia, shot, 1)) == pytest.approx(7000 / 2**0.5, rel=1e-3)


def test_a_sequence_loops(mixed):
    (*_, shot), sent, _ = mixed
    amperes = [abs(sent.phasor(sent.ia, shot, ms)) for ms in range(10, 300, 50)]
    assert amperes == pytest.approx([150, 100] * 3, rel=1e-4)


def test_only_in_closed_loop_does_the_trip_stop_the_current(mixed, tmp_path):
    (_, closed, *_), sent, _ = mixed
    assert abs(sent.phasor(sent.ia, closed, 100)) < 1
    plan = '[[shot]]\nfault = { type = "AG", reach_percent = 50 }\nexpect = { max_ms = 40 }'
    (shot,) = run(tmp_path, S1 + plan, out=tmp_path).shots
    sent = Sent(tmp_path / "bus.pcap")
    assert abs(sent.phasor(sent.ia, shot, 150)) > 2000


def test_a_search_finds_a_reach_that_is_set_short_from_the_far_end(tmp_path):
    (tmp_path / "line.toml").write_text(
        demo_scenario().read_text() + "[protection]\nzone1_reach = 0.7\n"
    )
    plan = """
        scenario = "line.toml"
        units = ["MU_R1"]
        reach_pu = 0.8
        pause_ms = 250
        [[shot]]
        fault = { type = "BC" }
        search = { from_percent = 70, to_percent = 110, resolution_percent = 2.5 }
        expect = { max_ms = 100 }
    """
    (shot,) = run(tmp_path, plan, relay="R1").shots
    assert shot.reach_percent == pytest.approx(100 * 0.7 / 0.8, abs=1.5)
    assert shot.verdict == "failed" and "underreaches" in shot.reason


def test_the_last_state_ends_on_time(tmp_path):
    plan = """
        idle = { voltage_kv = 133, current_a = 0 }
        [[shot]]
        state = { current_a = 100, current_deg = 45, duration_ms = 80 }
        expect = { off = true }
    """
    (shot,) = run(tmp_path, S1 + plan, out=tmp_path).shots
    sent = Sent(tmp_path / "bus.pcap")
    assert np.flatnonzero(sent.ia[sent.index(shot) :])[-1] / 4.8 == pytest.approx(80, abs=0.25)


def test_a_bus_fault_lasts_for_the_shot_and_a_scenarios_switching_is_left_out(tmp_path):
    switching = '[[switching]]\nbay = "R1"\naction = "open"\ndelay_ms = 20\n'
    (tmp_path / "line.toml").write_text(demo_scenario().read_text() + switching)
    plan = """
        scenario = "line.toml"
        [[shot]]
        fault = { type = "BC", bus = "R" }
        expect = { min_ms = 250, max_ms = 600 }
        [[shot]]
        fault = { type = "BC", bus = "R", duration_ms = 100 }
        duration_ms = 600
        expect = { off = true }
    """
    by_zone_2, cleared = run(tmp_path, S1 + plan).shots
    assert by_zone_2.verdict == cleared.verdict == "passed"


def test_a_shot_waits_for_its_last_fault(tmp_path):
    plan = """
        [[shot]]
        fault = [
          { type = "AG", bus = "S", duration_ms = 50 },
          { type = "BC", distance_km = 5, delay_ms = 300 },
        ]
        expect = { off = true }
    """
    (shot,) = run(tmp_path, S1 + plan).shots
    assert shot.verdict == "failed" and 300 < shot.checks[0].measured_ms < 350


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (
            'duration_ms = 300\nimpairment = { kind = "loss", stream = "MU_S1", start_ms = 500 }',
            "impairment is not due before 500 ms",
        ),
        (
            'duration_ms = 90\nfault = [{ type = "AG", bus = "S" }, '
            '{ type = "BC", bus = "R", delay_ms = 100 }]',
            "ends before the last fault",
        ),
        (
            'state = [{ duration_ms = 300 }, { name = "b", duration_ms = 50 }]\n'
            'expect = { min_ms = 90, max_ms = 130, from_state = "b" }',
            "the shot ends after 50 ms",
        ),
    ],
)
def test_what_would_come_after_the_shot_is_refused(tmp_path, keys, words):
    expect = "" if "expect" in keys else "expect = { off = true }\n"
    with pytest.raises(TwinlineError, match=words):
        run(tmp_path, S1 + "[[shot]]\n" + expect + keys)


def test_a_plan_with_its_own_frequency_takes_its_scd_from_the_option(tmp_path):
    text = (PLANS / "overcurrent.toml").read_text().replace('scd = "overcurrent.scd"', "")
    with pytest.raises(TwinlineError, match="another maker's relay"):
        run(tmp_path, text, scd=PLANS / "overcurrent.scd")


def test_a_second_relay_runs_if_its_signal_is_watched(tmp_path):
    plan = """
        relay = "S1"
        signals = { trip = "PTRC1.Tr", far = "R1/LD0/PTRC1.Tr.general" }
        [[shot]]
        fault = { type = "AG", distance_km = 38 }
        expect = [{ max_ms = 40 }, { signal = "far", max_ms = 40 }]
    """
    assert verdicts(run(tmp_path, plan)) == ["passed"]  # in zone 2, so by the pilot scheme


def test_an_impairment_acts_in_its_own_shot_alone(tmp_path):
    shot = '[[shot]]\nfault = { type = "AG", distance_km = 5 }\nexpect = { max_ms = 40 }\n'
    spoilt = 'impairment = { kind = "bad_quality", stream = "MU_S1MU0101", start_ms = -100 }\n'
    blocked, after = run(tmp_path, S1 + shot + spoilt + shot).shots
    assert blocked.reason == "trip did not come in 200 ms."
    assert after.verdict == "passed"


def test_a_failure_sets_the_exit_status_and_names_stay_text_in_every_output(tmp_path):
    name = "=1+<script>$x$\\u001b"
    plan = f"""
        name = "{name}"
        [[shot]]
        name = "{name}"
        fault = {{ type = "AG", distance_km = 5 }}
        expect = {{ off = true }}
    """
    (tmp_path / "plan.toml").write_text(S1 + plan)
    done = twinline("test", tmp_path / "plan.toml", "--out", tmp_path, "--json")
    assert done.returncode == 1 and "\x1b" not in done.stderr
    result = json.loads(done.stdout)
    assert result == json.loads((tmp_path / "result.json").read_text())
    assert result["counts"] == {"passed": 0, "failed": 1, "invalid": 0}

    suite = ElementTree.parse(tmp_path / "junit.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures"), suite.get("errors")) == ("1", "1", "0")
    assert "had to stay off" in suite.find("testcase/failure").get("message")
    (row,) = csv.DictReader((tmp_path / "shots.csv").read_text().splitlines())
    assert row["name"].startswith("'=") and row["verdict"] == "failed"
    assert float(row["measured"]) == result["shots"][0]["checks"][0]["measured_ms"]
    assert "<script>" not in (tmp_path / "report.html").read_text()


def test_another_makers_relay_needs_an_interface():
    assert "--interface IF --arm" in refusal("test", PLANS / "overcurrent.toml")


TRIPS = '[[shot]]\nfault = { type = "AG", distance_km = 5 }\nexpect.max_ms = 40\n'
HOLDS = '[[shot]]\nfault = { type = "AG", bus = "S", duration_ms = 50 }\nexpect.off = true\n'


def test_a_relay_that_ignores_the_streams_does_not_pass_by_staying_off(tmp_path):
    assert verdicts(run(tmp_path, S1 + HOLDS)) == ["passed"]
    assert verdicts(run(tmp_path, S1 + HOLDS, scd=deaf_station(tmp_path))) != ["passed"]


def deaf_station(folder):
    """Its relays have LPHD.Sim off."""
    scd = build_scd(demo_scenario(), folder / "deaf.scd").path
    scd.write_text(re.sub(r'(?s)(<DOI name="Sim".*?<Val>)true', r"\1false", scd.read_text()))
    return scd


def stored_verdicts(folder):
    result = json.loads((folder / "result.json").read_text())
    suite = ElementTree.parse(folder / "junit.xml").find("testsuite")
    assert int(suite.get("errors")) == result["counts"]["invalid"]
    return [shot["verdict"] for shot in result["shots"]]


def test_an_interrupted_plan_keeps_its_finished_shots_and_no_earlier_pass(tmp_path):
    out = tmp_path / "out"
    run(tmp_path, S1 + TRIPS * 2, out=out)

    def interrupt(message):
        if "--resume" in message:
            return
        # This is what a test that was killed here would leave.
        assert stored_verdicts(out) == ["invalid"] * 2 and not (out / "report.html").exists()
        (journal,) = out.glob("unfinished-*.jsonl")
        assert json.loads(journal.read_text())["verdict"] == "passed"
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(tmp_path, S1 + TRIPS * 2, out=out, progress=interrupt)
    assert stored_verdicts(out) == ["passed", "invalid"]
    assert inspect_capture(out / "bus.pcap").frames > 4800
    assert "the test was stopped" in (out / "report.html").read_text()


def test_a_plan_that_fills_the_disk_keeps_its_finished_shots(tmp_path):
    out, limits = tmp_path / "out", resource.getrlimit(resource.RLIMIT_FSIZE)
    run(tmp_path, S1 + TRIPS * 2, out=out)
    room = int(0.9 * (out / "bus.pcap").stat().st_size)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
    try:
        with pytest.raises(TwinlineError, match=f"{out}/bus.pcap: cannot be written"):
            run(tmp_path, S1 + TRIPS * 2, out=out)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert stored_verdicts(out) == ["passed", "invalid"]


def test_a_plans_own_input_capture_is_not_replaced(tmp_path):
    run(tmp_path, S1 + TRIPS, out=tmp_path)
    before = (tmp_path / "bus.pcap").read_bytes()
    with pytest.raises(TwinlineError, match=r"bus\.pcap: is also the input"):
        run(tmp_path, S1 + '[[shot]]\nrecord = "bus.pcap"\nexpect.off = true', out=tmp_path)
    assert (tmp_path / "bus.pcap").read_bytes() == before


@pytest.mark.parametrize("closed_loop", ["true", "false"])
def test_other_relays_clear_their_own_faults_over_a_delayed_pilot(tmp_path, closed_loop):
    cases = Path(__file__).parent / "cases"
    shutil.copy(cases / "line-400kv.toml", tmp_path)
    text = (cases / "parallel-fault.toml").read_text()
    result = run(tmp_path, text.replace("closed_loop = true", f"closed_loop = {closed_loop}"))
    assert verdicts(result) == ["passed"] * 2
    own, far = result.shots[0].checks
    assert own.measured_ms > 8 + far.measured_ms / 4  # in zone 2, it waits for the permissive
