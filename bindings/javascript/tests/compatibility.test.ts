// The package against what others wrote: earlier releases, the native command's portable path,
// Node.js's zlib, and the legacy formats' original programs.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import * as zlib from "node:zlib";
import * as huffkit from "huffkit";
import { Codec, compress, decompress, type Format, type Options, Table } from "huffkit";
import {
  assertSame,
  bytesOf,
  command,
  inCheckout,
  inShared,
  piecesOf,
  randomFrom,
  skewed,
  tableFor,
} from "./support.js";

await huffkit.init();

const digestOf = (bytes: Uint8Array) =>
  createHash("sha256").update(bytes).digest("hex").slice(0, 32);

test("the golden frames of every release decode, at once and in pieces", () => {
  let frames = 0;
  for (const release of readdirSync(inCheckout("tests/compat/golden"))) {
    const read = (name: string) =>
      readFileSync(inCheckout(`tests/compat/golden/${release}/${name}`));
    for (const line of read("index.txt").toString().trim().split("\n")) {
      const [name = "", digest, ...needs] = line.split(" ");
      if (name.endsWith(".hkt")) Table.load(read(name)).free();
      if (name.endsWith(".hkt") || needs.includes("callback")) continue;
      const named = (key: string) => needs.flatMap((need) => need.split(`${key}=`).slice(1));
      const table = named("table").map((file) => Table.load(read(file)));
      const prior = named("range").map((range) => {
        const [first = "", last = "", weight = ""] = range.split(",");
        return { first: Number(first), last: Number(last), weight: BigInt(weight) };
      });
      using codec = new Codec({ table, prior: prior.length > 0 ? prior : undefined });
      assert.equal(digestOf(codec.decompress(read(name))), digest, `${release}/${name}`);
      const pieces = [...piecesOf(read(name), 301)].map((piece) => codec.decompressPiece(piece));
      pieces.push(codec.decompressPiece("", true));
      assert.equal(digestOf(Buffer.concat(pieces)), digest, `${release}/${name} in pieces`);
      frames++;
    }
  }
  assert.ok(frames > 400, `only ${frames} frames`);
});

function assertWritesLikeCommand(plain: Uint8Array, options: Options, args: string[]): void {
  // From a pipe, the command might not know the size that a frame states.
  writeFileSync("plain", plain);
  const native = command(["--cpu", "portable", ...args, "-c", "plain"]);
  assertSame(compress(plain, options), native, `the frames of ${args}`);
  assertSame(decompress(native), plain, `the data of ${args}`);
}

test("the vector path writes the portable path's bytes, for every size of alphabet", () => {
  const random = randomFrom(7);
  const sizes = [2, 3, 9, 16, 17, 31, 40, 60, 70, 90, 120, 150, 200, 239, 245, 256];
  const blocks = sizes.flatMap((symbols) =>
    [0.5, 3, 8, 14, 40].map((skew, seed) => {
      const first = Math.floor(random() * (257 - symbols));
      return skewed(1 << 16, { symbols, first, skew, seed });
    }),
  );
  assertWritesLikeCommand(Buffer.concat(blocks), {}, []);
  for (const [at, block] of blocks.entries()) {
    assertWritesLikeCommand(block.subarray(0, Math.floor(random() ** 3 * 40_000) + at), {}, []);
  }
});

test("it does so on the corpus too", () => {
  for (const folder of ["bytes", "calgary", "wide"]) {
    for (const name of readdirSync(inShared(`corpus/${folder}`))) {
      const symbolBits = name.endsWith(".u32") ? 32 : name.endsWith(".u16") ? 16 : 8;
      const plain = readFileSync(inShared(`corpus/${folder}/${name}`));
      assertWritesLikeCommand(plain, { symbolBits }, [`--symbol-bits=${symbolBits}`]);
    }
  }
});

test("each option means what the command's does", () => {
  const adaptive: [Options, string][] = [
    [{ algorithm: "fgk", window: 500 }, "--algorithm fgk --window 500"],
    [{ algorithm: "vitter", halvingThreshold: 999 }, "--algorithm vitter --halving-threshold 999"],
    [{ algorithm: "batch", symbolBits: 16 }, "--algorithm batch --symbol-bits 16"],
    [{ escapePolicy: "fixed", escapeWeight: 3 }, "--escape-policy fixed --escape-weight 3"],
    [{ alphabetFirst: 32, alphabetLast: 126 }, "--alphabet 32-126"],
    [{ memoryCap: 1 << 20 }, "--memory-limit 1M"],
  ];
  const cases: [Options, string][] = [
    ...adaptive.map(([options, args]): [Options, string] => [
      { engine: "adaptive", ...options },
      `--engine adaptive ${args}`,
    ]),
    [{ engine: "set", symbolBits: 32 }, "--engine set --symbol-bits 32"],
    [{ checksum: false, blockSize: 4096 }, "--no-checksum --block-size 4096"],
  ];
  for (const [options, args] of cases) {
    assertWritesLikeCommand(skewed(20_003), options, args.split(" "));
  }
});

