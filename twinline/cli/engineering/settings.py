"""`twinline settings`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from twinline.cli.output import EXIT_CHECK_FAILED, JsonFlag, Plugins, print_json, print_table, say
from twinline.reports.impedance import polar

if TYPE_CHECKING:
    from twinline.engineering.settings import RelaySheet

_K0_CASES = {
    "eq36": "no current in the parallel circuit",
    "eq37": "the same 3I0 in both circuits",
    "eq39": "equal and opposite 3I0",
    "eq43": "the parallel circuit earthed",
}


def settings(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A scenario or line file.")],
    strict: Annotated[bool, typer.Option("--strict", help="Exit 1 on any warning.")] = False,
    plugin: Plugins = None,
    as_json: JsonFlag = False,
) -> None:
    """Derive the relays' settings, and their zones' real reach."""
    from twinline.engineering.settings import settings_sheet

    sheet = settings_sheet(file, plugins=plugin or ())
    if as_json:
        print_json(sheet.to_json())
    else:
        alike: dict[str, list[str]] = {}
        for name, relay in sheet.relays.items():
            alike.setdefault(
                repr((_factors(relay), _zones(relay), _reaches(relay), _other_settings(relay))), []
            ).append(name)
        for names in alike.values():
            _print(", ".join(names), sheet.relays[names[0]])
        for warning in sheet.warnings:
            say(f"Warning: {warning.message}")
    if strict and sheet.warnings:
        raise typer.Exit(EXIT_CHECK_FAILED)


def _print(names: str, relay: "RelaySheet") -> None:
    say(f"{names}: Z1 = {polar(relay.settings.initial.line.z1)} Ω\n")
    print_table(["Zone", "Shape", "Reach, Ω", "Of the line", "Trips after"], _zones(relay))
    say("")
    print_table(["Element", "Setting", "Value", "Key"], _other_settings(relay))
    say("")
    print_table(["Factor", "Value", "For"], _factors(relay))
    say("\nActual reach for a bolted fault from one phase to earth")
    headings = ["Parallel circuit", "Group", "Zone 1 K0", "Zone 1", "Zone 2 K0", "Zone 2"]
    print_table(headings, _reaches(relay))
    say("")


def _zones(relay: "RelaySheet") -> list[list[str]]:
    group = relay.settings.initial
    return [
        [
            name,
            zone.shape,
            f"{zone.reach_ohm:.2f}",
            f"{zone.reach_ohm / abs(group.line.z1):.0%}",
            f"{zone.delay_ms:g} ms" if zone.trips else "never",
        ]
        for name, zone in (("1", group.zone1), ("2", group.zone2), ("3, reverse", group.zone3))
    ]


def _other_settings(relay: "RelaySheet") -> list[list[str]]:
    """A row for each setting that the other tables do not show."""
    rows = []
    for element in (each for each in relay.elements if not each.name.startswith("zone")):
        values, title = vars(getattr(relay.settings.initial, element.name)), element.description
        for name, each in element.settings.items():
            if each.kind is not complex:
                value = f"{values[name]:.4g} {each.unit}" if each.kind is float else values[name]
                rows.append(
                    [
                        title,
                        each.description,
                        str(value).replace("True", "yes").replace("False", "no"),
                        each.key,
                    ]
                )
                title = ""
    return rows


def _factors(relay: "RelaySheet") -> list[list[str]]:
    rows = [[f"K0, {rule}", polar(k0, 3), _K0_CASES[rule]] for rule, k0 in relay.k0.items()]
    k0m, k0 = relay.settings.initial.line.k0m, relay.k0["eq36"]
    share = f"; {abs(k0m / k0):.0%} of K0" if k0 else ""
    mutual = ["K0m", polar(k0m, 3), f"the parallel circuit's 3I0{share}"]
    return [rows[0], mutual, *rows[1:]] if k0m else rows[:1]


def _reaches(relay: "RelaySheet") -> list[list[str | None]]:
    rows = []
    for each in relay.reaches:
        group = relay.settings.groups[each.group]
        row: list[str | None] = [each.state if len(relay.reaches) > 1 else "none", each.group]
        for zone, reach in ((group.zone1, each.zone1), (group.zone2, each.zone2)):
            row += [polar(zone.k0, 3), None if reach is None else f"{reach:.1%}"]
        rows.append(row)
    return rows
