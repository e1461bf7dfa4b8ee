"""The order of a test: pause, apply, watch, restore, judge. It does no I/O and reads no clock.

Each procedure is a generator, which is resumed after every step of the rig.
"""

from collections.abc import Callable, Generator
from concurrent.futures import Future
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

from merging_unit.commands import COMMAND_DELAY_NS, Fire, Restore
from merging_unit.events import RestoredEvent, ShotEvent, StateEvent
from merging_unit.playback import Cut, Play
from twinline.errors import TwinlineError
from twinline.files.plan import PlanTable
from twinline.files.schema.plan.expectations import REACH
from twinline.lab.impairments import prelude_ns
from twinline.runtime.mms.client import Sample
from twinline.testing.preparing.shots import ExpectedValue, PlannedSearch, PlannedShot, Stimulus
from twinline.testing.result import ShotResult
from twinline.testing.running.rig import Rig
from twinline.testing.running.search import Bisection
from twinline.testing.running.verdicts import (
    Reading,
    SignalLog,
    Trial,
    check,
    ramp_readings,
    value_reading,
)
from twinline.testing.running.watching import SignalChange

T = TypeVar("T")
Steps = Generator[None, None, T]

_MS = 1_000_000
_FIRST_PAUSE_NS = 1000 * _MS  # a relay has to take up streams that have just begun
# Time for the load to change over, a relay to change its settings group, and SOTF to reset.
NEW_LINE_NS = 1200 * _MS
# A host stalls in spells, so the pause doubles after each invalid try.
_FIRST_RETRY_PAUSE_NS, _LONGEST_RETRY_PAUSE_NS = 500 * _MS, 4000 * _MS
_READY_TIMEOUT_NS = 3000 * _MS
_PREFAULT_NS = 100 * _MS  # samples this long before a shot are still in the relay's memory
_LAST_FRAMES_NS = 5 * _MS
_READING_NS = 50 * _MS  # how long before a shot's end its values are asked for
_ANSWER_NS = 20_000 * _MS
_LOCATING_NS = 5000 * _MS


class Delivery(NamedTuple):
    """How the runtime sent the frames that were due in a span."""

    lateness_ns: int | None = None
    trouble: str | None = None


@dataclass
class _Run:
    """What is known so far of one application of a stimulus."""

    start_ns: int | None = None
    end_ns: int | None = None
    state: int = 0
    cut_state: int = 0
    state_starts_ns: dict[int, int] = field(default_factory=dict)
    changes: list[SignalChange] = field(default_factory=list)
    asked: dict[ExpectedValue, Future[Sample]] = field(default_factory=dict)


