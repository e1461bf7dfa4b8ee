"""Add our relays to another maker's SCD, and bind them to its devices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ied.protection.catalogue import ELEMENTS
from scl.binding.options import RelayBinding
from scl.binding.station import bind_relays
from scl.declarations import Basis, derive_settings
from scl.reading.document import read_scl
from scl.settings.relay import RelaySettings
from twinline.engineering.settings import bases_of
from twinline.errors import user_errors
from twinline.files.output.staging import write_output
from twinline.files.scenario import Scenario, load_line_or_scenario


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
    document, scenario = read_scl(scd), load_line_or_scenario(line)
    bases, _ = bases_of(scenario)
    bound = bind_relays(document, [_settings(scenario, each) for each in bases], relays)
    write_output(output, "scl bind", bound.content, [scd, line])
    return BoundScd(Path(output), bound.inputs, bound.notes)


def _settings(scenario: Scenario, basis: Basis) -> RelaySettings:
    """The relay's locator is given only the sources that the file states, and none assumed."""
    network = scenario.network if scenario.tell_sources else replace(scenario.network, sources=())
    protection = derive_settings(ELEMENTS, basis)
    return RelaySettings(
        basis.terminal, network, ELEMENTS, protection, scenario.exchange, scenario.reclose
    )
