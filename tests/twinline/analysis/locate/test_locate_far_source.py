"""The far source, as `events`, `locate` and the relay learn it from earlier faults."""

import functools
import tomllib
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

import twinline
from ied.events import EarlierFaultsEvent
from linemath.estimation.earlier_fault import latest
from tests.support.cli import twinline_json
from tests.support.data import need_data, truth
from tests.support.faulted_lines import (
    CALERO_LINE,
    EPOCH_NS,
    R1,
    S1,
    S2,
    calero,
    codes,
    fire,
    write_line_file,
)
from tests.support.random_faults import log_uniform, pick, random_fault, random_system
from tests.support.shots import warning_codes
from twinline.analysis.events.job import watch_events
from twinline.errors import TwinlineError
from twinline.files.earlier_faults import read_earlier_faults, write_earlier_faults
from twinline.files.records.storage import open_record, write_record
from twinline.files.scenario import make_scenario
from twinline.lab import devices
from twinline.lab.shot import station
from twinline.lab.shot.virtual import run_virtual
from twinline.runtime.clock import Clock
from twinline.runtime.reporting import reporter
from twinline.runtime.wire.safety import Access

RECORDERS = [{"bay": bay.name, "device": bay.name} for bay in (S1, S2, R1)]
# A weak end against a stiff one, which a guess of the far source misplaces by kilometres.
SOURCES = {
    "source_s": {"z1_ohm": [8, 40], "z0_ohm": [15, 70]},
    "source_r": {"z1_ohm": [0.2, 4], "z0_ohm": [0.5, 5]},
}
EARLIER = [("BG", 8, 12), ("CG", 20, 25), ("AG", 30, 5)]
KM = 33


def case(state, kind="AG", km=KM, rf_ohm=25, **tables):
    line = {"parallel_state": state}
    return calero(line, SOURCES | tables, type=kind, distance_km=km, rf_ohm=rf_ohm)


def write_events(folder, shots, bays=(S1,)):
    """A day apart. Returns each one's records. The last has only the first bay's."""
    folders = [folder / "records" / str(day) for day in range(len(shots))]
    return [
        [
            shot.write(folders[day], bay, ahead_s=86400 * day)
            for bay in (bays if shot is not shots[-1] else bays[:1])
        ]
        for day, shot in enumerate(shots)
    ]


def line_file(folder, line):
    return write_line_file(folder, line | {"recorder": RECORDERS})


@functools.cache
def four_faults(state, earlier_state=None):
    return [*(fire(case(earlier_state or state, *each)) for each in EARLIER), fire(case(state))]


@pytest.mark.parametrize(
    ("state", "earlier_state", "bays"),
    [
        ("open", "open", [S1]),
        ("earthed", "earthed", [S1]),
        ("open", "in_service", [S1, S2]),
        ("open", "open", [S1, R1]),
    ],
)
def test_events_learn_it(tmp_path, state, earlier_state, bays):
    line = line_file(tmp_path, CALERO_LINE | {"parallel_state": state})
    records = write_events(tmp_path, four_faults(state, earlier_state), bays)
    assert abs(twinline.locate(line, records[-1][0]).methods_km["remote_source"] - KM) > 0.8
    first, *_, last = twinline.events(tmp_path / "records", line, jobs=1).events
    assert last.location["distance_km"] == pytest.approx(KM, abs=0.2)
    assert "source_learnt" in warning_codes(last.location) - warning_codes(first.location)


def test_a_watched_folder_learns_from_records_that_come_late(tmp_path):
    line, out = line_file(tmp_path, CALERO_LINE | {"parallel_state": "open"}), tmp_path / "out"
    shots = four_faults("open")
    shots[-1].write(tmp_path / "records", ahead_s=86400 * 9)
    with closing(watch_events(tmp_path / "records", line, out, jobs=1, interval_s=0.01)) as rounds:
        assert "source_learnt" not in warning_codes(next(rounds).events[-1].location)
        write_events(tmp_path, shots[1:3])
        last = next(rounds).events[-1]
    assert last.location["distance_km"] == pytest.approx(KM, abs=0.2)
    assert "earlier faults show it" in (out / last.report).read_text()


