"""What a shot applies: states, a ramp, a record, or faults and switching on the line."""

import cmath
import math
from dataclasses import replace

from faultrecords.channels.bay import select_bay
from faultrecords.channels.overrides import parse_overrides
from linemath.network import Fault, Network
from linemath.paths import distance_m, place_along
from merging_unit.options import PlantOptions
from merging_unit.plant.checks import check_faults
from merging_unit.playback import Play
from merging_unit.waveforms import State, steady_state
from twinline.files.plan import Plan
from twinline.files.records.storage import open_waveforms
from twinline.files.schema.plan.expectations import REACH, RampTable, ScanTable
from twinline.files.schema.plan.shots import MAX_STATES, PlacedFaultTable, ShotTable
from twinline.files.schema.plan.states import HARMONIC_KEYS, PHASOR_KEYS, StateTable
from twinline.files.schema.plant import build_faults
from twinline.files.schema.scenario import MAX_SHOT_MS
from twinline.files.syntax.documents import Refusal, under
from twinline.files.syntax.keys import Key
from twinline.lab.daemons.replay_record import recording_of
from twinline.reports.fault import describe_fault
from twinline.testing.preparing.bench import Bench
from twinline.testing.preparing.phasors import SteadySignals
from twinline.testing.preparing.sheet import Sheet
from twinline.testing.preparing.shots import Ramp, Stimulus, Until, unit_of
from twinline.testing.preparing.systems import Systems

_LONGEST_REACH_PU = 3
_DESCRIBED_STATES = 8


