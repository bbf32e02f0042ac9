import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import {
  Codec,
  CompressionStream,
  compress,
  DecompressionStream,
  decompress,
  formats,
  init,
} from "huffkit";
import { assertSame, ofKind, piecesOf, skewed, tableFor } from "./support.js";

await init();
const plain = skewed(1_500_000);

async function through(stream: CompressionStream, chunks: Iterable<Uint8Array>) {
  const source = new ReadableStream<Uint8Array>({
    start(controller) {
      for (const chunk of chunks) controller.enqueue(chunk);
      controller.close();
    },
  });
  const pieces = [];
  for await (const piece of source.pipeThrough(stream)) pieces.push(piece);
  return Buffer.concat(pieces);
}

test("a stream's bytes do not depend on its chunks", async () => {
  const frame = await through(new CompressionStream(), [plain]);
  assertSame(decompress(frame), plain);
  for (const size of [4099, 256 << 10, 700_001]) {
    assertSame(await through(new CompressionStream(), piecesOf(plain, size)), frame);
    assertSame(await through(new DecompressionStream(), piecesOf(frame, size)), plain);
  }
});

test("the pipelines of Node.js take the streams", async () => {
  const streams = [new CompressionStream(), new DecompressionStream()] as never[];
  const pieces: Uint8Array[] = [];
  const sink = new WritableStream({ write: (piece) => void pieces.push(piece) });
  await pipeline([Readable.from(piecesOf(plain, 99_999)), ...streams, sink as never]);
  assertSame(Buffer.concat(pieces), plain);
});

test("every legacy format streams, empty or not", async () => {
  for (const format of formats) {
    for (const input of [plain.subarray(0, 3000), plain.subarray(0, 0)]) {
      const options = { format, table: tableFor(format), plainSize: input.length };
      const coded = await through(new CompressionStream(options), piecesOf(input, 700));
      assertSame(decompress(coded, options), input, format);
      for (const size of [13, 5000]) {
        const restored = await through(new DecompressionStream(options), piecesOf(coded, size));
        assertSame(restored, input, format);
      }
    }
  }
});

test("joined frames and members are read, and a legacy file's padding is not", async () => {
  const twice = Buffer.concat([plain, plain]);
  const [frame, member, none] = [compress(plain), gzipSync(plain), new Uint8Array(0)];
  assertSame(await through(new DecompressionStream(), [frame, none, frame, none]), twice);
  assertSame(await through(new DecompressionStream(), [Buffer.concat([frame, frame])]), twice);
  assertSame(await through(new DecompressionStream("gzip"), [member, member]), twice);
  const [squeezed, padding] = [compress(plain, { format: "sq" }), new Uint8Array(99).fill(26)];
  assertSame(await through(new DecompressionStream("sq"), [squeezed, padding, padding]), plain);
});

test("bad input fails both sides of a stream", async () => {
  const frame = compress(plain);
  for (const chunks of [[], [frame.subarray(0, -1)], [frame, frame.subarray(0, 2)]]) {
    await assert.rejects(through(new DecompressionStream(), chunks), ofKind("truncated"));
  }
  const limited = new DecompressionStream({ outputLimit: plain.length + 1 });
  await assert.rejects(through(limited, [frame, frame]), ofKind("limit-passed"));

  const { readable, writable } = new DecompressionStream();
  await assert.rejects(writable.getWriter().write("no frame at all"), ofKind("not-a-frame"));
  await assert.rejects(readable.getReader().read(), ofKind("not-a-frame"));
  await assert.rejects(new CompressionStream().writable.getWriter().write(5 as never), TypeError);
});

test("a chunk is decoded only as fast as it is read, and cancelling stops it", async () => {
  const bomb = compress(new Uint8Array(100 << 20));
  const { readable, writable } = new DecompressionStream();
  const writer = writable.getWriter();
  let isWritten = false;
  const writing = writer.write(bomb).then(() => {
    isWritten = true;
  });
  const reader = readable.getReader();
  for (let turn = 0; turn < 20; turn++) await Promise.all([reader.read(), setImmediate()]);
  assert.equal(isWritten, false);
  await reader.cancel(new Error("enough"));
  await assert.rejects(writing, /enough/);
});

test("ending one side of an idle stream tells the other", async () => {
  const [cancelled, aborted] = [new CompressionStream(), new CompressionStream()];
  await cancelled.readable.cancel(new Error("enough"));
  await assert.rejects(cancelled.writable.getWriter().closed, /enough/);
  await aborted.writable.abort(new Error("broken"));
  await assert.rejects(aborted.readable.getReader().read(), /broken/);
});

test("a flushed piece is restored whole, and a codec goes on to the next stream", () => {
  for (const options of [{}, { engine: "adaptive" }, { format: "zlib" }] as const) {
    using sender = new Codec(options);
    using receiver = new Codec(options);
    for (let stream = 0; stream < 2; stream++) {
      for (const size of [1, 0, 300, 512 << 10]) {
        const message = plain.subarray(0, size);
        assertSame(receiver.decompressPiece(sender.compressPiece(message, "block")), message);
      }
      assert.equal(receiver.decompressPiece(sender.compressPiece("", "end"), true).length, 0);
    }
    assert.throws(() => receiver.decompressPiece("not so coded", true));
    receiver.reset();
    assert.equal(receiver.decompressPiece(sender.compress("abc"), true).length, 3);
  }
});
