"""`twinline ied`."""

from pathlib import Path
from typing import Annotated

import typer

from twinline.cli.lan.events import event_printer
from twinline.cli.lan.options import Arm, Interfaces, Mqtt, NoSimulate, TokenFile, split_names
from twinline.cli.output import JsonFlag, Plugins
from twinline.errors import TwinlineError


def ied(
    context: typer.Context,
    scd: Annotated[Path, typer.Option("--scd", metavar="SCD", help="The station's SCD.")],
    name: Annotated[
        list[str],
        typer.Option("--name", metavar="NAME...", help="The relays to run, such as S1 S2."),
    ],
    interface: Interfaces,
    arm: Arm = False,
    no_simulate: NoSimulate = False,
    out: Annotated[
        Path | None, typer.Option("--out", metavar="DIR", help="Keep COMTRADE records here.")
    ] = None,
    mqtt: Mqtt = None,
    token_file: TokenFile = None,
    mms: Annotated[
        str | None,
        typer.Option(
            "--mms",
            metavar="HOST:PORT",
            help="Serve the data model and the records by MMS. A port alone means loopback. "
            "Controls are off unless the variable TWINLINE_MMS_PASSWORD is set.",
        ),
    ] = None,
    plugin: Plugins = None,
    as_json: JsonFlag = False,
) -> None:
    """Run relays of an SCD on a network interface, until stopped.

    Without --arm they listen and report, and send nothing.
    """
    from twinline.lab.daemons.relays import run_relays
    from twinline.runtime.wire.safety import Access

    if not (names := split_names([*name, *context.args])):
        raise TwinlineError("no_name", "--name is empty. Name a relay of the SCD, such as S1.")
    access = Access(interface, arm, simulate=not no_simulate)
    run_relays(scd, names, access, event_printer(as_json), out, mqtt, mms, token_file, plugin or ())
