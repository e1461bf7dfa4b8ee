"""The text of a record: its code page, its lines and its fields."""

import csv
import json
from contextlib import suppress

from chardetng_py import detect

PADDING = "\x1a\x00"  # DOS end-of-file marks, and the zeros of a block-wise transfer
_BLANK = PADDING + " \t\ufeff\xa0"
_SAMPLE = 2**21  # bytes: only a table of numbers is longer


def decode(data: bytes) -> str:
    """As a browser in western Europe would. JSON's rule tells the forms of Unicode apart."""
    form = json.detect_encoding(data)
    encoding = detect(data[:_SAMPLE], allow_utf8=True, tld=b"pt") if form == "utf-8" else form
    return data.decode(encoding, "replace")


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
