"""What a test's report says, in order."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from statistics import fmean

from twinline import __version__
from twinline.files.plan import Plan
from twinline.reports.document import (
    Block,
    Facts,
    Heading,
    PrintedDocument,
    PrintedTable,
    Signatures,
    Text,
)
from twinline.reports.impedance import polar
from twinline.testing.preparing.sheet import Sheet
from twinline.testing.report import figures, tables
from twinline.testing.report.earlier import ComparedShot, Earlier, paired
from twinline.testing.result import PlanResult, ShotResult, verdict_of
from twinline.testing.running.verdicts import Verdict, amount
from twinline.testing.statistics import Measure, statistics_of

_MOST_DRAWN = 40  # each plot costs a few tenths of a second
_TO_BE_FILLED_IN = ("site", "bay", "device", "serial_number", "firmware")
_IN_SET_UP = {
    "smp_synch": "Clock",
    "test_mode": "Test mode",
    "put_back": "Afterwards",
    "resumed": "Resumed",
}


def plan_report(
    result: PlanResult, plan: Plan, sheet: Sheet, earlier: Earlier | None
) -> PrintedDocument:
    nameplate, groups = result.nameplate, result.groups
    blocks: list[Block] = [*_first_page(result)]
    if result.type_test:
        blocks += [
            Heading("Figures"),
            Text(
                "The test is modelled on IEC 60255-121, and claims no conformity to it. Its pass "
                "marks are twinline's own, and are given with each part.",
                "muted",
            ),
            tables.type_test_figures(result.type_test),
        ]
    blocks += [Heading("Verdicts"), tables.overview(groups)]
    blocks += _comparison(result, earlier) if earlier else ()
    blocks += _settings(sheet, [each[0] for each in groups if len(each) == 1])
    blocks += _set_up(result, plan)
    applied = [each for each in groups if any(t.observation for s in each for t in s.trials)]
    drawn = sorted(applied, key=lambda each: verdict_of(each) is Verdict.PASSED)[:_MOST_DRAWN]
    for shots in groups:
        group, draw = shots[0].group, any(shots is each for each in drawn)
        title = f"{group.number}. {group.name}"
        blocks.append(Heading(title, tables.anchor_of(shots[0]), tables.marked(verdict_of(shots))))
        blocks += [Text(group.note)] if group.note else []
        one = len(shots) == 1
        blocks += _one(shots[0], result, draw) if one else _sweep(shots, sheet, draw)
    names = (
        nameplate.get("site"),
        nameplate.get("bay"),
        result.relay,
        nameplate.get("serial_number"),
    )
    running_title = " · ".join(
        filter(None, (*dict.fromkeys((result.name, *names)), _when(result.mode, result.started)))
    )
    return PrintedDocument(f"Test: {result.name}", running_title, blocks, plan.table.report.paper)


def _when(mode: str, started: str) -> str:
    return started.replace("T", " ").replace("Z", " UTC") if mode == "live" else "in virtual time"


def _first_page(result: PlanResult) -> Iterator[Block]:
    nameplate, verdict = result.nameplate, result.verdict
    outcome = "is invalid" if verdict is Verdict.INVALID else verdict.value
    yield Text(f"The test {outcome}. {result.summary()}", verdict.value)
    yield from (Text(e.message, "warning") for e in result.notices if e.code not in _IN_SET_UP)
    keys = [*_TO_BE_FILLED_IN, *filter(nameplate.get, ("company", "reference", "remarks"))]
    facts = [(key.replace("_", " ").capitalize(), nameplate.get(key, "")) for key in keys]
    facts.insert(2, ("Relay", f"{result.relay} of {result.scd}"))
    yield Facts([*facts, ("Tested", _when(result.mode, result.started))])
    roles = (("Tested by", "tester"), ("Witnessed by", "witness"), ("Approved by", ""))
    yield Signatures([(role, nameplate.get(key, "")) for role, key in roles])


def _settings(sheet: Sheet, single_shots: Sequence[ShotResult]) -> Iterator[Block]:
    table = sheet.table
    ratios = (("CT ratio", table.ct_ratio), ("VT ratio", table.vt_ratio))
    facts = [(name, f"{ratio:g} : 1") for name, ratio in ratios if ratio] + list(
        table.other.items()
    )
    if not (sheet.zones or facts):
        return
    yield Heading("Settings")
    source = (
        "its SCD gives them, in the group that it starts with"
        if sheet.from_scd
        else "the plan gives them"
    )
    yield Text(f"As {source}. They were not read from the relay.", "muted")
    yield from [Facts(facts)] if facts else ()
    if not sheet.zones:
        return
    ratio = table.primary_per_secondary
    rows = [
        (
            zone.name,
            f"{zone.shape}, {'forward' if zone.is_forward else 'reverse'}",
            f"{zone.reach_ohm:.3f}",
            f"{zone.reach_ohm / ratio:.3f}" if ratio else "no ratios",
            f"{math.degrees(zone.angle_rad) % 180:.1f}°",
            "–" if zone.k0 is None else polar(zone.k0, 3),
            f"{zone.delay_ms:g} ms" if zone.trips else "no trip",
        )
        for zone in sheet.zones
    ]
    headings = ("Zone", "Shape", "Reach, primary Ω", "Secondary Ω", "Angle", "K0", "Delay")
    yield PrintedTable(headings, rows, range(2, 7))
    yield figures.rx_plot(
        sheet, single_shots, "The zones, and the impedance of each single shot", True
    )
    yield Text(f"The bands are the tolerance of {table.tolerance_percent:g} %.", "muted")


def _set_up(result: PlanResult, plan: Plan) -> Iterator[Block]:
    table, scenario = plan.table, plan.scenario
    facts = [("Plan", f"{plan.path.name}, by twinline {__version__}")]
    if scenario:
        network, circuit = scenario.network, scenario.network.circuits[0].number
        kv = network.nominal_v(network.circuit(circuit).from_bus) / 1000
        facts.append(
            (
                "Line",
                f"{table.scenario or 'the shipped one'}: {kv:g} kV, {network.frequency_hz:g} Hz, "
                f"{network.length_m(circuit) / 1000:g} km, "
                f"Z1 = {polar(network.z1_ohm(circuit))} Ω, "
                f"Z0 = {polar(network.z0_ohm(circuit))} Ω",
            )
        )
    lists = {
        "Watched": result.signals,
        "Read": {name: each.reference for name, each in table.values.items()},
        "Scripted": {name: each.reference for name, each in table.inputs.items()},
    }
    facts += [
        ("Loop", "closed: the trip opens the simulated breaker" if result.closed_loop else "open"),
        (
            "Sent",
            f"{', '.join(result.streams)}; {'' if result.simulate else 'not '}marked as simulated",
        ),
        *((name, "; ".join(map(" = ".join, each.items()))) for name, each in lists.items() if each),
        *((_IN_SET_UP[e.code], e.message) for e in result.notices if e.code in _IN_SET_UP),
    ]
    yield Heading("Set-up")
    yield Facts(facts)
    yield Text(
        "A time runs from sending the first fault sample to receiving the first GOOSE with the "
        "signal on. In a timeline, a blue bar is a signal that is on, an orange one is what the "
        "plan sends, and a green band is what it allows. A sweep's table pools the keys that it "
        "does not show; shots.csv holds every shot.",
        "muted",
    )


def _one(shot: ShotResult, result: PlanResult, draw: bool) -> Iterator[Block]:
    yield from [Text(shot.reason)] if shot.reason else ()
    late = (
        ""
        if shot.lateness_ms is None
        else f" The latest frame left {shot.lateness_ms:.2f} ms late."
    )
    yield Text(f"Applied: {shot.applied.rstrip('.')}.{late}", "muted")
    yield from _tries([shot])
    seen = shot.trials[-1].observation if shot.trials else None
    if draw and shot.quantity:
        yield figures.search_plot(shot)
    elif draw and seen and seen.changes:
        yield figures.timeline(shot, list(result.signals))
    if seen:
        yield PrintedTable(("Of", "Expected", "Measured"), shot.comparisons(), (1, 2))


def _tries(shots: Sequence[ShotResult]) -> Iterator[Block]:
    errors = [t.tester_error for shot in shots for t in shot.trials[:-1] if t.tester_error]
    if errors:
        count = "A try was" if len(errors) == 1 else f"{len(errors)} tries were"
        yield Text(f"{count} invalid, and made again. {errors[0]}", "warning")


def _sweep(shots: Sequence[ShotResult], sheet: Sheet, draw: bool) -> Iterator[Block]:
    name, rows = shots[0].group.name, statistics_of([each.outcome for each in shots])
    yield Text(f"{len(shots)} shots. The first: {shots[0].applied.rstrip('.')}.", "muted")
    yield from _tries(shots)
    angles = {round(cmath.phase(each.point.z_ohm), 2) for each in shots if each.point}
    if draw and len(angles) > 1:
        yield figures.rx_plot(sheet, shots, f"{name}, in the R-X plane")
    elif draw and (picture := figures.curves(rows, name)):
        yield picture
    grid, is_whole = tables.of_sweep(shots, sheet.table.primary_per_secondary)
    yield from [grid] if grid.rows else ()
    if is_whole:
        return
    failed = [each for each in shots if each.verdict is Verdict.FAILED]
    if failed:
        first = f", of which these are the first {tables.MOST_LISTED}"
        yield Text(f"{len(failed)} failed{first if len(failed) > tables.MOST_LISTED else ''}:")
        yield tables.each_shot(
            failed[: tables.MOST_LISTED], shots, sheet.table.primary_per_secondary
        )
    if invalid := [each for each in shots if each.verdict is Verdict.INVALID]:
        yield Text(f"{len(invalid)} are invalid. {invalid[0].reason}", "warning")


def _comparison(result: PlanResult, earlier: Earlier) -> Iterator[Block]:
    then, pairs = earlier.result, list(paired(earlier, result.shots))
    changed = [each for each in pairs if each.verdict is not each.shot.verdict]
    yield Heading("Compared with an earlier run")
    yield Text(
        f"{then.relay}, {_when(then.mode, then.started)}: {then.verdict.value}. Of this run's "
        f"{len(result.shots)} shots, {len(pairs)} were valid in both, and {len(changed)} changed "
        "their verdict."
    )
    for key in _TO_BE_FILLED_IN:
        if (was := then.report.get(key, "")) not in ("", now := result.nameplate.get(key, "")):
            yield Text(
                f"The {key.replace('_', ' ')} was {was}, and is {now or 'not given'}.", "warning"
            )
    if changed:
        rows: list[tables.Cells]
        rows = [[e.shot.name, *map(tables.marked, (e.verdict, e.shot.verdict))] for e in changed]
        yield PrintedTable(("Shot", "Then", "Now"), rows[: tables.MOST_LISTED])
    by_group = groupby(pairs, lambda each: each.shot.group)
    changes = (row for group, each in by_group for row in _changes(group.name, list(each)))
    if cells := list(islice(changes, tables.MOST_ROWS)):
        yield PrintedTable(("Shot", "Of", "Then", "Now", "Greatest change"), cells, range(2, 5))
        yield Text("A sweep has the means of the shots that gave a value both times.", "muted")


def _changes(name: str, pairs: Sequence[ComparedShot]) -> Iterator[tuple[str, ...]]:
    by_name: dict[str, list[tuple[Measure, Measure]]] = {}
    for then, now in (each for pair in pairs for each in pair.measures):
        by_name.setdefault(now.name, []).append((then, now))
    for measure, both in by_name.items():
        unit, values = both[0][1].unit, [(then.value, now.value) for then, now in both]
        known = [(a, b) for a, b in values if a is not None and b is not None]
        once = sum((a is None) != (b is None) for a, b in values)
        if not (known or once):
            continue
        columns = list(zip(*(known or values), strict=True))
        numbers = ([each for each in column if each is not None] for column in columns)
        means = [amount(fmean(each), unit) if each else "–" for each in numbers]
        change = max((b - a for a, b in known), key=abs, default=None)
        words = (
            []
            if change is None
            else [("+" if change > 0 else "") + amount(float(f"{change:.3g}"), unit)]
        )
        yield name, measure, *means, "; ".join(words + ([f"{once} came or went"] if once else []))
