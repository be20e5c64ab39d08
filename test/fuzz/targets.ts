// One mutant for each reader and number, the same on every run. A target throws at a fault, and returns what happened.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { Check, loadRules } from "../../src/checker/check.js";
import { Refusal } from "../../src/checker/kernel/refusal.js";
import { CompiledRule } from "../../src/checker/kernel/rule.js";
import { resultOf } from "../../src/explain/explain.js";
import { conclude, refusedRules } from "../../src/input/outcome.js";
import { decoded } from "../../src/input/decode.js";
import { InputError } from "../../src/input/error.js";
import { gunzip } from "../../src/input/files.js";
import { Deadline } from "../../src/solver/deadline.js";
import { AnnotatedQuery } from "../../src/terms/query.js";
import { converted, outputOf } from "../import/converting.js";
import { ASSERTIONS, query as queryOf } from "../import/queries.js";
import { shippedRules, source } from "../support/checking.js";
import { root } from "../support/needs.js";
import { seeded } from "../support/random.js";
import { solveText } from "../support/solving.js";
import { mutate, mutateBytes } from "./mutate.js";

const MAX_SEED_BYTES = 4000;
/** Wording a failure takes longer than finding it, so only some are worded. */
const WORDED = 0.02;

const bytesOf = (text) => Buffer.from(text, "latin1");
const textsIn = (folder, ending) =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith(ending))
    .map((name) => ({
      path: join(root, folder, name),
      text: readFileSync(join(root, folder, name), "latin1"),
    }));

const pairsIn = (folder) =>
  textsIn(folder, ".pf")
    .map(({ path, text }) => ({ query: readFileSync(path.replace(/pf$/, "smt2"), "latin1"), proof: text }))
    .filter(({ query, proof }) => query.length + proof.length < MAX_SEED_BYTES);

const VALID = [...pairsIn("test/cases/valid"), ...pairsIn("test/released/pairs")];
const FORGED = pairsIn("test/cases/forged");
const QUERIES = [
  ...VALID,
  ...FORGED,
  ...pairsIn("test/cases/ambiguous"),
  // Without their own contradiction, which would make every mutant that can be read unsatisfiable.
  ...textsIn("test/cases/dialects", ".smt2").map(({ text }) => ({
    query: text.replace(/\(assert (\(< z z\)|false)\)/, ""),
    proof: "(initial id query) (final (elim_not (eval (not query)) initial))",
  })),
];

