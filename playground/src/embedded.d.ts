// build.mjs supplies these, so that the page is one file and fetches nothing.

declare module "huffkit/huffkit.wasm" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

declare const WORKER_SOURCE: string;
