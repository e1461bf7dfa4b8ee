"""How the commands that run until stopped log their events."""

import sys
from collections.abc import Callable, Mapping
from typing import Any

from twinline.cli.output import note, print_json, say

_HEAD = ("schema", "event", "ied", "time", "id")


def event_printer(as_json: bool) -> Callable[[Mapping[str, Any]], None]:
    """Print events as text on a terminal, and as JSON with --json or into a file or pipe."""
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
