"""`twinline events`: from a folder to its table, CSV and reports."""

import csv
import json
import os
import shutil
import signal
import subprocess
import zipfile
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
import tomlkit

import twinline
from faultrecords.record import Record
from tests.support.cli import TWINLINE, twinline_json
from tests.support.data import need_data, truth
from tests.support.faulted_lines import (
    CALERO_LINE,
    CHANNELS,
    EPOCH_NS,
    R1,
    R2,
    S1,
    S2,
    calero,
    fire,
)
from tests.support.sel import cev
from tests.support.storm import mistakes, record_of, write_storm
from tests.twinline.analysis.locate.test_locate_field import STATED_FROM_R
from twinline.analysis.events import sorter
from twinline.errors import TwinlineError
from twinline.files.records.storage import open_record, write_record
from twinline.files.register import recorder_keys

RECORDERS = [
    {"bay": bay.name, "station": bay.bus, "device": f"relay {bay.circuit}"}
    for bay in (S1, S2, R1, R2)
]


@pytest.fixture(scope="module")
def shot():
    return fire(calero(rf_ohm=0))


class Folders:
    def __init__(self, top, shot):
        self.records, self.lines, self.out = (top / name for name in ("records", "lines", "out"))
        self.shot = shot
        self.records.mkdir()
        self.lines.mkdir()
        self.line()

    def line(self, file="calero", **keys):
        table = CALERO_LINE | {"recorder": RECORDERS} | keys
        (self.lines / f"{file}.toml").write_text(tomlkit.dumps(table))

    def record(self, bay, at_s=0.0, shot=None):
        return record_of(shot or self.shot, bay, bay.bus, at_s, np.random.default_rng(0))

    def add(self, *bays, name="", **options):
        return [
            write_record(self.records / f"{name}{bay.name}", self.record(bay, **options))
            for bay in bays
        ]

    def sorted(self, out=None):
        return twinline.events(self.records, self.lines, out, jobs=1)


@pytest.fixture
def folders(tmp_path, shot):
    return Folders(tmp_path, shot)


def place(event):
    found = event.location
    return found["from_bus"], found["circuit"], pytest.approx(found["distance_km"], abs=0.3)


def test_a_small_storm_through_the_command(tmp_path):
    storm, out = write_storm(tmp_path, records=70, lines=2, seed=3), tmp_path / "records" / "out"
    assert storm.copies and storm.strays and storm.broken
    arguments = tmp_path / "records", "--lines", tmp_path / "lines", "--out", out, "--jobs", 2
    result = twinline_json("events", *arguments)
    assert list(mistakes(storm, result)) == []
    assert json.loads((out / "result.json").read_text()) == result
    faults = [each for each in result["events"] if each["kind"] == "fault"]
    rows = [
        r for r in csv.DictReader((out / "events.csv").read_text().splitlines()) if r["circuit"]
    ]
    assert [row["report"] for row in rows] == [each["report"] for each in faults] != []
    for each in faults:
        assert f'href="{each["report"]}"' in (out / "index.html").read_text()
        assert each["line"] in (out / each["report"]).read_text()


@pytest.mark.parametrize(
    ("bays", "method"),
    [((S1, S2, R1, R2), "two_ended"), ((S1, S2), "mutual_difference"), ((R1, R2), "mutual")],
)
def test_the_best_means_at_hand_measure_from_the_first_bus(bays, method, folders):
    paths = folders.add(*bays)
    (event,) = folders.sorted().events
    assert (event.line, event.kind, sorted(event.records)) == ("calero", "fault", sorted(paths))
    assert place(event) == ("S", 1, 32)
    assert method in event.location["methods"]


