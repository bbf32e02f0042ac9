"""Symbols and raw fields in one stream of bits."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, SupportsFloat, overload

from . import _native
from ._buffers import byte_view
from ._codebook import Codebook
from ._codec import Codec
from ._errors import Error, invalid_argument
from ._hashables import Symbol
from ._options import CHOICES, choose
from ._streams import Uncopyable
from ._table import Table
from ._values import numbers_of, symbols_of

if TYPE_CHECKING:
    from ._buffers import Data

BitOrder = Literal["msb-first", "lsb-first"]

# Symbols are read this many at a time, so that a count from damaged input allocates nothing.
_PIECE = 1 << 16


def _handle_of(coder: Codec | Table | Codebook[Any]) -> _native.Codec:
    if isinstance(coder, Codec):
        return coder._handle
    if isinstance(coder, Table):
        return coder._codec()
    if isinstance(coder, Codebook):
        return coder._table._codec()
    raise TypeError(f"a {type(coder).__name__} is no Codec, Table or Codebook")


def _width_of(coder: Codec | Table | Codebook[Any]) -> int:
    if isinstance(coder, Codec):
        return coder._symbol_bits
    return (coder if isinstance(coder, Table) else coder._table).symbol_bits


def _lasting(data: Data) -> bytes:
    return data if type(data) is bytes else byte_view(data).tobytes()


class BitWriter(Uncopyable):
    """Writes symbols and fields with no header. Coders of any kinds and widths can take turns."""

    def __init__(self, bit_order: BitOrder = "msb-first") -> None:
        self._handle = _native.Writer(choose("bit_order", CHOICES["bit_order"], bit_order))

    @overload
    def put(self, coder: Codec | Table, symbol: int) -> None: ...
    @overload
    def put(self, coder: Codebook[Symbol], symbol: Symbol) -> None: ...
    def put(self, coder: Codec | Table | Codebook[Any], symbol: Any) -> None:
        """Writes the code of `symbol`. An adaptive or set-based codec then learns it."""
        number = coder._number_of(symbol) if isinstance(coder, Codebook) else symbol
        self._handle.put_symbol(_handle_of(coder), number)

    @overload
    def put_all(self, coder: Codec | Table, symbols: Data | Iterable[SupportsFloat]) -> None: ...
    @overload
    def put_all(self, coder: Codebook[Symbol], symbols: Iterable[Symbol]) -> None: ...
    def put_all(self, coder: Codec | Table | Codebook[Any], symbols: Any) -> None:
        """Writes each of `symbols`. If one is refused, some before it may have been written."""
        handle = _handle_of(coder)
        if isinstance(coder, Codebook):
            symbols = list(map(coder._number_of, symbols))
        self._handle.put_symbols(handle, symbols_of(numbers_of(symbols), _width_of(coder)))

    def put_bits(self, value: int, count: int) -> None:
        """Writes `value` as a field of `count` bits, at most 32."""
        self._handle.put_bits(value, count)

    def flush(self, padding_bit: int = 0) -> bytes:
        """Fills the last byte, and gives the bytes since the last flush. Writing may go on."""
        return self._handle.flush(padding_bit)

    @property
    def position(self) -> int:
        """The number of bits written, with any padding."""
        return self._handle.position()


class BitReader(Uncopyable):
    """Reads what a `BitWriter` wrote, by the matching calls with coders in the same state.

    A symbol or a field that fails is not consumed, so the call can be made again after `feed`.
    """

    def __init__(self, data: Data = b"", bit_order: BitOrder = "msb-first") -> None:
        order = choose("bit_order", CHOICES["bit_order"], bit_order)
        self._handle = _native.Reader(_lasting(data), order)

    @overload
    def get(self, coder: Codec | Table) -> int: ...
    @overload
    def get(self, coder: Codebook[Symbol]) -> Symbol: ...
    def get(self, coder: Codec | Table | Codebook[Any]) -> Any:
        """Reads one symbol. A table's stop symbol comes like any other."""
        number = self._handle.get_symbol(_handle_of(coder))
        if not isinstance(coder, Codebook):
            return number
        if number == len(coder):
            raise EOFError("the codebook's stop code has been read")
        return coder._symbols[number]

    @overload
    def get_all(self, coder: Codec | Table, count: int) -> list[int]: ...
    @overload
    def get_all(self, coder: Codebook[Symbol], count: int) -> list[Symbol]: ...
    def get_all(self, coder: Codec | Table | Codebook[Any], count: int) -> list[Any]:
        """Reads `count` symbols, or fewer if a stop code comes first.

        If one fails, those before it are the error's `partial`.
        """
        if (count := operator.index(count)) < 0:
            raise invalid_argument("count is negative")
        handle, size = _handle_of(coder), _width_of(coder) // 8
        alphabet = coder._symbols if isinstance(coder, Codebook) else None
        symbols: list[Any] = []
        try:
            for start in range(0, count, _PIECE):
                piece = min(count - start, _PIECE)
                self._handle.get_symbols(handle, size, piece, alphabet, symbols)
                if len(symbols) < start + piece:
                    break
        except Error as error:
            error.partial = symbols
            raise
        return symbols

    def get_bits(self, count: int) -> int:
        """Reads a field of `count` bits, at most 32."""
        return self._handle.get_bits(count)

    def peek_bits(self, count: int) -> int:
        """Gives the field that `get_bits` would, and does not move."""
        return self._handle.peek_bits(count)

    def align(self) -> None:
        """Skips what is left of the present byte, as after the writer's `flush`."""
        self._handle.align()

    def seek(self, position: int) -> None:
        """Moves forwards or back within the latest input."""
        self._handle.seek(position)

    def feed(self, data: Data) -> None:
        """Adds the stream's next bytes."""
        self._handle.feed(_lasting(data))

    @property
    def position(self) -> int:
        """The number of bits read."""
        return self._handle.position()
