"""The values in containers, as symbols, counts and lengths."""

from __future__ import annotations

import math
import operator
import struct
from array import array
from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import suppress
from typing import Any

from . import _native
from ._buffers import holds_symbols, is_array, layout_of, view_of
from ._errors import invalid_argument

# The greatest of some fractional weights becomes a count of this many bits.
_WEIGHT_BITS = 32
_STRUCT_CODES = {"u": " BH I   Q", "i": " bh i   q", "f": "  e f   d", "b": " ?"}


def whole(what: str, value: Any) -> int:
    """`value` as an int, whatever type of number it is."""
    with suppress(TypeError):
        return operator.index(value)
    if not _is_real(value):
        raise TypeError(f"{what} is {value!r}, which is no real number")
    if not _is_whole(value):
        raise invalid_argument(f"{what} is {value}, which is no whole number")
    return int(value)


def _is_real(value: Any) -> bool:
    if is_array(value):
        # NumPy's strings, dates and complex numbers would all convert to a float.
        return not value.shape and getattr(value.dtype, "kind", "f") not in "cmMSU"
    return hasattr(value, "__float__")


def _is_whole(value: Any) -> bool:
    return math.isfinite(value) and bool(value == int(value))


def column(typecode: str, what: str, values: list[Any]) -> array[int]:
    """`values` as an array of integers, each of which must fit."""
    try:
        with suppress(TypeError):
            return array(typecode, values)
        return array(typecode, [whole(what, value) for value in values])
    except OverflowError as error:
        raise invalid_argument(f"{what} is out of range") from error


def counts_of(weights: list[Any]) -> array[int]:
    """Whole numbers as they are, and other weights as counts in the same proportions."""
    if all(isinstance(weight, int) for weight in weights):
        return column("Q", "a count", weights)
    for weight in weights:
        if not _is_real(weight):
            raise TypeError(f"a count is {weight!r}, which is no real number")
        if not math.isfinite(weight) or weight < 0:
            raise invalid_argument(f"a count is {weight}, which is out of range")
    if all(map(_is_whole, weights)) and sum(map(int, weights)) < 1 << 63:
        return column("Q", "a count", weights)
    # A power of two rounds least, and no weight above 0 may lose its code.
    shift = _WEIGHT_BITS - math.frexp(max(map(float, weights)))[1]
    return array("Q", [max(round(math.ldexp(w, shift)), 1) if w else 0 for w in weights])


def has_keys(values: object) -> bool:
    return hasattr(values, "items") or bool(getattr(values, "indexes", None))


def by_symbol(values: Any) -> tuple[list[Any], list[Any]]:
    """The symbols and their values. Only a container without keys is read by position."""
    if getattr(values, "ndim", 1) != 1:
        raise TypeError(f"a value for each symbol needs one dimension, not {values.ndim}")
    if has_keys(values):
        # An array of xarray keeps its keys as coordinates.
        pairs = list((values if hasattr(values, "items") else values.to_series()).items())
        return [key for key, _ in pairs], [value for _, value in pairs]
    listed = _listed(values)
    return list(range(len(listed))), listed


def prior_columns(prior: Any) -> tuple[bytes, bytes, bytes]:
    """The firsts, lasts and weights of counts by position, or by keys that may be ranges."""
    # Bytes are more likely a sample than counts, and each codec reads the prior anew.
    if isinstance(prior, bytes | bytearray | Iterator):
        raise TypeError("a prior is a mapping or a list of counts, such as Counter(sample)")
    keys, weights = by_symbol(prior)
    rows = []
    for key, count in zip(keys, counts_of(weights), strict=True):
        symbols = key if isinstance(key, range) else range(n := whole("a symbol", key), n + 1)
        if symbols.step != 1:
            raise invalid_argument(f"a prior's {symbols} has gaps")
        if symbols and count:
            rows.append((symbols[0], symbols[-1], count))
    rows.sort()
    firsts, lasts, counts = ([row[place] for row in rows] for place in range(3))
    return (
        column("I", "a symbol", firsts).tobytes(),
        column("I", "a symbol", lasts).tobytes(),
        column("Q", "a count", counts).tobytes(),
    )


def _listed(values: Any) -> list[Any]:
    if isinstance(values, str | Mapping | Set) or hasattr(values, "columns"):
        raise TypeError(f"a {type(values).__name__} is no sequence of numbers")
    if isinstance(values, memoryview) and (layout := layout_of(values)):
        code = "><"[layout.little_endian] + _STRUCT_CODES[layout.kind][layout.size]
        return [value for (value,) in struct.iter_unpack(code, values.tobytes())]
    _refuse_masked(values)
    return list(values)


def _refuse_masked(values: Any) -> None:
    if hasattr(values, "filled") and values.mask.any():
        raise invalid_argument("a masked item has no value")


def numbers_of(data: Any) -> memoryview:
    """The items of a buffer, an array or any other sequence, in a form that `symbols_of` takes."""
    if is_array(data):
        return _numbers_of_array(data)
    try:
        return memoryview(data)
    except TypeError:
        if not isinstance(data, Iterable):
            raise
    return memoryview(column("q", "a symbol", _listed(data)))


def _numbers_of_array(data: Any) -> memoryview:
    items = data.__array__()
    _refuse_masked(data)
    kind = items.dtype.kind
    if kind in "cmM":
        raise TypeError(f"items of the type {items.dtype} are no symbols")
    if items.dtype.isbuiltin == 2 or (kind == "f" and items.itemsize > 8):
        # A type from another package, such as bfloat16, or a long double.
        kind = "O"
    if kind in "OT":
        return memoryview(column("q", "a symbol", items.ravel().tolist()))
    return view_of(items)


def symbols_of(numbers: memoryview, symbol_bits: int) -> memoryview | bytes:
    """The symbols, as the library takes them, that have the values of `numbers`."""
    layout = layout_of(numbers)
    if layout is None or holds_symbols(numbers, symbol_bits):
        return numbers
    symbols = _native.items_to_symbols(numbers, layout, symbol_bits // 8)
    if isinstance(symbols, int):
        raise invalid_argument(
            f"item {symbols} is {_listed(numbers)[symbols]}, which is no {symbol_bits}-bit symbol; "
            "to code an array's bytes in place of its values, pass its tobytes()"
        )
    return symbols


def narrowest_width(numbers: memoryview) -> int:
    """The fewest bits of a symbol that hold each of `numbers`, or 32 if none do."""
    layout = layout_of(numbers)
    for size in (1, 2):
        if layout is None or isinstance(_native.items_to_symbols(numbers, layout, size), bytes):
            return 8 * size
    return 32