class Stimuli:
    def __init__(self, plan: Plan, bench: Bench, sheet: Sheet) -> None:
        self._plan, self._bench, self._sheet = plan, bench, sheet
        self.steady = SteadySignals(plan, bench, sheet)
        self.systems = Systems(plan.scenario, bench.terminal) if plan.scenario else None

    def of(self, table: ShotTable, searched: float | None = None) -> Stimulus:
        """The shot's stimulus, at the `searched` value if it is a search.

        A stimulus on the line ends with its last event: the caller adds the time to watch.
        """
        if table.kind == "fault":
            return self._on_line(table, searched)
        return self._record(table, table.record) if table.record else self._states(table, searched)

    def _states(self, table: ShotTable, searched: float | None) -> Stimulus:
        at, ramp = table.fault_state, None
        tables = list(table.state) or [
            StateTable(name="" if table.kind else "idle", duration_ms=table.duration_ms)
        ]
        if table.search and searched is not None:
            if tables[at].duration_ms is None:  # for as long as the relay may take
                expect = table.expect[0]
                timed = {"duration_ms": max(expect.window_ms or ()), "until": expect.signal}
                tables[at] = tables[at].model_copy(update=timed)
            tables[at] = self._scanned(tables[at], table.search, searched)
        words = [self._state_words(each, n) for n, each in enumerate(tables[:_DESCRIBED_STATES])]
        if table.ramp:
            ramp, tables[at:] = self._steps(table.ramp, tables[at], at)
            words[at:] = [", ".join(filter(None, (_ramp_words(table.ramp), *words[at:])))]
        elif len(tables) > _DESCRIBED_STATES:
            words.append("and so on")
        states, untils = [], {}
        for index, each in enumerate(tables):
            with under("state", min(index, max(len(table.state) - 1, 0))):
                states.append(self.steady.state(each))
                untils[index + 1] = self._until(each)
        length_s = table.loops * math.fsum(each.duration_s for each in states)
        if table.loops * len(states) > MAX_STATES or 1000 * length_s > MAX_SHOT_MS:
            raise _too_long("ramp" if ramp else "state")
        turns = sum(each.duration_s * (each.frequency_hz or 0) for each in states[:at])
        # Phasors are cosines, and the inception angle counts from a rising zero.
        angle_rad = math.radians(table.inception_angle_deg - 90) - self.steady.reference_rad
        return Stimulus(
            "; ".join(words + ([f"{table.loops} times over"] if table.loops > 1 else [])),
            Play((*states * table.loops, self.steady.idle), angle_rad=angle_rad - math.tau * turns),
            round(1e9 * length_s),
            inception_ns=round(1e9 * sum(each.duration_s for each in states[:at])),
            untils={
                loop * len(states) + number: until
                for loop in range(table.loops)
                for number, until in untils.items()
                if until
            },
            # A ramp has done its work once the signal has moved, unless more is expected.
            until=None if table.expect or not ramp else _ramp_end(ramp.table),
            point=None if ramp else self.steady.point(tables[at]),
            ramp=ramp,
        )

    def _steps(
        self, table: RampTable, base: StateTable, before: int
    ) -> tuple[Ramp, list[StateTable]]:
        if table.steps > MAX_STATES:
            raise _too_long("ramp")
        table = table.model_copy(
            update={"signal": self._bench.signal(table.signal, ("ramp", "signal"))}
        )
        start, end = table.span
        step = math.copysign(table.step or abs(end - start) / table.steps, end - start)
        values = [*(start + step * n for n in range(table.steps)), end]
        out = len(values)
        values += [] if table.dropoff is False else values[-2::-1]
        base = base.model_copy(update={"duration_ms": table.step_ms})
        rest = [StateTable(duration_ms=table.reset_ms)] if table.reset_ms else []
        steps = [e for value in values for e in (self._scanned(base, table, value), *rest)]
        numbers = range(before + 1, before + len(steps) + 1, 1 + len(rest))
        return Ramp(table, dict(zip(numbers, values, strict=True)), numbers[out - 1]), steps

    def _scanned(self, state: StateTable, scan: ScanTable, value: float) -> StateTable:
        try:
            return self.steady.scanned(state, scan, value)
        except Refusal as refusal:
            key = "ramp" if isinstance(scan, RampTable) else "search"
            raise Refusal(key, f"reaches {value:g}, but {refusal.key[0]} {refusal}") from None

    def _until(self, table: StateTable | ShotTable) -> Until | None:
        if table.until is None:
            return None
        return Until(self._bench.signal(table.until, "until"), round(1e6 * table.delay_ms))

    def _state_words(self, state: StateTable, index: int) -> str:
        words = [
            "/".join(f"{each:g}" for each in values) + unit
            for key, unit in zip(PHASOR_KEYS, (" kV", "° (V)", " A", "° (I)"), strict=True)
            if (values := getattr(state, key))
        ]
        words += [f"{state.frequency_hz:g} Hz"] if state.frequency_hz else []
        for key, letter in zip(HARMONIC_KEYS, "VI", strict=True):
            words += [f"{p:g} % of harmonic {n} ({letter})" for n, p in getattr(state, key).items()]
        if state.duration_ms is None:  # a ramp's
            return ", ".join(filter(None, (state.loop, state.zone, *words)))
        with under("state", index):
            if point := self.steady.point(state):
                angle_deg = math.degrees(cmath.phase(point.z_ohm))
                words.insert(0, f"{point.loop} at {abs(point.z_ohm):.4g} Ω, {angle_deg:.1f}°")
        words.append(
            f"{state.duration_ms:g} ms" + (f" or until {state.until}" if state.until else "")
        )
        return f"{state.name or 'state'}: {', '.join(words)}"

    def _record(self, table: ShotTable, name: str) -> Stimulus:
        frequency_hz, terminal = self._bench.frequency_hz, self._bench.terminal
        record = open_waveforms(self._plan.document.beside(name))
        bay = select_bay(record, parse_overrides(table.channels), frequency_hz=frequency_hz)
        if abs(bay.frequency_hz / frequency_hz - 1) > 0.05:
            problem = f"is of a {bay.frequency_hz:g} Hz system, and the relay's is {frequency_hz:g}"
            raise Refusal("record", f"{problem}. Use another record.")
        recording = recording_of(bay, terminal, self._bench.units[0])
        length_ms = 1000 * recording.length / recording.rate_hz
        if not 1000 / frequency_hz <= length_ms <= MAX_SHOT_MS:
            problem = f"lasts {length_ms:.0f} ms"
            raise Refusal("record", f"{problem}. Give a cycle to {MAX_SHOT_MS // 1000} s.")
        trigger_ms = (bay.trigger_ns - bay.start_ns) / 1e6
        inception_ms = trigger_ms if table.inception_ms is None else table.inception_ms
        if not 0 <= inception_ms < length_ms:
            raise Refusal("inception_ms", f"must lie within the record. Give 0 to {length_ms:.0f}.")

        # The record's first cycle leads in, turned so that VA runs on from the idle one.
        first = steady_state(recording, frequency_hz).phasors[terminal]
        turn_rad = cmath.phase(first[0]) - cmath.phase(self.steady.idle.phasors[terminal][0])
        lead_s = round(table.lead_ms / 1000 * frequency_hz) / frequency_hz
        lead = State({terminal: [each * cmath.rect(1, -turn_rad) for each in first]}, lead_s)
        findings = (message for _, message in bay.findings)
        return Stimulus(
            " ".join([f"{name}, inception at {inception_ms:g} ms: {bay.describe()}.", *findings]),
            Play((lead, recording, self.steady.idle), angle_rad=turn_rad),
            round(1e9 * lead_s + 1e6 * length_ms),
            inception_ns=round(1e9 * lead_s + 1e6 * inception_ms),
            lead_ns=round(1e9 * lead_s),
        )

    def _on_line(self, table: ShotTable, searched: float | None) -> Stimulus:
        if self.systems is None:
            given = next(key for key in ("fault", "switching", "swing") if getattr(table, key))
            raise Refusal(given, 'needs a line. Add scenario = "FILE" at the top of the plan.')
        reach_pu = table.reach_pu or self._sheet.reach_pu
        system, placed = self.systems.of(table, reach_pu), []
        network, options = system.network, system.options
        for index, each in enumerate(table.fault):
            key: Key = ("fault", index, REACH)
            if index == 0 and table.search:
                if (searched or 0) < 0:
                    raise Refusal(("search", "from"), "cannot be negative. Give 0 or more.")
                each = each.model_copy(update={table.search.quantity: searched})
                key = ("search", "to_percent") if table.search.quantity == REACH else key
            if each.circuit is None:
                each = each.model_copy(update={"circuit": self._bench.terminal.circuit})
            with under("fault", index):
                by_reach = each.place_key == REACH
            placed.append(self._at_reach(each, reach_pu, network, key) if by_reach else each)
        # Unlike in a scenario, a fault at a bus too lasts for the whole shot unless told otherwise.
        faults = tuple(
            fault if given.duration_ms else replace(fault, duration_s=None)
            for fault, given in zip(build_faults(placed, network), placed, strict=True)
        )
        check_faults(network, faults)
        starts_s = [e.delay_s for e in options.switchings] + [e.delay_s for e in options.swings]
        ends_s = [each.delay_s + each.duration_s for each in options.swings]
        words = [*(_fault_words(each, network) for each in faults), *_switching_words(options)]
        return Stimulus(
            "; ".join([*words, *system.words]),
            faults,
            round(1e9 * max([0, *starts_s, *ends_s, *(each.delay_s for each in faults)])),
            lead_ns=round(1e9 * min([0, *starts_s])),
            until=self._until(table),
            system=system,
        )

    def _at_reach(
        self, fault: PlacedFaultTable, reach_pu: float | None, network: Network, key: Key
    ) -> PlacedFaultTable:
        if reach_pu is None:
            raise Refusal(key, "needs the reach. Add reach_pu, as a share of the line's length.")
        distance_pu, terminal = reach_pu * (fault.reach_percent or 0) / 100, self._bench.terminal
        if distance_pu > _LONGEST_REACH_PU:
            most = math.floor(1000 * _LONGEST_REACH_PU / reach_pu) / 10
            raise Refusal(key, f"lies too far past the line's far end. Give {most:g} or less.")
        far = network.remote(terminal)
        along_m = distance_pu * distance_m(network, terminal, network.place_of(far))
        return fault.model_copy(update=place_along(network, terminal, far, along_m).as_keys())


