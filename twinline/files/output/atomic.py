"""Write files whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from twinline.errors import TwinlineError


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content takes `path`'s place only if the block ends well.

    It replaces any file. A path that the user gave goes through `staging` first.
    """
    check_is_file(path)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        with writing(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            with partial.open("wb") as stream:
                yield stream
            partial.replace(path)
    finally:
        with suppress(OSError):
            partial.unlink()


def write_whole(path: Path, content: bytes | str) -> None:
    with replacing(path) as stream:
        if isinstance(content, str):  # a file's name within it may be no valid Unicode
            content = content.encode(errors="backslashreplace")
        stream.write(content)


def prepare_folder(folder: Path) -> None:
    """Make an output folder, and learn before the work is done that it can be written to."""
    probe = folder / f".probe.{os.getpid()}"
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
        probe.unlink()


def check_is_file(path: Path) -> None:
    """Refuse a folder, a pipe or a device, including /dev/stdout when it leads to a file."""
    if os.path.isdir(path):
        raise TwinlineError("unwritable", f"{path}: is a folder. Give the name of a file.")
    to_descriptor = os.path.islink(path) and os.readlink(path).startswith("/proc/")
    if to_descriptor or (os.path.exists(path) and not os.path.isfile(path)):
        raise TwinlineError(
            "unwritable", f"{path}: is a pipe or a device. Give the name of a file."
        )


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turn an `OSError` in the block into a message about `path`."""
    try:
        yield
    except OSError as error:
        raise TwinlineError(
            "unwritable",
            f"{path}: cannot be written ({error.strerror}). "
            "Choose a folder that you may write to and that has space left.",
        ) from error
