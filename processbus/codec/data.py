"""The values in a GOOSE data set: MMS Data, as IEC 61850-8-1 encodes it."""

import functools
import math
import struct
from bisect import bisect
from dataclasses import dataclass
from typing import Any, NamedTuple

from processbus.codec import ber

ARRAY = 0xA1
STRUCTURE = 0xA2
BOOLEAN = 0x83
BIT_STRING = 0x84
INTEGER = 0x85
UNSIGNED = 0x86
FLOAT = 0x87
OCTET_STRING = 0x89
VISIBLE_STRING = 0x8A
UTF8_STRING = 0x90
UTC_TIME = 0x91

MAX_NESTING = 16
MAX_INTEGER_OCTETS = 9

LEAP_SECONDS_KNOWN = 0x80
CLOCK_NOT_SYNCHRONISED = 0x20
ACCURACY_UNSPECIFIED = 0x1F

_FLOAT32_MAX = 3.4028234663852886e38


@dataclass(frozen=True, slots=True)
class UtcTime:
    ns: int  # Unix time; the wire keeps it to 60 ns
    quality: int = ACCURACY_UNSPECIFIED

    def encode(self) -> bytes:
        ticks = ((self.ns << 24) + 500_000_000) // 1_000_000_000
        return (ticks % (1 << 56) << 8 | self.quality).to_bytes(8)

    @classmethod
    def decode(cls, content: bytes) -> "UtcTime":
        if len(content) != 8:
            raise ber.malformed(f"a time has {len(content)} octets")
        return cls((int.from_bytes(content[:7]) * 1_000_000_000 + (1 << 23)) >> 24, content[7])


class Float64(float):
    """A float that is sent with double precision."""


class Data(NamedTuple):
    """A value and its tag, which decides the value's type.

    Arrays and structures hold a tuple of Data, a bit string holds text such as "10", and a tag
    that is not listed above holds its octets.
    """

    tag: int
    value: Any


def encode_data(data: Data) -> bytes:
    tag, value = data
    if tag in (ARRAY, STRUCTURE):
        content = b"".join(map(encode_data, value))
    elif tag == BOOLEAN:
        content = b"\x01" if value else b"\x00"
    elif tag == BIT_STRING:
        unused = -len(value) % 8
        content = bytes([unused]) + (int(value or "0", 2) << unused).to_bytes(-(-len(value) // 8))
    elif tag in (INTEGER, UNSIGNED):
        content = ber.integer(value)
    elif tag == FLOAT:
        content = _encode_float(value)
    elif tag in (VISIBLE_STRING, UTF8_STRING, UTC_TIME):
        content = value.encode()
    else:
        content = value
    return ber.element(tag, content)


def _encode_float(value: float) -> bytes:
    """The first octet is the width of the exponent."""
    if isinstance(value, Float64):
        return struct.pack(">Bd", 11, value)
    if abs(value) > _FLOAT32_MAX:
        value = math.copysign(math.inf, value)
    return struct.pack(">Bf", 8, value)


@functools.lru_cache(1024)  # a new state leaves most of its structures as they were
def decode_data(content: bytes, depth: int = 0) -> tuple[Data, ...]:
    """Every value in `content`."""
    if depth > MAX_NESTING:
        raise ber.malformed(f"data is nested more than {MAX_NESTING} deep")
    return tuple([Data(tag, _decode(tag, inner, depth)) for tag, inner in ber.elements(content)])


class AllData(NamedTuple):
    """A data set's octets and values, and where each value starts and the last ends."""

    content: bytes = b""
    values: tuple[Data, ...] = ()
    starts: tuple[int, ...] = (0,)

    def followed_by(self, content: bytes) -> "AllData":
        """A trip may be waiting for it, so only the values whose octets differ are decoded."""
        if len(content) != len(self.content):
            return _all_data(content)
        values, differing = (
            list(self.values),
            int.from_bytes(content) ^ int.from_bytes(self.content),
        )
        while differing:
            number = bisect(self.starts, len(content) - (differing.bit_length() + 7) // 8) - 1
            start, end = self.starts[number : number + 2]
            if ber.extent(content[start:end]) != end - start:
                return _all_data(content)
            (values[number],) = decode_data(content[start:end])
            differing &= (1 << 8 * (len(content) - end)) - 1
        return AllData(content, tuple(values), self.starts)


@functools.lru_cache(256)  # each shot of a study begins with the same states
def _all_data(content: bytes) -> AllData:
    values, starts = decode_data(content), [0]
    for _ in values:
        starts.append(starts[-1] + ber.extent(content[starts[-1] :]))
    return AllData(content, values, tuple(starts))


def _decode(tag: int, content: bytes, depth: int) -> object:
    size = len(content)
    if tag in (STRUCTURE, ARRAY):
        return decode_data(content, depth + 1)
    if tag == BOOLEAN and size == 1:
        return content[0] != 0
    if tag == BIT_STRING and size >= 1 and content[0] < 8:
        bits = 8 * (size - 1)
        return f"{int.from_bytes(content[1:]):0{bits}b}"[: max(bits - content[0], 0)]
    if tag in (INTEGER, UNSIGNED) and 1 <= size <= MAX_INTEGER_OCTETS:
        return int.from_bytes(content, signed=tag == INTEGER)
    if tag == FLOAT and size == 5:
        return struct.unpack_from(">f", content, 1)[0]
    if tag == FLOAT and size == 9:
        return Float64(struct.unpack_from(">d", content, 1)[0])
    if tag == UTC_TIME:
        return UtcTime.decode(content)
    if tag in (VISIBLE_STRING, UTF8_STRING):
        return ber.text(content)
    if BOOLEAN <= tag <= FLOAT:
        raise ber.malformed(f"{size} octets are no value of tag {tag:02X}")
    return content
