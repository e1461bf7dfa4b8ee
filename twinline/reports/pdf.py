"""A document as a PDF, set in the font that comes with matplotlib."""

import functools
import io
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import matplotlib
from reportlab import platypus
from reportlab.lib import enums, pagesizes
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from twinline import __version__
from twinline.reports.document import (
    Block,
    Facts,
    Heading,
    Picture,
    PrintedDocument,
    PrintedTable,
    Signatures,
    Text,
)
from twinline.reports.plots import INK

_FONT, _BOLD, _HAN = "DejaVuSans", "DejaVuSans-Bold", "STSong-Light"
_EAST_ASIAN = re.compile("[\u3000-\u9fff\uff00-\uffef]+")
_MUTED, _RULE = "#566173", "#d5dae1"
_COLOURS = {"passed": "#166534", "failed": "#b91c1c", "invalid": _MUTED, "muted": _MUTED}
_MARGIN, _PADDING, _CELL_POINTS = 17 * mm, 7, 7.5
_LONGEST_TEXT = 2000  # a table's row must fit a page
_DPI = 170

Flowable = Any


def as_pdf(document: PrintedDocument) -> bytes:
    _load_fonts()
    stream, size = io.BytesIO(), getattr(pagesizes, document.paper)
    width = size[0] - 2 * _MARGIN
    frame = platypus.Frame(_MARGIN, 20 * mm, width, size[1] - 20 * mm - _MARGIN, 0, 0, 0, 0)
    pdf = platypus.BaseDocTemplate(
        stream,
        pagesize=size,
        pageTemplates=[platypus.PageTemplate(frames=[frame])],
        title=document.title,
        creator=f"twinline {__version__}",
        author="",
        invariant=True,
        initialFontName=_FONT,
    )
    story = [_paragraph(document.title, _style(16, _BOLD, spaceAfter=6))]
    for section in _sections(document.blocks):
        flowables = [each for block in section for each in _flowables(block, width)]
        if isinstance(section[-1], Picture):
            story.append(platypus.KeepTogether(flowables))
        else:
            if isinstance(section[0], Heading):
                story.append(platypus.CondPageBreak(45 * mm))
            story += flowables
    pdf.build(story, canvasmaker=functools.partial(_NumberedPages, document.running_title))
    return stream.getvalue()


def _sections(blocks: Sequence[Block]) -> list[list[Block]]:
    """Group each heading and its paragraphs with the next block, to keep them on one page."""
    sections: list[list[Block]] = []
    for block in blocks:
        is_open = sections and isinstance(sections[-1][0], Heading)
        if (
            is_open
            and isinstance(sections[-1][-1], Heading | Text)
            and not isinstance(block, Heading)
        ):
            sections[-1].append(block)
        else:
            sections.append([block])
    return sections


@functools.cache
def _load_fonts() -> None:
    folder = Path(matplotlib.get_data_path(), "fonts", "ttf")
    for name in (_FONT, _BOLD):
        pdfmetrics.registerFont(TTFont(name, folder / f"{name}.ttf"))
    pdfmetrics.registerFont(UnicodeCIDFont(_HAN))  # which the reader's program supplies


class _NumberedPages(Canvas):  # type: ignore[misc]
    """A canvas that prints the running title and "Page N of M" on each page."""

    def __init__(self, running_title: str, *args: object, **options: object) -> None:
        super().__init__(*args, **options)
        self._running_title = running_title

    def showPage(self) -> None:
        right = self._pagesize[0] - _MARGIN
        foot = _paragraph(self._running_title[:200], _style(7, textColor=_MUTED))
        foot.drawOn(self, _MARGIN, 14 * mm - foot.wrap(right - _MARGIN - 30 * mm, 0)[1])
        self.setFont(_FONT, 7)
        self.setFillColor(_MUTED)
        self.drawRightString(right - 7 * mm, 14 * mm - 7, f"Page {self.getPageNumber()} of ")
        self.doForm("count")
        super().showPage()

    def save(self) -> None:
        self.beginForm("count")
        self.setFont(_FONT, 7)
        self.setFillColor(_MUTED)
        self.drawString(
            self._pagesize[0] - _MARGIN - 7 * mm, 14 * mm - 7, str(self.getPageNumber() - 1)
        )
        self.endForm()
        super().save()


@functools.cache
def _style(points: float, font: str = _FONT, **more: object) -> ParagraphStyle:
    options = {"fontName": font, "fontSize": points, "leading": 1.3 * points, "textColor": INK}
    return ParagraphStyle("text", **(options | more))


