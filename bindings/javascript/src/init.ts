import type { Abi } from "./abi.js";
import { attach } from "./memory.js";

/** A compiled `WebAssembly.Module`. Only the DOM's types have that name. */
type CompiledModule = object;
type Source = string | URL | Response | ArrayBuffer | ArrayBufferView | CompiledModule;

let loading: Promise<void> | undefined;

/**
 * Loads the WebAssembly module, which every other call needs. Further calls do nothing, unless the
 * first has failed.
 *
 * @param source Where `huffkit.wasm` is, or its response, bytes or compiled module. By default it
 * lies beside this file.
 */
export function init(source?: Source | PromiseLike<Source>): Promise<void> {
  loading ??= load(source).catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

async function load(source?: Source | PromiseLike<Source>): Promise<void> {
  // Bundlers know this very expression, and take the file along.
  const module = await compile((await source) ?? new URL("./huffkit.wasm", import.meta.url));
  attach((await WebAssembly.instantiate(module)).exports as unknown as Abi);
}

async function compile(source: Source): Promise<WebAssembly.Module> {
  if (source instanceof WebAssembly.Module) return source;
  if (typeof source === "string" || source instanceof URL) return compile(await read(source));
  if (!("arrayBuffer" in source)) return WebAssembly.compile(source as BufferSource);
  const response = source as Response;
  if (!response.ok) throw new Error(`${response.url} gave status ${response.status}`);
  // Compiling the stream would fail on a server that names the wrong type.
  return WebAssembly.compile(await response.arrayBuffer());
}

function read(place: string | URL): Promise<Source> {
  // An import would make bundlers look for the module.
  const files = globalThis.process?.getBuiltinModule?.("node:fs/promises");
  if (!files || /^(https?|data|blob):/i.test(String(place))) return fetch(place);
  return files.readFile(/^file:/i.test(String(place)) ? new URL(place) : place);
}
