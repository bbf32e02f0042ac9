"""Holds a library from `make small` to the golden files and to the full library's bytes.

Usage: compare.py FULL.so SMALL.so [PART]...
The parts are those that the small library was built with.
"""

import ctypes
import hashlib
import random
import re
import sys
from collections.abc import Iterator
from ctypes import byref, c_char_p, c_int32, c_int64, c_size_t, c_uint32, c_uint64, c_void_p
from pathlib import Path

ROOT = Path(__file__).parents[2]
HEADER = (ROOT / "include/huffkit.h").read_text()
CONSTANTS = {name: int(n) for name, n in re.findall(r"#define HUFFKIT_(\w+) (\d+)\n", HEADER)}
ROOM = ctypes.create_string_buffer(16 << 20)

# The bytes of a call that succeeds, or else its status and message.
Outcome = bytes | tuple[int, str]


def weigh(_: object, is_new: int, weight: int) -> int:
    """The callback of the golden frames."""
    if not is_new:
        return weight % 37 // 2
    return 70_000 if weight % 16 == 7 else weight + 3


CALLBACK = ctypes.CFUNCTYPE(c_uint32, c_void_p, c_int32, c_uint32)(weigh)


class Codec:
    def __init__(self, library: ctypes.CDLL, kind: str, bits: int = 8, **params: int) -> None:
        self.library, self.handle = library, c_void_p()
        if kind.startswith("FORMAT"):
            assert library.huffkit_codec_new_legacy(CONSTANTS[kind], byref(self.handle)) == 0
        else:
            assert library.huffkit_codec_new(CONSTANTS[kind], bits, byref(self.handle)) == 0
        for name, value in params.items():
            self.call("codec_set", CONSTANTS[f"PARAM_{name.upper()}"], c_int64(value))

    def __del__(self) -> None:
        self.library.huffkit_codec_free(self.handle)

    def call(self, name: str, *arguments: object) -> None:
        assert self.library[f"huffkit_{name}"](self.handle, *arguments) == 0, self.message()

    def message(self) -> str:
        self.library.huffkit_codec_error.restype = c_char_p
        return str(self.library.huffkit_codec_error(self.handle).decode())

    def code(self, name: str, src: bytes) -> Outcome:
        size, room = c_size_t(), c_size_t(len(ROOM))
        call = self.library[f"huffkit_{name}"]
        status = call(self.handle, src, c_size_t(len(src)), ROOM, room, byref(size))
        return (status, self.message()) if status else ctypes.string_at(ROOM, size.value)

    def add_table(self, constructor: str, src: bytes) -> bytes:
        """Gives the table's saved form."""
        table, size = c_void_p(), c_size_t()
        self.call(constructor, src, c_size_t(len(src)), byref(table))
        self.call("codec_add_table", table)
        assert self.library.huffkit_table_save(table, ROOM, c_size_t(len(ROOM)), byref(size)) == 0
        self.library.huffkit_table_free(table)
        return ctypes.string_at(ROOM, size.value)

    def supply(self, folder: Path, needs: list[str]) -> None:
        ranges = []
        for kind, _, value in (need.partition("=") for need in needs):
            if kind == "table":
                self.add_table("table_load", (folder / value).read_bytes())
            elif kind == "range":
                ranges.append([int(number) for number in value.split(",")])
            else:
                self.call("codec_set_escape_callback", CALLBACK, None)
        if ranges:
            columns = zip((c_uint32, c_uint32, c_uint64), zip(*ranges, strict=True), strict=True)
            arrays = [(item * len(ranges))(*column) for item, column in columns]
            self.call("codec_prime", *arrays, c_size_t(len(ranges)))


# How a refusal names each part.
PARTS = {"adaptive": "adaptive engine", "set": "set-based engine", "wide": "wide sym|typed arrays"}


def parts_for(name: str) -> set[str]:
    """The parts that a golden frame may need."""
    engine, bits = name.split("-")[:2]
    if engine != "static":
        return {"set"} if engine == "set" else set(PARTS) if engine == "unusual" else {"adaptive"}
    return set() if bits == "8" and not re.search(r"int\d|float|lane|item", name) else {"wide"}


