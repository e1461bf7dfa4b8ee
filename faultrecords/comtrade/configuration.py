"""Parse a CFG file."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from faultrecords.comtrade import dates
from faultrecords.comtrade.layout import CLOCK_ERRORS_S, VALUE_TYPES
from faultrecords.comtrade.text import numbered_lines, separator_of, split_fields, to_number
from faultrecords.errors import RecordError
from faultrecords.record import AnalogChannel

MAX_CHANNELS = 20_000
MAX_RATES = 10_000
_RATE_RANGE_HZ = (1e-6, 1e10)
# Loose enough to find the line of the channel counts where one of them is miswritten.
_COUNTS = re.compile(r"\W*\d+ ?[A-Z]?\W+(?:\d+ ?[AD](?:\W+\d+ ?[AD]?)?|\d+\W+\d+ ?D)\W*", re.I)
_COUNT_FIELDS = (
    ("the total of channels", ""),
    ("the analog count", "A"),
    ("the status count", "D"),
)


class AnalogColumn(NamedTuple):
    channel: AnalogChannel  # still without values
    gain: float
    offset: float
    largest: float  # the declared bound of the raw values, or NaN


class Rate(NamedTuple):
    hz: float
    last_sample: int


@dataclass(frozen=True)
class Configuration:
    station: str
    device: str
    revision: int  # the one whose rules apply: 1991, 1999 or 2013
    analog: tuple[AnalogColumn, ...]
    status: tuple[str, ...]
    frequency_hz: float
    rates: tuple[Rate, ...]
    start_ns: int
    trigger_ns: int
    data_type: str
    stamp_s: float  # what one count of a DAT stamp stands for
    clock_error_s: float | None
    findings: tuple[tuple[str, str], ...]

    @property
    def samples(self) -> int:
        return self.rates[-1].last_sample


class _Lines:
    """The lines in turn, each as its fields, and messages that name the line."""

    def __init__(self, text: str, source: str) -> None:
        self.source = source
        self.findings: list[tuple[str, str]] = []
        self.line_number = 0
        lines = numbered_lines(text)
        counts = next((i for i, line in enumerate(lines[:8]) if _COUNTS.fullmatch(line[1])), None)
        if counts is None:
            raise RecordError(
                "not_comtrade",
                f"{source}: this is not a COMTRADE configuration, whose second line counts the "
                "channels, as in 8,6A,2D. Name the .cfg or .cff file that the device wrote.",
            )
        self.separator = separator_of(lines[counts][1])
        identity = lines[counts - 1] if counts else (0, "")
        rest = [line for line in lines[counts:] if line[1].strip(self.separator + " ")]
        self._lines = iter([identity, *rest])

    def optional(self) -> list[str]:
        self.line_number, line = next(self._lines, (self.line_number, None))
        if line is None:
            return []
        fields = split_fields(line, self.separator)
        while len(fields) > 1 and not fields[-1]:
            fields.pop()
        return fields

    def take(self, what: str) -> list[str]:
        if fields := self.optional():
            return fields
        raise RecordError(
            "cfg_cut",
            f"{self.source}: the file ends after line {self.line_number}, before {what}. "
            "It was cut short: fetch it from the device again.",
        )

    def number(self, field: str, what: str, default: float | None = None) -> float:
        if not field and default is not None:
            return default
        if not math.isfinite(value := _number_or_nan(field)):
            raise self.error(f"{what} must be a number, not {field[:40]!r}")
        return value

    def count(self, field: str, what: str, most: int) -> int:
        value = self.number(field, what)
        if not value.is_integer() or not 0 <= value <= most:
            raise self.error(f"{what} must be a whole number from 0 to {most}, not {field[:40]}")
        return int(value)

    def error(self, problem: str) -> RecordError:
        return RecordError(
            "bad_cfg",
            f"{self.source}, line {self.line_number}: {problem}. Correct that line, and check "
            "that the channel counts at the top match the lines that follow them.",
        )

    def note(self, code: str, message: str) -> None:
        self.findings.append((code, message))


def parse_configuration(text: str, source: str) -> Configuration:
    lines = _Lines(text, source)
    station, device, revision = _identity(lines)
    analogs, statuses = _channel_counts(lines)
    analog = tuple(_analog(lines, number, revision) for number in range(1, analogs + 1))
    status = tuple(_status(lines, number) for number in range(1, statuses + 1))
    frequency_hz, rates = _frequency_and_rates(lines)
    start, trigger = (" ".join(lines.take(f"the {what} time")) for what in ("start", "trigger"))
    start_ns, trigger_ns = _times_ns(lines, start, trigger, revision)
    data_type = lines.take("the data type")[0].upper()
    if data_type != "ASCII" and data_type not in VALUE_TYPES:
        known = ", ".join(VALUE_TYPES)
        raise lines.error(f"the data type must be ASCII, {known}, not {data_type[:40]!r}")
    multiplier = _multiplier(lines)
    zone_ns = dates.zone_offset_ns("".join(lines.optional()[:1]))
    clock_error_s = _clock_error_s(lines)
    in_ns = revision == 2013 and dates.has_nanoseconds(start)
    return Configuration(
        station,
        device,
        revision,
        analog,
        status,
        frequency_hz,
        rates,
        start_ns - zone_ns,
        trigger_ns - zone_ns,
        data_type,
        multiplier * (1e-9 if in_ns else 1e-6),
        clock_error_s,
        tuple(lines.findings),
    )


def _identity(lines: _Lines) -> tuple[str, str, int]:
    fields = lines.optional()
    year = 1991
    if len(fields) > 2 and re.fullmatch(r"(19|20)[0-9]{2}", fields[-1]):
        year = int(fields.pop())
    revision = 1991 if year <= 1991 else 1999 if year < 2013 else 2013
    if year not in (revision, 2001):  # 2001 is the IEC's edition of 1999
        lines.note("unknown_revision", f"There is no revision {year}; it was read as {revision}.")
    return fields[0], ",".join(fields[1:]), revision


def _channel_counts(lines: _Lines) -> tuple[int, int]:
    counts = []
    fields = [*lines.take("the channel counts"), "", ""]
    for field, (what, letter) in zip(fields, _COUNT_FIELDS, strict=False):
        if not (found := re.fullmatch(rf"\W*(\d+) ?{letter}\W*", field, re.IGNORECASE)):
            form = f"a number and {letter}" if letter else "a plain number"
            raise lines.error(f"{what} must be {form}, as in 8,6A,2D, not {field[:40]!r}")
        counts.append(found[1])
    analogs, statuses = (lines.count(n, "a channel count", MAX_CHANNELS) for n in counts[1:])
    return analogs, statuses


def _analog(lines: _Lines, number: int, revision: int) -> AnalogColumn:
    what = f"analog channel {number}"
    fields = lines.take(what)
    if len(fields) < 6:
        raise lines.error(f"{what} needs 10 or 13 fields, and this line has {len(fields)}")
    if len(fields) > 10:
        fields = _without_spare_fields(lines, fields, what, revision)
    padded = [*fields, *[""] * 7][:13]
    _, name, phase, circuit, unit, a, b, skew, _, most, primary, secondary, side = padded
    name = name or f"#{number}"
    channel = AnalogChannel(
        name,
        unit,
        np.empty(0),
        phase,
        circuit,
        lines.number(primary, f"the primary rating of {name}", 1.0),
        lines.number(secondary, f"the secondary rating of {name}", 1.0),
        {"P": True, "S": False}.get(side[:1].upper()),
        1e-6 * lines.number(skew, f"the skew of {name}", 0.0),
    )
    return AnalogColumn(
        channel,
        lines.number(a, f"the multiplier of {name}"),
        lines.number(b, f"the offset of {name}", 0.0),
        _number_or_nan(most),
    )


def _without_spare_fields(lines: _Lines, fields: list[str], what: str, revision: int) -> list[str]:
    """Spare fields come from commas in the name, which is harmless, or in numbers, which is not."""
    if len(fields) == 13 and (revision > 1991 or fields[-1].isalpha()):
        return fields
    spare = len(fields) - (13 if len(fields) > 13 else 10)
    unit = fields[4 + spare]
    if not re.fullmatch(r"[-+0-9.eE]+", unit) and (unit or len(fields) > 13):
        return [fields[0], ",".join(fields[1 : 2 + spare]), *fields[2 + spare :]]
    # Its last fields are left empty. Split numbers would have pushed others into min and max.
    least, most = map(_number_or_nan, fields[8:10])
    has_bounds = least < most and (revision > 1991 or least < 0)
    if len(fields) <= 13 and (has_bounds or "." in fields[5]):
        return fields
    raise lines.error(
        f"{what} has {len(fields)} fields, not {10 if revision == 1991 else 13}. If its numbers "
        "have decimal commas, they cannot be told from the separators: write decimal points"
    )


def _number_or_nan(field: str) -> float:
    try:
        return to_number(field)
    except ValueError:
        return math.nan


def _status(lines: _Lines, number: int) -> str:
    fields = lines.take(f"status channel {number}")
    if len(fields) < 2:
        raise lines.error(f"status channel {number} needs 3 or 5 fields, and this line has 1")
    return fields[1] or f"#{number}"


def _frequency_and_rates(lines: _Lines) -> tuple[float, tuple[Rate, ...]]:
    first = lines.take("the line frequency")
    if len(first) > 2:
        raise lines.error("the line frequency belongs here, but this looks like another channel")
    frequency_hz = lines.number(".".join(first), "the line frequency", 0.0)
    fields = lines.take("the number of rates")
    if len(fields) > 1:  # the frequency's line was empty, as the standard allows
        count, frequency_hz = lines.count(first[0], "the number of rates", MAX_RATES), 0.0
    else:
        count = lines.count(fields[0], "the number of rates", MAX_RATES)
        fields = lines.take("the sample rate")
    rates = [_rate(lines, fields, 0)]
    while len(rates) < count:
        rates.append(_rate(lines, lines.take("a sample rate"), rates[-1].last_sample))
    if frequency_hz <= 0:
        lines.note("no_frequency", "The record does not give the line frequency.")
    return max(frequency_hz, 0.0), tuple(rates)


def _rate(lines: _Lines, fields: list[str], previous: int) -> Rate:
    if len(fields) not in (2, 3):
        raise lines.error("a sample rate and its last sample number belong here, as in 4800,880")
    hz = lines.number(".".join(fields[:-1]), "the sample rate", 0.0)
    if hz and not _RATE_RANGE_HZ[0] <= hz <= _RATE_RANGE_HZ[1]:
        raise lines.error(f"{hz:g} Hz is not a sample rate")
    last = lines.count(fields[-1], "the last sample number", 9_999_999_999)
    if last < previous:
        raise lines.error(f"sample numbers run on from rate to rate, but {last} follows {previous}")
    return Rate(hz, last)


def _times_ns(lines: _Lines, start: str, trigger: str, revision: int) -> tuple[int, int]:
    start_ns, trigger_ns = (dates.parse_time_ns(t, revision == 1991) for t in (start, trigger))
    if start_ns is None or trigger_ns is None:
        lines.note(
            "bad_time",
            f"{(trigger if start_ns else start)[:40]!r} is not a date and time, so this record "
            "cannot be set against another by its clock.",
        )
        return start_ns or 0, start_ns or 0
    return start_ns, trigger_ns


def _multiplier(lines: _Lines) -> float:
    multiplier = lines.number(".".join(lines.optional()[:2]), "the time multiplier", 1.0)
    if not 0 <= multiplier <= 1e12:
        raise lines.error(f"{multiplier:g} is not a time multiplier")
    return multiplier or 1.0


def _clock_error_s(lines: _Lines) -> float | None:
    error_s = CLOCK_ERRORS_S.get("".join(lines.optional()[:1]).upper())
    if error_s == math.inf:
        lines.note("clock_failed", "The device says that its clock had failed.")
    elif error_s:
        message = f"The device says that its clock was unlocked, and off by up to {error_s:g} s."
        lines.note("clock_unlocked", message)
    return error_s
