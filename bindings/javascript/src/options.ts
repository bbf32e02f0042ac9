import type { Table } from "./table.js";

// Each list is in the order of its C constants.
export const engines = ["static", "adaptive", "set"] as const;
export const itemTypes = [
  "bytes",
  "int16",
  "int32",
  "int64",
  "float16",
  "bfloat16",
  "float32",
  "float64",
] as const;

/** The names of the legacy formats. */
export const formats = Object.freeze([
  "q3-adaptive",
  "q3-fixed",
  "teeworlds",
  "bcl",
  "nelson-huff",
  "nelson-ahuff",
  "pack",
  "sq",
  "tamayo-huf",
  "tamayo-huf-lp64",
  "tamayo-fgk",
  "tamayo-vitter",
  "oneoddsock",
  "oneoddsock-zero",
  "deflate",
  "zlib",
  "gzip",
  "arc-squeeze",
] as const);

export type Engine = (typeof engines)[number];
export type Format = (typeof formats)[number];
export type ItemType = (typeof itemTypes)[number];
export type SymbolBits = 8 | 16 | 32;

/** An option that is missing or `undefined` keeps its default. */
type Optional<T> = { [Key in keyof T]?: T[Key] | undefined };

/** A model starts as if it had seen each symbol from `first` to `last` `weight` times. */
export interface PriorRange {
  first: number;
  last: number;
  weight: number | bigint;
}

/** A frame describes itself. So reading needs at most `format`, `table`, `prior` and `plainSize`. */
export type Options = Optional<{
  /** Default "static", by far the fastest. */
  engine: Engine;
  /** By default that of the table, or else of a typed array's items, or else 8. */
  symbolBits: SymbolBits;
  /** Codes an array in byte lanes. By default an array of floats or 64-bit integers sets it. */
  itemType: ItemType;
  /** A legacy format, in place of frames. */
  format: Format;
  /** The static engine picks from a list for each block. The others are primed by the first. */
  table: Table | readonly Table[];
  /** Rising ranges that prime the adaptive or set-based engine. */
  prior: readonly PriorRange[];
  /** Whether frames carry the prior, so that their reader needs none. Default false. */
  sendPrior: boolean;
  /** The file name that "sq" stores. */
  name: string;
  /** Whether frames end with a checksum. Default true. */
  checksum: boolean;
  /** The plain bytes in a block, from 4 KiB to 4 MiB. */
  blockSize: number;
  /** The bytes that a model, or a legacy stream's buffer, may hold. Default 256 MiB. */
  memoryCap: number;
  /** The most bytes that a call or a stream may decode to. Set it for untrusted input. */
  outputLimit: number;
  /** The size of the plain data in bytes, for a format that does not store it. */
  plainSize: number;
  /** The lowest symbol that may occur. */
  alphabetFirst: number;
  /** The highest symbol that may occur. */
  alphabetLast: number;
  /** How many of the latest symbols a model remembers. Default 0, for all. */
  window: number;
  /** The adaptive engine's. Default "fgk". */
  algorithm: "fgk" | "vitter" | "batch";
  /** Whether the weight of the adaptive engine's escape changes. Default "adaptive". */
  escapePolicy: "fixed" | "adaptive";
  /** The starting weight of that escape. Default 8. */
  escapeWeight: number;
  /** The total weight at which the adaptive engine halves all weights. Default 0, automatic. */
  halvingThreshold: number;
  /** Whether a `Codec` counts each symbol for its statistics, which costs time. Default false. */
  countSymbols: boolean;
}>;

export type TableOptions = Optional<{
  /** By default that of a sample's items, or else 8. */
  symbolBits: SymbolBits;
  /** Default "huffman". */
  method: "huffman" | "shannon-fano";
  /** The longest code. Default 32. */
  maxLength: number;
  /** The symbol that can end a message. It may be one past the width's highest. */
  stopSymbol: number;
  /** Whether the table gets an escape for the symbols that it lacks. Default false. */
  escape: boolean;
}>;

export type MessageOptions = Optional<{
  /** How a reader finds the end. Default "count", for which it needs `plainSize`. */
  ending: "count" | "stop" | "padding";
  /** Default "msb-first", as in JPEG and HPACK. */
  bitOrder: "msb-first" | "lsb-first";
  /** The bit that fills the last byte. Default 0. */
  paddingBit: 0 | 1;
  /** Whether a byte follows codes that end on a byte boundary, as in Teeworlds. Default false. */
  spareByte: boolean;
  /** To decode: the size of the result in bytes, or under another ending the most it may have. */
  plainSize: number;
}>;
