"""What `events` returns."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Self

from faultrecords.relay_report import KM_PER_MILE
from linemath.estimation.earlier_fault import EarlierFault
from linemath.events.disturbance import Disturbance
from linemath.finding import Finding
from twinline.files.output.results import Json
from twinline.reports.display import Cells, Tabular

if TYPE_CHECKING:
    from twinline.analysis.events.survey import BayRecord

FAULT, POSSIBLE, EXTERNAL = "fault", "possible_fault", "external_fault"
UNKNOWN, UNREGISTERED = "unknown", "unregistered"
HEADINGS = ("Time", "Line", "Event", "Type", "Place", "Patrol", "Bays")

_WORDS: dict[str, str] = {
    FAULT: "Fault on the line",
    POSSIBLE: "Fault, perhaps on the line",
    EXTERNAL: "Fault elsewhere",
    Disturbance.SWING: "Power swing",
    Disturbance.SWITCHING: "Switching",
    Disturbance.LOAD: "Change of load",
    Disturbance.NONE: "No disturbance",
    UNKNOWN: "Not analysed",
    UNREGISTERED: "Of no known line",
}


class Unused(NamedTuple):
    file: Path
    reason: str


@dataclass(frozen=True)
class LineEvent:
    line: str | None
    kind: str
    time: str  # by the clock of its first record
    records: tuple[Path, ...]
    bays: tuple[tuple[str, Path], ...] = ()
    locations: tuple[Json, ...] = ()  # one for each faulted circuit, as `locate` gives it
    warnings: tuple[Finding, ...] = ()
    report: str | None = None  # its file's name
    shown: tuple[EarlierFault, ...] = field(default=(), repr=False)  # of the sources
    needs_source: bool = field(default=False, repr=False)  # earlier faults can improve its answer

    @classmethod
    def of(cls, line: str, kind: str, group: Sequence["BayRecord"]) -> Self:
        paths = tuple(dict.fromkeys(each.path for each in group))
        bays = tuple((each.terminal.name, each.path) for each in group)
        return cls(line, kind, time_of(group), paths, bays)

    @property
    def location(self) -> Json | None:
        return self.locations[0] if self.locations else None

    def warned(self, *warnings: Finding) -> Self:
        return replace(self, warnings=(*self.warnings, *warnings))

    def cells(self, miles: bool) -> Iterator[list[str | None]]:
        """The rows as a person reads them, under `HEADINGS`."""
        unit, km_per_unit = ("mi", KM_PER_MILE) if miles else ("km", 1)
        for row in self.rows():
            place = patrol = None
            if row["from_bus"]:
                at, low, high = (
                    row[key] / km_per_unit for key in ("distance_km", "from_km", "to_km")
                )
                place, patrol = (
                    f"{at:.2f} {unit} from {row['from_bus']}",
                    f"{low:.2f} to {high:.2f}",
                )
                if row["first_tower"]:
                    patrol += f", towers {row['first_tower']} to {row['last_tower']}"
            what = f"Fault on circuit {row['circuit']}" if row["circuit"] else _WORDS[self.kind]
            time = self.time.replace("T", " ")
            yield [time, self.line, what, row["fault_type"], place, patrol, row["bays"] or None]

    def rows(self) -> Iterator[Json]:
        """A row for each faulted circuit, or one row for an event with none."""
        for found in self.locations or ({},):
            from_km, to_km = found.get("range_km") or (None, None)
            first, last = (found.get("tower") or {}).get("range") or (Json(), Json())
            warnings = [each.code for each in self.warnings]
            yield {
                "time": self.time,
                "line": self.line,
                "kind": self.kind,
                "circuit": found.get("circuit") if self.kind == FAULT else None,
                "fault_type": found.get("fault_type"),
                "from_bus": found.get("from_bus") if from_km is not None else None,
                "distance_km": found.get("distance_km"),
                "from_km": from_km,
                "to_km": to_km,
                "first_tower": first.get("name"),
                "last_tower": last.get("name"),
                "method": found.get("method"),
                "bays": " ".join(dict.fromkeys(bay for bay, _ in self.bays)),
                "warnings": " ".join([*warnings, *(w["code"] for w in found.get("warnings", ()))]),
                "report": self.report,
                "records": "; ".join(map(str, self.records)),
            }

    def to_json(self) -> Json:
        return {
            "line": self.line,
            "kind": self.kind,
            "time": self.time,
            "records": list(map(str, self.records)),
            "bays": [{"bay": bay, "file": str(path)} for bay, path in self.bays],
            "location": self.location,
            "other_locations": list(self.locations[1:]),
            "warnings": [each.to_json() for each in self.warnings],
            "report": self.report,
        }


@dataclass(frozen=True)
class SortedEvents(Tabular):
    """A folder's events in order of time, and the files that were not used."""

    events: tuple[LineEvent, ...]
    unused: tuple[Unused, ...]

    def to_json(self) -> Json:
        return {
            "schema": 1,
            "events": [each.to_json() for each in self.events],
            "unused": [{"file": str(each.file), "reason": each.reason} for each in self.unused],
        }

    def totals(self) -> str:
        kinds = Counter(each.kind for each in self.events)
        counts = [f"{words}: {kinds[kind]}" for kind, words in _WORDS.items() if kinds[kind]]
        return ". ".join([f"Events: {len(self.events)}", *counts, f"Unused: {len(self.unused)}."])

    def _rows(self) -> Iterator[Cells]:
        return (row for each in self.events for row in each.rows())

    def _summary(self) -> list[str]:
        return [self.totals()]


def time_of(group: Sequence["BayRecord"]) -> str:
    return iso_time(next((each for each in group if each.exact), group[0]).event_ns)


def iso_time(time_ns: int) -> str:
    moment = datetime(1970, 1, 1) + timedelta(microseconds=time_ns // 1000)
    return moment.isoformat(timespec="milliseconds")
