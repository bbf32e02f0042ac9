import { choose, refuseUnknown, whole } from "./arguments.js";
import { compressWith, decompressWith, stat } from "./buffers.js";
import { type Bytes, bytesOf, type Data } from "./data.js";
import { newCodec } from "./handles.js";
import { copyIn, type Handle, join, output, scope } from "./memory.js";
import type { Options } from "./options.js";
import { flushes, Pieces } from "./pieces.js";
import type { Trace, TraceOptions, Tree } from "./trees.js";

/** After "block" a reader can restore all the data so far, and "end" ends the frame. */
export type Flush = "none" | "block" | "end";

/** Totals over all calls, in either direction, since the codec was made or reset. */
export interface Statistics {
  plainBytes: number;
  codedBytes: number;
  symbols: number;
  /** The bits spent, with any headers and tables. */
  codedBits: number;
  /** The different symbols. It needs the option `countSymbols`. */
  distinct: number | undefined;
  /** The order-0 entropy of all the symbols together. It needs the option `countSymbols`. */
  entropyBits: number | undefined;
}

/** A compressor and decompressor that keeps its options, its statistics and a stream's state. */
export class Codec {
  readonly #handle: Handle;
  readonly #pieces: Pieces;
  readonly #countsSymbols: boolean;

  /** The options alone set the width and the item type: the data's type does not. */
  constructor(options: Options = {}) {
    this.#handle = newCodec(options);
    this.#pieces = new Pieces(this.#handle, options.format !== undefined);
    this.#countsSymbols = options.countSymbols === true;
  }

  /** Gives one frame, or one file of the legacy format. */
  compress(data: Data): Bytes {
    return compressWith(this.#handle.pointer, bytesOf(data));
  }

  /** Restores all the frames in `data`, or one file of the legacy format. */
  decompress(data: Data): Bytes {
    return decompressWith(this.#handle.pointer, bytesOf(data));
  }

  /** Takes the next piece of a stream, and gives what is ready. After a failure, `reset`. */
  compressPiece(data: Data, flush: Flush = "none"): Bytes {
    return join([...this.#pieces.compress(bytesOf(data), choose("flush", flushes, flush))]);
  }

  /**
   * Takes the next piece of a stream, and gives what is ready. That comes before its checksum is
   * reached: trust it once the `last` piece has passed. After a failure, `reset`.
   */
  decompressPiece(data: Data, last = false): Bytes {
    return join([...this.#pieces.decompress(bytesOf(data), Boolean(last))]);
  }

  statistics(): Statistics {
    const codec = this.#handle.pointer;
    return {
      plainBytes: stat(codec, 1),
      codedBytes: stat(codec, 2),
      symbols: stat(codec, 3),
      codedBits: stat(codec, 4),
      distinct: this.#countsSymbols ? stat(codec, 5) : undefined,
      entropyBits: this.#countsSymbols ? stat(codec, 6) : undefined,
    };
  }

  /** The model's tree as the last frame left it, or under the static engine the first table's. */
  tree(options: Pick<TraceOptions, "maxNodes"> = {}): Tree {
    refuseUnknown(options, ["maxNodes"]);
    const maxNodes = count("maxNodes", options.maxNodes ?? 0);
    return scope(({ huffkit_codec_tree }) =>
      this.#json((codec, ...dst) => huffkit_codec_tree(codec, maxNodes, ...dst)),
    );
  }

  /** Codes `data` from a fresh start, and tells what some of its symbols did to the tree. */
  trace(data: Data, options: TraceOptions = {}): Trace {
    refuseUnknown(options, ["first", "count", "maxNodes"]);
    const limits = [
      count("first", options.first ?? 0),
      count("count", options.count ?? Number.POSITIVE_INFINITY),
      count("maxNodes", options.maxNodes ?? 0),
    ] as const;
    const bytes = bytesOf(data);
    return scope(({ huffkit_codec_trace }) => {
      const src = [copyIn(bytes), bytes.length] as const;
      return this.#json((codec, ...dst) => huffkit_codec_trace(codec, ...src, ...limits, ...dst));
    });
  }

  #json<T>(write: (codec: number, dst: number, capacity: number, size: number) => number): T {
    const codec = this.#handle.pointer;
    const text = output([4 << 20, Number.POSITIVE_INFINITY], write.bind(undefined, codec), codec);
    return JSON.parse(new TextDecoder().decode(text.subarray(0, -1)));
  }

  /** Drops any stream, what the model has learnt, and the statistics. */
  reset(): void {
    this.#pieces.reset();
  }

  /** Gives the codec's memory back now, and not when the garbage collector gets to it. */
  free(): void {
    this.#handle.free();
  }

  [Symbol.dispose](): void {
    this.free();
  }
}

/** A `size_t`, whose highest value stands for any higher one. */
function count(what: string, value: number): number {
  return whole(what, Math.min(value, 0xffff_ffff), 32);
}
