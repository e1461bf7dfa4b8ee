"""Judge what a relay did in one application of a stimulus."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from twinline.files.schema.plan.bench import PHASE_SUFFIXES
from twinline.files.schema.plan.expectations import Limits
from twinline.runtime.mms.client import Sample
from twinline.testing.preparing.shots import Expectation, ExpectedValue, Ramp, unit_of
from twinline.testing.preparing.signals import Value
from twinline.testing.running.watching import SignalChange


class Verdict(StrEnum):
    PASSED = "passed"
    FAILED = "failed"  # the relay's doing
    INVALID = "invalid"  # the tester's: it says nothing of the relay


class Check(NamedTuple):
    """An expectation, and what was measured. Times count from the sample that starts the clock."""

    signal: str
    window_ms: tuple[float, float] | None  # None: it had to stay off
    measured_ms: float | None  # None: it did not come
    origin_ns: int | None  # when that sample was sent; None if its state was not reached
    problem: str | None
    label: str = ""  # where the signal's name does not say it all: "close after trip"
    wanted_phases: str | None = None
    phases: str | None = None  # those that came with it, if it has any

    @property
    def name(self) -> str:
        return self.label or self.signal

    @property
    def expected(self) -> str:
        if self.window_ms is None:
            return "stays off"
        first_ms, last_ms = self.window_ms
        unbounded = f"not before {first_ms:g} ms" if first_ms else "any"
        words = unbounded if math.isinf(last_ms) else f"{first_ms:g} to {last_ms:g} ms"
        return words + (f", {self.wanted_phases}" if self.wanted_phases else "")

    @property
    def measured(self) -> str:
        if self.measured_ms is None:
            return "off"
        return f"{self.measured_ms:.2f} ms" + (f", {self.phases}" if self.phases else "")


class Reading(NamedTuple):
    """A value that the relay gave, or one that a ramp or search found."""

    name: str
    unit: str
    limits: Limits
    measured: float | None = None
    problem: str | None = None
    word: str = ""  # for what was measured, where that is no number: "open", "over 150 %"
    wanted_word: str = ""
    error_base: float | None = None  # what its error is a share of, if not its nominal value

    @property
    def expected(self) -> str:
        low, high, _ = self.limits
        if self.wanted_word or (math.isinf(low) and math.isinf(high)):
            return self.wanted_word or "any"
        if math.isinf(low) or math.isinf(high):
            return (
                f"at most {amount(high, self.unit)}"
                if math.isinf(low)
                else f"at least {amount(low, self.unit)}"
            )
        return f"{amount(low)} to {amount(high, self.unit)}"

    @property
    def found(self) -> str:
        return self.word or ("–" if self.measured is None else amount(self.measured, self.unit))

    @property
    def error_percent(self) -> float | None:
        nominal = self.limits.nominal
        base = self.error_base or (None if self.unit == "°" or self.wanted_word else nominal)
        if self.measured is None or nominal is None or not base:
            return None
        return 100 * (self.measured - nominal) / abs(base)


def amount(value: float, unit: str = "") -> str:
    """To four figures, or in whole units."""
    digits = 5 if unit == "Hz" else 4
    number = f"{value:.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:z.{digits}g}"
    return number + (" " if unit not in ("", "°") else "") + unit


def judged(reading: Reading, measured: float) -> Reading:
    """The reading with its measured value, and a problem if that is outside its limits."""
    reading = reading._replace(measured=measured)
    low, high, _ = reading.limits
    slack = 1e-9 * abs(measured)  # of rounding: a step may lie on a limit
    if low - slack <= measured <= high + slack:
        return reading
    return reading._replace(problem=f"{reading.name} is {reading.found}, not {reading.expected}.")


@dataclass(frozen=True)
class SignalLog:
    """The signals' changes in one trial. A signal is off until its first change."""

    start_ns: int
    inception_ns: int  # when the first fault sample was sent
    end_ns: int
    state_starts_ns: Mapping[int, int]  # likewise, by the state's number
    changes: Sequence[SignalChange]

    def spans_ns(self, signal: str) -> list[tuple[int, int]]:
        """The intervals in which a signal was on, cut to the time that is judged."""
        spans, rose_ns = [], None
        for change in self.changes:
            if change.signal != signal or change.time_ns > self.end_ns:
                continue
            if change.on and rose_ns is None:
                rose_ns = max(change.time_ns, self.start_ns)
            elif not change.on and rose_ns is not None:
                spans.append((rose_ns, change.time_ns))
                rose_ns = None
        spans += [] if rose_ns is None else [(rose_ns, self.end_ns)]
        return [span for span in spans if span[1] >= self.start_ns]


@dataclass(frozen=True)
class Trial:
    """One application of a stimulus, or the reason why there was none."""

    checks: tuple[Check, ...] = ()
    observation: SignalLog | None = None
    relay_error: str | None = None  # the relay was silent or already tripped
    tester_error: str | None = None  # the tester did not send or hear as it should
    lateness_ns: int | None = None
    readings: tuple[Reading, ...] = ()
    searched: float | None = None  # the value that it had, in a search
    reach_percent: float | None = None  # the same, where that is a place on the line

    @property
    def verdict(self) -> Verdict:
        if self.tester_error:
            return Verdict.INVALID
        return Verdict.FAILED if self.reason else Verdict.PASSED

    @property
    def reason(self) -> str | None:
        problems = " ".join(
            filter(None, [e.problem for e in self.checks] + [e.problem for e in self.readings])
        )
        return self.tester_error or self.relay_error or problems or None


