"""A plan's shots in the form in which they are run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from linemath.network import Fault, Terminal
from merging_unit.playback import Play
from processbus.impairments import Impairment
from twinline.files.schema.plan.expectations import Limits, RampTable, SearchTable
from twinline.testing.preparing.phasors import Point
from twinline.testing.preparing.systems import System

SweepCase = dict[str, int | float | str]  # the values that a sweep gave a shot, by key


class Expectation(NamedTuple):
    signal: str
    window_ms: tuple[float, float] | None  # None: it must stay off. With no end, it need not come
    from_state: int | None = None  # counted from 1
    from_signal: str | None = None  # with neither, the time counts from the inception
    drops: bool = False
    phases: str | None = None


class ExpectedValue(NamedTuple):
    name: str
    limits: Limits
    at_ns: int | None  # from the inception; None: as the shot ends
    line_km: float | None = None  # for a fault's distance, which must be new and comes later


class Until(NamedTuple):
    """What ends a state or a shot early."""

    signal: str
    delay_ns: int
    drops: bool = False


class Send(NamedTuple):
    input: str
    value: float
    on: str | None  # None: its time counts from the inception
    delay_ns: int
    duration_ns: int | None


class SignalledSwitching(NamedTuple):
    """An order to a breaker, given when the signal `on` comes."""

    on: str
    delay_ns: int
    terminal: Terminal
    close: bool
    poles: tuple[int, ...]


class Ramp(NamedTuple):
    table: RampTable
    values: Mapping[int, float]  # by the number of each step's state
    turn: int  # the last state on the way out


@dataclass(frozen=True)
class Stimulus:
    """What one trial applies.

    Times count from its start. The relay is judged from `lead_ns` on, which may be negative.
    """

    description: str
    action: tuple[Fault, ...] | Play
    longest_ns: int  # a play ends sooner if its last item, which is idle, begins sooner
    inception_ns: int = 0
    lead_ns: int = 0
    untils: Mapping[int, Until] = field(default_factory=dict)  # by the state's number
    until: Until | None = None
    system: System | None = None  # of faults
    point: Point | None = None
    ramp: Ramp | None = None


class PlannedSearch(NamedTuple):
    table: SearchTable
    stimulus_at: Callable[[float], Stimulus]


class ShotGroup(NamedTuple):
    """The shots that one `[[shot]]` table makes."""

    number: int
    name: str
    note: str = ""


@dataclass(frozen=True)
class PlannedShot:
    name: str
    group: ShotGroup
    case: SweepCase
    stimulus: Stimulus  # of a search, its first
    expectations: tuple[Expectation, ...]
    values: tuple[ExpectedValue, ...]
    impairments: tuple[Impairment, ...]
    sends: tuple[Send, ...]
    orders: tuple[SignalledSwitching, ...]
    channel_delay_s: float
    search: PlannedSearch | None

    @property
    def description(self) -> str:
        applied = self.stimulus.description
        if self.search:
            table = self.search.table
            span = "{:g} to {:g} ".format(*table.span) + unit_of(table.quantity)
            applied = f"search from {span}, starting with {applied}"
        words = [applied, *(f"{each.kind.value} on {each.stream}" for each in self.impairments)]
        words += [f"{e.input} goes to {e.value:g}, {_when(e.on, e.delay_ns)}" for e in self.sends]
        words += [
            f"{e.terminal.name} {'closes' if e.close else 'opens'} {_when(e.on, e.delay_ns)}"
            for e in self.orders
        ]
        slower = f"channel {1e3 * self.channel_delay_s:g} ms slower"
        return "; ".join(words + ([slower] if self.channel_delay_s else []))


def _when(signal: str | None, delay_ns: int) -> str:
    return f"{round(delay_ns / 1e6, 2):g} ms after {signal or 'the inception'}"


_UNITS = {"ms": "ms", "a": "A", "kv": "kV", "hz": "Hz", "ohm": "Ω", "deg": "°", "km": "km"}


def unit_of(key: str) -> str:
    """The unit that a key's name gives."""
    if key.endswith("_percent") or "_harmonics." in key:
        return "%"
    return _UNITS.get(key.rpartition("_")[2], "") if "_" in key else ""
