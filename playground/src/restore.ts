// The half of the page that restores a file.

import { Client } from "./client.js";
import { coderById, FORMATS, suffixOf } from "./coders.js";
import { byId, html, offerDownload, part, say } from "./dom.js";
import { dump } from "./panels.js";
import { Failure, type Restored } from "./protocol.js";
import { count, sentence } from "./words.js";

const PREVIEW_BYTES = 4096;

/** The field that mends each kind of failure. */
const REMEDIES: Record<string, string> = {
  "unknown-format": "format",
  "missing-size": "plain-size",
  "invalid-size": "plain-size",
};

export interface Result extends Restored {
  file: File;
  name: string;
}

export class RestorePage {
  readonly #client = new Client();
  readonly #format = byId("format", HTMLSelectElement);
  readonly #size = byId("plain-size", HTMLInputElement);
  readonly #table: () => File | undefined;
  #job = 0;
  file: File | undefined;
  result: Result | undefined;

  constructor(table: () => File | undefined) {
    this.#table = table;
    this.#format.append(...FORMATS.map(({ id, label }) => html("option", { value: id }, label)));
    this.#format.onchange = this.#size.oninput = () => this.update();
  }

  recognises(file: File): Promise<boolean> {
    return this.#client.call("recognise", file).catch(() => false);
  }

  use(file: File): void {
    // What was said of the last file would misread this one in silence.
    if (this.file) this.#format.value = this.#size.value = "";
    this.file = file;
    say("coded-name", file.name);
  }

  leave(): void {
    this.#job++;
    this.#client.stopIfSlow();
  }

  async update(): Promise<void> {
    this.leave();
    const [job, file] = [this.#job, this.file];
    part("table-field").hidden = false;
    say("table-note", "For q3-fixed, teeworlds, and frames that were written with a table.");
    if (!file) return;

    part("restore-prompt").hidden = part("restored").hidden = true;
    part("compress-instead").hidden = false;
    part("restore").ariaBusy = "true";
    this.#complain(undefined);
    try {
      if (!this.#size.validity.valid)
        throw new Failure("invalid-size", "The plain size is a whole number of bytes.");
      const restored = await this.#client.call("restore", {
        file,
        format: this.#format.value ? coderById(this.#format.value).settings.format : undefined,
        plainSize: this.#size.value ? this.#size.valueAsNumber : undefined,
        table: this.#table(),
      });
      const content = await preview(restored.plain);
      if (job === this.#job)
        this.#show({ ...restored, file, name: plainName(file, restored) }, content);
    } catch (error) {
      if (job === this.#job) this.#complain(error);
    }
    if (job === this.#job) part("restore").ariaBusy = "false";
  }

  #show(result: Result, content: (Node | string)[]): void {
    const { file, name, plain, settings } = result;
    const kind =
      settings.format ??
      `a frame of the ${settings.engine} engine, with ${settings.symbolBits}-bit symbols`;
    this.result = result;
    part("restored-note").textContent =
      `Read as ${kind}: ${count(plain.size, "byte")} from ${count(file.size, "byte")}.`;
    part("preview").replaceChildren(...content);
    offerDownload("download-plain", plain, name);
    part("restored").hidden = false;
  }

  #complain(error: unknown): void {
    say("restore-error", error === undefined ? undefined : sentence(error));
    const remedy = error instanceof Failure ? REMEDIES[error.kind] : undefined;
    for (const id of Object.values(REMEDIES)) part(id).ariaInvalid = String(id === remedy);
  }
}

function plainName({ name }: File, { settings }: Restored): string {
  const storedName = settings.name?.split(/[/\\:]/).at(-1);
  if (storedName) return storedName;
  const suffix = suffixOf(settings.format);
  return name.endsWith(suffix) && name !== suffix
    ? name.slice(0, -suffix.length)
    : `${name}.restored`;
}

/** The start of a file: as text if it is UTF-8, or else in hexadecimal. */
async function preview(file: Blob): Promise<(Node | string)[]> {
  const head = await file.slice(0, PREVIEW_BYTES).arrayBuffer();
  const isCut = file.size > PREVIEW_BYTES;
  const text = new TextDecoder().decode(head, { stream: isCut });
  if (/\ufffd|[^\P{Cc}\s]/u.test(text)) return dump(file);
  return isCut ? [text, html("span", { class: "address" }, "\nand more, in the download")] : [text];
}
