"""What never changes while the console runs: the line, its bays and the SCD's dataflow."""

from itertools import accumulate

from linemath.network import Network, sequence_values
from linemath.paths import distance_m
from scl.checks.dataflow import dataflow_of
from scl.reading.document import parse_scl
from twinline.files.output.results import Json
from twinline.files.scenario import Scenario
from twinline.lab.shot.station import Station

_CABLE_F_PER_M = 50e-12


def layout(scenario: Scenario, station: Station) -> Json:
    network = scenario.network
    dataflow = dataflow_of(parse_scl(station.scd))
    return {
        "name": scenario.name,
        "frequency_hz": network.frequency_hz,
        "buses": [
            {
                "name": bus.name,
                "nominal_kv": bus.nominal_v / 1e3,
                "source": network.source(bus.name) is not None,
                "equipment": _equipment(network, None, bus.name),
                "adjacent": [
                    {"bus": each.bus, "length_km": _km(each.length_m)}
                    for each in network.adjacent_lines
                    if each.from_bus == bus.name
                ],
            }
            for bus in network.buses
        ],
        "circuits": circuits(network, station),
        "dataflow": [
            {
                "kind": flow.kind,
                "ied": flow.ied,
                "name": flow.name,
                "appid": flow.appid,
                "mac": flow.mac,
                "subscribers": {each.ied: list(each.inputs) for each in flow.subscribers},
            }
            for flow in dataflow.flows
        ],
    }


def circuits(network: Network, station: Station) -> list[Json]:
    relays = {each.terminal: each.name for each in station.relays}
    starts_m = _starts_m(network)
    return [
        {
            "number": each.number,
            "start_km": _km(starts_m[each.number]),
            "length_km": _km(network.length_m(each.number)),
            "coupled_to": list(network.coupled_to(each.number)),
            "ends": [
                {
                    "bay": end.name,
                    "bus": end.bus,
                    "ied": relays.get(end),
                    "km_to": {
                        far.bus: _km(distance_m(network, end, network.place_of(far)))
                        for far in network.remotes(end)
                    },
                }
                for end in network.ends(each.number)
            ],
            "sections": _sections(network, each.number),
            "taps": [
                {"bus": tap.bus, "distance_km": _km(tap.distance_m), "length_km": _km(tap.length_m)}
                for tap in network.taps_of(each.number)
            ],
            "equipment": _equipment(network, each.number, None),
        }
        for each in network.circuits
    ]


def _starts_m(network: Network) -> dict[int, float]:
    """Where along the corridor each circuit starts, so that coupled ones meet side by side."""
    starts_m: dict[int, float] = {}
    reached_m: dict[int, float] = {}
    met: set[int] = set()
    for section in network.sections:
        for number in section.circuits:
            starts_m.setdefault(number, 0.0)
        at_m = max(reached_m.get(number, 0.0) for number in section.circuits)
        for number in section.circuits:
            if number not in met:
                starts_m[number] += at_m - reached_m.get(number, 0.0)
                reached_m[number] = at_m
            reached_m[number] += section.length_m
        met.update(section.circuits if len(section.circuits) > 1 else ())
    return starts_m


def _sections(network: Network, circuit: int) -> list[Json]:
    route = network.route(circuit)
    joints_m = accumulate((each.length_m for each in route), initial=0.0)
    return [
        {
            "name": each.name,
            "from_km": _km(from_m),
            "to_km": _km(from_m + each.length_m),
            "circuits": list(each.circuits),
            "cable": sequence_values(each.c_f_per_m[:3, :3])[0].real > _CABLE_F_PER_M,
        }
        for each, from_m in zip(route, joints_m, strict=False)
    ]


def _equipment(network: Network, circuit: int | None, bus: str | None) -> list[Json]:
    """On a circuit, or at or beyond a bus."""
    fitted = [
        *(("capacitor", each.place, f"{each.x_ohm:g} Ω") for each in network.capacitors),
        *(("reactor", each.place, f"{each.rating_var / 1e6:g} Mvar") for each in network.reactors),
        *(("transformer", t.place, f"{t.rating_va / 1e6:g} MVA") for t in network.transformers),
    ]
    return [
        {"kind": kind, "rating": rating, **place.as_keys()}
        for kind, place, rating in fitted
        if (place.circuit, place.bus) == (circuit, bus)
    ]


def _km(metres: float) -> float:
    return round(metres / 1e3, 6)
