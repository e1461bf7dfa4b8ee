"""Quality (IEC 61850-7-3), as the masks of an SV quality word."""

import functools

GOOD = 0
INVALID = 0x0002  # since Edition 2.1. Units built to 9-2LE send 1, which is invalid too
QUESTIONABLE = 0x0003
VALIDITY = 0x0003
OVERFLOW = 0x0004
OUT_OF_RANGE = 0x0008
TEST = 0x0800
DERIVED = 0x2000

_DETAILS = (
    *("overflow", "outOfRange", "badReference", "oscillatory", "failure", "oldData"),
    *("inconsistent", "inaccurate", "substituted", "test", "operatorBlocked", "derived"),
)


def detail_names(word: int) -> list[str]:
    """The flags beside validity that are set."""
    return [name for bit, name in enumerate(_DETAILS, start=2) if word >> bit & 1]


def quality_bits(word: int) -> str:
    """The 13 bits of a GOOSE quality, first bit leftmost."""
    return ("00", "01", "01", "11")[word & VALIDITY] + f"{word >> 2 & 0x7FF:011b}"[::-1]


@functools.lru_cache(64)
def quality_word(bits: str) -> int:
    return int(bits[1::-1], 2) | int(bits[:1:-1] or "0", 2) << 2


def unusable_mask(accept_test: bool) -> int:
    return VALIDITY if accept_test else VALIDITY | TEST
