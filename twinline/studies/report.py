"""A study's files: the table of shots, its plots and its report."""

import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path

from twinline.files.atomic import replacing, write_whole
from twinline.files.csv_output import csv_text
from twinline.files.output import file_stem
from twinline.studies.journal import Rows
from twinline.studies.model import Study, Table

_MOST_FAILURES_SHOWN = 50


def write_table(path: Path, rows: Rows) -> None:
    """A row for each shot, with a column for each value, named by the path that leads to it."""
    headings = columns_of(rows)
    with replacing(path) as stream:
        stream.write(csv_text(headings, []).encode())
        for row in flat_rows(rows):
            stream.write(csv_text([_text(row.get(key)) for key in headings], []).encode())


def flat_rows(rows: Rows) -> Iterator[dict[str, object]]:
    return ({"shot": number, **dict(_cells(row))} for number, row in rows.numbered())


def columns_of(rows: Rows) -> list[str]:
    keys = dict.fromkeys(key for row in flat_rows(rows) for key in row)
    columns = [key for key in keys if not key.endswith("schema")]
    # A location that is null in one shot and a table in another needs no column of its own.
    parents = {key.rpartition(".")[0] for key in columns}
    first = ["shot", *(key for key in columns if key.startswith("case.")), "valid", "error"]
    return first + [key for key in columns if key not in parents and key not in first]


def _text(value: object) -> object:
    return json.dumps(value) if isinstance(value, list | bool) else value


def _cells(table: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _cells(value, f"{prefix}{key}.")
        elif key == "warnings" and isinstance(value, list):
            codes = (each.get("code", each) if isinstance(each, dict) else each for each in value)
            yield prefix + key, " ".join(map(str, codes))
        else:
            yield prefix + key, value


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
