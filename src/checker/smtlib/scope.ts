import { Binders } from "../kernel/binders.js";
import { KEY_WORK } from "../kernel/budget.js";
import { Catalog } from "../kernel/catalog.js";
import { INT, REAL, type Sort } from "../kernel/sorts.js";
import { Op, type SymbolInfo } from "../kernel/symbols.js";
import type { Terms, Value } from "../kernel/terms.js";
import { Meaning, type Name, Names } from "../syntax/names.js";
import { Lingering } from "./ambiguities.js";
import type { Doubts } from "./doubts.js";
import { checkModes, type Modes } from "./modes.js";

/** The three kinds of file share one term syntax, and differ in what their names can mean. */
// prettier-ignore
export const enum Dialect { Query, Proof, Rules }

export interface SortDefinition {
  readonly arity: number;
  /** It came from `declare-sort`. */
  readonly isFree?: boolean;
  /** It came from `declare-sort-parameter`. In a term, it stands for one sort of which nothing is known. */
  readonly isVariable?: boolean;
  readonly instantiate: (args: Sort[]) => Sort;
}

const BUILT_IN_KINDS = ["theory", "family", "special", "rule", "helper", "step"];

export type Expansion = NonNullable<SymbolInfo["expand"]>;

/** What every name means at the moment. A query fills it, and its proof reads on in it. */
export class Scope {
  readonly names: Names;
  readonly binders: Binders;
  /** Sorts that the query declares, and sort parameters. */
  readonly sorts = new Map<string, SortDefinition>();
  /** For the macro of an overloaded name: what the name meant before, and its last declaration. */
  readonly overloads = new Map<Op, [Op, Op]>();
  modes: Modes = {};
  lingering: Lingering;
  /** Only while a command of the query runs, since no solver reads a proof. */
  doubts?: Doubts;
  /** The values of `query` and `initial`, once they have one. */
  readonly predefined = new Map<Name, Value>();

  private readonly instances = new Catalog();
  /** How to take back each declaration, oldest first. */
  private readonly undo: ((lingers: boolean) => void)[] = [];

  constructor(readonly terms: Terms) {
    this.names = new Names(terms.budget);
    this.binders = new Binders(terms);
    this.lingering = new Lingering(terms);
    terms.symbols.forEach(({ name, kind }, op) => {
      if (name !== "" && op !== Op.Lambda && op !== Op.Neg && BUILT_IN_KINDS.includes(kind))
        this.names.set(this.names.of(name), Meaning.BuiltIn, op);
    });
  }

  get numeralSort(): Sort {
    return this.modes.hasRealNumerals ? REAL : INT;
  }

  enter(modes: Modes): void {
    this.modes = checkModes({ ...this.modes, ...modes });
  }

  /** The one symbol for `key`, made on first use. */
  instance(key: string, make: () => Op): Op {
    return this.instances.get(this.terms.budget.key(key)) || this.instances.add(key, make());
  }

  macro(name: string, expand: Expansion, more?: Partial<SymbolInfo>): Op {
    return this.terms.declare({ name, kind: "macro", result: 0, expand, ...more });
  }

  /** The declarations behind what a name means: one, unless it is overloaded. */
  meanings(op: Op): Op[] {
    const found: Op[] = [];
    for (let pair; (pair = this.overloads.get(op)); op = pair[0]) found.push(pair[1]);
    this.terms.budget.charge(KEY_WORK * found.length);
    return [op, ...found.reverse()];
  }

  bindSymbol(name: Name, op: Op): void {
    const { names, overloads } = this;
    const shadowed = names.get(name, Meaning.Declared);
    names.set(name, Meaning.Declared, op);
    this.undo.push((lingers) => {
      if (lingers)
        this.lingering.addSymbol(names.text(name), this.terms.symbols[overloads.get(op)?.[1] ?? op]);
      names.set(name, Meaning.Declared, shadowed);
      overloads.delete(op);
    });
  }

  bindSort(name: string, definition: SortDefinition): void {
    const shadowed = this.sorts.get(name);
    this.sorts.set(name, definition);
    this.undo.push((lingers) => {
      if (lingers) this.lingering.sorts.set(name, !definition.isFree);
      if (shadowed) this.sorts.set(name, shadowed);
      else this.sorts.delete(name);
    });
  }

  /** Has `undo` run when the latest declaration is taken back. */
  onRestore(undo: () => void): void {
    this.undo.push(undo);
  }

  /** A point to go back to with `restore`. */
  get mark(): number {
    return this.undo.length;
  }

  /** `lingers` says that z3 would keep the declarations that go. */
  restore(mark: number, lingers = false): void {
    const count = this.undo.length - mark;
    while (this.undo.length > mark) this.undo.pop()!(lingers);
    // A key that was often deleted from a large `Map` is slow to find there.
    this.terms.budget.charge(count * ((this.sorts.size + this.overloads.size) >> 6));
  }

  /** Returns a function that frees all that is made from now on. By then, no older name may mean any of it. */
  checkpoint(): () => void {
    const { terms, names } = this;
    const [free, named, symbols] = [terms.checkpoint(), names.size, terms.symbols.length];
    // The store does not shrink.
    const bytes = terms.budget.bytes - terms.bytes;
    return () => {
      free();
      names.truncate(named);
      this.instances.truncate(symbols);
      this.binders.forget();
      terms.budget.bytes = bytes + terms.bytes;
    };
  }

  /** Runs `read` with each name standing for its sort. */
  withSorts<T>(names: string[], sorts: Sort[], read: () => T): T {
    const { mark } = this;
    names.forEach((name, i) => this.bindSort(name, { arity: 0, instantiate: () => sorts[i] }));
    const result = read();
    this.restore(mark);
    return result;
  }
}