def check(expectation: Expectation, seen: SignalLog) -> Check:
    signal, window_ms, state, after, drops, wanted = expectation
    label = signal + (" drops" if drops else "") + (f" after {after}" if after else "")
    label += f" in state {state}" if state else ""
    found = Check(signal, window_ms, None, None, None, label, wanted)
    origin_ns: int | None = seen.inception_ns
    if state is not None:
        origin_ns = seen.state_starts_ns.get(state)
    elif after is not None:
        origin_ns = next((rose_ns for rose_ns, _ in seen.spans_ns(after)), None)
    if origin_ns is None:
        missing = f"{after} did not come" if after else f"State {state} was not reached"
        return found._replace(problem=f"{missing}.")
    # A signal that came and went may belong to an earlier state, but not to the time before any.
    spans = (s for s in seen.spans_ns(signal) if s[1] >= origin_ns or s[0] < seen.inception_ns)
    span, measured_ms, phases = next(spans, None), None, None
    if span and not (drops and span[1] == seen.end_ns):
        measured_ms = (span[drops] - origin_ns) / 1e6
        phases = "".join(
            suffix[-1].upper()
            for suffix in PHASE_SUFFIXES
            if any(
                rose < span[1] and fell > span[0] for rose, fell in seen.spans_ns(signal + suffix)
            )
        )
    problem = _problem(window_ms, measured_ms, (seen.end_ns - origin_ns) / 1e6)
    if problem and drops:
        problem = (
            problem.replace("come", "drop").replace("came", "dropped").replace("was on", "dropped")
        )
    if wanted and measured_ms is not None and phases != wanted and not problem:
        problem = f"came for {phases or 'no phase'}, and had to come for {wanted}"
    return found._replace(
        measured_ms=measured_ms,
        origin_ns=origin_ns,
        problem=problem and f"{signal} {problem}.",
        phases=phases or None,
    )


def value_reading(expected: ExpectedValue, value: Value, sample: Sample, is_new: bool) -> Reading:
    name, words = expected.name, {number: word for word, number in value.words.items()}
    wanted = words.get(round(expected.limits.nominal or 0), "") * (
        expected.limits.nominal is not None
    )
    reading = Reading(
        name, value.unit, expected.limits, wanted_word=wanted, error_base=expected.line_km
    )
    if sample.error or not is_new:
        stale = f"{name} did not change, so it is not of this fault."
        return reading._replace(problem=sample.error or stale)
    if not sample.good:
        return reading._replace(problem=f"{name} is not heard, or is marked invalid.")
    reading = reading._replace(word=words.get(round(sample.value), ""))
    return judged(reading, sample.value * value.scale)


def ramp_readings(ramp: Ramp, seen: SignalLog) -> list[Reading]:
    """Pick-up, drop-off and reset ratio, from the steps in which the signal changed."""
    table, unit = ramp.table, unit_of(ramp.table.quantity)
    start, end = (amount(each, unit) for each in table.span)
    moves_ns = [each for span in seen.spans_ns(table.signal) for each in span]
    own = [c.on for c in seen.changes if c.signal == table.signal and c.time_ns <= seen.end_ns]
    still_on = bool(own and own[-1])
    steps = [
        max((n for n in ramp.values if seen.state_starts_ns.get(n, math.inf) <= at_ns), default=0)
        for at_ns in moves_ns[: len(moves_ns) - still_on][:2]
    ]
    pickup = Reading("pick-up", unit, table.limits(table.nominal))
    if not steps or steps[0] > ramp.turn:
        hint = " Give it longer steps." if steps else ""
        return [pickup._replace(problem=f"{table.signal} had not come by {end}.{hint}")]
    if steps[0] <= min(ramp.values):
        return [pickup._replace(problem=f"{table.signal} came already at {start}.")]
    pickup = judged(pickup, ramp.values[steps[0]])
    if table.dropoff is False:
        return [pickup]
    limits = Limits() if table.dropoff is True else table.limits(table.dropoff)
    dropoff = Reading("drop-off", unit, limits)
    if len(steps) < 2 or steps[1] <= ramp.turn:
        how = f"had not dropped by {start}" if len(steps) < 2 else "dropped on the way out"
        return [pickup, dropoff._replace(problem=f"{table.signal} {how}.")]
    out, back = ramp.values[steps[0]], ramp.values[steps[1]]
    ratio = [Reading("reset ratio", "", Limits(), back / out)] if out and table.is_size else []
    return [pickup, judged(dropoff, back), *ratio]


def _problem(
    window_ms: tuple[float, float] | None, measured_ms: float | None, watched_ms: float
) -> str | None:
    if measured_ms is None and window_ms and math.isinf(window_ms[1]):
        return None
    if measured_ms is None and window_ms and window_ms[1] > watched_ms + 1:
        return f"did not come in {watched_ms:.0f} ms, when the shot ended. A longer shot may pass"
    if measured_ms is None:
        return window_ms and f"did not come in {watched_ms:.0f} ms"
    if measured_ms < 0:
        return f"was on {-measured_ms:.2f} ms before its time began"
    if window_ms is None:
        return f"came after {measured_ms:.2f} ms, and had to stay off"
    if measured_ms < window_ms[0]:
        return f"came {window_ms[0] - measured_ms:.2f} ms too early"
    if measured_ms > window_ms[1]:
        return f"came {measured_ms - window_ms[1]:.2f} ms too late"
    return None
