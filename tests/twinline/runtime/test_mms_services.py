"""Controls, settings groups, buffered reports and files, through libiec61850's client."""

import os
import signal
from contextlib import contextmanager
from pathlib import Path

import pytest

from scl.stations import calero_scd
from tests.support.cli import in_process, refusal
from tests.support.lan import daemon, private_lan
from tests.support.libiec61850_client import iec_client
from tests.support.needs import need_module
from tests.support.plans import PATIENT, outcome, verdicts, written
from tests.support.processes import eventually
from twinline.files.scenario import demo_scenario

PORT, PASSWORD, VARIABLE = 10102, "open sesame", "TWINLINE_MMS_PASSWORD"
MOD, SIM, GROUP = "S1LD0/LLN0.Mod", "S1LD0/LPHD1.Sim", "S1LD0/LLN0.SGCB.ActSG"
BLOCK, REACH = "S1LD0/LLN0.BR.brcb01", "S1LD0/PDIS1.PoRch.setMag.f"
K0 = "S1LD0/PDIS1.K0Fact.setMag.f"
RELEASED = Path(__file__).parents[2] / "formats" / "1" / "station.scd"


@pytest.fixture(autouse=True)
def lan(monkeypatch, tmp_path):
    need_module("pyiec61850")
    monkeypatch.setenv(VARIABLE, PASSWORD)
    (tmp_path / "tmp").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "tmp"))
    with private_lan():
        yield


@contextmanager
def relay(*options, scd=None):
    arguments = ("--scd", scd or calero_scd(), "--name", "S1", "-i", "a1", "--arm", "--mms", PORT)
    with daemon("ied", *arguments, *options) as running:
        running.wait_for("ready", ied="S1")
        yield running


@contextmanager
def client(password=None):
    with iec_client(PORT) as ask:
        eventually(lambda: ask("connect", password), timeout_s=60)
        yield ask


def changes(running):
    return [each["message"].partition(" set ")[2] for each in running.events("control")]


def check_nothing_can_be_changed(ask):
    assert not ask("operate", MOD, 3)
    assert not ask("operate", SIM, False)
    assert not ask("write_group", GROUP, 3)
    assert not ask("write_group", "S1LD0/LLN0.SGCB.EditSG", 1)
    assert [ask("read", f"{each}.stVal") for each in (MOD, SIM)] == ["1", "true"]
    assert ask("read", GROUP, "SP") == "1"


def check_only_the_password_gives_control(running):
    with client() as ask:
        check_nothing_can_be_changed(ask)
        for wrong in (PASSWORD[:-1], PASSWORD + "!"):
            assert not ask("connect", wrong)
    running.wait_for("alarm", code="wrong_password")
    with client(PASSWORD) as ask, client() as onlooker:
        assert not onlooker("operate", MOD, 3)
        assert not ask("operate", MOD, 6)
        assert not ask("operate", SIM, False, True)  # marked as a test, and the relay is in service
        assert ask("operate", MOD, 3) and ask("operate", SIM, False, True)
        eventually(lambda: ask("read", f"{SIM}.stVal") == "false")
        assert ask("read", "S1LD0/PDIS1.Beh.stVal") == "3"
        assert ask("operate", SIM, True) and ask("operate", MOD, 1)

        k0 = ask("read", K0, "SG")
        assert not ask("write_group", GROUP, 4)
        assert ask("write_group", GROUP, 3)
        running.wait_for("settings_group", group="earthed")
        eventually(lambda: ask("read", K0, "SG") != k0)
        assert ask("read", GROUP, "SP") == "3"
        assert ask("write_group", GROUP, 1)
    running.wait_for("control", count=6)
    assert changes(running)[:2] == ["LLN0.Mod to test.", "LPHD1.Sim to false."]


def check_a_trip_is_kept_for_a_client_that_lost_its_connection(running):
    with client() as ask:
        assert ask("enable", BLOCK)
        last_entry = eventually(lambda: ask("reports"))[-1][0]
    files = ("--scd", calero_scd(), "--scenario", demo_scenario())
    with daemon("merging-unit", *files, "-i", "a0", "--arm", "--period-s", 2, "--shots", 1):
        running.wait_for("record", ied="S1")
    with client() as ask:
        assert ask("read", "S1LD0/PTRC1.Tr.general") == "false"
        assert ask("enable", BLOCK, last_entry)

        def reported(member):
            return [values for _, name, values in ask("reports") if member in name]

        eventually(lambda: any(each[0] == "true" for each in reported("RcdMade")))
        assert all(entry > last_entry for entry, _, _ in ask("reports"))
        trip, reset = (each[:-2] for each in reported("PTRC1$ST$Tr"))
        assert (set(trip), set(reset)) == ({"true"}, {"false"})


