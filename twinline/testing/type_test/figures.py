"""The few figures that a type test is summed up in."""

from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean, median

from twinline.files.schema.plan.type_test import TypeTestPart
from twinline.testing.result import ShotResult, SummaryFigure
from twinline.testing.running.verdicts import Verdict
from twinline.testing.type_test.shots import TypeTest

_TYPICAL_SIR, _TYPICAL_PERCENT = 10, 80
_WEIGHTS = {"AG": 6, "BG": 6, "CG": 6, "AB": 2, "BC": 2, "CA": 2}  # and 1 for the rarer types


def figures_of(test: TypeTest, shots: Sequence[ShotResult]) -> Iterator[SummaryFigure]:
    """The summary figures, from the valid shots."""
    groups: dict[int, list[ShotResult]] = {}
    for shot in shots:
        if shot.group.number <= len(test.parts) and shot.verdict is not Verdict.INVALID:
            groups.setdefault(shot.group.number, []).append(shot)
    for number, group in groups.items():
        name, readings = group[0].group.name, [each for shot in group for each in shot.readings]
        found = [each.measured for each in readings if each.measured is not None]
        unfound = _lacking(len(readings) - len(found), "searches found no boundary")
        match test.parts[number - 1]:
            case TypeTestPart.CHARACTERISTIC | TypeTestPart.HARMONICS | TypeTestPart.FREQUENCY if (
                readings
            ):
                errors = (each - 100 for each in found)
                yield SummaryFigure(f"{name}, worst error", _worst(errors), "%", unfound)
            case TypeTestPart.TIMERS if times := _times(group):
                yield SummaryFigure(f"{name}, mean", fmean(times), "ms", _spread(times))
            case TypeTestPart.SIR | TypeTestPart.SIR_CVT:
                yield from _typical(name.replace("SIR diagram", "Typical time"), group)
            case TypeTestPart.OVERREACH:
                furthest = max(found, default=None)
                note = "the furthest trip, against the set reach"
                yield SummaryFigure(name, furthest and furthest - 100, "%", note)
            case TypeTestPart.PARALLEL_STATES if found:
                yield SummaryFigure(
                    f"{name}, least", min(found), "% of line", f"up to {max(found):.1f} %"
                )
            case TypeTestPart.LOCATOR:
                errors = (each.error_percent or 0 for each in readings if each.measured is not None)
                note = _lacking(len(readings) - len(found), "faults were not located")
                yield SummaryFigure(f"{name}, worst error", _worst(errors), "% of line", note)


def _typical(name: str, shots: Sequence[ShotResult]) -> Iterator[SummaryFigure]:
    """The typical operate time: of faults well inside the zone, weighted by how common each is."""
    inside = [
        each
        for each in shots
        if float(each.case["sir"]) <= _TYPICAL_SIR
        and float(each.case["fault.reach_percent"]) <= _TYPICAL_PERCENT
    ]
    times = _times(
        e for shot in inside for e in [shot] * _WEIGHTS.get(str(shot.case["fault.type"]), 1)
    )
    if times:
        note = f"SIR to {_TYPICAL_SIR}, to {_TYPICAL_PERCENT} % of the reach; {_spread(times)}"
        yield SummaryFigure(
            f"{name}, median", median(times), "ms", f"{note}, mean {fmean(times):.1f} ms"
        )


def _times(shots: Iterable[ShotResult]) -> list[float]:
    return [c.measured_ms for shot in shots for c in shot.checks if c.measured_ms is not None]


def _spread(times: Sequence[float]) -> str:
    return f"{min(times):.1f} to {max(times):.1f} ms"


def _worst(errors: Iterable[float]) -> float | None:
    return max(errors, key=abs, default=None)


def _lacking(count: int, words: str) -> str:
    return f"{count} {words}" if count else ""
