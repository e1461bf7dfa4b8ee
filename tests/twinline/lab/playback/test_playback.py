"""Records of every rate and length through the real relays."""

import json

import numpy as np
import pytest

from faultrecords.record import Record
from merging_unit.plant.plant import Plant
from scl.signals import CHANNELS
from tests.support.cli import refusal, twinline_json
from tests.support.data import fault_cases, need_data, truth
from tests.support.shots import calero, tripped
from twinline import TwinlineError, build_scd, playback
from twinline.files.records.storage import write_record
from twinline.files.scenario import demo_scenario

LINE = demo_scenario()
BAYS = ("S1", "S2", "R1", "R2")
NOON_NS = 1_700_000_000 * 10**9
HOUR_S = 3600


def recorded(folder, bays=BAYS, rate_hz=4800, before=5, after=5, ahead_s=0.0, **changes):
    """The plant's bays, from `before` cycles before its fault: the files, and the inception."""
    scenario = calero(**{"load_angle_deg": 15, "instruments__anti_alias_hz": 0} | changes)
    plant = Plant(scenario.network, scenario.plant)
    plant.start(0, rate_hz, 0)
    inception_s = plant.fire(scenario.faults, 0, round(before / 60 * 1e9)) / 1e9
    first = int((inception_s - before / 60) * rate_hz)
    samples = plant.read(int((inception_s + after / 60) * rate_hz))[first:]
    start_ns = NOON_NS + round((first / rate_hz + ahead_s) * 1e9)
    paths = {
        bay.name: saved(folder / bay.name, samples[:, column].T, rate_hz, start_ns)
        for column, bay in enumerate(plant.terminals)
        if bay.name in bays
    }
    return paths, inception_s - first / rate_hz


def saved(path, rows, rate_hz, start_ns=NOON_NS):
    analog = {n: ("V" if n[0] == "V" else "A", x) for n, x in zip(CHANNELS, rows, strict=True)}
    return write_record(path, Record.uniform("", "", 60, rate_hz, start_ns, start_ns, analog, {}))


def check_clean_trip(shot, error_km=0.2):
    assert shot.valid and not shot.notes and tripped(shot) == {"S1", "R1"}
    assert not [each for outcome in shot.ieds.values() for each in outcome.alarms]
    for name, true_km in (("S1", 32), ("R1", 8)):
        assert len(shot.ieds[name].trips) == 1 and 0 < shot.ieds[name].trip_ms < 20
        assert shot.ieds[name].location["distance_km"] == pytest.approx(true_km, abs=error_km)


def check_double(case):
    shot, true_km = (
        playback(case / "line.toml", {n: case / f"{n}.cfg" for n in BAYS}),
        truth(case)["distance_km"],
    )
    assert shot.valid and tripped(shot) == {"S1", "R1"}
    for name, km in (("S1", true_km), ("R1", 40 - true_km)):
        assert shot.ieds[name].location["distance_km"] == pytest.approx(km, abs=0.005 * 40)
        assert shot.ieds[name].inception_s == pytest.approx(truth(case)["inception_s"], abs=3e-4)


@pytest.mark.parametrize("case", fault_cases("double")[-1:])
def test_four_relays_on_ngspice_records(case):
    check_double(case)


@pytest.mark.full
@pytest.mark.parametrize("case", fault_cases("double"))
def test_four_relays_on_all_of_the_double_set(case):
    check_double(case)


@pytest.mark.parametrize(
    "how",
    [
        {"rate_hz": 960, "instruments__anti_alias_hz": 300},
        {"rate_hz": 10_000, "before": 3},
        {"rate_hz": 10_000, "before": 1.3},
        {"rate_hz": 7680, "before": 0.5},
        {"rate_hz": 5000, "actual_frequency_hz": 58},
        {"rate_hz": 10_000, "before": 2, "actual_frequency_hz": 61.5},
        {"rate_hz": 1_000_000, "before": 1.5, "after": 3},
    ],
    ids=lambda how: " ".join(map(str, how.values())),
)
def test_any_rate_length_and_frequency(tmp_path, how):
    paths, inception_s = recorded(tmp_path, **how)
    shot = playback(LINE, paths)
    check_clean_trip(shot)
    outcome, slack_s = shot.ieds["S1"], max(2e-4, 1 / how["rate_hz"])
    assert outcome.inception_s == pytest.approx(inception_s + 5e-5, abs=slack_s)
    assert outcome.trip_s == pytest.approx(outcome.inception_s + outcome.trip_ms / 1e3, abs=2e-6)


