// Each client.out is what its client printed with the release that it was written for. Neither may ever be edited.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/command.js";

const { folder, node } = scratch();

test.each([
  ["first", "."],
  ["second", "second"],
])("a client of the %s release's library and commands gets what it got", (_, name) => {
  const cwd = join(import.meta.dirname, name);
  const { stdout, stderr } = node(["client.mjs", folder], { cwd });
  expect(stderr).toBe("");
  expect(stdout).toBe(readFileSync(join(cwd, "client.out"), "utf8"));
});
