"""Symbols that are any hashable objects: an order that needs no hashes, and a form in JSON."""

from __future__ import annotations

import dataclasses
from collections.abc import Collection, Hashable
from decimal import Decimal
from enum import Enum
from numbers import Real
from typing import Any, TypeVar

from ._buffers import is_array
from ._errors import invalid_argument

Symbol = TypeVar("Symbol", bound=Hashable)


class _Comparable:
    """Compares as its value does. Values that cannot be compared tie."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def __lt__(self, other: _Comparable) -> bool:
        try:
            return bool(self.value < other.value)
        except TypeError:
            return False

    def __eq__(self, other: Any) -> bool:
        return not (self < other or other < self)


def _key(symbol: Any) -> tuple[str, Any]:
    """Equal symbols have equal keys, whatever their types, as 1 and 1.0 do."""
    if isinstance(symbol, str):
        return "str", symbol
    if isinstance(symbol, bytes):
        return "bytes", symbol
    if isinstance(symbol, Real | Decimal):
        if symbol != symbol:
            raise invalid_argument("NaN is no symbol, since it does not equal itself")
        return "number", symbol.item() if is_array(symbol) else symbol  # type: ignore[union-attr]
    if isinstance(symbol, tuple):
        return "tuple", [_key(item) for item in symbol]
    if isinstance(symbol, frozenset):
        return "frozenset", sorted(map(_key, symbol))
    # No module's name, which for a script differs between it and its worker processes.
    name = type(symbol).__qualname__
    if isinstance(symbol, Enum):
        return f"enum {name}", (symbol.name or "", _key(symbol.value))
    if isinstance(symbol, type):
        return "class", symbol.__qualname__
    if dataclasses.is_dataclass(symbol):
        fields = [field.name for field in dataclasses.fields(symbol) if field.compare]
        return f"dataclass {name}", [_key(getattr(symbol, field)) for field in fields]
    return f"object {name}", _Comparable(symbol)


def in_order(symbols: Collection[Symbol]) -> list[Symbol]:
    """Sorts by type and value. Only objects that have no order keep the one in which they come."""
    listed: list[Any] = list(symbols)
    alike = set(map(type, listed)) in ({str}, {bytes}, {int})
    return sorted(listed) if alike else sorted(listed, key=_key)


def to_json(symbol: Any) -> Any:
    """Refuses a subclass too, which would come back as its base."""
    if is_array(symbol) and symbol.dtype.kind in "biufSU":
        symbol = symbol.item()
    kind = type(symbol)
    if symbol is None or kind in (str, int, float, bool):
        return symbol
    if kind is tuple:
        return [to_json(item) for item in symbol]
    if kind is bytes:
        return {"bytes": symbol.hex()}
    if kind is frozenset:
        return {"frozenset": [to_json(item) for item in in_order(symbol)]}
    raise TypeError(f"a symbol of the type {kind.__name__} cannot be saved; pickle the codebook")


def from_json(value: Any) -> Hashable:
    match value:
        case list():
            return tuple(map(from_json, value))
        case {"bytes": str(digits)}:
            return bytes.fromhex(digits)
        case {"frozenset": list(items)}:
            return frozenset(map(from_json, items))
        case None | str() | int() | float():
            return value
    raise ValueError("a symbol has an unknown type")
