"""A few phasors that tell one fault from another, whichever of the line's bays recorded it.

Each bay works out the voltages at both of the line's ends. Two bays of one bus find the same
voltage there. Bays at two ends find the same voltage at the fault, and pass the same load.
"""

import math
from enum import Enum, auto

import numpy as np

from linemath.events.recording import Recording
from linemath.network import ComplexArray, Network, RealArray, Terminal
from linemath.signals.components import TO_SEQUENCE
from linemath.signals.phasors import fit_phasors
from linemath.signals.timing.window import FaultWindow

# Voltages of the positive sequence before, and of the changes in it and in the negative sequence;
# each at the line's first bus and at its last.
SHAPE = (3, 2)
NO_SIGNATURE = np.full(SHAPE, np.nan, dtype=complex)

CLOSE, LIKELY = 0.08, 0.35  # mismatches: of sound records, and near series capacitors
_LEAST_CHANGE, _LEAST_DROP = 0.02, 0.01  # of the voltage: instruments' errors reach that far
_LEAST_SAG, _LEAST_UNBALANCE = 0.15, 0.015  # of a fault, at either end
_PER_QUARTER_TURN = 0.1  # of mismatch, where the fault begins at another point on the wave


class Relation(Enum):
    SAME_BAY = auto()
    FIRST_BUS = auto()  # two circuits there
    LAST_BUS = auto()
    ACROSS = auto()

    @classmethod
    def of(cls, network: Network, one: Terminal, other: Terminal) -> "Relation":
        if one == other:
            return cls.SAME_BAY
        if one.bus != other.bus:
            return cls.ACROSS
        return cls.FIRST_BUS if network.runs_from(one) else cls.LAST_BUS


def signature(
    network: Network, terminal: Terminal, recording: Recording, inception_s: float
) -> ComplexArray:
    """From the fault's second cycle, in per unit of the voltage before. Raises without samples."""
    circuit, hz, waveforms = terminal.circuit, network.frequency_hz, recording.waveforms
    if not recording.has_voltages or "IA" not in recording.channels or network.taps_of(circuit):
        return NO_SIGNATURE
    start_s = inception_s + max(0.5 / hz, waveforms.filter_s)
    end_s = max(inception_s + 2 / hz, start_s + 0.9 / hz)
    bay = fit_phasors(waveforms, FaultWindow(inception_s, start_s, end_s, hz))
    if bay.was_dead or "z1_ohm" in network.missing:
        return NO_SIGNATURE
    volts, amperes = (
        np.array([TO_SEQUENCE[1] @ before, *(TO_SEQUENCE[1:] @ (during - before))])
        for before, during in ((bay.prefault_v, bay.fault_v), (bay.prefault_a, bay.fault_a))
    )
    z_ohm = network.z1_ohm(circuit)
    half_s = 1j * math.pi * hz * network.c1_f(circuit)
    ends = [volts, volts - z_ohm * (amperes - half_s * volts)]
    ends_v = np.column_stack(ends if network.runs_from(terminal) else ends[::-1])
    return ends_v / abs(volts[0]) if abs(volts[0]) > 1 else NO_SIGNATURE


def is_slight(one: ComplexArray) -> bool:
    """Whether the change is as small and balanced as that of switching or a load."""
    positive, negative = abs(one[1:]).max(axis=1)
    return bool(positive < _LEAST_SAG and negative < _LEAST_UNBALANCE)


def is_within(one: ComplexArray, other: ComplexArray) -> bool:
    """Whether two ends of a circuit feed the fault, and do not only pass its current through."""
    drops = [each[1:, 0] - each[1:, 1] for each in (one, other)]
    turn = np.exp(1j * np.angle(one[0].sum() * other[0].sum().conj()))
    kept = np.linalg.norm(drops[0] - turn * drops[1])
    return bool(kept > 0.5 * max(map(np.linalg.norm, drops)))


def mismatch(relation: Relation, ones: ComplexArray, others: ComplexArray) -> RealArray:
    """Of each pair of signatures: near 0 for one fault, and up to about 1. NaN without one."""
    at = {Relation.FIRST_BUS: [0], Relation.LAST_BUS: [1]}.get(relation, [0, 1])
    ones, others = ones[..., at], others[..., at]
    turn = ones[:, 0].sum(axis=1) * others[:, 0].sum(axis=1).conj()
    others = others * np.exp(1j * np.angle(turn))[:, None, None]
    apart = (ones - others)[:, 1:]
    if relation is Relation.ACROSS:
        first, along = apart[..., 0], apart[..., 1] - apart[..., 0]
        place = -(first * along.conj()).real.sum(axis=1) / (_size(along) ** 2 + 1e-12)
        apart = first + np.clip(place, 0, 1)[:, None] * along
    change = (_size(ones[:, 1:]) + _size(others[:, 1:])) / 2
    # Only the active power: the charging current may be unknown.
    loads = [(each[:, 0, 0] * each[:, 0, -1].conj()).imag for each in (ones, others)]
    of_load = abs(loads[0] - loads[1]) / (abs(loads[0]) + abs(loads[1]) + _LEAST_DROP)
    of_inception = _PER_QUARTER_TURN * (np.angle(turn) / (np.pi / 2)) ** 2
    total: RealArray = _size(apart) / (change + _LEAST_CHANGE) + of_load / 2 + of_inception
    return total


def _size(phasors: ComplexArray) -> RealArray:
    sizes: RealArray = np.sqrt((abs(phasors) ** 2).sum(axis=tuple(range(1, phasors.ndim))))
    return sizes
