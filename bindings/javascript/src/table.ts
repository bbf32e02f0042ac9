import type { Abi, Pointer } from "./abi.js";
import { choose, invalid, refuseUnknown, whole } from "./arguments.js";
import { type Bytes, bytesOf, type Data, itemBits, typeOf } from "./data.js";
import { HuffkitError } from "./error.js";
import { newTableMaker, tableHandles, tablePointer } from "./handles.js";
import {
  abi,
  borrow,
  check,
  copyIn,
  copyNumbers,
  Handle,
  output,
  read32,
  read64,
  result,
  scope,
  view,
} from "./memory.js";
import type { MessageOptions, SymbolBits, TableOptions } from "./options.js";

/** A value for each symbol: by key in a `Map`, or else for the symbols from 0 upwards. */
export type BySymbol<T> = ReadonlyMap<number, T> | ArrayLike<T>;

export interface TableEntry {
  symbol: number;
  /** How often it occurred, or 0 in a table that was made without counts. */
  count: number;
  /** The digits of its code, with the first bit sent on the left. */
  code: string;
}

/** A prefix code. It never changes, and any number of codecs may share it. */
export class Table {
  /** The width of the symbols. */
  readonly symbolBits: SymbolBits;
  /** The number by which frames name the table. */
  readonly id: number;

  private constructor(
    options: TableOptions,
    make: (abi: Abi, codec: Pointer, table: Pointer) => number,
    defaultBits = 8,
  ) {
    const maker = newTableMaker(options, defaultBits);
    try {
      scope((abi) => check(make(abi, maker.pointer, result(0)), maker.pointer));
      tableHandles.set(this, new Handle(read32(result(0)), abi().huffkit_table_free));
    } finally {
      maker.free();
    }
    this.symbolBits = this.#get(2) as SymbolBits;
    this.id = this.#get(3);
  }

  /** Counts the symbols of `sample`. */
  static fromSample(sample: Data, options: TableOptions = {}): Table {
    const bits = options.symbolBits ?? Math.min(itemBits(sample), 32);
    const bytes = symbolsOf(sample, bits);
    return new Table(
      options,
      (abi, codec, to) => abi.huffkit_table_from_sample(codec, copyIn(bytes), bytes.length, to),
      bits,
    );
  }

  /** Takes how often each symbol occurs. A count of 0 gives no code. */
  static fromCounts(counts: BySymbol<number | bigint>, options: TableOptions = {}): Table {
    const [symbols, values] = columns(counts, (what, count) => whole(`${what} count`, count, 64));
    return new Table(options, (abi, codec, to) => {
      const arrays = [copyNumbers(4, symbols), copyNumbers(8, values)] as const;
      return abi.huffkit_table_from_counts(codec, ...arrays, symbols.length, to);
    });
  }

  /** Makes the canonical code of these lengths. Codes of one length rise in the order given. */
  static fromLengths(lengths: BySymbol<number>, options: TableOptions = {}): Table {
    const [symbols, values] = columns(lengths, (what, bits) => whole(`${what} length`, bits, 8));
    return new Table(options, (abi, codec, to) => {
      const arrays = [copyNumbers(4, symbols), copyNumbers(1, values)] as const;
      return abi.huffkit_table_from_lengths(codec, ...arrays, symbols.length, to);
    });
  }

  /** Takes each symbol's code as digits such as "0110", with the first bit sent on the left. */
  static fromCodes(codes: BySymbol<string>, options: TableOptions = {}): Table {
    const [symbols, digits] = columns(codes, (what, code) => {
      if (typeof code === "string" && /^[01]{0,32}$/.test(code)) return code;
      throw invalid(`${what} code is not a string of up to 32 binary digits`);
    });
    const lengths = digits.map((code) => code.length);
    const numbers = digits.map((code) => Number.parseInt(`0${code}`, 2));
    return new Table(options, (abi, codec, to) => {
      const arrays = [copyNumbers(1, lengths), copyNumbers(4, numbers), symbols.length] as const;
      return abi.huffkit_table_from_codes(codec, copyNumbers(4, symbols), ...arrays, to);
    });
  }

  /** Reads what `save` gave, here or in another language, or what `huffkit train` wrote. */
  static load(saved: Data): Table {
    const bytes = bytesOf(saved);
    return new Table({}, (abi, codec, to) =>
      abi.huffkit_table_load(codec, copyIn(bytes), bytes.length, to),
    );
  }

