"""Calero (2015), Figs. 10 to 13 and 15: where an earth zone ends, set wrongly and rightly."""

import functools
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from twinline.studies.model import Case, Plot, Row, Study, Table
from twinline.studies.shipped import _reach_equations as equations
from twinline.studies.shipped._calero import SYSTEM, WELL_EARTHED, shoot_at_s1
from twinline.studies.shipped._reach_equations import Corridor

_STEPS = 8
_FAULT_MS = 150
_ZONE2_DELAY_MS = 60  # long enough for the filters to settle
_SETTINGS = {1: 0.8, 2: 1.2}
_UNGUARDED, _GUARDED = "eq32", "eq32 guarded"


class _Figure(NamedTuple):
    title: str
    corridor: Corridor
    wrong: str
    right: str
    zone: int = 1

    @property
    def span(self) -> float:
        """The length searched, in line lengths. Halving it gives round numbers."""
        return 1.28 if self.corridor.faulted == 1 else 0.64


_SOURCES = {"S": SYSTEM["source_s"], "R": SYSTEM["source_r"]}
_UNEARTHED = {"z1_ohm": SYSTEM["source_s"]["z1_ohm"], "earthed": False}
_WEAK = {"z1_ohm": [10, 200], "z0_ohm": [40, 800]}
_STRONG = {"z1_ohm": [0.1, 1.5], "z0_ohm": [0.1, 1.5]}
_ONE_BUS = Corridor({"S": _WEAK, "R": WELL_EARTHED, "Q": WELL_EARTHED}, far_bus="Q")
_FIGURES = {
    "10(a), zone 1": _Figure("both in service", Corridor(_SOURCES), "eq37", "eq36"),
    "10(a), zone 2": _Figure("both in service", Corridor(_SOURCES), "eq36", "eq37", zone=2),
    "10(b)": _Figure("circuit 2 open", Corridor(_SOURCES, "open"), "eq37", "eq36"),
    "11": _Figure("one earth source", Corridor(_SOURCES | {"S": _UNEARTHED}), "eq36", "eq39"),
    "12": _Figure("circuit 2 earthed", Corridor(_SOURCES, "earthed"), "eq36", "eq43"),
    "13": _Figure("one weak common bus", _ONE_BUS, "eq36", "eq39"),
    "15, circuit 1": _Figure(
        "strong source", Corridor(_SOURCES | {"S": _STRONG}), _UNGUARDED, _GUARDED
    ),
    "15, circuit 2": _Figure(
        "strong source", Corridor(_SOURCES | {"S": _STRONG}, faulted=2), _UNGUARDED, _GUARDED
    ),
}


def study() -> Study:
    cases = [
        {"figure": name, "k0": rule, "step": step}
        for name, figure in _FIGURES.items()
        for rule in (figure.wrong, figure.right)
        for step in range(1, _STEPS + 1)
    ]
    description = (
        "Bolted A-to-earth faults on Calero's 230 kV, 40 km line, with zone 1 set to 80 % and zone "
        f"2 to 120 %. A bisection of {_STEPS} shots finds the farthest fault for which S1 trips. "
        "Beside that stands what his equations give on the steady phasors. Past 100 % the fault "
        "is on a like line beyond R, where R's infeed shortens the reach. S1 protects circuit 1, "
        "and the faults are on it but for the last case."
    )
    return Study("calero-reach", description, cases, _shoot, _tabulate, _draw, conclude=_conclude)


def _shoot(case: Case) -> dict[str, Any]:
    """One step of the bisection. It repeats the earlier steps, which each process caches."""
    name, rule = case["figure"], case["k0"]
    low, high = 0.0, _FIGURES[name].span
    for _ in range(case["step"]):
        place = round((low + high) / 2, 6)
        trip_ms = _trip_ms(name, rule, place)
        low, high = (low, place) if trip_ms is None else (place, high)
    return {
        "place_percent": round(100 * place, 4),
        "tripped": trip_ms is not None,
        "trip_ms": trip_ms,
        "reach_from_percent": round(100 * low, 4),
        "reach_to_percent": round(100 * high, 4),
        "equation_percent": round(100 * _equation(name, rule), 3),
    }


@functools.cache
def _trip_ms(name: str, rule: str, place: float) -> float | None:
    _, corridor, _, _, zone = _FIGURES[name]
    protection = {
        f"zone{zone}_reach": _SETTINGS[zone],
        f"zone{zone}_k0": rule if rule in equations.K0 else "eq36",
        "zone1_trips": zone == 1,
        "zone2_trips": zone == 2,
        "zone2_delay_ms": _ZONE2_DELAY_MS,
        "mutual_compensation": rule not in equations.K0,
        "mutual_guard": rule != _UNGUARDED,
    }
    circuit, along = corridor.circuit_at(place)
    fault = {"type": "AG", "circuit": circuit, "distance_pu": along, "duration_ms": _FAULT_MS}
    shot = shoot_at_s1(
        corridor.overrides | {"fault": fault, "protection": protection, "exchange.way": "samples"}
    )
    return shot.ieds["S1"].trip_ms


def _equation_rule(figure: _Figure, rule: str) -> str:
    """The guard drops the mutual term where the other circuit is the faulted one."""
    if rule == _GUARDED:
        return _UNGUARDED if figure.corridor.faulted == 1 else "eq36"
    return rule


@functools.cache
def _equation(name: str, rule: str) -> float:
    figure = _FIGURES[name]
    setting = _SETTINGS[figure.zone]
    return equations.reach(figure.corridor, setting, _equation_rule(figure, rule), figure.span)


