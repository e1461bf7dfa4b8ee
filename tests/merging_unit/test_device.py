"""The merging units on a bus of real frames, with hand-made trips in place of relays."""

import gc
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from linemath.network import CircuitState
from merging_unit.commands import ChangeNetwork, Fire, Operate, Restore, Synchronise
from merging_unit.cycle import Cycle
from merging_unit.device import MergingUnits, plant_device
from merging_unit.errors import PlantError
from merging_unit.playback import SignalPlayer
from merging_unit.waveforms import RecordedSignals, State
from processbus.codec import quality
from processbus.codec.link import SV_TYPE, split_frame
from processbus.codec.sv import decode_sv
from processbus.frames import merge, pack
from processbus.publish.goose import Publisher
from processbus.subscribe.subscriber import Subscriber
from processbus.wiring import CLOSED, INTERMEDIATE, OPEN, Signal
from scl import signals
from tests.support.plant import R1, S1, S2, calero, waves
from twinline.lab.shot.station import station_for

MS = 1_000_000
T0 = 1_800_000_000 * 10**9
LOADED = {"load_angle_deg": 15}


class Bench:
    """Times are in milliseconds from T0."""

    def __init__(self, *changes, start_ms=0, unit=lambda config: config, source=None, **keys):
        self.scenario = scenario = calero(*changes)
        self.station = station_for(scenario)
        self.units = [each for each in map(unit, self.station.units) if each]
        if source is None:
            self.device = plant_device(scenario.network, scenario.plant, self.units, **keys)
        else:
            self.device = MergingUnits(source, self.units)
        self.relays = {
            relay.name: Publisher(relay.publications, relay.source_mac, True)
            for relay in self.station.relays
        }
        self.sent, self.events, self.arriving = [], [], []
        self.now_ms = start_ms
        self.step()

    def step(self, *messages):
        now_ns = T0 + self.now_ms * MS
        arrived = [each for each in self.arriving if each[0] <= now_ns]
        self.arriving = self.arriving[len(arrived) :]
        output = self.device.step(now_ns, pack(arrived), messages)
        self.sent += output.frames
        self.events += output.events
        return self

    def run(self, until_ms, wake_ms=5):
        while self.now_ms < until_ms:
            self.now_ms = min(self.now_ms + wake_ms, until_ms)
            self.step()
        return self

    def order(self, at_ms, relay, name=signals.TRIP, signal=Signal(True), test=False):  # noqa: B008
        publisher = self.relays[relay]
        publisher.test = test
        publisher.set(T0 + round(at_ms * MS), {name: signal})
        self.arriving += publisher.poll(T0 + round(at_ms * MS)).stamped()

    def frames(self):
        return list(merge(self.sent).stamped())

    def asdus(self, unit=0, stream=0):
        sv_id = self.units[unit].samples[stream].stream.sv_id
        marker = SV_TYPE.to_bytes(2)
        frames = [(ns, decode_sv(frame)) for ns, frame in self.frames() if frame[16:18] == marker]
        return [(ns, asdu) for ns, frame in frames for asdu in frame.asdus if asdu.sv_id == sv_id]

    def words(self, unit=0):
        """[sample, IA IB IC IN VA VB VC VN, value or quality]"""
        return np.array(
            [np.frombuffer(a.sample, ">i4").reshape(-1, 2) for _, a in self.asdus(unit)]
        )

    def times_ms(self, kind):
        return [(event.time_ns - T0) / MS for event in self.events if event.kind == kind]

    def alarms(self):
        return [event.fields["code"] for event in self.events if event.kind == "alarm"]

    def positions(self, relay, name):
        config = next(each for each in self.station.relays if each.name == relay)
        subscriber = Subscriber((), [b for b in config.bindings if b.signal == name], True)
        updates = subscriber.receive(T0 + self.now_ms * MS, merge(self.sent)).updates
        return [signal.value for _, _, signal in updates]


def tripped_shot(*changes, wake_ms=5):
    bench = Bench(*changes)
    bench.step(Fire(bench.scenario.faults, T0 + 50 * MS))
    bench.order(80.3, "S1")
    bench.order(83.7, "R1")
    return bench.run(200, wake_ms)


