import multiprocessing
import os
import sys
import unittest
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from unittest import mock

from support import ENGINES, READERS, Case, text, through_file

import huffkit

SPARE_MEMORY = 48 << 20
SECONDS = 5


def set_caps() -> None:
    import resource

    pages = int(Path("/proc/self/statm").read_text().split()[0])
    resource.setrlimit(resource.RLIMIT_AS, (pages * resource.getpagesize() + SPARE_MEMORY,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))


def claiming(size: int, engine: huffkit.Engine) -> bytes:
    """The start of a frame that states `size` bytes and holds three."""
    writer = huffkit.compressobj(engine, plain_size=size)
    return writer.compress(b"abc") + writer.flush(huffkit.FLUSH_BLOCK)


@unittest.skipUnless(sys.platform == "linux", "only Linux caps the memory of a process")
class UnderACapOnMemoryAndTime(Case):
    def setUp(self) -> None:
        # A free-threaded Python would reserve a gigabyte before the cap is set. This is in KiB.
        self.enterContext(mock.patch.dict(os.environ, MIMALLOC_ARENA_RESERVE="32768"))
        fresh = multiprocessing.get_context("spawn")
        self.capped = self.enterContext(ProcessPoolExecutor(1, fresh, set_caps))

    def test_a_few_bytes_that_claim_a_huge_size_are_refused(self) -> None:
        claims = [(claiming(size, engine), {}) for size in (1 << 30, 1 << 50) for engine in ENGINES]
        claims += [
            (b"\x1f\x1e\xff\xff\xff\xff\x01\x00\x78\x10", {"format": "pack"}),
            (b"FGK\0\xff\xff\xff\x7fa", {"format": "tamayo-fgk"}),
        ]
        for name in ("bcl", "oneoddsock"):
            coded = huffkit.compress(text(100), format=name)
            claims.append((coded, {"format": name, "plain_size": 1 << 31}))
        for data, options in claims:
            for read in READERS:
                error = self.capped.submit(read, data, **options).exception()
                self.assertIsInstance(error, huffkit.Error, (read, data))
                self.assertIn(error.kind, ("truncated", "damaged"), (read, data))

    def test_a_huge_true_size_meets_the_limit_or_else_raises_memory_error(self) -> None:
        frames = huffkit.compress(bytes(4 << 20), block_size=4 << 20) * 1000
        for read in (huffkit.decompress, through_file):
            with self.fails("limit_passed"):
                self.capped.submit(read, frames, output_limit=10 << 20).result()
            with self.assertRaises((MemoryError, huffkit.Error)) as caught:
                self.capped.submit(read, frames).result()
            self.assertEqual(getattr(caught.exception, "kind", "no_memory"), "no_memory")
        self.assertEqual(
            self.capped.submit(huffkit.decompress, huffkit.compress(b"a")).result(), b"a"
        )
