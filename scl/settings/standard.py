"""The settings that IEC 61850-7-4's logical nodes hold, and how each kind is written."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from linemath.network import CircuitState
from scl.declarations import Setting
from scl.markup import decimal
from scl.reading.elements import text
from scl.reading.literals import FLAGS, number, whole_number, word
from scl.reading.nodes import LogicalNode

T = TypeVar("T")

# Settings groups 1, 2 and 3 are for these states of the parallel circuit.
GROUPS = (CircuitState.IN_SERVICE, CircuitState.OPEN, CircuitState.EARTHED)
MODES = {"on": 1, "blocked": 2, "test": 3, "test/blocked": 4, "off": 5}
MODE_WORDS = {number: word for word, number in MODES.items()}
# A setting's unit, as IEC 61850-7-3's SIUnit and multiplier. Any other stands only in its `desc`.
UNITS = {
    "ohms": ("ohm", ""),
    "A": ("A", ""),
    "V": ("V", ""),
    "Hz": ("Hz", ""),
    "degrees": ("deg", ""),
    "km": ("m", "k"),
    "s": ("s", ""),
    "ms": ("s", "m"),
}


class Written(NamedTuple):
    path: str  # within the node: "PoRch.setMag.f"
    desc: str
    text: str
    # Further paths within its data object, with their text.
    limits: tuple[tuple[str, str], ...] = ()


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
        limits = ("minVal.f", decimal(self.low)), ("maxVal.f", decimal(self.high))
        return (Written(self.path, self.desc, decimal(value * self.factor), limits),)

    def read(self, node: LogicalNode, group: int | None = None) -> float:
        given = node.required_value(self.path, group)
        return number(text(given), given, "its value", self.low, self.high) / self.factor


@dataclass(frozen=True)
class Milliseconds:
    """An ING, whose value in the file is `factor` times ours."""

    name: str
    desc: str
    factor: float = 1.0
    high: float = 2**31 - 1

    def write(self, value: float) -> tuple[Written, ...]:
        limits = ("minVal", "0"), ("maxVal", str(int(min(self.high, 2**31 - 1))))
        return (Written(f"{self.name}.setVal", self.desc, str(round(value * self.factor)), limits),)

    def read(self, node: LogicalNode, group: int | None = None) -> float:
        given = node.required_value(f"{self.name}.setVal", group)
        return whole_number(text(given), given, "its value", 0, self.high) / self.factor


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


FREQUENCY = Analogue("HzRtg", "Nominal frequency, Hz", 10, 400)
NOMINAL_VOLTAGE = Analogue("VRtg", "Nominal voltage, primary V between phases", 1, 2e6)
RATED_CURRENT = Analogue("ARtg", "Rated current, primary A", 1e-3, 1e7)
RATIO = Analogue("Rat", "Ratio, primary over secondary", 1e-3, 1e6)
MODE = Choice("Mod.stVal", "Mode at start", MODES)
SIMULATION = Choice("Sim.stVal", "Accept simulated frames", FLAGS)

_SWITCH = Choice("Mod.stVal", "on or off", {"on": True, "off": False})
RECLOSE: dict[str, Form] = {  # in RREC1
    "enabled": _SWITCH,
    "dead_time_s": Milliseconds("Rec1Tmms1", "Dead time, ms", 1e3),
    "reclaim_time_s": Milliseconds("RclTmms", "Reclaim time, ms", 1e3),
}


@lru_cache(maxsize=1024)
def form_of(setting: Setting) -> Form:
    """Of an element's setting that names a data object."""
    name = setting.data_object.partition(".")[2]
    unit = "primary " * (setting.unit in ("A", "V", "ohms")) + setting.unit
    desc = f"{setting.description}, {unit}".removesuffix(", ")
    if setting.words:
        meanings = {text: member for member, (_, text) in setting.words.items()}
        return Choice(f"{name}.setVal", desc, meanings)
    if setting.kind is bool:
        return _SWITCH if name == "Mod" else Choice(f"{name}.setVal", desc, FLAGS)
    if setting.unit == "ms":
        return Milliseconds(name, desc, high=setting.limits[1])
    if setting.kind is complex:
        angle = Analogue(f"{name}Ang", "Its angle, degrees", -360, 360, 180 / math.pi)
        return Polar(Analogue(name, desc, *setting.limits), angle)
    return Analogue(name, desc, *setting.limits)


def object_types(setting: Setting) -> dict[str, str]:
    """Its data objects, each with its type in `scl.building.types`."""
    name, group = setting.data_object.partition(".")[2], "_Group" * setting.grouped
    if setting.words:
        return {name: f"ENG_{setting.kind.__name__}{group}"}
    if setting.kind is bool:
        return {name: "ENC_Mode" if name == "Mod" else f"SPG{group}"}
    unit = f"_{setting.unit}" if setting.unit in UNITS else ""
    angle = {f"{name}Ang": f"ASG_degrees{group}"} if setting.kind is complex else {}
    return {name: f"{'ING' if setting.unit == 'ms' else 'ASG'}{unit}{group}"} | angle
