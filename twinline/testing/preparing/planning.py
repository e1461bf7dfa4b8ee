"""Turn a plan's tables into shots. Every mistake in them shows here, before anything is sent."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from linemath.network import Fault, Network
from linemath.paths import distance_m, path_network
from merging_unit.playback import Play
from processbus.impairments import Impairment
from processbus.streams import stream_id
from scl.devices.identity import private_of, terminal_of
from scl.reading.elements import choices
from twinline.files.plan import MAX_SHOTS, Plan
from twinline.files.schema.plan.expectations import AT_FAULT, FAULTED, ExpectTable, Limits
from twinline.files.schema.plan.shots import ShotTable
from twinline.files.schema.scenario import MAX_SHOT_MS
from twinline.files.schema.sweep import Sweep
from twinline.files.syntax.documents import Refusal, suggest, under
from twinline.files.syntax.keys import Key, normalised
from twinline.lab.impairments import stream_names
from twinline.testing.preparing import cases
from twinline.testing.preparing.bench import Bench
from twinline.testing.preparing.sheet import Sheet
from twinline.testing.preparing.shots import (
    Expectation,
    ExpectedValue,
    PlannedSearch,
    PlannedShot,
    Send,
    ShotGroup,
    SignalledSwitching,
    Stimulus,
    SweepCase,
)
from twinline.testing.preparing.signals import number_of
from twinline.testing.preparing.stimuli import Stimuli

_LEAST_FAULT_MS = 200.0
_OVERRUN_MS = 100.0  # so that a signal that is a little late is still timed
_MOST_STATES = 200_000  # of a whole plan, which holds them all in memory


class Planner:
    def __init__(self, plan: Plan, bench: Bench, sheet: Sheet) -> None:
        self._plan, self._bench, self._sheet = plan, bench, sheet
        self.stimuli = Stimuli(plan, bench, sheet)
        self.records: dict[Path, None] = {}  # those that the shots play
        self._streams = stream_names([*bench.units, *map(bench.config, bench.others)])
        for ied, block in bench.scripted:
            for name in (ied, stream_id(block.stream)):
                self._streams.setdefault(name, []).append(stream_id(block.stream))

    def shots(self, generated: Iterable[cases.Data] = ()) -> list[PlannedShot]:
        """Plan the shots that a type test has `generated`, and then the plan's own."""
        own, shots, states = self._plan.table.shot, list[PlannedShot](), 0
        with self._plan.document.refusing():
            common = Sweep.from_table(self._plan.table.sweep)
            for key in (k for k in common.keys if not any(cases.applies(k, each) for each in own)):
                raise Refusal(("sweep", *key.split(".")), "fits none of the shots. Remove it.")
            tables: list[tuple[Key, cases.Data, Sweep]]
            tables = [(("type_test",), each, Sweep()) for each in generated]
            tables += [(("shot", index), each, common) for index, each in enumerate(own)]
            for number, (place, data, inherited) in enumerate(tables, start=1):
                with under(*place):
                    for shot in self._group(number, data, inherited, MAX_SHOTS - len(shots)):
                        shots.append(shot)
                        action = shot.stimulus.action
                        states += len(action.items) if isinstance(action, Play) else 0
                        if states > _MOST_STATES:
                            raise _too_many(f"{_MOST_STATES:,} states")
        return shots

    def _group(
        self, number: int, data: cases.Data, common: Sweep, room: int
    ) -> Iterator[PlannedShot]:
        data, sweep = cases.sweep_of(data, common, self._sheet)
        fixed = {key for key, values in sweep.values.items() if len(values) == 1}
        for table, case in cases.cases_of(data, sweep):
            room -= table.repeat
            if room < 0 or len(sweep) > MAX_SHOTS:
                raise _too_many(f"{MAX_SHOTS:,} shots")
            group = ShotGroup(number, table.name or f"Shot {number}", table.note)
            words = [cases.case_words(k, v) for k, v in case.items() if k not in fixed]
            built: tuple[ShotTable, PlannedShot] | None = None
            for count, repeat in enumerate(cases.repeats_of(table), start=1):
                try:
                    if built is None or built[0] is not repeat:
                        built = repeat, self._shot(repeat, group, case)
                except Refusal as refusal:
                    raise cases.in_case(refusal, case) from None
                which = ", ".join(
                    words + ([f"{count} of {table.repeat}"] if table.repeat > 1 else [])
                )
                yield replace(built[1], name=group.name + (f" ({which})" if which else ""))

    def _shot(self, table: ShotTable, group: ShotGroup, case: SweepCase) -> PlannedShot:
        if table.search:
            self.stimuli.of(table, table.search.span[1])
        first = self.stimuli.of(table, table.search.span[0] if table.search else None)
        if table.record:
            self.records[self._plan.document.beside(table.record)] = None
        expectations, values = {}, []
        for index, each in enumerate(table.expect):
            with under("expect", index):
                if each.value is None:
                    expectations[index] = self._expectation(each, table, first)
                else:
                    values.append(self._value(each, normalised(each.value), first))
        sends = tuple(self._sends(table))
        watch_ms = _watch_ms(table, first, expectations, sends)

        def watched(stimulus: Stimulus) -> Stimulus:
            if isinstance(stimulus.action, Play):
                return stimulus
            words = "; ".join(filter(None, (stimulus.description, f"watched for {watch_ms:g} ms")))
            return replace(stimulus, description=words, longest_ns=round(1e6 * watch_ms))

        if table.channel_delay_ms and not far_ends(self._bench):
            remedy = "Add one to other_relays, or give what a script sends a delay_ms."
            raise Refusal("channel_delay_ms", f"needs a relay of ours at the far end. {remedy}")

        def stimulus_at(value: float) -> Stimulus:
            return watched(self.stimuli.of(table, value))

        return PlannedShot(
            name=group.name,
            group=group,
            case=case,
            stimulus=watched(first),
            expectations=tuple(expectations.values()),
            values=tuple(values),
            impairments=tuple(self._impairments(table)),
            sends=sends,
            orders=tuple(self._orders(table, first)),
            channel_delay_s=table.channel_delay_ms / 1000,
            search=PlannedSearch(table.search, stimulus_at) if table.search else None,
        )

    def _expectation(self, table: ExpectTable, shot: ShotTable, applied: Stimulus) -> Expectation:
        bench = self._bench
        signal, phases = bench.signal(table.signal, "signal"), table.phases
        if phases:
            bench.signal(f"{signal}.a", "phases")
        letters: str | None = phases
        if phases == FAULTED:
            types = [each.type.value for each in shot.fault]
            types += [applied.point.loop] if applied.point else []
            if not (letters := "".join(p for p in "ABC" if p in "".join(types))):
                raise Refusal("phases", "needs a fault or a loop. Name the phases instead.")
        return Expectation(
            signal,
            self._window_by_zones(applied) if table.zones else table.window_ms,
            shot.state_named(table.from_state) + 1 if table.from_state else None,
            table.from_signal and bench.signal(table.from_signal, "from_signal", inputs_too=True),
            table.drops,
            letters and "".join(sorted(letters)),
        )

    def _window_by_zones(self, applied: Stimulus) -> tuple[float, float] | None:
        if not self._sheet.zones:
            raise Refusal("zones", "needs the relay's zones. Add a [[zone]] for each.")
        if point := applied.point:
            return self._sheet.window_ms(point.loop, point.z_ohm, self.stimuli.steady.k0(point))
        fault, line, distance_pu = self._placed(applied, "zones")
        if fault.rf_ohm or fault.rf_phase_ohm or fault.arc_length_m:
            raise Refusal("zones", "cannot tell where a resistive fault is seen. Give a time.")
        line_ohm = line.z1_ohm(self._bench.terminal.circuit)
        return self._sheet.window_ms(fault.type.value, distance_pu * line_ohm)

    def _placed(self, applied: Stimulus, key: str) -> tuple[Fault, Network, float]:
        """The first fault, the path to the far end, and the fault's distance along it in pu."""
        terminal = self._bench.terminal
        if applied.system and isinstance(applied.action, tuple) and applied.action:
            fault, network = applied.action[0], applied.system.network
            line = path_network(network, terminal, far := network.remote(terminal))
            length_m = line.length_m(terminal.circuit)
            if fault.circuit == terminal.circuit:
                return fault, line, distance_m(network, terminal, fault.place) / length_m
            if fault.bus == far.bus:
                return fault, line, 1 + fault.distance_m / length_m
        raise Refusal(key, "needs a fault on the relay's circuit or past its end. Give a number.")

    def _value(self, table: ExpectTable, name: str, applied: Stimulus) -> ExpectedValue:
        values = self._bench.values
        if name not in values:
            remedy = suggest(name, values) if values else "Add it there."
            raise Refusal("value", f"is not in [values]. {remedy}")
        at_ns = None if table.at_ms is None else round(1e6 * table.at_ms)
        if normalised(table.equals) == AT_FAULT and not values[name].words:
            _, line, distance_pu = self._placed(applied, "equals")
            line_km = line.length_m(self._bench.terminal.circuit) / 1000
            return ExpectedValue(name, table.limits(distance_pu * line_km, line_km), at_ns, line_km)
        with under("equals"):
            nominal = None if table.equals is None else number_of(table.equals, values[name].words)
        if nominal is not None and values[name].words:
            return ExpectedValue(name, Limits(nominal, nominal, nominal), at_ns)
        if nominal is not None and table.tolerance is None and table.tolerance_percent is None:
            raise Refusal("equals", "needs a tolerance. Add tolerance or tolerance_percent.")
        return ExpectedValue(name, table.limits(nominal), at_ns)

    def _sends(self, table: ShotTable) -> Iterator[Send]:
        inputs = self._bench.inputs
        for index, each in enumerate(table.send):
            with under("send", index):
                if (name := normalised(each.input)) not in inputs:
                    remedy = suggest(name, inputs) if inputs else "Add it there."
                    raise Refusal("input", f"is not in [inputs]. {remedy}")
                with under("value"):
                    value = number_of(each.value, inputs[name].words)
                on = each.on and self._bench.signal(each.on, "on")
            duration_ns = each.duration_ms and round(1e6 * each.duration_ms)
            yield Send(name, value, on, round(1e6 * each.delay_ms), duration_ns or None)

    def _orders(self, table: ShotTable, applied: Stimulus) -> Iterator[SignalledSwitching]:
        for index, each in enumerate(table.switching):
            if each.on and applied.system:
                with under("switching", index):
                    terminal, delay_s, close, poles = each.switching(applied.system.network)
                    on = self._bench.signal(each.on, "on")
                assert not isinstance(terminal, str)
                yield SignalledSwitching(on, round(1e9 * delay_s), terminal, close, poles)

    def _impairments(self, table: ShotTable) -> Iterator[Impairment]:
        for index, each in enumerate(table.impairment):
            if each.stream not in self._streams:
                remedy = f"Use one of: {choices(self._streams, each.stream)}."
                raise Refusal(
                    ("impairment", index, "stream"), f"is not sent by this plan. {remedy}"
                )
            impairment = each.impairment(index)
            yield from (replace(impairment, stream=s) for s in self._streams[each.stream])


