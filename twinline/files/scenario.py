"""Scenario files: a line, its sources, a fault, and how the plant and the relays are set up."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

import numpy as np
from pydantic import Field, model_validator

from linemath.network import Fault, Network, Terminal
from merging_unit.options import PlantOptions, VtKind
from processbus.errors import ProcessBusError
from processbus.impairments import Impairment, Kind
from scl.config import AngleReference, ExchangeMode, ExchangeSettings, RecloseSettings
from scl.declarations import Basis, ProtectionKeys
from scl.link_delays import LinkDelays
from twinline.errors import TwinlineError
from twinline.files.examples import DEMO
from twinline.files.plugins import PluginFile, PluginPaths, elements_of, read_plugins
from twinline.files.schema.corridor import (
    SimulatedLineTable,
    Surroundings,
    build_line,
    with_sources,
)
from twinline.files.schema.dataset import DatasetTable
from twinline.files.schema.draws import Cases
from twinline.files.schema.plant import MAX_DELAY_MS, FaultTable, PlantTables, build_faults
from twinline.files.schema.protection import ProtectionTable, protection_keys
from twinline.files.schema.steady_state import check_steady_state
from twinline.files.schema.sweep import Overrides, is_given, overridden
from twinline.files.syntax.documents import (
    Refusal,
    Table,
    TomlDocument,
    as_toml,
    make_document,
    read_document,
    under,
)
from twinline.files.syntax.keys import plain

ScenarioSource = str | Path | Mapping[str, Any]  # a file, an example's name, or a file's data

Plugins = tuple[PluginFile, ...] | None

MAX_FAULTS = 4
MAX_SHOT_MS = 100_000  # a sender remembers its lateness for two minutes
STUDY_KEYS = ("sweep", "random", "dataset")  # they make many shots, and are no part of any one
_SIMULATED_KEYS = {"fault", "impairment", "reclose", "switching", *STUDY_KEYS}  # not of a record
_SINGLE_POLE_DEAD_TIME_S = 1.0  # the closed phases keep a secondary arc burning
_ACTIVE_SHARE = 0.015  # of the impedance; the plant takes less for a rounding error


class _Exchange(Table):
    way: ExchangeMode = ExchangeSettings.way
    """How a relay learns the parallel circuit's 3I0."""
    reply_timeout_ms: float = Field(default=1000 * ExchangeSettings.reply_timeout_s, ge=1, le=2000)
    """How long it waits for a neighbour."""
    freeze_delay_ms: float = Field(default=1000 * ExchangeSettings.freeze_delay_s, ge=0, le=200)
    """From hearing the neighbour's trip. It must match the other relay's."""
    reference: AngleReference = ExchangeSettings.reference
    """What another maker's relay measures angles from. In a fault they can differ by 20°."""
    scale: float = ExchangeSettings.scale
    """From its 3I0 to primary amperes into the line: 3 for I0, 1000 for kA, negative if
    reversed."""

    def settings(self) -> ExchangeSettings:
        timeout_s, delay_s = self.reply_timeout_ms / 1000, self.freeze_delay_ms / 1000
        return ExchangeSettings(self.way, timeout_s, delay_s, self.reference, self.scale)


class _Reclose(Table):
    enabled: bool = RecloseSettings.enabled
    """One attempt, after an undelayed trip for a fault on the line."""
    dead_time_ms: float = Field(default=1000 * RecloseSettings.dead_time_s, ge=100, le=60_000)
    """From the trip to the order to close. With single-pole tripping the default is 1,000."""
    reclaim_time_ms: float = Field(
        default=1000 * RecloseSettings.reclaim_time_s, ge=100, le=600_000
    )
    """A trip within this of closing is final."""

    def settings(self, protection: ProtectionKeys) -> RecloseSettings:
        dead_time_s = self.dead_time_ms / 1000
        single_pole = any(keys.get("tripping") == "single_pole" for keys in protection.values())
        if single_pole and "dead_time_ms" not in self.model_fields_set:
            dead_time_s = _SINGLE_POLE_DEAD_TIME_S
        return RecloseSettings(self.enabled, dead_time_s, self.reclaim_time_ms / 1000)


