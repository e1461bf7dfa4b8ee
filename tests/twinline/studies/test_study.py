import csv
import json
import os
import signal
import subprocess
import sys
import tomllib
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from xml.etree import ElementTree

import numpy as np
import pytest

from tests.support.cli import TWINLINE, refusal, twinline
from tests.support.data import ROOT
from tests.support.processes import eventually
from tests.support.shots import calero
from tests.support.studies import begun, squares
from twinline.errors import TwinlineError
from twinline.files.scenario import demo_scenario
from twinline.files.schema.draws import Cases
from twinline.files.schema.sweep import Sweep
from twinline.studies import cluster, run
from twinline.studies.closed_loop import closed_loop_shot
from twinline.studies.run import run_cases, run_study
from twinline.studies.sweep import sweep_study
from twinline.studies.sweep_plots import draw
from twinline.studies.sweep_summary import ERROR, tabulate
from twinline.studies.worker import take_shot


def table(path):
    with path.open(newline="") as stream:
        return list(csv.DictReader(stream))


def test_failed_shots_stay_in_the_table_and_cost_no_other(tmp_path):
    study = squares(tmp_path / "trace", [1, "refuse", 2, "die", None, 3])
    study = replace(study, conclude=lambda rows: [f"{len(rows)} are squares."])
    result = run_cases(study, tmp_path / "out", jobs=2)
    assert [shot["valid"] for shot in result.shots] == [True, False, True, False, False, True]
    assert "process died" in result.shots[3]["error"]
    assert "TypeError" in result.shots[4]["error"]
    assert result.tables[0].rows == [[14]]
    rows = table(tmp_path / "out" / "shots.csv")
    assert [row["result.square"] for row in rows] == ["1", "", "4", "", "", "9"]
    assert rows[1]["error"] == "'=<b>no such place</b>"
    page = (tmp_path / "out" / "report.html").read_text()
    assert "&lt;b&gt;no such place" in page
    assert "3 are squares." in page
    assert sorted(os.listdir(tmp_path / "out"))[1:] == ["report.html", "shots.csv"]


def test_a_shot_that_kills_its_worker_costs_no_other_of_its_batch(tmp_path):
    study = replace(squares(tmp_path / "trace", [1, "die", 2, 3]), batch=3)
    assert [shot["valid"] for shot in run_cases(study, jobs=1).shots] == [True, False, True, True]


def interrupt(study, out, after):
    def progress(finished, total):
        if finished == after:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_cases(study, out, jobs=1, progress=progress)


def test_an_interrupted_study_resumes_but_not_from_anothers_rows(tmp_path):
    trace, out, reports = tmp_path / "trace", tmp_path / "out", []
    study = squares(trace, range(6))
    interrupt(study, out, after=3)
    (kept,) = out.glob("unfinished-*.csv")
    assert len(table(kept)) == 3
    assert not any(os.path.exists(f"/proc/{pid}") for _, pid in begun(trace))
    with kept.with_suffix(".jsonl").open("a") as journal:
        journal.write('\n[3, {"valid": tr')

    run_cases(
        squares(trace, range(6), "changed"), out, jobs=1, progress=lambda *r: reports.append(r)
    )
    assert reports[0] == (0, 6)

    trace.unlink()
    result = run_cases(study, out, jobs=1)
    assert [name for name, _ in begun(trace)] == ["3", "4", "5"]
    assert [shot["result"]["square"] for shot in result.shots] == [0, 1, 4, 9, 16, 25]


def test_one_study_is_not_run_twice_at_once_in_a_folder(tmp_path):
    study = squares(tmp_path / "trace", [1])
    with pytest.raises(TwinlineError, match="already running"):
        run_cases(study, tmp_path, progress=lambda *_: run_cases(study, tmp_path))


def sweep_file(folder, sweep):
    (folder / "sweep.toml").write_text(f"{demo_scenario().read_text()}\n[sweep]\n{sweep}\n")
    return folder / "sweep.toml"


