"""Write files whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from twinline.errors import TwinlineError


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content takes `path`'s place only if the block ends well."""
    if os.path.isdir(path):
        raise TwinlineError("unwritable", f"{path}: is a folder. Give the name of a file.")
    if _is_special(path):
        raise TwinlineError(
            "unwritable", f"{path}: is a pipe or a device. Give the name of a file."
        )
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("wb") as stream:
            yield stream
        partial.replace(path)
    except OSError as error:
        raise _unwritable(path, error) from error
    finally:
        with suppress(OSError):
            partial.unlink()


def write_whole(path: Path, content: bytes | str) -> None:
    with replacing(path) as stream:
        stream.write(content.encode() if isinstance(content, str) else content)


def keep_input(source: str | Path, output: str | Path) -> None:
    """Refuse an output that would take the place of the file that it is made from."""
    if os.path.exists(source) and os.path.exists(output) and os.path.samefile(source, output):
        raise TwinlineError(
            "overwrites_input", f"{output}: is also the input. Give another name for the output."
        )


def prepare_folder(folder: Path) -> None:
    """Make an output folder, and learn before the work is done that it can be written to."""
    probe = folder / f".probe.{os.getpid()}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
        probe.unlink()
    except OSError as error:
        raise _unwritable(folder, error) from error


def _is_special(path: Path) -> bool:
    """/dev/stdout is a link, and may lead to an ordinary file."""
    if os.path.islink(path) and os.readlink(path).startswith("/proc/"):
        return True
    return os.path.exists(path) and not os.path.isfile(path)


def _unwritable(path: Path, error: OSError) -> TwinlineError:
    return TwinlineError(
        "unwritable",
        f"{path}: cannot be written ({error.strerror}). "
        "Choose a folder that you may write to and that has space left.",
    )
