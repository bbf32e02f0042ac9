"""Priors: docs/format.md, "Priors"."""

from typing import NamedTuple

from .errors import require
from .fields import Bytes, crc32c


class Range(NamedTuple):
    first: int
    last: int
    weight: int

    @property
    def size(self) -> int:
        return self.last - self.first + 1

    @property
    def symbols(self) -> range:
        return range(self.first, self.last + 1)


def read_prior(data: bytes) -> list[Range]:
    source, ranges, following = Bytes(data), [], 0
    while source.left():
        first = following + source.varint()
        last = first + source.varint()
        weight = source.varint()
        require(weight, "a sent prior has a weight of 0")
        ranges.append(Range(first, last, weight))
        following = last + 1
    return ranges


def prior_id(ranges: list[Range]) -> int:
    data, following = bytearray(), 0
    for first, last, weight in ranges:
        for value in (first - following, last - first, weight):
            while value >= 0x80:
                data.append(0x80 | value & 0x7F)
                value >>= 7
            data.append(value)
        following = last + 1
    return crc32c(bytes(data))
