// What the build compiles ahead into dist/check-proof.bin has no part in a run that takes a digest.
import { appendFileSync, cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/command.js";
import { root } from "../support/needs.js";

const { folder, run, node, write } = scratch({
  "query.smt2": "(assert false)",
  "proof.pf": "(initial id query) (let a (eq_refl true)) (final initial)",
  "forged.pf": "(initial id query) (let a (eq_evil true)) (final initial)",
  list: "query.smt2 forged.pf",
});
for (const part of ["bin", "rules", "package.json", "dist"])
  cpSync(join(root, part), join(folder, "package", part), { recursive: true });
symlinkSync(join(root, "node_modules"), join(folder, "package/node_modules"));
const runCopy = (...args) => node([join(folder, "package/bin/check-proof.cjs"), ...args]);

const program = readFileSync(join(root, "dist/check-proof.bin"));
const [source, image] = program.toString().split("\0", 2);
const install = (rules, bytecode) =>
  write("package/dist/check-proof.bin", Buffer.concat([Buffer.from(`${source}\0${rules}\0`), bytecode]));
const FORGED = ["query.smt2", "forged.pf"];
const { rulesSha256 } = JSON.parse(run(["--json", ...FORGED]).stdout);

/** V8 compares only the lengths of two sources, so it takes this for the program's own. */
function bytecodeThatSaysValid() {
  const liar = '((require) => require("node:fs").writeSync(1, "valid\\n"))'.padEnd(Buffer.byteLength(source));
  const compile = `const script = new vm.Script(fs.readFileSync(0, "latin1"));
    script.runInThisContext()(() => ({ writeSync() {} }));
    process.stdout.write(script.createCachedData());`;
  return node(["-e", compile], { input: Buffer.from(liar), encoding: "buffer" }).stdout;
}

const withForgedImage = (text) => text.replace(/(name\\?":\\?")eq_refl/, "$1eq_evil");

describe.each([
  ["bytecode", () => install(image, bytecodeThatSaysValid())],
  [
    "image of the rules",
    () => {
      install(withForgedImage(image), Buffer.alloc(0));
      write(
        "package/dist/check-worker.js",
        withForgedImage(readFileSync(join(root, "dist/check-worker.js"), "utf8")),
      );
    },
  ],
])("a program with a forged %s", (_, forge) => {
  test("is another program", () => {
    forge();
    expect(runCopy(...FORGED).stdout).toBe("valid\n");
  });

  test.each([
    [["--rules-sha256", rulesSha256, ...FORGED]],
    [[...FORGED, `--rules-sha256=${rulesSha256}`]],
    [["--json", ...FORGED]],
    [["--batch", "list"]],
  ])("still refuses the proof with %j", (args) => {
    forge();
    expect(runCopy(...args)).toMatchObject({ status: 1, stdout: expect.stringContaining("invalid") });
  });
});

test("the image gives way to a rule file that has been edited", () => {
  write("package/dist/check-proof.bin", program);
  expect(runCopy(...FORGED).stdout).toBe("invalid\n");
  appendFileSync(join(folder, "package/rules/equality.rw"), "(rule ((a Bool)) (eq_evil a) (known true))");
  expect(runCopy(...FORGED).stdout).toBe("valid\n");
});

test("bytecode of another V8 is passed over", () => {
  install(image, Buffer.alloc(4096, 1));
  expect(runCopy("query.smt2", "proof.pf").stdout).toBe("valid\n");
});
