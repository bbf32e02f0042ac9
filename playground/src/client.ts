// Calls into a worker, so that no coding holds up the page.

import { type Calls, Failure, type Reply, type Request } from "./protocol.js";

const workerAddress = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

/** Work that has lasted this long is stopped for a newer job. Shorter work is cheaper to wait for. */
const PATIENCE_MS = 500;

interface Waiting {
  since: number;
  resolve(result: never): void;
  reject(failure: Failure): void;
}

export class Client {
  #worker: Worker | undefined;
  #waiting = new Map<number, Waiting>();
  #nextId = 0;

  call<Name extends keyof Calls>(
    call: Name,
    argument: Parameters<Calls[Name]>[0],
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    return new Promise((resolve, reject) => {
      const request: Request = { id: this.#nextId++, call, argument };
      this.#worker ??= this.#start();
      this.#waiting.set(request.id, { since: performance.now(), resolve, reject });
      this.#worker.postMessage(request);
    });
  }

  /** Ends the worker, which gives its memory back. The next call starts another. */
  stop(reason = "The work was stopped."): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const waiting of this.#waiting.values()) waiting.reject(new Failure("stopped", reason));
    this.#waiting.clear();
  }

  stopIfSlow(): void {
    const [oldest] = this.#waiting.values();
    if (oldest && performance.now() - oldest.since > PATIENCE_MS) this.stop();
  }

  #start(): Worker {
    const worker = new Worker(workerAddress);
    worker.onerror = () => this.stop("This browser could not run the coder.");
    worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
      const waiting = this.#waiting.get(reply.id);
      this.#waiting.delete(reply.id);
      if ("result" in reply) waiting?.resolve(reply.result as never);
      else waiting?.reject(new Failure(reply.kind, reply.message));
    };
    return worker;
  }
}