def test_the_faulted_circuits_are_found(folders):
    second = {"type": "BC", "circuit": 2, "distance_km": 10, "inception_angle_deg": 40}
    folders.add(S1, S2, R1, R2, shot=fire(calero(**second)))
    first = calero(rf_ohm=0)["fault"] | {"distance_km": 10}
    both = fire(calero() | {"fault": [first, second]})
    folders.add(S1, S2, R1, R2, shot=both, at_s=5, name="both")
    one, two = folders.sorted().events
    assert [place(one), len(one.locations)] == [("S", 2, 10), 1]
    assert {(e["circuit"], round(e["distance_km"])) for e in two.locations} == {(1, 10), (2, 10)}


def test_the_healthy_line_beside_a_faulted_one_has_no_fault(folders):
    for file, circuit in (("calero", 1), ("beside", 2)):
        recorders = [r | {"bay": r["bay"][0] + "1"} for r in RECORDERS if str(circuit) in r["bay"]]
        folders.line(file, recorder=recorders)
    folders.add(S1, S2, R1, R2)
    kinds = {each.line: (each.kind, len(each.records)) for each in folders.sorted().events}
    assert kinds == {"calero": ("fault", 2), "beside": ("external_fault", 2)}


def healthy(bay, amperes):
    """A second of a line whose current is given by the time."""
    time_s = np.arange(1920) / 1920
    turning = np.sqrt(2) * np.exp(2j * np.pi * (60 * time_s - np.arange(3)[:, None] / 3))
    current = amperes(time_s) * (1 if bay.bus == "S" else -1)
    volts = 132_800 + current * complex(*CALERO_LINE["z1_ohm"]) / 2
    rows = [*(volts * turning).real, *(current * turning).real]
    analog = {n: ("V" if n[0] == "V" else "A", row) for n, row in zip(CHANNELS, rows, strict=True)}
    return Record.uniform(bay.bus, "relay 1", 60, 1920, EPOCH_NS, EPOCH_NS + 3 * 10**8, analog)


@pytest.mark.parametrize("bays", [(S1,), (S1, R1)], ids=["one end", "both"])
@pytest.mark.parametrize(
    ("kind", "amperes"),
    [
        ("no_disturbance", lambda t: 400 + 0 * t),
        ("load", lambda t: np.where(t > 0.3, 1200, 100)),
        ("switching", lambda t: np.where(t > 0.3, 0, 400)),
        ("switching", lambda t: np.where(t > 0.3, 400, 0)),
        ("swing", lambda t: 400 + 1500 * np.sin(np.pi * np.maximum(t - 0.2, 0) / 0.8) ** 2),
    ],
)
def test_what_is_no_fault_is_named(kind, amperes, bays, folders):
    for bay in bays:
        write_record(folders.records / bay.name, healthy(bay, amperes))
    (event,) = folders.sorted().events
    assert (event.kind, event.location, len(event.records)) == (kind, None, len(bays))


def test_every_form_of_one_fault_is_one_event(folders):
    """A relay's report beside its record, a second recorder, and an archive of several."""
    folders.line(recorder=[*RECORDERS, {"bay": "S1", "station": "NORTH 230"}])
    (folders.records / "C8.CEV").write_text(cev(folders.shot.waveforms(S1)))
    report = open_record(folders.records / "C8.CEV")
    at_s = (report.start_ns - EPOCH_NS) / 1e9 - 1 / 60
    paths = folders.add(S1, R1, at_s=at_s)
    with zipfile.ZipFile(folders.records / "both.zip", "w") as archive:
        for each in (path.with_suffix(suffix) for path in paths for suffix in (".cfg", ".dat")):
            archive.write(each, each.name)
            each.unlink()
    (event,) = folders.sorted().events
    names = [str(each.relative_to(folders.records)) for each in event.records]
    assert (names, place(event)) == (["C8.CEV", "both.zip/S1.cfg", "both.zip/R1.cfg"], ("S", 1, 32))


def test_one_record_of_two_bays_serves_both(folders):
    own, other = folders.record(S1), folders.record(S2)
    renamed = tuple(replace(each, id=f"{each.id}2") for each in other.analog[3:])
    write_record(folders.records / "dfr", replace(own, device="DFR", analog=own.analog + renamed))
    maps = {"S1": "i=IA,IB,IC", "S2": "i=IA2,IB2,IC2"}
    folders.line(recorder=[{"bay": b, "device": "DFR", "channels": m} for b, m in maps.items()])
    (event,) = folders.sorted().events
    assert (place(event), event.location["method"]) == (("S", 1, 32), "mutual_difference")