def test_locate_takes_earlier_records(tmp_path):
    line = line_file(tmp_path, CALERO_LINE | {"parallel_state": "open"})
    *earlier, (last,) = write_events(tmp_path, four_faults("open", "in_service"), [S1, S2])
    options = [x for own, twin in earlier for x in ("--earlier", own, "--earlier-parallel", twin)]
    found = twinline_json("locate", "--line", line, last, *options)
    assert found["distance_km"] == pytest.approx(KM, abs=0.2)
    with pytest.raises(TwinlineError, match="once for each --earlier"):
        twinline.locate(line, last, earlier_parallel=earlier[0][1])


def test_faults_between_phases_do_not_show_it_from_one_end(tmp_path):
    line = line_file(tmp_path, CALERO_LINE | {"parallel_state": "open"})
    shots = [fire(case("open", "BC", km, 3)) for km in (10, 30)]
    (earlier,), (last,) = write_events(tmp_path, shots)
    found = twinline.locate(line, last, earlier=earlier)
    assert "source_not_learnt" in codes(found)
    assert found.distance_km == twinline.locate(line, last).distance_km


@pytest.mark.parametrize("fault", [("AG", KM, 25), ("BC", KM, 8)])
def test_a_source_that_has_changed_since_is_dropped_or_the_range_holds(tmp_path, fault):
    line = line_file(tmp_path, CALERO_LINE | {"parallel_state": "open"})
    weak = fire(case("open", *fault, source_r={"z1_ohm": [20, 60], "z0_ohm": [30, 90]}))
    *earlier, (last,) = write_events(tmp_path, [*four_faults("open")[:3], weak])
    found = twinline.locate(line, last, earlier=[own for (own,) in earlier])
    if fault[0] == "AG":  # which shows the change
        assert (found.range_km, "source_not_learnt" in codes(found)) == (None, True)
    else:
        assert found.range_km[0] < KM < found.range_km[1]


def test_the_relay_learns_it_and_keeps_it_across_restarts(tmp_path, monkeypatch):
    start = reporter.StartUp(["lo"], Access(["lo"]), real_time=False, notices=[])
    keeper = reporter._Reporter(reporter.Reporting(pytest.fail, tmp_path), start, Clock())

    def restarted(config, **options):
        earlier = read_earlier_faults(tmp_path, config.name)
        return devices.build_relay(config, earlier=earlier, **options)

    def located(*fault):
        shot = run_virtual(make_scenario(case("open", *fault, tell_sources=False)))
        for event in shot.events:
            if isinstance(event, EarlierFaultsEvent):
                keeper.take(event)
        return shot.ieds["S1"].location

    assert abs(located()["distance_km"] - KM) > 0.8
    (tmp_path / "S1_earlier_faults.json").unlink()
    monkeypatch.setattr(station, "build_relay", restarted)
    for each in EARLIER:
        located(*each)
    assert located()["distance_km"] == pytest.approx(KM, abs=0.2)
    kept = read_earlier_faults(tmp_path, "S1")
    assert [(each.fault_type, each.simulated) for each in kept] == [
        (kind, True) for kind in ("BG", "CG", "AG", "AG")
    ]
    real = replace(kept[0], simulated=False)
    assert real in latest([real, *kept * 5]) and len(latest(kept * 5)) == 6


@pytest.mark.parametrize(
    "content", [b"", b"\xff\xfe{", b'{"schema": 2, "faults": []}', b'{"schema": 1, "faults": [{}]}']
)
def test_a_file_that_is_not_understood_is_named_and_left_alone(tmp_path, content):
    (path := tmp_path / "S1_earlier_faults.json").write_bytes(content)
    with pytest.raises(TwinlineError, match=r"S1_earlier_faults\.json: cannot be read"):
        write_earlier_faults(tmp_path, "S1", [])
    assert path.read_bytes() == content


