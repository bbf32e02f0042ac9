"""The binary files that `huffkit.open` gives."""

from __future__ import annotations

import errno
import io
import operator
import os
import sys
import threading
from typing import IO, TYPE_CHECKING

from ._buffers import byte_view, view_of
from ._decoder import JOINABLE, Decoder
from ._streams import FLUSH_END, Z_FINISH, Z_NO_FLUSH, Z_SYNC_FLUSH, Compressor

if TYPE_CHECKING:
    from _typeshed import StrOrBytesPath
    from typing_extensions import Buffer

    from ._buffers import Data

_CHUNK_SIZE = 256 << 10
_MAGIC_SIZE = max(map(len, JOINABLE.values()))


class Underlying:
    """A file object that is closed at the end only if it was opened here."""

    def __init__(self, file: StrOrBytesPath | IO[bytes], mode: str) -> None:
        self.file: IO[bytes]
        if isinstance(file, str | bytes | os.PathLike):
            self.file, self._owned = open(os.fspath(file), mode + "b"), True  # noqa: SIM115
        elif hasattr(file, "read" if mode == "r" else "write"):
            self.file, self._owned = file, False
        else:
            raise TypeError(f"{file!r} is neither a path nor a file object")

    def position(self) -> int | None:
        """None in a pipe."""
        try:
            return self.file.tell()
        except (AttributeError, OSError):
            return None

    def send(self, coded: bytes) -> None:
        while coded:
            # An unbuffered file may take a part, and some file objects return no count.
            written: int | None = self.file.write(coded)
            if written is None and isinstance(self.file, io.RawIOBase):
                raise BlockingIOError(errno.EAGAIN, "the file takes no more without blocking")
            coded = b"" if written is None else coded[written:]

    def release(self) -> None:
        if self._owned:
            self.file.close()


class _Content(io.RawIOBase):
    """Restores one frame after another. Seeking decodes up to the new place."""

    def __init__(self, source: Underlying, decoder: Decoder) -> None:
        self._source, self._decoder = source, decoder
        # A pipe must give what it has, and not wait for a whole chunk.
        self._read = getattr(source.file, "read1", source.file.read)
        self._start = source.position() or 0
        self._begin()

    def _begin(self) -> None:
        self._decoder.reset()
        self._input = memoryview(b"")
        self._position = 0
        self._frame_ended = self._input_ended = False

    def _refill(self, size: int = 1) -> None:
        while len(self._input) < size and not self._input_ended:
            more = self._read(_CHUNK_SIZE)
            self._input = memoryview(bytes(self._input) + more)
            self._input_ended = not more

    def _another_frame_follows(self) -> bool:
        if self._decoder.format is None or self._decoder.format in JOINABLE:
            self._refill(_MAGIC_SIZE)
        return self._decoder.goes_on(self._input)

    def _next(self, limit: int) -> bytes:
        while not self._frame_ended or self._another_frame_follows():
            step = self._decoder.step(self._input, self._input_ended, limit)
            output, used, self._frame_ended = step
            self._input = self._input[used:]
            self._position += len(output)
            if output:
                return output
            if not self._frame_ended:
                self._refill()
        return b""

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
        return True

    def tell(self) -> int:
        return self._position

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if whence not in (io.SEEK_SET, io.SEEK_CUR, io.SEEK_END):
            raise ValueError(f"invalid whence: {whence}")
        if whence == io.SEEK_END:
            self._advance_to(sys.maxsize)
        target = offset if whence == io.SEEK_SET else self._position + offset
        if target < self._position:
            self._source.file.seek(self._start)
            self._begin()
        self._advance_to(target)
        return self._position

    def _advance_to(self, target: int) -> None:
        while self._position < target and self._next(min(target - self._position, _CHUNK_SIZE)):
            pass


