"""The tables that say what a relay must do: expectations, searches and ramps."""

import math
from typing import Literal, NamedTuple, Self

from pydantic import Field, field_validator, model_validator

from twinline.files.schema.impedances import one_of
from twinline.files.schema.plan.bench import TRIP
from twinline.files.schema.plan.states import (
    HARMONIC_KEYS,
    IMPEDANCE_KEYS,
    PHASOR_KEYS,
    Duration,
    Time,
)
from twinline.files.syntax.documents import Refusal, Table, shown, suggest
from twinline.files.syntax.keys import normalised

REACH = "reach_percent"
FAULT_QUANTITIES = (REACH, "rf_ohm")
FAULTED, AT_FAULT = "faulted", "fault"
_QUANTITIES = (*PHASOR_KEYS, "frequency_hz", *IMPEDANCE_KEYS, *FAULT_QUANTITIES)
_TOLERANCE_PERCENT = 5.0
_RESOLUTION_PERCENT = 0.5

Phases = Literal["A", "B", "C", "AB", "BC", "CA", "ABC"]


class Limits(NamedTuple):
    low: float = -math.inf
    high: float = math.inf
    nominal: float | None = None


class _Tolerances(Table):
    tolerance: float | None = Field(default=None, ge=0)
    tolerance_percent: float | None = Field(default=None, ge=0, le=100)
    """Of a value; the greater counts. Ramps and searches allow 5 % unless given, but hertz and
    degrees need `tolerance`."""
    min: float | None = None
    max: float | None = None
    """Its limits, in place of a tolerance."""

    @property
    def bounded(self) -> bool:
        return self.min is not None or self.max is not None

    def limits(self, nominal: float | None, base: float | None = None) -> Limits:
        """The allowed interval.

        The greater of two tolerances applies. A percentage is of `base`, or else of `nominal`.
        """
        if self.bounded or nominal is None:
            low = -math.inf if self.min is None else self.min
            return Limits(low, math.inf if self.max is None else self.max, nominal)
        percent = self.tolerance_percent
        if percent is None:
            percent = _TOLERANCE_PERCENT if self.tolerance is None else 0
        slack = max(self.tolerance or 0, abs(base or nominal) * percent / 100)
        return Limits(nominal - slack, nominal + slack, nominal)

    def _check_bounds(self, nominal: object, its_key: str) -> None:
        if self.min is not None and self.max is not None and self.max < self.min:
            raise Refusal("max", "is below min. Raise it.")
        for key in sorted(self.model_fields_set & {"tolerance", "tolerance_percent"}):
            if self.bounded:
                raise Refusal(key, "does not go with min or max. Remove one.")
            if nominal is None:
                raise Refusal(key, f"needs the value that is expected. Add {its_key}.")


_ORIGINS = ("from_state", "from_signal")
_COMPANIONS = {
    "off": ("signal", "from_signal"),
    "time_ms": ("signal", "tolerance_ms", "tolerance_percent", "phases", "drops", *_ORIGINS),
    "max_ms": ("signal", "min_ms", "phases", "drops", *_ORIGINS),
    "min_ms": ("signal", "phases", "drops", *_ORIGINS),
    "zones": ("signal", "phases"),
    "value": ("equals", "at_ms", *_Tolerances.model_fields),
}


