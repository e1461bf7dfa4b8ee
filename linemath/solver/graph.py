"""A network cut into points, and the spans, banks, shunts and breakers that join them.

A point is three nodes: A, B and C. The phasor solver, the plant and the wave model all stand on
this graph, so that they agree on what is connected to what.
"""

import bisect
import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from linemath.errors import LineMathError
from linemath.network import (
    SAME_PLACE_M,
    AdjacentLine,
    Capacitor,
    Network,
    Place,
    Reactor,
    Section,
    Source,
    Terminal,
    Transformer,
)
from linemath.solver.adjacent import split_source

_Line = int | Terminal | str  # a circuit's number, a tap's bay, or an adjacent line's far bus


class Piece(NamedTuple):
    section: Section
    length_m: float


class Span(NamedTuple):
    """Lines side by side with nothing on them, with a point at each end of each."""

    starts: tuple[int, ...]
    ends: tuple[int, ...]
    pieces: tuple[Piece, ...]

    @property
    def length_m(self) -> float:
        return sum(piece.length_m for piece in self.pieces)


class Bank(NamedTuple):
    capacitor: Capacitor
    start: int
    end: int


class Shunt(NamedTuple):
    """Sequence impedances to earth, None where no current flows; in a source, behind its EMF."""

    point: int
    z1_ohm: complex | None
    z0_ohm: complex | None
    source: Source | None = None


class BreakerBranch(NamedTuple):
    bus: int
    line: int  # for a source breaker, the side of the source
    vts: int | None = None  # where a bank puts the VTs further out


class Along(NamedTuple):
    """A place within a span."""

    span: int
    row: int  # which of its lines
    share: float


