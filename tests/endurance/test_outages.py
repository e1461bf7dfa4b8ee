"""Whatever befalls the running lab gives an alarm and no trip, and the next fault is located.

One lab goes through it all, so that each recovery starts from what the last ones left.
"""

import errno
import os
import random
import signal
import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice

import pytest

from tests.support.daemon_lab import PLANT, RELAYS, SPARE_PORT
from tests.support.lan import ip, mqtt_messages, send_raw
from tests.support.outage_lab import FAULT, TIMEOUT_S, outage_lab
from tests.support.processes import eventually

pytestmark = pytest.mark.live
DEVICES = (PLANT, *RELAYS)
# Those who depend on each device.
HEARERS = {PLANT: RELAYS} | {
    "S1": (PLANT, "S2", "R1"),
    "S2": (PLANT, "S1", "R2"),
    "R1": (PLANT, "R2", "S1"),
    "R2": (PLANT, "R1", "S2"),
}
LEAST_BURSTS, MOST_BURSTS, BURST_FRAMES = 100, 2000, 500


def cases(values, short=()):
    return [
        each if each in short else pytest.param(each, marks=pytest.mark.full) for each in values
    ]


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with outage_lab(tmp_path_factory.mktemp("endurance")) as lab:
        lab.check_recovery()
        yield lab


@pytest.fixture
def lab(running):
    assert running.new_events("trip") == []  # since the last test's shot
    running.forget()
    yield running
    for each in running.lab.running.values():  # pytest shows this if the test fails
        print(*each.err, *each.out[-20:], sep="")


@pytest.mark.parametrize("name", cases(DEVICES, short=["S2"]))
def test_a_device_is_killed_and_started_again(lab, name):
    lab.kill(name)
    with mqtt_messages() as messages:
        eventually(lambda: (f"twinline/{name}/status", "offline") in [m[:2] for m in messages])
    lab.expect_alarm("stream_lost", *HEARERS[name])
    lab.restart(name)
    lab.check_recovery()


@pytest.mark.parametrize("name", cases(DEVICES))
def test_a_device_is_stopped_and_started_at_once(lab, name):
    """It may be back before its GOOSE has expired, with its counters at 1."""
    assert lab.lab.running[name].stop() == 0
    lab.restart(name)
    eventually(lambda: {alarm["ied"] for alarm in lab.new_events("alarm")} >= set(HEARERS[name]))
    lab.check_recovery()


@pytest.mark.parametrize("name", cases(DEVICES, short=[PLANT]))
def test_a_device_is_frozen_for_a_moment(lab, name):
    with lab.frozen(name):
        time.sleep(0.08)
    lab.expect_alarm("host_stalled", name)
    lab.check_recovery()


@pytest.mark.parametrize("name", cases(DEVICES))
def test_a_device_is_frozen_until_the_broker_gives_it_up(lab, name):
    with mqtt_messages() as messages, lab.frozen(name):
        lab.expect_alarm("stream_lost", *HEARERS[name])
        offline = (f"twinline/{name}/status", "offline")
        eventually(lambda: offline in [message[:2] for message in messages], TIMEOUT_S)
    lab.expect_alarm("host_stalled", name)
    lab.expect("recovered", code="broker_away", ied=name)
    lab.check_recovery()


def test_relays_do_not_wake_to_trip_for_a_fault_that_is_long_over(lab):
    time.sleep(1.2)  # else the plant would wait, until the relays' rings are full
    with lab.frozen("S1", "R1"):
        lab.command(command="fire", fault=FAULT | {"duration_ms": 60})
        lab.expect("fault")
        time.sleep(1)
    lab.expect_alarm("frames_dropped", "S1", "R1")
    lab.check_recovery()


@pytest.mark.parametrize("name", cases(DEVICES, short=[PLANT]))
def test_a_cable_is_pulled_and_plugged_in(lab, name):
    ip(f"link set to-{name} down")
    lab.expect_alarm("link_down", name)
    lab.expect_alarm("stream_lost", *HEARERS[name])
    ip(f"link set to-{name} up")
    lab.check_recovery()


@pytest.mark.full
def test_every_link_flaps(lab):
    for name in DEVICES * 3:
        ip(f"link set {name} down")
        time.sleep(0.05)
        ip(f"link set {name} up")
    lab.expect_alarm("stream_lost", *RELAYS)
    lab.check_recovery()


