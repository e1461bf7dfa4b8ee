import asyncio
import json
import signal
import socket
import subprocess
import sys
import threading

import pytest

from processbus.events import Event
from tests.support.lan import Running, mosquitto, mqtt_messages, private_lan
from tests.support.needs import need_program
from tests.support.processes import eventually
from twinline.runtime.reporting.broker import parse_broker
from twinline.runtime.reporting.event_json import event_json
from twinline.runtime.reporting.mqtt import MqttPublisher, new_client, publish_events

BROKER = parse_broker("mqtt://127.0.0.1")


@pytest.fixture(autouse=True)
def lan():
    with private_lan():
        yield


def event(kind, device="S1"):
    return type("Bare", (Event,), {"kind": kind})(device, 1_700_000_000 * 10**9)


def test_location_and_status_are_retained_and_names_stay_one_level(tmp_path):
    with mosquitto(tmp_path):
        events = [event(kind, "a/+#") for kind in ("trip", "location", "alarm", "measurements")]
        assert publish_events(BROKER, events) == 0
        with mqtt_messages() as messages:
            eventually(lambda: len(messages) >= 2)
    retained = {topic: text for topic, text, _ in messages}
    assert retained.pop("twinline/a%2F%2B%23/status") == "offline"
    assert json.loads(retained.pop("twinline/a%2F%2B%23/location"))["ied"] == "a/+#"
    assert not retained


def test_a_finished_run_waits_longer_for_a_slow_broker_than_a_daemon_does(tmp_path):
    with mosquitto(tmp_path) as broker:
        broker.process.send_signal(signal.SIGSTOP)
        threading.Timer(2.6, broker.process.send_signal, [signal.SIGCONT]).start()
        assert publish_events(BROKER, [event("trip")]) == 0


def test_what_happens_while_the_broker_is_away_is_delivered_once_when_it_returns(tmp_path):
    outages = []
    with MqttPublisher(BROKER, ["S1"], lambda _, reason: outages.append(reason)) as publisher:
        with mosquitto(tmp_path) as broker, mqtt_messages() as messages:
            eventually(lambda: any(text == "online" for _, text, _ in messages))
            outages.clear()
            broker.stop(signal.SIGKILL)
        eventually(lambda: outages)
        kept = [event_json(event("trip")), event_json(event("location"))]
        for each in kept + [event_json(event("alarm")) for _ in range(1500)]:
            publisher.publish(each)
        # The listener must be in place before the publisher's next try.
        publisher._loop.call_soon_threadsafe((gate := threading.Event()).wait, 20)
        with mosquitto(tmp_path, "allow_anonymous true", "max_queued_messages 0"):
            with mqtt_messages() as messages:
                gate.set()
                eventually(lambda: len(messages) == 1003)
            assert len(outages) == 2 and outages[1] is None
    assert messages[0][:2] == ("twinline/S1/status", "online")
    assert [json.loads(text) for _, text, _ in messages[1:3]] == kept


SESSION = """
import time
from twinline.runtime.reporting.broker import parse_broker
from twinline.runtime.reporting.mqtt import MqttPublisher
with MqttPublisher(parse_broker("127.0.0.1"), ["S1", "S2"]):
    time.sleep(60)
"""


def test_each_relay_has_a_last_will_and_a_successor_overrules_it(tmp_path):
    def statuses(name):
        return [text for topic, text, _ in messages if topic == f"twinline/{name}/status"]

    with (
        mosquitto(tmp_path),
        mqtt_messages() as messages,
        Running(sys.executable, "-c", SESSION) as first,
        MqttPublisher(BROKER, ["S1"]),
    ):
        eventually(lambda: len(messages) == 3)
        first.stop(signal.SIGKILL)
        eventually(lambda: statuses("S2") == ["online", "offline"])
        eventually(lambda: statuses("S1")[2:] == ["offline", "online"])


def test_credentials_and_tls(tmp_path, monkeypatch):
    certificate, key, passwords = (tmp_path / name for name in ("crt", "key", "passwords"))
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=lab"
    request += f" -addext subjectAltName=IP:127.0.0.1 -out {certificate} -keyout {key}"
    subprocess.run([need_program("openssl"), *request.split()], check=True, capture_output=True)
    subprocess.run(
        [need_program("mosquitto_passwd"), "-c", "-b", passwords, "ied", "p@ss/1"], check=True
    )
    settings = (f"certfile {certificate}", f"keyfile {key}", f"password_file {passwords}")

    def undelivered(password):
        return publish_events(parse_broker(f"mqtts://ied:{password}@127.0.0.1"), [event("trip")])

    with mosquitto(tmp_path, *settings, port=8883):
        assert undelivered("p%40ss%2F1") == 1  # its certificate is not trusted yet
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        assert undelivered("wrong") == 1
        assert undelivered("p%40ss%2F1") == 0


def test_a_socket_that_closes_as_it_is_about_to_be_written_gives_no_traceback(caplog):
    async def race():
        new_client(BROKER)
        loop = asyncio.get_running_loop()
        with socket.socket() as closing:
            loop.call_soon(loop.add_writer, closing.fileno(), print)
        loop.call_soon(int, "any other error")
        await asyncio.sleep(0)

    asyncio.run(race())
    assert [record.exc_info[0] for record in caplog.records] == [ValueError]
