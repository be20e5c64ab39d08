// A differential fuzzer: one mutant for each number, the same on every run. The micro checker must not accept what the
// full one refuses, nor stop in any other way than by a refusal.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { madePlain } from "../export/plain/support.js";
import { commandsIn, mutate, tokensOf } from "../fuzz/mutate.js";
import { checkText, rulesFrom } from "../support/checking.js";
import { root } from "../support/needs.js";
import { seeded } from "../support/random.js";
import { READINGS } from "./readings.js";
import { checkMicro, isPlainQuery } from "./support.js";

const FOLDERS = [
  "proofs",
  "test/cases/valid",
  "test/cases/forged",
  "test/released/pairs",
  "test/released/second/pairs",
];
const MAX_SEED_BYTES = 5000;
const ENDING = "(trust |the end| false) (final |the end|)";

const read = (...path) => readFileSync(join(root, ...path), "latin1");
const bytesOf = (text) => Buffer.from(text, "latin1");
const RULE_FILES = readdirSync(join(root, "rules")).filter((name) => !/^(all|bitvectors)\.rw$/.test(name));
const including = (names) => names.map((name) => `(include "${name}")`).join("\n");

/** Loading all the rules would take longer than checking a mutant, so a seed keeps only the files that it needs. */
function seedOf(query, proof) {
  const verdictWith = (names) => JSON.stringify(checkMicro(query, proof, { rules: including(names) }));
  const verdict = verdictWith(RULE_FILES);
  let names = RULE_FILES;
  for (const name of RULE_FILES) {
    const others = names.filter((other) => other !== name);
    if (name !== "boolean.rw" && verdictWith(others) === verdict) names = others;
  }
  return { query, proof, names, rules: including(names), loaded: rulesFrom(including(names)) };
}

let seeds;
function allSeeds() {
  const pairsIn = (folder) =>
    readdirSync(join(root, folder))
      .filter((name) => name.endsWith(".pf"))
      .map((name) => ({ query: read(folder, name.replace(/pf$/, "smt2")), proof: read(folder, name) }));
  const plain = (pair) =>
    isPlainQuery(pair.query) || checkText(bytesOf(pair.query), bytesOf(pair.proof)).word !== "valid"
      ? pair
      : madePlain(bytesOf(pair.query), bytesOf(pair.proof));
  return (seeds ??= FOLDERS.flatMap(pairsIn)
    .filter(({ query, proof }) => query.length + proof.length < MAX_SEED_BYTES)
    .map(plain)
    .filter(({ query }) => isPlainQuery(query))
    .map(({ query, proof }) => seedOf(query, proof)));
}

/** Each gives the texts to check. Most edits break a proof, so some kinds end it early: then each step is compared. */
const KINDS = {
  query: (seed, donor, random) => ({ query: mutate(seed.query, donor.query, random) }),
  proof: (seed, donor, random) => ({ proof: mutate(seed.proof, donor.proof, random) }),
  step(seed, donor, random) {
    const commands = commandsIn(tokensOf(seed.proof).filter((token) => token[0] !== ";")).map((each) =>
      each.join(" "),
    );
    const at = random.below(commands.length);
    const step = mutate(
      commands[at].replace(/^\( final/, "( let |the last|"),
      random.pick([seed, donor]).proof,
      random,
    );
    return { proof: `${commands.slice(0, at).join("\n")}\n${step}\n${ENDING}` };
  },
  reading(seed, _, random) {
    const [query, donor] = [0, 1].map(() => `${random.pick(READINGS)[0]} (check-sat)`);
    return {
      query: mutate(random.pick([query, query, seed.query]), donor, random),
      proof: ENDING,
      rules: "",
    };
  },
  rules(seed, donor, random) {
    const name = random.pick(seed.names);
    const text = mutate(read("rules", name), read("rules", random.pick(donor.names)), random);
    const others = including(seed.names.filter((other) => other !== name));
    const isNeededByOthers = seed.names.some((other) => read("rules", other).includes(`"${name}"`));
    return isNeededByOthers || random.chance(0.3)
      ? { rules: text, proof: ENDING }
      : { rules: `${others}\n${text}` };
  },
};

const NO_RULES = rulesFrom("");

/** What happened to a mutant. It throws at a fault. */
function outcomeOf(kind, seed, { query = seed.query, proof = seed.proof, rules }) {
  const { word } = checkMicro(query, proof, { rules: rules ?? seed.rules });
  if (word !== "valid" && word !== "incomplete") return "refused";
  const loaded = rules === undefined ? seed.loaded : rules === "" ? NO_RULES : rulesFrom(bytesOf(rules));
  if (loaded.refusal) throw new Error(`only the micro checker loads the rules: ${loaded.refusal.message}`);
  const shown = kind === "reading" ? "(print @query)" : "";
  const full = checkText(bytesOf(query), bytesOf(shown + proof), { rules: loaded });
  if (full.word !== word)
    throw new Error(`the micro checker says ${word}, and the full one: ${full.message}`);
  if (shown && checkMicro(query, `(assert-eq @query ${full.printed[0]}) ${proof}`, { rules }).word !== word)
    throw new Error(`the checkers read different formulas: ${full.printed[0]}`);
  return word;
}

export const READERS = ["micro"];

/** Gives how often each kind of mutant had each outcome, the faults, and the most milliseconds that one took. */
export function fuzz(_reader, first, count) {
  const [outcomes, faults] = [{}, []];
  let slowest = 0;
  for (let number = first; number < first + count; number++) {
    const random = seeded(number);
    const [seed, donor] = [random.pick(allSeeds()), random.pick(allSeeds())];
    const kind = random.pick([
      "query",
      "proof",
      "proof",
      "step",
      "step",
      "step",
      "reading",
      "reading",
      "rules",
    ]);
    const mutant = KINDS[kind](seed, donor, random);
    const start = performance.now();
    try {
      const outcome = `${kind} ${outcomeOf(kind, seed, mutant)}`;
      outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
    } catch (error) {
      faults.push({ number, message: error.message, query: seed.query, ...mutant });
    }
    slowest = Math.max(slowest, Math.round(performance.now() - start));
  }
  return { outcomes, faults, slowest };
}
