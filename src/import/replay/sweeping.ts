import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { heuristics } from "../../solver/heuristics.js";
import { addTo } from "../../solver/multimap.js";
import { by, type Fact, type ProofNode } from "../../solver/proof/node.js";
import { congruence, followedBy, type Rewrite } from "../../solver/proof/rewrites.js";
import { subterms } from "../../terms/walks.js";
import type { Formulas } from "../formulas.js";
import { type Signature, Simulation } from "./simulation.js";

const SUPPORT_BITS = 1024;
/** What it takes to simulate a term. */
const WORK_PER_TERM = 10;

interface Candidate extends Signature {
  readonly term: Term;
}

/**
 * Brings one side of a large rewrite close to the other, as SAT sweeping does with circuits. From the leaves up,
 * each part of the old form is replaced by the part of the new one that simulation suggests and a small proof confirms.
 * The two then share all below that point, so each proof is about one local change.
 */
export class Sweep {
  private readonly terms: Terms;
  private readonly simulation: Simulation;
  private readonly kept: ReadonlySet<Term>;
  private readonly old: readonly Term[];
  private readonly images = new Map<Term, Rewrite>();
  /** For each term, the `bits` of the declared symbols and quantifiers in it. */
  private readonly supports = new Map<Term, bigint>();
  private readonly bits = new Map<number, bigint>();
  private readonly byValues = new Map<number, Candidate[]>();
  private readonly bySupport = new Map<bigint, Candidate[]>();

  /** `prove` derives an equation, if that is easy. */
  constructor(
    private readonly formulas: Formulas,
    private readonly before: Term,
    after: Term,
    private readonly prove: (equation: Term) => ProofNode | undefined,
    private readonly poll: (work: number) => void,
  ) {
    const terms = (this.terms = formulas.terms);
    const partsOf = (root: Term): Term[] => subterms(terms, [root], (term) => !this.isOpaque(term));
    this.kept = new Set(partsOf(after));
    this.old = partsOf(before).filter((term) => !this.kept.has(term));
    const numerals = [...this.kept, ...this.old].filter((term) => terms.op(term) === Op.Numeral);
    this.simulation = new Simulation(terms, numerals);
    for (const term of this.kept) {
      const candidate = this.describe(term);
      if (terms.op(term) === Op.Not) continue;
      addTo(this.byValues, candidate.hash, candidate);
      addTo(this.bySupport, this.supports.get(term)!, candidate);
    }
  }

  /** `(= before IMAGE)`. Those of the `lemmas` that equate an old part with a new one are used as they are. */
  run(lemmas: readonly Fact[]): Fact | undefined {
    const { terms, images, kept } = this;
    for (const { formula, proof } of lemmas) {
      const [a, b] = terms.op(formula) === Op.Eq ? terms.args(formula) : [];
      if (kept.has(b) && !kept.has(a)) images.set(a, { term: b, proof });
      if (kept.has(a) && !kept.has(b)) images.set(b, { term: a, proof: by("eq_symm", proof) });
    }
    const outer = this.outerParts();
    for (const part of this.old) {
      if (images.has(part)) continue;
      const rebuilt = this.rebuilt(part);
      const description = this.describe(rebuilt.term);
      const found = outer.has(part) && !kept.has(rebuilt.term) && this.counterpart(description);
      images.set(part, found ? followedBy(rebuilt, found) : rebuilt);
    }
    const { term, proof } = images.get(this.before) ?? {};
    return proof === undefined ? undefined : { formula: this.formulas.equal(this.before, term!), proof };
  }

  /** The old parts, but for those that are only links in a nest of one associative operator, which solvers flatten. */
  private outerParts(): Set<Term> {
    const { terms } = this;
    const isLink = (part: Term, whole: Term): boolean =>
      terms.op(part) === terms.op(whole) && [Op.And, Op.Or, Op.Add].includes(terms.op(part));
    return new Set(this.old.flatMap((whole) => terms.args(whole).filter((part) => !isLink(part, whole))));
  }

  /** The part with the images of its arguments. */
  private rebuilt(part: Term): Rewrite {
    const args = this.isOpaque(part) ? [] : this.terms.args(part);
    const images = args.map((term) => this.images.get(term) ?? { term });
    return images.some(({ proof }) => proof) ? congruence(this.terms, part, images) : { term: part };
  }

  private counterpart(own: Candidate): Rewrite | undefined {
    const { terms, formulas, supports } = this;
    if (terms.arity(own.term) === 0 || terms.op(own.term) === Op.Not || this.isOpaque(own.term))
      return undefined;
    const support = supports.get(own.term)!;
    const signed = ({ term }: Candidate, isNegated: boolean): Term => (isNegated ? formulas.not(term) : term);
    const equals = this.byValues.get(own.hash) ?? [];
    const alike = equals.filter(({ term }) => supports.get(term) === support);
    const targets = (own.isFlat ? alike : [...alike, ...equals]).map((other) =>
      signed(other, other.isNegated !== own.isNegated),
    );
    // The values say nothing of a bit-vector comparison, say, that has become another.
    if (!this.simulation.interprets(own.term)) {
      for (const other of this.bySupport.get(support) ?? []) {
        if (terms.sort(other.term) !== terms.sort(own.term)) continue;
        targets.push(other.term);
        if (terms.sort(other.term) === BOOL) targets.push(signed(other, true));
      }
    }
    for (const term of [...new Set(targets)].slice(0, heuristics.replay.counterparts)) {
      const proof = this.prove(formulas.equal(own.term, term));
      if (proof) return { term: this.describe(term).term, proof };
    }
    return undefined;
  }

  /** The term's arguments have been described. */
  private describe(term: Term): Candidate {
    const { terms, supports, bits } = this;
    this.poll(WORK_PER_TERM);
    const isOpaque = this.isOpaque(term);
    const isUnknown = isOpaque || ["query", "skolem"].includes(terms.symbols[terms.op(term)].kind);
    const key = isOpaque ? -term : terms.op(term);
    if (isUnknown && !bits.has(key)) bits.set(key, 1n << BigInt(bits.size % SUPPORT_BITS));
    const own = bits.get(key) ?? 0n;
    supports.set(
      term,
      terms.args(term).reduce((all, arg) => all | (supports.get(arg) ?? 0n), own),
    );
    return { term, ...this.simulation.signature(term) };
  }

  /** Congruence does not reach into these. */
  private isOpaque(term: Term): boolean {
    const { terms } = this;
    return terms.arity(term) > 0 && terms.args(term).some((arg) => !terms.sorts.holdsValues(terms.sort(arg)));
  }
}