def check_records_can_be_fetched_and_nothing_else(out):
    with client(PASSWORD) as ask:
        names = [each for each in ask("directory", "") if "S1_" in each]
        assert names == [f"COMTRADE/{each.name}" for each in sorted(out.glob("S1_*"))]
        assert set(names) <= set(ask("directory", "COMTRADE")) and len(names) == 4
        for name in names:
            assert bytes.fromhex(ask("fetch", name)) == (out / Path(name).name).read_bytes()
        for name in ("notes.cfg", "COMTRADE/notes.cfg", "COMTRADE/../../../out/notes.cfg"):
            assert ask("fetch", name) is None
        assert ask("fetch", str(out / "notes.cfg")) is ask("directory", "..") is None
        assert not ask("delete", names[0])
        assert not ask("upload", str(out), "notes.cfg", "COMTRADE/new.cfg")
        assert all(each.endswith(("Z.cfg", "Z.dat")) for each in ask("directory", "/"))
        assert ask("fetch", names[0])


@pytest.mark.live
def test_a_client_controls_by_password_gets_a_buffered_trip_and_fetches_the_record(tmp_path):
    (out := tmp_path / "out").mkdir()
    (out / "notes.cfg").write_text("not a record")
    for suffix in ("cfg", "dat"):
        (out / f"S1_20200101T000000_000000Z.{suffix}").write_text("of an earlier run")
    with relay("--out", out, "--name", "S2,R1,R2") as running:
        check_only_the_password_gives_control(running)
        check_a_trip_is_kept_for_a_client_that_lost_its_connection(running)
        check_records_can_be_fetched_and_nothing_else(out)
        assert running.stop() == 0
    assert "sesam" not in "".join(running.out + running.err)
    assert not list((tmp_path / "tmp").glob("twinline-mms-*"))


@pytest.mark.live
@pytest.mark.full
def test_with_no_password_set_there_is_no_control(monkeypatch, tmp_path):
    monkeypatch.delenv(VARIABLE)
    with relay() as running:
        for password in (None, "", PASSWORD):
            with client(password) as ask:
                assert ask("read", f"{MOD}.ctlModel", "CF") == "0"
                check_nothing_can_be_changed(ask)
        running.stop(signal.SIGKILL)
    assert not list((tmp_path / "tmp").glob("twinline-mms-*"))


@pytest.mark.live
@pytest.mark.full
def test_an_scd_of_the_first_release_is_served_as_it_stands():
    with relay(scd=RELEASED), client(PASSWORD) as ask:
        assert not ask("operate", MOD, 3)
        assert float(ask("read", REACH, "SG")) == pytest.approx(15.61, abs=0.01)


PLAN = f"""
relay = "S1"
{PATIENT}
mms = {{ address = "127.0.0.1:{PORT}", mode = "test", simulation = true }}
[[shot]]
fault = {{ type = "AG", distance_km = 5 }}
expect.max_ms = 60
"""
THERE_AND_BACK = [f"{each}." for each in ("LLN0.Mod to test", "LLN0.Mod to on")]


@pytest.mark.live
@pytest.mark.full
def test_a_plan_puts_our_relay_in_test_mode_only_with_the_password(tmp_path, monkeypatch):
    plan = written(tmp_path, PLAN)
    with relay() as running:
        with client(PASSWORD) as ask:
            assert ask("operate", SIM, False)
        assert verdicts(outcome(plan)) == ["passed"]
        running.wait_for("control", count=5)
        there, back = THERE_AND_BACK
        assert changes(running)[1:] == [there, "LPHD1.Sim to true.", "LPHD1.Sim to false.", back]
        monkeypatch.delenv(VARIABLE)
        assert VARIABLE in refusal("test", plan, "-i", "a0", "--arm")
        assert len(changes(running)) == 5


@pytest.mark.live
@pytest.mark.full
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_plan_puts_our_relay_back(tmp_path, number):
    plan = written(tmp_path, PLAN + "[[shot]]\nduration_ms = 60000\nexpect = { off = true }\n")
    arguments = ("test", plan, "-i", "a0", "--arm")
    with relay() as running, daemon(*arguments, start_new_session=True) as test:
        running.wait_for("trip")
        (os.killpg if number == signal.SIGINT else os.kill)(test.process.pid, number)
        test.wait()
        running.wait_for("control", count=2)
        assert changes(running) == THERE_AND_BACK


def test_a_short_password_is_refused_and_not_shown(monkeypatch):
    monkeypatch.setenv(VARIABLE, "sesame")
    arguments = ("--scd", calero_scd(), "--name", "S1", "-i", "a1", "--mms", PORT)
    message = refusal("ied", *arguments, run=in_process)
    assert VARIABLE in message and "sesame" not in message
