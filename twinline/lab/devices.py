"""The one builder of a lab's devices: for shots, plans, daemons, playback and the console."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from ied.device import Relay
from linemath.estimation.earlier_fault import EarlierFault
from linemath.finding import Finding
from linemath.network import Network
from merging_unit.cycle import Cycle
from merging_unit.device import plant_device
from merging_unit.options import PlantOptions
from processbus.device import Device
from processbus.impaired import NOT_YET_NS, Impaired
from processbus.impairments import Impairment, Kind
from processbus.wiring import Leaf, Member
from scl import signals
from scl.config import IedConfig, UnitConfig
from scl.link_delays import LinkDelays
from twinline.files.plugins import PluginFile
from twinline.files.scenario import Scenario
from twinline.lab.impairments import ImpairedPlant, impairments_of, prelude_ns
from twinline.lab.plugins import supervised

Factory = Callable[[], Device]


def build_plant(
    network: Network,
    options: PlantOptions,
    units: Sequence[UnitConfig],
    impairments: Sequence[Impairment] = (),
    cycle: Cycle | None = None,
    simulate: bool = True,
    live: bool = True,
) -> Device:
    """The plant with these merging units. It takes those of `impairments` that are theirs."""
    plant = plant_device(network, options, units, cycle=cycle, simulate=simulate)
    plant.prelude_ns, plant.live = prelude_ns(impairments), live
    own = impairments_of(units, impairments)
    return ImpairedPlant(plant, own) if own else plant


def build_relay(
    config: IedConfig,
    links: LinkDelays,
    impairments: Sequence[Impairment] = (),
    simulate: bool = True,
    plugins: Sequence[PluginFile] = (),
    live: bool = False,
    earlier: Sequence[EarlierFault] = (),
) -> Device:
    """If any of `impairments` is its own, it must be told each move of their `Origin`."""
    elements = supervised(config, plugins, live)
    core = Relay(config, simulate, elements, earlier, links.pilot_delay_s)
    core.live = live
    relay: Device = core
    if any(links):
        relay = Impaired(relay, list(link_impairments(config, links)), 0)
    own = impairments_of([config], impairments)
    return Impaired(relay, own, NOT_YET_NS) if own else relay


def links_in_force(scenario: Scenario | None, in_scd: LinkDelays) -> LinkDelays:
    """A scenario's `[links]` go before those that an SCD was built with."""
    return scenario.links if scenario and any(scenario.links) else in_scd


def link_notices(scenario: Scenario | None, in_scd: LinkDelays) -> list[Finding]:
    """For where the relays run elsewhere, and know only their SCD."""
    message = (
        "The scenario's [links] are not in the SCD, so the relays do not delay what they send. "
        "Build the SCD from this scenario."
    )
    return (
        [Finding("links_left_out", message)] if links_in_force(scenario, in_scd) != in_scd else []
    )


def link_impairments(config: IedConfig, links: LinkDelays) -> Iterator[Impairment]:
    """The pilot channel and the link between bays, as delays on the streams that use them."""
    exchange = {signals.REQUEST.counter, signals.FROZEN_RESIDUAL}
    exchange |= {signals.reply_to(each.number).counter for each in config.network.circuits}
    channels = (
        ({signals.SEND_PERMISSIVE, signals.SEND_BLOCK}, links.pilot_delay_s),
        (exchange, links.link_delay_s),
    )
    for publication in config.publications:
        carried = {leaf.data_object for leaf in _leaves(publication.members)}
        for data_objects, delay_s in channels:
            if delay_s and carried & data_objects:
                yield Impairment(Kind.DELAY, publication.stream.gocb_ref, amount=delay_s)


def _leaves(members: Iterable[Member]) -> Iterator[Leaf]:
    for member in members:
        if isinstance(member, Leaf):
            yield member
        else:
            yield from _leaves(member)
