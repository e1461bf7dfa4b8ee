"""What inspecting a file returns, whatever its kind."""

from collections.abc import Mapping, Sequence
from typing import Protocol

# A title, the headings and the rows.
InspectionTable = tuple[str, Sequence[str], Sequence[Sequence[object]]]


class Inspection(Protocol):
    @property
    def findings(self) -> Sequence[tuple[str, str]]: ...

    def to_json(self) -> Mapping[str, object]: ...

    def lines(self) -> Sequence[str]:
        """A summary for a person, shown above the tables."""
        ...

    def tables(self) -> Sequence[InspectionTable]: ...
