"""`twinline test` on a cable, against a relay on libiec61850 and against our own."""

import json
import os
import shutil
import signal
import time
import tomllib

import numpy as np
import pytest
import tomlkit

from scl.stations import calero_scd
from tests.support.cli import in_process, refusal
from tests.support.lan import cable, daemon, ip, listening, private_lan
from tests.support.needs import need_module
from tests.support.plans import (
    PATIENT,
    PLANS,
    REVERSAL,
    dissected,
    feeder,
    outcome,
    verdicts,
    written,
)
from tests.support.processes import eventually
from twinline import build_scd
from twinline.files.scenario import demo_scenario

pytestmark = pytest.mark.live

PLAN = PLANS / "overcurrent.toml"
BENCH = f"""
scd = "{PLANS / "overcurrent.scd"}"
frequency_hz = 50
tries = 1
"""
QUIET_SHOT = "[[shot]]\nduration_ms = {}\nexpect = {{ off = true }}\n"
TRIP_SHOT = "[[shot]]\nstate = { current_a = 2000, duration_ms = 300 }\nexpect.max_ms = 200\n"
BOTH_KINDS = BENCH.replace("tries = 1\n", PATIENT) + QUIET_SHOT.format(10) + TRIP_SHOT


@pytest.fixture(autouse=True)
def lan():
    with private_lan():
        yield


