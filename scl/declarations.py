"""How a protection element declares itself, and the settings that follow from that.

The elements themselves live in `ied`, or in a user's plug-in, and are handed to this package.
"""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from enum import Enum, IntEnum, auto
from functools import cached_property
from types import SimpleNamespace
from typing import Any, NamedTuple

from linemath.finding import Finding
from linemath.network import CircuitState, Network, Terminal
from linemath.paths import path_network
from linemath.settings.model import ProtectionSettings, parallel_state

# What a scenario gives, by relay and key. Under PLUGIN_KEY are each plug-in's own keys.
ProtectionKeys = Mapping[str, Mapping[str, Any]]
PLUGIN_KEY = "plugin"


@dataclass(frozen=True, eq=False)
class Basis:
    """What a relay's settings are derived from."""

    network: Network
    terminal: Terminal
    keys_by_relay: ProtectionKeys = field(default_factory=dict)
    capacitor_vt: bool = False
    pilot_delay_s: float = 0.0
    breaker_cycles: float = 3.0  # from a trip until the contacts part
    dead_time_s: float = 0.5
    line_side_vts: bool = False
    group: CircuitState = CircuitState.IN_SERVICE  # the parallel circuit's state

    @property
    def keys(self) -> Mapping[str, Any]:
        return self.keys_by_relay.get(self.terminal.name, {})

    @cached_property
    def _line(self) -> Network:
        """The way to the nearest far end."""
        network, own = self.network, self.terminal
        paths = (path_network(network, own, far) for far in network.remotes(own))
        return min(paths, key=lambda each: abs(each.z1_ohm(own.circuit)))

    @property
    def z1_ohm(self) -> complex:
        return self._line.z1_ohm(self.terminal.circuit)

    @property
    def z0_ohm(self) -> complex:
        return self._line.z0_ohm(self.terminal.circuit)

    @property
    def phase_v(self) -> float:
        return self.network.nominal_v(self.terminal.bus) / math.sqrt(3)


@dataclass(frozen=True, eq=False)
class Setting:
    """A float, a bool, a complex factor or a `StrEnum`. Its name ends in its unit."""

    description: str
    default: Any  # a value, or a function of a `Basis`
    unit: str = ""  # primary and rms, and "ms" and "degrees" for what a logical node holds
    limits: tuple[float, float] = (0, 1e6)
    _: KW_ONLY
    type: Any = None  # where it is neither the default's nor float
    key: str = ""  # the scenario's key that sets it
    stored: str = ""  # a data object, "PDIS1.PoRch"; else its place in the Private, if unusual
    grouped: bool = False  # it has a value for each state of the parallel circuit
    follows_line: bool = False  # never stored, so that an edit to ZLIN moves it
    words: Mapping[Any, tuple[int, str]] = field(default_factory=dict)  # an ENG's ord and text
    above: str = ""  # a key that this one must exceed

    @cached_property
    def kind(self) -> Any:
        return self.type or (type(self.default) if isinstance(self.default, bool | Enum) else float)

    @property
    def data_object(self) -> str:
        return "" if self.stored.startswith("protection.") else self.stored

    def derive(self, basis: Basis) -> Any:
        if basis.keys.get(self.key) is not None:
            return basis.keys[self.key]
        return self.default(basis) if callable(self.default) else self.default


class Peer(Enum):
    """Whom a relay talks to by GOOSE. The value begins the `intAddr` of what it hears from them."""

    BREAKER = "Breaker"  # its own merging unit
    FAR_ENDS = "Remote"  # the relays at its circuit's other ends
    NEIGHBOURS = "Parallel"  # the other relays at its bus

    def of(self, network: Network, own: Terminal) -> dict[str, Terminal]:
        """Each one's bay, by that beginning: Remote, Remote2, Parallel2."""
        if self is Peer.BREAKER:
            return {self.value: own}
        if self is Peer.NEIGHBOURS:
            others = (bay for bay in network.terminals if bay.bus == own.bus and bay != own)
            return {f"{self.value}{bay.circuit}": bay for bay in others}
        far = network.remotes(own)
        return {self.value + (str(n) if n > 1 else ""): bay for n, bay in enumerate(far, 1)}


@dataclass(frozen=True)
class BinaryInput:
    """A flag, or a position, from peers. One that is invalid or unheard counts as 0.

    The element reads `value` (what any peer asserts), `common` (what all do) and `good`.
    """

    label: str  # its channel in records, which shows a flag that is set or a switch that is open
    peer: Peer
    source: str  # the peer's data object
    name: str = ""  # the end of its intAddr, if not the element's name and its own
    by_phase: bool = False
    supervised: bool = True  # it raises an alarm while it is invalid


class AnalogueInput(BinaryInput):
    """The element reads the `total` of its peers' values. It is `good` once each has left 0."""


class Start(IntEnum):
    """Where an element sees a fault. The low bits are IEC 61850's dirGeneral."""

    FORWARD = 1
    BACKWARD = 2
    UNDIRECTED = 4


class TripKind(Enum):
    INSTANT = auto()  # for a fault on the line; it starts a reclosure
    ON_CLOSING = auto()  # on the line, and there to stay
    BACK_UP = auto()  # the fault may lie beyond the line
    BREAKER = auto()  # for a breaker that has failed, here or at another end; no fault is located


class Trip(NamedTuple):
    label: str  # the `element` of trip events and results
    kind: TripKind = TripKind.BACK_UP


