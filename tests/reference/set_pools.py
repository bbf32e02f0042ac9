"""What a set-based model starts with: docs/format/set.md, "Starting"."""

from collections.abc import Callable
from dataclasses import dataclass, field

from .errors import LIMIT_PASSED, require
from .prior import Range


@dataclass
class Pool:
    count: int
    spans: list[range] = field(default_factory=list)
    listed: int = 0

    def size(self) -> int:
        return sum(map(len, self.spans))

    def symbol(self, index: int) -> int:
        spans = iter(self.spans)
        while index >= len(span := next(spans)):
            index -= len(span)
        return span[index]


def counts_and_pools(
    alphabet: range, prior: list[Range], set_limit: Callable[[int], int]
) -> tuple[dict[int, int], list[Pool]]:
    """The count of each listed symbol, and the pools by their numbers."""
    widest = 256
    while sum(each.size for each in prior if each.size <= widest) > 256 + 4 * len(prior):
        widest //= 2
    narrow = [each for each in prior if each.size <= widest]
    wide = [each for each in prior if each.size > widest]
    require(len(wide) <= 16_384, "the prior has too many wide ranges", LIMIT_PASSED)

    shift = 0
    while True:
        counts = {symbol: max(1, r.weight >> shift) for r in narrow for symbol in r.symbols}
        if (
            all(each.weight >> shift < 16 for each in wide)
            and all(count < 2**31 for count in counts.values())
            and len(set(counts.values())) <= set_limit(len(counts))
        ):
            break
        shift += 1

    pools = [Pool(number) for number in range(16)]
    following = alphabet.start
    for each in wide:
        pools[0].spans.append(range(following, each.first))
        pools[each.weight >> shift].spans.append(each.symbols)
        following = each.last + 1
    pools[0].spans.append(range(following, alphabet.stop))
    pools[0].listed = len(counts)
    return counts, pools
