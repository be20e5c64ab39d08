import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, TRUE } from "../../checker/kernel/terms.js";
import { quote } from "../../terms/printer.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import {
  conjunct,
  formulaOf,
  holds,
  isConjunction,
  opposite,
  type Signed,
  signed,
} from "../../terms/signs.js";
import { Evaluator } from "../../solver/model/evaluate.js";
import { Model } from "../../solver/model/model.js";
import { Universe } from "../../solver/model/values.js";
import { NO_LITERAL } from "../../solver/sat/literal.js";
import type { Search } from "../../solver/search.js";

/** A name as a verifier wrote it. Only a proof needs bars around one that starts with `@`. */
export const spelled = (name: string): string => (/^@[\w.]+$/.test(name) ? name : quote(name));

const isJunction = (op: Op): boolean => op === Op.And || op === Op.Or || op === Op.Implies;

/**
 * Boogie's labels: each `:lblpos` whose formula is true and each `:lblneg` whose formula is false, among those
 * that the truth of `root` rests on. Of a true disjunction that is one side only, so the labels trace a single
 * path through the program.
 */
export function labelsOf({ terms, annotations }: AnnotatedQuery, root: Term, judge: Evaluator): string[] {
  const truthOf = (part: Signed): boolean | undefined => {
    const value = judge.evaluate(formulaOf(part));
    return value === undefined ? undefined : value === (holds(part) ? TRUE : FALSE);
  };
  const asItIs = (formula: Term): Signed[] =>
    [true, false].map((sign) => signed(formula, sign)).filter(truthOf);

  const labels = new Set<string>();
  const facts = new Set([signed(root, true)]);
  for (const fact of facts) {
    const formula = formulaOf(fact);
    const [op, args, annotation] = [terms.op(formula), terms.args(formula), annotations.of(formula)];
    let grounds: Signed[] = [];
    if (annotation?.kind === "attribute" && annotation.keyword === (holds(fact) ? ":lblpos" : ":lblneg"))
      labels.add(annotation.value);
    if (annotation || op === Op.Not) grounds = [signed(args[0], holds(fact) !== (op === Op.Not))];
    else if (isJunction(op)) {
      if (isConjunction(terms, fact)) grounds = [0, 1].map((side) => conjunct(terms, fact, side));
      else {
        grounds = [0, 1].map((side) => opposite(conjunct(terms, opposite(fact), side)));
        const side = grounds.find(truthOf) ?? grounds.find((part) => truthOf(part) === undefined);
        grounds = side === undefined ? [] : [side];
      }
    } else if (op === Op.Ite) {
      grounds = asItIs(args[0]).flatMap((test) => [test, signed(args[holds(test) ? 1 : 2], holds(fact))]);
    } else if ((op === Op.Eq || op === Op.Xor) && terms.sort(args[0]) === BOOL)
      grounds = args.flatMap(asItIs);
    for (const ground of grounds) facts.add(ground);
  }
  return [...labels];
}

/** Judges formulas by the search's own assignment, in which what it had no need of has no value. */
export function assignmentOf(search: Search): Evaluator {
  const assumed = (formula: Term): boolean | null | undefined => {
    const op = search.terms.op(formula);
    return assignedIn(search, formula) ?? (isJunction(op) || op === Op.Not ? undefined : null);
  };
  return new Evaluator(new Model(new Universe(search.logic)), { assumed });
}

export function assignedIn(search: Search, formula: Term): boolean | undefined {
  const literal = search.findLiteral(formula);
  if (literal === NO_LITERAL || !search.isRelevant(literal) || search.value(literal) === 0) return undefined;
  return search.value(literal) > 0;
}