class ExpectTable(_Tolerances):
    signal: str = TRIP
    """A name from `[signals]`."""
    off: bool = False
    """It must stay off."""
    time_ms: Time | None = None
    tolerance_ms: Time | None = None
    """It must come at that time, within this or `tolerance_percent`."""
    min_ms: Time | None = None
    max_ms: Time | None = None
    """It must come within these. With `min_ms` alone it need not come, so 0 only measures."""
    zones: bool = False
    """It must come as the settings sheet has it."""
    from_state: str | None = None
    """The time counts from that later state's first start, and not from the inception."""
    from_signal: str | None = None
    """The time counts from that signal's or input's first rise."""
    drops: bool = False
    """The time is to the signal's fall."""
    phases: Phases | Literal["faulted"] | None = None
    """Those that must come with it, and no others: `"A"`, `"ABC"` or `"faulted"`."""

    value: str | None = None
    """In place of a signal: a name from `[values]`. With no limit it is only recorded."""
    equals: bool | float | str | None = None
    """A number, a word such as `"open"`, or `"fault"` for the fault's true distance in km."""
    at_ms: Time | None = None
    """When the value is read, from the inception; else as the shot ends."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        forms = {"off": self.off or None, "time_ms": self.time_ms, "max_ms": self.max_ms}
        form = one_of({**forms, "zones": self.zones or None, "value": self.value})
        if form is None and self.min_ms is None:
            raise Refusal("time_ms", "is missing. Add it, or max_ms, or off = true.")
        form = form or "min_ms"
        for key in sorted(self.model_fields_set - {"off", "zones", form, *_COMPANIONS[form]}):
            raise Refusal(key, f"does not go with {form}. Remove one.")
        one_of({key: getattr(self, key) for key in _ORIGINS})
        if form == "time_ms" and not (self.tolerance_ms or self.tolerance_percent):
            raise Refusal("time_ms", "needs a tolerance. Add tolerance_ms or tolerance_percent.")
        if self.max_ms is not None and (self.min_ms or 0) >= self.max_ms:
            raise Refusal("max_ms", "must be above min_ms. Raise it.")
        if form == "value":
            self._check_bounds(self.equals, "equals")
            if self.equals is not None and self.bounded:
                raise Refusal("equals", "does not go with min or max. Remove one.")
        return self

    @property
    def window_ms(self) -> tuple[float, float] | None:
        """When the signal may come, or None if it must stay off.

        An infinite end means that it need not come.
        """
        if self.time_ms is not None:
            relative_ms = self.time_ms * (self.tolerance_percent or 0) / 100
            slack_ms = max(self.tolerance_ms or 0, relative_ms)
            return max(self.time_ms - slack_ms, 0.0), self.time_ms + slack_ms
        if self.min_ms is None and self.max_ms is None:
            return None
        return self.min_ms or 0.0, self.max_ms or math.inf


class ScanTable(_Tolerances):
    """What a search and a ramp share. Percentages are of the setting."""

    quantity: str = REACH
    """A key of a state, or a harmonic such as `current_harmonics.2`. For a fault, `reach_percent`
    or `rf_ohm`."""
    phases: Phases | None = None
    """Those of a current or voltage that move; else all."""
    setting: float | None = None
    """The value that is expected; 100 for a percentage. Without one, any that is found passes."""
    start: float | None = Field(default=None, alias="from")
    to: float | None = None
    from_percent: float | None = Field(default=None, ge=0)
    to_percent: float | None = Field(default=None, ge=0)
    """Where it runs, up or down; else from 80 to 120 % of the setting."""

    @field_validator("quantity")
    @classmethod
    def _known(cls, given: str) -> str:
        key, _, order = normalised(given).partition(".")
        if (key in HARMONIC_KEYS and order.isdecimal()) or (key in _QUANTITIES and not order):
            return normalised(given)
        known = (*_QUANTITIES, *(f"{each}.2" for each in HARMONIC_KEYS))
        raise Refusal((), f"cannot be {shown(given)}. {suggest(given, known)}")

    @model_validator(mode="after")
    def _check_span(self) -> Self:
        self._check_bounds(self.nominal, "setting")
        for key, given in (("from", self.start), ("to", self.to)):
            one_of({key: given, f"{key}_percent": getattr(self, f"{key}_percent")})
            if given is None and not (self.nominal and self.is_size):
                raise Refusal(key, f"is missing. Add it{', or setting' if self.is_size else ''}.")
        if self.span[0] == self.span[1]:
            raise Refusal("to", "is where it starts. Give another value.")
        if not (self.is_size or self.bounded or self.setting is None or self.tolerance):
            raise Refusal("tolerance", f"is missing. Add it, in the unit of {self.quantity}.")
        if self.phases and self.quantity not in PHASOR_KEYS:
            raise Refusal("phases", "is for a voltage or a current. Remove it.")
        return self

    @property
    def is_size(self) -> bool:
        """Whether the quantity is a magnitude, of which a percentage can be taken."""
        return not self.quantity.endswith(("_hz", "_deg"))

    @property
    def nominal(self) -> float | None:
        return 100 if self.setting is None and self.quantity.endswith("_percent") else self.setting

    @property
    def span(self) -> tuple[float, float]:
        def end(given: float | None, percent: float | None, usual: float) -> float:
            share = usual if percent is None else percent
            return (self.nominal or 0) * share / 100 if given is None else given

        return end(self.start, self.from_percent, 80), end(self.to, self.to_percent, 120)


class SearchTable(ScanTable):
    resolution: float | None = Field(default=None, gt=0)
    resolution_percent: float = Field(default=_RESOLUTION_PERCENT, ge=0.01)
    """A search ends at this."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.span[1] < self.span[0]:
            end = "_percent" if self.to is None else ""
            raise Refusal(f"to{end}", f"must be above from{end}. Raise it.")
        return self

    def resolution_at(self, value: float) -> float:
        width = self.span[1] - self.span[0]
        usual = abs(self.nominal or value) * self.resolution_percent / 100
        return max(self.resolution or (usual if self.is_size else width / 256), width / 2**16)


class RampTable(ScanTable):
    quantity: str
    """A ramp needs one."""
    signal: str = TRIP
    """What it watches."""
    step: float | None = Field(default=None, gt=0)
    """0.5 % of the setting, or a hundredth of the way, if left out."""
    step_ms: Duration = 100
    """It must be longer than the relay takes."""
    reset_ms: Duration | None = None
    """Makes each step a pulse, with so long of the idle signals after it."""
    dropoff: bool | float = False
    """The value that is expected on the way back, or true to find it."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.quantity in FAULT_QUANTITIES:
            raise Refusal("quantity", "is a fault's, which cannot be ramped. Use a search.")
        if self.reset_ms and self.dropoff is not False:
            raise Refusal("dropoff", "cannot be found by pulses. Remove it, or reset_ms.")
        if not (self.is_size or isinstance(self.dropoff, bool) or self.tolerance):
            raise Refusal("tolerance", f"is missing. Add it, in the unit of {self.quantity}.")
        return self

    @property
    def steps(self) -> int:
        """The number of steps from `from` to `to`."""
        width = abs(self.span[1] - self.span[0])
        usual = abs(self.nominal or 0) * _RESOLUTION_PERCENT / 100 * self.is_size or width / 100
        return max(math.ceil(width / (self.step or usual) - 1e-9), 1)
