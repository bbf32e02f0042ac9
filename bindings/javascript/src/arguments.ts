// WebAssembly would wrap or round any argument in silence, so each is checked here.

import { typeOf } from "./data.js";
import { HuffkitError } from "./error.js";

export const invalid = (message: string) => new HuffkitError("invalid-argument", message);

/** The place of `value` among `choices`. */
export function choose(what: string, choices: readonly unknown[], value: unknown): number {
  const index = choices.indexOf(value);
  if (index < 0) throw invalid(`${what} is ${String(value)}, not one of ${choices.join(", ")}`);
  return index;
}

/** `value`, if it is a whole number that fits so many unsigned `bits`. */
export function whole<T>(what: string, value: T, bits: number): T & (number | bigint) {
  if (typeof value !== "number" && typeof value !== "bigint") {
    throw new TypeError(`${what} must be a number, not ${typeOf(value)}`);
  }
  if ((typeof value === "number" && !Number.isInteger(value)) || value < 0 || value >= 2 ** bits) {
    throw invalid(`${what} is ${value}, not a whole number from 0 to 2^${bits} - 1`);
  }
  return value;
}

/** A misspelt option must not pass for a default. */
export function refuseUnknown(options: object, known: readonly string[]): void {
  if (typeOf(options) !== "Object") {
    throw new TypeError(`the options must be an object, not ${typeOf(options)}`);
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new TypeError(`there is no option "${unknown}" here`);
}
