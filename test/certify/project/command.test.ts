// certify-project, with shell scripts for the verifier and for z3.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { lacks } from "../../support/needs.js";
import { crowded } from "../support.js";
import { checksOf, workplace, YES_MAN } from "../bundle/support.js";

const TRUE = { one: "(>= x 1)", two: "(distinct x (- 2))" };
const { folder, write, shell, program, report, PATH } = workplace({
  "true.smt2": checksOf(TRUE),
  "more.smt2": checksOf({ ...TRUE, three: "(> (* 2 x) x)" }),
  "other.smt2": checksOf({ four: "(> x (- 4))" }),
  "mixed.smt2": checksOf({ good: "(>= x 0)", bad: "(> x 1)" }),
  "hard.smt2": `${crowded(14)} (check-sat)`,
});
mkdirSync(join(folder, "tmp"));
program("bin/z3", YES_MAN);

const certify = (line) => shell(`TMPDIR="$PWD/tmp" certify-project --via find-proof --jobs 1 ${line}`);
const listed = (path) => readdirSync(join(folder, path)).sort();
const read = (path) => readFileSync(join(folder, path), "utf8");
const lastLine = ({ status, stderr }) => [status, stderr.trimEnd().split("\n").at(-1)];
const A_BUNDLE = ["bundle.json", "conversations", "conversations.txt"];

describe("the stand-in", () => {
  it("is wherever a verifier looks, with the z3 that was there behind it", () => {
    for (const name of ["bin/z3-4.13.3", "verus-z3", "why3-z3"]) program(name, `echo ${name}`);
    symlinkSync("why3-z3", join(folder, "z3"));
    write("why3.conf", `[main]\nloadpath = "lib"\n[partial_prover]\npath = "${folder}/z3"\n`);
    program(
      "verify",
      `
      cd /
      for z3 in z3 "$Z3_EXE" "$SBV_Z3"; do "$z3" -in <'${folder}/other.smt2'; done
      env -i "\${1#--solver=}" '${folder}/other.smt2'
      for z3 in z3-4.13.3 "$VERUS_Z3_PATH" $(sed -n 's/^path = "\\(.*\\)"/\\1/p' "$WHY3CONFIG"); do
        case $(command -v $z3) in */certify-project-*) $z3 -version ;; esac
      done
      grep loadpath "$WHY3CONFIG"`,
    );
    const { status, stdout } = shell(
      `VERUS_Z3_PATH=./verus-z3 WHY3CONFIG=why3.conf certify-project --bundle "it's here" -- ./verify --solver={z3}`,
    );
    expect([status, stdout]).toEqual([
      0,
      `${"unsat\n".repeat(4)}bin/z3-4.13.3\nverus-z3\nwhy3-z3\nloadpath = "${folder}/lib"\n`,
    ]);
    expect(report(`"it's here"`)).toMatchObject({ verdict: "valid", conversations: 4 });
  });

  it("answers with our own solver if there is no z3", () => {
    const node = `'${process.execPath}'`;
    const run = shell(`PATH=/nowhere ${node} bin/certify-project --bundle own -- z3 mixed.smt2`);
    expect([run.status, run.stdout]).toEqual([0, "unsat\nsat\n"]);
    expect(run.stderr).toContain("our own solver answers");
  });
});

describe("the exit code", () => {
  it.each([
    ["-- z3 mixed.smt2", 1, "1 answer of unsat had a model"],
    ["--timeout 0.2 -- z3 hard.smt2", 3, "the bundle's verdict is incomplete"],
    ["--no-z3 --every-check -- z3 mixed.smt2", 3, "the bundle's verdict is incomplete"],
    ["-- true", 3, "there is nothing to certify"],
    ["-- sh -c 'z3 other.smt2; exit 7'", 5, "the command exited with 7"],
    ["-- sh -c 'z3 other.smt2; kill -9 $$'", 5, "the command was ended by SIGKILL"],
    [
      `--no-z3 -- sh -c 'z3 other.smt2; echo "(final" | tee "$PROOF_BUNDLE"/*/*/1.pf'`,
      1,
      "the bundle's verdict is invalid",
    ],
  ])("of %s is %i", (line, status, reason) => {
    expect(lastLine(certify(`--bundle failing ${line}`))).toEqual([
      status,
      `certify-project: not certified: ${reason}`,
    ]);
  });

  it("is not 0 if answers were removed with the folder", () => {
    const run = certify("--bundle cleaned -- sh -c 'z3 mixed.smt2; rm -r cleaned; z3 true.smt2'");
    expect(lastLine(run)).toEqual([2, "cleaned: it was removed while the command ran"]);
  });
});