  /** The portable form. */
  save(): Bytes {
    const table = tablePointer(this);
    return output([4096, Number.POSITIVE_INFINITY], (...dst) =>
      abi().huffkit_table_save(table, ...dst),
    );
  }

  /** Every symbol that has a code, in rising order. */
  entries(): TableEntry[] {
    const length = this.#get(1);
    return scope(({ huffkit_table_entries }) => {
      const [symbols, counts] = [borrow(4 * length), borrow(8 * length)];
      const [lengths, codes] = [borrow(length), borrow(4 * length)];
      check(huffkit_table_entries(tablePointer(this), symbols, counts, lengths, codes, length));
      return Array.from({ length }, (_, at) => ({
        symbol: read32(symbols + 4 * at),
        count: Number(view().getBigUint64(counts + 8 * at, true)),
        // A leading 1 keeps the zeros after it.
        code: (2 ** view().getUint8(lengths + at) + read32(codes + 4 * at)).toString(2).slice(1),
      }));
    });
  }

  /** Gives a message: the bare codes of the symbols in `data`, with no header and no checksum. */
  encode(data: Data, options: MessageOptions = {}): Bytes {
    const [table, flags] = [tablePointer(this), flagsOf(options)];
    const bytes = symbolsOf(data, this.symbolBits);
    return scope(({ huffkit_table_encode }) => {
      const src = copyIn(bytes);
      return output([2 * bytes.length + 16, Number.POSITIVE_INFINITY], (...dst) =>
        huffkit_table_encode(table, flags, src, bytes.length, ...dst),
      );
    });
  }

  /** Reads all of `message`, and gives little-endian symbols of the table's width. */
  decode(message: Data, options: MessageOptions = {}): Bytes {
    const [table, flags, bytes] = [tablePointer(this), flagsOf(options), bytesOf(message)];
    const { ending = "count", plainSize } = options;
    if (ending === "count" && plainSize === undefined) {
      throw new HuffkitError("missing-size", "a message that ends by count needs plainSize");
    }
    // Under the other endings, each symbol takes a bit at least.
    const most = Number(whole("plainSize", plainSize ?? bytes.length * this.symbolBits, 53));
    const first = ending === "count" ? most : (bytes.length * this.symbolBits) / 2;
    return scope(({ huffkit_table_decode }) => {
      const src = copyIn(bytes);
      return output([first, most], (...dst) =>
        huffkit_table_decode(table, flags, src, bytes.length, ...dst),
      );
    });
  }

  /** Gives the table's memory back, once no codec uses it. Otherwise the garbage collector does. */
  free(): void {
    tableHandles.get(this)?.free();
  }

  [Symbol.dispose](): void {
    this.free();
  }

  /** The value of a `HUFFKIT_TABLE_*`. */
  #get(property: number): number {
    check(abi().huffkit_table_get(tablePointer(this), property, result(0)));
    return read64(result(0));
  }
}

/** Items of another width would be cut into symbols that are not their values. */
function symbolsOf(data: Data, symbolBits: number): Uint8Array {
  if (itemBits(data) === 8 || itemBits(data) === symbolBits) return bytesOf(data);
  throw new TypeError(`a ${typeOf(data)} holds no symbols of ${symbolBits} bits`);
}

function columns<T>(source: BySymbol<T>, checked: (what: string, value: T) => T): [number[], T[]] {
  const isMap = typeOf(source) === "Map";
  if (!isMap && (typeof source !== "object" || !("length" in source))) {
    throw new TypeError(`a table is made from a Map or an array, not ${typeOf(source)}`);
  }
  const rows = [...(isMap ? (source as Map<number, T>) : Array.from(source as T[]).entries())];
  return [
    rows.map(([symbol]) => whole("a symbol", symbol, 32)),
    rows.map(([symbol, value]) => checked(`symbol ${symbol}'s`, value)),
  ];
}

/** The `HUFFKIT_MESSAGE_*`. */
function flagsOf(options: MessageOptions): number {
  refuseUnknown(options, ["ending", "bitOrder", "paddingBit", "spareByte", "plainSize"]);
  const { ending = "count", bitOrder = "msb-first", paddingBit = 0, spareByte = false } = options;
  return (
    choose("ending", ["count", "stop", "padding"], ending) |
    (choose("bitOrder", ["msb-first", "lsb-first"], bitOrder) << 2) |
    (choose("paddingBit", [0, 1], paddingBit) << 3) |
    (choose("spareByte", [false, true], spareByte) << 4)
  );
}
