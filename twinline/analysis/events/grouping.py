"""Group one line's records into events."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from linemath.events.pairing import Indices, Pair, Times, pair_records
from linemath.events.signature import Relation, mismatch
from linemath.network import Network, RealArray, Terminal
from twinline.analysis.events.survey import BayRecord

RecordGroup = tuple[BayRecord, ...]

_SAME_INCEPTION_NS = 5_000_000
_SAME_SIGNATURE = 0.003


def group_records(network: Network, records: Sequence[BayRecord]) -> list[RecordGroup]:
    """Join the best-matching pairs first. No event gets two records of one recorder."""
    by_recorder: dict[tuple[Terminal, str], list[BayRecord]] = defaultdict(list)
    repeats = []
    for each in sorted(records, key=lambda each: (each.event_ns, each.path)):
        own = by_recorder[each.terminal, each.recorder]
        if own and _is_repeat(own[-1], each):
            repeats.append((own[-1], each))
        else:
            own.append(each)
    series = [by_recorder[key] for key in sorted(by_recorder)]
    links = [link for two in combinations(series, 2) for link in _links(network, *two)]
    groups = {each: [each] for own in series for each in own}
    for _, one, other in sorted(links, key=lambda link: link[0]):
        joined = groups[one] + groups[other]
        if len({(each.terminal, each.recorder) for each in joined}) == len(joined):
            groups |= dict.fromkeys(joined, joined)
    for first, repeat in repeats:
        groups[first].append(repeat)
    bays = network.terminals
    return [
        tuple(sorted(group, key=lambda each: (bays.index(each.terminal), each.path)))
        for group in {id(each): each for each in groups.values()}.values()
    ]


def _is_repeat(one: BayRecord, other: BayRecord) -> bool:
    """Whether `other` is the same record, saved again in another form."""
    if other.event_ns - one.event_ns > _SAME_INCEPTION_NS:
        return False
    apart = mismatch(Relation.SAME_BAY, one.signature[None], other.signature[None])
    return not apart[0] > _SAME_SIGNATURE


def _links(
    network: Network, ones: list[BayRecord], others: list[BayRecord]
) -> Iterator[tuple[Pair, BayRecord, BayRecord]]:
    relation = Relation.of(network, ones[0].terminal, others[0].terminal)
    signatures = [np.array([each.signature for each in own]) for own in (ones, others)]

    def compare(one: Indices, other: Indices) -> RealArray:
        return mismatch(relation, signatures[0][one], signatures[1][other])

    times = (_times(own, ones[0].start_ns) for own in (ones, others))
    for pair in pair_records(next(times), next(times), compare):
        yield pair, ones[pair.one], others[pair.other]


def _times(records: list[BayRecord], epoch_ns: int) -> Times:
    start_s = np.array([(each.start_ns - epoch_ns) * 1e-9 for each in records])
    return Times(
        start_s + [each.event_s for each in records],
        np.array([each.exact for each in records]),
        start_s,
        start_s + [each.duration_s for each in records],
    )
