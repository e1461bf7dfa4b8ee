"""Tower lists, which turn a distance into a place to send a crew."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path

from linemath.finding import Finding
from twinline.files.schema.impedances import M_PER_MILE
from twinline.files.syntax.sheets import CsvSheet, read_sheet

_EXAMPLE = "tower,route_km,latitude,longitude"
_METRES = {"km": 1e3, "m": 1.0, "mi": M_PER_MILE, "ft": 0.3048}
_BARE_UNITS = [{unit} for unit in _METRES]
_UNITS = {"kilometres": "km", "kilometers": "km", "metres": "m", "meters": "m"}
_UNITS |= {"miles": "mi", "mile": "mi", "feet": "ft"}
_ROLES = {
    "conductor": {"conductor"},
    "span": {"span"},
    "route": {"route", "distance", "chainage", "station", "position"},
    "latitude": {"latitude", "lat"},
    "longitude": {"longitude", "lon", "long", "lng"},
    "name": {"tower", "structure", "pylon", "mast", "pole", "name", "number", "no", "id"},
}
_OTHER_FACTS = {"type", "height", "elevation", "altitude", "angle", "note", "notes"}
_USUAL_SAG = 0.03  # sag and hills seldom add more to a route
_SAG = 0.08  # the most by which a whole route is taken to differ from its conductor


@dataclass(frozen=True)
class Tower:
    name: str
    route_m: float
    conductor_m: float
    latitude_deg: float | None
    longitude_deg: float | None

    @property
    def position(self) -> tuple[float, float] | None:
        """Longitude and latitude, in the order that GeoJSON and KML use."""
        if self.longitude_deg is None or self.latitude_deg is None:
            return None
        return self.longitude_deg, self.latitude_deg

    def to_json(self) -> dict[str, object]:
        return {
            "name": self.name,
            "route_km": round(self.route_m / 1e3, 4),
            "latitude": self.latitude_deg,
            "longitude": self.longitude_deg,
        }


@dataclass(frozen=True)
class Patrol:
    """The tower nearest the answer, and those that enclose the range, as met from the local end."""

    nearest: Tower
    first: Tower
    last: Tower
    conductor_m: float = 0.0  # of the answer, from the circuit's first bus
    route: tuple[Tower, ...] = field(default=(), repr=False)  # all of the line's, from there

    @property
    def towers(self) -> tuple[Tower, ...]:
        """The towers from `first` to `last`."""
        first, last = self.route.index(self.first), self.route.index(self.last)
        return self.route[first : last + 1] or self.route[last : first + 1][::-1]

    def to_json(self) -> dict[str, object]:
        return self.nearest.to_json() | {"range": [self.first.to_json(), self.last.to_json()]}


@dataclass(frozen=True)
class TowerList:
    towers: tuple[Tower, ...]  # in order from the circuit's first bus
    length_m: float
    shortfall_m: float = 0.0  # of the list, where sag cannot explain it

    @property
    def warnings(self) -> list[Finding]:
        message = (
            f"The tower list ends {self.shortfall_m / 1e3:.1f} km short of the line's end, so the "
            "towers to patrol reach that much further. Check that it lists the whole line."
        )
        return [Finding("towers_end_short", message)] if self.shortfall_m else []

    def patrol(self, distance_m: float, range_m: tuple[float, float], backwards: bool) -> Patrol:
        """The towers around a location. `backwards`: distances run from the far bus."""
        at_m, *ends_m = (
            self.length_m - each if backwards else each for each in (distance_m, *range_m)
        )
        places_m = [tower.conductor_m for tower in self.towers]
        # The towers that a short list lacks may stand at either end.
        low_m, high_m = min(ends_m) - self.shortfall_m, max(ends_m) + self.shortfall_m
        low = self.towers[max(0, bisect_right(places_m, low_m) - 1)]
        high = self.towers[min(len(places_m) - 1, bisect_left(places_m, high_m))]
        nearest = min(self.towers, key=lambda tower: abs(tower.conductor_m - at_m))
        first, last = (high, low) if backwards else (low, high)
        return Patrol(nearest, first, last, at_m, self.towers)


def load_towers(path: str | Path, length_m: float) -> TowerList:
    """The towers of a whole line whose conductor is `length_m` long.

    Without a column of conductor lengths, the route is stretched evenly to that length.
    """
    sheet = read_sheet(path, _is_heading, _EXAMPLE)
    columns = _columns(sheet)
    if len(sheet.rows) < 2:
        raise sheet.error(1, "has fewer than two towers. List them all, from one end to the other.")
    route_m = _places_m(
        sheet, columns, next(k for k in ("route", "span", "conductor") if k in columns)
    )
    conductor_m = _places_m(sheet, columns, "conductor") if "conductor" in columns else route_m
    last_m = max(conductor_m)
    if abs(last_m / length_m - 1) > _SAG:
        raise sheet.error(
            sheet.rows[conductor_m.index(last_m)][0],
            f"the farthest tower is at {last_m / 1e3:g} km, but the line is {length_m / 1e3:g} km "
            "long. List the whole line, and check the unit in the heading and the decimal marks.",
        )
    if "conductor" not in columns:
        conductor_m = [each * length_m / last_m for each in route_m]
    names = [row[columns["name"]] for _, row in sheet.rows]
    latitudes, longitudes = (
        _degrees(sheet, columns, *each) for each in (("latitude", 90), ("longitude", 180))
    )
    for (line, _), name, north, east in zip(sheet.rows, names, latitudes, longitudes, strict=True):
        if not name or (north is None) != (east is None):
            raise sheet.error(line, "give each tower a name, and both its coordinates or neither.")
    towers = map(Tower, names, route_m, conductor_m, latitudes, longitudes)
    ordered = tuple(sorted(towers, key=lambda tower: tower.conductor_m))
    usual = 0.005 if "conductor" in columns else _USUAL_SAG
    return TowerList(
        ordered, length_m, length_m - last_m if last_m < (1 - usual) * length_m else 0.0
    )


def _words(heading: str) -> set[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
    return {_UNITS.get(word, word) for word in re.findall(r"[a-z]+", spaced.lower())}


def _roles(headings: Sequence[str]) -> list[str | None]:
    """What each column holds.

    A heading that is only a unit is the route distance, unless another column gives that or the
    span.
    """
    named = [(_named_role(each), bool(_words(each) & set(_METRES))) for each in headings]
    is_placed = any(role in ("route", "span") and has_unit for role, has_unit in named)
    unnamed = None if is_placed else "route"
    roles = [
        unnamed if has_unit and role in ("", "name") else role or None for role, has_unit in named
    ]
    bare = [index for index, each in enumerate(headings) if _words(each) in _BARE_UNITS]
    if bare and "route" not in roles:  # more exact than a sum of spans
        roles[bare[0]] = "route"
    return roles


def _named_role(heading: str) -> str | None:
    """The role that a heading names: "" if it is unknown, and None for a column to ignore."""
    words = _words(heading)
    if words & _OTHER_FACTS:
        return None
    return next((role for role, names in _ROLES.items() if words & names), "")


def _is_heading(cells: list[str]) -> bool:
    roles = set(_roles(cells))
    return "name" in roles and bool(roles & {"route", "span", "conductor"})


def _columns(sheet: CsvSheet) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, role in enumerate(_roles(sheet.headings)):
        heading = sheet.headings[index]
        if role in columns and role != "name":
            first = sheet.headings[columns[role]]
            raise sheet.error(1, f"{first!r} and {heading!r} could both be the {role}. Remove one.")
        # A running number often stands beside the name that is painted on the tower.
        if role and (role not in columns or _words(heading) & {"tower", "structure", "name"}):
            columns[role] = index
    return columns


def _places_m(sheet: CsvSheet, columns: dict[str, int], role: str) -> list[float]:
    """Distances from the first bus. A span is the one that leads to its tower, unless `ahead`."""
    heading = sheet.headings[columns[role]]
    units = _words(heading) & set(_METRES)
    if len(units) != 1:
        raise sheet.error(1, f"{heading!r} names no unit. Add one of {', '.join(_METRES)} to it.")
    metres = _METRES[units.pop()]
    values = sheet.numbers(columns[role], may_be_grouped=metres <= 1)
    if role == "span":
        if values[-1] is None or _words(heading) & {"ahead", "next", "forward"}:
            values = [0.0, *values[:-1]]
        values[0] = values[0] or 0.0
    places_m = []
    for (line, _), value in zip(sheet.rows, values, strict=True):
        if value is None or value < 0:
            raise sheet.error(line, f"{heading} is empty or negative. Give it for every tower.")
        places_m.append(value * metres)
    return list(accumulate(places_m)) if role == "span" else places_m


def _degrees(sheet: CsvSheet, columns: dict[str, int], role: str, limit: int) -> list[float | None]:
    if role not in columns:
        return [None] * len(sheet.rows)
    values = sheet.numbers(columns[role])
    for (line, _), value in zip(sheet.rows, values, strict=True):
        if value is not None and abs(value) > limit:
            raise sheet.error(line, f"a {role} of {value:g} is impossible. Use decimal degrees.")
    return values