const RULE_COMMANDS = textsIn("rules", ".rw").flatMap(({ text }) => text.split(/^(?=\()/m).slice(1));
const DECLARATIONS = new Map(RULE_COMMANDS.map((text) => [/^\((?:helper|step) (\S+)/.exec(text)?.[1], text]));

let foreignProofs;
function foreignSeeds() {
  const stored = textsIn("test/import/samples", ".proof").map(({ path, text }) => ({
    query: readFileSync(path.replace(/proof$/, "smt2"), "latin1"),
    text,
  }));
  const printed = ["congruence", "real arithmetic", "instances", "Skolem constants"].flatMap((name) => {
    const query = queryOf(...ASSERTIONS[name]);
    return ["z3", "cvc5"].map((solver) => ({ query, text: outputOf(solver, query) }));
  });
  return [...stored, ...printed];
}

function verdictOn(query, proof, random) {
  const rules = shippedRules();
  const check = new Check(rules, source("query", bytesOf(query)), source("proof", bytesOf(proof)));
  const outcome = conclude(check, rules);
  if (outcome.verdict !== "valid" && random.chance(WORDED)) resultOf(outcome);
  return outcome;
}

function solverReads(query) {
  try {
    new AnnotatedQuery(source("query", bytesOf(query))).read();
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

/** A solver that has reported an error has left out a command, and its answer is about another query. */
function confirmUnsatisfiable(query) {
  const solvers = { z3: ["-in", "-T:5"], cvc5: ["--lang=smt2", "--quiet", "--incremental", "--tlimit=5000"] };
  for (const [solver, args] of Object.entries(solvers)) {
    const { stdout } = spawnSync(solver, args, { input: bytesOf(query), encoding: "latin1" });
    if (/^(\(error|unsupported|(un)?sat$)/m.exec(stdout)?.[0] === "sat")
      throw new Error(`valid, but ${solver} says sat`);
  }
}

/** Each calls `note` on its mutant before it reads it. */
const TARGETS = {
  query(random, note) {
    const { query: original, proof } = random.pick(QUERIES);
    const query = note(mutate(original, random.pick(QUERIES).query, random));
    let { verdict, kind } = verdictOn(query, proof, random);
    if (solverReads(query) !== (kind === "proof"))
      throw new Error("only one of the checker and the solver reads it");
    if (verdict === "invalid" && random.chance(0.25)) {
      const found = solveText(bytesOf(query), { workLimit: 5000 });
      if (found.verdict && found.verdict !== "valid") throw new Error(`the solver's proof: ${found.message}`);
      verdict = found.verdict ?? verdict;
    }
    if (verdict === "valid") confirmUnsatisfiable(query);
    return verdict;
  },

  proof(random, note) {
    const seeds = random.pick([VALID, FORGED]);
    const { query, proof } = random.pick(seeds);
    const { verdict } = verdictOn(query, note(mutate(proof, random.pick(VALID).proof, random)), random);
    if (verdict === "valid" && seeds === FORGED) throw new Error(`valid, for the satisfiable ${query}`);
    return verdict;
  },

  rules(random, note) {
    const from = random.below(RULE_COMMANDS.length);
    const commands = RULE_COMMANDS.slice(from, from + random.between(1, 3));
    const needed = commands
      .join("")
      .match(/[^\s()]+/g)
      .flatMap((name) => DECLARATIONS.get(name) ?? []);
    const text = note(
      mutate([...new Set([...needed, ...commands])].join(""), random.pick(RULE_COMMANDS), random),
    );
    const loaded = loadRules(source("rules", bytesOf(text)), (path) => source(path, ""));
    if (!loaded.refusal) return (loaded.rules.map((rule) => new CompiledRule(loaded.terms, rule)), "loaded");
    if (random.chance(WORDED)) resultOf(refusedRules(loaded));
    return "refused";
  },

  encodings(random, note) {
    const text = random.pick(VALID).query;
    const plain = random.pick([
      () => bytesOf(text),
      () => Buffer.from(`\ufeff${bytesOf(text)}`, "utf16le"),
    ])();
    const isZipped = random.chance(0.7);
    const stored = bytesOf(
      note(mutateBytes((isZipped ? gzipSync(plain) : plain).toString("latin1"), random)),
    );
    const input = decoded(source("file", stored), gunzip);
    let read = "";
    try {
      for (let buffer = Buffer.alloc(4096), length; (length = input.read(buffer)) > 0;)
        read += buffer.toString("latin1", 0, length);
    } catch (error) {
      if (error instanceof InputError) return "refused";
      throw error;
    }
    if (isZipped && stored[0] === 0x1f && stored[1] === 0x8b && read !== text)
      throw new Error("damaged gzip gave another text");
    return "decoded";
  },

  foreign(random, note) {
    const { query, text } = random.pick((foreignProofs ??= foreignSeeds()));
    const deadline = Object.assign(new Deadline(), { workLimit: 20_000 });
    const { outcome, message, isOutline } = converted(
      query,
      note(mutate(text, random.pick(foreignProofs).text, random)),
      { deadline },
    );
    if (!isOutline && ["invalid", "error"].includes(outcome))
      throw new Error(`it was converted to a wrong proof: ${message}`);
    return outcome;
  },
};

export const READERS = Object.keys(TARGETS);

/** Runs `count` mutants from number `first` on. Gives how many had each outcome, the faults, and the slowest one's CPU time. */
export function fuzz(reader, first, count) {
  const result = { outcomes: {}, faults: [], slowest: { seconds: 0 } };
  for (let number = first; number < first + count; number++) {
    const before = process.cpuUsage();
    let mutant;
    try {
      const outcome = TARGETS[reader](seeded(number), (text) => (mutant = text));
      result.outcomes[outcome] = (result.outcomes[outcome] ?? 0) + 1;
    } catch (error) {
      result.faults.push({ number, mutant, error: error.stack });
    }
    const { user, system } = process.cpuUsage(before);
    const seconds = (user + system) / 1e6;
    if (seconds > result.slowest.seconds) result.slowest = { number, seconds };
  }
  return result;
}
