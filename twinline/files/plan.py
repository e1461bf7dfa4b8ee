"""Test plans: a relay, the signals of it that are watched, and shots with what they expect."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from scl import signals as outputs
from twinline.errors import TwinlineError
from twinline.files.line import is_scenario
from twinline.files.plugins import PluginFile, PluginPaths, read_plugins
from twinline.files.scenario import STUDY_KEYS, Scenario, demo_scenario, load_scenario
from twinline.files.schema.plan.bench import (
    TRIP,
    Input,
    MmsTable,
    Names,
    ReportTable,
    SettingsTable,
    Value,
    ZoneTable,
    listed,
)
from twinline.files.schema.plan.states import PhasorsTable
from twinline.files.schema.plan.type_test import TypeTestTable
from twinline.files.schema.protection import Reach
from twinline.files.syntax.documents import Refusal, Table, TomlDocument, read_document
from twinline.files.syntax.keys import normalised

MAX_SHOTS = 20_000  # with their sweeps and repeats
MAX_SIGNALS = 64


class PlanTable(Table):
    name: str = ""
    """The file's, if left out."""
    scd: str | None = None
    """Gives the streams and the GOOSE. Without it, one is built from the scenario."""
    scenario: str | None = None
    """The line, its load, breakers and instruments; with no `scd`, the shipped one. Its fuses blow
    in each fault shot, and its other events are not used."""
    system: dict[str, Any] = Field(default={})
    """Changes the scenario's keys, as in `line.length_km = 60`."""
    relay: str | None = None
    """The IED under test; else the only one that takes samples."""
    other_relays: Names = Field(default=[], max_length=16)
    """twinline's relays of the SCD that the plan plays, or `"all"`."""
    bay: str | None = None
    """Where the relay stands, such as `R1`; else twinline's own, or the line's first."""
    units: Names = Field(default=[], max_length=16)
    """The merging units to stand in for; else those that feed the relay. Another maker's measures
    the relay's bay, unless given as `"UnitB=S2"`."""
    frequency_hz: float | None = Field(default=None, ge=15, le=70)
    """The scenario's or the SCD's, if left out."""
    closed_loop: bool = False
    """The signals `trip`, `close` and `bus_trip` work the bay's breaker."""
    tripping: Literal["three_pole", "single_pole"] | None = None
    """Whether that breaker answers by pole."""
    reach_pu: Reach | None = None
    """The reach on the settings sheet, as a share of the line; else the shortest zone's."""
    pause_ms: float = Field(default=500, ge=250, le=600_000)
    """Before each shot. Make it longer than the relay's reset and reclaim times."""
    tries: int = Field(default=6, ge=1, le=20)
    """How often an invalid shot is applied before it is left so. The pause before each further
    try doubles, from 0.5 to 4 s, if `pause_ms` is shorter."""
    capture: bool | None = None
    """Whether `--out` gets `bus.pcap`. If left out, it does except in a type test."""
    signals: dict[str, Names] = Field(default={TRIP: [outputs.TRIP]}, max_length=MAX_SIGNALS)
    """A name for each boolean to watch: `LN.DO`, with `LD/` or `IED/` in front and `.DA` behind
    where needed."""
    values: dict[str, Value] = Field(default={}, max_length=MAX_SIGNALS)
    """A name for each value to read."""
    inputs: dict[str, Input] = Field(default={}, max_length=MAX_SIGNALS)
    """A name for each GOOSE member that the plan publishes."""
    idle: PhasorsTable | None = None
    """The phasors between shots of states or records; else the scenario's load, or zeros."""
    settings: SettingsTable = SettingsTable()
    zone: list[ZoneTable] = Field(default=[], max_length=16)
    """What the relay should be set to. It is never read from the relay."""
    mms: MmsTable = MmsTable()
    """The relay's server, and its test mode."""
    report: ReportTable = ReportTable()
    """What the report's first page says."""
    type_test: TypeTestTable | None = None
    """Makes the plan a type test."""
    sweep: dict[str, Any] = Field(default={})
    """Goes over each shot that its keys fit."""
    # A sweep may give any key, so each shot is read once its sweep has been applied.
    shot: Annotated[list[dict[str, Any]], BeforeValidator(listed)] = Field(
        default=[], max_length=MAX_SHOTS
    )
    """Applied in turn."""

    @field_validator("signals", "values", "inputs")
    @classmethod
    def _normalise_names(cls, given: dict[str, object]) -> dict[str, object]:
        tidy = {normalised(name): reference for name, reference in given.items()}
        if len(tidy) < len(given):
            raise Refusal((), "has a name twice, spelt two ways. Remove one.")
        return tidy

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not (self.shot or self.type_test):
            raise Refusal("shot", "is missing. Add a [[shot]], or [type_test].")
        if not self.signals:
            raise Refusal("signals", f'is empty. Add one, such as trip = "{outputs.TRIP}".')
        if self.closed_loop and TRIP not in self.signals:
            raise Refusal("closed_loop", f"needs a signal named {TRIP}. Add it to [signals].")
        for name, references in self.signals.items():
            if len(references) not in (1, 3):
                raise Refusal(("signals", name), "takes one reference, or one for each phase.")
            if name in self.inputs:
                raise Refusal(("inputs", name), "is also the name of a signal. Rename one.")
        return self


