"""Control blocks that cannot be sent, that look doubtful, or that clash with each other."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from processbus.codec.link import format_mac
from processbus.ranges import (
    MAC_ENDINGS,
    MAC_PREFIXES,
    RATES_HZ,
    SV_APPIDS,
    VALID_APPIDS,
)
from scl.errors import SclError
from scl.reading import streams
from scl.reading.channels import channels_of
from scl.reading.document import ControlBlock, Document
from scl.reading.elements import attribute, choices, error_at, not_supported

_CONSEQUENCES = {
    "appid_clash": "subscribers must tell them apart by name",
    "mac_clash": "a switch cannot filter them apart",
    "id_clash": "a subscriber may take one for another",
}
_USUAL_PER_CYCLE = (80, 96, 256, 288)


def block_errors(document: Document) -> Iterator[SclError]:
    for block in document.blocks:
        for check in (_address, _members, _revision, _rate, _sendable):
            try:
                yield from check(block)
            except SclError as error:
                yield error
    for ied in document.all_ieds:
        yield from (not_supported(each, "GSSE") for each in ied.gsse_blocks.values())
    yield from _clashes(document)
    yield from _stray_addresses(document)


def _address(block: ControlBlock) -> Iterator[SclError]:
    address, holder = streams.address_of(block), block.addresses[0]
    spans = VALID_APPIDS[block.kind]
    if not any(address.appid in span for span in spans):
        usual = " or ".join(f"{span[0]:04X} to {span[-1]:04X}" for span in spans)
        problem = "means that none is set" if address.appid == 0 else "is out of range"
        yield error_at(holder, "appid_range", f"APPID {address.appid:04X} {problem}. Use {usual}.")
    prefix, ending = MAC_PREFIXES[block.kind], int.from_bytes(address.mac[4:])
    if not address.mac.startswith(prefix) or ending not in MAC_ENDINGS:
        problem = "outside the recommended range" if address.mac[0] & 1 else "not multicast"
        yield error_at(
            holder,
            "mac_range",
            f"{format_mac(address.mac)} is {problem}. Use {format_mac(prefix)}-00-00 to 01-FF.",
        )


def _members(block: ControlBlock) -> Iterator[SclError]:
    if not block.data_set.members:
        yield error_at(block.data_set.element, "empty_data_set", "it has no member. Add an FCDA.")
    if block.data_set.errors:
        yield block.data_set.errors[0]


def _revision(block: ControlBlock) -> Iterator[SclError]:
    if not attribute(block.element, "confRev"):
        yield error_at(block.element, "conf_rev", "confRev is not given, so 1 is taken. Give it.")
    elif streams.conf_rev(block) == 0:
        yield error_at(block.element, "conf_rev", "confRev 0 is reserved. Count from 1.")


def _rate(block: ControlBlock) -> Iterator[SclError]:
    if block.kind != "sv":
        return
    smp_rate, smp_mod = streams.sample_rate(block)
    per_cycle = streams.counts_per_cycle(block)
    if smp_mod == streams.SAMPLE_MODES["SmpPerPeriod"] and not per_cycle:
        advice = 'a cycle cannot be meant, and is read as a second. Add smpMod="SmpPerSec"'
        yield error_at(block.element, "doubtful_rate", f"smpRate {smp_rate} {advice}.")
    elif smp_rate not in (_USUAL_PER_CYCLE if per_cycle else RATES_HZ):
        yield error_at(
            block.element,
            "doubtful_rate",
            f"{smp_rate} samples a {'cycle' if per_cycle else 'second'} is no rate of 9-2LE or "
            "IEC 61869-9. Check smpRate and smpMod.",
        )


def _sendable(block: ControlBlock) -> Iterable[SclError]:
    """Raises what would stop a device that is given this block."""
    if block.kind == "sv":
        channels_of(block)
        streams.sv_stream(block, block.ied.rated_frequency_hz or streams.ASSUMED_HZ)
    else:
        streams.check_timing(block)
    return ()


def _clashes(document: Document) -> Iterator[SclError]:
    sharing: dict[tuple[str, str, str], list[ControlBlock]] = {}
    for block in document.blocks:
        marks = []
        with suppress(SclError):
            address = streams.address_of(block)
            if (block.kind, address.appid) != ("sv", SV_APPIDS[0]):  # which 9-2LE gives to all
                marks += [("appid_clash", f"APPID {address.appid:04X}")]
            marks += [("mac_clash", f"the destination {format_mac(address.mac)}")]
        if block.kind == "goose":
            marks += [("id_clash", f"gocbRef {streams.gocb_ref(block)!r}")]
        elif block.addresses:
            marks += [("id_clash", f"svID {streams.sv_id(block)!r}")]
        for code, mark in marks:
            sharing.setdefault((code, block.kind, mark), []).append(block)
    for (code, _, mark), blocks in sharing.items():
        if len(blocks) > 1:
            yield error_at(
                blocks[1].element if code == "id_clash" else blocks[1].addresses[0],
                code,
                f"{len(blocks)} control blocks share {mark}, so {_CONSEQUENCES[code]}: "
                f"{choices(each.label for each in blocks)}. Give each its own.",
            )


def _stray_addresses(document: Document) -> Iterator[SclError]:
    for name, (point, *_) in document.access_points.items():
        if name not in document.ieds:
            yield error_at(
                point, "absent_ied", f"IED {name!r} is not in this file. Add it, or remove this."
            )
    for (kind, name, ld_inst, block_name), holders in document.addresses.items():
        if name in document.ieds and (ld_inst, block_name) not in document.ieds[name].gsse_blocks:
            block = document.ieds[name].blocks_by_name.get((ld_inst, block_name))
            if block is None or block.kind != kind:
                yield error_at(
                    holders[0],
                    "stray_address",
                    f"{name} has no such control block in {ld_inst!r}. Mend ldInst or cbName.",
                )
