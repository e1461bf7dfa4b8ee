import os
import shutil
import tomllib
from dataclasses import replace

import numpy as np
import pytest

import twinline
from tests.support.data import ROOT
from tests.support.needs import need_module
from twinline.errors import TwinlineError
from twinline.files.scenario import demo_scenario
from twinline.studies import cluster, run
from twinline.studies.run import run_cases
from twinline.studies.sweep import sweep_study
from twinline.studies.worker import take_shot

EXAMPLE = ROOT / "examples/random-faults.toml"
FILES = ("waveforms.h5", "labels.parquet", "card.md")


@pytest.fixture(autouse=True)
def libraries():
    need_module("h5py")
    need_module("pyarrow")


@pytest.fixture
def in_process(monkeypatch):
    """The numbers of the shots that were taken. A worker would take seconds to start."""
    taken = []

    def shots(shoot, cases, jobs, batch):
        for number, case in cases:
            taken.append(number)
            yield number, take_shot(shoot, case)

    monkeypatch.setattr(run, "shots_on_cores", shots)
    return taken


def study_of(data):
    return replace(sweep_study(data), draw=lambda rows: [])


def example(shots, **tables):
    data = tomllib.loads(EXAMPLE.read_text())
    data["random"]["shots"] = shots
    return data | tables


def calero(**tables):
    return tomllib.loads(demo_scenario().read_text()) | tables


def read(folder):
    import h5py
    import pandas

    with h5py.File(folder / "waveforms.h5") as file:
        return file["waveforms"][:], pandas.read_parquet(folder / "labels.parquet"), {**file.attrs}


def contents(folder):
    return [(folder / name).read_bytes() for name in FILES]


def test_the_labels_are_true_of_the_waveforms(tmp_path, in_process):
    data = example(20, instruments={"anti_alias_hz": 0})
    data["random"] |= {"fault.type": ["ABC"], "fault.rf_ohm": [0]}
    data["random"]["fault.distance_km"] = {"from": 4, "to": 36}
    run_cases(study_of(data), tmp_path)
    waveforms, labels, attrs = read(tmp_path)
    assert waveforms.shape == (20, 4, 6, 800) and attrs["rate_hz"] == 4800
    assert labels.inception_sample.between(80, 240).all() and labels.inception_sample.nunique() > 15
    assert (labels.inception_sample - 4800 * labels.inception_s).between(0, 1).all()
    for shot, (_, label) in zip(waveforms, labels.iterrows(), strict=True):
        at, circuit = label.inception_sample, label["fault.circuit"]
        change_v = np.abs(shot[:, :3, 80:] - shot[:, :3, :-80]).max(axis=(0, 1))
        assert at - 1 <= 80 + np.argmax(change_v > 1000) <= at + 1 or at == 80
        for bay in (f"S{circuit}", f"R{circuit}"):
            own = shot[list(attrs["bays"]).index(bay)]
            volts, amperes = np.fft.rfft(own[[0, 3], -80:])[:, 1]
            found_km = 40 * (volts / amperes).imag / 19.362
            assert found_km == pytest.approx(label[f"bays.{bay}.distance_km"], rel=0.02)
            assert label[f"bays.{bay}.peak_a"] == pytest.approx(np.abs(own[3:]).max(), abs=0.06)
        assert np.isnan(label[f"bays.S{3 - circuit}.distance_km"])


def test_the_card_makes_the_set_again(tmp_path, in_process):
    run_cases(study_of(example(3)), tmp_path / "first")
    card = (tmp_path / "first/card.md").read_text()
    assert "3 shots, of which 0 failed" in card and "fault.rf_ohm: uniform from 0 to 20" in card
    (tmp_path / "again.toml").write_text(card.split("--out DIR`:")[1].split("\n## ")[0])
    run_cases(study_of(tmp_path / "again.toml"), tmp_path / "again")
    np.testing.assert_array_equal(read(tmp_path / "again")[0], read(tmp_path / "first")[0])


@pytest.mark.parametrize("profile", ["9-2LE-80", pytest.param("9-2LE-256", marks=pytest.mark.full)])
def test_with_relays_it_is_the_plants_waveform_until_a_breaker_opens(tmp_path, in_process, profile):
    table = {"cycles": 20, "lead_cycles": 6, "bays": ["r1", "S1"]}
    for name, relays in (("closed", True), ("open", False)):
        data = calero(dataset=table | {"relays": relays}, sample_profile=profile)
        run_cases(study_of(data), tmp_path / name)
    ((closed,), labels, attrs), ((alone,), *_) = read(tmp_path / "closed"), read(tmp_path / "open")
    cycle = attrs["rate_hz"] // 60
    assert list(attrs["bays"]) == ["R1", "S1"] and labels.inception_sample[0] == 6 * cycle
    np.testing.assert_allclose(closed[..., : 9 * cycle], alone[..., : 9 * cycle], atol=1)
    assert np.abs(closed[:, 3:, -cycle:]).max() < 1 < 1000 < np.abs(alone[:, 3, -cycle:]).max()
    assert labels["ieds.S1.location.distance_km"][0] == pytest.approx(32, abs=0.1)


