// The coders that the page offers, and what it says of each.

import type { Format } from "huffkit";
import type { Settings } from "./protocol.js";

export interface Coder {
  id: string;
  label: string;
  about: string;
  settings: Settings;
}

export const ENGINES: readonly Coder[] = [
  {
    id: "static",
    label: "Static Huffman",
    about:
      "Counts first, then codes with one fixed tree. This is the tree of the whole input; the file has a code for each block.",
    settings: { engine: "static" },
  },
  {
    id: "fgk",
    label: "Adaptive: FGK",
    about:
      "Learns as it goes. Before a node gains weight, it swaps with the first node of its weight.",
    settings: { engine: "adaptive", algorithm: "fgk" },
  },
  {
    id: "vitter",
    label: "Adaptive: Vitter",
    about:
      "Learns as it goes, and slides nodes past each other to keep the tree as low as it can be.",
    settings: { engine: "adaptive", algorithm: "vitter" },
  },
  {
    id: "batch",
    label: "Adaptive: batch",
    about:
      "Counts as it goes, and rebuilds its whole code now and then. Its weights are scaled and faded counts.",
    settings: { engine: "adaptive", algorithm: "batch" },
  },
  {
    id: "set",
    label: "Set-based",
    about:
      "Each leaf is a set of equally frequent symbols. A coded symbol migrates to the next set.",
    settings: { engine: "set" },
  },
];

const RUNS = "It codes runs first, so the steps follow the bytes that this leaves.";
const BLOCKS = "Huffman codes alone, with no matches.";

const FORMAT_TEXTS: Record<Format, [label: string, about: string]> = {
  "q3-adaptive": ["Quake III, adaptive", "The adaptive code of Quake III's connect datagrams."],
  "q3-fixed": ["Quake III, fixed", "The fixed code of Quake III's messages and demos."],
  teeworlds: ["Teeworlds", "The fixed code of Teeworlds' and DDNet's packets."],
  bcl: ["Basic Compression Library", "A static code, whose tree comes first. It stores no size."],
  "nelson-huff": [
    "Nelson's HUFF",
    "The static coder of The Data Compression Book, with scaled counts.",
  ],
  "nelson-ahuff": ["Nelson's AHUFF", "The adaptive coder of The Data Compression Book."],
  pack: ["Unix pack", "The static code of System V's .z files."],
  sq: ["CP/M squeeze", `A static code. ${RUNS}`],
  "arc-squeeze": ["ARC squeeze", `Method 4 of ARC archives. ${RUNS}`],
  "tamayo-huf": ["Tamayo's static, 32-bit", "The static code of Tamayo's gthc."],
  "tamayo-huf-lp64": [
    "Tamayo's static, 64-bit",
    "The static code of Tamayo's gthc on 64-bit Unix.",
  ],
  "tamayo-fgk": ["Tamayo's FGK", "The adaptive code of Tamayo's fgkc."],
  "tamayo-vitter": ["Tamayo's Vitter", "The adaptive code of Tamayo's vitc."],
  oneoddsock: ["One Odd Sock", "The adaptive code of One Odd Sock's C# class. It stores no size."],
  "oneoddsock-zero": [
    "One Odd Sock, NYT at 0",
    "One Odd Sock's code, with the NYT leaf's weight kept at 0.",
  ],
  deflate: ["Raw DEFLATE", BLOCKS],
  zlib: ["zlib", BLOCKS],
  gzip: ["gzip", BLOCKS],
};

export const FORMATS: readonly Coder[] = Object.entries(FORMAT_TEXTS).map(
  ([id, [label, about]]) => ({
    id,
    label: label === id ? id : `${label} (${id})`,
    about,
    settings: { format: id as Format },
  }),
);

export function coderById(id: string): Coder {
  const coder = [...ENGINES, ...FORMATS].find((each) => each.id === id);
  if (!coder) throw new RangeError(`no coder ${id}`);
  return coder;
}

export function needsTable(format: Format | undefined): boolean {
  return format === "q3-fixed" || format === "teeworlds";
}

export function hasTree(format: Format | undefined): boolean {
  return format !== "deflate" && format !== "zlib" && format !== "gzip";
}

const SUFFIXES: Partial<Record<Format, string>> = { pack: ".z", gzip: ".gz" };

/** The suffix that the command gives to such a file. */
export function suffixOf(format: Format | undefined): string {
  return format ? (SUFFIXES[format] ?? `.${format}`) : ".hk";
}

export function formatBySuffix(name: string): Format | undefined {
  return FORMATS.map((coder) => coder.settings.format).find((format) =>
    name.endsWith(suffixOf(format)),
  );
}
