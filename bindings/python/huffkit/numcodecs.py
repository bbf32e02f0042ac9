"""The numcodecs codec "huffkit", which Zarr's format 2 uses."""

from __future__ import annotations

from typing import Any

from numcodecs.abc import Codec
from numcodecs.compat import ensure_contiguous_ndarray, ndarray_copy

from . import Engine, ItemType, compress, decompress


class Huffkit(Codec):  # type: ignore[misc]
    """Codes each chunk as a frame. Without `symbol_bits`, the chunk's type chooses how."""

    codec_id = "huffkit"
    item_type: ItemType | None = None

    def __init__(
        self,
        engine: Engine = "static",
        symbol_bits: int | None = None,
        checksum: bool = True,
        item_type: ItemType | None = None,
    ) -> None:
        # A wrong setting must fail before an array records it.
        compress(b"", engine, symbol_bits, checksum=checksum, item_type=item_type)
        # The settings are stored as JSON, which has no place for NumPy's numbers.
        self.engine = engine
        self.symbol_bits = None if symbol_bits is None else int(symbol_bits)
        self.checksum = checksum is None or bool(checksum)
        if item_type is not None:
            self.item_type = item_type

    def encode(self, buf: Any) -> bytes:
        data = ensure_contiguous_ndarray(buf)
        return compress(
            data, self.engine, self.symbol_bits, checksum=self.checksum, item_type=self.item_type
        )

    def decode(self, buf: Any, out: Any = None) -> Any:
        limit = None if out is None else ensure_contiguous_ndarray(out).nbytes
        return ndarray_copy(decompress(ensure_contiguous_ndarray(buf), output_limit=limit), out)
