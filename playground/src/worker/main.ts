// The worker: the only part of the page that runs the library.

import { HuffkitError, init } from "huffkit";
import wasm from "huffkit/huffkit.wasm";
import { type Calls, Failure, type Reply, type Request } from "../protocol.js";
import { Coding } from "./coding.js";
import { recognise, restore } from "./restore.js";

let coding: Coding | undefined;

const calls: Calls = {
  async load(job) {
    coding?.free();
    coding = undefined;
    coding = await Coding.open(job);
    return coding.compress(job.original);
  },
  async view(index) {
    if (!coding) throw new Failure("no-input", "There is no input.");
    return coding.view(index);
  },
  recognise,
  restore,
};

const ready = init(wasm);

async function answer({ id, call, argument }: Request): Promise<Reply> {
  try {
    await ready;
    return { id, result: await calls[call](argument as never) };
  } catch (error) {
    const kind = error instanceof HuffkitError || error instanceof Failure ? error.kind : "other";
    return { id, kind, message: error instanceof Error ? error.message : String(error) };
  }
}

// A call waits while it reads a file, and the next must not overtake it.
let queue = Promise.resolve();
self.onmessage = ({ data }: MessageEvent<Request>) => {
  queue = queue.then(async () => self.postMessage(await answer(data)));
};
