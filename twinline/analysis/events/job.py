"""Sort a folder once, or again whenever it changes, and write the results."""

import json
import time
from collections.abc import Generator, Mapping
from contextlib import ExitStack, closing, suppress
from pathlib import Path

from twinline.analysis.events.folder import Version, list_folder
from twinline.analysis.events.result import HEADINGS, LineEvent, SortedEvents
from twinline.analysis.events.sorter import Sorter, StageCallback
from twinline.analysis.events.survey import RegisterVersion, register_of
from twinline.errors import TwinlineError, user_errors
from twinline.files.output.atomic import write_whole
from twinline.files.output.results import RESULT_FILE
from twinline.files.output.staging import check_output, output_folder
from twinline.files.output.tables import csv_text
from twinline.reports.page import render
from twinline.runtime.pool import Workers, job_count

TABLE_FILE, CSV_FILE = "index.html", "events.csv"


def events(
    folder: str | Path,
    lines: str | Path,
    out: str | Path | None = None,
    *,
    jobs: int | None = None,
    miles: bool = False,
    progress: StageCallback | None = None,
) -> SortedEvents:
    """Sort the records in `folder` into events on the line files in `lines`, and locate each fault.

    `out` receives `index.html`, `events.csv`, `result.json` and a report for each fault, in miles
    if `miles`. `progress` is called with the stage, its tasks that are done, and their total.
    """
    rounds = watch_events(folder, lines, out, jobs=jobs, miles=miles, progress=progress)
    with closing(rounds):
        return next(rounds)


def watch_events(
    folder: str | Path,
    lines: str | Path,
    out: str | Path | None = None,
    *,
    jobs: int | None = None,
    miles: bool = False,
    progress: StageCallback | None = None,
    interval_s: float = 1.0,
) -> Generator[SortedEvents, None, None]:
    """As `events`, at once and then whenever records or line files have changed.

    A file is read again once it has stayed the same for `interval_s`.
    """
    folder, lines, count = Path(folder), Path(lines), job_count(jobs)
    output = None if out is None else Path(out)
    with user_errors(), ExitStack() as stack:
        register = _register(lines)
        listed = _list(folder, register, output)
        if output is not None:
            if output.resolve() == folder.resolve():
                message = f"{out}: is the folder of records. Give another, which may be within it."
                raise TwinlineError("overwrites_input", message)
            check_output(output, "events", [TABLE_FILE, CSV_FILE, RESULT_FILE])
        workers = stack.enter_context(closing(Workers(count))) if count > 1 else None
        sorter, files = None, listed
        while True:
            if sorter is None or sorter.lines != register:
                sorter = Sorter(register, workers, progress or (lambda *_: None), miles)
            yield _round(sorter, files, output, miles)
            done = register, files
            while (register, files) == done:
                time.sleep(interval_s)
                with suppress(TwinlineError):  # as while a share is away, or a line is edited
                    register = _register(lines)
                    before, listed = listed, _list(folder, register, output)
                    files = _settled(files, before, listed)


def _register(path: Path) -> RegisterVersion:
    """The register's present version. It raises if the register cannot be read."""
    files = list_folder(path).items()
    lines = RegisterVersion(path, hash(tuple(e for e in files if e[0].suffix.lower() == ".toml")))
    register_of(lines)
    return lines


def _list(folder: Path, lines: RegisterVersion, out: Path | None) -> dict[Path, Version]:
    register = register_of(lines)
    own = [*register.lines, *(path for path, _ in register.broken)]
    return list_folder(folder, [*own, *([out] if out else [])])


def _settled(
    taken: Mapping[Path, Version], before: Mapping[Path, Version], now: Mapping[Path, Version]
) -> dict[Path, Version]:
    """The files to sort. One that is still being written keeps its last version."""
    return {
        path: version if before.get(path) == version else taken[path]
        for path, version in now.items()
        if before.get(path) == version or path in taken
    }


def _round(
    sorter: Sorter, files: Mapping[Path, Version], out: Path | None, miles: bool
) -> SortedEvents:
    if out is None:
        return sorter.sort(files)
    with output_folder(out, "events") as staging:
        found = sorter.sort(files, staging, out)
        headings = next(LineEvent(None, "", "", ()).rows())
        rows = (list(row.values()) for each in found.events for row in each.rows())
        for name, text in (
            (CSV_FILE, csv_text(list(headings), rows)),
            (TABLE_FILE, render("events.html", result=found, headings=HEADINGS, miles=miles)),
            (RESULT_FILE, json.dumps(found.to_json()) + "\n"),
        ):
            write_whole(staging / name, text)
    return found
