"""Big-endian items, on a host of either order."""

import ctypes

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


class Frames(Case):
    def test_little_endian_items_are_a_frames_numbers(self) -> None:
        codec = Codec("adaptive", 16)
        self.assertEqual(codec.compress(LITTLE), huffkit.compress(LITTLE, "adaptive"))
        self.assertEqual({node.symbol for node in codec.tree()} - {None}, set(VALUES))

    def test_big_endian_items_come_back_as_they_lay_in_memory(self) -> None:
        writer = huffkit.compressobj(symbol_bits=16)
        streamed = writer.compress(BIG) + writer.flush()
        for frame in (huffkit.compress(BIG), streamed, Codec().compress(BIG)):
            self.assertEqual(huffkit.decompress(frame), bytes(BIG))

    def test_a_codec_refuses_to_take_them_for_other_numbers(self) -> None:
        for codec in (Codec(symbol_bits=16), Codec(item_type="int16")):
            for items in (BIG, memoryview(BIG)):
                with self.fails("invalid_argument", "little-endian"):
                    codec.compress(items)

    def test_numpys_types_follow_the_same_rules(self) -> None:
        need("numpy")
        import numpy

        codec = Codec(symbol_bits=16)
        for name in ("u2", "i4", "f8", "c8", "M8[s]"):
            big, little = (numpy.array(VALUES, order + name) for order in "><")
            self.assertEqual(huffkit.decompress(huffkit.compress(big)), big.tobytes())
            self.assertEqual(codec.decompress(codec.compress(little)), little.tobytes())
            with self.fails("invalid_argument", "little-endian"):
                codec.compress(big)
        writer = BitWriter()
        writer.put_all(Codec("set", 16), numpy.array(VALUES, ">u2"))
        self.assertEqual(BitReader(writer.flush()).get_all(Codec("set", 16), len(VALUES)), VALUES)
