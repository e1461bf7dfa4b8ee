"""The one network model: buses, circuits, coupled sections, taps, equipment, sources and faults.

Units are SI and radians. Every circuit runs the same way along the corridor, from its
`from_bus` to its `to_bus`, and its route is the sections that carry it, in their order.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from linemath.errors import LineMathError

ComplexArray = NDArray[np.complex128]
RealArray = NDArray[np.float64]

SAME_PLACE_M = 1.0
VARISTOR_A = 1000.0  # the current at which a varistor's voltage is stated
VARISTOR_POWER = 23
_REACTOR_X_OVER_R = 300
_TRANSFORMER_X_OVER_R = 40


class CircuitState(StrEnum):
    IN_SERVICE = "in_service"
    OPEN = "open"
    EARTHED = "earthed"


class FaultType(StrEnum):
    AG = "AG"
    BG = "BG"
    CG = "CG"
    AB = "AB"
    BC = "BC"
    CA = "CA"
    ABG = "ABG"
    BCG = "BCG"
    CAG = "CAG"
    ABC = "ABC"

    @cached_property
    def phases(self) -> tuple[int, ...]:
        return tuple("ABC".index(letter) for letter in self.removesuffix("G"))

    @property
    def to_earth(self) -> bool:
        return self.endswith("G")


class Terminal(NamedTuple):
    """One end of one circuit: a bay, with its breaker, merging unit and relay."""

    bus: str
    circuit: int

    @property
    def name(self) -> str:
        return f"{self.bus}{self.circuit}"


@dataclass(frozen=True)
class Bus:
    name: str
    nominal_v: float  # rms, phase to phase


@dataclass(frozen=True)
class Circuit:
    number: int
    from_bus: str
    to_bus: str
    state: CircuitState = CircuitState.IN_SERVICE


@dataclass(frozen=True, eq=False)
class Section:
    """A uniform stretch over which `circuits` run side by side.

    The matrices hold each circuit's A, B and C in turn. Capacitances are Maxwell's, so negative
    off the diagonal, and all zero where the user knows none.
    """

    circuits: tuple[int, ...]
    length_m: float
    z_ohm_per_m: ComplexArray
    c_f_per_m: RealArray
    velocity_m_per_s: float | None = None  # of the aerial mode, where it has been measured
    name: str = ""

    def rows(self, circuit: int) -> slice:
        first = 3 * self.circuits.index(circuit)
        return slice(first, first + 3)

    def z_sequence(self, circuit: int, other: int | None = None) -> tuple[complex, complex]:
        """Z1 and Z0 of the whole section; with `other`, the mutual ones, as if transposed."""
        return self._z_sequences[circuit, other or circuit]

    @cached_property
    def _z_sequences(self) -> dict[tuple[int, int], tuple[complex, complex]]:
        ohms, pairs = self.z_ohm_per_m, ((a, b) for a in self.circuits for b in self.circuits)
        return {
            (a, b): sequence_values(ohms[self.rows(a), self.rows(b)] * self.length_m)
            for a, b in pairs
        }


@dataclass(frozen=True)
class Place:
    """A point of the network: on a circuit, on a tap's leg, at a bus, or out beyond a bus."""

    circuit: int | None = None
    distance_m: float = 0.0  # from the circuit's from_bus, by way of any tee; or beyond `bus`
    bus: str | None = None
    leg: str | None = None  # the bus at the far end of the tap or adjacent line that it lies on

    def is_on_line_of(self, other: Self) -> bool:
        return (self.circuit, self.leg) == (other.circuit, other.leg)

    def is_at(self, other: Self) -> bool:
        """Files round their distances, so equal ones are not to be expected."""
        return self.is_on_line_of(other) and abs(self.distance_m - other.distance_m) < SAME_PLACE_M

    def as_keys(self) -> dict[str, object]:
        """As files and events give it."""
        km, leg = self.distance_m / 1000, {"leg": self.leg} if self.leg else {}
        if self.circuit is None:
            return {"bus": self.bus, **({"beyond_km": km} if km or leg else {}), **leg}
        return {"circuit": self.circuit, "distance_km": km, **leg}


