import { expect, test } from "vitest";
import { Op } from "../../src/checker/kernel/symbols.js";
import { AnnotatedQuery } from "../../src/terms/query.js";
import { ProofWriter } from "../../src/solver/proof/writer.js";
import { logicOf } from "../../src/solver/theories.js";
import { Search } from "../../src/solver/search.js";
import { checkText, source } from "../support/checking.js";
import { seeded, seeds } from "../support/random.js";
import { outcome, solveText } from "../support/solving.js";
import { isSatisfiable, queryOf, randomAssertions } from "./formulas.js";

const SEEDS = seeds(150);

/** Runs one search with these options. `feed` gives it the query. */
function searchOutcome(text, options, feed) {
  const query = new AnnotatedQuery(source("query.smt2", text));
  const formula = query.read();
  const search = new Search(logicOf(query), { logging: true, restartUnit: 1, ...options(query) });
  feed?.(search, formula);
  if (search.run() === "saturated") return "sat";
  let proof = "";
  const writer = new ProofWriter(query, search.witnesses, (piece) => (proof += piece));
  writer.begin();
  writer.finish(search.refutation().write(writer));
  const { word, message } = checkText(text, proof);
  return word === "valid" ? "certified" : message;
}

/** A theory that hands over the query's assertions one by one, at whatever level the search has reached. */
function drip({ terms, script }, random) {
  return (core) => {
    const waiting = script.assertions.map((assertion, index) => ({ assertion, index }));
    const add = () => {
      const next = waiting.pop();
      if (!next) return false;
      core.lemma([], next.assertion, (proof) => {
        let theorem = proof.rule("initial");
        for (let i = 0; i < next.index; i++) theorem = proof.rule("elim_and2", theorem);
        return next.index === script.assertions.length - 1 ? theorem : proof.rule("elim_and1", theorem);
      });
      if (terms.op(next.assertion) === Op.Or) core.split(core.literal(terms.arg(next.assertion, 0)));
      return true;
    };
    return [{ propagate: () => void (random.chance(0.3) && add()), finalCheck: add }];
  };
}

test("every way to search agrees with brute force, and every refutation checks", () => {
  let satisfiable = 0;
  for (const seed of SEEDS) {
    const random = seeded(seed);
    const assertions = randomAssertions(random);
    const text = queryOf(assertions);
    const expected = isSatisfiable(assertions) ? "sat" : "certified";
    if (expected === "sat") satisfiable++;
    expect(outcome(text), text).toBe(expected);
    const mode = { relevancyFiltering: random.chance(0.7), branching: random.pick(["activity", "goal"]) };
    const assertAll = (search, formula) => search.assert(formula, "initial");
    expect(
      searchOutcome(text, () => mode, assertAll),
      text,
    ).toBe(expected);
    const dripping = (query) => ({ ...mode, solvers: drip(query, random) });
    expect(searchOutcome(text, dripping, undefined), text).toBe(expected);
  }
  expect(satisfiable).toBeGreaterThan(SEEDS.length / 5);
  expect(satisfiable).toBeLessThan((4 * SEEDS.length) / 5);
});

test("no mutation of a proof is valid for a satisfiable query", () => {
  let tried = 0;
  for (let seed = SEEDS[0]; tried < 2 * SEEDS.length; seed++) {
    const random = seeded(seed);
    const assertions = randomAssertions(random);
    const { proof } = solveText(queryOf(assertions));
    if (!proof) continue;
    // The query is weakened in one place only, so most of the proof still fits it.
    const weaker = assertions
      .map((_, i) => assertions.with(i, "true"))
      .find((rest) => outcome(queryOf(rest)) === "sat");
    if (!weaker) continue;
    const tokens = proof.match(/[()]|[^\s()]+/g);
    const words = tokens.flatMap((token, at) => (/[()]/.test(token) ? [] : [at]));
    for (let i = 0; i < 20; i++, tried++) {
      const mutant = tokens.slice();
      for (let k = i % 4; k > 0; k--) {
        mutant[random.pick(words)] = random.chance(0.2) ? "" : tokens[random.pick(words)];
      }
      expect(checkText(queryOf(weaker), mutant.join(" ")).word).toBe("invalid");
    }
  }
});