class _Links(Table):
    pilot_delay_ms: float = Field(default=0, ge=0, le=100)
    """Between the line's ends, for the pilot's signals and the line differential's samples."""
    link_delay_ms: float = Field(default=0, ge=0, le=1000)
    """Between neighbouring bays."""


class ImpairmentTable(Table):
    kind: Kind
    """What is done to the stream."""
    stream: str
    """An IED, an svID or a gocbRef."""
    start_ms: float = Field(default=0, ge=-10_000, le=MAX_SHOT_MS)
    duration_ms: float | None = Field(default=None, gt=0)
    """From the inception. With no duration it lasts until the line is restored."""
    amount: float | None = None
    """Its meaning and default depend on the kind."""

    def impairment(self, index: int) -> Impairment:
        duration_s = (self.duration_ms or math.inf) / 1000
        try:
            return Impairment(self.kind, self.stream, self.start_ms / 1000, duration_s, self.amount)
        except ProcessBusError as error:
            raise Refusal(("impairment", index, "amount"), f"is unusable for {error}") from None


class _LabTables(PlantTables):
    name: str = ""
    """The file's, if left out."""
    fault: list[FaultTable] = Field(default=[], max_length=MAX_FAULTS)
    """Two make an evolving or a cross-circuit fault."""
    tell_sources: bool = True
    """The relays are set with the source impedances."""
    protection: ProtectionTable = Field(default_factory=ProtectionTable)
    exchange: _Exchange = _Exchange()
    reclose: _Reclose = _Reclose()
    """The relays' settings."""
    links: _Links = _Links()
    """The channels' delays. They go into the SCD, so they hold in plans and for `ied` too."""
    impairment: list[ImpairmentTable] = Field(default=[], max_length=64)
    """Spoils a stream for a time."""
    sweep: dict[str, Any] = Field(default={})
    """Dotted keys with lists of values, for `twinline study`."""
    random: dict[str, Any] | None = None
    """`shots`, and dotted keys to draw at random, for `twinline study`."""
    dataset: DatasetTable | None = None
    """Keeps the waveforms of a study's shots, as a data set."""

    @model_validator(mode="after")
    def _impairments_end_in_time(self) -> Self:
        """A shot runs until they have, and keeps every frame."""
        for index, each in enumerate(self.impairment):
            if each.start_ms + (each.duration_ms or 0) > MAX_DELAY_MS:
                key = "start_ms" if each.start_ms > MAX_DELAY_MS else "duration_ms"
                raise Refusal(
                    ("impairment", index, key),
                    f"reaches over {MAX_DELAY_MS // 1000} s past the fault. Give less. An "
                    "impairment with no duration_ms lasts for the whole shot.",
                )
        return self


class _ScenarioFile(Surroundings, _LabTables):
    line: SimulatedLineTable
    """The keys of a line file."""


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
        """What that relay's settings are derived from."""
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
        """When each fault goes out by itself, or else strikes, from the inception."""
        return [each.delay_s + (each.duration_s or 0) for each in self.faults]

    @property
    def wave_bays(self) -> list[Terminal]:
        """Those that have a travelling-wave recorder."""
        bays = self.network.terminals
        return [each for each in bays if self.plant.bay(each).instruments.wave_rate_hz]

    def varied(self, overrides: Overrides) -> "Scenario":
        """This scenario with some dotted keys changed, as one shot."""
        document = _varied(self.document, {**overrides, **dict.fromkeys(STUDY_KEYS)})
        changed = {plain(key.partition(".")[0]) for key in overrides}
        if "line" in changed:
            return _scenario(document, self.path, self.plugins)
        # The plant and the solvers keep their work while the network, or its line, is the same one.
        tables, network = document.validate(_ScenarioFile), self.network
        if not changed <= _LabTables.model_fields.keys():
            with document.refusing():
                network = _fed(replace(network, sources=()), tables)
        return _assembled(document, self.path, tables, network, self.plugins)


