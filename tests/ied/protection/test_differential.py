"""The line differential: in closed loop, through the SCD, and on other people's records."""

import math
from pathlib import Path

import numpy as np
import pytest
from lxml import etree

import twinline
from ied.config import ied_config
from ied.device import Relay
from linemath.network import Terminal
from processbus.frames import Frames
from scl.binding.options import RelayBinding
from scl.reading.document import parse_scl
from tests.support import differential_shots
from tests.support.data import fault_cases, need_data, truth
from tests.support.differential_shots import ALONE
from tests.support.hard_shots import FAULTED, variation
from tests.support.judge import mistakes
from tests.support.shots import calero, find, settings_at, shoot_with, tripped
from tests.support.stations import FOREIGN, findings_in, schema_errors
from twinline.engineering.binding import bind_scd
from twinline.files.scenario import demo_scenario, load_scenario, make_scenario
from twinline.lab.shot.station import load_station
from twinline.lab.shot.virtual import run_virtual
from twinline.lab.station_file import scd_for

ROOT = Path(__file__).parents[3]
DOTTED = {f"protection.{key}": value for key, value in ALONE.items()}
MOST_TRIED = (
    differential_shots.earth_fault_of_300_ohm,
    differential_shots.fault_elsewhere_with_saturation,
)
# 400 km at 400 kV, which draws 2π·50 Hz · 12 nF/km · 400 km · 231 kV = 348 A.
LONG = {
    "line": {
        "frequency_hz": 50,
        "nominal_kv": 400,
        "length_km": 400,
        "z1_ohm_per_km": [0.03, 0.31],
        "z0_ohm_per_km": [0.25, 1.0],
        "c1_nf_per_km": 12,
        "c0_nf_per_km": 7.5,
        "parallel_state": "none",
    },
    "source_s": {"sir": 0.2},
    "source_r": {"sir": 0.2},
    "load_angle_deg": 20,
    "protection": ALONE,
}


def alone(**overrides):
    return calero(**overrides).varied(DOTTED)


def codes(outcome):
    return [each["code"] for each in outcome.alarms]


@pytest.mark.parametrize("full", [False, pytest.param(True, marks=pytest.mark.full)])
@pytest.mark.parametrize("kind", differential_shots.KINDS)
def test_each_kind_of_shot_is_decided_rightly(kind, full):
    count = (200 if kind in MOST_TRIED else 50) if full else 1
    wrong, times_ms = {}, []
    for seed in range(count):
        data, right = variation(kind, seed)
        shot = run_virtual(make_scenario(data))
        if found := mistakes(shot, right):
            wrong[seed] = found
        if right.trip >= FAULTED and tripped(shot) >= FAULTED:
            last_ms = max(shot.ieds[name].trip_ms for name in FAULTED)
            times_ms.append(last_ms - data["fault"][-1].get("delay_ms", 0))
    median_ms, worst_ms = np.percentile(times_ms or [math.nan], [50, 100])
    print(f"\n{kind.__name__}: {len(wrong)} wrong in {count}; {median_ms:.0f}, {worst_ms:.0f} ms")
    assert not wrong


@pytest.mark.parametrize("scenario", [alone(), make_scenario(LONG)], ids=["230 kV", "400 kV"])
def test_300_ohm_to_earth_trips_both_ends_within_50_ms(scenario):
    fault = {"type": "BG", "circuit": 1, "distance_pu": 0.9, "rf_ohm": 300}
    shot = run_virtual(scenario.varied({"fault": fault}))
    assert tripped(shot) == FAULTED
    for end in map(shot.ieds.get, FAULTED):
        assert (end.element[:3], end.trips[0]["fault_type"], end.alarms) == ("87L", "BG", ())
        assert end.trip_ms < 50


def test_the_pickup_lies_below_a_long_lines_charging_current_which_is_compensated():
    scenario = make_scenario(LONG | {"fault": {"type": "AG", "bus": "R"}})
    own = settings_at(scenario, Terminal("S", 1)).initial.differential
    assert abs(own.y1) * 400e3 / math.sqrt(3) == pytest.approx(348, abs=1)
    assert own.pickup_a < 348 / 2
    shot = run_virtual(scenario)
    assert not any(each.tripped or each.alarms for each in shot.ieds.values())


