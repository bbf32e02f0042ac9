// The module and its memory. Any call may grow the memory, which detaches every view of it, so
// views are asked for anew after each.

import type { Abi, Pointer } from "./abi.js";
import type { Bytes } from "./data.js";
import { HuffkitError, kindOf, statusOf } from "./error.js";

/** The most that one allocation can have. */
const MAX_SIZE = 2 ** 31 - 16;
const TOO_SMALL = statusOf("buffer-too-small");

let loaded: Abi | undefined;
let heap = new Uint8Array(0);
let fields = new DataView(heap.buffer);
let results: Pointer = 0;
/** The address and the size of each allocation of the running scopes. */
const borrowed: [Pointer, number][] = [];

export function attach(exports: Abi): void {
  exports.huffkit_wasm_seed(crypto.getRandomValues(new Uint32Array(1))[0] ?? 0);
  results = exports.huffkit_wasm_allocate(3 * 8) >>> 0;
  if (results === 0) throw noMemory();
  loaded = exports;
}

export function abi(): Abi {
  if (!loaded) throw new HuffkitError("wrong-state", "huffkit is not loaded: await init() first");
  return loaded;
}

function refresh(): void {
  if (heap.length > 0) return;
  heap = new Uint8Array(abi().memory.buffer);
  fields = new DataView(heap.buffer);
}

/** The place for one of a call's results, of up to 64 bits. */
export const result = (index: 0 | 1 | 2): Pointer => results + 8 * index;

export function view(): DataView {
  refresh();
  return fields;
}

export const read32 = (at: Pointer): number => view().getUint32(at, true);
/** `HUFFKIT_SIZE_UNKNOWN` is -1. */
export const read64 = (at: Pointer): number => Number(view().getBigInt64(at, true));

function readText(at: Pointer): string {
  refresh();
  return new TextDecoder().decode(heap.subarray(at >>> 0, heap.indexOf(0, at >>> 0)));
}

/** Throws for a failure, with the message that `codec` keeps if the call took one. */
export function check(status: number, codec?: Pointer): void {
  if (status === 0) return;
  const text = codec ? abi().huffkit_codec_error(codec) : abi().huffkit_status_string(status);
  throw new HuffkitError(kindOf(status), readText(text));
}

const noMemory = () => new HuffkitError("no-memory", "out of memory");

/** Runs `work`, and then releases what it has borrowed. */
export function scope<T>(work: (abi: Abi) => T): T {
  const [exports, mark] = [abi(), borrowed.length];
  try {
    return work(exports);
  } finally {
    for (const [at, size] of borrowed.splice(mark)) exports.huffkit_wasm_release(at, size);
  }
}

/** Memory that lasts to the end of the scope. */
export function borrow(size: number): Pointer {
  const at = size <= MAX_SIZE ? abi().huffkit_wasm_allocate(size) >>> 0 : 0;
  if (at === 0) throw noMemory();
  borrowed.push([at, size]);
  return at;
}

/** A copy of `bytes` that lasts to the end of the scope. */
export function copyIn(bytes: Uint8Array): Pointer {
  const at = borrow(bytes.length);
  refresh();
  heap.set(bytes, at);
  return at;
}

/** Little-endian numbers of `size` bytes, which last to the end of the scope. */
export function copyNumbers(size: 1 | 4 | 8, numbers: readonly (number | bigint)[]): Pointer {
  const start = borrow(size * numbers.length);
  const memory = view();
  numbers.forEach((number, index) => {
    const at = start + size * index;
    if (size === 8) memory.setBigUint64(at, BigInt(number), true);
    else if (size === 4) memory.setUint32(at, Number(number), true);
    else memory.setUint8(at, Number(number));
  });
  return start;
}

/** The host has its own limit, and its own error for it. */
function inHost(allocate: () => Bytes): Bytes {
  try {
    return allocate();
  } catch (error) {
    throw error instanceof RangeError ? noMemory() : error;
  }
}

export function copyOut(at: Pointer, size: number): Bytes {
  refresh();
  return inHost(() => heap.slice(at, at + size));
}

export function join(pieces: readonly Bytes[]): Bytes {
  if (pieces.length === 1 && pieces[0]) return pieces[0];
  const whole = inHost(() => new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0)));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/**
 * What `write` puts in a buffer of `first` bytes. While that is too small and below `most`, it gets
 * another of twice the size, or of the size that it asks for.
 */
export function output(
  [first, most]: [number, number],
  write: (dst: Pointer, capacity: number, size: Pointer) => number,
  codec?: Pointer,
): Bytes {
  if (first === most && most > MAX_SIZE) throw noMemory();
  for (let capacity = Math.min(first, most, MAX_SIZE); ; ) {
    const bytes = scope(() => {
      const dst = borrow(capacity);
      view().setUint32(result(0), 0);
      const status = write(dst, capacity, result(0));
      if (status === TOO_SMALL && capacity < most) return undefined;
      check(status, codec);
      return copyOut(dst, read32(result(0)));
    });
    if (bytes) return bytes;
    if (capacity === MAX_SIZE) throw noMemory();
    capacity = Math.min(Math.max(2 * capacity + 1, read32(result(0))), most, MAX_SIZE);
  }
}

const unfreed = new FinalizationRegistry<() => void>((free) => free());

/** Owns a C handle, which it frees when told to, or else some time after it is collected. */
export class Handle {
  #pointer: Pointer;
  readonly #free: () => void;

  constructor(pointer: Pointer, free: (pointer: Pointer) => void) {
    this.#pointer = pointer;
    this.#free = free.bind(undefined, pointer);
    unfreed.register(this, this.#free, this);
  }

  get pointer(): Pointer {
    if (this.#pointer === 0) throw new HuffkitError("wrong-state", "the object has been freed");
    return this.#pointer;
  }

  free(): void {
    if (this.#pointer === 0) return;
    this.#pointer = 0;
    unfreed.unregister(this);
    this.#free();
  }
}
