"""The least, mean and greatest of what a sweep or its repeats measured."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

from twinline.testing.preparing.cases import ANGLE
from twinline.testing.preparing.shots import SweepCase
from twinline.testing.running.verdicts import Verdict

_ROW_KEYS = 2


class Measure(NamedTuple):
    name: str
    unit: str
    value: float | None  # None: the signal did not come, or nothing was found


class Outcome(NamedTuple):
    case: SweepCase
    verdict: Verdict
    measures: Sequence[Measure]


class StatisticsRow(NamedTuple):
    case: SweepCase
    name: str
    unit: str
    shots: int  # that were valid
    failed: int
    measured: int
    least: float | None
    mean: float | None
    greatest: float | None


def varied_keys(cases: Sequence[SweepCase]) -> list[str]:
    keys = dict.fromkeys(key for case in cases for key in case)
    return [key for key in keys if len({case.get(key) for case in cases}) > 1]


def numbered(measures: Iterable[Measure]) -> Iterator[Measure]:
    """Add (2), (3) and so on to repeated names."""
    seen: Counter[str] = Counter()
    for each in measures:
        seen[each.name] += 1
        yield each._replace(
            name=each.name + (f" ({seen[each.name]})" if seen[each.name] > 1 else "")
        )


def statistics_of(outcomes: Sequence[Outcome]) -> list[StatisticsRow]:
    """Statistics for each value of the sweep's first two keys.

    Further keys, the inception angle and repeats are pooled.
    """
    keys = [key for key in varied_keys([each.case for each in outcomes]) if not key.endswith(ANGLE)]
    pools: dict[
        tuple[tuple[tuple[str, float | str], ...], str, str], list[tuple[Verdict, float | None]]
    ] = {}
    for case, verdict, measures in outcomes:
        row = tuple((key, case.get(key, "")) for key in keys[:_ROW_KEYS])
        for name, unit, value in numbered(measures) if verdict is not Verdict.INVALID else ():
            pools.setdefault((row, name, unit), []).append((verdict, value))
    rows = []
    for (row, name, unit), pool in pools.items():
        values = [value for _, value in pool if value is not None]
        spread = (min(values), fmean(values), max(values)) if values else (None, None, None)
        failed = sum(verdict is Verdict.FAILED for verdict, _ in pool)
        rows.append(StatisticsRow(dict(row), name, unit, len(pool), failed, len(values), *spread))
    return rows
