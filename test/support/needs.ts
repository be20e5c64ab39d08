import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const shared = join(root, "..", "shared");

export const findProgram = (name) =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));

/**
 * For `skipIf`: whether a program, or "shared", is missing. The quick tests do without both.
 * `.ci/run` installs every program, so there a missing one is a failure.
 */
export function lacks(need) {
  if (process.env.TEST_TOOLS === "none") return true;
  if (need === "shared") return !existsSync(join(shared, "corpus"));
  if (findProgram(need)) return false;
  if (process.env.TEST_TOOLS === "all")
    throw new Error(`${need} is not on the PATH, and TEST_TOOLS is "all"`);
  return true;
}
