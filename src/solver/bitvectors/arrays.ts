import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { subterms } from "../../terms/walks.js";
import { agreement, extensionality } from "../arrays/axioms.js";
import { isArray } from "../arrays/families.js";
import { Lookup } from "../arrays/lookup.js";
import { covering, spareIndex } from "../arrays/spare.js";
import type { Span, Tables } from "../arrays/tables.js";
import { heuristics } from "../heuristics.js";
import { addTo } from "../multimap.js";
import { TooLarge } from "../preprocess/simplifier.js";
import type { Fact } from "../proof/node.js";
import { type Literal, negate, TRUE_LITERAL, variableOf } from "../sat/literal.js";
import type { Witnesses } from "../witnesses.js";
import type { BitBlastingSolver } from "./bit-blasting.js";
import type { Functions } from "./functions.js";

/** True equations that link arrays, and what the last model makes of their sides. */
interface Family {
  readonly equations: Term[];
  /** What is left of the sides below their stores and choices. */
  readonly bases: Set<Term>;
  readonly written: Set<Term>;
}

/** What has been said of a read from a table. */
interface Consultation {
  readonly lookup: Lookup;
  readonly stated: Set<Span>;
  /** How many models have had a wrong value for it. */
  misses: number;
}

/** Equations between arrays, and reads from tables, by lemmas on demand. Both are inputs of the circuit. */
export class Arrays {
  lemmas = 0;
  /** Literals to assume, for as long as that leaves a model. */
  readonly guesses = new Set<Literal>();
  private readonly terms: Terms;
  private readonly extended = new Set<Term>();
  /** By equation: the indices at which its sides are known to agree, if it holds. */
  private readonly instances = new Map<Term, Term[]>();
  private readonly consultations = new Map<Term, Consultation>();
  private families: Family[] = [];
  /** Once equations get lemmas: the size of the circuit at which to give that up. */
  private mostGates?: number;

  constructor(
    private readonly blasting: BitBlastingSolver,
    private readonly functions: Functions,
    private readonly tables: Tables,
    private readonly witnesses: Witnesses,
  ) {
    this.terms = blasting.bv.terms;
  }

  /** Returns whether there are equations to begin with. One between arrays of arrays would lead to ever more. */
  beginComparing(): boolean {
    const { terms, blasting } = this;
    const equations = blasting.blaster.inputs.filter((input) => this.isEquation(input));
    const isNested = (equation: Term): boolean =>
      isArray(terms.sorts, terms.sorts.info(terms.sort(terms.arg(equation, 0))).args[1]);
    if (this.mostGates !== undefined || equations.length === 0 || equations.some(isNested)) return false;
    this.mostGates = blasting.solver.variables + heuristics.bitvectors.comparisonGates;
    for (const equation of equations) for (const term of this.argumentsOf(equation)!) this.blast(term);
    return true;
  }

  /** The terms whose values say what an input should be, if it is one of these. */
  argumentsOf(input: Term): Term[] | undefined {
    const { terms } = this;
    if (this.consultation(input)) return [terms.arg(input, 1)];
    if (this.mostGates === undefined || !this.isEquation(input)) return undefined;
    const arrays = subterms(terms, terms.args(input), (part) => isArray(terms.sorts, terms.sort(part)));
    return arrays
      .flatMap((array) =>
        terms.op(array) === Op.Store
          ? terms.arg(array, 1)
          : this.isChoiceOrFill(array)
            ? terms.arg(array, 0)
            : [],
      )
      .filter((term) => this.isPlain(term));
  }

  /** The lemmas that the last model may break, among these inputs. */
  violations(inputs: readonly Term[]): Fact[] {
    const equations = this.mostGates === undefined ? [] : inputs.filter((input) => this.isEquation(input));
    const holds = (equation: Term): boolean => this.blasting.value(equation) === 1n;
    this.families = this.familiesOf(equations.filter(holds));
    const lemmas = [
      ...inputs.flatMap((input) => this.lookUp(input)),
      ...equations.flatMap((equation) => (holds(equation) ? [] : this.extend(equation))),
      ...this.families.flatMap((family) => this.instantiate(family, inputs)),
    ];
    if (lemmas.length > 0 && this.blasting.solver.variables > (this.mostGates ?? Infinity))
      throw new TooLarge("comparing arrays takes too many gates");
    this.lemmas += lemmas.length;
    return lemmas;
  }

