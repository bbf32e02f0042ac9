import json
import os
import pickle
import random
import subprocess
import sys
from collections import Counter
from enum import Enum

from support import Case, need

import huffkit
from huffkit import Codebook, Table

MIXED = [None, -3, 2.5, float("inf"), 1 << 70, "a", "\ud800", b"a", (1, ("b",)), frozenset("xyz")]

FROM_SETS = """
import dataclasses, datetime, enum, huffkit
Suit = enum.Enum("Suit", "hearts spades clubs diamonds")
Card = dataclasses.make_dataclass("Card", ["suit", "rank"], frozen=True)
words = "a rose by any other name would smell as sweet".split()
for symbols in (
    words,
    [*words, None, -1, 0.5, b"a", *zip(words, [None, 1, "b"] * 3), *map(frozenset, words[1:])],
    [*Suit, *(Card(suit, rank) for suit in Suit for rank in "JQK"), int, str],
    [datetime.date(2000, 1, day) for day in range(1, 20)],
):
    for book in (
        huffkit.Codebook.from_sample(set(symbols)),
        huffkit.Codebook.from_counts(dict.fromkeys(set(symbols), 0.1)),
    ):
        print(book.encode(symbols).hex())
"""


class Colour(Enum):
    RED = 1
    BLUE = 2


