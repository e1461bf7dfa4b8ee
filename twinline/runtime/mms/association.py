"""One MMS association, on libiec61850. Only the client's own process may import this."""

import math
from contextlib import suppress
from typing import Any

from pyiec61850 import pyiec61850 as lib

from scl.devices.watched import Served
from twinline.runtime.mms.client import MmsError, Sample, Target

_TIMEOUT_MS = 2000
# A lost connection shows only when it is used. On a busy machine the library also loses some of
# those that it has just made.
_ATTEMPTS = 6


class Association:
    """It connects when it is needed, and again after a loss."""

    def __init__(self, target: Target) -> None:
        self._target = target
        self._connection: Any = None

    def close(self) -> None:
        if self._connection is not None:
            lib.IedConnection_destroy(self._connection)
        self._connection = None

    def read(self, reference: str, fc: str) -> float | str | tuple[bool, ...]:
        """A bit string comes as its bits, and a time in milliseconds."""
        code = getattr(lib, f"IEC61850_FC_{fc}")
        timeouts = 0
        for _ in range(_ATTEMPTS):
            value, error = _pair(lib.IedConnection_readObject(self._connected(), reference, code))
            if error not in (lib.IED_ERROR_TIMEOUT, lib.IED_ERROR_CONNECTION_LOST):
                break
            self.close()
            timeouts += error == lib.IED_ERROR_TIMEOUT
            if timeouts > 1:
                break
        if error or value is None:
            raise MmsError(f"{reference} cannot be read ({lib.IedClientError_toString(error)})")
        try:
            return _plain(value, reference)
        finally:
            lib.MmsValue_delete(value)

    def number(self, reference: str, fc: str) -> float:
        value = self.read(reference, fc)
        if isinstance(value, tuple) and len(value) == 2:  # a Dbpos
            return 2 * value[0] + value[1]
        if isinstance(value, str | tuple):
            raise MmsError(f"{reference} is not a number")
        return value

    def sample(self, served: Served) -> Sample:
        owner = f"{served.ld_name}/{served.leaf.data_object}"

        def stamp() -> object:
            return self.read(f"{owner}.t", served.fc) if served.has_time else None

        # The time is read first, so that a new time never comes with an old value.
        time, value = stamp(), self.number(served.reference, served.fc)
        quality = self.read(f"{owner}.q", served.fc) if served.has_quality else None
        valid = not (isinstance(quality, tuple) and any(quality[:2]))
        return Sample(value if math.isfinite(value) else 0.0, valid and math.isfinite(value), time)

    def text(self, reference: str) -> str:
        with suppress(MmsError):
            return str(self.read(reference, "DC"))
        return ""

    def operate(self, reference: str, value: bool | int, test: bool) -> bool:
        """Whether it was accepted, by whichever control model the object has."""
        control = lib.ControlObjectClient_create(reference, self._connected())
        if control is None:
            raise MmsError(f"{reference} cannot be controlled")
        new = (
            lib.MmsValue_newBoolean if isinstance(value, bool) else lib.MmsValue_newIntegerFromInt8
        )
        wanted = new(value)
        try:
            lib.ControlObjectClient_setOrigin(
                control, "twinline", lib.CONTROL_ORCAT_STATION_CONTROL
            )
            lib.ControlObjectClient_setTestMode(control, test)
            match lib.ControlObjectClient_getControlModel(control):
                case lib.CONTROL_MODEL_SBO_NORMAL:
                    selected = lib.ControlObjectClient_select(control)
                case lib.CONTROL_MODEL_SBO_ENHANCED:
                    selected = lib.ControlObjectClient_selectWithValue(control, wanted)
                case model:
                    selected = model != lib.CONTROL_MODEL_STATUS_ONLY
            return bool(selected and lib.ControlObjectClient_operate(control, wanted, 0))
        finally:
            lib.MmsValue_delete(wanted)
            lib.ControlObjectClient_destroy(control)

    def _connected(self) -> Any:
        connection, target = self._connection, self._target
        if (
            connection is not None
            and lib.IedConnection_getState(connection) == lib.IED_STATE_CONNECTED
        ):
            return connection
        self.close()
        connection = self._connection = lib.IedConnection_create()
        lib.IedConnection_setConnectTimeout(connection, _TIMEOUT_MS)
        lib.IedConnection_setRequestTimeout(connection, _TIMEOUT_MS)
        if target.password:
            secret = lib.AcseAuthenticationParameter_create()
            lib.AcseAuthenticationParameter_setAuthMechanism(secret, lib.ACSE_AUTH_PASSWORD)
            lib.AcseAuthenticationParameter_setPassword(secret, target.password)
            mms = lib.IedConnection_getMmsConnection(connection)
            parameters = lib.MmsConnection_getIsoConnectionParameters(mms)
            lib.IsoConnectionParameters_setAcseAuthenticationParameter(parameters, secret)
        _, error = _pair(lib.IedConnection_connect(connection, target.host, target.port))
        if error:
            raise MmsError(f"there is no connection ({lib.IedClientError_toString(error)})")
        return connection


def _pair(returned: Any) -> tuple[Any, int]:
    """The binding gives an error code alone where there is no value."""
    return (returned[0], returned[1]) if isinstance(returned, tuple | list) else (None, returned)


def _plain(value: Any, reference: str) -> float | str | tuple[bool, ...]:
    match lib.MmsValue_getType(value):
        case lib.MMS_BOOLEAN:
            return float(lib.MmsValue_getBoolean(value))
        case lib.MMS_FLOAT:
            return float(lib.MmsValue_toDouble(value))
        case lib.MMS_INTEGER | lib.MMS_UNSIGNED:
            return float(lib.MmsValue_toInt64(value))
        case lib.MMS_UTC_TIME:
            return float(lib.MmsValue_getUtcTimeInMs(value))
        case lib.MMS_VISIBLE_STRING | lib.MMS_STRING:
            return str(lib.MmsValue_toString(value)).encode(errors="replace").decode()
        case lib.MMS_BIT_STRING:
            bits = range(lib.MmsValue_getBitStringSize(value))
            return tuple(bool(lib.MmsValue_getBitStringBit(value, bit)) for bit in bits)
    raise MmsError(f"{reference} is not served")
