"""The settings that IEC 61850-7-4's logical nodes hold, and the data object of each."""

import cmath
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from linemath.network import CircuitState
from linemath.settings.model import Polarising
from scl.markup import decimal
from scl.reading.elements import text
from scl.reading.literals import FLAGS, number, whole_number, word
from scl.reading.nodes import LogicalNode

T = TypeVar("T")

# Settings groups 1, 2 and 3 are for these states of the parallel circuit.
GROUPS = (CircuitState.IN_SERVICE, CircuitState.OPEN, CircuitState.EARTHED)
MODES = {"on": 1, "blocked": 2, "test": 3, "test/blocked": 4, "off": 5}


class Written(NamedTuple):
    path: str  # within the node: "PoRch.setMag.f"
    desc: str
    text: str


class Form(Protocol):
    def write(self, value: Any) -> tuple[Written, ...]: ...
    def read(self, node: LogicalNode, group: int | None = None) -> object: ...


@dataclass(frozen=True)
class Analogue:
    """An ASG, whose value in the file is `factor` times ours."""

    name: str
    desc: str
    low: float = 0.0
    high: float = 1e6
    factor: float = 1.0

    @property
    def path(self) -> str:
        return f"{self.name}.setMag.f"

    def write(self, value: float) -> tuple[Written, ...]:
        return (Written(self.path, self.desc, decimal(value * self.factor)),)

    def read(self, node: LogicalNode, group: int | None = None) -> float:
        given = node.required_value(self.path, group)
        return number(text(given), given, "its value", self.low, self.high) / self.factor


@dataclass(frozen=True)
class Milliseconds:
    name: str
    desc: str

    def write(self, value: float) -> tuple[Written, ...]:
        return (Written(f"{self.name}.setVal", f"{self.desc}, ms", str(round(value * 1e3))),)

    def read(self, node: LogicalNode, group: int | None = None) -> float:
        given = node.required_value(f"{self.name}.setVal", group)
        return whole_number(text(given), given, "its value", 0, 2**31 - 1) / 1e3


@dataclass(frozen=True)
class Polar:
    magnitude: Analogue
    angle: Analogue

    def write(self, value: complex) -> tuple[Written, ...]:
        # Rounded, so that a real factor's angle reads 0 rather than 1e-15.
        angle = round(cmath.phase(value), 12)
        return (*self.magnitude.write(abs(value)), *self.angle.write(angle))

    def read(self, node: LogicalNode, group: int | None = None) -> complex:
        return cmath.rect(self.magnitude.read(node, group), self.angle.read(node, group))


@dataclass(frozen=True)
class Choice(Generic[T]):
    path: str
    desc: str
    meanings: Mapping[str, T]

    def write(self, value: T) -> tuple[Written, ...]:
        spelling = next(name for name, meaning in self.meanings.items() if meaning == value)
        return (Written(self.path, self.desc, spelling),)

    def read(self, node: LogicalNode, group: int | None = None) -> T:
        given = node.required_value(self.path, group)
        return word(text(given), given, "its value", self.meanings)


class Setting(NamedTuple):
    field: str  # its dotted path from the relay's configuration
    node: str
    form: Form
    group: int | None = None


def _degrees(name: str, desc: str, low: float, high: float) -> Analogue:
    return Analogue(name, f"{desc}, degrees", low, high, 180 / math.pi)


FREQUENCY = Analogue("HzRtg", "Nominal frequency, Hz", 10, 400)
NOMINAL_VOLTAGE = Analogue("VRtg", "Nominal voltage, primary V between phases", 1, 2e6)
MODE = Choice("Mod.stVal", "Mode at start", MODES)
SIMULATION = Choice("Sim.stVal", "Accept simulated frames", FLAGS)

_SWITCH = Choice("Mod.stVal", "on or off", {"on": True, "off": False})
_ZONE: dict[str, Form] = {
    "reach_ohm": Analogue("PoRch", "Reach, primary ohms", 1e-4),
    "angle_rad": _degrees("LinAng", "Angle of the reach", 0, 90),
    "k0": Polar(
        Analogue("K0Fact", "K0, which multiplies 3I0", 0, 100),
        _degrees("K0FactAng", "Angle of K0", -360, 360),
    ),
    "delay_s": Milliseconds("OpDlTmms", "Delay"),
    "earth_resistance_ohm": Analogue("RisGndRch", "Resistive reach to earth, primary ohms"),
    "phase_resistance_ohm": Analogue("RisPhRch", "Resistive reach between phases, primary ohms"),
}
_POLARISING = {
    "Negative Sequence Voltage": Polarising.NEGATIVE,
    "Zero Sequence Voltage": Polarising.ZERO,
}
_EARTH_FAULT: dict[str, tuple[str, Form]] = {
    "pickup_a": ("PTOC1", Analogue("StrVal", "Pickup, primary A of 3I0", 1e-3)),
    "delay_s": ("PTOC1", Milliseconds("OpDlTmms", "Delay")),
    "angle_rad": ("RDIR1", _degrees("ChrAng", "Characteristic angle", -180, 180)),
    "polarising": ("RDIR1", Choice("PolQty.setVal", "Polarising quantity", _POLARISING)),
}


def _grouped() -> Iterator[Setting]:
    for group, state in enumerate(GROUPS, 1):
        for zone in (1, 2, 3):
            for name, form in _ZONE.items():
                yield Setting(f"protection.{state}.zone{zone}.{name}", f"PDIS{zone}", form, group)
        for name, (node, form) in _EARTH_FAULT.items():
            yield Setting(f"protection.{state}.earth_fault.{name}", node, form, group)


STANDARD_SETTINGS = (
    *_grouped(),
    Setting("protection.load_ohm", "PDIS1", Analogue("RisLod", "Least load, primary ohms", 0, 1e9)),
    Setting("protection.load_angle_rad", "PDIS1", _degrees("AngLod", "Widest load angle", 0, 90)),
    Setting("protection.switch_onto_fault", "PSOF1", _SWITCH),
    Setting("reclose.enabled", "RREC1", _SWITCH),
    Setting("reclose.dead_time_s", "RREC1", Milliseconds("Rec1Tmms1", "Dead time")),
    Setting("reclose.reclaim_time_s", "RREC1", Milliseconds("RclTmms", "Reclaim time")),
)
