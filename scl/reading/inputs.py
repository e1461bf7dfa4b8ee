"""Follow an ExtRef to the control block that carries it, and to its place in the data set."""

from dataclasses import dataclass

from scl.reading.data_sets import Entry, reference_of
from scl.reading.document import ControlBlock, Ied, Kind
from scl.reading.elements import Element, attribute, choices, error_at, not_supported

SERVICES: dict[str, Kind] = {"GOOSE": "goose", "SMV": "sv"}

# What a data object stands for, best first: a value that is not deadbanded is fresher.
NATURAL_VALUES = (
    "stVal",
    "general",
    *(f"{holder}.{form}" for form in "fi" for holder in ("instCVal.mag", "cVal.mag")),
    *(f"{holder}.{form}" for form in "fi" for holder in ("instMag", "mag")),
)


@dataclass(frozen=True)
class Origin:
    """The part of another device's data set that an ExtRef names."""

    ext_ref: Element
    block: ControlBlock
    entries: list[Entry]

    @property
    def value(self) -> Entry:
        """The attribute that is named, or else the data object's natural value."""
        found = natural_value(self.entries)
        if found is None:
            raise error_at(
                self.ext_ref,
                "mismatched_input",
                f"{reference_of(self.ext_ref)} is not one value in {self.block.label}. With doName "
                f"and daName, name one of: {choices(each.reference for each in self.entries)}.",
            )
        return found

    def beside(self, value: Entry, name: str) -> Entry | None:
        """Another attribute of the value's data object, if the data set has it."""
        found = self.block.data_set.within.get((value.ld_inst, f"{value.leaf.data_object}.{name}"))
        return found[0] if found else None


def natural_value(entries: list[Entry]) -> Entry | None:
    if len({each.leaf.data_object for each in entries}) != 1:
        return None
    by_name = {each.leaf.attribute: each for each in reversed(entries)}
    if len(by_name) == 1:
        return entries[0]
    return next((by_name[name] for name in NATURAL_VALUES if name in by_name), None)


def angle_name(value: Entry) -> str | None:
    """`cVal.ang.f` for `cVal.mag.f`; None for what is not a phasor's magnitude."""
    name = value.leaf.attribute
    return name.replace(".mag.", ".ang.") if ".mag." in name else None


def is_bound(ext_ref: Element) -> bool:
    return bool(attribute(ext_ref, "iedName"))


def comes_by_bus(subscriber: Ied, ext_ref: Element) -> bool:
    """Bound, and neither to a report nor to a signal that stays within the IED."""
    name, service = attribute(ext_ref, "iedName"), attribute(ext_ref, "serviceType")
    return bool(name) and (service in SERVICES if service else name not in ("@", subscriber.name))


def origin_of(subscriber: Ied, ext_ref: Element) -> Origin:
    name, ieds = attribute(ext_ref, "iedName"), subscriber.document.ieds
    publisher = subscriber if name == "@" else ieds.get(name)
    if publisher is None:
        raise error_at(
            ext_ref,
            "absent_ied",
            f"IED {name!r} is not in this file. Add it, unbind the input, or use one of: "
            f"{choices(ieds)}.",
        )
    ld_inst, reference = attribute(ext_ref, "ldInst"), reference_of(ext_ref)
    service = SERVICES.get(attribute(ext_ref, "serviceType"))
    named = _named_block(publisher, ext_ref)
    if named and service and service != named.kind:
        raise error_at(
            ext_ref,
            "mismatched_input",
            f"serviceType is {attribute(ext_ref, 'serviceType')}, but {named.label} is the other "
            "kind of control block. Mend serviceType or srcCBName.",
        )
    if named and not attribute(ext_ref, "doName"):
        return Origin(ext_ref, named, named.data_set.entries)
    key = (ld_inst, reference)
    for block in [named] if named else publisher.carriers.get(key, {}).values():
        if service in (None, block.kind) and key in block.data_set.within:
            return Origin(ext_ref, block, block.data_set.within[key])
    for gsse in () if named else publisher.gsse_blocks.values():  # it has no data set to search
        raise not_supported(gsse, "GSSE")
    searched = f"the data set of {named.label}" if named else f"any data set that {name} sends"
    raise error_at(
        ext_ref,
        "not_published",
        f"{ld_inst}/{reference} is not in {searched}. Add it to that data set and raise confRev, "
        "or bind the input to a member that is sent.",
    )


def _named_block(publisher: Ied, ext_ref: Element) -> ControlBlock | None:
    name = attribute(ext_ref, "srcCBName")
    if not name:
        return None
    ld_inst = attribute(ext_ref, "srcLDInst", attribute(ext_ref, "ldInst"))
    if (ld_inst, name) in publisher.gsse_blocks:
        raise not_supported(publisher.gsse_blocks[ld_inst, name], "GSSE")
    if (ld_inst, name) not in publisher.blocks_by_name:
        known = (f"{block.node.ld_inst}/{block.name}" for block in publisher.blocks)
        raise error_at(
            ext_ref,
            "unknown_control_block",
            f"{publisher.name} has no control block {ld_inst}/{name}. "
            f"Set srcLDInst and srcCBName to one of: {choices(known)}.",
        )
    return publisher.blocks_by_name[ld_inst, name]
