import { expect, test } from "vitest";
import { checkText, conclusionOf, rulesFrom } from "../support/checking.js";
import { examplesIn } from "../support/command.js";

const example = (page, language) => examplesIn(page, language)[0];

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
