// From options to the C codec that they describe.

import type { Pointer } from "./abi.js";
import { choose, invalid, refuseUnknown, whole } from "./arguments.js";
import { bytesOf } from "./data.js";
import { abi, check, copyIn, copyNumbers, Handle, read32, result, scope } from "./memory.js";
import { engines, formats, itemTypes, type Options, type TableOptions } from "./options.js";
import type { Table } from "./table.js";

/** The number of each option's `HUFFKIT_PARAM_*`, and its choices in the order of their values. */
type Params<T> = { [Key in keyof T]?: [param: number, choices?: readonly T[Key][]] };

const flag = [false, true];
const codecParams: Params<Options> = {
  checksum: [1, flag],
  itemType: [24, itemTypes],
  blockSize: [4],
  memoryCap: [5],
  outputLimit: [6],
  plainSize: [7],
  alphabetFirst: [8],
  alphabetLast: [9],
  algorithm: [11, ["fgk", "vitter", "batch"]],
  window: [10],
  escapePolicy: [12, ["fixed", "adaptive"]],
  escapeWeight: [13],
  halvingThreshold: [14],
  sendPrior: [15, flag],
  countSymbols: [23, flag],
};
const tableParams: Params<TableOptions> = {
  method: [16, ["huffman", "shannon-fano"]],
  maxLength: [17],
  stopSymbol: [18],
  escape: [19, flag],
};
const codecKeys = ["engine", "symbolBits", "format", "table", "prior", "name"].concat(
  Object.keys(codecParams),
);

/** Kept here, so that no user of a table can reach its handle. */
export const tableHandles = new WeakMap<Table, Handle>();

export function tablePointer(table: Table): Pointer {
  const handle = tableHandles.get(table);
  if (!handle) throw new TypeError("a table must be a Table");
  return handle.pointer;
}

export function newCodec(options: Options): Handle {
  refuseUnknown(options, codecKeys);
  const { engine = "static", format, table = [], prior, name } = options;
  const tables = [table].flat();
  const pointers = tables.map(tablePointer);
  if (format !== undefined && (engine !== "static" || (options.symbolBits ?? 8) !== 8)) {
    throw invalid("a legacy format has its own engine, and codes bytes");
  }
  const handle =
    format === undefined
      ? frameCodec(engine, options.symbolBits ?? tables[0]?.symbolBits ?? 8)
      : adopt(abi().huffkit_codec_new_legacy(1 + choose("format", formats, format), result(0)));
  return setUp(handle, (codec) => {
    setParams(codec, codecParams, options);
    for (const table of pointers) check(abi().huffkit_codec_add_table(codec, table), codec);
    if (prior !== undefined) {
      const column = (key: "first" | "last" | "weight", size: 4 | 8) =>
        copyNumbers(
          size,
          prior.map((range) => whole(`a prior's ${key}`, range[key], 8 * size)),
        );
      const columns = [column("first", 4), column("last", 4), column("weight", 8)] as const;
      check(abi().huffkit_codec_prime(codec, ...columns, prior.length), codec);
    }
    if (name !== undefined) {
      if (name.includes("\0")) throw invalid("the name holds a zero byte");
      check(abi().huffkit_codec_set_name(codec, copyIn(bytesOf(`${name}\0`))), codec);
    }
  });
}

/** A codec for a table's constructor, which takes the options from it. */
export function newTableMaker(options: TableOptions, symbolBits: number): Handle {
  refuseUnknown(options, ["symbolBits", ...Object.keys(tableParams)]);
  const handle = frameCodec("static", options.symbolBits ?? symbolBits);
  return setUp(handle, (codec) => setParams(codec, tableParams, options));
}

function frameCodec(engine: string, symbolBits: number): Handle {
  choose("symbolBits", [8, 16, 32], symbolBits);
  const number = 1 + choose("engine", engines, engine);
  return adopt(abi().huffkit_codec_new(number, symbolBits, result(0)));
}

function adopt(status: number): Handle {
  check(status);
  return new Handle(read32(result(0)), abi().huffkit_codec_free);
}

function setUp(handle: Handle, work: (codec: Pointer) => void): Handle {
  try {
    scope(() => work(handle.pointer));
    return handle;
  } catch (error) {
    handle.free();
    throw error;
  }
}

function setParams<T>(codec: Pointer, params: Params<T>, options: T): void {
  for (const key in params) {
    const [value, entry] = [options[key], params[key]];
    if (value === undefined || !entry) continue;
    if (key === "outputLimit" && value === Number.POSITIVE_INFINITY) continue;
    const [param, choices] = entry;
    const number = choices ? choose(key, choices, value) : whole(key, value, 63);
    check(abi().huffkit_codec_set(codec, param, BigInt(number)), codec);
  }
}
