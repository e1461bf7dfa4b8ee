"""The stream that a control block describes: its address, names, rate and timing."""

import re
from contextlib import suppress

from processbus.streams import Address, GooseStream, Stream, SvChannel, SvStream
from scl.errors import SclError
from scl.reading.channels import channels_of, value_entries
from scl.reading.document import ControlBlock, Document
from scl.reading.elements import (
    Element,
    attribute,
    child,
    children,
    descend,
    error_at,
    not_supported,
    text,
)
from scl.reading.literals import hexadecimal, is_true, number, whole_number, word

SAMPLE_MODES = {"SmpPerPeriod": 0, "SmpPerSec": 1, "SecPerSmp": 2}
# No merging unit takes this many samples a cycle: such a file has left out smpMod.
_RATE_MEANT_PER_SECOND = 1000
_SV_OPTIONS = ("dataSet", "refreshTime", "sampleRate", "synchSourceId")
_MAC = re.compile(r"[0-9A-Fa-f]{2}([-:]?[0-9A-Fa-f]{2}){5}")
_UNITS = {"I": "A", "V": "V"}
ASSUMED_HZ = 50.0


def all_streams(document: Document, frequency_hz: float | None = None) -> tuple[Stream, ...]:
    """The stream of every control block that is complete enough to send one.

    `frequency_hz` turns samples a cycle into samples a second where the file does not give it.
    With neither, 50 Hz is assumed.
    """
    streams: list[Stream] = []
    fallback_hz = frequency_hz or _station_frequency_hz(document) or ASSUMED_HZ
    for ied in document.all_ieds:
        own_hz = fallback_hz
        with suppress(SclError):
            own_hz = ied.rated_frequency_hz or fallback_hz
        for block in ied.blocks:
            with suppress(SclError):
                streams.append(_stream(block, own_hz))
    return tuple(streams)


def stream_errors(document: Document) -> list[SclError]:
    """Why `all_streams` leaves blocks out. One with neither address nor data set is just spare."""
    errors = []
    for block in (block for ied in document.all_ieds for block in ied.blocks):
        try:
            if block.addresses or attribute(block.element, "datSet"):
                _stream(block, ASSUMED_HZ)
        except SclError as error:
            errors.append(error)
    return errors


def _stream(block: ControlBlock, frequency_hz: float) -> Stream:
    return sv_stream(block, frequency_hz) if block.kind == "sv" else goose_stream(block)


def goose_stream(block: ControlBlock) -> GooseStream:
    address = address_of(block)
    timing = {
        key: round(1e6 * number(text(given), given, f"{name}, in ms,", 0, 3_600_000))
        for key, name in (("min_time_ns", "MinTime"), ("max_time_ns", "MaxTime"))
        if (given := child(block.addresses[0], name)) is not None
    }
    return GooseStream(
        gocb_ref=gocb_ref(block),
        address=address,
        dat_set=_dat_set(block),
        go_id=attribute(block.element, "appID", gocb_ref(block)),
        entries=len(block.data_set.members),
        conf_rev=conf_rev(block),
        **timing,
    )


def check_timing(block: ControlBlock) -> None:
    """Only a sender needs its times to make sense."""
    stream = goose_stream(block)
    if not 0 < stream.min_time_ns <= stream.max_time_ns:
        raise error_at(
            block.addresses[0], "bad_value", "MinTime must be above 0 and no more than MaxTime."
        )


def sv_stream(block: ControlBlock, frequency_hz: float) -> SvStream:
    control = block.element
    options = child(control, "SmvOpts")
    smp_rate, smp_mod = sample_rate(block)
    if smp_mod == SAMPLE_MODES["SecPerSmp"]:
        raise not_supported(control, "streams of seconds a sample (SecPerSmp)")
    rate_hz = round(smp_rate * frequency_hz) if counts_per_cycle(block) else smp_rate
    if rate_hz > 0x10000:
        raise not_supported(control, f"{rate_hz:,} samples a second, or any rate above 65,536")
    return SvStream(
        sv_id=sv_id(block),
        address=address_of(block),
        rate_hz=rate_hz,
        conf_rev=conf_rev(block),
        channels=len(value_entries(block.data_set)),
        asdus=whole_number(attribute(control, "nofASDU", "1"), control, "nofASDU", 1, 255),
        dat_set=_dat_set(block),
        smp_rate=smp_rate,
        smp_mod=smp_mod,
        layout=_layout(block),
        options=frozenset(
            name
            for name in _SV_OPTIONS
            if options is not None and is_true(attribute(options, name))
        ),
    )


