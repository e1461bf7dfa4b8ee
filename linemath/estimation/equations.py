"""What one event says of the line.

Carried to the fault from either end, the voltages must agree, and the currents must cancel in
every conductor but the faulted ones. That holds before the fault and during it. Each channel's
error is an unknown that the two states share, so it cancels as in incremental quantities.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from linemath.estimation import closed_form, line_model
from linemath.estimation.least_squares import FitEquations, Prior, Values
from linemath.estimation.line_model import as_complex
from linemath.estimation.observation import KnownLine, Observation
from linemath.location.tolerances import CHANNEL_BOUNDS
from linemath.network import CircuitState, ComplexArray, RealArray
from linemath.signals.phasors import BayPhasors
from linemath.solver.long_line import LongLine

_UNIFORM = math.sqrt(3)  # an error spread evenly within a bound deviates by the bound over this
_CLOCK_BOUND_S = 1e-6
# What the two states do not share: an instrument's error changes between load and fault.
_FLOOR_V, _FLOOR_A = (1e-4, 5e-4), (3e-4, 1.5e-3)


def shows_parallel_current(event: Observation, bay: BayPhasors | None) -> bool:
    """The CTs of an earthed circuit may lie outside its earthing switches, and see nothing."""
    if bay is None or event.parallel_state != CircuitState.EARTHED:
        return bay is not None
    return bool(np.abs(bay.fault_a).max() > 1e-3 * np.abs(event.local.fault_a).max())


@dataclass(frozen=True)
class EventModel:
    """Arrays run [end, conductor, state]: local then remote, and before then during the fault."""

    line: KnownLine
    event: Observation
    name: str

    @property
    def frequency_pu(self) -> float:
        """The line's unknowns are for its nominal frequency, and the event may be off that."""
        return self.event.local.frequency_hz / self.line.frequency_hz

    def key(self, unknown: str) -> str:
        return f"{self.name}.{unknown}"

    def priors(self) -> dict[str, Prior]:
        event, length_m = self.event, self.line.length_m
        clock_rad = 2 * math.pi * self.line.frequency_hz * _CLOCK_BOUND_S / _UNIFORM
        distance = Prior(self._rough_distance(), 2.0)
        if event.distance_m is not None:
            distance = Prior(
                event.distance_m / length_m, event.distance_error_m / length_m / _UNIFORM
            )
        gain = np.array(CHANNEL_BOUNDS) / _UNIFORM
        unmeasured = int((~self._measured).sum())
        priors = {
            "distance": distance,
            "clock": Prior(0.0, clock_rad if event.synchronised else 1.0),
            "voltage_errors": Prior(np.zeros((2, 3, 1, 2)), gain),
            "current_errors": Prior(np.zeros((2, self._size, 1, 2)), gain),
            "unmeasured": Prior(np.zeros((unmeasured, 2, 2)), 10 * np.abs(self._amperes).max()),
        }
        return {self.key(unknown): prior for unknown, prior in priors.items()}

    def _rough_distance(self) -> float:
        """A start on the right side of the point where Z0 vanishes: Dragomir's equation 13."""
        ends = closed_form.change(self.event, 1)
        drop_a = (ends.local_v - ends.remote_v) / (1j * line_model.typical_z1_ohm(self.line))
        fault_a = ends.local_a + ends.remote_a
        return min(max(((drop_a + ends.remote_a) / fault_a).real, 0), 1) if fault_a else 0.5

    def equations(self) -> FitEquations:
        return FitEquations([*line_model.UNKNOWNS, *self.priors()], self._residuals)

    def _residuals(self, values: Values) -> RealArray:
        z, y = self._matrices(values)
        volts, amperes = self._true_values(values)
        m = values[self.key("distance")]
        shares = np.column_stack([m, 1 - m])[..., None, None]
        chains = LongLine(shares * z[:, None], shares * y[:, None]).chain
        carried = chains @ np.concatenate([volts, -amperes], axis=2)
        (near_v, far_v), (near_a, far_a) = np.split(carried.swapaxes(0, 1), 2, axis=2)
        noise_v, noise_a = self._noise
        step = ((near_v - far_v) / noise_v).reshape(len(z), -1)
        lost = ((near_a + far_a) / noise_a)[:, self._healthy]
        return np.hstack([step.real, step.imag, lost.real, lost.imag])

    def _matrices(self, values: Values) -> tuple[ComplexArray, ComplexArray]:
        z, y = line_model.matrices(self.line, values)
        z, y = z + 1j * z.imag * (self.frequency_pu - 1), y * self.frequency_pu
        if z.shape[1] == self._size:
            return z, y
        # An open circuit carries no current and no charge.
        floating = y[:, :3, 3:] @ np.linalg.solve(y[:, 3:, 3:], y[:, 3:, :3])
        return z[:, :3, :3], y[:, :3, :3] - floating

    def _true_values(self, values: Values) -> tuple[ComplexArray, ComplexArray]:
        volts = self._volts * (1 + as_complex(values[self.key("voltage_errors")]))
        amperes = self._amperes * (1 + as_complex(values[self.key("current_errors")]))
        amperes[:, ~self._measured] = as_complex(values[self.key("unmeasured")])
        if self.event.coupled:
            on_the_buses = self.event.parallel_state == CircuitState.IN_SERVICE
            volts = np.concatenate([volts, on_the_buses * volts], axis=2)
        turn = np.exp(1j * np.outer(values[self.key("clock")], [0, 1]))[:, :, None, None]
        return volts * turn, amperes * turn

    @property
    def _size(self) -> int:
        return 6 if self.event.coupled else 3

    @cached_property
    def _bays(self) -> list[list[BayPhasors | None]]:
        event = self.event
        ends = ((event.local, event.local_parallel), (event.remote, event.remote_parallel))
        return [
            [own, other if shows_parallel_current(event, other) else None][: self._size // 3]
            for own, other in ends
        ]

    @cached_property
    def _measured(self) -> np.ndarray[tuple[int, ...], np.dtype[np.bool_]]:
        return np.repeat([[bay is not None for bay in end] for end in self._bays], 3, axis=1)

    @cached_property
    def _volts(self) -> ComplexArray:
        ends = (self.event.local, self.event.remote)
        return np.array([np.transpose([bay.prefault_v, bay.fault_v]) for bay in ends])

    @cached_property
    def _amperes(self) -> ComplexArray:
        return np.stack([self._currents("prefault_a"), self._currents("fault_a")], axis=-1)

    def _currents(self, field: str) -> ComplexArray:
        rows = [[getattr(bay, field, np.zeros(3)) for bay in end] for end in self._bays]
        return np.array(rows, np.complex128).reshape(2, -1)

    @cached_property
    def _healthy(self) -> np.ndarray[tuple[int, ...], np.dtype[np.bool_]]:
        healthy = np.ones((self._size, 2), np.bool_)
        faulted = self.event.faulted_phases()
        healthy[:3, 1] = ~faulted
        healthy[3:, 1] = faulted.any()  # a fault that is not on this circuit may be on the other
        return healthy

    @cached_property
    def _noise(self) -> tuple[RealArray, RealArray]:
        """The floors, and how far the fault's phasors moved within their window."""
        in_fault = np.array([0, 1])
        moved_v = np.abs([self.event.local.drift_v, self.event.remote.drift_v])
        moved_a = np.abs(self._currents("drift_a")) + np.abs(self._currents("error_a")) / _UNIFORM
        each_v = np.hypot(
            np.abs(self._volts).max() * np.array(_FLOOR_V), moved_v[..., None] * in_fault
        )
        each_a = np.hypot(np.abs(self._amperes) * _FLOOR_A, moved_a[..., None] * in_fault)
        noise_a = np.linalg.norm(each_a, axis=0) + 1e-4 * np.abs(self._amperes).max()
        noise_v = np.tile(np.linalg.norm(each_v, axis=0), (self._size // 3, 1))
        # A current's noise drops across about half of the line, in its own phase and the others.
        drop_v = line_model.typical_z1_ohm(self.line) / 2 * (noise_a + 0.5 * noise_a.max(axis=0))
        return np.hypot(noise_v, drop_v), noise_a