def far_ends(bench: Bench) -> list[str]:
    """The relays that the plan plays at the other ends of the relay's circuit."""
    privates = {name: private_of(bench.document.ieds[name], "relay") for name in bench.others}
    return [
        name
        for name, private in privates.items()
        if private is not None and terminal_of(private).circuit == bench.terminal.circuit
    ]


def _too_many(limit: str) -> Refusal:
    return Refusal((), f"takes the plan past {limit}, with sweeps and repeats. Split the plan.")


def _watch_ms(
    shot: ShotTable,
    applied: Stimulus,
    expectations: Mapping[int, Expectation],
    sends: Iterable[Send],
) -> float:
    """How long the shot is watched, from the inception.

    Anything that is due later is refused, since the relay could not be judged on it.
    """
    watch_ms = (applied.longest_ns - applied.inception_ns) / 1e6
    timed = [("send", n, e.delay_ms) for n, e in enumerate(shot.send) if not e.on]
    timed += [("expect", n, e.at_ms) for n, e in enumerate(shot.expect) if e.at_ms is not None]
    if not isinstance(applied.action, Play):
        due_ms = {each.input: each.delay_ns / 1e6 for each in sends}
        latest_ms = 0.0
        for each in expectations.values():
            ends_ms = [end for end in each.window_ms or (0,) if math.isfinite(end)]
            end_ms = due_ms.get(each.from_signal or "", 0) + ends_ms[-1]
            due_ms.setdefault(each.signal, end_ms)
            latest_ms = max(latest_ms, end_ms)
        last_ms = max([watch_ms, *(time_ms for _, _, time_ms in timed)])
        usual_ms = min(max(last_ms + _LEAST_FAULT_MS, latest_ms + _OVERRUN_MS), MAX_SHOT_MS)
        if (shot.duration_ms or usual_ms) <= watch_ms:
            last = "switching" if shot.switching or shot.swing else "fault"
            raise Refusal("duration_ms", f"ends before the last {last}. Give over {watch_ms:g}.")
        watch_ms = shot.duration_ms or usual_ms
        if watch_ms < latest_ms:
            raise Refusal(
                "duration_ms", f"ends before a signal is due. Give {latest_ms:g} or more."
            )
    for index, each in expectations.items():
        before = shot.state[shot.fault_state : (each.from_state or 1) - 1]
        left_ms = watch_ms - sum(state.duration_ms or 0 for state in before)
        first_ms, last_ms = each.window_ms or (0, math.inf)
        if first_ms >= left_ms and math.isfinite(last_ms):
            raise _too_late(("expect", index), first_ms, left_ms)
    timed += [("impairment", n, each.start_ms) for n, each in enumerate(shot.impairment)]
    for table, index, time_ms in timed:
        if time_ms >= watch_ms:
            raise _too_late((table, index), time_ms, watch_ms)
    return watch_ms


def _too_late(key: Key, due_ms: float, end_ms: float) -> Refusal:
    return Refusal(
        key,
        f"is not due before {due_ms:g} ms, and the shot ends after {end_ms:.0f} ms. "
        "Make the shot longer, or correct the time.",
    )
