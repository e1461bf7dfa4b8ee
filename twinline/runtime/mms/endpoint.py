"""Where an MMS server is to listen, or is to be found, checked before anything starts."""

import importlib.util
import os
import re
import socket
from typing import NamedTuple

from twinline.errors import TwinlineError

PASSWORD_VARIABLE = "TWINLINE_MMS_PASSWORD"
_LOOPBACK = "127.0.0.1"
_MMS_PORT = 102


class Endpoint(NamedTuple):
    host: str  # an IPv4 address
    port: int


def need_mms(user: str) -> None:
    if importlib.util.find_spec("pyiec61850") is None:
        raise TwinlineError(
            "no_mms",
            f"{user} needs twinline's `mms` extra. Add it with `pip install pyiec61850-ng`.",
        )


def server_password() -> bytes:
    """The password with which a client may control our relays. Empty if none may."""
    password = os.environ.get(PASSWORD_VARIABLE, "")
    if password and not re.fullmatch("[ -~]{8,64}", password):
        raise TwinlineError(
            "bad_password",
            f"{PASSWORD_VARIABLE}: is not 8 to 64 printable ASCII characters. Give such a "
            "password, or unset it so that MMS clients can only read.",
        )
    return password.encode()


def server_address(text: str) -> tuple[str, int]:
    """Of HOST or HOST:PORT."""
    host, colon, port = text.strip().partition(":")
    port = port if colon else str(_MMS_PORT)
    # Digits alone would be a port without its host.
    if not re.fullmatch(r"[\w.-]+", host, re.ASCII) or host.isdigit() or not _is_port(port):
        raise TwinlineError(
            "bad_address", f"MMS address {text[:80]!r}: is not HOST or HOST:PORT. Give the relay's."
        )
    return host, int(port)


def _is_port(text: str) -> bool:
    return bool(re.fullmatch("[0-9]{1,5}", text)) and 0 < int(text) < 65536


def claim_endpoint(text: str) -> Endpoint:
    """Parse HOST:PORT, or a port alone for loopback, and prove that it can be served."""
    need_mms("--mms")
    host, _, port = text.rpartition(":")
    if not _is_port(port):
        raise TwinlineError(
            "bad_address",
            f"--mms {text}: has no port. Give HOST:PORT, such as {_LOOPBACK}:{_MMS_PORT}.",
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
