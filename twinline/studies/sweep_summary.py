"""A sweep's tables. Their size does not grow with its shots."""

from array import array
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from twinline.files.output.results import Json
from twinline.studies.model import Row, Table

ERROR = "location_error_percent"
PEAK = "peak_ka"
_MOST_ROWS_SHOWN = 100


@dataclass
class PlotSeries:
    """One relay's value, in each row that has it."""

    rows: "array[int]" = field(default_factory=lambda: array("i"))
    values: "array[float]" = field(default_factory=lambda: array("d"))

    def add(self, row: int, value: float | None) -> None:
        if value is not None:
            self.rows.append(row)
            self.values.append(value)


def collect(rows: Sequence[Row]) -> dict[str, dict[str, PlotSeries]]:
    """The values to plot, by quantity and then by relay."""
    found: dict[str, dict[str, PlotSeries]] = defaultdict(lambda: defaultdict(PlotSeries))
    for index, row in enumerate(rows):
        for name, bay in row.get("bays", {}).items():
            found[PEAK][name].add(index, bay["peak_a"] and bay["peak_a"] / 1e3)
        for name, ied in row.get("ieds", {}).items():
            warned = 1 if _codes(ied) else None
            values = {"trip_ms": ied["trip_ms"], ERROR: ied[ERROR], "warned": warned}
            for quantity, value in values.items():
                found[quantity][name].add(index, value)
    return found


def tabulate(rows: Sequence[Row]) -> list[Table]:
    found = collect(rows)
    names = list(found[ERROR])
    summary = [
        [
            name,
            *_spread(found["trip_ms"][name], 1),
            *_spread(found[ERROR][name], 2),
            len(warned.rows),
        ]
        for name, warned in found["warned"].items()
    ]
    headings = ["IED", "Trips", "ms, median / worst", "Located"]
    headings += ["Error in % of line, median / worst", "With warnings"]
    shown = rows[:_MOST_ROWS_SHOWN]
    title = "Valid shots" if len(shown) == len(rows) else f"The first {len(shown)} valid shots"
    columns = [*shown[0]["case"], *names]
    shots = [[*r["case"].values(), *(_outcome(r["ieds"].get(n)) for n in names)] for r in shown]
    if any(warnings := [_warnings(row) for row in shown]):
        columns.append("* Warnings")
        shots = [[*cells, said] for cells, said in zip(shots, warnings, strict=True)]
    return [Table(title, columns, shots), Table("Summary", headings, summary)]


def _spread(series: PlotSeries, decimals: int) -> tuple[int, str | None]:
    if not len(sizes := np.abs(series.values)):
        return 0, None
    return len(sizes), f"{np.median(sizes):.{decimals}f} / {sizes.max():.{decimals}f}"


def _codes(ied: Json) -> list[str]:
    return [each["code"] for location in ied["locations"] for each in location["warnings"]]


def _warnings(row: Row) -> str | None:
    codes = {name: dict.fromkeys(_codes(ied)) for name, ied in row["ieds"].items()}
    return "; ".join(f"{name}: {', '.join(each)}" for name, each in codes.items() if each) or None


def _outcome(ied: Json | None) -> str | None:
    if not ied or not ied["tripped"]:
        return None
    distance_km = (ied["location"] or {}).get("distance_km")
    place = "not located" if distance_km is None else f"{distance_km:.2f} km"
    trips = f" ({len(ied['trips'])} trips)" if len(ied["trips"]) > 1 else ""
    return f"{ied['element']} {ied['trip_ms']:.1f} ms, {place}{trips}{'*' if _codes(ied) else ''}"