def _too_long(key: str) -> Refusal:
    remedy = "Take larger steps, or use a search" if key == "ramp" else "Split the shot"
    return Refusal(key, f"comes to over {MAX_STATES} states or {MAX_SHOT_MS // 1000} s. {remedy}.")


def _ramp_end(table: RampTable) -> Until:
    return Until(table.signal, 0, drops=table.dropoff is not False)


def _ramp_words(table: RampTable) -> str:
    span = "{:g} to {:g} ".format(*table.span) + unit_of(table.quantity)
    form = f"pulses, {table.reset_ms:g} ms apart," if table.reset_ms else "steps"
    return (
        f"ramp of {table.quantity}{f' in {table.phases}' if table.phases else ''} from {span}"
        f"{'' if table.dropoff is False else ' and back'}, in {table.steps} {form} of "
        f"{table.step_ms:g} ms"
    )


def _fault_words(fault: Fault, network: Network) -> str:
    delay = f", after {1e3 * fault.delay_s:g} ms" if fault.delay_s else ""
    angle = "" if delay else f", at {math.degrees(fault.inception_angle_rad):.4g}°"
    duration = f", for {1e3 * fault.duration_s:g} ms" if fault.duration_s else ""
    return describe_fault(fault, network) + angle + delay + duration


def _switching_words(options: PlantOptions) -> list[str]:
    words = []
    for breaker, delay_s, close, poles in options.switchings:
        name = f"source {breaker}" if isinstance(breaker, str) else breaker.name
        letters = "" if len(poles) == 3 else " " + "".join("ABC"[each] for each in poles)
        words.append(f"{name} {'closes' if close else 'opens'}{letters} at {1e3 * delay_s:g} ms")
    for each in options.swings:
        slip = f"slips at {each.slip_hz:g} Hz"
        course = slip if each.slip_hz else f"swings by {math.degrees(each.peak_rad):.4g}°"
        words.append(f"source {each.bus} {course} from {1e3 * each.delay_s:g} ms")
    return words
