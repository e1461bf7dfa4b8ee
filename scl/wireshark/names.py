"""What a data set's member is called in plain words, and its unit."""

import re

from scl import signals
from scl.reading.data_sets import Entry
from scl.reading.document import Ied
from scl.reading.elements import text

_REQUEST = signals.RequestMembers(
    "Request counter",
    "Inception past the second|µs",
    "Window start|µs",
    "Window end|µs",
    "Age of the fault|µs",
    "Frequency|Hz",
)
_REPLY = signals.ReplyMembers(
    "Counter answered",
    "Window start|µs",
    "Window end|µs",
    "Angle reference",
    *(f"{name}|A" for name in ("3I0", "IA", "IB", "IC")),
    *(f"Pre-fault {name}|A" for name in ("IA", "IB", "IC")),
)

# By the end of a data object's reference, once its node's number is taken out.
_MEANINGS = {
    **{
        re.sub(r"\d+\.", ".", reference, count=1): meaning
        for ours, meanings in ((signals.REQUEST, _REQUEST), (signals.reply_to(1), _REPLY))
        for reference, meaning in zip(ours, meanings, strict=True)
    },
    "PTRC.Tr": "Trip",
    "RREC.OpCls": "Reclose",
    "PSCH.TxPrm": "Permissive",
    "PSCH.TxBlk": "Block",
    "XCBR.Pos": "Breaker",
    "XSWI.Pos": "Switch",
    "RFLO.FltDiskm": "Fault distance|km",
    "MSQI.SeqA.c3": "I0|A",
    "MMXU.Hz": "Frequency|Hz",
    "MMXU.TotW": "Active power|W",
    "MMXU.TotVAr": "Reactive power|var",
    **dict.fromkeys(("MMXU.A.neut", "MMXU.A.res"), "3I0|A"),
    **{f"MMXU.A.phs{phase}": f"I{phase}|A" for phase in "ABC"},
    **{f"MMXU.PhV.phs{phase}": f"V{phase}|V" for phase in "ABC"},
}
_ASPECTS = {"q": " quality", "t": " time"}


def name_and_unit(ied: Ied, entry: Entry) -> tuple[str, str]:
    node_name, _, data_object = entry.leaf.data_object.partition(".")
    stem, attribute = node_name.rstrip("0123456789"), entry.leaf.attribute
    meaning = _MEANINGS.get(f"{stem}.{data_object}") or _MEANINGS.get(f"{stem[-4:]}.{data_object}")
    words, _, unit = (meaning or "").partition("|")
    steps = attribute.split(".")
    if "ang" in steps:
        aspect, unit = " angle", "deg"
    elif attribute in _ASPECTS:
        aspect, unit = _ASPECTS[attribute], ""
    else:
        aspect = " magnitude" if "mag" in steps[1:] else ""
        unit = _stated_unit(ied, entry.ld_inst, entry.leaf.data_object) or unit
    return f"{words}{aspect} ({entry.reference})" if words else entry.reference, unit


def _stated_unit(ied: Ied, ld_inst: str, data_object: str) -> str:
    """`kA`, where the file gives the data object's units."""
    node_name, _, path = data_object.partition(".")
    node = ied.nodes[ld_inst, node_name]
    multiplier, unit = (node.values(f"{path}.units.{name}") for name in ("multiplier", "SIUnit"))
    return "".join(text(each[0]) for each in (multiplier, unit) if each) if unit else ""
