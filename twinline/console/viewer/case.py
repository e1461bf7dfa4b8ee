"""An event as the viewer holds it: its files, and what the user has chosen about them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Self

from pydantic import BaseModel, ConfigDict, Field, FiniteFloat

from faultrecords.reading import records_among
from twinline.analysis.events.folder import within
from twinline.analysis.events.result import LineEvent
from twinline.errors import TwinlineError

MAX_RECORDS = 24
UNUSED = ""


class RecordChoice(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    bay: Annotated[str | None, Field(max_length=100, description='"" leaves it out.')] = None
    channels: Annotated[str, Field(max_length=2000, description="A channel map.")] = ""


class Choices(BaseModel):
    """What is left out is found from the records."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    records: Annotated[tuple[RecordChoice, ...], Field(max_length=MAX_RECORDS)] = ()
    circuit: Annotated[int | None, Field(ge=1)] = None
    window_ms: tuple[FiniteFloat, FiniteFloat] | None = None
    miles: bool = False


@dataclass(frozen=True)
class Case:
    records: tuple[Path, ...] = ()
    line: Path | None = None
    towers: Path | None = None
    choices: Choices = field(default_factory=Choices)
    uploads: Path | None = None  # the folder of its dropped files, if that is what it has
    event: LineEvent | None = None  # as its folder was sorted

    @classmethod
    def of_event(cls, event: LineEvent, line: Path | None) -> Self:
        """Of a bay's several records, those that the event was located by."""
        bays = {path: bay for bay, path in reversed(event.bays)}
        location = event.location or {}
        used = {Path(each["file"]): each["bay"] for each in location.get("records", ())}
        bays |= {path: UNUSED for path, bay in bays.items() if bay in used.values()} | used
        records = event.records[:MAX_RECORDS]
        chosen = tuple(RecordChoice(bay=bays.get(path)) for path in records)
        return cls(
            records,
            line,
            None,
            Choices(records=chosen, circuit=location.get("circuit")),
            event=event,
        )

    def choice(self, index: int) -> RecordChoice:
        return (*self.choices.records[index:], RecordChoice())[0]

    def with_files(self, files: Sequence[Path]) -> Self:
        """Its records keep their order and choices. The last line file and tower list count."""
        named, others = records_among(files)
        found = [each for path in named for each in _records_within(path)]
        records = tuple(dict.fromkeys([*self.records, *found]))
        if len(records) > MAX_RECORDS:
            raise TwinlineError(
                "too_large",
                f"These are {len(records)} records, and one event has at most {MAX_RECORDS}. To "
                "sort a storm's records into events, run: twinline view FOLDER --lines LINES",
            )
        line, towers = _last(others, ".toml"), _last(others, ".csv")
        return replace(self, records=records, line=line or self.line, towers=towers or self.towers)


def _records_within(path: Path) -> list[Path]:
    return list(records_among(within(path))[0])


def _last(paths: Iterable[Path], suffix: str) -> Path | None:
    return next((each for each in list(paths)[::-1] if each.suffix.lower() == suffix), None)
