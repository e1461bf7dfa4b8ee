"""Quantities, phases and lists, as they stand in a sentence."""

from collections.abc import Iterable

from linemath.network import FaultType


def duration(seconds: float) -> str:
    if abs(seconds) >= 0.9995:
        return f"{seconds:.2f} s"
    return f"{seconds * 1e3:z.{0 if abs(seconds) >= 0.00995 else 1}f} ms"


def current(amperes: float) -> str:
    return f"{amperes / 1e3:.1f} kA" if amperes >= 995 else f"{float(f'{amperes:.2g}'):.0f} A"


def listed(words: Iterable[str]) -> str:
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last


def phases(indices: Iterable[int], noun: str = "phase") -> str:
    """Such as `pole A`, `poles A and C` or `all three poles`."""
    letters = ["ABC"[each] for each in sorted(indices)]
    if len(letters) == 3:
        return f"all three {noun}s"
    return f"{noun}{'s' if len(letters) > 1 else ''} {listed(letters)}"


def fault_name(kind: FaultType | None) -> str:
    """Such as `fault from phase A to earth`."""
    if kind is None:
        return "fault"
    if len(kind.phases) == 3:
        return "three-phase fault"
    if kind.to_earth:
        return f"fault from {phases(kind.phases)} to earth"
    return f"fault between {phases(kind.phases)}"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
