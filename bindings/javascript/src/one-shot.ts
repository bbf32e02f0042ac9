import type { Pointer } from "./abi.js";
import { compressWith, decompressWith, stat } from "./buffers.js";
import { type Bytes, bytesOf, type Data, itemBits, typeOf } from "./data.js";
import { newCodec, tablePointer } from "./handles.js";
import { check, copyIn, type Handle, read32, read64, result, scope } from "./memory.js";
import {
  type Engine,
  engines,
  type Format,
  formats,
  type ItemType,
  type Options,
  type SymbolBits,
} from "./options.js";
import type { Table } from "./table.js";

/**
 * Compresses `data` into one frame, or into the legacy `format`. Where the options leave them open,
 * a typed array's kind gives the width and the item type.
 */
export function compress(data: Data, options: Options = {}): Bytes {
  const bytes = bytesOf(data);
  return withSpare(suitedTo(data, options), (codec) => compressWith(codec, bytes));
}

/**
 * Restores all the frames in `data`, or a file of the legacy `format`. A few bytes can stand for
 * megabytes, so pass `outputLimit` for untrusted input.
 */
export function decompress(data: Data, options: Options = {}): Bytes {
  const bytes = bytesOf(data);
  return withSpare(options, (codec) => decompressWith(codec, bytes));
}

export interface FrameInfo {
  engine: Engine;
  symbolBits: SymbolBits;
  /** What the header claims. A streamed frame may state no size. */
  contentSize: number | undefined;
}

/** Reads the header of the frame that starts `data`. */
export function frameInfo(data: Data): FrameInfo {
  const header = bytesOf(data).subarray(0, MAX_HEADER_SIZE);
  return scope(({ huffkit_frame_info }) => {
    check(huffkit_frame_info(copyIn(header), header.length, result(0), result(1), result(2)));
    const size = read64(result(2));
    return {
      engine: engines[read32(result(0)) - 1] as Engine,
      symbolBits: read32(result(1)) as SymbolBits,
      contentSize: size < 0 ? undefined : size,
    };
  });
}

/** The legacy format whose magic number starts `data`. Only some formats have one. */
export function detectFormat(data: Data): Format | undefined {
  const start = bytesOf(data).subarray(0, DETECT_SIZE);
  return scope((abi) => formats[abi.huffkit_format_detect(copyIn(start), start.length) - 1]);
}

const MAX_HEADER_SIZE = 128;
const DETECT_SIZE = 16384;
const STAT_MEMORY = 8;

// Integers of 16 and 32 bits come out smaller as symbols of their width.
const itemTypeOf: Partial<Record<string, ItemType>> = {
  Float16Array: "float16",
  Float32Array: "float32",
  Float64Array: "float64",
  BigInt64Array: "int64",
  BigUint64Array: "int64",
};

function suitedTo(data: Data, options: Options): Options {
  const bits = itemBits(data);
  // What is no options is left for the codec to refuse.
  if (typeOf(options) !== "Object") return options;
  const { engine = "static", symbolBits, format, table, itemType } = options;
  if (bits === 8 || (symbolBits ?? format ?? table) !== undefined) return options;
  return {
    ...options,
    symbolBits: bits === 16 || bits === 32 ? bits : 8,
    itemType: itemType ?? (engine === "static" ? itemTypeOf[typeOf(data)] : undefined),
  };
}

/** Making a codec costs more than coding a short input, so a few small ones are kept. */
const spares: { options: Options; handle: Handle }[] = [];
const MAX_SPARES = 4;
const MAX_SPARE_MEMORY = 2 << 20;

function withSpare(options: Options, work: (codec: Pointer) => Bytes): Bytes {
  // A list may have changed since the last call, and a class may have options in its getters.
  const isPlain = typeOf(options) === "Object" && options.constructor === Object;
  const mayKeep = isPlain && !options.prior && !Array.isArray(options.table);
  if (mayKeep && options.table) tablePointer(options.table as Table);
  const place = mayKeep ? spares.findIndex((spare) => areEqual(spare.options, options)) : -1;
  const [spare] = place < 0 ? [] : spares.splice(place, 1);
  const handle = spare?.handle ?? newCodec(options);
  let isKept = false;
  try {
    const bytes = work(handle.pointer);
    isKept = mayKeep && stat(handle.pointer, STAT_MEMORY) <= MAX_SPARE_MEMORY;
    if (isKept && spares.unshift(spare ?? { options: { ...options }, handle }) > MAX_SPARES) {
      spares.pop()?.handle.free();
    }
    return bytes;
  } finally {
    if (!isKept) handle.free();
  }
}

function areEqual(a: Options, b: Options): boolean {
  let key: keyof Options;
  for (key in a) if (a[key] !== b[key]) return false;
  for (key in b) if (a[key] !== b[key]) return false;
  return true;
}
