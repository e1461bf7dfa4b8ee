"""All that a plug-in imports. docs/how-to/write-a-plug-in.md says how to write one."""

from numba import njit

import ied.protection.scan  # noqa: F401  (lets compiled code call the helpers)
from ied.location.plugins import MeasuredFault
from ied.protection.arithmetic import TIMER, delay, dot, phases, sample, size
from linemath.finding import Finding
from scl.declarations import (
    Basis,
    BinaryInput,
    BinaryOutput,
    Peer,
    ProtectionElement,
    Setting,
    Start,
    Trip,
    TripKind,
)

__all__ = [
    "TIMER",
    "Basis",
    "BinaryInput",
    "BinaryOutput",
    "Finding",
    "MeasuredFault",
    "Peer",
    "ProtectionElement",
    "Setting",
    "Start",
    "Trip",
    "TripKind",
    "delay",
    "dot",
    "kernel",
    "phases",
    "sample",
    "size",
]

# An index that is out of range raises, where it would else take the relay down.
kernel = njit(boundscheck=True)
