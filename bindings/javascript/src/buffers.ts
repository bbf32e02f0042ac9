// The calls on whole buffers, which `Codec` and the plain functions share.

import type { Pointer } from "./abi.js";
import type { Bytes } from "./data.js";
import { abi, check, copyIn, output, read64, result, scope } from "./memory.js";

export function compressWith(codec: Pointer, bytes: Uint8Array): Bytes {
  return scope(({ huffkit_compress, huffkit_compress_bound }) => {
    const [src, size] = [copyIn(bytes), bytes.length];
    const bound = huffkit_compress_bound(codec, size) >>> 0 || Number.POSITIVE_INFINITY;
    // A legacy format's bound can be 32 times the input, which is hardly ever needed.
    const likely = size + (size >>> 2) + (64 << 10);
    return output([likely, bound], (...dst) => huffkit_compress(codec, src, size, ...dst), codec);
  });
}

export function decompressWith(codec: Pointer, bytes: Uint8Array): Bytes {
  return scope(({ huffkit_decompress, huffkit_decompressed_size }) => {
    const [src, size] = [copyIn(bytes), bytes.length];
    check(huffkit_decompressed_size(codec, src, size, result(0)), codec);
    const stated = read64(result(0));
    const capacities: [number, number] =
      stated < 0 ? [4 * size + (64 << 10), Number.POSITIVE_INFINITY] : [stated, stated];
    return output(capacities, (...dst) => huffkit_decompress(codec, src, size, ...dst), codec);
  });
}

/** The value of a `HUFFKIT_STAT_*`. */
export function stat(codec: Pointer, number: number): number {
  check(abi().huffkit_codec_stat(codec, number, result(0)), codec);
  return read64(result(0));
}
