"""The dataflow as SVG: a column for each IED and a row for each control block.

Lines never cross, so a station of any size stays readable. Shape, not colour alone, tells the
sender from its subscribers and Sampled Values from GOOSE.
"""

from collections.abc import Iterator
from html import escape

from scl.checks.dataflow import Dataflow, Flow

MAX_ROWS, MAX_COLUMNS = 400, 80

_ROW, _LEAST_COLUMN, _LETTER = 22, 34, 7.4  # in pixels: a height, and two widths
_LONGEST = 44  # characters of a name
_COLOURS = {"sv": "#1d4ed8", "goose": "#b45309"}
_STROKES = {"sv": 'stroke-width="4"', "goose": 'stroke-width="1.5"'}


def draw_dataflow(dataflow: Dataflow) -> str:
    """A self-contained `<svg>`, in which every name from the file is escaped."""
    everything = (*dataflow.flows, *dataflow.from_absent)
    flows = everything[:MAX_ROWS]
    involved = dict.fromkeys(n for f in flows for n in (f.ied, *(s.ied for s in f.subscribers)))
    present = set(dataflow.ieds)
    names = [*dict.fromkeys([*(n for n in dataflow.ieds if n in involved), *involved])]
    headings = [_short(n if n in present else f"{n} (absent)") for n in names[:MAX_COLUMNS]]
    labels = [_short(f"{flow.service} {flow.label}") for flow in flows]

    left = round(_LETTER * max(map(len, labels), default=0)) + 16
    longest = _LETTER * max(map(len, headings), default=0)
    slanted = len(headings) * (longest + 14) > 720
    pitch = _LEAST_COLUMN if slanted else round(max(longest + 14, 70))
    top = round(0.72 * longest) + 24 if slanted else 28
    columns = {name: left + pitch * i + pitch // 2 for i, name in enumerate(names[:MAX_COLUMNS])}
    bottom = top + _ROW * len(flows)
    width = max(left + pitch * len(columns) + (top if slanted else 0), 620)

    parts = [
        f'<rect y="{top + _ROW * row}" width="{width}" height="{_ROW}" fill="#f1f4f8"/>'
        for row in range(0, len(flows), 2)
    ]
    for x, heading in zip(columns.values(), headings, strict=True):
        place = f'transform="rotate(-45 {x} {top - 8})"' if slanted else 'text-anchor="middle"'
        parts.append(f'<path d="M{x} {top - 3}V{bottom}" stroke="#b8c0cc"/>')
        parts.append(
            f'<text x="{x}" y="{top - 8}" font-weight="600" {place}>{escape(heading)}</text>'
        )
    for row, (flow, label) in enumerate(zip(flows, labels, strict=True)):
        parts += _row(flow, label, top + _ROW * row + _ROW // 2, columns)
    key = "\u25a0 sends, \u25cb subscribes. Thick lines are Sampled Values, thin ones GOOSE."
    notes = [key]
    if len(everything) > MAX_ROWS or len(names) > MAX_COLUMNS:
        notes.append(f"Only the first {MAX_ROWS} control blocks and {MAX_COLUMNS} IEDs are drawn.")
    parts += [
        f'<text x="4" y="{bottom + _ROW * n}">{note}</text>' for n, note in enumerate(notes, 1)
    ]
    height = bottom + _ROW * len(notes) + 8
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
            f'width="{width}" height="{height}" role="img" font-family="system-ui, sans-serif" '
            'font-size="12" fill="#1c2430" aria-label="Who subscribes to each control block">',
            *parts,
            "</svg>",
        ]
    )


def _row(flow: Flow, label: str, y: int, columns: dict[str, int]) -> Iterator[str]:
    colour = _COLOURS[flow.kind]
    yield f'<text x="4" y="{y + 4}">{escape(label)}</text>'
    heard = [each for each in flow.subscribers if each.ied in columns]
    ends = [columns[name] for name in (flow.ied, *(each.ied for each in heard)) if name in columns]
    if len(ends) > 1:
        yield f'<path d="M{min(ends)} {y}H{max(ends)}" stroke="{colour}" {_STROKES[flow.kind]}/>'
    for each in heard:
        yield (
            f'<circle cx="{columns[each.ied]}" cy="{y}" r="5.5" fill="#fff" stroke="{colour}" '
            f'stroke-width="2"><title>{escape(", ".join((each.ied, *each.inputs[:40])))}</title>'
            "</circle>"
        )
    if flow.ied in columns:
        x = columns[flow.ied]
        yield f'<rect x="{x - 6}" y="{y - 6}" width="12" height="12" fill="{colour}"/>'


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST else f"{name[:21]}\u2026{name[-22:]}"
