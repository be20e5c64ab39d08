import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkText } from "../support/checking.js";
import { lacks, root, shared } from "../support/needs.js";

const read = (folder, name, ending) => readFileSync(join(root, "test/cases", folder, name + ending));
const check = (folder, name) => checkText(read(folder, name, ".smt2"), read(folder, name, ".pf"));
const namesIn = (folder) =>
  readdirSync(join(root, "test/cases", folder))
    .filter((file) => file.endsWith(".pf"))
    .map((file) => file.slice(0, -3));

test.each(namesIn("valid"))("%s is valid", (name) => {
  expect(check("valid", name)).toMatchObject({ word: "valid" });
});

const FORGERIES = {
  "division-by-zero": "no rule for provided fires",
  "double-precision": "no rule for elim_not fires",
  "escaped-hypothesis": "unknown name h",
  "instance-of-wrong-sort": "no rule for inst fires",
  "macro-capture": "no rule for elim_not fires",
  "no-final": "ends without final",
  "other-query": "is not the query",
  "parallel-let": "no rule for elim_not fires",
  "popped-assertion": "no rule for elim_and2 fires",
  "prints-a-verdict": "not a proof of false",
  "query-declares-fold": "no rule for elim_not fires",
  "skolem-from-query": "skol does not take",
  "skolem-numeral": "skol does not take",
  "skolem-shared": "used more than once",
  "skolem-twice": "used more than once",
  "writes-known": "only a rule file can write known",
};

test.each(namesIn("forged"))("%s is refused, and for its own fault", (name) => {
  const { word, message } = check("forged", name);
  expect(word).toBe("invalid");
  expect(message).toContain(FORGERIES[name]);
});

test("no proper prefix of a proof is valid", () => {
  const [query, proof] = [read("valid", "tour", ".smt2"), read("valid", "tour", ".pf").toString().trimEnd()];
  for (let length = 0; length < proof.length; length += length < proof.length - 60 ? 7 : 1) {
    expect(checkText(query, proof.slice(0, length)).word).toBe("invalid");
  }
});

describe.skipIf(lacks("shared"))("real queries", () => {
  test("the reader takes every SMT-LIB 2 file in the corpus", () => {
    const rows = readFileSync(join(shared, "corpus/manifest.tsv"), "utf8").trim().split("\n").slice(1);
    const files = rows.map((row) => row.split("\t")).filter(([path]) => path.endsWith(".smt2"));
    expect(files.length).toBeGreaterThan(0);
    for (const [path, group] of files) {
      const query = readFileSync(join(shared, "corpus", path));
      const checks =
        group === "raw-logs"
          ? query
              .toString()
              .match(/\(check-sat\)/g)
              .map((_, i) => i + 1)
          : [undefined];
      for (const check of checks)
        expect(checkText(query, "", { check }).message, path).toMatch(/^the proof is empty/);
    }
  });
});
