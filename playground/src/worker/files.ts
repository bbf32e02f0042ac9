import { Failure, SIZE_LIMIT } from "../protocol.js";

export async function read(file: Blob): Promise<Uint8Array> {
  if (file.size > SIZE_LIMIT) throw tooLarge("This file has");
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw new Failure(
      "unreadable",
      "The file could not be read. It may be a folder, or have changed: choose it again.",
    );
  }
}

export function tooLarge(subject: string): Failure {
  const limit = `${SIZE_LIMIT / 2 ** 20} MiB`;
  return new Failure(
    "too-large",
    `${subject} more than the page's limit of ${limit}. Use the huffkit command.`,
  );
}

/** The type keeps a browser from showing the bytes as a page. */
export function forDownload(bytes: Uint8Array<ArrayBuffer>): Blob {
  return new Blob([bytes], { type: "application/octet-stream" });
}
