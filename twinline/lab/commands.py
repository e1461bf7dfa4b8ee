"""The commands that users may send. They read the same by HTTP and by MQTT."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from linemath.network import CircuitState
from twinline.files.schema.plant import FaultTable
from twinline.files.syntax.documents import Table, TomlDocument, shown, suggest
from twinline.files.syntax.keys import normalised

_States = dict[int, Annotated[CircuitState, BeforeValidator(normalised)]]
_CIRCUITS = 'Restore the line first, with these circuits in these states: {"2": "earthed"}.'


class FireCommand(Table):
    """Apply a fault. A line that still has one is restored first."""

    command: Literal["fire"]
    fault: FaultTable
    circuits: _States = Field({}, description=_CIRCUITS)


class RestoreCommand(Table):
    """Take any fault away, and close the breakers of every circuit in service."""

    command: Literal["restore"]
    circuits: _States = Field({}, description="New states for these circuits.")


class BreakerCommand(Table):
    """Open or close one breaker."""

    command: Literal["breaker"]
    bay: str
    close: bool


class SetCommand(Table):
    """Change a relay's LLN0.Mod or LPHD.Sim, until it restarts."""

    command: Literal["set"]
    ied: str
    mode: Literal["on", "blocked", "test", "test_blocked", "off"] | None = None
    simulation: bool | None = None


Command = FireCommand | RestoreCommand | BreakerCommand | SetCommand
COMMANDS: Mapping[str, type[Command]] = {
    "fire": FireCommand,
    "restore": RestoreCommand,
    "breaker": BreakerCommand,
    "set": SetCommand,
}


def as_document(data: Mapping[str, Any]) -> TomlDocument:
    return TomlDocument("command", data)


def read_command(data: Mapping[str, Any]) -> Command:
    document, name = as_document(data), data.get("command")
    if normalised(name) not in COMMANDS:
        said = "is missing" if name is None else f"is {shown(name)}"
        raise document.error(("command",), f"{said}. {suggest(name, COMMANDS)}")
    return document.validate(COMMANDS[normalised(name)])
