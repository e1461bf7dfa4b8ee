"""Which records of two recorders are of the same event, whatever their clocks say.

A clock may keep another time zone, and drift by minutes. So the offset between the two is learnt
from the faults that share it, and their signatures settle what the times leave open.
"""

from collections.abc import Callable, Iterator
from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from linemath.events.signature import CLOSE, LIKELY
from linemath.network import RealArray

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Mismatch = Callable[[Indices, Indices], RealArray]

ZONE_STEP_S = 900
_USUAL_ZONE_STEP_S = 1800
_FURTHEST_S = 26 * 3600 + 600  # from UTC-12 to UTC+14
_WITHIN_A_DAY_S = 23.5 * 3600  # where no other event shows the same offset
_FROM_UTC_S = 14 * 3600 + 600  # where the times do not agree exactly either
_FOR_WHOLE_HOURS = 1.2  # such an offset is the likelier, where events recur at even intervals
_SAME_S = 0.05  # two ends' inceptions, of a fault that starts slowly
_DRIFT = 1e-4  # of a free clock: four minutes a month
_STEP_S = 1.0  # as when SCADA sets a clock
_ABOUT_S = 10.0  # how far such steps may scatter
_MOST_DRIFT_S = (300.0, 60.0)  # of one event alone, whose signatures are close or only likely
_MOST_CANDIDATES = 2_000_000
_AT_ONCE = 50_000
_SEEDS = 12


class PairedBy(IntEnum):
    """From the strongest."""

    SHARED_OFFSET = auto()
    CLOCKS = auto()  # they agree, time zones apart
    SIGNATURES = auto()
    OVERLAP = auto()


class Times(NamedTuple):
    """Of one recorder's records, in order, in seconds by its clock."""

    event_s: RealArray
    exact: Mask  # whether that is an inception or a wave's arrival, or only the trigger
    start_s: RealArray
    end_s: RealArray


class Pair(NamedTuple):
    evidence: PairedBy
    mismatch: float
    one: int
    other: int


def pair_records(ones: Times, others: Times, mismatch: Mismatch) -> list[Pair]:
    """Each record is in one pair at most. `mismatch` compares the signatures of given records."""
    pairing = _Pairing(ones, others, mismatch)
    pairing.by_shared_offsets()
    pairing.drop_outvoted()
    pairing.by_clocks()
    pairing.by_signatures()
    pairing.by_overlap()
    return pairing.pairs


