"""Compressed files, in the manner of the gzip module."""

from __future__ import annotations

import builtins
import io
import os
import sys
from typing import IO, TYPE_CHECKING, Any, Literal, Unpack, cast, overload

from . import _native
from ._options import Engine, Options, new_coder
from ._streams import FLUSH_BLOCK, Compressor, byte_view

if TYPE_CHECKING:
    from _typeshed import StrOrBytesPath
    from typing_extensions import Buffer

_CHUNK_SIZE = 256 << 10


class _Underlying:
    """A file object that is closed at the end only if it was opened here."""

    def __init__(self, file: StrOrBytesPath | IO[bytes], mode: str) -> None:
        self.file: IO[bytes]
        if isinstance(file, str | bytes | os.PathLike):
            self.file, self._owned = builtins.open(file, mode + "b"), True  # noqa: SIM115
        elif hasattr(file, "read" if mode == "r" else "write"):
            self.file, self._owned = file, False
        else:
            raise TypeError(f"{file!r} is neither a path nor a file object")

    def release(self) -> None:
        if self._owned:
            self.file.close()


class _Reader(io.RawIOBase):
    """Restores one frame after another. Seeking decodes up to the new place."""

    def __init__(self, source: _Underlying, handle: _native.Codec, has_frames: bool) -> None:
        self._source, self._handle, self._has_frames = source, handle, has_frames
        # A pipe must give what it has, and not wait for a whole chunk.
        self._read = getattr(source.file, "read1", source.file.read)
        self._start = source.file.tell() if self.seekable() else 0
        self._begin()

    def _begin(self) -> None:
        self._handle.reset()
        self._input = memoryview(b"")
        self._position = 0
        self._frame_ended = self._input_ended = False

    def _refill(self) -> None:
        if not self._input and not self._input_ended:
            self._input = memoryview(self._read(_CHUNK_SIZE))
            self._input_ended = not self._input

    def _next(self, limit: int) -> bytes:
        while True:
            if self._frame_ended:
                if not self._has_frames:
                    return b""
                self._refill()
                if not self._input:
                    return b""
            step = self._handle.decompress_stream(self._input, self._input_ended, limit)
            output, used, self._frame_ended = step
            self._input = self._input[used:]
            self._position += len(output)
            if output:
                return output
            if not self._frame_ended:
                self._refill()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Buffer) -> int:
        view = byte_view(buffer)
        if not view:
            return 0
        output = self._next(len(view))
        view[: len(output)] = output
        return len(output)

    def readall(self) -> bytes:
        return b"".join(iter(lambda: self._next(sys.maxsize), b""))

    def seekable(self) -> bool:
        return hasattr(self._source.file, "seekable") and self._source.file.seekable()

    def tell(self) -> int:
        return self._position

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if whence == io.SEEK_END:
            self._advance_to(sys.maxsize)
        target = offset if whence == io.SEEK_SET else self._position + offset
        if target < 0:
            raise ValueError(f"negative seek position {target}")
        if target < self._position:
            self._source.file.seek(self._start)
            self._begin()
        self._advance_to(target)
        return self._position

    def _advance_to(self, target: int) -> None:
        while self._position < target and self._next(min(target - self._position, _CHUNK_SIZE)):
            pass

    def close(self) -> None:
        try:
            self._source.release()
        finally:
            super().close()


class _Writer(io.BufferedIOBase):
    """Writes one frame, which `close` ends."""

    def __init__(self, target: _Underlying, compressor: Compressor) -> None:
        self._target, self._compressor = target, compressor
        self._position = self._flushed = 0

    def writable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._position

    def write(self, data: Buffer) -> int:
        if self.closed:
            raise ValueError("write to a closed file")
        self._send(self._compressor.compress(data))
        size = memoryview(data).nbytes
        self._position += size
        return size

    def _send(self, coded: bytes) -> None:
        rest = memoryview(coded)
        while rest:
            # An unbuffered file may take a part, and some file objects return no count.
            written: int | None = self._target.file.write(rest)
            rest = rest[len(rest) if written is None else written :]

    def flush(self) -> None:
        if self._flushed < self._position:
            self._flushed = self._position
            self._send(self._compressor.flush(FLUSH_BLOCK))
            if hasattr(self._target.file, "flush"):
                self._target.file.flush()

    def close(self) -> None:
        if self.closed:
            return
        self._flushed = self._position
        super().close()
        try:
            self._send(self._compressor.flush())
        finally:
            self._target.release()


@overload
def open(
    file: StrOrBytesPath | IO[bytes],
    mode: Literal["r", "rb", "w", "wb", "a", "ab", "x", "xb"] = "rb",
    engine: Engine = "static",
    symbol_bits: int | None = None,
    **options: Unpack[Options],
) -> io.BufferedIOBase: ...


@overload
def open(
    file: StrOrBytesPath | IO[bytes],
    mode: Literal["rt", "wt", "at", "xt"],
    engine: Engine = "static",
    symbol_bits: int | None = None,
    *,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    **options: Unpack[Options],
) -> io.TextIOWrapper: ...


def open(
    file: StrOrBytesPath | IO[bytes],
    mode: str = "rb",
    engine: Engine = "static",
    symbol_bits: int | None = None,
    *,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    **options: Unpack[Options],
) -> io.BufferedIOBase | io.TextIOWrapper:
    """Opens a compressed file, given as a path or a file object, as bytes or as text.

    Appending adds a frame, and reading gives the contents of all the frames.
    """
    access, kind = mode[:1], mode[1:]
    if access not in ("r", "w", "a", "x") or kind not in ("", "b", "t"):
        raise ValueError(f"invalid mode: {mode!r}")
    if kind != "t" and (encoding, errors, newline) != (None, None, None):
        raise ValueError("encoding, errors and newline are for text modes")
    has_frames = options.get("format") is None
    if access == "a" and not has_frames:
        raise ValueError("a legacy format holds one stream, so it cannot be appended to")

    # The codec comes first, so that a wrong option does not empty an existing file.
    binary: Any
    if access == "r":
        handle = new_coder(engine, symbol_bits, options)
        binary = io.BufferedReader(
            _Reader(_Underlying(file, access), handle, has_frames), _CHUNK_SIZE
        )
    else:
        compressor = Compressor(engine, symbol_bits, **options)
        binary = _Writer(_Underlying(file, access), compressor)
    if kind == "t":
        return io.TextIOWrapper(binary, io.text_encoding(encoding), errors, newline)
    return cast(io.BufferedIOBase, binary)
