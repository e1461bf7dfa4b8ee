"""What a user says about a record's channels, in the one-line form of the command line."""

import math
import re
from dataclasses import dataclass
from typing import Any

from faultrecords.errors import RecordError

_EXAMPLE = "i=IAW,IBW,ICW; v=VAY,VBY,VCY; ct=1200/5; vt=230000/115; polarity=reversed"


@dataclass(frozen=True)
class Overrides:
    """A channel is an id or `#number`; `-IB` turns one over, and `IAW+IAX` adds two."""

    currents: tuple[str, ...] | None = None
    voltages: tuple[str, ...] | None = None  # empty: use none
    residual: str | None = None
    bay: str | None = None  # text that the wanted channels' ids or circuit fields contain
    ct_ratio: float | None = None
    vt_ratio: float | None = None
    is_primary: bool | None = None
    reversed: bool = False
    frequency_hz: float | None = None


def parse_overrides(text: str | None) -> Overrides:
    settings: dict[str, Any] = {}
    for part in filter(str.strip, (text or "").split(";")):
        key, _, value = (piece.strip() for piece in part.partition("="))
        try:
            field, parse = _KEYS[key.lower()]
            if field in settings or not value:
                raise ValueError("give it one value, once")
            settings[field] = parse(value)
        except KeyError:
            raise _error(part, f"the keys are {', '.join(_KEYS)}") from None
        except ValueError as error:
            raise _error(part, str(error)) from None
    return Overrides(**settings)


def _error(part: str, problem: str) -> RecordError:
    return RecordError(
        "bad_channel_map",
        f'The channel map cannot be read at {part.strip()!r}: {problem}. Example: "{_EXAMPLE}".',
    )


def _phases(value: str) -> tuple[str, ...]:
    names = tuple(name.strip() for name in value.split(","))
    if len(names) != 3 or not all(names) or len(set(names)) != 3:
        raise ValueError("name three channels, for phases A, B and C, and end with a semicolon")
    return names


def _positive(value: str) -> float:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", value.strip()):
        raise ValueError("that comma could mark decimals or thousands, so write a point or nothing")
    try:
        number = float(value.replace(",", "."))
    except ValueError:
        number = math.nan
    if not 1e-9 < number < 1e9:
        raise ValueError("that needs a positive number, without a unit")
    return number


def _ratio(value: str) -> float:
    primary, _, secondary = value.replace(":", "/").partition("/")
    return _positive(primary) / _positive(secondary or "1")


def _either(value: str, yes: str, no: str) -> bool:
    if value.lower() not in (yes, no):
        raise ValueError(f"write {yes} or {no}")
    return value.lower() == yes


_KEYS: dict[str, tuple[str, Any]] = {
    "i": ("currents", _phases),
    "v": ("voltages", lambda value: () if value.lower() == "none" else _phases(value)),
    "in": ("residual", str),
    "bay": ("bay", str),
    "ct": ("ct_ratio", _ratio),
    "vt": ("vt_ratio", _ratio),
    "values": ("is_primary", lambda value: _either(value, "primary", "secondary")),
    "polarity": ("reversed", lambda value: _either(value, "reversed", "normal")),
    "hz": ("frequency_hz", _positive),
}