def overheard():
    """A frame to each address, in a little over a GOOSE heartbeat."""
    with socket.socket(socket.AF_PACKET, socket.SOCK_RAW, 0) as raw:
        raw.bind((SPARE_PORT, 3))
        raw.settimeout(TIMEOUT_S)
        frames = (raw.recv(2048) for _ in range(22_000))
        return list({each[:6]: each for each in frames if each[:3] == b"\x01\x0c\xcd"}.values())


def spoilt(frames):
    """From a stranger: each frame whole, cut, damaged, as noise, elsewhere, and as IPv4."""
    chance = random.Random(1)
    for frame in cycle(frames):
        frame = frame[:6] + b"\x02stray" + frame[12:]
        at = chance.randrange(22, len(frame))
        yield frame
        yield frame[:at]
        yield frame[:at] + chance.randbytes(1) + frame[at + 1 :]
        yield frame[:16] + chance.randbytes(chance.randrange(1480))
        yield frame[:4] + b"\x01" + chance.randbytes(1) + frame[6:]
        yield frame[:12] + b"\x08\x00" + frame[14:]


def flood(frames, enough):
    for burst in range(MOST_BURSTS):
        if burst >= LEAST_BURSTS and enough.is_set():
            return
        send_raw(SPARE_PORT, *islice(frames, BURST_FRAMES))
        time.sleep(0.005)


@pytest.mark.parametrize("with_a_fault", cases([False, True], short=[False]))
def test_the_bus_is_flooded_with_foreign_and_malformed_frames(lab, with_a_fault):
    frames, enough = spoilt(overheard()), threading.Event()
    with ThreadPoolExecutor(1) as pool:
        flooding = pool.submit(flood, frames, enough)
        lab.expect_alarm("malformed_frames", *DEVICES)
        lab.expect_alarm("two_publishers", *DEVICES)
        if with_a_fault:
            assert lab.new_events("trip") == []
            lab.check_a_shot()
            assert not flooding.done()
        enough.set()
        flooding.result()
    lab.check_recovery()


@pytest.mark.parametrize("step_s", cases([-3600.3, 0.004, -0.4, 86_400.6], short=[-3600.3]))
def test_the_date_is_set(lab, step_s):
    lab.step_date(step_s)
    lab.expect_alarm("clock_stepped", *DEVICES)
    lab.check_recovery()


@pytest.mark.parametrize("name", cases([PLANT, "S1", "S2"]))
@pytest.mark.parametrize("step_s", [-7200.7, 7200.2])
def test_a_device_that_restarts_after_the_date_was_set_disagrees_with_the_rest(lab, name, step_s):
    lab.step_date(step_s)
    lab.kill(name)
    lab.restart(name)
    lab.expect_alarm("clock_stepped", *set(DEVICES) - {name})
    lab.check_recovery()


def test_the_disk_fills_and_is_emptied(lab):
    disk = lab.disk_of("S1")
    with pytest.raises(OSError, match=os.strerror(errno.ENOSPC)):
        (disk / "ballast").write_bytes(bytes(40 << 20))
    before = len(lab.lab.events("alarm", code="record_not_written"))
    lab.check_recovery()
    eventually(lambda: lab.lab.events("alarm", code="record_not_written", ied="S1")[before:])
    (disk / "ballast").unlink()
    records = set(disk.glob("*.cfg"))
    lab.check_recovery()
    eventually(lambda: set(disk.glob("*.cfg")) - records)


def test_the_broker_stops_and_starts(lab):
    lab.lab.broker.stop(signal.SIGKILL)
    lab.expect_alarm("broker_away", *DEVICES)
    lab.lab.start_broker()
    lab.check_recovery()


def test_the_plant_is_killed_as_the_relays_trip(lab):
    log = lab.lab.running["R1"].out
    read = len(log)
    lab.command(command="fire", fault=FAULT)
    eventually(lambda: any('"trip"' in line for line in log[read:]))
    lab.kill(PLANT)
    lab.expect("location", ied="R1")
    lab.expect_alarm("stream_lost", *RELAYS)
    lab.forget()
    lab.restart(PLANT)
    lab.check_recovery()


@pytest.mark.parametrize("name", cases(["S1", "R1"]))
def test_a_relay_that_starts_during_a_fault_trips(lab, name):
    """Meanwhile the other circuit's back-up protection rightly trips too."""
    lab.kill(name)
    lab.command(command="fire", fault=FAULT)
    lab.expect("trip")
    lab.restart(name)
    lab.expect("breaker", terminal=name, closed=False)
    assert lab.expect("location", ied=name)["location"]["warnings"]
    lab.restore()
    lab.check_recovery()