def test_the_streams_carry_the_plants_samples_counted_from_the_top_of_the_second():
    bench = Bench(LOADED, start_ms=950).run(1050)
    stamps, counts = zip(*((ns, asdu.smp_cnt) for ns, asdu in bench.asdus()), strict=True)
    assert counts[:480] == (*range(4560, 4800), *range(240))
    assert stamps[:480] == tuple(T0 + index * 10**9 // 4800 for index in range(4560, 5040))
    expected, words = waves(LOADED).samples[S1][:400], bench.words()[:400]
    np.testing.assert_allclose(words[:, 4:7, 0] * 0.01, expected[:, :3], atol=0.006)
    np.testing.assert_allclose(words[:, 0:3, 0] * 0.001, expected[:, 3:], atol=0.0006)
    assert (words[..., 1] == [0, 0, 0, quality.DERIVED] * 2).all()


def test_a_trip_opens_its_breaker_which_says_so():
    bench = tripped_shot()
    opened = {
        e.fields["terminal"]: (e.time_ns - T0) / MS for e in bench.events if e.kind == "breaker"
    }
    assert opened.keys() == {"S1", "R1"}
    assert 130.3 < opened["S1"] < 130.3 + 1000 / 60
    assert bench.positions("S1", signals.OWN_POSITION) == [CLOSED, INTERMEDIATE, OPEN]
    assert not bench.words()[-200:, :4, 0].any()


@pytest.mark.parametrize("wake_ms", [1, 7, 33])
def test_wake_times_change_no_frame(wake_ms):
    real = {
        "instruments": {"noise_a": 1, "vt": "cvt", "ct": "saturating"},
        "breaker.open_cycles": 1,
    }

    def frames(bench):
        return sorted(each for each in bench.frames() if each[0] < T0 + 195 * MS)

    assert frames(tripped_shot(real, wake_ms=wake_ms)) == frames(tripped_shot(real))


@pytest.mark.parametrize(
    ("mode", "good", "test", "opens"),
    [
        (1, False, False, 0),
        (1, True, True, 0),
        (2, True, False, 0),
        (3, True, True, 1),
        (4, True, True, 0),
    ],
)
def test_quality_and_mode_decide_whether_a_trip_counts(mode, good, test, opens):
    bench = Bench(unit=lambda config: replace(config, mode=mode))
    bench.order(10, "S1", signal=Signal(True, good), test=test)
    assert len(bench.run(100).times_ms("breaker")) == opens
    assert bool(bench.words()[0, 0, 1] & quality.TEST) == (mode > 2)


def test_a_close_order_waits_for_no_trip_to_stand():
    bench = Bench()
    bench.order(10, "S1")
    bench.order(100, "S1", signals.RECLOSE)
    bench.order(120, "S1", signals.RECLOSE, Signal(False))
    bench.order(140, "S1", signal=Signal(False))
    bench.order(160, "S1", signals.RECLOSE)
    assert bench.run(250).times_ms("breaker")[1:] == approx([210], abs=0.001)


def held_trip(bench, from_ms, to_ms):
    """Repeated as a relay does, so that it does not expire."""
    bench.order(from_ms, "S1")
    publisher = bench.relays["S1"]
    while publisher.due_ns < T0 + to_ms * MS:
        bench.arriving += publisher.poll(publisher.due_ns).stamped()
    bench.order(to_ms, "S1", signal=Signal(False))


def test_a_slow_close_that_a_trip_overtakes_opens_again():
    bench = Bench({"bay.S1.breaker": {"closed": False, "close_cycles": 5, "open_cycles": 2}})
    bench.order(10, "S1", signals.RECLOSE)
    held_trip(bench, 20, 200)
    closed_ms, opened_ms = bench.run(200).times_ms("breaker")
    assert closed_ms == approx(10 + 5000 / 60, abs=0.001)
    assert 2 < (opened_ms - closed_ms) * 60 / 1000 < 3
    assert bench.alarms() == ["trip_stands"]


def test_a_trip_that_ends_soon_after_a_restore_leaves_the_line_closed():
    bench = Bench(LOADED)
    held_trip(bench, 10, 400)
    bench.run(100).step(Restore()).run(700)
    assert bench.positions("S1", signals.OWN_POSITION)[-1] == CLOSED
    assert "trip_stands" not in bench.alarms()


def test_a_latched_trip_defeats_a_close_and_a_restore_until_it_is_reset():
    bench = Bench(LOADED)
    held_trip(bench, 10, 900)
    bench.run(100).step(Operate(S1, True)).run(300).step(Restore()).run(902)
    assert bench.alarms() == ["trip_stands"] * 2
    assert not bench.words()[-80:, :4, 0].any()
    bench.step(Operate(S1, True)).run(1200)
    assert bench.positions("S1", signals.OWN_POSITION)[-1] == CLOSED


def test_earthing_a_circuit_opens_a_breaker_that_the_scenario_had_closed():
    changes = {"line.parallel_state": "open", "bay.S2.breaker.closed": True}
    bench = Bench(LOADED, changes)
    bench.step(ChangeNetwork(bench.scenario.network.with_states({2: CircuitState.EARTHED}))).run(
        400
    )
    expected = waves(LOADED, {"line.parallel_state": "earthed"}).samples[S1][:80, 0]
    np.testing.assert_allclose(bench.words()[1600:1680, 4, 0] * 0.01, expected, atol=1)


def test_a_restore_glides_back_and_the_next_shot_is_like_the_first():
    bench = tripped_shot(LOADED, {"instruments": {"vt": "cvt", "ct": "saturating", "ct_ratio": 60}})
    bench.order(200, "S1", signal=Signal(False))
    bench.step(Restore()).run(500).step(Fire(bench.scenario.faults, T0 + 550 * MS)).run(650)
    assert bench.times_ms("restored") == approx([446.7], abs=0.1)
    assert bench.positions("S1", signals.OWN_POSITION)[-1] == CLOSED
    values = bench.words()[..., 0].astype(float)
    np.testing.assert_allclose(values[2400:2950], values[:550], atol=20)
    # No step from one sample to the next is larger than the load's own.
    steps = np.abs(np.diff(values[:, :3], axis=0))
    assert steps[1000:2400].max() < 1.01 * steps[:200].max()
    assert [asdu.smp_cnt for _, asdu in bench.asdus()] == list(range(len(values)))


def test_a_restore_puts_out_a_fault_that_nobody_cleared():
    bench = Bench(LOADED)
    bench.step(Fire(bench.scenario.faults)).run(100).step(Restore()).run(450)
    values = bench.words()[..., 0].astype(float)
    np.testing.assert_allclose(values[2000:2080], values[:80], atol=2)


def test_a_change_earths_the_parallel_circuit_and_interlocks_its_breaker():
    bench = Bench(LOADED)
    earthed = bench.scenario.network.with_states({2: CircuitState.EARTHED})
    bench.step(ChangeNetwork(earthed), Operate(S2, True)).run(400)
    assert bench.positions("S1", signals.from_parallel(2).earth_position) == [OPEN, CLOSED]
    assert bench.alarms() == ["interlocked"]
    expected = waves(LOADED, {"line.parallel_state": "earthed"}).samples[S1][:80, 3]
    np.testing.assert_allclose(bench.words()[1600:1680, 0, 0] * 0.001, expected, atol=0.01)


def test_an_impossible_command_gives_an_alarm_and_the_streams_go_on():
    bench = Bench()
    single = calero({"line.parallel_state": "none"}).network
    bench.step(ChangeNetwork(single), Fire((replace(bench.scenario.faults[0], circuit=7),))).run(
        100
    )
    assert bench.alarms() == ["other_station", "fault_elsewhere"]
    assert len(bench.asdus()) > 480


def test_the_cycle_starts_once_every_relay_is_heard():
    bench = Bench(cycle=Cycle([calero().faults], period_s=2))
    for relay in ("S1", "S2", "R1"):
        bench.order(100, relay, signal=Signal(False))
    assert all(name.startswith("R2") for name in bench.run(400).device.unheard)
    bench.order(500, "R2", signal=Signal(False))
    bench.run(3700, 10)
    assert bench.times_ms("heard") == [500]
    first, second = bench.times_ms("fault")
    assert (1530 < first < 1550, second - first) == (True, approx(2000))
    assert len(bench.times_ms("restored")) == 1


def test_a_command_from_outside_ends_the_cycle():
    bench = Bench(cycle=Cycle([calero().faults], timeout_s=0.2)).step(Operate(S2, False)).run(600)
    first, last = (event.fields for event in bench.events if event.kind == "measurements")
    assert (first["automatic"], last["automatic"], bench.times_ms("fault")) == (True, False, [])
    assert last["bays"]["S2"] == {"breaker": "open", "earthed": False}


def test_the_cycle_names_a_silent_relay_and_goes_on():
    bench = Bench(cycle=Cycle([calero().faults], timeout_s=0.2)).run(300)
    assert bench.alarms() == ["ied_unheard"]
    assert len(bench.times_ms("fault")) == 1


def test_after_a_long_stall_the_samples_go_on_from_now():
    bench, jump_ms = Bench(LOADED).run(50), 7_200_000
    first = bench.words()[:80, :, 0]
    bench.sent, bench.now_ms = [], jump_ms
    bench.step().run(jump_ms + 50)
    assert "plant_stalled" in bench.alarms()
    assert bench.frames()[0][0] == T0 + jump_ms * MS
    assert len(bench.frames()) < 1600
    np.testing.assert_allclose(bench.words()[:80, :, 0], first, atol=1)


def test_a_stall_keeps_the_breakers_as_they_were():
    bench = tripped_shot(LOADED)
    bench.sent, bench.now_ms = [], 5000
    assert not bench.step().run(5050).words()[:, :4, 0].any()


@pytest.mark.parametrize("stall_ms", range(200, 216, 3))
def test_a_stall_in_a_fault_makes_no_spike_in_a_saturating_ct(stall_ms):
    ct = {"ct": "saturating", "ct_saturation_v": 100, "ct_burden_ohm": 4, "ct_ratio": 240}
    fault = {"fault.type": "ABC", "fault.distance_km": 1}
    bench = Bench(fault, {"instruments": ct})
    bench.step(Fire(bench.scenario.faults)).run(100)
    bench.sent, bench.now_ms = [], 100 + stall_ms
    amperes = bench.step().run(350).words()[:, :3, 0] * 0.001
    assert np.abs(amperes).max() < np.abs(waves(fault).samples[S1][:, 3:]).max()


@pytest.mark.parametrize("from_ms", [40, 50, 60])
def test_no_frame_spans_a_stall(from_ms):
    bench = Bench({"sample_profile": "9-2LE-256"}).run(from_ms)
    bench.now_ms = 300
    counts = np.array([asdu.smp_cnt for _, asdu in bench.step().run(320).asdus()])
    assert (np.diff(counts.reshape(-1, 8)) == 1).all()


@pytest.mark.parametrize(
    ("profile", "rate_hz"), [("9-2LE-256", 15_360), ("F4800S2", 4800), ("F14400S6", 14_400)]
)
def test_other_profiles_give_the_same_waveform(profile, rate_hz):
    bench = Bench(LOADED, {"sample_profile": profile}).run(50)
    expected = waves(LOADED, rate_hz=rate_hz).samples[S1][:200, 3]
    np.testing.assert_allclose(bench.words()[:200, 0, 0] * 0.001, expected, atol=0.001)


def test_one_unit_may_send_two_rates_and_any_layout_without_the_simulate_bit():
    def only_r1(config):
        usual = config.samples[0]
        stream = replace(usual.stream, sv_id="fast", rate_hz=14_400, channels=2, asdus=6)
        fast = replace(usual, stream=stream, quantities=(None, "IA"), scales=(1.0, 0.001))
        return config.terminal == R1 and replace(config, samples=(usual, fast))

    bench = Bench(LOADED, unit=only_r1, simulate=False).run(50)
    fast = np.array([np.frombuffer(asdu.sample, ">i4") for _, asdu in bench.asdus(stream=1)])
    assert (fast[:600:3, 2] == bench.words()[:200, 0, 0]).all()
    assert (fast[:, 1] == quality.INVALID).all()
    assert not any(split_frame(frame)[0].simulate for _, frame in bench.frames())


def test_an_unsynchronised_unit_counts_from_elsewhere():
    bench = Bench({"bay.S2.clock.smp_synch": 0})
    (_, own), (_, other) = bench.asdus(0)[0], bench.asdus(1)[0]
    assert (own.smp_synch, own.smp_cnt, other.smp_synch) == (1, 0, 0)
    assert other.smp_cnt > 0


def test_smp_synch_follows_the_hosts_clock_and_the_cycle_goes_on():
    bench = Bench({"bay.S2.clock.smp_synch": 0}, cycle=Cycle([calero().faults], timeout_s=0.05))
    bench.step(Synchronise(True)).run(100)
    assert [bench.asdus(unit)[-1][1].smp_synch for unit in (0, 1)] == [2, 0]
    assert len(bench.times_ms("fault")) == 1


def test_missing_and_excessive_samples_are_marked():
    samples = np.zeros((160, 6))
    samples[100, 0], samples[101, 3] = np.nan, 1e7
    source = SignalPlayer(60, State({S1: [0] * 6}), [RecordedSignals({S1: samples}, 4800)])
    bench = Bench(unit=lambda config: config.terminal == S1 and config, source=source)
    words = bench.step(Fire()).run(100).words()
    assert np.argwhere(words[:320, :, 1] & 3).tolist() == [[260, 4], [260, 7], [261, 0], [261, 3]]
    assert words[261, 0, 0] == 2**31 - 1


def test_a_unit_of_another_station_is_refused():
    single = calero({"line.parallel_state": "none"})
    with pytest.raises(PlantError, match="MU_S2 stands in bay S2"):
        plant_device(single.network, single.plant, station_for(calero()).units)


@pytest.mark.full
def test_an_hour_of_shots_neither_drifts_nor_grows():
    bench = Bench(LOADED, cycle=Cycle([calero().faults], timeout_s=1)).run(50)
    first, sizes = bench.words()[:80, :, 0], []
    for minute in range(1, 61):
        if minute == 58:
            tracemalloc.start()
        for second in range(60):
            bench.sent, bench.events = [], []
            bench.run((minute - 1) * 60_000 + second * 1000 + 1000, 50)
        sizes.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert sizes[-1] - sizes[-2] < 100_000
    start = [ns for ns, _ in bench.asdus()].index(T0 + 3600_000 * MS)
    np.testing.assert_allclose(bench.words()[start : start + 80, :, 0], first, atol=1)


def test_memory_does_not_creep_as_poles_open_in_ever_new_orders():
    bench, sizes = Bench(LOADED), []
    tracemalloc.start()
    for shot in range(12):
        start_ms = 600 * shot
        bench.step(Fire(bench.scenario.faults))
        for relay, delay_ms in (("S1", 1.4 * shot), ("R1", 5.3 * shot % 16)):
            bench.order(start_ms + 80 + delay_ms, relay)
            bench.order(start_ms + 200, relay, signal=Signal(False))
        bench.arriving.sort()
        bench.run(start_ms + 250).step(Restore()).run(start_ms + 600)
        assert len(bench.times_ms("breaker")) == 4
        bench.sent, bench.events = [], []
        gc.collect()
        sizes.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert max(sizes) - sizes[1] < 500_000


def rebound(name):
    """Each unit takes its relay's trip as this input."""

    def changed(config):
        bindings = (replace(b, signal=name) if b.signal == "Trip" else b for b in config.bindings)
        return replace(config, bindings=tuple(bindings))

    return changed


def pole_positions(bench):
    """Of S1: the whole breaker's, then each pole's, at each change."""
    unit, (relay, *_) = bench.units[0], bench.station.relays
    whole = next(b for b in relay.bindings if b.signal == signals.OWN_POSITION)
    members = [each.data_object for each in unit.publications[0].members]
    names = (signals.BREAKER_POSITION, *signals.POLE_POSITIONS)
    bindings = [replace(whole, signal=name, value=(members.index(name),)) for name in names]
    updates = Subscriber((), bindings, True).receive(T0 + bench.now_ms * MS, merge(bench.sent))
    return [[s.value for _, each, s in updates.updates if each == name] for name in names]


def test_a_trip_of_one_pole_opens_only_that_and_is_published_by_pole():
    bench = Bench(LOADED, unit=rebound("TripB2"))
    bench.order(20, "S1")
    bench.order(100, "S1", signals.RECLOSE)  # barred, for the trip stands
    assert not bench.run(200).words()[-80:, 1, 0].any()
    bench.order(201, "S1", signals.RECLOSE, Signal(False))
    bench.order(202, "S1", signal=Signal(False))
    bench.order(203, "S1", signals.RECLOSE)
    whole, a, b, c = pole_positions(bench.run(300))
    assert (whole, b) == ([CLOSED, INTERMEDIATE, CLOSED], [CLOSED, OPEN, CLOSED])
    assert a == c == [CLOSED]


def test_a_bus_trip_opens_every_breaker_of_the_bus_but_the_stuck_one():
    bench = Bench(LOADED, {"bay.S1.breaker.stuck": "ABC"}, unit=rebound(signals.BUS_TRIP_INPUT))
    bench.order(20, "S1")
    moved = [e.fields for e in bench.run(120).events if e.kind.endswith("breaker")]
    assert sorted(str(each.get("terminal") or each["bus"]) for each in moved) == ["S", "S2"]
    assert pole_positions(bench)[0] == [CLOSED]


@pytest.mark.parametrize("side", ["bus", "line"])
def test_the_fourth_voltage_may_come_from_the_breakers_other_side(side):
    changes = {"instruments": {"vt_side": side, "sync_vt": True}, "bay.S1.breaker.closed": False}
    words = Bench(changes, {"load_angle_deg": 30, "line.parallel_state": "none"}).run(40).words()
    va, vs = (
        words[:80, channel, 0] @ np.exp(-2j * np.pi * np.arange(80) / 80) for channel in (4, 7)
    )
    assert vs / va == approx(np.exp(1j * np.radians(30 if side == "line" else -30)), abs=0.01)
    assert not words[:, 7, 1].any()
