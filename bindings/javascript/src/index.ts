/// <reference lib="esnext.disposable" preserve="true" />

export { Codec, type Flush, type Statistics } from "./codec.js";
export type { Data } from "./data.js";
export { type ErrorKind, HuffkitError } from "./error.js";
export { init } from "./init.js";
export { compress, decompress, detectFormat, type FrameInfo, frameInfo } from "./one-shot.js";
export {
  type Engine,
  type Format,
  formats,
  type ItemType,
  type MessageOptions,
  type Options,
  type PriorRange,
  type SymbolBits,
  type TableOptions,
} from "./options.js";
export { CompressionStream, DecompressionStream } from "./streams.js";
export { type BySymbol, Table, type TableEntry } from "./table.js";
export type { Step, Trace, TracedSymbol, TraceOptions, Tree, TreeNode } from "./trees.js";
