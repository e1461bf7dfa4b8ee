"""The stretch to patrol, for a map: GeoJSON (RFC 7946) and KML 2.2."""

import json
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple
from xml.etree import ElementTree

from markupsafe import escape

from twinline.files.tower_list import Patrol

_NOT_IN_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


class _Feature(NamedTuple):
    kind: str
    name: str
    description: str
    points: list[tuple[float, float]]  # longitude, latitude


def patrol_maps(patrol: Patrol, title: str, description: str) -> dict[str, str]:
    """The text of each map file, by suffix. Empty if no tower to patrol has coordinates."""
    features = list(_features(patrol, title, description))
    return {".geojson": _geojson(features), ".kml": _kml(title, features)} if features else {}


def fault_position(patrol: Patrol) -> tuple[float, float] | None:
    """The fault's longitude and latitude, interpolated between towers with coordinates."""
    mapped = [(each.conductor_m, each.position) for each in patrol.route if each.position]
    for (from_m, first), (to_m, second) in pairwise(mapped):
        if from_m <= patrol.conductor_m <= to_m > from_m:
            share = (patrol.conductor_m - from_m) / (to_m - from_m)
            east, north = (
                round(a + share * (b - a), 6) for a, b in zip(first, second, strict=True)
            )
            return east, north
    return patrol.nearest.position


def _features(patrol: Patrol, title: str, description: str) -> Iterator[_Feature]:
    mapped = [(each, each.position) for each in patrol.towers if each.position]
    if len(mapped) > 1:
        name = f"Patrol {patrol.first.name} to {patrol.last.name}"
        yield _Feature("patrol", name, description, [position for _, position in mapped])
    if mapped and (position := fault_position(patrol)):
        yield _Feature("fault", title, description, [position])
    for tower, position in mapped:
        yield _Feature(
            "tower", tower.name, f"{tower.route_m / 1e3:.3f} km on the route", [position]
        )


def _geojson(features: list[_Feature]) -> str:
    listed = [
        {
            "type": "Feature",
            "geometry": {"type": "LineString", "coordinates": points}
            if len(points) > 1
            else {"type": "Point", "coordinates": points[0]},
            "properties": {"kind": kind, "name": name, "description": description},
        }
        for kind, name, description, points in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed}) + "\n"


def _kml(title: str, features: list[_Feature]) -> str:
    """KML viewers render names and descriptions as HTML, so they are HTML-escaped as well."""

    def add(parent: ElementTree.Element, tag: str, text: str = "") -> ElementTree.Element:
        element = ElementTree.SubElement(parent, tag)
        element.text = _NOT_IN_XML.sub("\ufffd", text)
        return element

    def inert(text: str) -> str:
        return str(escape(text)) if "<" in text else text

    root = ElementTree.Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = add(root, "Document")
    add(document, "name", inert(title))
    for _, name, description, points in features:
        placemark = add(document, "Placemark")
        add(placemark, "name", inert(name))
        add(placemark, "description", inert(description))
        if len(points) > 1:
            style = add(add(placemark, "Style"), "LineStyle")
            add(style, "color", "ff005ed5")
            add(style, "width", "5")
            add(geometry := add(placemark, "LineString"), "tessellate", "1")
        else:
            geometry = add(placemark, "Point")
        add(geometry, "coordinates", " ".join(f"{east:.7f},{north:.7f}" for east, north in points))
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'
