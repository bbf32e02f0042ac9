import assert from "node:assert/strict";
import { mkdtempSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { Codec, compress, decompress, init, type MessageOptions, Table } from "huffkit";
import { assertSame, bytesOf, command, ofKind, skewed } from "./support.js";

await init();
const codesOf = (table: Table) => table.entries().map(({ symbol, code }) => `${symbol}:${code}`);

test("tables come from counts, lengths, codes and samples", () => {
  for (const table of [
    Table.fromCounts([4, 0, 1, 1n]),
    Table.fromLengths(Uint8Array.of(1, 0, 2, 2)),
    Table.fromCodes(["0", "", "10", "11"]),
    Table.fromSample(Uint8Array.of(0, 0, 0, 2, 3)),
  ]) {
    assert.deepEqual(codesOf(table), ["0:0", "2:10", "3:11"]);
  }
  const [symbol, code] = [2 ** 32 - 1, "1".repeat(32)];
  const wide = Table.fromCodes(new Map([[symbol, code]]), { symbolBits: 32 });
  assert.deepEqual(wide.entries(), [{ symbol, count: 0, code }]);
  assert.equal(Table.fromCounts([2 ** 40, 1]).entries()[0]?.count, 2 ** 40);
  assert.equal(Table.fromSample(Uint16Array.of(1, 999)).symbolBits, 16);
});

test("a table with every option is the one that the command trains", () => {
  const [sample, path] = [skewed(50_000, { symbols: 250, skew: 9 }), `${mkdtempSync("t")}/table`];
  for (const [options, args] of [
    [{ maxLength: 9, escape: true }, ["--max-length=9"]],
    [
      { method: "shannon-fano", stopSymbol: 256 },
      ["--method=shannon-fano", "--no-escape", "--stop=256"],
    ],
    [{ symbolBits: 16, escape: true }, ["--symbol-bits=16"]],
  ] as const) {
    const table = Table.fromSample(sample, options);
    command(["train", "-f", "-o", path, ...args], sample);
    assertSame(table.save(), readFileSync(path));
    assert.equal(Table.load(readFileSync(path)).id, table.id);
    assertSame(command(["-d", "--table", path], compress(sample, { table })), sample);
  }
});

test("what makes no table is refused", () => {
  assert.throws(() => Table.fromCodes(["0", "01"]), ofKind("invalid-table"));
  assert.throws(() => Table.fromCodes(["0", "12"]), ofKind("invalid-argument"));
  assert.throws(() => Table.fromLengths([1, 257]), ofKind("invalid-argument"));
  assert.throws(() => Table.fromCounts([0.5, 0.5]), ofKind("invalid-argument"));
  assert.throws(() => Table.fromCounts(new Map([[-1, 1]])), ofKind("invalid-argument"));
  assert.throws(() => Table.fromCounts({ 97: 1 } as never), TypeError);
  assert.throws(() => Table.fromSample(new Float64Array(2)), TypeError);
  assert.throws(() => Table.load("symbol,count\n1,2\n"), ofKind("left-out"));
});

test("messages have each ending, order and padding", () => {
  const table = Table.fromCodes(
    new Map([
      [97, "0"],
      [98, "10"],
      [256, "110"],
    ]),
    { stopSymbol: 256 },
  );
  const cases: [string, MessageOptions, number[]][] = [
    ["abb", { plainSize: 3 }, [0b0_10_10_000]],
    ["abb", { plainSize: 3, bitOrder: "lsb-first" }, [0b000_01_01_0]],
    ["bbab", { ending: "padding", paddingBit: 1 }, [0b10_10_0_10_1]],
    ["abb", { ending: "stop" }, [0b0_10_10_110]],
    ["abb", { ending: "stop", spareByte: true }, [0b0_10_10_110, 0]],
    ["a".repeat(45), { ending: "stop" }, [0, 0, 0, 0, 0, 0b110]],
  ];
  for (const [text, options, bytes] of cases) {
    assert.deepEqual([...table.encode(text, options)], bytes);
    assert.equal(Buffer.from(table.decode(Uint8Array.from(bytes), options)).toString(), text);
  }
  const message = table.encode("abb", { ending: "stop" });
  assert.throws(() => table.decode(message), ofKind("missing-size"));
  assert.throws(
    () => table.decode(message, { ending: "stop", plainSize: 2 }),
    ofKind("buffer-too-small"),
  );
  assert.throws(() => table.encode("abc"), ofKind("unknown-symbol"));
  assert.throws(() => table.encode(Int32Array.of(97)), TypeError);
});

test("a message may be far longer than its data, and have wide symbols", () => {
  const long = Table.fromCodes(["1", "0".repeat(32)]);
  assert.equal(long.encode(new Uint8Array(1000).fill(1)).length, 4000);
  const items = Uint16Array.from(skewed(30_000), (byte) => 300 * byte);
  const table = Table.fromSample(items, { stopSymbol: 1 });
  const options = { ending: "stop" } as const;
  assertSame(table.decode(table.encode(items, options), options), bytesOf(items));
});

test("a frame needs its table, which a codec keeps alive", () => {
  const plain = skewed(3000);
  const [table, other] = [Table.fromSample(plain), Table.fromSample("other")];
  const frame = compress(plain, { table });
  assert.throws(() => decompress(frame), ofKind("missing-table"));
  assert.throws(() => decompress(frame, { table: other }), ofKind("wrong-table"));
  using codec = new Codec({ table });
  table.free();
  assert.throws(() => table.encode(plain), ofKind("wrong-state"));
  assert.throws(() => compress(plain, { table }), ofKind("wrong-state"));
  assertSame(codec.decompress(frame), plain);
});
