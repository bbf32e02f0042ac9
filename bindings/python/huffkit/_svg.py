"""Drawing a tree. Each leaf has a row of its own, so labels of any length keep apart."""

from __future__ import annotations

from typing import TYPE_CHECKING
from unicodedata import east_asian_width

if TYPE_CHECKING:
    from ._tree import Node

_ROW = 24
_MARGIN = 16
_FONT_SIZE = 13
_CHARACTER = 8
_LONGEST_LABEL = 60
_GREY = "#57606a"
_FILLS = {"branch": "#ffffff", "symbol": "#ddf4ff", "set": "#dafbe1"}
_OTHER_FILL = "#fff8c5"


def _width(text: str) -> int:
    return _CHARACTER * sum(2 if east_asian_width(c) in "WF" else 1 for c in text)


def _text(x: int, y: int, text: str, attributes: str = "") -> str:
    """Its line is centred on `y`. The markup is ASCII, so a file of any encoding holds it."""
    escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    escaped = escaped.encode("ascii", "xmlcharrefreplace").decode()
    return f'<text x="{x}" y="{y + 4}"{attributes}>{escaped}</text>'


def _weight(node: Node) -> str:
    return "" if node.weight is None else str(node.weight)


def _shortened(label: str) -> str:
    return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 3] + "..."


def draw(nodes: list[Node]) -> str:
    """Takes the nodes in the order of their codes."""
    leaves = [node for node in nodes if not node.children]
    box = max((_width(_weight(node)) for node in nodes), default=0) + 10
    step = box + 30
    rows = {leaf: _MARGIN + _ROW * row + _ROW // 2 for row, leaf in enumerate(leaves)}
    for node in reversed(nodes):
        if node.children:
            rows[node] = (rows[node.children[0]] + rows[node.children[-1]]) // 2

    edges, shapes, width = [], [], 0
    for node in nodes:
        x, y = _MARGIN + step * len(node.code), rows[node]
        for child in node.children:
            edges.append(f"M{x + box // 2} {y}V{rows[child]}H{x + step}")
            bit_style = f' font-size="10" fill="{_GREY}"'
            shapes.append(_text(x + step - 16, rows[child] - 7, child.code[-1], bit_style))
        shapes.append(
            f'<rect x="{x}" y="{y - 9}" width="{box}" height="18" rx="5" '
            f'fill="{_FILLS.get(node.kind, _OTHER_FILL)}" stroke="{_GREY}"/>'
        )
        if node.weight is not None:
            shapes.append(_text(x + box // 2, y, _weight(node), ' text-anchor="middle"'))
        if not node.children:
            label = _shortened(node.label)
            code_x = x + box + _width(label) + 20
            shapes.append(_text(x + box + 6, y, label, ' font-weight="bold" xml:space="preserve"'))
            shapes.append(_text(code_x, y, node.code, f' fill="{_GREY}"'))
            width = max(width, code_x + _width(node.code))

    width, height = width + _MARGIN, 2 * _MARGIN + _ROW * len(leaves)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" font-family="monospace" font-size="{_FONT_SIZE}">',
            # A dark notebook would hide black text.
            '<rect width="100%" height="100%" fill="#ffffff"/>',
            f'<path d="{"".join(edges)}" fill="none" stroke="{_GREY}"/>',
            *shapes,
            "</svg>\n",
        ]
    )
