"""A private network that holds only the bus's sockets.

The processes that use them stay where they are, so they keep their right to real-time priority
and can still reach a broker or a browser on the host.
"""

import socket
from pathlib import Path

from twinline.errors import TwinlineError
from twinline.runtime.children import end_child, start_child

INTERFACE = "lo"


class PrivateNetwork:
    def __init__(self) -> None:
        holder = Path(__file__).with_name("namespace_holder.py")
        self._holder, self._channel = start_child(["-I", "-S", str(holder)])
        try:
            # On Ubuntu, unshare succeeds and all rights inside are denied: only a socket tells.
            self.raw_socket().close()
        except BaseException:
            self.close()
            raise

    def raw_socket(self) -> socket.socket:
        try:
            self._channel.sendall(b"?")
            answer, descriptors, _, _ = socket.recv_fds(self._channel, 256, 1)
        except OSError as error:
            answer, descriptors = str(error.strerror).encode(), []
        if not descriptors:
            raise TwinlineError(
                "cannot_run_live",
                "this machine does not let this user make a private network "
                f"({answer.decode() or 'its process ended'}). "
                "Run it with sudo, or allow unprivileged user namespaces.",
            )
        raw = socket.socket(fileno=descriptors[0])
        raw.set_inheritable(False)
        return raw

    def close(self) -> None:
        self._channel.close()
        end_child(self._holder)
