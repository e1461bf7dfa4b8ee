"""`twinline line`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from twinline.cli.output import JsonFlag, note, print_json, say


def line(
    record: Annotated[
        Path, typer.Argument(metavar="RECORD", help="An SEL relay's record, with its settings.")
    ],
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="LINE", help="Write the line file.")
    ] = None,
    remote: Annotated[
        Path | None, typer.Option(metavar="REC", help="A record of the far end's recorder.")
    ] = None,
    name: Annotated[
        str | None, typer.Option(metavar="TEXT", help="The line's name.  [default: LINE's]")
    ] = None,
    length_unit: Annotated[
        Literal["km", "mi"] | None,
        typer.Option(metavar="km|mi", help="The unit of the relay's length, where it gives none."),
    ] = None,
    length_km: Annotated[
        float | None, typer.Option(metavar="KM", help="The length, in place of the relay's.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Write a line file from the settings that a relay saved with its record."""
    from twinline.analysis.line_from_record import line_from_record

    result = line_from_record(
        record, output, remote=remote, name=name, length_unit=length_unit, length_km=length_km
    )
    if as_json:
        print_json(result.to_json())
    else:
        say(result.text.rstrip())
    if output is not None:
        note(f"Wrote {output}")