def check_golden_files(small: ctypes.CDLL, parts: list[str]) -> None:
    opened = refused = 0
    for index in sorted(ROOT.glob("tests/compat/golden/*/index.txt")):
        for name, digest, *needs in map(str.split, index.read_text().splitlines()):
            stored, codec = (index.parent / name).read_bytes(), Codec(small, "ENGINE_STATIC")
            if name.endswith(".hkt"):
                assert codec.add_table("table_load", stored) == stored, name
                opened += 1
                continue
            codec.supply(index.parent, needs)
            outcome = codec.code("decompress", stored)
            if isinstance(outcome, bytes):
                assert hashlib.sha256(outcome).hexdigest()[:32] == digest, name
                opened += 1
                continue
            status, message = outcome
            missing = parts_for(name).difference(parts)
            assert status == CONSTANTS["ERROR_LEFT_OUT"], (name, message)
            assert any(re.search(PARTS[part], message) for part in missing), (name, message)
            refused += 1
    assert opened > 0
    print(f"{opened} golden files open, and {refused} need a part that is left out")


def inputs(rng: random.Random) -> Iterator[bytes]:
    """From one symbol to all, from flat to steep, and across the sizes of samples and chunks."""
    yield HEADER.encode() * 3
    for size in (0, 1, 9, 300, 4097, 16_384, 32_769, 70_004):
        for ratio in (1.0, 0.97, 0.8, 0.5):
            symbols = rng.sample(range(256), rng.choice((2, 17, 128, 256)))
            weights = [ratio**rank + 1e-5 for rank in range(len(symbols))]
            yield bytes(rng.choices(symbols, weights, k=size))


def encoders(parts: list[str]) -> Iterator[tuple[str, int, dict[str, int]]]:
    for block_size in (4096, 65_536, 1 << 20):
        yield "ENGINE_STATIC", 8, {"block_size": block_size}
    if "wide" in parts:
        yield from (("ENGINE_STATIC", bits, {}) for bits in (16, 32))
        yield from (("ENGINE_STATIC", 8, {"item_type": item}) for item in (1, 6))
    if "adaptive" in parts:
        yield from (("ENGINE_ADAPTIVE", 8, {"algorithm": algorithm}) for algorithm in range(3))
        yield "ENGINE_ADAPTIVE", 16, {"algorithm": CONSTANTS["ALGORITHM_BATCH"]}
    if "set" in parts:
        yield "ENGINE_SET", 8, {}
    if "legacy" in parts:
        yield from ((name, 8, {}) for name in CONSTANTS if name.startswith("FORMAT_"))


def check_same_bytes(libraries: list[ctypes.CDLL], parts: list[str]) -> None:
    count = 0
    for data in inputs(random.Random(1)):
        for kind, bits, params in encoders(parts):
            pair = [Codec(each, kind, bits, plain_size=len(data), **params) for each in libraries]
            if kind in ("FORMAT_Q3_FIXED", "FORMAT_TEEWORLDS"):
                for codec in pair:
                    codec.add_table("table_from_sample", bytes(range(256)) + data)
            expected, found = (codec.code("compress", data) for codec in pair)
            assert found == expected, (kind, bits, params, len(data))
            if isinstance(found, bytes):
                assert pair[1].code("decompress", found) == data, (kind, bits, params, len(data))
                count += 1
    print(f"{count} results have the full library's bytes")


def check_tables_and_damage(libraries: list[ctypes.CDLL]) -> None:
    """Every call has the same outcome in both, to the message."""
    rng = random.Random(2)
    for data in filter(None, inputs(rng)):
        options = {"bit_order": rng.randrange(2), "table_escape": 1, "plain_size": len(data)}
        pair = [Codec(library, "ENGINE_STATIC", **options) for library in libraries]
        for encode, decode, takes_table in (
            ("compress", "decompress", False),
            ("compress", "decompress", True),
            ("message_encode", "message_decode", True),
        ):
            if takes_table:
                assert (
                    len({codec.add_table("table_from_sample", data[:999]) for codec in pair}) == 1
                )
            expected, coded = (codec.code(encode, data) for codec in pair)
            assert isinstance(coded, bytes) and coded == expected
            assert pair[1].code(decode, coded) == data
            for _ in range(10):
                damaged = bytearray(coded)
                damaged[rng.randrange(min(len(coded), rng.choice((60, 9999))))] ^= rng.randrange(
                    256
                )
                expected, found = (codec.code(decode, bytes(damaged)) for codec in pair)
                # Damage may turn a frame into one of an engine that is left out.
                is_left_out = isinstance(found, tuple) and found[0] == CONSTANTS["ERROR_LEFT_OUT"]
                assert found == expected or is_left_out, found


def main() -> None:
    libraries, parts = [ctypes.CDLL(path) for path in sys.argv[1:3]], sys.argv[3:]
    check_golden_files(libraries[1], parts)
    check_same_bytes(libraries, parts)
    check_tables_and_damage(libraries)


if __name__ == "__main__":
    main()
