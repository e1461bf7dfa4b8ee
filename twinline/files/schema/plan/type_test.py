"""A plan's `[type_test]` table."""

from enum import StrEnum
from typing import Annotated

from pydantic import BeforeValidator, Field

from linemath.network import FaultType
from twinline.files.schema.plan.bench import listed
from twinline.files.schema.plan.states import Degrees
from twinline.files.syntax.documents import Refusal, Table, shown, suggest
from twinline.files.syntax.keys import normalised


class TypeTestPart(StrEnum):
    CHARACTERISTIC = "characteristic"
    TIMERS = "timers"
    SIR = "sir"
    SIR_CVT = "sir_cvt"
    OVERREACH = "overreach"
    FREQUENCY = "frequency"
    HARMONICS = "harmonics"
    DOUBLE_INFEED = "double_infeed"
    REVERSAL = "reversal"
    EVOLVING = "evolving"
    PARALLEL_STATES = "parallel_states"
    LOCATOR = "locator"


def _each_of(kind: type[StrEnum]) -> BeforeValidator:
    def chosen(given: object) -> object:
        known = {normalised(each): each for each in kind}
        words = given if isinstance(given, list) else [given]
        for word in (each for each in words if normalised(each) not in known):
            raise Refusal((), f"cannot hold {shown(word)}. {suggest(word, kind)}")
        return [known[normalised(each)] for each in words]

    return BeforeValidator(chosen)


_Sir = Annotated[float, Field(ge=0.01, le=1000)]


class TypeTestTable(Table):
    parts: Annotated[list[TypeTestPart], _each_of(TypeTestPart)] | None = Field(
        default=None, min_length=1
    )
    """If left out, all that the plan allows."""
    sir: Annotated[list[_Sir], BeforeValidator(listed)] = Field(
        default=[0.2, 0.5, 5, 10, 30, 50], min_length=1, max_length=8
    )
    """The source's impedance over the reach of zone 1."""
    types: Annotated[list[FaultType], _each_of(FaultType)] = Field(
        default=[FaultType.AG, FaultType.BC, FaultType.ABC, FaultType.BCG], min_length=1
    )
    inception_angles_deg: Annotated[list[Degrees], BeforeValidator(listed)] = Field(
        default=[0, 30, 60, 90], min_length=1, max_length=36
    )
    """Of the faults."""
    repeat: int = Field(default=1, ge=1, le=10)
    """For each timed shot of `timers`, the SIR diagrams and `frequency`."""
