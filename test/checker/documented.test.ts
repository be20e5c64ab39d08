import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkText, conclusionOf, rulesFrom } from "../support/checking.js";
import { root } from "../support/needs.js";

const example = (page, language) =>
  readFileSync(join(root, "docs", page), "utf8")
    .split(`\`\`\`${language}\n`)[1]
    .split("```")[0];

test("the proof in the docs is valid", () => {
  expect(checkText(example("proofs.md", "smt2"), example("proofs.md", "pf")).word).toBe("valid");
});

test("the rules in the docs load and fire", () => {
  const rules = rulesFrom(example("rules.md", "rw"));
  expect(conclusionOf("", ["(=> true false)", "(not false)"], "(modus_tollens h1 h2)", { rules })).toBe(
    "(not true)",
  );
  expect(conclusionOf("", ["(<= 1 2)"], "(loosen h1 3)", { rules })).toBe("(< 1 (+ 2 3))");
  expect(conclusionOf("", ["(<= 1 2)"], "(loosen h1 0)", { rules })).toBeUndefined();
});
