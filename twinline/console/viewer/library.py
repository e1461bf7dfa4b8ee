"""The viewer's events: a folder's, and those that users drop on the page."""

import re
import shutil
import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from faultrecords.reading import records_among
from twinline.analysis.events.folder import list_folder
from twinline.analysis.events.job import events
from twinline.analysis.events.result import Unused
from twinline.analysis.events.sorter import StageCallback
from twinline.console.viewer.analysis import Analysis, analyse
from twinline.console.viewer.case import Case, Choices
from twinline.console.viewer.traces import BayTrace, bay_traces
from twinline.errors import TwinlineError, user_errors
from twinline.files.output.results import Json
from twinline.files.register import Register, read_register

MAX_FILE_BYTES = 256 * 2**20
MAX_UPLOADED_BYTES = 2**30
MAX_FILES = 100  # of one event
MAX_DROPPED = 100  # events
_ONE_EVENT = 12  # records, in a folder whose line files name no recorder
_FILE_NAME = re.compile(r"[^./\\\x00-\x1f][^/\\\x00-\x1f]*")


class Opened(NamedTuple):
    analysis: Analysis
    traces: list[BayTrace]


class Library:
    def __init__(self, scratch: Path) -> None:
        self._scratch, self._register = scratch, Register(())
        self._cases: dict[int, Case] = {}
        self._files: dict[int, dict[Path, int]] = {}  # each dropped event's, with their sizes
        self._unused: Sequence[Unused] = ()
        self._line: Path | None = None  # of any event that has none of its own
        self._count = 0
        self._lock = threading.Lock()  # one event is analysed at a time
        self._opened = lru_cache(maxsize=2)(self._open)

    @user_errors()
    def load(
        self, paths: Sequence[Path], lines: Path | None, progress: StageCallback | None = None
    ) -> None:
        """One folder is sorted into events. Files are those of one event."""
        if lines is not None:
            self._register = read_register(lines)
            self._line = lines if lines.is_file() else None
        listed = [each for path in paths for each in list_folder(path)]
        if len(paths) == 1 and paths[0].is_dir():
            if lines is None and any(each.suffix.lower() == ".toml" for each in listed):
                lines, self._register = paths[0], read_register(paths[0])
            records = list(records_among(listed)[0])
            named = any(each.recorders for each in self._register.lines.values())
            if lines and (named or len(records) > _ONE_EVENT):
                self._sort(paths[0], lines, progress)
                return
            if not lines:
                for each in sorted(records):
                    self._add(Case().with_files([each]))
                return
        if listed:
            # Of a scenario and its line file, the second.
            self._add(
                Case().with_files(sorted(listed, key=lambda each: (each.stem == "line", each)))
            )

    def _sort(self, folder: Path, lines: Path, progress: StageCallback | None) -> None:
        found = events(folder, lines, progress=progress)
        paths: dict[str | None, list[Path]] = {}
        for each in self._register.lines.values():
            paths.setdefault(each.name, []).append(each.path)
        for event in found.events:
            named = paths.get(event.line, [])  # of two that share a name, the records choose
            self._add(Case.of_event(event, named[0] if len(named) == 1 else None))
        self._unused = found.unused

    def _add(self, case: Case) -> int:
        self._count += 1
        self._cases[self._count] = replace(case, line=case.line or self._line)
        return self._count

    def listing(self) -> Json:
        rows = []
        for number, case in list(self._cases.items()):
            row: Json = {"id": number, "dropped": number in self._files}
            row["name"] = ", ".join(each.name for each in case.records)
            row["files"] = [each.name for each in list(self._files.get(number, ()))]
            if case.event:
                time, line, what, kind, place, *_ = next(case.event.cells(miles=False))
                row |= {
                    "time": time,
                    "line": line,
                    "what": what,
                    "fault_type": kind,
                    "place": place,
                }
                row["kind"] = case.event.kind
            rows.append(row)
        unused = [{"file": str(file), "reason": reason} for file, reason in self._unused]
        return {"schema": 1, "events": rows, "unused": unused, "max_file_bytes": MAX_FILE_BYTES}

    def case(self, number: int) -> Case:
        if number not in self._cases:
            raise TwinlineError("no_event", "There is no such event. Load the page again.")
        return self._cases[number]

    def create(self) -> int:
        if len(self._files) >= MAX_DROPPED:
            message = (
                f"The viewer holds {MAX_DROPPED} dropped events, which is its limit. Remove some."
            )
            raise TwinlineError("too_large", message)
        number = self._add(Case(uploads=Path(tempfile.mkdtemp(dir=self._scratch))))
        self._files[number] = {}
        return number

    def remove(self, number: int) -> None:
        shutil.rmtree(self._uploads(number), ignore_errors=True)
        del self._cases[number], self._files[number]

    def _uploads(self, number: int) -> Path:
        if (folder := self.case(number).uploads) is None:
            message = (
                "This event's files are not the viewer's to change. Drop yours as a new event."
            )
            raise TwinlineError("not_dropped", message)
        return folder

    @contextmanager
    def receiving(self, number: int, name: str, copy: int, size: int) -> Iterator[Path]:
        """Gives the path to write `size` bytes to. Files of one name differ in `copy`."""
        path, files = self._uploads(number) / str(copy) / name, self._files[number]
        if not _FILE_NAME.fullmatch(name) or len(name.encode(errors="replace")) > 240:
            raise TwinlineError("bad_name", f"{name!r} cannot be a file's name here. Rename it.")
        if path in files:
            raise TwinlineError("busy", f"{name}: is here already. Give it another copy number.")
        total = sum(sum(each.values()) for each in self._files.values())
        for value, limit, words in (
            (
                size,
                MAX_FILE_BYTES,
                f"is larger than {MAX_FILE_BYTES >> 20} MiB. Open it with twinline view",
            ),
            (
                total + size,
                MAX_UPLOADED_BYTES,
                f"would pass {MAX_UPLOADED_BYTES >> 20} MiB in all. Remove an event",
            ),
            (
                len(files) + 1,
                MAX_FILES,
                f"would pass {MAX_FILES} files in one event. Open their folder with twinline view",
            ),
        ):
            if value > limit:
                raise TwinlineError("too_large", f"{name}: {words}.")
        files[path] = size
        try:
            path.parent.mkdir(exist_ok=True)
            yield path
        except BaseException:
            del files[path]
            path.unlink(missing_ok=True)
            raise

    def open(self, number: int, choices: Choices | None = None) -> Opened:
        """With `choices`, also take in the files that have come since."""
        with self._lock:
            case = self.case(number)
            if choices is not None:
                files = list(self._files.get(number, ()))
                case = replace(case.with_files(files), choices=choices)
                self._cases[number] = case
            return self._opened(replace(case, event=None), len(self._files.get(number, ())))

    def _open(self, case: Case, _files: int) -> Opened:
        analysis = analyse(case, self._register, self._scratch)
        return Opened(analysis, bay_traces(analysis))

    def without_scratch(self, text: str) -> str:
        """A message names a dropped file as its user knows it."""
        return re.sub(rf"{re.escape(str(self._scratch))}/\w+/(\d+/)?", "", text)


@contextmanager
def open_library() -> Iterator[Library]:
    """Dropped files are deleted when it closes."""
    with tempfile.TemporaryDirectory(prefix="twinline-viewer-") as scratch:
        yield Library(Path(scratch))
