"""What a relay can be told from outside."""

from dataclasses import dataclass
from enum import IntEnum


class Mode(IntEnum):
    """LLN0.Mod. The blocked modes differ only in physical outputs, and this relay has none."""

    ON = 1
    BLOCKED = 2
    TEST = 3
    TEST_BLOCKED = 4
    OFF = 5


@dataclass(frozen=True)
class SetMode:
    mode: int


@dataclass(frozen=True)
class SetSimulation:
    """LPHD.Sim: whether simulated frames displace real ones."""

    on: bool


@dataclass(frozen=True)
class MakeRecord:
    """RDRE.RcdTrg: record from `since_ns` up to now."""

    since_ns: int
    trigger_ns: int
