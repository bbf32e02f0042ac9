/** A typed array, a `Buffer`, a `DataView` or a buffer. A string stands for its UTF-8. */
export type Data = ArrayBufferView | ArrayBufferLike | string;

/** A result. It fills a buffer of its own, so any typed array can view that. */
export type Bytes = Uint8Array<ArrayBuffer>;

/** Such as "Float32Array". Unlike `instanceof`, it holds for a value from another frame. */
export const typeOf = (value: unknown): string =>
  Object.prototype.toString.call(value).slice("[object ".length, -1);

export function bytesOf(data: Data): Uint8Array {
  if (data instanceof Uint8Array) return data;
  if (typeof data === "string") return new TextEncoder().encode(data);
  if (ArrayBuffer.isView(data)) {
    return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  }
  if (typeOf(data).endsWith("ArrayBuffer")) return new Uint8Array(data);
  throw new TypeError(`the data must be a typed array, a buffer or a string, not ${typeOf(data)}`);
}

/** The bits in each item of a typed array, and 8 for any other data. */
export const itemBits = (data: Data): number =>
  8 * ((data as Partial<Uint8Array> | undefined)?.BYTES_PER_ELEMENT ?? 1);