@dataclass(frozen=True, kw_only=True)
class Leg:
    """A transposed line that is coupled to no other, named for the `bus` at its far end."""

    bus: str
    length_m: float
    z1_ohm: complex
    z0_ohm: complex
    c1_f_per_m: float = 0.0
    c0_f_per_m: float = 0.0
    velocity_m_per_s: float | None = None

    @cached_property
    def section(self) -> Section:
        z, c = (
            transposed_matrix(np.array([positive], complex), np.array([[zero]], complex))
            for positive, zero in ((self.z1_ohm, self.z0_ohm), (self.c1_f_per_m, self.c0_f_per_m))
        )
        circuits = (self.circuit if isinstance(self, Tap) else 0,)
        return Section(circuits, self.length_m, z / self.length_m, c.real, self.velocity_m_per_s)


@dataclass(frozen=True, kw_only=True)
class Tap(Leg):
    """A leg from a tee on a circuit to a bay of its own, which makes a further terminal."""

    circuit: int
    distance_m: float  # of the tee

    @property
    def terminal(self) -> Terminal:
        return Terminal(self.bus, self.circuit)


@dataclass(frozen=True, kw_only=True)
class AdjacentLine(Leg):
    """A line out of the corridor, which no relay of ours protects."""

    from_bus: str


@dataclass(frozen=True)
class Capacitor:
    """A series bank. Each phase has its own varistor and bypass."""

    place: Place
    x_ohm: float
    varistor_v: float | None = None  # the peak at which it conducts VARISTOR_A; None: unknown
    behind_vts: bool = False  # at an end, with the bay's VTs on its line side
    bypassed: bool = False
    bypass_j: float | None = None  # the varistor's energy at which a phase is bypassed
    bypass_a: float | None = None  # or its peak current
    bypass_delay_s: float = 0.001
    reinsert_s: float | None = None  # from the bypass; None: it stays


@dataclass(frozen=True)
class Reactor:
    """A shunt reactor. At a circuit's end it lies on the line's side of the CTs."""

    place: Place
    rating_var: float  # of all three phases, at nominal voltage
    neutral_ohm: float = 0.0  # the reactance from its star point to earth

    def z_sequence(self, nominal_v: float) -> tuple[complex | None, complex | None]:
        x_ohm, per_ohm = nominal_v**2 / self.rating_var, complex(1 / _REACTOR_X_OVER_R, 1)
        return x_ohm * per_ohm, (x_ohm + 3 * self.neutral_ohm) * per_ohm


@dataclass(frozen=True)
class Transformer:
    """A step-down transformer, and the constant impedance of its load. It feeds nothing back."""

    place: Place
    rating_va: float
    impedance_pu: float
    load_va: complex = 0j  # drawn from the network at nominal voltage
    earthed: bool = False  # an earthed star over a delta, and so a source of zero sequence

    def leakage_ohm(self, nominal_v: float) -> complex:
        x_ohm = self.impedance_pu * nominal_v**2 / self.rating_va
        return complex(x_ohm / _TRANSFORMER_X_OVER_R, x_ohm)

    def z_sequence(self, nominal_v: float) -> tuple[complex | None, complex | None]:
        """None where no current can flow."""
        leakage, z1 = self.leakage_ohm(nominal_v), None
        if self.load_va:
            drawn = nominal_v**2 / self.load_va.conjugate()
            z1 = complex(max(drawn.real, leakage.real), max(drawn.imag, leakage.imag))
        return z1, leakage if self.earthed else None


@dataclass(frozen=True)
class Source:
    """An EMF behind sequence impedances."""

    bus: str
    z1_ohm: complex
    z0_ohm: complex | None  # None: unearthed, or to a locator unknown
    angle_rad: float = 0.0
    emf_pu: float = 1.0
    learnt: bool = False  # from earlier faults, since when it may have been switched


@dataclass(frozen=True)
class Area:
    """A named part of the route, measured from the circuit's `from_bus`."""

    name: str
    from_m: float
    to_m: float
    circuit: int | None = None  # None: every circuit
    fault_prone: bool = False
    no_reclose: bool = False


