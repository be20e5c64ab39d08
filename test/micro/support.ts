import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { DEFAULT_LIMITS, sourceOf } from "../../src/checker/check.js";
import { MicroCheck } from "../../src/input/micro.js";
import { root } from "../support/needs.js";

export const microModule = new WebAssembly.Module(readFileSync(join(root, "dist/micro.wasm")));

const texts = new Map();
const shipped = (path) =>
  texts.get(path) ?? texts.set(path, readFileSync(join(root, "rules", path))).get(path);
const bytesOf = (contents) => (typeof contents === "string" ? Buffer.from(contents, "latin1") : contents);

/** A source that gives `chunk` bytes at a time at most. */
function source(name, contents, chunk = Infinity) {
  const whole = sourceOf(name, bytesOf(contents));
  return { name, read: (buffer) => whole.read(buffer.subarray(0, chunk)) };
}

/**
 * The micro checker's { word, file, line, column } for a query and a proof, each bytes or Latin-1 text. `rules` is the
 * text of a rule file, which may include the shipped ones and those in `files`. Any trap but a refusal is thrown.
 */
export function checkMicro(query, proof, { rules, files = {}, limits, chunk } = {}) {
  const open = (path) => source(path, files[path] ?? shipped(path), chunk);
  const first = () => (rules === undefined ? open("all.rw") : source("rules", rules, chunk));
  const include = (path, from) => open(join(dirname(from), path));
  const setup = { module: () => microModule, rules: { first, include } };
  const sources = [source("query", query, chunk), source("proof", proof, chunk)];
  const check = new MicroCheck(setup, ...sources, { ...DEFAULT_LIMITS, ...limits });
  const opinion = check.opinion();
  const { error } = check.stopped ?? {};
  if (error && error.message !== "unreachable" && error.code !== "ENOENT") throw error;
  return opinion;
}

/** With no proof, only a query that it has read whole gets as far as `invalid`. */
export const isPlainQuery = (query) => checkMicro(query, "", { rules: "" }).word === "invalid";
