"""The records in a folder, and whether they have changed."""

import os
import stat
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from faultrecords.errors import RecordError
from faultrecords.reading import records_among
from faultrecords.storage import ARCHIVE_SUFFIXES, archived_files
from twinline.errors import TwinlineError

MAX_FILES = 500_000


class Version(NamedTuple):
    """The size and change time of all of a record's files, to tell when it changes."""

    size: int
    changed_ns: int
    problem: str = ""  # why it cannot be read


def list_folder(folder: Path, skipped: Collection[Path] = ()) -> dict[Path, Version]:
    """The version of each record, by its main file, and of each other file that is not hidden."""
    if not os.path.exists(folder):
        raise TwinlineError("not_found", f"{folder}: there is no such folder. Check its name.")
    files = {}
    for path, version in _walk(folder, {os.path.realpath(each) for each in skipped}):
        files[path] = version
        if len(files) > MAX_FILES:
            raise TwinlineError(
                "too_large",
                f"{folder}: holds more than the limit of {MAX_FILES:,} files. Give a part of it.",
            )
    records, others = records_among(files)
    return {each: files[each] for each in others} | {
        path: Version(
            sum(files[each].size for each in parts),
            max(files[each].changed_ns for each in parts),
            files[path].problem,
        )
        for path, parts in records.items()
    }


def within(path: Path) -> list[Path]:
    """The files to read for `path`: itself, or those of an archive of several records."""
    if path.suffix.lower() in ARCHIVE_SUFFIXES:
        try:
            records, others = records_among(archived_files(path))
        except RecordError:  # reading it will say why
            return [path]
        if len(records) > 1:
            return [*records, *others]
    return [path]


def _walk(top: Path, skipped: Collection[str]) -> Iterator[tuple[Path, Version]]:
    """Every file below `top`. Links are followed, but no folder is entered twice."""
    waiting, seen = [top], set[str]()
    while waiting:
        path = waiting.pop()
        try:
            status = path.stat()
            if stat.S_ISREG(status.st_mode):
                if path.suffix.lower() != ".toml" or os.path.realpath(path) not in skipped:
                    yield path, Version(status.st_size, status.st_ctime_ns)
            elif not stat.S_ISDIR(status.st_mode):
                yield path, Version(0, 0, "is a pipe or a device.")
            elif (real := os.path.realpath(path)) not in seen:
                seen.add(real)
                names = [] if real in skipped and path != top else os.listdir(path)
                waiting += [path / name for name in sorted(names)[::-1] if not name.startswith(".")]
        except OSError as error:
            yield path, Version(0, 0, f"cannot be read ({error.strerror}).")
