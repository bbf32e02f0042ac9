import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type ErrorKind, HuffkitError, Table } from "huffkit";

function variable(name: string): string {
  return process.env[name] ?? assert.fail(`${name} is not set: run these tests by .ci/javascript`);
}

export const inCheckout = (path: string) => join(variable("HUFFKIT_CHECKOUT"), path);
export const inShared = (path: string) => join(variable("HUFFKIT_SHARED"), path);

/** What the native command makes of `input`. */
export function command(args: string[], input: Uint8Array = new Uint8Array(0)): Uint8Array {
  return execFileSync(variable("HUFFKIT_COMMAND"), args, { input, maxBuffer: 1 << 30 });
}

/** Seeded numbers from 0 up to 1. */
export function randomFrom(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

/** Up to `symbols` different bytes from `first` on. The higher `skew`, the rarer the late ones. */
export function skewed(size: number, { symbols = 90, first = 32, skew = 3, seed = 1 } = {}) {
  const [random, bytes] = [randomFrom(seed), new Uint8Array(size)];
  for (let at = 0; at < size; at++) {
    bytes[at] = first + (Math.floor((-Math.log(random()) * symbols) / skew) % symbols);
  }
  return bytes;
}

export const bytesOf = (view: ArrayBufferView) =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/** Unlike `deepEqual`, it does not print megabytes. */
export function assertSame(found: Uint8Array, expected: Uint8Array, what = "the bytes"): void {
  const sizes = `${found.length} bytes against ${expected.length}`;
  assert.ok(Buffer.compare(found, expected) === 0, `${what} differ: ${sizes}`);
}

export const ofKind = (kind: ErrorKind) => (error: unknown) => {
  assert.ok(error instanceof HuffkitError, String(error));
  assert.equal(error.kind, kind, error.message);
  return true;
};

export function* piecesOf(bytes: Uint8Array, size: number): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** The table that a game's format needs. */
export function tableFor(format: string): Table | undefined {
  const lastColumn = (name: string) =>
    readFileSync(inShared(`legacy/formats/${name}`), "utf8").match(/(?<=\t)\d+$/gm) ?? [];
  if (format === "q3-fixed") return Table.fromCounts(lastColumn("q3-fixed-counts.tsv").map(Number));
  if (format !== "teeworlds") return undefined;
  return Table.fromCodes(lastColumn("teeworlds-table.tsv"), { stopSymbol: 256 });
}