@dataclass(frozen=True, eq=False)
class Network:
    """A corridor and what is known of its surroundings. It holds no fault, so no locator does."""

    frequency_hz: float
    buses: tuple[Bus, ...]
    circuits: tuple[Circuit, ...]
    sections: tuple[Section, ...]
    sources: tuple[Source, ...] = ()
    areas: tuple[Area, ...] = ()
    # The relative errors in Z1, and in Z0 and Z0m, that a location's range must cover.
    z1_tolerance: float = 0.01
    z0_tolerance: float = 0.05
    z0m_known: bool = True  # False: the sections hold no coupling because none was given
    # Keys that the line file lacks: "nominal_kv" and "z1_ohm" are then zero, and Z0 equals Z1.
    missing: frozenset[str] = frozenset()
    taps: tuple[Tap, ...] = ()
    adjacent_lines: tuple[AdjacentLine, ...] = ()
    capacitors: tuple[Capacitor, ...] = ()
    reactors: tuple[Reactor, ...] = ()
    transformers: tuple[Transformer, ...] = ()

    @cached_property
    def terminals(self) -> tuple[Terminal, ...]:
        near = (Terminal(each.from_bus, each.number) for each in self.circuits)
        far = (Terminal(each.to_bus, each.number) for each in self.circuits)
        return (*near, *far, *(each.terminal for each in self.taps))

    @property
    def fed_buses(self) -> tuple[str, ...]:
        """Those that have bays, and a source breaker to a source or to adjacent lines."""
        fed = {*(s.bus for s in self.sources), *(each.from_bus for each in self.adjacent_lines)}
        return tuple(bus for bus in dict(self.terminals) if bus in fed)

    def ends(self, circuit: int) -> tuple[Terminal, ...]:
        """The bays of one circuit: at its from_bus, at its to_bus, then at each tap."""
        return tuple(each for each in self.terminals if each.circuit == circuit)

    def remotes(self, terminal: Terminal) -> tuple[Terminal, ...]:
        """The circuit's other bays, with `remote` first."""
        return tuple(each for each in self.ends(terminal.circuit) if each != terminal)

    def tap(self, bus: str | None, circuit: int | None) -> Tap | None:
        return next((each for each in self.taps if each.terminal == (bus, circuit)), None)

    def taps_of(self, circuit: int) -> list[Tap]:
        """In the order of their tees."""
        return sorted((t for t in self.taps if t.circuit == circuit), key=lambda t: t.distance_m)

    def place_of(self, terminal: Terminal) -> Place:
        """The line's side of a bay's CTs."""
        if tap := self.tap(*terminal):
            return Place(tap.circuit, tap.distance_m + tap.length_m, leg=tap.bus)
        length_m = 0.0 if self.runs_from(terminal) else self.length_m(terminal.circuit)
        return Place(terminal.circuit, length_m)

    def nominal_v_at(self, place: Place) -> float:
        return self.nominal_v(place.bus or self.circuit(place.circuit or 0).from_bus)

    def between_vts(self, circuit: int) -> tuple[Tap | Capacitor | Reactor | Transformer, ...]:
        """All that makes a circuit more than a plain line from one bay's VTs to the other's."""
        in_line = (each for each in self.capacitors if not (each.behind_vts or each.bypassed))
        fitted: Iterable[Capacitor | Reactor | Transformer]
        fitted = (*in_line, *self.reactors, *self.transformers)
        return (*self.taps_of(circuit), *(each for each in fitted if each.place.circuit == circuit))

    def has_taps(self, circuit: int) -> bool:
        """Whether load may leave it between its ends, by a leg or by a transformer."""
        return any(isinstance(each, Tap | Transformer) for each in self.between_vts(circuit))

    def is_compensated(self, circuit: int) -> bool:
        """Whether a series capacitor lies between its VTs."""
        return any(isinstance(each, Capacitor) for each in self.between_vts(circuit))

    def circuit(self, number: int) -> Circuit:
        for each in self.circuits:
            if each.number == number:
                return each
        known = ", ".join(str(each.number) for each in self.circuits)
        raise LineMathError("unknown_circuit", f"There is no circuit {number}. Use one of {known}.")

    def nominal_v(self, bus: str) -> float:
        return next(each.nominal_v for each in self.buses if each.name == bus)

    def source(self, bus: str) -> Source | None:
        return next((each for each in self.sources if each.bus == bus), None)

    def route(self, circuit: int) -> tuple[Section, ...]:
        return tuple(section for section in self.sections if circuit in section.circuits)

    def runs_from(self, terminal: Terminal) -> bool:
        """Whether the circuit's own distances count from this end."""
        return terminal.bus == self.circuit(terminal.circuit).from_bus

    def route_from(self, terminal: Terminal) -> tuple[Section, ...]:
        route = self.route(terminal.circuit)
        return route if self.runs_from(terminal) else route[::-1]

    def length_m(self, circuit: int) -> float:
        return sum(section.length_m for section in self.route(circuit))

    def z1_ohm(self, circuit: int) -> complex:
        z1 = sum((section.z_sequence(circuit)[0] for section in self.route(circuit)), 0j)
        return complex(max(z1.real, 0.0), z1.imag)  # rounding can take a lossless line's below 0

    def z0_ohm(self, circuit: int) -> complex:
        return sum((section.z_sequence(circuit)[1] for section in self.route(circuit)), 0j)

    def c1_f(self, circuit: int) -> float:
        """Zero where the line file gives no capacitance."""
        blocks = (
            s.length_m * s.c_f_per_m[s.rows(circuit), s.rows(circuit)] for s in self.route(circuit)
        )
        return sum(sequence_values(each)[0].real for each in blocks)

    def z0m_ohm(self, circuit: int, other: int) -> complex:
        shared = (section for section in self.route(circuit) if other in section.circuits)
        return sum((section.z_sequence(circuit, other)[1] for section in shared), 0j)

    def coupled_to(self, circuit: int) -> tuple[int, ...]:
        """The circuits that share any section with this one."""
        sharing = {other for section in self.route(circuit) for other in section.circuits}
        return tuple(sorted(sharing - {circuit}))

    def remote(self, terminal: Terminal) -> Terminal:
        """The other end of the main line; for a tap's bay, the circuit's first end."""
        circuit = self.circuit(terminal.circuit)
        far_bus = circuit.to_bus if terminal.bus == circuit.from_bus else circuit.from_bus
        return Terminal(far_bus, terminal.circuit)

    def neighbours(self, terminal: Terminal) -> tuple[Terminal, ...]:
        """The bays of coupled circuits on the same bus: those that can tell this one their 3I0."""
        bays = (Terminal(terminal.bus, other) for other in self.coupled_to(terminal.circuit))
        return tuple(bay for bay in bays if bay in self.terminals)

    def twins(self, circuit: int) -> tuple[int, ...]:
        """The other circuits in service between the same two buses."""
        own = self.circuit(circuit)
        return tuple(
            each.number
            for each in self.circuits
            if each is not own
            and each.state is CircuitState.IN_SERVICE
            and (each.from_bus, each.to_bus) == (own.from_bus, own.to_bus)
        )

    def with_states(self, states: Mapping[int, CircuitState]) -> Self:
        """It is the same network if nothing changes, since the solvers cache by identity."""
        if all(states.get(each.number, each.state) is each.state for each in self.circuits):
            return self
        circuits = (replace(c, state=states.get(c.number, c.state)) for c in self.circuits)
        return replace(self, circuits=tuple(circuits))


