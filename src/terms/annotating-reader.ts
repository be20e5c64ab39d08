import { Op } from "../checker/kernel/symbols.js";
import type { Sort } from "../checker/kernel/sorts.js";
import type { Value } from "../checker/kernel/terms.js";
import type { Local } from "../checker/smtlib/locals.js";
import { Dialect, type Scope } from "../checker/smtlib/scope.js";
import { TermReader } from "../checker/smtlib/term-reader.js";
import type { Source } from "../checker/syntax/lexer.js";
import type { Name } from "../checker/syntax/names.js";

export interface Annotator {
  /** Gives the next term of a command, which `next` reads. */
  read?(next: () => Value): Value;
  enterQuantifier(variables: string[], offset: number): void;
  /** The quantifier's body has just been compiled. */
  leaveQuantifier(offset: number): void;
  /** On the first token of an attribute's value, if it has one. Returns true if it has read the value. */
  attribute?(keyword: string, hasValue: boolean, offset: number): boolean;
}

/** The checker's reader of queries, which also tells an annotator what the checker drops. */
export class AnnotatingReader extends TermReader {
  annotator?: Annotator;
  /** The names of the last list of variables. */
  private variables: Name[] = [];
  private isBinding = false;

  constructor(scope: Scope, source: Source) {
    super(scope, source, Dialect.Query);
  }

  override next(): Value {
    return this.annotator?.read?.(() => super.next()) ?? super.next();
  }

  override bindVariables(): Sort[] {
    [this.variables, this.isBinding] = [[], true];
    try {
      return super.bindVariables();
    } finally {
      this.isBinding = false;
    }
  }

  override newName(): Name {
    const name = super.newName();
    if (this.isBinding) this.variables.push(name);
    return name;
  }

  protected override openBinder(op: Op, offset: number): false {
    super.openBinder(op, offset);
    if (op === Op.Lambda) return false;
    const variables = this.variables.map((name) => this.scope.names.text(name));
    this.annotator?.enterQuantifier(variables, offset);
    return false;
  }

  protected override closeBinder(op: Op, first: Local, offset: number): void {
    if (op !== Op.Lambda) this.annotator?.leaveQuantifier(offset);
    super.closeBinder(op, first, offset);
  }

  protected override attribute(keyword: string, hasValue: boolean, offset: number): void {
    const defines = keyword === ":named";
    if (defines) super.attribute(keyword, hasValue, offset);
    if (!this.annotator?.attribute?.(keyword, hasValue, offset) && !defines)
      super.attribute(keyword, hasValue, offset);
  }
}
