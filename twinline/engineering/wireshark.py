"""Write a Wireshark plug-in that shows each GOOSE member of an SCL file by its name."""

from dataclasses import dataclass
from pathlib import Path

from scl.reading.document import read_scl
from scl.wireshark.plugin import lua_plugin, named_blocks
from twinline.errors import user_errors
from twinline.files.output.staging import write_output


@dataclass(frozen=True)
class WiresharkPlugin:
    path: Path
    control_blocks: int

    def to_json(self) -> dict[str, object]:
        return {"schema": 1, "path": str(self.path), "control_blocks": self.control_blocks}


@user_errors()
def write_wireshark_plugin(scd: str | Path, output: str | Path) -> WiresharkPlugin:
    """Write the Lua plug-in for the GOOSE data sets of `scd`."""
    document = read_scl(scd)
    write_output(output, "scl wireshark", lua_plugin(document), [scd])
    return WiresharkPlugin(Path(output), len(named_blocks(document)))
