"""Parse a DAT file, ASCII or binary."""

import io
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from faultrecords.comtrade.configuration import AnalogColumn, Configuration
from faultrecords.comtrade.layout import MISSING_STAMP, row_type
from faultrecords.comtrade.text import PADDING, decode, separator_of, split_fields, to_number
from faultrecords.errors import RecordError
from faultrecords.record import AnalogChannel, Samples, StatusChannel

_ASCII_MISSING = {1991: 999_999, 1999: 99_999}
_LINES_AT_ONCE = 20_000
# A line without any is a spreadsheet's heading. One with any is a row, however damaged.
_HAS_NUMBER = re.compile(r'(?:^|[,;\t])[ "]{0,20}[-+]?\d+[ "]{0,20}[,;\t]')
_STARTS_WITH_NUMBER = re.compile(r'[\s"]*[-+]?\d')


class DataFile(NamedTuple):
    stamps: Samples  # NaN where missing
    analog: tuple[AnalogChannel, ...]
    status: tuple[StatusChannel, ...]
    findings: tuple[tuple[str, str], ...]


def parse_data(content: bytes, cfg: Configuration, source: str) -> DataFile:
    parse = _parse_ascii if cfg.data_type == "ASCII" else _parse_binary
    # Damaged bytes can be any float at all. What is not finite after scaling counts as missing.
    with np.errstate(all="ignore"):
        return parse(content, cfg, source)


