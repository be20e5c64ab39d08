// Loading the shipped rules takes longer than checking a small proof. So the build loads them once and saves the
// result, which stands in for them only for that very build, and while the files hold the bytes that it was made from.
import { readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Limits, RuleSet } from "../checker/check.js";
import type { Saved } from "../checker/kernel/nodes.js";
import { type Term, Terms } from "../checker/kernel/terms.js";
import type { LoadedRule } from "../checker/script/rules.js";
import { rulesSha256 } from "./digest.js";
import { packageFile } from "./files.js";
import { defaultRules, type OpenedRules, openRules } from "./rules.js";

/** The digest of the checker's sources, which the build puts in. */
declare const CHECKER_SHA256: string | undefined;

export const IMAGE_FILE = "dist/rules.json";

export interface Image {
  readonly checker: string;
  readonly sha256: string;
  /** By path from the folder of `all.rw`. */
  readonly files: Record<string, string>;
  /** The fields of a store, which is all that its copy constructor reads. */
  readonly terms: Terms & Saved;
  readonly rules: [left: Term, right: Term, sortParameters: number[]][];
}

export interface DigestedRules {
  readonly loaded: OpenedRules["loaded"];
  readonly sha256: string;
}

/** What `openRules(path)` would load, or nothing if this is the image of other files. */
export function fromImage(image: Image, path: string): RuleSet | undefined {
  const real = realpathSync.native(path);
  const folder = dirname(real);
  const files = Object.entries(image.files);
  if (join(folder, files[0][0]) !== real) return undefined;
  // Node reads UTF-8 several times faster than bytes. Texts without a replacement character are equal only if their bytes are.
  if (
    files.some(
      ([file, text]) => text.includes("\ufffd") || readFileSync(`${folder}/${file}`, "utf8") !== text,
    )
  )
    return undefined;

  const set: RuleSet = { terms: new Terms(undefined, image.terms), rules: [], byHead: [] };
  // Only an explanation asks for more than the image has.
  let originals: LoadedRule[] | undefined;
  const original = (rule: LoadedRule): LoadedRule =>
    (originals ??= (openRules(path).loaded as RuleSet).rules)[set.rules.indexOf(rule)];
  // prettier-ignore
  class SavedRule implements LoadedRule {
    constructor(readonly left: Term, readonly right: Term, readonly sortParameters: number[]) {}
    get variables(): LoadedRule["variables"] { return original(this).variables; }
    get attributes(): LoadedRule["attributes"] { return original(this).attributes; }
    get place(): LoadedRule["place"] { return original(this).place; }
  }
  for (const saved of image.rules) {
    const rule = new SavedRule(saved[0], saved[1], saved[2]);
    set.rules.push(rule);
    (set.byHead[set.terms.op(rule.left)] ??= []).push(rule);
  }
  return set;
}

/** `limits` must be no lower than the default ones, under which the image was made. */
export function openDigestedRules(path: string = defaultRules(), limits?: Limits): DigestedRules {
  try {
    const image: Image = JSON.parse(readFileSync(packageFile(IMAGE_FILE), "utf8"));
    const loaded = image.checker === CHECKER_SHA256 && fromImage(image, path);
    if (loaded) return { loaded, sha256: image.sha256 };
  } catch {
    // No build, no image, or a file is missing: loading will tell.
  }
  const opened = openRules(path, limits);
  return { loaded: opened.loaded, sha256: rulesSha256(opened) };
}
