import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { after, test } from "node:test";
import { constants, gunzipSync, gzipSync } from "node:zlib";
import axe from "axe-core";
import { ENGINES, FORMATS, hasTree } from "../src/coders.js";
import { SIZE_LIMIT } from "../src/protocol.js";
import { launch, PAGE_FILE, User } from "./browser.js";

const TEXT = "she sells sea shells";

const browser = await launch();
after(() => browser.close());

/** A test on a fresh page, opened from its file, which must end without a fault. */
function visit(name: string, body: (user: User) => Promise<void>): void {
  void test(name, async (context) => {
    const user = await User.open(browser);
    context.after(() => user.page.close());
    await body(user);
    assert.deepEqual(user.faults, []);
  });
}

/** Seeded bytes, of which the low ones are the more frequent. */
function skewed(size: number): Uint8Array {
  let state = 1;
  return new Uint8Array(size).map(() => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return 256 * (state / 2 ** 32) ** 6;
  });
}

function bitsOf(bytes: Uint8Array, lowestFirst: boolean): string {
  const digits = [...bytes].map((byte) => [...byte.toString(2).padStart(8, "0")]);
  return digits.flatMap((bits) => (lowestFirst ? bits.reverse() : bits)).join("");
}

visit(
  "a static code has Huffman's lengths, and its size stands beside the entropy",
  async (user) => {
    await user.choose("#coder", "static");
    await user.type("#text", "aaaaaaaabbbbccde");
    assert.deepEqual(await user.rows("#codes"), [
      ["a", "61", "8", "1", "0"],
      ["b", "62", "4", "2", "10"],
      ["c", "63", "2", "3", "110"],
      ["d", "64", "1", "4", "1110"],
      ["e", "65", "1", "4", "1111"],
    ]);
    assert.equal(await user.text("#tape code"), `${"0".repeat(8)}${"10".repeat(4)}11011011101111`);
    assert.deepEqual((await user.rows("#sizes")).slice(0, 3), [
      ["Input", "", "16", "8.00"],
      ["Entropy", "", "3.8", "1.88"],
      ["Codes", "", "3.8", "1.88"],
    ]);

    await user.type("#text", "abracadabra");
    for (const width of ["32", "16", "8"]) {
      await user.choose("#width", width);
      assert.deepEqual((await user.rows("#sizes"))[1], ["Entropy", "", "2.8", "2.04"], width);
    }

    for (const { id } of ENGINES) {
      await user.choose("#coder", id);
      await user.type("#text", "");
      assert.match(await user.text("#story"), /no symbols/, id);
      await user.type("#text", "aaa");
      assert.match(await user.text("#story"), /after 3 symbols/, id);
    }
  },
);

visit(
  "every coder draws the path that it sends, and a legacy file holds those bits",
  async (user) => {
    await user.type("#text", TEXT);
    await user.choose("#coder", "q3-fixed");
    assert.match(await user.text("#table-note"), /stand in/);
    await user.give(
      "#table",
      "counts",
      Array.from({ length: 256 }, (_, byte) => 1 + (byte % 7)).join(", "),
    );

    // A game makes its own codes of a table's counts, whatever codes the table lists.
    const byCounts = await user.text("#tape code");
    const row = (byte: number) => `${byte} ${1 + (byte % 7)} ${bitsOf(Uint8Array.of(byte), false)}`;
    const rows = Array.from({ length: 256 }, (_, byte) => row(byte));
    await user.give("#table", "columns", ["symbol count code", ...rows].join("\n"));
    assert.equal(await user.text("#tape code"), byCounts);

    for (const { id, settings } of [...ENGINES, ...FORMATS]) {
      await user.choose("#coder", id);
      if (!hasTree(settings.format)) {
        assert(await user.page.isVisible("#no-tree"), id);
        continue;
      }
      await user.page.dispatchEvent("#previous-symbol", "click");
      await user.settle();
      const shown = await user.read({
        symbols: "#tape bdi",
        bits: "#tape code",
        last: "#tape [aria-current=true] code",
        drawn: "#tree .bit.sent",
        path: "#tape [aria-current=true] .path",
        offset: "#offset",
      });
      assert.equal(shown.symbols, TEXT.replaceAll(" ", "␣"), id);
      assert(shown.path !== "" && shown.drawn === shown.path, id);
      if (!settings.format) continue;

      const { bytes } = await user.download("#download-output");
      const end = Number(shown.offset.replace(/\D/g, "")) + shown.last.length;
      const orders = [false, true].map((order) =>
        bitsOf(bytes, order).slice(end - shown.bits.length, end),
      );
      assert(orders.includes(shown.bits), `${id}: the bits shown are not the file's`);
    }
  },
);

