"""What is wrong with the streams that were seen: in themselves, and against their SCD."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from processbus.codec.link import format_mac
from processbus.ranges import MAC_PREFIXES, SV_APPIDS, VALID_APPIDS
from processbus.streams import GooseStream, Stream, SvStream, stream_id
from processbus.survey.layout import LE_CHANNELS, Layout
from processbus.survey.streams import SeenGoose, SeenStream, SeenSv

_MOST_NAMED = 6
_LEAST_TIMED_FRAMES = 100  # with fewer, one burst could decide the rate of arrival
_RATE_TOLERANCE = 0.05

# Whether it applies, the code, and the message.
_Check = tuple[object, str, str]


def stream_findings(seen: SeenStream) -> list[tuple[str, str]]:
    checks = list(_common_checks(seen))
    if isinstance(seen, SeenSv):
        checks += _sv_checks(seen)
    elif isinstance(seen, SeenGoose):
        checks += _goose_checks(seen)
    return [(code, f"{seen.id}: {text}") for applies, code, text in checks if applies]


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _common_checks(seen: SeenStream) -> Iterator[_Check]:
    noun, appid = "sample" if seen.kind == "sv" else "frame", seen.link.address.appid
    prefix = format_mac(MAC_PREFIXES[seen.kind])
    yield seen.lost, f"{noun}s_lost", f"{_counted(seen.lost, noun)} lost."
    yield (
        seen.duplicates,
        "duplicates",
        f"{_counted(seen.duplicates, noun)} came again, with no PRP or HSR tag. "
        "Look for a loop, or capture on one port only.",
    )
    yield seen.out_of_order, "out_of_order", f"{_counted(seen.out_of_order, noun)} out of order."
    yield (
        seen.jumps,
        "counter_jump",
        f"the counter jumped {_counted(seen.jumps, 'time')}, as when a publisher restarts.",
    )
    yield (
        seen.wrong_lengths,
        "wrong_length",
        f"Length is not the size of the PDU plus 8 in {_counted(seen.wrong_lengths, 'frame')}. "
        "Some subscribers refuse that.",
    )
    yield seen.conf_rev_changes, "conf_rev_changed", f"confRev changed, last to {seen.conf_rev}."
    yield (
        seen.size_changes,
        "data_set_changed",
        f"the data set's size changed, last to {seen.size}.",
    )
    yield seen.conf_rev == 0, "conf_rev_zero", "confRev is 0, which is reserved."
    yield (
        seen.destination and not seen.destination.startswith(prefix),
        "mac_out_of_range",
        f"the destination {seen.destination} is not one of {prefix}-xx-xx. "
        "Some subscribers refuse that.",
    )
    yield (
        not any(appid in allowed for allowed in VALID_APPIDS[seen.kind]),
        "appid_out_of_range",
        f"APPID {appid:04X} is outside the range for {seen.kind.upper()}.",
    )


def _sv_checks(seen: SeenSv) -> Iterator[_Check]:
    yield (
        not seen.channels,
        "unknown_layout",
        "the layout of its samples is unknown: they are not pairs of an INT32 and a quality word, "
        "as in 9-2LE and IEC 61869-9. Their values were not read.",
    )
    yield (
        seen.layout is Layout.UNKNOWN and len(seen.channels) == len(LE_CHANNELS),
        "unknown_layout",
        "the layout of its eight channels is unknown: they are not 9-2LE's four currents and four "
        "voltages. Give its SCD with --scd.",
    )
    for code, counts in (
        ("invalid", {each.name: each.invalid for each in seen.channels}),
        ("questionable", {each.name: each.questionable for each in seen.channels}),
    ):
        named = ", ".join(f"{count} of {name}" for name, count in counts.items() if count)
        yield named, f"{code}_quality", f"samples are marked {code}: {named}."
    yield (
        any("test" in channel.flags for channel in seen.channels),
        "test_quality",
        "samples are marked as test, so only relays in a test mode use them.",
    )
    yield (
        seen.unsynchronised,
        "not_synchronised",
        f"smpSynch is 0 in {_counted(seen.unsynchronised, 'sample')}. Check the publisher's clock.",
    )
    if seen.rate_hz and seen.arrival_rate_hz and seen.frames > _LEAST_TIMED_FRAMES:
        yield (
            abs(seen.arrival_rate_hz / seen.rate_hz - 1) > _RATE_TOLERANCE,
            "not_real_time",
            f"{seen.arrival_rate_hz:.0f} samples arrive each second, not {seen.rate_hz}.",
        )
    yield (
        seen.wrap and seen.rate_hz and seen.wrap != seen.rate_hz,
        "counter_wrap",
        f"smpCnt wraps at {seen.wrap}, and not once a second.",
    )


def _goose_checks(seen: SeenGoose) -> Iterator[_Check]:
    first = seen.first
    yield (
        seen.expiries,
        "time_allowed_to_live",
        f"the time allowed to live ran out {_counted(seen.expiries, 'time')}.",
    )
    yield (
        seen.nds_com_frames,
        "needs_commissioning",
        "ndsCom is set, so its data is not to be used.",
    )
    yield (
        seen.silent_changes,
        "change_without_st_num",
        f"the data changed {_counted(seen.silent_changes, 'time')} with no new stNum.",
    )
    yield first.st_num == 0, "st_num_zero", "stNum is 0, which is reserved."
    yield (
        first.entries != len(first.data),
        "wrong_entry_count",
        f"numDatSetEntries is {first.entries}, but there are {len(first.data)} members.",
    )
    yield (
        first.link.simulate and not first.simulation,
        "simulation_flags",
        "the Simulate bit is set, but the PDU's simulation flag is not.",
    )


def clashes(streams: Sequence[SeenStream]) -> Iterator[tuple[str, str]]:
    """Real and simulated frames of one stream are meant to run side by side."""
    by_appid: dict[tuple[str, int], dict[str, None]] = defaultdict(dict)
    by_name: dict[tuple[str, str, int, bool], dict[str, None]] = defaultdict(dict)
    for seen in streams:
        appid = seen.link.address.appid
        by_appid[seen.kind, appid][seen.id] = None
        by_name[seen.kind, seen.id, appid, seen.link.simulate][format_mac(seen.link.source)] = None
    for (kind, appid), names in by_appid.items():
        # 9-2LE gives every stream 4000.
        if len(names) > 1 and (kind, appid) != ("sv", SV_APPIDS[0]):
            yield ("shared_appid", f"APPID {appid:04X} is shared by {_listed(list(names))}.")
    for (_, name, _, _), sources in by_name.items():
        if len(sources) > 1:
            yield ("two_publishers", f"{name}: sent by {_listed(list(sources))} at once.")


def _listed(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")


def differences(
    streams: Sequence[SeenStream], expected: Sequence[Stream]
) -> Iterator[tuple[str, str]]:
    """A stream is paired with its control block by name, or else by an address that none claims."""
    named: dict[tuple[str, str], list[Stream]] = defaultdict(list)
    for stream in expected:
        named[_kind(stream), stream_id(stream)].append(stream)
    heard = {(seen.kind, seen.id) for seen in streams}
    unclaimed = {
        (_kind(stream), stream.address.appid, stream.address.mac): stream
        for stream in expected
        if (_kind(stream), stream_id(stream)) not in heard
    }
    paired = set()
    for seen in streams:
        address = seen.link.address
        by_address = unclaimed.get((seen.kind, address.appid, address.mac))
        candidates = named.get((seen.kind, seen.id)) or ([by_address] if by_address else [])
        if not candidates:
            yield ("stream_unexpected", f"{seen.id}: on the wire, but not in the SCD.")
            continue
        stream = min(candidates, key=lambda candidate: len(_differing(seen, candidate)))
        paired.add((stream_id(stream), stream.address))
        for field, wire, file in _differing(seen, stream):
            text = f"{stream_id(stream)}: {field} is {wire} on the wire, and {file} in the SCD."
            yield ("differs_from_scd", text)
    for name, address in dict.fromkeys((stream_id(each), each.address) for each in expected):
        if (name, address) not in paired:
            place = f"{format_mac(address.mac)}, APPID {address.appid:04X}"
            yield ("stream_missing", f"{name}: in the SCD ({place}), but not seen.")


def _kind(stream: Stream) -> str:
    return "sv" if isinstance(stream, SvStream) else "goose"


def _differing(seen: SeenStream, stream: Stream) -> list[tuple[str, object, object]]:
    wire, file = seen.link.address, stream.address
    # A switch or a driver may take the tag off, so an untagged frame says nothing of its VLAN.
    tagged = wire.vlan_id is not None and file.vlan_id is not None
    fields: list[tuple[str, object, object]] = [
        ("the destination MAC", seen.destination, format_mac(file.mac)),
        ("APPID", f"{wire.appid:04X}", f"{file.appid:04X}"),
        ("the VLAN ID", wire.vlan_id if tagged else None, file.vlan_id),
        ("the VLAN priority", wire.vlan_priority if tagged else None, file.vlan_priority),
        ("confRev", seen.conf_rev, stream.conf_rev),
    ]
    if isinstance(seen, SeenSv) and isinstance(stream, SvStream):
        fields += [
            ("svID", seen.id, stream.sv_id),
            ("datSet", seen.first.dat_set, stream.dat_set),
            ("the number of channels", seen.size, stream.channels),
            ("noASDU", seen.asdus_per_frame, stream.asdus),
            ("the sample rate", seen.rate_hz, stream.rate_hz),
        ]
    elif isinstance(seen, SeenGoose) and isinstance(stream, GooseStream):
        fields += [
            ("gocbRef", seen.id, stream.gocb_ref),
            ("datSet", seen.first.dat_set, stream.dat_set),
            ("goID", seen.first.go_id or None, stream.go_id or seen.first.go_id),
            ("numDatSetEntries", seen.size, stream.entries),
        ]
    return [field for field in fields if field[1] is not None and field[1] != field[2]]
