"""A plan's `[signals]`, `[values]` and `[inputs]`, found in the SCD."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from processbus.wiring import Binding, Leaf, Member, Path, Publication
from scl.config import UnitConfig
from scl.devices.connections import Expected, binding, publication
from scl.devices.watched import (
    Served,
    phases_of,
    sent_flag,
    sent_value,
    served_value,
    subscribed_value,
    words_of,
)
from scl.errors import SclError
from scl.reading.document import Ied
from twinline.files.plan import Plan
from twinline.files.schema.plan.bench import PHASE_SUFFIXES
from twinline.files.syntax.documents import Refusal, shown, suggest, under
from twinline.files.syntax.keys import normalised

_UNITS = {"FltDiskm": "km", "Hz": "Hz"}  # the data objects whose names say their units

Words = Mapping[str, int]


class Value(NamedTuple):
    sender: Ied
    source: Binding | Served  # by GOOSE, or by MMS
    unit: str
    scale: float
    words: Words  # none for a measurement


class Input(NamedTuple):
    publisher: str  # the name of a unit, or the gocbRef of a block that only the script sends
    words: Words
    idle: float


def number_of(given: bool | float | str, words: Words) -> float:
    """The number that a plan's value stands for. `words` names an enumeration's values."""
    known = {normalised(word): number for word, number in words.items()}
    if normalised(given) in known:
        return known[normalised(given)]
    if isinstance(given, float) and (not words or given in words.values()):
        return given
    remedy = suggest(given, words) if words else "Give a number."
    raise Refusal((), f"cannot be {shown(given)}. {remedy}")


@contextmanager
def _named(table: str, name: str) -> Iterator[None]:
    try:
        with under(table, name):
            yield
    except SclError as error:
        if error.code != "unknown_signal":
            raise
        raise Refusal((table, name), f"= {error}") from None


def signals_of(plan: Plan, relay: Ied) -> Iterator[tuple[Ied, Binding]]:
    """Each signal's sender and binding. One given as three phases has only theirs."""
    for name, references in plan.table.signals.items():
        with _named("signals", name):
            found = [sent_flag(relay, each) for each in references]
        names = [name + suffix for suffix in PHASE_SUFFIXES]
        if len(found) == 1:
            found, names = [*found, *phases_of(found[0])], [name, *names]
        for each, origin in zip(names, found, strict=False):
            if each == name or each not in plan.table.signals:
                yield origin.block.ied, binding(each, origin, Expected.FLAG)


def values_of(plan: Plan, relay: Ied) -> dict[str, Value]:
    values = {}
    for name, table in plan.table.values.items():
        source: Binding | Served
        with _named("values", name):
            if origin := sent_value(relay, table.reference):
                sender, ld, leaf = origin.block.ied, origin.value.ld_inst, origin.value.leaf
                source = replace(binding(name, origin, Expected.VALUE), supervised=False)
            else:
                source = served_value(relay, table.reference)
                sender, ld, leaf = relay, source.ld_name, source.leaf
        unit = table.unit or _UNITS.get(leaf.data_object.partition(".")[2], "")
        values[name] = Value(sender, source, unit, table.scale, words_of(sender, ld, leaf))
    return values


def scripted(
    plan: Plan, relay: Ied, played: Collection[str], units: list[UnitConfig]
) -> tuple[dict[str, Input], tuple[tuple[str, Publication], ...], list[UnitConfig]]:
    """The inputs; the blocks that carry them, each with its IED; and the units.

    In a block, an input's member takes the input's name, so that only the script sets it.
    """
    blocks = {each.stream.gocb_ref: each for unit in units for each in unit.publications}
    of_units, own, inputs, taken = set(blocks), {}, {}, set()
    for name, table in plan.table.inputs.items():
        with _named("inputs", name):
            origin = subscribed_value(relay, table.reference)
            sender, value, sent = origin.block.ied, origin.value, publication(origin.block)
            gocb_ref, words = sent.stream.gocb_ref, words_of(sender, value.ld_inst, value.leaf)
            if sender.name in played:
                raise Refusal((), f"is sent by {sender.name}, which the plan plays. Remove one.")
            if (gocb_ref, value.path) in taken:
                raise Refusal((), "is an input already, by another name. Remove one.")
            with under("idle"):
                idle = number_of(table.idle, words) if "idle" in table.model_fields_set else 0
        taken.add((gocb_ref, value.path))
        sent, leaf = blocks.get(gocb_ref, sent), Leaf(name, "stVal", value.leaf.b_type)
        blocks[gocb_ref] = replace(sent, members=_with_leaf(sent.members, value.path, leaf))
        inputs[name] = Input(sender.name if gocb_ref in of_units else gocb_ref, words, idle)
        if gocb_ref not in of_units:
            own[gocb_ref] = sender.name
    units = [
        replace(unit, publications=tuple(blocks[p.stream.gocb_ref] for p in unit.publications))
        for unit in units
    ]
    return inputs, tuple((ied, blocks[gocb_ref]) for gocb_ref, ied in own.items()), units


def _with_leaf(members: tuple[Member, ...], path: Path, leaf: Leaf) -> tuple[Member, ...]:
    inner = members[path[0]]
    changed = leaf if isinstance(inner, Leaf) else _with_leaf(inner, path[1:], leaf)
    return *members[: path[0]], changed, *members[path[0] + 1 :]
