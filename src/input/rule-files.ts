import { type Source, sourceOf } from "../checker/check.js";
import { refuse } from "../checker/kernel/refusal.js";
import type { RuleSources } from "./micro.js";
import { fromBytes } from "./text.js";

/** `all.rw` and its includes, from files that are held in memory, each under its path. */
export function ruleFiles(
  files: Readonly<Record<string, Uint8Array>>,
  opened?: (path: string) => void,
): RuleSources {
  const open = (path: string): Source => {
    opened?.(path);
    return Object.hasOwn(files, path) ? sourceOf(path, files[path]) : refuse(`there is no rule file ${path}`);
  };
  const include = (written: string, from: string): Source => {
    const parts = from.split("/").slice(0, -1);
    for (const part of fromBytes(written).split("/")) {
      if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
      else if (part !== ".") parts.push(part);
    }
    return open(parts.join("/"));
  };
  return { first: () => open("all.rw"), include };
}
