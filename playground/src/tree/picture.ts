// Draws a scene's tree, and moves each node from where it was to where it is.

import { byId, part, setAttributes, svg } from "../dom.js";
import type { Tree } from "../protocol.js";
import type { Scene } from "../story.js";
import { type Alphabet, count, number } from "../words.js";
import { type Layout, LEVEL_HEIGHT, layOut, parentsOf, spread } from "./layout.js";
import { arrowPath, drawNode, type Point } from "./shapes.js";

const MARGIN = { side: 20, top: 32, bottom: 52 };
const MOVE_MS = 450;

/** Fitting stays within these, so that labels can be read. A tree that is still too large scrolls. */
const FIT = { least: 0.75, most: 1.35 };
const ZOOM = { least: 0.1, most: 3, step: 1.3 };

/** The numbers of nodes to try, until a tree fits the stage's width. */
const BUDGETS = [127, 95, 71, 55, 47, 41, 35, 31, 27];
const LEAST_BUDGET = 23;

/** A narrow tree is widened by up to this much. */
const MOST_SPREAD = 1.7;

/** More nodes than this jump to their places. */
const MOST_MOVED = 260;

/** Where the root is on the canvas, and how much the tree is enlarged. */
interface Camera extends Point {
  scale: number;
}

const clamp = (value: number, least: number, most: number) =>
  Math.min(most, Math.max(least, value));
const mix = (from: number, to: number, share: number) => from * (1 - share) + to * share;

export class Picture {
  readonly #stage = part("stage");
  readonly #canvas = byId("tree", SVGSVGElement);
  readonly #drawing = byId("drawing", SVGGElement);
  readonly #budget = byId("budget", HTMLSelectElement);
  #shown: { scene: Scene; alphabet: Alphabet } | undefined;
  #points = new Map<number, Point>();
  #camera: Camera = { x: 0, y: 0, scale: 1 };
  #zoom: number | undefined;
  #animation = 0;

