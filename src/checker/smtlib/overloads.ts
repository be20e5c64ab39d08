import { refuse } from "../kernel/refusal.js";
import type { Op } from "../kernel/symbols.js";
import type { Scope } from "./scope.js";

/**
 * The macro that stands for a name with several declarations. The sorts of the arguments, and the one that `as`
 * gives, must pick one of them exactly: solvers do not agree on what to do when an Int would have to become a Real.
 */
export function overload(scope: Scope, earlier: Op, op: Op): Op {
  const { terms } = scope;
  const { name } = terms.symbols[op];
  const macro: Op = scope.macro(name, (args, sort) => {
    const meanings = scope.meanings(macro);
    scope.doubts?.checkOverload(meanings, args, sort);
    const fits = meanings.flatMap((meaning) => {
      terms.budget.charge(16 + 8 * args.length);
      const { expand } = terms.symbols[meaning];
      const term = expand ? expand(args, sort) : terms.tryMake(meaning, args);
      return term !== 0 && (!sort || terms.sort(term) === sort) ? [term] : [];
    });
    return fits.length > 1
      ? refuse(`${name} has several meanings here: write (as ${name} SORT)`)
      : (fits[0] ?? 0);
  });
  scope.overloads.set(macro, [earlier, op]);
  return macro;
}
