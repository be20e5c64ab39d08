// Loading the shipped rules takes longer than checking a small proof. So the build loads them once and saves the
// result, which stands in for them only while the files hold the very bytes that it was made from.
import { readFileSync, realpathSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import type { RuleSet } from "../checker/check.js";
import { Terms } from "../checker/kernel/terms.js";
import type { LoadedRule } from "../checker/script/rules.js";
import { packageFile } from "./files.js";
import { defaultRules, type OpenedRules, openRules } from "./rules.js";

export const IMAGE_FILE = "dist/rules.json";

interface Image {
  /** By path from the folder of `all.rw`. */
  readonly files: Record<string, string>;
  /** The fields of a store, which is all that its copy constructor reads. */
  readonly terms: Terms;
  readonly rules: Omit<LoadedRule, "place" | "attributes">[];
}

export function imageOf(path: string): string {
  const { loaded, contents, paths } = openRules(path);
  if ("refusal" in loaded) throw new Error(`${path}: ${loaded.refusal.message}`);
  const folder = dirname(realpathSync(path));
  const texts = contents.map((chunks, i) => [
    relative(folder, paths[i]),
    Buffer.concat(chunks).toString("latin1"),
  ]);
  const rules = loaded.rules.map(({ left, right, sortParameters, variables }) => ({
    left,
    right,
    sortParameters,
    variables,
  }));
  const image: Image = { files: Object.fromEntries(texts), terms: loaded.terms, rules };
  return JSON.stringify(image, (key, value: unknown) => {
    // Each process hashes in its own way, and fills the table anew.
    if (key === "table" && value instanceof Int32Array) return { length: value.length };
    return value instanceof Int32Array || value instanceof Map ? [...value] : value;
  });
}

/** What `openRules(path)` would load under the default limits, or nothing if `text` is the image of other files. */
export function fromImage(text: string, path: string): RuleSet | undefined {
  const image = JSON.parse(text) as Image;
  const real = realpathSync.native(path);
  const folder = dirname(real);
  const files = Object.entries(image.files);
  if (join(folder, files[0][0]) !== real) return undefined;
  if (files.some(([file, bytes]) => readFileSync(join(folder, file), "latin1") !== bytes)) return undefined;

  const set: RuleSet = { terms: new Terms(undefined, image.terms), rules: [], byHead: [] };
  const original = (index: number): LoadedRule => (openRules(path).loaded as RuleSet).rules[index];
  image.rules.forEach((saved, index) => {
    const rule: LoadedRule = {
      ...saved,
      get place() {
        return original(index).place;
      },
      get attributes() {
        return original(index).attributes;
      },
    };
    set.rules.push(rule);
    (set.byHead[set.terms.op(rule.left)] ??= []).push(rule);
  });
  return set;
}

export function openRulesQuickly(path: string = defaultRules()): OpenedRules["loaded"] {
  try {
    const set = fromImage(readFileSync(packageFile(IMAGE_FILE), "utf8"), path);
    if (set) return set;
  } catch {
    // No image, or a file is missing: loading will tell.
  }
  return openRules(path).loaded;
}
