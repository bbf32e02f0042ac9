"""An array is its values."""

import ctypes
import io
import json
import pickle
from array import array
from collections import Counter, UserDict
from decimal import Decimal
from fractions import Fraction

from support import ENGINES, READERS, Case, need

import huffkit
from huffkit import Table, encode_message

CODES = {0: "0", 1: "10", 2: "11"}
VALUES = [1, 2, 0, 1]


def lengths_of(table: Table) -> dict[int, int]:
    return {entry.symbol: len(entry.code) for entry in table.entries()}


def counts_of(table: Table) -> dict[int, int]:
    return {entry.symbol: entry.occurrences for entry in table.entries()}


class Symbols(Case):
    def check(self, values: object) -> None:
        for bits in (8, 16, 32):
            with self.subTest(values=values, bits=bits):
                table = Table.from_codes(CODES, bits)
                self.assertEqual(encode_message(values, table=table), b"\xb4")
                self.assertEqual(counts_of(Table.from_sample(values, bits)), Counter(VALUES))
        self.assertEqual(counts_of(Table.from_sample(values)), Counter(VALUES))


class WithoutNumPy(Symbols):
    def test_any_sequence_of_numbers_gives_its_values(self) -> None:
        for typecode in "bBhHiIlLqQfd":
            self.check(array(typecode, VALUES))
            self.check(memoryview(array(typecode, [1, 9, 2, 9, 0, 9, 1]))[::2])
        self.check((ctypes.c_uint16.__ctype_be__ * 4)(*VALUES))
        self.check((ctypes.c_uint8 * 4)(*VALUES))
        self.check(VALUES)
        self.check((True, 2.0, Fraction(0), Decimal(1)))
        self.assertEqual(encode_message(iter(VALUES), table=Table.from_codes(CODES)), b"\xb4")

    def test_plain_bytes_hold_symbols_of_the_tables_width(self) -> None:
        wide = array("H", VALUES)
        for data in (bytes(wide), bytearray(wide), memoryview(wide).cast("B")):
            self.assertEqual(encode_message(data, table=Table.from_codes(CODES, 16)), b"\xb4")

    def test_a_value_that_does_not_fit_is_refused(self) -> None:
        table = Table.from_counts([1] * 256)
        floats = [array("d", [value]) for value in (0.5, -1, 1e30, float("nan"), float("inf"))]
        for values in ([256], [-1], [1.5], [1 << 70], array("H", [257]), array("q", [-1]), *floats):
            with self.subTest(values):
                with self.fails("invalid_argument"):
                    encode_message(values, table=table)
                with self.fails("invalid_argument"):
                    Table.from_sample(values, 8)
        with self.fails("invalid_argument", "item 1 is -1"):
            Table.from_sample(array("b", [1, -1]), 16)
        for values in ("12", ["1"], {1: 2}, {1, 2}, [None], [[1]], [1j], 5):
            self.assertRaises(TypeError, encode_message, values, table=table)

    def test_every_half_float_is_its_value_or_is_refused(self) -> None:
        need("numpy")
        import numpy

        halves = numpy.arange(1 << 16, dtype="u2").view("f2")
        with numpy.errstate(invalid="ignore"):
            whole = numpy.isfinite(halves) & (halves >= 0) & (halves == numpy.floor(halves))
        expected = Counter(map(int, halves[whole]))
        self.assertEqual(counts_of(Table.from_sample(halves[whole])), expected)
        for half in (*halves[~whole][::499], numpy.float16("inf"), halves[1]):
            self.assertRaises(huffkit.Error, Table.from_sample, numpy.array([half]))

    def test_signed_items_of_the_symbols_width_are_in_twos_complement(self) -> None:
        residuals = array("h", [-1, 0, 0, 5])
        table = Table.from_sample(residuals)
        self.assertEqual(counts_of(table), {0: 2, 5: 1, 65535: 1})
        message = encode_message(residuals, table=table)
        self.assertEqual(
            huffkit.decode_message(message, table=table, plain_size=8), bytes(residuals)
        )

    def test_wide_items_get_the_narrowest_width_that_holds_them(self) -> None:
        for value, bits in ((255, 8), (256, 16), (65536, 32)):
            self.assertEqual(Table.from_sample(array("q", [1, value])).symbol_bits, bits)

    def test_weights_may_be_fractions(self) -> None:
        for kind in (float, Fraction, Decimal):
            table = Table.from_counts([kind("0.5"), kind("0.25"), 0, kind("0.25")])
            self.assertEqual(lengths_of(table), {0: 1, 1: 2, 3: 2})
        for scale in (1e-300, 1e300):
            table = Table.from_counts([2 * scale, scale, scale])
            self.assertEqual(lengths_of(table), {0: 1, 1: 2, 2: 2})
        table = Table.from_counts([1, 1e-200, 0.5])
        self.assertEqual(lengths_of(table), {0: 1, 1: 2, 2: 2})
        for engine in ENGINES:
            frame = huffkit.compress(bytes(VALUES * 9), engine, table=table)
            self.assertEqual(huffkit.decompress(frame, table=table), bytes(VALUES * 9))
        self.assertEqual(Table.from_counts([17.0, 4.0]).save(), Table.from_counts([17, 4]).save())
        for weight in (-0.5, float("nan"), float("inf")):
            with self.fails("invalid_argument", "count"):
                Table.from_counts([1, weight])
        with self.fails("invalid_argument", "length"):
            Table.from_lengths([1, 1.5])

    def test_what_has_no_order_is_not_read_by_position(self) -> None:
        self.assertEqual(counts_of(Table.from_counts(UserDict({7: 2, 9: 1}))), {7: 2, 9: 1})
        for counts in ({3, 1}, {7: 2}.keys(), {7: 2}.items(), [(7, 2)], "12", ["1"], {"7": 2}):
            self.assertRaises(TypeError, Table.from_counts, counts)

    def test_a_frame_restores_the_bytes_whatever_the_table_was_trained_on(self) -> None:
        for values in ([1, 2, 3, 1], [900, 901, 900, 7]):
            items = array("q", values * 50)
            table = Table.from_sample(items)
            saved = Table.load(table.save())
            for engine in ENGINES:
                for data, used in ((items, table), (items, saved), (bytes(items), table)):
                    writer = huffkit.compressobj(engine, table=used)
                    streamed = writer.compress(data) + writer.flush()
                    for frame in (huffkit.compress(data, engine, table=used), streamed):
                        self.assertEqual(huffkit.decompress(frame, table=saved), bytes(items))

    def test_what_release_1_0_coded_under_a_misread_sample_opens(self) -> None:
        for values in ([1, 2, 3, 1], [900, 901, 900, 7]):
            items = array("q", values * 50)
            misread = Table.from_sample(bytes(items))
            table = pickle.loads(pickle.dumps(Table.from_sample(items)))
            symbols = array("BH"[table.symbol_bits // 16], items)
            for engine in ENGINES:
                old = huffkit.compress(bytes(items), engine, table=misread)
                for read in READERS:
                    self.assertEqual(read(old, table=table), bytes(items))
                mixed = old + huffkit.compress(symbols, engine, table=table) + old
                plain = bytes(items) + bytes(symbols) + bytes(items)
                self.assertEqual(huffkit.decompress(mixed, table=table), plain)
                with self.fails("limit_passed"):
                    huffkit.decompress(mixed, table=table, output_limit=len(plain) - 1)
                with self.fails("truncated"):
                    huffkit.decompress(old[:-1], table=table)
        items = array("q", [1, 2, 3, 1] * 50)
        old = encode_message(bytes(items), table=Table.from_sample(bytes(items)))
        table = Table.from_sample(items)
        self.assertEqual(huffkit.decode_message(old, table=table, plain_size=1600), bytes(items))
        with self.fails("truncated"):
            huffkit.decode_message(
                encode_message(items, table=table)[:-1], table=table, plain_size=200
            )

    def test_pointers_are_refused(self) -> None:
        class Record(ctypes.Structure):
            _fields_ = (("size", ctypes.c_int), ("text", ctypes.c_char_p))

        for data in (Record(), (ctypes.py_object * 1)(1), ctypes.pointer(ctypes.c_int())):
            self.assertRaises(TypeError, huffkit.compress, data)


class WithNumPy(Symbols):
    def setUp(self) -> None:
        need("numpy")
        import numpy

        self.np = numpy

    def restores(self, items: object) -> None:
        stored, writer, plain = io.BytesIO(), huffkit.compressobj(), items.tobytes()
        with huffkit.open(stored, "wb") as file:
            self.assertEqual(file.write(items), len(plain))
        streamed = writer.compress(items) + writer.flush()
        for frame in (huffkit.compress(items), streamed, stored.getvalue()):
            self.assertEqual(huffkit.decompress(frame), plain)

    def test_every_type_order_and_shape_gives_its_values(self) -> None:
        for name in ("u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f2", "f4", "f8"):
            for order in "<>":
                self.check(self.np.array(VALUES, order + name))
        self.check(self.np.array(VALUES, "g"))
        self.check(self.np.array(VALUES, object))
        self.check(self.np.array([[1, 0], [2, 1]]).T)
        self.check(list(self.np.array(VALUES, "f4")))
        truths = self.np.array([True, False, True])
        for values in (truths, list(truths)):
            self.assertEqual(encode_message(values, table=Table.from_codes(CODES, 16)), b"\x90")

    def test_items_without_a_whole_value_are_no_symbols(self) -> None:
        for name in ("M8[s]", "m8[s]", "c8"):
            self.assertRaises(TypeError, Table.from_sample, self.np.array(VALUES, name))
            self.assertRaises(TypeError, Table.from_counts, self.np.array(VALUES, name))
        masked = self.np.ma.array(VALUES, mask=[0, 1, 0, 0])
        with self.fails("invalid_argument", "masked"):
            Table.from_sample(masked)
        with self.fails("invalid_argument", "masked"):
            Table.from_counts(masked)

    def test_counts_lengths_and_options_may_have_numpys_types(self) -> None:
        np = self.np
        for name in (">u2", "i8", "f2", ">f8"):
            for wrap in (np.asarray, memoryview):
                for table in (
                    Table.from_counts(wrap(np.array([2, 1, 1], name)), np.int64(8)),
                    Table.from_lengths(wrap(np.array([1, 2, 2], name)), max_length=np.uint8(2)),
                ):
                    self.assertEqual(lengths_of(table), {0: 1, 1: 2, 2: 2})
        self.assertEqual(lengths_of(Table.from_counts(np.float32([0.5, 0.25, 0.25])))[0], 1)
        self.assertEqual(counts_of(Table.from_counts(np.array([True, False, True]))), {0: 1, 2: 1})
        self.assertEqual(lengths_of(Table.from_codes(np.array(["0", "1"]))), {0: 1, 1: 1})
        self.assertRaises(TypeError, Table.from_counts, np.ones((2, 2), int))
        frame = huffkit.compress(b"ab", "set", np.uint8(16), checksum=np.False_)
        self.assertEqual(frame, huffkit.compress(b"ab", "set", 16, checksum=False))
        self.assertEqual(huffkit.decompressobj().decompress(frame, np.uint8(1)), b"a")

    def test_a_series_is_read_by_its_index(self) -> None:
        need("pandas")
        import pandas

        letters = pandas.Series(list(b"cabbcccc"))
        self.assertEqual(counts_of(Table.from_counts(letters.value_counts())), Counter(letters))
        for table in (
            Table.from_counts(letters.value_counts(normalize=True)),
            Table.from_lengths(pandas.Series({99: 1, 97: 2, 98: 2})),
            Table.from_codes(pandas.Series({99: "0", 97: "10", 98: "11"})),
        ):
            self.assertEqual(lengths_of(table), {97: 2, 98: 2, 99: 1})
        self.check(pandas.Series(VALUES, index=[3, 2, 1, 0]))
        self.check(pandas.Series(VALUES, dtype="Int64"))
        self.assertRaises(huffkit.Error, Table.from_counts, pandas.Series([1, 2], index=[5, 5]))
        for make in (Table.from_counts, Table.from_sample, huffkit.compress):
            self.assertRaises(TypeError, make, pandas.DataFrame([[5, 6], [7, 8]]))
        old = huffkit.compress(bytes(VALUES * 20), table=Table.from_counts([5, 2, 1]))
        table = Table.from_counts(letters.value_counts())
        self.assertEqual(huffkit.decompress(old, table=table), bytes(VALUES * 20))

    def test_an_object_in_any_field_is_refused(self) -> None:
        for fields in (
            [("a", "i4"), ("b", "O")],
            [("a", [("b", "O", 2)])],
            [("when", "M8[s]"), ("b", "O")],
            "T",
        ):
            items = self.np.zeros(3, fields)
            with huffkit.open(io.BytesIO(), "wb") as file:
                for call in (huffkit.compress, huffkit.compressobj().compress, file.write):
                    self.assertRaises(TypeError, call, items)
            self.assertRaises(TypeError, Table.from_sample, items)

    def test_dates_and_records_are_restored(self) -> None:
        dates = self.np.arange(600).astype("M8[s]").reshape(20, 30)
        for items in (dates, dates.T, dates[:0], dates - dates[0, 0], dates.astype(">M8[s]")):
            self.restores(items)
        self.restores(self.np.ones(9, [("Oz", "c16"), ("Z", "u1")]))
        self.restores(self.np.ones(9, [("when", "M8[D]"), ("size", "u1")])[::2])

    def test_the_types_of_ml_dtypes_work(self) -> None:
        need("ml_dtypes")
        import ml_dtypes

        for kind in (ml_dtypes.bfloat16, ml_dtypes.float8_e4m3fn, ml_dtypes.float8_e5m2):
            weights = self.np.random.default_rng(1).normal(size=(50, 40)).astype(kind)
            self.restores(weights)
            self.restores(weights.T)
            self.check(self.np.array(VALUES, kind))
            halves = Table.from_counts(self.np.array([0.5, 0.25, 0.25], kind))
            self.assertEqual(lengths_of(halves), {0: 1, 1: 2, 2: 2})

    def test_the_zarr_codecs_store_numpys_numbers_as_json(self) -> None:
        need("zarr")
        from huffkit.numcodecs import Huffkit
        from huffkit.zarr import HuffkitCodec

        settings = {"symbol_bits": self.np.int64(16), "checksum": self.np.False_}
        for stored in (HuffkitCodec(**settings).to_dict(), Huffkit(**settings).get_config()):
            self.assertIn('"symbol_bits": 16, "checksum": false', json.dumps(stored))

    def test_numpy_saves_and_loads_through_a_file(self) -> None:
        path, items = self.folder() / "array.npy.hk", self.np.arange(5000)
        with huffkit.open(path, "wb") as file:
            self.np.save(file, items)
        with huffkit.open(path) as file:
            self.assertEqual(self.np.load(file).tolist(), items.tolist())
