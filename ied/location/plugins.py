"""Users' own locators, whose answers join a location's `methods`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from types import SimpleNamespace
from typing import TYPE_CHECKING, NamedTuple

from ied.errors import IedError
from ied.events import LocationEvent
from ied.location.jobs import Measured
from ied.location.wave_jobs import load
from ied.sampling.history import OWN_CHANNELS, Excerpt
from linemath.location.result import Location
from linemath.network import ComplexArray, RealArray
from processbus.events import AlarmEvent, Json
from scl.declarations import ProtectionElement

if TYPE_CHECKING:  # every worker imports this file, and none needs the relay or numba
    from ied.bay import Bay


class MeasuredFault(NamedTuple):
    """What a locator is given. Phasors are primary and rms, for phases A, B and C."""

    fault_type: str  # "" if it is not known
    volts: ComplexArray
    amperes: ComplexArray
    prefault_volts: ComplexArray
    prefault_amperes: ComplexArray
    samples: RealArray  # rows VA VB VC IA IB IC; NaN where one is missing
    rate_hz: int
    inception_s: float  # from the first sample
    length_km: float
    z1_ohm: complex
    z0_ohm: complex


@dataclass(frozen=True)
class Amended:
    location: Location
    estimate: Json | None
    failures: Mapping[str, IedError]


class PluginLocators:
    """They run as a job of their own, so that reclosing never waits for them."""

    def __init__(self, bay: "Bay", plugins: Sequence[ProtectionElement]) -> None:
        self._bay = bay
        self._locators = {each.name: each.locate for each in plugins if each.locate}
        self.warm_up_job = partial(_load, list(self._locators.values()))

    def announce(
        self,
        location: Location,
        estimate: Json | None,
        excerpt: Excerpt | None,
        measured: Measured | None,
    ) -> None:
        bay = self._bay
        if not (self._locators and excerpt and measured):
            self.take(Amended(location, estimate, {}))
            return
        network, circuit, phasors = bay.config.network, location.terminal.circuit, measured.phasors
        fault = MeasuredFault(
            str(location.fault_type or ""),
            phasors.fault_v,
            phasors.fault_a,
            phasors.prefault_v,
            phasors.prefault_a,
            excerpt.values[:OWN_CHANNELS],
            excerpt.rate_hz,
            measured.window.inception_s,
            location.length_m / 1e3,
            network.z1_ohm(circuit),
            network.z0_ohm(circuit),
        )
        group = bay.config.protection.groups[bay.protection.group]
        bay.outbox.submit(partial(_amend, location, estimate, fault, dict(self._locators), group))

    def take(self, result: Amended) -> None:
        for name, failure in result.failures.items():
            if self._locators.pop(name, None):
                self._bay.outbox.event(AlarmEvent, failure.code, str(failure), stream="")
        self._bay.outbox.event(LocationEvent, result.location.to_json(), result.estimate)


def _load(locators: Sequence[Callable[[object, object], float | None]]) -> None:
    """A worker's first job. With no fault, a plug-in only loads its file."""
    load()
    for locate in locators:
        locate(None, None)


def _amend(
    location: Location,
    estimate: Json | None,
    fault: MeasuredFault,
    locators: Mapping[str, Callable[[object, object], float | None]],
    group: SimpleNamespace,
) -> Amended:
    found_m, failures = {}, {}
    for name, locate in locators.items():
        try:
            if (km := locate(getattr(group, name), fault)) is not None:
                found_m[name] = 1e3 * km
        except IedError as failure:
            failures[name] = failure
    return Amended(location.with_methods({**found_m, **location.methods_m}), estimate, failures)