def test_recorders_with_their_own_rates_lengths_and_clocks(tmp_path):
    paths = {}
    for bay, rate_hz, before, after, ahead_s in (
        ("S1", 4800, 4, 5, 0),
        ("S2", 15_360, 9, 30, 0.7371),
        ("R1", 10_000, 40, 4, 3 * HOUR_S),
        ("R2", 3840, 3, 5, -5.5 * HOUR_S + 0.004),
    ):
        paths |= recorded(tmp_path, [bay], rate_hz, before, after, ahead_s)[0]
    check_clean_trip(playback(LINE, paths))


def test_nothing_of_the_fault_reaches_the_relay_before_it_begins(tmp_path):
    paths, _ = recorded(tmp_path, ["R1"], 10_000, fault__inception_angle_deg=90)
    shot = playback(LINE, paths)
    record = shot.records["R1"]
    time_s = record.time_s + (record.start_ns - shot.inception_ns) / 1e9
    va = record.analog[0].values
    change, time_s = abs(va[80:] - va[:-80]) / 187_800, time_s[80:]
    assert change[time_s < 0].max() < 0.001 and change[time_s < 0.0006].max() > 0.2


@pytest.mark.parametrize("hz", [57.5, 60, 60.3])
def test_neither_end_of_a_healthy_record_disturbs_the_relay(tmp_path, hz):
    turns = 2 * np.pi * (hz * np.arange(700) / 10_000 - np.arange(3)[:, None] / 3) + 1
    volts = 187_800 * (np.cos(turns) + 0.04 * np.cos(5 * turns)) * [[1.02], [1], [0.99]] + 900
    amperes = 900 * (np.cos(turns - 0.3) + 0.1 * np.cos(7 * turns)) + 15
    shot = playback(LINE, {"S1": saved(tmp_path / "S1", [*volts, *amperes], 10_000)})
    outcome, record = shot.ieds["S1"], shot.records["S1"]
    assert not (outcome.trips or outcome.alarms or shot.notes) and outcome.inception_s is None
    assert not [each.id for each in record.status if each.values.min() != each.values.max()]
    va = record.analog[0].values
    period = 4800 / hz
    earlier = np.interp(np.arange(100, len(va)) - period, np.arange(len(va)), va)
    assert abs(va[100:] - earlier).max() < 0.003 * 187_800


def test_a_bay_that_is_left_out_takes_its_pilot_and_exchange_with_it(tmp_path):
    paths, _ = recorded(tmp_path, after=30, fault__distance_km=38)
    far = playback(LINE, {name: paths[name] for name in ("R1", "S1")})
    assert list(far.ieds) == ["S1", "R1"] and far.ieds["S1"].trip_ms < 20
    assert "mutual" not in far.ieds["S1"].location["methods"]
    alone = playback(LINE, {"s1": paths["S1"]}).ieds["S1"]
    assert alone.element == "Z2" and alone.location and not alone.alarms


def test_the_channel_has_no_delay_and_the_vts_are_cvts_unless_told(tmp_path):
    paths, _ = recorded(tmp_path, ["S1", "R1"], fault__distance_km=38)
    plain = playback(LINE, paths)
    told = playback(LINE, paths, overrides={"links.pilot_delay_ms": 15, "instruments.vt": "ideal"})
    assert told.ieds["S1"].trip_ms > 15 > plain.ieds["S1"].trip_ms
    assert (
        plain.station.scd
        != playback(LINE, paths, overrides={"instruments.vt": "ideal"}).station.scd
    )
    assert (
        plain.station.scd == playback(LINE, paths, overrides={"instruments.vt": "cvt"}).station.scd
    )
    scd = build_scd(LINE, tmp_path / "station.scd").path
    assert playback(LINE, paths, scd=scd).station.scd == scd.read_bytes()


def test_a_reversed_ct_is_played_as_it_is_and_named(tmp_path):
    paths, _ = recorded(tmp_path, ["S1", "R1"])
    shot = playback(LINE, paths, channels={"R1": "polarity=reversed"})
    assert not shot.ieds["R1"].tripped and "seem reversed" in shot.notes[0]


@pytest.mark.parametrize("name", ["open-05", "open-08", "open-10"])
def test_a_swing_is_no_inception_and_a_fault_in_one_is(name):
    case = need_data(f"faults/swing/{name}")
    shot = playback(case / "line.toml", {n: case / f"{n}.cfg" for n in ("S1", "R1")})
    near, far = shot.origins.values()
    assert abs(near.first_sample_ns - far.first_sample_ns) < 20_000
    for outcome in shot.ieds.values():
        assert outcome.inception_s == pytest.approx(truth(case)["inception_s"], abs=8e-4)


