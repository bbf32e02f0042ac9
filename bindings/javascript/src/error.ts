// In the order of the C statuses, from 1 on.
const kinds = [
  "null-argument",
  "invalid-argument",
  "wrong-state",
  "unsupported-cpu",
  "buffer-too-small",
  "truncated",
  "damaged",
  "checksum-mismatch",
  "not-a-frame",
  "newer-version",
  "limit-passed",
  "no-memory",
  "io",
  "invalid-table",
  "missing-table",
  "wrong-table",
  "unknown-symbol",
  "missing-size",
  "internal",
  "left-out",
] as const;

/** The cause of a failure. Later versions may add others. */
export type ErrorKind = (typeof kinds)[number];

export const statusOf = (kind: ErrorKind): number => kinds.indexOf(kind) + 1;
export const kindOf = (status: number): ErrorKind => kinds[status - 1] ?? "internal";

/** Bad input, a refused option, or a lack of memory. The module works on after any of them. */
export class HuffkitError extends Error {
  override readonly name = "HuffkitError";
  readonly kind: ErrorKind;
  /** The number of the C library's status. */
  readonly status: number;

  constructor(kind: ErrorKind, message: string) {
    super(message);
    this.kind = kind;
    this.status = statusOf(kind);
  }
}