def test_a_sweep_in_closed_loop_survives_being_terminated(tmp_path):
    sweep = '"fault.distance_km" = [4, 20, 36]\n"fault.type" = ["AG", "BC"]'
    arguments = ["study", sweep_file(tmp_path, sweep), "--out", tmp_path / "out", "--jobs", "1"]
    with subprocess.Popen([*TWINLINE, *arguments], stderr=subprocess.PIPE, text=True) as first:
        assert first.stderr.readline() == "6 shots\n"
        eventually(
            lambda: any(p.read_bytes().count(b"\n") > 1 for p in tmp_path.glob("out/*.jsonl")), 280
        )
        first.terminate()
        assert "the same command resumes" in first.stderr.read()
    assert first.returncode == 128 + signal.SIGTERM

    done = twinline(*arguments, "--json")
    assert "resuming after" in done.stderr
    shots = json.loads(done.stdout)["shots"]
    faults = [(shot["fault"]["distance_km"], shot["fault"]["type"]) for shot in shots]
    assert faults == [(km, kind) for km in (4, 20, 36) for kind in ("AG", "BC")]
    for (km, _), shot, row in zip(
        faults, shots, table(tmp_path / "out" / "shots.csv"), strict=True
    ):
        assert float(row["ieds.S1.location.distance_km"]) == pytest.approx(km, abs=0.4)
        assert abs(shot["ieds"]["R1"]["location_error_percent"]) < 1
        assert row["ieds.S2.tripped"] == "false"
    assert (tmp_path / "out" / "trip-time.png").read_bytes().startswith(b"\x89PNG")
    drawn = ElementTree.parse(tmp_path / "out" / "trip-time.svg").iterfind(".//{*}text")
    assert {"Trip time against fault.distance_km", "S1", "AG", "BC"} <= {e.text for e in drawn}


def test_a_random_study_is_the_same_in_a_worker_as_here():
    data = tomllib.loads(demo_scenario().read_text())
    data["random"] = {"shots": 3, "fault.distance_km": {"from": 0, "to": 40}}
    alone, study = run_study(data, jobs=1), sweep_study(data)
    assert alone.shots[2] == take_shot(study.shoot, study.cases[2])
    assert len({shot["fault"]["distance_km"] for shot in alone.shots}) == 3
    for shot in alone.shots:
        found_km = shot["ieds"]["S1"]["location"]["distance_km"]
        assert found_km == pytest.approx(shot["case"]["fault.distance_km"], abs=0.4)
    assert [line.get_label() for line in alone.plots()["trip-time"].axes[0].lines][1::2] == [
        "S1",
        "R1",
    ]


def test_a_plot_has_a_line_for_each_series_with_gaps_where_nothing_tripped():
    cases = Cases(Sweep({"fault.type": ("AG", "BC"), "fault.distance_km": (30, 10, 20)}))
    rows = [
        {"case": case, "ieds": {"S1": {"trip_ms": ms, ERROR: None, "locations": []}}}
        for case, ms in zip(cases, (3, 1, 2, None, 4, 5), strict=True)
    ]
    times, errors = draw(cases, rows)
    lines = {line.get_label(): line.get_xydata().T for line in times.figure.axes[0].lines}
    np.testing.assert_equal(
        lines, {"AG": [[10, 20, 30], [1, 2, 3]], "BC": [[10, 20, 30], [4, 5, np.nan]]}
    )
    assert errors.figure.get_suptitle() == "Location error: no shot has one"


def test_a_failed_shot_has_the_keys_of_a_valid_one(tmp_path):
    lists = '"line.parallel_state" = ["in_service", "none"]\n"fault.circuit" = [2, 1]'
    sweep = sweep_file(tmp_path, lists)
    result = run_study(tomllib.loads(sweep.read_text()), tmp_path / "out", jobs=1)
    _, valid, failed, _ = result.shots
    assert result.to_frame()["valid"].to_dict() == {1: True, 2: True, 3: False, 4: True}
    assert "of which 1 failed" in result._repr_html_() and "trip-time" in result.plots()
    assert (valid["valid"], failed["valid"]) == (True, False)
    assert "circuit" in failed["error"]
    assert failed.keys() == valid.keys()
    assert failed["fault"] == dict.fromkeys(valid["fault"])
    assert failed["ieds"] == dict.fromkeys(valid["ieds"], valid["ieds"]["S2"])
    rows = table(tmp_path / "out" / "shots.csv")
    assert [row["ieds.S1.tripped"] for row in rows] == ["false", "true", "false", "true"]


def test_a_value_that_no_shot_can_use_is_refused_before_any_runs(tmp_path):
    sweep = sweep_file(tmp_path, '"fault.distance_km" = [4, 400]')
    with pytest.raises(TwinlineError, match=r"fault\.distance_km"):
        run_study(sweep, progress=lambda *_: pytest.fail("it started"))


def test_bad_names_and_counts_are_refused():
    assert "Did you mean dragomir-soil?" in refusal("study", "dragomir-soils")
    with pytest.raises(TwinlineError, match="--jobs"):
        run_study("dragomir-soil", jobs=0)


def test_a_script_needs_no_main_guard(tmp_path):
    (script := tmp_path / "script.py").write_text(
        "from tests.support.studies import squares\n"
        "from twinline.studies.run import run_cases\n"
        "print(run_cases(squares('trace', [1, 2, 3]), jobs=2).tables[0].rows)\n"
    )
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(ROOT)}, "text": True}
    assert subprocess.check_output([sys.executable, script], **options) == "[[14]]\n"


