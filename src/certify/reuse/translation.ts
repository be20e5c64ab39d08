import { SCOPE, type Sort } from "../../checker/kernel/sorts.js";
import { FIRST_FAMILY, Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import type { Scope } from "../../checker/smtlib/scope.js";
import { Meaning } from "../../checker/syntax/names.js";
import { bottomUp } from "../../solver/bottom-up.js";
import type { Correspondence } from "./correspondence.js";

/** Carries the terms of an earlier proof over to the new query. Whatever has no counterpart there becomes 0. */
export class Translation {
  private readonly terms = new Map<Term, Term>();
  private readonly sorts = new Map<Sort, Sort>();
  private readonly strangers = new Map<Op, Op>();

  /** `scope` is that of the new query. `witnesses` has the old proof's constants, which mean nothing until they are paired. */
  constructor(
    private readonly correspondence: Correspondence,
    private readonly scope: Scope,
    private readonly witnesses: ReadonlySet<Term>,
  ) {}

  /** It may have an answer later, when more has been paired. */
  term(root: Term): Term {
    const { terms } = this;
    const { before, parts } = this.correspondence;
    const failed = new Set<Term>();
    const image = (term: Term): Term => parts.get(term) ?? terms.get(term) ?? 0;
    const finished = { has: (term: Term): boolean => image(term) !== 0 || failed.has(term) };
    const argumentsOf = (term: Term): Term[] => before.args(term);
    bottomUp(root, finished, argumentsOf, (term) => {
      const args = argumentsOf(term).map(image);
      const made = args.includes(0) ? 0 : this.rebuilt(term, args);
      if (made === 0) failed.add(term);
      else terms.set(term, made);
    });
    return image(root);
  }

  private rebuilt(term: Term, args: Term[]): Term {
    const { before, after, symbols } = this.correspondence;
    const op = before.op(term);
    const sort = this.sort(before.sort(term));
    if (sort === 0) return 0;
    if (op === Op.Numeral) return after.numeral(before.value(term), sort);
    if (op === Op.Variable) return after.variable(before.index(term), sort);
    if (op === Op.Nil) return after.nil(sort);
    if (op === Op.Lambda) return after.lambda(this.sort(before.boundSort(term)), args[0]);
    const { family } = before.symbols[op];
    if (family !== undefined) return after.member(family, args, sort);
    const known = op < FIRST_FAMILY ? op : symbols.get(op);
    if (known !== undefined) return after.tryMake(known, args);
    return this.witnesses.has(term) ? 0 : after.tryMake(this.stranger(op, args, sort), args);
  }

  /** For a symbol that is in none of the premises: one of its name, or a new one, since the proof holds whatever it means. */
  private stranger(op: Op, args: Term[], result: Sort): Op {
    const { scope, strangers } = this;
    const { before, after } = this.correspondence;
    if (!strangers.has(op)) {
      const { name, kind } = before.symbols[op];
      const params = args.map((arg) => after.sort(arg));
      const namesakes = kind === "skolem" ? 0 : scope.names.get(scope.names.of(name), Meaning.Declared);
      const namesake = scope
        .meanings(namesakes)
        .find(
          (other) =>
            after.symbols[other].result === result && `${after.symbols[other].params}` === `${params}`,
        );
      strangers.set(op, namesake ?? after.declare({ name, kind: "skolem", params, result }));
    }
    return strangers.get(op)!;
  }

  /** Sorts go by their names. */
  private sort(old: Sort): Sort {
    if (old <= SCOPE) return old;
    if (!this.sorts.has(old)) this.sorts.set(old, this.sortLike(old));
    return this.sorts.get(old)!;
  }

  private sortLike(old: Sort): Sort {
    const { before, after } = this.correspondence;
    const { name, indices, head, args } = before.sorts.info(old);
    if (args.length > 0) {
      const [constructor, ...parts] = [head, ...args].map((part) => this.sort(part));
      return constructor === 0 || parts.includes(0) ? 0 : after.sorts.apply(constructor, ...parts);
    }
    for (let sort = after.sorts.size - 1; sort > SCOPE; sort--) {
      const info = after.sorts.info(sort);
      if (info.head === sort && info.name === name && `${info.indices}` === `${indices}`) return sort;
    }
    return 0;
  }
}
