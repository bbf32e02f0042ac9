"""A symbol at a time, priors and statistics."""

import copy
import io
import math
import random
from array import array
from collections import Counter

from support import ENGINES, READERS, Case, text

import huffkit
from huffkit import BitReader, BitWriter, Codebook, Codec, Table

TABLE = Table.from_codes({0: "0", 1: "10", 2: "110", 256: "111"})
MODELS = [
    ("adaptive", {}),
    ("adaptive", {"algorithm": "vitter"}),
    ("adaptive", {"algorithm": "batch"}),
    ("set", {}),
]


class Streams(Case):
    def test_codes_and_fields_have_their_bits(self) -> None:
        for order, expected in (("msb-first", 0b001_110_11), ("lsb-first", 0b11_011_001)):
            writer = BitWriter(order)
            writer.put_bits(1, 3)
            writer.put(TABLE, 2)
            self.assertEqual(writer.position, 6)
            self.assertEqual(writer.flush(padding_bit=1), bytes([expected]))
            self.assertEqual((writer.flush(), writer.position), (b"", 8))
            reader = BitReader(bytes([expected]), order)
            self.assertEqual((reader.peek_bits(3), reader.get_bits(3)), (1, 1))
            self.assertEqual((reader.get(TABLE), reader.position), (2, 6))
            reader.seek(3)
            self.assertEqual(reader.get(TABLE), 2)
            reader.align()
            self.assertEqual(reader.position, 8)

    def test_coders_of_every_kind_take_turns(self) -> None:
        choose = random.Random(1).choice
        alphabets = {8: [0, 7, 255], 16: [1, 258, 65535], 32: [2, 70_000, 2**32 - 1]}
        coders = [
            (Codec(engine, bits, **options), alphabet)
            for engine, options in MODELS
            for bits, alphabet in alphabets.items()
        ]
        coders += [(TABLE, [0, 1, 2, 256]), (Codec(table=TABLE), [0, 1, 2])]
        coders += [(Codebook.from_sample(["to", "be", -1]), ["to", "be", -1])]
        script = [(coder, choose(alphabet)) for coder, alphabet in map(choose, [coders] * 900)]
        writer = BitWriter()
        for coder, symbol in script:
            writer.put(coder, symbol)
        for coder, _ in coders:
            if isinstance(coder, Codec):
                coder.reset()
        reader = BitReader(bytearray(writer.flush()))
        self.assertEqual([(coder, reader.get(coder)) for coder, _ in script], script)

    def test_arrays_of_symbols_are_the_single_symbols(self) -> None:
        symbols = [256 + letter for letter in text(70_000)]
        one_by_one, codec = BitWriter(), Codec("adaptive", 16)
        for symbol in symbols:
            one_by_one.put(codec, symbol)
        coded = one_by_one.flush()
        for items in (symbols, array("H", symbols), array("q", symbols)):
            writer = BitWriter()
            writer.put_all(Codec("adaptive", 16), items)
            self.assertEqual(writer.flush(), coded)
        self.assertEqual(BitReader(coded).get_all(Codec("adaptive", 16), len(symbols)), symbols)

    def test_a_stop_code_ends_an_array(self) -> None:
        book = Codebook.from_sample("abc")
        reader = BitReader(book.encode("cab") + book.encode("b"))
        self.assertEqual(reader.get_all(book, 1 << 70), ["c", "a", "b"])
        reader.align()
        self.assertEqual(reader.get(book), "b")
        self.assertRaises(EOFError, reader.get, book)

    def test_a_reader_that_runs_out_loses_nothing(self) -> None:
        plain, writer = text(300), BitWriter()
        writer.put_all(Codec("set"), plain)
        reader, codec, symbols = BitReader(), Codec("set"), []
        for byte in writer.flush():
            reader.feed(bytearray([byte]))
            try:
                symbols += reader.get_all(codec, len(plain) - len(symbols))
            except huffkit.Error as error:
                self.assertEqual(error.kind, "truncated")
                symbols += error.partial
        self.assertEqual(bytes(symbols), plain)

    def test_what_is_refused_leaves_the_stream_as_it_was(self) -> None:
        writer, reader = BitWriter(), BitReader(b"\xff")
        for value, count in ((8, 3), (0, 33), (-1, 8), (1 << 32, 32), (1 << 70, 32), (0, -1)):
            with self.fails("invalid_argument"):
                writer.put_bits(value, count)
        heights = Codec("adaptive", alphabet_first=50, alphabet_last=80)
        for coder, symbol in ((TABLE, 3), (heights, 49), (Codebook.from_sample("a"), "b")):
            with self.fails("unknown_symbol"):
                writer.put(coder, symbol)
        with self.fails("missing_table"):
            writer.put(Codec(), 0)
        with self.fails("invalid_argument"):
            writer.flush(2)
        self.assertRaises(TypeError, writer.put, TABLE, 1.0)
        self.assertRaises(TypeError, writer.put, 1, TABLE)
        for call, argument in ((reader.get_bits, 9), (reader.seek, 9)):
            with self.fails("truncated"):
                call(argument)
        for call, argument in ((reader.get_bits, 33), (reader.seek, -1), (BitWriter, "big")):
            with self.fails("invalid_argument"):
                call(argument)
        self.assertEqual((writer.position, reader.position), (0, 0))
        for stateful in (writer, reader, heights):
            self.assertRaises(TypeError, copy.copy, stateful)


