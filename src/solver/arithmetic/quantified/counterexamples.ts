import { Binders } from "../../../checker/kernel/binders.js";
import { BOOL, type Sort } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../../checker/kernel/terms.js";
import { isAnnotation, subterms } from "../../../terms/walks.js";
import { Deadline, WORK_PER_SECOND } from "../../deadline.js";
import { isNegative, type Literal, NO_LITERAL } from "../../sat/literal.js";
import { Search } from "../../search.js";
import type { Core, TheorySolver } from "../../theory.js";
import { Lemmas } from "../lemmas.js";
import { Sums } from "../sums.js";
import { Arithmetic } from "../solver.js";
import { Implicant } from "./implicant.js";
import { parametersOf } from "./parameters.js";
import { Projection } from "./projection.js";

/** Values at which a `forall` fails, or an `exists` holds. They are for the whole block of binders, outermost first. */
export interface Counterexample {
  /** Numerals and truth values. */
  readonly values: readonly Term[];
  /** Terms over the parameters, which are a counterexample in many models besides this one. */
  readonly solved: () => Term[];
}

/** The value of a parameter, or `undefined` to leave it open. */
export type Valuation = (parameter: Term) => Term | undefined;

/** An arithmetical quantifier, opened. */
interface Block {
  readonly parameters: readonly Term[];
  /** With a free variable for each unknown. It holds at the counterexamples. */
  readonly failure: Term;
  readonly unknowns: readonly Term[];
}

/** For one quantifier, with all those inside it. */
export const SEARCH_WORK = WORK_PER_SECOND / 2;
/** Each alternation of quantifiers nests another search on the stack. */
const MAX_ALTERNATIONS = 12;

const UNPROVED = (): never => {
  throw new Error("a search for a counterexample writes no proof");
};

/** Decides arithmetical quantifiers at given values of their parameters, each by a small search of its own. */
export class Counterexamples {
  private readonly blocks = new Map<Term, Block | undefined>();
  private readonly binders: Binders;
  private depth = 0;

  constructor(private readonly terms: Terms) {
    this.binders = new Binders(terms);
  }

  /** The parameters of a closed quantifier, or `undefined` if it is not arithmetical. */
  parameters(quantifier: Term): readonly Term[] | undefined {
    return this.open(quantifier)?.parameters;
  }

  /** "none" is certain. A counterexample is not, if products or inner quantifiers were left undecided. */
  find(
    quantifier: Term,
    valuation: Valuation,
    poll: (work: number) => void,
    work = SEARCH_WORK,
  ): Counterexample | "none" | "unknown" {
    const { terms } = this;
    if (this.depth === MAX_ALTERNATIONS) return "unknown";
    const { parameters, failure, unknowns } = this.open(quantifier)!;
    let charged = 0;
    const charge = (): void => {
      poll(deadline.work - charged);
      charged = deadline.work;
    };
    const deadline: Deadline = new Deadline(Infinity, charge);
    const search = new Search(terms, {
      deadline,
      selective: true,
      theories: (core) => {
        const arithmetic = new Arithmetic(core);
        return [
          arithmetic,
          new Implicant(core),
          new Inner(core, arithmetic, this, () => work - deadline.work),
        ];
      },
    });
    const [arithmetic, implicant, inner] = search.theories as [Arithmetic, Implicant, Inner];
    for (const parameter of parameters) {
      const value = valuation(parameter);
      if (value !== undefined) search.assert(terms.make(Op.Eq, parameter, value), UNPROVED);
    }
    search.assert(this.binders.instantiate(failure, unknowns), UNPROVED);
    this.depth++;
    let status;
    try {
      status = search.runUntil(work);
    } finally {
      this.depth--;
    }
    charge();
    if (status !== "saturated") return status === "unsat" ? "none" : "unknown";

    const [valueOf, found] = [arithmetic.currentValues(), valuationIn(search, arithmetic)];
    const sums = new Sums(terms);
    const fallback = (sort: Sort): Term => (sort === BOOL ? FALSE : sums.number(0, sort));
    const values = unknowns.map((unknown) => found(unknown) ?? fallback(terms.sort(unknown)));
    const solved = (): Term[] => {
      const isUnknown = mentioning(terms, new Set([unknowns, ...inner.witnesses.values()].flat()));
      const numbers = unknowns.filter((unknown) => terms.sort(unknown) !== BOOL);
      const projection = new Projection(sums, implicant.constraints(sums, valueOf), isUnknown, valueOf, poll);
      const solutions = projection.solve(numbers);
      return unknowns.map((unknown, i) => solutions[numbers.indexOf(unknown)] ?? values[i]);
    };
    return { values, solved };
  }