class _Pairing:
    """Its arrays hold a value for each candidate: two records that are near enough in time."""

    def __init__(self, ones: Times, others: Times, mismatch: Mismatch) -> None:
        self.ones, self.others, self.pairs = ones, others, list[Pair]()
        self.one, self.other = _candidates(ones.event_s, others.event_s)
        self.offset_s = others.event_s[self.other] - ones.event_s[self.one]
        self.exact = ones.exact[self.one] & others.exact[self.other]
        parts = [slice(at, at + _AT_ONCE) for at in range(0, len(self.one) + 1, _AT_ONCE)]
        found = np.concatenate([mismatch(self.one[each], self.other[each]) for each in parts])
        self.mismatch = np.nan_to_num(found, nan=(CLOSE + LIKELY) / 2)
        self.close, self.likely = self.mismatch < CLOSE, self.mismatch < LIKELY
        self.in_step = self.exact & (_off_s(self.offset_s, ZONE_STEP_S) < _SAME_S)
        self.free = [np.ones(len(each.event_s), dtype=bool) for each in (ones, others)]
        self.paired_s = np.full(len(ones.event_s), np.nan)  # the offset of each that is paired

    def by_shared_offsets(self) -> None:
        """The offset that most faults share, and then any that holds before or after those."""
        certain = self._counts(self.close & self.in_step) > 0
        usable = self.exact & (self.close | ~certain)
        weight = np.select([self.close, self.likely], [1.0, 0.7], 0.2)
        prior = np.where(_off_s(self.offset_s, 3600) < _SAME_S, _FOR_WHOLE_HOURS, 1)
        spanned = np.zeros(len(self.paired_s), dtype=bool)
        while len(left := np.flatnonzero(usable & self._open() & ~spanned[self.one])):
            votes = prior[left] * (
                _votes(self.offset_s[left], weight[left], _SAME_S)
                + _votes(self.offset_s[left], weight[left], _STEP_S) / 10
            )
            from_zone_s = _off_s(self.offset_s[left], _USUAL_ZONE_STEP_S)
            nearness = from_zone_s + abs(self.offset_s[left]) / 3600
            for seed in np.lexsort((nearness, -np.round(votes, 3)))[:_SEEDS]:
                chosen = self._one_to_one(self._follow(left, votes, seed))
                if self._is_shared(chosen, weight):
                    break
            else:
                return
            self._take(chosen, PairedBy.SHARED_OFFSET)
            spanned[self.one[chosen].min() : self.one[chosen].max() + 1] = True

    def drop_outvoted(self) -> None:
        """A match is chance if either record has a close one at about a far commoner offset."""
        close = self.close & self._open()
        votes = _votes(self.offset_s, close * 1.0, _ABOUT_S)
        for index, free in zip((self.one, self.other), self.free, strict=True):
            most = np.zeros(len(free))
            np.maximum.at(most, index[close], votes[close])
            self.likely &= most[index] <= 4 * np.maximum(votes, 1)

    def by_clocks(self) -> None:
        """They agree, or differ as for the nearest event that is paired; time zones apart."""
        known_s, _ = self._known_s()
        off_s = self.offset_s - np.nan_to_num(known_s)
        self._take_best(self.exact & (abs(off_s) < _SAME_S), PairedBy.CLOCKS)
        zoned = self.in_step | (self.exact & (_off_s(off_s, ZONE_STEP_S) < _SAME_S))
        # Events that recur on the hour would all seem to be whole time zones apart.
        rivals = np.where(self.close, *(self._counts(zoned & e) for e in (self.close, self.likely)))
        alone = ((rivals == 1) | np.isnan(known_s)) & (abs(self.offset_s) < _WITHIN_A_DAY_S)
        self._take_best(zoned & self.likely & alone, PairedBy.CLOCKS)

    def by_signatures(self) -> None:
        """Within what a clock may have drifted: since the nearest event that is paired, or ever."""
        known_s, drift_s = self._known_s()
        off_s = _off_s(self.offset_s, _USUAL_ZONE_STEP_S)
        ever = (off_s < np.where(self.close, *_MOST_DRIFT_S)) & (abs(self.offset_s) < _FROM_UTC_S)
        since = abs(self.offset_s - known_s) < drift_s + _STEP_S * self.close
        drifted = np.where(np.isnan(known_s), ever, since)
        self._take_best(drifted & self.exact & self.likely, PairedBy.SIGNATURES)

    def by_overlap(self) -> None:
        """For a record that holds no fault's start, or that begins with an earlier fault."""
        known_s, drift_s = self._known_s()
        off_s = self.offset_s - np.nan_to_num(known_s)
        zone_s = _USUAL_ZONE_STEP_S * np.round(off_s / _USUAL_ZONE_STEP_S)
        paired_s = self.paired_s[~np.isnan(self.paired_s)]
        zones_vary = len(paired_s) > 0 and np.ptp(paired_s) > ZONE_STEP_S
        zoned = (np.isnan(known_s) | zones_vary) & self.likely & (abs(zone_s) < _FROM_UTC_S)
        shift_s, slack_s = np.nan_to_num(known_s) + zone_s * zoned, np.nan_to_num(drift_s)
        ones, others = self.ones, self.others
        overlap = ones.start_s[self.one] + shift_s - slack_s < others.end_s[self.other]
        overlap &= ones.end_s[self.one] + shift_s + slack_s > others.start_s[self.other]
        self._take_best(overlap & (self.likely | (slack_s < _STEP_S)), PairedBy.OVERLAP)

    def _known_s(self) -> tuple[RealArray, RealArray]:
        """The offset of the nearest event that is paired, and how far it may have drifted since.

        Both are NaN where there is none near enough, or so few that the clocks must be unsteady.
        """
        times_s, paired = self.ones.event_s, np.flatnonzero(~np.isnan(self.paired_s))
        if 3 * len(paired) <= min(self.ones.exact.sum(), self.others.exact.sum()):
            return (np.full(len(self.one), np.nan),) * 2
        after = np.searchsorted(times_s[paired], times_s)
        sides = paired.take([after - 1, after], mode="clip")
        nearest = sides[abs(times_s[sides] - times_s).argmin(axis=0), np.arange(len(times_s))]
        drift_s = _DRIFT * abs(times_s[nearest] - times_s)
        stale = np.where(drift_s > min(_MOST_DRIFT_S), np.nan, 0)
        return (self.paired_s[nearest] + stale)[self.one], (drift_s + stale)[self.one]

    def _follow(self, left: Indices, votes: RealArray, seed: int) -> Indices:
        """Of `left`, those whose offset is the seed's as it drifts, record by record."""
        one, offset_s = self.one[left], self.offset_s[left]
        bounds = np.searchsorted(one, np.arange(len(self.paired_s) + 1))
        found = []
        for records in (range(one[seed], len(self.paired_s)), range(one[seed] - 1, -1, -1)):
            last = seed
            for record in records:
                own = np.arange(bounds[record], bounds[record + 1])
                elapsed_s = abs(self.ones.event_s[record] - self.ones.event_s[one[last]])
                off_s = abs(offset_s[own] - offset_s[last])
                # After a long time the clocks allow much, so the signatures must bear it out.
                drifted = (off_s < _SAME_S + _DRIFT * elapsed_s) & self.likely[left[own]]
                if (within := drifted | (off_s < _SAME_S)).any():
                    own, off_s = own[within], off_s[within]
                    unlike = ~self.close[left[own]]
                    last = own[np.lexsort((off_s, -np.round(votes[own], 3), unlike))[0]]
                    found.append(own[abs(offset_s[own] - offset_s[last]) < _SAME_S])
        return left.take(np.concatenate(found))

    def _is_shared(self, chosen: Indices, weight: RealArray) -> bool:
        """Not by chance: two faults at least, and a good part of those that they span."""
        spanned = [
            np.count_nonzero((times.exact & free)[index.min() : index.max() + 1])
            for times, free, index in zip(
                (self.ones, self.others),
                self.free,
                (self.one[chosen], self.other[chosen]),
                strict=True,
            )
        ]
        return bool(weight[chosen].sum() >= 1.4 and len(chosen) >= min(spanned) / 2)

    def _open(self) -> Mask:
        return self.free[0][self.one] & self.free[1][self.other]

    def _counts(self, among: Mask) -> Indices:
        """For each candidate, the most of `among` that either of its records is in."""
        counts = (
            np.bincount(index[among], minlength=len(free))[index]
            for index, free in zip((self.one, self.other), self.free, strict=True)
        )
        return np.asarray(np.maximum(*counts))

    def _take_best(self, among: Mask, evidence: PairedBy) -> None:
        self._take(self._one_to_one(np.flatnonzero(among & self._open())), evidence)

    def _one_to_one(self, among: Indices) -> Indices:
        """The best matches first, and of equal ones the nearest to a time zone, or in time."""
        offset_s = self.offset_s[among]
        off_s = np.round(_off_s(offset_s, ZONE_STEP_S), 2)
        order = np.lexsort((abs(offset_s), off_s, np.round(self.mismatch[among], 3)))
        return np.fromiter(self._unrepeated(among[order]), np.intp)

    def _unrepeated(self, candidates: Indices) -> Iterator[int]:
        ones, others = set(), set()
        for each, one, other in zip(
            candidates, self.one[candidates], self.other[candidates], strict=True
        ):
            if one not in ones and other not in others:
                ones.add(one)
                others.add(other)
                yield each

    def _take(self, chosen: Indices, evidence: PairedBy) -> None:
        self.free[0][self.one[chosen]] = self.free[1][self.other[chosen]] = False
        self.paired_s[self.one[chosen]] = self.offset_s[chosen]
        self.pairs += [
            Pair(evidence, float(self.mismatch[each]), int(self.one[each]), int(self.other[each]))
            for each in chosen
        ]


