"""XML elements: parsed safely from bytes, walked within their namespace, and named in messages."""

import math
import re
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from functools import lru_cache
from itertools import islice
from typing import TypeAlias, cast

from charset_normalizer import from_bytes
from charset_normalizer.utils import any_specified_encoding
from lxml import etree

from scl.errors import SclError

Element: TypeAlias = etree._Element

SCL_NAMESPACE = "http://www.iec.ch/61850/2003/SCL"
MAX_BYTES = 256 * 2**20

_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*>", re.IGNORECASE)
# Comments and processing instructions are all that may stand before a DOCTYPE.
_INTERNAL_SUBSET = re.compile(
    rb"""(?:\s|<!--.*?-->|<\?.*?\?>)*+<!DOCTYPE(?:[^\[>"']|"[^"]*"|'[^']*')*+\[""", re.DOTALL
)
_UNICODE = ("ascii", "utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32")
_NAMES_SHOWN = 12
_LAST_NUMBERED_LINE = 65535


class _Parser(etree.XMLParser):
    """Carries the file's name, so that any element can say where it stands."""

    def __init__(self, file_name: str) -> None:
        super().__init__(
            encoding="utf-8", resolve_entities=False, no_network=True, strip_cdata=False
        )
        self.file_name = file_name


def parse_xml(content: bytes, name: str) -> Element:
    """The root element. libxml2 limits nesting to 256 levels and one text to 10 MB."""
    if len(content) > MAX_BYTES:
        raise too_large(name)
    text = _utf8(content).rstrip(b"\x00\x1a \t\r\n")
    if _INTERNAL_SUBSET.match(text):
        raise SclError(
            "xml_entities",
            f"{name}: its DOCTYPE makes declarations of its own. SCL has none, and entities are "
            "never resolved. Remove the DOCTYPE, and write out any entity that the file uses.",
        )
    try:
        return etree.fromstring(text, _Parser(name))
    except etree.XMLSyntaxError as error:
        problem = _syntax_problem(text, error)
        raise SclError("not_xml", f"{name}:{error.lineno or 1}: {problem}") from error


def _syntax_problem(text: bytes, error: etree.XMLSyntaxError) -> str:
    if not text.lstrip().startswith(b"<"):
        return "this is not XML. Give an SCD, CID, ICD, IID, SED or SSD file, and unpack any zip."
    if (error.lineno or 1) > text.count(b"\n") and not re.search(rb"</(\w+:)?SCL\s*>", text):
        return "the file ends before </SCL>, so it was cut short. Copy or export it again."
    reason = re.sub(r",? (line \d+, column|use XML_PARSE_HUGE|try XML_PARSE).*", "", error.msg)
    return (
        f"not readable as XML ({reason.strip()}). "
        "Mend that line, or export the file again from the tool that made it."
    )


def too_large(name: str) -> SclError:
    return SclError(
        "too_large",
        f"{name}: larger than the {MAX_BYTES >> 20} MB that an SCL file may be. "
        "Export only the bays that you need.",
    )


def _utf8(content: bytes) -> bytes:
    """The text as UTF-8, without the declaration, which an editor's Save As leaves untrue."""
    code_page = (any_specified_encoding(content) or "utf_8").replace("utf_8", "cp1252")
    readings = from_bytes(content, cp_isolation=[*_UNICODE, code_page], threshold=math.inf)
    best = max(readings, key=lambda each: each.encoding == "utf_8" and each.multi_byte_usage)
    text = str(best).lstrip("\ufeff")
    text = text if "\n" in text else text.replace("\r", "\n")
    return _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text).encode()


def adopt_strays(root: Element) -> list[Element]:
    """Give the root's namespace to elements that a script added with `xmlns=""`."""
    own, strays = namespace(root), []
    for each in list(root.iter("{}*")) if own else ():
        parent = next(each.iterancestors())
        if namespace(parent) == own and local_name(parent) not in ("Private", "Text"):
            each.tag = own + each.tag
            strays.append(each)
    return strays


