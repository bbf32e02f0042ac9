import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import {
  Codec,
  compress,
  decompress,
  detectFormat,
  formats,
  frameInfo,
  HuffkitError,
  init,
  type Options,
} from "huffkit";
import { assertSame, bytesOf, ofKind, randomFrom, skewed, tableFor } from "./support.js";

await init();
const plain = skewed(100_000);

test("every kind of data stands for its bytes", () => {
  const shared = new Uint8Array(new SharedArrayBuffer(3));
  shared.set([1, 2, 3]);
  const bytes = Uint8Array.of(0, 1, 2, 3, 4);
  for (const data of [
    "\x01\x02\x03",
    Buffer.from([1, 2, 3]),
    bytes.subarray(1, 4),
    new DataView(bytes.buffer, 1, 3),
    bytes.buffer.slice(1, 4),
    shared.buffer,
    runInNewContext("Uint8Array.of(1, 2, 3)"),
    runInNewContext("Uint8Array.of(1, 2, 3).buffer"),
  ]) {
    assert.deepEqual(decompress(compress(data)), Uint8Array.of(1, 2, 3));
  }
  assert.equal(decompress(compress("")).length, 0);
  for (const wrong of [[1, 2, 3], 3, null, undefined, {}, new Blob([])]) {
    assert.throws(() => compress(wrong as never), TypeError);
  }
});

test("a typed array's kind gives the width and the item type", () => {
  const numbers = Array.from(plain, (byte) => 1000 * byte + 1 / byte);
  for (const [items, options] of [
    [Int16Array.from(numbers), { symbolBits: 16 }],
    [Uint32Array.from(numbers), { symbolBits: 32 }],
    [Float32Array.from(numbers), { symbolBits: 32, itemType: "float32" }],
    [Float64Array.from(numbers), { itemType: "float64" }],
    [BigInt64Array.from(plain, BigInt), { itemType: "int64" }],
  ] as const) {
    assertSame(compress(items), compress(bytesOf(items), options));
    assert.ok(compress(items).length < compress(bytesOf(items)).length);
    assertSame(
      decompress(compress(items.subarray(1, 99), { engine: "set" })),
      bytesOf(items.slice(1, 99)),
    );
    assert.equal(frameInfo(compress(items, { symbolBits: 8 })).symbolBits, 8);
  }
});

test("a result has a buffer of its own", () => {
  const restored = decompress(compress(plain));
  decompress(compress(new Uint8Array(40 << 20)));
  assertSame(new Uint8Array(restored.buffer), plain);
});

test("headers and magic numbers are read", () => {
  const info = frameInfo(compress(plain, { engine: "set", symbolBits: 16 }));
  assert.deepEqual(info, { engine: "set", symbolBits: 16, contentSize: plain.length });
  assert.equal(frameInfo(new Codec().compressPiece(plain, "block")).contentSize, undefined);
  assert.throws(() => frameInfo("no frame"), ofKind("not-a-frame"));
  assert.equal(detectFormat(compress(plain, { format: "pack" })), "pack");
  assert.equal(detectFormat(compress(plain)), undefined);
  assert.ok(Buffer.from(compress("", { format: "sq", name: "A.TXT" })).includes("A.TXT\0"));
});

test("bad input is an error that names its cause", () => {
  const frame = compress(plain);
  assert.throws(() => decompress(frame.subarray(0, -1)), ofKind("truncated"));
  assert.throws(() => decompress(""), ofKind("truncated"));
  assert.throws(() => decompress(Buffer.concat([frame, plain])), ofKind("not-a-frame"));
  const spoilt = frame.map((byte, at) => (at === frame.length - 1 ? ~byte : byte));
  assert.throws(() => decompress(spoilt), ofKind("checksum-mismatch"));
  assert.throws(() => decompress(plain, { format: "bcl" }), ofKind("missing-size"));
  assert.throws(() => compress(plain, { format: "teeworlds" }), ofKind("missing-table"));
  assert.throws(() => compress("~", { engine: "set", alphabetLast: 99 }), /126/);
  assertSame(decompress(frame), plain);
});

