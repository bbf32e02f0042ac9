// Chooses the nodes to draw, and places them.

import { hierarchy, tree as tidyTree } from "d3-hierarchy";
import type { TreeNode } from "huffkit";
import type { Tree } from "../protocol.js";
import { type Alphabet, leafLabel, shortNumber } from "../words.js";

export const LEVEL_HEIGHT = 60;
const GAP = 14;

/** The advance of a monospaced letter, in the sizes of style/tree.css. */
const LABEL_LETTER = 9.1;
const WEIGHT_LETTER = 7.9;

export interface Place {
  node: TreeNode;
  /** A folded node stands for its whole subtree. */
  shape: "branch" | "leaf" | "folded";
  label: string;
  weight: string;
  width: number;
  x: number;
  y: number;
  parent: number | undefined;
  bit: number;
}

export interface Layout {
  places: Map<number, Place>;
  left: number;
  right: number;
  bottom: number;
}

export function childrenOf(node: TreeNode): readonly (number | null)[] {
  return node.kind === "branch" ? node.children : [];
}

export function parentsOf(tree: Tree): Map<number | null, number> {
  return new Map(tree.flatMap((node) => childrenOf(node).map((child) => [child, node.id])));
}

/** The branches to unfold: those above `needed`, then others level by level while `budget` nodes last. */
function unfolded(
  tree: Tree,
  nodes: Map<number | null, TreeNode>,
  needed: readonly number[],
  budget: number,
) {
  const parents = parentsOf(tree);
  const open = new Set<number>();
  for (const id of needed) {
    for (let above = parents.get(id); above !== undefined; above = parents.get(above))
      open.add(above);
  }
  const queue = tree.slice(0, 1);
  for (const node of queue) {
    if (node.kind !== "branch") continue;
    if (2 * open.size + 3 <= budget) open.add(node.id);
    if (open.has(node.id)) queue.push(...node.children.flatMap((id) => nodes.get(id) ?? []));
  }
  return open;
}

/** Moves the nodes apart sideways. */
export function spread(layout: Layout, factor: number): void {
  for (const place of layout.places.values()) place.x *= factor;
  layout.left *= factor;
  layout.right *= factor;
}

export function layOut(
  tree: Tree,
  needed: readonly number[],
  budget: number,
  alphabet: Alphabet,
): Layout {
  const layout: Layout = { places: new Map(), left: 0, right: 0, bottom: 0 };
  const [root] = tree;
  if (!root) return layout;
  const nodes = new Map<number | null, TreeNode>(tree.map((node) => [node.id, node]));
  const open = unfolded(tree, nodes, needed, budget);

  function place(node: TreeNode, parent: number | undefined, bit: number): Place {
    const isLeaf = node.kind !== "branch" && node.kind !== "cut";
    const label = leafLabel(node, alphabet);
    const weight = node.weight === undefined ? "" : shortNumber(node.weight);
    // East Asian letters and emoji are about twice as wide as others.
    const letters = [...label].reduce((sum, letter) => sum + (letter >= "\u2e80" ? 1.8 : 1), 0);
    const width = Math.max(30, letters * LABEL_LETTER + 12, weight.length * WEIGHT_LETTER + 12);
    const shape = isLeaf ? "leaf" : open.has(node.id) ? "branch" : "folded";
    return { node, shape, label, weight, width, x: 0, y: 0, parent, bit };
  }

  // An unused code keeps its place as `undefined`, so that its sibling leans to the right side.
  const below = (above: Place | undefined) =>
    above?.shape === "branch"
      ? childrenOf(above.node).map((id, bit) => {
          const child = nodes.get(id);
          return child && place(child, above.node.id, bit);
        })
      : undefined;
  const placed = tidyTree<Place | undefined>()
    .nodeSize([1, LEVEL_HEIGHT])
    .separation(
      (a, b) =>
        ((a.data?.width ?? 30) + (b.data?.width ?? 30)) / 2 +
        (a.parent === b.parent ? 1.6 : 1) * GAP,
    )(hierarchy<Place | undefined>(place(root, undefined, 0), below));

  for (const { data, x, y } of placed) {
    if (!data) continue;
    layout.places.set(data.node.id, { ...data, x, y });
    layout.left = Math.min(layout.left, x - data.width / 2);
    layout.right = Math.max(layout.right, x + data.width / 2);
    layout.bottom = Math.max(layout.bottom, y);
  }
  return layout;
}
