"""A plan's tables about the relay: its settings, its signals, its MMS server and its report."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from twinline.files.schema.impedances import Factor, Impedance, Ratio, one_of
from twinline.files.syntax.documents import Refusal, Table

# The signals that work the breaker. Each phase of a signal has a name of its own: trip.a
TRIP, CLOSE, BUS_TRIP = "trip", "close", "bus_trip"
PHASE_SUFFIXES = (".a", ".b", ".c")


def listed(given: object) -> object:
    return given if isinstance(given, list) else [given]


def _as_text(given: object) -> object:
    """A serial number or a date is often typed without quotes."""
    return given if isinstance(given, list | dict) else str(given)


def _as_table(given: object) -> object:
    return {"reference": given} if isinstance(given, str) else given


Names = Annotated[list[str], BeforeValidator(listed)]
Text = Annotated[str, BeforeValidator(_as_text), Field(max_length=2000)]
_Ohms = Annotated[float, Field(gt=0, le=10_000)]
_Corners = Annotated[list[Impedance], Field(min_length=3, max_length=64)]


class ValueTable(Table):
    reference: str
    """The data object. A plain string stands for this key alone."""
    unit: str = Field(default="", max_length=16)
    scale: float = 1
    """The unit to show, and the factor that gives it."""


class InputTable(Table):
    reference: str
    """The data object. A plain string stands for this key alone."""
    idle: bool | float | str = False
    """Its value between shots."""


Value = Annotated[ValueTable, BeforeValidator(_as_table)]
Input = Annotated[InputTable, BeforeValidator(_as_table)]


class ZoneTable(Table):
    """A mho by its reach, or any other shape by its corners."""

    name: str = Field(default="", max_length=24)
    """`Z1`, `Z2` and so on, if left out."""
    reach_ohm: _Ohms | None = None
    reach_secondary_ohm: _Ohms | None = None
    """A mho's diameter."""
    corners_ohm: _Corners | None = None
    corners_secondary_ohm: _Corners | None = None
    """Any other shape, as `[R, X]` in ohms per phase."""
    earth_corners_ohm: _Corners | None = None
    earth_corners_secondary_ohm: _Corners | None = None
    """The shape for earth loops, where it differs."""
    angle_deg: float | None = Field(default=None, gt=0, le=90)
    k0: Factor | None = None
    """Those of `[settings]`, if left out."""
    reverse: bool = False
    """Turns the shape round."""
    delay_ms: float = Field(default=0, ge=0, le=60_000)
    trips: bool = True
    """When it trips, and whether."""
    signal: str | None = None
    """What shows the zone, such as its own start; else `trip`, if it trips."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        keys = ("reach_ohm", "reach_secondary_ohm", "corners_ohm", "corners_secondary_ohm")
        if not one_of({key: getattr(self, key) for key in keys}):
            raise Refusal("reach_ohm", "is missing. Add it for a mho, or else corners_ohm.")
        one_of({f"earth_{key}": getattr(self, f"earth_{key}") for key in keys[2:]})
        return self


class SettingsTable(Table):
    ct_ratio: Ratio | None = None
    vt_ratio: Ratio | None = None
    """Needed for secondary ohms, in the plan or the report."""
    angle_deg: float | None = Field(default=None, gt=0, le=90)
    k0: Factor | None = None
    """The scenario's line's, if left out. K0 multiplies 3I0."""
    tolerance_percent: float = Field(default=5, gt=0, le=50)
    """Of each zone's boundary and delay."""
    operate_ms: float = Field(default=50, gt=0, le=1000)
    """The longest that the relay may take on top of a delay."""
    other: dict[str, Text] = Field(default={}, max_length=500)
    """Any names and values, which the report lists."""

    @property
    def primary_per_secondary(self) -> float | None:
        return self.vt_ratio / self.ct_ratio if self.vt_ratio and self.ct_ratio else None


class MmsTable(Table):
    address: str | None = None
    """`HOST` or `HOST:PORT`. An SCD's address is never used, since the relay that answers there may
    be in service."""
    mode: Literal["test", "test/blocked"] | None = None
    """Sets `LLN0.Mod`. All that the plan sends is then marked as test too."""
    simulation: bool = False
    """Sets `LPHD.Sim`."""
    devices: Names = Field(default=[], max_length=32)
    """The logical devices whose mode is set; else those of `[signals]`. Name the root device if the
    others follow it."""


class ReportTable(Table):
    site: Text = ""
    bay: Text = ""
    device: Text = ""
    serial_number: Text = ""
    firmware: Text = ""
    """The relay under test. What it says by MMS overrides these."""
    tester: Text = ""
    company: Text = ""
    witness: Text = ""
    reference: Text = ""
    remarks: Text = ""
    """Printed as they are given."""
    paper: Literal["A4", "letter"] = "A4"
    """Of the PDF."""
