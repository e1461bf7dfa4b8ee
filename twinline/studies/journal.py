"""A study's finished shots, one JSON line each on disk, so that none is held in memory."""

import fcntl
import hashlib
import json
import os
import tempfile
import weakref
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from twinline import __version__
from twinline.errors import TwinlineError
from twinline.files.output.atomic import writing
from twinline.studies.model import Row, Study


class Journal:
    """The file of rows from which a study is resumed and its results are read.

    Its name holds a digest of the study, so another study's rows are neither used nor overwritten.
    With no folder it is a temporary file. Rows can still be read after it is unlinked.
    """

    def __init__(self, folder: Path | None, study: Study) -> None:
        self.path = folder and folder / f"unfinished-{_digest(study)}.jsonl"
        self._place = self.path or Path(tempfile.gettempdir())
        self._spans = np.zeros((len(study.cases), 2), np.int64)  # each row's length and offset
        self.valid = np.zeros(len(study.cases), np.bool_)
        self._files = ExitStack()
        self.close = weakref.finalize(self, self._files.close)
        with writing(self._place):
            self._stream = self._files.enter_context(_open(self.path))
        try:
            fcntl.flock(self._stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            message = f"{folder}: this study is already running there. Wait for it, or end it."
            raise TwinlineError("study_running", message) from None
        if self.path:
            self._resume(self.path)

    @property
    def finished(self) -> NDArray[np.bool_]:
        return self._spans[:, 0] > 0

    def add(self, number: int, row: Row) -> None:
        # The line break comes first, to separate this row from any half-written one.
        unwritten = line = b"\n" + json.dumps([number, row]).encode()
        with writing(self._place):
            while unwritten:
                unwritten = unwritten[self._stream.write(unwritten) :]
        self._spans[number] = len(line), self._stream.tell() - len(line)
        self.valid[number] = row["valid"]

    def row(self, number: int) -> Row:
        return dict(json.loads(os.pread(self._stream.fileno(), *self._spans[number]))[1])

    def write_set(self, staging: Path) -> None:
        """Write any further output files. Only a data set has some."""

    def remove(self) -> None:
        if self.path:
            self.path.with_suffix(".csv").unlink(missing_ok=True)
            self.path.unlink()

    def _is_whole(self, number: int, row: Row) -> bool:
        """Whether to keep a stored row. A failed shot is retried: the stop may have failed it."""
        return bool(row["valid"])

    def _resume(self, path: Path) -> None:
        with path.open("rb") as lines:
            for line in lines:
                with suppress(ValueError, TypeError, KeyError):  # a crash cut it short
                    number, row = json.loads(line)
                    if number in range(len(self.valid)) and self._is_whole(number, row):
                        self._spans[number] = len(line), lines.tell() - len(line)
                        self.valid[number] = True


class Rows(Sequence[Row]):
    """Some of a journal's rows, in the order of their cases."""

    def __init__(self, journal: Journal, chosen: NDArray[np.bool_]) -> None:
        self._journal, self._numbers = journal, np.flatnonzero(chosen)

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self._journal.row(int(each)) for each in self._numbers[index]]
        return self._journal.row(int(self._numbers[index]))

    def numbered(self) -> Iterator[tuple[int, Row]]:
        """Each row with its shot's number in the whole study, from 1."""
        return ((int(number) + 1, self._journal.row(int(number))) for number in self._numbers)


def _open(path: Path | None) -> BinaryIO:
    return path.open("a+b", buffering=0) if path else tempfile.TemporaryFile(buffering=0)


def _digest(study: Study) -> str:
    digest = hashlib.sha256(json.dumps([__version__, study.name, study.inputs]).encode())
    for case in study.cases:
        digest.update(json.dumps(case).encode())
    return digest.hexdigest()[:16]
