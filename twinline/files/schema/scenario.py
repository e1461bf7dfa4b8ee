"""The top level of a scenario file, and its tables for the relays and the process bus."""

import math
from typing import Any, Self

from pydantic import Field, model_validator

from processbus.errors import ProcessBusError
from processbus.impairments import Impairment, Kind
from scl.config import AngleReference, ExchangeMode, ExchangeSettings, RecloseSettings
from scl.declarations import ProtectionKeys
from twinline.files.schema.corridor import (
    SimulatedLineTable,
    SourceTables,
)
from twinline.files.schema.dataset import DatasetTable
from twinline.files.schema.plant import MAX_DELAY_MS, FaultTable, PlantTables
from twinline.files.schema.protection import ProtectionTable
from twinline.files.syntax.documents import (
    Refusal,
    Table,
)

MAX_FAULTS = 4
MAX_SHOT_MS = 100_000  # must be within the two minutes of lateness that a sender records
_SINGLE_POLE_DEAD_TIME_S = 1.0  # the closed phases keep a secondary arc burning


class ExchangeTable(Table):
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


class RecloseTable(Table):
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


class LinksTable(Table):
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


class LabTables(PlantTables):
    name: str = ""
    """The file's, if left out."""
    fault: list[FaultTable] = Field(default=[], max_length=MAX_FAULTS)
    """Two make an evolving or a cross-circuit fault."""
    tell_sources: bool = True
    """The relays are set with the source impedances."""
    protection: ProtectionTable = Field(default_factory=ProtectionTable)
    exchange: ExchangeTable = ExchangeTable()
    reclose: RecloseTable = RecloseTable()
    """The relays' settings."""
    links: LinksTable = LinksTable()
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
        """A shot runs, and keeps every frame, until its impairments end."""
        for index, each in enumerate(self.impairment):
            if each.start_ms + (each.duration_ms or 0) > MAX_DELAY_MS:
                key = "start_ms" if each.start_ms > MAX_DELAY_MS else "duration_ms"
                raise Refusal(
                    ("impairment", index, key),
                    f"reaches over {MAX_DELAY_MS // 1000} s past the fault. Give less. An "
                    "impairment with no duration_ms lasts for the whole shot.",
                )
        return self


class ScenarioTable(SourceTables, LabTables):
    line: SimulatedLineTable
    """The keys of a line file."""