def test_the_pickups_clear_a_fault_behind_a_tapped_transformer_but_for_zero_sequence():
    """40 MVA of 12 % passes 837 A at 230 kV."""
    scenario = load_scenario(ROOT / "examples/three-terminal.toml")
    own = settings_at(scenario, Terminal("T", 1)).initial.differential
    assert own.pickup_a > 837
    assert own.negative_pickup_a > 1.5 * 837
    assert own.zero_pickup_a == 100


def test_the_channels_delay_holds_it_up_by_as_much():
    quick, slow = (run_virtual(alone(links__pilot_delay_ms=ms)).ieds["S1"] for ms in (0, 30))
    assert (slow.trip_ms - quick.trip_ms, slow.alarms) == (pytest.approx(30, abs=1), ())


def test_a_late_far_stream_is_waited_for_and_holds_up_no_other_element():
    late = {"kind": "delay", "stream": "MU_R1MU0101", "amount": 0.04, "start_ms": -200}
    assert 40 < run_virtual(alone(impairment=[late])).ieds["S1"].trip_ms < 50
    close_in = {"impairment": [late], "fault__distance_km": 4}
    with_it, without = (
        run_virtual(calero(**close_in, protection__differential=on)).ieds["S1"]
        for on in (True, False)
    )
    assert (with_it.element, with_it.trip_ms) == (without.element, without.trip_ms)


def spoilt(kind, **more):
    return {"impairment": [{"kind": kind, "stream": "MU_R1MU0101", "start_ms": -300, **more}]}


@pytest.mark.parametrize(
    ("overrides", "code"),
    [
        (spoilt("loss"), "differential_blocked"),
        (spoilt("lost_sync"), "differential_blocked"),
        (spoilt("bad_quality"), "differential_blocked"),
        (spoilt("delay", amount=0.15), "differential_blocked"),
        ({"bay__R1__clock__smp_synch": 2}, "differential_blocked"),
        ({"bay__S1__clock__smp_synch": 0}, "differential_blocked"),
        (spoilt("counter_jump", amount=40) | {"load_angle_deg": 20}, "differential_standing"),
    ],
)
def test_distance_takes_over_with_an_alarm(overrides, code):
    """The fault is beyond zone 1, where 87L would be the first."""
    on = {"protection__differential": True, "protection__pilot": "none", "fault__distance_km": 39}
    on["protection__breaker_failure"] = False  # R1 sees its own current stop as late as S1 does
    end = run_virtual(calero(**on, **overrides)).ieds["S1"]
    assert (end.element, code in codes(end)) == ("Z2", True)


@pytest.mark.parametrize("samples", [-341, -8, 8, 25])
def test_a_step_in_a_far_clock_that_claims_synchronism_trips_nothing(samples):
    scenario = make_scenario(LONG | spoilt("counter_jump", amount=samples))
    assert not tripped(run_virtual(scenario.varied({"fault": {"type": "ABC", "bus": "S"}})))


def test_it_returns_with_the_channel():
    end = run_virtual(alone(**spoilt("loss", duration_ms=250))).ieds["S1"]
    assert (end.element, "differential_blocked" in codes(end)) == ("87L", True)
    assert end.trip_ms < 25


def test_a_relay_without_it_hears_no_far_samples():
    for on in (False, True):
        document = parse_scl(scd_for(calero(protection__differential=on)))
        heard = {
            getattr(each, "sv_id", "") for each in Relay(ied_config(document, "S1")).subscribed
        }
        assert ("MU_R1MU0101" in heard) == on
        assert not findings_in(document)


def test_its_scd_is_valid():
    assert not schema_errors(scd_for(alone()))


def test_a_stored_scd_runs_without_it_and_says_so():
    station = load_station(ROOT / "tests/formats/1/station.scd", ())
    scenario = load_scenario(ROOT / "tests/formats/1/scenario.toml")
    end = run_virtual(scenario.varied({"protection.differential": True}), False, station).ieds["S1"]
    assert end.tripped
    assert not end.element.startswith("87L")
    assert any("Line differential" in each["message"] for each in end.alarms)


