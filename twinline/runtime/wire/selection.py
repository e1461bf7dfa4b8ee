"""Which frames a socket gets: a kernel filter, and the groups that the port must let in."""

import ctypes
import socket
import struct
from collections.abc import Collection, Iterable

from twinline.runtime.wire.interfaces import link_state

SOL_PACKET = 263
_ADD_MEMBERSHIP, _IGNORE_OUTGOING = 1, 23
_ONE_GROUP, _ALL_MULTICAST, _UNICAST = 0, 2, 3
_SO_ATTACH_FILTER = 26
_ETH_P_ALL = 3  # only a socket bound to every protocol is told a frame's VLAN

# Classic BPF: operation, where to jump if true and if false, operand.
_Instruction = tuple[int, int, int, int]
_LOAD_WORD, _LOAD_HALF, _IF_EQUAL, _IF_ABOVE, _IF_FROM = 0x20, 0x28, 0x15, 0x25, 0x35
_ACCEPT, _REJECT = (0x06, 0, 0, 0xFFFF), (0x06, 0, 0, 0)
_GOOSE, _SV, _HSR, _VLAN = 0x88B8, 0x88BA, 0x892F, 0x8100
_MOST_RANGES = 200  # a longer program may not fit an older kernel's optmem_max
_MOST_GROUPS = 128  # past this, ports give up filtering anyway


def select_frames(
    raw: socket.socket, interface: str, macs: Collection[bytes], everything: bool = False
) -> None:
    """Bind to what is sent to `macs`, or with `everything` to all SV and GOOSE.

    That includes what this host sends, once: on a loopback the copy that comes back, and
    elsewhere the copy on its way out, since no other returns.
    """
    state = link_state(raw, interface)
    raw.setsockopt(SOL_PACKET, _IGNORE_OUTGOING, state.loopback)
    ranges = _ranges(int.from_bytes(mac[2:]) for mac in macs)
    _attach(raw, _by_type() if everything or len(ranges) > _MOST_RANGES else _by_address(ranges))
    raw.bind((interface, _ETH_P_ALL))

    groups = [(_ONE_GROUP, mac) for mac in set(macs) if mac[0] & 1]
    if everything or len(groups) > _MOST_GROUPS:
        groups = [(_ALL_MULTICAST, b"")]
    for kind, mac in groups + [(_UNICAST, mac) for mac in set(macs) if not mac[0] & 1]:
        request = struct.pack("iHH8s", state.index, kind, len(mac), mac)
        raw.setsockopt(SOL_PACKET, _ADD_MEMBERSHIP, request)


def _ranges(numbers: Iterable[int]) -> list[tuple[int, int]]:
    ranges: list[tuple[int, int]] = []
    for number in sorted(set(numbers)):
        follows = ranges and ranges[-1][1] == number - 1
        ranges.append((ranges.pop()[0] if follows else number, number))
    return ranges


def _by_address(ranges: Iterable[tuple[int, int]]) -> list[_Instruction]:
    """Looks at the destination's last four octets, where process-bus addresses differ."""
    program = [(_LOAD_WORD, 0, 0, 2)]
    for first, last in ranges:
        program += [(_IF_FROM, 0, 2, first), (_IF_ABOVE, 1, 0, last), _ACCEPT]
    return [*program, _REJECT]


def _by_type() -> list[_Instruction]:
    """An outgoing copy still has its tag in place."""
    program = [(_LOAD_HALF, 0, 0, 12), (_IF_EQUAL, 0, 1, _VLAN), (_LOAD_HALF, 0, 0, 16)]
    for ether_type in (_SV, _GOOSE, _HSR):
        program += [(_IF_EQUAL, 0, 1, ether_type), _ACCEPT]
    return [*program, _REJECT]


def _attach(raw: socket.socket, program: list[_Instruction]) -> None:
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *line) for line in program))
    sock_fprog = struct.pack("HP", len(program), ctypes.addressof(code))
    raw.setsockopt(socket.SOL_SOCKET, _SO_ATTACH_FILTER, sock_fprog)
