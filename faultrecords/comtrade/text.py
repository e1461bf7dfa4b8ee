"""The text of a record: its code page, its lines and its fields."""

import codecs
import csv
import re
from contextlib import suppress

PADDING = "\x1a\x00"  # DOS end-of-file marks, and the zeros of a block-wise transfer
_BLANK = PADDING + " \t\ufeff\xa0"
_HIGH_RUN = re.compile(rb"[\x80-\xff]+")


def decode(data: bytes) -> str:
    """Text in whatever code page the device or editor used. It never fails."""
    if wide := wide_encoding(data):
        return data.decode(wide, "replace")
    for encoding in ("utf-8-sig", *_likely_code_pages(data)):
        with suppress(UnicodeDecodeError):
            return data.decode(encoding)
    return data.decode("latin-1")


def wide_encoding(data: bytes) -> str | None:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    head = data[:64]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if len(head) >= 8 and high_bytes.count(0) == len(high_bytes):
            return encoding
    return None


def _likely_code_pages(data: bytes) -> tuple[str, ...]:
    """Only names depend on this guess, since numbers and keywords are ASCII in every code page."""
    runs = _HIGH_RUN.findall(data[:200_000])
    high = b"".join(runs)
    if sum(byte < 0xA0 for byte in high) > 0.08 * len(high) > 1:
        # Japanese pairs mostly lead with 81 to 9F; DOS Cyrillic has its small letters above.
        small = sum(0xA0 <= byte < 0xB0 or 0xE0 <= byte < 0xF0 for byte in high)
        return ("cp866",) if small > 0.4 * len(high) else ("cp932", "cp866")
    if max(map(len, runs), default=0) <= 2:  # accents stand alone; other scripts fill whole words
        return ("cp1252",)
    # Cyrillic letters fill C0 to FF. A quarter of the bytes of Chinese text lie below that.
    if sum(byte < 0xC0 for byte in high) > 0.1 * len(high):
        return "gb18030", "cp1251"
    return "cp1251", "gb18030"


def numbered_lines(text: str) -> list[tuple[int, str]]:
    lines = enumerate(text.replace("\r\n", "\n").replace("\r", "\n").split("\n"), start=1)
    return [(number, line) for number, line in lines if line.strip(_BLANK)]


def separator_of(line: str) -> str:
    """A spreadsheet saves with semicolons or tabs where the comma is the decimal mark."""
    return ";" if ";" in line else "\t" if "\t" in line and line.count(",") < 2 else ","


def split_fields(line: str, separator: str) -> list[str]:
    fields = line.split(separator)
    if '"' in line and line.count('"') % 2 == 0:
        with suppress(csv.Error):
            fields = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [field.strip(_BLANK) for field in fields]


def to_number(field: str) -> float:
    """Raises ValueError. A comma inside a field can only be a decimal mark."""
    return float(field.replace(",", ".").replace("−", "-"))
