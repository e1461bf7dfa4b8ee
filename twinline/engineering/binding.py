"""Add our relays to another maker's SCD, and bind them to its devices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ied.protection.catalogue import ELEMENTS
from scl.binding.options import RelayBinding
from scl.binding.station import bind_relays
from scl.config import ExchangeSettings, RecloseSettings
from scl.declarations import Basis, derive_settings
from scl.reading.document import read_scl
from scl.settings.relay import RelaySettings
from twinline.errors import TwinlineError, user_errors
from twinline.files.line import load_line
from twinline.files.output.staging import write_output
from twinline.files.scenario import load_scenario


@dataclass(frozen=True)
class BoundScd:
    path: Path
    inputs: Mapping[str, Mapping[str, str]]  # each added relay's, with their sources
    notes: tuple[str, ...]  # what changed in other devices, and what the user must check

    def to_json(self) -> dict[str, object]:
        return {
            "schema": 1,
            "path": str(self.path),
            "ieds": {name: {"inputs": dict(inputs)} for name, inputs in self.inputs.items()},
            "notes": list(self.notes),
        }


@user_errors()
def bind_scd(
    scd: str | Path,
    line: str | Path,
    output: str | Path,
    relays: Sequence[RelayBinding] = (RelayBinding(),),
) -> BoundScd:
    """Write `scd` to `output` with our relays added, set for a line or scenario file."""
    bound = bind_relays(read_scl(scd), _settings(line), relays)
    write_output(output, "scl bind", bound.content, [scd, line])
    return BoundScd(Path(output), bound.inputs, bound.notes)


def _settings(path: str | Path) -> list[RelaySettings]:
    try:
        scenario = load_scenario(path)
    except TwinlineError as error:
        if error.code != "not_a_scenario":
            raise
        return _line_settings(path)
    network = scenario.network
    known = network if scenario.tell_sources else replace(network, sources=())
    return [
        RelaySettings(
            end,
            known,
            ELEMENTS,
            derive_settings(ELEMENTS, scenario.basis(end)),
            scenario.exchange,
            scenario.reclose,
        )
        for end in network.terminals
    ]


def _line_settings(path: str | Path) -> list[RelaySettings]:
    network = load_line(path, needs=("nominal_kv", "z1_ohm", "z0_ohm"))
    # The kind of VT is not known, and to allow for a capacitor one is the secure choice.
    return [
        RelaySettings(
            end,
            network,
            ELEMENTS,
            derive_settings(ELEMENTS, Basis(network, end, capacitor_vt=True)),
            ExchangeSettings(),
            RecloseSettings(),
        )
        for end in network.terminals
    ]
