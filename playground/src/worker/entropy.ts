import type { Summary } from "../protocol.js";

type Measures = Pick<Summary, "symbols" | "distinct" | "entropyBits">;

/** The library's statistics give whole bits, which is too coarse for a word or two. */
export function measure(plain: Uint8Array, symbolBits: 8 | 16 | 32): Measures {
  const symbols = Math.floor(plain.length / (symbolBits / 8));
  const measures = { symbols, distinct: 0, entropyBits: 0 };
  const add = (count: number) => {
    if (count === 0) return;
    measures.distinct++;
    measures.entropyBits += count * Math.log2(symbols / count);
  };

  if (symbolBits === 32) {
    const sorted = new Uint32Array(plain.buffer, plain.byteOffset, symbols).toSorted();
    for (let start = 0, end = 1; end <= symbols; end++) {
      if (sorted[end] === sorted[start]) continue;
      add(end - start);
      start = end;
    }
  } else {
    const values =
      symbolBits === 8 ? plain : new Uint16Array(plain.buffer, plain.byteOffset, symbols);
    countValues(values).forEach(add);
  }
  return measures;
}

export function countValues(values: Uint8Array | Uint16Array): Uint32Array {
  const counts = new Uint32Array(256 ** values.BYTES_PER_ELEMENT);
  for (let at = 0; at < values.length; at++) {
    const value = values[at] ?? 0;
    counts[value] = (counts[value] ?? 0) + 1;
  }
  return counts;
}