def _candidates(ones_s: RealArray, others_s: RealArray) -> tuple[Indices, Indices]:
    """In the order of the first recorder's records."""
    reach = max(10, _MOST_CANDIDATES // (2 * len(ones_s)))
    first, middle, stop = np.searchsorted(
        others_s, np.add.outer([-_FURTHEST_S, 0, _FURTHEST_S], ones_s)
    )
    first, stop = np.maximum(first, middle - reach), np.minimum(stop, middle + reach)
    counts = stop - first
    one = np.repeat(np.arange(len(ones_s)), counts)
    return one, np.arange(len(one)) + np.repeat(first - (np.cumsum(counts) - counts), counts)


def _votes(offsets_s: RealArray, weight: RealArray, within_s: float) -> RealArray:
    """The weight of all the offsets that lie so near to each."""
    order = np.argsort(offsets_s)
    ordered_s, total = offsets_s[order], np.concatenate([[0], np.cumsum(weight[order])])
    low, high = (np.searchsorted(ordered_s, ordered_s + each) for each in (-within_s, within_s))
    votes = np.empty(len(order))
    votes[order] = total[high] - total[low]
    return votes


def _off_s(offset_s: RealArray, step_s: float) -> RealArray:
    """How far from a whole number of steps."""
    return abs((offset_s + step_s / 2) % step_s - step_s / 2)
