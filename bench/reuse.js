// How many proofs `find-proof --reuse` carries over an edit of a program. It needs Dafny and z3.
import { Command } from "commander";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { table } from "./corpus/summary.js";
import { bundleOf, PROGRAMS, read } from "./dafny/recording.js";
import { inProject, run } from "./timing.js";

const FUNCTION = "function Unrelated(n: nat): int { if n == 0 then 1 else 2 * Unrelated(n - 1) }\n";
const CLASS = `class Unrelated {
  var flags: map<int, bool>
  var rate: real
  function Raised(): set<int> reads this { set k | k in flags && flags[k] }
}\n`;
const DATATYPE = "datatype Unrelated<T> = Neither | One(T) | Both(T, seq<T>)\n";
const METHOD = `method Unrelated(a: array<int>, x: int) returns (k: int) modifies a {
  k := 0;
  while k < a.Length { a[k], k := x, k + 1; }
}\n`;

function inMiddle(text, addition) {
  const starts = [...text.matchAll(/^(class|function|lemma|method|predicate)\b/gm)];
  const { index } = starts[starts.length >> 1];
  return text.slice(0, index) + addition + text.slice(index);
}

/** Each makes a pair of programs of one. */
const EDITS = {
  "A function at the top": (text) => [text, FUNCTION + text],
  "A function in the middle": (text) => [text, inMiddle(text, FUNCTION)],
  "A function at the end": (text) => [text, text + FUNCTION],
  "A function removed": (text) => [FUNCTION + text, text],
  "Another function's body": (text) => [
    FUNCTION + text,
    "function Unrelated(n: nat): int { |[n]| }\n" + text,
  ],
  "Lines inserted": (text) => [text, text.replaceAll("\n", "\n\n")],
  "A method": (text) => [text, METHOD + text],
  "A class": (text) => [text, CLASS + text],
  "A datatype": (text) => [text, DATATYPE + text],
};

const program = new Command("reuse.js")
  .description("Edits Dafny programs, and counts the untouched checks whose proofs are reused.")
  .argument("[files...]", "programs that verify", PROGRAMS)
  .option("--edits <pattern>", "only the edits whose names match", ".")
  .option("--earlier <find-proof.js>", "finds the first proofs, such as that of a release")
  .option("--via <prover>", "for the first proofs")
  .parse();
const findProof = inProject("bin/find-proof.js");
const { edits, earlier = findProof, via } = program.opts();

const completed = new Map();
function completeBundleOf(text) {
  if (!completed.has(text)) {
    completed.set(text, bundleOf(text));
    run([process.execPath, earlier, "--bundle", completed.get(text), ...(via ? ["--via", via] : [])]);
  }
  return completed.get(text);
}

/** How many checks are not about what the edit added, and how many of those have a proof. */
function untouchedIn(bundle) {
  const proofs = readdirSync(join(bundle, "conversations")).flatMap((name) => {
    const place = join(bundle, "conversations", name);
    const records = readFileSync(join(place, "checks.jsonl"), "utf8").trim().split("\n").map(JSON.parse);
    const untouched = records.filter((record) => record.check && !record.name.includes("Unrelated"));
    return untouched.map(({ check }) => readdirSync(place).some((file) => file.startsWith(`${check}.pf`)));
  });
  return { checks: proofs.length, proved: proofs.filter(Boolean).length };
}

/** With no time to search, only reuse gives a proof. */
function reused([before, after]) {
  const bundle = bundleOf(after);
  run([
    process.execPath,
    findProof,
    "--bundle",
    bundle,
    "--reuse",
    completeBundleOf(before),
    "--timeout",
    "0.000001",
  ]);
  const { checks, proved } = untouchedIn(bundle);
  return `${proved} of ${checks}`;
}

const programs = program.processedArgs[0].map(read);
const rows = Object.entries(EDITS)
  .filter(([name]) => name.match(edits))
  .map(([name, edit]) => [name, ...programs.map(({ text }) => reused(edit(text)))]);
console.log(table(["Edit", ...programs.map(({ name }) => name)], rows));
