"""The answer in words, for the terminal and the report alike."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from linemath.location.result import Location
from linemath.network import Terminal
from twinline.analysis.locate.result import METHODS, LocatedFault
from twinline.analysis.story.phrases import capital, fault_name
from twinline.files.schema.impedances import M_PER_MILE
from twinline.files.tower_list import Tower
from twinline.reports.relay import relay_answer, relay_settings

_METHOD_NAMES = {
    "takagi": "one end, plain",
    "takagi_incremental": "one end, by the change of current",
    "mutual": "one end, with the parallel earth current",
    "remote_source": "one end, with the far source",
    "learnt_source": "one end, with earlier faults",
    "open_far_end": "one end, with the far end open",
    "mutual_difference": "one end, with the parallel circuit",
    "two_ended_lumped": "both ends, simplified",
    "two_ended": "both ends",
    "time_domain": "all ends' waveforms",
    "travelling_wave": "travelling waves",
}
_REFUSALS = ("no_fault", "not_on_line", "range_too_wide", "no_place_fits", "short_fault")
_CODE_NAME = re.compile(rf"\b({'|'.join(each for each in _METHOD_NAMES if '_' in each)})\b")


def method_name(method: str) -> str:
    return _METHOD_NAMES.get(method, method.replace("_", " "))


@dataclass(frozen=True)
class Wording:
    result: LocatedFault
    miles: bool = False

    @property
    def unit(self) -> str:
        return "mi" if self.miles else "km"

    @property
    def metres_per_unit(self) -> float:
        return M_PER_MILE if self.miles else 1e3

    def headline(self) -> str:
        found = self.result.location
        fault = f"{found.fault_type} fault" if found.fault_type else "Fault"
        if found.has("no_fault"):
            return f"No fault on circuit {found.terminal.circuit}."
        if found.distance_m is None:
            return f"{fault}: no location on circuit {found.terminal.circuit}."
        return (
            f"{fault} on circuit {found.terminal.circuit}, {self._number(found.distance_m)} "
            f"{self.unit} from {found.terminal.bus} ({found.distance_m / found.length_m:.1%} of "
            f"the line), by {found.method}."
        )

    def details(self) -> list[str]:
        found, patrol, window = self.result.location, self.result.patrol, self.result.window
        lines = []
        if found.range_m:
            towers = f", towers {patrol.first.name} to {patrol.last.name}" if patrol else ""
            lines.append(f"Patrol from {self._span(found)}{towers}.")
        lines += self._whereabouts()
        if patrol:
            lines.append(f"Nearest tower: {_described(patrol.nearest)}.")
        if found.area:
            lines.append(f"Nearest fault-prone area: {found.area.name}.")
        if found.resistance_ohm is not None:
            lines.append(f"Fault resistance: {found.resistance_ohm:.1f} Ω.")
        if window:
            start_ms, end_ms = (
                (each - window.inception_s) * 1e3 for each in (window.start_s, window.end_s)
            )
            lines.append(
                f"Inception {window.inception_s * 1e3:.1f} ms into the record; window "
                f"{start_ms:.1f} to {end_ms:.1f} ms after it; {window.frequency_hz:.2f} Hz."
            )
        for delay_s, later in self.result.further_faults:
            place = "with no location"
            if later.distance_m is not None:
                place = f"at {self._number(later.distance_m)} {self.unit} ({self._span(later)})"
            lines.append(f"{1e3 * delay_s:.0f} ms later: {later.fault_type} fault {place}.")
        if len(self.result.ends) > 1:
            lines += [self._alone(each) for each in self.result.ends]
        if time := self.result.time:
            lines.append(
                f"Time: {time.replace('T', ' ')}, by {self.result.records[0].bay}'s clock."
            )
        return [*lines, self._line(), *self._relays()]

    def _whereabouts(self) -> Iterator[str]:
        found = self.result.location
        if found.leg:
            yield f"It lies on the leg to {found.leg}."
        elif found.towards and self.result.network.taps_of(found.terminal.circuit):
            yield f"It lies on the main line, towards {found.towards.bus}."
        if found.section:
            yield f"Section: {found.section}."
        if found.past_capacitor is not None:
            yield f"It lies {'past' if found.past_capacitor else 'short of'} the series capacitor."

    def _relays(self) -> Iterator[str]:
        """Each end's relay's own answer and settings."""
        for bay, relay in self.result.relays.items():
            answer = relay_answer(relay, bay.bus, self.miles)
            set_for = f" Its settings: {s}." if (s := relay_settings(relay, self.miles)) else ""
            yield f"{bay.name}'s {relay.model or 'relay'} says: {answer}.{set_for}"

    def _line(self) -> str:
        """The line file as it was understood."""
        network, terminal = self.result.network, self.result.location.terminal
        own = network.circuit(terminal.circuit)
        parts = [f"{self._number(network.length_m(own.number))} {self.unit}"]
        if kilovolts := network.nominal_v(terminal.bus) / 1e3:
            parts.append(f"{kilovolts:g} kV")
        for name, ohm, tolerance in (
            ("Z1", network.z1_ohm(own.number), network.z1_tolerance),
            ("Z0", network.z0_ohm(own.number), network.z0_tolerance),
        ):
            if f"{name.lower()}_ohm" not in network.missing:
                parts.append(f"{name} {_ohms(ohm)} ± {100 * tolerance:g} %")
        for other in network.coupled_to(own.number):
            z0m = _ohms(network.z0m_ohm(own.number, other)) if network.z0m_known else "unknown"
            state = network.circuit(other).state.value.replace("_", " ")
            parts.append(f"circuit {other} {state}, Z0m {z0m}")
        return f"Line {own.from_bus} to {own.to_bus}: {'; '.join(parts)}."

    @property
    def far_end(self) -> Terminal:
        found = self.result.location
        return found.towards or self.result.network.remote(found.terminal)

    def station(self, bus: str) -> str:
        """A bus, with the name that its record gives its station."""
        bays = {each.name for each in self.result.network.terminals if each.bus == bus}
        name = next((e.station.strip() for e in self.result.records if e.bay in bays), "")
        if any(e.station.strip() == name for e in self.result.records if e.bay not in bays):
            # It names no one station, as when it is the circuit's. An SEL relay's SID does.
            relays = self.result.relays.items()
            name = next((each.sid for bay, each in relays if bay.bus == bus and each.sid), name)
        return f"{name[:60]} ({bus})" if name and name != bus else f"bus {bus}"

    def title(self) -> str:
        found, network = self.result.location, self.result.network
        line = self.result.line_name if self.result.line_name not in ("", "line") else "the line"
        line += f", circuit {found.terminal.circuit}" if len(network.circuits) > 1 else ""
        if found.distance_m is not None:
            return f"{capital(fault_name(found.fault_type))} on {line}"
        if found.has("no_fault", "not_on_line"):
            return f"No fault found on {line}"
        return f"Event with no location on {line}"

    def subtitle(self) -> str:
        network, terminal = self.result.network, self.result.location.terminal
        parts = [" – ".join(self.station(each.bus) for each in network.ends(terminal.circuit))]
        if kilovolts := network.nominal_v(terminal.bus) / 1e3:
            parts.append(f"{kilovolts:g} kV")
        parts.append(f"{self._number(network.length_m(terminal.circuit))} {self.unit}")
        return " · ".join(parts)

    def facts(self) -> list[tuple[str, str, str]]:
        """The report's headline facts, each as a name, a value and a remark."""
        found, patrol, facts = self.result.location, self.result.patrol, []
        if time := self.result.time:
            date, _, clock = time.partition("T")
            facts.append(("Time", clock, f"{date}, by {self.result.records[0].bay}'s clock"))
        if found.distance_m is None:
            return [*facts, ("Place", "None", "for the reason given below")]
        origin = f"from {self.station(found.terminal.bus)}"
        way = f", on the leg to {found.leg}" if found.leg else ""
        facts.append(("Place", f"{self._number(found.distance_m)} {self.unit}", origin + way))
        facts.append(("Patrol", self._span(found), f"by {method_name(found.method or '')}"))
        if patrol:
            stretch = f"{patrol.first.name} to {patrol.last.name}"
            facts.append(("Towers", stretch, f"nearest {patrol.nearest.name}"))
        return facts

    def place(self) -> str:
        found, lines = self.result.location, []
        if found.distance_m is not None:
            share, far_m = found.distance_m / found.length_m, found.length_m - found.distance_m
            lines.append(
                f"The fault lies {self._number(found.distance_m)} {self.unit} from "
                f"{self.station(found.terminal.bus)}, at {100 * share:.1f} % of the way, and "
                f"{self._number(far_m)} {self.unit} from {self.station(self.far_end.bus)}."
            )
        lines += self._whereabouts()
        if found.area:
            lines.append(f"The nearest fault-prone area is {found.area.name}.")
        if found.resistance_ohm is not None:
            lines.append(f"Its resistance is {found.resistance_ohm:.1f} Ω.")
        for end in self.result.ends if len(self.result.ends) > 1 else ():
            if end.distance_m is not None:
                place = f"{self._number(end.distance_m)} {self.unit} from {end.terminal.bus}"
                lines.append(f"{end.terminal.name}'s record alone gives {place}.")
        return " ".join(lines)

    def warnings(self) -> list[str]:
        """The warnings' messages, with any reason for giving no place first."""
        ordered = sorted(self.result.warnings, key=lambda each: each.code not in _REFUSALS)
        messages = (each.message for each in ordered)
        return [_CODE_NAME.sub(lambda name: f'"{method_name(name[0])}"', e) for e in messages]

    def data(self, line: Path) -> list[str]:
        """The line data, the window and the relays' settings behind the answer."""
        lines = [f"{self._line()} It is from {line.name}."]
        if window := self.result.window:
            start_ms, end_ms = (
                1e3 * (t - window.inception_s) for t in (window.start_s, window.end_s)
            )
            lines.append(
                f"The phasors are of {start_ms:.1f} to {end_ms:.1f} ms after the inception, at "
                f"{window.frequency_hz:.2f} Hz."
            )
        return [*lines, *self._relays()]

    def methods(self) -> list[tuple[str, str, str]]:
        methods_m = self.result.location.methods_m
        return [
            (name, self._number(methods_m[name]), METHODS[name])
            for name in METHODS
            if name in methods_m
        ]

    def _alone(self, end: Location) -> str:
        if end.distance_m is None:
            return f"{end.terminal.name} alone: no answer. {end.warnings[-1].message}"
        return (
            f"{end.terminal.name} alone: {self._number(end.distance_m)} {self.unit} from "
            f"{end.terminal.bus} ({self._span(end)}), by {end.method}."
        )

    def _number(self, metres: float) -> str:
        return f"{metres / self.metres_per_unit:.2f}"

    def _span(self, location: Location) -> str:
        return f"{' to '.join(map(self._number, location.range_m or ()))} {self.unit}"


def _ohms(ohm: complex) -> str:
    return f"{ohm.real:.4g} + j{ohm.imag:.4g} Ω"


def _described(tower: Tower) -> str:
    if tower.latitude_deg is None:
        return tower.name
    return f"{tower.name}, at {tower.latitude_deg:.5f}, {tower.longitude_deg:.5f}"
