"""What a client with the password may change: Mod, Sim and the active settings group."""

import ctypes
import hmac
from collections.abc import Callable, Mapping
from ctypes import c_bool, c_char_p, c_int, c_uint8
from functools import partial
from typing import Any

from pyiec61850 import pyiec61850 as lib

from ied.commands import SetGroup, SetMode, SetSimulation
from processbus.events import AlarmEvent
from scl.settings.standard import GROUPS, MODE_WORDS
from twinline.runtime.clock import Clock
from twinline.runtime.events import ControlEvent
from twinline.runtime.mms.model import ServedIed
from twinline.runtime.mms.native import POINTER, Handle, call, callback

_MOD, _SIM = "LLN0.Mod", "LPHD1.Sim"
_AUTHORISED = 1  # an association's security token
_ALARM_EVERY_NS = 10_000_000_000


class Controls:
    """A client that gives no password may only read. One that gives a wrong one is turned away."""

    def __init__(
        self,
        server: Handle,
        relays: Mapping[str, ServedIed],
        password: bytes,
        clock: Clock,
        tell: Callable[[str, object], None],
    ) -> None:
        """With no `password` nothing can be changed. `tell` takes a relay's commands and events."""
        self._server, self._relays, self._password = server, relays, password
        self._clock, self._tell = clock, tell
        self._next_alarm_ns = 0
        if password:
            takes = POINTER, POINTER, ctypes.POINTER(POINTER), POINTER
            authenticate = callback(self._authenticate, c_bool, *takes)
            call("IedServer_setAuthenticator", server, authenticate, None)
        for name in relays:
            self._serve_control(name, _MOD)
            self._serve_control(name, _SIM)
            self._serve_groups(name)

    def _serve_groups(self, name: str) -> None:
        """A group can be made active, and never edited."""
        if (block := self._relays[name].group_control) is None:
            return
        for which, decide in (("Active", partial(self._select_group, name)), ("Edit", _refuse)):
            handler = callback(decide, c_bool, POINTER, POINTER, c_uint8, POINTER)
            install = f"IedServer_set{which}SettingGroupChangedHandler"
            call(install, self._server, block, handler, None)

    def _serve_control(self, name: str, data_object: str) -> None:
        if (handle := self._relays[name].controllable(data_object)) is None:
            return
        model = lib.CONTROL_MODEL_DIRECT_NORMAL if self._password else lib.CONTROL_MODEL_STATUS_ONLY
        takes = POINTER, POINTER, POINTER, c_bool
        check = callback(partial(self._check, name, data_object), c_int, *takes, c_bool)
        operate = callback(partial(self._operate, name, data_object), c_int, *takes)
        call("IedServer_updateCtlModel", self._server, handle, model)
        call("IedServer_setPerformCheckHandler", self._server, handle, check, None)
        call("IedServer_setControlHandler", self._server, handle, operate, None)

    def _authenticate(self, _: int, given: int, token: Any, __: int) -> bool:
        def field(name: str, returns: Any) -> Any:
            return call(f"AcseAuthenticationParameter_get{name}", POINTER(given), returns=returns)

        token[0] = None
        if field("AuthMechanism", c_int) != lib.ACSE_AUTH_PASSWORD:
            return True
        password = ctypes.string_at(field("Password", POINTER), field("PasswordLength", c_int))
        if hmac.compare_digest(password, self._password):
            token[0] = _AUTHORISED
        elif (now_ns := self._clock.now_ns()) >= self._next_alarm_ns:
            self._next_alarm_ns = now_ns + _ALARM_EVERY_NS
            message = "An MMS client gave a wrong password, and was turned away."
            for name in self._relays:
                self._tell(name, AlarmEvent(name, now_ns, "wrong_password", message))
        return bool(token[0])

    def _check(
        self, name: str, data_object: str, action: int, _: int, value: int, test: bool, __: bool
    ) -> int:
        if not _is_authorised(_client_of(action)):
            cause, result = lib.ADD_CAUSE_NO_ACCESS_AUTHORITY, lib.CONTROL_OBJECT_ACCESS_DENIED
        elif test and not self._relays[name].in_test:
            cause, result = lib.ADD_CAUSE_BLOCKED_BY_MODE, lib.CONTROL_OBJECT_ACCESS_DENIED
        elif _command(data_object, value) is None:
            cause, result = lib.ADD_CAUSE_NOT_SUPPORTED, lib.CONTROL_VALUE_INVALID
        else:
            return int(lib.CONTROL_ACCEPTED)
        call("ControlAction_setAddCause", POINTER(action), cause)
        return int(result)

    def _operate(
        self, name: str, data_object: str, action: int, _: int, value: int, __: bool
    ) -> int:
        if found := _command(data_object, value):
            command, word = found
            self._forward(name, command, f"{data_object} to {word}", _client_of(action))
        return int(lib.CONTROL_RESULT_OK)

    def _select_group(self, name: str, _: int, __: int, number: int, client: int) -> bool:
        allowed = _is_authorised(POINTER(client)) and 0 < number <= len(GROUPS)
        if allowed:
            self._forward(name, SetGroup(GROUPS[number - 1]), f"ActSG to {number}", POINTER(client))
        return allowed

    def _forward(self, name: str, command: object, change: str, client: POINTER) -> None:
        address = client and call("ClientConnection_getPeerAddress", client, returns=c_char_p)
        message = f"The MMS client at {(address or b'?').decode()} set {change}."
        self._tell(name, command)
        self._tell(name, ControlEvent(name, self._clock.now_ns(), message))


def _refuse(*_: object) -> bool:
    return False


def _client_of(action: int) -> POINTER:
    return POINTER(call("ControlAction_getClientConnection", POINTER(action), returns=POINTER))


def _is_authorised(client: POINTER) -> bool:
    token = client and call("ClientConnection_getSecurityToken", client, returns=POINTER)
    return bool(token == _AUTHORISED)


def _command(data_object: str, value: int) -> tuple[object, str] | None:
    """With its value as a word. None for a value that the object cannot take."""
    kind = call("MmsValue_getType", POINTER(value), returns=c_int)
    if data_object == _SIM and kind == lib.MMS_BOOLEAN:
        on = call("MmsValue_getBoolean", POINTER(value), returns=c_bool)
        return SetSimulation(on), str(on).lower()
    if data_object == _MOD and kind == lib.MMS_INTEGER:
        mode = call("MmsValue_toInt32", POINTER(value), returns=c_int)
        return (SetMode(mode), MODE_WORDS[mode]) if mode in MODE_WORDS else None
    return None
