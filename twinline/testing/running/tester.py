"""The test set as a device, which the live and the virtual runtime drive alike."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from merging_unit.device import MergingUnits
from processbus.device import Output
from processbus.frames import Frames
from processbus.streams import Stream
from twinline.testing.preparing.bench import Bench
from twinline.testing.preparing.shots import PlannedShot
from twinline.testing.result import ShotResult
from twinline.testing.running.procedure import Procedure, Steps
from twinline.testing.running.rig import Rig
from twinline.testing.running.verdicts import Verdict


class Tester:
    """Runs the shots in turn. `on_frames` gets every frame received, its own included."""

    name = MergingUnits.name  # so that what is meant for the units reaches them

    def __init__(
        self,
        rig: Rig,
        bench: Bench,
        procedure: Procedure,
        shots: Sequence[PlannedShot],
    ) -> None:
        self.played = rig.played
        self._rig, self._procedure, self._shots = rig, procedure, shots
        self._own_signals = bench.own_signals
        self.on_frames: Callable[[Frames], None] = lambda _: None
        self.on_result: Callable[[int, ShotResult], None] = lambda *_: None  # with its index
        self.relay_receives = False  # whether the relay under test has shown that it does
        self.no_response_reason = (
            f"No signal of {bench.relay} came in any shot, so it may not receive the streams. "
            "Check its subscriptions and LPHD.Sim, and include a shot in which it must operate."
        )
        self._results: dict[int, ShotResult] = {}
        self._steps = self._run()
        self.published = rig.published
        self.sent = [*rig.published, *(s for each in rig.played for s in each.published)]
        self.subscribed: list[Stream] = [*self.sent, *rig.subscribed]
        self.warm_up = rig.warm_up
        self._earlier: Mapping[int, ShotResult] = {}

    def resume(self, earlier: Mapping[int, ShotResult]) -> None:
        """Keep an earlier run's valid results.

        One shot in which the relay operated is run again, to show that it still receives the
        streams.
        """
        if operated := [index for index, each in earlier.items() if self._relay_operated(each)]:
            again = min(operated, key=lambda index: len(earlier[index].trials))
            self._earlier = {index: each for index, each in earlier.items() if index != again}
            self._results = dict(self._earlier)

    @property
    def firing(self) -> bool:
        return self._procedure.firing

    @property
    def finished(self) -> bool:
        return len(self._results) == len(self._shots)

    @property
    def left(self) -> list[PlannedShot]:
        return [shot for index, shot in enumerate(self._shots) if index not in self._results]

    def results(self) -> tuple[ShotResult, ...]:
        results = []
        for index, shot in enumerate(self._shots):
            result = self._results.get(index) or ShotResult.of(shot)
            if result.verdict is Verdict.PASSED and not (
                self.relay_receives or index in self._earlier
            ):
                result = replace(result, verdict=Verdict.INVALID, reason=self.no_response_reason)
            results.append(result)
        return tuple(results)

    def step(self, now_ns: int, frames: Frames, messages: Sequence[object] = ()) -> Output:
        output = self._rig.step(now_ns, frames, messages)
        next(self._steps, None)
        self._rig.departures.receive(now_ns, frames)  # now that a state's start is known
        self.on_frames(frames)
        return output

    def _run(self) -> Steps[None]:
        for index, shot in enumerate(self._shots):
            if index not in self._results:
                result = self._results[index] = yield from self._procedure.shot(shot)
                self.relay_receives |= self._relay_operated(result)
                self.on_result(index, result)

    def _relay_operated(self, result: ShotResult) -> bool:
        return any(map(result.operated, self._own_signals))
