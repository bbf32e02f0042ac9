"""Big-endian items, on a host of either order."""

import ctypes
import io
from unittest import mock

from support import Case, need

import huffkit
from huffkit import BitReader, BitWriter, Codec, Table

VALUES = [258, 1, 258, 513] * 30
BIG = (ctypes.c_uint16.__ctype_be__ * len(VALUES))(*VALUES)
LITTLE = (ctypes.c_uint16.__ctype_le__ * len(VALUES))(*VALUES)


class Values(Case):
    def test_tables_messages_and_streams_take_the_numbers_in_either_order(self) -> None:
        table = Table.from_sample(BIG)
        self.assertEqual(table.save(), Table.from_sample(LITTLE).save())
        message = huffkit.encode_message(BIG, table=table)
        self.assertEqual(message, huffkit.encode_message(VALUES, table=table))
        restored = huffkit.decode_message(message, table=table, plain_size=240)
        self.assertEqual(restored, bytes(LITTLE))
        writer = BitWriter()
        writer.put_all(table, BIG)
        self.assertEqual(BitReader(writer.flush()).get_all(table, len(VALUES)), VALUES)


class FramesOnABigEndianHost(Case):
    """The items state their order, so another host need only pretend."""

    def setUp(self) -> None:
        self.enterContext(mock.patch("huffkit._buffers.sys", byteorder="big"))

    def check_refused(self, items: object) -> None:
        with huffkit.open(io.BytesIO(), "wb", symbol_bits=16) as file:
            for call in (
                huffkit.compress,
                lambda items: huffkit.compress(items, "set", 16),
                lambda items: huffkit.compress(items, symbol_bits=8, item_type="int16"),
                huffkit.compressobj(symbol_bits=16).compress,
                Codec(symbol_bits=16).compress,
                file.write,
            ):
                with self.fails("invalid_argument", "little-endian"):
                    call(items)

    def test_its_own_numbers_are_refused(self) -> None:
        self.check_refused(BIG)
        self.check_refused(memoryview(BIG))

    def test_little_endian_numbers_give_the_frame_of_every_host(self) -> None:
        self.assertEqual(huffkit.compress(LITTLE), huffkit.compress(bytes(LITTLE), symbol_bits=16))

    def test_its_numbers_can_be_stored_as_bytes(self) -> None:
        writer = huffkit.compressobj()
        for frame in (huffkit.compress(BIG, symbol_bits=8), writer.compress(BIG) + writer.flush()):
            self.assertEqual(huffkit.frame_info(frame).symbol_bits, 8)
            self.assertEqual(huffkit.decompress(frame), bytes(BIG))
        packed = huffkit.compress(BIG, format="gzip")
        self.assertEqual(huffkit.decompress(packed, format="gzip"), bytes(BIG))

    def test_numpys_types_follow_the_same_rule(self) -> None:
        need("numpy")
        import numpy

        for name in ("u2", "i4", "f8", "c8", "M8[s]"):
            self.check_refused(numpy.array(VALUES, ">" + name))
            little = numpy.array(VALUES, "<" + name)
            self.assertEqual(huffkit.decompress(huffkit.compress(little)), little.tobytes())

    def test_numcodecs_takes_them_since_its_array_records_the_order(self) -> None:
        need("numcodecs")
        import numpy

        from huffkit.numcodecs import Huffkit

        self.assertEqual(Huffkit().decode(Huffkit().encode(numpy.array(VALUES, ">u2"))), bytes(BIG))
