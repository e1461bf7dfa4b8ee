"""An MMS client in a process of its own, which puts back whatever it changed.

It does so when told to, and when its parent dies. If it dies itself, the parent starts another.
"""

import os
import signal
import sys
import time
from collections import deque
from collections.abc import Mapping, Sequence
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from scl.devices.watched import Served
from scl.settings.standard import MODE_WORDS
from twinline.errors import TwinlineError
from twinline.runtime.mms.endpoint import PASSWORD_VARIABLE
from twinline.runtime.process.helper import Helper
from twinline.runtime.process.link import Link
from twinline.runtime.process.stopping import stop_signals

if TYPE_CHECKING:
    from twinline.runtime.mms.association import Association

PUT_BACK_S = 20.0  # for how long putting back is tried
_TAKES_EFFECT_S = 2.0
_RESET_S = 5.0  # for a trip to end, before the relay leaves test mode
_ANSWER_TIMEOUT_S = 60.0
_ENDED = "the MMS client has ended"
_NAMEPLATE = ("vendor", "model", "serNum", "swRev")

Controls = Mapping[str, bool | int]  # LLN0.Mod and LPHD.Sim by their references, in order


class MmsError(Exception):
    pass


class Sample(NamedTuple):
    value: float = 0.0
    good: bool = False
    stamp: object = None  # changes when the value is made anew
    error: str | None = None  # why it could not be read at all


@dataclass(frozen=True)
class Target:
    host: str
    port: int
    password: str = field(default="", repr=False)
    outputs: Sequence[Served] = ()  # flags that should be off before the mode is put back

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"


class _ReadState(NamedTuple):
    controls: Controls
    values: Sequence[Served]
    nameplate: str | None


class _Change(NamedTuple):
    wanted: Controls
    found: Controls


class _PutBack(NamedTuple):
    found: Controls


def in_words(controls: Controls) -> str:
    def word(value: bool | int) -> object:
        return str(value).lower() if isinstance(value, bool) else MODE_WORDS.get(value, value)

    return " and ".join(f"{name} to {word(value)}" for name, value in controls.items())


class Client:
    def __init__(self, target: Target) -> None:
        self._target = target
        self._helper = self._new_helper()
        self._asked: deque[Future[Sample]] = deque()
        self._to_put_back: Controls = {}

    def survey(
        self, controls: Controls, values: Sequence[Served], nameplate: str | None
    ) -> tuple[Controls, dict[str, str]]:
        """Changes nothing. Gives the present state of `controls`, and the nameplate."""
        answer = self._ask(_ReadState(controls, values, nameplate))
        if not isinstance(answer, tuple):
            raise self._refusal(
                answer,
                "Nothing was sent. Check the address, that this SCD is the relay's, and "
                f"{PASSWORD_VARIABLE}.",
            )
        return answer

    def change(self, wanted: Controls, found: Controls) -> None:
        self._to_put_back = {name: found[name] for name in reversed(list(wanted))}
        if problem := self._ask(_Change(wanted, self._to_put_back)):
            remedy = f"Nothing was sent. Allow remote control, and check {PASSWORD_VARIABLE}."
            raise self._refusal(problem, remedy)

    def read(self, served: Served) -> Future[Sample]:
        self._helper.link.send(served)
        self._asked.append(Future())
        return self._asked[-1]

    def poll(self) -> None:
        """It never waits."""
        if self._asked:
            for answer in self._helper.link.receive():
                assert isinstance(answer, Sample)
                self._asked.popleft().set_result(answer)
            while self._helper.link.closed and self._asked:
                self._asked.popleft().set_result(Sample(error=_ENDED))

    def put_back(self) -> Controls:
        """Gives what it has put back, and raises if it could not. Ctrl-C does not cut it short."""
        found, self._to_put_back = self._to_put_back, {}
        if not found:
            return found
        with stop_signals():
            if (problem := self._ask(_PutBack(found))) == _ENDED:
                self._helper.process.kill()
                self._helper = self._new_helper()
                problem = self._ask(_PutBack(found))
        if problem:
            raise TwinlineError("not_put_back", _not_put_back(self._target, found, str(problem)))
        return found

    def close(self) -> None:
        try:
            self.put_back()
        finally:
            self._helper.close()

    def _new_helper(self) -> Helper:
        return Helper(partial(_serve, self._target), grace_s=_ANSWER_TIMEOUT_S)

    def _ask(self, request: object) -> object:
        """Answers to earlier requests are dropped."""
        link, deadline = self._helper.link, time.monotonic() + _ANSWER_TIMEOUT_S
        link.send(request)
        while not link.closed and time.monotonic() < deadline:
            for answer in link.receive():
                if isinstance(answer, list) and answer[0] == request:
                    return answer[1]
            time.sleep(0.005)
        return _ENDED

    def _refusal(self, problem: object, remedy: str) -> TwinlineError:
        return TwinlineError("mms", f"MMS at {self._target}: {problem}. {remedy}")


