import { expect, test } from "vitest";
import { by, lazily, prove, shared, supposing, traverse } from "../../../src/solver/proof/node.js";
import { ProofWriter } from "../../../src/solver/proof/writer.js";
import { Witnesses } from "../../../src/solver/witnesses.js";
import { AnnotatedQuery } from "../../../src/terms/query.js";
import { checkText, source } from "../../support/checking.js";

const QUERY = "(declare-const p Bool) (assert p) (assert (not p)) (check-sat)";
const [yes, no] = [by("elim_and1", by("initial")), by("elim_and2", by("initial"))];

/** The commands for the proof of `false` that `plan` makes from the term `p`, which the checker has accepted. */
function written(plan) {
  const query = new AnnotatedQuery(source("query.smt2", QUERY));
  query.read();
  let text = "";
  const writer = new ProofWriter(query, new Witnesses(query.terms), (piece) => (text += piece));
  writer.begin();
  writer.finish(prove(writer, plan(query.script.assertions[0])));
  expect(checkText(QUERY, text).word).toBe("valid");
  return text.trim().split("\n").slice(1);
}

const twice = (node) => by("elim_and1", by("and_intro", node, node));

test("a node that is used twice is written once", () => {
  expect(written(() => by("contra", twice(yes), no))).toEqual([
    "(final (let ((a (elim_and1 initial))) (contra (elim_and1 (and_intro a a)) (elim_and2 initial))))",
  ]);
});

test("a shared node is a command of its own, even under a hypothesis", () => {
  const denial = (p) => supposing("refute", p, (hypothesis) => by("contra", hypothesis, shared(no)));
  expect(written((p) => by("contra", yes, denial(p)))).toEqual([
    "(let A (elim_and2 initial))",
    "(final (contra (elim_and1 initial) (refute p (lambda (a) (contra a A)))))",
  ]);
});

test("a chain of shared nodes under hypotheses may be deeper than the stack", () => {
  const commands = written((p) => {
    let denial = no;
    for (let i = 0; i < 5000; i++)
      denial = shared(supposing("refute", p, (hypothesis) => by("contra", hypothesis, denial)));
    return by("contra", yes, denial);
  });
  expect(commands).toHaveLength(5001);
});

test("the traversal reaches what is put off and what lies under a hypothesis, parts first", () => {
  const root = lazily(() => supposing("refute", 1, () => no));
  const nodes = traverse([root]).order;
  expect([nodes[1], nodes.at(-1)]).toEqual([no, root]);
});