def test_failed_shots_and_absent_bays_are_not_a_number(tmp_path, in_process):
    sweep = {"line.parallel_state": ["none", "in_service"], "fault.circuit": [1, 2]}
    sweep["source_s.z1_ohm"] = [[1, 10]]
    run_cases(study_of(calero(sweep=sweep, dataset={"relays": False})), tmp_path)
    waveforms, labels, attrs = read(tmp_path)
    assert list(attrs["bays"]) == ["S1", "S2", "R1", "R2"]
    assert np.isnan(waveforms).mean(axis=(2, 3)).tolist() == [
        [0, 1, 0, 1],
        [1] * 4,
        [0] * 4,
        [0] * 4,
    ]
    assert labels.valid.tolist() == [True, False, True, True] and "circuit" in labels.error[1]
    assert labels["case.source_s.z1_ohm"][0].tolist() == [1, 10]
    assert labels.inception_sample.nunique() == 3


def test_an_interrupted_set_is_plainly_unfinished_and_resumes(tmp_path, in_process):
    def interrupt(finished, total):
        if finished == 4:
            raise KeyboardInterrupt

    study, out = study_of(example(6)), tmp_path / "out"
    run_cases(study, tmp_path / "whole")
    with pytest.raises(KeyboardInterrupt):
        run_cases(study, out, progress=interrupt)
    assert {name.partition("-")[0] for name in os.listdir(out)} == {"unfinished"}
    shutil.copytree(out, cut := tmp_path / "cut")
    os.truncate(next(cut.glob("*.h5")), 100_000)
    with next(out.glob("*.h5")).open("r+b") as file:  # as if the power had failed
        file.seek(100_000)
        file.write(bytes(4096))
    for folder, taken in ((out, [1, 4, 5]), (cut, [0, 1, 2, 3, 4, 5])):
        in_process.clear()
        run_cases(study, folder)
        assert in_process == taken and not list(folder.glob("unfinished*"))
        assert contents(folder) == contents(tmp_path / "whole")


def test_a_set_is_not_lost_if_a_file_takes_its_name_meanwhile(tmp_path, in_process):
    study, mine = study_of(example(2)), tmp_path / "waveforms.h5"
    with pytest.raises(TwinlineError, match="is not replaced"):
        run_cases(study, tmp_path, progress=lambda *_: mine.write_text("mine"))
    assert mine.read_text() == "mine"
    mine.unlink()
    run_cases(study, tmp_path)
    assert in_process == [0, 1] and read(tmp_path)[0].shape[0] == 2


def test_two_workers_write_the_same_bytes_and_another_seed_does_not(tmp_path, request):
    study = replace(study_of(example(12)), batch=5)
    run_cases(study, tmp_path / "two", jobs=2)
    request.getfixturevalue("in_process")
    run_cases(study, tmp_path / "one")
    assert contents(tmp_path / "one") == contents(tmp_path / "two")
    run_cases(study_of(example(12, seed=2)), tmp_path / "other")
    assert (read(tmp_path / "other")[0] != read(tmp_path / "one")[0]).mean() > 0.99


@pytest.mark.full
@pytest.mark.parametrize("relays", [False, True])
def test_a_cluster_writes_the_same_bytes(tmp_path, dask, monkeypatch, relays):
    monkeypatch.setattr(cluster, "TIMEOUT_S", 120)
    address, start_worker, _ = dask
    start_worker(), start_worker()
    study = study_of(example(6 if relays else 60, dataset={"relays": relays}))
    assert not run_cases(study, tmp_path / "dask", scheduler=address).failed
    run_cases(study, tmp_path / "one", jobs=1)
    assert contents(tmp_path / "one") == contents(tmp_path / "dask")


def test_the_stored_set_opens_and_its_scenario_still_makes_it(tmp_path, in_process):
    stored, labels, attrs = read(ROOT / "tests/formats/dataset-1")
    assert attrs["schema"] == 1
    run_cases(study_of(tomllib.loads(attrs["scenario"])), tmp_path)
    waveforms, today, _ = read(tmp_path)
    np.testing.assert_allclose(waveforms, stored, rtol=1e-4, atol=1)
    assert labels.dtypes.to_dict().items() <= today.dtypes.to_dict().items()
    assert today["fault.distance_km"].equals(labels["fault.distance_km"])


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        ({"dataset": {"cycles": 2}}, "dataset.lead_cycles is from 1 to 3"),
        ({"dataset": {"lead_cycles": -1}}, "outside the 10 cycles"),
        ({"dataset": {"lead_cycles": [1, 2]}}, "Give a number, or a range"),
        ({"dataset": {"lead_cycles": 9}}, "Give 7 or less"),
        ({"dataset": {"cycles": 300}}, "Give 221 or less"),
        ({"dataset": {"bays": ["S3"]}}, "names no bay"),
        ({"dataset": {}, "sweep": {"line.frequency_hz": [50, 60]}}, "one length and one rate"),
        ({"dataset": {}, "sweep": {"dataset.cycles": [5, 6]}}, "cannot vary"),
        (
            {"dataset": {"relays": False}, "impairment": {"kind": "loss", "stream": "MU_S1"}},
            "no stream for",
        ),
    ],
)
def test_mistakes_are_refused_before_anything_runs(tmp_path, tables, said):
    with pytest.raises(TwinlineError, match=said):
        twinline.run_study(calero(**tables), tmp_path, progress=lambda *_: pytest.fail("it ran"))


def test_a_set_needs_a_folder_with_room(tmp_path, monkeypatch):
    with pytest.raises(TwinlineError, match="Give --out DIR"):
        twinline.run_study(EXAMPLE)
    full = shutil.disk_usage(tmp_path)._replace(free=1000)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: full)
    with pytest.raises(TwinlineError, match="the waveforms need"):
        twinline.run_study(EXAMPLE, tmp_path)
    assert os.listdir(tmp_path) == []
