import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkMicro } from "../micro/support.js";
import { scratch, tour } from "../support/command.js";
import { root } from "../support/needs.js";
import { smallBundle } from "../support/small-bundle.js";

const { folder, run, write } = scratch({ "tour.smt2": tour.query, "tour.pf": tour.proof });
const read = (...path) => readFileSync(join(folder, ...path), "latin1");
const outcome = (...args) => {
  const { stdout, stderr, status } = run(args);
  return { word: stdout.trim(), stderr, status };
};
const hidden = () => readdirSync(folder).filter((name) => name.startsWith("."));

describe("a pair", () => {
  test("is written after valid, for the check that is chosen", () => {
    write(
      "two.smt2",
      "(declare-const unused Int) (assert (> unused 0)) (check-sat) (assert false) (check-sat)",
    );
    write("two.pf", "(initial id query) (final (elim_and2 initial))");
    expect(outcome("two.smt2", "two.pf", "--check", "2", "--plain", "second")).toEqual({
      word: "valid",
      stderr: "wrote second.smt2 and second.pf\n",
      status: 0,
    });
    expect(read("second.smt2")).toBe("(set-logic ALL)\n(assert false)\n(check-sat)\n");
    expect(read("second.pf")).toBe("(initial id query)\n(final initial)\n");
  });

  test.each([
    ["invalid", "(initial id query) (final initial)"],
    ["incomplete", "(trust t false) (final t)"],
  ])("is not written if the proof is %s", (word, proof) => {
    expect(outcome("tour.smt2", write("bad.pf", proof), "--plain", "none").word).toBe(word);
    expect(readdirSync(folder).filter((name) => name.includes("none"))).toEqual([]);
  });

  test("never replaces an input, under any name", () => {
    symlinkSync("tour.pf", join(folder, "link.pf"));
    for (const stem of ["tour", "link"]) {
      const { word, stderr } = outcome("tour.smt2", "tour.pf", "--plain", stem);
      expect([word, stderr]).toEqual(["error", expect.stringContaining("would overwrite this file")]);
    }
    expect(read("tour.pf")).toBe(tour.proof.toString("latin1"));
  });

  test("is written whole or not at all", () => {
    write("half.smt2", "old");
    mkdirSync(join(folder, "half.pf"));
    const { word, stderr } = outcome("tour.smt2", "tour.pf", "--plain", "half");
    expect([word, stderr]).toEqual(["error", expect.stringMatching(/^half\.pf: cannot be written/)]);
    expect([read("half.smt2"), hidden()]).toEqual(["old", []]);
  });

  test("is an error if it has no plain form", () => {
    write("far.smt2", "(assert (and (= ((_ rotate_left 2000000000) #b1) #b1) false))");
    write("far.pf", "(initial id query) (final (elim_and2 initial))");
    const { word, stderr } = outcome("far.smt2", "far.pf", "--plain", "near");
    expect([word, stderr]).toEqual([
      "error",
      expect.stringContaining("it is valid, but cannot be made plain"),
    ]);
    expect(existsSync(join(folder, "near.smt2"))).toBe(false);
  });
});

describe("a bundle", () => {
  const small = smallBundle(folder);
  const recordsIn = (bundle) =>
    read(bundle, "conversations.txt")
      .trim()
      .split("\n")
      .map((id) => JSON.parse(read(bundle, "conversations", id, "checks.jsonl")));

  test("of the last release gets a plain conversation for each check, with its name", () => {
    const original = join(root, "test/released/second/bundle");
    const before = JSON.parse(
      run(["--bundle", original, "--claimed", "--json", "--plain", "released"]).stdout,
    );
    const after = JSON.parse(run(["--bundle", "released", "--claimed", "--json"]).stdout);
    expect(before.valid).toBeGreaterThan(1);
    expect(after).toMatchObject({ verdict: "valid", valid: before.valid, conversations: before.checks });
    const names = readdirSync(join(original, "conversations")).flatMap((id) =>
      readFileSync(join(original, "conversations", id, "checks.jsonl"), "utf8")
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line).name),
    );
    expect(recordsIn("released").map(({ name }) => name)).toEqual(names);
    for (const id of readdirSync(join(folder, "released/conversations"))) {
      const file = (name) => read("released/conversations", id, name);
      if (file("checks.jsonl").includes('"unsat"'))
        expect(checkMicro(file("transcript.smt2"), file("1.pf")).word).toBe("valid");
    }
  });

  test("keeps a check that --claimed leaves out, so that it is still valid only with --claimed", () => {
    expect(outcome("--bundle", small, "--plain", "claimed").word).toBe("incomplete");
    expect(existsSync(join(folder, "claimed"))).toBe(false);
    expect(outcome("--bundle", small, "--claimed", "--plain", "claimed").word).toBe("valid");
    expect(recordsIn("claimed")).toEqual([
      { check: 1, answer: "unsat", name: "Closed" },
      { check: 1, answer: "sat", name: "<b>Open" },
    ]);
    expect(outcome("--bundle", "claimed", "--claimed").word).toBe("valid");
    expect(outcome("--bundle", "claimed")).toMatchObject({
      word: "incomplete",
      stderr: expect.stringContaining("<b>Open"),
    });
  });

  test.each([
    ["bundle", "cannot lie in"],
    ["bundle/conversations/new", "cannot lie in"],
    ["tour.pf", "is there already"],
    [".", "is there already"],
    ["tour.pf/below", "cannot be written"],
  ])("is not written to %s", (out, cause) => {
    const { word, stderr } = outcome("--bundle", small, "--claimed", "--plain", out);
    expect([word, stderr, hidden()]).toEqual(["error", expect.stringContaining(cause), []]);
    expect(readdirSync(join(small, "conversations"))).toEqual(["one"]);
  });
});
