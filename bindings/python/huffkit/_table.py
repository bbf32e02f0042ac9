"""Prefix codes that are made once and shared."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple, SupportsFloat, Unpack

from . import _native
from ._buffers import Layout, layout_of, view_of, width_of_items
from ._errors import Error, invalid_argument
from ._options import TableOptions, new_handle
from ._tree import DEFAULT_MAX_NODES, Tree, tree_of
from ._values import by_symbol, column, counts_of, has_keys, narrowest_width, numbers_of, symbols_of

if TYPE_CHECKING:
    from ._buffers import Data

    Numbers = Mapping[Any, SupportsFloat] | Iterable[SupportsFloat]


class Entry(NamedTuple):
    """A symbol, how often it occurred if the table knows, and its code in the digits 0 and 1."""

    symbol: int
    occurrences: int
    code: str


def check_code(symbol: object, code: object) -> None:
    if not isinstance(code, str):
        raise TypeError(f"the code of symbol {symbol} is {code!r}, which is no text")
    if not 1 <= len(code) <= 32 or code.strip("01"):
        raise invalid_argument(f"the code of symbol {symbol} is not 1 to 32 binary digits")


class Table:
    """A prefix code. It never changes, so threads may share it, and it can be pickled.

    Make one with a `from_*` method or with `load`.
    """

    __slots__ = ("_former", "_handle", "_sample_layout", "_symbol_codec")

    def __init__(self, handle: _native.Table) -> None:
        self._handle = handle
        # What release 1.0 made of the same arguments, if that differs. Its frames need it.
        self._former: Table | None = None
        self._sample_layout: Layout | None = None
        self._symbol_codec: _native.Codec | None = None

    @classmethod
    def from_sample(
        cls,
        sample: Data | Iterable[SupportsFloat],
        symbol_bits: int | None = None,
        **options: Unpack[TableOptions],
    ) -> Table:
        """Counts the symbols of `sample`: the items of an array or a list, or those in plain bytes.

        Without `symbol_bits`, items of up to 32 bits give their width, and others get the narrowest
        that holds them.
        """

        def count(data: memoryview | bytes, bits: int) -> Table:
            return cls(_native.table_from_sample(new_handle("static", bits, options), data))

        numbers, bits = numbers_of(sample), symbol_bits
        if bits is None:
            wide = numbers.itemsize > 4
            bits = narrowest_width(numbers) if wide else width_of_items(numbers.itemsize)
        # A wrong width must be refused before items are measured against it.
        new_handle("static", bits, options)
        symbols = symbols_of(numbers, int(bits))
        table = count(symbols, bits)
        if symbols is not numbers:
            with suppress(TypeError, ValueError, Error):
                view = memoryview(sample)  # type: ignore[arg-type]
                table._keep_former(count(view, symbol_bits or width_of_items(view.itemsize)))
                table._sample_layout = layout_of(view)
        return table

    @classmethod
    def from_counts(
        cls, counts: Numbers, symbol_bits: int = 8, **options: Unpack[TableOptions]
    ) -> Table:
        """Takes a count or a probability for each symbol: by key, or else from 0 upwards."""
        symbols, weights = by_symbol(counts)
        whole_counts = counts_of(weights).tobytes()
        return cls._from_keyed(counts, symbol_bits, options, symbols, whole_counts, None)

    @classmethod
    def from_lengths(
        cls, lengths: Numbers, symbol_bits: int = 8, **options: Unpack[TableOptions]
    ) -> Table:
        """Makes the canonical code of these lengths. Codes of a length rise in the order given."""
        symbols, values = by_symbol(lengths)
        whole_lengths = column("B", "a length", values).tobytes()
        return cls._from_keyed(lengths, symbol_bits, options, symbols, None, whole_lengths)

    @classmethod
    def from_codes(
        cls,
        codes: Mapping[Any, str] | Iterable[str],
        symbol_bits: int = 8,
        **options: Unpack[TableOptions],
    ) -> Table:
        """Takes each symbol's code as text such as "0110", with the first bit sent on the left."""
        symbols, words = by_symbol(codes)
        for symbol, code in zip(symbols, words, strict=True):
            check_code(symbol, code)
        lengths = bytes(map(len, words))
        numbers = array("I", [int(code, 2) for code in words]).tobytes()
        return cls._from_columns(symbol_bits, options, symbols, None, lengths, numbers)

    @classmethod
    def load(cls, data: Data, symbol_bits: int = 8, **options: Unpack[TableOptions]) -> Table:
        """Reads what `save` gave, or the bytes of a text table, to which the rest applies."""
        return cls(_native.table_load(new_handle("static", symbol_bits, options), view_of(data)))

    @classmethod
    def _from_keyed(
        cls,
        source: object,
        symbol_bits: int,
        options: TableOptions,
        symbols: list[Any],
        counts: bytes | None,
        lengths: bytes | None,
    ) -> Table:
        table = cls._from_columns(symbol_bits, options, symbols, counts, lengths, None)
        if has_keys(source) and not isinstance(source, Mapping):
            with suppress(Error):
                places = list(range(len(symbols)))
                former = cls._from_columns(symbol_bits, options, places, counts, lengths, None)
                table._keep_former(former)
        return table

    def _keep_former(self, former: Table) -> None:
        self._former = None if former.save() == self.save() else former

    @classmethod
    def _from_columns(
        cls,
        symbol_bits: int,
        options: TableOptions,
        symbols: list[Any],
        counts: bytes | None,
        lengths: bytes | None,
        codes: bytes | None,
    ) -> Table:
        codec = new_handle("static", symbol_bits, options)
        keys = column("I", "a symbol", symbols).tobytes()
        return cls(_native.table_from_columns(codec, keys, counts, lengths, codes))

    def save(self) -> bytes:
        """The portable form, which the C library and the command read too."""
        return _native.table_save(self._handle)

    def entries(self) -> list[Entry]:
        """Every symbol that has a code, in rising order."""
        symbols, counts, lengths, codes = _native.table_columns(self._handle)
        rows = zip(array("I", symbols), array("Q", counts), lengths, array("I", codes), strict=True)
        return [Entry(symbol, count, f"{code:0{length}b}") for symbol, count, length, code in rows]

    def tree(self, max_nodes: int | None = DEFAULT_MAX_NODES) -> Tree:
        """The top of the code's tree."""
        return tree_of(self._codec(), self.symbol_bits, max_nodes)

    @property
    def symbol_bits(self) -> int:
        """The width of the symbols."""
        return self._get("TABLE_SYMBOL_BITS")

    @property
    def id(self) -> int:
        """The number by which frames name the table."""
        return self._get("TABLE_ID")

    def __len__(self) -> int:
        return self._get("TABLE_SYMBOLS")

    def __repr__(self) -> str:
        return f"<huffkit.Table of {len(self)} {self.symbol_bits}-bit symbols>"

    def __reduce__(self) -> tuple[Callable[[bytes], Table], tuple[bytes], object]:
        slots = {"_former": self._former, "_sample_layout": self._sample_layout}
        return Table.load, (self.save(),), (None, slots) if self._former else None

    def _codec(self) -> _native.Codec:
        """A static codec with this table. Threads that race here each make one, harmlessly."""
        if self._symbol_codec is None:
            self._symbol_codec = new_handle("static", self.symbol_bits, {"table": self})
        return self._symbol_codec

    def _get(self, name: str) -> int:
        return _native.table_get(self._handle, _native.CONSTANTS[name])
