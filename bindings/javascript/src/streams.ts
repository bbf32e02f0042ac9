import { type Bytes, bytesOf, type Data } from "./data.js";
import { newCodec } from "./handles.js";
import type { Format, Options } from "./options.js";
import { flushes, Pieces } from "./pieces.js";

/** The bytes that may wait for the reader before the writer has to. */
const QUEUE_SIZE = 1 << 20;

/** A `TransformStream` would queue all that a chunk decodes to, which may be gigabytes. */
function open(
  settings: Options | Format,
  code: (pieces: Pieces, bytes: Uint8Array, last: boolean) => Iterable<Bytes>,
): [ReadableStream<Bytes>, WritableStream<Data>] {
  const options = typeof settings === "string" ? { format: settings } : settings;
  const handle = newCodec(options);
  const pieces = new Pieces(handle, options.format !== undefined);
  const queue = new TransformStream<Bytes, Bytes>(undefined, undefined, {
    highWaterMark: QUEUE_SIZE,
    size: (bytes) => bytes.length,
  });
  const writer = queue.writable.getWriter();
  const pass = async (data: Data, last: boolean) => {
    try {
      for (const bytes of code(pieces, bytesOf(data), last)) await writer.write(bytes);
    } catch (error) {
      await writer.abort(error);
      throw error;
    }
  };
  const writable = new WritableStream<Data>({
    start(controller) {
      // However the stream ends, the queue ends with it.
      writer.closed.catch((reason) => controller.error(reason)).finally(() => handle.free());
    },
    write: (data) => pass(data, false),
    close: () => pass(new Uint8Array(0), true).then(() => writer.close()),
    abort: (reason) => writer.abort(reason),
  });
  return [queue.readable, writable];
}

/** Compresses the chunks that are written to it into one frame, or into a legacy format. */
export class CompressionStream {
  readonly readable: ReadableStream<Bytes>;
  readonly writable: WritableStream<Data>;

  /** A name stands for `{ format: name }`. The chunks' type does not set the width. */
  constructor(options: Options | Format = {}) {
    [this.readable, this.writable] = open(options, (pieces, bytes, last) =>
      pieces.compress(bytes, flushes.indexOf(last ? "end" : "none")),
    );
  }
}

/**
 * Restores all the frames that are written to it, or a file of a legacy format. Data comes before
 * its checksum is reached: trust it once the stream has closed.
 */
export class DecompressionStream {
  readonly readable: ReadableStream<Bytes>;
  readonly writable: WritableStream<Data>;

  /** A name stands for `{ format: name }`. */
  constructor(options: Options | Format = {}) {
    [this.readable, this.writable] = open(options, (pieces, bytes, last) =>
      pieces.decompress(bytes, last),
    );
  }
}
