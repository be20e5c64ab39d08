import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { TrailedStack } from "../backtrack/containers.js";
import { LemmaCache } from "../lemmas.js";
import { prove } from "../proof/node.js";
import type { Literal } from "../sat/literal.js";
import type { Core } from "../theory.js";
import { Lookup } from "./lookup.js";
import type { Span, Table } from "./tables.js";

/** How far a read has come on the current branch. */
interface Cursor {
  readonly lookup: Lookup;
  /** The spans that hold its index, the widest first, each with the test that chooses a half of it. */
  readonly path: TrailedStack<{ span: Span; test?: Literal }>;
}

/** Has the search find the entry that a read from a table gives, by halving the table again and again. */
export class Bisection {
  private readonly lemmas: LemmaCache;
  private readonly cursors = new Map<Term, Cursor>();
  private readonly active: TrailedStack<Cursor>;

  constructor(private readonly core: Core) {
    this.lemmas = new LemmaCache(core);
    this.active = new TrailedStack(core.trail);
  }

  get size(): number {
    return this.lemmas.size;
  }

  /** Returns whether the read is news to the current branch. */
  begin(table: Table, array: Term, index: Term): boolean {
    const { core, cursors } = this;
    const read = core.terms.make(Op.Select, array, index);
    if (!cursors.has(read))
      cursors.set(read, { lookup: new Lookup(core.terms, table, read), path: new TrailedStack(core.trail) });
    const cursor = cursors.get(read)!;
    if (cursor.path.length > 0) return false;
    this.active.push(cursor);
    this.enter(cursor, table.root);
    this.advance(cursor);
    return true;
  }

  propagate(): void {
    this.core.poll(this.active.length >> 3);
    for (const cursor of this.active.items) this.advance(cursor);
  }

  private advance(cursor: Cursor): void {
    for (;;) {
      const { span, test } = cursor.path.items.at(-1)!;
      const truth = test === undefined ? 0 : this.core.value(test);
      if (truth === 0) return;
      this.enter(cursor, span.half(truth > 0));
    }
  }

  private enter({ lookup, path }: Cursor, span: Span): void {
    const { core } = this;
    core.poll(2);
    this.lemmas.once(`${lookup.read} ${span.from} ${span.to}`, () => {
      core.poll(span.entries.length >> 1);
      const fact = lookup.lemma(span);
      return fact ? [core.lemma([], fact.formula, (p) => prove(p, fact.proof), { scoped: true })] : [];
    });
    const test = span.middle === undefined ? undefined : core.literal(lookup.test(span));
    if (test !== undefined) core.split(test);
    path.push({ span, test });
  }
}
