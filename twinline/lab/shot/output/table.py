"""A shot as a table: a row for every trip, with its location, and what the relays remarked."""

from collections.abc import Iterator
from typing import NamedTuple

from linemath.estimation.estimate import LABELS
from merging_unit.events import SourceBreakerEvent
from twinline.files.output.results import Json
from twinline.lab.shot.result import Shot
from twinline.reports.impedance import rectangular


class TripRow(NamedTuple):
    """A relay that did not trip has one row, with nothing but its name."""

    ied: str
    label: str  # the relay's name, and which trip it is where there are several
    trip: Json
    location: Json
    true_km: float | None

    def cells(self) -> dict[str, object]:
        low_km, high_km = self.location.get("range_km") or (None, None)
        return {
            "ied": self.ied,
            "tripped": bool(self.trip),
            "trip_ms": self.trip.get("time_ms"),
            "element": self.trip.get("element"),
            "poles": self.trip.get("poles"),
            **{key: self.location.get(key) for key in ("fault_type", "distance_km", "method")},
            "low_km": low_km,
            "high_km": high_km,
            "true_km": self.true_km,
            "warnings": " ".join(each["code"] for each in self.location.get("warnings", ())),
        }


def trip_rows(shot: Shot) -> Iterator[TripRow]:
    for name, outcome in shot.ieds.items():
        locations = (each["location"] for each in outcome.locations)
        pairs: list[tuple[Json, Json]] = [
            (t, next(locations, {}) if t["fault_type"] else {}) for t in outcome.trips
        ]
        pairs = [*pairs, *(({}, each) for each in locations)] or [({}, {})]
        for number, (trip, location) in enumerate(pairs, start=1):
            label = f"{name}, trip {number}" if len(pairs) > 1 else name
            yield TripRow(name, label, trip, location, shot.true_km(name, trip.get("time_ms")))


def remarks(shot: Shot) -> Iterator[tuple[str, str]]:
    """Who says it, and what: each location's warnings, then alarms and reclosing."""
    for row in trip_rows(shot):
        if row.trip.get("fault_type") and not row.location:
            yield row.label, "No location came for this trip."
        yield from ((row.label, each["message"]) for each in row.location.get("warnings", ()))
    for name, outcome in shot.ieds.items():
        if figures := _estimated(outcome.estimate or {}):
            yield name, f"This fault shows {figures}."
        yield from ((name, each["message"]) for each in outcome.alarms)
        for each in outcome.reclose:
            yield name, f"reclose {each['state']} at {each['time_ms']:.0f} ms. {each['message']}"
    for event in shot.events:
        if isinstance(event, SourceBreakerEvent) and not event.closed:
            yield (
                f"Bus {event.bus}",
                f"Its source was cut off at {shot.ms_at(event.time_ns):.0f} ms.",
            )


def _estimated(estimate: Json) -> str:
    return "; ".join(
        f"{label} = {rectangular(complex(*estimate[key]))} Ω "
        f"± {estimate['uncertainty_percent'][key]:.1f} %"
        for name, label in LABELS.items()
        if estimate.get(key := f"{name}_ohm")
    )


def origins(shot: Shot) -> Iterator[str]:
    """In a playback, what each relay's times count from."""
    for name, outcome in shot.ieds.items():
        if outcome.origin and outcome.inception_s is None:
            yield f"{name}: {outcome.origin.record} shows no inception; times count from its start."
        elif outcome.origin:
            after = f"{outcome.inception_s:.4f} s"
            yield f"{name}: times count from the inception, {after} into {outcome.origin.record}."
