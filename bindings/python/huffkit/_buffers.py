"""The bytes of buffers and arrays, and what their items are."""

from __future__ import annotations

import sys
from array import array
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from . import _native

if TYPE_CHECKING:
    from typing import TypeAlias

    from typing_extensions import Buffer

    class Array(Protocol):
        def __array__(self) -> Any: ...

    Data: TypeAlias = Buffer | Array


class Layout(NamedTuple):
    """How an array holds a number. `kind` is "u", "i", "f" or "b", as in NumPy."""

    kind: str
    size: int
    little_endian: bool


_KINDS = {
    code: kind
    for kind, codes in {"u": "BHILQNuw", "i": "bhilqn", "f": "efd", "b": "?"}.items()
    for code in codes
}
_LITTLE_ENDIAN = {"<": True, ">": False, "!": False}


def is_array(data: object) -> bool:
    """Whether `data` is one of NumPy's arrays, or has a single type and can become one."""
    return hasattr(data, "dtype") and hasattr(data, "__array__")


def view_of(data: Any) -> memoryview:
    """The items of `data`. Those that buffers have no format for, such as dates, are opaque."""
    try:
        view = memoryview(data)
    except (TypeError, ValueError, BufferError):
        if not is_array(data):
            raise
        items = data.__array__()
        if items.dtype.hasobject:
            raise TypeError("an array of Python objects holds addresses, not data") from None
        plain = items.dtype.kind in "uifb" and items.dtype.isbuiltin != 2
        view = memoryview(items if plain else items.view(f"V{items.itemsize}"))
    return view


def byte_view(data: Data) -> memoryview:
    """`data` as a row of bytes, which is a copy only if it is not contiguous."""
    view = view_of(data)
    _native.check_format(view.format)
    return view.cast("B") if view.c_contiguous and view.nbytes else memoryview(view.tobytes())


def layout_of(view: memoryview) -> Layout | None:
    """None for what is no array of numbers: records, strings, and bytes that are only bytes."""
    kind = _KINDS.get(view.format.lstrip("@=<>!"))
    if kind is None or (view.format == "B" and not _is_array_of_bytes(view.obj)):
        return None
    return Layout(
        kind, view.itemsize, _LITTLE_ENDIAN.get(view.format[0], sys.byteorder == "little")
    )


def _is_array_of_bytes(owner: Any) -> bool:
    return (isinstance(owner, array) or is_array(owner)) and owner.itemsize == 1


def holds_symbols(view: memoryview, symbol_bits: int) -> bool:
    """Whether the bytes of `view`, read as symbols, are its items."""
    layout = layout_of(view)
    if layout is None:
        return True
    in_order = layout.little_endian or layout.size == 1
    return layout.kind in "ui" and 8 * layout.size == symbol_bits and in_order


def width_of_items(size: int) -> int:
    """The bits in an item of `size` bytes if a symbol can have that many, and otherwise 8."""
    return 8 * size if size in (2, 4) else 8


def is_big_endian(data: Any, view: memoryview) -> bool:
    """Whether the items of `data` have several bytes, of which the highest comes first."""
    if order := getattr(getattr(data, "dtype", None), "str", None):
        return view.itemsize > 1 and bool(order[0] == ">")
    layout = layout_of(view)
    return layout is not None and layout.size > 1 and not layout.little_endian
