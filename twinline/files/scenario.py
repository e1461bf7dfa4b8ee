"""Scenario files: a line, its sources, a fault, and how the plant and the relays are set up."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from linemath.network import Fault, Network, Terminal
from merging_unit.options import PlantOptions, VtKind
from processbus.impairments import Impairment
from scl.config import ExchangeSettings, RecloseSettings
from scl.declarations import Basis, ProtectionKeys
from scl.link_delays import LinkDelays
from twinline.errors import TwinlineError
from twinline.files.examples import DEMO
from twinline.files.line import is_scenario, load_line
from twinline.files.plugins import PluginFile, PluginPaths, elements_of, read_plugins
from twinline.files.schema.corridor import (
    build_line,
    with_sources,
)
from twinline.files.schema.dataset import DatasetTable
from twinline.files.schema.draws import Cases
from twinline.files.schema.plant import build_faults
from twinline.files.schema.protection import protection_keys
from twinline.files.schema.scenario import LabTables, ScenarioTable
from twinline.files.schema.steady_state import check_steady_state
from twinline.files.schema.sweep import Overrides, is_given, overridden
from twinline.files.syntax.documents import (
    Refusal,
    TomlDocument,
    as_toml,
    make_document,
    read_document,
    under,
)
from twinline.files.syntax.keys import normalised

ScenarioSource = str | Path | Mapping[str, Any]  # a file, an example's name, or a file's data

Plugins = tuple[PluginFile, ...] | None

SETTINGS_NEED = ("nominal_kv", "z1_ohm", "z0_ohm")  # the keys of a line that relays are set from
STUDY_KEYS = ("sweep", "random", "dataset")  # they define a study, and not one shot
_SIMULATED_KEYS = {"fault", "impairment", "reclose", "switching", *STUDY_KEYS}  # unused in playback
_ACTIVE_SHARE = 0.015  # of the impedance: less negative resistance is a rounding error


@dataclass(frozen=True, eq=False)
class Scenario:
    name: str
    path: Path | None
    network: Network
    faults: tuple[Fault, ...]
    plant: PlantOptions
    protection: ProtectionKeys
    exchange: ExchangeSettings
    reclose: RecloseSettings
    tell_sources: bool  # whether the relays are set with the source impedances
    links: LinkDelays
    impairments: tuple[Impairment, ...]
    cases: Cases
    dataset: DatasetTable | None
    document: TomlDocument = field(repr=False)
    plugins: Plugins = field(default=(), repr=False)

    def basis(self, terminal: Terminal) -> Basis:
        """The data from which the settings of the relay at `terminal` are derived."""
        bay = self.plant.bay(terminal)
        return Basis(
            self.network,
            terminal,
            self.protection,
            capacitor_vt=bay.instruments.vt is not VtKind.IDEAL,
            pilot_delay_s=self.links.pilot_delay_s,
            breaker_cycles=bay.breaker.open_cycles,
            dead_time_s=self.reclose.dead_time_s,
            line_side_vts=bay.instruments.vt_on_line_side,
        )

    @property
    def fault_times_s(self) -> list[float]:
        """When each fault ends by itself, or else begins, from the first inception."""
        return [each.delay_s + (each.duration_s or 0) for each in self.faults]

    @property
    def wave_bays(self) -> list[Terminal]:
        """The bays that have a travelling-wave recorder."""
        bays = self.network.terminals
        return [each for each in bays if self.plant.bay(each).instruments.wave_rate_hz]

    def varied(self, overrides: Overrides) -> "Scenario":
        """This scenario with some dotted keys changed, as one shot."""
        document = _varied(self.document, {**overrides, **dict.fromkeys(STUDY_KEYS)})
        changed = {normalised(key.partition(".")[0]) for key in overrides}
        if "line" in changed:
            return _scenario(document, self.path, self.plugins)
        # Reuse the network, or else its line, since the plant and the solvers cache by identity.
        tables, network = document.validate(ScenarioTable), self.network
        if not changed <= LabTables.model_fields.keys():
            with document.refusing():
                network = _with_checked_sources(replace(network, sources=()), tables)
        return _assembled(document, self.path, tables, network, self.plugins)


def demo_scenario() -> Path:
    """Calero's 230 kV double circuit, with a bolted earth fault at 32 of its 40 km."""
    return DEMO


def load_scenario(source: ScenarioSource, plugins: PluginPaths | None = ()) -> Scenario:
    """Read a scenario from a file, an example's name or a dict.

    `plugins` are the plug-in files that the user allows. None means that no relay will run, so the
    scenario's plug-in tables are not checked.
    """
    files = None if plugins is None else read_plugins(plugins)
    if isinstance(source, Mapping):
        return _scenario(_varied(make_document("scenario", source), {}), None, files)
    document = read_document(source)
    return _scenario(document, Path(document.origin), files)


def make_scenario(
    data: Mapping[str, Any], overrides: Overrides | None = None, origin: str = "scenario"
) -> Scenario:
    """A scenario from data shaped like its file. `origin` names it in messages."""
    return _scenario(_varied(make_document(origin, data), overrides or {}), None)