@dataclass(frozen=True)
class Fault:
    """A short circuit. `circuit`, `distance_m`, `bus` and `leg` are those of a `Place`."""

    type: FaultType
    circuit: int | None = None
    distance_m: float = 0.0
    bus: str | None = None
    rf_ohm: float = 0.0  # to earth; between the phases of AB; per phase to a floating star of ABC
    rf_phase_ohm: float = 0.0  # between the phases of a two-phase earth fault
    inception_angle_rad: float = 0.0  # of the first source's phase A EMF, from its rising zero
    delay_s: float = 0.0  # a later fault's time after the first; its angle is then not used
    duration_s: float | None = None  # None: until the line is restored
    transient: bool = False  # goes out once its circuit is dead
    arc_length_m: float = 0.0  # adds a resistance that falls with the current
    leg: str | None = None

    @property
    def place(self) -> Place:
        return Place(self.circuit, self.distance_m, self.bus, self.leg)


def transposed_matrix(positive: ComplexArray, zero: ComplexArray) -> ComplexArray:
    """The phase matrix of fully transposed circuits.

    `positive` has a value per circuit. `zero` is square: self values on its diagonal, and mutual
    ones, which multiply the other circuit's I0, off it.
    """
    common = np.full((3, 3), 1 / 3)
    matrix = np.kron(np.diag(positive), np.eye(3) - common) + np.kron(zero, common)
    return matrix.astype(np.complex128)


def sequence_values(block: ComplexArray | RealArray) -> tuple[complex, complex]:
    """The positive- and zero-sequence values of a 3 x 3 phase block, as if it were transposed."""
    own = complex(block.trace()) / 3
    mutual = (complex(block.sum()) - 3 * own) / 6
    return own - mutual, own + 2 * mutual
