"""The static payload for 16- and 32-bit symbols: docs/format/static-wide.md."""

from . import static_bytes
from .errors import require
from .fields import Bytes, LowBitsFirst, log2

SECTION_SYMBOLS = 2**20


def decode(body: Bytes, count: int, width: int) -> list[int]:
    symbols = []
    for start in range(0, count, SECTION_SYMBOLS):
        symbols += _section(body, min(count - start, SECTION_SYMBOLS), width)
    return symbols


def _section(body: Bytes, count: int, width: int) -> list[int]:
    tiers, least = _list(body, count)
    table = [symbol for tier in tiers for symbol in tier]
    require(max(table) < 2**width, "a listed symbol does not fit the width")
    groups = _groups([len(tier) for tier in tiers], least)
    require(len(groups) <= 256, "there are too many groups")

    numbers = static_bytes.decode(body, count)
    require(max(numbers) < len(groups), "no group has the number")
    indexes = LowBitsFirst(body)
    places = [start + indexes.field(size) for start, size in map(groups.__getitem__, numbers)]
    indexes.finish()
    require(max(places) < len(table), "an index is past the table")
    return [table[place] for place in places]


def _number(bits: LowBitsFirst, order: int) -> int:
    size = order
    while not bits.field(1):
        size += 1
    require(size <= 32, "a number is too long")
    return bits.field(size) + (1 << size) - (1 << order)


def _list(body: Bytes, count: int) -> tuple[list[list[int]], int]:
    bits = LowBitsFirst(body)
    tiers: list[list[int]] = [[] for _ in range(bits.field(5) + 1)]
    least = bits.field(4)
    require(least <= 14, "`least` is 15")
    for tier in tiers:
        size = _number(bits, 0) + 1
        count -= size
        require(count >= 0, "more symbols are listed than the section has")
        state, following = 8 * bits.field(5) + 4, 0
        for _ in range(size):
            order = state // 8
            gap = _number(bits, order)
            tier.append(following + gap)
            following += gap + 1
            state += log2(max(gap, 1)) - order
    bits.finish()
    return tiers, least


def _groups(sizes: list[int], least: int) -> list[tuple[int, int]]:
    """Each group's start and number of index bits."""
    groups, start = [], 0
    for left in [*sizes[:-1], sizes[-1] + -sizes[-1] % 2**least]:
        while left:
            size = min(14, log2(left))
            groups.append((start, size))
            start += 2**size
            left -= 2**size
    return groups
