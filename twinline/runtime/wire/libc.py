"""The few system calls that kernels make, so that they need no GIL. 64-bit Linux only."""

from typing import Any

import numpy as np
from numba import njit, types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

_CLOCK_MONOTONIC = 1
_TIMER_ABSTIME = 1
_MSG_DONTWAIT = 0x40
_SECOND_NS = 1_000_000_000

_int, _pointer = types.intc, types.uintp
_clock_gettime = types.ExternalFunction("clock_gettime", _int(_int, _pointer))
_clock_nanosleep = types.ExternalFunction("clock_nanosleep", _int(_int, _int, _pointer, _pointer))
_sendmmsg = types.ExternalFunction("sendmmsg", _int(_int, _pointer, _int, _int))

# A row of a message table is a struct mmsghdr, in 64-bit words; its struct iovec is kept apart.
_MESSAGE_WORDS, _IOV, _IOV_COUNT = 8, 2, 3
ADDRESS, SIZE = range(2)


@intrinsic
def fence(_: Any) -> Any:
    """Keep the compiler and the CPU from moving a load or store across this point."""

    def generate(context: Any, builder: Any, *_: Any) -> Any:
        builder.fence("acq_rel")
        return context.get_dummy_value()

    return types.void(), generate


@intrinsic
def prefetch(_: Any, address: Any) -> Any:
    """Have the CPU begin to load the cache line at this address, and go on meanwhile."""

    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        pointer, word = builder.inttoptr(arguments[0], cgutils.voidptr_t), cgutils.int32_t
        signature = cgutils.ir.FunctionType(cgutils.ir.VoidType(), [pointer.type, word, word, word])
        function = builder.module.declare_intrinsic("llvm.prefetch", [pointer.type], signature)
        builder.call(function, [pointer, word(0), word(3), word(1)])  # to read, keep, as data
        return context.get_dummy_value()

    return types.void(types.intp), generate


@njit(cache=True, nogil=True)
def monotonic_ns(timespec: NDArray[np.int64]) -> int:
    _clock_gettime(_CLOCK_MONOTONIC, timespec.ctypes.data)
    return timespec[0] * _SECOND_NS + timespec[1]  # type: ignore[no-any-return]


@njit(cache=True, nogil=True)
def sleep_until(timespec: NDArray[np.int64], monotonic_ns: int) -> None:
    timespec[0] = monotonic_ns // _SECOND_NS
    timespec[1] = monotonic_ns % _SECOND_NS
    _clock_nanosleep(_CLOCK_MONOTONIC, _TIMER_ABSTIME, timespec.ctypes.data, 0)


def message_table(size: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Headers for `send_many`, and the ADDRESS and SIZE of each frame, for the caller to fill."""
    vectors = np.zeros((size, 2), np.int64)
    headers = np.zeros((size, _MESSAGE_WORDS), np.int64)
    headers[:, _IOV] = vectors.ctypes.data + vectors.strides[0] * np.arange(size)
    headers[:, _IOV_COUNT] = 1
    return headers, vectors


@njit(cache=True, nogil=True)
def send_many(descriptor: int, headers: NDArray[np.int64], count: int) -> int:
    """Never waits. Returns how many frames the kernel refused, as it does when the link is down."""
    done = refused = 0
    while done < count:
        first = headers.ctypes.data + done * headers.strides[0]
        sent = _sendmmsg(descriptor, first, count - done, _MSG_DONTWAIT)
        if sent <= 0:
            refused += 1
            sent = 1
        done += sent
    return refused
