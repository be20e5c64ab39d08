// The commands on a zip of a bundle, and the reports that check-proof writes.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/command.js";
import { root } from "../support/needs.js";
import { filesOf, PROJECT, PROOF, smallBundle } from "../support/small-bundle.js";
import { zipOf } from "../support/zip.js";

const GOOD = filesOf({ A: [{ name: "f'vc", about: { file: "a.mlw", line: 2 } }, { name: "g" }] });
const { folder, write, node, run, shell } = scratch({ "good.zip": zipOf(GOOD, { top: "good/" }) });
const read = (name) => readFileSync(join(folder, name), "latin1");
const reportOn = (...args) => JSON.parse(run(["--json", "--bundle", ...args]).stdout);
smallBundle(folder);

test.each([["bundle"], ["good.zip"], ["bundle", "--claimed"], ["good.zip", "rules.rw"]])(
  "check-proof %s suggests --bundle",
  (...args) => {
    expect(run(args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`check-proof --bundle ${args[0]}\n`),
    });
  },
);

test("-Vh is -V and -h", () => {
  expect(run(["-Vh"])).toMatchObject({ status: 0, stdout: run(["-V"]).stdout });
});

describe("a zip", () => {
  test("gives the same report on several threads as on one", () => {
    // The plan goes by the sizes of the files.
    const files = filesOf(PROJECT);
    for (const id of ["A", "B"]) files[`conversations/${id}/transcript.smt2`] += " ".repeat(3e6);
    write("large.zip", zipOf(files));
    const [one, two] = ["1", "2"].map((jobs) => reportOn("large.zip", "--jobs", jobs));
    expect([two, two.methods.length]).toEqual([one, 5]);
  });

  test("is made plain, with its names and places", () => {
    expect(run(["--bundle", "good.zip", "--plain", "plain"]).stdout).toBe("valid\n");
    expect(reportOn("plain").methods).toMatchObject([{ name: "f", file: "a.mlw", line: 2 }, { name: "g" }]);
  });

  test("is written for Coq", () => {
    expect(shell("check-rules --bundle good.zip --coq theorems").stdout).toContain("2 of 2 checks written");
  });

  test("gets the proofs that it lacks, from a zip or a search, and keeps all else", () => {
    const { "conversations/A/1.pf": _first, "conversations/A/2.pf": _second, ...bare } = GOOD;
    const files = {
      ...bare,
      "conversations/A/2.pf.gz": gzipSync("(final wrong)"),
      "notes.txt": "kept as it is",
    };
    const before = read("good.zip");
    mkdirSync(join(folder, "tmp"));
    const find = (flags) => shell(`TMPDIR="$PWD/tmp" find-proof --bundle bare.zip --jobs 1 ${flags}`).stdout;
    for (const [flags, counts] of [
      ["--reuse good.zip", "0 found, 2 reused"],
      ["", "2 found, 0 reused"],
    ]) {
      write("bare.zip", zipOf(files, { top: "top/", isStored: true }));
      expect(find(flags)).toContain(counts);
      expect(reportOn("bare.zip").verdict).toBe("valid");
      expect(read("bare.zip")).toContain("kept as it is");
      expect(read("bare.zip")).not.toContain("2.pf.gz");
    }
    expect([read("good.zip"), readdirSync(join(folder, "tmp"))]).toEqual([before, []]);
  });

  test("keeps what was found before a signal, and no copy is left", () => {
    write("stopped.zip", zipOf(GOOD));
    const library = buildSync({
      entryPoints: [join(root, "src/certify/bundle/unpacked.ts")],
      bundle: true,
      platform: "node",
      format: "esm",
      write: false,
    });
    write(
      "stopped.mjs",
      `${library.outputFiles[0].text}
      const fs = await import("node:fs");
      await withFolders(["stopped.zip"], ([copy]) => {
        fs.writeFileSync(copy + "/conversations/A/1.model", "");
        console.log(copy);
        process.kill(process.pid, "SIGINT");
        return new Promise((resolve) => setTimeout(resolve, 100_000));
      });`,
    );
    symlinkSync(join(root, "node_modules"), join(folder, "node_modules"));
    const { signal, stdout } = node(["stopped.mjs"]);
    expect([signal, existsSync(stdout.trim())]).toEqual(["SIGINT", false]);
    expect(read("stopped.zip")).toContain("conversations/A/1.model");
  });

  test("with two entries of one name is an error for find-proof too", () => {
    write("twice.zip", zipOf([...Object.entries(GOOD), ["conversations/A/1.pf", PROOF]]));
    expect(shell("find-proof --bundle bundle --reuse twice.zip")).toMatchObject({
      status: 2,
      stderr: "twice.zip: it has two entries called conversations/A/1.pf\n",
    });
  });
});

describe("the reports", () => {
  const FLAGS = ["--report", "out/r.html", "--junit", "out/j.xml"];

  test("are written whatever the verdict, and replace those of an earlier run", () => {
    expect(run(["--bundle", "good.zip", ...FLAGS]).status).toBe(0);
    expect(read("out/r.html")).toContain("<title>valid: good.zip</title>");
    expect(run(["--bundle", "absent", ...FLAGS]).status).toBe(2);
    expect(read("out/r.html")).toContain("<title>error: absent</title>");
    expect(read("out/j.xml")).toContain('<error message="no such file"');
    expect(readdirSync(join(folder, "out"))).toEqual(["j.xml", "r.html"]);
  });

  test.each([
    [["--bundle", "good.zip", "--report", "./good.zip"], "the report would overwrite ./good.zip"],
    [["--bundle", "good.zip", "--report", "x", "--junit", "./x"], "need different files"],
    [["--bundle", "good.zip", "--junit", "-"], "needs the name of a file"],
    [["--bundle", "good.zip", "--junit", "good.zip/x"], "good.zip/x: cannot be written"],
    [["--bundle", "good.zip", "--show", "some"], "--show takes all, problems,"],
    [["a.smt2", "a.pf", "--report", "x"], "--report needs --bundle"],
  ])("%j is an error", (args, message) => {
    expect(run(args)).toMatchObject({ stdout: "error\n", stderr: expect.stringContaining(message) });
    expect(existsSync(join(folder, "x"))).toBe(false);
  });
});
