"""What the console makes of a shot that does not run its usual course."""

import threading
import time

import pytest

from tests.support.console import console
from tests.support.processes import eventually
from twinline.console import service
from twinline.files.scenario import demo_scenario
from twinline.runtime.control.signing import CommandVerifier


@pytest.fixture(scope="module")
def user(tmp_path_factory):
    folder = tmp_path_factory.mktemp("console")
    loss = '[[impairment]]\nkind = "loss"\nstream = "MU_S2"\nstart_ms = 20\nduration_ms = 40\n'
    (folder / "line.toml").write_text(demo_scenario().read_text() + loss)
    with console(folder, lab=True, scenario=folder / "line.toml") as started:
        started.wait_for_devices()
        yield started


def obey(user, **command):
    eventually(lambda: user.post(command)[0] == 200)


def test_a_shot_records_breakers_and_modes_and_fire_leaves_an_opened_breaker_open(user):
    obey(user, command="breaker", bay="R1", close=False)
    obey(user, command="set", ied="R2", mode="off")
    for circuits in ({}, {"2": "open"}):
        shot = user.shoot(circuits, type="AG", distance_km=5)
        assert (shot["valid"], shot["ieds"]["S1"]["tripped"]) == (True, True)
        assert shot["ieds"]["S2"]["tripped"] is False
        assert [shot["bays"][bay]["breaker"] for bay in ("S1", "R1")] == ["closed", "open"]
        assert [shot["relays"][name]["mode"] for name in ("S1", "R2")] == ["on", "off"]
    assert [each["closed"] for each in user.events("event=breaker&text=R1")] == [False]
    assert "samples_missing" in [each.get("code") for each in user.events("ied=S2")]


def test_a_shot_that_outlasts_the_relays_memory_has_its_records_and_its_last_trip(tmp_path):
    reclose = "[reclose]\nenabled = true\ndead_time_ms = 4000\n"
    (tmp_path / "line.toml").write_text(demo_scenario().read_text() + reclose)
    with console(tmp_path, lab=True, scenario=tmp_path / "line.toml") as user:
        user.wait_for_devices()
        shot = user.shoot(type="AG", distance_km=5)
    assert shot["valid"] and {"S1.zip", "bus.pcap"} <= set(shot["files"])
    assert [each["time_ms"] // 1000 for each in shot["ieds"]["S1"]["trips"]] == [0, 4]


def test_a_command_that_was_reported_as_failed_is_not_carried_out(user, monkeypatch):
    given_up, verify = threading.Event(), CommandVerifier.verified
    monkeypatch.setattr(
        CommandVerifier, "verified", lambda *sent: given_up.wait(20) and verify(*sent)
    )
    for limit in ("_ANSWER_S", "_EXPIRES_S"):
        monkeypatch.setattr(service, limit, getattr(service, limit) / 20)
    status, refusal = user.post({"command": "set", "ied": "S2", "mode": "off"})
    assert (status, refusal["error"]["code"]) == (503, "no_answer")
    given_up.set()
    assert eventually(lambda: user.events("event=answer&ied=S2"))[0]["code"] == "stale"
    time.sleep(0.2)
    assert user.get("state")["ieds"]["S2"]["measurements"]["mode"] == "on"


def test_a_device_with_another_token_says_so_at_once(user, monkeypatch):
    monkeypatch.setattr(user.service._client, "_token", "another-token-altogether")
    assert user.post({"command": "restore"})[1]["error"]["code"] == "bad_signature"
