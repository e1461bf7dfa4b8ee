"""Write a line file from the network model."""

import itertools
import math
import textwrap
import tomllib
from pathlib import Path
from typing import Any

import numpy as np

from linemath.network import (
    Capacitor,
    Circuit,
    Leg,
    Network,
    Section,
    Source,
    sequence_values,
    transposed_matrix,
)
from twinline.files.line import LineFile, line_of_document
from twinline.files.output.atomic import write_whole
from twinline.files.syntax.documents import SCHEMA, TomlDocument


def write_line(
    path: str | Path, network: Network, comment: str = "", original: LineFile | None = None
) -> None:
    """`original` is the file that this one revises, whose name, towers and recorders it keeps."""
    keys = _line_keys(network) | (_register_keys(original) if original else {})
    origin = f"{path}: is not written, as it would not load"
    write_whole(Path(path), line_file_text(origin, keys, comment)[0])


def _register_keys(line: LineFile) -> dict[str, Any]:
    """The tower list's path is absolute, so that it holds wherever the new file is put."""
    recorders = [
        {"bay": each.terminal.name}
        | {key: value for key, value in vars(each).items() if value and key != "terminal"}
        for each in line.recorders
    ]
    towers = line.towers and str(line.towers.resolve())
    keys = {"name": line.name, "towers": towers, "recorder": recorders}
    return {key: value for key, value in keys.items() if value}


def line_file_text(origin: str, keys: dict[str, Any], comment: str) -> tuple[str, dict[str, Any]]:
    """A line file's text, and its keys as read back from it.

    If the text would not load, this raises with a message that begins with `origin`.
    """
    text = _text(keys, comment)
    written = tomllib.loads(text)
    line_of_document(TomlDocument(origin, written))
    return text, written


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
    """A value for TOML: numbers to nine digits, and a matrix with a row on each line."""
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
    keys |= _equipment_keys(network)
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
    """The first circuit's sequence values, plus the matrices if the line is untransposed."""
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
        # A matrix cannot leave a value out, so a placeholder would read back as known.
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
    """A circuit's Z1 and Z0, leaving out a placeholder for one that the file never gave."""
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
    """A matrix's positive, zero and mutual values, and whether they reproduce it exactly."""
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


def _equipment_keys(network: Network) -> dict[str, list[dict[str, Any]]]:
    """The tables that read back as the network's equipment."""
    tables: dict[str, list[dict[str, Any]]] = {
        "tap": [
            {"bus": each.bus, "circuit": each.circuit, "distance_km": each.distance_m / 1000}
            | _leg_keys(each)
            for each in network.taps
        ],
        "adjacent": [
            {"from_bus": each.from_bus, "to_bus": each.bus} | _leg_keys(each)
            for each in network.adjacent_lines
        ],
        "capacitor": [each.place.as_keys() | _bank_keys(each) for each in network.capacitors],
        "reactor": [
            each.place.as_keys() | {"mvar": each.rating_var / 1e6, "neutral_ohm": each.neutral_ohm}
            for each in network.reactors
        ],
        "transformer": [
            each.place.as_keys()
            | {"mva": each.rating_va / 1e6, "impedance_percent": 100 * each.impedance_pu}
            | {"load_mw": each.load_va.real / 1e6, "load_mvar": each.load_va.imag / 1e6}
            | {"earthed": each.earthed}
            for each in network.transformers
        ],
    }
    return {name: rows for name, rows in tables.items() if rows}


def _leg_keys(leg: Leg) -> dict[str, Any]:
    keys = {
        "length_km": leg.length_m / 1000,
        "z1_ohm": leg.z1_ohm,
        "z0_ohm": leg.z0_ohm,
        "c1_nf_per_km": leg.c1_f_per_m * 1e12,
        "c0_nf_per_km": leg.c0_f_per_m * 1e12,
        "velocity_km_per_s": (leg.velocity_m_per_s or 0) / 1000,
    }
    return {key: value for key, value in keys.items() if value}


def _bank_keys(bank: Capacitor) -> dict[str, Any]:
    keys = {
        "x_ohm": bank.x_ohm,
        "varistor_kv": (bank.varistor_v or 0) / 1e3,
        "behind_vts": bank.behind_vts,
        "bypassed": bank.bypassed,
        "bypass_mj": (bank.bypass_j or 0) / 1e6,
        "bypass_ka": (bank.bypass_a or 0) / 1e3,
        "reinsert_ms": (bank.reinsert_s or 0) * 1000,
    }
    delay = (
        {"bypass_delay_ms": 1000 * bank.bypass_delay_s} if bank.bypass_j or bank.bypass_a else {}
    )
    return {key: value for key, value in keys.items() if value} | delay
