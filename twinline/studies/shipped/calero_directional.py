"""Calero (2015), Fig. 8: polarised by zero sequence, a pilot scheme trips the healthy line."""

import cmath
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np

from linemath.signals.components import TO_SEQUENCE
from linemath.signals.phasors import fit_phasors
from linemath.signals.timing.window import FaultWindow
from linemath.signals.waveforms import Waveforms
from twinline.lab.shot.result import Shot
from twinline.lab.shot.virtual import run_virtual
from twinline.studies.model import Case, Plot, Row, Study, Table
from twinline.studies.shipped._calero import (
    CYCLE_MS,
    SYSTEM,
    WELL_EARTHED,
    scenario_of,
    with_sources,
)

_NEAR_BUSES = {"8(a)": "P", "8(b)": "S"}  # of circuit 2, which ends at Q
_TITLES = {"8(a)": "Fig. 8(a): no common bus", "8(b)": "Fig. 8(b): one common bus"}
_POLARISINGS = ("zero", "negative")
_SLOW_BREAKER_CYCLES = 10
_WINDOW_CYCLES = (0.75, 2.5)  # after the inception or an opening, and before any trip can act


def study() -> Study:
    keys = ("figure", "polarising", "place_percent")
    values = product(_NEAR_BUSES, _POLARISINGS, (10, 30, 50, 70, 90))
    description = (
        "Bolted A-to-earth faults on circuit 1, from S to R, of Calero's line. The healthy circuit "
        "2 runs beside it to Q: from P in Fig. 8(a), and from S in Fig. 8(b). Every bus has an "
        "earthed source, and both circuits have POTT with 67. In Fig. 8(b) R1's breaker takes "
        f"{_SLOW_BREAKER_CYCLES} cycles, so S1's opens first and parts the earth sources."
    )
    cases = [dict(zip(keys, each, strict=True)) for each in values]
    return Study(
        "calero-directional", description, cases, _shoot, _tabulate, _draw, conclude=_conclude
    )


def _shoot(case: Case) -> dict[str, Any]:
    near = _NEAR_BUSES[case["figure"]]
    overrides = with_sources(dict.fromkeys(("S", "R", near, "Q"), WELL_EARTHED)) | {
        "line.parallel_state": None,
        "line.circuit": [{"number": 1}, {"number": 2, "from_bus": near, "to_bus": "Q"}],
        "fault.distance_pu": case["place_percent"] / 100,
        "protection.ground_directional": case["polarising"],
    }
    if near == "S":
        overrides["bay.R1.breaker.open_cycles"] = _SLOW_BREAKER_CYCLES
    shot = run_virtual(scenario_of(overrides), keep_frames=True)
    outcomes, breakers = shot.ieds, shot.to_json()["breakers"]
    opened_ms = next(each["time_ms"] for each in breakers if each["terminal"] == "S1")
    row: dict[str, Any] = {"s1_open_ms": opened_ms}
    for key, name in (("s1", "S1"), ("r1", "R1"), ("near", f"{near}2"), ("far", "Q2")):
        row[key] = {"trip_ms": outcomes[name].trip_ms, "element": outcomes[name].element}
        if name.endswith("2"):
            row[key]["at_first"] = _measured(shot, name, 0)
            if (
                near == "S" and case["polarising"] == "negative"
            ):  # the line then stays in to be seen
                row[key]["s1_open"] = _measured(shot, name, opened_ms)
    return row


def _measured(shot: Shot, name: str, since_ms: float) -> dict[str, float | None]:
    """From a relay's record: 3I0, 3I2, and V0/I0 along the line's Z0, which is negative ahead."""
    record = shot.records[name]
    samples = np.array([channel.values for channel in record.analog])
    waveforms = Waveforms(1 / float(np.diff(record.time_s).mean()), samples[:3], samples[3:6])
    inception_s = (shot.inception_ns - record.start_ns) / 1e9
    start_s, end_s = (inception_s + (since_ms + n * CYCLE_MS) / 1e3 for n in _WINDOW_CYCLES)
    phasors = fit_phasors(waveforms, FaultWindow(inception_s, start_s, end_s, record.frequency_hz))
    volts, amperes = TO_SEQUENCE @ phasors.fault_v, TO_SEQUENCE @ phasors.fault_a
    along = cmath.rect(1, -cmath.phase(complex(*SYSTEM["line"]["z0_ohm"])))
    return {
        "3i0_a": round(3 * abs(amperes[0]), 1),
        "3i2_a": round(3 * abs(amperes[2]), 1),
        "z0_ohm": round((volts[0] / amperes[0] * along).real, 2) if abs(amperes[0]) > 1 else None,
    }


def _of(rows: Sequence[Row], figure: str, polarising: str) -> list[Row]:
    return [
        r for r in rows if (r["case"]["figure"], r["case"]["polarising"]) == (figure, polarising)
    ]


def _healthy_trip_ms(row: Row) -> float | None:
    times_ms = (row[end]["trip_ms"] for end in ("near", "far"))
    return min((each for each in times_ms if each is not None), default=None)