def demo_scenario() -> Path:
    """Calero's 230 kV double circuit, with a bolted earth fault at 32 of its 40 km."""
    return DEMO


def load_scenario(source: ScenarioSource, plugins: PluginPaths | None = ()) -> Scenario:
    """`plugins` are the files that the user allows. None: no relay is to run."""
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
    """What a line or scenario file says of its relays. Unless it says so, the VTs are CVTs."""
    document = read_document(path)
    keys = _LabTables.model_fields.keys() - _SIMULATED_KEYS
    kept = {key: value for key, value in document.data.items() if plain(key) in keys}
    cvt = {} if is_given(kept, "instruments.vt") else {"instruments.vt": VtKind.CVT.value}
    document = _varied(replace(document, data=kept), {**cvt, **overrides})
    return _assembled(
        document, Path(path), document.validate(_LabTables), network, read_plugins(plugins)
    )


def _varied(document: TomlDocument, overrides: Overrides) -> TomlDocument:
    # A whole table goes in first, or it would undo the keys that are given within it.
    in_order = sorted(as_toml(overrides).items(), key=lambda each: each[0].count("."))
    with document.refusing():
        data = overridden(document.data, dict(in_order))
    return replace(document, data=data, changed=(*document.changed, *overrides))


def _scenario(document: TomlDocument, path: Path | None, plugins: Plugins = ()) -> Scenario:
    keys = set(map(plain, document.data))
    if "line" not in keys and keys & {"length_km", "length_miles", "section"}:
        raise TwinlineError(
            "not_a_scenario",
            f"{document.origin}: is a line file. A scenario has these keys under [line], and "
            "adds [source_s], [source_r] and [fault].",
        )
    document = _with_varied_keys(document)
    tables = document.validate(_ScenarioFile)
    with document.refusing():
        network = _network(tables)
    # The line's ratios, which are there for secondary ohms, are its instruments' unless they say.
    ratios = {"ct_ratio", "vt_ratio"} & tables.line.model_fields_set
    if unsaid := {n: getattr(tables.line, n) for n in ratios - tables.instruments.model_fields_set}:
        tables = tables.model_copy(
            update={"instruments": tables.instruments.model_copy(update=unsaid)}
        )
    return _assembled(document, path, tables, network, plugins)


def _assembled(
    document: TomlDocument,
    path: Path | None,
    tables: _LabTables,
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
    """A key that is swept or drawn need not be given again: a typical value then stands for it."""
    tables = {plain(key): each for key, each in document.data.items() if isinstance(each, Mapping)}
    if tables.keys().isdisjoint(STUDY_KEYS):
        return document
    with document.refusing():
        typical = Cases.from_tables(tables.get("sweep", {}), tables.get("random")).typical
        for key in (each for each in typical if plain(each.partition(".")[0]) in STUDY_KEYS):
            raise Refusal(key, "belongs to the whole study, so it cannot vary from shot to shot.")
        lacking = {key: value for key, value in typical.items() if not is_given(document.data, key)}
    return _varied(document, lacking)


def _check_passive(network: Network, in_sections: bool) -> None:
    """A locator can work with such values, but a simulated line would generate power."""
    for index, section in enumerate(network.sections):
        z = section.z_ohm_per_m
        if np.linalg.eigvalsh(z.real).min() < -_ACTIVE_SHARE * np.abs(z).max():
            key = ("section", index, "z0m_ohm") if in_sections else ("z0m_ohm",)
            raise Refusal(key, "has more resistance than Z0, which no line has. Check both.")


def _network(tables: _ScenarioFile) -> Network:
    with under("line"):
        network = build_line(tables.line, needs=("nominal_kv", "z1_ohm", "z0_ohm"))
        _check_passive(network, bool(tables.line.section))
    return _fed(network, tables)


def _fed(line: Network, tables: _ScenarioFile) -> Network:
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
