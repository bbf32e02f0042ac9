// Restores a frame or a legacy file, up to the page's limit.

import { decompress, detectFormat, frameInfo, HuffkitError, type Options } from "huffkit";
import { formatBySuffix } from "../coders.js";
import {
  Failure,
  type Restoration,
  type Restored,
  type Settings,
  SIZE_LIMIT,
} from "../protocol.js";
import { forDownload, read, tooLarge } from "./files.js";
import { readTable } from "./tables.js";

/** Enough to tell Tamayo's two headers apart. */
const HEAD_SIZE = 8192;

/** The longest name that huffkit takes from an `sq` file. */
const NAME_LIMIT = 1024;

export async function recognise(file: Blob): Promise<boolean> {
  return identify(file, await read(file.slice(0, HEAD_SIZE))) !== undefined;
}

export async function restore({ file, format, plainSize, table }: Restoration): Promise<Restored> {
  const coded = await read(file);
  const settings = format ? { format } : identify(file, coded);
  if (!settings) {
    throw new Failure(
      "unknown-format",
      "This is no huffkit frame, and has no magic number. Choose its format.",
    );
  }
  if ((plainSize ?? 0) > SIZE_LIMIT) throw tooLarge("That size is");

  const options = {
    format: settings.format,
    plainSize: settings.format && plainSize,
    outputLimit: SIZE_LIMIT,
  };
  try {
    const plain = forDownload(await decompressWithTable(coded, options, table));
    return {
      plain,
      settings: settings.format === "sq" ? { ...settings, name: squeezedName(coded) } : settings,
    };
  } catch (error) {
    throw error instanceof HuffkitError ? explain(error) : error;
  }
}

/** The table is used only if the file asks for one, as it may be left from another file. */
async function decompressWithTable(coded: Uint8Array, options: Options, file: Blob | undefined) {
  try {
    return decompress(coded, options);
  } catch (error) {
    if (!file || !(error instanceof HuffkitError) || error.kind !== "missing-table") throw error;
  }
  const table = await readTable(file, options.format !== undefined);
  try {
    return decompress(coded, { ...options, table });
  } finally {
    table.free();
  }
}

function identify(file: Blob, head: Uint8Array): Settings | undefined {
  if (head[0] === 0x8f && head[1] === 0x48) {
    try {
      const { engine, symbolBits } = frameInfo(head);
      return { engine, symbolBits };
    } catch {
      // Decoding says what is wrong with the frame.
      return {};
    }
  }
  const format =
    detectFormat(head) ?? (file instanceof File ? formatBySuffix(file.name) : undefined);
  return format && { format };
}

/** The name follows the magic number and the checksum. */
function squeezedName(coded: Uint8Array): string {
  const field = coded.subarray(4, 4 + NAME_LIMIT + 1);
  return new TextDecoder().decode(field.subarray(0, field.indexOf(0)));
}

function explain(error: HuffkitError): Error {
  switch (error.kind) {
    case "missing-size":
      return new Failure(error.kind, "This format stores no size. Enter the plain size in bytes.");
    case "missing-table":
      return new Failure(
        error.kind,
        "This file was coded with a table that it does not hold. Choose the table's file.",
      );
    case "limit-passed":
      // The same kind refuses a frame whose model may take too much memory.
      return error.message.includes("output") ? tooLarge("This file restores to") : error;
    default:
      return error;
  }
}