class _Reach(NamedTuple):
    figure: str
    rule: str
    measured: float  # per cent of the line; 0 if no shot tripped
    equation: float

    @property
    def right(self) -> bool:
        return self.rule == _FIGURES[self.figure].right


def _reaches(rows: Sequence[Row]) -> Iterator[_Reach]:
    for row in rows:
        if row["case"]["step"] == _STEPS:
            low, high = row["reach_from_percent"], row["reach_to_percent"]
            measured = (low + high) / 2 if low else 0.0
            yield _Reach(
                row["case"]["figure"], row["case"]["k0"], measured, row["equation_percent"]
            )


def _label(name: str) -> str:
    return f"Fig. {name}: {_FIGURES[name].title}"


def _tabulate(rows: Sequence[Row]) -> list[Table]:
    headings = ["Case", "Set to", "K0", "Choice", "Measured", "Equations", "Difference"]
    table = [
        [
            _label(each.figure),
            f"{100 * _SETTINGS[_FIGURES[each.figure].zone]:.0f}",
            each.rule,
            "right" if each.right else "wrong",
            f"{each.measured:.1f}" if each.measured else "no trip",
            f"{each.equation:.1f}" if each.equation else "no trip",
            f"{each.measured - each.equation:+z.1f}",
        ]
        for each in _reaches(rows)
    ]
    return [Table("Reach, in % of the line", headings, table)]


def _conclude(rows: Sequence[Row]) -> Iterator[str]:
    reaches = list(_reaches(rows))
    if errors := [abs(each.measured / each.equation - 1) for each in reaches if each.equation]:
        yield f"Every measured reach is within {100 * max(errors):.1f} % of the calculated one."
    for each in reaches:
        figure = _FIGURES[each.figure]
        where = f"{_label(each.figure)}. With {each.rule},"
        if figure.corridor.faulted == 2 and each.measured:
            yield f"{where} the healthy circuit trips for faults out to {each.measured:.0f} %."
        elif figure.corridor.faulted == 2:
            yield f"{where} the healthy circuit does not trip."
        elif figure.zone == 1 and each.measured > 100:
            yield f"{where} zone 1 trips for a fault past the far bus."
        elif figure.zone == 2 and each.measured < 100:
            yield f"{where} zone 2 misses the last {100 - each.measured:.0f} % of the line."


def _draw(rows: Sequence[Row]) -> list[Plot]:
    return [_draw_reaches(list(_reaches(rows))), _draw_searches(rows)]


def _draw_reaches(reaches: Sequence[_Reach]) -> Plot:
    from twinline.reports.plots import COLOURS, INK, figure

    names = list(dict.fromkeys(each.figure for each in reaches))
    drawing, (axes,) = figure(height=1.2 + 0.55 * len(names))
    heights = [names.index(each.figure) + (0.2 if each.right else -0.2) for each in reaches]
    for each, height in zip(reaches, heights, strict=True):
        axes.barh(height, each.measured, 0.36, color=COLOURS[each.right])
        text = f"{'right' if each.right else 'wrong'}, {each.rule}: "
        text += f"{each.measured:.1f} %" if each.measured else "no trip"
        colour = "white" if each.measured else INK
        axes.text(1, height, text, va="center", color=colour, fontsize="small")
    equations = [each.equation for each in reaches]
    axes.plot(equations, heights, "D", color=INK, markersize=4, label="by the equations")
    axes.axvline(100, color=INK, linewidth=1, label="far bus")
    axes.axvline(100 * _SETTINGS[1], color=INK, linewidth=1, linestyle=":", label="zone 1 as set")
    axes.set_yticks(range(len(names)), [_label(name) for name in names])
    axes.set(xlabel="farthest fault that trips S1, % of the line")
    axes.invert_yaxis()
    axes.grid(False, axis="y")
    drawing.legend(loc="outside upper right", ncols=3, fontsize="small", frameon=False)
    return Plot("reach", "The measured reach", drawing)


def _draw_searches(rows: Sequence[Row]) -> Plot:
    from twinline.reports.plots import COLOURS, DASHES, INK, figure

    drawing, panels = figure(4, 10.5, 2)
    top = 180
    for axes, (name, each) in zip(panels, _FIGURES.items(), strict=True):
        for rule, colour, dash in zip((each.wrong, each.right), COLOURS, DASHES, strict=False):
            places = np.linspace(0, 100 * each.span, 129).tolist()
            seen = _seen(each, rule, places)
            label = rule if any(percent < top for percent in seen) else f"{rule}: not seen"
            axes.plot(places, seen, dash, color=colour, label=label)
            shots = [r for r in rows if (r["case"]["figure"], r["case"]["k0"]) == (name, rule)]
            for tripped, marker in ((True, "o"), (False, "x")):
                tried = [row["place_percent"] for row in shots if row["tripped"] == tripped]
                axes.plot(tried, _seen(each, rule, tried), marker, color=colour, markersize=5)
        axes.axhline(100 * _SETTINGS[each.zone], color=INK, linewidth=1, linestyle=":")
        axes.set(title=_label(name), xlabel="fault, % of the line", ylabel="seen at, %")
        axes.set(xlim=(0, 100 * each.span), ylim=(0, top))
        axes.legend(fontsize="small", loc="upper left")
    caption = "Where the equations see a fault, and the shots that tripped (●) or did not (×)"
    return Plot("search", caption, drawing)


def _seen(figure: _Figure, rule: str, places_percent: Sequence[float]) -> list[float]:
    """The apparent distances in per cent of the line, with NaN for those behind the relay."""
    rule = _equation_rule(figure, rule)
    found = (100 * equations.seen(figure.corridor, each / 100, rule) for each in places_percent)
    return [each if each > 0 else np.nan for each in found]
