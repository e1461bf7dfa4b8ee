"""A script that sits in a new network namespace and hands out raw sockets opened there.

It imports nothing of ours: unshare(CLONE_NEWUSER) fails once numpy has started a thread. Its
argument is the descriptor of a socket. Each octet read from that asks for one raw socket, and the
namespace ends when that is closed.
"""

import ctypes
import fcntl
import os
import socket
import struct
import sys

_NEW_USER, _NEW_NETWORK = 0x10000000, 0x40000000
_SIOCSIFFLAGS, _IFF_UP = 0x8914, 0x1


def _enter() -> None:
    libc = ctypes.CDLL(None, use_errno=True)
    if libc.unshare(_NEW_NETWORK) != 0 and libc.unshare(_NEW_USER | _NEW_NETWORK) != 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))


def _serve(parent: socket.socket) -> None:
    _enter()
    while parent.recv(1):
        with socket.socket(socket.AF_PACKET, socket.SOCK_RAW, 0) as raw:
            fcntl.ioctl(raw, _SIOCSIFFLAGS, struct.pack("16sH22x", b"lo", _IFF_UP))
            socket.send_fds(parent, [b"!"], [raw.fileno()])


if __name__ == "__main__":
    with socket.socket(fileno=int(sys.argv[1])) as channel:
        try:
            _serve(channel)
        except ConnectionError:
            pass
        except OSError as error:
            channel.sendall(str(error.strerror).encode())
            channel.recv(1)
            channel.recv(1)  # closing with a request unread would discard the answer
