import { Op } from "../checker/kernel/symbols.js";
import type { LoadedRule, RuleSet } from "../checker/script/rules.js";
import { parametersOf } from "../checker/script/rule-checks.js";
import { subterms } from "../terms/walks.js";

export interface Warning {
  /** Absent for a declaration that no rule has to do with. */
  readonly rule?: LoadedRule;
  /** Names in it are bytes, one to a character. */
  readonly message: string;
}

/** What loads and may be sound, but is probably a slip. */
export function lint({ terms, rules, byHead }: RuleSet): Warning[] {
  const warnings: Warning[] = [];
  const [called, matched] = [new Set<Op>(), new Set<Op>()];
  for (const rule of rules) {
    const warn = (message: string): number => warnings.push({ rule, message });
    const [left, right] = [subterms(terms, [rule.left]), subterms(terms, [rule.right])];
    const variables = left
      .filter((term) => terms.op(term) === Op.PatternVariable)
      .map((term) => terms.index(term));
    rule.variables.forEach(
      ({ name }, i) => variables.includes(i) || warn(`the variable ${name} is not used`),
    );
    const sorts = left.flatMap((term) => parametersOf(terms, terms.sort(term)));
    for (const parameter of rule.sortParameters) {
      if (!sorts.includes(parameter))
        warn(`the sort parameter ${terms.sorts.info(parameter).name} is not used`);
    }
    for (const term of left) matched.add(terms.op(term));
    for (const term of right) {
      const op = terms.op(term);
      if (op !== terms.op(rule.left)) called.add(op);
      const fits = (callee: LoadedRule): boolean => terms.arity(callee.left) === terms.arity(term);
      if (byHead[op]?.some(fits) === false)
        warn(`no rule for ${terms.symbols[op].name} takes this many arguments`);
    }
  }
  terms.symbols.forEach(({ kind, name }, op) => {
    if (op === Op.Sk || op === Op.Skol) return;
    const rule = byHead[op]?.[0];
    if ((kind === "helper" || kind === "step") && !matched.has(op))
      warnings.push({ message: `the ${kind} ${name} has no rule` });
    else if (kind === "helper" && !called.has(op))
      warnings.push({ rule, message: `no other rule calls the helper ${name}` });
  });
  return warnings;
}