describe("before the command starts", () => {
  mkdirSync(join(folder, "work/conversations"), { recursive: true });
  write("work/conversations/notes.txt", "mine");

  it.each([
    ["--bundle work", "work: this folder is not a bundle"],
    ["--bundle true.smt2", "true.smt2: this is a file"],
    ["--bundle true.smt2/inside", "true.smt2/inside: cannot be written"],
    ["--bundle /proc/inside", "/proc/inside: cannot be written"],
    ["--report true.smt2/report.html", "true.smt2/report.html: cannot be written"],
    ["--junit work", "work: this is a directory"],
    ["--z3 absent", "absent: this z3 was not found"],
    ["--timeout soon", "Give a number of seconds"],
    ["absent", "absent: no such program"],
  ])("%s is refused, and nothing is left or lost", (flags, message) => {
    expect(certify(`${flags} -- touch started`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(["started", "bundle"].filter((name) => existsSync(join(folder, name)))).toEqual([]);
    expect([listed("tmp"), listed("work"), read("work/conversations/notes.txt")]).toEqual([
      [],
      ["conversations"],
      "mine",
    ]);
  });
});

it("reuses the last run, and keeps its proofs through runs that fail or record nothing", () => {
  const counts = (command) =>
    /\d+ proofs? found, \d+ reused/.exec(certify(`--bundle daily -- ${command}`).stderr)?.[0];
  expect(counts("z3 true.smt2")).toBe("2 proofs found, 0 reused");
  write("daily/notes.txt", "mine");
  expect(counts("false")).toBeUndefined();
  expect(report("daily")).toMatchObject({ verdict: "valid", checks: 2 });
  expect(counts("sh -c 'z3 other.smt2; false'")).toBe("1 proof found, 0 reused");
  expect(report("daily")).toMatchObject({ checks: 1 });
  expect(counts("z3 more.smt2")).toBe("1 proof found, 2 reused");
  expect(report("daily")).toMatchObject({ verdict: "valid", checks: 3 });
  expect(listed("daily")).toEqual([...A_BUNDLE, "notes.txt"]);
});

it("reuses proofs when our own solver answers too, and has their unsat cores", () => {
  const query = (idle, bound) => `(declare-const x Int) ${idle} (assert (! (> x 5) :named low))
    ; goal
    (assert (! (< x ${bound}) :named high)) (check-sat) (get-unsat-core)`;
  const run = (text) => {
    write("cores.smt2", text);
    const { stdout, stderr } = certify("--no-z3 --bundle cores -- z3 -in <cores.smt2");
    return [stdout, /\d+ reused/.exec(stderr)[0]];
  };
  expect(run(query("", 3))).toEqual(["unsat\n(low high)\n", "0 reused"]);
  expect(run(query("(assert (! (> x 0) :named idle))", 3))).toEqual(["unsat\n(low high)\n", "1 reused"]);
  expect(run(query("", 9))).toEqual([expect.stringMatching(/^sat\n/), "0 reused"]);
});

describe.skipIf(lacks("ps"))("Ctrl-C", () => {
  function begin(bundle, script) {
    const args = ["--bundle", bundle, "--via", "find-proof", "--", "sh", "-c", script];
    const env = { ...process.env, PATH, TMPDIR: join(folder, "tmp") };
    const child = spawn(join(folder, "bin/certify-project"), args, { cwd: folder, env });
    child.stderr.setEncoding("utf8").on("data", (text) => (child.said = (child.said ?? "") + text));
    onTestFinished(() => child.kill());
    return child;
  }
  const until = (expectation) => vi.waitFor(expectation, { timeout: 60_000, interval: 100 });
  const processes = () =>
    spawnSync("ps", ["-Ao", "pid=,ppid=,stat="], { encoding: "utf8" })
      .stdout.trim()
      .split("\n")
      .map((line) => line.trim().split(/\s+/))
      .filter(([, , state]) => !state.startsWith("Z"));
  const below = (pid, all = processes()) =>
    all.flatMap(([child, parent]) => (parent === pid ? [child, ...below(child, all)] : []));

  async function interrupt(child) {
    const started = below(String(child.pid));
    expect(started.length).toBeGreaterThan(1);
    child.kill("SIGINT");
    expect(await once(child, "close")).toEqual([null, "SIGINT"]);
    await until(() => expect(processes().filter(([pid]) => started.includes(pid))).toEqual([]));
    expect(listed("tmp")).toEqual([]);
  }

  it("ends a stubborn verifier, and keeps the last bundle and the proofs found meanwhile", async () => {
    certify("--bundle stopped -- z3 other.smt2");
    const before = report("stopped");
    // The second check comes only once the first has its proof, on the same conversation.
    const proved = (check) => `until ls "$PROOF_BUNDLE"/*/*/${check}.pf >/dev/null 2>&1; do sleep 0.1; done`;
    const ask = (lines) => `${lines} true.smt2; echo "(set-info :sent 1)"`;
    const talk = [ask("head -n 3"), proved(1), ask("tail -n 2"), proved(2), "touch ready; sleep 1000"].join(
      "; ",
    );
    const child = begin("stopped", `trap '' INT; (${talk}) | z3 -in`);
    await until(() => expect(listed(".")).toContain("ready"));
    expect(certify("--bundle stopped -- true").stderr).toContain("is writing to this folder");
    await interrupt(child);
    expect(report("stopped")).toEqual(before);
    expect(certify("--bundle stopped -- z3 true.smt2").stderr).toContain("0 proofs found, 2 reused");
    expect(listed("stopped")).toEqual(A_BUNDLE);
  });

  it("ends the search", async () => {
    const child = begin("searching", "z3 hard.smt2");
    await until(() => expect(child.said).toContain("looking for the rest"));
    await until(() => expect(below(String(child.pid)).length).toBeGreaterThan(1));
    await interrupt(child);
    expect(report("searching")).toMatchObject({ verdict: "incomplete", checks: 0 });
  });
});

it("has help and a version", () => {
  expect(shell("certify-project --help").stdout).toMatch(/^Results:[^]*^Example:[^]*^Exit codes:/m);
  expect(shell("certify-project --version").stdout).toBe(shell("check-proof --version").stdout);
});
