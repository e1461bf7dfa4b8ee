"""What a relay can be told from outside."""

from dataclasses import dataclass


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
