// Turns a symbol's trace into scenes: one for its bits, and one for each change to the tree.

import type { Step, TreeNode } from "huffkit";
import { html } from "./dom.js";
import type { Tree, View } from "./protocol.js";
import { type Alphabet, count, leafLabel, number, symbolLabel } from "./words.js";

type Phrase = (string | Node)[];

export interface Scene {
  title: string;
  text: Phrase;
  tree: Tree;
  /** The nodes of the path that was sent, from the root down. */
  path: readonly number[];
  /** The nodes that the step changed. */
  marked: readonly number[];
  /** How the first two of them are linked in the picture. */
  arrow?: "one-way" | "two-way" | undefined;
  /** Whether the change goes on from the first of them to the root. */
  climbs?: boolean;
}

export function scenesOf(view: View, alphabet: Alphabet): Scene[] {
  const { traced } = view;
  const cell = view.cells[view.index - view.firstCell];
  if (!traced || !cell) return [endScene(view)];

  const symbol = html("bdi", { class: "symbol" }, symbolLabel(cell.symbol, alphabet));
  const leaf = traced.tree.find((node) => node.id === traced.path.at(-1));
  const path = html("code", { class: "path" }, cell.path);
  const extra = html("code", { class: "extra" }, cell.extra);

  let text: Phrase;
  if (!traced.bits) text = [symbol, " is the only choice, and takes no bits."];
  else if (!cell.extra) text = [symbol, " is sent as the path to its leaf: ", path, "."];
  else if (leaf?.kind === "set" && cell.path)
    text = [
      symbol,
      " is sent as the path to its set, ",
      path,
      ", and its index there, ",
      extra,
      ".",
    ];
  else if (leaf?.kind === "set")
    text = ["There is only one set, so ", symbol, " is sent as its index there: ", extra, "."];
  else if (cell.path)
    text = [
      symbol,
      " has no leaf. The path to NYT, ",
      path,
      ", says so, and ",
      extra,
      " spells it out.",
    ];
  else text = ["There is no path to choose, so ", symbol, " is sent as ", extra, "."];

  const scenes: Scene[] = [
    { title: "Send", text, tree: traced.tree, path: traced.path, marked: [] },
  ];
  let before: Tree = traced.tree;
  for (const step of traced.steps) {
    scenes.push({
      title: `${step.kind.charAt(0).toUpperCase()}${step.kind.slice(1)}`,
      text: describe(step, before, alphabet),
      tree: step.tree,
      path: [],
      marked: step.nodes,
      arrow: step.kind === "swap" ? "two-way" : step.kind === "migrate" ? "one-way" : undefined,
      climbs: step.kind === "raise" || step.kind === "lower",
    });
    before = step.tree;
  }
  return scenes;
}

function endScene({ length, offset, headerBits, tree }: View): Scene {
  const text =
    length === 0
      ? "There are no symbols yet. Type some text, or drop a file."
      : `The tree after ${count(length, "symbol")}, which took ${count(offset - headerBits, "bit")}. Play or step to see each one sent.`;
  return { title: "End", text: [text], tree, path: [], marked: [] };
}

function describe(step: Step, before: Tree, alphabet: Alphabet): Phrase {
  const [first, second] = step.nodes;
  const find = (tree: Tree, id: number | undefined) => tree.find((node) => node.id === id);
  const was = (id: number | undefined) => name(find(before, id) ?? find(step.tree, id), alphabet);
  const now = (id: number | undefined) => name(find(step.tree, id) ?? find(before, id), alphabet);

  switch (step.kind) {
    case "split": {
      const branch = find(step.tree, first);
      const old =
        branch?.kind === "branch" ? branch.children.find((id) => id !== second) : undefined;
      return [
        "A new branch takes the place of ",
        ...was(old ?? undefined),
        ", and holds it and ",
        ...now(second),
        ", which is new.",
      ];
    }
    case "swap":
      return ["Two nodes change places: ", ...now(first), " and ", ...now(second), "."];
    case "slide":
      return [
        "A slide takes ",
        ...now(first),
        " past a block of nodes, as far as ",
        ...now(second),
        ".",
      ];
    case "raise":
      return [
        "The climb to the root is over: ",
        ...now(first),
        " and every node above it weigh one more.",
      ];
    case "lower":
      return [
        "The climb to the root is over: ",
        ...now(first),
        " and every node above it weigh one less.",
      ];
    case "remove":
      return [
        "With no weight left, ",
        ...was(first),
        " goes. Its sibling takes their parent's place.",
      ];
    case "migrate":
      if (first === undefined) return ["The symbol moves to its new rank."];
      if (first === second)
        return [
          "The only symbol of ",
          ...now(first),
          " has a new count, and the set goes along with it.",
        ];
      return [
        "A symbol migrates from ",
        ...was(first),
        " to ",
        ...now(second),
        find(before, second) ? "." : ", which is new.",
      ];
    case "halve":
      return ["All weights are halved, and the tree is built anew."];
    case "rebuild":
      return ["The tree is built anew from the weights."];
    case "restart":
      return ["The model has reached its memory cap, and starts afresh."];
    default:
      return ["The tree changes."];
  }
}

function name(node: TreeNode | undefined, alphabet: Alphabet): Phrase {
  if (!node) return ["a node"];
  if (node.kind === "branch" || node.kind === "cut") {
    return [node.weight === undefined ? "a branch" : `a branch of weight ${number(node.weight)}`];
  }
  return [
    node.kind === "set" ? "set " : "leaf ",
    html("bdi", { class: "symbol" }, leafLabel(node, alphabet)),
  ];
}
