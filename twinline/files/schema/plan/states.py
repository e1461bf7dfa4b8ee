"""The tables of a plan's states, and the quantities of them that a ramp or search may vary."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from twinline.files.schema.impedances import one_of
from twinline.files.schema.scenario import MAX_SHOT_MS
from twinline.files.syntax.documents import Refusal, Table


def _one_or_three(given: object) -> object:
    values = given if isinstance(given, list) else [given]
    if len(values) not in (1, 3) or any(isinstance(each, bool) for each in values):
        raise Refusal((), "takes one number, or three for phases A, B and C. Give those.")
    return values


def _by_order(given: object) -> object:
    if not (isinstance(given, dict) and all(k.isdecimal() and 2 <= int(k) <= 50 for k in given)):
        raise Refusal((), "takes a percentage for each order from 2 to 50. Write { 3 = 5, 5 = 6 }.")
    return given


Time = Annotated[float, Field(ge=0, le=MAX_SHOT_MS)]
Duration = Annotated[float, Field(ge=1, le=MAX_SHOT_MS)]
# The units compute 30 ms ahead of the wire.
CutDelay = Annotated[float, Field(ge=30, le=MAX_SHOT_MS)]
Degrees = Annotated[float, Field(ge=-720, le=720)]
_THREE = BeforeValidator(_one_or_three)
_Angles = Annotated[list[Degrees], _THREE]
_Harmonics = Annotated[
    dict[int, Annotated[float, Field(ge=0, le=1000)]], BeforeValidator(_by_order)
]
_Size = Annotated[float, Field(ge=0, le=10_000)]
_Part = Annotated[float, Field(ge=-10_000, le=10_000)]

IMPEDANCE_SIZES = ("impedance_ohm", "impedance_secondary_ohm", "impedance_percent")
IMPEDANCE_KEYS = (*IMPEDANCE_SIZES, "impedance_deg", "r_ohm", "x_ohm")
PHASOR_KEYS = ("voltage_kv", "voltage_deg", "current_a", "current_deg")
HARMONIC_KEYS = ("voltage_harmonics", "current_harmonics")


class PhasorsTable(Table):
    """Each key has three values, or one for a balanced set."""

    voltage_kv: Annotated[list[Annotated[float, Field(ge=0, le=2000)]], _THREE] | None = None
    voltage_deg: _Angles | None = None
    current_a: Annotated[list[Annotated[float, Field(ge=0, le=500_000)]], _THREE] | None = None
    current_deg: _Angles | None = None
    """Primary and rms, phase to earth: one number for a balanced set, or three. A current that lags
    has a negative angle. One that is left out keeps its idle value."""


class StateTable(PhasorsTable):
    name: str = ""
    """The inception is the start of the state named `fault`, or else of the first."""
    duration_ms: Duration | None = None
    """The longest that it lasts. A ramp has its own."""
    until: str | None = None
    delay_ms: CutDelay = 50
    """A signal that ends it sooner, and how long after it, as a breaker would."""
    dc_time_constant_ms: float = Field(default=0, ge=0, le=1000)
    """Above 0, the currents start from where they were."""
    frequency_hz: float | None = Field(default=None, ge=10, le=100)
    """The system's, if left out."""
    voltage_harmonics: _Harmonics = Field(default={})
    current_harmonics: _Harmonics = Field(default={})
    """Percentages of the fundamental, by order: `{ 2 = 20, 5 = 6 }`. Each peaks with it."""

    loop: Literal["AG", "BG", "CG", "AB", "BC", "CA", "ABC"] | None = None
    """Makes the state an impedance in this loop."""
    zone: str | None = None
    """Whose K0 and boundary count; else the K0 of `[settings]` or of the shortest zone."""
    impedance_ohm: _Size | None = None
    impedance_secondary_ohm: _Size | None = None
    impedance_percent: _Size | None = None
    """Its size. The last is of the zone's boundary at that angle."""
    impedance_deg: Degrees | None = None
    """The zone's angle, if left out."""
    r_ohm: _Part | None = None
    x_ohm: _Part | None = None
    """In place of size and angle."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if "delay_ms" in self.model_fields_set and not self.until:
            raise Refusal("delay_ms", "counts from a signal. Add until.")
        if self.loop is None:
            for key in (each for each in (*IMPEDANCE_KEYS, "zone") if self._has(each)):
                raise Refusal(key, 'is of a fault loop. Add one, such as loop = "AG".')
            return self
        for key in filter(self._has, ("voltage_kv", "voltage_deg", "current_deg")):
            raise Refusal(key, "follows from the loop's impedance. Remove it.")
        if self.current_a and not (len(self.current_a) == 1 and self.current_a[0]):
            raise Refusal("current_a", "is the loop's test current. Give one number, above 0.")
        polar = {key: getattr(self, key) for key in IMPEDANCE_SIZES}
        for key in filter(self._has, ("r_ohm", "x_ohm")):
            one_of({**polar, key: 0})
            one_of({"impedance_deg": self.impedance_deg, key: 0})
        one_of(polar)
        return self

    def _has(self, key: str) -> bool:
        return getattr(self, key) is not None
