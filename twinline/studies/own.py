"""A user's own study: a Python file with a function `study()`, like the shipped ones.

Only the command line or a call can name such a file. Each worker executes its source, so its
functions need not be picklable.
"""

import json
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import redirect_stdout
from dataclasses import replace
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import Any

from twinline.errors import TwinlineError
from twinline.files.plugins import PluginFile, read_code
from twinline.files.schema.sweep import MAX_SHOTS
from twinline.studies.model import Case, Plot, Row, Study, Table
from twinline.studies.worker import as_json

_CODE = "bad_study"


def own_study(path: Path) -> Study:
    file = read_code(path)
    study, guarded = _declared(file), partial(_guarded, file)
    return replace(
        study,
        cases=guarded(_cases)(study.cases),
        shoot=partial(_shoot, file),
        tabulate=guarded(lambda rows: _checked(study.tabulate(rows), Table, "tabulate")),
        draw=guarded(lambda rows: _plots(study.draw(rows))),
        conclude=guarded(lambda rows: list(study.conclude(rows))),
        blank=study.blank and guarded(study.blank),
        inputs=json.dumps([file.source, str(study.inputs)]),
    )


@cache
def _declared(file: PluginFile) -> Study:
    with redirect_stdout(sys.stderr):
        make = getattr(file.run(_CODE), "study", None)
    study = _guarded(file, make)() if callable(make) else None
    if not isinstance(study, Study):
        raise TwinlineError(
            _CODE,
            f"{file.path}: has no function study() that returns a twinline.study.Study. "
            "See the manual's page on studies.",
        )
    return study


def _guarded(file: PluginFile, function: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: object) -> Any:
        with redirect_stdout(sys.stderr):  # what it prints must not get into the JSON
            return file.guarded(function, _CODE)(*arguments)

    return call


def _shoot(file: PluginFile, case: Case) -> Mapping[str, Any]:
    row = file.guarded(_declared(file).shoot, _CODE)(case)
    if not isinstance(row, Mapping):
        message = f"{file.path}: its shot gave a {type(row).__name__}. Return a dict of results."
        raise TwinlineError(_CODE, message)
    return row


def _cases(given: Sequence[Case]) -> list[Row]:
    cases = [as_json(each) for each in _checked(islice(given, MAX_SHOTS + 1), Mapping, "cases")]
    if not 1 <= len(cases) <= MAX_SHOTS:
        raise ValueError(f"a study has from 1 to {MAX_SHOTS:,} cases")
    return cases


def _plots(given: Sequence[Plot]) -> list[Plot]:
    from matplotlib.figure import Figure

    plots = _checked(given, Plot, "draw")
    _checked([each.figure for each in plots], Figure, "each Plot")
    return plots


def _checked(given: Any, kind: type, source: str) -> list[Any]:
    for each in (found := list(given)):
        if not isinstance(each, kind):
            raise TypeError(f"{source} must give a {kind.__name__}, not {type(each).__name__}")
    return found
