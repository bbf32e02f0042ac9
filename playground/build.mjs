// Usage: node build.mjs BUILD
// Writes the page as one file, BUILD/playground/index.html, from the package in BUILD/npm.

import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";

const here = import.meta.dirname;
const library = resolve(process.argv[2] ?? "build", "npm");
const output = join(library, "../playground");

/** The folders of the packages that went into the page. */
const bundled = new Set([library]);

/** @param {string} entry @param {Record<string, string>} define */
async function bundle(entry, define = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: here,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    format: "iife",
    target: "es2022",
    tsconfigRaw: {},
    loader: { ".wasm": "binary" },
    external: ["node:*"],
    define: { "import.meta.url": '""', ...define },
    plugins: [
      {
        name: "huffkit",
        // From within the package, its name resolves through its own exports.
        setup: (plugin) =>
          plugin.onResolve({ filter: /^huffkit($|\/)/ }, ({ path, kind, resolveDir }) =>
            resolveDir === library
              ? undefined
              : plugin.resolve(path, { kind, resolveDir: library }),
          ),
      },
    ],
  });
  for (const input of Object.keys(metafile.inputs)) {
    const folder = /^node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0];
    if (folder) bundled.add(join(here, folder));
  }
  return outputFiles.map((file) => file.text).join("");
}

/** @param {string} folder */
function notices(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /licen[cs]e|notice/i.test(file));
  if (files.length === 0) throw new Error(`${name} has no licence file`);
  return files.sort().map((file) => {
    const text = `${name} ${version}: ${file}\n\n${readFileSync(join(folder, file), "utf8")}`;
    return `<pre>${text.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</pre>`;
  });
}

/** @param {string} text */
const hash = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

const script = await bundle("src/main.ts", {
  WORKER_SOURCE: JSON.stringify(await bundle("src/worker/main.ts")),
});
const style = await bundle("src/style/main.css");

// Only this script and this style run, and they can reach no address. The worker inherits the policy.
const policy = [
  "default-src 'none'",
  `script-src ${hash(script)} 'wasm-unsafe-eval'`,
  `style-src ${hash(style)}`,
  "worker-src blob:",
  "img-src data:",
  "base-uri 'none'",
  "form-action 'none'",
];

/** @type {Record<string, string>} */
const parts = {
  policy: `<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">`,
  style: `<style>${style}</style>`,
  notices: [...bundled].flatMap(notices).join(""),
  script: `<script>${script}</script>`,
};
const page = readFileSync(join(here, "src/index.html"), "utf8").replace(
  /<!-- (\w+) -->/g,
  (all, name) => parts[name] ?? all,
);
mkdirSync(output, { recursive: true });
writeFileSync(join(output, "index.html"), page);
console.log(`${join(output, "index.html")}: ${Math.round(Buffer.byteLength(page) / 1000)} KB`);
