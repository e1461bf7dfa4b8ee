"""The relay as a whole: configured by its SCD, indifferent to batching, safe on bad streams."""

import subprocess
import sys

import numpy as np
import pytest

from ied.commands import SetMode, SetSimulation
from ied.device import Relay
from merging_unit.commands import Fire, Operate, Restore
from processbus.frames import STAMP, Frames, merge, pack
from processbus.publish.prp import PrpSender
from scl.signals import Mode
from tests.support.shots import calero, error_percent, find, shoot, shoot_with, tripped
from twinline.lab.impairments import ImpairmentOrigin
from twinline.lab.shot.conduct import conduct
from twinline.lab.shot.result import Shot
from twinline.lab.shot.station import PLANT, station_for
from twinline.lab.shot.tracker import MS
from twinline.lab.shot.virtual import run_virtual, virtual_bus


@pytest.fixture(scope="module")
def captured():
    """A shot that goes on long enough for the relays to finish their own records."""
    late = {"kind": "duplicate", "stream": "R2", "duration_ms": 1}
    return run_virtual(calero(impairment=late), keep_frames=True)


def replay(shot, frames, cuts, name="S1"):
    """One relay's events on these frames, with each job done at once."""
    relay = Relay(next(each for each in shot.station.relays if each.name == name))
    events, results = [], []
    for table in np.split(frames.table, sorted(cuts)):
        if len(table):
            output = relay.step(int(table[-1, STAMP]), Frames(frames.buffer, table), results)
            results = [job() for job in output.jobs]
            events += output.events
    return events


def first_record(events):
    record = next(event.record for event in events if event.kind == "record")
    return record.start_ns, {each.id: each.values.tolist() for each in record.status}


class Lab:
    """The shipped station, for more than one shot."""

    def __init__(self, **overrides):
        self.scenario = calero(**overrides)
        self.station = station_for(self.scenario)
        self.bus = virtual_bus(self.scenario, self.station)

    def wait(self, ms):
        self.bus.run(self.bus.now_ns + ms * MS, 5 * MS)

    def shoot(self):
        before = len(self.bus.events)
        inception_ns = conduct(self.bus, self.station, self.scenario, record=False).inception_ns
        return Shot(self.scenario, self.station, "virtual", inception_ns, self.bus.events[before:])

    def latest(self, kind, device):
        return [e.fields for e in self.bus.events if (e.kind, e.device) == (kind, device)][-1]


@pytest.mark.parametrize("batches", [1, 7, 300, 5000])
def test_batching_changes_no_decision(captured, batches):
    """Every binary signal changes at the same sample as when frames come one at a time."""
    frames = captured.frames
    cuts = np.random.default_rng(batches).integers(0, frames.size, batches - 1)
    one_at_a_time = first_record(replay(captured, frames, range(frames.size)))
    assert any(one_at_a_time[1]["Trip"])
    assert first_record(replay(captured, frames, cuts)) == one_at_a_time


def trips_and_alarms(shot, frames):
    events = replay(shot, frames, range(0, frames.size, 40))
    return [e.smpCnt for e in events if e.kind == "trip"], {
        e.code for e in events if e.kind == "alarm"
    }


@pytest.mark.parametrize("lossy", [0, 1])
def test_on_prp_a_lan_that_loses_a_twentieth_changes_no_decision(captured, lossy):
    lans = list(PrpSender().tag(captured.frames))
    lans[1].table[:, STAMP] += 300_000
    kept = np.random.default_rng(2).random(lans[lossy].size) > 0.05
    lans[lossy] = Frames(lans[lossy].buffer, lans[lossy].table[kept])
    (counted,), alarms = trips_and_alarms(captured, merge(lans))
    assert 0 <= counted - captured.ieds["S1"].trips[0]["smpCnt"] <= 2  # the permissive may be lost
    assert "samples_missing" not in alarms


def test_one_lost_sample_costs_under_2_ms_wherever_it_falls(captured):
    frames, usual = captured.frames, captured.ieds["R1"].trips[0]["smpCnt"]
    own = [n for n, (_, frame) in enumerate(frames.stamped()) if b"MU_R1MU0101" in frame]
    first = int(frames.table[own, STAMP].searchsorted(captured.inception_ns))
    for lost in own[first - 2 : first + 36 : 4]:
        table = np.delete(frames.table[: own[first + 100]], lost, axis=0)
        events = replay(captured, Frames(frames.buffer, table), range(0, len(table), 40), "R1")
        assert [abs(e.smpCnt - usual) < 2 * 4.8 for e in events if e.kind == "trip"] == [True]


