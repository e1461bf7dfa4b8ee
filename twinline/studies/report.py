"""A study's files: the table of shots, its plots and its report."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from pathlib import Path

from twinline.files.output.atomic import replacing, write_whole
from twinline.files.output.staging import file_stem
from twinline.files.output.tables import csv_text
from twinline.studies.journal import Rows
from twinline.studies.model import Row, Study, Table

_MOST_FAILURES_SHOWN = 50


def write_table(path: Path, rows: Rows) -> None:
    """A row for each shot, with a column for each value, named by the path that leads to it."""
    headings = columns_of(rows)
    with replacing(path) as stream:
        stream.write(csv_text(headings, []).encode())
        for row in flat_rows(rows):
            stream.write(csv_text([_text(row.get(key)) for key in headings], []).encode())


def flat_rows(rows: Rows) -> Iterator[dict[str, object]]:
    return (_flatten(row, {"shot": number}) for number, row in rows.numbered())


def columns_of(rows: Rows) -> list[str]:
    return as_columns(dict.fromkeys(chain.from_iterable(flat_rows(rows))))


def as_columns(keys: Iterable[str]) -> list[str]:
    columns = [key for key in keys if not key.endswith("schema")]
    # A location that is null in one shot and a table in another needs no column of its own.
    parents = {key.rpartition(".")[0] for key in columns}
    first = ["shot", *(key for key in columns if key.startswith("case.")), "valid", "error"]
    return first + [key for key in columns if key not in parents and key not in first]


def _text(value: object) -> object:
    return json.dumps(value) if isinstance(value, list | bool) else value


def _flatten(table: Mapping[str, object], cells: Row, prefix: str = "") -> Row:
    for key, value in table.items():
        if isinstance(value, dict):
            _flatten(value, cells, f"{prefix}{key}.")
        elif key == "warnings" and isinstance(value, list):
            codes = (each.get("code", each) if isinstance(each, dict) else each for each in value)
            cells[prefix + key] = " ".join(map(str, codes))
        else:
            cells[prefix + key] = value
    return cells


def write_report(
    folder: Path, study: Study, valid: Rows, failed: Rows, tables: Sequence[Table]
) -> None:
    from twinline.reports.page import render
    from twinline.reports.plots import png, svg

    plots = study.draw(valid) if valid else ()
    drawings = [(plot.caption, svg(plot.figure, plot.caption)) for plot in plots]
    for plot, (_, drawing) in zip(plots, drawings, strict=True):
        write_whole(folder / f"{file_stem(plot.name)}.png", png(plot.figure))
        write_whole(folder / f"{file_stem(plot.name)}.svg", drawing)
    page = render(
        "study.html",
        study=study,
        conclusions=study.conclude(valid) if valid else (),
        shots=len(valid) + len(failed),
        failed=len(failed),
        failures=islice(failed.numbered(), _MOST_FAILURES_SHOWN),
        plots=drawings,
        tables=tables,
    )
    write_whole(folder / "report.html", page)
