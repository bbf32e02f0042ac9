// One input under one coder: its output, and any of its steps.

import { Codec, Table, type Trace, type TracedSymbol } from "huffkit";
import { needsTable } from "../coders.js";
import {
  type Cell,
  type Job,
  NODE_LIMIT,
  type Settings,
  type Summary,
  type View,
} from "../protocol.js";
import { countValues, measure } from "./entropy.js";
import { forDownload, read } from "./files.js";
import { readTable } from "./tables.js";

/** A trace codes the input from its start, so it is asked for this many symbols at a time. */
const TRACE_SYMBOLS = 50;

export class Coding {
  readonly #plain: Uint8Array;
  readonly #symbolBits: 8 | 16 | 32;
  readonly #codec: Codec;
  #start: Trace | undefined;
  #trace: Trace | undefined;

  static async open({ input, settings, table }: Job): Promise<Coding> {
    const plain =
      typeof input === "string" ? encodeText(input, settings.symbolBits) : await read(input);
    if (!needsTable(settings.format)) return new Coding(plain, settings, undefined);
    const codes = table ? await readTable(table, true) : tableOfInput(plain);
    try {
      return new Coding(plain, settings, codes);
    } finally {
      codes.free();
    }
  }

  private constructor(plain: Uint8Array, settings: Settings, table: Table | undefined) {
    this.#plain = plain;
    this.#symbolBits = settings.symbolBits ?? 8;
    this.#codec = new Codec({ ...settings, table });
  }

  async compress(original: Blob | undefined): Promise<Summary> {
    const output = this.#codec.compress(this.#plain);
    return {
      plainSize: this.#plain.length,
      ...measure(this.#plain, this.#symbolBits),
      output: forDownload(output),
      difference: original && firstDifference(output, await read(original)),
    };
  }

  view(wanted: number): View {
    this.#start ??= this.#codec.trace(this.#plain, { first: 0, count: 0, maxNodes: 1 });
    const { length, offset: headerBits } = this.#start;
    const index = Math.min(wanted, length);

    const shown = Math.max(0, Math.min(index, length - 1));
    const first = shown - (shown % TRACE_SYMBOLS);
    if (this.#trace?.first !== first) {
      this.#trace = this.#codec.trace(this.#plain, {
        first,
        count: TRACE_SYMBOLS,
        maxNodes: NODE_LIMIT,
      });
    }
    const { symbols } = this.#trace;

    const earlier = symbols.slice(0, index - first);
    const previous = earlier.at(-1);
    const traced = symbols[index - first];
    return {
      index,
      length,
      offset: earlier.reduce((sum, each) => sum + each.bits.length, this.#trace.offset),
      headerBits,
      tree: traced?.tree ?? previous?.steps.at(-1)?.tree ?? previous?.tree ?? this.#trace.tree,
      traced,
      cells: symbols.map(toCell),
      firstCell: first,
    };
  }

  free(): void {
    this.#codec.free();
  }
}

function toCell({ symbol, bits, path }: TracedSymbol): Cell {
  const depth = Math.max(0, path.length - 1);
  return { symbol, path: bits.slice(0, depth), extra: bits.slice(depth) };
}

/** UTF-8, UTF-16 or UTF-32, so that a wide symbol is a character. */
function encodeText(text: string, symbolBits: Settings["symbolBits"]): Uint8Array {
  if (symbolBits === 16)
    return new Uint8Array(Uint16Array.from(text.split(""), (unit) => unit.charCodeAt(0)).buffer);
  if (symbolBits === 32)
    return new Uint8Array(Uint32Array.from(text, (point) => point.codePointAt(0) ?? 0).buffer);
  return new TextEncoder().encode(text);
}

/** Stands in for a game's counts, to show how its format makes a tree. */
function tableOfInput(plain: Uint8Array): Table {
  return Table.fromCounts(countValues(plain).map((count) => count + 1));
}

function firstDifference(ours: Uint8Array, theirs: Uint8Array): number | undefined {
  const index = ours.findIndex((byte, at) => byte !== theirs[at]);
  if (index >= 0) return index;
  return ours.length < theirs.length ? ours.length : undefined;
}
