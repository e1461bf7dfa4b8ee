"""The scenario's `[protection]` table."""

import dataclasses
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from linemath.network import Network
from linemath.settings.model import Pilot, Polarising, Shape
from linemath.settings.options import K0Rule, ProtectionOptions
from twinline.files.syntax.documents import Refusal, Table, under

_DEFAULTS = ProtectionOptions()


def _in_lengths(reach: float) -> float:
    if reach > 10:
        raise ValueError("Give it in lengths of the line: 0.8 for 80 %")
    return reach


Reach = Annotated[float, Field(ge=0.01), AfterValidator(_in_lengths)]
Delay = Annotated[float, Field(ge=0, le=60_000)]
Resistance = Annotated[float, Field(gt=0, le=1000)]
Current = Annotated[float, Field(ge=1, le=100_000)]


class RelayTable(Table):
    """What can be chosen for one relay. Reaches are in lengths of the line."""

    zone1_reach: Reach = _DEFAULTS.zone1_reach
    zone2_reach: Reach | None = None
    zone3_reach: Reach | None = None
    zone1_shape: Shape = _DEFAULTS.zone1_shape
    zone2_shape: Shape = _DEFAULTS.zone2_shape
    zone3_shape: Shape = _DEFAULTS.zone3_shape
    zone1_k0: K0Rule = _DEFAULTS.zone1_k0
    zone2_k0: K0Rule = _DEFAULTS.zone2_k0
    zone3_k0: K0Rule = _DEFAULTS.zone3_k0
    zone2_delay_ms: Delay = 1e3 * _DEFAULTS.zone2_delay_s
    zone3_delay_ms: Delay = 1e3 * _DEFAULTS.zone3_delay_s
    zone1_trips: bool = _DEFAULTS.zone1_trips
    zone2_trips: bool = _DEFAULTS.zone2_trips
    zone3_trips: bool = _DEFAULTS.zone3_trips
    earth_resistance_ohm: Resistance | None = None
    phase_resistance_ohm: Resistance | None = None
    max_load_a: Current | None = None
    fast_zone1: bool = _DEFAULTS.fast_zone1
    mutual_compensation: bool = _DEFAULTS.mutual_compensation
    mutual_guard: bool = _DEFAULTS.mutual_guard
    groups_follow: bool = _DEFAULTS.groups_follow
    earth_fault: bool = _DEFAULTS.earth_fault
    ground_directional: Polarising = _DEFAULTS.ground_directional
    earth_fault_pickup_a: Current = _DEFAULTS.earth_fault_pickup_a
    earth_fault_delay_ms: Delay = 1e3 * _DEFAULTS.earth_fault_delay_s
    pilot: Pilot = _DEFAULTS.pilot
    echo: bool = _DEFAULTS.echo
    weak_infeed_trip: bool = _DEFAULTS.weak_infeed_trip
    fuse_failure: bool = _DEFAULTS.fuse_failure
    switch_onto_fault: bool = _DEFAULTS.switch_onto_fault

    def choices(self) -> dict[str, Any]:
        """The keys that were given, as fields of `ProtectionOptions`."""
        given = {key: getattr(self, key) for key in self.model_fields_set - {"relay"}}
        for key in [key for key in given if key.endswith("_ms")]:
            given[f"{key.removesuffix('_ms')}_s"] = given.pop(key) / 1e3
        return given


class ProtectionTable(RelayTable):
    """The choices for all relays, and under `[protection.relay.NAME]` those of one that differs."""

    relay: dict[str, RelayTable] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _zones_are_in_order(self) -> Self:
        options = self._options()
        _check_order(options)
        for name, exception in options.exceptions:
            with under("relay", name):
                _check_order(exception)
        return self

    def options_for(self, network: Network) -> ProtectionOptions:
        names = [terminal.name for terminal in network.terminals]
        for name in self.relay:
            if name.strip().upper() not in names:
                key = ("protection", "relay", name)
                raise Refusal(key, f"names no relay. Use one of: {', '.join(names)}.")
        return self._options()

    def _options(self) -> ProtectionOptions:
        common = ProtectionOptions(**self.choices())
        exceptions = tuple(
            (name.strip().upper(), dataclasses.replace(common, **table.choices()))
            for name, table in self.relay.items()
        )
        return dataclasses.replace(common, exceptions=exceptions)


def _check_order(options: ProtectionOptions) -> None:
    if options.zone2_reach is not None and options.zone2_reach <= options.zone1_reach:
        raise Refusal(
            "zone2_reach",
            f"is {options.zone2_reach:g}, inside zone 1. "
            f"Give more than zone1_reach, which is {options.zone1_reach:g}.",
        )
