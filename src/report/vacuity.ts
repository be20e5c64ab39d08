import { Op } from "../checker/kernel/symbols.js";
import { Word } from "../checker/syntax/names.js";
import type { Finding } from "../input/bundle.js";
import { isDafnys } from "./source-names.js";

/**
 * Whether a valid proof has narrowed its query to premises that lack the goal. Only Dafny's checks are judged: it says
 * all about a method in the last assertion, where other verifiers may assume what they like before the goal, or after it.
 */
export function isVacuous({ status, name = "", outcome, lastAssertion }: Finding): boolean {
  if (status !== "valid" || !isDafnys(name) || !outcome?.scope || lastAssertion === undefined) return false;
  const { terms, predefined } = outcome.scope;
  let rest = predefined.get(Word.Query)!;
  while (rest !== lastAssertion && terms.op(rest) === Op.And) {
    if (terms.arg(rest, 0) === lastAssertion) return false;
    rest = terms.arg(rest, 1);
  }
  return rest !== lastAssertion;
}