def test_malformed_and_foreign_frames_are_dropped(captured):
    rng = np.random.default_rng(1)
    noise = [
        (stamp_ns, frame[: rng.integers(1, len(frame) - 8)] if n % 2 else rng.bytes(90))
        for n, (stamp_ns, frame) in enumerate(captured.frames.stamped())
    ]
    frames = merge([captured.frames, pack(noise)])
    events = replay(captured, frames, range(0, frames.size, 40))
    assert [e.fields["element"] for e in events if e.kind == "trip"] == [
        captured.ieds["S1"].element
    ]
    assert any("malformed" in e.fields["code"] for e in events if e.kind == "alarm")


@pytest.mark.parametrize("fault", [None, {"type": "AG", "bus": "R"}], ids=["load", "bus fault"])
@pytest.mark.parametrize(
    "impairment",
    [
        {"kind": "loss"},
        {"kind": "loss", "amount": 0.05},
        {"kind": "delay", "amount": 0.02},
        {"kind": "duplicate"},
        {"kind": "counter_jump"},
        {"kind": "lost_sync"},
        {"kind": "bad_quality"},
    ],
    ids=lambda each: "-".join(map(str, each.values())),
)
def test_an_impaired_stream_alarms_never_trips_and_recovers(impairment, fault, monkeypatch):
    spoilt = impairment | {"stream": "MU_S1", "start_ms": -7, "duration_ms": 60}
    lab = Lab(impairment=spoilt, fault=fault, load_angle_deg=20)
    shot = lab.shoot()
    assert not tripped(shot)
    assert shot.ieds["S1"].alarms
    lab.wait(1500)
    kinds = [(e.kind, e.fields.get("code")) for e in lab.bus.events if e.device == "S1"]
    assert all(("recovered", code) in kinds for kind, code in kinds if kind == "alarm")

    monkeypatch.setattr(
        ImpairmentOrigin, "moves", lambda *_: []
    )  # or it would return with the next shot
    lab.scenario = calero(load_angle_deg=20)
    shot = lab.shoot()
    assert tripped(shot) == {"S1", "R1"}
    assert error_percent(shot, "S1") < 0.2


def test_shot_after_shot_gives_the_same_answer():
    lab = Lab(load_angle_deg=15)
    for _ in range(3):
        shot = lab.shoot()
        assert tripped(shot) == {"S1", "R1"}
        assert error_percent(shot, "S1") < 0.2
        lab.bus.tell(PLANT, Restore())
        lab.wait(700)
    assert sum(event.kind == "trip" for event in lab.bus.events) == 6


def test_the_parallel_circuits_state_is_learnt_by_goose():
    lab = Lab()
    for terminal in lab.scenario.network.terminals:
        if terminal.circuit == 2:
            lab.bus.tell(PLANT, Operate(terminal, close=False))
    lab.wait(400)
    assert not any(event.kind == "settings_group" for event in lab.bus.events)
    lab.wait(400)
    assert lab.latest("settings_group", "S1") == {"group": "open"}
    assert error_percent(lab.shoot(), "S1") < 0.2


def test_measurements_match_the_load_flow_worked_by_hand():
    lab = Lab(load_angle_deg=20)
    lab.wait(600)
    measured = lab.latest("measurements", "S1")
    loop_ohm = 2 * (0.808 + 11.59j) + (2.425 + 19.362j) / 2
    per_circuit_a = 2 * 230e3 / 3**0.5 * np.sin(np.radians(10)) / abs(loop_ohm) / 2
    assert measured["valid"]
    assert measured["phasors"]["I1"]["rms"] == pytest.approx(per_circuit_a, rel=0.005)
    assert measured["phasors"]["VB"]["angle_deg"] == pytest.approx(-120, abs=0.05)
    assert measured["phasors"]["3I0"]["rms"] < 0.1
    assert measured["p_mw"] == pytest.approx(3**0.5 * 0.23 * per_circuit_a, rel=0.02)
    assert all(each["live"] and each["node"] for each in measured["subscriptions"])