test("damage never traps the module", () => {
  const [random, short] = [randomFrom(5), plain.subarray(0, 3000)];
  const cases: Options[] = [
    ...formats.map((format) => ({ format, table: tableFor(format), plainSize: short.length })),
    ...([8, 16, 32] as const).flatMap((symbolBits): Options[] => [
      { symbolBits },
      { symbolBits, engine: "set" },
      { symbolBits, engine: "adaptive" },
      { symbolBits, engine: "adaptive", algorithm: "batch" },
    ]),
    { itemType: "float32" },
  ];
  for (const options of cases) {
    using codec = new Codec({ ...options, outputLimit: 1 << 20 });
    const coded = codec.compress(short);
    for (let round = 0; round < 150; round++) {
      const damaged = coded.slice();
      damaged[Math.floor(random() ** 4 * coded.length)] = random() * 256;
      try {
        const restored = codec.decompress(damaged);
        if (!options.format) assertSame(restored, short);
      } catch (error) {
        assert.ok(error instanceof HuffkitError, `${JSON.stringify(options)}: ${error}`);
      }
    }
  }
});

test("the output limit holds, whether or not the size is stated", () => {
  const zeros = new Uint8Array(1 << 20);
  for (const format of [undefined, "gzip", "sq"] as const) {
    const coded = compress(zeros, { format });
    const within = (outputLimit: number) => decompress(coded, { format, outputLimit });
    assert.throws(() => within(zeros.length - 1), ofKind("limit-passed"));
    for (const limit of [zeros.length, zeros.length, Infinity]) assertSame(within(limit), zeros);
  }
});

test("a wrong option is refused, also after a call that had none", () => {
  compress(plain);
  for (const options of [
    { engine: "fast" },
    { format: "zip" },
    { format: "pack", engine: "set" },
    { symbolBits: 12 },
    { symbolBits: 2 ** 32 + 8 },
    { checksum: 0 },
    { blockSize: 5 },
    { outputLimit: Number.NaN },
    { outputLimit: -1 },
    { plainSize: 1.5 },
    { engine: "set", window: 2 ** 32 + 5 },
    { engine: "set", prior: [{ first: -1, last: 1, weight: 1 }] },
  ]) {
    assert.throws(() => compress(plain, options as never), ofKind("invalid-argument"));
  }
  for (const options of [{ output_limit: 1 }, { blockSize: "4096" }, { table: {} }, "gzip", 9]) {
    assert.throws(() => compress(plain, options as never), TypeError);
    assert.throws(() => compress(new Float32Array(1), options as never), TypeError);
  }
});

test("options that change between calls are heeded", () => {
  const options = { checksum: true };
  const checked = compress(plain, options);
  options.checksum = false;
  assert.equal(compress(plain, options).length, checked.length - 4);
});

test("a prior is needed to read, unless it is sent", () => {
  const options = { engine: "set", prior: [{ first: 97, last: 122, weight: 50 }] } as const;
  const frame = compress("primed", options);
  assert.equal(Buffer.from(decompress(frame, options)).toString(), "primed");
  assert.throws(() => decompress(frame), ofKind("missing-table"));
  assert.equal(decompress(compress("primed", { ...options, sendPrior: true })).length, 6);
});

test("a codec counts until it is reset, and is refused once freed", () => {
  const codec = new Codec({ countSymbols: true });
  const codedBytes = codec.compress("aabc").length + codec.compress("aabc").length;
  const totals = { plainBytes: 8, codedBytes, symbols: 8, codedBits: 8 * codedBytes };
  assert.deepEqual(codec.statistics(), { ...totals, distinct: 3, entropyBits: 12 });
  codec.reset();
  assert.equal(codec.statistics().symbols, 0);
  assert.equal(new Codec().statistics().entropyBits, undefined);
  codec.free();
  codec.free();
  assert.throws(() => codec.compress(""), ofKind("wrong-state"));
});
