// Why `(provided (fold CONDITION) ...)` did not let a step through, in terms of what the proof wrote.
import { Folder } from "../checker/kernel/fold.js";
import { INT, REAL } from "../checker/kernel/sorts.js";
import { Op } from "../checker/kernel/symbols.js";
import { type Term, TRUE } from "../checker/kernel/terms.js";
import { formulaOf, holds, junctionParts, signed } from "../terms/signs.js";
import type { Display } from "./display.js";
import type { Failure } from "../results/check.js";

const MAX_UNKNOWNS = 6;
const COMPARISONS = [Op.Eq, Op.Le, Op.Lt, Op.Ge, Op.Gt];

export function explainSideCondition(display: Display, rule: string, condition: Term): Failure {
  const { terms } = display;
  const folder = new Folder(terms);
  const parts = junctionParts(terms, signed(condition, true), true).map((part) =>
    holds(part) ? formulaOf(part) : terms.make(Op.Not, formulaOf(part)),
  );
  const unmet = parts.find((part) => folder.fold(part) !== TRUE) ?? condition;
  const failure = { message: `the rule ${rule} does not apply: its side condition does not hold`, rule };
  const [left, right] = terms.args(unmet);
  if (!COMPARISONS.includes(terms.op(unmet)) || ![INT, REAL].includes(terms.sort(left))) {
    const state = folder.fold(unmet) === unmet ? "the constants in it do not decide it" : "it is false";
    return { ...failure, hints: [`it needs ${display.term(unmet)}, but ${state}`] };
  }
  const simplified = display.term(terms.make(terms.op(unmet), folder.fold(left), folder.fold(right)));
  const unknowns = [...folder.linear(terms.make(Op.Sub, left, right)).coefficients.keys()];
  if (unknowns.length === 0) return { ...failure, hints: [`it comes to ${simplified}, which is false`] };
  const shown = unknowns.slice(0, MAX_UNKNOWNS).map((unknown) => display.term(unknown));
  const more = unknowns.length > MAX_UNKNOWNS ? ` and ${unknowns.length - MAX_UNKNOWNS} more` : "";
  return {
    ...failure,
    hints: [
      `it comes to ${simplified}`,
      `left over: ${shown.join(", ")}${more}. Every unknown must cancel: is a premise missing, or a factor wrong?`,
    ],
  };
}