def played(case, **options):
    kinds = (".cfg", ".zic", ".cev")
    records = {each.stem: each for each in case.iterdir() if each.suffix.lower() in kinds}
    channels = truth(case).get("channels")
    return playback(
        case / "line.toml",
        records,
        channels=channels and dict.fromkeys(records, channels),
        **options,
    )


def cases_of(folder):
    cases = [each.parent for each in sorted(need_data(folder).glob("*/truth.json"))]
    assert cases
    return cases


@pytest.mark.parametrize("name", ["case-05a", "case-19a", "case-23a"])
def test_a_fault_past_a_series_capacitor_trips_nothing(name):
    assert not tripped(played(need_data(f"field/tested/{name}")))


def test_a_current_that_a_series_capacitor_has_inverted_sends_no_block():
    shot = played(need_data("field/tested/case-13a"), overrides={"protection.pilot": "blocking"})
    assert tripped(shot) == {"S1", "R1"}


@pytest.mark.full
def test_only_faults_on_the_line_trip_on_other_relays_records():
    times_ms = []
    for case in cases_of("field/tested"):
        shot = played(case)
        assert shot.valid and not any(each.alarms for each in shot.ieds.values()), case
        assert tripped(shot) == ({"S1", "R1"} if truth(case)["on_line"] else set()), case
        if truth(case)["on_line"] and not truth(case)["evolving"]:
            times_ms.append(max(each.trip_ms for each in shot.ieds.values()))
    print(f"\nBoth ends: median {np.median(times_ms):.1f} ms, worst {max(times_ms):.1f}")
    assert min(times_ms) > 0 and np.median(times_ms) < 2.5 and max(times_ms) < 25


@pytest.mark.full
def test_real_faults_trip_on_the_right_phase():
    for case in cases_of("field/real"):
        for each in played(case).ieds.values():
            named = each.trips[0]["fault_type"] if each.tripped else None
            assert (named, list(each.alarms)) == (truth(case)["fault_type"], []), case


@pytest.mark.full
def test_no_recorded_swing_trips_and_every_fault_in_one_does():
    for case in cases_of("faults/swing"):
        shot, kind = played(case), truth(case).get("fault_type")
        print(f"\n{case.name} {kind}:", *(each.trip_ms for each in shot.ieds.values()), end="")
        assert tripped(shot) == ({"S1", "R1"} if kind else set()), case
        for each in shot.ieds.values() if kind else ():
            assert 0 < each.trip_ms < (200 if kind == "ABC" else 100), case


def test_the_command_prints_a_shot_and_writes_its_folder(tmp_path):
    paths, _ = recorded(tmp_path)
    given, out = [f"{bay}={path}" for bay, path in paths.items()], tmp_path / "out"
    shot = twinline_json("playback", "--line", LINE, *given, "--channels", "S2: ct=1", "--out", out)
    assert shot == json.loads((out / "result.json").read_text())
    assert (shot["mode"], shot["valid"], shot["fault"]) == ("playback", True, None)
    assert shot["ieds"]["S1"]["trip_s"] > 5 / 60 and shot["ieds"]["S2"]["trip_s"] is None
    assert {"report.html", "bus.pcap", "station.scd", "R2.cfg"} <= {p.name for p in out.iterdir()}
    with pytest.raises(TwinlineError, match="is also the input"):
        playback(LINE, {"S1": out / "S1.cfg"}, out=out)
    assert "S1=near.cfg" in refusal("playback", "--line", LINE, paths["S1"])


def test_what_cannot_be_played_is_refused_by_name(tmp_path):
    paths, _ = recorded(tmp_path, ["S1"])
    load = np.cos(2 * np.pi * (np.arange(480) / 80 - np.arange(3)[:, None] / 3))
    rows = np.vstack([187_800 * load, 100 * load])
    for records, words in (
        ({"T1": paths["S1"]}, "has no bay"),
        ({"S1": saved(tmp_path / "short", rows[:, :90], 4800)}, "short.cfg: lasts"),
        (paths | {"R1": saved(tmp_path / "later", rows, 4800, NOON_NS + 77 * 10**9)}, "one event"),
    ):
        with pytest.raises(TwinlineError, match=words):
            playback(LINE, records)
