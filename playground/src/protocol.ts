// What the page and its worker say to each other.

import type { Format, Options, TracedSymbol, TreeNode } from "huffkit";

/** The most that the page takes in, and the most that it lets a file restore to. */
export const SIZE_LIMIT = 64 * 2 ** 20;

/** The most nodes that the worker gives of a tree. Every tree of bytes has fewer. */
export const NODE_LIMIT = 1023;

export type Settings = Pick<
  Options,
  | "engine"
  | "algorithm"
  | "format"
  | "symbolBits"
  | "escapePolicy"
  | "escapeWeight"
  | "window"
  | "name"
>;

/** Root first. */
export type Tree = readonly TreeNode[];

export interface Job {
  input: Blob | string;
  settings: Settings;
  table: Blob | undefined;
  /** The file that the input was restored from, to compare the output with. */
  original: Blob | undefined;
}

export interface Summary {
  plainSize: number;
  symbols: number;
  distinct: number;
  entropyBits: number;
  output: Blob;
  /** Where the output first differs from the job's original, if it does. */
  difference: number | undefined;
}

/** A symbol's bits, as the tape shows them. */
export interface Cell {
  symbol: number;
  path: string;
  extra: string;
}

/** All that is shown of one symbol, or of the end, whose index is `length`. */
export interface View {
  index: number;
  length: number;
  /** The bits written before this symbol, of which `headerBits` precede the first code. */
  offset: number;
  headerBits: number;
  tree: Tree;
  traced: TracedSymbol | undefined;
  /** The symbol and its neighbours, from number `firstCell` on. */
  cells: Cell[];
  firstCell: number;
}

export interface Restoration {
  file: Blob;
  /** Without it, the file must be a frame or have a magic number. */
  format: Format | undefined;
  plainSize: number | undefined;
  table: Blob | undefined;
}

export interface Restored {
  plain: Blob;
  settings: Settings;
}

export interface Calls {
  load(job: Job): Promise<Summary>;
  view(index: number): Promise<View>;
  recognise(file: Blob): Promise<boolean>;
  restore(restoration: Restoration): Promise<Restored>;
}

export interface Request {
  id: number;
  call: keyof Calls;
  argument: unknown;
}

export type Reply = { id: number } & ({ result: unknown } | { kind: string; message: string });

/** An error for the user to read. Its kind is the library's, or one of the page's own. */
export class Failure extends Error {
  constructor(
    readonly kind: string,
    message: string,
  ) {
    super(message);
  }
}
