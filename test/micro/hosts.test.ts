// The native program, and the firmware on an emulated Cortex-M4.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { lacks, root } from "../support/needs.js";

const folder = mkdtempSync(join(tmpdir(), "micro-hosts-"));
afterAll(() => rmSync(folder, { recursive: true }));

function written(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const run = (program, args, input) => spawnSync(program, args, { cwd: root, encoding: "utf8", input });

describe.skipIf(lacks("cc"))("check-micro", () => {
  const program = join(folder, "check-micro");
  const check = (query, proof, input) => run(program, [query, proof, "rules/all.rw"], input);
  beforeAll(() => void execFileSync(process.execPath, ["scripts/native.js", program], { cwd: root }));

  const pairsIn = (kind) =>
    readdirSync(join(root, "test/cases", kind))
      .filter((name) => name.endsWith(".pf"))
      .map((name) => [`test/cases/${kind}/${name.replace(/pf$/, "smt2")}`, `test/cases/${kind}/${name}`]);

  it("accepts the valid cases, and no forged one", () => {
    for (const pair of pairsIn("valid"))
      expect(check(...pair)).toMatchObject({ stdout: "valid\n", status: 0 });
    for (const pair of pairsIn("forged")) expect([1, 2]).toContain(check(...pair).status);
  });

  it.each([
    ["valid", 0, "\ufeff(initial id query)\r\n(final initial)\r\n"],
    ["invalid", 1, "(initial id query)"],
    ["incomplete", 3, "(trust h false) (final h)"],
    ["limit", 4, `(let a ${"9".repeat(20_000)})`],
  ])("says %s, with exit code %i, of a proof from a pipe", (word, status, proof) => {
    const query = written("false.smt2", "(assert false) (check-sat)");
    expect(check(query, "-", proof)).toMatchObject({ stdout: `${word}\n`, status });
  });

  it("names the file and the place of an error", () => {
    const query = written("push.smt2", "(assert false)\n(push 1)");
    const error = (text) => ({ stdout: "error\n", status: 2, stderr: expect.stringContaining(text) });
    expect(check(query, "proofs/absolute.pf")).toMatchObject(error("push.smt2:2:2: "));
    expect(check("proofs/absolute.smt2", "missing.pf")).toMatchObject(error("missing.pf: No such file"));
    expect(check("proofs/absolute.smt2", "proofs")).toMatchObject(error("proofs: Is a directory"));
    expect(run(program, [])).toMatchObject(error("usage"));
  });
});

describe.skipIf(["make", "arm-none-eabi-gcc", "qemu-system-arm"].some(lacks))("the firmware", () => {
  const filter = readFileSync(join(root, "proofs/packet-filter/filter.txt"), "utf8");
  // Linking fails if it does not fit in 256 KB of flash and 1 MB of RAM.
  beforeAll(() => void execFileSync("make", ["-C", "firmware", `BUILD=${folder}`], { cwd: root }));

  function checkOnDevice(filterText) {
    const query = run(process.execPath, [
      "proofs/packet-filter/safety.js",
      written("filter.txt", filterText),
    ]).stdout;
    const files = `${written("filter.smt2", query)} proofs/packet-filter/filter.pf`;
    const board = "-M mps2-an386 -nographic -semihosting -kernel".split(" ");
    const { status, stderr } = run("qemu-system-arm", [
      ...board,
      join(folder, "check-1024.elf"),
      "-append",
      files,
    ]);
    return [stderr.split("\n")[0], status];
  }

  it("accepts the packet filter", () => {
    expect(checkOnDevice(filter)).toEqual(["valid", 0]);
  });

  it("refuses the filter without one of its tests", () => {
    expect(checkOnDevice(filter.replace(/.*length < start.*\n/, ""))).toEqual(["invalid", 1]);
  });
});