def _tabulate(rows: Sequence[Row]) -> list[Table]:
    def trip(relay: Row) -> str | None:
        return relay["element"] and f"{relay['element']} {relay['trip_ms']:.0f}"

    return [
        Table(
            f"{_TITLES[figure]}. Trips, in ms",
            ["Polarising", "Fault, %", "S1", "R1", "S1 is open", f"{near}2", "Q2"],
            [
                [
                    row["case"]["polarising"],
                    row["case"]["place_percent"],
                    *(trip(row[end]) for end in ("s1", "r1")),
                    f"{row['s1_open_ms']:.0f}",
                    *(trip(row[end]) for end in ("near", "far")),
                ]
                for row in rows
                if row["case"]["figure"] == figure
            ],
        )
        for figure, near in _NEAR_BUSES.items()
    ]


def _conclude(rows: Sequence[Row]) -> Iterator[str]:
    for figure, title in _TITLES.items():
        sentences = [f"{title}."]
        for polarising in _POLARISINGS:
            shots = _of(rows, figure, polarising)
            trips = [(ms, row) for row in shots if (ms := _healthy_trip_ms(row)) is not None]
            late = sum(ms > row["s1_open_ms"] for ms, row in trips)
            sentences.append(
                f"Polarised by {polarising} sequence, the healthy line trips for {len(trips)} of "
                f"{len(shots)} faults" + (f", {late} of them after S1 has opened." if late else ".")
            )
        yield " ".join(sentences)
    if induced := [row["far"]["at_first"] for row in _of(rows, "8(a)", "negative")]:
        zero_a, negative_a = (max(each[key] for each in induced) for key in ("3i0_a", "3i2_a"))
        yield (
            f"In Fig. 8(a) coupling drives up to {zero_a:.0f} A of 3I0 round the healthy line, "
            f"which both its ends take for forward, and {negative_a:.0f} A of 3I2."
        )


def _draw(rows: Sequence[Row]) -> list[Plot]:
    return [_draw_trips(rows), _draw_causes(rows)]


def _draw_trips(rows: Sequence[Row]) -> Plot:
    from twinline.reports.plots import COLOURS, INK, figure

    drawing, panels = figure(2, 5.6, 2, share_x=True)
    for axes, (name, polarising) in zip(panels, product(_TITLES, _POLARISINGS), strict=True):
        axes.sharey(panels[0])
        shots = _of(rows, name, polarising)
        places = [row["case"]["place_percent"] for row in shots]
        axes.plot(places, [row["s1_open_ms"] for row in shots], ":", color=INK, label="S1 is open")
        for end, marker, colour, label in (
            ("s1", "v", COLOURS[1], "S1 trips"),
            ("r1", "^", COLOURS[1], "R1 trips"),
            ("near", "o", COLOURS[0], "healthy P2 or S2 trips"),
            ("far", "x", COLOURS[0], "healthy Q2 trips"),
        ):
            times_ms = [row[end]["trip_ms"] for row in shots]
            axes.plot(places, times_ms, marker, color=colour, fillstyle="none", label=label)
        axes.set(title=f"Fig. {name}, by {polarising} sequence", xlabel="fault, % from S")
        axes.set(ylabel="ms from inception", xlim=(0, 100))
    panels[0].set_ylim(bottom=0)
    handles, labels = panels[0].get_legend_handles_labels()
    drawing.legend(handles, labels, loc="outside upper center", ncols=5, frameon=False)
    return Plot("trips", "Who trips, and when", drawing)


def _draw_causes(rows: Sequence[Row]) -> Plot:
    from twinline.reports.plots import COLOURS, INK, figure

    stages = (
        ("8(a)", "at_first", "Fig. 8(a)"),
        ("8(b)", "at_first", "Fig. 8(b1), all closed"),
        ("8(b)", "s1_open", "Fig. 8(b2), S1 open"),
    )
    drawing, panels = figure(2, 5.6, 3, share_x=True)
    for upper, lower, (name, stage, title) in zip(panels[:3], panels[3:], stages, strict=True):
        upper.sharey(panels[0])
        lower.sharey(panels[3])
        shots = _of(rows, name, "negative")
        places = [row["case"]["place_percent"] for row in shots]
        for end, style, label in (("near", "o", f"{_NEAR_BUSES[name]}2"), ("far", "x", "Q2")):
            ohms = [row[end][stage]["z0_ohm"] for row in shots]
            upper.plot(places, ohms, style, fillstyle="none", label=label)
        upper.axhline(0, color=INK, linewidth=1)
        upper.set(title=title, ylabel="V0/I0, Ω; forward below 0")
        for key, style, colour in (("3i0_a", "s-", COLOURS[2]), ("3i2_a", "D--", COLOURS[3])):
            amperes = [row["far"][stage][key] for row in shots]
            lower.plot(places, amperes, style, color=colour, markersize=4, label=key[:3].upper())
        lower.set(xlabel="fault, % from S", ylabel="A at Q2", xlim=(0, 100))
        upper.legend(fontsize="small")
    panels[3].legend(fontsize="small")
    return Plot("causes", "What the healthy line's relays measure", drawing)