@dataclass(frozen=True, eq=False)
class Plan:
    path: Path
    table: PlanTable
    scenario: Scenario | None  # None where the plan names an SCD and no line
    document: TomlDocument = field(repr=False)
    plugins: tuple[PluginFile, ...] = field(default=(), repr=False)

    @property
    def name(self) -> str:
        return self.table.name or self.path.stem

    @property
    def files(self) -> list[Path]:
        """The plan's own file, and the SCD and scenario that it names."""
        names = filter(None, (self.table.scd, self.table.scenario))
        return [self.path, *map(self.document.beside, names)]


def load_plan(path: str | Path, scd_given: bool = False, plugins: PluginPaths = ()) -> Plan:
    """Read a test plan.

    One that names neither an SCD nor a scenario gets the shipped scenario. The exception is a plan
    that gives its own frequency and needs no line, when `scd_given` says that --scd supplies the
    SCD.
    """
    document = read_document(path)
    if is_scenario(document):
        raise TwinlineError(
            "not_a_plan",
            f"{path}: is a scenario, which `twinline run` takes. A test plan has [[shot]] tables.",
        )
    table = document.validate(PlanTable)
    scenario = None
    on_line = {"fault", "switching", "swing"} & {
        normalised(key) for shot in table.shot for key in shot
    }
    lineless = table.frequency_hz and not (table.bay or table.system or table.type_test or on_line)
    if table.scenario:
        scenario = load_scenario(document.beside(table.scenario), plugins)
    elif not (table.scd or (scd_given and lineless)):
        scenario = load_scenario(demo_scenario(), plugins)
    if table.system:
        with document.refusing():
            scenario = with_system(scenario, table.system)
    if scenario and table.frequency_hz not in (None, scenario.network.frequency_hz):
        raise document.error(
            ("frequency_hz",),
            f"is not the scenario's {scenario.network.frequency_hz:g} Hz. Remove it, or name "
            "another scenario.",
        )
    return Plan(Path(document.origin), table, scenario, document, read_plugins(plugins))


def with_system(scenario: Scenario | None, system: Mapping[str, Any]) -> Scenario:
    """The scenario with `system`'s keys changed, less its own faults, switching and so on."""
    if scenario is None:
        raise Refusal("system", 'needs a line. Add scenario = "FILE" at the top of the plan.')
    unused = dict.fromkeys(("fault", "switching", "swing", "impairment"))
    changes = dict(dotted(system))
    for key in (
        each for each in changes if normalised(each.partition(".")[0]) in (*unused, *STUDY_KEYS)
    ):
        raise Refusal(
            ("system", *key.split(".")), "is no part of the system. Give it in the shot itself."
        )
    try:
        return scenario.varied({**unused, **changes})
    except TwinlineError as error:
        problem = error.message.removeprefix(scenario.document.origin).partition(" ")[2]
        raise Refusal("system", f"does not fit the scenario: {problem}") from None


def dotted(table: Mapping[str, Any], above: str = "") -> Iterator[tuple[str, object]]:
    """Flatten nested tables into dotted keys. A polar impedance stays one value."""
    for key, value in table.items():
        if isinstance(value, Mapping) and "magnitude" not in map(normalised, value):
            yield from dotted(value, f"{above}{key}.")
        else:
            yield above + key, value
