import json
import os
import signal
import subprocess
from pathlib import Path

import pytest

from faultrecords.comtrade.reader import read_comtrade
from scl.stations import calero_scd
from tests.support.cli import TWINLINE, in_process, refusal
from tests.support.data import need_data
from tests.support.lan import (
    Running,
    cable,
    daemon,
    ip,
    listening,
    mosquitto,
    mqtt_messages,
    private_lan,
)
from tests.support.needs import need_program
from tests.support.processes import descendants, eventually, is_alive
from twinline.files.scenario import demo_scenario

IED = ("ied", "--scd", calero_scd())
PLANT = ("merging-unit", "--scd", calero_scd(), "--scenario", demo_scenario())
# What a listener finds when the sender has stalled.
OF_A_BUSY_HOST = {"samples_lost", "counter_jump", "not_real_time", "time_allowed_to_live"}


@pytest.fixture(autouse=True)
def lan():
    with private_lan():
        yield


def frames_sent(interface):
    (link,) = json.loads(
        subprocess.check_output(["ip", "-json", "-stats", "link", "show", interface])
    )
    return link["stats64"]["tx"]["packets"]


def pss_mb(pid):
    lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith("Pss:")) / 1024


@pytest.mark.live
def test_the_lab_runs_by_itself_and_outlives_its_helpers_and_its_broker(tmp_path):
    records = tmp_path / "records"
    reporting = ("--out", records, "--mqtt", "mqtt://127.0.0.1")
    with (
        daemon(*IED, "--name", "S1", "-i", "a0", "--arm", *reporting) as s1,
        daemon(*IED, "--name", "S2", "R1,R2", "-i", "a0", "--arm") as others,
    ):
        s1.wait_for("alarm", code="broker_away")
        others.wait_for("ready", count=3)
        for helper in descendants(s1.process.pid):
            os.kill(helper, signal.SIGKILL)
        s1.wait_for("alarm", count=2, code="broker_away")
        with daemon(*PLANT, "-i", "a1", "--arm", "--shots", 1, "--period-s", 2) as plant:
            assert plant.wait() == 0
        here, there = s1.wait_for("location"), others.wait_for("location", ied="R1")
        record = read_comtrade(s1.wait_for("record")["path"])
        family = descendants(s1.process.pid) | {s1.process.pid}
        assert len(family) == 3 and sum(map(pss_mb, family)) < 250

        with mosquitto(tmp_path):
            s1.wait_for("recovered", code="broker_away")
            assert s1.stop() == others.stop(signal.SIGINT) == 0
            with mqtt_messages() as messages:
                eventually(lambda: len(messages) == 2)
    retained = {topic: text for topic, text, _ in messages}
    assert json.loads(retained["twinline/S1/location"]) == here
    assert retained["twinline/S1/status"] == "offline"
    assert here["location"]["distance_km"] == pytest.approx(32, abs=0.08)
    assert there["location"]["distance_km"] == pytest.approx(8, abs=0.08)
    assert [event["ied"] for event in s1.events("trip") + others.events("trip")] == ["S1", "R1"]
    assert {"VA", "IA"} <= {channel.id for channel in record.analog}
    assert not any(map(is_alive, family))
    assert all("Traceback" not in line for line in s1.err + others.err + plant.err)


def test_a_relay_sends_nothing_until_armed_and_then_only_simulated_frames():
    with listening("a1") as seen, daemon(*IED, "--name", "S1", "-i", "a0") as unarmed:
        assert unarmed.wait_for("ready")["armed"] is False
        unarmed.wait_for("alarm", code="stream_not_heard")
        assert seen()["frames"] == 0
        assert "sending nothing" in unarmed.err[0]
        family = descendants(unarmed.process.pid)
        unarmed.stop(signal.SIGKILL)
        eventually(lambda: not any(map(is_alive, family)))

    armed = (*IED, "--name", "S1", "--name", "S2", "-i", "a0", "--arm")
    with listening("a1") as seen, daemon(*armed) as first:
        first.wait_for("ready", count=2)
        assert "is already sending simulated frames" in refusal(*armed)
        streams = seen()["streams"]
    assert {stream["id"][:2] for stream in streams} == {"S1", "S2"}
    assert all(stream["simulated"] for stream in streams)


