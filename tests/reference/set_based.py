"""The set-based engine's model: docs/format/set.md."""

from bisect import bisect_left, bisect_right
from collections import deque
from math import isqrt

from .errors import LIMIT_PASSED, require
from .fields import HighBitsFirst
from .header import Header
from .prior import Range
from .set_pools import counts_and_pools
from .set_tree import Group, Tree


class SetModel:
    def __init__(self, header: Header, prior: list[Range]) -> None:
        self.alphabet = header.alphabet
        self.window = header.window
        self.prior = prior
        spare = header.cap - 24_576 - 96 * len(prior) - 8 * header.window
        self.symbol_limit = min(spare // 32, 2**30)
        self._start()
        enough = max(257, 2 * len(self.listed))
        require(self.symbol_limit >= enough, "the cap is too small", LIMIT_PASSED)

    def _set_limit(self, listed: int) -> int:
        return max(384, min(listed // 16, 16_384), isqrt(2 * self.window))

    def _start(self) -> None:
        self.latest: deque[int] = deque()
        self.counts, self.pools = counts_and_pools(self.alphabet, self.prior, self._set_limit)
        self.listed = sorted(self.counts, key=lambda symbol: (-self.counts[symbol], symbol))
        self._rebuild()

    def _places(self, count: int) -> range:
        """Where the set of `count` stands in the list."""

        def key(symbol: int) -> int:
            return -self.counts[symbol]

        return range(
            bisect_left(self.listed, -count, key=key), bisect_right(self.listed, -count, key=key)
        )

    def _pool_number(self, symbol: int) -> int:
        spans = ((number, span) for number, pool in enumerate(self.pools) for span in pool.spans)
        return next(number for number, span in spans if symbol in span)

    def _weight(self, group: Group) -> int:
        if group.is_set:
            return group.number * len(self._places(group.number))
        pool = self.pools[group.number]
        if pool.listed == pool.size():
            return 0
        if group.number == 0:
            return 1 + len(self._places(1))
        return pool.count * (pool.size() - pool.listed)

    def read_symbol(self, bits: HighBitsFirst) -> int:
        node, depth = self.tree.root, 0
        while node.group is None:
            if depth == 24:
                return self.alphabet[bits.index(len(self.alphabet))]
            node, depth = node.children[bits.field(1)], depth + 1
        if node.group.is_set:
            places = self._places(node.group.number)
            return self.listed[places[-1 - bits.index(len(places))]]
        pool = self.pools[node.group.number]
        symbol = pool.symbol(bits.index(pool.size()))
        require(symbol not in self.counts, "a pool's index names a listed symbol")
        return symbol

    def update(self, symbol: int) -> None:
        self._raise(symbol)
        if self.window:
            self.latest.append(symbol)
            if len(self.latest) > self.window and (oldest := self.latest.popleft()) in self.counts:
                self._lower(oldest)
        self.timer -= 1
        sets = sum(group.is_set for group in self.tree.leaves)
        if len(self.listed) >= self.symbol_limit:
            self._start()
        elif self.timer == 0 or sets > self._set_limit(len(self.listed)):
            self._rebuild()

    def _swap(self, a: int, b: int) -> None:
        self.listed[a], self.listed[b] = self.listed[b], self.listed[a]

    def _migrate(self, a: Group, b: Group) -> None:
        self.tree.migrate(a, self._weight(a), b, self._weight(b))

    def _raise(self, symbol: int) -> None:
        if symbol in self.counts:
            count = self.counts[symbol]
            self._swap(self.listed.index(symbol), self._places(count)[0])
            self.counts[symbol] = count + 1
            self._migrate(Group(True, count), Group(True, count + 1))
            return
        number = self._pool_number(symbol)
        count, place = self.pools[number].count + 1, len(self.listed)
        self.listed.append(symbol)
        while place and (lower := self.counts[self.listed[place - 1]]) < count:
            # It takes on the count that it passes, which keeps the list in order for the search.
            self.counts[symbol] = lower
            first = self._places(lower)[0]
            self._swap(place, first)
            place = first
        self.counts[symbol] = count
        self.pools[number].listed += 1
        self._migrate(Group(False, number), Group(True, count))

    def _lower(self, symbol: int) -> None:
        count, number = self.counts[symbol], self._pool_number(symbol)
        place = self._places(count)[-1]
        self._swap(self.listed.index(symbol), place)
        if count - 1 > self.pools[number].count:
            self.counts[symbol] = count - 1
            self._migrate(Group(True, count), Group(True, count - 1))
            return
        while place + 1 < len(self.listed):
            self.counts[symbol] = self.counts[self.listed[place + 1]]
            last = self._places(self.counts[symbol])[-1]
            self._swap(place, last)
            place = last
        del self.counts[self.listed.pop()]
        self.pools[number].listed -= 1
        self._migrate(Group(True, count), Group(False, number))

    def _sets(self) -> list[Group]:
        return [Group(True, count) for count in set(self.counts.values())]

    def _rebuild(self) -> None:
        goal = self._set_limit(len(self.listed))
        if len(self._sets()) > goal:
            goal -= goal // 8
        while len(sets := self._sets()) > goal or any(self._weight(s) >= 2**31 for s in sets):
            self.counts = {symbol: (count + 1) // 2 for symbol, count in self.counts.items()}
            for pool in self.pools:
                pool.count = (pool.count + 1) // 2
        groups = [Group(False, number) for number in range(len(self.pools))] + sets
        self.tree = Tree({group: weight for group in groups if (weight := self._weight(group))})
        self.timer = 32 + 8 * len(self.tree.leaves)
