"""The dates, times and zones of a CFG file."""

import re
from datetime import UTC, datetime

_TIME = re.compile(
    r"(\d{1,4})[/.-](\d{1,2})[/.-](\d{1,4})[ T]+(\d\d?): ?(\d\d?): ?(\d\d?)(?:[.,: ](\d{0,18}))?"
)
_ZONE = re.compile(r"([+-]?)(\d{1,2})(?:[h:](\d\d)?)?", re.IGNORECASE)


def parse_time_ns(text: str, month_first: bool) -> int | None:
    """Unix time as if the zone were UTC. Day and month change places if only that makes a date."""
    match = _TIME.fullmatch(text)
    if match is None:
        return None
    day, month, year, hour, minute, second = map(int, match.groups()[:6])
    if len(match[1]) == 4:
        year, day = day, year
    elif day <= 12 and (month_first or month > 12):
        day, month = month, day
    if year < 100:
        year += 2000 if year < 70 else 1900
    try:
        minute_s = int(datetime(year, month, day, hour, minute, tzinfo=UTC).timestamp())
    except ValueError:
        return None
    if second > 60 or not 1900 <= year <= 2200:  # 60 is a leap second
        return None
    return (minute_s + second) * 10**9 + int((match[7] or "").ljust(9, "0")[:9])


def has_nanoseconds(text: str) -> bool:
    match = _TIME.fullmatch(text)
    return match is not None and len(match[7] or "") > 6


def zone_offset_ns(time_code: str) -> int:
    """How far a time code such as `-5h30` is ahead of UTC; 0 for `x`, which means none."""
    match = _ZONE.fullmatch(time_code)
    if match is None:
        return 0
    minutes = 60 * int(match[2]) + int(match[3] or 0)
    return (-1 if match[1] == "-" else 1) * minutes * 60 * 10**9