class Priors(Case):
    def test_a_prior_shrinks_short_input_and_is_needed_to_read_it(self) -> None:
        plain = bytes(range(64, 128)) * 2
        prior = Counter(plain * 20)
        for engine, options in MODELS:
            frame = huffkit.compress(plain, engine, prior=prior, **options)
            self.assertLess(len(frame), len(huffkit.compress(plain, engine, **options)))
            for read in READERS:
                self.assertEqual(read(frame, prior=prior), plain)
            with self.fails("missing_table"):
                huffkit.decompress(frame)
            with self.fails("wrong_table"):
                huffkit.decompress(frame, prior={1: 1})
            sent = huffkit.compress(plain * 9, engine, prior=prior, send_prior=True, **options)
            self.assertEqual(huffkit.decompress(sent), plain * 9)

    def test_a_prior_is_keys_ranges_or_a_list(self) -> None:
        priors = ({3: 1, 1: 4, 2: 4}, {range(1, 3): 4, 3: 1, range(0): 9, 7: 0}, [0, 4, 4, 1])
        coded = set()
        for prior in priors:
            writer = BitWriter()
            writer.put_all(Codec("adaptive", prior=prior), [1, 2, 3, 1])
            coded.add(writer.flush())
        self.assertEqual([len(codes) for codes in coded], [2])

    def test_a_wide_prior_needs_no_width_to_read(self) -> None:
        plain, prior = "привет".encode("utf-16-le") * 9, {range(0x400, 0x500): 0.25, 32: 0.5}
        for engine in ("adaptive", "set"):
            stored = io.BytesIO()
            with huffkit.open(stored, "wb", engine, 16, prior=prior) as file:
                file.write(plain)
            for read in READERS:
                self.assertEqual(read(stored.getvalue(), prior=prior), plain)

    def test_bad_priors_are_refused(self) -> None:
        for prior in ({range(5): 1, 3: 1}, {range(0, 9, 2): 1}, {-1: 1}, {1: -1}, {256: 1}):
            with self.subTest(prior), self.assertRaises(huffkit.Error):
                huffkit.compress(b"a", "adaptive", prior=prior)
        for prior in (b"a sample", "a sample", iter([1, 2]), {"a": 1}):
            self.assertRaises(TypeError, Codec, "adaptive", prior=prior)


class Models(Case):
    def test_learning_is_coding_without_output_and_forgetting_undoes_it(self) -> None:
        for engine in ("adaptive", "set"):
            taught, used, first, second = Codec(engine), Codec(engine), BitWriter(), BitWriter()
            for symbol in b"abracadabra":
                taught.learn(symbol)
                BitWriter().put(used, symbol)
            first.put_all(taught, b"cab")
            second.put_all(used, b"cab")
            self.assertEqual(first.flush(), second.flush())
            taught.forget(ord("d"))
            self.assertEqual((taught.stats().distinct, used.stats().distinct), (4, 5))
            self.assertRaises(huffkit.Error, taught.forget, ord("d"))

    def test_statistics_cover_frames_in_both_directions(self) -> None:
        plain = text(5000)
        entropy = -sum(n * math.log2(n / len(plain)) for n in Counter(plain).values())
        for engine in ENGINES:
            codec = Codec(engine, count_symbols=True)
            frame = codec.compress(plain)
            self.assertEqual(frame, huffkit.compress(plain, engine))
            for _ in ("compressed", "decompressed"):
                stats = codec.stats()
                self.assertEqual((stats.plain_bytes, stats.symbols), (5000, 5000))
                self.assertEqual((stats.coded_bytes, stats.distinct), (len(frame), 4))
                self.assertAlmostEqual(stats.entropy_bits, entropy, delta=1)
                self.assertGreater(stats.memory, stats.model_memory)
                codec.reset()
                self.assertEqual(codec.decompress(frame), plain)

    def test_a_codec_counts_its_own_bits_and_no_entropy_unasked(self) -> None:
        codec, writer = Codec(table=TABLE), BitWriter()
        writer.put_bits(0, 9)
        writer.put_all(codec, [0, 1, 2])
        stats = codec.stats()
        self.assertEqual((stats.symbols, stats.coded_bits, stats.entropy_bits), (3, 6, None))

    def test_a_codec_heeds_its_limit_and_has_no_format(self) -> None:
        with self.fails("limit_passed"):
            Codec(output_limit=99).decompress(huffkit.compress(bytes(100)))
        with self.fails("invalid_argument", "format"):
            Codec(format="pack")
