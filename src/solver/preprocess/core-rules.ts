import { Folder } from "../../checker/kernel/fold.js";
import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { isConnective } from "../../terms/operators.js";
import { by } from "../proof/node.js";
import { evaluated, type Rewrite, TRUTH } from "../proof/rewrites.js";
import type { RewriteRules } from "./simplifier.js";

export const isTruth = (term: Term): boolean => term === TRUE || term === FALSE;

/** The rewrite rules of the connectives, `ite` and `=`. */
export const CORE_RULES: RewriteRules = {
  iteConstant(term, { terms }) {
    if (terms.op(term) !== Op.Ite || !isTruth(terms.arg(term, 0))) return undefined;
    return terms.arg(term, 0) === TRUE
      ? { term: terms.arg(term, 1), proof: by("ite_then", TRUTH, term) }
      : { term: terms.arg(term, 2), proof: by("ite_else", by("eval", terms.make(Op.Not, FALSE)), term) };
  },

  iteSame(term, { terms }) {
    if (terms.op(term) !== Op.Ite || terms.arg(term, 1) !== terms.arg(term, 2)) return undefined;
    return { term: terms.arg(term, 1), proof: by("pre.same", term) };
  },

  equalSame(term, { terms }) {
    if (terms.op(term) !== Op.Eq || terms.arg(term, 0) !== terms.arg(term, 1)) return undefined;
    return evaluated(terms, term, TRUE);
  },

  doubleNegation(term, { terms }) {
    if (terms.op(term) !== Op.Not || terms.op(terms.arg(term, 0)) !== Op.Not) return undefined;
    return tabulated(terms, terms.arg(terms.arg(term, 0), 0), (a) =>
      terms.make(Op.Not, terms.make(Op.Not, a)),
    );
  },

  /** A connective that has at most one operand other than `true` and `false`. */
  oneOperand(term, { terms }) {
    const op = terms.op(term);
    const isOnFormulas =
      op === Op.Eq || op === Op.Ite ? terms.sort(terms.arg(term, 1)) === BOOL : isConnective(op);
    if (!isOnFormulas) return undefined;
    const args = terms.args(term);
    const operand = args.find((arg) => !isTruth(arg));
    if (operand === undefined) return evaluated(terms, term, new Folder(terms).fold(term));
    if (op === Op.Not || args.some((arg) => arg !== operand && !isTruth(arg))) return undefined;
    return tabulated(terms, operand, (a) =>
      terms.make(op, ...args.map((arg) => (arg === operand ? a : arg))),
    );
  },
};

/** Rewrites `at(operand)` by its truth table: to a constant, to the operand, or to its negation. */
function tabulated(terms: Terms, operand: Term, at: (operand: Term) => Term): Rewrite {
  const folder = new Folder(terms);
  const [ifTrue, ifFalse] = [TRUE, FALSE].map((truth) => folder.fold(at(truth)));
  const result = (a: Term): Term =>
    ifTrue === ifFalse ? ifTrue : ifTrue === TRUE ? a : terms.make(Op.Not, a);
  const hole = terms.variable(0, BOOL);
  const law = terms.lambda(BOOL, terms.make(Op.Eq, at(hole), result(hole)));
  return { term: result(operand), proof: by("pre.either", operand, law) };
}
