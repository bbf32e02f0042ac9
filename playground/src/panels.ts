// What surrounds the tree: the tape of bits, the scenes, the sizes and the bytes.

import { html, part, replaceButtons } from "./dom.js";
import type { Summary, View } from "./protocol.js";
import type { Scene } from "./story.js";
import { type Alphabet, count, hex, number, symbolLabel } from "./words.js";

type Go = (index: number, scene: number) => void;

/** Only the current button of a row is a stop for Tab. The arrow keys reach the others. */
function rowButton(
  isCurrent: boolean,
  onClick: () => void,
  ...content: (Node | string)[]
): HTMLElement {
  const attributes = {
    type: "button",
    tabindex: isCurrent ? 0 : -1,
    "aria-current": String(isCurrent),
  };
  const button = html("button", attributes, ...content);
  button.onclick = onClick;
  return button;
}

function centreCurrent(row: HTMLElement): void {
  const current = row.querySelector<HTMLElement>("[aria-current=true]");
  if (current) row.scrollLeft = current.offsetLeft + (current.offsetWidth - row.clientWidth) / 2;
}

export function keepRowsCentred(): void {
  for (const row of [part("tape"), part("scenes")]) {
    new ResizeObserver(() => centreCurrent(row)).observe(row);
  }
}

export function showTape(
  { cells, firstCell, index, length }: View,
  alphabet: Alphabet,
  go: Go,
): void {
  const buttons = cells.map(({ symbol, path, extra }, at) => {
    const label = symbolLabel(symbol, alphabet);
    const bits = html(
      "code",
      {},
      html("span", { class: "path" }, path),
      html("span", { class: "extra" }, extra),
    );
    const button = rowButton(
      firstCell + at === index,
      () => go(firstCell + at, 0),
      html("bdi", {}, label),
      bits,
    );
    button.title = `Symbol ${number(firstCell + at + 1)}`;
    button.classList.toggle("ahead", firstCell + at > index);
    return button;
  });
  const next = firstCell + cells.length;
  if (firstCell > 0) buttons.unshift(rowButton(false, () => go(firstCell - 1, 0), "earlier"));
  buttons.push(rowButton(next === index, () => go(next, 0), next < length ? "later" : "done"));
  replaceButtons(part("tape"), buttons);
  centreCurrent(part("tape"));
}

export function showScenes(view: View, scenes: Scene[], current: number, go: Go): void {
  const buttons = scenes.map(({ title }, at) =>
    rowButton(at === current, () => go(view.index, at), title),
  );
  replaceButtons(part("scenes"), buttons);
  centreCurrent(part("scenes"));
  part("story").replaceChildren(...(scenes[current]?.text ?? []));
  part("length").textContent = `of ${number(view.length)}`;
  part("offset").textContent = view.traced ? `at bit ${number(view.offset)}` : "";
}

/** `codeBits` is unknown until the last symbol has been traced. */
export function showSizes(summary: Summary, codeBits: number | undefined): void {
  const { plainSize, symbols, distinct, entropyBits, output } = summary;
  const rows: [name: string, bits: number][] = [
    ["Input", plainSize * 8],
    ["Entropy", entropyBits],
    ["File", output.size * 8],
  ];
  if (codeBits !== undefined) rows.splice(2, 0, ["Codes", codeBits]);
  const most = Math.max(1, ...rows.map(([, bits]) => bits));

  part("sizes").replaceChildren(
    ...rows.map(([name, bits]) => {
      const bar = html("span", { class: `bar of-${name.toLowerCase()}` });
      bar.style.width = `${(100 * bits) / most}%`;
      const bytes = bits < 8000 ? Math.round((10 * bits) / 8) / 10 : Math.round(bits / 8);
      return html(
        "tr",
        {},
        html("th", { scope: "row" }, name),
        html("td", {}, bar),
        html("td", {}, number(bytes)),
        html("td", {}, symbols > 0 ? (bits / symbols).toFixed(2) : "–"),
      );
    }),
  );
  part("distinct").textContent = `${count(symbols, "symbol")}, ${number(distinct)} distinct.`;
}

const DUMP = { columns: 8, rows: 12, rowsBefore: 3 };

/** Some rows of a file in hexadecimal, around the bytes from `first` to before `end`, which are marked. */
export async function dump(file: Blob, first = 0, end = 0): Promise<(Node | string)[]> {
  const lastTop = Math.ceil(file.size / DUMP.columns) - DUMP.rows;
  const top =
    Math.max(0, Math.min(Math.floor(first / DUMP.columns) - DUMP.rowsBefore, lastTop)) *
    DUMP.columns;
  const bytes = new Uint8Array(await file.slice(top, top + DUMP.rows * DUMP.columns).arrayBuffer());
  const digits = Math.max(4, hex(file.size).length);

  const pieces = [...bytes].flatMap((byte, index) => {
    const at = top + index;
    const address =
      at % DUMP.columns
        ? []
        : [index ? "\n" : "", html("span", { class: "address" }, `${hex(at, digits)} `)];
    return [...address, " ", at >= first && at < end ? html("mark", {}, hex(byte)) : hex(byte)];
  });
  const rest = file.size - top - bytes.length;
  return rest > 0
    ? [...pieces, html("span", { class: "address" }, `\nand ${count(rest, "more byte")}`)]
    : pieces;
}
