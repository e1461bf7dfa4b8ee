"""A scenario's `[dataset]`: which waveforms a study keeps of each shot."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from twinline.files.schema.draws import Range
from twinline.files.syntax.documents import Refusal, Table

MAX_CYCLES = 600


def _fixed(given: object) -> object:
    if isinstance(given, list):
        raise ValueError("Give a number, or a range such as { from = 1, to = 3 }")
    return given if isinstance(given, dict) else {"from": given, "to": given}


class DatasetTable(Table):
    relays: bool = True
    """If false, the plant runs alone, and only `[[switching]]` opens a breaker."""
    cycles: float = Field(default=10, ge=1, le=MAX_CYCLES)
    """The length of every shot, at the rate of `sample_profile`. With relays, up to 3.6 s."""
    lead_cycles: Annotated[Range, BeforeValidator(_fixed)] = Field(
        default={"from": 1, "to": 3}, validate_default=True
    )
    """The part before the inception: a number, or a range to draw from, by default
    `{ from = 1, to = 3 }`. With relays, up to 6 at 50 Hz and 7 at 60 Hz."""
    bays: list[str] | None = Field(default=None, min_length=1)
    """Those to keep, such as `["S1", "R1"]`. All, if left out."""

    @model_validator(mode="after")
    def _holds_the_inception(self) -> Self:
        if self.lead_cycles.start < 0 or self.lead_cycles.to >= self.cycles:
            raise Refusal(
                "lead_cycles",
                f"is from {self.lead_cycles.start:g} to {self.lead_cycles.to:g}, which leaves the "
                f"inception outside the {self.cycles:g} cycles. Keep it within them.",
            )
        return self
