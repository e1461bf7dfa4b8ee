"""A lab of daemons under heavy load, which faults only when told, and whose date can be set."""

import json
import os
import signal
import time
import uuid
from collections import Counter
from contextlib import contextmanager
from pathlib import Path

from paho.mqtt.publish import single

from tests.support.daemon_lab import PLANT, TRUE_KM, daemon_lab, is_right
from tests.support.lan import mqtt_messages
from tests.support.needs import need_program
from tests.support.processes import descendants, eventually
from twinline.files.scenario import demo_scenario
from twinline.runtime.control.signing import sign

FAULT = {"type": "AG", "circuit": 1, "distance_km": TRUE_KM["S1"]}
TIMEOUT_S = 30
_TOKEN = "a-token-for-these-tests"
# A busy machine causes these by itself. They say what happened, so nothing clears them.
_STALLS = {"host_stalled", "plant_stalled", "frames_dropped", "frames_unsent", "frames_late"}
_NOT_AWAITED = {*_STALLS, "samples_late", "clock_stepped", "record_not_written"}
_SHOT_TRIES = 3


class OutageLab:
    def __init__(self, lab):
        self.lab, self._step_ns, self._old = lab, 0, set()

    def forget(self):
        self._old = self.lab.event_ids()

    def new_events(self, kind, **fields):
        return [event for event in self.lab.events(kind, **fields) if event["id"] not in self._old]

    def expect(self, kind, **fields):
        return eventually(lambda: self.new_events(kind, **fields), TIMEOUT_S)[0]

    def expect_alarm(self, code, *devices):
        for name in devices:
            self.expect("alarm", code=code, ied=name)

    def step_date(self, seconds):
        self._step_ns += round(seconds * 1e9)
        with (self.lab.folder / "date_step").open("r+b") as file:
            file.write(self._step_ns.to_bytes(8, signed=True))

    def disk_of(self, name):
        return Path(f"/proc/{self.lab.running[name].process.pid}/root{self.lab.folder}/records")

    def kill(self, name):
        self.lab.running[name].stop(signal.SIGKILL)

    def restart(self, name):
        self.lab.start(name).wait_for("ready")

    @contextmanager
    def frozen(self, *names):
        """With their children, as a paused container is."""
        parents = [self.lab.running[name].process.pid for name in names]
        pids = [pid for parent in parents for pid in (parent, *descendants(parent))]
        try:
            for pid in pids:
                os.kill(pid, signal.SIGSTOP)
            yield
        finally:
            for pid in pids:
                os.kill(pid, signal.SIGCONT)

    def command(self, **command):
        """To the plant, which refuses it for a moment after a shot."""
        while (answer := self._ask(command))["code"] == "busy":
            time.sleep(0.1)
        assert answer["accepted"], answer["message"]

    def _ask(self, command):
        topic = f"twinline/{PLANT}/"
        with mqtt_messages() as messages:

            def heard(kind):
                return [text for its_topic, text, _ in list(messages) if its_topic == topic + kind]

            eventually(lambda: "online" in heard("status"), TIMEOUT_S)
            stamp = {"id": uuid.uuid4().hex, "time": time.time() + self._step_ns / 1e9}
            single(topic + "command", sign(_TOKEN, topic + "command", command | stamp), qos=1)
            return json.loads(eventually(lambda: heard("answer"), TIMEOUT_S)[0])

    def standing_alarms(self):
        raised, cleared = (
            Counter(
                (name, event["code"])
                for name, running in self.lab.running.items()
                for event in running.events(kind)
                if event["code"] not in _NOT_AWAITED
            )
            for kind in ("alarm", "recovered")
        )
        return raised - cleared

    def restore(self):
        self.forget()
        self.command(command="restore")
        self.expect("restored")

    def check_recovery(self):
        """Since `forget`, nothing has tripped; the alarms clear; and the next fault is located."""
        try:
            eventually(lambda: not self.standing_alarms(), TIMEOUT_S)
        finally:
            assert self.new_events("trip") == []
            assert not self.lab.errors()
        self.check_a_shot()

    def check_a_shot(self):
        """It is repeated only if the relays say that the machine was too slow for it."""
        for _ in range(_SHOT_TRIES):
            self.forget()
            self.command(command="fire", fault=FAULT)
            locations = [self.expect("location", ied=name) for name in TRUE_KM]
            assert {trip["ied"] for trip in self.new_events("trip")} == set(TRUE_KM)
            codes = {each["code"] for event in locations for each in event["location"]["warnings"]}
            codes |= {alarm["code"] for alarm in self.new_events("alarm")}
            self.restore()
            if all(map(is_right, locations)):
                return
            assert codes & {"no_reply", "samples_missing"}, locations
            print(f"a shot was spoilt by {sorted(codes)}")
        raise AssertionError(locations)


@contextmanager
def outage_lab(folder):
    scenario, records = folder / "loaded.toml", folder / "records"
    text = demo_scenario().read_text()
    scenario.write_text(text.replace("load_angle_deg = -1.01", "load_angle_deg = 20"))
    assert scenario.read_text() != text
    records.mkdir()
    (folder / "date_step").write_bytes(bytes(8))
    own_small_disk = 'mount -t tmpfs -o size=32m tmpfs "$0" && exec "$@"'
    prefix = (
        *(need_program("unshare"), "--mount", "sh", "-c", own_small_disk, records),
        *("env", f"TWINLINE_TOKEN={_TOKEN}", f"DATE_STEP={folder / 'date_step'}"),
        f"PYTHONPATH={Path(__file__).with_name('stepped_date')}",
    )
    with daemon_lab(folder, "--scenario", scenario, "--shots", 0, prefix=prefix) as lab:
        yield OutageLab(lab)
