"""Codecs kept between one-shot calls, since a new one must allocate and clear its scratch."""

from __future__ import annotations

from collections.abc import Hashable

from . import _native
from ._options import Engine, Options, new_coder

_MOST_CODECS = 8
_MOST_MEMORY = 1 << 20
_spares: dict[Hashable, _native.Codec] = {}


def take(
    engine: Engine, symbol_bits: int | None, options: Options, view: memoryview
) -> tuple[Hashable, _native.Codec]:
    """A codec as from `new_coder` that no other thread has, and the key to give it back under."""
    key: Hashable = None
    # A spare must not keep a caller's table alive, and a prior may change.
    if options.get("table") is None and options.get("prior") is None:
        try:
            key = engine, symbol_bits, view.itemsize, *options.items()
            hash(key)
        except TypeError:
            key = None
    return key, _spares.pop(key, None) or new_coder(engine, symbol_bits, options, view)


def give_back(key: Hashable, handle: _native.Codec) -> None:
    if key is not None and handle.memory() <= _MOST_MEMORY:
        if len(_spares) >= _MOST_CODECS:
            _spares.clear()
        _spares[key] = handle
