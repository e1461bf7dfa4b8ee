"""What a locator is told of a parallel circuit, and what that shows of this one."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from linemath.finding import Finding
from linemath.location.loops import classify_fault_current, drawn_va
from linemath.network import CircuitState, ComplexArray, FaultType, Network, Reactor, Terminal
from linemath.signals.components import AERIAL, EARTH, balanced_without
from linemath.signals.phasors import BayPhasors

_SHOWS_CURRENT = 0.02  # of the largest fault current
_LIGHT_LOAD = 0.003  # the drop along the line, of the voltage
UNLIKE = 0.3  # how far two circuits between the same buses may differ in their share of a current
_CLEARLY_MORE = 0.2
_MORE_TO_EARTH = 0.05  # of the largest current: more than an untransposed line circulates
CROSS_CIRCUIT = Finding(
    "cross_circuit",
    "The parallel circuit is faulted too. From one end, a second fault can move the answer "
    "anywhere, so the range is the whole line. The far end's record settles it.",
)
_FAR_END_OPEN = Finding(
    "far_end_open",
    "Before the fault this circuit carried no load while its neighbour did, so a breaker was open. "
    "The answer takes this end alone to feed the fault, and the range allows for what else shows.",
)
_UNKNOWN_COUPLING = Finding(
    "z0m_unknown",
    "The line has no Z0m. A typical coupling was assumed, and the range is wider for it.",
)


@dataclass(frozen=True, eq=False)
class ParallelCurrents:
    """Complex rms amperes into the circuit at this end, on the local phasors' angle reference."""

    residual_a: complex  # 3I0 during the fault
    phases_a: ComplexArray | None = None
    prefault_a: ComplexArray | None = None
    error: float = 0.0  # a bound on the relative error, beyond that of the instruments

    @classmethod
    def of(cls, bay: BayPhasors) -> Self:
        return cls(bay.residual_a, bay.fault_a, bay.prefault_a, bay.current_error)

    def healthy_before(self, phase: int) -> Self:
        before_a = None if self.prefault_a is None else balanced_without(self.prefault_a, phase)
        return replace(self, prefault_a=before_a)


class ParallelCheck(NamedTuple):
    network: Network  # with the states that the measurements show
    usable: dict[int, ParallelCurrents]
    missing: bool  # a live, coupled circuit's current is not known
    tied: bool  # the far ends are joined as the network says
    far_end_open: bool  # of the own circuit
    warnings: list[Finding]


def check_parallel(
    network: Network, terminal: Terminal, local: BayPhasors, given: Mapping[int, ParallelCurrents]
) -> ParallelCheck:
    """Keep the currents that can be believed, and say what is lacking or odd."""
    network = network.with_states({terminal.circuit: CircuitState.IN_SERVICE})
    coupled, same_buses = network.coupled_to(terminal.circuit), network.twins(terminal.circuit)
    usable, warnings, missing, tied = {}, [], False, True
    idle = is_idle(network, terminal, local)
    far_end_open = False
    # Taps and banks may share the load out in any way.
    fitted = [each for n in (terminal.circuit, *same_buses) for each in network.between_vts(n)]
    alike = all(isinstance(each, Reactor) for each in fitted)
    for circuit in sorted({*coupled, *same_buses}):
        state, measured = network.circuit(circuit).state, given.get(circuit)
        if measured and state is CircuitState.EARTHED:
            # Its CTs may lie outside the earthing switches, and then show nothing.
            if abs(measured.residual_a) > _SHOWS_CURRENT * abs(local.fault_a).max():
                usable[circuit] = ParallelCurrents(measured.residual_a, error=measured.error)
            continue
        if measured and circuit in same_buses and not local.was_dead and alike:
            share = load_share(network, terminal.circuit, circuit, local, measured)
            if abs(share + 1) < UNLIKE and not idle:
                warnings.append(_reversed(circuit))
                measured = None
            elif abs(share - 1) > UNLIKE and measured.prefault_a is not None:
                tied = False
                beside = replace(local, prefault_a=measured.prefault_a)
                own_w, other_w = (np.vdot(b.prefault_a, b.prefault_v).real for b in (local, beside))
                is_open = idle and not is_idle(network, terminal, beside)
                is_open &= abs(own_w) < 0.2 * abs(other_w)
                far_end_open |= is_open
                warnings.append(_FAR_END_OPEN if is_open else _unlike(circuit))
            elif _faulted_too(local, measured):
                warnings.append(CROSS_CIRCUIT)
        if measured:
            usable[circuit] = measured
        elif state is CircuitState.IN_SERVICE and circuit in coupled:
            warnings.append(_missing(circuit))
            missing = True
    if coupled and not network.z0m_known:
        warnings.append(_UNKNOWN_COUPLING)
    return ParallelCheck(network, usable, missing, tied, far_end_open, warnings)


def _faulted_too(local: BayPhasors, measured: ParallelCurrents) -> bool:
    """Whether each circuit carries clearly more than the other, in some phase or to earth."""
    if measured.phases_a is None or measured.prefault_a is None:
        return False
    own_a, other_a = (
        abs(local.fault_a - local.prefault_a),
        abs(measured.phases_a - measured.prefault_a),
    )
    largest_a = max(own_a.max(), other_a.max())
    excess = (own_a - other_a) / largest_a
    usual_a = (1 + UNLIKE) * abs(local.residual_a) + abs(local.error_a).sum()
    to_earth = abs(measured.residual_a) - usual_a > _MORE_TO_EARTH * largest_a
    return bool(excess.max() > _CLEARLY_MORE and (excess.min() < -_CLEARLY_MORE or to_earth))


