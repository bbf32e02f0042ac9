"""Times the Python package against the C calls, on 1 MiB of a file's bytes."""

import argparse
import ctypes
import math
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import huffkit

SIZE = 1 << 20
ROUNDS = 25
CALLS_PER_ROUND = 20
TARGET = 1.15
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


def time_ratio(python: Callable[[], object], c: Callable[[], object]) -> float:
    python_time = c_time = math.inf
    for _ in range(ROUNDS):
        python_time = min(python_time, timeit.timeit(python, number=CALLS_PER_ROUND))
        c_time = min(c_time, timeit.timeit(c, number=CALLS_PER_ROUND))
    return python_time / c_time


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path, help="libhuffkit.so")
    parser.add_argument("file", type=Path, help="repeated or cut to 1 MiB")
    arguments = parser.parse_args()

    content = arguments.file.read_bytes()
    if not content:
        parser.error("the file is empty")
    plain = (content * (SIZE // len(content) + 1))[:SIZE]
    frame = huffkit.compress(plain)
    codec = CCodec(arguments.library)

    print("| Call | Python's time over C's |\n| --- | --- |")
    for function, source, expected in (
        (huffkit.compress, plain, frame),
        (huffkit.decompress, frame, plain),
    ):
        c_call = codec.checked_call(function.__name__, source, expected)
        ratio = time_ratio(partial(function, source), c_call)
        print(f"| `{function.__name__}` | {ratio:.2f} (≤ {TARGET}) |")


if __name__ == "__main__":
    main()
