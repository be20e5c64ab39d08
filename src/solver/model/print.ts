import { INT, type Sort } from "../../checker/kernel/sorts.js";
import type { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import type { Scope } from "../../checker/smtlib/scope.js";
import { Meaning } from "../../checker/syntax/names.js";
import { Printer, quote } from "../../terms/printer.js";
import { subterms } from "../../terms/walks.js";
import type { Model } from "./model.js";
import type { Value } from "./values.js";

/** By how much a value may grow when it is written out as a tree. */
const MAX_GROWTH = 16;

/** Clients tell a Real from an Int by its point, even in a logic whose numerals are Reals. */
class ValuePrinter extends Printer {
  protected override get numeralSort(): Sort {
    return INT;
  }
}

/** Writes a model and its values in SMT-LIB. The text is bytes, one to a character. */
export class ModelPrinter {
  private readonly terms: Terms;
  private readonly printer: Printer;

  constructor(
    private readonly model: Model,
    private readonly scope: Scope,
  ) {
    this.terms = scope.terms;
    this.printer = new ValuePrinter(scope);
  }

  value(value: Value): string {
    const { universe } = this.model;
    return universe.isMade(value)
      ? universe.domain(this.terms.sort(value)).text!(value, this)
      : this.tree(value);
  }

  sort(sort: Sort): string {
    return this.printer.sort(sort);
  }

  /** The reply to `get-model`: a definition of each function in scope, after comments on the rest. */
  whole(): string {
    const { model, printer } = this;
    const { names } = this.scope;
    const isDeclared = (op: Op): boolean => {
      const { name, kind } = this.terms.symbols[op];
      return (
        kind === "query" && this.scope.meanings(names.get(names.of(name), Meaning.Declared)).includes(op)
      );
    };
    const ops = [...this.terms.symbols.keys()];
    const tables = ops.filter((op) => !model.definitions.has(op));
    const definitions = [...tables, ...model.definitions.keys()]
      .filter(isDeclared)
      .map((op) => this.definition(op));
    const universes = [...model.universe.elements].map(
      ([sort, elements]) => `${printer.sort(sort)} has ${elements.map((e) => this.value(e)).join(" ")}`,
    );
    const unspecified = ops
      .filter((op) => model.universe.logic.semanticsOf(op)?.hasTable?.(this.terms, op))
      .flatMap((op) =>
        model
          .rows(op)
          .map(({ args, result }) => `${this.tree(this.terms.make(op, ...args))} is ${this.value(result)}`),
      );
    const comments = [...universes, ...unspecified].map((text) => `; ${text.replace(/[\r\n]/g, " ")}`);
    return ["(", ...[...comments, ...definitions].map((line) => `  ${line}`), ")"].join("\n");
  }

  /** A term over values. One that shares much is written with `let`, or it would be exponential. */
  private tree(root: Term): string {
    const { terms, printer } = this;
    const names = new Map<Term, string>();
    const nameOf = (term: Term): string | undefined =>
      this.model.universe.isMade(term) ? this.value(term) : names.get(term);
    const sizes = new Map<Term, number>();
    const parts = subterms(terms, [root]);
    for (const part of parts)
      sizes.set(
        part,
        terms.args(part).reduce((sum: number, arg) => sum + sizes.get(arg)!, 1),
      );
    const named =
      sizes.get(root)! > MAX_GROWTH * parts.length
        ? parts.filter((part) => sizes.get(part)! > MAX_GROWTH)
        : [];
    const lets = named.map((part, i) => {
      const binding = `(let ((v!${i} ${printer.term(part, { nameOf })})) `;
      names.set(part, `v!${i}`);
      return binding;
    });
    return `${lets.join("")}${printer.term(root, { nameOf })}${")".repeat(lets.length)}`;
  }

  private definition(op: Op): string {
    const { model, printer, terms } = this;
    const { name, params = [], result: sort } = terms.symbols[op];
    const otherwise = model.otherwise(op, sort);
    const cases = model
      .rows(op)
      .filter(({ result }) => result !== otherwise)
      .map(({ args, result }) => {
        const tests = args.map((arg, i) => `(= x!${i} ${this.value(arg)})`);
        return `\n    (ite ${tests.length > 1 ? `(and ${tests.join(" ")})` : tests[0]} ${this.value(result)}`;
      });
    const variables = params.map((param, i) => `(x!${i} ${printer.sort(param)})`).join(" ");
    const table = `${cases.join("")} ${this.value(otherwise)}${")".repeat(cases.length)}`;
    const head = `${quote(name)} (${variables}) ${printer.sort(sort)}`;
    const definition = model.definitions.get(op);
    if (!definition) return `(define-fun ${head}${table})`;
    const { body, guard } = definition;
    const nameOf = (term: Term): string | undefined =>
      model.universe.isMade(term) ? this.value(term) : undefined;
    const written = (term: Term): string =>
      printer.term(term, { variables: params.map((_, i) => `x!${i}`), share: true, nameOf });
    const recurses = subterms(terms, [body]).some((part) => terms.op(part) === op);
    // A query writes an array by its lambda alone.
    const given = written(terms.familyName(body) === "array.lambda" ? terms.arg(body, 0) : body);
    const text = guard ? `(ite ${written(guard)} ${given}${table})` : given;
    return `(${recurses ? "define-fun-rec" : "define-fun"} ${head} ${text})`;
  }
}
