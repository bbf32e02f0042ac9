"""Calls the library as a binding without the header must: by names and pinned numbers alone."""

import sys
from collections.abc import Callable
from ctypes import CDLL, byref, c_char_p, c_size_t, c_void_p, create_string_buffer

OK, BUFFER_TOO_SMALL, DAMAGED, CHECKSUM_MISMATCH = 0, 5, 7, 8

library = CDLL(sys.argv[1])
library.huffkit_status_string.restype = c_char_p


def call(
    function: Callable[..., int], codec: c_void_p, src: bytes, capacity: int
) -> tuple[int, bytes]:
    dst, size = create_string_buffer(capacity), c_size_t()
    status = function(codec, src, c_size_t(len(src)), dst, c_size_t(capacity), byref(size))
    return status, dst.raw[: size.value]


plain = b"abracadabra " * 500
for engine in (1, 2, 3):
    codec = c_void_p()
    assert library.huffkit_codec_new(engine, 8, byref(codec)) == OK
    status, frame = call(library.huffkit_compress, codec, plain, len(plain))
    assert status == OK
    assert call(library.huffkit_decompress, codec, frame, len(plain)) == (OK, plain)
    assert call(library.huffkit_decompress, codec, frame, len(plain) - 1)[0] == BUFFER_TOO_SMALL
    damaged = bytearray(frame)
    damaged[len(frame) // 2] ^= 0x10
    status, _ = call(library.huffkit_decompress, codec, bytes(damaged), len(plain))
    assert status in (DAMAGED, CHECKSUM_MISMATCH), status
    library.huffkit_codec_free(codec)

assert b"too small" in library.huffkit_status_string(BUFFER_TOO_SMALL)
assert b"damaged" in library.huffkit_status_string(DAMAGED)
