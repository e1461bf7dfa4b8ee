"""`twinline inspect`."""

from pathlib import Path
from typing import Annotated

import typer

from twinline.cli.output import JsonFlag, note


def inspect(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A capture, an SCL file or a record.")
    ],
    scd: Annotated[
        Path | None,
        typer.Option("--scd", metavar="SCD", help="Say how a capture differs from this file."),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="DIR", help="Draw an SCL file's dataflow in this folder."),
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Exit 1 if there are findings.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Show what a file holds, and what is wrong with it."""
    from twinline.analysis.inspection.dispatch import inspect_file
    from twinline.cli.inspection import show_inspection
    from twinline.files.records.kinds import FileKind, kind_of

    result = inspect_file(file, scd, out)
    if scd and (kind := kind_of(file)) is not FileKind.CAPTURE:
        note(f"{file}: is {kind}, and --scd is only for a capture, so it was not used.")
    show_inspection(result, as_json, strict)
