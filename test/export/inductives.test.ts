import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { lacks, root } from "../support/needs.js";

it.skipIf(lacks("coqc"))("the laws of datatypes hold of Coq's inductive types", { timeout: 120_000 }, () => {
  const cwd = mkdtempSync(join(tmpdir(), "inductives-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const file of ["coq-export/Model.v", "coq-export/Datatypes.v", "test/export/Inductives.v"]) {
    copyFileSync(join(root, file), join(cwd, basename(file)));
    const { status, stderr } = spawnSync("coqc", [basename(file)], { cwd, encoding: "utf8" });
    expect(status, stderr).toBe(0);
  }
});
