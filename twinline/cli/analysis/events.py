"""`twinline events`."""

from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from twinline.cli.output import JsonFlag, OutFolder, note, print_json, print_table, say
from twinline.cli.progress import Stages

if TYPE_CHECKING:
    from twinline.analysis.events.result import SortedEvents


def events(
    folder: Annotated[
        Path, typer.Argument(metavar="FOLDER", help="Records, in it or below; or a zip archive.")
    ],
    lines: Annotated[Path, typer.Option(metavar="FOLDER", help="The line files.")],
    out: OutFolder = None,
    watch: Annotated[
        bool, typer.Option("--watch", help="Go on taking records as they arrive, until Ctrl-C.")
    ] = False,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Processes. The default is one a core.")
    ] = None,
    miles: Annotated[bool, typer.Option("--miles", help="Show distances in miles.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Sort a folder of records into events, pair their ends, and locate each fault."""
    from twinline.analysis.events.job import TABLE_FILE, watch_events
    from twinline.analysis.events.result import SortedEvents

    rounds = watch_events(folder, lines, out, jobs=jobs, miles=miles, progress=Stages())
    shown = SortedEvents((), ())
    with closing(rounds), suppress(*((KeyboardInterrupt, SystemExit) if watch else ())):
        for found in rounds:
            if as_json:
                print_json(found.to_json())
            else:
                _print(found, shown, miles)
            if out is not None:
                note(f"Wrote {out / TABLE_FILE}")
            if not watch:
                break
            shown = found
            note(f"Watching {folder}")


def _print(found: "SortedEvents", shown: "SortedEvents", miles: bool) -> None:
    """Print what has changed since `shown`."""
    from twinline.analysis.events.result import HEADINGS

    before = {(each.kind, each.records): each for each in shown.events}
    fresh = [each for each in found.events if before.get((each.kind, each.records)) != each]
    if fresh:
        print_table(HEADINGS, [cells for each in fresh for cells in each.cells(miles)])
        say("")
    for event in fresh:
        for warning in event.warnings:
            say(f"{event.time} {event.line or event.records[0]}: {warning.message}")
    for each in sorted(set(found.unused) - set(shown.unused)):
        say(f"Not used: {each.file}: {each.reason}")
    say(found.totals())
