"""The options of the commands that use a network interface."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

Interfaces = Annotated[
    list[str],
    typer.Option(
        "--interface",
        "-i",
        metavar="IF",
        help="An interface's name, or a subnet such as 172.30.61.0/24 that holds its address. "
        "Give it twice for PRP's LAN A and LAN B.",
    ),
]
Mqtt = Annotated[
    str | None,
    typer.Option(
        "--mqtt",
        metavar="URL",
        envvar="TWINLINE_MQTT",
        help="Publish events to mqtt[s]://[USER:PASSWORD@]HOST[:PORT].",
    ),
]
TokenFile = Annotated[
    Path | None,
    typer.Option(
        "--token-file",
        metavar="FILE",
        envvar="TWINLINE_TOKEN_FILE",
        help="With --mqtt, obey a console's commands that are signed with this token. The file is "
        "made if missing. The variable TWINLINE_TOKEN overrides it.",
    ),
]
Arm = Annotated[bool, typer.Option("--arm", help="Allow frames to be sent on the interface.")]
NoSimulate = Annotated[
    bool,
    typer.Option("--no-simulate", help="Do not mark frames as simulated: every relay obeys them."),
]
SmpSynch = Annotated[
    int | None,
    typer.Option(
        "--force-smp-synch",
        min=0,
        max=254,
        metavar="N",
        help="Claim this smpSynch, whatever the clock's state. Otherwise it is 2 on a "
        "disciplined host and 1 elsewhere.",
    ),
]


def split_names(given: Iterable[str]) -> list[str]:
    names = (name for text in given for name in text.replace(",", " ").split())
    return list(dict.fromkeys(names))