def relay_scenario(
    path: str | Path, network: Network, overrides: Overrides, plugins: PluginPaths = ()
) -> Scenario:
    """A scenario with only the relays' settings of a line or scenario file, for playback.

    The VTs are taken to be capacitor VTs unless the file says otherwise.
    """
    document = read_document(path)
    keys = LabTables.model_fields.keys() - _SIMULATED_KEYS
    kept = {key: value for key, value in document.data.items() if normalised(key) in keys}
    cvt = {} if is_given(kept, "instruments.vt") else {"instruments.vt": VtKind.CVT.value}
    document = _varied(replace(document, data=kept), {**cvt, **overrides})
    return _assembled(
        document, Path(path), document.validate(LabTables), network, read_plugins(plugins)
    )


def load_line_or_scenario(path: str | Path, plugins: PluginPaths = ()) -> Scenario:
    """A scenario to derive settings from. A line file gets the default ones, for capacitor VTs."""
    if is_scenario(read_document(path)):
        return load_scenario(path, plugins)
    return relay_scenario(path, load_line(path, needs=SETTINGS_NEED), {}, plugins)


def _varied(document: TomlDocument, overrides: Overrides) -> TomlDocument:
    # A whole table goes in first, or it would undo the keys that are given within it.
    in_order = sorted(as_toml(overrides).items(), key=lambda each: each[0].count("."))
    with document.refusing():
        data = overridden(document.data, dict(in_order))
    return replace(document, data=data, changed=(*document.changed, *overrides))


def _scenario(document: TomlDocument, path: Path | None, plugins: Plugins = ()) -> Scenario:
    keys = set(map(normalised, document.data))
    if "line" not in keys and keys & {"length_km", "length_miles", "section"}:
        raise TwinlineError(
            "not_a_scenario",
            f"{document.origin}: is a line file. A scenario has these keys under [line], and "
            "adds [source_s], [source_r] and [fault].",
        )
    document = _with_varied_keys(document)
    tables = document.validate(ScenarioTable)
    with document.refusing():
        network = _network(tables)
    # The instruments take the line's CT and VT ratios, unless they give their own.
    ratios = {"ct_ratio", "vt_ratio"} & tables.line.model_fields_set
    if inherited := {
        n: getattr(tables.line, n) for n in ratios - tables.instruments.model_fields_set
    }:
        tables = tables.model_copy(
            update={"instruments": tables.instruments.model_copy(update=inherited)}
        )
    return _assembled(document, path, tables, network, plugins)


def _assembled(
    document: TomlDocument,
    path: Path | None,
    tables: LabTables,
    network: Network,
    plugins: Plugins,
) -> Scenario:
    allowed = None if plugins is None else elements_of(plugins)
    with document.refusing():
        protection = protection_keys(tables.protection, network, allowed)
        return Scenario(
            name=tables.name or (path.stem if path else document.origin),
            path=path,
            network=network,
            faults=tuple(build_faults(tables.fault, network)),
            plant=tables.plant_options(network),
            protection=protection,
            exchange=tables.exchange.settings(),
            reclose=tables.reclose.settings(protection),
            tell_sources=tables.tell_sources,
            links=LinkDelays(tables.links.pilot_delay_ms / 1000, tables.links.link_delay_ms / 1000),
            impairments=tuple(each.impairment(n) for n, each in enumerate(tables.impairment)),
            cases=Cases.from_tables(tables.sweep, tables.random, tables.seed),
            dataset=tables.dataset,
            document=document,
            plugins=plugins,
        )


def _with_varied_keys(document: TomlDocument) -> TomlDocument:
    """Fill in a typical value for each key that only [sweep] or [random] gives."""
    tables = {
        normalised(key): each for key, each in document.data.items() if isinstance(each, Mapping)
    }
    if tables.keys().isdisjoint(STUDY_KEYS):
        return document
    with document.refusing():
        typical = Cases.from_tables(tables.get("sweep", {}), tables.get("random")).typical
        for key in (each for each in typical if normalised(each.partition(".")[0]) in STUDY_KEYS):
            raise Refusal(key, "belongs to the whole study, so it cannot vary from shot to shot.")
        lacking = {key: value for key, value in typical.items() if not is_given(document.data, key)}
    return _varied(document, lacking)


def _check_passive(network: Network, in_sections: bool) -> None:
    """Refuse a mutual resistance with which the simulated line would generate power."""
    for index, section in enumerate(network.sections):
        z = section.z_ohm_per_m
        if np.linalg.eigvalsh(z.real).min() < -_ACTIVE_SHARE * np.abs(z).max():
            key = ("section", index, "z0m_ohm") if in_sections else ("z0m_ohm",)
            raise Refusal(key, "has more resistance than Z0, which no line has. Check both.")


def _network(tables: ScenarioTable) -> Network:
    with under("line"):
        network = build_line(tables.line, needs=SETTINGS_NEED)
        _check_passive(network, bool(tables.line.section))
    return _with_checked_sources(network, tables)


def _with_checked_sources(line: Network, tables: ScenarioTable) -> Network:
    network = with_sources(line, tables)
    if not network.sources:
        raise Refusal("source_s", "is missing. Add it, with z1_ohm and z0_ohm.")
    for key, bus, table in tables.source_tables():
        source = network.source(bus)
        if source and source.z0_ohm is None and table.earthed:
            raise Refusal((*key, "z0_ohm"), "is missing. Add it, or earthed = false.")
    with under("line"):
        check_steady_state(network, tables.line)
    return network
