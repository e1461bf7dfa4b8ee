"""What merging units need of the thing that they measure."""

from collections.abc import Collection, Sequence
from typing import NamedTuple, Protocol

from linemath.network import RealArray, Terminal
from processbus.events import Event
from processbus.wiring import CLOSED, INTERMEDIATE, OPEN

NS = 1_000_000_000
# How far a source may run ahead of the samples that it has given, for a clock that is late.
LEAD_S = 0.003
ALL_POLES = (0, 1, 2)


class Position(NamedTuple):
    breaker: int  # a Dbpos
    earthed: bool = False
    open_poles: tuple[int, ...] = ()  # while some are closed

    @classmethod
    def of(cls, open_poles: Sequence[int], earthed: bool) -> "Position":
        if len(open_poles) in (0, len(ALL_POLES)):
            return cls(OPEN if open_poles else CLOSED, earthed)
        return cls(INTERMEDIATE, earthed, tuple(open_poles))

    def pole(self, phase: int) -> int:
        return OPEN if self.breaker == OPEN or phase in self.open_poles else CLOSED

    def to_json(self) -> dict[str, object]:
        word = {CLOSED: "closed", OPEN: "open"}.get(self.breaker, "moving")
        return {"breaker": word, "earthed": self.earthed}


class SignalSource(Protocol):
    """Sample `index` lies `index / rate_hz` seconds after `origin_ns`, the top of a second."""

    @property
    def terminals(self) -> Sequence[Terminal]: ...

    @property
    def frequency_hz(self) -> float:
        """The nominal frequency."""
        ...

    def position(self, terminal: Terminal) -> Position: ...

    def start(self, origin_ns: int, rate_hz: int, index: int) -> None:
        """Forget any shot, and make `index` the next sample."""
        ...

    def skip_to(self, index: int) -> None: ...

    def read(self, count: int) -> RealArray:
        """The next samples in primary V and A, as [count, terminal, VA VB VC IA IB IC].

        A seventh channel, VS, is phase A's voltage on the breaker's other side. Without it, VA is.
        """
        ...

    def execute(self, command: object, at_ns: int) -> None:
        """Act on a command at `at_ns` or later. One that is impossible raises `PlantError`."""
        ...

    def operate(
        self,
        terminal: Terminal,
        close: bool,
        ordered_ns: int,
        poles: Collection[int] = ALL_POLES,
    ) -> None:
        """A trip or close order reached these poles of this bay's breaker at `ordered_ns`."""
        ...

    def trip_bus(self, bus: str, ordered_ns: int) -> None:
        """The same for every breaker of a bus, its source's included."""
        ...

    def hold_open(self, terminal: Terminal, poles: Collection[int], since_ns: int) -> None:
        """The poles of this bay's breaker at which a trip stands, from `since_ns` on."""
        ...

    def events(self) -> list[Event]:
        """What has happened, or been scheduled, since the last call."""
        ...
