"""The calls that take all their input at once."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, Unpack, cast

from . import _native
from ._constants import ENGINES, name_of
from ._options import FORMATS, Engine, Format, Options, new_coder
from ._streams import byte_view

if TYPE_CHECKING:
    from typing_extensions import Buffer

# A stated size is allocated at once up to this size, or this many times the input's. Beyond that,
# the output grows only as the data proves to need it.
_TRUSTED_SIZE = 4 << 20
_TRUSTED_RATIO = 16
# A code has at least one bit, and a symbol at most four bytes.
_MESSAGE_RATIO = 8 * 4


def compress(
    data: Buffer,
    engine: Engine = "static",
    symbol_bits: int | None = None,
    **options: Unpack[Options],
) -> bytes:
    """Compresses `data` into one frame, or into the legacy `format`.

    Without `symbol_bits`, an array of 16- or 32-bit items is coded as such, and all else as bytes.
    """
    return new_coder(engine, symbol_bits, options, data).compress(data)


def decompress(data: Buffer, **options: Unpack[Options]) -> bytes:
    """Restores all the frames in `data`, or a file of the legacy `format`.

    For untrusted input, pass `output_limit`: a few bytes can truly stand for megabytes.
    """
    handle = new_coder("static", None, options)
    size = handle.decompressed_size(data)
    if size is not None and size <= max(_TRUSTED_SIZE, _TRUSTED_RATIO * memoryview(data).nbytes):
        return handle.decompress(data, size)
    rest, pieces = byte_view(data), []
    while True:
        piece, used, _ = handle.decompress_stream(rest, True)
        pieces.append(piece)
        rest = rest[used:]
        if not rest or options.get("format"):
            return b"".join(pieces)


def encode_message(data: Buffer, **options: Unpack[Options]) -> bytes:
    """Gives the bare codes of `data` from `table`, with no header and no checksum."""
    return new_coder("static", None, options).encode_message(data)


def decode_message(data: Buffer, **options: Unpack[Options]) -> bytes:
    """Reads what `encode_message` gave. Under the default `ending`, it needs `plain_size`."""
    capacity = _MESSAGE_RATIO * memoryview(data).nbytes
    return new_coder("static", None, options).decode_message(data, capacity)


class FrameInfo(NamedTuple):
    """What a frame's header says. A streamed frame may state no size."""

    engine: Engine
    symbol_bits: int
    content_size: int | None


def frame_info(data: Buffer) -> FrameInfo:
    """Reads the header of the frame that starts `data`."""
    engine, symbol_bits, size = _native.frame_info(data)
    return FrameInfo(cast(Engine, name_of(ENGINES, engine)), symbol_bits, size)


def detect_format(data: Buffer) -> Format | None:
    """The legacy format whose magic number starts `data`. Only some formats have one."""
    return cast(Format | None, name_of(FORMATS, _native.format_detect(data)))
