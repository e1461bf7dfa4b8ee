import json
import socket

import numpy as np
import pytest

from faultrecords.comtrade.reader import read_comtrade
from faultrecords.record import Record
from ied.events import LocationEvent, RecordEvent, TripEvent
from processbus.events import AlarmEvent, SignalsEvent
from twinline.errors import TwinlineError
from twinline.runtime.clock import Clock
from twinline.runtime.process.link import Link
from twinline.runtime.process.outlet import Outlet
from twinline.runtime.reporting import reporter
from twinline.runtime.reporting.broker import Broker, parse_broker
from twinline.runtime.reporting.event_json import event_json
from twinline.runtime.wire.safety import Access

START = 1_700_000_000 * 10**9


@pytest.fixture
def links():
    ours, theirs = socket.socketpair()
    with ours, theirs:
        yield Link(ours), Link(theirs)


def test_an_event_has_its_time_a_fresh_id_and_no_nan():
    event = LocationEvent("S1", START + 1_234_567, {"method": "takagi", "range_km": [float("nan")]})
    first, second = event_json(event), event_json(event)
    assert first.pop("id") != second["id"]
    assert json.loads(json.dumps(first, allow_nan=False)) == {
        "schema": 1,
        "event": "location",
        "ied": "S1",
        "time": "2023-11-14T22:13:20.001234Z",
        "location": {"method": "takagi", "range_km": [None]},
    }


@pytest.mark.parametrize(
    ("url", "broker"),
    [
        ("broker", Broker("broker", 1883)),
        ("MQTT://[::1]:2000/", Broker("::1", 2000)),
        ("mqtts://a%40b:p%2Fq@host", Broker("host", 8883, True, "a@b", "p/q")),
    ],
)
def test_broker_urls(url, broker):
    assert parse_broker(url) == broker


@pytest.mark.parametrize("rest", ["", "host:0", "host:99999", "host:x", "host/topic", "a..b"])
@pytest.mark.parametrize("scheme", ["mqtt", "http"])
def test_a_bad_url_is_refused_without_repeating_its_password(scheme, rest):
    with pytest.raises(TwinlineError) as refusal:
        parse_broker(f"{scheme}://user:secret@{rest}")
    assert "secret" not in str(refusal.value)


def test_a_reader_that_stalls_costs_alarms_but_no_trip_or_signal(links):
    outlet = Outlet(links[0], signals=True)
    for n in range(5000):
        outlet.put([AlarmEvent("S1", n, "code", "x" * 200)])
        outlet.put([SignalsEvent("S1", n, {f"Ind{n % 3}": n})])
        outlet.exchange(0)
    outlet.put([TripEvent("S1", 0, "Z1", "AG", 0)])
    events = []
    for _ in range(100):
        outlet.exchange(0)
        events += links[1].receive()
    kinds = [event.kind for event in events]
    assert kinds.count("alarm") == 5000 - outlet.dropped < 2000 and kinds.count("trip") == 1
    assert events[-1].changes == {"Ind0": 4998, "Ind1": 4999, "Ind2": 4997}


def store(folder, device, count, asked=False):
    shown = []
    start = reporter.StartUp(["lo"], Access(["lo"]), real_time=False, notices=[])
    keeper = reporter._Reporter(reporter.Reporting(shown.append, folder), start, Clock())
    for n in range(count):
        at = START + n * 10**9
        record = Record.uniform("S", "S1", 60, 4800, at, at, {"IA": ("A", np.ones(99))}, {})
        keeper.take(RecordEvent(device, at, n, asked, record))
    return shown


def test_only_the_oldest_of_a_relays_own_records_are_removed(tmp_path, monkeypatch):
    monkeypatch.setattr(reporter, "RECORDS_KEPT", 3)
    (tmp_path / "%2E%2E%2FS1_mine.cfg").touch()
    shown = store(tmp_path, "../S1", 5)
    kept = {
        f"%2E%2E%2FS1_20231114T22132{n}_000000Z.{end}" for n in (2, 3, 4) for end in ("cfg", "dat")
    }
    assert {path.name for path in tmp_path.iterdir()} == kept | {"%2E%2E%2FS1_mine.cfg"}
    assert read_comtrade(shown[-1]["path"]).trigger_ns == START + 4 * 10**9


def test_a_record_that_the_station_asked_for_is_not_kept_twice(tmp_path):
    assert store(tmp_path, "S1", 1, asked=True) == list(tmp_path.iterdir()) == []


def test_a_record_that_cannot_be_written_gives_an_alarm(tmp_path):
    (tmp_path / "file").touch()
    (alarm,) = store(tmp_path / "file", "S1", 1)
    assert (alarm["event"], alarm["code"]) == ("alarm", "record_not_written")
