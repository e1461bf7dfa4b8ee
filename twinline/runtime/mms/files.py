"""The relays' latest records, as files that an MMS client can list and read, and no more."""

import re
from ctypes import c_char_p, c_int
from pathlib import Path

from pyiec61850 import pyiec61850 as lib

from twinline.runtime.mms.native import POINTER, Handle, call, callback

_READ_DIRECTORY, _OPEN = 0, 1  # of MmsFileServiceType. The others write
_FILE = rb"/?COMTRADE/\w+\.(cfg|dat)"
# The library joins a name to its folder as it comes, so it must see no other.
_ALLOWED = {_READ_DIRECTORY: re.compile(rb"/?(COMTRADE/?)?|" + _FILE), _OPEN: re.compile(_FILE)}


def serve_files(server: Handle, root: Path) -> None:
    """`root` holds the folder COMTRADE, and nothing else."""
    call("IedServer_setFilestoreBasepath", server, bytes(root) + b"/")
    check = callback(_check, c_int, POINTER, POINTER, c_int, c_char_p, c_char_p)
    mms = POINTER(call("IedServer_getMmsServer", server, returns=POINTER))
    call("MmsServer_installFileAccessHandler", mms, check, None)


def _check(_: int, __: int, service: int, name: bytes | None, ___: bytes | None) -> int:
    allowed = service in _ALLOWED and _ALLOWED[service].fullmatch(name or b"")
    return int(lib.MMS_ERROR_NONE if allowed else lib.MMS_ERROR_FILE_FILE_ACCESS_DENIED)
