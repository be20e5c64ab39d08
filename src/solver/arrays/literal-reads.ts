import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import type { Justification } from "../proof/builder.js";
import { by, lazily, type ProofNode, prove, shared, supposing } from "../proof/node.js";
import type { Rewrite } from "../proof/rewrites.js";
import { Lookup } from "./lookup.js";
import { chainOf, type Span, type Table } from "./tables.js";

/** What a table holds at literals. Each halving is proved once, for any index in the half, so a read takes log n steps. */
export class LiteralReads {
  private readonly array: Term;
  private readonly latest: Map<Term, Term>;
  private readonly halvings = new Map<Span, ProofNode>();

  constructor(
    private readonly terms: Terms,
    private readonly table: Table,
  ) {
    const { base, root } = table;
    this.array = chainOf(terms, base, root.entries);
    this.latest = new Map(root.entries.map(({ index, value }) => [index, value]));
  }

  /** Rewrites the read at a literal. */
  at(index: Term): Rewrite {
    const { terms, table } = this;
    const term = this.latest.get(index) ?? terms.make(Op.Select, table.base, index);
    const derive = (): ProofNode => {
      const [key, lookup] = [table.indices.valueOf(index)!, this.lookup(index)];
      const steps: ProofNode[] = [];
      let span = table.root;
      while (span.middle !== undefined) {
        span = span.half(key < span.middle);
        steps.push(by("mp", by("inst", index, this.halving(span)), by("eval", lookup.side(span))));
      }
      if (span.entries.length > 0) steps.push(by("select_same", chainOf(terms, table.base, span.entries)));
      return steps.reduce((so, next) => by("eq_trans", so, next));
    };
    return this.array === table.base ? { term } : { term, proof: lazily(derive) };
  }

  private lookup(index: Term): Lookup {
    return new Lookup(this.terms, this.table, this.terms.make(Op.Select, this.array, index));
  }

  /** Proves that at every index on the span's side, its entries give what those of its parent do. */
  private halving(span: Span): ProofNode {
    const { terms, table, halvings } = this;
    const justify: Justification = (p) => {
      const sort = terms.sort(terms.arg(this.array, 1));
      const any = terms.variable(0, sort);
      const reads = [span.parent!, span].map(({ entries }) =>
        terms.make(Op.Select, chainOf(terms, table.base, entries), any),
      );
      const body = terms.make(Op.Implies, this.lookup(any).side(span), terms.make(Op.Eq, ...reads));
      const lookup = this.lookup(p.witnesses.constant(terms.make(Op.Forall, terms.lambda(sort, body))));
      const there = supposing("assume", lookup.side(span), (side) => lookup.halving(span, side));
      return prove(p, by("mp", p.witness(lookup.index), there));
    };
    if (!halvings.has(span)) halvings.set(span, shared(justify));
    return halvings.get(span)!;
  }
}
