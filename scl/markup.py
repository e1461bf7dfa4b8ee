"""XML written as indented lines of text, which is several times quicker than building a tree."""

import re
from collections.abc import Iterable

Lines = list[str]

_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\n": "&#10;", "\t": "&#9;"}
_SPECIAL = re.compile('[&<>"\x00-\x1f\ud800-\udfff\ufffe\uffff]')


def escaped(text: str) -> str:
    """Safe as an attribute or as content. What XML cannot hold at all becomes U+FFFD."""
    return _SPECIAL.sub(lambda found: _ESCAPES.get(found[0], "\ufffd"), text)


def decimal(value: float) -> str:
    """Ten digits: more than any setting needs, and too few to show a platform's rounding."""
    return f"{value + 0.0:.10g}"


def nested(start: str, content: Iterable[str] = ()) -> Lines:
    """The element whose start tag holds `start`, such as `LN inst="1"`."""
    inner = ["  " + line for line in content]
    return [f"<{start}>", *inner, f"</{start.partition(' ')[0]}>"] if inner else [f"<{start}/>"]
