import os
from pathlib import Path

import pytest

from twinline import TwinlineError
from twinline.files.output.atomic import prepare_folder, replacing, write_whole


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "result.json"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as stream:
        stream.write(b"half")
        raise KeyboardInterrupt
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [(path.name, "old")]


def test_a_folder_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(TwinlineError, match="file/out: cannot be written"):
        prepare_folder(tmp_path / "file" / "out")


@pytest.mark.parametrize("name", [".", ".."])
def test_a_folder_is_refused_as_an_output_file(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(TwinlineError, match="is a folder"):
        write_whole(Path(name), "text")


def test_a_pipe_or_a_link_to_an_open_file_is_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with (tmp_path / "redirected").open("w") as stream:
        (tmp_path / "stdout").symlink_to(f"/proc/self/fd/{stream.fileno()}")
        for name in ("pipe", "stdout"):
            with pytest.raises(TwinlineError, match="is a pipe or a device"):
                write_whole(tmp_path / name, "text")
    assert (tmp_path / "pipe").is_fifo() and (tmp_path / "stdout").is_symlink()