def _not_put_back(target: Target, found: Controls, problem: str) -> str:
    return (
        f"THE RELAY AT {target} WAS NOT PUT BACK: {problem}. It may not protect. "
        f"Set {in_words(found)} yourself."
    )


def _serve(target: Target, link: Link) -> None:
    # A closed terminal or a service manager signals the whole group. We end when the link closes.
    for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT):
        signal.signal(number, signal.SIG_IGN)
    os.dup2(2, 1)  # the library prints, and standard output may be JSON
    # Only this process may load the library: it is GPL-3, and it can crash.
    from twinline.runtime.mms.association import Association

    association, changed = Association(target), dict[str, bool | int]()
    try:
        while (request := link.next_message()) is not None:
            answer: object = None
            try:
                if isinstance(request, Served):
                    answer = association.sample(request)
                elif isinstance(request, _ReadState):
                    answer = _read_state(association, request)
                elif isinstance(request, _Change):
                    changed = dict(request.found)
                    for name, value in request.wanted.items():
                        _control(association, name, value)
                elif isinstance(request, _PutBack):
                    changed = {}
                    _put_back(association, target, request.found)
            except MmsError as error:
                answer = Sample(error=str(error)) if isinstance(request, Served) else str(error)
            link.send(answer if isinstance(answer, Sample) else [request, answer])
    finally:
        try:
            _put_back(association, target, changed)
        except MmsError as error:
            print(f"twinline: {_not_put_back(target, changed, str(error))}", file=sys.stderr)
        association.close()


def _read_state(association: "Association", request: _ReadState) -> tuple[Controls, dict[str, str]]:
    found = {
        name: type(wanted)(association.number(f"{name}.stVal", "ST"))
        for name, wanted in request.controls.items()
    }
    for served in request.values:
        association.sample(served)
    plate = (each for each in _NAMEPLATE if request.nameplate)
    return found, {each: association.text(f"{request.nameplate}.{each}") for each in plate}


def _control(association: "Association", name: str, value: bool | int) -> None:
    """Only what is read back counts. A device in a test mode may want the test flag, or not."""

    def is_set() -> bool:
        return association.number(f"{name}.stVal", "ST") == value

    if is_set():
        return
    for test in (False, True):
        accepted = association.operate(name, value, test)
        deadline = time.monotonic() + (_TAKES_EFFECT_S if accepted else 0)
        while not (done := is_set()) and time.monotonic() < deadline:
            time.sleep(0.05)
        if done:
            return
    raise MmsError(f"it refused to set {in_words({name: value})}")


def _put_back(association: "Association", target: Target, found: Controls) -> None:
    """Sim goes first, so that the relay has its real streams before its trips count again."""

    def is_on(output: Served) -> bool:
        with suppress(MmsError):
            return bool(association.sample(output).value)
        return False

    deadline, reset_deadline = time.monotonic() + PUT_BACK_S, time.monotonic() + _RESET_S
    while True:
        problem = None
        for name, value in found.items():
            is_mode = not isinstance(value, bool)
            while is_mode and time.monotonic() < reset_deadline and any(map(is_on, target.outputs)):
                time.sleep(0.05)
            try:
                _control(association, name, value)
            except MmsError as error:
                problem = problem or error
        if problem is None:
            return
        if time.monotonic() > deadline:
            raise problem
        time.sleep(0.5)
