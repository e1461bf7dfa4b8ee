"""The tables of a test's results, for its report and for the terminal."""

from collections.abc import Iterator, Sequence

from twinline.reports.document import PrintedTable, Text
from twinline.testing.preparing.cases import case_words, heading_of
from twinline.testing.result import PlanResult, ShotResult, SummaryFigure, counts_of, verdict_of
from twinline.testing.running.verdicts import Verdict, amount
from twinline.testing.statistics import StatisticsRow, statistics_of, varied_keys

Cells = list[str | Text]

MOST_LISTED = 40  # of one sweep's shots
MOST_ROWS = 200


def marked(verdict: Verdict) -> Text:
    return Text(verdict.value, verdict.value)


def anchor_of(shot: ShotResult) -> str:
    return f"shot{shot.group.number}"


def overview(groups: Sequence[Sequence[ShotResult]]) -> PrintedTable:
    """A row for each thing that a single shot measured, and one for a whole sweep."""
    rows: list[Cells] = []
    for shots in groups:
        first = shots[0]
        head: Cells = [str(first.group.number), Text(first.group.name, link=anchor_of(first))]
        lines = (
            first.comparisons()
            if len(shots) == 1
            else [(f"{len(shots)} shots", "", counts_of(shots))]
        )
        rows.append([*head, *lines[0], marked(verdict_of(shots))])
        rows += [["", "", *each, ""] for each in lines[1:]]
    return PrintedTable(("#", "Shot", "Of", "Expected", "Measured", "Verdict"), rows, (0, 3, 4))


def of_sweep(shots: Sequence[ShotResult], ratio: float | None = None) -> tuple[PrintedTable, bool]:
    """A sweep's table, and whether it lists every shot rather than statistics."""
    rows = statistics_of([each.outcome for each in shots])
    if len(shots) <= MOST_LISTED and all(row.shots == 1 for row in rows):
        return each_shot(shots, shots, ratio), True
    return statistics(rows[:MOST_ROWS]), False


def of_sweeps(result: PlanResult) -> Iterator[tuple[str, PrintedTable]]:
    """Each sweep's title and table, or a type test's summary figures."""
    if result.type_test:
        yield "Figures", type_test_figures(result.type_test)
    for shots in result.groups:
        if len(shots) > 1 and not result.type_test:
            yield f"{shots[0].group.number}. {shots[0].group.name}", of_sweep(shots)[0]


def each_shot(
    shots: Sequence[ShotResult], among: Sequence[ShotResult], ratio: float | None
) -> PrintedTable:
    """A row for each of `shots`, out of the sweep `among`. `ratio` is primary per secondary."""
    keys = varied_keys([each.case for each in among])
    numbers_of = {id(each): number for number, each in enumerate(among, start=1)}
    on_plane = all(each.quantity for each in shots) and any(each.point for each in shots)
    in_ohms = ["R, Ω", "X, Ω", *(["Z, secondary Ω"] if ratio else [])] if on_plane else []
    rows: list[Cells] = []
    for shot in shots:
        case = [_bare(key, shot.case.get(key, "")) for key in keys] or [str(numbers_of[id(shot)])]
        z = shot.point.z_ohm if shot.point else 0j
        parts = (z.real, z.imag, abs(z) / (ratio or 1))[: len(in_ohms)]
        ohms = [(f"{each:z.3f}" if shot.point else "") for each in parts]
        first, *more = shot.comparisons()
        rows.append([*case, *first, *ohms, marked(shot.verdict), shot.reason or ""])
        rows += [[*[""] * len(case), *each, *[""] * len(ohms), "", ""] for each in more]
    headings = [*(map(_heading, keys) if keys else ["#"]), "Of", "Expected", "Measured"]
    numbers = range(len(headings) - 2, len(headings) + len(in_ohms))
    headings += [*in_ohms, "Verdict", "Why"]
    kept = len(headings) - (not any(each.reason for each in shots))
    return PrintedTable(headings[:kept], [row[:kept] for row in rows], numbers)


def statistics(rows: Sequence[StatisticsRow]) -> PrintedTable:
    keys = list(rows[0].case) if rows else []
    cells: list[Cells] = [
        [
            *(_bare(key, row.case[key]) for key in keys),
            row.name,
            f"{row.measured} of {row.shots}",
            *(_value(each, row.unit) for each in (row.least, row.mean, row.greatest)),
            Text(f"{row.failed} failed", "failed") if row.failed else marked(Verdict.PASSED),
        ]
        for row in rows
    ]
    headings = (*map(_heading, keys), "Of", "Measured", "Least", "Mean", "Greatest", "Verdict")
    return PrintedTable(headings, cells, range(len(keys) + 1, len(keys) + 5))


def type_test_figures(figures: Sequence[SummaryFigure]) -> PrintedTable:
    rows = [[each.name, _value(each.value, each.unit), each.note] for each in figures]
    return PrintedTable(("Figure", "Value", ""), rows, (1,))


def _value(value: float | None, unit: str) -> str:
    if value is None:
        return "–"
    decimals = {"ms": 1, "%": 1, "% of line": 2}.get(unit)
    return amount(value, unit) if decimals is None else f"{value:z.{decimals}f} {unit}"


def _heading(key: str) -> str:
    words = heading_of(key)
    return words[:1].upper() + words[1:]


def _bare(key: str, value: float | str) -> str:
    return case_words(key, value).removeprefix(f"{heading_of(key)} ")