  /** After a model without violations: the constants that hold one term almost everywhere, since a constant array does. */
  fills(): Map<Op, Term> {
    const { terms } = this;
    const fills = new Map<Op, Term>();
    for (const family of this.families) {
      const [fill] = this.fillsOf(family);
      for (const base of fill ? family.bases : [])
        if (terms.arity(base) === 0) fills.set(terms.op(base), fill);
    }
    return fills;
  }

  private isPlain(term: Term): boolean {
    return this.terms.sort(term) === BOOL || this.blasting.bv.width(term) > 0;
  }

  private isChoiceOrFill(array: Term): boolean {
    const { terms } = this;
    const isSpecial = terms.op(array) === Op.Ite || terms.familyName(array) === "array.const";
    return isSpecial && isArray(terms.sorts, terms.sort(array));
  }

  private isEquation(input: Term): boolean {
    const { terms } = this;
    const sort = terms.op(input) === Op.Eq && terms.sort(terms.arg(input, 0));
    if (sort === false || !isArray(terms.sorts, sort)) return false;
    const [index] = terms.sorts.info(sort).args;
    return index === BOOL || terms.sorts.width(index) > 0;
  }

  private extend(equation: Term): Fact[] {
    if (this.extended.has(equation)) return [];
    this.extended.add(equation);
    return [extensionality(this.terms, equation, this.witnesses)];
  }

  private familiesOf(equations: readonly Term[]): Family[] {
    const { terms, blasting } = this;
    const byBase = new Map<Term, Term[]>();
    const paths = new Map<Term, { bases: Term[]; written: Term[] }>();
    for (const equation of equations) {
      const written: Term[] = [];
      const bases = terms.args(equation).map((array) => {
        for (let op; (op = terms.op(array)) === Op.Store || op === Op.Ite;) {
          const [a, b, c] = terms.args(array);
          if (op === Op.Store) written.push(b);
          array = op === Op.Store ? a : blasting.value(a) === 1n ? b : c;
        }
        addTo(byBase, array, equation);
        return array;
      });
      blasting.solver.database.poll(written.length + 1);
      paths.set(equation, { bases, written });
    }
    const families: Family[] = [];
    for (const { bases } of paths.values()) {
      const family: Family = { equations: [], bases: new Set(bases), written: new Set() };
      for (const base of family.bases) {
        for (const equation of byBase.get(base)!) {
          if (!paths.has(equation)) continue;
          for (const other of paths.get(equation)!.bases) family.bases.add(other);
          for (const index of paths.get(equation)!.written) family.written.add(index);
          family.equations.push(equation);
          paths.delete(equation);
        }
      }
      families.push(family);
    }
    return families;
  }

  private fillsOf({ bases }: Family): Term[] {
    const { terms } = this;
    const constants = [...bases].filter((base) => terms.familyName(base) === "array.const");
    return constants.map((constant) => terms.arg(constant, 0)).filter((fill) => this.isPlain(fill));
  }

  /** The sides must agree wherever the family is read or written, and at one other index if it has two fills. */
  private instantiate(family: Family, inputs: readonly Term[]): Fact[] {
    const { blasting, functions } = this;
    const positions = new Map<Op, number>();
    for (const base of family.bases) {
      const application = functions.application(base);
      if (application) positions.set(application.op, application.args.length);
    }
    const reads = inputs.flatMap((input) => {
      const application = this.terms.op(input) === Op.Select && functions.application(input);
      return (application && application.args[positions.get(application.op) ?? -1]) || [];
    });
    blasting.solver.database.poll(inputs.length >> 2);
    if (new Set(this.fillsOf(family).map((fill) => blasting.value(fill))).size > 1) {
      const lemmas = this.uncover(family);
      if (lemmas.length > 0) return lemmas;
    }
    const indices = [...family.written, ...reads];
    return family.equations.flatMap((equation) => {
      const seen = new Set(this.instances.get(equation)?.map((index) => blasting.value(index)));
      const isNew = (index: Term): boolean => seen.size < seen.add(blasting.value(index)).size;
      return indices
        .filter(isNew)
        .slice(0, heuristics.bitvectors.agreements)
        .map((index) => this.instance(equation, index));
    });
  }

