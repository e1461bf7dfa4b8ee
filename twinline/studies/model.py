"""What a study is: cases, a function from a case to a row, and what is made of the rows."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from twinline.studies.datasets.layout import DatasetLayout

# Both hold only what JSON can. A row is what `shoot` returned, with `case`, `valid` and `error`.
Case = Mapping[str, Any]
Row = dict[str, Any]
Shoot = Callable[[Case], Mapping[str, Any]]

SAMPLES = "__samples__"  # the key under which a data set's shot carries its waveforms, as bytes


class Table(NamedTuple):
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[object]]


class Plot(NamedTuple):
    name: str  # the stem of its file
    caption: str
    figure: "Figure"


def _nothing(rows: Sequence[Row]) -> tuple[()]:
    return ()


@dataclass(frozen=True)
class Study:
    """`tabulate`, `draw` and `conclude` get the valid rows in order, if there are any."""

    name: str
    description: str
    cases: Sequence[Case]
    shoot: Shoot  # picklable: a module's function, or a partial of one
    tabulate: Callable[[Sequence[Row]], Sequence[Table]] = _nothing
    draw: Callable[[Sequence[Row]], Sequence[Plot]] = _nothing
    inputs: str = ""  # whatever else the rows depend on, so that stale ones are not resumed
    conclude: Callable[[Sequence[Row]], Iterable[str]] = _nothing  # sentences for the report
    blank: Shoot | None = None  # the keys of a shot that failed, beside `case`, `valid` and `error`
    dataset: "DatasetLayout | None" = None  # of the waveforms that it keeps
    batch: int = 1  # how many shots a worker takes at a time, where each is very short
