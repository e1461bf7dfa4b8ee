"""The channels of a Sampled Values stream: which quantity each carries, and at what scale."""

import re
from collections import Counter
from dataclasses import dataclass

from scl.reading.data_sets import DataSet, Entry
from scl.reading.document import ControlBlock
from scl.reading.elements import error_at
from scl.reading.nodes import split_name
from scl.signals import SYNC_VOLTAGE, SYNC_VT_PREFIX

# Amperes and volts per count in 9-2LE and IEC 61869-9, for a file that gives no sVC.
_USUAL_SCALES = {"I": 0.001, "V": 0.01}

MAX_CHANNELS = 180

_LETTERS = {"TCTR": "I", "TVTR": "V"}
_PHASES = "ABCN"
# For a file whose templates do not describe its own data set.
_TYPES_BY_NAME = {"instMag.i": "INT32", "q": "Quality"}
# The prefixes of 9-2LE (I01A, UnnN), and L1 to L3.
_PHASE_PREFIX = re.compile(r"[IUV](?:\d*|nn)([ABCN])|L([123])")


@dataclass(frozen=True)
class Channel:
    entry: Entry
    quantity: str | None  # IA IB IC IN VA VB VC VN, or VS
    group: int  # 1 for the stream's first channel of this quantity, 2 for the next
    scale: float


def value_entries(data_set: DataSet) -> list[Entry]:
    """One entry for each channel. Templates often give a sample a `t` that is never sent."""
    if len(data_set.entries) > 3 * MAX_CHANNELS:
        raise error_at(
            data_set.element,
            "sample_layout",
            f"no frame has room for more than {MAX_CHANNELS} channels. Split the data set.",
        )
    return [each for each in data_set.entries if each.leaf.attribute not in ("q", "t")]


def channels_of(block: ControlBlock) -> list[Channel]:
    entries = _checked_entries(block.data_set)
    quantities: dict[Entry, str] = {}
    for ln_class, letter in _LETTERS.items():
        alike = [each for each in entries if node_parts(each)[1] == ln_class]
        for entry, phase in zip(alike, _phases(block, alike), strict=True):
            syncs = letter == "V" and node_parts(entry)[0] == SYNC_VT_PREFIX
            quantities[entry] = SYNC_VOLTAGE if syncs else letter + phase
    seen: Counter[str | None] = Counter()
    channels = []
    for entry in entries:
        quantity = quantities.get(entry)
        seen[quantity] += 1
        scale = _scale(block, entry, _USUAL_SCALES[(quantity or "I")[0]])
        channels.append(Channel(entry, quantity, seen[quantity], scale))
    return channels


def node_parts(entry: Entry) -> tuple[str, str, str]:
    return split_name(entry.leaf.data_object)[0]


def _checked_entries(data_set: DataSet) -> list[Entry]:
    values = value_entries(data_set)
    sent = [each for each in data_set.entries if each.leaf.attribute != "t" or len(each.path) == 1]
    types = [each.leaf.b_type or _TYPES_BY_NAME.get(each.leaf.attribute) for each in sent]
    if sent and types == ["INT32", "Quality"] * (len(sent) // 2):
        return values
    if data_set.errors:
        raise data_set.errors[0]
    raise error_at(
        data_set.element,
        "sample_layout",
        "twinline reads only samples that are laid out as in 9-2LE and IEC 61869-9. "
        "To use these, give each channel an INT32 value (instMag.i) and then its q.",
    )


def _phases(block: ControlBlock, entries: list[Entry]) -> list[str]:
    """By the substation section, else by the prefixes, else by the custom of A, B, C, N."""
    phases, nodes = block.ied.document.phases, [node_parts(each) for each in entries]
    stated = [phases.get((block.ied.name, e.ld_inst, "".join(node_parts(e)))) for e in entries]
    if all(phase in tuple(_PHASES) for phase in stated):
        return [phase for phase in stated if phase]
    prefixes = [_PHASE_PREFIX.fullmatch(prefix) for prefix, _, _ in nodes]
    if all(prefixes):
        return [found[1] or _PHASES[int(found[2]) - 1] for found in prefixes if found]
    numbers = [int(inst[-9:] or 1) - 1 for _, _, inst in nodes]
    places = numbers if len(set(numbers)) == len(nodes) else range(len(nodes))
    without_neutrals = len(nodes) % 4 != 0 and len(nodes) % 3 == 0 and max(places) < len(nodes)
    return [_PHASES[place % (3 if without_neutrals else 4)] for place in places]


def _scale(block: ControlBlock, entry: Entry, usual: float) -> float:
    if not entry.leaf.b_type:
        return usual
    node_name, _, data_object = entry.leaf.data_object.partition(".")
    node = block.ied.nodes[entry.ld_inst, node_name]
    multiplier = node.multiplier(data_object)
    # With no sVC, a multiplier such as m is itself the size of a count.
    return multiplier * (node.scale(f"{data_object}.sVC") or (1 if multiplier < 1 else usual))
