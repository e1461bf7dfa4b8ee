"""Add elements to another maker's file, in the schema's order and in the file's own indentation."""

from collections.abc import Iterable

from lxml import etree

from scl.markup import escaped
from scl.reading.document import Document
from scl.reading.elements import Element, children, local_name, namespace

# The order of children that the schema asks for, for each parent that gains some.
_ORDER = (
    *("Text", "Private", "Header", "Substation", "Communication", "IED", "DataTypeTemplates"),
    *("Line", "Process", "BitRate", "ConnectedAP", "Address", "GSE", "SMV", "PhysConn", "FCDA"),
    *("DataSet", "ReportControl", "LogControl", "DOI", "Inputs", "Log", "GSEControl"),
    *("SampledValueControl", "SettingControl", "LNodeType", "DOType", "DAType", "EnumType"),
)


def insert(parent: Element, lines: Iterable[str]) -> list[Element]:
    """Each element of `lines` goes after the last one of its kind."""
    indent = _indent(parent, 1)
    own = escaped(namespace(parent).strip("{}"))
    added = list(etree.fromstring(f'<new xmlns="{own}">{indent.join(lines)}</new>'))
    if not len(parent):
        parent.text = _indent(parent, 0)
    for element in added:
        earlier = _ORDER[: _ORDER.index(local_name(element)) + 1]
        later = next((e for e in children(parent) if local_name(e) not in earlier), None)
        before = list(children(parent, *earlier))
        if before:
            element.tail, before[-1].tail = before[-1].tail, indent
            parent.insert(parent.index(before[-1]) + 1, element)
        elif later is not None:
            element.tail = indent
            parent.insert(parent.index(later), element)
        else:
            element.tail = _indent(parent, 0)
            parent.text = indent
            parent.append(element)
    return added


def _indent(parent: Element, deeper: int) -> str:
    """The line break before the children of `parent`, or with 0 before its own tags."""
    if deeper and len(parent) and parent.text and parent.text.isspace():
        return "\n" + parent.text.rpartition("\n")[2]
    above = parent.getparent()
    return ("\n" if above is None else _indent(above, 1)) + "  " * deeper


def serialised(document: Document) -> bytes:
    root = document.root
    # One by one, since lxml would run the comments around the root into its line.
    parts = (*reversed(list(root.itersiblings(preceding=True))), root, *root.itersiblings())
    lines = (etree.tostring(each, encoding="utf-8", xml_declaration=False) for each in parts)
    content = b"\n".join([b'<?xml version="1.0" encoding="UTF-8"?>', *lines, b""])
    return content.replace(b"\n", b"\r\n") if document.crlf else content
