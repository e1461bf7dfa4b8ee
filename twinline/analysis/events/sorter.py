"""From a folder's files to its events. What has not changed since the last time is not redone."""

import re
import shutil
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from linemath.estimation.earlier_fault import EarlierFault, latest
from linemath.finding import Finding
from twinline.analysis.events.classify import Task, classify_event
from twinline.analysis.events.folder import Version, within
from twinline.analysis.events.grouping import RecordGroup, group_records
from twinline.analysis.events.result import (
    UNKNOWN,
    UNREGISTERED,
    LineEvent,
    SortedEvents,
    Unused,
    iso_time,
    time_of,
)
from twinline.analysis.events.survey import (
    BayRecord,
    RegisterVersion,
    Surveyed,
    register_of,
    survey,
)
from twinline.errors import TwinlineError, user_errors
from twinline.runtime.pool import DIED, Workers

StageCallback = Callable[[str, int, int], None]
Item = TypeVar("Item")
Result = TypeVar("Result")

# A worker is given this much at a time, since one small record takes less than handing it over.
_BATCH_BYTES, _LEAST_BYTES = 2_000_000, 50_000


class Sorter:
    def __init__(
        self, lines: RegisterVersion, workers: Workers | None, progress: StageCallback, miles: bool
    ) -> None:
        self.lines, self._workers, self._progress, self._miles = lines, workers, progress, miles
        self._versions: dict[Path, Version] = {}
        self._within: dict[Path, list[Path]] = {}
        self._sizes: dict[Path, int] = {}
        self._surveyed: dict[Path, Surveyed | str] = {}
        self._events: dict[Task, LineEvent] = {}

    def sort(
        self, files: Mapping[Path, Version], staging: Path | None = None, out: Path | None = None
    ) -> SortedEvents:
        """Reports are written in `staging`, or copied there from `out` if they are up to date."""
        self._survey(files)
        register = register_of(self.lines)
        unused = [Unused(path, _about(path, why)) for path, why in register.broken]
        events, originals = [], dict[bytes, Path]()
        by_line: dict[Path, list[BayRecord]] = defaultdict(list)
        paths = (each for path in files for each in self._within[path])
        for path in sorted(paths, key=_likeliest_original):
            found = self._surveyed[path]
            if isinstance(found, str):
                unused.append(Unused(path, _about(path, found)))
            elif originals.setdefault(found.digest, path) != path:
                unused.append(Unused(path, f"is a copy of {originals[found.digest]}."))
            elif not found.bays:
                event = LineEvent(None, UNREGISTERED, iso_time(found.trigger_ns), (path,))
                events.append(event.warned(Finding("no_line", found.reason)))
            else:
                for each in found.bays:
                    by_line[each.line].append(each)
        groups = [
            group
            for line, records in sorted(by_line.items())
            for group in group_records(register.lines[line].network, records)
        ]
        events += self._judge(list(self._tasks(groups)), staging, out)
        events.sort(key=lambda each: (each.time, each.line or "", each.records))
        return SortedEvents(tuple(events), tuple(sorted(unused)))

    def _survey(self, files: Mapping[Path, Version]) -> None:
        wanted = []
        for path, version in files.items():
            if self._versions.get(path) == version:
                continue
            self._within[path] = members = [path] if version.problem else within(path)
            self._sizes |= dict.fromkeys(members, version.size // len(members))
            if version.problem:
                self._surveyed[path] = version.problem
            else:
                wanted += members
        work = partial(survey, self.lines)
        self._surveyed.update(self._each("Reading records", work, wanted, self._sizes.__getitem__))
        self._versions = dict(files)

    def _tasks(self, groups: list[RecordGroup]) -> Iterator[Task]:
        register, uses = register_of(self.lines), Counter[str]()
        for group in groups:
            line = re.sub(r"[^A-Za-z0-9]+", "-", register.lines[group[0].line].name).strip("-")
            stem = f"{time_of(group).replace(':', '')}-{line[:60]}"
            uses[stem.lower()] += 1
            count = uses[stem.lower()]
            yield Task(group, f"{stem}.html" if count == 1 else f"{stem}_{count}.html")

    def _judge(self, tasks: list[Task], staging: Path | None, out: Path | None) -> list[LineEvent]:
        """An event that needs the far source is judged again, once those before it have been."""
        events = {}
        for task in _with_earlier_faults(tasks, self._events):
            if (event := self._events.get(task)) is None:
                continue
            if staging and out and event.report:
                if not (out / event.report).is_file():
                    continue
                for suffix in (".html", ".geojson", ".kml"):
                    if (path := (out / event.report).with_suffix(suffix)).is_file():
                        shutil.copyfile(path, staging / path.name)
            events[task] = event
        for known in (self._events, events):
            tasks = list(_with_earlier_faults(tasks, known))
            events.update(self._judged([each for each in tasks if each not in events], staging))
        self._events = {task: events[task] for task in tasks}
        return list(self._events.values())

    def _judged(self, tasks: list[Task], staging: Path | None) -> Iterator[tuple[Task, LineEvent]]:
        work = partial(classify_event, self.lines, staging, self._miles)

        def size(task: Task) -> int:
            return sum(max(self._sizes[each.path], _LEAST_BYTES) for each in task.group)

        for task, found in self._each("Locating events", work, tasks, size):
            if isinstance(found, str):
                name = register_of(self.lines).lines[task.group[0].line].name
                found = LineEvent.of(name, UNKNOWN, task.group).warned(Finding("failed", found))
            yield task, found

    def _each(
        self,
        stage: str,
        work: Callable[[Item], Result],
        items: Sequence[Item],
        size: Callable[[Item], int],
    ) -> Iterator[tuple[Item, Result | str]]:
        """Each item with its result, or with why it has none."""
        if items:
            self._progress(stage, 0, len(items))
        batches, attempt = list(_batches(items, size)), partial(_attempt, work)
        results: Iterator[tuple[Item, Result | str | None]]
        if self._workers and len(batches) > 1:
            results = self._workers.results_in_batches(attempt, batches)
        else:
            results = ((item, attempt(item)) for item in items)
        for done, (item, result) in enumerate(results, start=1):
            self._progress(stage, done, len(items))
            yield item, DIED if result is None else result


def _with_earlier_faults(tasks: list[Task], judged: Mapping[Task, LineEvent]) -> Iterator[Task]:
    events = {task.group: event for task, event in judged.items()}
    by_line: dict[Path, list[EarlierFault]] = defaultdict(list)
    for task in sorted(tasks, key=lambda each: time_of(each.group)):
        event, line = events.get(task.group), task.group[0].line
        yield task._replace(earlier=tuple(by_line[line] if event and event.needs_source else ()))
        by_line[line] = latest([*by_line[line], *(event.shown if event else ())])


def _attempt(work: Callable[[Item], Result], item: Item) -> Result | str:
    """The result, or the error's message. Only an output that cannot be written stops the job."""
    try:
        with user_errors():
            return work(item)
    except TwinlineError as error:
        if error.code == "unwritable":
            raise
        return error.message
    except Exception as error:
        return f"unexpected {type(error).__name__}: {error}"


def _batches(items: Sequence[Item], size: Callable[[Item], int]) -> Iterator[list[Item]]:
    batch, total = [], 0
    for item in items:
        batch.append(item)
        total += max(size(item), _LEAST_BYTES)
        if total >= _BATCH_BYTES:
            yield batch
            batch, total = [], 0
    if batch:
        yield batch


def _likeliest_original(path: Path) -> tuple[bool, int, int, str]:
    text = str(path).lower()
    return bool(re.search(r"copy|dup|backup", text)), len(path.parts), len(text), text


def _about(path: Path, message: str) -> str:
    return message.removeprefix(f"{path}: ")