visit("the keys step through each change, go back the same way, and play", async (user) => {
  const state = () =>
    user.page.evaluate(() => ({
      title: document.querySelector("#scenes [aria-current=true]")?.textContent,
      story: document.getElementById("story")?.textContent,
      tree: document.getElementById("drawing")?.innerHTML,
      marked: document.querySelectorAll("#tree .node.marked").length,
    }));
  await user.type("#text", "abb");
  for (const [id, changes] of Object.entries({
    fgk: ["Split", "Swap"],
    vitter: ["Split", "Slide"],
    set: ["Migrate"],
  })) {
    await user.choose("#coder", id);
    await user.page.focus("#play");
    await user.press("Home");
    const states = [await state()];
    while (states.at(-1)?.title !== "End") {
      await user.press("ArrowRight");
      states.push(await state());
    }
    assert.equal(states.filter(({ title }) => title === "Send").length, 3, id);
    for (const change of changes) {
      assert(
        states.some(({ title, marked }) => title === change && marked > 0),
        `${id} shows no ${change}`,
      );
    }
    for (const expected of states.reverse().slice(1)) {
      await user.press("ArrowLeft");
      assert.deepEqual(await state(), expected, id);
    }
  }

  await user.page.focus("#text");
  const stops: string[] = [];
  while (stops.at(-1) !== "download-output" && stops.length < 40) {
    await user.page.keyboard.press("Tab");
    stops.push(await user.page.evaluate(() => document.activeElement?.closest("[id]")?.id ?? ""));
  }
  for (const id of [
    "file-button",
    "coder",
    "next-step",
    "slider",
    "tape",
    "scenes",
    "stage",
    "zoom-in",
    "download-output",
  ]) {
    assert.equal(stops.filter((stop) => stop === id).length, 1, id);
  }
  await user.page.focus("#tape [aria-current=true]");
  await user.press("ArrowRight", "ArrowRight");
  assert.equal(await user.page.getAttribute("#tape :focus", "title"), "Symbol 3");

  await user.page.emulateMedia({ reducedMotion: "no-preference" });
  await user.choose("#coder", "static");
  await user.type("#text", "ab");
  await user.page.press("#play", "Enter");
  await user.page.locator("#story", { hasText: "a is sent" }).waitFor();
  await user.page.locator("#story", { hasText: "The tree after 2" }).waitFor();
  assert.equal(await user.text("#play"), "Play");
});

visit("a dropped file is restored, or the page says what it lacks", async (user) => {
  const save = async (id: string) => {
    await user.click("#mode-compress");
    await user.choose("#coder", id);
    return (await user.download("#download-output")).bytes;
  };
  const plain = skewed(3000);
  await user.drop("data", plain);
  assert.deepEqual(gunzipSync(await save("gzip")), Buffer.from(plain));
  const [frame, bcl, pack] = [await save("set"), await save("bcl"), await save("pack")];

  await user.drop("a.hk", frame);
  assert.deepEqual(await user.download("#download-plain"), {
    name: "a",
    bytes: Buffer.from(plain),
  });
  await user.drop("cut.hk", frame.subarray(0, -9));
  assert.match(await user.text("#restore-error"), /ends|truncated/i);
  assert(await user.page.isHidden("#download-plain"));

  await user.drop("nameless", bcl);
  assert.match(await user.text("#restore-error"), /Choose its format/);
  await user.choose("#format", "bcl");
  assert.match(await user.text("#restore-error"), /Enter the plain size/);
  await user.type("#plain-size", "3000");
  assert.deepEqual((await user.download("#download-plain")).bytes, Buffer.from(plain));

  await user.drop("dqta", Buffer.concat([await save("sq"), Buffer.alloc(5, 0x1a)]));
  assert.equal(await user.text("#download-plain"), "Download data");
  await user.click("#show-tree");
  assert.equal(
    await user.text("#comparison"),
    "The same bytes as dqta, which has 5 more at its end.",
  );

  await user.drop("b.z", pack);
  await user.click("#show-tree");
  assert.equal(await user.text("#comparison"), "The same bytes as b.z.");
  await user.choose("#coder", "gzip");
  assert.match(await user.text("#comparison"), /^Differs from b.z at byte 1 /);

  // The codes of a, b and the end, which are 0, 10 and 11, fill the byte from its lowest bit.
  await user.drop("packet.teeworlds", Uint8Array.of(0b110010));
  assert.match(await user.text("#restore-error"), /Choose the table/);
  await user.give("#table", "prose", "no table at all");
  assert.match(await user.text("#restore-error"), /table cannot be read/);
  await user.give("#table", "codes.tsv", "symbol\tcode\n97\t0\n98\t10\n256\t11\n");
  assert.equal(await user.text("#preview"), "aba");
});

