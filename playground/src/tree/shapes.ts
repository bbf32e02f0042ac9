// The SVG of nodes and arrows.

import { svg } from "../dom.js";
import { number } from "../words.js";
import type { Place } from "./layout.js";

export interface Point {
  x: number;
  y: number;
}

/** A node, drawn about the origin. */
export function drawNode({ node, shape, label, weight, width }: Place, state: string): SVGElement {
  const group = svg("g", { class: `node ${shape} kind-${node.kind} ${state}`, "data-id": node.id });
  const box = (height: number, rx: number) =>
    svg("rect", { x: -width / 2, y: -height / 2, width, height, rx });
  const text = (kind: string, y: number, content: string) =>
    svg("text", { class: kind, y }, content);

  if (shape === "leaf") {
    group.append(box(40, 7), text("label", weight ? -7 : 0, label), text("weight", 11, weight));
  } else {
    if (shape === "folded") group.append(svg("path", { d: "M0 4L15 32H-15Z" }));
    group.append(weight ? box(30, 15) : svg("circle", { r: 8 }), text("weight", 0, weight));
  }
  if (node.weight !== undefined) group.append(svg("title", {}, `Weight ${number(node.weight)}`));
  return group;
}

/** A curve between two nodes. It sags to pass below others, but would cross a near branch's edge. */
export function arrowPath(from: Place, to: Place): string {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const isStraight = length > 70 && length < 140 && [from.shape, to.shape].includes("branch");
  const sag =
    ((isStraight ? 0 : Math.min(90, 44 + length / 6)) * (to.x < from.x ? -1 : 1)) / length;
  const bend = {
    x: (from.x + to.x) / 2 - (to.y - from.y) * sag,
    y: (from.y + to.y) / 2 + (to.x - from.x) * sag,
  };
  const clearOf = ({ x, y }: Point) => {
    const share = 28 / Math.hypot(bend.x - x, bend.y - y);
    return `${x + (bend.x - x) * share} ${y + (bend.y - y) * share}`;
  };
  return `M${clearOf(from)}Q${bend.x} ${bend.y} ${clearOf(to)}`;
}
