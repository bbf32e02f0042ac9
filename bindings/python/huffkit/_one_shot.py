"""The calls that take all their input at once."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple, SupportsFloat, Unpack, cast

from . import _native, _spares
from ._buffers import byte_view, view_of
from ._constants import ENGINES, name_of
from ._decoder import JOINABLE, Decoder
from ._encoder import table_may_not_suit, with_item_type, with_or_without_table
from ._errors import Error
from ._native import try_decode_message, try_encode_message
from ._options import FORMATS, Engine, Format, Options, new_coder, tables_of
from ._values import numbers_of, symbols_of

if TYPE_CHECKING:
    from ._buffers import Data

# A stated size is allocated at once up to this size, or this many times the input's. Beyond that,
# the output grows only as the data proves to need it.
_TRUSTED_SIZE = 4 << 20
_TRUSTED_RATIO = 16
# A code has at least one bit, and a symbol at most four bytes.
_MESSAGE_RATIO = 8 * 4


def compress(
    data: Data,
    engine: Engine = "static",
    symbol_bits: int | None = None,
    **options: Unpack[Options],
) -> bytes:
    """Compresses `data` into one frame, or into the legacy `format`.

    Without `symbol_bits`, an array's type gives the width and the `item_type`.
    """
    view = view_of(data)
    if table_may_not_suit(engine, options, view):
        return with_or_without_table(symbol_bits, options, view)[1]
    options = with_item_type(engine, symbol_bits, options, data, view)
    key, handle = _spares.take(engine, symbol_bits, options, view)
    frame = handle.compress(view)
    _spares.give_back(key, handle)
    return frame


def decompress(data: Data, **options: Unpack[Options]) -> bytes:
    """Restores all the frames in `data`, or a file of the legacy `format`.

    For untrusted input, pass `output_limit`: a few bytes can truly stand for megabytes.
    """
    rest = byte_view(data)
    has_formers = any(table._former for table in tables_of(options))
    if not has_formers and options.get("format") not in JOINABLE:
        key, handle = _spares.take("static", None, options, rest)
        size = handle.decompressed_size(rest)
        if size is not None and size <= max(_TRUSTED_SIZE, _TRUSTED_RATIO * len(rest)):
            plain = handle.decompress(rest, size)
            _spares.give_back(key, handle)
            return plain
    decoder, pieces = Decoder(options), []
    while True:
        piece, used, _ = decoder.step(rest, True, sys.maxsize)
        pieces.append(piece)
        rest = rest[used:]
        if not decoder.goes_on(rest):
            return b"".join(pieces)


def encode_message(data: Data | Iterable[SupportsFloat], **options: Unpack[Options]) -> bytes:
    """Gives the bare codes of `data` from `table`, with no header and no checksum.

    Each item of an array or a list is a symbol. Plain bytes hold little-endian symbols.
    """
    if (message := try_encode_message(data, options)) is not None:
        return message
    handle = new_coder("static", None, options)
    if not isinstance(data, bytes) and (tables := tables_of(options)):
        data = symbols_of(numbers_of(data), tables[0].symbol_bits)
    return handle.encode_message(view_of(data))


def decode_message(data: Data, **options: Unpack[Options]) -> bytes:
    """Reads what `encode_message` gave, as little-endian symbols of the table's width.

    Under the default `ending` it needs `plain_size`, the size of that result in bytes.
    """
    if (plain := try_decode_message(data, options)) is not None:
        return plain
    view = view_of(data)
    try:
        return new_coder("static", None, options).decode_message(view, _MESSAGE_RATIO * view.nbytes)
    except Error as error:
        if error.kind in ("truncated", "damaged") and (items := _former_message(view, options)):
            return items
        raise


def _former_message(view: memoryview, options: Options) -> bytes | None:
    """Release 1.0 coded the bytes of wide items. Only those decode to items that are symbols."""
    table = tables_of(options)[0]
    layout, size = table._sample_layout, table.symbol_bits // 8
    if table._former is None or layout is None or layout.size <= size:
        return None
    with suppress(Error):
        items = decode_message(view, **(options | {"table": table._former}))
        symbols = _native.items_to_symbols(items, layout, size)
        if isinstance(symbols, bytes) and len(items) % layout.size == 0:
            return items
    return None


class FrameInfo(NamedTuple):
    """What a frame's header says. A streamed frame may state no size."""

    engine: Engine
    symbol_bits: int
    content_size: int | None


def frame_info(data: Data) -> FrameInfo:
    """Reads the header of the frame that starts `data`."""
    engine, symbol_bits, size = _native.frame_info(view_of(data))
    return FrameInfo(cast(Engine, name_of(ENGINES, engine)), symbol_bits, size)


def detect_format(data: Data) -> Format | None:
    """The legacy format whose magic number starts `data`. Only some formats have one."""
    return cast(Format | None, name_of(FORMATS, _native.format_detect(view_of(data))))
