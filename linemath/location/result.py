"""A located fault, and what follows from where it lies."""

import bisect
import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from linemath.finding import Finding
from linemath.network import SAME_PLACE_M, Area, FaultType, Network, Place, Terminal
from linemath.paths import banks_along, distance_m, path_length_m, path_network, place_along

Span = tuple[float, float]

MAY_BE_BEYOND = Finding(
    "may_be_beyond", "The range reaches the far bus. The fault may lie past it."
)
LEG_UNKNOWN = Finding(
    "leg_unknown",
    "The range runs past a tee, and these records do not show on which side of it the fault lies. "
    "Every end's record settles it.",
)
_WIDE_RANGE = 0.5  # of the line
_SINGULAR = 20  # lengths of the line


@dataclass(frozen=True)
class Location:
    """Distances run from `terminal`. With no trusted answer they are None; a warning says why."""

    fault_type: FaultType | None
    terminal: Terminal
    length_m: float  # to the end that the fault lies towards
    distance_m: float | None = None
    range_m: Span | None = None
    method: str | None = None
    methods_m: Mapping[str, float] = field(default_factory=dict)  # as calculated, never clipped
    resistance_ohm: float | None = None  # in the faulted loop
    area: Area | None = None  # the nearest fault-prone one
    warnings: tuple[Finding, ...] = ()
    towards: Terminal | None = None
    place: Place | None = None
    section: str = ""  # its name
    banks_m: tuple[float, ...] = ()  # the series capacitors on the way
    ends_m: tuple[float, ...] = ()  # to each other end of the circuit

    @classmethod
    def unplaced(cls, network: Network, terminal: Terminal) -> Self:
        lengths_m = [path_length_m(network, terminal, far) for far in network.remotes(terminal)]
        return cls(None, terminal, lengths_m[0], ends_m=tuple(lengths_m))

    @property
    def width_m(self) -> float:
        return math.inf if self.range_m is None else self.range_m[1] - self.range_m[0]

    @property
    def leg(self) -> str | None:
        """The bus of the tap that it lies on."""
        return self.place.leg if self.place else None

    @property
    def past_capacitor(self) -> bool | None:
        """None with no series capacitor on the way, or where the range lies on both its sides."""
        if not (self.range_m and self.banks_m):
            return None
        (low_m, high_m), bank_m = self.range_m, min(self.banks_m)
        return None if low_m < bank_m < high_m else low_m >= bank_m

    def warned(self, *warnings: Finding) -> Self:
        return replace(self, warnings=tuple(dict.fromkeys((*self.warnings, *warnings))))

    def with_methods(self, methods_m: Mapping[str, float | None]) -> Self:
        """Those that applied. One whose denominator all but vanished gives any number at all."""
        most_m = _SINGULAR * self.length_m
        kept = {k: v for k, v in methods_m.items() if v is not None and abs(v) < most_m}
        return replace(self, methods_m=kept)

    def refused(self, reason: Finding) -> Self:
        nothing = replace(self, distance_m=None, range_m=None, method=None, resistance_ohm=None)
        return replace(nothing, area=None, towards=None, place=None, section="").warned(reason)

    def answered(
        self,
        network: Network,
        method: str,
        distance_m: float,
        range_m: Span,
        towards: Terminal | None = None,
    ) -> Self:
        """With this answer, kept within the way to `towards` and within its range."""
        near, far = self.terminal, towards or network.remote(self.terminal)
        length_m = path_length_m(network, near, far)
        distance_m, low_m, high_m = (
            float(min(max(each, 0.0), length_m)) for each in (distance_m, *range_m)
        )
        place = place_along(network, near, far, distance_m)
        route = path_network(network, near, far).route_from(near)
        joints_m = list(itertools.accumulate(each.length_m for each in route[:-1]))
        banks_m = banks_along(network, near, far).values()
        return replace(
            self,
            length_m=length_m,
            distance_m=distance_m,
            range_m=(min(low_m, distance_m), max(high_m, distance_m)),
            method=method,
            area=_nearest_fault_prone(network, near.circuit, place),
            towards=far,
            place=place,
            section=route[bisect.bisect_left(joints_m, distance_m)].name,
            # One at the far end has the whole line before it.
            banks_m=tuple(each + (each > length_m - SAME_PLACE_M) for each in banks_m),
        )

    def widened(self, *to_hold_m: float) -> Self:
        if self.range_m is None:
            return self
        ends_m, most_m = (*self.range_m, *to_hold_m), max((self.length_m, *self.ends_m))
        return replace(self, range_m=(max(min(ends_m), 0.0), min(max(ends_m), most_m)))

    def anywhere(self) -> Self:
        return self.widened(0, math.inf)

    def has(self, *codes: str) -> bool:
        return any(each.code in codes for each in self.warnings)

    def to_json(self) -> dict[str, object]:
        distance_m, area = self.distance_m, self.area
        return {
            "schema": 1,
            "fault_type": self.fault_type.value if self.fault_type else None,
            "from_bus": self.terminal.bus,
            "circuit": self.terminal.circuit,
            "leg": self.leg,
            "towards": self.towards and self.towards.bus,
            "section": self.section or None,
            "past_capacitor": self.past_capacitor,
            "distance_km": None if distance_m is None else _km(distance_m),
            "range_km": None if self.range_m is None else [_km(each) for each in self.range_m],
            "percent": None if distance_m is None else round(100 * distance_m / self.length_m, 3),
            "method": self.method,
            "methods": {name: _km(each) for name, each in self.methods_m.items()},
            "rf_ohm": None if self.resistance_ohm is None else round(self.resistance_ohm, 2),
            "area": area
            and {"name": area.name, "from_km": _km(area.from_m), "to_km": _km(area.to_m)},
            "warnings": [each.to_json() for each in self.warnings],
        }


