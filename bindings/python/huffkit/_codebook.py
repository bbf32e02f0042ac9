"""Prefix codes for any hashable symbols."""

from __future__ import annotations

import base64
import json
from array import array
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Generic, Literal, SupportsFloat

from . import _native
from ._buffers import byte_view, is_array
from ._constants import STATUSES
from ._errors import Error, invalid_argument
from ._hashables import Symbol, from_json, in_order, to_json
from ._native import codebook_decode, codebook_encode
from ._table import Table, check_code
from ._tree import DEFAULT_MAX_NODES, Tree, tree_of
from ._values import by_symbol, counts_of

if TYPE_CHECKING:
    from typing_extensions import Buffer

    from ._buffers import Data


class Codebook(Generic[Symbol]):
    """A prefix code for symbols such as words, tuples or negative numbers.

    It never changes, so threads may share it. Make one with a `from_*` method or with `load`.
    """

    __slots__ = ("_handle", "_numbers", "_symbols", "_table")

    def __init__(self, symbols: Iterable[Symbol], table: Table) -> None:
        """Gives each of `symbols` the code of its place in `table`. A stop symbol comes last."""
        self._symbols, self._table, self._handle = tuple(symbols), table, table._handle
        self._numbers = {symbol: number for number, symbol in enumerate(self._symbols)}
        count, stop = len(self._symbols), table._get("TABLE_STOP_SYMBOL")
        if len(self._numbers) != count:
            raise invalid_argument("a symbol is listed twice")
        coded = _native.table_columns(self._handle)[0]
        wanted = array("I", range(count + (stop >= 0))).tobytes()
        if coded != wanted or stop not in (-1, count) or table._get("TABLE_ESCAPE_LENGTH"):
            raise invalid_argument(f"the table does not have one code for each of {count} symbols")

    @classmethod
    def from_sample(
        cls,
        sample: Iterable[Symbol],
        *,
        stop: bool = True,
        method: Literal["huffman", "shannon-fano"] = "huffman",
        max_length: int = 32,
    ) -> Codebook[Symbol]:
        """Counts the symbols of `sample`: the characters of a text, or the items of anything."""
        if isinstance(sample, Mapping) or hasattr(sample, "columns"):
            raise TypeError(f"a {type(sample).__name__} is no sequence of symbols")
        items: Any = sample
        if is_array(items) and getattr(items.dtype, "kind", "O") in "biufSU":
            items = items.tolist()
        counts = Counter(iter(items))
        return cls.from_counts(counts, stop=stop, method=method, max_length=max_length)

    @classmethod
    def from_counts(
        cls,
        counts: Mapping[Symbol, SupportsFloat],
        *,
        stop: bool = True,
        method: Literal["huffman", "shannon-fano"] = "huffman",
        max_length: int = 32,
    ) -> Codebook[Symbol]:
        """Takes each symbol's count or probability. One of 0 gives no code.

        Without `stop`, no code is set aside to end a message, and `decode` needs its `count`.
        """
        weights = _by_key(counts)
        whole = dict(zip(weights, counts_of(list(weights.values())), strict=True))
        symbols = in_order([symbol for symbol, count in whole.items() if count])
        table = Table.from_counts(
            [whole[symbol] for symbol in symbols],
            _width_for(len(symbols)),
            method=method,
            max_length=max_length,
            stop_symbol=len(symbols) if stop else None,
        )
        return cls(symbols, table)

    @classmethod
    def from_codes(
        cls, codes: Mapping[Symbol, str], *, stop_code: str | None = None
    ) -> Codebook[Symbol]:
        """Takes each symbol's code as text such as "0110", with the first bit sent on the left."""
        given = _by_key(codes)
        for symbol, code in given.items():
            check_code(repr(symbol), code)
        symbols = in_order(given)
        words = [given[symbol] for symbol in symbols] + ([] if stop_code is None else [stop_code])
        for first, second in pairwise(sorted(words)):
            if second.startswith(first):
                message = f"the code {first} is a prefix of the code {second}"
                raise Error(message, STATUSES["invalid_table"])
        stop_symbol = None if stop_code is None else len(symbols)
        table = Table.from_codes(words, _width_for(len(symbols)), stop_symbol=stop_symbol)
        return cls(symbols, table)

    @classmethod
    def load(cls, data: Data) -> Codebook[Any]:
        """Reads what `save` gave. Unlike unpickling, it runs no code."""
        text = byte_view(data).tobytes()
        try:
            match json.loads(text):
                case {"huffkit_codebook": 1, "symbols": list(symbols), "table": str(table)}:
                    saved = base64.b64decode(table, validate=True)
                    return Codebook(map(from_json, symbols), Table.load(saved))
                case {"huffkit_codebook": int(version)} if version > 1:
                    message = "the codebook needs a later release of huffkit"
                    raise Error(message, STATUSES["newer_version"])
            raise ValueError("a part is missing")
        except (ValueError, RecursionError) as error:
            raise Error(f"this is no saved codebook: {error}", STATUSES["damaged"]) from None

    def save(self) -> bytes:
        """JSON with the symbols and their table. Symbols of your own types need pickle."""
        symbols = [to_json(symbol) for symbol in self._symbols]
        table = base64.b64encode(self._table.save()).decode()
        return json.dumps({"huffkit_codebook": 1, "symbols": symbols, "table": table}).encode()

    def encode(self, symbols: Iterable[Symbol]) -> bytes:
        """Gives the codes of `symbols`, then the stop code if there is one, padded with zeros."""
        return codebook_encode(self._handle, self._numbers, symbols)

    def decode(self, data: Buffer, count: int | None = None) -> list[Symbol]:
        """Reads what `encode` gave. Without a stop code, it needs the `count` of symbols."""
        return codebook_decode(self._handle, self._symbols, data, count)

    def codes(self) -> dict[Symbol, str]:
        """Each symbol's code, in the digits 0 and 1."""
        codes = (entry.code for entry in self._table.entries())
        return dict(zip(self._symbols, codes, strict=False))

    def tree(self, max_nodes: int | None = DEFAULT_MAX_NODES) -> Tree:
        """The top of the code's tree."""
        return tree_of(self._table._codec(), self._table.symbol_bits, max_nodes, self._symbols)

    @property
    def symbols(self) -> tuple[Symbol, ...]:
        """The symbols, in the order in which `table` numbers them."""
        return self._symbols

    @property
    def table(self) -> Table:
        """The same code for the symbols' numbers, as programs in other languages take it."""
        return self._table

    def __len__(self) -> int:
        return len(self._symbols)

    def __contains__(self, symbol: object) -> bool:
        return symbol in self._numbers

    def __repr__(self) -> str:
        return f"<huffkit.Codebook of {len(self)} symbols>"

    def __reduce__(self) -> tuple[type[Codebook[Symbol]], tuple[tuple[Symbol, ...], Table]]:
        return type(self), (self._symbols, self._table)

    def _number_of(self, symbol: Symbol) -> int:
        number = self._numbers.get(symbol)
        if number is None:
            raise Error(f"the symbol {symbol!r:.200} has no code", STATUSES["unknown_symbol"])
        return number


def _by_key(values: Any) -> dict[Any, Any]:
    symbols, listed = by_symbol(values)
    keyed = dict(zip(symbols, listed, strict=True))
    if len(keyed) != len(symbols):
        raise invalid_argument("a symbol is listed twice")
    return keyed


def _width_for(count: int) -> int:
    return 8 if count <= 1 << 8 else 16 if count <= 1 << 16 else 32