@pytest.fixture
def shipped_plan(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plan")
    shutil.copy(PLAN.with_suffix(".scd"), folder)
    return written(folder, PATIENT + PLAN.read_text())


def trip_ms_in(capture):
    """Up to the last trip, from the sample after which phase A is 2000 A and no longer 600 A."""
    states = dissected(capture, "goose.sqNum == 0", "goose.boolean")
    trip_s = [stamp for stamp, flags in states if flags.split(",")[1] in ("1", "True")][-1]
    samples = [row for row in dissected(capture, "sv", "sv.meas_value") if row[0] < trip_s][-640:]
    a, b, c = np.array([values.split(",")[:3] for _, values in samples], float).T / 1000
    first = np.flatnonzero(abs(a + b + c) > 10)[0]  # the currents are balanced until then
    return float(1000 * (trip_s - samples[first][0]))


def test_the_shipped_plan_passes_a_sound_relay_with_the_times_that_tshark_finds(
    shipped_plan, tmp_path
):
    with feeder(), listening("a1", save=tmp_path / "far.pcap") as seen:
        result = outcome(shipped_plan, "--out", tmp_path)
        (stream,) = (each for each in seen()["streams"] if each["kind"] == "sv")
    assert verdicts(result) == ["passed"] * 4, result
    assert "clear_sim" in [notice["code"] for notice in result["notices"]]
    assert stream["lost_samples"] == stream["counter_jumps"] == 0

    reported_ms = result["shots"][2]["checks"][0]["measured_ms"]
    for capture in ("bus.pcap", "far.pcap"):  # the test's own, and one at the relay's port
        error_ms = reported_ms - trip_ms_in(tmp_path / capture)
        print(f"{reported_ms:.3f} ms reported, which is {error_ms:+.4f} ms from {capture}")
        assert abs(error_ms) < 0.5
    assert f"{reported_ms:.2f}" in (tmp_path / "report.html").read_text()
    assert {row[1] for row in dissected(tmp_path / "bus.pcap", "sv", "sv.reserve1")} == {"0x8000"}


@pytest.mark.parametrize(
    ("setting", "failing"),
    [
        (("--pickup-a", 1100), 1),
        pytest.param(("--pickup-a", 900), 0, marks=pytest.mark.full),
        pytest.param(("--delay-ms", 150), 2, marks=pytest.mark.full),
    ],
    ids=["too high", "too low", "too slow"],
)
def test_it_fails_a_relay_that_is_mis_set(setting, failing, shipped_plan):
    with feeder(*setting):
        result = outcome(shipped_plan)
    assert verdicts(result) == ["failed" if n == failing else "passed" for n in range(4)]


def test_it_fails_a_relay_that_has_already_tripped(tmp_path):
    with feeder("--latched"):
        result = outcome(written(tmp_path, BOTH_KINDS))
    assert verdicts(result) == ["failed"] * 2
    assert all("trip is already on" in shot["reason"] for shot in result["shots"])


def test_it_fails_a_silent_relay(tmp_path):
    result = outcome(written(tmp_path, BOTH_KINDS))
    assert verdicts(result) == ["failed"] * 2
    assert all("never received" in shot["reason"] for shot in result["shots"])


def test_a_stalled_sender_makes_a_shot_invalid_and_ctrl_c_keeps_the_results(tmp_path):
    plan = written(tmp_path, BENCH + "".join(map(QUIET_SHOT.format, (10, 3000, 60_000))))
    with feeder(), daemon("test", plan, "-i", "a0", "--arm", "--out", tmp_path) as test:
        eventually(lambda: any("Shot 1" in line for line in test.err), timeout_s=120)
        time.sleep(1.5)
        os.kill(test.process.pid, signal.SIGSTOP)
        time.sleep(0.02)
        os.kill(test.process.pid, signal.SIGCONT)
        eventually(lambda: any("Shot 2" in line for line in test.err))
        assert test.stop(signal.SIGINT) == 1
    result = json.loads((tmp_path / "result.json").read_text())
    _, stalled, left = result["shots"]
    assert result["verdict"] == stalled["verdict"] == left["verdict"] == "invalid"
    assert stalled["lateness_ms"] > 15 and "late" in stalled["reason"]
    assert "stopped" in left["reason"]
    assert (tmp_path / "bus.pcap").stat().st_size > 4 * 4000 * 100


def test_samples_withheld_on_purpose_are_not_taken_for_late_ones(tmp_path):
    loss = 'impairment = { kind = "loss", stream = "Unit" }\n'
    with feeder():
        shots = QUIET_SHOT.format(300) + loss + TRIP_SHOT
        plan = written(tmp_path, BENCH.replace("tries = 1\n", PATIENT) + shots)
        assert verdicts(outcome(plan)) == ["passed"] * 2


def test_no_link_is_not_the_fault_of_the_relay(tmp_path):
    ip("link set a1 down")
    (shot,) = outcome(written(tmp_path, BENCH + QUIET_SHOT.format(10)))["shots"]
    assert shot["verdict"] == "invalid" and "no link on a0" in shot["reason"]


def test_nothing_is_sent_unarmed_or_to_an_address_in_use(tmp_path):
    with listening("a1") as seen:
        assert "--arm" in refusal("test", PLAN, "-i", "a0", run=in_process)
        assert seen()["frames"] == 0
    plan = written(tmp_path, BENCH + QUIET_SHOT.format(10) * 10)
    with daemon("test", plan, "-i", "a1", "--arm") as other:
        eventually(lambda: other.err, timeout_s=120)
        message = refusal("test", PLAN, "-i", "a0", "--arm", "--out", tmp_path / "out")
    assert "already sending simulated" in message
    assert not list((tmp_path / "out").iterdir())


@pytest.mark.full
def test_our_own_relay_passes_live_what_it_passes_in_virtual_time():
    with daemon("ied", "--scd", calero_scd(), "--name", "S1", "-i", "a1", "--arm") as relay:
        relay.wait_for("ready")
        result = outcome(PLANS / "distance.toml")
    assert verdicts(result) == ["passed"] * 6, result
    assert result["shots"][3]["search"]["reach_percent"] == pytest.approx(100, abs=2)


@pytest.mark.full
@pytest.mark.parametrize(("logic", "verdict"), [("true", "passed"), ("false", "failed")])
def test_a_current_reversal_passes_our_relay_as_an_outside_one_only_with_its_logic(
    tmp_path, logic, verdict
):
    line = tmp_path / "line.toml"
    line.write_text(
        f"{demo_scenario().read_text()}[protection.relay.S1]\ncurrent_reversal = {logic}"
    )
    scd = build_scd(line, tmp_path / "station.scd").path
    # The far end trips on the relay's own permissive, which only the tester can delay.
    heard_late = """
        [[shot]]
        fault = { type = "AG", distance_pu = 0.05 }
        channel_delay_ms = 30
        expect = { signal = "far", from_signal = "send", min_ms = 30, max_ms = 35 }
        [signals]
        trip = "PTRC1.Tr"
        send = "PSCH1.TxPrm"
        far = "R1/PTRC1.Tr"
    """
    with daemon("ied", "--scd", scd, "--name", "S1", "-i", "a1", "--arm") as relay:
        relay.wait_for("ready")
        result = outcome(written(tmp_path, REVERSAL + heard_late), "--scd", scd)
    print([(shot["checks"][0]["measured_ms"], len(shot["trials"])) for shot in result["shots"]])
    assert verdicts(result) == ["passed", verdict, "passed"], result


@pytest.mark.full
@pytest.mark.parametrize(
    ("tripping", "verdict"), [("single_pole", "passed"), ("three_pole", "failed")]
)
def test_a_single_pole_reclosure_passes_our_relay_as_an_outside_one_only_with_its_logic(
    tmp_path, tripping, verdict
):
    plan, line = PLANS / "single-pole.toml", tmp_path / "line.toml"
    system = tomllib.loads(plan.read_text())["system"]
    system["protection"]["relay"] = {"S1": {"tripping": tripping}}
    line.write_text(demo_scenario().read_text() + tomlkit.dumps(system))
    scd = build_scd(line, tmp_path / "station.scd").path
    with daemon("ied", "--scd", scd, "--name", "S1", "-i", "a1", "--arm") as relay:
        relay.wait_for("ready")
        result = outcome(plan, "--scd", scd)
    print([(shot["reason"], len(shot["trials"])) for shot in result["shots"]])
    assert verdicts(result) == [verdict] * 2, result


@pytest.mark.full
def test_unmarked_frames_on_prp_pass_with_one_lan_cut(tmp_path):
    cable("b0", "b1")
    shot = '[[shot]]\nfault = { type = "AG", distance_km = 5 }\nexpect = { max_ms = 40 }'
    plan = written(tmp_path, f'relay = "S1"\nunits = "MU_S1"\n{shot}')
    ports = ("-i", "a1", "-i", "b1", "--arm")
    with daemon("ied", "--scd", calero_scd(), "--name", "S1", *ports) as relay:
        relay.wait_for("ready")
        ip("link set a1 down")
        result = outcome(plan, "-i", "b0", "--no-simulate", "--out", tmp_path)
    assert verdicts(result) == ["passed"], result
    assert "clear_sim" not in [notice["code"] for notice in result["notices"]]
    assert {row[1] for row in dissected(tmp_path / "bus.pcap", "sv", "sv.reserve1")} == {"0x0000"}


@pytest.mark.full
def test_lines_change_live_and_the_distance_is_read_by_mms(tmp_path):
    need_module("pyiec61850")
    plan = """
        relay = "S1"
        other_relays = "S2"
        values.distance = "RFLO1.FltDiskm"
        [[shot]]
        fault.type = "AG"
        expect = [{ max_ms = 100 }, { value = "distance", equals = "fault", tolerance_percent = 1 }]
        [shot.sweep]
        cases = [
          { parallel_state = "earthed" },
          { system.actual_frequency_hz = 58.8 },
          { radial = true, sir = 5 },
        ]
        fault.reach_percent = [20, 70]
    """
    with daemon(
        "ied", "--scd", calero_scd(), "--name", "S1", "-i", "a1", "--arm", "--mms", 10102
    ) as relay:
        relay.wait_for("ready")
        result = outcome(written(tmp_path, plan), "--mms", "127.0.0.1:10102")
        assert len(relay.events("trip")) == sum(len(shot["trials"]) for shot in result["shots"])
    assert verdicts(result) == ["passed"] * 6, [shot["reason"] for shot in result["shots"]]
