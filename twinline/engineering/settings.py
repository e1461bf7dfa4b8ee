"""The relays' settings for a line, and how far they really reach."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from types import SimpleNamespace

from linemath.finding import Finding
from linemath.network import Network, Source, Terminal
from linemath.settings.model import ProtectionSettings
from linemath.settings.residual import k0_factors
from linemath.settings.review import ActualReach, review
from scl.declarations import Basis, ProtectionElement, derive_settings
from twinline.errors import user_errors
from twinline.files.line import is_scenario
from twinline.files.output.results import Json
from twinline.files.plugins import PluginPaths
from twinline.files.scenario import Scenario, load_line_or_scenario
from twinline.lab.station_file import elements_at


@dataclass(frozen=True)
class RelaySheet:
    elements: Sequence[ProtectionElement]
    settings: ProtectionSettings
    k0: Mapping[str, complex]  # by Calero's equation: "eq36", "eq37", "eq39" and "eq43"
    reaches: tuple[ActualReach, ...]

    def to_json(self) -> Json:
        settings, line = self.settings, self.settings.initial.line
        return {
            "z1_ohm": _pair(line.z1),
            "z0_ohm": _pair(line.z0),
            "k0": {rule: _pair(value) for rule, value in self.k0.items()},
            "k0m": _pair(line.k0m),
            "pilot": settings.initial.scheme.pilot.value,
            "min_current_a": line.min_a,
            "load_ohm": line.load_ohm,
            "initial_group": settings.initial_group.value,
            "groups": {state.value: _json_value(group) for state, group in settings.groups.items()},
            "actual_reach": {
                each.state.value: {
                    "group": each.group.value,
                    "zone1": each.zone1,
                    "zone2": each.zone2,
                }
                for each in self.reaches
            },
        }


@dataclass(frozen=True)
class SettingsSheet:
    relays: Mapping[str, RelaySheet]
    warnings: tuple[Finding, ...]

    def to_json(self) -> Json:
        return {
            "schema": 1,
            "relays": {name: relay.to_json() for name, relay in self.relays.items()},
            "warnings": [each.to_json() for each in self.warnings],
        }


@user_errors()
def settings_sheet(path: str | Path, *, plugins: PluginPaths = ()) -> SettingsSheet:
    """The settings of every relay of a scenario, or those that a line file gets by default."""
    scenario = load_line_or_scenario(path, plugins)
    bases, warnings = bases_of(scenario)
    network = bases[0].network
    if not network.z0m_known:
        message = "z0m_ohm is not given, so the circuits are taken to be uncoupled. Add it."
        warnings.append(Finding("z0m_unknown", message))
    relays = {}
    for basis in bases:
        elements = elements_at(basis, scenario.plugins)
        settings = derive_settings(elements, basis)
        reaches, own_warnings = review(network, basis.terminal, settings)
        factors = k0_factors(network, basis.terminal.circuit)
        k0 = {rule.value: value for rule, value in factors.items()}
        relays[basis.terminal.name] = RelaySheet(elements, settings, k0, reaches)
        warnings += own_warnings
        for each in elements:
            warnings += (
                each.review(getattr(settings.initial, each.name), basis) if each.review else ()
            )
    return SettingsSheet(relays, tuple(warnings))


def bases_of(scenario: Scenario) -> tuple[list[Basis], list[Finding]]:
    """What each relay is set from. A line file's missing sources are assumed, with a warning."""
    warnings: list[Finding] = []
    if not is_scenario(scenario.document):
        network, warnings = _with_assumed_sources(scenario.network)
        scenario = replace(scenario, network=network)
    return list(map(scenario.basis, scenario.network.terminals)), warnings


def _with_assumed_sources(network: Network) -> tuple[Network, list[Finding]]:
    """Fill in the sources, or their Z0, where a line file lacks them."""
    ends = {terminal.bus: terminal for terminal in reversed(network.terminals)}
    further = [each for each in network.sources if each.bus not in ends]
    sources = tuple(_source_at(network, terminal) for terminal in ends.values())
    assumed = sorted(each.bus for each in sources if each != network.source(each.bus))
    message = (
        f"The source at {' and '.join(assumed)} is not given in full, and is taken to be like the "
        "line. The actual reaches, and zone 2 of a tapped line, depend on it: add its z1_ohm and "
        "z0_ohm."
    )
    findings = [Finding("sources_assumed", message)] if assumed else []
    return replace(network, sources=(*sources, *further)), findings


def _source_at(network: Network, terminal: Terminal) -> Source:
    z1, z0 = network.z1_ohm(terminal.circuit), network.z0_ohm(terminal.circuit)
    given = network.source(terminal.bus) or Source(terminal.bus, z1, None)
    return replace(given, z0_ohm=given.z0_ohm or given.z1_ohm * z0 / z1)


def _json_value(value: object) -> object:
    if isinstance(value, SimpleNamespace):
        return {
            name: _json_value(each)
            for name, each in vars(value).items()
            if each != SimpleNamespace()
        }
    return _pair(value) if isinstance(value, complex) else getattr(value, "value", value)


def _pair(value: complex) -> list[float]:
    return [value.real, value.imag]
