"""`twinline study`."""

import json
import logging
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from twinline.cli.output import JsonFlag, OutFolder, Plugins, note, print_table, say
from twinline.cli.progress import Progress
from twinline.studies import shipped

if TYPE_CHECKING:
    from twinline.studies.run import StudyResult

EPILOG = "\b\nShipped studies:\n  " + "\n  ".join(shipped.names())

_MOST_FAILURES_SHOWN = 10


class _Progress:
    def __init__(self) -> None:
        self.finished: int | None = None

    def __call__(self, finished: int, total: int) -> None:
        if self.finished is None:
            resumed = f"; resuming after {finished} finished earlier" if finished else ""
            note(f"{total} shot{'' if total == 1 else 's'}{resumed}")
            self._line = Progress(finished)
        else:
            self._line.show(finished, total)
        self.finished = finished


def study(
    name: Annotated[
        str,
        typer.Argument(
            metavar="SCENARIO-OR-NAME",
            help="A scenario with [sweep] or [random], your own FILE.py, or a shipped study.",
        ),
    ],
    out: OutFolder = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Shots at a time. The default is one a core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    ] = None,
    plugin: Plugins = None,
    as_json: JsonFlag = False,
) -> None:
    """Run every shot of a sweep or a random study, or a paper's study.

    With a [dataset], the scenario's waveforms are kept in HDF5, and its labels in Parquet.
    With --out, an interrupted study keeps its finished shots, and the same command resumes it.
    """
    from twinline.studies.run import files_of, run_study

    if scheduler:
        logging.disable()  # Dask logs tracebacks for what we report in one message
    progress = _Progress()
    try:
        result = run_study(
            name, out, jobs=jobs, scheduler=scheduler, progress=progress, plugins=plugin or ()
        )
    except (KeyboardInterrupt, SystemExit):
        if progress.finished:
            note(_interrupted(progress.finished, out))
        raise
    if as_json:
        _print_json(result)
    else:
        for table in result.tables:
            say(f"\n{table.title}")
            print_table(table.headings, table.rows)
    for number, shot in islice(result.failed.numbered(), _MOST_FAILURES_SHOWN):
        note(f"Shot {number} failed: {shot['error']}")
    if result.failed:
        note(f"{len(result.failed)} of {len(result.shots)} shots failed")
    if out is not None:
        *first, last = (str(out / name) for name in files_of(result.study))
        note(f"Wrote {', '.join(first)} and {last}")


def _print_json(result: "StudyResult") -> None:
    """Print the result a shot at a time, since the shots may not all fit in memory."""
    print(f'{{"schema": 1, "study": {json.dumps(result.name)}, "shots": [', end="")
    for number, shot in enumerate(result.shots):
        print((", " if number else "") + json.dumps(shot), end="")
    print("]}", flush=True)


def _interrupted(finished: int, out: Path | None) -> str:
    if out is None:
        return "\nInterrupted. Give --out DIR to keep finished shots next time."
    return f"\nInterrupted. {finished} shots are kept in {out}; the same command resumes."
