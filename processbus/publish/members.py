"""A signal's state as the attributes of its data object, encoded."""

import cmath
import functools
import math
from collections.abc import Callable
from typing import Any

from processbus.codec import ber, data, quality
from processbus.codec.data import Data, UtcTime, encode_data
from processbus.wiring import Leaf, Signal

# Given the signal, the time of its last change and the test flag.
Encoder = Callable[[Signal, UtcTime, bool], bytes]

_POLES = ("phsA", "phsB", "phsC", "neut")
_DIRECTIONS = {"dirPhsA": "phsA", "dirPhsB": "phsB", "dirPhsC": "phsC", "dirNeut": "neut"}
_VALUE_NAMES = {"stVal", "general", "dirGeneral", "f", "i", "actVal", "posVal", "setVal"}
_BIT_STRINGS = {"Dbpos": 2, "Tcmd": 2, "Check": 2, "TrgOps": 6, "OptFlds": 10}

_BOOLEANS = [encode_data(Data(data.BOOLEAN, value)) for value in (False, True)]
_QUALITIES = {
    (good, test): encode_data(
        Data(
            data.BIT_STRING,
            quality.quality_bits(quality.INVALID * (not good) | quality.TEST * test),
        )
    )
    for good in (False, True)
    for test in (False, True)
}


def signal_name(leaf: Leaf) -> str:
    """The signal that a leaf shows. Each pole of an ACT or ACD has one of its own."""
    pole = _DIRECTIONS.get(leaf.attribute, leaf.attribute)
    return f"{leaf.data_object}.{pole}" if pole in _POLES else leaf.data_object


@functools.lru_cache(4096)  # every relay has the same leaves
def leaf_encoder(leaf: Leaf) -> Encoder:
    if leaf.b_type == "Quality":
        return lambda signal, _, test: _QUALITIES[bool(signal.good), test]
    if leaf.b_type == "Timestamp":
        return lambda _, t, __: ber.element(data.UTC_TIME, t.encode())
    encode = value_encoder(leaf.b_type)
    parts = leaf.attribute.split(".")
    if parts[-1] not in _VALUE_NAMES and signal_name(leaf) == leaf.data_object:
        zero = encode(0)
        return lambda _, __, ___: zero
    if "ang" in parts:
        return lambda signal, _, __: encode(math.degrees(cmath.phase(signal.value)))
    if parts[-1].startswith("dir"):  # 1 forward, 2 backward, and 4 for a start with no direction
        directions = [encode(each) for each in range(4)]
        return lambda signal, _, __: directions[int(signal.value.real) & 3]
    if leaf.b_type == "BOOLEAN":
        return lambda signal, _, __: _BOOLEANS[bool(signal.value)]
    return lambda signal, _, __: encode(
        abs(signal.value) if isinstance(signal.value, complex) else signal.value
    )


def value_encoder(b_type: str) -> Callable[[Any], bytes]:
    """A signal holds no text, so its number is an empty string."""
    if b_type == "BOOLEAN":
        return lambda value: _BOOLEANS[bool(value)]
    if b_type in _BIT_STRINGS:
        bits = _BIT_STRINGS[b_type]
        return lambda value: encode_data(Data(data.BIT_STRING, f"{int(value):0{bits}b}"))
    if b_type.startswith("FLOAT"):
        width = data.Float64 if b_type == "FLOAT64" else float
        return lambda value: encode_data(Data(data.FLOAT, width(value)))
    if b_type.startswith("INT") or b_type == "Enum":
        tag = data.UNSIGNED if b_type.endswith("U") else data.INTEGER
        return lambda value: ber.element(tag, ber.integer(round(float(value))))
    if b_type.startswith(("VisString", "ObjRef", "Unicode")):
        tag = data.UTF8_STRING if b_type.startswith("Unicode") else data.VISIBLE_STRING
        return lambda value: encode_data(Data(tag, value if isinstance(value, str) else ""))
    return lambda _: encode_data(Data(data.OCTET_STRING, b""))
