// The half of the page that codes an input and shows how.

import { Client } from "./client.js";
import { coderById, ENGINES, FORMATS, hasTree, needsTable, suffixOf } from "./coders.js";
import { showCodes } from "./codes.js";
import { byId, html, offerDownload, part, say } from "./dom.js";
import { dump, keepRowsCentred, showScenes, showSizes, showTape } from "./panels.js";
import type { Settings, Summary, View } from "./protocol.js";
import { Stepper } from "./stepper.js";
import { scenesOf } from "./story.js";
import { Picture } from "./tree/picture.js";
import { type Alphabet, count, hex, number, sentence } from "./words.js";

/** A longer text would make its field slow, so it is kept as a file is. */
const FIELD_LIMIT = 50_000;

export interface Input {
  name: string;
  data: Blob | string;
  /** The file that it was restored from, and the name that this stores. */
  origin?: { file: File; storedName: string | undefined };
}

export class CompressPage {
  readonly #client = new Client();
  readonly #stepper = new Stepper();
  readonly #picture = new Picture();
  readonly #text = byId("text", HTMLTextAreaElement);
  readonly #coder = byId("coder", HTMLSelectElement);
  readonly #width = byId("width", HTMLSelectElement);
  readonly #escape = byId("escape", HTMLSelectElement);
  readonly #window = byId("window", HTMLInputElement);
  readonly #table: () => File | undefined;
  #file: Input | undefined;
  /** Counts the jobs, so that the answer to an outdated one is dropped. */
  #job = 0;
  #shown: View | undefined;

