// The calls of huffkit.h that the package makes. The build exports just those that are named here.

/** An address in the module's memory. One that a call returns is negative from 2 GiB on. */
export type Pointer = number;
type Status = number;

type Source = [src: Pointer, size: number];
type Destination = [dst: Pointer, capacity: number, size: Pointer];
type Piece = [...Source, used: Pointer, ...Destination, mode: number, done: Pointer];
type Column = [codec: Pointer, symbols: Pointer, values: Pointer];

export interface Abi {
  memory: WebAssembly.Memory;
  huffkit_wasm_allocate(size: number): Pointer;
  huffkit_wasm_release(bytes: Pointer, size: number): void;
  huffkit_wasm_seed(secret: number): void;
  huffkit_status_string(status: Status): Pointer;

  huffkit_codec_new(engine: number, symbolBits: number, codec: Pointer): Status;
  huffkit_codec_new_legacy(format: number, codec: Pointer): Status;
  huffkit_codec_free(codec: Pointer): void;
  huffkit_codec_reset(codec: Pointer): Status;
  huffkit_codec_error(codec: Pointer): Pointer;
  huffkit_codec_set(codec: Pointer, param: number, value: bigint): Status;
  huffkit_codec_set_name(codec: Pointer, name: Pointer): Status;
  huffkit_codec_add_table(codec: Pointer, table: Pointer): Status;
  huffkit_codec_prime(
    ...args: [codec: Pointer, firsts: Pointer, lasts: Pointer, weights: Pointer, count: number]
  ): Status;
  huffkit_codec_stat(codec: Pointer, stat: number, value: Pointer): Status;
  huffkit_codec_tree(...args: [codec: Pointer, maxNodes: number, ...Destination]): Status;
  huffkit_codec_trace(
    ...args: [codec: Pointer, ...Source, first: number, count: number, max: number, ...Destination]
  ): Status;

  huffkit_compress_bound(codec: Pointer, size: number): number;
  huffkit_compress(...args: [codec: Pointer, ...Source, ...Destination]): Status;
  huffkit_decompress(...args: [codec: Pointer, ...Source, ...Destination]): Status;
  huffkit_decompressed_size(...args: [codec: Pointer, ...Source, plainSize: Pointer]): Status;
  huffkit_compress_stream(...args: [codec: Pointer, ...Piece]): Status;
  huffkit_decompress_stream(...args: [codec: Pointer, ...Piece]): Status;
  huffkit_frame_info(...args: [...Source, engine: Pointer, bits: Pointer, size: Pointer]): Status;
  huffkit_format_detect(...args: Source): number;

  huffkit_table_from_sample(...args: [codec: Pointer, ...Source, table: Pointer]): Status;
  huffkit_table_from_counts(...args: [...Column, count: number, table: Pointer]): Status;
  huffkit_table_from_lengths(...args: [...Column, count: number, table: Pointer]): Status;
  huffkit_table_from_codes(
    ...args: [...Column, codes: Pointer, count: number, table: Pointer]
  ): Status;
  huffkit_table_load(...args: [codec: Pointer, ...Source, table: Pointer]): Status;
  huffkit_table_save(...args: [table: Pointer, ...Destination]): Status;
  huffkit_table_free(table: Pointer): void;
  huffkit_table_get(table: Pointer, property: number, value: Pointer): Status;
  huffkit_table_entries(
    table: Pointer,
    symbols: Pointer,
    counts: Pointer,
    lengths: Pointer,
    codes: Pointer,
    capacity: number,
  ): Status;
  huffkit_table_encode(...args: [table: Pointer, flags: number, ...Source, ...Destination]): Status;
  huffkit_table_decode(...args: [table: Pointer, flags: number, ...Source, ...Destination]): Status;
}