class Procedure:
    def __init__(
        self, rig: Rig, table: PlanTable, delivery: Callable[[int, int], Delivery]
    ) -> None:
        self._rig, self._table, self._delivery = rig, table, delivery
        self._pause_ns = round(table.pause_ms * _MS)
        self._next_pause_ns = max(self._pause_ns, _FIRST_PAUSE_NS)
        self._timeout_ns = max(_READY_TIMEOUT_NS, 2 * rig.watcher.heartbeat_ns)
        self.firing = False  # while true, the runtime must take short steps

    def shot(self, shot: PlannedShot) -> Steps[ShotResult]:
        if shot.search:
            return (yield from self._search(shot, shot.search))
        trials = yield from self._until_valid(shot, shot.stimulus)
        return ShotResult.of(shot, trials)

    def _search(self, shot: PlannedShot, search: PlannedSearch) -> Steps[ShotResult]:
        bisection, trials = Bisection(search.table), []
        while (value := bisection.next_value()) is not None:
            tries = yield from self._until_valid(shot, search.stimulus_at(value))
            percent = value if search.table.quantity == REACH else None
            trials += [replace(each, searched=value, reach_percent=percent) for each in tries]
            last = trials[-1]
            if last.tester_error or last.relay_error:
                return ShotResult.of(shot, trials)
            bisection.note(value, operated=last.reason is None)
        return ShotResult.of(shot, trials, bisection.reading())

    def _until_valid(self, shot: PlannedShot, stimulus: Stimulus) -> Steps[list[Trial]]:
        trials = [(yield from self._trial(shot, stimulus))]
        pause_ns = _FIRST_RETRY_PAUSE_NS
        while trials[-1].tester_error and len(trials) < self._table.tries:
            self._next_pause_ns = max(self._next_pause_ns, pause_ns)
            pause_ns = min(2 * pause_ns, _LONGEST_RETRY_PAUSE_NS)
            trials.append((yield from self._trial(shot, stimulus)))
        return trials

    def _trial(self, shot: PlannedShot, stimulus: Stimulus) -> Steps[Trial]:
        rig, watcher = self._rig, self._rig.watcher
        yield from self._wait(max(self._next_pause_ns, NEW_LINE_NS * rig.select(stimulus.system)))
        self._next_pause_ns = self._pause_ns
        if rig.reopened:  # by an intertrip that outlasted the shot before
            yield from self._restore()
            yield from self._wait(self._pause_ns)
        yield from self._wait(self._timeout_ns, lambda: not watcher.unready())
        if unready := watcher.unready():
            return Trial(
                relay_error=unready, tester_error=self._delivery(rig.now_ns, rig.now_ns).trouble
            )

        before, run = {}, _Run()
        for each in (each for each in shot.values if each.line_km):
            before[each] = yield from self._answer(rig.read(each.name))
        start_ns, end_ns = yield from self._apply(shot, stimulus, run)
        lateness_ns, trouble = self._delivery(start_ns - _PREFAULT_NS, end_ns)
        relay_error = next(
            (watcher.why_unusable(c.signal) for c in run.changes if not c.good), None
        )
        # After a gap in its samples a relay may need the whole pause to recover.
        tester_error = rig.alarm_since(start_ns - self._pause_ns) or trouble
        sent_ns = rig.departures.sent_ns
        seen = SignalLog(
            start_ns,
            sent_ns[start_ns - stimulus.lead_ns + stimulus.inception_ns],
            end_ns,
            {state: sent_ns.get(at_ns, at_ns) for state, at_ns in run.state_starts_ns.items()},
            tuple(run.changes),
        )
        sent_ns.clear()
        silent = yield from self._restore()
        checks = tuple(check(each, seen) for each in shot.expectations)
        readings: list[Reading] = ramp_readings(stimulus.ramp, seen) if stimulus.ramp else []
        for each in shot.values:
            if earlier := before.get(each):
                until_ns = seen.inception_ns + each.at_ns if each.at_ns else end_ns + _LOCATING_NS
                sample = yield from self._new_sample(each.name, earlier, until_ns)
            else:
                sample = yield from self._answer(run.asked[each])
            if unread := sample.error or (earlier and earlier.error):
                tester_error = tester_error or f"{each.name} was not read: {unread}."
            readings.append(
                value_reading(each, rig.bench.values[each.name], sample, sample != earlier)
            )
        # A ramp's steps are no longer needed, and would fill a long plan's memory.
        seen = replace(seen, state_starts_ns={}) if stimulus.ramp else seen
        return Trial(
            checks, seen, relay_error or silent, tester_error, lateness_ns, tuple(readings)
        )

    def _answer(self, asked: Future[Sample]) -> Steps[Sample]:
        yield from self._wait(_ANSWER_NS, asked.done)
        return asked.result() if asked.done() else Sample(error="no answer came")

    def _new_sample(self, name: str, earlier: Sample, until_ns: int) -> Steps[Sample]:
        """Poll a value until it differs from `earlier` and is valid, or time runs out."""
        sample = earlier
        while True:
            latest = yield from self._answer(self._rig.read(name))
            # Twice the same, since MMS gives a value and its time one after the other.
            is_new = latest == sample != earlier and latest.good
            if is_new or latest.error or self._rig.now_ns > until_ns:
                return latest
            sample = latest
            yield from self._wait(_READING_NS * (sample == earlier or not sample.good))

    def _apply(self, shot: PlannedShot, stimulus: Stimulus, run: _Run) -> Steps[tuple[int, int]]:
        """Apply the stimulus, and return the start and end of the span that is judged."""
        rig, action = self._rig, stimulus.action
        early_ns = max([prelude_ns(shot.impairments), *(-each.delay_ns for each in shot.sends)])
        not_before_ns = rig.now_ns + 2 * COMMAND_DELAY_NS + max(early_ns - stimulus.inception_ns, 0)
        if isinstance(action, Play):
            rig.send_command(replace(action, not_before_ns=not_before_ns))
        else:
            rig.send_command(Fire(action, not_before_ns))
        self.firing = True
        yield
        self._note(shot, stimulus, run)
        if run.start_ns is None:
            raise TwinlineError("shot_refused", f"{shot.name}: {rig.alarm_since(0)}")
        inception_ns = run.start_ns + stimulus.inception_ns
        rig.begin(shot, inception_ns)
        rig.departures.expect(inception_ns)
        start_ns, latest_ns = run.start_ns + stimulus.lead_ns, run.start_ns + stimulus.longest_ns
        if not isinstance(action, Play):
            run.end_ns = latest_ns
        usual_ns = max(latest_ns - _READING_NS, (inception_ns + latest_ns) // 2)
        to_ask = {
            each: usual_ns if each.at_ns is None else inception_ns + each.at_ns
            for each in shot.values
            if not each.line_km
        }
        while run.end_ns is None or rig.now_ns < run.end_ns + _LAST_FRAMES_NS:
            rig.breaker_obeys = self._table.closed_loop and rig.now_ns >= start_ns
            yield
            self._note(shot, stimulus, run)
            self._end_state_early(stimulus, run)
            self._end_early(stimulus, run, start_ns)
            for each, due_ns in to_ask.items():
                if each not in run.asked and rig.now_ns >= min(due_ns, run.end_ns or due_ns):
                    run.asked[each] = rig.read(each.name)
        self.firing = rig.breaker_obeys = False
        return start_ns, run.end_ns

    def _note(self, shot: PlannedShot, stimulus: Stimulus, run: _Run) -> None:
        run.changes += self._rig.changes
        for event in self._rig.events:
            if isinstance(event, ShotEvent):
                run.start_ns = event.time_ns
            elif isinstance(event, StateEvent):
                run.state = event.number
                if isinstance(stimulus.action, Play) and run.state == len(stimulus.action.items):
                    run.end_ns = min(event.time_ns, run.end_ns or event.time_ns)
                run.state_starts_ns[run.state] = event.time_ns
                if any(each.from_state == run.state for each in shot.expectations):
                    self._rig.departures.expect(event.time_ns)

    def _end_state_early(self, stimulus: Stimulus, run: _Run) -> None:
        rig, until = self._rig, stimulus.untils.get(run.state)
        if until is None or run.cut_state == run.state:
            return
        rises_ns = [c.time_ns for c in rig.changes if c.signal == until.signal and c.on and c.good]
        if rises_ns or rig.watcher.is_on(until.signal):
            run.cut_state = run.state
            rig.send_command(Cut(run.state, min(rises_ns, default=rig.now_ns) + until.delay_ns))

    def _end_early(self, stimulus: Stimulus, run: _Run, start_ns: int) -> None:
        until = stimulus.until
        for time_ns, signal, on, good in self._rig.changes if until else ():
            if (
                until
                and signal == until.signal
                and good
                and on != until.drops
                and time_ns > start_ns
            ):
                # Not before the inception has been sent, from which everything is timed.
                end_ns = max(
                    time_ns + until.delay_ns, start_ns - stimulus.lead_ns + stimulus.inception_ns
                )
                run.end_ns = min(end_ns, run.end_ns or end_ns)

    def _restore(self) -> Steps[str | None]:
        """Restore the line, and return an error if a signal's stream has fallen silent.

        Only a later frame of each stream shows that no change was missed.
        """
        rig, before = self._rig, self._rig.watcher.frames_heard()
        rig.reset()
        rig.send_command(Restore())
        yield
        while not any(isinstance(event, RestoredEvent) for event in rig.events):
            yield

        def silent() -> list[str]:
            return [name for name, n in rig.watcher.frames_heard().items() if n == before[name]]

        yield from self._wait(self._timeout_ns, lambda: not silent())
        return next(map(rig.watcher.why_unusable, silent()), None)

    def _wait(self, longest_ns: int, done: Callable[[], bool] = lambda: False) -> Steps[None]:
        until_ns = self._rig.now_ns + longest_ns
        while self._rig.now_ns < until_ns and not done():
            yield