  constructor(table: () => File | undefined) {
    this.#table = table;
    part("engines").append(...ENGINES.map(({ id, label }) => html("option", { value: id }, label)));
    part("formats").append(...FORMATS.map(({ id, label }) => html("option", { value: id }, label)));
    this.#coder.value = "fgk";
    keepRowsCentred();

    for (const field of [this.#coder, this.#width, this.#escape])
      field.onchange = () => this.update();
    for (const field of [this.#text, this.#window]) field.oninput = () => this.update();
    this.#text.onpaste = (event) => {
      const data = event.clipboardData?.getData("text") ?? "";
      if (data.length <= FIELD_LIMIT) return;
      event.preventDefault();
      this.use({ name: "pasted.txt", data });
      void this.update();
      part("use-text").focus();
    };
    part("use-text").onclick = () => {
      this.use(undefined);
      void this.update();
      this.#text.focus();
    };
  }

  /** Takes a file in place of the typed text, and with `settings` the coder that wrote its origin. */
  use(file: Input | undefined, settings?: Settings): void {
    this.#file = file;
    part("text-field").hidden = file !== undefined;
    part("file-name").hidden = part("use-text").hidden = file === undefined;
    part("file-name").textContent = file?.name ?? "";
    if (!settings) return;
    this.#coder.value =
      settings.format ?? (settings.engine === "adaptive" ? "fgk" : (settings.engine ?? "static"));
    this.#width.value = String(settings.symbolBits ?? 8);
    this.#escape.value = "adaptive";
    this.#window.value = "";
  }

  leave(): void {
    this.#job++;
    this.#shown = undefined;
    this.#stepper.close();
    this.#client.stopIfSlow();
  }

  async update(): Promise<void> {
    this.leave();
    const job = this.#job;
    const input = this.#file ?? { name: "text.txt", data: this.#text.value };
    const settings = this.#readSettings(input);
    if (settings.window !== undefined && !this.#window.validity.valid) {
      return this.#fail(
        `A window is a whole number of symbols, up to ${number(Number(this.#window.max))}`,
      );
    }

    part("compress").ariaBusy = "true";
    try {
      const original = input.origin?.file;
      const summary = await this.#client.call("load", {
        input: input.data,
        settings,
        table: this.#table(),
        original,
      });
      if (job !== this.#job) return;
      this.#showSummary(input, settings, summary);

      const view = hasTree(settings.format) ? await this.#client.call("view", Infinity) : undefined;
      const bytes = await dump(summary.output);
      if (job !== this.#job) return;
      part("dump").replaceChildren(...bytes);
      part("steps").hidden = part("codes-card").hidden = !view;
      part("no-tree").hidden = view !== undefined;
      if (view) this.#walk(input, settings, summary, view);
      part("compress").ariaBusy = "false";
    } catch (error) {
      if (job === this.#job) this.#fail(error);
    }
  }

  /** Reads the fields that the coder has a use for, and hides the others. */
  #readSettings({ name, origin }: Input): Settings {
    const coder = coderById(this.#coder.value);
    const settings = { ...coder.settings };
    const isExact = settings.algorithm === "fgk" || settings.algorithm === "vitter";
    const hasWindow = isExact || settings.engine === "set";
    part("about").textContent = coder.about;
    part("width-field").hidden = !settings.engine;
    part("escape-field").hidden = !isExact;
    part("window-field").hidden = !hasWindow;
    part("table-field").hidden = !needsTable(settings.format);
    say(
      "table-note",
      this.#table()
        ? undefined
        : "Until you give the game's table, the input's own counts stand in. The game cannot read that.",
    );

    if (settings.engine) settings.symbolBits = Number(this.#width.value) as 8 | 16 | 32;
    if (isExact && this.#escape.value === "zero")
      Object.assign(settings, { escapePolicy: "fixed", escapeWeight: 0 });
    if (hasWindow) settings.window = Number(this.#window.value);
    if (settings.format === "sq") settings.name = origin?.storedName ?? name;
    return settings;
  }

  #showSummary({ name, origin }: Input, { format }: Settings, summary: Summary): void {
    say("compress-error", undefined);
    part("results").hidden = part("sizes-card").hidden = false;
    showSizes(summary, undefined);
    offerDownload("download-output", summary.output, name + suffixOf(format));
    part("output-size").textContent = count(summary.output.size, "byte");

    say("comparison", origin && compare(summary, origin.file, format === undefined));
  }

  #walk({ data }: Input, { format, symbolBits = 8 }: Settings, summary: Summary, end: View): void {
    const alphabet: Alphabet =
      symbolBits === 8 ? "bytes" : typeof data === "string" ? "characters" : "numbers";
    const go = (index: number, scene: number) => this.#stepper.go(index, scene);
    showSizes(summary, end.offset - end.headerBits);

    const show = (view: View, at: number) => {
      const scenes = scenesOf(view, alphabet);
      const scene = scenes[at];
      if (!scene) return;
      const isNear = this.#shown !== undefined && Math.abs(view.index - this.#shown.index) <= 1;
      this.#shown = view;
      showTape(view, alphabet, go);
      showScenes(view, scenes, at, go);
      showCodes(scene, alphabet);
      this.#picture.show(scene, alphabet, isNear);
      // A frame cuts its codes into blocks, and may reorder or store them. A legacy file has them as they are.
      if (format) void this.#markBytes(summary.output, view);
      part("compress").ariaBusy = "false";
    };
    const wait = () => {
      part("compress").ariaBusy = "true";
    };
    this.#stepper.open(
      {
        view: (index) => this.#client.call("view", index),
        show,
        wait,
        fail: (error) => this.#fail(error),
      },
      end,
    );
  }

  async #markBytes(output: Blob, view: View): Promise<void> {
    const bits = view.traced?.bits.length;
    const bytes = await (bits
      ? dump(output, Math.floor(view.offset / 8), Math.ceil((view.offset + bits) / 8))
      : dump(output));
    if (view === this.#shown) part("dump").replaceChildren(...bytes);
  }

  #fail(error: unknown): void {
    this.#stepper.close();
    say("compress-error", sentence(error));
    part("results").hidden = part("sizes-card").hidden = true;
    part("compress").ariaBusy = "false";
  }
}

function compare({ difference, output }: Summary, { name, size }: File, isFrame: boolean): string {
  if (difference === undefined) return `The same bytes as ${name}.`;
  if (difference === output.size)
    return `The same bytes as ${name}, which has ${number(size - difference)} more at its end.`;
  const hint = isFrame ? " That file may have another coder or other options." : "";
  return `Differs from ${name} at byte ${number(difference)} (hex ${hex(difference)}).${hint}`;
}
