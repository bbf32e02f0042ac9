// Reads a table: a saved one, or the plainest forms of text.

import { HuffkitError, Table } from "huffkit";
import { Failure } from "../protocol.js";
import { read } from "./files.js";

/** Far more than the 257 rows of a game take. */
const TEXT_LIMIT = 2 ** 20;

export async function readTable(file: Blob, isForGame: boolean): Promise<Table> {
  const bytes = await read(file);
  const text = bytes.length <= TEXT_LIMIT ? new TextDecoder().decode(bytes) : "";
  const table = fromList(text) ?? fromColumns(text, isForGame);
  if (table) return table;
  try {
    return Table.load(bytes);
  } catch (error) {
    if (!(error instanceof HuffkitError) || error.kind === "no-memory") throw error;
    throw new Failure(
      "invalid-table",
      "The table cannot be read. Give a saved table, a list of 256 counts, or columns headed “symbol” and “count” or “code”.",
    );
  }
}

const isNumber = (word: string | undefined): word is string => /^\d{1,15}$/.test(word ?? "");
const words = (text: string): string[] => text.split(/[\s,;]+/).filter(Boolean);

/** The counts as a game's source lists them. Teeworlds has a 257th, which it ignores. */
function fromList(text: string): Table | undefined {
  const shifted = text.replace(/\b1 ?<< ?(\d\d?)\b/g, (_, shift: string) =>
    String(2 ** Number(shift)),
  );
  const counts = words(shifted.replace(/[{}[\]]/g, " "));
  if (counts.length < 256 || counts.length > 257 || !counts.every(isNumber)) return undefined;
  return Table.fromCounts(counts.slice(0, 256).map(Number));
}

/** What `huffkit codes` prints. As in the library, a game goes by counts first, a frame by codes. */
function fromColumns(text: string, isForGame: boolean): Table | undefined {
  const [header = [], ...rows] = text
    .split("\n")
    .map(words)
    .filter((row) => row.length > 0);
  const countsDecide = isForGame && header.includes("count");
  const codesDecide = !countsDecide && header.includes("code");
  if (!countsDecide && !codesDecide && header.includes("length")) return undefined;

  const values = new Map<number, string>();
  for (const row of rows) {
    const symbol = row[header.indexOf("symbol")];
    const value = row[header.indexOf(codesDecide ? "code" : "count")] ?? "";
    const isValid =
      row.length === header.length && (codesDecide ? /^[01]+$/.test(value) : isNumber(value));
    if (!isValid || !isNumber(symbol) || values.has(Number(symbol))) return undefined;
    values.set(Number(symbol), value);
  }
  if (values.size === 0) return undefined;
  if (codesDecide) return Table.fromCodes(values, values.has(256) ? { stopSymbol: 256 } : {});
  return Table.fromCounts(new Map([...values].map(([symbol, count]) => [symbol, Number(count)])));
}
