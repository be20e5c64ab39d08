import { BOOL } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import { subterms } from "../../../terms/walks.js";
import { TrailedNumber, TrailedStack } from "../../backtrack/containers.js";
import { heuristics } from "../../heuristics.js";
import { addTo } from "../../multimap.js";
import { withSign } from "../../sat/literal.js";
import type { Core } from "../../theory.js";
import type { Branch } from "./branch.js";
import type { Lemmas } from "./lemmas.js";
import type { Translation } from "./translation.js";
import { isTranslated } from "./words.js";

/**
 * Decides when an atom or a number is translated. One that is linear is so at once. Any other waits for a full
 * assignment, and gives way to its special case on that branch if there is one.
 */
export class Agenda {
  private readonly waiting: TrailedStack<Term>;
  private readonly done: TrailedNumber;
  /** Those that are translated as they stand. */
  private readonly plain = new Set<Term>();
  private readonly specialCases = new Map<Term, Term[]>();

  constructor(
    private readonly core: Core,
    private readonly translation: Translation,
    private readonly lemmas: Lemmas,
  ) {
    this.waiting = new TrailedStack(core.trail);
    this.done = new TrailedNumber(core.trail);
  }

  get isEmpty(): boolean {
    return this.done.value === this.waiting.length;
  }

  add(term: Term): void {
    if (!this.specialCases.has(term) && !this.plain.has(term) && this.isLinear(term)) this.plain.add(term);
    if (this.plain.has(term)) this.lemmas.translate(term);
    else this.waiting.push(term);
  }

  settle(branch: Branch): void {
    const { core, waiting, done } = this;
    for (const term of waiting.items.slice(done.value)) {
      const special = this.specialCase(term, branch);
      this.plain.add(special);
      if (special === term) this.lemmas.translate(term);
      else if (core.terms.sort(term) !== BOOL) core.addTerm(special);
      else core.split(withSign(core.literal(special), core.value(core.literal(term)) > 0));
    }
    done.value = waiting.length;
    for (const equation of branch.equations) core.split(core.literal(equation));
  }

  /** Once a term has had many, it is better off with one translation for all branches. */
  private specialCase(term: Term, branch: Branch): Term {
    const special = this.plain.has(term) ? term : branch.specialized(term);
    const known = this.specialCases.get(term) ?? [];
    if (known.includes(special)) return special;
    if (known.length >= heuristics.intBlasting.specialCases) return term;
    addTo(this.specialCases, term, special);
    return special;
  }

  private isLinear(term: Term): boolean {
    const { bv } = this.translation;
    const { terms } = bv;
    const parts = subterms(terms, [this.translation.normal(term).term], (part) => isTranslated(bv, part));
    this.core.poll(parts.length >> 2);
    const isProduct = (part: Term): boolean =>
      terms.op(part) === Op.Mul && terms.op(terms.arg(part, 0)) !== Op.Numeral;
    const isHard = (part: Term): boolean =>
      [Op.Div, Op.Mod].includes(terms.op(part)) ||
      isProduct(part) ||
      (bv.width(part) > 0 && bv.operator(part) !== "");
    return !parts.some(isHard);
  }
}
