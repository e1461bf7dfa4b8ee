"""Impedances as a settings sheet gives them, and the primary ohms that they stand for."""

import cmath
import math
import re
from collections.abc import Mapping
from typing import Annotated, NamedTuple

from pydantic import Field, PlainValidator

from twinline.files.syntax.documents import Refusal, Table, shown
from twinline.files.syntax.keys import normalised

M_PER_MILE = 1609.344
_LARGEST = 1e9


def _number(value: object) -> float:
    if isinstance(value, int | float | str) and not isinstance(value, bool):
        try:
            if abs(float(value)) < _LARGEST:
                return float(value)
        except (ValueError, OverflowError):
            pass
    raise Refusal((), f"holds {shown(value)}. Give finite numbers, with a decimal point.")


def _complex(value: object) -> complex:
    if isinstance(value, list | tuple) and len(value) == 2:
        return complex(_number(value[0]), _number(value[1]))
    if isinstance(value, Mapping):
        parts = {normalised(key): part for key, part in value.items()}
        if parts.keys() == {"magnitude", "angle_deg"}:
            return cmath.rect(
                _number(parts["magnitude"]), math.radians(_number(parts["angle_deg"]))
            )
    raise Refusal(
        (),
        f"cannot be {shown(value)}. Give two numbers with decimal points, as [R, X], "
        "or { magnitude = 19.5, angle_deg = 83 }.",
    )


def _factor(value: object) -> complex:
    """A complex factor. A list is refused, since it could be rectangular or polar."""
    if isinstance(value, list | tuple):
        raise Refusal((), "is ambiguous as a list. Write { magnitude = 0.56, angle_deg = -10 }.")
    return _complex(value) if isinstance(value, Mapping) else complex(_number(value))


class Quotient(float):
    """A ratio that was written as "2000/1", which keeps its rated secondary value."""

    secondary: float


def _ratio(value: object) -> float:
    if isinstance(value, Quotient):
        return value
    parts = re.split("[/:]", value) if isinstance(value, str) else value
    numbers = [_number(each) for each in (parts if isinstance(parts, list) else [parts])]
    if len(numbers) not in (1, 2) or min(numbers) <= 0:
        raise Refusal((), f'cannot be {shown(value)}. Give a ratio such as 240 or "1200/5".')
    if len(numbers) == 1:
        return numbers[0]
    ratio = Quotient(numbers[0] / numbers[1])
    ratio.secondary = numbers[1]
    return ratio


Impedance = Annotated[complex, PlainValidator(_complex)]
Factor = Annotated[complex, PlainValidator(_factor)]
Ratio = Annotated[float, PlainValidator(_ratio)]
Capacitance = Annotated[float, Field(ge=0, le=2000)]  # nF/km; cables reach several hundred


class OhmScale(NamedTuple):
    """What turns a sheet's values into primary ohms of a whole section."""

    length_m: float
    primary_per_secondary: float | None


def one_of(options: Mapping[str, object]) -> str | None:
    """The key that is given, of several alternatives. Giving two is refused."""
    given = [key for key, value in options.items() if value is not None]
    if len(given) > 1:
        raise Refusal(given[1], f"and {given[0]} say the same thing. Keep one.")
    return given[0] if given else None


def metres(table: Table, stem: str) -> float | None:
    """The value of `<stem>_km` or `<stem>_miles`."""
    sizes = {f"{stem}_km": 1000.0, f"{stem}_miles": M_PER_MILE}
    key = one_of({key: getattr(table, key) for key in sizes})
    return None if key is None else float(getattr(table, key)) * sizes[key]


def check_inductive(key: str, z_ohm: complex) -> None:
    if z_ohm.real < 0 or z_ohm.imag <= 0:
        raise Refusal(
            key,
            f"gives R = {z_ohm.real:.4g} and X = {z_ohm.imag:.4g} ohm. "
            "X must be positive, and R zero or positive.",
        )


