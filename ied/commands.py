"""What a relay can be told from outside."""

from dataclasses import dataclass

from linemath.network import CircuitState


@dataclass(frozen=True)
class SetMode:
    mode: int


@dataclass(frozen=True)
class SetSimulation:
    """LPHD.Sim: whether simulated frames displace real ones."""

    on: bool


@dataclass(frozen=True)
class SetGroup:
    """SGCB.ActSG. It stands until the parallel circuit's switchgear next selects a group."""

    group: CircuitState


@dataclass(frozen=True)
class MakeRecord:
    """RDRE.RcdTrg: record from `since_ns` up to now."""

    since_ns: int
    trigger_ns: int