@dataclass(frozen=True)
class BinaryOutput:
    """A flag, or with `by_phase` a set of phases. Outputs may share a label or a data object."""

    label: str = ""  # its channel in records
    shown: str = ""  # its data objects, with spaces between: "PDIS1.Op"
    _: KW_ONLY
    start: Start | None = None
    trip: Trip | None = None
    alarm: Finding | None = None  # raised while it is set
    sent_to: Peer | None = None  # who gets its first data object by GOOSE
    by_phase: bool = False


class AnalogueOutput(BinaryOutput):
    """A measured `value`, which is published each time that the element counts up its `changes`."""


@dataclass(frozen=True, eq=False)
class ProtectionElement:
    """The settings, inputs, outputs and state are the fields of `own`, or of `relay.<name>`."""

    name: str
    description: str
    step: Callable[[Any, Any, Any], None] | None = None  # (own, relay, history), at each sample
    _: KW_ONLY
    nodes: Mapping[str, str] = field(default_factory=dict)  # logical nodes, and what each is
    keys: Mapping[str, Setting] = field(default_factory=dict)  # that only serve derivations
    settings: Mapping[str, Setting] = field(default_factory=dict)
    inputs: Mapping[str, BinaryInput] = field(default_factory=dict)
    outputs: Mapping[str, BinaryOutput] = field(default_factory=dict)
    state: Mapping[str, Any] = field(default_factory=dict)  # numpy types; it starts at zero
    prepare: Callable[[Any, Any], None] | None = None  # (own, relay), when settings are loaded
    persists: bool = False  # its state and outputs outlast a break in the samples
    review: Callable[[Any, Basis], Iterable[Finding]] | None = None  # (own settings, basis)
    locate: Callable[[Any, Any], float | None] | None = None  # a plug-in's: (own settings, fault)

    def __post_init__(self) -> None:
        names = [*self.settings, *self.inputs, *self.outputs, *self.state]
        for name in (self.name, *names):
            if not re.fullmatch("[a-z][a-z0-9_]*", name) or names.count(name) > 1:
                raise ValueError(f"{name!r} is used twice, or is no name in lower case")
        for node in self.nodes:
            if not re.fullmatch(r"([A-Za-z]\w{0,5})?[A-Z]{4}\d{1,2}", node):
                raise ValueError(f"{node!r} is no logical node. Name it like PTUV1")

    @cached_property
    def scenario_keys(self) -> dict[str, Setting]:
        return {**self.keys, **{each.key: each for each in self.settings.values() if each.key}}

    @cached_property
    def shown(self) -> dict[str, BinaryOutput]:
        """Its outputs, and each input that its own PSCH shows: a far end's TxPrm as RxPrm1."""
        shown = dict(self.outputs)
        for name, each in self.inputs.items():
            node, sent, kind = each.source.partition(".Tx")
            if sent and each.peer is Peer.FAR_ENDS and node in self.nodes:
                shown[name] = BinaryOutput("", f"{node}.Rx{kind}1", by_phase=each.by_phase)
        return shown

    def int_addrs(
        self, network: Network, own: Terminal
    ) -> Iterator[tuple[str, str, Terminal, str]]:
        """Each ExtRef's intAddr, with the input that it feeds, the peer's bay and any phase."""
        for name, each in self.inputs.items():
            for start, bay in each.peer.of(network, own).items():
                int_addr = f"{start}.{each.name or f'{self.name}.{name}'}"
                for phase in PHASES if each.by_phase else ("",):
                    yield f"{int_addr}.{phase}".rstrip("."), name, bay, phase


PHASES = ("phsA", "phsB", "phsC")


def derive_settings(
    elements: Sequence[ProtectionElement],
    basis: Basis,
    known: Mapping[tuple[str, str, CircuitState], object] | None = None,
) -> ProtectionSettings:
    """All but those `known` by element, name and group, which is in service for one with none."""
    plugins, usual = basis.keys.get(PLUGIN_KEY, {}), CircuitState.IN_SERVICE
    common = _bases([each for each in elements if each.name not in plugins], basis)
    values, groups = dict(known or {}), {state: SimpleNamespace() for state in CircuitState}
    for element in elements:
        bases = common
        if element.name in plugins:
            keys = {basis.terminal.name: dict(plugins[element.name])}
            bases = _bases([element], replace(basis, keys_by_relay=keys))
        for state, group in groups.items():
            setattr(group, element.name, own := SimpleNamespace())
            for name, each in element.settings.items():
                if (place := (element.name, name, state if each.grouped else usual)) not in values:
                    values[place] = each.derive(bases[place[2]])
                setattr(own, name, values[place])
    initial = parallel_state(basis.network, basis.terminal.circuit)
    return ProtectionSettings(groups, initial, tuple(plugins))


def _bases(elements: Sequence[ProtectionElement], basis: Basis) -> dict[CircuitState, Basis]:
    """That of each settings group, with a default for each key that was not given."""
    defaults = {
        key: None if callable(each.default) else each.default
        for element in elements
        for key, each in element.scenario_keys.items()
    }
    ends = (each.name for each in basis.network.ends(basis.terminal.circuit))
    keys = {name: defaults | dict(basis.keys_by_relay.get(name, {})) for name in ends}
    return {state: replace(basis, keys_by_relay=keys, group=state) for state in CircuitState}