def _markup(given: str | Text) -> str:
    text = given if isinstance(given, Text) else Text(given)
    shown = "".join(each if each.isprintable() else " " for each in text.text[:_LONGEST_TEXT])
    markup = _EAST_ASIAN.sub(rf'<font name="{_HAN}">\g<0></font>', escape(shown))
    if text.style in _COLOURS:
        font = _FONT if text.style == "muted" else _BOLD
        markup = f'<font name="{font}" color="{_COLOURS[text.style]}">{markup}</font>'
    return f'<a href="#{text.link}">{markup}</a>' if text.link else markup


def _paragraph(text: str | Text, style: ParagraphStyle) -> Flowable:
    return platypus.Paragraph(_markup(text), style)


def _flowables(block: Block, width: float) -> Iterator[Flowable]:
    cell, bold = _style(8.5), _style(8.5, _BOLD)
    match block:
        case Text(style="warning"):
            box = {"backColor": "#fff7eb", "borderPadding": 3, "leftIndent": 3, "rightIndent": 3}
            yield _paragraph(block, _style(8.5, spaceBefore=5, spaceAfter=8, **box))
        case Text(style="lead" | "passed" | "failed" | "invalid"):
            yield _paragraph(block, _style(10.5, spaceAfter=6))
        case Text():
            yield _paragraph(block, _style(8.5, spaceAfter=4))
        case Heading(text, anchor, verdict):
            markup = (f'<a name="{anchor}"/>' if anchor else "") + _markup(text)
            markup += f": {_markup(verdict)}" if verdict else ""
            yield platypus.Paragraph(markup, _style(11.5, _BOLD, spaceBefore=12, spaceAfter=4))
        case Facts(pairs):
            rows = [[_paragraph(name, bold), _paragraph(value, cell)] for name, value in pairs]
            yield _table(rows, [0.22 * width, 0.78 * width], 0)
        case PrintedTable():
            yield _grid(block, width)
        case Picture(figure, _):
            picture = io.BytesIO()
            figure.savefig(picture, format="png", dpi=_DPI, pil_kwargs={"compress_level": 1})
            across, high = figure.get_size_inches()
            yield platypus.Image(picture, width, width * high / across)
        case Signatures(roles):
            rows = [[_paragraph(each, bold) for each in ("", "Name", "Date", "Signature")]]
            rows += [
                [_paragraph(role, bold), _paragraph(name, cell), "", ""] for role, name in roles
            ]
            table = _table(rows, [share * width for share in (0.22, 0.28, 0.18, 0.32)], 1)
            table.setStyle(
                [("TOPPADDING", (0, 1), (-1, -1), 17), ("LINEBELOW", (0, 1), (-1, -1), 0.5, INK)]
            )
            yield platypus.KeepTogether(table)


def _grid(grid: PrintedTable, width: float) -> Flowable:
    """A table that fits `width`: the widest columns are narrowed, and their text wraps."""
    rows = [[each if isinstance(each, Text) else Text(each) for each in row] for row in grid.rows]
    wanted = [
        _PADDING
        + 1
        + max(
            _points(heading, _BOLD),
            *(_points(r[n].text, _BOLD if r[n].style else _FONT) for r in rows),
        )
        for n, heading in enumerate(grid.headings)
    ]
    most = width
    while sum(min(each, most) for each in wanted) > width:
        most -= 1
    sides = [enums.TA_RIGHT if n in grid.numbers else enums.TA_LEFT for n in range(len(wanted))]

    def cells(row: Sequence[str | Text], font: str) -> list[Flowable]:
        styles = (_style(_CELL_POINTS, font, alignment=side) for side in sides)
        return list(map(_paragraph, row, styles))

    table = [cells(grid.headings, _BOLD), *(cells(row, _FONT) for row in rows)]
    return _table(table, [min(each, most) for each in wanted], 1)


def _points(text: str, font: str) -> float:
    return float(pdfmetrics.stringWidth(text, font, _CELL_POINTS))


def _table(rows: Sequence[Sequence[Flowable]], widths: Sequence[float], headings: int) -> Flowable:
    every = (0, 0), (-1, -1)
    sides = {"LEFT": 0, "RIGHT": _PADDING, "TOP": 1.5, "BOTTOM": 2}
    style = [(f"{side}PADDING", *every, points) for side, points in sides.items()]
    return platypus.LongTable(
        rows,
        widths,
        repeatRows=headings,
        hAlign="LEFT",
        spaceBefore=3,
        spaceAfter=6,
        splitInRow=1,
        style=[
            *style,
            ("VALIGN", *every, "TOP"),
            ("FONT", *every, _FONT),
            ("LINEBELOW", *every, 0.4, _RULE),
        ],
    )
