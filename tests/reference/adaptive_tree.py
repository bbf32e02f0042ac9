"""The adaptive engine's tree: docs/format/adaptive.md, "The tree"."""

from abc import ABC, abstractmethod
from collections import deque
from dataclasses import dataclass


@dataclass(eq=False, slots=True)
class Node:
    """What a slot holds: a branch, a symbol's leaf, or else the escape."""

    weight: int
    symbol: int | None = None
    branch: int = 0


def _first_of(weight: int, row: list[Node]) -> int:
    return [node.weight for node in row].index(weight)


def _last_of(weight: int, row: list[Node]) -> int:
    return len(row) - 1 - _first_of(weight, row[::-1])


def _swap(row: list[Node], a: int, b: int) -> None:
    row[a], row[b] = row[b], row[a]


def build(leaves: list[Node]) -> list[Node]:
    remaining = list(leaves)
    queue: deque[Node] = deque()
    slots: deque[Node] = deque()
    for slot in reversed(range(2 * len(leaves) - 1)):
        if remaining and (not queue or remaining[-1].weight <= queue[0].weight):
            slots.appendleft(remaining.pop())
        else:
            slots.appendleft(queue.popleft())
        if slot % 2:
            queue.append(Node(slots[0].weight + slots[1].weight, branch=slot))
    return list(slots)


class Tree(ABC):
    def __init__(self, symbol_leaves: list[Node], escape: Node) -> None:
        """This is *rebuild*."""
        self.row = list(symbol_leaves)
        self.row.insert(sum(leaf.weight >= escape.weight for leaf in self.row), escape)

    def symbol_leaves(self) -> list[Node]:
        return [node for node in self.row if node.symbol is not None]

    @abstractmethod
    def slots(self) -> list[Node]: ...

    @abstractmethod
    def add(self, leaf: Node) -> None: ...

    @abstractmethod
    def raise_leaf(self, leaf: Node) -> None: ...

    @abstractmethod
    def lower_leaf(self, leaf: Node) -> None: ...


class VitterTree(Tree):
    """Its row is the list of leaves."""

    def slots(self) -> list[Node]:
        return build(self.row)

    def add(self, leaf: Node) -> None:
        self.row.append(leaf)
        self.raise_leaf(leaf)

    def raise_leaf(self, leaf: Node) -> None:
        _swap(self.row, self.row.index(leaf), _first_of(leaf.weight, self.row))
        leaf.weight += 1

    def lower_leaf(self, leaf: Node) -> None:
        _swap(self.row, self.row.index(leaf), _last_of(leaf.weight, self.row))
        leaf.weight -= 1
        if leaf.symbol is not None and leaf.weight == 0:
            self.row.remove(leaf)


class FgkTree(Tree):
    """Its row is the slots."""

    def __init__(self, symbol_leaves: list[Node], escape: Node) -> None:
        super().__init__(symbol_leaves, escape)
        self.row = build(self.row)
        self._branches = {node.branch: node for node in self.row if node.branch}
        self._seat()

    def slots(self) -> list[Node]:
        return self.row

    def _parent(self, slot: int) -> int:
        return self.row.index(self._branches[slot - 1 + slot % 2])

    def _seat(self) -> None:
        last = len(self.row) - 1
        if last and self.row[last].weight == 0:
            _swap(self.row, self._parent(last), last - 2)

    def add(self, leaf: Node) -> None:
        last = len(self.row) - 1
        self.row += [self.row[last], leaf]
        self.row[last] = self._branches[last + 1] = Node(self.row[last].weight, branch=last + 1)
        self.raise_leaf(leaf)

    def raise_leaf(self, leaf: Node) -> None:
        slot = self.row.index(leaf)
        while True:
            target = _first_of(self.row[slot].weight, self.row)
            if slot and target == self._parent(slot):
                target += 1
            _swap(self.row, slot, target)
            self.row[target].weight += 1
            if target == 0:
                break
            slot = self._parent(target)

    def lower_leaf(self, leaf: Node) -> None:
        slot = self.row.index(leaf)
        while True:
            target = _last_of(self.row[slot].weight, self.row)
            _swap(self.row, slot, target)
            self.row[target].weight -= 1
            if target == 0:
                break
            slot = self._parent(target)
        if leaf.symbol is not None and leaf.weight == 0:
            parent = self._parent(len(self.row) - 1)
            self.row.remove(leaf)
            self.row[parent] = self.row.pop()
        self._seat()
