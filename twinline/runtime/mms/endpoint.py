"""Where the MMS server is to listen, checked before anything starts."""

import importlib.util
import socket
from typing import NamedTuple

from twinline.errors import TwinlineError

_LOOPBACK = "127.0.0.1"


class Endpoint(NamedTuple):
    host: str  # an IPv4 address
    port: int


def claim_endpoint(text: str) -> Endpoint:
    """Parse HOST:PORT, or a port alone for loopback, and prove that it can be served."""
    if importlib.util.find_spec("pyiec61850") is None:
        raise TwinlineError(
            "no_mms", "--mms needs twinline's `mms` extra. Add it with `pip install pyiec61850-ng`."
        )
    host, _, port = text.rpartition(":")
    if not (port.isascii() and port.isdigit() and 0 < int(port) < 65536):
        raise TwinlineError(
            "bad_address", f"--mms {text}: has no port. Give HOST:PORT, such as {_LOOPBACK}:102."
        )
    try:
        with socket.create_server((host or _LOOPBACK, int(port))) as probe:
            return Endpoint(*probe.getsockname())
    except (OSError, TypeError) as error:
        raise TwinlineError(
            "cannot_listen",
            f"--mms {text}: cannot listen there ({str(error).partition(' (while')[0]}). Give an "
            "IPv4 address of this machine and a free port; one below 1024 needs root.",
        ) from error