def touches_no_reclose(network: Network, location: Location) -> Area | None:
    """The first area barred to reclosing that the range touches. No range rules none out."""
    low_m, high_m = location.range_m or (0.0, math.inf)
    for area, (from_m, to_m) in _areas(network, location.terminal):
        if area.no_reclose and from_m <= high_m and low_m <= to_m:
            return area
    return None


def judge_width(location: Location, *, on_line: bool, remedy: str | None = None) -> Location:
    """With a `remedy`, the range is of no use, and is refused unless protection proves the line."""
    low_m, high_m = location.range_m or (0.0, location.length_m)
    span = f"The fault may lie anywhere from {low_m / 1e3:.1f} to {high_m / 1e3:.1f} km"
    reaches_bus = high_m >= min((location.length_m, *location.ends_m))
    if remedy and not on_line:
        beyond = ", or past the far bus" if reaches_bus else ""
        return location.refused(Finding("range_too_wide", f"{span}{beyond}. {remedy}"))
    if high_m - low_m > _WIDE_RANGE * location.length_m:
        location = location.warned(Finding("wide_range", f"{span}: over half of the line."))
    return location.warned(MAY_BE_BEYOND) if reaches_bus and not on_line else location


def not_on_line(why: str) -> Finding:
    return Finding("not_on_line", f"The fault is not on this line: {why}.")


def _areas(network: Network, terminal: Terminal) -> list[tuple[Area, Span]]:
    """The circuit's areas, each with its span as measured from this terminal."""
    tap, spans = network.tap(*terminal), []
    for area in network.areas:
        if area.circuit in (None, terminal.circuit):
            nearest_m = min(max(tap.distance_m if tap else 0, area.from_m), area.to_m)
            places = (Place(terminal.circuit, each) for each in (area.from_m, area.to_m, nearest_m))
            ends_m = [distance_m(network, terminal, each) for each in places]
            spans.append((area, (min(ends_m), max(ends_m))))
    return spans


def _nearest_fault_prone(network: Network, circuit: int, place: Place) -> Area | None:
    """Areas lie on the main line, so a place on a leg counts as its tee."""
    tap = network.tap(place.leg, circuit)
    at_m = tap.distance_m if tap else place.distance_m
    prone = (each for each in network.areas if each.fault_prone and each.circuit in (None, circuit))
    return min(prone, key=lambda each: max(each.from_m - at_m, at_m - each.to_m, 0), default=None)


def _km(metres: float) -> float:
    return round(metres / 1e3, 4)
