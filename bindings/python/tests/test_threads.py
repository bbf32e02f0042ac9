"""Threads that share objects. Only a free-threaded Python runs them truly at once."""

import contextlib
import io
import sys
import sysconfig
import threading
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from support import Case, text

import huffkit
from huffkit import BitReader, BitWriter, Codebook, Codec, Table

THREADS = 4
ROUNDS = 1500


def together(work: Callable[[int], object]) -> list:
    start = threading.Barrier(THREADS)

    def run(number: int) -> object:
        start.wait()
        return work(number)

    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(run, range(THREADS)))


class Sharing(Case):
    def test_the_import_leaves_the_gil_as_it_was_built(self) -> None:
        has_gil = getattr(sys, "_is_gil_enabled", lambda: True)()
        self.assertEqual(has_gil, not sysconfig.get_config_var("Py_GIL_DISABLED"))

    def test_tables_codebooks_and_spare_codecs(self) -> None:
        table, book = Table.from_sample(text(999)), Codebook.from_sample(text(999))

        def work(number: int) -> None:
            for size in range(ROUNDS):
                plain = text(size % 50, number)
                coded = huffkit.encode_message(plain, table=table)
                restored = huffkit.decode_message(coded, table=table, plain_size=len(plain))
                self.assertEqual(restored, plain)
                self.assertEqual(bytes(book.decode(book.encode(plain))), plain)
                self.assertEqual(huffkit.decompress(huffkit.compress(plain)), plain)

        together(work)

    def test_one_writer_one_reader_and_one_model(self) -> None:
        writer, codec = BitWriter(), Codec("adaptive", 16)

        def write(number: int) -> None:
            for step in range(ROUNDS):
                writer.put(codec, number * ROUNDS + step)
                writer.put_all(codec, [number] * 2)

        together(write)
        self.assertEqual(codec.stats().symbols, 3 * THREADS * ROUNDS)
        codec.reset()
        reader = BitReader(writer.flush())
        parts = together(lambda _: [reader.get(codec) for _ in range(3 * ROUNDS)])
        expected = Counter(range(THREADS * ROUNDS)) + Counter([*range(THREADS)] * 2 * ROUNDS)
        self.assertEqual(sum(map(Counter, parts), Counter()), expected)

    def test_flushes_and_feeds_beside_other_calls(self) -> None:
        writer, reader = BitWriter(), BitReader()

        def work(number: int) -> list[int]:
            fields = []
            for _ in range(ROUNDS):
                writer.put_bits(number, 8)
                with contextlib.suppress(huffkit.Error):
                    reader.feed(writer.flush())
                    fields.append(reader.get_bits(8))
            return fields

        fields = [field for part in together(work) for field in part]
        fields += [reader.get_bits(8) for _ in range(THREADS * ROUNDS - len(fields))]
        self.assertEqual(Counter(fields), dict.fromkeys(range(THREADS), ROUNDS))

    def test_each_thread_gets_its_own_error_from_one_codec(self) -> None:
        codec = Codec("set", alphabet_last=99)

        def work(number: int) -> None:
            for _ in range(ROUNDS // 5):
                with self.fails("unknown_symbol", str(200 + number)):
                    codec.learn(200 + number)
                self.assertEqual(codec.decompress(codec.compress(bytes([number]))), bytes([number]))

        together(work)

    def test_input_that_another_thread_resizes(self) -> None:
        table, book = Table.from_counts([1, 1]), Codebook.from_sample([0, 1])
        ones, raw = [1] * 8, bytearray(b"\1" * 8)

        def work(number: int) -> None:
            for _ in range(ROUNDS):
                if number == 0:
                    for items in (ones, raw):
                        with contextlib.suppress(BufferError):
                            items.extend([1] * 800)
                            del items[8:]
                else:
                    self.assertEqual(set(book.decode(book.encode(ones))), {1})
                    self.assertEqual(huffkit.encode_message(ones, table=table)[0], 255)
                    self.assertEqual(huffkit.encode_message(raw, table=table)[0], 255)

        together(work)

    def test_one_file(self) -> None:
        stored = io.BytesIO()
        with huffkit.open(stored, "wb", "adaptive") as file:
            together(lambda number: [file.write(bytes([number]) * 8) for _ in range(ROUNDS)])
        with huffkit.open(io.BytesIO(stored.getvalue())) as file:
            parts = together(lambda _: [file.read(8) for _ in range(ROUNDS)])
        expected = {bytes([number]) * 8: ROUNDS for number in range(THREADS)}
        self.assertEqual(sum(map(Counter, parts), Counter()), expected)
