"""Line files: read one into the network model, and write one from it."""

import itertools
import math
import textwrap
import tomllib
from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import numpy as np

from linemath.network import Circuit, Network, Section, Source, sequence_values, transposed_matrix
from twinline.files.output.atomic import write_whole
from twinline.files.schema.corridor import LineTable, Surroundings, build_line, with_sources
from twinline.files.schema.equipment import equipment_keys
from twinline.files.schema.recorders import RecorderIdentity, build_recorders
from twinline.files.syntax.documents import SCHEMA, TomlDocument, read_document, under
from twinline.files.syntax.keys import plain


class _LineFile(LineTable, Surroundings):
    pass


class _ScenarioLine(Surroundings):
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
        """With a record's, where the file gives none."""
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
    return _line_file(read_document(path), needs, frequency_hz, parallel)


def load_line(path: str | Path, **options: Any) -> Network:
    """The network alone, with `read_line`'s options."""
    return read_line(path, **options).network


def _line_file(
    document: TomlDocument,
    needs: Collection[str] = (),
    frequency_hz: float | None = None,
    parallel: bool = False,
) -> LineFile:
    surroundings: Surroundings
    if any(plain(key) == "line" for key in document.data):
        kept = {
            k: v
            for k, v in document.data.items()
            if plain(k).startswith(("line", "source", "load"))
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


def write_line(path: str | Path, network: Network, comment: str = "") -> None:
    refusal = f"{path}: is not written, as it would not load"
    write_whole(Path(path), checked_text(refusal, _line_keys(network), comment)[0])


def checked_text(refusal: str, keys: dict[str, Any], comment: str) -> tuple[str, dict[str, Any]]:
    """A line file's text, and its keys as written. One that would not load is refused."""
    text = _text(keys, comment)
    written = tomllib.loads(text)
    _line_file(TomlDocument(refusal, written))
    return text, written


def line_text(network: Network, comment: str = "") -> str:
    """A line file that reads back as `network`, in the flat keys wherever they can say it."""
    return _text(_line_keys(network), comment)


def _text(keys: dict[str, Any], comment: str) -> str:
    import tomlkit

    document = tomlkit.document()
    for line in comment.splitlines():
        for part in textwrap.wrap("".join(filter(str.isprintable, line)), 98):
            document.add(tomlkit.comment(part))
    for key, value in keys.items():
        document[key] = _laid_out(value)
    return tomlkit.dumps(document)


def _laid_out(value: Any) -> Any:
    """Numbers to nine digits, and a matrix with a row on each line."""
    import tomlkit

    if isinstance(value, np.ndarray):
        matrix = tomlkit.array()
        matrix.extend(_laid_out(value.tolist()))
        return matrix.multiline(True)
    if isinstance(value, complex):
        return _laid_out([value.real, value.imag])
    if isinstance(value, dict):
        return {key: _laid_out(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_laid_out(each) for each in value]
    return float(f"{value:.9g}") if isinstance(value, float) else value


def _line_keys(network: Network) -> dict[str, Any]:
    keys: dict[str, Any] = {"schema": SCHEMA, "frequency_hz": network.frequency_hz}
    keys["z1_tolerance_percent"] = 100 * network.z1_tolerance
    keys["z0_tolerance_percent"] = 100 * network.z0_tolerance
    first, *others = network.circuits
    if kilovolts := network.nominal_v(first.from_bus) / 1000:
        keys["nominal_kv"] = kilovolts
    if first == Circuit(1, "S", "R") and all(c == Circuit(2, "S", "R", c.state) for c in others):
        keys["parallel_state"] = others[0].state.value if others else "none"
    else:
        keys["circuit"] = [_circuit_keys(network, circuit) for circuit in network.circuits]
    sections = [_section_keys(network, section) for section in network.sections]
    only, numbers = network.sections[0], tuple(each.number for each in network.circuits)
    is_flat = not only.name and only.circuits == numbers and "circuit" not in sections[0]
    if len(sections) == 1 and is_flat:
        keys |= sections[0]
    else:
        keys["section"] = [
            {"name": section.name, "circuits": list(section.circuits)} | values
            for section, values in zip(network.sections, sections, strict=True)
        ]
    keys |= equipment_keys(network)
    if network.sources:
        keys["source"] = [_source_keys(source) for source in network.sources]
    if network.areas:
        keys["area"] = [
            {"name": area.name, "from_km": area.from_m / 1000, "to_km": area.to_m / 1000}
            | ({"circuit": area.circuit} if area.circuit else {})
            | {"fault_prone": area.fault_prone, "no_reclose": area.no_reclose}
            for area in network.areas
        ]
    return keys


def _circuit_keys(network: Network, circuit: Circuit) -> dict[str, Any]:
    keys = {"number": circuit.number, "from_bus": circuit.from_bus, "to_bus": circuit.to_bus}
    kilovolts = network.nominal_v(circuit.from_bus) / 1000
    return keys | {"state": circuit.state.value} | ({"nominal_kv": kilovolts} if kilovolts else {})


def _section_keys(network: Network, section: Section) -> dict[str, Any]:
    """The first circuit's sequence values, and the matrices where those do not say it all."""
    z_ohm, c_nf_per_km = section.z_ohm_per_m * section.length_m, section.c_f_per_m * 1e12
    keys: dict[str, Any] = {"length_km": section.length_m / 1000}
    _, transposed = _sequence_summary(z_ohm)
    own = {each: _own_keys(network, section, each) for each in section.circuits}
    pairs = itertools.combinations(section.circuits, 2)
    mutual = {pair: _mutual_keys(network, section, *pair) for pair in pairs}
    summary = own[section.circuits[0]] | next(iter(mutual.values()), {})
    if transposed:
        keys |= summary
    elif any(len(each) < 2 for each in own.values()) or not all(mutual.values()):
        # Matrices cannot leave a value out, and would pass its stand-in off as known.
        keys["circuit"] = [{"number": number} | each for number, each in own.items()]
        if coupling := [{"circuits": list(pair)} | each for pair, each in mutual.items() if each]:
            keys["coupling"] = coupling
    else:
        z_ohm_per_km = section.z_ohm_per_m * 1000
        keys |= summary
        keys |= {"r_ohm_per_km": z_ohm_per_km.real, "x_ohm_per_km": z_ohm_per_km.imag}
    if c_nf_per_km.any():
        values, transposed = _sequence_summary(c_nf_per_km)
        names = ("c1_nf_per_km", "c0_nf_per_km", "c0m_nf_per_km")
        keys |= {key: c.real for key, c in zip(names, values, strict=False)}
        if not transposed:
            keys["c_nf_per_km"] = c_nf_per_km
    if section.velocity_m_per_s:
        keys["velocity_km_per_s"] = section.velocity_m_per_s / 1000
    return dict(sorted(keys.items(), key=lambda item: isinstance(item[1], np.ndarray)))


def _own_keys(network: Network, section: Section, circuit: int) -> dict[str, complex]:
    """Z1 and Z0, but not what only stands in for one that is not known."""
    z1, z0 = section.z_sequence(circuit)
    return {
        key: ohm
        for key, ohm, stand_in in (("z1_ohm", z1, 0), ("z0_ohm", z0, z1))
        if key not in network.missing or abs(ohm - stand_in) > 1e-9
    }


def _mutual_keys(network: Network, section: Section, one: int, other: int) -> dict[str, complex]:
    z0m = section.z_sequence(one, other)[1]
    return {"z0m_ohm": z0m} if network.z0m_known or abs(z0m) > 1e-9 else {}


def _sequence_summary(matrix: np.ndarray[Any, Any]) -> tuple[list[complex], bool]:
    """The positive, zero and (with a neighbour) mutual value, and whether they give the matrix."""
    count = len(matrix) // 3
    positive, zero = sequence_values(matrix[:3, :3])
    mutual = sequence_values(matrix[:3, 3:6])[1] if count > 1 else 0j
    rebuilt = transposed_matrix(np.full(count, positive), mutual + (zero - mutual) * np.eye(count))
    alike = np.allclose(rebuilt, matrix, rtol=0, atol=1e-9 * np.abs(matrix).max())
    return [positive, zero, mutual][: 3 if count > 1 else 2], alike


def _source_keys(source: Source) -> dict[str, Any]:
    keys: dict[str, Any] = {"bus": source.bus, "z1_ohm": source.z1_ohm}
    if source.z0_ohm is not None:
        keys["z0_ohm"] = source.z0_ohm
    return keys | {"angle_deg": math.degrees(source.angle_rad), "emf_pu": source.emf_pu}
