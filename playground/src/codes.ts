// The table of a tree's codes.

import type { TreeNode } from "huffkit";
import { html, part, say } from "./dom.js";
import type { Tree } from "./protocol.js";
import type { Scene } from "./story.js";
import { childrenOf } from "./tree/layout.js";
import { type Alphabet, count, hex, leafLabel, number } from "./words.js";

/** The shortest codes first. */
function leavesOf(tree: Tree): { node: TreeNode; code: string }[] {
  const nodes = new Map<number | null, TreeNode>(tree.map((node) => [node.id, node]));
  const queue = tree.slice(0, 1).map((node) => ({ node, code: "" }));
  for (const { node, code } of queue) {
    for (const [bit, id] of childrenOf(node).entries()) {
      const child = nodes.get(id);
      if (child) queue.push({ node: child, code: code + bit });
    }
  }
  return queue.filter(({ node }) => node.kind !== "branch" && node.kind !== "cut");
}

function emptyRow(): HTMLElement {
  const cells = Array.from({ length: 4 }, () => html("td", {}));
  return html("tr", {}, html("th", { scope: "row" }), ...cells);
}

/** A step changes few cells, and laying out hundreds of new rows is slow, so the rows are kept. */
export function showCodes({ tree, path, marked }: Scene, alphabet: Alphabet): void {
  const body = part("codes");
  const leaves = leavesOf(tree);
  const rows = [...body.children];
  for (const row of rows.splice(leaves.length)) row.remove();

  for (const [at, { node, code }] of leaves.entries()) {
    const row = rows[at] ?? body.appendChild(emptyRow());
    const texts = [
      leafLabel(node, alphabet, 12),
      node.kind === "symbol" ? hex(node.symbol) : "",
      node.weight === undefined ? "" : number(node.weight),
      String(code.length),
      code,
    ];
    for (const [column, text] of texts.entries()) {
      const cell = row.children[column];
      if (cell && cell.textContent !== text) cell.textContent = text;
    }
    row.classList.toggle("sent", path.includes(node.id));
    row.classList.toggle("marked", marked.includes(node.id));
  }

  const isCut = tree.some((node) => node.kind === "cut");
  const note = `These are the ${count(leaves.length, "code")} near the root. The tree has more.`;
  say("codes-note", isCut ? note : undefined);

  const current = body.querySelector<HTMLElement>(".sent, .marked");
  const list = part("code-list");
  if (current) list.scrollTop = current.offsetTop - list.clientHeight / 2;
}
