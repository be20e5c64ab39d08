import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { examplesIn, scratch } from "../support/command.js";
import { lacks } from "../support/needs.js";

describe("docs/coq.md", () => {
  const [statement, theorem, mine] = examplesIn("coq.md", "coq");
  const [writing, compiling] = examplesIn("coq.md", "sh");
  const { folder, shell } = scratch({ "squeeze.smt2": examplesIn("coq.md", "smt2")[0], "Mine.v": mine });

  it("quotes the theorem", () => {
    expect(shell(writing)).toMatchObject({ status: 0, stdout: "unsat\nwritten squeeze.smt2 has no model\n" });
    const text = readFileSync(join(folder, "Squeeze.v"), "latin1");
    for (const part of [statement, theorem]) expect(text).toContain(part);
  });

  it.skipIf(lacks("coqc"))(
    "uses it in another development, with no warning",
    () => {
      expect(shell(compiling)).toMatchObject({ status: 0, stderr: "" });
    },
    600_000,
  );
});
