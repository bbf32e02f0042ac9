"""The adaptive engine's model: docs/format/adaptive.md."""

from collections import deque
from collections.abc import Callable

from .adaptive_tree import FgkTree, Node, Tree, VitterTree
from .errors import LIMIT_PASSED, require
from .fields import HighBitsFirst
from .header import ADAPTIVE, CALLBACK, VITTER, Header
from .prior import Range

# From whether the symbol was new, and the escape's weight, to its next weight.
EscapeCallback = Callable[[bool, int], int]


class AdaptiveModel:
    def __init__(self, header: Header, prior: list[Range], callback: EscapeCallback | None) -> None:
        self.header = header
        self.prior = prior
        self.callback = callback
        self.room = min(2**24, (header.cap - 8192 - 4 * header.window) // 128)
        require(self.room >= 2, "the cap is too small", LIMIT_PASSED)
        primed = sum(each.size for each in prior)
        require(primed <= self.room // 2, "the prior has too many symbols", LIMIT_PASSED)
        self._start()

    def _start(self) -> None:
        self.leaves = {
            symbol: Node(each.weight, symbol) for each in self.prior for symbol in each.symbols
        }
        self.total = sum(leaf.weight for leaf in self.leaves.values())
        while self.total >= self._limit():
            self._halve()
        self.window: deque[int] = deque()
        by_weight = sorted(self.leaves.values(), key=lambda leaf: (-leaf.weight, leaf.symbol))
        self._rebuild(by_weight, self.header.floor)

    def _limit(self) -> int:
        if self.header.threshold == 0:
            return max(6144, 24 * len(self.leaves))
        return max(self.header.threshold, 64, 8 * len(self.leaves))

    def _halve(self) -> None:
        for leaf in self.leaves.values():
            leaf.weight = (leaf.weight + 1) // 2
        self.total = sum(leaf.weight for leaf in self.leaves.values())

    def _rebuild(self, leaves: list[Node], escape_weight: int) -> None:
        self.escape = Node(escape_weight)
        kind = VitterTree if self.header.algorithm == VITTER else FgkTree
        self.tree: Tree = kind(leaves, self.escape)

    def read_symbol(self, bits: HighBitsFirst) -> int:
        slots = self.tree.slots()
        node = slots[0]
        while node.branch:
            node = slots[node.branch + bits.field(1)]
        if node.symbol is not None:
            return node.symbol
        symbol = self.header.first + bits.index(len(self.header.alphabet))
        require(symbol not in self.leaves, "a literal's symbol has a leaf")
        return symbol

    def update(self, symbol: int) -> None:
        if symbol not in self.leaves and len(self.leaves) == self.room:
            self._start()
        is_new = symbol not in self.leaves
        if is_new:
            self.leaves[symbol] = Node(0, symbol)
            self.tree.add(self.leaves[symbol])
        else:
            self.tree.raise_leaf(self.leaves[symbol])
        self.total += 1
        self._weigh_escape(self._next_escape_weight(is_new))
        if self.header.window:
            self._slide_window(symbol)
        if (self.header.threshold or not self.header.window) and self.total >= self._limit():
            self._halve()
            weight = self.escape.weight
            if self.header.policy == ADAPTIVE:
                weight = max(self.header.floor, weight // 2)
            self._rebuild(self.tree.symbol_leaves(), weight)

    def _next_escape_weight(self, is_new: bool) -> int:
        weight = self.escape.weight
        if self.header.policy == CALLBACK and self.callback:
            return min(self.callback(is_new, weight), 65_535)
        if self.header.policy == ADAPTIVE:
            if is_new and weight < self.header.floor + self.total:
                return weight + 1
            if not is_new and weight > self.header.floor:
                return weight - 1
        return weight

    def _weigh_escape(self, weight: int) -> None:
        if abs(weight - self.escape.weight) > len(self.leaves):
            self._rebuild(self.tree.symbol_leaves(), weight)
        while self.escape.weight < weight:
            self.tree.raise_leaf(self.escape)
        while self.escape.weight > weight:
            self.tree.lower_leaf(self.escape)

    def _slide_window(self, symbol: int) -> None:
        self.window.append(symbol)
        if len(self.window) <= self.header.window:
            return
        oldest = self.window.popleft()
        if oldest not in self.leaves:
            return
        self.tree.lower_leaf(self.leaves[oldest])
        self.total -= 1
        if self.leaves[oldest].weight == 0:
            del self.leaves[oldest]
