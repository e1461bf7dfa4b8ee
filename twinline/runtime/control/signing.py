"""Commands on MQTT carry a signature and not the token, since any subscriber can read them.

A payload is the HMAC-SHA256 of the topic, a line feed and the JSON, in hexadecimal; then a
space; then that JSON.
"""

import hmac
import json
import re
from collections.abc import Mapping
from contextlib import suppress

from twinline.errors import TwinlineError
from twinline.files.output.results import Json

MOST_BYTES = 4096
FRESH_S = 10.0
_MOST_REMEMBERED = 2000  # of commands that are still fresh
ID_FORM = re.compile(r"[\w.-]{1,64}", re.ASCII)


def sign(token: str, topic: str, command: Mapping[str, object]) -> bytes:
    body = json.dumps(command).encode()
    return _signature(token, topic, body) + b" " + body


def read_object(content: bytes, most_bytes: int = MOST_BYTES) -> Json:
    """A JSON object that can be written out again, so with no NaN."""
    if len(content) > most_bytes:
        raise TwinlineError("too_large", f"The command is over {most_bytes} bytes. Shorten it.")
    try:
        found = json.loads(content)
        json.dumps(found, allow_nan=False)
    except (ValueError, RecursionError) as error:
        message = f"The command is not JSON ({error}). Send one JSON object."
        raise TwinlineError("bad_json", message) from None
    if not isinstance(found, dict):
        raise TwinlineError("bad_json", "The command is not a JSON object. Put its keys in { }.")
    return found


def unverified(payload: bytes) -> Json:
    """What a payload claims to be, so that a refusal can reach whoever waits for it."""
    with suppress(TwinlineError):
        return read_object(payload.strip().partition(b" ")[2])
    return {}


class CommandVerifier:
    """Lets each command through once. None from before `started_s`, which an earlier run may
    have carried out.
    """

    def __init__(self, token: str, started_s: float) -> None:
        self._token, self._started_s = token, started_s
        self._seen: dict[str, float] = {}

    def verified(self, topic: str, payload: bytes) -> Json:
        """The command within, if its signature is right."""
        signature, _, body = payload.strip().partition(b" ")
        if not hmac.compare_digest(signature.lower(), _signature(self._token, topic, body)):
            raise TwinlineError(
                "bad_signature",
                "The command is not signed with this device's token. Give the sender and the "
                "device the same one.",
            )
        return read_object(body)

    def admit(self, command: Mapping[str, object], now_s: float) -> None:
        name, sent_s = command.get("id"), command.get("time")
        if not (isinstance(name, str) and ID_FORM.fullmatch(name)):
            message = "The command needs an id: up to 64 letters and digits, new each time."
            raise TwinlineError("bad_value", message)
        earliest_s = now_s - FRESH_S
        if now_s >= self._started_s:  # else the clock was set back, and all would be refused
            earliest_s = max(earliest_s, self._started_s)
        if not (isinstance(sent_s, int | float) and earliest_s <= sent_s <= now_s + FRESH_S):
            raise TwinlineError(
                "stale",
                f"The command's time must be Unix seconds, within {FRESH_S:g} s of the device's "
                f"({now_s:.0f}) and since its start. Check both clocks.",
            )
        expires_s = command.get("expires", now_s)
        if not (isinstance(expires_s, int | float) and now_s <= expires_s):
            message = (
                "The command came after its `expires`, and was not carried out. Send it again."
            )
            raise TwinlineError("stale", message)
        self._seen = {key: at_s for key, at_s in self._seen.items() if at_s >= earliest_s}
        if name in self._seen:
            raise TwinlineError("replayed", "This command came before. Give each a new id.")
        if len(self._seen) >= _MOST_REMEMBERED:
            raise TwinlineError("busy", f"Too many commands. Wait {FRESH_S:g} s.")
        self._seen[name] = sent_s


def _signature(token: str, topic: str, body: bytes) -> bytes:
    return hmac.digest(token.encode(), topic.encode() + b"\n" + body, "sha256").hex().encode()
