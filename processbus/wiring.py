"""How a device's named signals map onto GOOSE data sets."""

from dataclasses import dataclass, field
from typing import NamedTuple

from processbus.streams import GooseStream

Value = bool | int | float | complex
Path = tuple[int, ...]  # indices into allData, and then into its structures


class Signal(NamedTuple):
    """The state of one data object. A complex value is a CMV; a Dbpos is its number."""

    value: Value
    good: bool = True


# Dbpos, the position of a switch.
INTERMEDIATE, OPEN, CLOSED, BAD_STATE = range(4)


@dataclass(frozen=True)
class Leaf:
    """One basic attribute in a data set."""

    data_object: str  # within its logical device: "PTRC1.Tr", "MMXU1.A.neut"
    attribute: str  # "general", "cVal.mag.f", "q"
    b_type: str  # as SCL spells it: "BOOLEAN", "FLOAT32", "Quality"


Member = Leaf | tuple["Member", ...]


@dataclass(frozen=True)
class Publication:
    """A control block of the device's own, and the shape of its data set."""

    stream: GooseStream
    members: tuple[Member, ...] = field(hash=False)


@dataclass(frozen=True)
class Binding:
    """Where an input of the device, named by its ExtRef's intAddr, lies in another's data set."""

    signal: str
    stream: GooseStream
    value: Path  # of a CMV, the magnitude
    angle: Path | None = None
    quality: Path | None = None
    time: Path | None = None
    b_type: str = ""  # of the value, where known: another type on the wire is a mismatch
    supervised: bool = True  # whether bad quality raises an alarm
    angle_scaling: tuple[float, float] = (1.0, 0.0)  # degrees for each count, and their offset

    def __hash__(self) -> int:
        return hash(self.signal)

    @property
    def members(self) -> frozenset[int]:
        """The entries of allData that it reads."""
        paths = (self.value, self.angle, self.quality, self.time)
        return frozenset(path[0] for path in paths if path)
