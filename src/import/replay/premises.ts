import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { by, type Fact } from "../../solver/proof/node.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import { Conjuncts } from "./conjuncts.js";
import type { Toolkit } from "./toolkit.js";

/** The parts of the query as facts. It notes which assertions the written proof comes to use. */
export class Premises {
  /** The assertions and then the assumptions, without annotations. */
  readonly assertions: readonly Term[];
  /** The axioms of its recursive functions. */
  readonly definitions: ReadonlySet<Term>;
  readonly conjuncts: Conjuncts;
  /** For an assertion its place, and for the conjunction of all from one on, the places from that one on. */
  private readonly spans = new Map<Term, { from: number; to: number }>();
  private readonly written = new Set<Term>();

  constructor({ script, annotations, terms }: AnnotatedQuery, { writer, axioms }: Toolkit) {
    this.assertions = [...script.assertions, ...script.assumptions].map((part) => annotations.strip(part));
    this.definitions = new Set(
      terms.symbols.flatMap(({ definition }) => (definition ? annotations.strip(definition) : [])),
    );
    const { assertions, spans } = this;
    const formula = annotations.strip(script.formula());
    this.conjuncts = new Conjuncts(terms, writer, formula, axioms.query);
    for (let rest = formula, from = 0; from < assertions.length - 1; rest = terms.arg(rest, 1), from++)
      if (terms.op(rest) === Op.And) spans.set(rest, { from, to: assertions.length });
    for (let from = assertions.length; from-- > 0;) spans.set(assertions[from], { from, to: from + 1 });
  }

  /** Undefined if the formula is no conjunct or definition of the query. */
  fact(formula: Term): Fact | undefined {
    if (this.definitions.has(formula)) return { formula, proof: by("def.axiom", formula) };
    const name = this.conjuncts.find(formula);
    return name === undefined ? undefined : { formula, proof: () => (this.written.add(formula), name) };
  }

  used(): number[] {
    const places = new Set<number>();
    for (const formula of this.written) {
      for (const whole of this.conjuncts.lineage(formula)) {
        const span = this.spans.get(whole);
        if (!span) continue;
        for (let place = span.from; place < span.to; place++) places.add(place);
        break;
      }
    }
    return [...places].sort((a, b) => a - b);
  }
}