@pytest.mark.parametrize("command", [SetMode(Mode.OFF), SetSimulation(False)], ids=str)
def test_a_relay_that_is_off_or_deaf_to_simulation_does_not_trip(command):
    lab = Lab()
    lab.bus.tell("S1", command)
    assert "S1" not in tripped(lab.shoot())


def test_a_relay_in_test_mode_trips_but_its_breaker_stays_closed():
    lab = Lab()
    lab.bus.tell("S1", SetMode(Mode.TEST))
    shot = lab.shoot()
    assert shot.ieds["S1"].tripped
    assert "S1" not in {each["terminal"] for each in shot.to_json()["breakers"]}


def test_editing_a_reach_in_the_scd_moves_the_zone():
    def shorten(root):
        reach = "s:IED[@name='S1']//s:LN[@lnClass='PDIS'][@inst='1']/s:DOI[@name='PoRch']"
        for value in find(root, f"{reach}//s:DAI[@name='f']/s:Val"):
            value.text = str(float(value.text) / 2)

    scenario = calero(fault__distance_km=24, protection__pilot="none")
    assert shoot_with(scenario).ieds["S1"].element.startswith("Z1")
    assert shoot_with(scenario, shorten).ieds["S1"].element == "Z2"


def test_editing_an_address_in_the_scd_moves_the_stream():
    def readdress(root):
        address = "//s:ConnectedAP[@iedName='MU_S1']/s:SMV//s:P[@type='MAC-Address']"
        find(root, address)[0].text = "01-0C-CD-04-01-77"

    shot = shoot_with(calero(), readdress, keep_frames=True)
    assert bytes.fromhex("010ccd040177") in {frame[:6] for _, frame in shot.frames.stamped()}
    assert error_percent(shot, "S1") < 0.2


def test_a_time_delayed_trip_is_located_too():
    shot = shoot(protection__pilot="none", fault__distance_km=38)
    assert shot.ieds["S1"].trip_ms > 200
    assert error_percent(shot, "S1") < 0.2


def test_a_parallel_circuit_stays_earthed_when_its_merging_unit_falls_silent():
    silent = {"kind": "loss", "stream": "MU_S2", "start_ms": 0}
    lab = Lab(line__parallel_state="earthed", fault=None, impairment=silent)
    lab.shoot()
    lab.wait(3500)
    lost = [each for each in lab.latest("measurements", "S1")["subscriptions"] if not each["live"]]
    assert any("MU_S2" in each["stream"] and "$GO$" in each["stream"] for each in lost)
    assert not any(event.kind == "settings_group" for event in lab.bus.events)


def test_a_trip_in_test_mode_does_not_lock_out_the_next_reclosure():
    lab = Lab(reclose={"enabled": True, "dead_time_ms": 300}, fault__duration_ms=60)
    lab.bus.tell("S1", SetMode(Mode.TEST))
    assert lab.shoot().ieds["S1"].reclose[-1]["state"] == "blocked"
    lab.bus.tell(PLANT, Restore())
    lab.wait(700)
    lab.bus.tell("S1", SetMode(Mode.ON))
    assert [each["state"] for each in lab.shoot().ieds["S1"].reclose] == ["started", "closing"]


def test_a_breaker_that_is_closed_onto_a_fault_is_not_reclosed():
    lab = Lab(reclose={"enabled": True, "dead_time_ms": 300}, fault__distance_km=10)
    assert lab.shoot().ieds["S1"].reclose[-1]["state"] == "blocked"
    before = len(lab.bus.events)
    lab.bus.tell(PLANT, Operate(lab.station.relays[0].terminal, close=True))
    lab.wait(700)
    shot = Shot(lab.scenario, lab.station, "virtual", 0, lab.bus.events[before:])
    assert shot.ieds["S1"].element.startswith("Z1")
    assert [each["state"] for each in shot.ieds["S1"].reclose] == ["blocked"]


