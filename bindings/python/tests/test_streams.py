import io
import os
import sys
import tarfile
import unittest
from concurrent.futures import ThreadPoolExecutor

from support import ENGINES, Case, text

import huffkit


class Objects(Case):
    def test_pieces_of_any_size_round_trip(self) -> None:
        for engine in ENGINES:
            for step, plain in ((1, text(500)), (50_000, text(300_000))):
                writer, reader = huffkit.compressobj(engine, 16), huffkit.decompressobj()
                pieces = [writer.compress(plain[i : i + step]) for i in range(0, len(plain), step)]
                frame = b"".join(pieces) + writer.flush()
                pieces = [
                    reader.decompress(frame[i : i + step]) for i in range(0, len(frame), step)
                ]
                self.assertEqual(b"".join(pieces), plain)
                self.assertTrue(reader.eof)

    def test_a_flushed_message_is_restored_at_once(self) -> None:
        writer, reader = huffkit.compressobj("adaptive"), huffkit.decompressobj()
        for seed in range(20):
            sent = writer.compress(text(50, seed)) + writer.flush(huffkit.FLUSH_BLOCK)
            self.assertEqual(reader.decompress(sent), text(50, seed))
        self.assertFalse(reader.eof)
        with self.fails("truncated"):
            reader.flush()

    def test_max_length_bounds_each_piece_and_nothing_is_lost(self) -> None:
        plain, reader = text(200_000), huffkit.decompressobj()
        pieces = [reader.decompress(huffkit.compress(plain) + b"next", 999)]
        while not reader.eof:
            pieces.append(reader.decompress(reader.unconsumed_tail, 999))
        self.assertEqual(max(map(len, pieces)), 999)
        self.assertEqual(b"".join(pieces), plain)
        self.assertEqual(reader.decompress(b" frame") + reader.flush(), b"")
        self.assertEqual((reader.unused_data, reader.unconsumed_tail), (b"next frame", b""))

    def test_threads_that_share_an_object_take_turns(self) -> None:
        writer = huffkit.compressobj("adaptive")
        with ThreadPoolExecutor(4) as pool:
            shared = list(pool.map(writer.compress, [text(70_000)] * 8))
        alone = huffkit.compressobj("adaptive")
        self.assertCountEqual(shared, [alone.compress(text(70_000)) for _ in range(8)])


class Files(Case):
    def test_appended_frames_are_read_as_one(self) -> None:
        path = self.folder() / "data.hk"
        for mode, engine in zip(("xb", "ab", "a"), ENGINES, strict=True):
            with huffkit.open(path, mode, engine) as file:
                self.assertEqual(file.write(text(400_000)), 400_000)
        with huffkit.open(path) as file:
            self.assertEqual(file.read(10) + file.read(), text(400_000) * 3)
        self.assertEqual(huffkit.decompress(path.read_bytes()), text(400_000) * 3)
        self.assertRaises(FileExistsError, huffkit.open, path, "x")

    def test_text_is_read_by_lines(self) -> None:
        path, lines = str(self.folder() / "text.hk"), ["größe\n", "大小\n"]
        with huffkit.open(path, "wt", symbol_bits=16, encoding="utf-16-le") as file:
            file.writelines(lines)
        with huffkit.open(path, "rt", encoding="utf-16-le") as file:
            self.assertEqual(list(file), lines)

    def test_a_file_object_stays_open_and_may_hold_nothing(self) -> None:
        stored = io.BytesIO()
        huffkit.open(stored, "wb").close()
        stored.seek(0)
        with huffkit.open(stored) as file:
            self.assertEqual(file.read(), b"")
        self.assertFalse(stored.closed)

    def test_seeking_goes_both_ways(self) -> None:
        plain = text(700_000)
        stored = io.BytesIO(b"header" + huffkit.compress(plain))
        stored.seek(6)
        with huffkit.open(stored) as file:
            for place in (600_000, 5, 300_000):
                self.assertEqual((file.seek(place), file.read(9)), (place, plain[place:][:9]))
            file.seek(-4, io.SEEK_END)
            self.assertEqual(file.read(), plain[-4:])

    def test_tarfile_works_through_it(self) -> None:
        path, member = self.folder() / "archive.tar.hk", tarfile.TarInfo("letters")
        member.size = 5000
        with huffkit.open(path, "wb") as file, tarfile.open(fileobj=file, mode="w") as archive:
            archive.addfile(member, io.BytesIO(text(5000)))
        with huffkit.open(path) as file, tarfile.open(fileobj=file) as archive:
            self.assertEqual(archive.extractfile("letters").read(), text(5000))

    def test_a_flushed_line_crosses_a_pipe_at_once(self) -> None:
        exit_end, entry_end = os.pipe()
        with (
            open(exit_end, "rb") as source,
            open(entry_end, "wb") as sink,
            huffkit.open(source) as reader,
            huffkit.open(sink, "wb", "adaptive") as writer,
        ):
            for line in (b"first\n", b"second\n"):
                writer.write(line)
                writer.flush()
                self.assertEqual(reader.readline(), line)

    def test_a_cut_file_and_trailing_bytes_are_errors(self) -> None:
        frame = huffkit.compress(text(1000))
        for size in (0, 3, len(frame) - 1):
            with self.fails("truncated"):
                huffkit.open(io.BytesIO(frame[:size])).read()
        self.assertRaises(huffkit.Error, huffkit.open(io.BytesIO(frame + b"trailing")).read)

    def test_a_legacy_file_may_end_with_padding(self) -> None:
        path = self.folder() / "notes.tqt"
        with huffkit.open(path, "wb", format="sq") as file:
            file.write(text(9000))
        with huffkit.open(io.BytesIO(path.read_bytes() + b"\x1a" * 99), format="sq") as file:
            self.assertEqual(file.read(), text(9000))

    def test_a_wrong_argument_leaves_an_existing_file_alone(self) -> None:
        path = self.folder() / "precious"
        path.write_bytes(b"kept")
        self.assertRaises(huffkit.Error, huffkit.open, path, "wb", "fast")
        self.assertRaises(ValueError, huffkit.open, path, "w+")
        self.assertRaises(ValueError, huffkit.open, path, "wb", encoding="utf-8")
        self.assertRaises(ValueError, huffkit.open, path, "ab", format="pack")
        self.assertEqual(path.read_bytes(), b"kept")

    @unittest.skipUnless(sys.platform == "linux", "only Linux has a disk that is always full")
    def test_a_full_disk_is_reported(self) -> None:
        with self.assertRaises(OSError), huffkit.open("/dev/full", "wb") as file:
            file.write(b"little")
