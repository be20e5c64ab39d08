// Runs the recipes of docs/projects.md with the real verifiers.
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { examplesIn } from "../../support/command.js";
import { lacks, root } from "../../support/needs.js";
import { workplace } from "../bundle/support.js";

const recipe = (word) => examplesIn("projects.md", "sh").find((example) => example.includes(word));

describe.skipIf(lacks("yosys-smtbmc") || lacks("z3"))("yosys", () => {
  const { folder, write, shell, report } = workplace();
  const counter = (claim) => `module counter(input clk, input en, output reg [3:0] n, output odd);
      initial n = 0;
      assign odd = n[0];
      always @(posedge clk) if (en) n <= n == 3 ? 0 : n + 1;
      always @* assert (${claim});
    endmodule`;

  it("has each step certified", () => {
    write("counter.sv", counter("n < 4"));
    expect(shell(recipe("yosys"))).toMatchObject({ status: 0, stdout: expect.stringContaining("PASSED") });
    expect(report("bundle")).toMatchObject({ verdict: "valid", checks: 6 });
    expect(report("bundle").methods.map(({ name }) => name)).toEqual(
      [0, 1, 2, 3, 4, 5].map((step) => `assertions in step ${step}`),
    );
  });

  it.each(["z3", "no-z3"])("writes the trace of a failure, with --%s", (solver) => {
    write("counter.sv", counter("n != 2"));
    const line = recipe("yosys").replace(" -- ", solver === "z3" ? "$&" : " --no-z3$&");
    expect(shell(`rm -f trace.vcd\n${line}`).status).toBe(5);
    expect(readFileSync(join(folder, "trace.vcd"), "utf8")).toMatch(/ odd \$end[^]*^b0010 /m);
    expect(report("bundle")).toMatchObject({ valid: 2, problems: [{ answer: "sat" }] });
  });
});

it.skipIf(lacks("frama-c") || lacks("why3") || lacks("z3"))(
  "Frama-C has its goals certified, under their names",
  () => {
    const { folder, shell, report, conversations } = workplace({
      "find.c": `/*@ requires 0 <= n && \\valid_read(a + (0 .. n - 1));
          assigns \\nothing;
          ensures absent: \\result < 0 ==> \\forall integer k; 0 <= k < n ==> a[k] != key; */
      int find(const int *a, int n, int key) {
        /*@ loop invariant 0 <= i <= n;
            loop invariant \\forall integer k; 0 <= k < i ==> a[k] != key;
            loop assigns i; */
        for (int i = 0; i < n; i++) if (a[i] == key) return i;
        return -1;
      }`,
    });
    expect(shell(`export HOME='${folder}'; unset WHY3CONFIG\n${recipe("frama-c")}`).status).toBe(0);
    expect(report("bundle").verdict).toBe("valid");
    const records = conversations("bundle").map((each) => readFileSync(join(each, "checks.jsonl"), "utf8"));
    expect(records.join()).toContain("find_ensures_absent");
  },
);

describe.skipIf(lacks("z3") || !existsSync(join(root, "node_modules/solc")))("solc", () => {
  const [script] = examplesIn("projects.md", "js");
  const { folder, write, shell, report } = workplace({
    "Token.sol": `// SPDX-License-Identifier: MIT
      pragma solidity ^0.8.0;
      contract Token {
        mapping(address => uint256) balance;
        function transfer(address to, uint256 amount) external {
          require(to != msg.sender && balance[msg.sender] >= amount);
          require(balance[to] < 2**128 && balance[msg.sender] < 2**128);
          uint256 before = balance[msg.sender] + balance[to];
          balance[msg.sender] -= amount;
          balance[to] += amount;
          assert(balance[msg.sender] + balance[to] == before);
        }
      }`,
  });
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"));

  it("has its BMC engine certified", () => {
    write("verify.cjs", script);
    const { status, stdout } = shell(recipe("verify.cjs"));
    expect([status, stdout]).toEqual([0, expect.stringContaining("1 verification condition(s) proved safe")]);
    expect(report("bundle")).toMatchObject({ verdict: "valid", checks: 1 });
  });

  it("does not pass with its CHC engine, though z3 calls the contract safe", () => {
    write("verify.cjs", script.replace('"bmc"', '"chc"'));
    const { status, stdout, stderr } = shell("certify-project -- node verify.cjs");
    expect([status, stdout]).toEqual([3, expect.stringContaining("proved safe")]);
    expect(stderr).toMatch(/not certified: .*Horn/);
  });
});

describe.skipIf(lacks("why3") || lacks("z3"))("Why3", () => {
  const { folder, shell, report } = workplace({ "goals.mlw": "use int.Int goal right: forall x. x < x + 1" });
  const inHome = (script) => shell(`export HOME='${folder}'; unset WHY3CONFIG\n${script}`);

  it("records for later through its entry", () => {
    const { stdout } = inHome(recipe("why3 prove").replace("$(npm root -g)/check-proof", root));
    expect(stdout).toMatch(/Valid[^]*1 found/);
    expect(report("bundle").verdict).toBe("valid");
  });

  it("may detect the stand-in, and does not remember it", () => {
    expect(inHome("certify-project -- sh -c 'why3 config detect && why3 prove -P z3 goals.mlw'").status).toBe(
      0,
    );
    expect(existsSync(join(folder, ".why3.conf"))).toBe(false);
  });
});

it.skipIf(lacks("dafny") || lacks("z3"))(
  "the CI recipe passes, and then fails on a bug with the rest reused",
  () => {
    const program = (
      result,
    ) => `method Max(a: int, b: int) returns (m: int) ensures m >= a && m >= b { m := if a > b then a else b; }
    method Min(a: int, b: int) returns (m: int) ensures m <= a && m <= b { m := ${result}; }`;
    const { folder, write, shell } = workplace({
      "package.json": "{}",
      "Max.dfy": program("if a < b then a else b"),
    });
    mkdirSync(join(folder, "node_modules"));
    symlinkSync("../bin", join(folder, "node_modules/.bin"));
    const [, step] = /run: (npx .*)/.exec(examplesIn("projects.md", "yaml")[0]);
    const read = (name) => readFileSync(join(folder, name), "utf8");

    expect(shell(step).status).toBe(0);
    expect(read("junit.xml")).not.toContain("<failure");
    write("Max.dfy", program("a"));
    expect(shell(step)).toMatchObject({ status: 5, stderr: expect.stringContaining("1 reused") });
    expect(read("junit.xml")).toMatch(/<testcase [^>]*name="Min"[^>]*>\s*<failure/);
    expect(read("report.html")).toContain("Min");
  },
);
