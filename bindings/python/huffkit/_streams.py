"""Incremental coding, in the manner of the zlib module."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Unpack

from ._errors import invalid_argument
from ._native import CONSTANTS
from ._options import Engine, Options, new_coder

if TYPE_CHECKING:
    from typing_extensions import Buffer

FLUSH_BLOCK = CONSTANTS["FLUSH_BLOCK"]
FLUSH_END = CONSTANTS["FLUSH_END"]
_FLUSH_NONE = CONSTANTS["FLUSH_NONE"]


def byte_view(data: Buffer) -> memoryview:
    """`data` as a row of bytes, which is a copy only if it is not contiguous."""
    view = memoryview(data)
    return view.cast("B") if view.c_contiguous and view.nbytes else memoryview(view.tobytes())


class Compressor:
    """Compresses data that comes in pieces."""

    def __init__(
        self, engine: Engine = "static", symbol_bits: int | None = None, **options: Unpack[Options]
    ) -> None:
        self._handle = new_coder(engine, symbol_bits, options)

    def compress(self, data: Buffer) -> bytes:
        """Takes all of `data`, and gives whatever output is ready."""
        return self._handle.compress_stream(data, _FLUSH_NONE)[0]

    def flush(self, mode: int = FLUSH_END) -> bytes:
        """Gives the rest of the output.

        After `FLUSH_BLOCK` a reader can restore all the data so far, and the frame goes on. After
        `FLUSH_END`, more data starts another frame.
        """
        return self._handle.compress_stream(b"", mode)[0]


class Decompressor:
    """Restores one frame that comes in pieces. Trust the data once `eof` is true."""

    eof: bool
    """Whether the frame has ended, with the right checksum."""
    unused_data: bytes
    """The input that came after the frame."""
    unconsumed_tail: bytes
    """The input that `max_length` left over, to be passed to the next call."""

    def __init__(self, **options: Unpack[Options]) -> None:
        self._handle = new_coder("static", None, options)
        self.eof = False
        self.unused_data = self.unconsumed_tail = b""

    def decompress(self, data: Buffer, max_length: int = 0) -> bytes:
        """Gives what can be restored so far, but at most `max_length` bytes unless that is 0."""
        if max_length < 0:
            raise invalid_argument("max_length is negative")
        return self._step(byte_view(data), False, max_length or sys.maxsize)

    def flush(self) -> bytes:
        """Says that no input follows, and gives the rest. An unfinished frame is an error."""
        return self._step(memoryview(self.unconsumed_tail), True, sys.maxsize)

    def _step(self, data: memoryview, last: bool, limit: int) -> bytes:
        output, used = b"", 0
        if not self.eof:
            output, used, self.eof = self._handle.decompress_stream(data, last, limit)
        if self.eof:
            self.unused_data += data[used:]
        self.unconsumed_tail = b"" if self.eof else bytes(data[used:])
        return output


compressobj = Compressor
decompressobj = Decompressor
