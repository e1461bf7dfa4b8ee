"""A study of one's own: how much fault resistance zone 1 and the pilot each cover.

twinline study examples/resistive_reach.py --out reach
"""

import twinline
from twinline.study import Plot, Study, Table, figure

PLACES_KM = (4, 28)


def study():
    cases = [{"km": km, "ohm": ohm} for km in PLACES_KM for ohm in (0, 25, 100)]
    description = "Earth faults on Calero's line, as S1 sees them."
    return Study("resistive-reach", description, cases, shoot, tabulate, draw)


def shoot(case):
    overrides = {"fault.distance_km": case["km"], "fault.rf_ohm": case["ohm"]}
    overrides["protection.incremental"] = False  # which would trip first for all of these
    relay = twinline.run("calero", overrides=overrides).ieds["S1"]
    return {"element": relay.element, "trip_ms": relay.trip_ms}


def tabulate(rows):
    cells = [[*row["case"].values(), row["element"], row["trip_ms"]] for row in rows]
    return [Table("Trips at S1", ["km", "Ω", "Element", "ms"], cells)]


def draw(rows):
    drawing, (axes,) = figure()
    for km in PLACES_KM:
        own = [row for row in rows if row["case"]["km"] == km and row["element"]]
        points = [row["case"]["ohm"] for row in own], [row["trip_ms"] for row in own]
        axes.plot(*points, "o-", label=f"{km} km")
    axes.set(title="Trip time at S1", xlabel="fault resistance, Ω", ylabel="ms")
    axes.legend()
    return [Plot("trip-time", "Trip time against fault resistance", drawing)]
