// The other files here were stored from a release, or written by it, and must never be edited. Those of the first
// release lie in this folder, and those of the next in second/.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Scope } from "../../src/checker/smtlib/scope.js";
import { RuleTexts } from "../../src/input/rule-texts.js";
import { openRules } from "../../src/input/rules.js";
import { Printer } from "../../src/terms/printer.js";
import { checkText, shippedRules } from "../support/checking.js";

const read = (...path) => readFileSync(join(import.meta.dirname, ...path));
const rulesIn = (...path) => openRules(new RuleTexts(join(import.meta.dirname, ...path)));

const namesIn = ({ terms }) =>
  terms.symbols.filter(({ kind }) => ["rule", "helper", "step"].includes(kind)).map(({ name }) => name);

function textsOf({ terms, rules }) {
  const printer = new Printer(new Scope(terms));
  return rules.map(({ left, right, variables }) =>
    [...variables.map(({ sort }) => printer.sort(sort)), printer.term(left), printer.term(right)].join(" "),
  );
}

describe.each([
  ["first", "."],
  ["second", "second"],
])("from the %s release", (_, folder) => {
  const stored = rulesIn(folder, "rules/all.rw");
  const files = readdirSync(join(import.meta.dirname, folder, "pairs"));
  const pairs = files.flatMap((name) => /^(.*)\.pf$/.exec(name)?.[1] ?? []);

  test.each(pairs)("the proof of %s is valid, with its own rules and with today's", (name) => {
    const [query, proof] = ["smt2", "pf"].map((ending) => read(folder, `pairs/${name}.${ending}`));
    for (const rules of [stored, shippedRules()]) {
      const { word, message } = checkText(query, proof, { rules });
      expect(word, message).toBe("valid");
    }
  });

  test("every rule keeps its name and meaning, and a new name has a dot", () => {
    const [texts, names] = [textsOf(shippedRules()), namesIn(stored)];
    expect(textsOf(stored).filter((text) => !texts.includes(text))).toEqual([]);
    expect(namesIn(shippedRules()).filter((name) => !names.includes(name) && !name.includes("."))).toEqual(
      [],
    );
  });
});

test("a user's rule file still loads on top of the shipped ones", () => {
  expect(checkText(read("own.smt2"), read("own.pf"), { rules: rulesIn("own.rw") }).word).toBe("valid");
});
