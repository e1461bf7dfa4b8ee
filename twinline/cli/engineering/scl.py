"""`twinline scl`: build an SCD, add our relays to another maker's, or make a Wireshark plug-in."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from twinline.cli.output import JsonFlag, Plugins, print_json, print_table, say
from twinline.errors import TwinlineError

Output = Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")]


def build(
    scenario: Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario file.")],
    output: Output,
    plugin: Plugins = None,
    compose: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write a Compose override for these relays."),
    ] = None,
    subnet: Annotated[
        str | None,
        typer.Option(metavar="NETWORK", help="For the devices' IP addresses (192.0.2.0/24)."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Write the station's SCD, with settings derived from the line."""
    from twinline.lab.station_file import build_scd

    result = build_scd(scenario, output, plugins=plugin or (), compose=compose, subnet=subnet)
    if as_json:
        print_json(result.to_json())
    else:
        say(
            f"Wrote {result.path}: relays {', '.join(result.ieds)} "
            f"and merging units {', '.join(result.merging_units)}."
        )


def _per_relay(name: str, value: str, meaning: str) -> Any:
    return typer.Option(name, metavar=f"[RELAY=]{value}", help=meaning, show_default=False)


def bind(
    scd: Annotated[Path, typer.Argument(metavar="SCD", help="Another maker's SCL file.")],
    line: Annotated[Path, typer.Option("--line", metavar="LINE", help="A line or scenario file.")],
    output: Output,
    relay: Annotated[
        list[str] | None,
        typer.Option(metavar="RELAY[=STREAM]", help="A relay to add (S1), and its SV stream."),
    ] = None,
    voltages: Annotated[
        list[str] | None, _per_relay("--voltages", "STREAM", "Where another stream has them.")
    ] = None,
    breaker: Annotated[
        list[str] | None, _per_relay("--breaker", "POSITION", "Its breaker's position.")
    ] = None,
    parallel: Annotated[
        list[str] | None, _per_relay("--parallel", "STREAM", "The parallel circuit's currents.")
    ] = None,
    neighbour: Annotated[
        list[str] | None, _per_relay("--neighbour", "IED", "The relay that sends it 3I0 by GOOSE.")
    ] = None,
    parallel_breaker: Annotated[
        list[str] | None, _per_relay("--parallel-breaker", "POSITION", "That circuit's breaker.")
    ] = None,
    parallel_earth: Annotated[
        list[str] | None, _per_relay("--parallel-earth", "POSITION", "Its earthing switch.")
    ] = None,
    trip: Annotated[
        list[str] | None, _per_relay("--trip", "IED/INPUT", "An input that is to get its trip.")
    ] = None,
    way: Annotated[
        Literal["published", "freeze"] | None,
        typer.Option(
            case_sensitive=False,
            metavar="published|freeze",
            help="How the neighbour sends 3I0; else published.",
        ),
    ] = None,
    reference: Annotated[
        Literal["V1", "VA"] | None,
        typer.Option(
            case_sensitive=False, metavar="V1|VA", help="What the neighbour measures angles from."
        ),
    ] = None,
    scale: Annotated[
        float | None, typer.Option(help="Primary amperes of 3I0 for each unit that it sends.")
    ] = None,
    reversed_polarity: Annotated[
        bool, typer.Option("--reversed", help="Its 3I0 is positive into the bus.")
    ] = False,
    sim: Annotated[
        bool,
        typer.Option("--sim", help="Set LPHD.Sim, so that simulated frames displace real ones."),
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Add our relays to another maker's SCD, and bind them to its devices.

    Sources are named IED/LD/NAME, of which the end may be left out. Where that leaves a choice,
    the candidates are listed and nothing is written.
    """
    from scl.binding.options import RelayBinding
    from scl.config import AngleReference, ExchangeMode
    from twinline.engineering.binding import bind_scd

    streams = [each.partition("=")[::2] for each in relay or ["S1"]]
    names = [name for name, _ in streams]
    bindings = [
        RelayBinding(
            relay=name,
            samples=stream,
            voltages=_one(voltages, name, names),
            breaker=_one(breaker, name, names),
            parallel=_one(parallel, name, names),
            neighbour=_one(neighbour, name, names),
            trips=_all(trip, name, names),
            way=ExchangeMode(way) if way else None,
            reference=AngleReference(reference) if reference else None,
            scale=scale,
            reversed_polarity=reversed_polarity,
            parallel_breaker=_one(parallel_breaker, name, names),
            parallel_earth=_one(parallel_earth, name, names),
            simulation=sim,
        )
        for name, stream in streams
    ]
    result = bind_scd(scd, line, output, bindings)
    if as_json:
        print_json(result.to_json())
        return
    rows = [(name, *each) for name, inputs in result.inputs.items() for each in inputs.items()]
    print_table(("Relay", "Input", "From"), rows)
    say("\n".join(["", *result.notes, f"Wrote {result.path}."]))


def _all(given: list[str] | None, relay: str, relays: list[str]) -> tuple[str, ...]:
    """The values of an option that are meant for this relay."""
    values = []
    for each in given or ():
        owner, equals, value = each.partition("=")
        if not equals and len(relays) == 1:
            owner, value = relay, each
        if owner not in relays:
            starts = " or ".join(f"{name}=" for name in relays)
            raise TwinlineError(
                "unknown_relay", f"{each!r} is for no relay that is added. Begin it with {starts}."
            )
        values += [value] if owner == relay else []
    return tuple(values)


def _one(given: list[str] | None, relay: str, relays: list[str]) -> str:
    first, *others = _all(given, relay, relays) or ("",)
    if others:
        raise TwinlineError(
            "bad_option", f"{relay} is given {first!r} and {others[0]!r}. Keep one."
        )
    return first


def wireshark(
    scd: Annotated[Path, typer.Argument(metavar="SCD", help="An SCL file of any maker.")],
    output: Output,
    as_json: JsonFlag = False,
) -> None:
    """Write a Lua plug-in that shows each GOOSE member by its name and unit."""
    from twinline.engineering.wireshark import write_wireshark_plugin

    result = write_wireshark_plugin(scd, output)
    if as_json:
        print_json(result.to_json())
    else:
        say(
            f"Wrote {result.path}, which names the members of {result.control_blocks} control "
            f"blocks.\nUse it with: wireshark -X lua_script:{result.path}"
        )
