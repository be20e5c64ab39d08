import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openRules, rulesSha256 } from "../../src/input/rules.js";
import { scratch } from "../support/command.js";
import { root } from "../support/needs.js";

const { folder, write } = scratch();
const rule = (name) => `(rule ((a Bool)) (${name} (known a)) (known a))`;

test("a file is loaded once by whatever path it is reached, and includes from where it really is", () => {
  mkdirSync(join(folder, "real"));
  write("real/é.rw", `${rule("one")} (include "../top.rw")`);
  write("real/b.rw", `(include "é.rw") ${rule("two")}`);
  symlinkSync("real/b.rw", join(folder, "link.rw"));
  const top = write("top.rw", '(include "link.rw") (include "real/../real/b.rw") (include "real/é.rw")');
  expect(openRules(top).loaded.rules).toHaveLength(2);
});

test("the digest covers included files, and not where they are", () => {
  const shipped = rulesSha256(openRules());
  cpSync(join(root, "rules"), join(folder, "copy"), { recursive: true });
  expect(rulesSha256(openRules(join(folder, "copy/all.rw")))).toBe(shipped);
  write("copy/skolem.rw", "");
  expect(rulesSha256(openRules(join(folder, "copy/all.rw")))).not.toBe(shipped);
});
