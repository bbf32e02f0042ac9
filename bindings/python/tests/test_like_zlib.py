"""Objects do what zlib's do, and files what gzip's do."""

import copy
import gzip
import io
import os
import zlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import product

from support import ENGINES, Case, text

import huffkit


class Objects(Case):
    def test_the_tail_lasts_while_output_is_held_back(self) -> None:
        settings = [{"engine": e, "checksum": c} for e in ENGINES for c in (False, True)]
        settings += [
            {"format": name}
            for name in ("pack", "sq", "nelson-ahuff", "arc-squeeze", "deflate", "zlib")
        ]
        settings += [{"engine": "adaptive", "algorithm": "batch", "checksum": False}]
        cases = ((text(40_890), 1000), (bytes(3000), 1000), (text(41), 1), (text(1001), 1000))
        for options, (plain, limit), after in product(settings, cases, (b"", b"next")):
            with self.subTest(options=options, size=len(plain), after=after):
                reader = huffkit.decompressobj(format=options.get("format"))
                pieces = [reader.decompress(huffkit.compress(plain, **options) + after, limit)]
                while reader.unconsumed_tail:
                    pieces.append(reader.decompress(reader.unconsumed_tail, limit))
                self.assertEqual(b"".join(pieces), plain)
                self.assertLessEqual(max(map(len, pieces)), limit)
                self.assertEqual((reader.eof, reader.unused_data), (True, after))

    def test_held_output_comes_however_the_caller_goes_on(self) -> None:
        writer, plain = huffkit.compressobj(checksum=False), text(3000)
        first = writer.compress(plain) + writer.flush(huffkit.Z_SYNC_FLUSH)
        second = writer.compress(plain) + writer.flush()
        for go_on in (
            lambda r: r.decompress(r.unconsumed_tail + second),
            lambda r: r.decompress(b"", 1000) + r.decompress(b"", 1000) + r.decompress(second),
            lambda r: r.decompress(r.unconsumed_tail + second, 2001) + r.flush(16),
        ):
            reader = huffkit.decompressobj()
            self.assertEqual(reader.decompress(first, 1000) + go_on(reader), plain * 2)
            self.assertTrue(reader.eof)

    def test_sync_and_full_flushes_give_all_so_far_and_go_on(self) -> None:
        modes = (huffkit.Z_SYNC_FLUSH, huffkit.Z_FULL_FLUSH, zlib.Z_FULL_FLUSH, zlib.Z_BLOCK)
        for engine, mode, checksum in product(ENGINES, modes, (False, True)):
            writer = huffkit.compressobj(engine, 16, checksum=checksum)
            packets = [writer.compress(text(99, seed)) + writer.flush(mode) for seed in range(3)]
            reader = huffkit.decompressobj()
            for seed, packet in enumerate(packets):
                pieces = [reader.decompress(bytes([byte])) for byte in packet]
                self.assertEqual((b"".join(pieces), reader.eof), (text(99, seed), False))
            whole = b"".join(packets) + writer.flush(huffkit.Z_FINISH)
            plain = b"".join(text(99, seed) for seed in range(3))
            self.assertEqual(huffkit.decompress(whole), plain)
            with self.fails("truncated"):
                reader.flush()
            for limit in (0, 1, 99):
                reader = huffkit.decompressobj()
                restored = reader.decompress(whole, limit)
                while reader.unconsumed_tail:
                    restored += reader.decompress(reader.unconsumed_tail, limit)
                self.assertEqual((restored, reader.eof), (plain, True))

    def test_a_reader_can_start_after_a_full_flush(self) -> None:
        for engine in ENGINES:
            writer = huffkit.compressobj(engine)
            writer.compress(text(500))
            writer.flush(huffkit.Z_FULL_FLUSH)
            rest = writer.compress(text(500, 2)) + writer.flush(zlib.Z_FINISH)
            self.assertEqual(huffkit.decompress(rest), text(500, 2))

    def test_zlib_can_start_after_a_full_flush_and_the_tail_lasts_in_gzip(self) -> None:
        writer = huffkit.compressobj(format="gzip")
        first = writer.compress(text(5000)) + writer.flush(huffkit.Z_FULL_FLUSH)
        rest = writer.compress(text(5000, 2)) + writer.flush(huffkit.Z_FINISH)
        self.assertEqual(zlib.decompressobj(31).decompress(first), text(5000))
        self.assertEqual(zlib.decompressobj(-15).decompress(rest), text(5000, 2))
        for coded in (first + rest, gzip.compress(bytes(10_000))):
            reader = huffkit.decompressobj(format="gzip")
            restored = reader.decompress(coded, 100)
            while reader.unconsumed_tail:
                restored += reader.decompress(reader.unconsumed_tail, 100)
            self.assertEqual((restored, reader.flush()), (gzip.decompress(coded), b""))

    def test_a_copy_is_refused_rather_than_shared(self) -> None:
        for coder in (huffkit.compressobj(), huffkit.decompressobj()):
            self.assertRaises(TypeError, copy.copy, coder)


def outcome(action: Callable[[io.IOBase], object], file: io.IOBase) -> object:
    try:
        return action(file)
    except OSError:
        return OSError
    except ValueError:
        return ValueError


