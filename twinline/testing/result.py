"""What a test plan found."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import groupby
from typing import Literal, NamedTuple, Self

from linemath.finding import Finding
from twinline.files.schema.plan.expectations import REACH
from twinline.testing.preparing.phasors import Point
from twinline.testing.preparing.shots import PlannedShot, ShotGroup, SweepCase
from twinline.testing.running.search import Bisection
from twinline.testing.running.verdicts import Check, Reading, Trial, Verdict
from twinline.testing.statistics import Measure, Outcome, statistics_of


@dataclass(frozen=True)
class ShotResult:
    name: str
    applied: str
    verdict: Verdict
    reason: str | None
    trials: tuple[Trial, ...]  # a search has several, and so has a shot that had to be tried again
    group: ShotGroup
    case: SweepCase
    quantity: str | None  # that a search varied
    readings: tuple[Reading, ...]
    point: Point | None  # in the R-X plane: what was applied, or what a search found

    @classmethod
    def of(
        cls, shot: PlannedShot, trials: Sequence[Trial] = (), found: Reading | None = None
    ) -> Self:
        """The verdict is the last trial's, unless a search has run to its end."""
        last = trials[-1] if trials else Trial(tester_error="Not run: the test was stopped.")
        verdict, reason, readings, point = (
            last.verdict,
            last.reason,
            last.readings,
            shot.stimulus.point,
        )
        if search := shot.search:
            readings, point = (found or Bisection(search.table).reading(),), None
            if found:
                verdict, reason = Verdict.FAILED if found.problem else Verdict.PASSED, found.problem
            if found and found.measured is not None and shot.stimulus.point:
                point = search.stimulus_at(found.measured).point
        return cls(
            name=shot.name,
            applied=shot.description,
            verdict=verdict,
            reason=reason,
            trials=tuple(trials),
            group=shot.group,
            case=shot.case,
            quantity=search.table.quantity if search else None,
            readings=readings,
            point=point,
        )

    @property
    def checks(self) -> tuple[Check, ...]:
        """The checks of the last trial, on which the verdict rests. A search has none."""
        return self.trials[-1].checks if self.trials and not self.quantity else ()

    @property
    def reach_percent(self) -> float | None:
        return self.readings[0].measured if self.quantity == REACH else None

    @property
    def reach_window_percent(self) -> tuple[float, float] | None:
        return self.readings[0].limits[:2] if self.quantity == REACH else None

    @property
    def lateness_ms(self) -> float | None:
        """The worst lateness of any frame, in the trials that count."""
        counted = [each for each in self.trials if not each.tester_error or each is self.trials[-1]]
        measured = [each.lateness_ns for each in counted if each.lateness_ns is not None]
        return max(measured) / 1e6 if measured else None

    def operated(self, signal: str) -> bool:
        """Whether the signal came, with good quality, after the inception of any trial."""
        return any(
            change.signal == signal and change.on and change.good
            for trial in self.trials
            if (seen := trial.observation)
            for change in seen.changes
            if change.time_ns >= seen.inception_ns
        )

    def comparisons(self) -> list[tuple[str, str, str]]:
        """In words: each thing that was measured, what was expected, and what was found."""
        return [
            *((each.name, each.expected, each.found) for each in self.readings),
            *((each.name, each.expected, each.measured) for each in self.checks),
        ] or [("–", "–", "–")]

    @property
    def outcome(self) -> Outcome:
        """The shot's measures for statistics. Distances count by their errors."""
        measures = [
            Measure(f"{each.name} error", "% of line", each.error_percent)
            if each.error_base
            else Measure(each.name, each.unit, each.measured)
            for each in self.readings
            if not each.wanted_word
        ]
        measures += [Measure(each.name, "ms", each.measured_ms) for each in self.checks]
        return Outcome(self.case, self.verdict, measures)

    def to_json(self) -> dict[str, object]:
        search = self.reach_window_percent and {
            "reach_percent": self.reach_percent,
            "window_percent": _ends(self.reach_window_percent),
        }
        return {
            "name": self.name,
            "group": self.group.number,
            "case": self.case,
            "applied": self.applied,
            "verdict": self.verdict.value,
            "reason": self.reason,
            "lateness_ms": self.lateness_ms,
            "checks": [_check_json(each) for each in self.checks],
            "readings": [_reading_json(each) for each in self.readings],
            "point": self.point and self.point._asdict(),
            "search": search,
            "trials": [_trial_json(each) for each in self.trials],
        }


