"""Calero's Fig. 6 and equations 30 to 43, on paper: what an earth element at S1 should see.

This is the yardstick for the relay, so it takes phasors from the solver and nothing from the relay.
The fault is bolted, from A to earth. There is no load and no capacitance.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from linemath.network import Fault, FaultType, Place, Terminal
from linemath.solver.phasors import PhasorSolver, without_load
from twinline.studies.shipped._calero import SYSTEM, scenario_of, with_sources

_Z1, _Z0, _Z0M = (complex(*SYSTEM["line"][key]) for key in ("z1_ohm", "z0_ohm", "z0m_ohm"))

K0 = {
    "eq36": (_Z0 - _Z1) / (3 * _Z1),
    "eq37": (_Z0 - _Z1 + _Z0M) / (3 * _Z1),
    "eq39": (_Z0 - _Z1 - _Z0M) / (3 * _Z1),
    "eq43": (_Z0 - _Z1 - _Z0M**2 / _Z0) / (3 * _Z1),
}


@dataclass(frozen=True)
class Corridor:
    """Circuit 1 runs from S to R, and a like line with no source and no coupling goes on from R."""

    sources: Mapping[str, Mapping[str, Any]]  # by bus, as a scenario gives them
    state: str = "in_service"  # of circuit 2
    far_bus: str = "R"  # of circuit 2, which starts at S
    faulted: int = 1

    @property
    def overrides(self) -> dict[str, object]:
        """The overrides that turn Calero's scenario into this corridor."""
        section = {key: value for key, value in SYSTEM["line"].items() if key != "parallel_state"}
        whole = {key: section.pop(key) for key in ("frequency_hz", "nominal_kv")}
        uncoupled = {key: value for key, value in section.items() if "0m_" not in key}
        line = whole | {
            "circuit": [
                {"number": 1},
                {"number": 2, "to_bus": self.far_bus, "state": self.state},
                {"number": 3, "from_bus": "R", "to_bus": "T"},
            ],
            "section": [section | {"circuits": [1, 2]}, uncoupled | {"circuits": [3]}],
        }
        return with_sources(self.sources) | {"line": line, "load_angle_deg": 0}

    def circuit_at(self, place: float) -> tuple[int, float]:
        """The circuit that a place is on, and how far along it. Both are in lengths of the line."""
        return (self.faulted, place) if place < 1 else (3, place - 1)

    @cached_property
    def solver(self) -> PhasorSolver:
        return PhasorSolver(without_load(scenario_of(self.overrides).network))


def seen(corridor: Corridor, place: float, rule: str) -> float:
    """The least reach at which the element operates. Both are in lengths of the line.

    There the operating quantity (equation 30, or 32) stands square to the polarising one (31).
    """
    solver, (circuit, along) = corridor.solver, corridor.circuit_at(place)
    network = solver.graph.network
    thevenin = solver.thevenin([Place(circuit, along * network.length_m(circuit))])
    bays = dict(
        zip(network.terminals, thevenin.faulted(Fault(FaultType.AG))[0, ..., 0], strict=True)
    )
    own, parallel = (bays[Terminal("S", number)] for number in (1, 2))
    i0, i0_parallel = own[3:].mean(), parallel[3:].mean()
    residual = (
        3 * K0["eq36"] * i0 + _Z0M / _Z1 * i0_parallel if rule == "eq32" else 3 * K0[rule] * i0
    )
    polarising = solver.bays[0, 0, 0].conjugate()
    return float((own[0] * polarising).real / (_Z1 * (own[3] + residual) * polarising).real)


def reach(corridor: Corridor, setting: float, rule: str, longest: float) -> float:
    """The farthest place at which the element operates."""
    low, high = 0.0, longest
    for _ in range(20):
        middle = (low + high) / 2
        low, high = (middle, high) if 0 < seen(corridor, middle, rule) < setting else (low, middle)
    return low
