import { resolve } from "node:path";
import { expect, test } from "vitest";
import plugin from "../../scripts/lint-imports.js";

/** The rules that object to one import. */
function objections(file, path) {
  const objects = ([, rule]) => {
    const reports = [];
    const context = { filename: resolve("src", file), report: (report) => reports.push(report) };
    rule.create(context).ImportDeclaration({ source: { value: path } });
    return reports.length > 0;
  };
  return Object.entries(plugin.rules)
    .filter(objects)
    .map(([name]) => name)
    .join();
}

test.each([
  ["checker/kernel/terms.ts", "../syntax/lexer.js", ""],
  ["checker/kernel/terms.ts", "node:fs", "layers"],
  ["checker/check.ts", "../../package.json", "layers"],
  ["micro/main.ts", "../checker/check.js", "layers"],
  ["input/files.ts", "../../package.json", ""],
  ["input/files.ts", "../explain/explain.js", "layers"],
  ["import/convert.ts", "../export/counterexample.js", "layers"],
  ["unheard-of/file.ts", "./other.js", "layers"],
  ["solver/theories.ts", "./arrays/index.js", ""],
  ["solver/search.ts", "./arrays/index.js", "theories"],
  ["solver/model/build.ts", "../bitvectors/semantics.js", "theories"],
  ["solver/bitvectors/eager.ts", "../arrays/values.js", ""],
  ["solver/bitvectors/eager.ts", "../datatypes/laws.js", "theories"],
  ["solver/arrays/solver.ts", "../bitvectors/index.js", "theories"],
  ["solver/arithmetic/nonlinear/ring.ts", "../../quantifiers/solver.js", "theories"],
  ["solver/arithmetic/nonlinear/ring.ts", "../sums.js", ""],
])("%s imports %s", (file, path, rule) => {
  expect(objections(file, path)).toBe(rule);
});