def namespace(element: Element) -> str:
    """With its braces, ready to stand before a local name."""
    return element.tag[: element.tag.find("}") + 1]


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def children(element: Element, *names: str) -> Iterator[Element]:
    """Children in the parent's own namespace, whichever that is: others are a maker's own."""
    return element.iterchildren(*_qualified(element.tag, names))


@lru_cache(maxsize=256)
def _qualified(parent_tag: str, names: tuple[str, ...]) -> tuple[str, ...]:
    own = parent_tag[: parent_tag.find("}") + 1] or "{}"
    return tuple(own + name for name in names or "*")


def child(element: Element, name: str) -> Element | None:
    return next(children(element, name), None)


def descend(element: Element, *path: str) -> Iterator[Element]:
    """Every element at the end of a path of names."""
    level = children(element, path[0])
    for name in path[1:]:
        level = iter([each for parent in level for each in children(parent, name)])
    return level


def attribute(element: Element, name: str, default: str = "") -> str:
    """An attribute without stray spaces. An empty one counts as absent."""
    return (element.get(name) or "").strip() or default


def text(element: Element) -> str:
    """An element's text, even where a comment interrupts it."""
    own = element.text or ""
    return (own + "".join(each.tail or "" for each in element) if len(element) else own).strip()


def node_name(element: Element) -> str:
    """`PDIS1`, from an LN or from an FCDA, ExtRef or LNode that points to one."""
    get = element.get
    if get("lnClass") == "LLN0" or element.tag.endswith("LN0"):  # some tools number it
        return "LLN0"
    name = f"{get('prefix', '')}{get('lnClass', '')}{get('lnInst') or get('inst', '')}"
    return name.replace(" ", "")


def file_name(element: Element) -> str:
    return cast(_Parser, element.getroottree().parser).file_name


def line(element: Element) -> int:
    if (number := cast("int | None", element.sourceline) or 1) < _LAST_NUMBERED_LINE:
        return number
    # Further down, libxml2 gives the line on which the text after a start tag ends, if it has any.
    for each in element.iter("*"):
        if after := each.text if each.text or len(each) else each.tail:
            return cast(int, each.sourceline) - after.count("\n")
    parent = element.getparent()
    return number if parent is None else max(number, line(parent))


def error_at(element: Element, code: str, message: str) -> SclError:
    """An error that begins with the element's file, line and place in the model."""
    steps = (_step(each) for each in reversed([element, *element.iterancestors()]))
    place = ", ".join(step for step in steps if step) or local_name(element)
    return SclError(code, f"{file_name(element)}:{line(element)}: {place}: {message}")


def not_supported(element: Element, what: str) -> SclError:
    """For what the standard allows, and twinline does not do."""
    message = f"twinline does not do {what}. The file may well be right; leave this to other tools."
    return error_at(element, "not_supported", message)


def _step(element: Element) -> str:
    kind = local_name(element)
    if kind in ("LN", "LN0"):
        return node_name(element)
    if kind in ("AccessPoint", "SubNetwork", "SDI", "DAI"):
        return ""
    if kind in ("FCDA", "ExtRef") and not attribute(element, "intAddr"):
        return kind
    for key in ("intAddr", "name", "id", "cbName", "iedName", "inst"):
        if label := attribute(element, key):
            return f"{kind} {label[:80]}"
    return ""


def choices(names: Iterable[str], wrong: str = "") -> str:
    """Names for a message: the one that was probably meant, or else the first few."""
    some = list(islice(names, 200))
    if meant := get_close_matches(wrong[:80], some, n=1, cutoff=0.85):
        return meant[0]
    more = " and more" if len(some) > _NAMES_SHOWN else ""
    return ", ".join(some[:_NAMES_SHOWN]) + more or "(there are none)"
