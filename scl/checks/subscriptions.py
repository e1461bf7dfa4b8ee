"""Inputs that are unbound, or bound to something that will never arrive or does not fit."""

from collections.abc import Iterator, Sequence

from scl import signals
from scl.config import ExchangeMode, IedConfig
from scl.declarations import ProtectionElement
from scl.devices.identity import ied_names, unit_names
from scl.devices.relay import read_relay
from scl.devices.unit import unit_config
from scl.errors import SclError
from scl.reading.document import Document, Ied
from scl.reading.elements import Element, attribute, choices, error_at
from scl.reading.inputs import SERVICES, Origin, comes_by_bus, is_bound, origin_of


def subscription_errors(
    document: Document, elements: Sequence[ProtectionElement]
) -> Iterator[SclError]:
    for ied in document.all_ieds:
        if unbound := [each for each in ied.ext_refs if not is_bound(each)]:
            names = choices(dict.fromkeys(attribute(each, "intAddr", "?") for each in unbound))
            yield error_at(
                ied.element,
                "unbound_input",
                f"{len(unbound)} of its {len(ied.ext_refs)} inputs are not bound: {names}. "
                "That is usual for spare ones; bind those that it needs.",
            )
        yield from input_errors(ied)
    yield from _our_devices(document, elements)


def input_errors(ied: Ied) -> Iterator[SclError]:
    networks = {point.getparent() for point in ied.document.access_points.get(ied.name, [])}
    seen: set[object] = set()
    for ext_ref in (each for each in ied.ext_refs if comes_by_bus(ied, each)):
        try:
            origin = origin_of(ied, ext_ref)
        except SclError as error:
            # One absent IED would otherwise be reported for each of its signals.
            key = attribute(ext_ref, "iedName") if error.code == "absent_ied" else ext_ref
            if key not in seen:
                seen.add(key)
                yield error
            continue
        yield from _preference_mismatches(origin)
        if origin.block not in seen:
            seen.add(origin.block)
            yield from _unreachable(origin, networks)


def _preference_mismatches(origin: Origin) -> Iterator[SclError]:
    """A later-binding input says what it expects."""
    ext_ref = origin.ext_ref
    service, wanted = attribute(ext_ref, "pServT"), attribute(ext_ref, "pDA")
    if service and SERVICES.get(service) != origin.block.kind:
        yield error_at(
            ext_ref,
            "mismatched_input",
            f"it expects {service}, which {origin.block.label} is not. Bind it to another source.",
        )
    given = attribute(ext_ref, "daName")
    if wanted and given and wanted != given and {wanted, given} & {"q", "t"}:
        yield error_at(
            ext_ref,
            "mismatched_input",
            f"it expects {wanted}, but is bound to {given}. Mend daName.",
        )


def _unreachable(origin: Origin, networks: set[Element | None]) -> Iterator[SclError]:
    block = origin.block
    points = (holder.getparent() for holder in block.addresses)
    sent_on = {point.getparent() for point in points if point is not None}
    if not sent_on:
        yield error_at(
            origin.ext_ref, "silent_source", f"{block.label} has no address. Give it one."
        )
    elif networks and not sent_on & networks:
        yield error_at(
            origin.ext_ref,
            "other_subnetwork",
            f"{block.label} is sent on a SubNetwork that this IED is not on. Connect the two.",
        )


def _our_devices(document: Document, elements: Sequence[ProtectionElement]) -> Iterator[SclError]:
    for name in ied_names(document):
        try:
            ied, config = document.ieds[name], read_relay(document, name, elements)
            yield from _unbound_exchange(ied, config)
            if unbound := config.unbound_far_currents:
                yield error_at(
                    ied.element,
                    "differential_unbound",
                    f"its line differential is on, but it has no input {choices(unbound)}. Bind "
                    "that to the far end's Sampled Values, or it runs without 87L.",
                )
        except SclError as error:
            yield error
    for name in unit_names(document):
        try:
            if not any(
                b.signal.startswith(signals.TRIP_INPUT)
                for b in unit_config(document, name).bindings
            ):
                yield error_at(
                    document.ieds[name].element,
                    "no_trip_input",
                    f"nothing can open its breaker. Bind an input {signals.TRIP_INPUT} to a trip.",
                )
        except SclError as error:
            yield error


def _unbound_exchange(ied: Ied, config: IedConfig) -> Iterator[SclError]:
    bound = {*config.samples, *(each.signal for each in config.bindings)}
    way = config.exchange.way
    for neighbour in config.network.neighbours(config.terminal):
        inputs = signals.from_parallel(neighbour.circuit)
        needed = {
            ExchangeMode.NONE: (),
            ExchangeMode.REQUEST: inputs.reply,
            ExchangeMode.SAMPLES: inputs.currents,
        }
        if absent := [name for name in needed.get(way, [inputs.residual]) if name not in bound]:
            yield error_at(
                ied.element,
                "exchange_unbound",
                f"it learns circuit {neighbour.circuit}'s current by the {way} way, but has no "
                f"input {choices(absent)}. Bind that, or its locations stay uncompensated.",
            )
