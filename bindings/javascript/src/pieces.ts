// Coding a stream a piece at a time, so that the module's memory does not grow with the data.

import type { Abi } from "./abi.js";
import type { Bytes } from "./data.js";
import {
  abi,
  borrow,
  check,
  copyIn,
  copyOut,
  type Handle,
  read32,
  result,
  scope,
} from "./memory.js";

const INPUT_SIZE = 256 << 10;
const OUTPUT_SIZE = 512 << 10;

/** In the order of the C constants. */
export const flushes = ["none", "block", "end"] as const;

/** The generators hold none of the module's memory while they wait, and so may be abandoned. */
export class Pieces {
  readonly #codec: Handle;
  readonly #isLegacy: boolean;
  /** Whether the input so far ends where a frame does, or has passed a legacy stream's end. */
  #hasEnded = false;

  constructor(codec: Handle, isLegacy: boolean) {
    this.#codec = codec;
    this.#isLegacy = isLegacy;
  }

  reset(): void {
    check(abi().huffkit_codec_reset(this.#codec.pointer), this.#codec.pointer);
    this.#hasEnded = false;
  }

  *compress(bytes: Uint8Array, flush: number): Generator<Bytes> {
    for (let rest = bytes, isDone = false; !isDone; ) {
      const step = this.#step(abi().huffkit_compress_stream, rest, flush);
      rest = rest.subarray(step.used);
      isDone = step.done && rest.length === 0;
      if (step.output.length > 0) yield step.output;
    }
  }

  *decompress(bytes: Uint8Array, last: boolean): Generator<Bytes> {
    // What follows a legacy stream is padding.
    for (let rest = bytes; !(this.#hasEnded && (this.#isLegacy || rest.length === 0)); ) {
      const step = this.#step(abi().huffkit_decompress_stream, rest, Number(last));
      rest = rest.subarray(step.used);
      this.#hasEnded = step.done;
      if (step.output.length > 0) yield step.output;
      if (!last && rest.length === 0 && step.output.length < OUTPUT_SIZE) break;
    }
    if (last) this.#hasEnded = false;
  }

  /** `mode`, which flushes or marks the last input, applies only to the end of `rest`. */
  #step(call: Abi["huffkit_compress_stream"], rest: Uint8Array, mode: number) {
    return scope(() => {
      const [codec, piece] = [this.#codec.pointer, rest.subarray(0, INPUT_SIZE)];
      const input = [copyIn(piece), piece.length, result(0)] as const;
      const dst = borrow(OUTPUT_SIZE);
      const ending = [piece.length === rest.length ? mode : 0, result(2)] as const;
      check(call(codec, ...input, dst, OUTPUT_SIZE, result(1), ...ending), codec);
      const [used, done] = [read32(result(0)), read32(result(2)) !== 0];
      return { used, done, output: copyOut(dst, read32(result(1))) };
    });
  }
}