def test_live_it_sends_its_trip_before_all_else_and_then_says_the_same(captured):
    def outputs(live):
        relay = Relay(next(each for each in captured.station.relays if each.name == "S1"))
        relay.live, (buffer, table) = live, captured.frames
        parts = np.array_split(table, len(table) // 16)
        return [relay.step(int(each[-1, STAMP]), Frames(buffer, each)) for each in parts]

    def announced(steps):
        return [event for each in steps for event in each.events if event.announced]

    whole, split = outputs(live=False), outputs(live=True)
    at = next(n for n, each in enumerate(whole) if any(e.kind == "trip" for e in each.events))
    [(_, first), *_] = split[at].frames[0].stamped()
    assert first == whole[at].frames[0].frame(0) and b"$GO$Trip" in first
    assert split[at].alert and not split[at].events
    assert [(e.kind, e.time_ns) for e in announced(split)] == [
        (e.kind, e.time_ns) for e in announced(whole)
    ]


def test_it_is_alert_from_the_disturbance_until_its_trip(captured):
    relay = Relay(next(each for each in captured.station.relays if each.name == "S1"))
    alert_ms, trip_ms = [], None
    instants = np.flatnonzero(np.diff(captured.frames.table[:, STAMP])) + 1
    for table in np.split(captured.frames.table, instants):
        now_ns = int(table[-1, STAMP])
        output = relay.step(now_ns, Frames(captured.frames.buffer, table))
        if output.alert:
            alert_ms.append((now_ns - captured.inception_ns) / MS)
        if any(event.kind == "trip" for event in output.events):
            trip_ms = (now_ns - captured.inception_ns) / MS
            break
    assert 0 < alert_ms[0] < 0.5 < trip_ms
    assert trip_ms - 1 < alert_ms[-1] < trip_ms


@pytest.mark.parametrize("mode", [Mode.TEST, Mode.OFF])
def test_a_trip_that_no_breaker_obeyed_does_not_go_out_when_the_mode_ends(mode):
    lab = Lab(load_angle_deg=20, fault__distance_km=10, fault__duration_ms=60)
    for name in ("S1", "R1"):
        lab.bus.tell(name, SetMode(mode))
    lab.wait(300)
    lab.bus.tell(PLANT, Fire(lab.scenario.faults))
    lab.wait(200)
    lab.bus.tell("S1", SetMode(Mode.ON))
    lab.wait(500)
    assert [event for event in lab.bus.events if event.kind == "breaker"] == []


def test_load_does_not_hold_a_trip_for_good_when_the_breaker_stays_closed():
    lab = Lab(load_angle_deg=20, breaker__open_cycles=12)
    lab.wait(300)
    lab.bus.tell(PLANT, Fire(lab.scenario.faults))
    lab.wait(140)
    lab.bus.tell(PLANT, Restore())
    lab.wait(700)
    assert [e.kind for e in lab.bus.events if e.kind in ("trip", "breaker")] == ["trip", "trip"]
    assert tripped(lab.shoot()) == {"S1", "R1"}


@pytest.mark.parametrize("start_ms", [-500, -100, -7, 0, 2])
def test_a_relay_with_no_samples_blocks_the_far_end(start_ms):
    lost = {"kind": "loss", "stream": "MU_R1", "start_ms": start_ms, "duration_ms": 700}
    shot = shoot(protection__pilot="blocking", fault={"type": "AG", "bus": "R"}, impairment=lost)
    assert tripped(shot) == set()


def test_a_blown_fuse_is_not_said_to_recover_when_the_samples_break_off():
    lost = {"kind": "loss", "stream": "MU_S2", "start_ms": 100, "duration_ms": 100}
    blown = {"S2": {"instruments": {"blown_fuses": "A", "fuse_delay_ms": -400}}}
    shot = shoot(load_angle_deg=20, bay=blown, impairment=lost)
    said = [e.kind for e in shot.events if e.fields.get("code") == "fuse_failure"]
    assert said == ["alarm"]


@pytest.mark.parametrize("stopped", [True, False])
def test_it_does_not_stay_alert_when_the_samples_stop_or_the_fault_is_elsewhere(captured, stopped):
    relay = Relay(next(each for each in captured.station.relays if each.name == "S2"))
    buffer, table = captured.frames
    now_ns = captured.inception_ns + MS
    early, late, _ = np.split(table, table[:, STAMP].searchsorted([now_ns, now_ns + 5 * MS]))
    assert relay.step(now_ns, Frames(buffer, early)).alert
    wait_ns, frames = (500 * MS, pack([])) if stopped else (5 * MS, Frames(buffer, late))
    assert not relay.step(now_ns + wait_ns, frames).alert


def test_a_relays_worker_loads_no_numba():
    code = "import sys, ied.location.plugins as p; p._load([]); sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
