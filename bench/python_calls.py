"""Times the Python package against the C calls on 1 MiB, and against bitarray on 20 bytes."""

import argparse
import ctypes
import timeit
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

from bitarray import bitarray, decodetree
from bitarray.util import huffman_code

import huffkit

SIZE = 1 << 20
ROUNDS = 25
CALLS_PER_ROUND = 20
MESSAGE_SIZE = 20
MESSAGES = 100
ENGINE_STATIC = 1


class CCodec:
    """The C calls at their cheapest: a warm codec, and an output buffer that is used again."""

    def __init__(self, library: Path) -> None:
        self.library = ctypes.CDLL(str(library.resolve()))
        self.handle = ctypes.c_void_p()
        self.output = ctypes.create_string_buffer(2 * SIZE)
        self.written = ctypes.c_size_t()
        if self.library.huffkit_codec_new(ENGINE_STATIC, 8, ctypes.byref(self.handle)):
            raise SystemExit("no codec could be made")

    def checked_call(self, name: str, source: bytes, expected: bytes) -> Callable[[], object]:
        call = partial(
            self.library[f"huffkit_{name}"],
            self.handle,
            source,
            ctypes.c_size_t(len(source)),
            self.output,
            ctypes.c_size_t(len(self.output)),
            ctypes.byref(self.written),
        )
        if call() or self.output.raw[: self.written.value] != expected:
            raise SystemExit(f"C and Python {name} to different bytes")
        return call


def best_times(*timers: timeit.Timer) -> list[float]:
    """The timers take turns, and each keeps its fastest round."""
    rounds = [[timer.timeit(CALLS_PER_ROUND) for timer in timers] for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds, strict=True)]


def compare_with_c(library: Path, plain: bytes) -> None:
    frame, codec = huffkit.compress(plain), CCodec(library)
    print("| Call on 1 MiB | Python's time over C's |\n| --- | --- |")
    for function, source, expected in (
        (huffkit.compress, plain, frame),
        (huffkit.decompress, frame, plain),
    ):
        c_call = codec.checked_call(function.__name__, source, expected)
        python, c = best_times(timeit.Timer(partial(function, source)), timeit.Timer(c_call))
        print(f"| `{function.__name__}` | {python / c:.2f} |")


def compare_with_bitarray(plain: bytes) -> None:
    """Both sides build their codes beforehand. bitarray is spared the step to and from bytes."""
    code = huffman_code(Counter(plain))
    table, book = huffkit.Table.from_sample(plain), huffkit.Codebook.from_sample(plain)
    names = {"code": code, "tree": decodetree(code), "table": table, "book": book}
    names |= {"bitarray": bitarray, "huffkit": huffkit, "size": MESSAGE_SIZE}
    cases = []
    for start in range(0, SIZE - MESSAGE_SIZE, SIZE // MESSAGES):
        message, bits = plain[start : start + MESSAGE_SIZE], bitarray()
        bits.encode(code, message)
        by_table, by_book = huffkit.encode_message(message, table=table), book.encode(message)
        restored = huffkit.decode_message(by_table, table=table, plain_size=MESSAGE_SIZE)
        if not message == restored == bytes(book.decode(by_book)) == bytes(bits.decode(code)):
            raise SystemExit("a message does not come back")
        cases.append((message, bits, by_table, by_book))

    def timer(statement: str) -> timeit.Timer:
        loop = f"for message, bits, by_table, by_book in cases: {statement}"
        return timeit.Timer(loop, globals=names | {"cases": cases})

    encode, decode = "bitarray().encode(code, message)", "list(bits.decode(tree))"
    print(f"| Call on {MESSAGE_SIZE} bytes | ns | bitarray's ns | Time over bitarray's |")
    print("| --- | --- | --- | --- |")
    for ours, theirs in (
        ("huffkit.encode_message(message, table=table)", encode),
        ("huffkit.decode_message(by_table, table=table, plain_size=size)", decode),
        ("book.encode(message)", encode),
        ("book.decode(by_book)", decode),
    ):
        times = best_times(timer(ours), timer(theirs))
        mine, peer = (1e9 * time / CALLS_PER_ROUND / len(cases) for time in times)
        print(f"| `{ours.split('(')[0]}` | {mine:.0f} | {peer:.0f} | {mine / peer:.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path, help="libhuffkit.so")
    parser.add_argument("file", type=Path, help="repeated or cut to 1 MiB")
    arguments = parser.parse_args()

    content = arguments.file.read_bytes()
    if not content:
        parser.error("the file is empty")
    plain = (content * (SIZE // len(content) + 1))[:SIZE]
    compare_with_c(arguments.library, plain)
    print()
    compare_with_bitarray(plain)


if __name__ == "__main__":
    main()