def is_idle(network: Network, terminal: Terminal, local: BayPhasors) -> bool:
    """Whether the circuit delivered no power before the fault, beyond what charging it loses."""
    delivered_va = np.vdot(local.prefault_a, local.prefault_v)
    volts = float(abs(local.fault_v).max())
    light_va = 3 * _LIGHT_LOAD * volts**2 / abs(network.z1_ohm(terminal.circuit))
    return bool(abs(delivered_va.real) < light_va / 2 and delivered_va.imag < light_va / 2)


def load_share(
    network: Network, own: int, other: int, local: BayPhasors, measured: ParallelCurrents
) -> complex:
    """The other circuit's drop before the fault over this one's, or 1 where load is too light."""
    if measured.prefault_a is None:
        return 1
    own_v = local.prefault_a * network.z1_ohm(own)
    other_v = measured.prefault_a * network.z1_ohm(other)
    if max(abs(own_v).min(), abs(other_v).min()) <= _LIGHT_LOAD * abs(local.prefault_v).max():
        return 1
    return complex(np.vdot(own_v, other_v) / np.vdot(own_v, own_v)) if own_v.any() else 0


def was_open(
    network: Network,
    terminal: Terminal,
    local: BayPhasors,
    parallel: Mapping[int, ParallelCurrents],
) -> bool:
    """Whether VTs on the bus were live, but not even charging current flowed into the line."""
    farads = network.c1_f(terminal.circuit)
    least_a = 0.03 * math.tau * local.frequency_hz * farads * abs(local.prefault_v).max()
    others_a = [
        abs(each.prefault_a).max() for each in parallel.values() if each.prefault_a is not None
    ]
    # An end without a source carries none either, and then feeds only earth current.
    feeds = np.linalg.norm(AERIAL @ local.fault_a) > np.linalg.norm(EARTH @ local.fault_a)
    twin_idle = network.twins(terminal.circuit) and others_a and max(others_a) < least_a
    return bool(abs(local.prefault_a).max() < least_a and feeds and not twin_idle)


def _difference_a(local: BayPhasors, twin: ParallelCurrents, least: float = 0.2) -> ComplexArray:
    """This circuit's change less its twin's, which is in step with the fault's currents.

    It is zero where it is not known, or too small to be clear.
    """
    change_a = local.fault_a - local.prefault_a
    if twin.phases_a is None or twin.prefault_a is None:
        return 0 * change_a
    difference_a = change_a - (twin.phases_a - twin.prefault_a)
    return difference_a if abs(difference_a).max() > least * abs(change_a).max() else 0 * change_a


def unlike_faults(local: BayPhasors, twin: ParallelCurrents) -> tuple[int, int] | None:
    """This circuit's faulted phase and its twin's, where each has one and they differ.

    In the two circuits' difference, the twin's fault current looks reversed.
    """
    difference_a = _difference_a(local, twin, least=0.03)
    healthy, *faulted = np.argsort(abs(difference_a))
    sizes_a = abs(difference_a)
    if sizes_a[faulted[0]] <= max(0.05 * sizes_a.max(), 4 * sizes_a[healthy]):
        return None
    fed = drawn_va(difference_a, local.prefault_v)
    other, own = sorted(faulted, key=lambda each: fed[each])
    clear = min(fed[own], -fed[other]) > 0 and local.open_phase is None
    return (
        (int(own), int(other)) if clear and abs(difference_a.sum()) > 0.3 * sizes_a.max() else None
    )


def other_types(
    local: BayPhasors, seen: FaultType, measured_twins: list[ParallelCurrents]
) -> Iterator[FaultType]:
    """What else a fault of two phases to earth may be, for the range to reach."""
    if len(seen.phases) != 2 or not seen.to_earth or local.open_phase is not None:
        return
    if any(each.code == "evolving_fault" for each in local.warnings):
        yield from (FaultType(f"{phase}G") for phase in seen[:2])  # one may lie elsewhere
    for twin in measured_twins[:1]:
        sizes_a = abs(_difference_a(local, twin))
        if np.delete(sizes_a, seen.phases)[0] > 0.03 * sizes_a.max():
            yield FaultType.ABC


def type_on_this_circuit(local: BayPhasors, twin: ParallelCurrents, seen: FaultType) -> FaultType:
    """Both circuits carry a fault at a bus alike, so their difference shows only this one's."""
    difference_a = _difference_a(local, twin)
    own = classify_fault_current(difference_a)
    others_a = np.delete(abs(difference_a), own.phases).max(initial=0)
    alone = set(own.phases) < set(seen.phases) and others_a < 0.1 * abs(difference_a).max()
    return own if alone else seen


def _missing(circuit: int) -> Finding:
    return Finding(
        "parallel_current_missing",
        f"The current in circuit {circuit} is not known, so the answer is not compensated for "
        "its coupling and the range is wider.",
    )


def _reversed(circuit: int) -> Finding:
    return Finding(
        "reversed_ct",
        f"Before the fault, circuit {circuit}'s current opposes this circuit's. "
        "The CTs of one of them are reversed, so it was not used.",
    )


def _unlike(circuit: int) -> Finding:
    return Finding(
        "parallel_mismatch",
        f"Before the fault, circuit {circuit} does not share the load as a circuit between the "
        "same buses would. Check its state and its CT ratio.",
    )
