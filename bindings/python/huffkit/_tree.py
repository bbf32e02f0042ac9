"""A code's tree, as data and as text."""

from __future__ import annotations

import json
import operator
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

from . import _native
from ._errors import invalid_argument
from ._svg import draw

# Every Huffman tree of bytes fits.
DEFAULT_MAX_NODES = 600
_MOST_RANGES_SHOWN = 4


@dataclass(frozen=True, kw_only=True, eq=False)
class Node:
    """A branch or a leaf. A "cut" is a branch whose children are left out."""

    kind: Literal["branch", "symbol", "set", "escape", "stop", "cut"]
    code: str
    """The way from the root, in the digits 0 and 1."""
    weight: int | None
    """None in a table that has no counts."""
    label: str
    """What a drawing calls it."""
    symbol: Any = None
    ranges: tuple[range, ...] = ()
    """The first 128 ranges of a set's symbols."""
    children: tuple[Node, ...] = field(default=(), repr=False)


@dataclass(frozen=True, eq=False, repr=False)
class Tree:
    """A tree as it was at one moment. A notebook draws it, and `print` gives it as text."""

    root: Node | None

    def __iter__(self) -> Iterator[Node]:
        """Every node, in the order of their codes."""
        waiting = [] if self.root is None else [self.root]
        while waiting:
            yield (node := waiting.pop())
            waiting += reversed(node.children)

    def svg(self) -> str:
        """A picture with the root on the left, and a row for each leaf."""
        return draw(list(self))

    _repr_svg_ = svg

    def __str__(self) -> str:
        return "\n".join(map(_line, self))

    def __repr__(self) -> str:
        return f"<huffkit.Tree of {sum(1 for _ in self)} nodes>"


def _line(node: Node) -> str:
    parts = node.code or "root", node.label, "" if node.weight is None else f"({node.weight})"
    return "  " * len(node.code) + " ".join(filter(None, parts))


def tree_of(
    handle: _native.Codec,
    symbol_bits: int,
    max_nodes: int | None,
    alphabet: tuple[Any, ...] | None = None,
) -> Tree:
    """The codec's present tree. Its symbols are numbers, or else their items of `alphabet`."""
    if max_nodes is not None and operator.index(max_nodes) < 1:
        raise invalid_argument("max_nodes is less than 1")
    listed = json.loads(handle.tree(min(max_nodes or 0, sys.maxsize)))
    if not listed:
        return Tree(None)
    by_id = {fields["id"]: fields for fields in listed}
    # A level at a time, and then back, since a tree can be deeper than Python's stack.
    places = [(listed[0], "")]
    for fields, code in places:
        children = enumerate(fields.get("children", ()))
        places += [(by_id[child], f"{code}{bit}") for bit, child in children if child is not None]
    nodes: dict[int, Node] = {}
    for fields, code in reversed(places):
        symbol = fields.get("symbol") if fields["kind"] == "symbol" else None
        ranges = tuple(range(first, last + 1) for first, last in fields.get("ranges", ()))
        if symbol is None:
            label = _label(fields, ranges, symbol_bits)
        elif alphabet is None:
            label = _number(symbol, symbol_bits)
        else:
            label = _printable(repr(symbol := alphabet[symbol]))
        nodes[fields["id"]] = Node(
            kind=fields["kind"],
            code=code,
            weight=fields.get("weight"),
            label=label,
            symbol=symbol,
            ranges=ranges,
            children=tuple(nodes[key] for key in fields.get("children", ()) if key is not None),
        )
    return Tree(nodes[listed[0]["id"]])


def _label(fields: dict[str, Any], ranges: tuple[range, ...], symbol_bits: int) -> str:
    kind: str = fields["kind"]
    if kind != "set":
        return {"branch": "", "cut": "..."}.get(kind, kind)
    shown = [
        "-".join(_character(end, symbol_bits) or str(end) for end in sorted({span[0], span[-1]}))
        for span in ranges[:_MOST_RANGES_SHOWN]
    ]
    if len(ranges) > len(shown):
        shown.append(f"... {fields['size']} in all")
    return "{" + ", ".join(shown) + "}"


def _character(symbol: int, symbol_bits: int) -> str:
    return repr(chr(symbol)) if symbol_bits == 8 and 32 <= symbol < 127 else ""


def _number(symbol: int, symbol_bits: int) -> str:
    return f"{symbol} {_character(symbol, symbol_bits)}".rstrip()


def _printable(text: str) -> str:
    """Escapes what would break a line, and so all that XML cannot hold."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
