"""Numbers, flags and words as SCL writes them, with a message for each that is miswritten."""

import math
import re
from collections.abc import Mapping
from typing import TypeVar

from scl.reading.elements import Element, error_at

T = TypeVar("T")

_DECIMAL = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_HEXADECIMAL = re.compile(r"(0[xX])?[0-9A-Fa-f]{1,8}")
FLAGS = {"true": True, "false": False, "1": True, "0": False}


def number(
    written: str, where: Element, what: str, low: float = -math.inf, high: float = math.inf
) -> float:
    if not _DECIMAL.fullmatch(written) or not math.isfinite(value := float(written)):
        remedy = "with a decimal point, not a comma" if "," in written else "alone, with no unit"
        raise error_at(
            where, "bad_value", f"{what} is {written[:40]!r}. Write a plain number, {remedy}."
        )
    if not low <= value <= high:
        span = f"{low:g} or more" if high == math.inf else f"from {low:g} to {high:.10g}"
        raise error_at(where, "bad_value", f"{what} is {written[:40]}. Give a value {span}.")
    return value


def whole_number(
    written: str, where: Element, what: str, low: float = 0, high: float = 2**32 - 1
) -> int:
    value = number(written, where, what, low, high)
    if not value.is_integer():
        raise error_at(where, "bad_value", f"{what} is {written[:40]}. Give a whole number.")
    return int(value)


def hexadecimal(written: str, where: Element, what: str, high: int) -> int:
    if not _HEXADECIMAL.fullmatch(written) or int(written, 16) > high:
        raise error_at(
            where,
            "bad_address",
            f"{what} is {written[:40]!r}. Give hexadecimal digits, up to {high:X}.",
        )
    return int(written, 16)


def word(written: str, where: Element, what: str, meanings: Mapping[str, T]) -> T:
    plain = " ".join(written.lower().split())
    for spelling, meaning in meanings.items():
        if spelling.lower() == plain:
            return meaning
    raise error_at(
        where, "bad_value", f"{what} is {written[:40]!r}. Use one of: {', '.join(meanings)}."
    )


def flag(written: str, where: Element, what: str) -> bool:
    return word(written, where, what, FLAGS)


def is_true(written: str) -> bool:
    return FLAGS.get(written.lower(), False)
