"""The built-in elements, in the order in which they take each sample."""

from importlib import import_module
from types import ModuleType

from scl.declarations import ProtectionElement

_MODULES = (
    "ied.protection.measuring.line",
    "ied.protection.measuring.phasors",
    "ied.protection.measuring.frequency",
    "ied.protection.measuring.disturbance",
    "ied.protection.elements.fuse_failure",
    "ied.protection.elements.supervision",
    "ied.protection.elements.open_pole",
    "ied.protection.elements.power_swing",
    "ied.protection.elements.direction",
    "ied.protection.elements.selection",
    "ied.protection.elements.incremental",
    "ied.protection.elements.differential",
    "ied.protection.elements.fast_zone",
    "ied.protection.elements.distance",
    "ied.protection.elements.zone_phases",
    "ied.protection.elements.earth_fault",
    "ied.protection.elements.switch_onto_fault",
    "ied.protection.elements.pilot",
    "ied.protection.elements.pilot_by_phase",
    "ied.protection.elements.sensitive_earth_fault",
    "ied.protection.elements.overcurrent",
    "ied.protection.elements.breaker_failure",
    "ied.protection.elements.transfer_trip",
    "ied.protection.elements.synchronism",
    "ied.protection.elements.trip",  # last, since it acts on the others' starts and trips
)


def elements_in(module: ModuleType) -> list[ProtectionElement]:
    return [each for each in vars(module).values() if isinstance(each, ProtectionElement)]


ELEMENTS = tuple(each for name in _MODULES for each in elements_in(import_module(name)))