  /** The formula that says that these values are a counterexample. */
  failureAt(quantifier: Term, values: readonly Term[]): Term {
    return this.binders.instantiate(this.open(quantifier)!.failure, values);
  }

  /** New constants for the variables of a quantifier's block. */
  constantsFor(quantifier: Term): Term[] {
    return this.open(quantifier)!.unknowns.map((unknown) => this.constant(this.terms.sort(unknown)));
  }

  private constant(sort: Sort): Term {
    return this.terms.make(this.terms.declare({ name: "unknown", kind: "skolem", params: [], result: sort }));
  }

  private open(quantifier: Term): Block | undefined {
    const { terms, blocks } = this;
    if (blocks.has(quantifier)) return blocks.get(quantifier);
    const parameters = parametersOf(terms, quantifier);
    const unknowns: Term[] = [];
    let body = quantifier;
    while (parameters && terms.op(body) === terms.op(quantifier)) {
      const lambda = terms.arg(body, 0);
      unknowns.push(this.constant(terms.boundSort(lambda)));
      for (body = terms.arg(lambda, 0); isAnnotation(terms, terms.op(body));) body = terms.arg(body, 0);
    }
    const failure = terms.op(quantifier) === Op.Forall ? terms.make(Op.Not, body) : body;
    blocks.set(quantifier, parameters && { parameters, failure, unknowns });
    return blocks.get(quantifier);
  }
}

/** The values that a search has now, at a full assignment. */
export function valuationIn(core: Core, arithmetic: Arithmetic): Valuation {
  const numeralOf = arithmetic.numerals();
  return (term) => {
    if (core.terms.sort(term) !== BOOL) return numeralOf(term);
    const literal = core.findLiteral(term);
    if (literal === NO_LITERAL || core.value(literal) === 0) return undefined;
    return core.value(literal) > 0 ? TRUE : FALSE;
  };
}

/** Tells whether a term has one of the `constants` in it. */
function mentioning(terms: Terms, constants: ReadonlySet<Term>): (term: Term) => boolean {
  const known = new Map<Term, boolean>();
  return (root) => {
    if (known.has(root)) return known.get(root)!;
    for (const term of subterms(terms, [root], (part) => !known.has(part))) {
      if (!known.has(term))
        known.set(term, constants.has(term) || terms.args(term).some((arg) => known.get(arg)));
    }
    return known.get(root)!;
  };
}

/** The quantifiers inside a quantifier. One that fails gets witnesses, and one that holds is tested for counterexamples. */
class Inner implements TheorySolver {
  readonly witnesses = new Map<Term, Term[]>();
  private readonly universals: Literal[] = [];
  private readonly frames: number[] = [];
  private readonly lemmas: Lemmas;

  constructor(
    private readonly core: Core,
    private readonly arithmetic: Arithmetic,
    private readonly counterexamples: Counterexamples,
    private readonly workLeft: () => number,
  ) {
    this.lemmas = new Lemmas(core);
  }

  claim(atom: Term): boolean {
    const op = this.core.terms.op(atom);
    return (op === Op.Forall || op === Op.Exists) && this.counterexamples.parameters(atom) !== undefined;
  }

  assign(literal: Literal): void {
    const { core, counterexamples } = this;
    const atom = core.atom(literal);
    if (isNegative(literal) === (core.terms.op(atom) === Op.Exists))
      return void this.universals.push(literal);
    if (!this.witnesses.has(atom)) this.witnesses.set(atom, counterexamples.constantsFor(atom));
    this.lemmas.require(counterexamples.failureAt(atom, this.witnesses.get(atom)!), UNPROVED, [literal]);
  }

  lastResort(): boolean {
    const { core, counterexamples } = this;
    if (this.universals.length === 0) return false;
    const valuation = valuationIn(core, this.arithmetic);
    return this.universals.some((literal) => {
      const atom = core.atom(literal);
      const found = counterexamples.find(atom, valuation, (work) => core.poll(work), this.workLeft());
      if (typeof found === "string") return false;
      const exclude = (values: readonly Term[]): boolean =>
        this.lemmas.require(core.terms.make(Op.Not, counterexamples.failureAt(atom, values)), UNPROVED, [
          literal,
        ]);
      return exclude(found.solved()) || exclude(found.values);
    });
  }

  push(): void {
    this.frames.push(this.universals.length);
  }

  backtrack(level: number): void {
    this.universals.length = this.frames[level];
    this.frames.length = level;
  }
}