class Files(Case):
    def test_files_answer_as_gzips_do(self) -> None:
        path = self.folder() / "file"
        both = [
            lambda f: (f.name, f.readable(), f.writable(), f.seekable(), f.isatty()),
            lambda f: os.path.samestat(os.fstat(f.fileno()), path.stat()),
            lambda f: f.write(b"one\ntwo\n"),
            lambda f: f.peek(1)[:1],
            lambda f: f.read(size=2),
            lambda f: f.readable() and f.readline(),
            # In newer Pythons, seeking in a gzip file that is being written gives a stale position.
            lambda f: f.seek(12) and f.tell(),
            lambda f: f.seek(3, io.SEEK_CUR) and f.tell(),
            lambda f: f.flush(zlib.Z_SYNC_FLUSH),
            lambda f: f.flush(zlib_mode=zlib.Z_FULL_FLUSH),
            lambda f: f.writelines([b"three\n", bytearray(b"four")]),
            lambda f: f.tell(),
            lambda f: f.seek(-99, io.SEEK_CUR),
            lambda f: f.readinto(bytearray(5)),
            lambda f: f.rewind(),
            lambda f: f.readable() and list(f),
            lambda f: f.truncate(),
            lambda f: (f.close(), f.close(), f.closed),
            lambda f: f.flush(),
            lambda f: f.tell(),
        ]
        answers = []
        for module in (gzip, huffkit):
            answers.append([])
            for mode in ("wb", "rb", "ab", "rb"):
                with module.open(path, mode) as file:
                    answers[-1] += [outcome(action, file) for action in both]
        self.assertEqual(answers[1], answers[0])
        with huffkit.open(io.BytesIO(), "wb") as file:
            self.assertEqual((file.seek(12), file.seek(3, io.SEEK_CUR)), (12, 15))
        for mode, shown in (("r", "rb"), ("ab", "wb")):
            with huffkit.open(path, mode) as file:
                self.assertEqual(file.mode, shown)
        with huffkit.open(path, "rt") as file, huffkit.open(io.BytesIO()) as nameless:
            self.assertEqual((file.name, nameless.name), (str(path), ""))

    def test_threads_that_write_to_one_file_take_turns(self) -> None:
        lines = [text(size, size).decode() + "\n" for size in (10, 3000, 9000, 70_000)]
        for mode, encode in (("wb", str.encode), ("wt", str)):
            path = self.folder() / "shared"
            with huffkit.open(path, mode) as file, ThreadPoolExecutor(4) as pool:

                def write(line: str, file: io.IOBase = file, encode: Callable = encode) -> None:
                    for turn in range(40):
                        file.write(encode(line))
                        if turn % 16 == 0:
                            file.flush()

                list(pool.map(write, lines))
            with huffkit.open(path, "rt") as file:
                self.assertCountEqual(list(file), lines * 40)

    def test_text_has_one_byte_order_mark(self) -> None:
        for encoding, parts in product(
            ("utf-16", "utf-32", "utf-8-sig"), (["größe", "大小"], ["", "a"])
        ):
            path = self.folder() / "text"
            for mode, part in zip(("wt", "at"), parts, strict=True):
                with huffkit.open(path, mode, encoding=encoding) as file:
                    file.writelines(part)
            self.assertEqual(huffkit.decompress(path.read_bytes()), "".join(parts).encode(encoding))
            with huffkit.open(path, "rt", encoding=encoding) as file:
                self.assertEqual(file.read(), "".join(parts))

    def test_text_that_release_1_0_wrote_without_a_mark_opens(self) -> None:
        for encoding, mark_size in (("utf-16", 2), ("UTF32", 4)):
            stored = io.BytesIO(huffkit.compress("größe".encode(encoding)[mark_size:]))
            self.assertEqual(huffkit.open(stored, "rt", encoding=encoding).read(), "größe")

    def test_a_wrong_encoding_leaves_an_existing_file_alone(self) -> None:
        path = self.folder() / "precious"
        path.write_bytes(b"kept")
        self.assertRaises(LookupError, huffkit.open, path, "wt", encoding="utf-9")
        self.assertRaises(ValueError, huffkit.open, path, "wt", newline="x")
        self.assertEqual(path.read_bytes(), b"kept")

    def test_a_pipe_seeks_forwards(self) -> None:
        exit_end, entry_end = os.pipe()
        with open(entry_end, "wb") as sink:
            sink.write(huffkit.compress(b"0123456789"))
        with open(exit_end, "rb") as source, huffkit.open(source) as file:
            self.assertEqual((file.seek(7), file.read()), (7, b"789"))

    def test_joined_pack_files_are_read_whole(self) -> None:
        joined = b"".join(huffkit.compress(text(99, seed), format="pack") for seed in (1, 2))
        for data in (joined, joined + bytes(9)):
            plain = text(99, 1) + text(99, 2)
            self.assertEqual(huffkit.decompress(data, format="pack"), plain)
            self.assertEqual(huffkit.open(io.BytesIO(data), format="pack").read(), plain)
        with self.fails("limit_passed"):
            huffkit.decompress(joined, format="pack", output_limit=150)
