import assert from "node:assert/strict";
import { test } from "node:test";
import { Codec, init, type Options, Table, type Tree } from "huffkit";
import { ofKind, skewed } from "./support.js";

await init();

/** The leaf to which `bits` lead. */
function follow(tree: Tree, bits: string) {
  let node = tree[0];
  for (let at = 0; node?.kind === "branch"; at++) {
    const child = node.children[Number(bits[at])];
    node = tree.find(({ id }) => id === child);
  }
  return node;
}

test("each symbol's bits lead to its leaf, and each step leaves the next tree", () => {
  const cases: Options[] = [
    {},
    { engine: "adaptive" },
    { engine: "adaptive", algorithm: "vitter" },
    { engine: "set" },
    { format: "pack" },
    { format: "nelson-ahuff" },
  ];
  for (const options of cases) {
    using codec = new Codec(options);
    const trace = codec.trace("abracadabra");
    assert.equal(String.fromCharCode(...trace.symbols.map(({ symbol }) => symbol)), "abracadabra");
    let before = trace.tree;
    for (const { bits, path, tree, steps } of trace.symbols) {
      assert.deepEqual(tree, before);
      assert.equal(follow(tree, bits)?.id, path.at(-1));
      before = steps.at(-1)?.tree ?? tree;
    }
    const part = codec.trace("abracadabra", { first: 4, count: 2 });
    assert.deepEqual(part.symbols, trace.symbols.slice(4, 6));
    assert.deepEqual(codec.trace("abracadabra", { first: Infinity }).tree, before);
  }
});

test("a trace may be long, or cut to its top nodes", () => {
  using codec = new Codec({ engine: "adaptive" });
  const plain = skewed(5000);
  const whole = codec.trace(plain, { first: 4600 });
  assert.ok(whole.symbols.length === 400 && JSON.stringify(whole).length > 4 << 20);
  assert.ok(codec.trace(plain, { first: 4600, count: 0, maxNodes: 7 }).tree.length <= 7);
  assert.throws(() => codec.trace(plain, { first: -1 }), ofKind("invalid-argument"));
  assert.throws(() => new Codec({ format: "gzip" }).trace(plain), ofKind("invalid-argument"));
});

test("a table's tree has its codes", () => {
  const table = Table.fromSample("abracadabra");
  const tree = new Codec({ table }).tree();
  for (const { symbol, count, code } of table.entries()) {
    const leaf = follow(tree, code);
    assert.deepEqual(leaf, { id: leaf?.id, kind: "symbol", symbol, weight: count });
  }
});
