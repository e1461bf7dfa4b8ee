"""The zones to draw an end's impedance over."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from faultrecords.relay_report import RelayReport
from faultrecords.sel.zones import mho_reaches_ohm
from ied.protection.catalogue import ELEMENTS
from ied.protection.diagram import zone_outlines
from linemath.network import ComplexArray, FaultType, Network, Terminal
from linemath.settings.model import parallel_state
from scl.declarations import derive_settings
from twinline.errors import TwinlineError, user_errors
from twinline.files.scenario import relay_scenario

_CIRCLE = (1 + np.exp(1j * np.linspace(0, 2 * np.pi, 91))) / 2


class ZoneOutlines(NamedTuple):
    whose: str
    outlines_ohm: dict[str, ComplexArray]


def residual_factor(network: Network, circuit: int) -> complex:
    if network.missing & {"z1_ohm", "z0_ohm"}:
        return 0j
    return (network.z0_ohm(circuit) / network.z1_ohm(circuit) - 1) / 3


def zones_at(
    line: Path, network: Network, terminal: Terminal, relay: RelayReport | None, loop: FaultType
) -> ZoneOutlines:
    """The recording relay's zones, if its record has them, or else twinline's own."""
    if relay and (reaches := dict(mho_reaches_ohm(relay, len(loop.phases) == 1))):
        outlines = {name: ohm * _CIRCLE for name, ohm in reaches.items()}
        return ZoneOutlines(f"the {relay.model or 'relay'}'s own mho zones", outlines)
    try:
        if not network.missing & {"nominal_kv", "z1_ohm", "z0_ohm"}:
            with user_errors():
                basis = relay_scenario(line, network, {}).basis(terminal)
                groups = derive_settings(ELEMENTS, basis).groups
            group = groups[parallel_state(network, terminal.circuit)]
            return ZoneOutlines("the zones that twinline would set", zone_outlines(group, loop))
    except TwinlineError:
        return ZoneOutlines("no zones, as none can be set from the line file", {})
    return ZoneOutlines("no zones, which need the line's voltage, Z1 and Z0", {})
