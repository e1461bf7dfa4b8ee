"""The channels of a Sampled Values stream: which quantity each carries, and at what scale."""

import re
from collections import Counter
from dataclasses import dataclass

from scl.reading.data_sets import DataSet, Entry
from scl.reading.document import ControlBlock
from scl.reading.elements import attribute, mistake, text
from scl.reading.literals import number
from scl.reading.nodes import LogicalNode

# Amperes and volts per count in 9-2LE and IEC 61869-9, for a file that gives no sVC.
USUAL_SCALES = {"I": 0.001, "V": 0.01}

_LETTERS = {"TCTR": "I", "TVTR": "V"}
_PHASES = "ABCN"
# The prefixes of 9-2LE (I01A, UnnN), and L1 to L3.
_PHASE_PREFIX = re.compile(r"[IUV](?:\d*|nn)([ABCN])|L([123])")


@dataclass(frozen=True)
class Channel:
    entry: Entry
    quantity: str | None  # IA IB IC IN VA VB VC VN
    group: int  # 1 for the stream's first channel of this quantity, 2 for the next
    scale: float


def value_entries(data_set: DataSet) -> list[Entry]:
    """One entry for each channel. Templates often give a sample a `t` that is never sent."""
    return [each for each in data_set.entries if each.leaf.attribute not in ("q", "t")]


def channels_of(block: ControlBlock) -> list[Channel]:
    entries = _checked_entries(block.data_set)
    nodes = [block.ied.nodes[e.ld_inst, e.leaf.data_object.partition(".")[0]] for e in entries]
    quantities: dict[LogicalNode, str] = {}
    for ln_class, letter in _LETTERS.items():
        alike = [node for node in nodes if node.ln_class == ln_class]
        for node, phase in zip(alike, _phases(block, alike), strict=True):
            quantities[node] = letter + phase
    seen: Counter[str | None] = Counter()
    channels = []
    for entry, node in zip(entries, nodes, strict=True):
        quantity = quantities.get(node)
        seen[quantity] += 1
        channels.append(Channel(entry, quantity, seen[quantity], _scale(node, entry)))
    return channels


def _checked_entries(data_set: DataSet) -> list[Entry]:
    if data_set.faults:
        raise data_set.faults[0]
    sent = [each for each in data_set.entries if each.leaf.attribute != "t" or len(each.path) == 1]
    types = [each.leaf.b_type for each in sent]
    if not sent or types != ["INT32", "Quality"] * (len(sent) // 2):
        raise mistake(
            data_set.element,
            "sample_layout",
            "its samples are not laid out as in 9-2LE and IEC 61869-9. "
            "Give each channel an INT32 value (instMag.i) and then its q.",
        )
    return sent[::2]


def _phases(block: ControlBlock, nodes: list[LogicalNode]) -> list[str]:
    """By the substation section, else by the prefixes, else by the custom of A, B, C, N."""
    stated = [block.ied.document.phases.get((block.ied.name, n.ld_inst, n.name)) for n in nodes]
    if all(phase in tuple(_PHASES) for phase in stated):
        return [phase for phase in stated if phase]
    prefixes = [_PHASE_PREFIX.fullmatch(attribute(node.element, "prefix")) for node in nodes]
    if all(prefixes):
        return [found[1] or _PHASES[int(found[2]) - 1] for found in prefixes if found]
    numbers = [attribute(node.element, "inst") for node in nodes]
    distinct = {int(each) for each in numbers if re.fullmatch("[0-9]{1,12}", each)}
    places = [int(n) - 1 for n in numbers] if len(distinct) == len(nodes) else range(len(nodes))
    without_neutrals = len(nodes) % 4 != 0 and len(nodes) % 3 == 0 and max(places) < len(nodes)
    return [_PHASES[place % (3 if without_neutrals else 4)] for place in places]


def _scale(node: LogicalNode, entry: Entry) -> float:
    data_object = entry.leaf.data_object.partition(".")[2]
    offset = node.value(f"{data_object}.sVC.offset")
    if offset is not None and number(text(offset) or "0", offset, "sVC.offset"):
        raise mistake(offset, "bad_value", "samples with an offset are not supported. Set it to 0.")
    given = node.value(f"{data_object}.sVC.scaleFactor")
    if given is None or not text(given):
        return USUAL_SCALES[_LETTERS.get(node.ln_class, "I")]
    scale = number(text(given), given, "sVC.scaleFactor", -1e6, 1e6)
    if abs(scale) < 1e-12:
        raise mistake(given, "bad_value", "sVC.scaleFactor is 0. Give the value of one count.")
    return scale
