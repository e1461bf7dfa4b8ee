"""The earth's part in the impedance between conductors above it."""

import math
from enum import StrEnum

import numpy as np

from linemath.network import ComplexArray

MU_0 = 4e-7 * math.pi
_STEP = 0.06  # of ln(λ) in Carson's integral, whose error is then near one part in 10^10
_LN_RANGE = (-32, 4.5)  # of λ·|p|. Outside it the integrand is negligible


class EarthModel(StrEnum):
    CARSON = "carson"
    MODIFIED_CARSON = "modified_carson"


def earth_return_ohm_per_m(
    to_image_m: ComplexArray, frequency_hz: float, soil_ohm_m: float, model: EarthModel
) -> ComplexArray:
    """What uniform soil adds to the impedance over a perfect earth.

    `to_image_m` leads from each conductor to each image: the sum of the two heights, plus j times
    the distance across. Carson (1926) gives jωμ/π · J, with

        J = ∫ exp(−(hi + hj)·λ) · cos(x·λ) / (λ + √(λ² + jωμ/ρ)) dλ   over 0 to ∞.

    The modified form keeps the leading terms of J's series. It is Calero's equations 11 and 12,
    with a return conductor at a depth of 658.5·√(ρ/f) metres.
    """
    omega_mu = 2 * math.pi * frequency_hz * MU_0
    if model == EarthModel.MODIFIED_CARSON:
        depth_m = 658.5 * math.sqrt(soil_ohm_m / frequency_hz)
        reactance = omega_mu / (2 * math.pi) * np.log(depth_m / np.abs(to_image_m))
        return np.asarray(omega_mu / 8 + 1j * reactance)
    halves = [_integral(p, omega_mu / soil_ohm_m) for p in (to_image_m, to_image_m.conj())]
    return np.asarray(1j * omega_mu / math.pi * (halves[0] + halves[1]) / 2)


def _integral(p: ComplexArray, k_squared: float) -> ComplexArray:
    """∫ exp(−p·λ) / (λ + √(λ² + jk²)) dλ, by trapezia in ln(λ).

    Carson's series loses its digits in wet soil or across a wide corridor; this does not. The
    path is turned to damp the oscillation, but by under the 45° at which the branch point lies.
    """
    direction = np.exp(-1j * np.angle(p) / 3) / np.abs(p)
    lam = direction[..., None] * np.exp(np.arange(*_LN_RANGE, _STEP))
    terms = lam * np.exp(-p[..., None] * lam) / (lam + np.sqrt(lam**2 + 1j * k_squared))
    return np.asarray(_STEP * terms.sum(axis=-1))