test("byte lanes are those of the command, for every type of item", () => {
  const random = randomFrom(3);
  const numbers = Array.from({ length: 20_011 }, () => 900 + 40 * random() * random());
  const shifted = (bits: number) => numbers.map((number) => BigInt(Math.floor(number * 2 ** bits)));
  for (const [itemType, items] of [
    ["int16", Int16Array.from(numbers)],
    ["float16", Int16Array.from(numbers)],
    ["bfloat16", Int16Array.from(numbers)],
    ["int32", Int32Array.from(numbers)],
    ["float32", Float32Array.from(numbers)],
    ["float64", Float64Array.from(numbers)],
    ...[0, 8, 20, 40].map((bits) => ["int64", BigInt64Array.from(shifted(bits))] as const),
  ] as const) {
    assertWritesLikeCommand(bytesOf(items), { itemType }, ["--items", itemType]);
  }
});

test("both CRCs are right at every length", () => {
  const noise = skewed(20_000, { symbols: 256, first: 0, skew: 0.01 });
  const upTo = (first: number, length: number) => Array.from({ length }, (_, at) => first + at);
  const lengths = [...upTo(0, 1400), ...upTo(8570, 300), 20_000];
  const inputs = lengths.map((length) => noise.subarray(0, length));
  const frames = Buffer.concat(inputs.map((input) => compress(input)));
  assertSame(command(["-d"], frames), Buffer.concat(inputs));
  const members = Buffer.concat(inputs.map((input) => compress(input, { format: "gzip" })));
  assertSame(zlib.gunzipSync(members), Buffer.concat(inputs));
});

test("deflate, zlib and gzip go both ways with Node.js", () => {
  const plain = Buffer.concat([skewed(300_000), new Uint8Array(5_000_000)]);
  for (const [format, pack, unpack] of [
    ["deflate", zlib.deflateRawSync, zlib.inflateRawSync],
    ["zlib", zlib.deflateSync, zlib.inflateSync],
    ["gzip", zlib.gzipSync, zlib.gunzipSync],
  ] as const) {
    assertSame(unpack(compress(plain, { format })), plain, format);
    assertSame(decompress(pack(plain), { format }), plain, format);
  }
});

test("the legacy formats read what their own programs wrote", () => {
  const formats = readdirSync(inShared("legacy/vectors")) as Format[];
  assert.ok(formats.length >= 14);
  for (const format of formats) {
    const table = tableFor(format);
    for (const file of readdirSync(inShared(`legacy/vectors/${format}`))) {
      const plain = readFileSync(inShared(`legacy/inputs/${file.split(".")[0]}`));
      const coded = readFileSync(inShared(`legacy/vectors/${format}/${file}`));
      assertSame(decompress(coded, { format, table, plainSize: plain.length }), plain, file);
      if (table) assertSame(compress(plain, { format, table }), coded, file);
    }
  }
});

test("each format's name means what the command's does", () => {
  const plain = skewed(5000);
  for (const format of huffkit.formats.filter((format) => !tableFor(format))) {
    const native = command(["--format", format], plain);
    assertSame(decompress(native, { format, plainSize: plain.length }), plain, format);
    const args = ["-d", "--format", format, "--size", `${plain.length}`];
    assertSame(command(args, compress(plain, { format })), plain, format);
  }
});

test("no format or status of the header is missing or misnumbered", () => {
  const header = readFileSync(inCheckout("include/huffkit.h"), "utf8");
  const constants = (group: string) =>
    [...header.matchAll(new RegExp(`#define HUFFKIT_${group}_(\\w+) (\\d+)`, "g"))].map(
      ([, name = "", number]) => [name.toLowerCase().replaceAll("_", "-"), Number(number)] as const,
    );
  assert.deepEqual(
    constants("FORMAT"),
    huffkit.formats.map((name, at) => [name, at + 1]),
  );
  for (const [kind, status] of constants("ERROR")) {
    assert.equal(new huffkit.HuffkitError(kind as huffkit.ErrorKind, "").status, status, kind);
  }
});
