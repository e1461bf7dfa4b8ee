"""Start and end Python processes that live only as long as the socket to their parent."""

import signal
import socket
import subprocess
import sys
from collections.abc import Sequence
from typing import Protocol


class Child(Protocol):
    pid: int

    def poll(self) -> int | None: ...

    def wait(self, timeout: float = ...) -> object: ...

    def kill(self) -> None: ...


def start_child(
    arguments: Sequence[str], descriptors: Sequence[int] = ()
) -> tuple[Child, socket.socket]:
    """The child's last argument is the descriptor of its end of the socket."""
    ours, theirs = socket.socketpair()
    # A blocked signal stays blocked across exec. So Ctrl-C, which goes to the whole process
    # group, reaches only the parent, and that ends its children in order.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        process = subprocess.Popen(
            [sys.executable, *arguments, str(theirs.fileno())],
            stdin=subprocess.DEVNULL,
            pass_fds=[theirs.fileno(), *descriptors],
        )
    finally:
        theirs.close()
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    return process, ours


def end_child(process: Child, timeout_s: float = 2.0) -> None:
    """For a child whose socket has been closed."""
    try:
        process.wait(timeout_s)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
