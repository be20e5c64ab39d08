import { BOOL, type Sort } from "../checker/kernel/sorts.js";
import type { Op } from "../checker/kernel/symbols.js";
import { FALSE, type Terms, TRUE } from "../checker/kernel/terms.js";
import type { AnnotatedQuery } from "../terms/query.js";
import { Anatomy } from "./anatomy.js";
import type { Constants, Semantics } from "./model/semantics.js";
import type { ProcedurePlan } from "./portfolio/procedure.js";
import type { SimplifierFactory } from "./preprocess/simplifier.js";
import type { Theory } from "./theory.js";

/** The theories, as they apply to the sorts and symbols of one script. */
export class Logic {
  readonly terms: Terms;
  readonly anatomy = new Anatomy(this);
  readonly semantics: readonly Semantics[];
  private readonly used = new Set<Theory>();
  private nextSort: Sort = BOOL;

  constructor(
    readonly query: AnnotatedQuery,
    readonly theories: readonly Theory[],
  ) {
    this.terms = query.terms;
    this.semantics = theories.flatMap(({ semantics }) => semantics ?? []);
    for (const theory of theories) if (!theory.owns) this.use(theory);
  }

  /** The theories that the script has a use for so far. They only ever grow. */
  get inUse(): ReadonlySet<Theory> {
    for (let info; (info = this.terms.sorts.info(this.nextSort)); this.nextSort++) {
      const owner = info.ground && this.ownerOf(this.nextSort);
      if (owner) this.use(owner);
    }
    return this.used;
  }

  get simplifiers(): SimplifierFactory[] {
    return this.theories.flatMap((theory) => (this.inUse.has(theory) && theory.simplifier) || []);
  }

  ownerOf(sort: Sort): Theory | undefined {
    return this.theories.find((theory) => theory.owns?.(this.terms.sorts, sort));
  }

  semanticsOf(op: Op): Semantics | undefined {
    return this.semantics.find((semantics) => semantics.interprets?.(this.terms, op));
  }

  /** Undefined for a sort that is uninterpreted, or is made of others. */
  constantsOf(sort: Sort): Constants | undefined {
    return sort === BOOL ? TRUTH_VALUES : this.ownerOf(sort)?.semantics?.constants?.(this.terms, sort);
  }

  /** The procedures that the theories offer for a check with these heads. */
  procedures(heads: ReadonlySet<Op>): ProcedurePlan[] {
    return [...this.inUse].flatMap((theory) => theory.members?.(this.terms, heads) ?? []);
  }

  private use(theory: Theory): void {
    this.used.add(theory);
    for (const base of theory.buildsOn ?? []) this.use(base);
  }
}

const TRUTH_VALUES: Constants = { size: 2, at: (n) => (n === 0n ? FALSE : TRUE) };
