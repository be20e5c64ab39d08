import { BOOL, type Sort } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { meaningfulSubterms } from "../../terms/walks.js";
import { isWhole } from "../arrays/families.js";
import { Anatomy } from "../anatomy.js";
import { orderKind } from "../orders/solver.js";

/** What a model needs to know of a formula. */
export interface Survey {
  readonly quantified: boolean;
  /** The Boolean constants. */
  readonly propositions: readonly Term[];
  /** A sort or symbol whose meaning in SMT-LIB no model here follows. */
  readonly opaque?: string;
}

/** Tells what, at the head of a term, has a meaning that no model here follows. */
export class Foreignness {
  private readonly sorts = new Map<Sort, string | undefined>();

  constructor(private readonly terms: Terms) {}

  ofTerm(term: Term): string | undefined {
    const { terms } = this;
    const op = terms.op(term);
    const { kind, name, role, definition } = terms.symbols[op];
    const isFollowed =
      kind !== "opaque" || role || definition || orderKind(terms, op) || this.isEvaluated(term);
    return isFollowed ? this.ofSort(terms.sort(term)) : `the symbol ${name}`;
  }

  ofSort(sort: Sort): string | undefined {
    const { terms, sorts } = this;
    if (!sorts.has(sort)) {
      const anatomy = Anatomy.of(terms);
      const part = anatomy.parts(sort).find((one) => {
        const { kind, datatype } = terms.sorts.info(one);
        return datatype ? !anatomy.simplest(one) : kind === "opaque" && terms.sorts.width(one) === 0;
      });
      sorts.set(sort, part === undefined ? undefined : `the sort ${terms.sorts.info(part).name}`);
    }
    return sorts.get(sort);
  }

  private isEvaluated(term: Term): boolean {
    return isWhole(this.terms, term) || (this.terms.familyName(term)?.startsWith("bv.") ?? false);
  }
}

export function survey(terms: Terms, formula: Term): Survey {
  const foreignness = new Foreignness(terms);
  const propositions: Term[] = [];
  let quantified = false;
  let opaque: string | undefined;
  for (const term of meaningfulSubterms(terms, [formula])) {
    const op = terms.op(term);
    opaque ??= foreignness.ofTerm(term);
    if (op === Op.Forall || op === Op.Exists) quantified = true;
    else if (op > Op.Skol && terms.arity(term) === 0 && terms.sort(term) === BOOL) propositions.push(term);
  }
  return { quantified, propositions, opaque };
}
