"""From primary quantities to samples: CTs, VTs, filters, errors, clocks and noise."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from linemath.network import ComplexArray, RealArray, Terminal
from merging_unit.options import BayOptions, CtKind, PlantOptions, VtKind
from merging_unit.plant.transducers import MAX_ORDER, channel_system
from merging_unit.source import LEAD_S

# The IEEE PSRC CT model: the exciting current goes as this power of the flux, and is 10 A rms at
# the saturation voltage. The rms of sin**n is sqrt(C(2n, n)) / 2**n.
_CT_POWER = 22
_PEAK_EXCITING_A = 10 * 2**_CT_POWER / math.sqrt(math.comb(2 * _CT_POWER, _CT_POWER))


class _Channels(NamedTuple):
    """The kernel's arrays, each with a row for every channel."""

    order: NDArray[np.int64]
    a: RealArray
    b: RealArray
    c: RealArray
    state: RealArray
    gain: RealArray
    delay: RealArray  # in steps, behind the newest
    flux: RealArray  # per unit of the saturation flux
    flux_per_a: RealArray  # its change in one step per primary ampere; 0 where nothing saturates
    exciting_a: RealArray  # primary, at the saturation flux
    holding_a: RealArray  # the exciting current that the remanent flux does without
    history: RealArray  # a ring of the latest steps' outputs


class InstrumentBank:
    """Every channel of every bay. It takes each step's mean, and gives samples `LEAD_S` later.

    An angle error and a clock's error are both a shift in time, read from the recent history.
    """

    def __init__(
        self,
        terminals: Sequence[Terminal],
        options: PlantOptions,
        nominal_hz: float,
        rate_hz: int,
        steps_per_sample: int,
        channels: int,
    ) -> None:
        self._per_bay = channels
        self._steps_per_sample = steps_per_sample
        self._step_s = 1 / (rate_hz * steps_per_sample)
        self.lead_steps = int(LEAD_S / self._step_s)
        count = channels * len(terminals)
        zeros = partial(np.zeros, order="F")  # so that the kernel steps all channels at once
        b, c, state = (zeros((count, MAX_ORDER)) for _ in range(3))
        gain, delay, flux, flux_per_a, exciting_a, holding_a = np.zeros((6, count))
        order, a = np.zeros(count, np.int64), zeros((count, MAX_ORDER, MAX_ORDER))
        history = zeros((count, 1 << (2 * self.lead_steps + 2).bit_length()))
        self._channels = _Channels(
            order, a, b, c, state, gain, delay, flux, flux_per_a, exciting_a, holding_a, history
        )
        self._ratios, self._noise, self._remanence = np.zeros((3, count))
        self._step = 0
        self._random = np.random.default_rng(options.seed)
        for index, terminal in enumerate(terminals):
            self._add_bay(channels * index, options.bay(terminal), nominal_hz, rate_hz)
        self._is_noisy = self._noise.any()

    def _add_bay(self, first: int, bay: BayOptions, nominal_hz: float, rate_hz: int) -> None:
        channels, given = self._channels, bay.instruments
        six, volts, amperes = (
            slice(first, first + 6),
            slice(first, first + 3),
            slice(first + 3, first + 6),
        )
        omega = math.tau * nominal_hz
        draws = self._random.uniform(-1, 1, (3, 6))
        self._ratios[six] = 1 + np.array(given.ratio_errors) + given.ratio_error_bound * draws[0]
        self._noise[volts], self._noise[amperes] = given.noise_v, given.noise_a
        angles_rad = np.array(given.angle_errors_rad) + given.angle_error_bound_rad * draws[1]
        early_s = bay.clock.error_s - angles_rad / omega
        if bay.clock.smp_synch == 0 and bay.clock.count_offset is None:
            early_s += draws[2, 3] / (2 * rate_hz)
        channels.delay[six] = self.lead_steps + early_s / self._step_s
        for rows, vt in ((volts, given.vt), (amperes, VtKind.IDEAL)):
            a, b, c = channel_system(vt, given.anti_alias_hz, nominal_hz, self._step_s)
            order = channels.order[rows] = len(a)
            channels.a[rows, :order, :order] = a
            channels.b[rows, :order], channels.c[rows, :order] = b, c
            if order == 1:  # no filter: a step's mean belongs to its middle
                channels.delay[rows] -= 0.5
        np.clip(channels.delay, 0, 2 * self.lead_steps, out=channels.delay)
        if self._per_bay > 6:  # VS is measured as VA is
            for column in (*channels, self._ratios, self._noise):
                column[first + 6] = column[first]
        if given.ct is CtKind.SATURATING:
            saturation_wb = math.sqrt(2) * given.ct_saturation_v / omega
            remanence = np.array(given.ct_remanence) + given.ct_remanence_bound * draws[2, :3]
            self._remanence[amperes] = remanence = remanence.clip(-1, 1)
            channels.flux_per_a[amperes] = (
                given.ct_burden_ohm * self._step_s / (given.ct_ratio * saturation_wb)
            )
            channels.exciting_a[amperes] = _PEAK_EXCITING_A * given.ct_ratio
            channels.holding_a[amperes] = channels.exciting_a[amperes] * remanence**_CT_POWER

    def settle(self, step: int, phasors: ComplexArray, omega: float) -> None:
        """Go to the steady state at the start of `step`, given the inputs' peak phasors then."""
        channels, self._step = self._channels, step
        turn = np.exp(1j * omega * self._step_s)
        means = phasors * (turn - 1) / (1j * omega * self._step_s)
        drive = (channels.b * means[:, None])[..., None]
        state = np.linalg.solve(turn * np.eye(MAX_ORDER) - channels.a, drive)[..., 0]
        channels.state[:] = state.real
        ages = np.arange(channels.history.shape[1])
        outputs = (channels.c * state).sum(axis=1) * self._ratios
        channels.history[:, (step - ages) % len(ages)] = np.outer(outputs, turn**-ages).real
        self.renew(phasors, omega)

    def renew(self, phasors: ComplexArray, omega: float) -> None:
        """Mend the fuses, and give each core its remanence, which the load's flux just reaches."""
        self._channels.gain[:] = self._ratios
        load = phasors * self._channels.flux_per_a / (1j * omega * self._step_s)
        centre = np.sign(self._remanence) * np.maximum(np.abs(self._remanence) - np.abs(load), 0)
        self._channels.flux[:] = (centre + load.real).clip(-1, 1)  # a fault's would be far past it

    def blow_fuse(self, channel: int) -> None:
        self._channels.gain[channel] = 0

    def measure(self, means: RealArray) -> RealArray:
        """The samples that these further steps complete."""
        per_sample, lagging = self._steps_per_sample, self._step - self.lead_steps
        count = (lagging + len(means)) // per_sample - lagging // per_sample
        samples = np.empty((count, means.shape[1]))
        _measure(
            *self._channels, means, self._step, -(lagging + 1) % per_sample, per_sample, samples
        )
        self._step += len(means)
        if self._is_noisy:
            samples += self._noise * self._random.standard_normal(samples.shape)
        return samples


