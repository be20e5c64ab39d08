// Runs the standalone checker under QuickJS, in a WebAssembly memory that cannot grow past a cap.
// QuickJS's own setMemoryLimit is no cap: it does not count typed arrays.
import { readdirSync, readFileSync } from "node:fs";
import { newQuickJSWASMModuleFromVariant, newVariant, RELEASE_SYNC } from "quickjs-emscripten";

const inProject = (path) => new URL(`../../${path}`, import.meta.url);
const PAGES_PER_MEGABYTE = 16;
/** What this build of QuickJS starts with. */
const INITIAL_MEGABYTES = 16;

// The device holds one chunk of a file at a time, and asks the host for the next.
const PROGRAM = `
  import { check } from "check-proof.min.js";
  const reader = (name) => (buffer) => {
    const chunk = new Uint8Array(nextChunk(name, buffer.length));
    buffer.set(chunk);
    return chunk.length;
  };
  const rules = Object.fromEntries(ruleNames.split(" ").map((name) => [name, new Uint8Array(nextChunk(name, Infinity))]));
  globalThis.result = JSON.stringify(check(reader("query"), reader("proof"), rules));`;

/** Resolves to the checker's result, with the `megabytes` that the memory grew to. Each call has a fresh device. */
export async function checkOnDevice(query, proof, megabytes = 32) {
  const ruleNames = readdirSync(inProject("rules")).filter((name) => name.endsWith(".rw"));
  const unread = { query, proof };
  for (const name of ruleNames) unread[name] = readFileSync(inProject(`rules/${name}`));

  const wasmMemory = new WebAssembly.Memory({
    initial: INITIAL_MEGABYTES * PAGES_PER_MEGABYTE,
    maximum: megabytes * PAGES_PER_MEGABYTE,
  });
  const quickjs = await newQuickJSWASMModuleFromVariant(newVariant(RELEASE_SYNC, { wasmMemory }));
  if (quickjs.getWasmMemory() !== wasmMemory) throw new Error("QuickJS does not use the capped memory");
  const device = quickjs.newContext();
  device.runtime.setModuleLoader((name) => readFileSync(inProject(`dist/${name}`), "utf8"));
  const nextChunk = device.newFunction("nextChunk", (nameHandle, lengthHandle) => {
    const name = device.getString(nameHandle);
    const chunk = unread[name].subarray(0, device.getNumber(lengthHandle));
    unread[name] = unread[name].subarray(chunk.length);
    return device.newArrayBuffer(new Uint8Array(chunk).buffer);
  });
  device.setProp(device.global, "nextChunk", nextChunk);
  device.setProp(device.global, "ruleNames", device.newString(ruleNames.join(" ")));

  device.unwrapResult(device.evalCode(PROGRAM, "main.js", { type: "module" }));
  const result = JSON.parse(device.getString(device.getProp(device.global, "result")));
  return { ...result, megabytes: wasmMemory.buffer.byteLength / 2 ** 20 };
}
