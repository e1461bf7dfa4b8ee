"""Bind a later-binding input of another maker's device to the trip of one of our relays."""

from collections import Counter

from scl import signals
from scl.binding.choosing import choose
from scl.building.links import TRIP
from scl.reading.document import Document
from scl.reading.elements import Element, attribute, descend
from scl.reading.inputs import is_bound
from scl.reading.nodes import split_name


def bind_to_trip(document: Document, relay: str, wanted: str, option: str) -> str:
    """Returns the input's name. The input after it is bound too, if it takes the quality."""
    candidates: dict[str, Element] = {}
    for ied in document.all_ieds:
        repeats = Counter(attribute(each, "intAddr") for each in ied.ext_refs)
        for node in ied.all_nodes:
            for ext_ref in filter(_takes_a_flag, descend(node.element, "Inputs", "ExtRef")):
                name = attribute(ext_ref, "intAddr")
                # Makers repeat an intAddr in every node of a kind.
                place = f"{node.ld_inst}/{node.name}/" if repeats[name] > 1 else ""
                candidates.setdefault(f"{ied.name}/{place}{name}", ext_ref)
    ext_ref = choose(document, candidates, wanted, "free GOOSE input for a trip", option)
    _bind(ext_ref, relay, "general")
    after = next(ext_ref.itersiblings(ext_ref.tag), None)
    if after is not None and _takes_quality_of(after, ext_ref):
        _bind(after, relay, "q")
    return next(name for name, each in candidates.items() if each is ext_ref)


def _takes_a_flag(ext_ref: Element) -> bool:
    service = attribute(ext_ref, "pServT") or attribute(ext_ref, "serviceType", "GOOSE")
    return (
        not is_bound(ext_ref)
        and bool(attribute(ext_ref, "intAddr"))
        and service == "GOOSE"
        and attribute(ext_ref, "pDA") in ("", "general", "stVal")
        and attribute(ext_ref, "pDO") != "Pos"
        and not attribute(ext_ref, "intAddr").endswith(("/q", ".q"))
    )


def _takes_quality_of(ext_ref: Element, value: Element) -> bool:
    name = attribute(ext_ref, "intAddr")
    is_quality = attribute(ext_ref, "pDA") == "q" or name.endswith(("/q", ".q"))
    is_alike = attribute(value, "intAddr").startswith(name.removesuffix("q"))
    return is_quality and is_alike and not is_bound(ext_ref)


def _bind(ext_ref: Element, relay: str, da_name: str) -> None:
    (_, ln_class, inst), do_name = split_name(signals.TRIP)
    source = {
        "iedName": relay,
        "ldInst": signals.IED_LD,
        "lnClass": ln_class,
        "lnInst": inst,
        "doName": do_name,
        "daName": da_name,
        "serviceType": "GOOSE",
        "srcLDInst": signals.IED_LD,
        "srcLNClass": "LLN0",
        "srcCBName": TRIP,
    }
    for name in ("prefix", "srcPrefix", "srcLNInst"):
        if ext_ref.get(name) is not None:
            del ext_ref.attrib[name]
    for name, value in source.items():
        ext_ref.set(name, value)
