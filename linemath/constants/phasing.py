"""Which phase hangs where: transposition, sequence matrices and the unbalance that remains."""

from itertools import permutations
from typing import NamedTuple

import numpy as np

from linemath.network import ComplexArray, RealArray, sequence_values, transposed_matrix

_TO_PHASES = np.exp(-2j * np.pi / 3 * np.outer(range(3), range(3)))  # from sequences 0, 1 and 2


class PhasingUnbalance(NamedTuple):
    """Currents as shares of the positive-sequence load, between two balanced buses."""

    phasing: str  # the phases that hang where the last circuit's A, B and C are now
    zero_through: float
    negative_through: float
    zero_circulating: float  # between the circuits: what a relay sees and the buses do not
    negative_circulating: float


def rephased(matrix: ComplexArray | RealArray, phasings: list[str]) -> ComplexArray:
    """The matrix with each circuit's phases moved: "CAB" hangs C where A was, and so on."""
    order = [3 * n + phasing.index(phase) for n, phasing in enumerate(phasings) for phase in "ABC"]
    return matrix[np.ix_(order, order)].astype(np.complex128)


def fully_transposed(matrix: ComplexArray | RealArray) -> ComplexArray:
    """Each circuit is transposed on its own, which leaves only zero-sequence coupling."""
    blocks = [slice(row, row + 3) for row in range(0, len(matrix), 3)]
    values = np.array([[sequence_values(matrix[a, b]) for b in blocks] for a in blocks])
    return transposed_matrix(np.diag(values[..., 0]), values[..., 1])


def sequence_matrix(matrix: ComplexArray) -> ComplexArray:
    """T⁻¹·Z·T with T = diag(A, A, ...): Calero's equations 16 to 18. Rows run 0, 1, 2."""
    to_phases = np.kron(np.eye(len(matrix) // 3), _TO_PHASES)
    return np.linalg.solve(to_phases, matrix @ to_phases).astype(np.complex128)


def unbalances(z: ComplexArray) -> tuple[PhasingUnbalance, ...]:
    """Of each way to hang the last circuit beside the others, the present one first."""
    circuits = len(z) // 3
    phasings = ["".join(each) for each in permutations("ABC")] if circuits > 1 else ["ABC"]
    return tuple(
        _unbalance(phasing, rephased(z, ["ABC"] * (circuits - 1) + [phasing]))
        for phasing in phasings
    )


def _unbalance(phasing: str, z: ComplexArray) -> PhasingUnbalance:
    drop = np.tile([0, 1, 0], len(z) // 3)
    currents = np.linalg.solve(sequence_matrix(z), drop).reshape(-1, 3)
    through = currents.mean(axis=0)
    circulating = np.abs(currents - through).max(axis=0)
    shares = np.array([np.abs(through), circulating])[:, [0, 2]] / abs(through[1])
    return PhasingUnbalance(phasing, *shares.ravel().tolist())
