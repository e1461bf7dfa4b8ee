"""Ramps, searches and MMS on a cable, against a relay on libiec61850."""

import json
import os
import signal
from decimal import Decimal
from itertools import pairwise

import pytest

from tests.support.cli import refusal, twinline
from tests.support.lan import daemon, listening, private_lan
from tests.support.plans import PATIENT, PLANS, dissected, feeder, outcome, verdicts, written
from tests.support.processes import descendants, eventually

pytestmark = pytest.mark.live

BENCH = f"""
scd = "{PLANS / "overcurrent.scd"}"
frequency_hz = 50
pause_ms = 250
{PATIENT}
signals = {{ start = "PTOC1.Str", trip = "PTRC1.Tr" }}
idle.voltage_kv = 11.55
settings = {{ angle_deg = 70, k0 = 0.8 }}
"""
# The sheet says 1000 A and 6 ohm, and the relay may be set to anything.
TO_SHEET = """
[[shot]]
ramp = { quantity = "current_a", signal = "start", setting = 1000, from = 900, to = 1100, step_ms = 30 }
[[shot]]
state = { loop = "BC", current_a = 700 }
search = { quantity = "impedance_ohm", setting = 6, from = 5, to = 7, resolution_percent = 1 }
expect.max_ms = 80
"""  # noqa: E501
UNTOLD = """
[[shot]]
search = { quantity = "current_a", from = 200, to = 5000, resolution_percent = 1 }
expect = { signal = "start", max_ms = 50 }
[[shot]]
state = { loop = "AG", current_a = 500 }
search = { quantity = "impedance_ohm", from = 1, to = 11, resolution_percent = 1 }
expect.max_ms = 80
[[shot]]
state = { loop = "BC", current_a = 500, impedance_ohm = 3, duration_ms = 100 }
expect.min_ms = 0
[[shot]]
state = { current_a = 4000, duration_ms = 200 }
expect.min_ms = 0
"""
MMS = """
mms = { address = "127.0.0.1:10102", mode = "test", simulation = true }
values.current = { reference = "MMXU1.A.phsA", unit = "A" }
"""
TRIPS = """
[[shot]]
state = { current_a = 2000, duration_ms = 300 }
expect = [{ max_ms = 200 }, { value = "current", equals = 2000, tolerance_percent = 1 }]
"""
LONG = TRIPS + "[[shot]]\nstate = { current_a = 2000, duration_ms = 60000 }\nexpect.max_ms = 200\n"
THERE_AND_BACK = [("LLN0.Mod", 3), ("LPHD1.Sim", True), ("LPHD1.Sim", False), ("LLN0.Mod", 1)]


@pytest.fixture(autouse=True)
def lan():
    with private_lan():
        yield


def found(result):
    return [shot["readings"][0]["measured"] for shot in result["shots"] if shot["readings"]]


def last_trips_ms(capture, count):
    """By tshark, each from the first sample that has a current after one that has none."""
    flags = [
        (at, each.split(",")[1])
        for at, each in dissected(capture, "goose.sqNum == 0", "goose.boolean")
    ]
    tripping = [(at, flag in ("1", "True")) for at, flag in flags]
    trips = [at for (_, was), (at, now) in pairwise(tripping) if now and not was]
    rows = dissected(
        capture, f"sv && frame.time_epoch > {trips[-count] - Decimal('0.3')}", "sv.meas_value"
    )
    flowing = [(at, any(map(int, values.split(",")[:3]))) for at, values in rows]
    starts = [at for (_, was), (at, now) in pairwise(flowing) if now and not was]
    return [float(1000 * (trip - max(s for s in starts if s < trip))) for trip in trips[-count:]]


@pytest.mark.full
def test_settings_that_the_plan_is_not_told_are_found_and_timed_as_tshark_does(tmp_path):
    plan = written(tmp_path, BENCH + UNTOLD)
    with (
        feeder("--pickup-a", 1373, "--reach-ohm", 7.42),
        listening("a1", save=tmp_path / "far.pcap") as seen,
    ):
        result = outcome(plan)
        seen()
    assert verdicts(result) == ["passed"] * 4, result
    reported_ms = [shot["checks"][0]["measured_ms"] for shot in result["shots"][2:]]
    captured_ms = last_trips_ms(tmp_path / "far.pcap", 2)
    print(f"Found {found(result)}; {reported_ms} ms reported, and {captured_ms} by tshark")
    assert found(result) == pytest.approx([1373, 7.42], rel=0.01)
    assert reported_ms == pytest.approx(captured_ms, abs=1)


@pytest.mark.parametrize(
    ("pickup_a", "reach_ohm"),
    [
        (1060, 5.64),
        pytest.param(940, 6.36, marks=pytest.mark.full),
        pytest.param(1040, 6.36, marks=pytest.mark.full),
        pytest.param(940, 5.76, marks=pytest.mark.full),
    ],
)
def test_an_error_of_6_percent_fails_and_one_of_4_passes(tmp_path, pickup_a, reach_ohm):
    with feeder("--pickup-a", pickup_a, "--reach-ohm", reach_ohm):
        result = outcome(written(tmp_path, BENCH + TO_SHEET))
    print(f"Found {found(result)}")
    errors = (pickup_a / 1000 - 1, reach_ohm / 6 - 1)
    assert verdicts(result) == ["failed" if abs(each) > 0.05 else "passed" for each in errors]
    assert found(result) == pytest.approx([pickup_a, reach_ohm], rel=0.01)