def test_a_simulated_unit_warns_that_it_displaces_a_real_one():
    one_unit = (*PLANT, "-i", "a0", "--arm", "--unit", "MU_R2", "--shots", 0)
    with daemon(*one_unit, "--no-simulate", "--force-smp-synch", 2) as real:
        assert real.wait_for("ready")["notices"][0]["code"] == "smp_synch_forced"
        with listening("a1") as seen, daemon(*one_unit) as simulated:
            codes = {notice["code"] for notice in simulated.wait_for("ready")["notices"]}
            samples = [stream for stream in seen()["streams"] if stream["kind"] == "sv"]
    assert "displaces_real_stream" in codes
    assert {stream["id"] for stream in samples} == {"MU_R2MU0101"}
    assert [stream["smp_synch"] for stream in samples if not stream["simulated"]] == [2]


@pytest.mark.live
def test_one_of_two_prp_links_is_cut_during_a_shot_and_no_sample_is_lost():
    cable("b0", "b1")
    plant_options = ("-i", "a1", "-i", "b1", "--arm", "--shots", 1, "--period-s", 2)
    with (
        listening("a0", "b0") as seen,
        daemon(*IED, "--name", "S1,S2,R1,R2", "-i", "a0", "-i", "b0", "--arm") as relays,
    ):
        relays.wait_for("ready", count=4)
        with daemon(*PLANT, *plant_options) as plant:
            plant.wait_for("fault")
            ip("link set a1 down")
            assert plant.wait() == 0
        location = relays.wait_for("location", ied="S1")["location"]
        samples = [stream for stream in seen()["streams"] if stream["kind"] == "sv"]
    assert location["distance_km"] == pytest.approx(32, abs=0.08)
    assert [stream["lost_samples"] for stream in samples] == [0] * 4
    assert all(0 < stream["redundant"] < stream["frames"] / 2 - 1000 for stream in samples)
    assert relays.events("alarm", code="link_down")
    assert not relays.events("alarm", code="samples_missing")


@pytest.mark.live
def test_a_full_disk_gives_an_alarm_and_leaves_no_part_of_a_record(tmp_path):
    # The small disk is mounted where only this relay can see it.
    mounted = f'mount -t tmpfs -o size=8k tmpfs {tmp_path} && exec "$@"'
    relays = (*IED, "--name", "S1,S2,R1,R2", "-i", "a0", "--arm", "--out", tmp_path, "--json")
    command = (need_program("unshare"), "--mount", "sh", "-c", mounted, "-", *TWINLINE, *relays)
    with Running(*command) as running, daemon(*PLANT, "-i", "a1", "--arm"):
        alarm = running.wait_for("alarm", count=2, code="record_not_written")
        running.wait_for("location", count=2)
        assert "No space left" in alarm["message"]
        assert not os.listdir(f"/proc/{running.process.pid}/root{tmp_path}")


def test_a_unit_of_another_makers_file_is_stood_in_for():
    scd = need_data("public/scl/siemens_sv_goose.scd")
    foreign = ("merging-unit", "--scd", scd, "--scenario", demo_scenario(), "-i", "a0", "--arm")
    name = refusal(*foreign, run=in_process).rpartition(": ")[2].split(",")[0].strip(".\n")
    with listening("a1", scd=scd) as seen, daemon(*foreign, "--unit", name) as unit:
        unit.wait_for("ready")
        eventually(lambda: frames_sent("a0") > 500)
        result = seen()
    assert any(stream["kind"] == "sv" and stream["frames"] > 100 for stream in result["streams"])
    # The file's other streams are absent, and channels that the plant lacks are sent as invalid.
    codes = {each["code"] for each in result["findings"]} - OF_A_BUSY_HOST
    assert codes == {"stream_missing", "invalid_quality"}


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        ((*PLANT, "-i", "a0"), "add --arm"),
        ((*PLANT, "-i", "a0", "--arm", "--unit", "MU_S1=X9"), "Use one of: S1"),
        ((*IED, "--name", "S9", "-i", "a0"), "S1"),
        ((*IED, "--name", "S1", "-i", "eth9"), "one of: lo"),
        ((*IED, "--name", "S1", "-i", "a0", "--out", "/proc/x"), "cannot be written"),
        (("listen", "-i", "a0", "--seconds", "nan"), "above 0"),
    ],
)
def test_bad_input_gets_one_message_with_the_remedy(arguments, remedy):
    (message,) = refusal(*arguments, run=in_process).splitlines()
    assert remedy in message


def test_a_missing_right_gets_one_message_with_the_remedy():
    without = [need_program("setpriv"), "--bounding-set=-net_raw", *TWINLINE]
    done = subprocess.run([*without, "listen", "-i", "a0"], capture_output=True, text=True)
    assert done.returncode == 2 and len(done.stderr.splitlines()) == 1
    assert "CAP_NET_RAW" in done.stderr and "sudo" in done.stderr
