// The installed package as a whole: its files, the ways to load it, and its manual.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { inCheckout } from "./support.js";

const wasmPath = createRequire(import.meta.url).resolve("huffkit/huffkit.wasm");
const folder = dirname(wasmPath);

function run(script: string): string {
  const start = `import * as huffkit from "huffkit"; import { readFileSync } from "node:fs";
    import assert from "node:assert/strict"; const path = ${JSON.stringify(wasmPath)};`;
  const end = `console.log(huffkit.decompress(huffkit.compress("abc")).length);`;
  const input = `${start} ${script}; ${end}`;
  return execFileSync(process.execPath, ["--input-type=module"], { input }).toString();
}

test("the module takes at most 250 KB gzipped", (context) => {
  const scripts = readdirSync(folder).filter((name) => name.endsWith(".js"));
  const code = Buffer.concat(scripts.map((name) => readFileSync(join(folder, name))));
  const [wasm = 0, js = 0] = [readFileSync(wasmPath), code].map((bytes) => gzipSync(bytes).length);
  context.diagnostic(`${wasm} bytes of WebAssembly and ${js} of JavaScript`);
  assert.ok(wasm <= 250_000);
});

test("it needs no compiler, package or import, and names no path of its builder", () => {
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  assert.deepEqual(
    Object.keys(manifest).filter((key) => /scripts|ependencies|private/.test(key)),
    [],
  );
  assert.ok(readFileSync(inCheckout("Cargo.toml")).includes(`version = "${manifest.version}"`));
  const wasm = readFileSync(wasmPath);
  assert.deepEqual(WebAssembly.Module.imports(new WebAssembly.Module(wasm)), []);
  assert.ok(!wasm.includes(inCheckout("")) && !wasm.includes("registry"));
});

test("init takes every kind of source", () => {
  for (const source of [
    "path",
    "import.meta.resolve('huffkit/huffkit.wasm')",
    "readFileSync(path)",
    "new Uint8Array(readFileSync(path)).buffer",
    "WebAssembly.compile(readFileSync(path))",
    "new Response(readFileSync(path))",
    "'data:application/wasm;base64,' + readFileSync(path, 'base64')",
  ]) {
    assert.equal(run(`await huffkit.init(${source})`), "3\n", source);
  }
});

test("a call before init says so, and init can follow a failed one or run twice", () => {
  const script = `assert.throws(() => huffkit.compress(""), /await init/);
    await assert.rejects(huffkit.init("missing.wasm"), /ENOENT/);
    await assert.rejects(huffkit.init(new Response("", { status: 404 })), /404/);
    await Promise.all([huffkit.init(), huffkit.init()]);
    const codec = new huffkit.Codec();
    await huffkit.init();
    codec.compress("still mine")`;
  assert.equal(run(script), "3\n");
});

test("the manual's samples pass the type checker and run", () => {
  const pages = [inCheckout("docs/javascript.md"), inCheckout("README.md"), `${folder}/README.md`];
  const text = pages.map((page) => readFileSync(page, "utf8")).join("\n");
  const samples = [...text.matchAll(/^```ts\n(.*?)^```/gms)].map(([, code = ""]) => code);
  assert.ok(samples.length >= 5);
  mkdirSync("samples");
  for (const [at, code] of samples.entries()) writeFileSync(`samples/${at}.ts`, code);
  const compilerOptions = { target: "es2022", module: "nodenext", strict: true, types: ["node"] };
  writeFileSync("samples/tsconfig.json", JSON.stringify({ compilerOptions }));
  execFileSync("tsc", ["--project", "samples"], { stdio: "inherit" });
  for (const at of samples.keys()) execFileSync(process.execPath, [`${at}.js`], { cwd: "samples" });
});
