/** A node's `id` stays with it from step to step, until the tree is built anew. */
export type TreeNode = { id: number /** A table without counts has none. */; weight?: number } & (
  | {
      kind: "branch";
      /** The ids behind bit 0 and bit 1, or null where the code is incomplete. */
      children: [number | null, number | null];
    }
  | { kind: "symbol"; symbol: number }
  | {
      kind: "set";
      size: number;
      /** The first and the last symbol of each range. A large set lists only its first ranges. */
      ranges: [number, number][];
    }
  // The way to a new symbol, the end symbol, and a branch whose children are left out.
  | { kind: "escape" | "stop" | "cut" }
);

/** The root comes first. */
export type Tree = TreeNode[];

/** One change to a tree. */
export interface Step {
  /** Such as "split", "swap" or "migrate". Later versions may add others. */
  kind: string;
  /** The ids of the nodes concerned. */
  nodes: number[];
  /** The tree after the step. */
  tree: Tree;
}

export interface TracedSymbol {
  symbol: number;
  /** The digits of all the bits written, in the order sent. */
  bits: string;
  /** The ids from the root to the leaf. Any bits after this path name the symbol. */
  path: number[];
  /** The tree with which the symbol was coded. */
  tree: Tree;
  steps: Step[];
}

export interface Trace {
  /** The number of symbols in all the data. */
  length: number;
  /** The place of the first symbol told. */
  first: number;
  /** The bits written before that symbol. */
  offset: number;
  /** The tree before that symbol. */
  tree: Tree;
  symbols: TracedSymbol[];
}

export interface TraceOptions {
  /** The place of the first symbol to tell. Default 0. */
  first?: number | undefined;
  /** How many to tell. Default all. Each step holds a whole tree, so ask for a few at a time. */
  count?: number | undefined;
  /** Cuts each tree to its top nodes, and the way to those that a step names. Default 0, for all. */
  maxNodes?: number | undefined;
}
