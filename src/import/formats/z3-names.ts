// What the symbols mean that z3 declares before its proof, where no `sk` step says so.
import { bottomUp } from "../../solver/bottom-up.js";
import { type Expression, headOf, isList, itemsOf, type List, variablesOf } from "./expression.js";
import { type Definitions, unnegated } from "./inference.js";

/** Starts the name of a function that `--via z3` puts in place of a long `distinct`. */
export const RANK_PREFIX = "distinct!rank!";
/** Its parameter. No symbol is spelled like it. */
const RANKED = "ranked constant";

/** Reads the definition of a name out of the conclusion of an `intro-def`. */
export function defineIntroduced(
  formula: Expression,
  isFresh: (name: string) => boolean,
  definitions: Definitions,
): void {
  const isName = (use: Expression | undefined): boolean =>
    use !== undefined && isFresh(headOf(use) ?? `${use}`);
  const unquantified = (part: Expression): Expression =>
    variablesOf(part).length > 0 ? itemsOf(part)[2] : part;
  const body = unquantified(formula);
  const [first, second] = (headOf(body) === "and" ? itemsOf(body).slice(1) : [body]).map(unquantified);
  const [connective, left, right] = itemsOf(first);
  if (right === undefined) return;
  const [name, otherwise] = itemsOf(itemsOf(second)[2]).slice(1);
  const read = [left, right].find((side) => headOf(side) === "select" && isName(itemsOf(side)[1]));
  if (connective === "=" && read && variablesOf(formula).length > 0) {
    // (forall (x ... y ...) (= (select (name y ...) x ...) body))
    const [, array, ...indices] = itemsOf(read);
    const pairs = indices.map(
      (index) => variablesOf(formula).find((pair) => headOf(pair) === index) ?? index,
    );
    const { offset } = read as List;
    const items = ["lambda", { items: pairs, offset }, read === left ? right : left];
    definitions.define(array, { body: { items, offset } });
  } else if (connective === "=") {
    definitions.define(isName(right) ? right : left, { body: isName(right) ? left : right });
  } else if (headOf(right) === "=" && isName(name) && otherwise !== undefined) {
    // (and (or (not c) (= name a)) (or c (= name b)))
    const items = ["ite", itemsOf(second)[1], itemsOf(right).at(-1)!, otherwise];
    definitions.define(name, { body: { items, offset: (right as List).offset } });
  } else if (isName(unnegated(left))) {
    // (or (not name) f), or (or name (not f))
    definitions.define(unnegated(left), {
      body: unnegated(left) === left ? { items: ["not", right], offset: 0 } : right,
    });
  }
}

/**
 * z3 replaces a term that can take any value by a new constant, and calls that a `rewrite`. The step holds if the
 * constant means the term. This finds it: where the constant stands on the right of an equation that lacks it on the left.
 */
export function defineReplaced(
  equations: readonly Expression[],
  constants: ReadonlySet<string>,
  definitions: Definitions,
): void {
  if (constants.size === 0) return;
  const occurring = occurrences(equations, constants);
  for (const equation of equations) {
    const [, before, after] = itemsOf(equation);
    if (after === undefined) continue;
    const isNew = (name: string): boolean => !definitions.has(name) && !occurring(before).has(name);
    const seen = new Set<Expression>();
    for (let pair, pending = [[before, after]]; (pair = pending.pop());) {
      const [old, part] = pair;
      if (seen.has(part) || ![...occurring(part)].some(isNew)) continue;
      seen.add(part);
      if (!isList(part)) definitions.define(part, { body: old });
      else if (headOf(old) === headOf(part) && itemsOf(old).length === part.items.length) {
        part.items.forEach((item, i) => pending.push([itemsOf(old)[i], item]));
      }
    }
  }
}

/** Which of the names occur in each part of `roots`. */
function occurrences(
  roots: readonly Expression[],
  names: ReadonlySet<string>,
): (part: Expression) => ReadonlySet<string> {
  const none = new Set<string>();
  const found = new Map<Expression, ReadonlySet<string>>([...names].map((name) => [name, new Set([name])]));
  const partsOf = (list: List): List[] => list.items.filter(isList);
  const finish = (list: List): void => {
    const sets = [...new Set(list.items.map((item) => found.get(item) ?? none))].filter(
      ({ size }) => size > 0,
    );
    found.set(list, sets.length > 1 ? new Set(sets.flatMap((set) => [...set])) : (sets[0] ?? none));
  };
  for (const root of roots.filter(isList).reverse()) bottomUp(root, found, partsOf, finish);
  return (part) => found.get(part) ?? none;
}

/** Gives each rank function the values that the proof assumes of it, by cases on its argument. */
export function defineRanks(assumptions: readonly Expression[], definitions: Definitions): void {
  const bodies = new Map<string, Expression>();
  for (const assumption of assumptions) {
    const [relation, use, rank] = itemsOf(assumption);
    const [name, constant] = itemsOf(use);
    if (relation !== "=" || rank === undefined || typeof name !== "string" || !name.startsWith(RANK_PREFIX))
      continue;
    const { offset } = use as List;
    const condition = { items: ["=", RANKED, constant ?? ""], offset };
    bodies.set(name, { items: ["ite", condition, rank, bodies.get(name) ?? rank], offset });
  }
  for (const [name, body] of bodies) definitions.set(name, { parameters: [RANKED], body });
}
