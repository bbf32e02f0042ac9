// The place in the input: a symbol, and one of its scenes.

import { byId, part } from "./dom.js";
import type { View } from "./protocol.js";

const PLAY_MS = 1400;

/** A scene past a symbol's last stands for its last. */
interface Place {
  index: number;
  scene: number;
}

/** Moves wait their turn, since where one leads depends on the symbol that the one before reached. */
type Move = (view: View, scene: number) => Place;

const lastScene = (view: View): number => view.traced?.steps.length ?? 0;

const MOVES = {
  first: () => ({ index: 0, scene: 0 }),
  "previous-symbol": ({ index }, scene) => ({ index: scene > 0 ? index : index - 1, scene: 0 }),
  "previous-step": ({ index }, scene) =>
    scene > 0 || index === 0 ? { index, scene: scene - 1 } : { index: index - 1, scene: Infinity },
  "next-step": (view, scene) =>
    scene < lastScene(view)
      ? { index: view.index, scene: scene + 1 }
      : { index: view.index + 1, scene: 0 },
  "next-symbol": ({ index }) => ({ index: index + 1, scene: 0 }),
  last: ({ length }) => ({ index: length, scene: 0 }),
} satisfies Record<string, Move>;

export interface Source {
  view(index: number): Promise<View>;
  show(view: View, scene: number): void;
  wait(): void;
  fail(error: unknown): void;
}

interface Walk {
  source: Source;
  view: View;
  scene: number;
  moves: Move[];
  isMoving: boolean;
}

export class Stepper {
  readonly #slider = byId("slider", HTMLInputElement);
  readonly #number = byId("position", HTMLInputElement);
  #walk: Walk | undefined;
  #player: number | undefined;

  constructor() {
    for (const [id, move] of Object.entries(MOVES)) part(id).onclick = () => this.#byHand(move);
    part("play").onclick = () => this.#play(this.#player === undefined);
    this.#slider.oninput = () => this.go(this.#slider.valueAsNumber, 0);
    this.#number.onchange = () => this.go(Math.floor(this.#number.valueAsNumber || 1) - 1, 0);
    document.addEventListener("keydown", (event) => this.#onKey(event));
  }

  open(source: Source, view: View): void {
    this.#walk = { source, view, scene: 0, moves: [], isMoving: false };
    this.#show(this.#walk);
  }

  close(): void {
    this.#play(false);
    this.#walk = undefined;
  }

  go(index: number, scene: number): void {
    if (this.#walk) this.#walk.moves = [];
    this.#byHand(() => ({ index, scene }));
  }

  #byHand(move: Move): void {
    this.#play(false);
    void this.#move(move);
  }

  async #move(added: Move): Promise<void> {
    const walk = this.#walk;
    if (!walk) return;
    walk.moves.push(added);
    if (walk.isMoving) return;
    walk.isMoving = true;
    walk.source.wait();
    try {
      for (let move = walk.moves.shift(); move; move = walk.moves.shift()) {
        const place = move(walk.view, walk.scene);
        const index = Math.max(0, Math.min(place.index, walk.view.length));
        if (index !== walk.view.index) walk.view = await walk.source.view(index);
        if (walk !== this.#walk) return;
        walk.scene = Math.max(0, Math.min(place.scene, lastScene(walk.view)));
      }
      this.#show(walk);
    } catch (error) {
      if (walk === this.#walk) walk.source.fail(error);
    } finally {
      walk.isMoving = false;
    }
  }

  #show({ source, view, scene }: Walk): void {
    const { index, length } = view;
    const isEnd = index === length;
    this.#slider.max = this.#number.max = String(length);
    this.#slider.value = String(index);
    this.#slider.ariaValueText = isEnd ? "The end" : `Symbol ${index + 1} of ${length}`;
    this.#number.value = isEnd ? "" : String(index + 1);

    // A button that is disabled outright would drop the focus.
    for (const id of ["first", "previous-symbol", "previous-step"])
      part(id).ariaDisabled = String(index + scene === 0);
    for (const id of ["next-step", "next-symbol", "last"]) part(id).ariaDisabled = String(isEnd);
    if (isEnd) this.#play(false);
    source.show(view, scene);
  }

  #play(plays: boolean): void {
    window.clearInterval(this.#player);
    this.#player = undefined;
    const walk = this.#walk;
    part("play").textContent = plays && walk ? "Pause" : "Play";
    if (!plays || !walk) return;
    this.#player = window.setInterval(
      () => walk.isMoving || this.#move(MOVES["next-step"]),
      PLAY_MS,
    );
    void this.#move(walk.view.traced ? MOVES["next-step"] : MOVES.first);
  }

  #onKey(event: KeyboardEvent): void {
    const { target, key } = event;
    if (
      event.altKey ||
      event.ctrlKey ||
      event.metaKey ||
      !this.#walk ||
      !(target instanceof HTMLElement)
    )
      return;
    if (target.matches("input, select, textarea")) return;
    // What scrolls sideways needs the arrows itself.
    if (target.matches(".scrolls") && target.scrollWidth > target.clientWidth) return;

    const bySymbol = event.shiftKey || part("tape").contains(target);
    const ends = part("steps").contains(target) && !target.matches(".scrolls");
    const move = {
      ArrowLeft: MOVES[bySymbol ? "previous-symbol" : "previous-step"],
      ArrowRight: MOVES[bySymbol ? "next-symbol" : "next-step"],
      ...(ends && { Home: MOVES.first, End: MOVES.last }),
    }[key];
    if (!move) return;
    event.preventDefault();
    this.#byHand(move);
  }
}
