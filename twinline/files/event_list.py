"""Event lists: further faults of one line, for `estimate`."""

from pathlib import Path
from typing import Annotated

from pydantic import Field

from linemath.estimation.estimate import MAX_EVENTS
from linemath.network import CircuitState
from twinline.files.syntax.documents import Table, read_document

_FILES = ("local", "remote", "parallel", "remote_parallel", "wave", "remote_wave")


class EventTable(Table):
    """One fault. The keys are those of the command's options."""

    local: Path
    remote: Path
    parallel: Path | None = None
    remote_parallel: Path | None = None
    wave: Path | None = None
    remote_wave: Path | None = None
    """Its records. Paths start at this file's folder."""
    channels: str | None = None
    remote_channels: str | None = None
    parallel_channels: str | None = None
    remote_parallel_channels: str | None = None
    """Their channel maps."""
    distance_km: float | None = None
    """From `local`'s end, if known."""
    parallel_state: CircuitState | None = None
    """As in the line file, if left out."""


class _EventList(Table):
    event: Annotated[list[EventTable], Field(max_length=MAX_EVENTS - 1)]
    """A further fault of this line."""


def load_events(path: str | Path) -> list[EventTable]:
    """The events, with their records' paths taken from the list's own folder."""
    document = read_document(path)
    return [
        event.model_copy(
            update={key: document.beside(name) for key in _FILES if (name := getattr(event, key))}
        )
        for event in document.validate(_EventList).event
    ]
