"""Which phases are faulted, and the loop in which to measure."""

import numpy as np

from linemath.network import ComplexArray, FaultType, RealArray
from linemath.signals.components import AERIAL, EARTH, TO_SEQUENCE, balanced_without
from linemath.signals.phasors import BayPhasors
from linemath.signals.swing import POWER_SWING
from linemath.signals.timing.inception import LEAST_LOAD_OHM
from linemath.signals.timing.window import GROWING_FAULT

# By the angle of the change in negative sequence from that in positive, in steps of 60°.
_SECTORS = (FaultType.AG, FaultType.AB, FaultType.BG, FaultType.BC, FaultType.CG, FaultType.CA)
_SATURATED = 0.04
_INDUCED = 0.1
_BALANCED = 0.2
_UNEQUAL = 0.45
_TO_EARTH = 0.018  # an untransposed line makes nearly this much of a fault between phases
_THIRD_PHASE = 0.15
_SWING_ERROR = 0.25  # in the change of the positive sequence
_SMOULDERING = 0.15  # of the load
_LEAST_SOUND_V = 0.8
_STIFFEST_SOURCE = 0.002  # of the line: behind a stiffer one the voltage shows only noise


def classify(bay: BayPhasors, z1_ohm: complex) -> FaultType:
    """The fault's type, from the change that it makes at one bay.

    Positive and negative sequence divide alike between the line's ends, so their ratio here is
    that in the fault. Behind a weak source or a saturated CT, the voltages show it better.
    """
    if bay.open_phase is not None:
        return _type_beside_open_pole(bay.fault_a - bay.prefault_a, bay.open_phase)
    volts = TO_SEQUENCE @ (bay.fault_v - bay.prefault_v)
    drops = TO_SEQUENCE @ (bay.fault_a - bay.prefault_a) * z1_ohm
    weak = abs(volts[1:]).sum() > 3 * abs(drops[1:]).sum()
    change = volts if weak or bay.current_error > _SATURATED else drops
    # An unearthed source passes no zero-sequence current. The voltage shows it, but less surely.
    zero = max(_share(change), _share(volts) / 4)
    return _type_of(change[1], change[2], zero, _SWING_ERROR * (POWER_SWING in bay.warnings))


def _type_beside_open_pole(change_a: ComplexArray, open_phase: int) -> FaultType:
    """An open pole couples the sequences, so the phases are compared as they are."""
    sizes_a = abs(change_a)
    if np.delete(sizes_a, open_phase).min() < 0.6 * sizes_a.max():
        return FaultType(f"{'ABC'[sizes_a.argmax()]}G")
    to_earth = abs(change_a.sum()) > 0.1 * sizes_a.max()
    return FaultType(("BC", "CA", "AB")[open_phase] + ("G" if to_earth else ""))


def drawn_va(amperes: ComplexArray | complex, volts: ComplexArray | complex) -> RealArray:
    """Positive for a fault's current, which lags the voltage that drives it by 0° to 90°."""
    return np.asarray(amperes * np.conj(volts) * np.exp(0.25j * np.pi)).real


def smouldering_phase(bay: BayPhasors) -> int | None:
    """The faulted phase, if it already drew current to earth before it flashed over."""
    change_a = abs(bay.fault_a - bay.prefault_a)
    phase = int(change_a.argmax())
    if GROWING_FAULT in bay.warnings or bay.open_phase is not None or not bay.prefault_v.any():
        return None
    excess_a = (bay.prefault_a - balanced_without(bay.prefault_a, phase))[phase]
    drawn = drawn_va(excess_a, bay.prefault_v[phase]) > 0
    least_a = max(_SMOULDERING * sorted(abs(bay.prefault_a))[1], 0.01 * change_a[phase])
    alone = sorted(change_a)[1] < 0.5 * change_a[phase]
    return phase if drawn and alone and least_a < abs(excess_a) < change_a[phase] / 2 else None


def classify_closing(bay: BayPhasors) -> FaultType:
    """The type of a fault that a breaker has closed onto, where no change can be measured."""
    siemens = abs(bay.fault_a) / np.maximum(abs(bay.fault_v), 0.2 * abs(bay.fault_v).max())
    faulted = (siemens > 0.3 * siemens.max()) & (abs(bay.fault_a) > 0.4 * abs(bay.fault_a).max())
    # Load may swell a healthy phase. It leaves these two sequences in step in the faulted one.
    _, second, first = np.argsort(abs(bay.fault_a))
    zero, _, negative = TO_SEQUENCE @ np.roll(bay.fault_a, -first)
    in_step = abs(zero - negative) < 0.7 * max(abs(zero), abs(negative))
    if faulted.sum() == 1 or (in_step and siemens[second] < 0.7 * siemens[first]):
        return FaultType(f"{'ABC'[first]}G")
    if faulted.all():
        return FaultType.ABC
    to_earth = abs(bay.residual_a) > 0.1 * abs(bay.fault_a).max()
    return FaultType(("BC", "CA", "AB")[faulted.argmin()] + ("G" if to_earth else ""))