@pytest.mark.full
def test_the_shipped_commissioning_plan_passes_a_sound_relay(tmp_path):
    with feeder("--reach-ohm", 6):
        result = outcome(PLANS / "feeder.toml", "--out", tmp_path)
    assert result["verdict"] == "passed", result["counts"]
    assert found(result)[1:] == pytest.approx([100] * 10, abs=1)


def controls(relay):
    return [(each["name"], each["value"]) for each in relay.events("control")]


@pytest.mark.parametrize(
    "model", [4, *(pytest.param(each, marks=pytest.mark.full) for each in (1, 2, 3))]
)
def test_the_relay_is_in_test_mode_for_every_frame_and_is_read_by_mms(tmp_path, monkeypatch, model):
    plan = written(tmp_path, BENCH + MMS + 'report.serial_number = "SN-0041"' + TRIPS)
    monkeypatch.setenv("TWINLINE_MMS_PASSWORD", "open sesame")
    with feeder(
        "--mms-port", 10102, "--password", "open sesame", "--control-model", model
    ) as relay:
        result = outcome(plan, "--out", tmp_path)
        assert controls(relay) == THERE_AND_BACK
        _, entered, leaving, _ = (each["time"] for each in relay.events("control"))
    assert verdicts(result) == ["passed"], result
    assert found(result) == pytest.approx([2000], rel=1e-3)
    frames = dissected(tmp_path / "bus.pcap", "sv", "sv.meas_quality.test")
    assert entered < frames[0][0] and frames[-1][0] < leaving
    assert {flag for _, flags in frames for flag in flags.split(",")} <= {"1", "True"}
    plate = [result["report"][key] for key in ("device", "serial_number", "firmware")]
    assert plate == ["Example Relays F1", "SN-0042", "2.7"]
    codes = {each["code"] for each in result["notices"]}
    assert {"nameplate_differs", "put_back"} <= codes and "clear_sim" not in codes
    assert not any(b"sesame" in each.read_bytes() for each in tmp_path.iterdir())


@pytest.mark.parametrize(
    ("whom", "number"),
    [
        ("test", signal.SIGKILL),
        pytest.param("group", signal.SIGTERM, marks=pytest.mark.full),
        pytest.param("group", signal.SIGINT, marks=pytest.mark.full),
        pytest.param("group", signal.SIGHUP, marks=pytest.mark.full),
        pytest.param("client", signal.SIGKILL, marks=pytest.mark.full),
    ],
)
def test_the_relay_is_put_back_however_the_test_ends_once_its_trip_has(tmp_path, whom, number):
    arguments = ("test", written(tmp_path, BENCH + MMS + LONG), "-i", "a0", "--arm")
    with feeder("--mms-port", 10102) as relay, daemon(*arguments, start_new_session=True) as test:
        eventually(
            lambda: test.process.poll() or any("Shot 1" in e for e in test.err), timeout_s=120
        )
        assert test.process.poll() is None, test.err
        relay.wait_for("trip", count=len(relay.events("trip")) + 1)
        if whom == "client":
            (client,) = descendants(test.process.pid)
            os.kill(client, number)
            test.process.terminate()
        else:
            (os.killpg if whom == "group" else os.kill)(test.process.pid, number)
        test.wait()
        assert controls(relay) == THERE_AND_BACK
        assert not relay.events("control")[-1]["tripping"]


@pytest.mark.full
def test_nothing_is_sent_unless_the_relay_takes_all_of_its_test_mode(tmp_path):
    plan = written(tmp_path, BENCH + MMS + TRIPS)
    with listening("a1") as seen:
        with feeder("--mms-port", 10102, "--refuse", "LPHD1.Sim=True") as relay:
            assert "--arm" in refusal("test", plan, "-i", "a0")
            assert not controls(relay)
            assert "refused to set FeederPROT/LPHD1.Sim" in refusal(
                "test", plan, "-i", "a0", "--arm"
            )
            assert controls(relay) == [("LLN0.Mod", 3), ("LLN0.Mod", 1)]
        assert [each["kind"] for each in seen()["streams"]] == ["goose"]


@pytest.mark.full
@pytest.mark.parametrize("settings", [("--mms-port", 10102, "--password", "other"), ()])
def test_a_relay_that_cannot_be_reached_by_mms_is_not_tested(tmp_path, settings):
    with feeder(*settings) as relay:
        message = refusal("test", written(tmp_path, BENCH + MMS + TRIPS), "-i", "a0", "--arm")
        assert "no connection" in message and "Nothing was sent" in message
        assert not relay.events("trip")


@pytest.mark.full
def test_a_relay_that_will_not_be_put_back_is_named_everywhere(tmp_path):
    plan = written(tmp_path, BENCH + MMS + TRIPS)
    with feeder("--mms-port", 10102, "--refuse", "LLN0.Mod=1"):
        done = twinline("test", plan, "-i", "a0", "--arm", "--out", tmp_path)
    assert done.returncode == 2 and "FeederPROT/LLN0.Mod to on yourself" in done.stderr
    assert (
        json.loads((tmp_path / "result.json").read_text())["notices"][0]["code"] == "not_put_back"
    )
    assert "WAS NOT PUT BACK" in (tmp_path / "report.html").read_text()
