import pickle
from array import array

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

    def test_bad_tables_are_refused(self) -> None:
        with self.fails("invalid_table", "prefix"):
            Table.from_codes({1: "1", 2: "10"})
        with self.fails("invalid_argument", "symbol 1"):
            Table.from_codes({1: "0b1"})
        with self.fails("invalid_argument", "count"):
            Table.from_counts([1, -1])
        self.assertRaises(huffkit.Error, Table.from_counts, [])
        self.assertRaises(huffkit.Error, Table.load, Table.from_sample(b"abc").save()[:-1])
