"""Run a relay's plug-ins under watch: one that raises or is too slow is stopped."""

import re
import signal
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import numba
import numpy as np

from ied.errors import IedError
from ied.protection.arithmetic import Fields, Rings
from ied.protection.signal_map import RELAY, layout_of
from scl.config import IedConfig
from scl.declarations import ProtectionElement
from twinline.errors import TwinlineError
from twinline.files.plugins import PluginFile


class Allowance(NamedTuple):
    each_s: float  # for a call, on average
    most_s: float  # for one call, and by which all together may run over


_LIVE_SHARE = 0.5  # of the time between two samples
_LIVE_MOST_S = 0.01
_VIRTUAL = Allowance(0.002, 1.0)
_LOCATING = Allowance(2.0, 2.0)


class TooSlow(BaseException):
    """No `Exception`, so that the plug-in's own handlers let it pass."""


def supervised(
    config: IedConfig, files: Sequence[PluginFile], live: bool
) -> list[ProtectionElement]:
    """The plug-ins that the relay's SCD names. Their functions raise nothing but `IedError`."""
    allowed = {element.name: (file, element) for file in files for element in file.elements}
    rate_hz = config.samples["IA"].stream.rate_hz
    allowance = Allowance(_LIVE_SHARE / rate_hz, _LIVE_MOST_S) if live else _VIRTUAL
    plugins = []
    for name in config.protection.plugins:
        if name not in allowed:
            raise TwinlineError(
                "plugin_not_allowed",
                f"IED {config.name} of the SCD has the plug-in {name}, which is code. Allow it "
                "with --plugin and the file that declares it.",
            )
        file, element = allowed[name]
        step = element.step and _step(file, element, allowance)
        plugins.append(
            replace(element, step=step, locate=element.locate and partial(_locate, file, name))
        )
    return plugins


def _step(file: PluginFile, element: ProtectionElement, allowance: Allowance) -> "_Watched":
    step: Any = element.step
    views: list[Fields] = []

    def in_python(owns: Any, relays: Any, history: Rings) -> None:
        views[:] = views or [Fields(owns), Fields(relays)]
        getattr(step, "py_func", step)(*views, history)

    def compiled(owns: Any, relays: Any, history: Rings) -> None:
        try:
            entry(owns, relays, history)
        except (IndexError, ArithmeticError):
            in_python(owns, relays, history)  # which says on what line
            raise

    entry: Any = _compile(file, element) if hasattr(step, "py_func") else None
    run = compiled if entry else in_python
    return _Watched(file, element.name, run, allowance, _first_line(step))


@cache
def _compile(file: PluginFile, element: ProtectionElement) -> Any:
    """Now, so that no sample waits for it."""
    step: Any = element.step
    history = Rings(np.zeros((2, 2)), np.zeros((2, 2), complex), np.zeros((2, 2)))
    for each in history:
        each.flags.writeable = False
    arguments = (np.zeros(1, layout_of(element)), np.zeros(1, RELAY), history)
    try:
        call = numba.njit(lambda owns, relays, history: step(owns[0], relays[0], history))
        call.compile(tuple(map(numba.typeof, arguments)))
        return call
    except Exception as error:
        # Its messages spell out every field of a record.
        said = re.sub(r"Record\(\S*|\x1b\[\d*m", "", str(error))
        lines = re.findall(rf'{re.escape(Path(file.path).name)}(?:", line | \()(\d+)', said)
        if isinstance(error, KeyError):  # of a field, with no word of where
            before = file.source.partition(f".{error.args[0]}")[0]
            said, lines = f"no field is named {error}", [before.count("\n") + 1]
        reasons = (each for each in said.splitlines() if each and "Failed in" not in each)
        raise TwinlineError(
            "bad_plugin",
            f"{file.path}:{(lines or [_first_line(step)])[0]}: numba cannot compile this: "
            f"{next(reasons, '')[:200].strip(' .')}. Mend it, or leave out @kernel.",
        ) from error


def _locate(file: PluginFile, name: str, own: object, fault: object) -> float | None:
    """Found by its name, since this runs in another process."""
    locate: Any = next(each.locate for each in file.elements if each.name == name)

    if fault is None:  # only to load the file
        return None

    def in_km(*arguments: object) -> float | None:
        return None if (km := locate(*arguments)) is None else float(km)

    found: float | None = _Watched(file, name, in_km, _LOCATING, _first_line(locate))(own, fault)
    return found


def _first_line(function: Any) -> int:
    code = getattr(getattr(function, "py_func", function), "__code__", None)
    return int(code.co_firstlineno) if code else 1


class _Watched:
    """A busy host stalls any process now and then, so no single stall stops a plug-in."""

    def __init__(
        self,
        file: PluginFile,
        name: str,
        function: Callable[..., Any],
        allowance: Allowance,
        line: int,
    ) -> None:
        self._file, self._name, self._function = file, name, function
        self._allowance, self._line = allowance, line
        self._over_s = 0.0

    def __call__(self, *arguments: object) -> Any:
        each_s, most_s = self._allowance
        started_s, used_s = time.perf_counter(), time.thread_time()
        try:
            result = _interruptible(self._function, arguments, most_s)
            waited_s = min(time.perf_counter() - started_s, most_s / 8)
            self._over_s = max(
                self._over_s + max(time.thread_time() - used_s, waited_s) - each_s, 0
            )
            if self._over_s > most_s:
                raise TooSlow(f"it takes over {1e3 * each_s:.2g} ms a call")
        except (Exception, SystemExit, TooSlow) as error:
            blamed = self._file.describe_error(error, self._line)
            message = f"{blamed}. The plug-in {self._name} is stopped, and all else carries on."
            raise IedError("plugin_stopped", message) from None
        return result


def _interruptible(function: Callable[..., Any], arguments: Sequence[object], most_s: float) -> Any:
    """Only the main thread gets signals. The first may follow a stall, so the second counts."""
    if threading.current_thread() is not threading.main_thread():
        return function(*arguments)
    _TIMER.start(most_s)
    try:
        return function(*arguments)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


class _Timer:
    def __init__(self) -> None:
        self._most_s, self._warned = 0.0, False

    def start(self, most_s: float) -> None:
        if not self._most_s:
            signal.signal(signal.SIGALRM, self._expire)
        self._most_s, self._warned = most_s, False
        signal.setitimer(signal.ITIMER_REAL, most_s / 2)

    def _expire(self, *_: object) -> None:
        warned, self._warned = self._warned, True
        signal.setitimer(signal.ITIMER_REAL, self._most_s / 2)
        if warned:
            raise TooSlow(f"a call took over {1e3 * self._most_s:g} ms")


_TIMER = _Timer()
