import {
  ARRAY,
  BOOL,
  FUNCTION,
  INT,
  LIST,
  PROOF,
  REAL,
  type Sort,
  type SortInfo,
} from "../../checker/kernel/sorts.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { localNamer } from "./names.js";
import { atom, type Binder, call, type Expr, infix } from "./syntax.js";
import { Unexportable } from "./unexportable.js";

export const PROP = atom("Prop");

const RANGES: Record<string, string> = { "bit-vectors": "Width", datatypes: "Datatype" };

/** The Coq types of sorts, within one statement. */
export class Types {
  private readonly sortNames = new Map<Sort, string>();

  /** The parameters in `shared` are named first, so that all the cases of a relation agree on their names. */
  constructor(
    readonly terms: Terms,
    shared: readonly Sort[],
    readonly namer = localNamer(),
  ) {
    this.sortBinders(shared);
  }

  sortOf(term: Term): Sort {
    return this.terms.sort(term);
  }

  /** The sorts of a term's arguments, and then its own. */
  signatureOf(term: Term): Sort[] {
    return [...this.terms.args(term), term].map((part) => this.sortOf(part));
  }

  type(sort: Sort): Expr {
    const { head, args, kind, name, range } = this.terms.sorts.info(sort);
    if (range === "bit-vectors") return call("word", this.index(sort));
    if (kind === "parameter") return this.index(sort);
    if (head === FUNCTION && args.every((arg) => arg === PROOF)) return atom("Subproof");
    if (head === FUNCTION && args.includes(PROOF)) throw new Unexportable("no lambda mixes proofs and terms");
    // prettier-ignore
    switch (head) {
      case BOOL: case PROOF: return PROP;
      case INT: return atom("Z");
      case REAL: return atom("R");
      case ARRAY: return call("Array", ...args.map((arg) => this.type(arg)));
      case LIST: return call("list", this.type(args[0]));
      case FUNCTION: return infix(this.type(args[0]), "->", this.type(args[1]));
      default: throw new Unexportable(`a ${name} has a meaning only where a rule for sk passes it to sk or build`);
    }
  }

  sortBinders(parameters: readonly Sort[]): Binder[] {
    return parameters.map((parameter) => ({
      name: this.index(parameter).text,
      type: atom(RANGES[this.terms.sorts.info(parameter).range!] ?? "Sort"),
    }));
  }

  /** What `parameter` is given when it stands for `sort`: a width for a bit-vector, and otherwise the type. */
  argument(parameter: SortInfo, sort: Sort): Expr {
    return parameter.range === "bit-vectors" ? this.index(sort) : this.type(sort);
  }

  /** A parameter's name, or a bit-vector sort's width. */
  private index(sort: Sort): Expr {
    const { kind, name } = this.terms.sorts.info(sort);
    if (kind !== "parameter") return atom(`${this.terms.sorts.width(sort)}%positive`);
    if (!this.sortNames.has(sort)) this.sortNames.set(sort, this.namer.fresh(name));
    return atom(this.sortNames.get(sort)!);
  }
}
