"""What merging units can be told. Each acts `COMMAND_DELAY_NS` after it is given, or later."""

from dataclasses import dataclass

from linemath.network import Fault, Network, Terminal
from processbus.wiring import Signal

# Longer than the units ever compute ahead, so that no command is meant for samples already sent.
COMMAND_DELAY_NS = 30_000_000


@dataclass(frozen=True)
class Fire:
    """Start a shot. The plant applies `faults`; a playback plays its items."""

    faults: tuple[Fault, ...] = ()
    not_before_ns: int = 0


@dataclass(frozen=True)
class Restore:
    """End the shot, and glide back to the steady state that came before it."""

    positions: tuple[tuple[Terminal, bool], ...] = ()  # breakers that stay closed, or open


@dataclass(frozen=True)
class Operate:
    """Open or close a breaker, as its control switch would."""

    terminal: Terminal
    close: bool


@dataclass(frozen=True)
class ChangeNetwork:
    """Restore to another network with the same bays and nominal frequency."""

    network: Network
    positions: tuple[tuple[Terminal, bool], ...] = ()  # as in `Restore`


@dataclass(frozen=True)
class Show:
    """Have the unit of this name publish a signal that is none of the plant's."""

    unit: str
    name: str
    signal: Signal
    time_ns: int


@dataclass(frozen=True)
class Synchronise:
    """The host's clock has gained or lost its discipline. It acts on the next samples made."""

    globally: bool
