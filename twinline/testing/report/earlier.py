"""An earlier run's `result.json`, and how this one differs from it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from pydantic import BaseModel, ValidationError

from twinline.errors import TwinlineError
from twinline.files.output.results import RESULT_FILE
from twinline.testing.result import ShotResult
from twinline.testing.running.verdicts import Verdict
from twinline.testing.statistics import Measure, numbered

_MOST_BYTES = 200_000_000


class _Check(BaseModel):
    signal: str
    measured_ms: float | None


class _Reading(BaseModel):
    name: str
    unit: str
    measured: float | None


class _Search(BaseModel):
    reach_percent: float | None


class _Shot(BaseModel):
    name: str
    verdict: Verdict
    checks: list[_Check]
    search: _Search | None = None
    readings: list[_Reading] | None = None  # the first release wrote none

    def measures(self) -> dict[str, Measure]:
        found = [Measure(each.name, each.unit, each.measured) for each in self.readings or ()]
        if self.readings is None and self.search:
            found.append(Measure("reach", "%", self.search.reach_percent))
        found += [Measure(each.signal, "ms", each.measured_ms) for each in self.checks]
        return {each.name: each for each in numbered(found)}


class _Result(BaseModel):
    relay: str
    mode: str
    started: str
    verdict: Verdict
    report: dict[str, str] = {}
    shots: list[_Shot]


class Earlier(NamedTuple):
    path: Path
    result: _Result


class ComparedShot(NamedTuple):
    """One shot, then and now."""

    shot: ShotResult
    verdict: Verdict
    measures: list[tuple[Measure, Measure]]


def read_earlier(path: Path) -> Earlier:
    """Read a test's result.json, given its path or its folder."""
    path = path / RESULT_FILE if path.is_dir() else path
    try:
        with path.open("rb") as stream:
            return Earlier(path, _Result.model_validate_json(stream.read(_MOST_BYTES)))
    except (OSError, ValidationError) as error:
        problem = f"cannot be read ({error.strerror})" if isinstance(error, OSError) else ""
        raise TwinlineError(
            "not_a_result",
            f"{path}: {problem or 'is not the result of a test'}. Give the --out folder of an "
            "earlier `twinline test`.",
        ) from None


def paired(earlier: Earlier, shots: Sequence[ShotResult]) -> Iterator[ComparedShot]:
    """Pair shots with the earlier run's by name, leaving out any that was invalid in either."""
    before = dict(zip(_keys(earlier.result.shots), earlier.result.shots, strict=True))
    for key, shot in zip(_keys(shots), shots, strict=True):
        if key in before and Verdict.INVALID not in (shot.verdict, before[key].verdict):
            then, now = before[key].measures(), _Shot.model_validate(shot.to_json()).measures()
            both = [(then[n], e) for n, e in now.items() if n in then and then[n].unit == e.unit]
            yield ComparedShot(shot, before[key].verdict, both)


def _keys(shots: Sequence[_Shot] | Sequence[ShotResult]) -> Iterator[tuple[str, int]]:
    seen: Counter[str] = Counter()
    for each in shots:
        seen[each.name] += 1
        yield each.name, seen[each.name]
