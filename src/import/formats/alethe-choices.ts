import { type Expression, headOf, isList, type List, spell } from "./expression.js";
import type { Definitions } from "./inference.js";

/** A longer `choice` term is left as it is. */
const MAX_LENGTH = 1 << 20;

/**
 * cvc5 1.0 writes one Skolem constant as a `choice` term in some steps, and in others as a name that it never
 * defines. This finds which are the same, and leaves only the name.
 */
export class ChoiceNames {
  private readonly names = new Map<string, string>();
  private readonly terms = new Map<string, List>();

  /** `short` and `full` are one term, written in the two ways. */
  compare(short: Expression | undefined, full: Expression | undefined): void {
    const seen = new Set<Expression>();
    for (let pair, pending = [[short, full]]; (pair = pending.pop());) {
      const [name, term] = pair;
      if (name === undefined || !isList(term) || seen.size === seen.add(name).size) continue;
      if (isList(name)) name.items.forEach((item, i) => pending.push([item, term.items[i]]));
      else if (headOf(term) === "choice" && !this.terms.has(name)) {
        this.terms.set(name, term);
        this.names.set(spell(term, MAX_LENGTH), name);
      }
    }
  }

  /** Rewrites the formulas in place. A name that no step has defined means its `choice` term. */
  apply(formulas: readonly Expression[], definitions: Definitions): void {
    const lists = new Set(this.names.size > 0 ? formulas.filter(isList) : []);
    for (const { items } of lists) {
      items.forEach((item, i) => {
        if (headOf(item) === "choice") items[i] = this.names.get(spell(item, MAX_LENGTH)) ?? item;
        else if (isList(item)) lists.add(item);
      });
    }
    for (const [name, body] of this.terms) definitions.define(name, { body });
  }
}
