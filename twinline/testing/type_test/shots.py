"""The shots of a type test, written as a plan's own tables would be."""

import math
from collections.abc import Callable, Iterator
from typing import Any

from linemath.finding import Finding
from linemath.network import CircuitState
from twinline.files.plan import Plan
from twinline.files.schema.plan.bench import TRIP
from twinline.files.schema.plan.type_test import TypeTestPart
from twinline.testing.preparing.bench import Bench
from twinline.testing.preparing.cases import longest_wait_ms
from twinline.testing.preparing.sheet import Sheet

Data = dict[str, Any]

PERMISSIVE, DISTANCE = "permissive", "distance"  # the input and the value that some parts need
_PLACES_PERCENT = (0, 50, 80, 90, 95, 105, 110)
_MUST_TRIP_PERCENT, _MUST_TRIP_SIR = 80, 10
_LOAD_ANGLE_DEG = 15
_LOCATOR_PERCENT = 2.5  # of the line
_END_ON_TRIP = {"until": TRIP, "delay_ms": 30}


class _MissingPrerequisite(Exception):
    """A part cannot run. The message says what it needs."""


class TypeTest:
    """`tables` are its shots, and `parts` says to which part each belongs. Both may be empty."""

    def __init__(self, plan: Plan, bench: Bench, sheet: Sheet) -> None:
        self.tables: list[Data] = []
        self.parts: list[TypeTestPart] = []
        self.notices: list[Finding] = []
        if plan.table.type_test is None:
            return
        if not (
            plan.scenario and sheet.forward_zones and sheet.reach_pu and TRIP in plan.table.signals
        ):
            problem = f"needs a scenario, a [[zone]] for each zone, and a signal named {TRIP}."
            raise plan.document.error(("type_test",), f"{problem} Add what is missing.")
        self._table, self._bench, self.sheet = plan.table.type_test, bench, sheet
        self._network, self._reach_pu = plan.scenario.network, sheet.reach_pu
        self._zone, self._slack = sheet.forward_zones[0], sheet.table.tolerance_percent
        self._wait_ms = longest_wait_ms(self._zone, sheet)
        self._types = [each.value for each in self._table.types]
        for part in (each for each in TypeTestPart if each in (self._table.parts or TypeTestPart)):
            make: Callable[[], Iterator[Data]] = getattr(self, f"_{part}")
            try:
                tables = list(make())
            except _MissingPrerequisite as missing:
                if self._table.parts:
                    problem = f"has {part}, which needs {missing}. Add that, or remove the part."
                    raise plan.document.error(("type_test", "parts"), problem) from None
                message = f"The type test's part `{part}` is left out: it needs {missing}."
                self.notices.append(Finding("part_left_out", message))
            else:
                self.tables += tables
                self.parts += [part] * len(tables)

    def _characteristic(self) -> Iterator[Data]:
        for zone in (each for each in self.sheet.zones if each.signal):
            yield {
                "name": f"Characteristic of {zone.name}",
                "note": "A search along each angle, by steady states with a constant test current "
                "and no load. The reach is in percent of the set boundary at that angle.",
                "boundary": zone.name,
            }

    def _timers(self) -> Iterator[Data]:
        inner_ohm = 0.0
        for zone in (each for each in self.sheet.forward_zones if each.trips):
            percent = 50 + 50 * inner_ohm / zone.reach_ohm
            inner_ohm = zone.reach_ohm
            longest_ms = 1.5 * zone.delay_ms + self.sheet.table.operate_ms + 100
            state = {"zone": zone.name, "impedance_percent": percent, "duration_ms": longest_ms}
            yield {
                "name": f"Time of {zone.name}",
                "note": f"Steady states at {percent:.0f} % of its reach. It is set to "
                f"{zone.delay_ms:g} ms.",
                "state": state | _END_ON_TRIP,
                "expect": {"zones": True},
                "sweep": {"state.loop": ["AG", "BC", "ABC"]},
                "repeat": 4 * self._table.repeat,
            }

    def _sir(self, vt: str = "ideal") -> Iterator[Data]:
        yield self._on_radial_line(
            f"SIR diagram, {'ideal' if vt == 'ideal' else 'capacitor'} VT",
            [{"sir": sir} for sir in self._table.sir],
            self._table.inception_angles_deg,
            {"system": {"instruments.vt": vt}},
        )

    def _sir_cvt(self) -> Iterator[Data]:
        return self._sir("cvt")

    def _on_radial_line(
        self, name: str, firsts: list[Data], angles: list[float], more: Data
    ) -> Data:
        def expected(sir: float, percent: float) -> Data:
            if percent >= 100 + self._slack:
                return {"off": True}
            must = percent <= _MUST_TRIP_PERCENT and sir <= _MUST_TRIP_SIR
            return {"max_ms": self._wait_ms} if must else {"min_ms": 0}

        return {
            "name": name,
            "note": "Bolted faults on a radial line with no load or capacitance. SIR is the "
            f"source's impedance over {self._zone.name}'s reach. The relay must trip up to "
            f"{_MUST_TRIP_PERCENT} % of the reach at an SIR up to {_MUST_TRIP_SIR}, and never from "
            f"{100 + self._slack:g} %. Other shots are only measured, for {self._wait_ms:g} ms.",
            "radial": True,
            "fault": {},
            "duration_ms": self._wait_ms,
            **_END_ON_TRIP,
            **more,
            "sweep": {
                "cases": [
                    {
                        **first,
                        "fault.reach_percent": at,
                        "expect": expected((first | more)["sir"], at),
                    }
                    for first in firsts
                    for at in _PLACES_PERCENT
                ],
                "fault.type": self._types,
                "fault.inception_angle_deg": angles,
            },
            "repeat": self._table.repeat,
        }

    def _overreach(self) -> Iterator[Data]:
        yield {
            "name": "Transient overreach",
            "note": f"A search for the furthest fault that trips within {self._wait_ms:g} ms on "
            "the radial line, with the least and the greatest DC offset, in percent of the reach.",
            "radial": True,
            "fault": {},
            **self._reach_search(50, 130, {"max": 100 + self._slack}),
            "sweep": {
                "system.instruments.vt": ["ideal", "cvt"],
                "sir": self._table.sir,
                "fault.type": ["AG", "BC"],
                "fault.inception_angle_deg": [0, 90],
            },
        }

    def _reach_search(self, start: float, end: float, limit: Data, wait_ms: float = 0) -> Data:
        wait_ms = wait_ms or self._wait_ms
        search = {"from": start, "to": end, **limit}
        return {
            "search": search,
            "expect": {"max_ms": wait_ms},
            "duration_ms": wait_ms,
            **_END_ON_TRIP,
        }

    def _at_reach(self, name: str, note: str, cases: list[Data]) -> Data:
        """A reach search for each case, which also applies to the pre-fault state."""
        both = [
            {"name": case.pop("name")}
            | {f"state.{n}.{k}": v for n in (1, 2) for k, v in case.items()}
            for case in cases
        ]
        return {
            "name": name,
            "note": note,
            "boundary": self._zone.name,
            "state": [
                {"duration_ms": 500},
                {"name": "fault", "impedance_deg": math.degrees(self._zone.angle_rad)},
            ],
            "sweep": {"cases": both},
        }

    def _frequency(self) -> Iterator[Data]:
        nominal_hz = self._network.frequency_hz
        steady = [nominal_hz * (100 + percent) / 100 for percent in (-5, -2, 2, 5)]
        yield self._at_reach(
            "Frequency: reach",
            f"The reach of {self._zone.name} along its angle, by steady states.",
            [{"name": f"{each:g} Hz", "frequency_hz": each} for each in steady],
        )
        sir = min(self._table.sir, key=lambda each: abs(math.log(each / 5)))
        firsts = [{"system.actual_frequency_hz": each} for each in steady[1:3]]
        yield self._on_radial_line(
            f"Frequency: times at SIR {sir:g}", firsts, [0, 90], {"sir": sir}
        )

    def _harmonics(self) -> Iterator[Data]:
        shares = {"3": 5, "5": 6, "7": 5}
        yield self._at_reach(
            "Harmonics",
            f"The reach of {self._zone.name} along its angle, with steady harmonics: 5 % of the "
            "3rd, 6 % of the 5th and 5 % of the 7th in the voltages, and twice that in the "
            "currents.",
            [
                {"name": name}
                | {f"voltage_harmonics.{n}": shares[n] for n in orders}
                | {f"current_harmonics.{n}": 2 * shares[n] for n in orders}
                for name, orders in (("3rd", "3"), ("5th", "5"), ("7th", "7"), ("all three", "357"))
            ],
        )

    def _double_infeed(self) -> Iterator[Data]:
        network, terminal = self._network, self._bench.terminal
        if not all(map(network.source, (terminal.bus, network.remote(terminal).bus))):
            raise _MissingPrerequisite("a source at each end")
        export_deg = _LOAD_ANGLE_DEG * (1 if network.runs_from(terminal) else -1)
        loads = [
            {"name": name, "system.load_angle_deg": sign * export_deg}
            for name, sign in (("export", 1), ("no load", 0), ("import", -1))
        ]
        reach_ohm = self._zone.reach_ohm
        load_words = f"The sources lie {_LOAD_ANGLE_DEG}° apart, either way."
        yield {
            "name": "Double infeed: resistance covered",
            "note": "A search for the greatest fault resistance that trips within "
            f"{self._wait_ms:g} ms, with the line's own sources. {load_words}",
            "fault": {},
            **self._reach_search(0, round(16 * reach_ohm), {"min": 0, "quantity": "rf_ohm"}),
            "sweep": {
                "cases": loads,
                "fault.type": ["AG", "BC"],
                "fault.reach_percent": [50],
                "search.resolution": [round(reach_ohm / 32, 3)],
            },
        }
        yield {
            "name": "Double infeed: no overreach",
            "note": f"Resistive faults at the far bus must not trip within {self._wait_ms:g} ms. "
            + load_words,
            "fault": {"bus": network.remote(terminal).bus},
            "duration_ms": self._wait_ms,
            "expect": {"off": True},
            "sweep": {
                "cases": loads,
                "fault.rf_ohm": [float(f"{each * reach_ohm:.2g}") for each in (0, 0.25, 0.5, 1, 2)],
                "fault.type": self._types,
            },
        }

    def _parallel_circuit(self) -> tuple[int, bool]:
        """A circuit in service between the same buses, and whether it runs from the relay's."""
        network, terminal = self._network, self._bench.terminal
        ends = {terminal.bus, network.remote(terminal).bus}
        for each in network.circuits:
            beside = each.number != terminal.circuit and {each.from_bus, each.to_bus} == ends
            if beside and each.state is CircuitState.IN_SERVICE:
                return each.number, each.from_bus == terminal.bus
        raise _MissingPrerequisite("a second circuit in service between the same buses")

    def _reversal(self) -> Iterator[Data]:
        (parallel, runs_out), terminal = self._parallel_circuit(), self._bench.terminal
        if PERMISSIVE not in self._bench.inputs:
            raise _MissingPrerequisite(f"an input named {PERMISSIVE}")
        cycle_ms = 1000 / self._network.frequency_hz
        yield {
            "name": "Current reversal: the permissive is obeyed",
            "note": "Without this, the next shots would prove nothing. A fault past "
            f"{self._zone.name} must trip on the permissive.",
            "reach_pu": 1,
            "fault": {"reach_percent": 98},
            "send": {"input": PERMISSIVE, "delay_ms": cycle_ms / 2},
            "expect": {"max_ms": self._wait_ms},
            **_END_ON_TRIP,
            "sweep": {"fault.type": self._types},
        }
        near, far = (
            f"{bus}{parallel}" for bus in (terminal.bus, self._network.remote(terminal).bus)
        )
        yield {
            "name": "Current reversal",
            "note": f"A fault on the other circuit, a tenth of the way from the relay's bus. "
            f"{near} opens after 3 cycles, which reverses the current, and {far} after 9. The "
            "permissive lingers for the time shown. The relay must not trip.",
            "fault": {"circuit": parallel, "distance_pu": 0.1 if runs_out else 0.9},
            "switching": [
                {"bay": bay, "action": "open", "delay_ms": cycles * cycle_ms}
                for bay, cycles in ((near, 3), (far, 9))
            ],
            "send": {"input": PERMISSIVE, "delay_ms": cycle_ms / 2},
            "expect": {"off": True},
            "sweep": {
                "cases": [
                    {"name": f"{late:g} cycles", "send.duration_ms": (2.5 + late) * cycle_ms}
                    for late in (1.5, 2, 2.5)
                ],
                "fault.type": self._types,
                "fault.inception_angle_deg": [0, 90],
            },
        }

    def _evolving(self) -> Iterator[Data]:
        own, cases = {"reach_percent": 50}, []
        for delay_ms in (10, 30, 200):
            later, after = {"delay_ms": delay_ms}, f"after {delay_ms} ms"
            first, in_time = {"type": "AG", **own}, {"max_ms": self._wait_ms}
            for whole, added in (("ABG", "BG"), ("ABCG", "BCG")):
                faults = [first, {"type": added, **own, **later}]
                cases.append({"name": f"AG to {whole} {after}", "fault": faults, "expect": in_time})
            try:
                parallel, runs_out = self._parallel_circuit()
            except _MissingPrerequisite:
                continue
            share = min(self._reach_pu / 2, 1)
            other = {
                "type": "BG",
                "circuit": parallel,
                "distance_pu": share if runs_out else 1 - share,
            }
            cases += [
                {
                    "name": f"AG, and BG on the other circuit {after}",
                    "fault": [first, other | later],
                    "expect": in_time,
                },
                {
                    "name": f"BG on the other circuit, and AG {after}",
                    "fault": [other, first | later],
                    "expect": {"min_ms": delay_ms, "max_ms": delay_ms + self._wait_ms},
                },
            ]
        yield {
            "name": "Evolving faults",
            "note": "At half the reach. Times count from the first fault. The phases are those of "
            "the trip, where its GOOSE has them.",
            "sweep": {"cases": cases},
        }

    def _parallel_states(self) -> Iterator[Data]:
        if not self._network.coupled_to(self._bench.terminal.circuit):
            raise _MissingPrerequisite("a coupled circuit")
        zones = [each for each in self.sheet.forward_zones if each.signal == TRIP][:2]
        rules = (("stop short of", (20, 150, {"max": 100})), ("pass", (60, 250, {"min": 100})))
        for zone, (rule, search) in zip(zones, rules, strict=False):
            yield {
                "name": f"Reach of {zone.name} in each parallel state",
                "note": "A search with bolted faults and the line's own sources, in percent of the "
                f"line. It must {rule} the far bus.",
                "reach_pu": 1,
                "fault": {},
                **self._reach_search(*search, longest_wait_ms(zone, self.sheet)),
                "sweep": {"parallel_state": list(CircuitState), "fault.type": ["AG", "BC"]},
            }

    def _locator(self) -> Iterator[Data]:
        if DISTANCE not in self._bench.values:
            raise _MissingPrerequisite(f"a value named {DISTANCE}")
        coupled = self._network.coupled_to(self._bench.terminal.circuit)
        slowest_ms = max(each.delay_ms for each in self.sheet.forward_zones)
        yield {
            "name": "Fault locator",
            "note": "Faults from 10 to 90 % of the line, bolted and through a resistance. The "
            f"relay's own distance must be within {_LOCATOR_PERCENT:g} % of the line's length.",
            "reach_pu": 1,
            "fault": {},
            "duration_ms": 3 * slowest_ms + 1000,
            "until": TRIP,
            "delay_ms": 80,
            "expect": {"value": DISTANCE, "equals": "fault", "tolerance_percent": _LOCATOR_PERCENT},
            "sweep": {
                **({"parallel_state": list(CircuitState)} if coupled else {}),
                "fault.type": self._types,
                "fault.rf_ohm": [0, float(f"{self._zone.reach_ohm / 8:.1g}")],
                # The place changes from each shot to the next, so that the answer must too.
                "fault.reach_percent": [10, 30, 50, 70, 90],
            },
        }
