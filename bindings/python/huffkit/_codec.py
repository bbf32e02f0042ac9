"""A codec that lasts: its model, its statistics and its tree."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Unpack

from ._buffers import is_big_endian, view_of
from ._constants import group
from ._errors import invalid_argument
from ._options import Engine, Options, coder_width, new_handle
from ._streams import Uncopyable
from ._tree import DEFAULT_MAX_NODES, Tree, tree_of

if TYPE_CHECKING:
    from ._buffers import Data

_STATS = group("STAT")


@dataclass(frozen=True, kw_only=True)
class Stats:
    """Totals over a codec's calls, in either direction, since it was made or reset."""

    plain_bytes: int
    coded_bytes: int
    symbols: int
    coded_bits: int
    """The bits spent, with any headers and tables."""
    distinct: int | None
    """The different symbols that were counted, or else those that the model holds."""
    entropy_bits: int | None
    """The order-0 entropy of all the symbols together. It needs `count_symbols`."""
    model_memory: int
    memory: int


class Codec(Uncopyable):
    """An engine with its options, for frames and for a `BitWriter` or a `BitReader`.

    An adaptive or set-based model goes on from symbol to symbol until a frame or a `reset`.
    """

    def __init__(
        self,
        engine: Engine = "static",
        symbol_bits: int | None = None,
        *,
        count_symbols: bool = False,
        **options: Unpack[Options],
    ) -> None:
        """`count_symbols` costs time, and gives `stats` the entropy."""
        if options.get("format") is not None:
            raise invalid_argument("a Codec has no format: pass that to compress or decompress")
        width = coder_width(symbol_bits, options)
        self._handle = new_handle(engine, width, {**options, "count_symbols": count_symbols})
        self._engine, self._symbol_bits = engine, int(width)
        self._codes_numbers = width != 8 or options.get("item_type") not in (None, "bytes")

    def compress(self, data: Data) -> bytes:
        """Compresses `data` into one frame, with a fresh model."""
        view = view_of(data)
        if self._codes_numbers and is_big_endian(data, view):
            raise invalid_argument(
                "a frame holds little-endian numbers, and these are big-endian: "
                "convert them, as by astype('<u2'), or pass their tobytes()"
            )
        return self._handle.compress(view)

    def decompress(self, data: Data) -> bytes:
        """Restores all the frames in `data`. For untrusted input, give the codec `output_limit`."""
        view = view_of(data)
        return self._handle.decompress(view, self._handle.decompressed_size(view) or 0)

    def learn(self, symbol: int) -> None:
        """Changes the model as coding `symbol` would."""
        self._handle.learn(symbol)

    def forget(self, symbol: int) -> None:
        """Takes one occurrence of `symbol` out of the model."""
        self._handle.forget(symbol)

    def reset(self) -> None:
        """Drops the statistics and what the model has learnt. A prior or a table stays."""
        self._handle.reset()

    def stats(self) -> Stats:
        """What the codec has done so far."""
        values = self._handle.stats()
        return Stats(**{name: values[number] for name, number in _STATS.items()})

    def tree(self, max_nodes: int | None = DEFAULT_MAX_NODES) -> Tree:
        """The top of the model's tree as the last symbol or frame left it, or of the table's."""
        return tree_of(self._handle, self._symbol_bits, max_nodes)

    def __repr__(self) -> str:
        return f"<huffkit.Codec {self._engine!r} for {self._symbol_bits}-bit symbols>"
