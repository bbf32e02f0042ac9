"""Incremental coding, in the manner of the zlib module."""

from __future__ import annotations

import operator
import sys
import threading
from typing import TYPE_CHECKING, NoReturn, Unpack

from ._buffers import byte_view, view_of
from ._constants import STATUSES
from ._decoder import Decoder
from ._encoder import table_may_not_suit, with_or_without_table
from ._errors import Error, invalid_argument
from ._native import CONSTANTS
from ._options import Engine, Options, new_coder

if TYPE_CHECKING:
    from ._buffers import Data

FLUSH_BLOCK = CONSTANTS["FLUSH_BLOCK"]
FLUSH_END = CONSTANTS["FLUSH_END"]
Z_NO_FLUSH = CONSTANTS["FLUSH_NONE"]
# These have zlib's numbers, but for Z_SYNC_FLUSH, whose 2 is FLUSH_END.
Z_SYNC_FLUSH = FLUSH_BLOCK
Z_FULL_FLUSH = 3
Z_FINISH = 4
_Z_BLOCK = 5

# A full flush ends the frame, since only a frame's start needs nothing before it. Four empty blocks
# before the empty last one, which any decoder passes over, tell a Decompressor that more follows.
_GOES_ON = bytes.fromhex("808000 00 8000 80808000")
_ENDING = _GOES_ON + b"\x01"
_CHECKSUM_SIZE = 4
_TRIAL_SIZE = 64 << 10
_NOTHING = memoryview(b"")


class Uncopyable:
    def __reduce__(self) -> NoReturn:
        raise TypeError(f"a {type(self).__name__} cannot be copied or pickled")


class Compressor(Uncopyable):
    """Compresses data that comes in pieces."""

    def __init__(
        self, engine: Engine = "static", symbol_bits: int | None = None, **options: Unpack[Options]
    ) -> None:
        self._handle = new_coder(engine, symbol_bits, options)
        self._engine, self._symbol_bits, self._options = engine, symbol_bits, options
        self._lock = threading.Lock()
        self._started = False

    def compress(self, data: Data) -> bytes:
        """Takes all of `data`, and gives whatever output is ready."""
        view = view_of(data)
        with self._lock:
            if not self._started and table_may_not_suit(self._engine, self._options, view):
                trial = with_or_without_table(self._symbol_bits, self._options, view, _TRIAL_SIZE)
                self._handle = trial[0]
            return self._step(view, Z_NO_FLUSH)

    def flush(self, mode: int = FLUSH_END) -> bytes:
        """Gives the rest of the output.

        After `Z_SYNC_FLUSH` or `FLUSH_BLOCK` a reader can restore all the data so far, and the
        frame goes on. After `Z_FULL_FLUSH` a reader can also start here. After `Z_FINISH` or
        `FLUSH_END`, more data starts another frame.

        Take these from huffkit: `zlib.Z_SYNC_FLUSH` has the number of `FLUSH_END`.
        """
        with self._lock:
            if mode == Z_FULL_FLUSH:
                return self._flush_fully()
            return self._step(
                _NOTHING, {Z_FINISH: FLUSH_END, _Z_BLOCK: FLUSH_BLOCK}.get(mode, mode)
            )

    def _flush_fully(self) -> bytes:
        if self._options.get("format") is not None:
            return self._step(_NOTHING, FLUSH_BLOCK)
        if self._options.get("plain_size") not in (None, -1):
            raise invalid_argument("a full flush would end the frame before its plain_size")
        return self._step(_NOTHING, FLUSH_BLOCK) + _GOES_ON + self._step(_NOTHING, FLUSH_END)

    def _step(self, view: memoryview, mode: int) -> bytes:
        self._started = True
        return self._handle.compress_stream(view, mode)[0]


class Decompressor(Uncopyable):
    """Restores one frame that comes in pieces. Trust the data once `eof` is true."""

    eof: bool
    """Whether the frame has ended, with the right checksum."""
    unused_data: bytes
    """The input that came after the frame."""
    unconsumed_tail: bytes
    """The input to pass to the next call. It is not empty while `max_length` holds output back."""

    def __init__(self, **options: Unpack[Options]) -> None:
        self._decoder = Decoder(options)
        self._lock = threading.Lock()
        self.eof = False
        self.unused_data = self.unconsumed_tail = b""
        self._ended = False
        # The last bytes of input that were used.
        self._latest = b""
        # The library takes a whole block before it gives any of it. A byte that is decoded ahead
        # shows that more waits, and a used byte is then lent back as the tail.
        self._ahead = self._lent = b""

    def decompress(self, data: Data, max_length: int = 0) -> bytes:
        """Gives what can be restored so far, but at most `max_length` bytes unless that is 0."""
        if operator.index(max_length) < 0:
            raise invalid_argument("max_length is negative")
        with self._lock:
            return self._step(
                byte_view(data), False, min(int(max_length), sys.maxsize) or sys.maxsize
            )

    def flush(self, length: int = 0, /) -> bytes:
        """Says that no input follows, and gives the rest. An unfinished frame is an error.

        As in zlib, `length` is no limit.
        """
        with self._lock:
            output = self._step(memoryview(self.unconsumed_tail), True, sys.maxsize)
            if not self.eof:
                raise Error("the input is truncated after a full flush", STATUSES["truncated"])
            return output

    def _step(self, data: memoryview, last: bool, limit: int) -> bytes:
        if self._lent and data[:1] == self._lent:
            data = data[1:]
        output, data = self._decode(data, last, limit - len(self._ahead))
        output, self._ahead = self._ahead + output, b""
        if len(output) == limit and not data:
            self._ahead, _ = self._decode(data, last, 1)
        self._lent = self._latest[-1:] if self._ahead else b""
        self.eof = self._ended and not self._ahead
        if self.eof:
            self.unused_data += data
        self.unconsumed_tail = b"" if self.eof else self._lent or bytes(data)
        return output

    def _decode(self, data: memoryview, last: bool, limit: int) -> tuple[bytes, memoryview]:
        pieces, kept = [], len(_ENDING) + _CHECKSUM_SIZE
        while not self._ended:
            piece, used, ended = self._decoder.step(data, last, limit)
            pieces.append(piece)
            self._latest = (self._latest + data[:used][-kept:])[-kept:]
            data, limit = data[used:], limit - len(piece)
            self._ended = ended and not self._is_at_full_flush()
            if not ended or not data:
                break
        return b"".join(pieces), data

    def _is_at_full_flush(self) -> bool:
        ends = self._latest, self._latest[:-_CHECKSUM_SIZE]
        return self._decoder.format is None and any(end.endswith(_ENDING) for end in ends)


compressobj = Compressor
decompressobj = Decompressor