def _parse_binary(content: bytes, cfg: Configuration, source: str) -> DataFile:
    layout = row_type(cfg.data_type, len(cfg.analog), len(cfg.status))
    rows = np.frombuffer(content, layout, len(content) // layout.itemsize)
    unpadded = len(content.rstrip(PADDING.encode()))
    rows = rows[: max(-(-unpadded // layout.itemsize), _exact_rows(rows, cfg))]
    if len(rows) != cfg.samples and _numbering_is_noise(rows["number"]):
        raise RecordError(
            "dat_mismatch",
            f"{source}: its bytes are not rows of {len(cfg.analog)} analog and {len(cfg.status)} "
            f"status channels in {cfg.data_type}. Either it belongs to another .cfg file, or it "
            "was altered by being copied as text. Fetch both files from the device again.",
        )
    findings = _check_count(len(rows), cfg, source)
    rows = rows[: cfg.samples or None]
    analog = tuple(
        _scaled(column, rows["analog"][:, index], cfg) for index, column in enumerate(cfg.analog)
    )
    stamps = np.where(rows["stamp"] == MISSING_STAMP, np.nan, rows["stamp"])
    return DataFile(stamps, analog, _statuses(rows["status"], cfg), findings)


def _exact_rows(rows: NDArray[np.void], cfg: Configuration) -> int:
    """Rows of zeros are samples, not padding, from a writer that numbers none of its rows."""
    return len(rows) if len(rows) == cfg.samples and not rows["number"].any() else 0


def _numbering_is_noise(numbers: NDArray[np.uint32]) -> bool:
    steps = np.diff(numbers[:1000].astype(np.int64))
    return len(steps) > 2 and bool(np.mean((steps == 1) | (numbers[1:1000] == 0)) < 0.7)


def _parse_ascii(content: bytes, cfg: Configuration, source: str) -> DataFile:
    first_status = 2 + len(cfg.analog)
    blocks, bits = [np.empty((0, first_status))], [np.empty((0, -(-len(cfg.status) // 8)), "u1")]
    for block in _ascii_blocks(content, cfg, source):
        blocks.append(block[:, :first_status].copy())
        bits.append(np.packbits(block[:, first_status:] > 0, axis=1, bitorder="little"))
    findings = _check_count(sum(map(len, blocks)), cfg, source)
    table = np.concatenate(blocks)[: cfg.samples or None]
    packed = np.concatenate(bits)[: len(table)]
    blocks.clear()
    analog = tuple(_scaled(column, table[:, 2 + i], cfg) for i, column in enumerate(cfg.analog))
    return DataFile(table[:, 1].copy(), analog, _statuses(packed, cfg), findings)


def _ascii_blocks(content: bytes, cfg: Configuration, source: str) -> Iterator[Samples]:
    width = 2 + len(cfg.analog) + len(cfg.status)
    text = decode(content).rstrip(PADDING)
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    del text
    has_line_end = not lines[-1]
    first = next((i for i, line in enumerate(lines[:5]) if _HAS_NUMBER.search(line)), 0)
    separator = separator_of(lines[first])
    while lines and not any(split_fields(lines[-1], separator)):
        lines.pop()
    if lines:
        last = split_fields(lines[-1], separator)
        # A status is one digit, but an analog value at the end of a cut file may have had more.
        may_be_cut = not last[-1] if cfg.status else sum(map(bool, lines[first:])) < cfg.samples
        if len(last) < width or (len(last) == width and may_be_cut and not has_line_end):
            lines.pop()
    for start in range(first, len(lines), _LINES_AT_ONCE):
        chunk = lines[start : start + _LINES_AT_ONCE]
        block = _loaded_rows(chunk, separator, width)
        yield _parsed_rows(chunk, separator, width, source, start + 1) if block is None else block


def _loaded_rows(lines: list[str], separator: str, width: int) -> Samples | None:
    text = "\n".join(line.rstrip(separator) for line in lines)
    if not _STARTS_WITH_NUMBER.match(text):
        return None
    for _ in range(2):  # the first pass fills every other field of a run of empty ones
        text = text.replace(2 * separator, f"{separator}nan{separator}")
    try:
        block = np.loadtxt(io.StringIO(text), delimiter=separator, comments=None, ndmin=2)
    except ValueError:
        return None
    return block if block.shape[1] == width else None


def _parsed_rows(lines: list[str], separator: str, width: int, source: str, first: int) -> Samples:
    """The slow way, for quotes, decimal commas and errors."""
    rows = []
    for number, line in enumerate(lines, start=first):
        fields = split_fields(line, separator)
        if not any(fields):
            continue
        try:
            row = [to_number(field) if field else np.nan for field in fields[:width]]
        except ValueError:
            raise RecordError(
                "bad_dat",
                f"{source}, line {number}: {line[:60]!r} is not a row of numbers. Correct that "
                "line, or the data type in the .cfg file if this one is binary.",
            ) from None
        if len(fields) < width or any(fields[width:]):
            raise RecordError(
                "dat_mismatch",
                f"{source}, line {number}: there are {len(fields)} fields, and the configuration "
                f"calls for {width}. Check that the two files belong together, and that decimal "
                "commas are not mixed with commas as separators.",
            )
        rows.append(row)
    return np.array(rows).reshape(-1, width)


def _check_count(rows: int, cfg: Configuration, source: str) -> tuple[tuple[str, str], ...]:
    if rows == 0:
        raise RecordError(
            "dat_cut",
            f"{source}: it holds none of the {cfg.samples} samples declared: the data file is "
            "empty or was cut short. Fetch it from the device again.",
        )
    if rows < cfg.samples:
        message = f"The data file was cut short: it holds {rows} of the {cfg.samples} samples."
        return (("dat_cut", message),)
    if rows > cfg.samples > 0:
        message = f"The data file holds {rows} samples; only the {cfg.samples} declared were read."
        return (("extra_samples", message),)
    return ()


def _scaled(column: AnalogColumn, raw: NDArray[Any], cfg: Configuration) -> AnalogChannel:
    values = raw.astype(np.float64)
    if cfg.data_type == "ASCII":
        # Writers mix up the revisions' markers, so another's counts too if it is out of range.
        markers = [
            float(marker)
            for revision, marker in _ASCII_MISSING.items()
            if revision == cfg.revision or not column.largest >= marker
        ]
    else:
        markers = [np.finfo(raw.dtype).min if raw.dtype.kind == "f" else np.iinfo(raw.dtype).min]
    for marker in markers:
        values[values == marker] = np.nan
    values *= column.gain
    values += column.offset
    values[np.isinf(values)] = np.nan
    return replace(column.channel, values=values)


def _statuses(packed: NDArray[np.uint8], cfg: Configuration) -> tuple[StatusChannel, ...]:
    by_byte = np.ascontiguousarray(packed.T)
    return tuple(
        StatusChannel(name, by_byte[index // 8], 1 << index % 8)
        for index, name in enumerate(cfg.status)
    )
