"""Step a linear system exactly, to any instant and up to a current zero.

Time is counted in ticks, `TICKS` to a step. A system's ladder holds its matrix exponential over
1, 2, 4 ... `TICKS` ticks. Squaring makes each rung from the last, so the short rungs, which reach
an instant between steps, cost nothing extra.
"""

import numpy as np
from numba import njit

from linemath.network import RealArray

LEVELS = 10
TICKS = 1 << LEVELS
NO_ZERO = -1

_DEAD_A = 1e-3  # a current below this counts as a zero, so that a dead pole can open
_NEGLIGIBLE = 1e-30  # cut off before it decays into denormal numbers, which are slow
# The (1, 2) Padé form of (exp(z) − 1) / z is 2·Re(residue / (z − pole)). It is L-stable, so the
# picosecond modes of a closed switch die within a tick, and exact to z⁴/72 for all the others.
_POLE = 2 + 1j * np.sqrt(2)
_RESIDUE = (6 - _POLE) / (2j * _POLE.imag)


def build_ladder(a: RealArray, c: RealArray, step_s: float) -> RealArray:
    """For dx/dt = A·x and y = C·x: `x @ ladder[k]` is the change of x over 2**k ticks, followed
    by what those ticks add to the step's mean of y."""
    size = len(a)
    identity = np.eye(size)
    resolvent = _RESIDUE * np.linalg.inv(a.T * (step_s / TICKS) - _POLE * identity)
    ladder = np.empty((LEVELS + 1, size, size + len(c)))
    ladder[0, :, :size] = 2 * (_RESIDUE.real * identity + (_POLE * resolvent).real)
    ladder[0, :, size:] = 2 * resolvent.real @ c.T / TICKS
    for level in range(LEVELS):
        rung = ladder[level]
        np.matmul(rung[:, :size] + 2 * identity, rung, out=ladder[level + 1])
    return ladder


@njit(cache=True)
def advance(
    ladder: RealArray,
    state: RealArray,
    partial: RealArray,
    tick: int,
    end_tick: int,
    watched: RealArray,
    means: RealArray,
) -> tuple[int, int]:
    """Move `state` to `end_tick`, or to where one of the currents `watched @ state` passes zero.

    Each finished step fills a row of `means`; `partial` carries an unfinished one. Returns the
    tick reached, and the row of `watched` that stopped it or NO_ZERO.
    """
    size, width = len(state), ladder.shape[2]
    change = np.empty(width)
    row, highest = 0, LEVELS
    while tick < end_tick:
        level = highest
        while tick & ((1 << level) - 1) or tick + (1 << level) > end_tick:
            level -= 1
        _multiply(state, ladder[level], change)
        zero = _first_zero(watched, state, change)
        if zero != NO_ZERO and level > 0:
            highest = level - 1
            continue
        for i in range(size):
            moved = state[i] + change[i]
            state[i] = moved if abs(moved) > _NEGLIGIBLE else 0.0
        for i in range(width - size):
            partial[i] += change[size + i]
        tick += 1 << level
        if tick % TICKS == 0:
            for i in range(width - size):
                means[row, i] = partial[i]
                partial[i] = 0.0
            row, highest = row + 1, LEVELS
        if zero != NO_ZERO:
            return tick, zero
    return tick, NO_ZERO


@njit(cache=True)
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


@njit(cache=True)
def _first_zero(watched: RealArray, state: RealArray, change: RealArray) -> int:
    for row in range(len(watched)):
        before = rise = 0.0
        for j in range(len(state)):
            before += watched[row, j] * state[j]
            rise += watched[row, j] * change[j]
        if before * (before + rise) <= 0 or abs(before) < _DEAD_A:
            return row
    return NO_ZERO