  constructor() {
    const zoom = (scale: number | undefined) => {
      this.#zoom = scale && clamp(scale, ZOOM.least, ZOOM.most);
      this.#draw(false);
    };
    part("zoom-in").onclick = () => zoom(this.#camera.scale * ZOOM.step);
    part("zoom-out").onclick = () => zoom(this.#camera.scale / ZOOM.step);
    part("zoom-fit").onclick = () => zoom(undefined);
    this.#budget.onchange = () => this.#draw(false);
    new ResizeObserver(() => this.#draw(false)).observe(this.#stage, { box: "border-box" });
  }

  show(scene: Scene, alphabet: Alphabet, moves: boolean): void {
    this.#shown = { scene, alphabet };
    this.#draw(moves && !matchMedia("(prefers-reduced-motion: reduce)").matches);
  }

  #draw(moves: boolean): void {
    cancelAnimationFrame(this.#animation);
    if (!this.#shown) return;
    const { scene, alphabet } = this.#shown;
    const needed = [...scene.marked, ...scene.path.slice(-1)];
    const layout = this.#layOut(scene.tree, needed, alphabet);
    const camera = this.#frame(layout);
    const move = this.#build(scene, layout, camera);
    this.#describe(scene, layout);

    if (moves && layout.places.size <= MOST_MOVED) {
      const start = performance.now();
      const tick = () => {
        const time = Math.min(1, (performance.now() - start) / MOVE_MS);
        move(time * time * (3 - 2 * time));
        if (time < 1) this.#animation = requestAnimationFrame(tick);
      };
      tick();
    } else {
      move(1);
    }
    const focus = needed.map((id) => layout.places.get(id)).findLast(Boolean) ?? { x: 0, y: 0 };
    this.#reveal(camera.x + focus.x * camera.scale, camera.y + focus.y * camera.scale, moves);
  }

  #layOut(tree: Tree, needed: number[], alphabet: Alphabet): Layout {
    if (this.#budget.value) return layOut(tree, needed, Number(this.#budget.value), alphabet);
    const room = this.#stage.offsetWidth / FIT.least - 2 * MARGIN.side;
    for (const budget of BUDGETS) {
      const layout = layOut(tree, needed, budget, alphabet);
      if (layout.right - layout.left < room) return layout;
    }
    return layOut(tree, needed, LEAST_BUDGET, alphabet);
  }

  /** Sizes the canvas, and centres the tree on it. */
  #frame(layout: Layout): Camera {
    const fullWidth = () => layout.right - layout.left + 2 * MARGIN.side;
    const height = layout.bottom + MARGIN.top + MARGIN.bottom;
    // Measured with the scroll bars, which the last tree may have needed and this one may not.
    const room = { width: this.#stage.offsetWidth - 1, height: this.#stage.offsetHeight - 1 };
    const fit = clamp(
      Math.min(room.width / fullWidth(), room.height / height),
      FIT.least,
      FIT.most,
    );
    spread(layout, clamp(room.width / fit / fullWidth(), 1, MOST_SPREAD));

    const [scale, width] = [this.#zoom ?? fit, fullWidth()];
    setAttributes(this.#canvas, {
      width: Math.floor(width * scale),
      height: Math.floor(height * scale),
    });
    const spare = Math.max(0, this.#stage.clientWidth - width * scale);
    return { x: spare / 2 + (MARGIN.side - layout.left) * scale, y: MARGIN.top * scale, scale };
  }

  /** Makes the elements, and returns a function that puts them a share of the way to their places. */
  #build(scene: Scene, layout: Layout, camera: Camera): (share: number) => void {
    const [oldPoints, oldCamera] = [this.#points, this.#camera];
    const climbed = new Set<number>();
    if (scene.climbs) {
      const parents = parentsOf(scene.tree);
      for (let id = scene.marked[0]; id !== undefined; id = parents.get(id)) climbed.add(id);
    }

    const starts = new Map<number | undefined, Point>();
    const sprites = [...layout.places].map(([id, place]) => {
      // A new node grows out of its parent, which comes earlier.
      const start = oldPoints.get(id) ?? starts.get(place.parent) ?? place;
      starts.set(id, start);
      const line = scene.path.includes(id) ? "sent" : climbed.has(id) ? "marked" : "";
      const edge = svg("line", { class: `edge ${line}` });
      const bit = svg("text", { class: `bit ${line}` }, String(place.bit));
      return {
        id,
        place,
        start,
        edge,
        bit,
        node: drawNode(place, scene.marked.includes(id) ? "marked" : line),
      };
    });
    const arrow = svg("path", { class: `arrow ${scene.arrow}` });
    this.#drawing.replaceChildren(
      ...sprites.slice(1).flatMap(({ edge, bit }) => [edge, bit]),
      ...sprites.map(({ node }) => node),
      arrow,
    );

    return (share) => {
      const points = new Map<number, Point>();
      for (const { id, place, start, edge, bit, node } of sprites) {
        const point = { x: mix(start.x, place.x, share), y: mix(start.y, place.y, share) };
        points.set(id, point);
        setAttributes(node, { transform: `translate(${point.x} ${point.y})` });
        const above = place.parent === undefined ? undefined : points.get(place.parent);
        if (!above) continue;
        setAttributes(edge, { x1: above.x, y1: above.y, x2: point.x, y2: point.y });
        setAttributes(bit, beside(above, point));
      }
      const [from, to] = scene.marked.map((id) => layout.places.get(id));
      if (scene.arrow && from && to && from !== to && share === 1)
        setAttributes(arrow, { d: arrowPath(from, to) });

      const [x, y] = [mix(oldCamera.x, camera.x, share), mix(oldCamera.y, camera.y, share)];
      const scale = mix(oldCamera.scale, camera.scale, share);
      setAttributes(this.#drawing, { transform: `translate(${x} ${y}) scale(${scale})` });
      this.#points = points;
      this.#camera = { x, y, scale };
    };
  }

  #describe({ tree }: Scene, { places, bottom }: Layout): void {
    const isWhole = [...places.values()].every(({ shape }) => shape !== "folded");
    const total = `${tree.some((node) => node.kind === "cut") ? "over " : ""}${count(tree.length, "node")}`;
    const drawn = isWhole
      ? `${total}, depth ${bottom / LEVEL_HEIGHT}`
      : `${number(places.size)} of ${total}`;
    part("drawn").textContent = isWhole ? drawn : `${drawn}; a triangle is a folded subtree`;
    this.#canvas.setAttribute(
      "aria-label",
      `The code tree: ${drawn}. The table of codes lists its leaves.`,
    );
  }

  /** Scrolls the stage, but never the page, if a point is near its edge or beyond. */
  #reveal(x: number, y: number, moves: boolean): void {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.#stage;
    const centred = (at: number, scroll: number, size: number) =>
      at < scroll + 40 || at > scroll + size - 40 ? at - size / 2 : scroll;
    this.#stage.scrollTo({
      left: centred(x, scrollLeft, clientWidth),
      top: centred(y, scrollTop, clientHeight),
      behavior: moves ? "smooth" : "instant",
    });
  }
}

/** The place of an edge's bit: near its middle, on the outer side. */
function beside(above: Point, below: Point): { x: number; y: number } {
  const [dx, dy] = [below.x - above.x, below.y - above.y];
  const away = (dx < 0 ? -9 : 9) / (Math.hypot(dx, dy) || 1);
  return { x: above.x + dx * 0.48 + dy * away, y: above.y + dy * 0.48 - dx * away };
}