  /** Two fills differ, so the stores would have to cover all indices. */
  private uncover({ equations, written }: Family): Fact[] {
    const { terms, blasting } = this;
    const { bv } = blasting;
    const [sort] = terms.sorts.info(terms.sort(terms.arg(equations[0], 0))).args;
    const width = terms.sorts.width(sort);
    const instances = (indices: readonly Term[]): Fact[] =>
      equations.flatMap((equation) => {
        const known = new Set(this.instances.get(equation));
        return indices.filter((index) => !known.has(index)).map((index) => this.instance(equation, index));
      });
    if (sort === BOOL) return instances([FALSE, TRUE]);
    const taken = [...written].sort((a, b) => a - b);
    const length = Math.min(2 ** width, taken.length + 1);
    const values = Array.from({ length }, (_, n) => bv.literal(BigInt(n), width));
    if (length > taken.length) {
      const spare = spareIndex(terms, taken, values, this.witnesses)!;
      const lemmas = instances([spare.index]);
      return lemmas.length > 0 ? [spare, ...lemmas] : [];
    }
    const guesses = covering(taken, values, (index) => bv.literal(blasting.value(index), width));
    const lemmas = instances(values);
    for (const [index, value] of lemmas.length > 0 ? guesses : []) {
      const literal = blasting.blaster.formula(terms.make(Op.Eq, index, value));
      if (variableOf(literal) !== variableOf(TRUE_LITERAL) && !this.guesses.has(negate(literal)))
        this.guesses.add(literal);
    }
    return lemmas;
  }

  private instance(equation: Term, index: Term): Fact {
    addTo(this.instances, equation, index);
    // Rewriting may take the index out of the lemma, and later models must still give it a value.
    this.blast(index);
    return agreement(this.terms, equation, index);
  }

  private blast(term: Term): void {
    const { bv, blaster } = this.blasting;
    if (bv.width(term) > 0) blaster.bits(term);
    else blaster.formula(term);
  }

  private consultation(input: Term): Consultation | undefined {
    const { terms, consultations } = this;
    const table =
      terms.op(input) === Op.Select && this.tables.readAt(terms.arg(input, 0), terms.arg(input, 1));
    if (table && !consultations.has(input))
      consultations.set(input, { lookup: new Lookup(terms, table, input), stated: new Set(), misses: 0 });
    return consultations.get(input);
  }

  /**
   * The extent of the table or of a long run of keys, if the model breaks that, or else the entry that it reads. Each time that it comes to that,
   * twice as many entries nearby are stated with it.
   */
  private lookUp(input: Term): Fact[] {
    const consultation = this.consultations.get(input);
    if (!consultation) return [];
    const { lookup, stated } = consultation;
    const [key, value] = [this.blasting.value(lookup.index), this.blasting.value(input)];
    const isNew = (span: Span): boolean => stated.size < stated.add(span).size;
    let span = lookup.table.root;
    for (; span.middle !== undefined; span = span.half(key < span.middle)) {
      const extent = !stated.has(span) && lookup.extent(span);
      if (extent && (value < extent[0] || value > extent[1]) && isNew(span)) return [lookup.lemma(span)!];
    }
    if (stated.has(span)) return [];
    for (let height = consultation.misses++; height > 0 && span.parent; height--) span = span.parent;
    const leaves = (whole: Span): Span[] =>
      whole.middle === undefined ? [whole] : [true, false].flatMap((isLower) => leaves(whole.half(isLower)));
    return leaves(span)
      .filter(isNew)
      .map((leaf) => lookup.entry(leaf));
  }
}
