"""`twinline scl`: build a station's SCD, add our relays to another's, or make a Wireshark plug-in."""

from pathlib import Path
from typing import Annotated

import typer

from twinline.cli.output import JsonFlag, print_json, say

Output = Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")]


def register(app: typer.Typer) -> None:
    group = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
    group.command()(build)
    app.add_typer(group, name="scl", help="Build and extend SCL files.")


def build(
    scenario: Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario file.")],
    output: Output,
    as_json: JsonFlag = False,
) -> None:
    """Write the station's SCD, with settings derived from the line."""
    from twinline.jobs.station_file import build_scd

    result = build_scd(scenario, output)
    if as_json:
        print_json(result.to_json())
    else:
        say(
            f"Wrote {result.path}: relays {', '.join(result.ieds)} "
            f"and merging units {', '.join(result.merging_units)}."
        )
