import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { RuleTexts } from "../../src/input/rule-texts.js";
import { openPinnedRules, openRules } from "../../src/input/rules.js";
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
  expect(openRules(new RuleTexts(top)).rules).toHaveLength(2);
});

test("the digest covers included files, and not where they are", () => {
  const shipped = openPinnedRules().sha256;
  cpSync(join(root, "rules"), join(folder, "copy"), { recursive: true });
  expect(openPinnedRules(new RuleTexts(join(folder, "copy/all.rw"))).sha256).toBe(shipped);
  write("copy/skolem.rw", "");
  expect(openPinnedRules(new RuleTexts(join(folder, "copy/all.rw"))).sha256).not.toBe(shipped);
});