class SummaryFigure(NamedTuple):
    """One of a type test's summary figures."""

    name: str
    value: float | None
    unit: str
    note: str = ""


@dataclass(frozen=True)
class PlanResult:
    name: str
    relay: str
    scd: str
    mode: Literal["live", "virtual"]
    interfaces: tuple[str, ...]
    simulate: bool
    closed_loop: bool
    started_ns: int
    streams: tuple[str, ...]
    signals: dict[str, str]
    notices: tuple[Finding, ...]
    shots: tuple[ShotResult, ...]
    nameplate: Mapping[str, str] = field(default_factory=dict)  # the keys of a plan's [report]
    type_test: tuple[SummaryFigure, ...] = ()

    @property
    def groups(self) -> list[list[ShotResult]]:
        return [list(each) for _, each in groupby(self.shots, lambda shot: shot.group.number)]

    def count(self, verdict: Verdict) -> int:
        return sum(shot.verdict is verdict for shot in self.shots)

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.shots)

    @property
    def started(self) -> str:
        return f"{datetime.fromtimestamp(self.started_ns // 10**9, UTC):%Y-%m-%dT%H:%M:%SZ}"

    def summary(self) -> str:
        counts = ", ".join(f"{self.count(each)} {each.value}" for each in Verdict)
        where = f"on {' and '.join(self.interfaces)}" if self.interfaces else "in virtual time"
        return f"{self.relay}, {where}: {counts}."

    def to_json(self) -> dict[str, object]:
        return {
            "schema": 1,
            "name": self.name,
            "verdict": self.verdict.value,
            "counts": {each.value: self.count(each) for each in Verdict},
            "relay": self.relay,
            "scd": self.scd,
            "mode": self.mode,
            "interfaces": list(self.interfaces),
            "simulate": self.simulate,
            "closed_loop": self.closed_loop,
            "started": self.started,
            "streams": list(self.streams),
            "signals": self.signals,
            "report": dict(self.nameplate),
            "notices": [each.to_json() for each in self.notices],
            "type_test": [each._asdict() for each in self.type_test],
            "groups": [_group_json(each) for each in self.groups],
            "shots": [shot.to_json() for shot in self.shots],
        }


def verdict_of(shots: Sequence[ShotResult]) -> Verdict:
    found = {each.verdict for each in shots}
    return next((e for e in (Verdict.FAILED, Verdict.INVALID) if e in found), Verdict.PASSED)


def counts_of(shots: Sequence[ShotResult]) -> str:
    counts = ((sum(shot.verdict is each for shot in shots), each.value) for each in Verdict)
    return ", ".join(f"{count} {word}" for count, word in counts if count)


def epoch_text(time_ns: int | None) -> str | None:
    """A time like Wireshark's frame.time_epoch, as text because a double would round it."""
    return None if time_ns is None else "{}.{:09d}".format(*divmod(time_ns, 10**9))


def finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


def _ends(window: Sequence[float]) -> list[float | None]:
    return list(map(finite, window))


def _group_json(shots: Sequence[ShotResult]) -> dict[str, object]:
    return {
        "number": shots[0].group.number,
        "name": shots[0].group.name,
        "verdict": verdict_of(shots).value,
        "statistics": [each._asdict() for each in statistics_of([s.outcome for s in shots])],
    }


def _check_json(check: Check) -> dict[str, object]:
    return {
        "signal": check.signal,
        "name": check.name,
        "window_ms": check.window_ms and _ends(check.window_ms),
        "measured_ms": check.measured_ms,
        "phases": check.phases,
        "origin_epoch_s": epoch_text(check.origin_ns),
        "problem": check.problem,
    }


def _reading_json(reading: Reading) -> dict[str, object]:
    return {
        "name": reading.name,
        "unit": reading.unit,
        "nominal": reading.limits.nominal,
        "window": _ends(reading.limits[:2]),
        "measured": reading.measured,
        "word": reading.word or None,
        "error_percent": reading.error_percent,
        "problem": reading.problem,
    }


def _trial_json(trial: Trial) -> dict[str, object]:
    return {
        "verdict": trial.verdict.value,
        "reason": trial.reason,
        "searched": trial.searched,
        "reach_percent": trial.reach_percent,
        "checks": [_check_json(each) for each in trial.checks],
    }
