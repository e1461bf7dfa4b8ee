"""A device's control blocks and ExtRefs, as the publications and bindings that it runs on."""

from collections.abc import Iterable
from dataclasses import replace
from enum import Enum

from processbus.streams import SvStream
from processbus.wiring import Binding, Publication
from scl.errors import SclError
from scl.reading.data_sets import reference_of
from scl.reading.document import ControlBlock, Ied
from scl.reading.elements import Element, attribute, choices, error_at
from scl.reading.inputs import Origin, angle_name, is_bound
from scl.reading.streams import (
    check_timing,
    counts_per_cycle,
    goose_stream,
    sv_stream,
)

_INTEGERS = ("INT8", "INT16", "INT32", "INT64", "INT8U", "INT16U", "INT24U", "INT32U")


class Expected(Enum):
    """What an input must be bound to: the words for it, and the types that will do."""

    FLAG = "a boolean", ("BOOLEAN",)
    POSITION = "a switch's position (Dbpos)", ("Dbpos",)
    INTEGER = "an integer", _INTEGERS
    ANALOGUE = "a measured value", ("FLOAT32", "FLOAT64", *_INTEGERS)
    VALUE = "one value", ("BOOLEAN", "Dbpos", "Enum", "FLOAT32", "FLOAT64", *_INTEGERS)

    def __init__(self, words: str, b_types: tuple[str, ...]) -> None:
        self.words, self.b_types = words, b_types


def bound_inputs(ied: Ied) -> dict[str, Element]:
    """The bound ExtRefs by intAddr. Tools add one for `q` or `ang`, which come with the value."""
    found: dict[str, Element] = {}
    bound = [each for each in ied.ext_refs if is_bound(each)]
    for ext_ref in sorted(bound, key=_is_companion):
        name = attribute(ext_ref, "intAddr")
        if name in found and not _is_companion(ext_ref):
            raise error_at(ext_ref, "duplicate_input", "the input is bound twice. Remove one.")
        if name or not _is_companion(ext_ref):
            found.setdefault(name, ext_ref)
    return found


def _is_companion(ext_ref: Element) -> bool:
    name = attribute(ext_ref, "daName")
    return name in ("q", "t") or "ang" in name.split(".")


def unknown_input(ext_ref: Element, known: Iterable[str]) -> SclError:
    name = attribute(ext_ref, "intAddr")
    return error_at(
        ext_ref,
        "unknown_input",
        f"the device has no input {name!r}. Set intAddr to one of: {choices(known, name)}.",
    )


def binding(signal: str, origin: Origin, expected: Expected) -> Binding:
    value = origin.value
    if not value.leaf.b_type:
        raise origin.block.data_set.errors[0]
    if origin.block.kind != "goose" or value.leaf.b_type not in expected.b_types:
        raise error_at(
            origin.ext_ref,
            "mismatched_input",
            f"{reference_of(origin.ext_ref)} is {value.leaf.b_type} in {origin.block.label}. "
            f"Bind this input to {expected.words} sent by GOOSE.",
        )
    angle, quality, time = (
        entry.path if name and (entry := origin.beside(value, name)) else None
        for name in (angle_name(value), "q", "t")
    )
    stream = goose_stream(origin.block)
    found = Binding(signal, stream, value.path, angle, quality, time, value.leaf.b_type)
    if angle and value.leaf.attribute.endswith(".i"):
        node, _, data_object = value.leaf.data_object.partition(".")
        factor, offset = origin.block.ied.nodes[value.ld_inst, node].scaling(
            f"{data_object}.angSVC"
        )
        return replace(found, angle_scaling=(factor or 1.0, offset))
    return found


def publication(block: ControlBlock) -> Publication:
    check_timing(block)
    if block.data_set.errors:
        raise block.data_set.errors[0]
    return Publication(goose_stream(block), tuple(block.data_set.members))


def samples_at(block: ControlBlock, frequency_hz: float) -> SvStream:
    """A stream for use on a line of this frequency."""
    rated_hz = block.ied.rated_frequency_hz if counts_per_cycle(block) else None
    if rated_hz and rated_hz != frequency_hz:
        raise error_at(
            block.element,
            "frequency_mismatch",
            f"it samples a {rated_hz:g} Hz system, but the line is {frequency_hz:g} Hz. "
            "Give the line, HzRtg and nomFreq the same frequency.",
        )
    return sv_stream(block, frequency_hz)
