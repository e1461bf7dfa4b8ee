"""What a test set needs of any maker's relay: whose samples it takes, and the flags it sends."""

from processbus.wiring import Binding
from scl.devices.connections import Expected, binding
from scl.devices.identity import unit_names
from scl.errors import SclError
from scl.reading.document import Ied
from scl.reading.elements import attribute, choices
from scl.reading.inputs import Origin, natural_value


def feeding_units(relay: Ied) -> list[str]:
    """The senders of its samples, and those of our units from which it takes anything."""
    ieds, ours = relay.document.ieds, unit_names(relay.document)
    names = (
        name
        for each in relay.ext_refs
        if (name := attribute(each, "iedName")) in ours
        or attribute(each, "serviceType") == "SMV"
        or attribute(each, "lnClass") in ("TCTR", "TVTR")
    )
    return [name for name in dict.fromkeys(names) if name in ieds and name != relay.name]


def watched_flag(relay: Ied, signal: str, wanted: str) -> tuple[Ied, Binding]:
    """The sender and the place of `[IED/][LD/]LN.DO[.DA]`. The IED is `relay` unless named."""
    *holders, reference = (part.strip() for part in wanted.split("/"))
    ied = relay
    if holders and holders[0] in relay.document.ieds:
        ied = relay.document.ieds[holders.pop(0)]
    flags = _flags(ied)
    ld_names = {node.ld_inst: node.ld_name for node in ied.all_nodes}
    found = [
        (ld_inst, name)
        for ld_inst, name in flags
        if name == reference and holders in ([], [ld_inst], [ld_names.get(ld_inst)])
    ]
    if len(found) == 1:
        return ied, binding(signal, flags[found[0]], Expected.FLAG)
    if found:
        problem = "is in more than one logical device"
        names = choices(f"{ld_inst}/{name}" for ld_inst, name in found)
    else:
        problem = f"is no boolean that {ied.name} sends by GOOSE"
        names = choices(dict.fromkeys(each.value.reference for each in flags.values()), reference)
    raise SclError("unknown_signal", f"{wanted[:130]!r} {problem}. Use one of: {names}.")


def _flags(ied: Ied) -> dict[tuple[str, str], Origin]:
    flags = {}
    for key, blocks in ied.carriers.items():
        block = blocks.get("goose")
        if block and block.addresses:
            entries = block.data_set.within[key]
            value = natural_value(entries)
            if value and value.leaf.b_type == "BOOLEAN":
                flags[key] = Origin(block.element, block, entries)
    return flags
