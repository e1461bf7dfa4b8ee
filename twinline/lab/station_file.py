"""Derive a station's SCD from a scenario."""

import functools
import pickle
from collections.abc import Sequence
from dataclasses import dataclass
from ipaddress import IPv4Network
from pathlib import Path
from typing import Any

from ied.protection.catalogue import ELEMENTS
from scl.building import station
from scl.building.addresses import EXAMPLE_SUBNET
from scl.building.unit import BayInstruments
from scl.declarations import PLUGIN_KEY, Basis, ProtectionElement, derive_settings
from scl.devices.identity import ied_names, unit_names
from scl.reading.document import parse_scl
from twinline.errors import TwinlineError, user_errors
from twinline.files.output.staging import write_output
from twinline.files.plugins import PluginFile, PluginPaths, elements_of
from twinline.files.scenario import Scenario, load_scenario
from twinline.lab.compose import compose_override


@dataclass(frozen=True)
class StationFile:
    path: Path
    ieds: tuple[str, ...]
    merging_units: tuple[str, ...]

    def to_json(self) -> dict[str, object]:
        return {
            "schema": 1,
            "path": str(self.path),
            "ieds": list(self.ieds),
            "merging_units": list(self.merging_units),
        }


@user_errors()
def build_scd(
    scenario_path: str | Path,
    output: str | Path,
    *,
    plugins: PluginPaths = (),
    compose: str | Path | None = None,
    subnet: str | None = None,
) -> StationFile:
    """Write the SCD of a scenario's relays and merging units, with settings from its line.

    `compose` receives an override of docker-compose.yml, with a service for each of the relays.
    The devices take their IP addresses from `subnet`, such as "10.0.5.0/24".
    """
    content = scd_for(load_scenario(scenario_path, plugins), _subnet(subnet))
    document = parse_scl(content, str(output))
    write_output(output, "scl build", content, [scenario_path])
    if compose is not None:
        override = compose_override(ied_names(document)).encode()
        write_output(compose, "scl build", override, [scenario_path, output])
    return StationFile(Path(output), ied_names(document), unit_names(document))


def _subnet(text: str | None) -> IPv4Network:
    if text is None:
        return EXAMPLE_SUBNET
    try:
        return IPv4Network(text.strip(), strict=False)
    except ValueError:
        message = f"--subnet {text[:80]}: is no IPv4 subnet. Give one like 10.0.5.0/24."
        raise TwinlineError("bad_address", message) from None


@user_errors()
def scd_for(scenario: Scenario, subnet: IPv4Network = EXAMPLE_SUBNET) -> bytes:
    fitted = {bay: scenario.plant.bay(bay).instruments for bay in scenario.network.terminals}
    build = functools.partial(
        _derive_and_build,
        [scenario.basis(terminal) for terminal in scenario.network.terminals],
        scenario.plugins or (),
        scenario.exchange,
        scenario.reclose,
        tell_sources=scenario.tell_sources,
        profile=scenario.plant.profile,
        link_delays=scenario.links,
        subnet=subnet,
        instruments={
            bay: BayInstruments(
                each.vt_on_line_side,
                each.sync_vt,
                bool(each.wave_rate_hz),
                each.ct_ratio,
                each.ct_secondary_a,
                each.vt_ratio,
            )
            for bay, each in fitted.items()
        },
    )
    return _built(pickle.dumps(build))


@functools.lru_cache(maxsize=8)
def _built(call: bytes) -> bytes:
    """Most shots of a sweep share a station. Its matrices have no hash, but their pickle has."""
    return bytes(pickle.loads(call)())


def _derive_and_build(
    bases: Sequence[Basis], plugins: Sequence[PluginFile], *arguments: Any, **options: Any
) -> bytes:
    settings = {each.terminal: derive_settings(elements_at(each, plugins), each) for each in bases}
    elements = [*ELEMENTS, *elements_of(plugins)]
    return station.build_scd(bases[0].network, elements, settings, *arguments, **options)


def elements_at(basis: Basis, plugins: Sequence[PluginFile] | None) -> list[ProtectionElement]:
    """The built-in ones, and that relay's plug-ins."""
    named = basis.keys.get(PLUGIN_KEY, ())
    return [*ELEMENTS, *(each for each in elements_of(plugins or ()) if each.name in named)]
