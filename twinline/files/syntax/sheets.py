"""Tables as spreadsheets save them: any encoding, delimiter and decimal mark."""

import csv
import io
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from twinline.errors import TwinlineError
from twinline.files.syntax.text import read_text

_DELIMITERS = ";\t,|"
_TITLE_ROWS = 30
_GROUPED = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")


@dataclass(frozen=True)
class CsvSheet:
    path: Path
    headings: list[str]
    rows: list[tuple[int, list[str]]]  # each with its line in the file; all as wide as the headings
    delimiter: str

    def error(self, line: int, problem: str) -> TwinlineError:
        return TwinlineError("bad_table", f"{self.path}:{line}: {problem}")

    def numbers(self, column: int, may_be_grouped: bool = False) -> list[float | None]:
        """A column's numbers, with None for an empty cell.

        `may_be_grouped` allows thousands separators, for values that can be that large.
        """
        texts = [re.sub(r"[\s'\u2019°]", "", row[column]).replace("−", "-") for _, row in self.rows]
        mark = self._decimal_mark(texts, may_be_grouped)
        grouping = "," if mark == "." else "."
        values: list[float | None] = []
        for (line, row), text in zip(self.rows, texts, strict=True):
            if re.fullmatch(rf"-?\d{{1,3}}(\{grouping}\d{{3}})+(\{mark}\d*)?", text):
                text = text.replace(grouping, "")
            try:
                value = float(text.replace(mark, ".")) if grouping not in text else math.nan
            except ValueError:
                value = math.nan
            if text and not math.isfinite(value):
                raise self.error(
                    line,
                    f"{self.headings[column]} is {row[column][:40]!r}. Write a plain number, with "
                    "the same decimal mark throughout; the heading gives the unit.",
                )
            values.append(value if text else None)
        return values

    def _decimal_mark(self, texts: list[str], may_be_grouped: bool) -> str:
        marked = [text for text in texts if re.search("[.,]", text)]
        for text in marked:
            last = re.findall("[.,]", text)[-1]
            if text.count(last) == 1 and not (may_be_grouped and _GROUPED.fullmatch(text)):
                return str(last)
        # Only thousands are marked, so the other mark is the decimal one.
        return "," if marked and "." in marked[0] else "."


def read_sheet(path: str | Path, is_heading: Callable[[list[str]], bool], example: str) -> CsvSheet:
    """The table under the first row that `is_heading`. Titles and empty rows are passed over."""
    path = Path(path)
    text = read_text(path, "CSV")
    for delimiter in _DELIMITERS:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [(reader.line_num, [" ".join(cell.split()) for cell in row]) for row in reader]
        except csv.Error:
            continue
        rows = [(line, row) for line, row in rows if any(row)]
        for index, (_, headings) in enumerate(rows[:_TITLE_ROWS]):
            if is_heading(headings):
                return _sheet(path, headings, rows[index + 1 :], delimiter)
    raise TwinlineError(
        "bad_table", f"{path}: no row of headings is found. Start the table like this: {example}"
    )


def _sheet(
    path: Path, headings: list[str], rows: list[tuple[int, list[str]]], delimiter: str
) -> CsvSheet:
    width = len(headings)
    kept = [(line, (row + [""] * width)[:width]) for line, row in rows if row != headings]
    sheet = CsvSheet(path, headings, kept, delimiter)
    for line, row in rows:
        if any(row[width:]):
            raise sheet.error(
                line,
                f"has more cells than there are headings. Put quotes round any value that holds "
                f"{delimiter!r}.",
            )
    return sheet
