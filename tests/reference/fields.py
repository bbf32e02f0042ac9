"""Reading bytes, bits and numbers."""

from functools import cache

from .errors import DAMAGED, require


def log2(value: int) -> int:
    """The logarithm, rounded down."""
    return value.bit_length() - 1


@cache
def _crc_of_byte(crc: int) -> int:
    for _ in range(8):
        crc = (crc >> 1) ^ (0x82F63B78 if crc & 1 else 0)
    return crc


def crc32c(data: bytes) -> int:
    crc = 0xFFFFFFFF
    for byte in data:
        crc = (crc >> 8) ^ _crc_of_byte((crc ^ byte) & 0xFF)
    return crc ^ 0xFFFFFFFF


class Bytes:
    """Bytes that are read from the front. Reading past the end gives the status `if_short`."""

    def __init__(self, data: bytes, if_short: str = DAMAGED) -> None:
        self.data = data
        self.position = 0
        self.if_short = if_short

    def left(self) -> int:
        return len(self.data) - self.position

    def take(self, size: int) -> bytes:
        require(size <= self.left(), "a field runs past the end", self.if_short)
        self.position += size
        return self.data[self.position - size : self.position]

    def number(self, size: int) -> int:
        return int.from_bytes(self.take(size), "little")

    def byte(self) -> int:
        return self.take(1)[0]

    def word(self) -> int:
        return self.number(4)

    def varint(self) -> int:
        value, shift, byte = 0, 0, 0x80
        while byte & 0x80:
            byte = self.byte()
            require(shift < 63 or byte <= 1, "a varint has more than 64 bits")
            value |= (byte & 0x7F) << shift
            shift += 7
        return value


class Bits:
    """The bits of the next bytes of a source. A byte is taken when its first bit is needed."""

    def __init__(self, source: Bytes) -> None:
        self.source = source
        self.rest = 0
        self.count = 0

    def finish(self) -> None:
        require(self.rest == 0, "a padding bit is 1")


class HighBitsFirst(Bits):
    def field(self, size: int) -> int:
        while self.count < size:
            self.rest = self.rest << 8 | self.source.byte()
            self.count += 8
        self.count -= size
        value, self.rest = divmod(self.rest, 1 << self.count)
        return value

    def index(self, out_of: int) -> int:
        """A number below `out_of`, in truncated binary."""
        size = log2(out_of)
        short = (2 << size) - out_of
        value = self.field(size)
        if value < short:
            return value
        return 2 * value + self.field(1) - short


class LowBitsFirst(Bits):
    def field(self, size: int) -> int:
        while self.count < size:
            self.rest |= self.source.byte() << self.count
            self.count += 8
        self.count -= size
        self.rest, value = divmod(self.rest, 1 << size)
        return value
