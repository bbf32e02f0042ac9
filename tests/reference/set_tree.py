"""The set-based engine's tree: docs/format/set.md, "Migrating" and "Rebuilding"."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass, field
from typing import NamedTuple


class Group(NamedTuple):
    """What a leaf stands for: the pool of a number, or the set of a count."""

    is_set: bool
    number: int


@dataclass(eq=False, slots=True)
class Node:
    stored: int = 0
    group: Group | None = None
    children: list[Node] = field(default_factory=list)
    parent: Node | None = None

    def adopt(self, *children: Node) -> None:
        self.children = list(children)
        for child in children:
            child.parent = self

    def sum(self) -> None:
        self.stored = self.children[0].stored + self.children[1].stored

    def other_child(self, child: Node) -> Node:
        return self.children[1 - self.children.index(child)]


class Tree:
    def __init__(self, weights: dict[Group, int]) -> None:
        """Builds the tree of groups with these true weights."""
        self.leaves = {group: Node(weights[group], group) for group in sorted(weights)}
        leaves = deque(sorted(self.leaves.values(), key=lambda leaf: leaf.stored))
        inner: deque[Node] = deque()

        def take() -> Node:
            if inner and (not leaves or leaves[0].stored > inner[0].stored):
                return inner.popleft()
            return leaves.popleft()

        while len(leaves) + len(inner) > 1:
            node, one, zero = Node(), take(), take()
            node.adopt(zero, one)
            node.sum()
            inner.append(node)
        self.root = take()

    def _replace(self, old: Node, new: Node) -> None:
        new.parent = old.parent
        if old.parent:
            old.parent.children[old.parent.children.index(old)] = new
        else:
            self.root = new

    def migrate(self, a: Group, a_weight: int, b: Group, b_weight: int) -> None:
        leaf = self.leaves[a] if a_weight else self.leaves.pop(a)
        leaf.stored = a_weight
        if b not in self.leaves:
            self.leaves[b] = Node(group=b)
            if a_weight:
                fork = Node()
                self._replace(leaf, fork)
                fork.adopt(leaf, self.leaves[b])
            else:
                self._replace(leaf, self.leaves[b])
        elif a_weight:
            assert leaf.parent
            leaf.parent.sum()
        else:
            assert leaf.parent
            sibling = leaf.parent.other_child(leaf)
            self._replace(leaf.parent, sibling)
            if sibling.parent:
                sibling.parent.sum()
        self.leaves[b].stored = b_weight
        self._rebalance(self.leaves[b])

    def _rebalance(self, node: Node) -> None:
        for _ in range(3):
            parent = node.parent
            if not parent:
                break
            uncle = parent.parent and parent.parent.other_child(parent)
            if uncle and uncle.stored < node.stored:
                parent.children[parent.children.index(node)] = uncle
                self._replace(uncle, node)
                uncle.parent = parent
            else:
                node = parent
            parent.sum()
