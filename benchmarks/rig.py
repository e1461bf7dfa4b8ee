"""What the live benchmarks share: a private cable, and 9-2LE streams to send on it."""

import os
import subprocess
import sys

import numpy as np

import twinline  # noqa: F401  (sets up the kernel cache)
from processbus.frames import merge
from processbus.publish.sv import SvPublisher
from processbus.streams import Address, SvStream

RATE_HZ = 4800
FIRST_APPID = 0x4000
SOURCE = bytes.fromhex("020000000001")
NEAR, FAR = "near", "far"
_BLOCK = 120
_PEAK_COUNTS = np.array([1, 1, 1, 0, 19, 19, 19, 0]) * 1e6  # IA IB IC IN, VA VB VC VN


def enter_private_network():
    """Start this script afresh where there is only a veth pair. It needs root."""
    if os.environ.get("TWINLINE_RIG"):
        return
    if os.geteuid():
        sys.exit("This benchmark needs root, for a private network and real-time priority.")
    cable = (
        f"ip link add {NEAR} type veth peer name {FAR}; ip link set {NEAR} up; ip link set {FAR} up"
    )
    command = ["unshare", "--net", "sh", "-ec", f'{cable}; exec "$@"', "-", sys.executable]
    environment = os.environ | {"TWINLINE_RIG": "1", "OPENBLAS_NUM_THREADS": "1"}
    sys.exit(subprocess.run([*command, *sys.argv], env=environment).returncode)


def streams(count):
    return [
        SvStream(f"BAY{n:03}MU01", Address(bytes([1, 12, 205, 4, 0, n]), FIRST_APPID + n), RATE_HZ)
        for n in range(count)
    ]


def traffic(count, seconds):
    """Batches of frames from `count` streams, stamped from 0."""
    units = [SvPublisher(stream, SOURCE, simulate=False) for stream in streams(count)]
    for first in range(0, seconds * RATE_HZ, _BLOCK):
        index = np.arange(first, first + _BLOCK)
        angle = 2 * np.pi * (60 * index[:, None] / RATE_HZ - np.arange(8) % 4 / 3)
        counts = (_PEAK_COUNTS * np.cos(angle)).astype(np.int32)
        quality, stamps_ns = np.zeros(counts.shape, np.uint32), index * 10**9 // RATE_HZ
        yield merge([unit.encode(first, counts, quality, stamps_ns, 1) for unit in units])