class Graph:
    """Each of `places` gets a point. With `joints`, each joint of two sections does too.

    `breakers` holds each bay's by its terminal. With `source_breakers` it also holds, by the
    bus's name, one that parts a bus from its source and its adjacent lines. Their points come last.
    """

    def __init__(
        self,
        network: Network,
        places: Iterable[Place] = (),
        *,
        joints: bool = False,
        source_breakers: bool = False,
    ) -> None:
        self.network, self._joints = network, joints
        self.spans: list[Span] = []
        self.banks: list[Bank] = []
        self.shunts: list[Shunt] = []
        self.breakers: dict[Terminal | str, BreakerBranch] = {}
        self._buses = {bus: n for n, bus in enumerate(dict(network.terminals))}
        self.point_count = len(self._buses)
        self._stretches: dict[_Line, list[tuple[float, float, int, int]]] = defaultdict(list)
        self._reached: dict[_Line, tuple[float, int]] = {}  # how far each is built, to which point
        self._adjacent = list(network.adjacent_lines)
        source_shunts = self._source_shunts(places := list(places))
        fitted: tuple[Reactor | Transformer, ...] = (*network.reactors, *network.transformers)
        self._note_cuts([*places, *(each.place for each in fitted)])
        self._add_circuits()
        self._add_taps()
        self._add_surroundings(source_shunts, source_breakers)
        for each in fitted:
            ohms = each.z_sequence(network.nominal_v_at(each.place))
            self.shunts.append(Shunt(self.point(each.place), *ohms))

    def point(self, place: Place) -> int:
        """The point of a place that the graph was given."""
        if (along := self.along(place)) is None:
            return self._buses[place.bus or ""]
        span = self.spans[along.span]
        return (span.starts if along.share < 0.5 else span.ends)[along.row]

    def along(self, place: Place) -> Along | None:
        """None at a bus. A place at a bank lies on its line side at an end, and else before it."""
        line, offset_m = self._on_line(place)
        if line is None and place.bus in self._buses:
            return None
        stretches = self._stretches.get(line or "")
        if not stretches or not -SAME_PLACE_M <= offset_m <= stretches[-1][1] + SAME_PLACE_M:
            raise LineMathError(
                "fault_elsewhere",
                "The place is not on this network. Give one of its buses, or one of its circuits "
                "and a distance within its length.",
            )
        index = bisect.bisect_left(stretches, offset_m - 1e-6, key=lambda each: each[1])
        from_m, to_m, span, row = stretches[min(index, len(stretches) - 1)]
        return Along(span, row, min(max((offset_m - from_m) / (to_m - from_m), 0.0), 1.0))

    def _on_line(self, place: Place) -> tuple[_Line | None, float]:
        if tap := self.network.tap(place.leg, place.circuit):
            return tap.terminal, place.distance_m - tap.distance_m
        if place.leg:
            return place.leg, place.distance_m
        if place.circuit is None and place.distance_m:
            lines = (each.bus for each in self._adjacent if each.from_bus == place.bus)
            return next(lines, ""), place.distance_m
        return place.circuit, place.distance_m

    def _source_shunts(self, places: list[Place]) -> list[tuple[str, Shunt]]:
        """Each source with its bus. Where a place lies beyond a bus that has no adjacent line,
        part of that bus's source becomes one."""
        network = self.network
        source_shunts = {s.bus: Shunt(0, s.z1_ohm, s.z0_ohm, s) for s in network.sources}
        for bus in self._buses:
            beyond_m = max((each.distance_m for each in places if each.bus == bus), default=0.0)
            if beyond_m and not any(each.from_bus == bus for each in self._adjacent):
                line, near_ohms, far_ohms = split_source(network, bus, max(beyond_m, SAME_PLACE_M))
                self._adjacent.append(line)
                if source := network.source(bus):
                    source_shunts[bus] = Shunt(0, *near_ohms, source)
                    source_shunts[line.bus] = Shunt(0, *far_ohms, source)
        return [(bus, each) for bus, each in source_shunts.items() if each.z1_ohm or each.z0_ohm]

    def _note_cuts(self, places: list[Place]) -> None:
        network = self.network
        tees = (Place(each.circuit, each.distance_m) for each in network.taps)
        self._cuts: dict[_Line | None, list[float]] = defaultdict(list)
        for place in (*places, *tees, *(each.place for each in network.capacitors)):
            line, offset_m = self._on_line(place)
            self._cuts[line].append(offset_m)
        self._unplaced = sorted(network.capacitors, key=lambda each: each.place.distance_m)

    def _add_circuits(self) -> None:
        network = self.network
        firsts = {each.number: self._new_point() for each in network.circuits}
        self._reached |= {number: (0.0, point) for number, point in firsts.items()}
        for circuits, sections in itertools.groupby(network.sections, lambda each: each.circuits):
            self._add_spans(circuits, list(sections))
        for each in network.circuits:
            self._add_bay(Terminal(each.from_bus, each.number), firsts[each.number])
            self._add_bay(Terminal(each.to_bus, each.number), self._past_banks(each.number))

    def _add_taps(self) -> None:
        for tap in self.network.taps:
            self._reached[tap.terminal] = 0.0, self.point(Place(tap.circuit, tap.distance_m))
            self._add_spans([tap.terminal], [tap.section])
            self._add_bay(tap.terminal, self._past_banks(tap.terminal))

    def _add_bay(self, terminal: Terminal, point: int) -> None:
        banks = (each for each in self.banks if each.capacitor.behind_vts)
        vts = next((b.start + b.end - point for b in banks if point in (b.start, b.end)), None)
        self.breakers[terminal] = BreakerBranch(self._buses[terminal.bus], point, vts)

    def _add_surroundings(
        self, source_shunts: list[tuple[str, Shunt]], source_breakers: bool
    ) -> None:
        first_span, first_bank = len(self.spans), len(self.banks)
        for line in self._adjacent:
            self._add_adjacent_line(line)
        behind = {}
        for bus in self.network.fed_buses if source_breakers else ():
            self.breakers[bus] = breaker = BreakerBranch(self._buses[bus], self._new_point())
            behind[breaker.bus] = breaker.line
        self.spans[first_span:] = [
            each._replace(starts=tuple(behind.get(point, point) for point in each.starts))
            for each in self.spans[first_span:]
        ]
        self.banks[first_bank:] = [
            each._replace(start=behind.get(each.start, each.start))
            for each in self.banks[first_bank:]
        ]
        for bus, shunt in source_shunts:
            self.shunts.append(shunt._replace(point=behind.get(self._buses[bus], self._buses[bus])))

    def _add_adjacent_line(self, line: AdjacentLine) -> None:
        self._reached[line.bus] = 0.0, self._buses[line.from_bus]
        self._add_spans([line.bus], [line.section])
        self._buses[line.bus] = self._past_banks(line.bus)

    def _add_spans(self, lines: Sequence[_Line], sections: list[Section]) -> None:
        joints_m = [0.0, *itertools.accumulate(each.length_m for each in sections)]
        wanted_m = [m - self._reached[line][0] for line in lines for m in self._cuts[line]]
        cuts_m = joints_m[:] if self._joints else [0.0, joints_m[-1]]
        for cut_m in wanted_m:
            index = bisect.bisect(cuts_m, cut_m, 1, len(cuts_m) - 1)
            if cuts_m[index - 1] + SAME_PLACE_M <= cut_m <= cuts_m[index] - SAME_PLACE_M:
                cuts_m.insert(index, cut_m)
        whole = tuple(Piece(each, each.length_m) for each in sections)
        for from_m, to_m in itertools.pairwise(cuts_m):
            starts = tuple(map(self._past_banks, lines))
            ends = tuple(self._new_point() for _ in lines)
            for row, (line, end) in enumerate(zip(lines, ends, strict=True)):
                start_m = self._reached[line][0]
                self._reached[line] = start_m + to_m - from_m, end
                self._stretches[line].append(
                    (start_m, self._reached[line][0], len(self.spans), row)
                )
            self.spans.append(Span(starts, ends, tuple(pieces_between(whole, from_m, to_m))))

    def _past_banks(self, line: _Line) -> int:
        """Add the banks that stand where the line has got to, and give the point after them."""
        reached_m, point = self._reached[line]
        for capacitor in list(self._unplaced):
            on_line, offset_m = self._on_line(capacitor.place)
            if on_line == line and offset_m < reached_m + SAME_PLACE_M:
                self._unplaced.remove(capacitor)
                self.banks.append(Bank(capacitor, point, point := self._new_point()))
        return point

    def _new_point(self) -> int:
        self.point_count += 1
        return self.point_count - 1


def pieces_between(pieces: Iterable[Piece], from_m: float, to_m: float) -> Iterator[Piece]:
    passed_m = 0.0
    for section, length_m in pieces:
        inside_m = min(passed_m + length_m, to_m) - max(passed_m, from_m)
        if inside_m > 1e-6:
            yield Piece(section, inside_m)
        passed_m += length_m


def nodes_of(*points: int) -> list[int]:
    return [3 * point + phase for point in points for phase in range(3)]
