// Whose `valid` counts, in the command and in the library.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, describe, expect, it } from "vitest";
import { check, checkBundle } from "../../src/library/index.js";
import { root } from "../support/needs.js";

const folder = mkdtempSync(join(tmpdir(), "choice-"));
afterAll(() => rmSync(folder, { recursive: true }));

function written(name, contents) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), contents);
  return name;
}

const PLAIN = "(assert false)\n(check-sat)";
const DIALECT = "(assert false)\n(push)\n(check-sat)";
const PROOF = "(initial id query)\n(final initial)\n";
const PADDING = `; ${"x".repeat(1000)}\n`.repeat(18_000);
const [plain, dialect, proof] = [
  written("plain.smt2", PLAIN),
  written("dialect.smt2", DIALECT),
  written("a.pf", PROOF),
];

function run(args, input, home = root) {
  const command = [join(home, "bin/check-proof.cjs"), ...args];
  const { stdout, stderr, status } = spawnSync(process.execPath, command, {
    cwd: folder,
    encoding: "utf8",
    input,
  });
  return { stdout: stdout.trim(), stderr, status };
}

describe("check-proof --checker", () => {
  it.each([
    ["micro", plain, "valid"],
    ["both", plain, "valid"],
    ["full", dialect, "valid"],
    ["micro", dialect, "error"],
    ["both", dialect, "error"],
    ["other", plain, "error"],
  ])("%s on %s is %s", (checker, query, word) => {
    expect(run(["--checker", checker, query, proof]).stdout).toBe(word);
  });

  it("says where a file stops being plain, and what to do", () => {
    expect(run(["--checker", "micro", dialect, proof]).stderr).toMatch(
      /^dialect.smt2:2:2: this is not plain.*--plain/s,
    );
  });

  it.each([
    ["a valid proof", plain, PROOF, []],
    ["a wrong proof", plain, "(initial id query)\n(final (elim_and1 initial))", []],
    ["a proof with trust", plain, "(trust h false) (final h)", []],
    ["a proof that prints", plain, `(print true) ${PROOF}`, []],
    ["a dialect", dialect, PROOF, []],
    ["another pin", plain, PROOF, ["--rules-sha256", "0".repeat(64)]],
    ["a check that is not there", plain, PROOF, ["--check", "2"]],
    ["a lowered limit", plain, `(let a (eval (< 0 1000))) ${PROOF}`, ["--max-digits", "3"]],
    ["gzip that is cut off after the proof", plain, gzipSync(PROOF).subarray(0, -4), []],
  ])("changes nothing that is reported for %s, in a file or a pipe", (_, query, text, flags) => {
    for (const path of [written("given.pf", text), "-"]) {
      const args = ["--json", ...flags, query, path];
      expect(run(args, text)).toEqual(run(["--checker", "full", ...args], text));
    }
  });

  it("takes a pipe that is longer than what it holds for a second reading", () => {
    expect(run([plain, "-"], `${PADDING}(print true) ${PROOF}`).stdout).toBe("valid");
    expect(run(["--checker", "micro", "--max-memory", "4", plain, "-"], PADDING + PROOF).stdout).toBe(
      "valid",
    );
    expect(run(["--checker", "micro", plain, "-"], `${PADDING}(final h)`)).toMatchObject({
      stdout: "invalid",
      stderr: expect.stringContaining("<stdin>:18001:8: the micro checker stopped here"),
    });
    expect(run(["--checker", "both", "--max-memory", "4", plain, "-"], PADDING + PROOF).stdout).toBe("limit");
  });

  it("stops at a small gzip file of endless commands", () => {
    const member = gzipSync("(drop)".repeat(2 ** 20));
    const { stdout, stderr } = run([plain, written("bomb.pf.gz", Buffer.concat(Array(100).fill(member)))]);
    expect([stdout, stderr]).toEqual(["limit", expect.stringContaining("expands more than 200 times")]);
  });

  it("needs nothing of the full checker for a plain pair, and nothing of the micro checker to fall back", () => {
    for (const missing of ["check-proof.bin", "micro.wasm"]) {
      const home = join(folder, `without-${missing}`);
      for (const path of [
        "bin",
        "package.json",
        "dist/check-plain.cjs",
        "dist/check-proof.bin",
        "dist/micro.wasm",
      ])
        if (!path.endsWith(missing)) cpSync(join(root, path), join(home, path), { recursive: true });
      symlinkSync(join(root, "rules"), join(home, "rules"));
      expect(run([plain, proof], "", home).stdout).toBe("valid");
    }
  });

  it("follows includes from where a linked rule file really is", () => {
    const skolem = `(include "${join(root, "rules/skolem.rw")}")`;
    written("linked/next.rw", "(step id ()) (rule ((s Scope) (a Bool)) (sk s id a) a)");
    written("real/next.rw", "");
    written("real/first.rw", '(include "next.rw")');
    symlinkSync(join(folder, "real/first.rw"), join(folder, "linked/first.rw"));
    expect(run([plain, proof, written("linked/near.rw", '(include "next.rw")')]).stdout).toBe("valid");
    expect(run([plain, proof, written("linked/all.rw", '(include "first.rw")')]).stdout).toBe("invalid");
    expect(run(["--checker=micro", plain, proof, written("far.rw", skolem)]).stdout).toBe("valid");
  });

  it("holds for each pair of a batch", () => {
    const { stdout } = run(
      ["--checker", "micro", "--batch", "-"],
      `${plain} ${proof}\n${dialect} ${proof}\n`,
    );
    expect(stdout.split("\n").map((line) => JSON.parse(line).verdict)).toEqual(["valid", "error"]);
  });
});

describe("the library's checker", () => {
  async function* trickle(text) {
    yield* text;
  }

  it.each([
    [undefined, PLAIN, PROOF, "valid"],
    [undefined, PLAIN, `(initial id query) (print initial) (final initial)`, "valid"],
    [undefined, PLAIN, `${PROOF} (more)`, "invalid"],
    ["micro", PLAIN, PROOF, "valid"],
    ["both", PLAIN, PROOF, "valid"],
    ["micro", DIALECT, PROOF, "error"],
  ])("%s takes %j with %j, whole or as it arrives, to be %s", async (checker, query, text, verdict) => {
    const whole = await check(query, text, { checker });
    expect(whole).toMatchObject({
      verdict,
      rulesSha256: (await check(query, text, { checker: "full" })).rulesSha256,
    });
    expect((await check(query, trickle(text), { checker })).verdict).toBe(verdict);
  });

  it("is one of three", async () => {
    await expect(check(PLAIN, PROOF, { checker: "other" })).rejects.toThrow(TypeError);
  });

  it("holds for each conversation of a bundle", async () => {
    written("bundle/bundle.json", '{"format":"check-proof bundle","version":1}');
    written("bundle/conversations.txt", "");
    for (const [name, transcript] of Object.entries({ a: PLAIN, b: DIALECT, c: `${PLAIN} (check-sat)` })) {
      written(`bundle/conversations/${name}/transcript.smt2`, transcript);
      written(`bundle/conversations/${name}/checks.jsonl`, '{"check":1,"answer":"unsat"}\n');
      written(`bundle/conversations/${name}/1.pf`, PROOF);
    }
    const resultOf = (checker) => checkBundle(join(folder, "bundle"), { checker });
    expect(await resultOf(undefined)).toEqual(await resultOf("full"));
    expect(await resultOf("full")).toMatchObject({ verdict: "incomplete", valid: 3, checks: 4 });
    expect(await resultOf("micro")).toMatchObject({ verdict: "error", valid: 1, checks: 4 });
  });
});