def unbound(*int_addrs):
    def edit(root):
        for name in int_addrs:
            (ext_ref,) = find(root, f"//s:IED[@name='S1']//s:ExtRef[@intAddr='{name}']")
            ext_ref.getparent().remove(ext_ref)

    return edit


def test_an_unbound_far_current_is_named():
    scenario = calero(protection__differential=True, protection__pilot="none")
    root = etree.fromstring(scd_for(scenario))
    unbound("Remote.IB")(root)
    assert [each.code for each in findings_in(parse_scl(etree.tostring(root)))] == [
        "differential_unbound"
    ]
    end = shoot_with(scenario, unbound("Remote.IB")).ieds["S1"]
    (alarm,) = end.alarms
    assert (end.element[0], alarm["code"]) == ("Z", "element_absent")
    assert "Remote.IB" in alarm["message"]


def test_the_far_voltages_are_optional():
    edit = unbound("Remote.VA", "Remote.VB", "Remote.VC")
    end = shoot_with(alone(fault__rf_ohm=300), edit).ieds["S1"]
    assert (end.element[:3], end.alarms) == ("87L", ())


def test_binding_gives_each_end_the_others_samples(tmp_path):
    path = tmp_path / "line.toml"
    path.write_text(demo_scenario().read_text() + "\n[protection]\ndifferential = true\n")
    ends = [RelayBinding("S1", "UnitA"), RelayBinding("R1", "UnitB")]
    bound = bind_scd(FOREIGN, path, tmp_path / "both.scd", ends)
    assert bound.inputs["S1"]["Remote.IA"] == bound.inputs["R1"]["IA"]
    one = bind_scd(FOREIGN, path, tmp_path / "one.scd", ends[:1])
    assert any("without its line differential" in note for note in one.notes)


def test_batching_changes_no_decision():
    scenario = alone(fault__rf_ohm=300, links__pilot_delay_ms=3)
    shot = run_virtual(scenario, True)
    config = next(each for each in shot.station.relays if each.name == "S1")
    buffer, table = shot.frames
    decided = []
    for size in (3, 1500):
        relay, events = Relay(config, channel_delay_s=0.003), []
        for first in range(0, len(table), size):
            batch = Frames(buffer, table[first : first + size])
            now_ns = max(at for at, _ in batch.stamped())
            events += relay.step(now_ns, batch).events
        decided.append([(each.element, each.smpCnt) for each in events if each.kind == "trip"])
    assert decided[0] == decided[1] != []


def played(case, bays=("S1", "R1", "T1")):
    records = {
        path.stem: path
        for path in case.iterdir()
        if path.stem in bays and path.suffix.lower() in (".cfg", ".zic")
    }
    return twinline.playback(case / "line.toml", records, overrides=DOTTED)


def check_playback(case, within_ms):
    known, shot = truth(case), played(case)
    print(case.name, [(each.trip_ms, each.element) for each in shot.ieds.values()])
    assert tripped(shot) == (set(shot.ieds) if known.get("on_line", True) else set())
    for end in shot.ieds.values():
        assert not [code for code in codes(end) if code.startswith("differential")]
        if end.tripped and known["fault_type"]:
            assert end.trip_ms < within_ms
            named = end.trips[0]["fault_type"]
            assert named.removesuffix("G") == known["fault_type"].removesuffix("G")


def test_three_ends_records_trip_all_three():
    check_playback(need_data("faults/tap/open-03"), 15)


@pytest.mark.full
@pytest.mark.parametrize("case", fault_cases("tap", "series"))
def test_simulated_records_trip_every_end(case):
    check_playback(case, 25)


@pytest.mark.full
@pytest.mark.parametrize("name", ["tested", "real"])
def test_real_relays_records_trip_for_faults_on_the_line_and_no_others(name):
    for case in sorted(need_data(f"field/{name}").iterdir()):
        if any(path.suffix.lower() in (".cfg", ".zic") for path in case.glob("R1.*")):
            check_playback(case, 50)


def test_a_record_of_one_end_is_played_with_87l_blocked():
    end = played(need_data("faults/tap/open-03"), ["S1"]).ieds["S1"]
    assert (end.tripped, "differential_blocked" in codes(end)) == (False, True)
