"""The power system that a shot's faults are computed on: the plan's, with that shot's changes."""

from dataclasses import dataclass, replace

from linemath.network import CircuitState, Network, Terminal
from merging_unit.options import PlantOptions, Swing
from merging_unit.plant.plant import Plant
from twinline.files.plan import dotted, with_system
from twinline.files.scenario import Scenario
from twinline.files.schema.plan.shots import ShotTable
from twinline.files.syntax.documents import Refusal, under
from twinline.files.syntax.keys import normalised

# The relays' settings and the streams stay as they are for a whole test.
_FIXED = {"protection", "exchange", "reclose", "links", "tell_sources", "sample_profile", "clock"}


@dataclass(frozen=True, eq=False)
class System:
    network: Network
    options: PlantOptions
    words: tuple[str, ...] = ()  # how its steady state differs from the plan's

    @property
    def running_hz(self) -> float:
        return self.options.frequency_hz or self.network.frequency_hz

    def plant(self, lead_rad: float) -> Plant:
        turned = (replace(s, angle_rad=s.angle_rad + lead_rad) for s in self.network.sources)
        return Plant(replace(self.network, sources=tuple(turned)), self.options, sync_vts=True)


class Systems:
    """Builds each shot's system. Equal changes give the same object, so its plant keeps running."""

    def __init__(self, scenario: Scenario, terminal: Terminal) -> None:
        self._scenario, self._terminal = scenario, terminal
        self.base = System(scenario.network, replace(scenario.plant, switchings=(), swings=()))
        self._known: dict[str, System] = {}

    def of(self, shot: ShotTable, reach_pu: float | None) -> System:
        timed = [each for each in shot.switching if not each.on]
        changes = (shot.system, shot.sir, shot.radial, shot.parallel_state, timed, shot.swing)
        if not any(changes):
            return self.base
        if (key := repr((changes, reach_pu))) not in self._known:
            self._known[key] = self._changed(shot, reach_pu)
        return self._known[key]

    def _changed(self, shot: ShotTable, reach_pu: float | None) -> System:
        changes = dict(dotted(shot.system))
        for key in (each for each in changes if _FIXED & set(map(normalised, each.split(".")))):
            raise Refusal(
                ("system", *key.split(".")), "cannot change between shots. Put it in [system]."
            )
        scenario = with_system(self._scenario, changes) if changes else self._scenario
        network, before = scenario.network, self._scenario.network
        if (network.terminals, network.frequency_hz) != (before.terminals, before.frequency_hz):
            raise Refusal("system", "changes the bays or the nominal frequency. Make another plan.")
        words = [f"{key} = {value}" for key, value in changes.items()]
        if shot.radial:
            network = self._radial(network)
            words.append("radial")
        if shot.parallel_state:
            if not (coupled := network.coupled_to(self._terminal.circuit)):
                raise Refusal("parallel_state", "needs a parallel circuit. Remove it.")
            network = network.with_states(dict.fromkeys(coupled, shot.parallel_state))
            words.append(f"parallel circuit {shot.parallel_state.replace('_', ' ')}")
        if shot.sir:
            if reach_pu is None:
                raise Refusal("sir", "needs the reach. Add reach_pu, or a [[zone]].")
            network = self._with_source(network, shot.sir * reach_pu)
            words.append(f"SIR {shot.sir:g}")
        switchings = []
        for index, each in enumerate(shot.switching):
            with under("switching", index):
                switchings += [] if each.on else [each.switching(network)]
        swings: list[Swing] = []
        for index, swing in enumerate(shot.swing):
            with under("swing", index):
                swings.append(swing.swing(network, swings))
        options = replace(scenario.plant, switchings=tuple(switchings), swings=tuple(swings))
        return System(network, options, tuple(words))

    def _radial(self, network: Network) -> Network:
        """The line fed from the relay's end alone.

        Its capacitance is removed too, since behind a weak source it would raise the voltage
        without bound.
        """
        others = (c.number for c in network.circuits if c.number != self._terminal.circuit)
        bare = {"c1_f_per_m": 0.0, "c0_f_per_m": 0.0}
        if (source := network.source(self._terminal.bus)) is None:
            raise Refusal("radial", f"needs a source at bus {self._terminal.bus}. Add one.")
        return replace(
            network.with_states(dict.fromkeys(others, CircuitState.OPEN)),
            sources=(source,),
            sections=tuple(replace(s, c_f_per_m=0 * s.c_f_per_m) for s in network.sections),
            taps=tuple(replace(each, **bare) for each in network.taps),  # type: ignore[arg-type]
            adjacent_lines=(),
            reactors=(),
            transformers=(),
        )

    def _with_source(self, network: Network, lengths: float) -> Network:
        """Give the source behind the relay the impedance of `lengths` line lengths."""
        bus, circuit = self._terminal
        if (own := network.source(bus)) is None:
            raise Refusal("sir", f"needs a source at bus {bus}. Add one to the scenario.")
        z1, z0 = lengths * network.z1_ohm(circuit), lengths * network.z0_ohm(circuit)
        sized = replace(own, z1_ohm=z1, z0_ohm=z0)
        return replace(network, sources=tuple(sized if s is own else s for s in network.sources))


def is_another_line(one: System | None, other: System | None) -> bool:
    """Whether the steady states differ. None stands for the plan's own system."""
    return (one.words if one else ()) != (other.words if other else ())
