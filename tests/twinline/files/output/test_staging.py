"""What `--out` and `-o` replace, and what they leave alone."""

import json
import shutil
import time

import pytest

import twinline
from tests.support.data import ROOT
from twinline import TwinlineError
from twinline.files.output.staging import MANIFEST, file_stem, output_folder, write_output
from twinline.files.scenario import demo_scenario

STORED = ROOT / "tests" / "formats"


def write_run(folder, command="run", inputs=(), **files):
    with output_folder(folder, command, inputs=inputs) as staging:
        for name, text in files.items():
            (staging / name).write_text(text)


def held(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.name != MANIFEST}


def test_a_run_takes_the_place_of_the_last_and_leaves_other_files(tmp_path):
    write_run(tmp_path, a="1", b="1")
    (tmp_path / "notes").write_text("mine")
    write_output(tmp_path / "record", "convert", "1")
    write_run(tmp_path, a="2", c="2")
    assert held(tmp_path) == {"a": "2", "c": "2", "notes": "mine", "record": "1"}


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda folder: (folder / "b").write_text("mine"), "no record of writing it"),
        (lambda folder: (folder / "a").write_text("mine"), "has been changed"),
        (lambda folder: write_run(folder, "locate", b="1"), "a result of `twinline locate`"),
        (lambda folder: (folder / MANIFEST).write_text("[1"), "no record of writing it"),
        (lambda folder: (folder / "b").symlink_to("nowhere"), "no record of writing it"),
    ],
)
def test_nothing_is_written_if_one_file_is_not_the_commands_own(tmp_path, make, reason):
    write_run(tmp_path, a="1")
    make(tmp_path)
    before = {path: path.lstat().st_mtime_ns for path in tmp_path.iterdir()}
    with pytest.raises(TwinlineError, match=reason):
        write_run(tmp_path, a="2", b="2", c="2")
    assert {path: path.lstat().st_mtime_ns for path in tmp_path.iterdir()} == before


def test_a_run_that_fails_leaves_the_last_one_whole(tmp_path):
    write_run(tmp_path, a="1", b="1")
    with pytest.raises(KeyboardInterrupt), output_folder(tmp_path, "run") as staging:
        (staging / "a").write_text("2")
        raise KeyboardInterrupt
    assert held(tmp_path) == {"a": "1", "b": "1"}


def test_two_runs_cannot_share_a_folder_at_once(tmp_path):
    with output_folder(tmp_path, "run"), pytest.raises(TwinlineError, match="another run"):
        write_run(tmp_path, "study", a="1")


def test_an_input_is_neither_replaced_nor_removed(tmp_path):
    write_run(tmp_path, a="1", b="1")
    with pytest.raises(TwinlineError, match="is also the input"):
        write_run(tmp_path, inputs=[tmp_path / "a"], a="2")
    write_run(tmp_path, inputs=[tmp_path / "a"], b="2")
    assert held(tmp_path) == {"a": "1", "b": "2"}
    with pytest.raises(TwinlineError, match="is also the input"):
        twinline.listen(["lo"], seconds=0.1, scd=tmp_path / "a", save=tmp_path / "a")
    (tmp_path / "bus.dat").touch()
    with pytest.raises(TwinlineError, match="is also the input"):
        twinline.convert_capture(tmp_path / "bus.dat", tmp_path / "bus")


def test_no_name_leads_out_of_the_folder(tmp_path):
    assert len({file_stem(name) for name in ("../x", "___x", "..", "a/b", "a_b")}) == 5
    assert not set("./") & set(file_stem("../x"))
    out = tmp_path / "out"
    write_run(out, a="1")
    (tmp_path / "outside").write_text("1")
    (out / MANIFEST).write_text((out / MANIFEST).read_text().replace('"a"', '"../outside"'))
    write_run(out, b="1")
    assert (tmp_path / "outside").exists()


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("a.scd", lambda path: twinline.build_scd(demo_scenario(), path)),
        ("a.lua", lambda path: twinline.write_wireshark_plugin(STORED / "1/station.scd", path)),
        ("a.toml", lambda path: twinline.line_constants(STORED / "1/tower.toml", path)),
        ("a.cfg", lambda path: twinline.convert_capture(STORED / "1/bus.pcap", path)),
        (
            "dataflow.html",
            lambda path: twinline.inspect_file(STORED / "1/station.scd", out=path.parent),
        ),
    ],
)
def test_a_file_is_written_again_until_it_is_edited(tmp_path, name, write):
    write(tmp_path / name)
    write(tmp_path / name)
    (tmp_path / name).write_text("mine")
    with pytest.raises(TwinlineError, match=f"{tmp_path / name}: is not replaced"):
        write(tmp_path / name)
    assert (tmp_path / name).read_text() == "mine"


def test_the_stored_manifest_is_read(tmp_path):
    shutil.copy(STORED / "output-1" / "twinline-files.json", tmp_path / MANIFEST)
    (tmp_path / "a").write_text("1")
    write_run(tmp_path, b="2")
    assert held(tmp_path) == {"b": "2"}


def first_release_shot(folder):
    """In the order in which 0.1.0 wrote them."""
    texts = dict.fromkeys(["station.scd", "bus.pcap", "S1.dat", "S1.cfg"], "old")
    texts["report.html"] = "<footer>Written by twinline 0.1.0.</footer>"
    texts["result.json"] = json.dumps({"ieds": {"S1": {}}, "breakers": []})
    for name, text in texts.items():
        (folder / "partial").write_text(text)
        time.sleep(0.011)  # a file's times move with the kernel's tick
        (folder / "partial").rename(folder / name)
    time.sleep(0.011)
    return list(texts)


def test_an_untouched_folder_of_the_first_release_is_used_again(tmp_path):
    first_release_shot(tmp_path)
    write_run(tmp_path, **{"station.scd": "new", "result.json": "new"})
    assert held(tmp_path) == {"station.scd": "new", "result.json": "new"}


@pytest.mark.parametrize("name", ["station.scd", "S1.cfg"])
def test_an_edited_one_is_not(tmp_path, name):
    first_release_shot(tmp_path)
    (tmp_path / name).write_text("mine")
    with pytest.raises(TwinlineError, match="is not replaced"):
        write_run(tmp_path, **{name: "new"})


def test_nor_is_a_copy_which_may_hide_an_edit(tmp_path):
    (tmp_path / "copy").mkdir()
    for name in first_release_shot(tmp_path):
        shutil.copyfile(tmp_path / name, tmp_path / "copy" / name)
        time.sleep(0.011)
    with pytest.raises(TwinlineError, match="is not replaced"):
        write_run(tmp_path / "copy", **{"station.scd": "new"})