def looks_like_load(bay: BayPhasors) -> bool:
    """Whether a balanced change leaves a sound voltage, and an impedance such as load has."""
    ohm = np.vdot(bay.fault_a, bay.fault_v) / (np.vdot(bay.fault_a, bay.fault_a) or 1e-9)
    sound = abs(bay.fault_v).min() > _LEAST_SOUND_V * abs(bay.prefault_v).max()
    return bool(sound and abs(ohm) > LEAST_LOAD_OHM and abs(ohm.real) > abs(ohm.imag))


def has_capacitive_source(bay: BayPhasors, weights: ComplexArray, z1_ohm: complex) -> bool:
    """A capacitor behind the VTs makes a fault ahead look reverse by the change that it makes.

    The faulted loop's own impedance still points into the line.
    """
    loop_a = weights @ bay.fault_a
    ohm = complex(weights @ bay.fault_v / (loop_a or 1e-9))
    ahead = ohm.imag > max(abs(ohm.real), 0.05 * z1_ohm.imag)
    return bool(
        ahead and abs(loop_a) > 3 * abs(weights @ bay.prefault_a) and looks_behind(bay, z1_ohm)
    )


def looks_behind(bay: BayPhasors, z1_ohm: complex) -> bool:
    """The source behind a bus makes a fault ahead lower the voltage as it raises the current."""
    drops_v = AERIAL @ (bay.fault_a - bay.prefault_a) * z1_ohm
    along = np.vdot(drops_v, AERIAL @ (bay.fault_v - bay.prefault_v)).real
    return bool(along > _STIFFEST_SOURCE * np.vdot(drops_v, drops_v).real)


def looks_induced(bay: BayPhasors, z1_ohm: complex) -> bool:
    """Whether only the zero sequence changes, as a fault on a coupled line makes it.

    Where the earthing is weak, that is also all that a fault on this line does to the voltages.
    """
    changes_v = np.array([bay.fault_v - bay.prefault_v, (bay.fault_a - bay.prefault_a) * z1_ohm]).T
    return all(
        np.linalg.norm(AERIAL @ each) < _INDUCED * np.linalg.norm(EARTH @ each)
        for each in (changes_v, changes_v[:, 1])
    )


def classify_fault_current(fault_a: ComplexArray) -> FaultType:
    sequences = TO_SEQUENCE @ fault_a
    return _type_of(sequences[1], sequences[2], _share(sequences))


def _share(sequences: ComplexArray) -> float:
    return float(abs(sequences[0]) / (abs(sequences[1:]).max() or 1.0))


def _type_of(
    positive: complex, negative: complex, zero_share: float, error: float = 0.0
) -> FaultType:
    weaker, stronger = sorted((abs(positive), abs(negative)))
    if weaker <= _BALANCED * stronger and zero_share < 2 * _BALANCED:
        return FaultType.ABC
    sixths = float(np.angle(negative * np.conj(positive))) / (np.pi / 3)
    sector = round(sixths) % 6
    if _SECTORS[sector].to_earth:
        # One phase alone makes the two sequences equal in it. Else the nearest pair is measured.
        apart = abs(positive - negative * np.exp(-1j * sector * np.pi / 3))
        if apart < (_UNEQUAL + error) * stronger and zero_share > _TO_EARTH:
            return _SECTORS[sector]
        sector = (2 * round((sixths - 1) / 2) + 1) % 6
    found = _SECTORS[sector]
    # Between two phases alone the two sequences cancel in the third. What is left goes to earth,
    # or else into that phase.
    left = abs(positive + negative * np.exp(-1j * (sector - 3) * np.pi / 3)) / stronger
    if min(left, zero_share) > _TO_EARTH:
        return FaultType(f"{found}G")
    return FaultType.ABC if left > _THIRD_PHASE + error else found


def loop_weights(fault_type: FaultType, bay: BayPhasors) -> ComplexArray:
    """The row that turns three phases into the faulted loop's voltage or current."""
    if fault_type is FaultType.ABC:
        rotating = TO_SEQUENCE[1:]
        row: ComplexArray = rotating[np.argmax(abs(rotating @ bay.fault_a))]
        return row
    weights = np.zeros(3, dtype=complex)
    weights[list(fault_type.phases)] = (1, -1)[: len(fault_type.phases)]
    return weights


def fault_resistance_ohm(fault_type: FaultType, loop_v: complex, loop_a: complex) -> float:
    """To earth for one phase, between two phases, and per phase for three."""
    per_loop = 2 if len(fault_type.phases) == 2 else 1
    return max(0.0, per_loop * (loop_v / loop_a).real) if loop_a else 0.0