def earlier_shots(data, rng, kinds, state):
    for _ in range(3):
        fault = random_fault(rng, 40, circuit=1, distance_pu=rng.uniform(0.05, 0.95))
        if kinds:
            fault |= {"type": pick(rng, kinds), "rf_phase_ohm": 0}
        line = data["line"] | {"parallel_state": state or data["line"]["parallel_state"]}
        load_deg = data["load_angle_deg"] * rng.uniform(0.3, 1)
        yield fire(data | {"line": line, "load_angle_deg": load_deg, "fault": fault})


TO_EARTH = ["AG", "BG", "CG"]
HISTORIES = {
    "in service": ([], "in_service", [S1, S2]),
    "both ends": ([], None, [S1, R1]),
    "to earth": (TO_EARTH, None, [S1]),
    "any": ([], None, [S1]),
}


def error_percent(folder, data, history, rng, record=None):
    """Of the last fault, by `events`. With no answer, 100."""
    kinds, state, bays = HISTORIES[history]
    shots = [*earlier_shots(data, rng, kinds, state), fire(data)]
    folder.mkdir()
    last = write_events(folder, shots, bays)[-1][0]
    line = line_file(folder, data["line"])
    if record:  # in place of the plant's own
        last.unlink(), last.with_suffix(".dat").unlink()
        stored = open_record(record)
        late_ns = EPOCH_NS + 10**15 - stored.start_ns
        moved = {key: getattr(stored, key) + late_ns for key in ("start_ns", "trigger_ns")}
        write_record(last, replace(stored, device="S1", **moved))
    found = twinline.events(folder / "records", line, jobs=1).events[-1].location
    if found["range_km"] is None:
        return 100
    km = shots[-1].truth_m() / 1e3
    assert found["range_km"][0] <= km <= found["range_km"][1]
    return 100 * abs(found["distance_km"] - km) / data["line"]["length_km"]


@pytest.mark.full
@pytest.mark.parametrize("history", HISTORIES)
def test_ngspices_faults_with_the_parallel_circuit_out(tmp_path, history):
    errors = []
    for n, folder in enumerate(sorted(need_data("faults/double-hard").iterdir())):
        if truth(folder)["parallel_state"] != "in_service":
            data = tomllib.loads((folder / "scenario.toml").read_text())
            rng = np.random.default_rng([16, n])
            errors.append(error_percent(tmp_path / str(n), data, history, rng, folder / "S1.cfg"))
    print(f"{history}: {np.round(errors, 2)} %")
    assert max(errors) < 1


@pytest.mark.full
@pytest.mark.parametrize("history", HISTORIES)
def test_seeded_faults_with_the_parallel_circuit_out(tmp_path, history):
    errors = []
    for seed in range(40):
        rng = np.random.default_rng([17, seed])
        sirs, state = [log_uniform(rng, 0.1, 5) for _ in "SR"], ["open", "earthed"][seed % 2]
        data = random_system(rng, state, sirs, transposed=rng.random() < 0.7, longest_km=190)
        fault = random_fault(rng, circuit=1, distance_pu=rng.uniform(0.05, 0.95))
        fault |= {"type": pick(rng, TO_EARTH), "rf_ohm": rng.uniform(5, 40), "rf_phase_ohm": 0}
        errors.append(error_percent(tmp_path / str(seed), data | {"fault": fault}, history, rng))
    print(f"{history}: median {np.median(errors):.2f} %, worst {np.sort(errors)[-6:].round(2)} %")
    # One bay's records alone may show too little of the source, above all between phases.
    assert sum(each < 1 for each in errors) >= {"to earth": 38, "any": 34}.get(history, 40)