class File(io.BufferedIOBase):
    """A compressed file, open for reading or for writing."""

    name: str | bytes
    """The name of the compressed file, or "" if it has none."""
    mode: str
    """Either "rb" or "wb"."""

    def __init__(self, underlying: Underlying, mode: str) -> None:
        name = getattr(underlying.file, "name", "")
        self.name = name if isinstance(name, str | bytes) else ""
        self.mode, self._underlying = mode, underlying

    def __repr__(self) -> str:
        return f"<huffkit file name={self.name!r} mode={self.mode!r}>"

    def fileno(self) -> int:
        """The descriptor of the compressed file."""
        self._check_open()
        return self._underlying.file.fileno()

    def seekable(self) -> bool:
        """As in gzip, any file can seek forwards."""
        return True

    def read(self, size: int | None = -1) -> bytes:
        raise io.UnsupportedOperation("the file is not open for reading")

    def peek(self, size: int = 0, /) -> bytes:
        """Gives some of the next bytes, and stays before them."""
        raise io.UnsupportedOperation("the file is not open for reading")

    def rewind(self) -> None:
        """Goes back to the start."""
        raise io.UnsupportedOperation("the file is not open for reading")

    def write(self, data: Data, /) -> int:
        raise io.UnsupportedOperation("the file is not open for writing")

    def flush(self, zlib_mode: int = Z_SYNC_FLUSH) -> None:
        """Lets a reader restore all that has been written."""
        self._check_open()

    def _check_open(self) -> None:
        if self.closed:
            raise ValueError("I/O operation on a closed file")


class Reader(File):
    """Holds a BufferedReader. If it were one, NumPy would read straight from its descriptor."""

    def __init__(self, source: Underlying, decoder: Decoder) -> None:
        super().__init__(source, "rb")
        self._buffer = io.BufferedReader(_Content(source, decoder), _CHUNK_SIZE)

    def readable(self) -> bool:
        return True

    def read(self, size: int | None = -1) -> bytes:
        return self._buffer.read(size)

    def read1(self, size: int = -1) -> bytes:
        return self._buffer.read1(size)

    def readinto(self, buffer: Buffer, /) -> int:
        return self._buffer.readinto(view_of(buffer))

    def readline(self, size: int | None = -1) -> bytes:
        return self._buffer.readline(size)

    def peek(self, size: int = 0, /) -> bytes:
        self._check_open()
        return self._buffer.peek(size)

    def tell(self) -> int:
        self._check_open()
        return self._buffer.tell()

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._buffer.seek(offset, whence)

    def rewind(self) -> None:
        self.seek(0)

    def close(self) -> None:
        try:
            self._buffer.close()
            self._underlying.release()
        finally:
            super().close()


class Writer(File):
    """Writes one frame, which `close` ends. Threads take turns."""

    def __init__(self, target: Underlying, compressor: Compressor, joinable: bool) -> None:
        super().__init__(target, "wb")
        self._compressor, self._joinable = compressor, joinable
        # Held until the output is in the file, so that pieces arrive in the order of their coding.
        self._lock = threading.RLock()
        self._position = self._flushed = 0
        self._finished = False

    def writable(self) -> bool:
        return True

    def tell(self) -> int:
        self._check_open()
        return self._position

    def write(self, data: Data, /) -> int:
        view = view_of(data)
        with self._lock:
            self._check_open()
            if self._finished and not self._joinable:
                raise ValueError("the format holds one stream, which is finished")
            self._underlying.send(self._compressor.compress(view))
            self._position += view.nbytes
            self._finished = False
        return view.nbytes

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        """Goes forwards by writing zeros."""
        if whence not in (io.SEEK_SET, io.SEEK_CUR):
            raise ValueError("a file that is being written cannot seek from its end")
        with self._lock:
            target = operator.index(offset) + (self.tell() if whence == io.SEEK_CUR else 0)
            if target < self.tell():
                raise io.UnsupportedOperation("a file that is being written cannot seek backwards")
            while self._position < target:
                self.write(bytes(min(target - self._position, _CHUNK_SIZE)))
            return target

    def flush(self, zlib_mode: int = Z_SYNC_FLUSH) -> None:
        # Here the number of FLUSH_END is free to mean what it means in zlib.
        mode = Z_SYNC_FLUSH if zlib_mode == FLUSH_END else zlib_mode
        with self._lock:
            self._check_open()
            needless = mode == Z_NO_FLUSH or (
                mode == Z_SYNC_FLUSH and self._flushed == self._position
            )
            if not self._finished and not needless:
                self._underlying.send(self._compressor.flush(mode))
                self._flushed, self._finished = self._position, mode == Z_FINISH
            target = self._underlying.file
            if hasattr(target, "flush") and not getattr(target, "closed", False):
                target.flush()

    def close(self) -> None:
        with self._lock:
            if self.closed:
                return
            finished, self._finished = self._finished, True
            try:
                if not finished:
                    self._underlying.send(self._compressor.flush())
            finally:
                try:
                    super().close()
                finally:
                    self._underlying.release()