def test_a_record_that_two_lines_claim_goes_by_its_voltage_or_to_neither(folders):
    folders.add(S1)
    folders.line("higher", nominal_kv=400)
    assert [each.line for each in folders.sorted().events] == ["calero"]
    folders.line("same")
    (event,) = folders.sorted().events
    assert (event.line, event.kind) == (None, "unregistered")
    assert "S1 of calero, S1 of same" in event.warnings[0].message


def test_bad_files_are_listed_and_stop_nothing(folders, monkeypatch):
    near, _ = folders.add(S1, R1)
    shutil.copy(near, folders.records / "alone.cfg")
    for name in ("notes.txt", "cut.zic", os.fsdecode(b"caf\xe9.cev")):
        (folders.records / name).write_text("PK")
    os.mkfifo(folders.records / "pipe.cfg")
    (folders.records / "gone").symlink_to("nowhere")
    (folders.records / "again").symlink_to(".")
    (folders.lines / "broken.toml").write_text("length_km = 'far'")
    found = folders.sorted(folders.out)
    assert [each.kind for each in found.events] == ["fault"]
    expected = [
        "length_km",
        "alone.dat is missing",
        "TRIG",
        "zip",
        "cannot be read",
        "neither",
        "pipe",
    ]
    assert all(text in each.reason for text, each in zip(expected, found.unused, strict=True))
    monkeypatch.setattr(sorter, "classify_event", lambda *_: 1 / 0)
    (event,) = folders.sorted().events
    assert (event.kind, len(event.records)) == ("unknown", 2)


def test_a_fault_with_only_currents_is_not_called_quiet(folders):
    record = folders.record(S1)
    write_record(folders.records / "S1", replace(record, analog=record.analog[3:]))
    (event,) = folders.sorted().events
    assert (event.kind, event.warnings[0].code) == ("unknown", "no_voltages")


def test_text_stays_text(folders):
    folders.line(name="=1+1 <b>/../x")
    folders.add(S1, name="<i>")
    write_record(folders.records / "stray", replace(folders.record(R1), station="<script>"))
    _, event = sorted(folders.sorted(folders.out).events, key=lambda each: each.kind, reverse=True)
    assert event.report.endswith("-1-1-b-x.html")
    for page in ("index.html", event.report):
        assert not any(tag in (folders.out / page).read_text() for tag in ("<b>", "<i>", "<script"))
    assert ",'=1+1 <b>" in (folders.out / "events.csv").read_text()


def test_a_lines_towers_are_those_to_patrol(folders):
    towers = "".join(f"T{km},{km}\n" for km in range(0, 41, 5))
    (folders.lines / "towers.csv").write_text(f"name,km\n{towers}")
    folders.line(towers="towers.csv", z1_tolerance_percent=1)
    folders.add(R1, R2)
    (row,) = folders.sorted().events[0].rows()
    assert (row["first_tower"], row["last_tower"]) == ("T30", "T35")


@pytest.mark.parametrize("wrong", ["records", "lines", "out"])
def test_a_wrong_folder_is_refused(wrong, folders):
    setattr(folders, wrong, folders.records if wrong == "out" else folders.out / "absent")
    with pytest.raises(TwinlineError, match=r"absent: there is no such|is the folder of records"):
        folders.sorted(folders.out)


