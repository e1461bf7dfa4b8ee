"""What a worker does with a case."""

import json
from collections.abc import Mapping
from typing import Any

from twinline.errors import TwinlineError, user_errors
from twinline.studies.model import SAMPLES, Case, Row, Shoot


def take_shot(shoot: Shoot, case: Case) -> Row:
    """Run one case. Any exception becomes a failed row, so that the study goes on."""
    try:
        with user_errors():
            row = {"case": case, "valid": True, "error": None, **shoot(case)}
        samples = {SAMPLES: row.pop(SAMPLES)} if SAMPLES in row else {}
        return as_json(row) | samples
    except TwinlineError as error:
        return failed(case, error.message)
    except Exception as error:
        return failed(case, f"unexpected {type(error).__name__}: {error}")


def as_json(table: Mapping[str, Any]) -> Row:
    """Round-trip through JSON, so that a fresh row equals a resumed one.

    NaN and inf become null.
    """
    return dict(
        json.loads(json.dumps(dict(table), default=_json_value), parse_constant=lambda _: None)
    )


def _json_value(value: object) -> object:
    """Convert numpy's values for JSON, and a complex number to [R, X]."""
    if isinstance(value, complex):
        return [value.real, value.imag]
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"a {type(value).__name__} cannot be kept. Give numbers, text, lists and dicts")


def failed(case: Case, error: str) -> Row:
    return {"case": dict(case), "valid": False, "error": error}
