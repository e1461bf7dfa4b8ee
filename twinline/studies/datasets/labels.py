"""The table of shots as Parquet, with a type for each column."""

import json
from collections import defaultdict
from itertools import islice
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from twinline.files.output.atomic import replacing
from twinline.studies.datasets.layout import SCHEMA
from twinline.studies.journal import Rows
from twinline.studies.report import as_columns, flat_rows

_ROWS_AT_ONCE = 2000
_NUMBERS = "numbers"  # a list of them, such as an impedance
# By the kinds of value that a column holds. Any other mixture is kept as text.
_TYPES = {
    frozenset[object](): pa.null(),
    frozenset({bool}): pa.bool_(),
    frozenset({int}): pa.int64(),
    frozenset({float}): pa.float64(),
    frozenset({int, float}): pa.float64(),
    frozenset({_NUMBERS}): pa.list_(pa.float64()),
}


def write_labels(path: Path, rows: Rows) -> None:
    kinds: dict[str, set[object]] = defaultdict(set)
    for row in flat_rows(rows):
        for key, value in row.items():
            kinds[key].add(_kind(value))
    types = {
        key: _TYPES.get(frozenset(kinds[key] - {type(None)}), pa.string())
        for key in as_columns(kinds)
    }
    schema, unwritten = pa.schema(types, metadata={"schema": str(SCHEMA)}), flat_rows(rows)
    with replacing(path) as stream, pq.ParquetWriter(stream, schema) as writer:
        while some := list(islice(unwritten, _ROWS_AT_ONCE)):
            columns = [_column([row.get(key) for row in some], each) for key, each in types.items()]
            writer.write_batch(pa.record_batch(columns, schema=schema))


def _kind(value: object) -> object:
    if isinstance(value, list) and value and all(type(each) in (int, float) for each in value):
        return _NUMBERS
    return str if isinstance(value, int) and abs(value) > 2**53 else type(value)


def _column(values: list[object], kind: Any) -> Any:
    if kind == pa.string():
        values = [each if isinstance(each, str | None) else json.dumps(each) for each in values]
    return pa.array(values, kind)