@njit(cache=True, error_model="numpy")
def _measure(
    order: NDArray[np.int64],
    a: RealArray,
    b: RealArray,
    c: RealArray,
    state: RealArray,
    gain: RealArray,
    delay: RealArray,
    flux: RealArray,
    flux_per_a: RealArray,
    exciting_a: RealArray,
    holding_a: RealArray,
    history: RealArray,
    means: RealArray,
    first_step: int,
    first_sampled_row: int,
    steps_per_sample: int,
    samples: RealArray,
) -> None:
    count, most = len(order), order.max()
    inputs, outputs, moved = np.empty(count), np.empty(count), np.empty((most, count))
    mask = history.shape[1] - 1
    sample = 0
    for row in range(len(means)):
        newest = first_step + row + 1
        for k in range(count):
            inputs[k], outputs[k] = means[row, k], 0.0
            if flux_per_a[k]:
                before = flux[k]
                flux[k] = _next_flux(before, inputs[k], flux_per_a[k], exciting_a[k], holding_a[k])
                inputs[k] = (flux[k] - before) / flux_per_a[k]
        for i in range(most):
            for k in range(count):
                moved[i, k] = b[k, i] * inputs[k]
            for j in range(most):
                for k in range(count):
                    moved[i, k] += a[k, i, j] * state[k, j]
        for i in range(most):
            for k in range(count):
                state[k, i] = moved[i, k] if abs(moved[i, k]) > 1e-30 else 0.0  # denormals are slow
                outputs[k] += c[k, i] * state[k, i]
        slot = np.uint64(newest & mask)
        for k in range(count):
            history[k, slot] = gain[k] * outputs[k]
        if row == first_sampled_row + sample * steps_per_sample:
            for k in range(count):
                whole = int(delay[k])
                later, earlier = (
                    history[k, (newest - whole) & mask],
                    history[k, (newest - whole - 1) & mask],
                )
                samples[sample, k] = later + (delay[k] - whole) * (earlier - later)
            sample += 1


@njit(cache=True, error_model="numpy")
def _next_flux(
    flux: float, primary_a: float, flux_per_a: float, exciting_a: float, holding_a: float
) -> float:
    """One backward-Euler step of a core with a resistive burden, by Newton's method."""
    target = flux + flux_per_a * primary_a
    size = abs(target)
    for _ in range(200):
        slope_a = exciting_a * size ** (_CT_POWER - 1)
        lost_a = slope_a * size - holding_a
        excess = size + flux_per_a * lost_a - abs(target)
        if lost_a <= 0 or excess < 1e-3 * flux_per_a:
            break
        size -= excess / (1 + flux_per_a * _CT_POWER * slope_a)
    return math.copysign(size, target)
