"""The [[recorder]] tables of a line: which device's records are of which bay."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated

from pydantic import ConfigDict, Field

from faultrecords.channels.overrides import parse_overrides
from faultrecords.errors import RecordError
from linemath.network import Network, Terminal
from twinline.files.syntax.documents import Refusal, Table, shown, suggest, under

MAX_RECORDERS = 100

Name = Annotated[str, Field(max_length=200)]


class RecorderTable(Table):
    model_config = ConfigDict(coerce_numbers_to_str=True, str_strip_whitespace=True)

    bay: Name
    """`S1`, `R2` and so on. A bay may have several recorders."""
    station: Name = ""
    device: Name = ""
    """One or both, as a record's first line gives them. `twinline inspect` shows them."""
    sid: Name = ""
    rid: Name = ""
    """An SEL relay's names for its station and itself, where first lines are alike."""
    channels: str | None = None
    """Its channel map. A recorder of several bays or lines gets a table for each."""


@dataclass(frozen=True)
class RecorderIdentity:
    """A recorder's bay, and the names that its records carry. Empty names match any."""

    terminal: Terminal
    station: str = ""
    device: str = ""
    sid: str = ""
    rid: str = ""
    channels: str | None = None


def build_recorders(
    tables: Sequence[RecorderTable], network: Network
) -> Iterator[RecorderIdentity]:
    bays = {each.name: each for each in network.terminals}
    for index, table in enumerate(tables):
        with under("recorder", index):
            if table.bay.upper() not in bays:
                raise Refusal("bay", f"is {shown(table.bay)}. {suggest(table.bay, bays)}")
            if not (table.station or table.device or table.sid or table.rid):
                raise Refusal(
                    "station", "is missing. Add it, or device, as `twinline inspect` shows them."
                )
            try:
                parse_overrides(table.channels)
            except RecordError as error:
                raise Refusal("channels", f"is wrong. {error}") from None
        yield RecorderIdentity(bays[table.bay.upper()], **table.model_dump(exclude={"bay"}))
