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

/** For `skipIf`: whether a program, or "shared", is missing. Under CI that is a failure instead. */
export function lacks(need) {
  const missing = need === "shared" ? !existsSync(join(shared, "corpus")) : !findProgram(need);
  if (missing && process.env.CI === "true") throw new Error(`${need} is required when CI=true`);
  return missing;
}
