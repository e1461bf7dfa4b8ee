"""The built-in elements, in the order in which they take each sample."""

from importlib import import_module
from types import ModuleType

from scl.declarations import ProtectionElement

_MODULES = (
    "ied.protection.measuring.line",
    "ied.protection.measuring.phasors",
    "ied.protection.measuring.frequency",
    "ied.protection.measuring.disturbance",
    "ied.protection.elements.conditions.fuse_failure",
    "ied.protection.elements.conditions.supervision",
    "ied.protection.elements.conditions.open_pole",
    "ied.protection.elements.conditions.ct_failure",
    "ied.protection.elements.conditions.power_swing",
    "ied.protection.elements.conditions.direction",
    "ied.protection.elements.conditions.selection",
    "ied.protection.elements.schemes.incremental",
    "ied.protection.elements.current.differential",
    "ied.protection.elements.impedance.fast_zone",
    "ied.protection.elements.impedance.distance",
    "ied.protection.elements.impedance.zone_phases",
    "ied.protection.elements.current.earth_fault",
    "ied.protection.elements.impedance.switch_onto_fault",
    "ied.protection.elements.schemes.pilot",
    "ied.protection.elements.schemes.pilot_by_phase",
    "ied.protection.elements.schemes.sensitive_earth_fault",
    "ied.protection.elements.schemes.power_balance",
    "ied.protection.elements.current.overcurrent",
    "ied.protection.elements.breaker.breaker_failure",
    "ied.protection.elements.schemes.transfer_trip",
    "ied.protection.elements.schemes.swing_comparison",
    "ied.protection.elements.current.current_balance",
    "ied.protection.elements.breaker.synchronism",
    "ied.protection.elements.breaker.trip",  # last, since it acts on the others' starts and trips
)


def elements_in(module: ModuleType) -> list[ProtectionElement]:
    return [each for each in vars(module).values() if isinstance(each, ProtectionElement)]


ELEMENTS = tuple(each for name in _MODULES for each in elements_in(import_module(name)))
