"""Step a linear system exactly, to any instant and up to a current zero.

Time is counted in ticks, `TICKS` to a step. A system's ladder holds its matrix exponential over
1, 2, 4 ... `TICKS` ticks. Squaring makes each rung from the last, so the short rungs, which reach
an instant between steps, cost nothing extra.
"""

import math

import numpy as np

from linemath.network import RealArray
from merging_unit.plant.electrical.swings import swing_rad
from merging_unit.plant.electrical.varistors import (
    ABSORBED_J,
    KNEE_V,
    MOST_A,
    MOST_J,
    PEAK_A,
    varistor_a,
)
from processbus.codec.parser import kernel, part

LEVELS = 10
TICKS = 1 << LEVELS
NO_STOP = -1

_DEAD_A = 1e-3  # a current below this counts as a zero, so that a dead pole can open
_NEGLIGIBLE = 1e-30  # cut off before it decays into denormal numbers, which are slow
# The (1, 2) Padé form of (exp(z) − 1) / z is 2·Re(residue / (z − pole)). It is L-stable, so the
# picosecond modes of a closed switch die within a tick, and exact to z⁴/72 for all the others.
_POLE = 2 + 1j * np.sqrt(2)
_RESIDUE = (6 - _POLE) / (2j * _POLE.imag)


def build_ladder(a: RealArray, c: RealArray, step_s: float) -> RealArray:
    """For dx/dt = A·x and y = C·x: `x @ ladder[k]` is the change of x over 2**k ticks, followed
    by what those ticks add to the step's mean of y. C may stop short of the last states."""
    size = len(a)
    diagonal = slice(None, None, size + 1)
    shifted = np.multiply(a.T, step_s / TICKS, dtype=np.complex128, order="C")
    shifted.reshape(-1)[diagonal] -= _POLE
    resolvent = np.linalg.inv(shifted)
    ladder, own = np.empty((LEVELS + 1, size, size + len(c))), np.empty((size, size))
    own[:] = (2 * _POLE * _RESIDUE * resolvent).real
    own.reshape(-1)[diagonal] += 2 * _RESIDUE.real
    ladder[0, :, :size] = own
    ladder[0, :, size:] = (2 * _RESIDUE / TICKS * resolvent[:, : c.shape[1]]).real @ c.T
    for level in range(LEVELS):
        own[:] = ladder[level, :, :size]
        own.reshape(-1)[diagonal] += 2
        np.matmul(own, ladder[level], out=ladder[level + 1])
    return ladder


@kernel
def advance(
    ladder: RealArray,
    state: RealArray,
    partial: RealArray,
    tick: int,
    end_tick: int,
    watched: RealArray,
    varistors: RealArray,
    swings: RealArray,
    tick_s: float,
    means: RealArray,
    change: RealArray,
) -> tuple[int, int]:
    """Move `state` to `end_tick`, or to where one of the currents `watched @ state` passes zero,
    or a varistor passes a limit.

    Each finished step fills a row of `means`; `partial` carries an unfinished one. Returns the
    tick reached, and NO_STOP or the row that stopped it: of `watched`, or then of `varistors`.
    `change` is room for a row of the ladder.
    """
    size, width = len(state), ladder.shape[2]
    first_varistor = size - 2 * (1 + len(swings)) - len(varistors)
    row, highest = 0, LEVELS
    while tick < end_tick:
        level = highest
        while tick & ((1 << level) - 1) or tick + (1 << level) > end_tick:
            level -= 1
        if len(swings):
            _turn_sources(state, swings, (tick // TICKS + 0.5) * TICKS * tick_s)
        _multiply(state, ladder[level], change)
        if len(varistors):
            _conduct(ladder[level], TICKS >> level, state, first_varistor, varistors, change)
        stop = _first_zero(watched, state, change)
        if stop != NO_STOP and level > 0:
            highest = level - 1
            continue
        for i in range(size):
            moved = state[i] + change[i]
            state[i] = moved if abs(moved) > _NEGLIGIBLE else 0.0
        for i in range(len(partial)):
            partial[i] += change[size + i]
        for k in range(len(varistors)):
            own, amperes = varistors[k], state[first_varistor + k]
            own[ABSORBED_J] += amperes * change[width - len(varistors) + k] * TICKS * tick_s
            own[PEAK_A] = max(own[PEAK_A], abs(amperes))
            if stop == NO_STOP and (own[ABSORBED_J] > own[MOST_J] or own[PEAK_A] > own[MOST_A]):
                stop = len(watched) + k
        tick += 1 << level
        if tick % TICKS == 0:
            for i in range(len(partial)):
                means[row, i] = partial[i]
                partial[i] = 0.0
            row, highest = row + 1, LEVELS
        if stop != NO_STOP:
            return tick, stop
    return tick, NO_STOP


@part
def _turn_sources(state: RealArray, swings: RealArray, time_s: float) -> None:
    """Set each swing's oscillator against the common one."""
    common = len(state) - 2 * (1 + len(swings))
    for k in range(len(swings)):
        angle = swing_rad(swings[k], time_s)
        turned = complex(state[common], state[common + 1]) * complex(
            math.cos(angle), math.sin(angle)
        )
        state[common + 2 * k + 2], state[common + 2 * k + 3] = turned.real, turned.imag


@part
def _conduct(
    rung: RealArray,
    strides_per_step: int,
    state: RealArray,
    first: int,
    varistors: RealArray,
    change: RealArray,
) -> None:
    """Correct `change` for the current that each varistor draws through this stride."""
    for k in range(len(varistors)):
        response, held_a = rung[first + k], state[first + k]
        mean = len(change) - len(varistors) + k
        ohm = -response[mean] * strides_per_step
        open_v = change[mean] * strides_per_step + ohm * held_a
        rise_a = varistor_a(open_v, ohm, varistors[k, KNEE_V]) - held_a
        if rise_a:
            for i in range(len(change)):
                change[i] += rise_a * response[i]
        change[first + k] = rise_a


@part
def _multiply(vector: RealArray, matrix: RealArray, product: RealArray) -> None:
    for i in range(len(product)):
        product[i] = 0.0
    whole = len(vector) - len(vector) % 4
    for j in range(0, whole, 4):  # four rows a pass: the loop is bound by its stores
        a, b, c, d = vector[j], vector[j + 1], vector[j + 2], vector[j + 3]
        p, q, r, s = matrix[j], matrix[j + 1], matrix[j + 2], matrix[j + 3]
        for i in range(len(product)):
            product[i] += a * p[i] + b * q[i] + c * r[i] + d * s[i]
    for j in range(whole, len(vector)):
        a, p = vector[j], matrix[j]
        for i in range(len(product)):
            product[i] += a * p[i]


@part
def _first_zero(watched: RealArray, state: RealArray, change: RealArray) -> int:
    for row in range(len(watched)):
        before = rise = 0.0
        for j in range(watched.shape[1]):
            before += watched[row, j] * state[j]
            rise += watched[row, j] * change[j]
        if before * (before + rise) <= 0 or abs(before) < _DEAD_A:
            return row
    return NO_STOP
