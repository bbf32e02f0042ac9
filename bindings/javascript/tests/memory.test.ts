// These tests take most of the module's 4 GiB through its own allocator. Untouched pages cost nothing.

import assert from "node:assert/strict";
import { mock, test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Codec, compress, decompress, formats, init, type Options, Table } from "huffkit";
import { assertSame, ofKind, skewed } from "./support.js";

const instantiate = mock.method(WebAssembly, "instantiate");
await init();
const instance = (await instantiate.mock.calls[0]?.result) as unknown as WebAssembly.Instance;
const module = instance.exports as {
  huffkit_wasm_allocate(size: number): number;
  huffkit_wasm_release(at: number, size: number): void;
  memory: WebAssembly.Memory;
};
const plain = skewed(300_000);

/** Leaves only `room` bytes free, at the top of the memory. Gives the call that ends this. */
function leaveOnly(room: number): () => void {
  const blocks: [number, number][] = [];
  const take = (size: number) => {
    const at = module.huffkit_wasm_allocate(size) >>> 0;
    return at !== 0 && blocks.push([at, size]);
  };
  while (take(16 << 20));
  const highest = blocks.sort(([a], [b]) => a - b).pop() ?? assert.fail("no memory");
  for (let size = 8 << 20; size >= 1; size /= 2) while (take(size));
  module.huffkit_wasm_release(...highest);
  if (room < highest[1]) assert.ok(take(highest[1] - room));
  return () => {
    for (const block of blocks) module.huffkit_wasm_release(...block);
  };
}

test("repeated calls, failed ones too, leak nothing", () => {
  const frame = compress(plain);
  const work = (round: number) => {
    decompress(compress(plain, { blockSize: 4096 * (1 + (round % 9)) }));
    assert.throws(() => decompress(frame.subarray(0, -1)));
    using table = Table.fromSample("a");
    assert.throws(() => compress(plain, { table, window: -1 }));
    using codec = new Codec();
    codec.decompressPiece(frame);
  };
  for (let round = 0; round < 20; round++) work(round);
  const before = module.memory.buffer.byteLength;
  for (let round = 0; round < 100; round++) work(round);
  assert.ok(module.memory.buffer.byteLength < before + (3 << 20));
});

test("the garbage collector frees the codecs that nobody did", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const before = module.memory.buffer.byteLength;
  for (let round = 0; round < 20; round++) {
    new Codec({ format: "pack" }).compressPiece(new Uint8Array(4 << 20));
    await setImmediate();
    collect();
    await setImmediate();
  }
  assert.ok(module.memory.buffer.byteLength < before + (40 << 20));
});

test("a size that no memory can hold is refused", () => {
  const frame = compress(new Uint8Array(4 << 20), { blockSize: 4 << 20 });
  for (const count of [512, 1025]) {
    const frames = Buffer.concat(new Array(count).fill(frame));
    assert.throws(() => decompress(frames), ofKind("no-memory"));
  }
  const table = Table.fromCodes(["0", "1"]);
  assert.throws(() => table.decode("a", { plainSize: 2 ** 32 + 8 }), ofKind("no-memory"));
});

test("everything works at addresses above 2 GiB", () => {
  const expected = compress(plain, { engine: "set" });
  const release = leaveOnly(16 << 20);
  assert.ok(module.memory.buffer.byteLength > 2 ** 31);
  using table = Table.load(Table.fromCounts(new Array(256).fill(1)).save());
  assert.equal(table.entries()[255]?.code, "11111111");
  using codec = new Codec({ engine: "set" });
  assertSame(codec.compress(plain), expected);
  assertSame(codec.decompressPiece(expected, true), plain);
  assertSame(decompress(compress(plain, { table }), { table }), plain);
  assertSame(decompress(compress(plain, { blockSize: 50_000 })), plain);
  assert.throws(() => codec.decompress(expected.subarray(0, -1)), /truncated/);
  release();
});

test("wherever memory runs out, it is an exception, and the module works on", () => {
  const input = plain.subarray(0, 20_000);
  const cases: Options[] = [
    {},
    { symbolBits: 16 },
    { engine: "set", symbolBits: 32 },
    { engine: "adaptive", symbolBits: 16 },
    { engine: "adaptive", algorithm: "batch" },
    ...formats.slice(3).map((format) => ({ format, plainSize: input.length })),
  ];
  const roundTrip = (options: Options) => {
    using codec = new Codec(options);
    assertSame(codec.decompress(codec.compress(input)), input);
  };
  let failures = 0;
  for (let room = 64; room < 2 << 20; room = Math.ceil(room * 2.1)) {
    const release = leaveOnly(room);
    for (const options of cases) {
      try {
        roundTrip(options);
      } catch (error) {
        failures += Number(ofKind("no-memory")(error));
      }
    }
    assert.throws(() => compress(new Uint8Array(4 << 20)), ofKind("no-memory"));
    release();
  }
  assert.ok(failures > 5 * cases.length);
  cases.forEach(roundTrip);
});
