"""Static, adaptive and set-based Huffman coding, in the manner of the zlib and gzip modules."""

from ._bits import BitReader, BitWriter
from ._codebook import Codebook
from ._codec import Codec, Stats
from ._errors import Error
from ._file import open
from ._file_objects import File
from ._native import VERSION
from ._one_shot import (
    FrameInfo,
    compress,
    decode_message,
    decompress,
    detect_format,
    encode_message,
    frame_info,
)
from ._options import Engine, Format, ItemType, Options, TableOptions
from ._streams import (
    FLUSH_BLOCK,
    FLUSH_END,
    Z_FINISH,
    Z_FULL_FLUSH,
    Z_NO_FLUSH,
    Z_SYNC_FLUSH,
    Compressor,
    Decompressor,
    compressobj,
    decompressobj,
)
from ._table import Entry, Table
from ._tree import Node, Tree

__version__ = VERSION
__all__ = [
    "FLUSH_BLOCK",
    "FLUSH_END",
    "Z_FINISH",
    "Z_FULL_FLUSH",
    "Z_NO_FLUSH",
    "Z_SYNC_FLUSH",
    "BitReader",
    "BitWriter",
    "Codebook",
    "Codec",
    "Compressor",
    "Decompressor",
    "Engine",
    "Entry",
    "Error",
    "File",
    "Format",
    "FrameInfo",
    "ItemType",
    "Node",
    "Options",
    "Stats",
    "Table",
    "TableOptions",
    "Tree",
    "compress",
    "compressobj",
    "decode_message",
    "decompress",
    "decompressobj",
    "detect_format",
    "encode_message",
    "frame_info",
    "open",
]

# Tracebacks show the name by which a caller catches it.
Error.__module__ = __name__
# A stored pickle must not depend on the name of a private module.
Codebook.__module__ = __name__
