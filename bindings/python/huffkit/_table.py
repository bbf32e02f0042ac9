"""Prefix codes that are made once and shared."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple, Unpack

from . import _native
from ._errors import invalid_argument
from ._options import TableOptions, new_handle, width_of

if TYPE_CHECKING:
    from typing_extensions import Buffer


class Entry(NamedTuple):
    """A symbol, how often it occurred if the table knows, and its code in the digits 0 and 1."""

    symbol: int
    occurrences: int
    code: str


def _column(typecode: str, what: str, values: Iterable[int]) -> bytes:
    try:
        return array(typecode, iter(values)).tobytes()
    except OverflowError as error:
        raise invalid_argument(f"a {what} is out of range") from error


def _by_symbol(values: Mapping[int, int] | Iterable[int]) -> Mapping[int, int]:
    return values if isinstance(values, Mapping) else dict(enumerate(values))


class Table:
    """A prefix code. It never changes, so threads may share it, and it can be pickled.

    Make one with a `from_*` method or with `load`.
    """

    __slots__ = ("_handle",)

    def __init__(self, handle: _native.Table) -> None:
        self._handle = handle

    @classmethod
    def from_sample(
        cls, sample: Buffer, symbol_bits: int | None = None, **options: Unpack[TableOptions]
    ) -> Table:
        """Counts the symbols of `sample`, whose items give the width if `symbol_bits` does not."""
        bits = width_of(sample) if symbol_bits is None else symbol_bits
        return cls(_native.table_from_sample(new_handle("static", bits, options), sample))

    @classmethod
    def from_counts(
        cls,
        counts: Mapping[int, int] | Iterable[int],
        symbol_bits: int = 8,
        **options: Unpack[TableOptions],
    ) -> Table:
        """Takes a count for each symbol: a mapping, or those of the symbols from 0 upwards."""
        counts = _by_symbol(counts)
        column = _column("Q", "count", counts.values())
        return cls._from_columns(symbol_bits, options, counts, column, None, None)

    @classmethod
    def from_lengths(
        cls,
        lengths: Mapping[int, int] | Iterable[int],
        symbol_bits: int = 8,
        **options: Unpack[TableOptions],
    ) -> Table:
        """Makes the canonical code of these lengths. Codes of a length rise in the order given."""
        lengths = _by_symbol(lengths)
        column = _column("B", "length", lengths.values())
        return cls._from_columns(symbol_bits, options, lengths, None, column, None)

    @classmethod
    def from_codes(
        cls, codes: Mapping[int, str], symbol_bits: int = 8, **options: Unpack[TableOptions]
    ) -> Table:
        """Takes each symbol's code as text such as "0110", with the first bit sent on the left."""
        for symbol, code in codes.items():
            if not 1 <= len(code) <= 32 or code.strip("01"):
                raise invalid_argument(f"the code of symbol {symbol} is not 1 to 32 binary digits")
        lengths = _column("B", "length", map(len, codes.values()))
        numbers = _column("I", "code", (int(code, 2) for code in codes.values()))
        return cls._from_columns(symbol_bits, options, codes, None, lengths, numbers)

    @classmethod
    def load(cls, data: Buffer, symbol_bits: int = 8, **options: Unpack[TableOptions]) -> Table:
        """Reads what `save` gave, or the bytes of a text table, to which the rest applies."""
        return cls(_native.table_load(new_handle("static", symbol_bits, options), data))

    @classmethod
    def _from_columns(
        cls,
        symbol_bits: int,
        options: TableOptions,
        symbols: Iterable[int],
        counts: bytes | None,
        lengths: bytes | None,
        codes: bytes | None,
    ) -> Table:
        codec = new_handle("static", symbol_bits, options)
        column = _column("I", "symbol", symbols)
        return cls(_native.table_from_columns(codec, column, counts, lengths, codes))

    def save(self) -> bytes:
        """The portable form, which the C library and the command read too."""
        return _native.table_save(self._handle)

    def entries(self) -> list[Entry]:
        """Every symbol that has a code, in rising order."""
        symbols, counts, lengths, codes = _native.table_columns(self._handle)
        rows = zip(array("I", symbols), array("Q", counts), lengths, array("I", codes), strict=True)
        return [Entry(symbol, count, f"{code:0{length}b}") for symbol, count, length, code in rows]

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

    def __reduce__(self) -> tuple[Callable[[bytes], Table], tuple[bytes]]:
        return Table.load, (self.save(),)

    def _get(self, name: str) -> int:
        return _native.table_get(self._handle, _native.CONSTANTS[name])
