"""The devices of a scenario's station, each configured from the SCD alone."""

import functools
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ied.config import ied_config
from ied.reclose import SYNCHRONISM_WAIT_S
from merging_unit.device import MergingUnits
from scl.config import IedConfig, UnitConfig
from scl.devices.identity import ied_names, unit_names
from scl.devices.unit import unit_config
from scl.link_delays import NO_DELAYS, LinkDelays, read_link_delays
from scl.reading.document import parse_scl, scl_bytes
from twinline.errors import TwinlineError
from twinline.files.plugins import PluginFile, elements_of
from twinline.files.scenario import Scenario
from twinline.lab.devices import Factory, build_plant, build_relay, links_in_force
from twinline.lab.impairments import impairments_of, stream_names
from twinline.lab.station_file import scd_for

PLANT = MergingUnits.name


@dataclass(frozen=True)
class Station:
    scd: bytes
    relays: tuple[IedConfig, ...]
    units: tuple[UnitConfig, ...]
    links: LinkDelays = NO_DELAYS
    plugins: tuple[PluginFile, ...] = ()

    @property
    def reclosing_s(self) -> float:
        """The longest that any relay may take from a trip until it closes or gives up."""
        waits_s = (
            each.reclose.dead_time_s + each.protection.initial.synchronism.dead_line_delay_ms / 1e3
            for each in self.relays
            if each.reclose.enabled
        )
        return max((each + SYNCHRONISM_WAIT_S for each in waits_s), default=0.0)

    def factories(self, scenario: Scenario, live: bool = False) -> dict[str, Factory]:
        """A picklable maker of each device, by its name."""
        impairments, links = scenario.impairments, links_in_force(scenario, self.links)
        known = stream_names([*self.units, *self.relays]) if impairments else {}
        for name in (each.stream for each in impairments if each.stream not in known):
            raise TwinlineError(
                "unknown_stream",
                f"{scenario.document.origin}: impairment.stream: nothing here is called "
                f"{name!r}. Use one of: {', '.join(known)}.",
            )
        network, options = scenario.network, scenario.plant
        plant = partial(build_plant, network, options, self.units, impairments, live=live)
        relay = partial(
            build_relay, links=links, impairments=impairments, plugins=self.plugins, live=live
        )
        return {PLANT: plant} | {config.name: partial(relay, config) for config in self.relays}

    def impaired_relays(self, scenario: Scenario) -> list[str]:
        return [each.name for each in self.relays if impairments_of([each], scenario.impairments)]


def station_for(scenario: Scenario) -> Station:
    return read_station(scd_for(scenario), "station.scd", scenario.plugins or ())


def load_station(scd: str | Path, plugins: tuple[PluginFile, ...] | None = ()) -> Station:
    return read_station(scl_bytes(scd), str(scd), plugins or ())


@functools.lru_cache(maxsize=8)
def read_station(scd: bytes, name: str, plugins: tuple[PluginFile, ...] = ()) -> Station:
    """Cached, because most shots of a sweep differ only in their fault."""
    document = parse_scl(scd, name)
    relays = tuple(ied_config(document, each, elements_of(plugins)) for each in ied_names(document))
    units = tuple(unit_config(document, each) for each in unit_names(document))
    if not (relays and units):
        raise TwinlineError(
            "not_a_lab",
            f"{name}: lacks twinline's relays or merging units. Start from `twinline scl build`.",
        )
    return Station(scd, relays, units, read_link_delays(document), plugins)