def _layout(block: ControlBlock) -> tuple[SvChannel, ...]:
    """A second set of phases is IA2, IB2 and so on."""
    try:
        channels = channels_of(block)
    except SclError:  # which those who need the channels are told
        return ()
    return tuple(
        SvChannel(f"{name}{each.group if each.group > 1 else ''}", _UNITS[name[0]], each.scale)
        if (name := each.quantity)
        else SvChannel(f"Ch{number}")
        for number, each in enumerate(channels, 1)
    )


def gocb_ref(block: ControlBlock) -> str:
    return f"{block.node.ld_name}/LLN0$GO${block.name}"


def sv_id(block: ControlBlock) -> str:
    return attribute(block.element, "smvID", f"{block.node.ld_name}/LLN0$MS${block.name}")


def _dat_set(block: ControlBlock) -> str:
    return f"{block.node.ld_name}/LLN0${attribute(block.element, 'datSet')}"


def conf_rev(block: ControlBlock) -> int:
    return whole_number(attribute(block.element, "confRev", "1"), block.element, "confRev")


def sample_rate(block: ControlBlock) -> tuple[int, int]:
    """smpRate and smpMod, as written."""
    control = block.element
    return (
        whole_number(attribute(control, "smpRate"), control, "smpRate", 1),
        word(attribute(control, "smpMod", "SmpPerPeriod"), control, "smpMod", SAMPLE_MODES),
    )


def counts_per_cycle(block: ControlBlock) -> bool:
    smp_rate, smp_mod = sample_rate(block)
    return smp_mod == SAMPLE_MODES["SmpPerPeriod"] and smp_rate < _RATE_MEANT_PER_SECOND


def address_of(block: ControlBlock) -> Address:
    if is_routable(block):
        what = "routable SV (R-SV)" if block.kind == "sv" else "routable GOOSE (R-GOOSE)"
        raise not_supported(block.element, what)
    if not block.addresses:
        raise error_at(
            block.element,
            "no_address",
            f"it has no address. Under the ConnectedAP of {block.ied.name}, add "
            f'<{"SMV" if block.kind == "sv" else "GSE"} ldInst="{block.node.ld_inst}" '
            f'cbName="{block.name}"> with a MAC-Address and an APPID.',
        )
    holder = block.addresses[0]
    given = address_parameters(holder)
    mac, appid = _mac_in(given), _appid_in(given)
    if mac is None or appid is None:
        absent = "MAC-Address" if mac is None else "APPID"
        raise error_at(holder, "no_address", f'it has no {absent}. Add <P type="{absent}">.')
    vlan, priority = given.get("VLAN-ID"), given.get("VLAN-PRIORITY")
    if vlan is None and priority is None:
        return Address(mac, appid, None)
    return Address(
        mac,
        appid,
        0 if vlan is None else hexadecimal(text(vlan), vlan, "VLAN-ID", 0xFFF),
        4 if priority is None else whole_number(text(priority), priority, "VLAN-PRIORITY", 0, 7),
    )


def is_routable(block: ControlBlock) -> bool:
    given = set(address_parameters(block.addresses[0])) if block.addresses else set()
    declared = any(text(each).startswith("R-") for each in children(block.element, "Protocol"))
    return "MAC-ADDRESS" not in given and (declared or bool(given & {"IP", "IPV6", "DNSNAME"}))


def _mac_in(parameters: dict[str, Element]) -> bytes | None:
    if (given := parameters.get("MAC-ADDRESS")) is None:
        return None
    if not _MAC.fullmatch(written := text(given)):
        raise error_at(
            given,
            "bad_address",
            f"MAC-Address is {written[:40]!r}. Give six octets, such as 01-0C-CD-01-00-01.",
        )
    return bytes.fromhex(re.sub("[-:]", "", written))


def _appid_in(parameters: dict[str, Element]) -> int | None:
    given = parameters.get("APPID")
    return None if given is None else hexadecimal(text(given), given, "APPID", 0xFFFF)


def readable_address(holder: Element) -> tuple[bytes | None, int | None]:
    """The destination and the APPID, each None where it is absent or miswritten."""
    given = address_parameters(holder)
    mac = appid = None
    with suppress(SclError):
        mac = _mac_in(given)
    with suppress(SclError):
        appid = _appid_in(given)
    return mac, appid


def address_parameters(holder: Element) -> dict[str, Element]:
    """The P elements of a GSE or SMV that are filled in, by their type in capitals."""
    given = descend(holder, "Address", "P")
    return {attribute(each, "type").upper(): each for each in given if text(each)}


def _station_frequency_hz(document: Document) -> float | None:
    levels = descend(document.root, "Substation", "VoltageLevel")
    given = {attribute(level, "nomFreq").removesuffix(".0") for level in levels} & {"50", "60"}
    return float(given.pop()) if len(given) == 1 else None
