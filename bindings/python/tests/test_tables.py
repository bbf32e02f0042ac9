import itertools
import pickle
import random
from array import array
from collections.abc import Callable

from support import Case, text

import huffkit
from huffkit import Table


def codes_of(table: Table) -> dict[int, str]:
    return {entry.symbol: entry.code for entry in table.entries()}


class Tables(Case):
    def test_a_trained_table_shrinks_short_input_and_is_needed_to_read_it(self) -> None:
        table, plain = Table.from_sample(text(10_000)), text(200, seed=2)
        frame = huffkit.compress(plain, table=table)
        self.assertLess(len(frame), len(plain) // 3)
        for copy in (Table.load(table.save()), pickle.loads(pickle.dumps(table)), [table]):
            self.assertEqual(huffkit.decompress(frame, table=copy), plain)
        with self.fails("missing_table"):
            huffkit.decompress(frame)
        with self.fails("wrong_table"):
            huffkit.decompress(frame, table=Table.from_sample(b"xyz"))

    def test_an_unseen_symbol_needs_an_escape(self) -> None:
        with self.fails("unknown_symbol", "100"):
            huffkit.encode_message(b"abd", table=Table.from_sample(b"abc"))
        table = Table.from_sample(b"abc", escape=True)
        message = huffkit.encode_message(b"abd", table=table)
        self.assertEqual(huffkit.decode_message(message, table=table, plain_size=3), b"abd")

    def test_each_source_gives_its_codes(self) -> None:
        expected = {0: "0", 1: "110", 2: "10", 3: "111"}
        counted = Table.from_counts([17, 4, 8, 3])
        self.assertEqual([entry.occurrences for entry in counted.entries()], [17, 4, 8, 3])
        self.assertEqual(codes_of(counted), expected)
        self.assertEqual(codes_of(Table.from_lengths(b"\1\3\2\3")), expected)
        self.assertEqual(codes_of(Table.from_codes(expected)), expected)
        self.assertEqual(codes_of(Table.load(b"symbol,count\n0,17\n1,4\n2,8\n3,3\n")), expected)
        fano = Table.from_sample(b"aabbbcddef", method="shannon-fano")
        self.assertEqual(list(codes_of(fano).values()), ["01", "00", "101", "100", "110", "111"])

    def test_a_wide_table_gives_the_codec_its_width(self) -> None:
        table = Table.from_counts({7: 5, 4_000_000_000: 1 << 40}, symbol_bits=32)
        self.assertEqual((len(table), table.symbol_bits), (2, 32))
        plain = array("I", [7, 4_000_000_000] * 50).tobytes()
        frame = huffkit.compress(plain, table=table)
        self.assertEqual(huffkit.frame_info(frame).symbol_bits, 32)
        self.assertEqual(huffkit.decompress(frame, table=table), plain)

    def test_a_message_follows_the_bit_order_and_padding(self) -> None:
        table = Table.from_codes({97: "0", 98: "10", 99: "11111111"})
        options = huffkit.Options(table=table, ending="padding", padding_bit=1)
        self.assertEqual(huffkit.encode_message(b"aba", **options), bytes([0b0100_1111]))
        options["bit_order"] = "lsb-first"
        self.assertEqual(huffkit.encode_message(b"aba", **options), bytes([0b1111_0010]))
        self.assertEqual(huffkit.decode_message(bytes([0b1111_0010]), **options), b"aba")

    def test_short_messages_skip_the_codec_and_come_out_the_same(self) -> None:
        def outcome(call: Callable[..., bytes], data: object, **options: object) -> object:
            try:
                return call(data, **options)
            except huffkit.Error as error:
                return error.args

        def check(call: Callable[..., bytes], data: object, **options: object) -> object:
            # Only a codec takes this option.
            expected = outcome(call, data, cpu="best", **options)
            self.assertEqual(outcome(call, data, **options), expected, (data, options))
            return expected

        noise, decoded = random.Random(1), 0
        tables = [Table.from_lengths(range(1, 10), bits, escape=True) for bits in (8, 16, 32)]
        tables += [Table.from_counts([5, 3, 1], stop_symbol=stop) for stop in (2, 256)]
        endings, orders = ("count", "stop", "padding", "none"), ("msb-first", "lsb-first")
        for table, ending, order, bit in itertools.product(tables, endings, orders, (0, 1, 2)):
            options = {"table": table, "ending": ending, "bit_order": order, "padding_bit": bit}
            for size in (0, 1, 4, 20, 1200):
                plain = bytes(noise.choices(range(noise.choice((2, 3, 256))), k=size))
                check(huffkit.encode_message, list(plain), **options)
                coded = check(huffkit.encode_message, plain, **options)
                for data in (coded if isinstance(coded, bytes) else b"", noise.randbytes(2)):
                    for stated in ({}, {"plain_size": size}, {"plain_size": size + 1}):
                        decoded += check(huffkit.decode_message, data, **options, **stated) == plain
        self.assertGreater(decoded, 200)

    def test_bad_tables_are_refused(self) -> None:
        with self.fails("invalid_table", "prefix"):
            Table.from_codes({1: "1", 2: "10"})
        with self.fails("invalid_argument", "symbol 1"):
            Table.from_codes({1: "0b1"})
        with self.fails("invalid_argument", "count"):
            Table.from_counts([1, -1])
        self.assertRaises(huffkit.Error, Table.from_counts, [])
        self.assertRaises(huffkit.Error, Table.load, Table.from_sample(b"abc").save()[:-1])
