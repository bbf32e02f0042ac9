"""Keyword options, and the C handle that they describe."""

from __future__ import annotations

import os
from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, SupportsFloat, TypedDict, get_args

from . import _native
from ._buffers import width_of_items
from ._constants import ENGINES, PARAMS, group
from ._errors import invalid_argument
from ._values import prior_columns, whole

if TYPE_CHECKING:
    from ._table import Table

Engine = Literal["static", "adaptive", "set"]
ItemType = Literal["bytes", "int16", "int32", "int64", "float16", "bfloat16", "float32", "float64"]
Format = Literal[
    "q3-adaptive",
    "q3-fixed",
    "teeworlds",
    "bcl",
    "nelson-huff",
    "nelson-ahuff",
    "pack",
    "sq",
    "tamayo-huf",
    "tamayo-huf-lp64",
    "tamayo-fgk",
    "tamayo-vitter",
    "oneoddsock",
    "oneoddsock-zero",
    "deflate",
    "zlib",
    "gzip",
    "arc-squeeze",
]
FORMATS = {name: _native.format_from_name(name) for name in get_args(Format)}


class Options(TypedDict, total=False):
    """How a codec works. All but the first four are a `HUFFKIT_PARAM_*` of the C library."""

    format: Format | None
    table: Table | Sequence[Table] | None
    prior: Mapping[Any, SupportsFloat] | Collection[SupportsFloat] | None
    name: str | bytes | None
    checksum: bool
    item_type: ItemType | None
    threads: int
    cpu: Literal["best", "portable", "avx2", "avx2-no-pdep", "avx512", "neon"]
    block_size: int
    memory_cap: int
    output_limit: int | None
    plain_size: int | None
    alphabet_first: int
    alphabet_last: int
    window: int
    algorithm: Literal["fgk", "vitter", "batch"]
    escape_policy: Literal["fixed", "adaptive"]
    escape_weight: int
    halving_threshold: int
    send_prior: bool
    bit_order: Literal["msb-first", "lsb-first"]
    padding_bit: int
    ending: Literal["count", "stop", "padding"]


class TableOptions(TypedDict, total=False):
    """How a table is built."""

    method: Literal["huffman", "shannon-fano"]
    max_length: int
    stop_symbol: int | None
    escape: bool


_PARAMS = PARAMS | {"method": PARAMS["table_method"], "escape": PARAMS["table_escape"]}
CHOICES = {
    option: {name.replace("_", "-"): number for name, number in group(prefix).items()}
    for option, prefix in {
        "cpu": "CPU",
        "item_type": "ITEM",
        "algorithm": "ALGORITHM",
        "escape_policy": "ESCAPE",
        "bit_order": "ORDER",
        "ending": "ENDING",
        "method": "METHOD",
    }.items()
}


def choose(what: str, choices: dict[str, int], name: str) -> int:
    if name not in choices:
        raise invalid_argument(f"{what} is {name!r}, not one of {', '.join(choices)}")
    return choices[name]


def tables_of(options: Mapping[str, Any]) -> Sequence[Table]:
    table = options.get("table")
    return () if table is None else table if isinstance(table, Sequence) else (table,)


def new_handle(engine: Engine, symbol_bits: int, options: Mapping[str, Any]) -> _native.Codec:
    """Makes a C codec. An option that is None keeps its default."""
    if symbol_bits not in (8, 16, 32):
        raise invalid_argument(f"symbol_bits is {symbol_bits!r}, not 8, 16 or 32")
    legacy = options.get("format")
    format_number = 0 if legacy is None else choose("format", FORMATS, legacy)
    handle = _native.Codec(choose("engine", ENGINES, engine), int(symbol_bits), format_number)
    for option, value in options.items():
        if option not in _PARAMS and option not in ("format", "table", "prior", "name"):
            raise TypeError(f"huffkit has no option {option!r}")
        if value is None or option == "format":
            continue
        if option == "table":
            for table in tables_of(options):
                handle.add_table(table._handle)
        elif option == "prior":
            handle.prime(*prior_columns(value))
        elif option == "name":
            handle.set_name(os.fsencode(value))
        elif option in CHOICES:
            handle.set(_PARAMS[option], choose(option, CHOICES[option], value))
        elif abs(number := whole(option, value)) < 1 << 63:
            handle.set(_PARAMS[option], number)
        else:
            raise invalid_argument(f"{option} is out of range")
    return handle


def coder_width(symbol_bits: int | None, options: Options, item_size: int = 1) -> int:
    """A missing width is that of the first table, or else that of the items."""
    if symbol_bits is not None:
        return symbol_bits
    tables = tables_of(options)
    return tables[0].symbol_bits if tables else width_of_items(item_size)


def new_coder(
    engine: Engine, symbol_bits: int | None, options: Options, view: memoryview | None = None
) -> _native.Codec:
    """Like `new_handle`, with the `coder_width` for `view`."""
    item_size = 1 if view is None else view.itemsize
    return new_handle(engine, coder_width(symbol_bits, options, item_size), options)
