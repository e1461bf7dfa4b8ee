"""The logical nodes and GOOSE members that protection elements declare."""

import re
from collections.abc import Iterable, Iterator, Sequence

from scl import signals
from scl.building.device import Node, Part
from scl.building.links import BLOCKS
from scl.declarations import PHASES, AnalogueOutput, BinaryOutput, ProtectionElement
from scl.errors import SclError
from scl.reading.nodes import split_name
from scl.settings.standard import object_types

# Every protection function's start and operation, but of the pilot schemes only the main one's.
_INDICATED = re.compile(
    r"\w*P(?!SCH|TRC)[A-Z]{3}\d+\.(Str|Op)|PTRC1\.Str|PSCH1\.(Op|Rx\w+)|TVTR1\.FuFail"
)
_VALUES = {"SPS": ("ST", "stVal"), "MV": ("MX", "mag.f")}


def element_nodes(elements: Sequence[ProtectionElement]) -> Iterator[Node]:
    descriptions = {name: desc for each in elements for name, desc in each.nodes.items()}
    objects: dict[str, dict[str, str]] = {name: {} for name in descriptions}
    enumerations = {}
    for element in elements:
        declared = [
            (shown, {shown.partition(".")[2]: _type_of(shown, each)})
            for each in element.shown.values()
            for shown in each.shown.split()
        ]
        for each in element.settings.values():
            declared += [(each.data_object, object_types(each))] if each.data_object else []
            if each.words:
                enumerations[each.kind.__name__] = {text: n for n, text in each.words.values()}
        for data_object, types in declared:
            if (own := objects.get(data_object.partition(".")[0])) is None:
                message = f"{element.name} names {data_object}, but no such node. Add it to nodes."
                raise SclError("no_node", message)
            own |= {name: max(kind, own.get(name, "")) for name, kind in types.items()}
    for name, desc in descriptions.items():
        (prefix, ln_class, inst), _ = split_name(name)
        kind = f"{ln_class}_{prefix}{inst}"
        yield Node(kind, int(inst), desc, prefix, (), objects[name], enumerations)


def _type_of(data_object: str, output: BinaryOutput) -> str:
    """A start is an ACD, an operation an ACT, and any other status an SPS."""
    if isinstance(output, AnalogueOutput):
        return "MV"
    name = data_object.partition(".")[2]
    acts = output.trip or output.by_phase or name.startswith(("Op", "Tr", "Tx", "Rx"))
    starts = output.start or name in ("Str", "Dir")
    return ("ACD" if starts else "ACT" if acts else "SPS") + "_Phases" * output.by_phase


def sent_members(elements: Sequence[ProtectionElement], block: str) -> list[Part]:
    """Those of the first release stand first, where its subscribers expect them."""
    members: list[Part] = []
    for each in (output for element in elements for output in element.outputs.values()):
        if each.sent_to and BLOCKS[each.sent_to] == block:
            data_object = each.shown.split()[0]
            fc, value = _VALUES.get(_type_of(data_object, each), ("ST", "general"))
            names = (value, *PHASES * each.by_phase, "q")
            members += (Part(data_object, fc, name) for name in names)
    first = (signals.TRIP, signals.SEND_PERMISSIVE, signals.SEND_BLOCK)
    return sorted(
        dict.fromkeys(members),
        key=lambda each: each.data_object not in first or each.attribute in PHASES,
    )


def indicated_members(nodes: Iterable[Node]) -> Iterator[Part]:
    for node in nodes:
        for name, kind in node.objects.items():
            if _INDICATED.fullmatch(data_object := f"{node.name}.{name}"):
                names = ["stVal" if kind == "SPS" else "general"]
                names += ["dirGeneral"] * kind.startswith("ACD")
                names += PHASES * kind.endswith("_Phases")
                yield from (Part(data_object, "ST", each) for each in (*names, "q"))
