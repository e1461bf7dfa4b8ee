"""What the commands on a real interface share: their options, and how they log events."""

import sys
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from twinline.cli.output import note, print_json, say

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
        help="With --mqtt, obey a station's commands that are signed with this token. The file is "
        "made if missing. The variable TWINLINE_TOKEN goes before it.",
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

_HEAD = ("schema", "event", "ied", "time", "id")


def split_names(given: Iterable[str]) -> list[str]:
    names = (name for text in given for name in text.replace(",", " ").split())
    return list(dict.fromkeys(names))


def event_printer(as_json: bool) -> Callable[[Mapping[str, Any]], None]:
    """A log that goes to a file or a pipe is for programs, so it is JSON without being asked."""
    return _show_json if as_json or not sys.stdout.isatty() else _show_text


def _show_json(event: Mapping[str, Any]) -> None:
    _note_notices(event)
    print_json(event)


def _show_text(event: Mapping[str, Any]) -> None:
    _note_notices(event)
    say(f"{event['time'][11:23]}Z {event['ied']} {event['event']} {_details(event)}".rstrip())


def _note_notices(event: Mapping[str, Any]) -> None:
    for notice in event.get("notices", ()):
        note(f"{event['ied']}: {notice['message']}")


def _details(event: Mapping[str, Any]) -> str:
    match event:
        case {"message": message}:
            return str(message)
        case {"event": "ready"}:
            return f"on {' and '.join(event['interfaces'])}"
        case {"location": location}:
            warnings = [warning["message"] for warning in location["warnings"]]
            return " ".join([_place(location), *warnings])
    return " ".join(f"{key}={value}" for key, value in event.items() if key not in _HEAD)


def _place(location: Mapping[str, Any]) -> str:
    if location["distance_km"] is None:
        return "not found."
    nearest, furthest = location["range_km"]
    return (
        f"{location['fault_type']} at {location['distance_km']:.2f} km from "
        f"{location['from_bus']} ({nearest:.2f} to {furthest:.2f}), by {location['method']}."
    )
