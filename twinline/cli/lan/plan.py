"""`twinline test`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from twinline.cli.lan import options
from twinline.cli.output import (
    EXIT_CHECK_FAILED,
    JsonFlag,
    OutFolder,
    Plugins,
    note,
    print_json,
    print_table,
    say,
)

if TYPE_CHECKING:
    from twinline.reports.document import PrintedTable


def run_test(
    plan: Annotated[Path, typer.Argument(help="The test plan, or type-test for the shipped one.")],
    interface: options.Interfaces = [],  # noqa: B006
    arm: options.Arm = False,
    no_simulate: options.NoSimulate = False,
    scd: Annotated[
        Path | None, typer.Option("--scd", metavar="SCD", help="Use this SCD, not the plan's.")
    ] = None,
    relay: Annotated[
        str | None, typer.Option(metavar="NAME", help="Test this IED, not the plan's.")
    ] = None,
    mms: Annotated[
        str | None,
        typer.Option(metavar="HOST[:PORT]", help="Reach the relay's MMS here, not at the plan's."),
    ] = None,
    out: OutFolder = None,
    resume: Annotated[
        bool, typer.Option("--resume", help="Go on with the unfinished test in the --out folder.")
    ] = False,
    compare: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="Compare, in the report, with this earlier test's folder."
        ),
    ] = None,
    plugin: Plugins = None,
    smp_synch: options.SmpSynch = None,
    as_json: JsonFlag = False,
) -> None:
    """Run a test plan against a relay, and judge each shot.

    With --interface the relay may be any maker's. Without it, twinline's own runs in virtual time.
    Exits 1 unless every shot passed.
    """
    from twinline.testing.job import run_plan
    from twinline.testing.report import tables

    result = run_plan(
        plan,
        interface=interface,
        arm=arm,
        simulate=not no_simulate,
        scd=scd,
        relay=relay,
        out=out,
        smp_synch=smp_synch,
        mms=mms,
        resume=resume,
        compare=compare,
        plugins=plugin or (),
        progress=note,
    )
    if as_json:
        print_json(result.to_json())
    else:
        _print(tables.overview(result.groups))
        for title, grid in tables.of_sweeps(result):
            say(f"\n{title}")
            _print(grid)
        say(f"\n{result.summary()}" + (f" See {out / 'report.html'} or .pdf." if out else ""))
    if result.verdict != "passed":
        raise typer.Exit(EXIT_CHECK_FAILED)


def _print(grid: "PrintedTable") -> None:
    print_table(grid.headings, ([getattr(cell, "text", cell) for cell in row] for row in grid.rows))