class OwnValues(Table):
    """One circuit's own impedances and capacitances."""

    z1_ohm: Impedance | None = None
    z1_ohm_per_km: Impedance | None = None
    z1_ohm_per_mile: Impedance | None = None
    z1_secondary_ohm: Impedance | None = None
    """Positive-sequence impedance."""
    z0_ohm: Impedance | None = None
    z0_ohm_per_km: Impedance | None = None
    z0_ohm_per_mile: Impedance | None = None
    z0_secondary_ohm: Impedance | None = None
    """Zero-sequence impedance."""
    k0: Factor | None = None
    """In place of Z0: (Z0 − Z1) / 3Z1."""
    z0_over_z1: Factor | None = None
    """In place of Z0: Z0 / Z1."""
    re_rl: float | None = None
    xe_xl: float | None = None
    """In place of Z0: (R0 − R1) / 3R1 and (X0 − X1) / 3X1."""
    c1_nf_per_km: Capacitance | None = None
    """Positive-sequence capacitance."""
    c0_nf_per_km: Capacitance | None = None
    """If left out, ⅔ of C1, or C1 itself above 50 nF/km."""

    def z1(self, scale: OhmScale) -> complex | None:
        return _inductive(_in_ohms(self, "z1", scale))

    def z0(self, scale: OhmScale, z1: complex | None) -> complex | None:
        forms = _in_ohms(self, "z0", scale)
        if self.z0_over_z1 is not None:
            forms["z0_over_z1"] = self.z0_over_z1 * _needed(z1, "z0_over_z1")
        for key, earth_ohm in _from_factors(self, z1, "k0", "re_rl", "xe_xl").items():
            forms[key] = earth_ohm + _needed(z1, key)
        return _inductive(forms)


class MutualValues(Table):
    """The zero-sequence coupling of two circuits."""

    z0m_ohm: Impedance | None = None
    z0m_ohm_per_km: Impedance | None = None
    z0m_ohm_per_mile: Impedance | None = None
    z0m_secondary_ohm: Impedance | None = None
    """Mutual impedance, which multiplies the other circuit's I0. Without it a location gets a wider
    range, and the plant has no coupling."""
    k0m: Factor | None = None
    """In place of Z0m: Z0m / 3Z1."""
    z0m_over_z1: Factor | None = None
    """In place of Z0m: Z0m / Z1."""
    rm_rl: float | None = None
    xm_xl: float | None = None
    """In place of Z0m: R0m / 3R1 and X0m / 3X1."""
    c0m_nf_per_km: float | None = None
    """Maxwell's mutual term, taken as negative whatever its sign."""

    def z0m(self, scale: OhmScale, z1: complex | None) -> complex | None:
        forms = _in_ohms(self, "z0m", scale) | _from_factors(self, z1, "k0m", "rm_rl", "xm_xl")
        if self.z0m_over_z1 is not None:
            forms["z0m_over_z1"] = self.z0m_over_z1 * _needed(z1, "z0m_over_z1")
        key = one_of(forms)
        return None if key is None else forms[key]


def _in_ohms(table: Table, stem: str, scale: OhmScale) -> dict[str, complex]:
    factors = {
        f"{stem}_ohm": 1.0,
        f"{stem}_ohm_per_km": scale.length_m / 1000,
        f"{stem}_ohm_per_mile": scale.length_m / M_PER_MILE,
        f"{stem}_secondary_ohm": scale.primary_per_secondary,
    }
    forms = {}
    for key, factor in factors.items():
        if (value := getattr(table, key)) is not None:
            if factor is None:
                raise Refusal(key, "needs ct_ratio and vt_ratio. Add both to the line.")
            forms[key] = value * factor
    return forms


def _from_factors(
    table: Table, z1: complex | None, factor: str, r_ratio: str, x_ratio: str
) -> dict[str, complex]:
    """3·K·Z1, from a complex factor K or from separate ones for R and X."""
    forms = {}
    k, k_r, k_x = (getattr(table, key) for key in (factor, r_ratio, x_ratio))
    if k is not None:
        forms[factor] = 3 * k * _needed(z1, factor)
    if (k_r is None) != (k_x is None):
        raise Refusal(
            r_ratio if k_r is None else x_ratio,
            f"is missing. Give {r_ratio} and {x_ratio} together.",
        )
    if k_r is not None:
        line = _needed(z1, r_ratio)
        forms[r_ratio] = 3 * complex(k_r * line.real, k_x * line.imag)
    return forms


def _needed(z1: complex | None, key: str) -> complex:
    if z1 is None:
        raise Refusal(key, "is a multiple of Z1, which is not given. Add z1_ohm.")
    return z1


def _inductive(forms: Mapping[str, complex]) -> complex | None:
    key = one_of(forms)
    if key is None:
        return None
    check_inductive(key, forms[key])
    return forms[key]
