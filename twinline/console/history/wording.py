"""An event in one line, for the history and its export."""

from collections.abc import Mapping
from typing import Any

from twinline.reports.fault import fault_words

HEAD = ("schema", "event", "ied", "time", "id")
_LONGEST = 1000


def summary(event: Mapping[str, Any]) -> str:
    try:
        words = _words(event)
    except (LookupError, TypeError, ValueError, OverflowError):  # anyone may publish on a broker
        words = _fields(event)
    return words[:_LONGEST].encode(errors="replace").decode()


def _words(event: Mapping[str, Any]) -> str:
    match event:
        case {"event": "answer", "accepted": False}:
            return f"Refused. {event['message']}"
        case {"event": "recovered", "message": message}:
            return f"Alarm cleared: {message}"
        case {"event": "trip_phases", "fault_type": fault_type}:
            return f"The fault that it tripped for is {fault_type}."
        case {"event": "reclose", "state": state, "message": message}:
            return f"Reclose {state}. {message}"
        case {"message": message}:
            return str(message)
        case {"event": "ready"}:
            return "Started."
        case {"event": "heard"}:
            return "Every relay is heard."
        case {"event": "restored"}:
            return "The line is restored."
        case {"event": "fault"}:
            return f"{fault_words(event)}."
        case {"event": "shot"}:
            return "A shot with no fault begins."
        case {"event": "trip", "poles": "A" | "B" | "C" as pole}:
            return f"Tripped pole {pole} by {event['element']}."
        case {"event": "poles"}:
            return f"Breaker {event['terminal']} has only {event['open_poles']} open."
        case {"event": "source_breaker"}:
            return f"The source of bus {event['bus']} is {'on' if event['closed'] else 'cut off'}."
        case {"event": "trip"}:
            return f"Tripped by {event['element']}."
        case {"event": "breaker"}:
            return f"Breaker {event['terminal']} is {'closed' if event['closed'] else 'open'}."
        case {"event": "settings_group"}:
            return f"Settings for a parallel circuit {str(event['group']).replace('_', ' ')}."
        case {"event": "record"}:
            return f"Wrote {event['path']}."
        case {"event": "location", "location": {"distance_km": None, "warnings": warnings}}:
            return " ".join(["Not located.", *(each["message"] for each in warnings)])
        case {"event": "location", "location": found}:
            nearest, furthest = found["range_km"]
            place = f"{found['distance_km']:.2f} km from {found['from_bus']}"
            said = f"{found['fault_type']} at {place} ({nearest:.2f} to {furthest:.2f} km)."
            return " ".join([said, *(each["message"] for each in found["warnings"])])
    return _fields(event)


def _fields(event: Mapping[str, Any]) -> str:
    return " ".join(f"{key}={value}" for key, value in event.items() if key not in HEAD)