class Codebooks(Case):
    def test_any_hashable_symbols_come_back(self) -> None:
        for symbols in ("hello wörld", b"bytes", [-2, -1, -1, 0], MIXED, [*Colour, object()], [7]):
            book = Codebook.from_sample(symbols)
            for message in (symbols, symbols[::-1] * 700, symbols[:0]):
                self.assertEqual(book.decode(book.encode(message)), list(message))
            self.assertEqual(book.encode(iter(symbols)), book.encode(symbols))
            self.assertEqual(len(book), len(set(symbols)))
            self.assertIn(symbols[0], book)

    def test_alphabets_at_the_edge_of_each_width_come_back(self) -> None:
        for size, bits in ((255, 8), (256, 8), (257, 16), (65536, 16), (65537, 32)):
            symbols = list(range(-size, 0))
            for stop in (True, False):
                book = Codebook.from_sample(symbols, stop=stop)
                self.assertEqual(book.table.symbol_bits, bits)
                self.assertEqual(book.decode(book.encode(symbols), size), symbols)

    def test_the_codes_are_huffmans(self) -> None:
        book = Codebook.from_counts({"e": 100, "n": 20, "i": 40, "x": 1, "never": 0}, stop=False)
        self.assertEqual(book.codes(), {"e": "0", "i": "10", "n": "110", "x": "111"})
        self.assertEqual(book.encode("nix"), bytes([0b110_10_111]))
        short = Codebook.from_counts({n: 2**n for n in range(7)}, max_length=3)
        self.assertEqual({len(code) for code in short.codes().values()}, {3})

    def test_a_message_ends_by_its_stop_code_or_by_count(self) -> None:
        counted = Codebook.from_codes({"a": "0", "b": "10"})
        stopped = Codebook.from_codes({"a": "0", "b": "10"}, stop_code="11")
        self.assertEqual((counted.encode("ba"), stopped.encode("ba")), (b"\x80", b"\x98"))
        self.assertEqual(counted.decode(bytearray(b"\x80"), 3), ["b", "a", "a"])
        with self.fails("missing_size", "count"):
            counted.decode(b"\x80")
        for count in (8, 1 << 40, 1 << 80):
            with self.fails("truncated"):
                counted.decode(b"\x80", count)
        with self.fails("invalid_argument"):
            counted.decode(b"\x80", -1)
        for data, count in ((b"\x98", 3), (b"\x98\x00", None), (b"\x99", None)):
            with self.fails("damaged"):
                stopped.decode(data, count)
        for data in (b"", b"\x80"):
            with self.fails("truncated"):
                stopped.decode(data)

    def test_any_bytes_are_refused_or_are_the_message_that_they_decode_to(self) -> None:
        book, noise, taken = Codebook.from_sample("abracadabra"), random.Random(1), 0
        for _ in range(3000):
            data = noise.randbytes(noise.randrange(4))
            try:
                symbols = book.decode(data)
            except huffkit.Error:
                continue
            self.assertEqual(book.encode(symbols), data)
            taken += 1
        self.assertGreater(taken, 50)

    def test_bad_symbols_and_codes_are_refused(self) -> None:
        book = Codebook.from_sample(["to", "be"])
        with self.fails("unknown_symbol", "'or'"):
            book.encode(["to", "be", "or"])
        self.assertRaises(TypeError, book.encode, [["to"]])
        self.assertRaises(ZeroDivisionError, book.encode, (1 / 0 for _ in "a"))
        self.assertRaises(TypeError, Codebook.from_sample, {"a": 5})
        with self.fails("invalid_argument", "NaN"):
            Codebook.from_sample([1.0, float("nan")])
        with self.fails("invalid_argument", "symbol 'b'"):
            Codebook.from_codes({"a": "0", "b": "2"})
        with self.fails("invalid_table", "prefix"):
            Codebook.from_codes({"a": "0", "b": "1"}, stop_code="11")
        for symbols, table in (
            ("aa", Table.from_counts([1, 1])),
            ("a", Table.from_counts([1, 1])),
            ("ab", Table.from_counts([1, 0, 1])),
            ("ab", Table.from_counts([1, 1], escape=True)),
            ("ab", Table.from_counts([1, 1, 1], stop_symbol=0)),
        ):
            with self.fails("invalid_argument"):
                Codebook(symbols, table)

    def test_every_process_makes_the_same_code(self) -> None:
        outputs = {
            subprocess.check_output(
                [sys.executable, "-c", FROM_SETS], env=os.environ | {"PYTHONHASHSEED": seed}
            )
            for seed in "123"
        }
        self.assertEqual([len(output.split()) for output in outputs], [8])

    def test_saving_and_pickling_keep_the_symbols_and_codes(self) -> None:
        book = Codebook.from_sample([*MIXED, True, "a"])
        for copy in (Codebook.load(book.save()), pickle.loads(pickle.dumps(book))):
            self.assertEqual(copy.codes(), book.codes())
            self.assertEqual(list(map(type, copy.symbols)), list(map(type, book.symbols)))
            self.assertEqual(copy.decode(book.encode(MIXED)), MIXED)
        colours = Codebook.from_sample(Colour)
        self.assertRaisesRegex(TypeError, "pickle", colours.save)
        self.assertEqual(pickle.loads(pickle.dumps(colours)).codes(), colours.codes())

    def test_a_codebook_that_release_1_1_saved_opens(self) -> None:
        saved = (
            b'{"huffkit_codebook": 1, "symbols": [{"bytes": "ff"}, {"frozenset": [1]}, -1, ["a"]], '
            b'"table": "iUhLVAEBCAUAAAABBAAAAAAAAAAAAAAAAAIAAAAAAQAAAAIBAAAAAgAAAAICAAAAAwAAAAMG'
            b'AAAABAAAAAMHAAAAAQAAAAAAAAABAAAAAAAAAAIAAAAAAAAAAQAAAAAAAAAAAAAAAAAAAI+EC1k="}'
        )
        symbols = [-1, ("a",), b"\xff", frozenset([1]), -1]
        self.assertEqual(Codebook.load(saved).decode(bytes.fromhex("b0dc")), symbols)

    def test_a_damaged_saved_codebook_is_refused(self) -> None:
        saved = Codebook.from_sample("abc").save()
        fields = json.loads(saved)
        changes = [{"symbols": s} for s in (["a"], ["a", "a", "b"], [{}, 1, 2], [{"bytes": "x"}])]
        changes += [{"table": table} for table in ("", "é", None, fields["table"][:-4])]
        texts = [json.dumps(fields | change).encode() for change in changes]
        for text in (*texts, saved[:-1], b"", b"\xff", b"[]", b"[" * 100_000):
            self.assertRaises(huffkit.Error, Codebook.load, text)
        with self.fails("newer_version"):
            Codebook.load(b'{"huffkit_codebook": 2}')

    def test_arrays_and_series_give_their_values(self) -> None:
        need("numpy", "pandas")
        import numpy
        import pandas

        values = numpy.array([-5, 0, 0, 300], ">i2")
        for book in (
            Codebook.from_sample(values),
            Codebook.from_counts(Counter(values)),
            Codebook.from_counts(pandas.Series(values.tolist()).value_counts()),
        ):
            self.assertEqual(book.save(), Codebook.from_sample([-5, 0, 0, 300]).save())
            self.assertEqual(book.decode(book.encode(values)), [-5, 0, 0, 300])

    def test_bitarrays_codes_give_bitarrays_bits(self) -> None:
        need("bitarray")
        from bitarray import bitarray
        from bitarray.util import huffman_code

        words = random.Random(1).choices(["a", "rose", ("is", 1), -1, None], range(1, 6), k=99)
        code, bits = huffman_code(Counter(words)), bitarray()
        bits.encode(code, words)
        book = Codebook.from_codes({symbol: word.to01() for symbol, word in code.items()})
        self.assertEqual(book.encode(words), bits.tobytes())
        self.assertEqual(book.decode(bits.tobytes(), len(words)), words)
