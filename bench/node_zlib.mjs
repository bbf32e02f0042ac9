// Usage: node bench/node_zlib.mjs FILE...
// Times the package in build/npm beside Node.js's zlib in Huffman-only mode. Each call is the one
// that a user would make, with its checksum, its copies and a new array for its result.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { constants, deflateSync, inflateSync } from "node:zlib";

const ROUNDS = 7;
/** A timing covers at least so many bytes. */
const BATCH_SIZE = 1 << 20;

const built = `${import.meta.dirname}/../build/npm`;
/** @type {typeof import("../bindings/javascript/src/index.js")} */
const huffkit = await import(pathToFileURL(`${built}/index.js`).href);
await huffkit.init();

/**
 * The least seconds that each of the calls on a file takes. They take turns, so that a busy moment
 * hits all alike.
 *
 * @param {Uint8Array} plain
 */
function race(plain) {
  // zlib at its best: the largest blocks, and one buffer for all its output.
  const chunkSize = plain.length + 1024;
  const options = { strategy: constants.Z_HUFFMAN_ONLY, memLevel: 9, chunkSize };
  const [frame, deflated] = [huffkit.compress(plain), deflateSync(plain, options)];
  assert.equal(Buffer.compare(huffkit.decompress(frame), plain), 0);
  const calls = [
    () => huffkit.compress(plain),
    () => deflateSync(plain, options),
    () => huffkit.decompress(frame),
    () => inflateSync(deflated, { chunkSize }),
  ];
  const repeats = Math.ceil(BATCH_SIZE / Math.max(plain.length, 1024));
  const seconds = calls.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < ROUNDS; round++) {
    calls.forEach((call, at) => {
      const start = performance.now();
      for (let repeat = 0; repeat < repeats; repeat++) call();
      seconds[at] = Math.min(Number(seconds[at]), (performance.now() - start) / 1000 / repeats);
    });
  }
  return [plain.length, frame.length, deflated.length, ...seconds];
}

/**
 * @param {string} name
 * @param {number[]} figures
 */
function print(name, [size = 0, ourSize = 0, theirSize = 0, ...seconds]) {
  const [encode = 0, deflate = 0, decode = 0, inflate = 0] = seconds.map(
    (time) => size / time / 1e6,
  );
  const speeds = [encode, deflate, encode / deflate, decode, inflate, decode / inflate];
  const cells = speeds.map((speed, at) => speed.toFixed(at % 3 === 2 ? 2 : 0));
  printRow(name, [...cells, (ourSize / theirSize).toFixed(3)]);
}

/**
 * @param {string} name
 * @param {string[]} cells
 */
function printRow(name, cells) {
  console.log(name.padEnd(16) + cells.map((cell) => cell.padStart(9)).join(""));
}

const paths = process.argv.slice(2);
assert.ok(paths.length > 0, "name the files to time");
const files = paths.map((path) => ({ name: basename(path), plain: readFileSync(path) }));
// The engine compiles a function well only once it has run for a while.
for (const { plain } of files) {
  for (let round = 0; round < ROUNDS; round++) huffkit.decompress(huffkit.compress(plain));
}
await new Promise((resolve) => setTimeout(resolve, 500));

printRow("MB/s", ["encode", "zlib", "ratio", "decode", "zlib", "ratio", "size"]);
let totals = new Array(7).fill(0);
for (const { name, plain } of files) {
  const figures = race(plain);
  print(name, figures);
  totals = figures.map((figure, at) => figure + totals[at]);
}
print("all", totals);
