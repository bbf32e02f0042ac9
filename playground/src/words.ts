// How numbers, symbols and nodes are written.

import type { TreeNode } from "huffkit";

const exact = new Intl.NumberFormat("en");
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

export const number = (value: number): string => exact.format(value);
export const shortNumber = (value: number): string =>
  value < 10_000 ? String(value) : compact.format(value);
export const count = (value: number, unit: string): string =>
  `${number(value)} ${unit}${value === 1 ? "" : "s"}`;
export const hex = (value: number, digits = 2): string =>
  value.toString(16).toUpperCase().padStart(digits, "0");

/** The library's messages have neither a capital nor a full stop. */
export function sentence(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}${text.endsWith(".") ? "" : "."}`;
}

/** What symbols stand for: bytes, the characters of a text, or wide numbers. */
export type Alphabet = "bytes" | "characters" | "numbers";

const BLANKS: Record<number, string> = { 9: "\\t", 10: "\\n", 13: "\\r", 32: "␣" };

/** A character that shows by itself stands for its symbol. Any other is in hexadecimal. */
export function symbolLabel(symbol: number, alphabet: Alphabet): string {
  const last = { bytes: 0x7e, characters: 0x10ffff, numbers: -1 }[alphabet];
  if (symbol > last) return hex(symbol);
  const character = String.fromCodePoint(symbol);
  return BLANKS[symbol] ?? (/[\p{L}\p{N}\p{P}\p{S}]/u.test(character) ? character : hex(symbol));
}

/** A set of up to `most` symbols lists them. */
export function leafLabel(node: TreeNode, alphabet: Alphabet, most = 4): string {
  switch (node.kind) {
    case "symbol":
      return symbolLabel(node.symbol, alphabet);
    case "stop":
      return "END";
    case "escape":
      return "NYT";
    case "set": {
      if (node.size > most) return `{${shortNumber(node.size)} symbols}`;
      const members = node.ranges.flatMap(([first, last]) =>
        Array.from({ length: last - first + 1 }, (_, at) => symbolLabel(first + at, alphabet)),
      );
      // The marks keep letters of a right-to-left script in their order.
      return `{${members.map((label) => (/^[ -~␣]+$/.test(label) ? label : `${label}\u200e`)).join(" ")}}`;
    }
    default:
      return "";
  }
}
