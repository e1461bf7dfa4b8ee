"""Find the interface that the user means, and open raw sockets on it.

Every question is put to a socket, never to /sys, so the answer holds for that socket's own
network namespace.
"""

import fcntl
import ipaddress
import socket
import struct
import sys
from collections.abc import Sequence
from dataclasses import dataclass

from twinline.errors import TwinlineError

_SIOCGIFFLAGS, _SIOCGIFADDR, _SIOCGIFINDEX = 0x8913, 0x8915, 0x8933
_IFF_UP, _IFF_LOOPBACK, _IFF_RUNNING = 0x1, 0x8, 0x40
_IFREQ_VALUE_AT = 16


@dataclass(frozen=True)
class LinkState:
    index: int = 0  # 0 when there is no such interface
    enabled: bool = False
    carrier: bool = False
    loopback: bool = False


def link_state(any_socket: socket.socket, name: str) -> LinkState:
    try:
        (index,) = struct.unpack_from("i", _ask(any_socket, _SIOCGIFINDEX, name))
        (flags,) = struct.unpack_from("H", _ask(any_socket, _SIOCGIFFLAGS, name))
    except OSError:
        return LinkState()
    return LinkState(index, *(bool(flags & bit) for bit in (_IFF_UP, _IFF_RUNNING, _IFF_LOOPBACK)))


def find_interfaces(wanted: Sequence[str]) -> list[str]:
    """The names of one port, or of PRP's two, each given by name or by its IPv4 subnet.

    The right to use them is tried too, so that its lack shows before any slow start.
    """
    need_linux()
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        names = [_find(probe, text) for text in wanted]
        for name in names:
            if not link_state(probe, name).enabled:
                raise TwinlineError(
                    "interface_down", f"interface {name} is down. Raise it: ip link set {name} up"
                )
    if not 1 <= len(names) <= 2 or len(set(names)) < len(names):
        raise TwinlineError(
            "bad_interfaces",
            f"--interface gives {', '.join(names) or 'nothing'}. "
            "Give one interface, or two different ones for PRP's LAN A and LAN B.",
        )
    raw_socket().close()
    return names


def need_linux() -> None:
    if sys.platform != "linux":
        raise TwinlineError(
            "not_linux",
            "raw Ethernet needs Linux. Use `twinline run` in virtual time, or the compose file.",
        )


def raw_socket() -> socket.socket:
    """It receives nothing until it is bound to a protocol."""
    try:
        return socket.socket(socket.AF_PACKET, socket.SOCK_RAW, 0)
    except PermissionError as error:
        raise TwinlineError(
            "no_raw_sockets",
            "raw Ethernet needs the CAP_NET_RAW right. Run this with sudo, or in a container "
            "with `cap_add: [NET_RAW]`. `twinline demo` and `twinline run` need no rights.",
        ) from error
    except OSError as error:
        raise TwinlineError(
            "no_raw_sockets",
            f"this kernel gives no packet sockets ({error.strerror}). "
            "Use a full Linux kernel, or `twinline run` in virtual time.",
        ) from error


def _find(probe: socket.socket, text: str) -> str:
    addresses = {name: _address(probe, name) for _, name in socket.if_nameindex()}
    if text in addresses:
        return text
    listing = ", ".join(f"{name} ({at})" if at else name for name, at in addresses.items())
    try:
        subnet = ipaddress.IPv4Network(text, strict=False)
    except ValueError:
        raise TwinlineError(
            "no_interface",
            f"there is no interface {text!r}. Give --interface a subnet or one of: {listing}.",
        ) from None
    within = [name for name, at in addresses.items() if at and at in subnet]
    if len(within) != 1:
        raise TwinlineError(
            "no_interface",
            f"{'several interfaces have' if within else 'no interface has'} an address in {text}. "
            f"Give --interface the name or subnet of one of: {listing}.",
        )
    return within[0]


def _address(probe: socket.socket, name: str) -> ipaddress.IPv4Address | None:
    try:
        return ipaddress.IPv4Address(_ask(probe, _SIOCGIFADDR, name)[4:8])
    except OSError:
        return None


def _ask(any_socket: socket.socket, request: int, name: str) -> bytes:
    return fcntl.ioctl(any_socket, request, struct.pack("40s", name.encode()))[_IFREQ_VALUE_AT:]
