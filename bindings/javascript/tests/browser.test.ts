// A page that uses the package, in Chromium: as it is installed, and through two bundlers.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { resolve } from "node:path";
import { test } from "node:test";
import { compress, init } from "huffkit";

const text = "the quick brown fox jumps over the lazy dog ".repeat(3000);

const script = (way: string, load: string) => `
  import * as huffkit from "huffkit";
  ${load}.then(async () => {
    const text = ${JSON.stringify(text)};
    const through = (...streams) => new Response(
      streams.reduce((source, next) => source.pipeThrough(next), new Blob([text]).stream())).text();
    for (const restored of [
      await through(new huffkit.CompressionStream(), new huffkit.DecompressionStream()),
      await through(new huffkit.CompressionStream("gzip"), new DecompressionStream("gzip")),
      await through(new CompressionStream("deflate"), new huffkit.DecompressionStream("zlib")),
    ]) if (restored !== text) throw new Error("a stream lost data");
    return huffkit.compress(text).join();
  }).catch(String).then((body) => fetch("/${way}", { method: "POST", body }));`;

function buildPages(): void {
  mkdirSync("site");
  const page = (source: string) => `<script type="module" src="${source}"></script>`;
  const imports = JSON.stringify({ imports: { huffkit: "/node_modules/huffkit/index.js" } });
  writeFileSync("site/plain.js", script("plain", "huffkit.init()"));
  writeFileSync(
    "site/plain.html",
    `<script type="importmap">${imports}</script>${page("plain.js")}`,
  );

  writeFileSync("site/for-vite.js", script("vite", "huffkit.init()"));
  writeFileSync("site/index.html", page("./for-vite.js"));
  execFileSync("vite", ["build", "site", "--base=./", "--outDir=vite", "--logLevel=warn"]);

  const load = `import wasm from "huffkit/huffkit.wasm"; huffkit.init(wasm)`;
  writeFileSync("site/for-esbuild.js", script("esbuild", load));
  writeFileSync("site/esbuild.html", page("esbuild.js"));
  const flags = ["--bundle", "--minify", "--format=esm", "--loader:.wasm=file"];
  execFileSync("esbuild", ["site/for-esbuild.js", "--outfile=site/esbuild.js", ...flags]);

  const frames = ["plain.html", "vite/index.html", "esbuild.html"];
  writeFileSync("site/all.html", frames.map((to) => `<iframe src="${to}"></iframe>`).join(""));
}

test("a browser writes the frames that Node.js does", { timeout: 300_000 }, async (context) => {
  buildPages();
  const reports: Record<string, string> = {};
  const server = createServer(async (request, response) => {
    const path = new URL(request.url ?? "", "http://127.0.0.1").pathname;
    if (request.method === "POST") {
      reports[path] = Buffer.concat(await request.toArray()).toString();
      if (Object.keys(reports).length === 3) server.emit("reported");
      return response.end();
    }
    try {
      response.setHeader("content-type", path.endsWith(".js") ? "text/javascript" : "text/html");
      return response.end(readFileSync(`.${path}`));
    } catch {
      return response.writeHead(404).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.after(() => server.close().closeAllConnections());

  const flags = [
    "--headless",
    "--no-sandbox",
    "--disable-gpu",
    "--disable-background-networking",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    `--user-data-dir=${resolve(mkdtempSync("profile"))}`,
    `http://127.0.0.1:${(server.address() as AddressInfo).port}/site/all.html`,
  ];
  const browser = spawn(process.env.CHROMIUM ?? "chromium", flags, { stdio: "ignore" });
  const ended = once(browser, "exit");
  context.after(() => browser.kill() && ended);
  await Promise.race([once(server, "reported"), ended]);

  await init();
  const frame = compress(text).join();
  for (const way of ["/plain", "/vite", "/esbuild"]) {
    assert.ok(reports[way] === frame, `${way}: ${reports[way]?.slice(0, 200)}`);
  }
});
