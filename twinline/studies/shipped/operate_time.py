"""How long zone 1 takes, by the fault's place, the source's strength and the kind of VT."""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

from twinline.studies.model import Case, Plot, Row, Study, Table
from twinline.studies.shipped._calero import CYCLE_MS, shoot_at_s1

_REACH = 0.8
_FAULT_MS = 200
_VTS = {"ideal": "Ideal VTs", "cvt": "Passive CVTs", "cvt_active": "Active CVTs"}
_SIRS = (0.1, 1, 10, 30)
_PLACES_PERCENT = (10, 40, 70, 80, 90, 105)  # of the reach
# At a zero of the faulted loop's voltage, the DC offset and a CVT's transient are at their worst.
_FAULTS = (("AG", 0), ("AG", 90), ("BC", 90))


def study() -> Study:
    keys = ("vt", "sir", "percent_of_reach", "type", "inception_angle_deg")
    values = product(_VTS, _SIRS, _PLACES_PERCENT, _FAULTS)
    cases = [dict(zip(keys, (*each, *fault), strict=True)) for *each, fault in values]
    description = (
        "Bolted faults on one circuit of Calero's 230 kV, 40 km, 60 Hz line, with zone 1 set to "
        "80 % and no pilot. Times run from the inception to S1's trip GOOSE, and each is the worst "
        "of A to earth at a voltage zero and at a peak, and B to C at a zero. SIR is the impedance "
        "of each source over the line's."
    )
    return Study("operate-time", description, cases, _shoot, _tabulate, _draw, conclude=_conclude)


def _shoot(case: Case) -> dict[str, Any]:
    fault = {
        "type": case["type"],
        "distance_pu": _REACH * case["percent_of_reach"] / 100,
        "inception_angle_deg": case["inception_angle_deg"],
        "duration_ms": _FAULT_MS,  # over before zone 2 can trip
    }
    relay = shoot_at_s1(
        {"source_s": {"sir": case["sir"]}, "source_r": {"sir": case["sir"]}}
        | {"line.parallel_state": "none", "protection.zone1_reach": _REACH}
        | {"instruments.vt": case["vt"], "fault": fault}
    ).ieds["S1"]
    cycles = None if relay.trip_ms is None else round(relay.trip_ms / CYCLE_MS, 3)
    return {"element": relay.element, "trip_ms": relay.trip_ms, "trip_cycles": cycles}


def _cycles(rows: Sequence[Row], vt: str, sir: float, place: int) -> list[float | None]:
    return [
        row["trip_cycles"] for row in rows if list(row["case"].values())[:3] == [vt, sir, place]
    ]


def _worst(cycles: Sequence[float | None]) -> float | None:
    """The longest time, or None unless every shot tripped."""
    tripped = [each for each in cycles if each is not None]
    return max(tripped) if tripped and len(tripped) == len(cycles) else None


def _cell(cycles: Sequence[float | None]) -> str | None:
    if (worst := _worst(cycles)) is not None:
        return f"{worst:.2f}"
    trips = len(cycles) - cycles.count(None)
    return f"{trips} of {len(cycles)} trip" if trips else "no trip" if cycles else None


def _tabulate(rows: Sequence[Row]) -> list[Table]:
    table = [
        [label, sir, *(_cell(_cycles(rows, vt, sir, place)) for place in _PLACES_PERCENT)]
        for vt, label in _VTS.items()
        for sir in _SIRS
    ]
    headings = ["VTs", "SIR", *(f"{place} %" for place in _PLACES_PERCENT)]
    return [Table("Worst time in cycles, by the fault's place in % of the reach", headings, table)]


def _conclude(rows: Sequence[Row]) -> Iterator[str]:
    for vt, label in _VTS.items():
        usual, weak = (_worst(_cycles(rows, vt, sir, 70)) for sir in (1, _SIRS[-1]))
        if usual and weak:
            yield (
                f"{label}: a fault at 70 % of the reach takes {usual:.2f} cycles at SIR 1, and "
                f"{weak:.2f} at SIR {_SIRS[-1]}."
            )
    inside = [row["element"] for row in rows if row["case"]["percent_of_reach"] < 100]
    outside = [row["element"] for row in rows if row["case"]["percent_of_reach"] > 100]
    yield (
        f"Zone 1 trips for {sum(map(bool, inside))} of the {len(inside)} faults within its reach, "
        f"and for {sum(map(bool, outside))} of the {len(outside)} just beyond it."
    )


def _draw(rows: Sequence[Row]) -> list[Plot]:
    from twinline.reports.plots import figure

    drawing, panels = figure(height=3.8, columns=len(_VTS))
    places = [place for place in _PLACES_PERCENT if place < 100]
    ticks = (0.25, 0.5, 1, 2, 4, 8)
    for axes, (vt, label) in zip(panels, _VTS.items(), strict=True):
        for sir, style in zip(_SIRS, ("o-", "s--", "^:", "D-."), strict=True):
            worst = [_worst(_cycles(rows, vt, sir, place)) or math.nan for place in places]
            axes.plot(places, worst, style, fillstyle="none", markersize=5, label=f"SIR {sir}")
        axes.set(title=label, xlabel="fault, % of the reach", xlim=(0, 100), yscale="log")
        axes.set_yticks(ticks, [f"{each:g}" for each in ticks])
        axes.set_ylim(ticks[0], ticks[-1])
        axes.minorticks_off()
    panels[0].set(ylabel="cycles")
    handles, labels = panels[0].get_legend_handles_labels()
    drawing.legend(handles, labels, loc="outside upper center", ncols=len(_SIRS), frameon=False)
    return [Plot("operate-time", "Zone 1's worst time to trip", drawing)]