visit("a small file cannot restore to more than the limit", async (user) => {
  await user.choose("#coder", "static");
  await user.drop("zeros", new Uint8Array(2 ** 20));
  const { bytes: frame } = await user.download("#download-output");
  const frames = Buffer.concat(Array(1000).fill(frame));
  assert(frames.length < SIZE_LIMIT / 100);
  await user.drop("bomb.hk", frames);
  assert.match(await user.text("#restore-error"), /limit of 64 MiB/);

  await user.drop("lone.bcl", Uint8Array.of(0xb0, 0x80));
  await user.type("#plain-size", "4000000000");
  assert.match(await user.text("#restore-error"), /limit of 64 MiB/);
  await user.drop("fine.gz", gzipSync(TEXT, { strategy: constants.Z_HUFFMAN_ONLY }));
  assert.equal(await user.text("#preview"), TEXT);
});

visit("a user's text stays text", async (user) => {
  const markup = `<img src=x onerror="alert(1)"><script>alert(2)</script>&amp;`;
  await user.choose("#coder", "set");
  await user.choose("#width", "32");
  await user.type("#text", "<b>&猫😀\u202e");
  assert.deepEqual(await user.texts("#tape bdi"), ["<", "b", ">", "&", "猫", "😀", "202E"]);

  await user.drop(markup, markup);
  assert.equal(await user.text("#file-name"), markup);
  await user.drop(`${markup}.hk`, (await user.download("#download-output")).bytes);
  assert.equal(await user.text("#preview"), markup);
  await user.click("#show-tree");
  assert.equal(await user.page.locator("main :is(img, script, b)").count(), 0);
});

visit("10 MB is coded off the page's thread, and little of it is drawn", async (user) => {
  const plain = skewed(10_000_000);
  const elements = () => user.page.locator("main *").count();
  await user.page.setInputFiles("#file", {
    name: "big",
    mimeType: "application/octet-stream",
    buffer: Buffer.from(plain),
  });
  // A page that did the work itself could not be seen in the middle of it.
  await user.page.locator("#compress[aria-busy=true]").waitFor();
  await user.choose("#coder", "batch");
  assert.equal(await user.text("#length"), "of 10,000,000");

  await user.goTo(9_000_000);
  await user.page.focus("#play");
  await user.press("Shift+ArrowRight");
  assert.equal((await user.rows("#codes")).length, 256);
  assert.equal(
    Number.parseInt(await user.text("#codes .sent td:nth-child(2)"), 16),
    plain[9_000_000],
  );
  assert.equal(await user.drawnPath(), await user.text("#codes .sent td:last-child"));
  assert((await elements()) < 3000);

  await user.choose("#coder", "static");
  await user.drop(
    "wide",
    new Uint8Array(Uint16Array.from({ length: 20_000 }, (_, at) => at).buffer),
  );
  await user.choose("#width", "16");
  await user.goTo(20_000);
  assert.equal(await user.drawnPath(), await user.text("#tape [aria-current=true] code"));
  assert.match(await user.text("#drawn"), /of over/);
  assert((await elements()) < 3000);
});

visit("it is accessible and fits the screen, wide in light and narrow in dark", async (user) => {
  await user.page.evaluate(axe.source);
  const audit = async () => {
    for (const [colorScheme, width] of [
      ["light", 1280],
      ["dark", 320],
    ] as const) {
      await user.page.emulateMedia({ colorScheme });
      await user.page.setViewportSize({ width, height: 700 });
      const { violations } = await user.page.evaluate<axe.AxeResults>(
        "axe.run({ resultTypes: ['violations'] })",
      );
      assert.deepEqual(
        violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
        [],
      );
      assert.equal(await user.page.evaluate(() => document.documentElement.scrollWidth), width);
    }
  };
  await user.goTo(5);
  await audit();
  await user.drop(
    `${"long".repeat(30)}.gz`,
    gzipSync(TEXT, { strategy: constants.Z_HUFFMAN_ONLY }),
  );
  await audit();
});

void test("neither the page nor its worker can send anything, even to the server that it came from", async (context) => {
  const requests: (string | undefined)[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.writeHead(200, { "content-type": "text/html" }).end(readFileSync(PAGE_FILE));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  context.after(() => server.close());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const user = await User.open(browser, url);
  context.after(() => user.page.close());
  await user.type("#text", TEXT);
  assert.match(await user.text("#story"), /after 20 symbols/);
  assert.deepEqual(user.faults, []);

  const send = (address: string) =>
    fetch(address, { mode: "no-cors" }).then(
      () => "sent",
      () => "refused",
    );
  const show = (src: string) =>
    new Promise((done) => Object.assign(new Image(), { onload: done, onerror: done, src }));
  assert.equal(await user.page.evaluate(send, `${url}page`), "refused");
  assert.equal(await user.page.workers()[0]?.evaluate(send, `${url}worker`), "refused");
  await user.page.evaluate(show, `${url}image`);
  assert.deepEqual(requests, ["/"]);

  const notices = await user.text("footer details");
  for (const notice of [/d3-hierarchy.*Mike Bostock/s, /huffkit.*LICENSE-MIT/])
    assert.match(notices, notice);
});
