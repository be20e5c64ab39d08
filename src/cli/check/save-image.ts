// Makes the image of the shipped rules, for the build.
import { realpathSync } from "node:fs";
import { dirname, relative } from "node:path";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { rulesSha256 } from "../../input/digest.js";
import type { Image } from "../../input/rule-image.js";
import { openRules } from "../../input/rules.js";

export { IMAGE_FILE } from "../../input/rule-image.js";

function withoutPatternVariables(terms: Terms): Term[] {
  const found = new Set<Term>();
  for (let term = 1; term < terms.size; term++)
    if (terms.op(term) !== Op.PatternVariable && terms.args(term).every((arg) => found.has(arg)))
      found.add(term);
  return [...found];
}

export function imageOf(path: string, checker: string): string {
  const opened = openRules(path);
  const { loaded, contents, paths } = opened;
  if ("refusal" in loaded) throw new Error(`${path}: ${loaded.refusal.message}`);
  const folder = dirname(realpathSync(path));
  const texts = contents.map((chunks, i) => [
    relative(folder, paths[i]),
    Buffer.concat(chunks).toString("utf8"),
  ]);
  const image: Image = {
    checker,
    sha256: rulesSha256(opened),
    files: Object.fromEntries(texts),
    terms: Object.assign(loaded.terms, { findable: withoutPatternVariables(loaded.terms) }),
    rules: loaded.rules.map(({ left, right, sortParameters }) => [left, right, [...sortParameters]]),
  };
  return JSON.stringify(image, (key, value: unknown) => {
    if (value instanceof Map) return [...value];
    if (!(value instanceof Int32Array)) return value;
    // Each process hashes in its own way, and fills the table anew.
    if (key === "table") return { length: value.length };
    return [...value.subarray(0, value.findLastIndex((word) => word !== 0) + 1)];
  });
}
