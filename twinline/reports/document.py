"""A report as plain blocks, from which both its web page and its PDF are made."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from twinline.reports.page import render

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Style = Literal["", "lead", "muted", "warning", "passed", "failed", "invalid"]


@dataclass(frozen=True)
class Text:
    """A paragraph, or a table's cell."""

    text: str
    style: Style = ""
    link: str = ""  # the anchor of a heading


@dataclass(frozen=True)
class Heading:
    text: str
    anchor: str = ""
    verdict: Text | None = None


@dataclass(frozen=True)
class Facts:
    """Names and values. An empty value leaves room to write one in."""

    pairs: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class PrintedTable:
    headings: Sequence[str]
    rows: Sequence[Sequence[str | Text]]
    numbers: Collection[int] = ()  # the columns that are set to the right


@dataclass(frozen=True)
class Picture:
    figure: "Figure"
    description: str


@dataclass(frozen=True)
class Signatures:
    roles: Sequence[tuple[str, str]]  # each with the person's name, if it is known


Block = Text | Heading | Facts | PrintedTable | Picture | Signatures


@dataclass(frozen=True)
class PrintedDocument:
    title: str
    running_title: str  # at the foot of each printed page
    blocks: Sequence[Block]
    paper: Literal["A4", "letter"] = "A4"


def as_html(document: PrintedDocument) -> str:
    from twinline.reports.plots import svg  # a table alone does not need matplotlib

    blocks = [(type(each).__name__, each) for each in document.blocks]
    return render("document.html", document=document, blocks=blocks, svg=svg)
