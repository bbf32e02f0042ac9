import mmap
import pickle
import sys
import threading
import tracemalloc
from array import array
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import get_args

from support import ENGINES, Case, text

import huffkit
from huffkit._constants import PARAMS


def peak_memory(work: Callable[[], object]) -> int:
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


class OneShot(Case):
    def test_every_engine_and_width_round_trips(self) -> None:
        for engine in ENGINES:
            for bits in (8, 16, 32):
                for size in (0, 1, 70_001):
                    frame = huffkit.compress(text(size), engine, bits)
                    self.assertEqual(huffkit.frame_info(frame), (engine, bits, size))
                    self.assertEqual(huffkit.decompress(frame), text(size))
                    self.assertLess(len(frame), size // 2 + 17)

    def test_any_buffer_is_taken_and_given_back(self) -> None:
        plain = text(5000)
        grown = bytearray(plain)
        with mmap.mmap(-1, len(plain)) as mapped:
            mapped[:] = plain
            for buffer in (grown, memoryview(plain), mapped):
                self.assertEqual(huffkit.compress(buffer), huffkit.compress(plain))
        grown += b"resizing fails while a view is held"
        self.assertEqual(huffkit.decompress(huffkit.compress(memoryview(plain)[::2])), plain[::2])
        with self.assertRaises(TypeError):
            huffkit.compress("text")

    def test_the_items_give_the_width(self) -> None:
        for typecode, bits in (("b", 8), ("h", 16), ("f", 32), ("q", 8)):
            frame = huffkit.compress(array(typecode, [1, 2, 2]))
            self.assertEqual(huffkit.frame_info(frame).symbol_bits, bits)

    def test_neither_input_nor_output_is_copied(self) -> None:
        plain = bytearray(text(1 << 20))
        frame = bytearray(huffkit.compress(plain))
        self.assertLess(peak_memory(lambda: huffkit.compress(plain)), 1.05 * len(plain))
        self.assertLess(peak_memory(lambda: huffkit.decompress(frame)), 1.05 * len(plain))

    def test_other_threads_run_during_a_call(self) -> None:
        plain = text(1 << 20)
        frame = huffkit.compress(plain, "adaptive")
        # With so long an interval, this thread gives up the GIL only where it chooses to.
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        for call in (
            lambda: huffkit.compress(plain, "adaptive"),
            lambda: huffkit.decompress(frame),
            lambda: huffkit.compressobj("adaptive").compress(plain),
        ):
            go, ran = threading.Event(), threading.Event()
            other = threading.Thread(target=lambda go=go, ran=ran: go.wait() and ran.set())
            other.start()
            go.set()
            self.assertTrue(any(call() and ran.is_set() for _ in range(100)))
            other.join()

    def test_a_call_does_not_depend_on_those_before_it_or_beside_it(self) -> None:
        def round_trip(seed: int) -> bytes:
            engine, plain = ENGINES[seed % 3], text(3000, seed % 6)
            frame = huffkit.compress(plain, engine)
            self.assertRaises(huffkit.Error, huffkit.decompress, frame[:-1])
            self.assertEqual(huffkit.decompress(frame, output_limit=3000), plain)
            return frame

        with ThreadPoolExecutor(4) as pool:
            frames = list(pool.map(round_trip, range(60)))
        self.assertEqual(frames, frames[:6] * 10)

    def test_joined_frames_and_long_runs_are_restored(self) -> None:
        frames = huffkit.compress(bytes(5 << 20)) + huffkit.compress(b"end", "set")
        self.assertEqual(huffkit.decompress(frames), bytes(5 << 20) + b"end")
        with self.fails("limit_passed", "1000"):
            huffkit.decompress(frames, output_limit=1000)

    def test_each_failure_names_its_cause(self) -> None:
        frame = huffkit.compress(text(1000))
        with self.fails("truncated", "truncated"):
            huffkit.decompress(frame[:-1])
        with self.fails("checksum_mismatch", "checksum"):
            huffkit.decompress(frame[:-1] + bytes([frame[-1] ^ 1]))
        with self.fails("not_a_frame"):
            huffkit.decompress(b"plain text")
        with self.fails("invalid_argument", "static, adaptive, set"):
            huffkit.compress(b"", "fast")
        with self.fails("invalid_argument", "8, 16 or 32"):
            huffkit.compress(b"", symbol_bits=12)
        with self.fails("invalid_argument", "block"):
            huffkit.compress(b"", block_size=1)
        with self.assertRaisesRegex(TypeError, "level"):
            huffkit.compress(b"", level=9)

    def test_an_error_crosses_processes(self) -> None:
        error = pickle.loads(pickle.dumps(huffkit.Error("cut short", 6)))
        self.assertEqual((str(error), error.kind), ("cut short", "truncated"))

    def test_options_reach_the_library(self) -> None:
        plain = text(5000)
        default = huffkit.compress(plain, "adaptive")
        self.assertEqual(len(huffkit.compress(plain, "adaptive", checksum=False)), len(default) - 4)
        frames = {huffkit.compress(plain, "adaptive", algorithm=a) for a in ("fgk", "vitter")}
        frames.add(huffkit.compress(plain, "adaptive", algorithm="batch"))
        frames.add(huffkit.compress(plain, "adaptive", window=100))
        self.assertEqual([huffkit.decompress(frame) for frame in frames], [plain] * 4)
        self.assertEqual(
            huffkit.Options.__annotations__.keys() - PARAMS, {"format", "table", "prior", "name"}
        )

    def test_every_legacy_format_round_trips(self) -> None:
        plain = text(3000)
        counts = huffkit.Table.from_counts([1 + plain.count(byte) for byte in range(256)])
        for name in get_args(huffkit.Format):
            with self.subTest(name):
                table = counts if name in ("q3-fixed", "teeworlds") else None
                size = len(plain) if name.startswith(("q3-fixed", "bcl", "oneodd")) else None
                coded = huffkit.compress(plain, format=name, table=table)
                restored = huffkit.decompress(coded, format=name, table=table, plain_size=size)
                self.assertEqual(restored, plain)

    def test_legacy_files_are_recognised_and_named(self) -> None:
        squeezed = huffkit.compress(text(100), format="sq", name="NOTES.TXT")
        self.assertIn(b"NOTES.TXT\0", squeezed)
        self.assertEqual(huffkit.detect_format(squeezed), "sq")
        self.assertIsNone(huffkit.detect_format(b"plain text"))
        with self.fails("missing_size"):
            huffkit.decompress(huffkit.compress(b"abc", format="bcl"), format="bcl")