def many_shots(folder, count, monkeypatch):
    """The most memory and the report's size, for copies of one shot."""
    sweep = f'"fault.rf_ohm" = {list(range(10))}\n"seed" = {list(range(count // 10))}'
    study = replace(sweep_study(sweep_file(folder, sweep)), shoot=None)
    shot = take_shot(partial(closed_loop_shot, calero()), {})

    def copies(_, cases, jobs, batch):
        for number, case in cases:
            shot["ieds"]["S1"]["trip_ms"] = 10 + number * 0.618 % 1
            yield number, shot | {"case": case}

    monkeypatch.setattr(run, "shots_on_cores", copies)
    tracemalloc.start()
    try:
        assert len(run_cases(study, folder / "out").shots) == count
        return tracemalloc.get_traced_memory()[1], (folder / "out/report.html").stat().st_size
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("count", [400, pytest.param(20_000, marks=pytest.mark.full)])
def test_memory_and_the_report_do_not_grow_with_the_shots(tmp_path, monkeypatch, count):
    if count < 1000:  # drawing takes more memory than so few shots would
        monkeypatch.setattr("twinline.studies.sweep.draw", lambda *_: [])
    memory, report = many_shots(tmp_path, count, monkeypatch)
    print(f"{count} shots: {memory / 1e6:.1f} MB of memory, a report of {report / 1e3:.0f} kB")
    assert memory < 3e6 + 2000 * count and report < 500_000  # a shot in memory takes 15 kB


def test_the_table_marks_what_a_relay_warned_of():
    row = take_shot(partial(closed_loop_shot, calero()), {"fault.rf_ohm": 0})
    doubted = row["ieds"]["R1"]
    doubted["location"]["distance_km"] = None
    doubted["locations"][0]["warnings"] = [{"code": "poor_fit", "message": ""}]
    shots, summary = tabulate([row])
    cells = dict(zip(shots.headings, shots.rows[0], strict=True))
    assert cells["S1"].endswith("32.00 km") and cells["R1"].endswith("not located*")
    assert cells["* Warnings"] == "R1: poor_fit"
    assert {each[0]: each[-1] for each in summary.rows} == {"S1": 0, "S2": 0, "R1": 1, "R2": 0}


def test_a_cluster_that_loses_a_worker_gives_the_local_table(dask, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "TIMEOUT_S", 120)
    monkeypatch.setattr(cluster, "_IN_FLIGHT", 4)
    (address, start_worker, _), trace, release = dask, tmp_path / "trace", tmp_path / "release"
    workers = [start_worker(), start_worker()]
    study = squares(trace, [*({"n": n, "until": str(release)} for n in range(8)), "refuse"])
    with ThreadPoolExecutor() as pool:
        remote = pool.submit(run_cases, study, tmp_path / "remote", scheduler=address)
        try:
            eventually(lambda: {pid for _, pid in begun(trace)} == {each.pid for each in workers})
            workers[0].kill()
            workers[0].wait()
        finally:
            release.touch()
        shots = remote.result(120).shots
    assert len(begun(trace)) == len(study.cases) + 1  # the killed worker's shot was taken again
    assert list(shots) == list(run_cases(study, tmp_path / "local").shots)
    assert table(tmp_path / "remote" / "shots.csv") == table(tmp_path / "local" / "shots.csv")


@pytest.mark.full
def test_a_closed_loop_sweep_on_a_cluster_equals_the_local_one(dask, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "TIMEOUT_S", 120)
    address, start_worker, _ = dask
    doomed, _ = start_worker(), start_worker()
    sweep = sweep_file(
        tmp_path, '"fault.distance_km" = [4, 12, 20, 28, 36]\n"fault.rf_ohm" = [0, 10]'
    )
    remote = run_study(
        sweep, scheduler=address, progress=lambda done, _: done == 3 and doomed.kill()
    )
    assert all(shot["valid"] for shot in remote.shots)
    assert list(remote.shots) == list(run_study(sweep).shots)


def test_a_cluster_without_workers_is_reported(dask, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "TIMEOUT_S", 1)
    with pytest.raises(TwinlineError, match="dask worker"):
        run_cases(squares(tmp_path / "trace", [1]), scheduler=dask[0])


@pytest.mark.full
@pytest.mark.parametrize("loss", [signal.SIGTERM, signal.SIGKILL, signal.SIGSTOP])
def test_a_lost_scheduler_gets_one_message(dask, tmp_path, loss):
    address, start_worker, scheduler = dask
    start_worker()
    sweep = sweep_file(tmp_path, f'"fault.rf_ohm" = {list(range(100))}')
    command = [*TWINLINE, "study", sweep, "--scheduler", address]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as study:
        next(line for line in study.stderr if "left" in line)
        scheduler.send_signal(loss)
        (message,) = (line for line in study.stderr if "left" not in line)
    assert study.returncode == 2 and "the Dask cluster cannot be used" in message
