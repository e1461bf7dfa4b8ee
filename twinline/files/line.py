"""Read a line file into the network model."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from linemath.network import Network
from twinline.files.schema.corridor import LineTable, SourceTables, build_line, with_sources
from twinline.files.schema.recorders import RecorderIdentity, build_recorders
from twinline.files.syntax.documents import TomlDocument, read_document, under
from twinline.files.syntax.keys import normalised


class _LineFile(LineTable, SourceTables):
    pass


class _ScenarioLine(SourceTables):
    line: LineTable


@dataclass(frozen=True, eq=False)
class LineFile:
    path: Path
    name: str  # its file's, unless it gives one
    network: Network
    recorders: tuple[RecorderIdentity, ...]
    towers: Path | None
    gives_frequency: bool

    def at_frequency(self, frequency_hz: float) -> Self:
        """The line at a record's frequency, unless its file gives one."""
        if self.gives_frequency or not frequency_hz:
            return self
        return replace(self, network=replace(self.network, frequency_hz=frequency_hz))


def read_line(
    path: str | Path,
    *,
    needs: Collection[str] = ("z1_ohm", "z0_ohm"),
    frequency_hz: float | None = None,
    parallel: bool = False,
) -> LineFile:
    """A line file, or the line of a scenario, whose fault is not looked at.

    `needs` are the keys, of nominal_kv, z1_ohm, z0_ohm and z0m_ohm, without which the file is
    refused; `Network.missing` lists the others that it lacks. `frequency_hz` serves where the
    file gives none, and `parallel` adds circuit 2 where the file does not speak of one.
    """
    return line_of_document(read_document(path), needs, frequency_hz, parallel)


def load_line(path: str | Path, **options: Any) -> Network:
    """Read only the network. `options` are those of `read_line`."""
    return read_line(path, **options).network


def is_scenario(document: TomlDocument) -> bool:
    return "line" in map(normalised, document.data)


def line_of_document(
    document: TomlDocument,
    needs: Collection[str] = (),
    frequency_hz: float | None = None,
    parallel: bool = False,
) -> LineFile:
    surroundings: SourceTables
    if is_scenario(document):
        kept = {
            k: v
            for k, v in document.data.items()
            if normalised(k).startswith(("line", "source", "load"))
        }
        surroundings = TomlDocument(document.origin, kept, document.text).validate(_ScenarioLine)
        line, key = surroundings.line, ["line"]
    else:
        surroundings = line = document.validate(_LineFile)
        key = []
    gives_frequency = line.frequency_hz is not None
    line = line.model_copy(update={"frequency_hz": line.frequency_hz or frequency_hz})
    with document.refusing():
        with under(*key):
            network = build_line(line, needs, parallel)
            recorders = tuple(build_recorders(line.recorder, network))
        network = with_sources(network, surroundings)
    path, towers = Path(document.origin), document.beside(line.towers) if line.towers else None
    name = line.name.strip() or path.stem
    return LineFile(path, name, network, recorders, towers, gives_frequency)