def test_watching_takes_records_and_lines_as_they_arrive(folders):
    work = []
    rounds = twinline.watch_events(
        *(folders.records, folders.lines, folders.out),
        jobs=1,
        interval_s=0,
        progress=lambda stage, done, total: done or work.append(total),
    )
    with closing(rounds):
        assert next(rounds).events == ()
        folders.add(S1)
        assert [len(each.records) for each in next(rounds).events] == [1]
        folders.add(R1)
        assert [each.location["method"] for each in next(rounds).events] == ["two_ended"]
        folders.add(S1, R1, at_s=9, name="later")
        reports = {each.report for each in next(rounds).events}
        assert work == [1, 1, 1, 1, 2, 1]  # records read and events located, in each round
        assert len(reports) == 2 and reports < set(os.listdir(folders.out))
        folders.line(name="Renamed")
        assert {each.line for each in next(rounds).events} == {"Renamed"}
        assert not reports & set(os.listdir(folders.out))


def test_the_watching_command_prints_each_state_until_it_is_stopped(folders):
    command = [*TWINLINE, "events", folders.records, "--lines", folders.lines, "--watch", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            assert json.loads(process.stdout.readline())["events"] == []
            folders.add(S1)
            while not (events := json.loads(process.stdout.readline())["events"]):
                pass
        finally:
            process.send_signal(signal.SIGTERM)
    assert (events[0]["kind"], process.returncode) == ("fault", 0)


def register(folder, cases):
    """The cases' line files, each once, with the recorders of all their records."""
    lines = {}
    for case in cases:
        text = (case / "line.toml").read_text()
        table = tomlkit.parse(text).unwrap()
        line = lines.setdefault((table["length_km"], table["nominal_kv"]), table | {"recorder": []})
        for path in case.rglob("[SR][12].*"):
            if path.suffix.upper() in (".CFG", ".CEV", ".ZIC"):
                channels = {"channels": text} if (text := truth(case).get("channels")) else {}
                recorder = {"bay": path.stem} | recorder_keys(open_record(path)) | channels
                line["recorder"] += [recorder] * (recorder not in line["recorder"])
    for number, table in enumerate(lines.values()):
        (folder / f"{number}.toml").write_text(tomlkit.dumps(table))
    return folder


@pytest.mark.full
def test_all_field_records_in_one_folder(tmp_path):
    field = need_data("field")
    cases = sorted(field.glob("*/*"))
    found = twinline.events(field, register(tmp_path, cases))
    assert {each.file.suffix for each in found.unused} == {".json", ".toml"}
    by_case = {each.records[0].parent: each for each in found.events}
    assert sorted(by_case) == cases and len(found.events) == len(cases)
    for case, event in by_case.items():
        known = truth(case)
        assert all(each.is_relative_to(case) for each in event.records)
        assert (event.kind == "fault") == known["on_line"], case
        if range_km := event.location and event.location["range_km"]:
            km = known["distance_km"]
            km = event.location["line"]["length_km"] - km if case.name in STATED_FROM_R else km
            assert range_km[0] <= km <= range_km[1], case
        if (case / "waves").exists():
            assert event.location["distance_km"] == pytest.approx(known["distance_km"], abs=1)
    kinds = [by_case[field / "tested" / f"case-{n}a"].kind for n in (25, 26, 28)]
    # A capacitor's insertion, an inrush, and a converter's commutation failure.
    assert kinds == ["switching", "switching", "external_fault"]
    print(found.totals())


@pytest.mark.full
def test_swings_with_and_without_a_fault(tmp_path):
    for case in sorted(need_data("faults/swing").iterdir()):
        (event,) = twinline.events(case, register(tmp_path, [case]), jobs=1).events
        kinds = ("fault", "possible_fault") if truth(case)["fault_type"] else ("swing",)
        assert event.kind in kinds, case


@pytest.mark.full
def test_faults_of_one_line_that_all_bear_the_same_time(tmp_path):
    folder = need_data("faults/double")
    cases = sorted(folder.iterdir())
    found = twinline.events(folder, register(tmp_path, cases[:1]))
    assert len(found.events) == len(cases)
    for event in found.events:
        (case,) = {path.parent for path in event.records}
        assert len(event.records) == 4
        assert event.location["distance_km"] == pytest.approx(truth(case)["distance_km"], abs=0.1)
