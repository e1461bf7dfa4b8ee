"""The one error that callers of twinline have to catch."""

from collections.abc import Iterator
from contextlib import contextmanager

from faultrecords.errors import RecordError
from ied.errors import IedError
from linemath.errors import LineMathError
from merging_unit.errors import PlantError
from processbus.errors import ProcessBusError
from scl.errors import SclError


class TwinlineError(Exception):
    """Bad input or environment. The message names the file, the place and the remedy."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message


@contextmanager
def user_errors() -> Iterator[None]:
    """Turn every package's error into a `TwinlineError`. Decorates each public job."""
    try:
        yield
    except (RecordError, IedError, LineMathError, PlantError, ProcessBusError, SclError) as error:
        raise TwinlineError(error.code, str(error)) from error
