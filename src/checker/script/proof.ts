import { Instruction } from "../kernel/code.js";
import type { Machine } from "../kernel/machine.js";
import { type Place, refuse } from "../kernel/refusal.js";
import { SCOPE, type Sort, STEP } from "../kernel/sorts.js";
import { Op } from "../kernel/symbols.js";
import { FALSE, type Term, type Terms, type Value } from "../kernel/terms.js";
import { Dialect, type Scope } from "../smtlib/scope.js";
import type { Script } from "../smtlib/script.js";
import { TermReader } from "../smtlib/term-reader.js";
import { type Lexer, type Source, Token } from "../syntax/lexer.js";
import { Meaning, type Name, type Names, Word } from "../syntax/names.js";
import type { RuleSet } from "./rules.js";
import { checkSkolemsAreFresh } from "./skolems.js";

export interface TrustedStep {
  readonly name: string;
  formula: Term;
  readonly place: Place;
}

/** Garbage may always grow to this many words before it is collected. */
const SLACK = 1 << 16;

/** Runs the commands of a proof. */
export class Proof {
  readonly machine: Machine;
  readonly trusted: TrustedStep[] = [];
  private finished = false;

  private readonly scope: Scope;
  private readonly reader: TermReader;
  readonly lexer: Lexer;
  private readonly terms: Terms;
  private readonly names: Names;
  /** What the rules and the query made is never collected, so their handles stay good. */
  private readonly termFloor: Term;
  private readonly nameFloor: Name;
  /** The names below `nameFloor` to which the proof has given a meaning. */
  private readonly borrowed = new Set<Name>();
  private readonly free: () => void;
  private readonly stepsBefore: number;
  private isUndone = false;
  private termLimit: number;
  private nameLimit: number;

  constructor(
    private readonly script: Script,
    source: Source,
    rules: RuleSet,
    private readonly print: (value: Value) => void,
  ) {
    const scope = (this.scope = script.scope);
    this.free = scope.checkpoint();
    this.stepsBefore = scope.terms.budget.steps;
    this.reader = new TermReader(scope, source, Dialect.Proof, rules.byHead);
    this.lexer = this.reader.lexer;
    this.machine = this.reader.machine;
    this.terms = scope.terms;
    this.terms.isInQuery = (op) => script.occurrences.has(op);
    this.names = scope.names;
    this.termFloor = this.terms.size;
    this.nameFloor = this.names.size;
    this.termLimit = this.allowance(this.machine.load);
    this.nameLimit = this.allowance(this.names.load);
  }

  /** Runs commands until the source gives no more. It can be called again if the source then has more. */
  run(): void {
    if (this.isUndone) refuse("the conversation has moved on");
    this.lexer.locating(() => {
      while (this.reader.nextCommand()) {
        if (this.finished) this.lexer.refuseAt(0, "nothing may follow final");
        this.command();
        if (this.machine.load > this.termLimit) this.collectTerms();
        if (this.names.load > this.nameLimit) this.collectNames();
      }
    });
  }

  /** Refuses a proof that has not reached `false`. */
  end(): void {
    if (!this.finished)
      this.lexer.refuseAt(0, this.lexer.commands > 0 ? "the proof ends without final" : "the proof is empty");
  }

  /** Takes back all that the proof did to the scope, in time that follows the proof and not the query. */
  undo(): void {
    const { names, terms, scope } = this;
    this.isUndone = true;
    this.reader.locals.clear();
    for (const name of this.borrowed) {
      names.set(name, Meaning.Named, 0);
      names.set(name, Meaning.Declared, 0);
    }
    this.free();
    scope.predefined.clear();
    terms.budget.steps = this.stepsBefore;
    terms.budget.renew();
  }

  private command(): void {
    const { lexer, script } = this;
    if (lexer.commands === 1) {
      const narrows = lexer.text() === "premises";
      const premises = narrows ? lexer.list(() => this.premise()) : undefined;
      this.scope.predefined.set(Word.Query, script.formula(premises));
      if (narrows) return;
    }
    if (lexer.name === Word.Drop) return this.drop();
    if (lexer.name === Word.Let) this.define(this.nextNewName(), this.reader.next());
    else this.rareCommand(lexer.text());
    lexer.close();
  }

  /** What refutes some of the assertions refutes them all. */
  private premise(): Term {
    return this.script.conjunct(this.lexer.count()) ?? refuse("the query has no assertion with this number");
  }

  private rareCommand(name: string): void {
    const { reader } = this;
    // prettier-ignore
    switch (name) {
      case "declare-skolem": return void this.declareSkolem(this.nextNewName(), reader.sorts.nextList(), reader.sorts.next());
      case "initial": return this.initial(reader.next(), reader.next());
      case "witness": return this.witness(this.nextNewName(), this.nextNewName(), reader.next());
      case "trust": return this.trust(this.nextNewName(), reader.next());
      case "final": return this.final(reader.next());
      case "assert-eq": return this.expect("assert-eq: the terms differ", reader.next(), reader.next());
      case "assert-ok": return this.expect("assert-ok: this proves something else", reader.next(), this.theorem(reader.next()));
      case "premises": return refuse("premises must be the first command");
      case "print": return this.print(reader.next());
      default: refuse(`unknown command ${name}`, { unknown: { name, among: "commands" } });
    }
  }

  private define(name: Name, value: Value): void {
    this.machine.keep(value);
    this.names.set(name, Meaning.Named, value);
  }

  private drop(): void {
    const { lexer, names } = this;
    while (lexer.next() !== Token.Close) {
      const name = this.reader.newName();
      if (names.get(name, Meaning.Named) === 0) refuse(`${names.text(name)} is not the name of a live let`);
      names.set(name, Meaning.Named, 0);
    }
  }

  private declareSkolem(name: Name, params: Sort[], result: Sort): Op {
    const op = this.terms.declare({ name: this.names.text(name), kind: "skolem", params, result });
    this.names.set(name, Meaning.Declared, op);
    return op;
  }

  private initial(steps: Value, formula: Value): void {
    const { terms, machine, scope } = this;
    if (scope.predefined.has(Word.Initial)) this.lexer.refuseAt(0, "initial can be used only once");
    this.expect("initial: this formula is not the query", formula, scope.predefined.get(Word.Query)!);
    if (terms.sort(steps) !== STEP)
      this.lexer.refuseAt(0, "initial takes skolemization steps", { got: steps });
    this.lexer.locating(() => checkSkolemsAreFresh(terms, steps, this.termFloor), 0);
    const start = machine.code.length;
    for (const arg of [terms.nil(SCOPE), steps, formula]) machine.code.emit(Instruction.Push, arg);
    machine.code.emit(Instruction.Call, Op.Sk, 3);
    scope.predefined.set(Word.Initial, this.theorem(machine.run(start)));
  }

  /**
   * Sound because the constant is new: a model can be extended by a counterexample, if there is one. That needs
   * the Skolem symbols in the formula to have their meaning already, which is why it comes after `initial`.
   */
  private witness(constant: Name, name: Name, formula: Value): void {
    const { terms, lexer } = this;
    if (!this.scope.predefined.has(Word.Initial)) lexer.refuseAt(0, "witness can be used only after initial");
    if (constant === name) lexer.refuseAt(0, "the constant and the theorem need different names");
    if (formula < 0 || terms.op(formula) !== Op.Forall)
      lexer.refuseAt(0, "witness takes a forall", { got: formula });
    const lambda = terms.arg(formula, 0);
    const term = terms.make(this.declareSkolem(constant, [], terms.boundSort(lambda)));
    const instance = this.machine.binders.apply(lambda, term);
    this.define(name, this.theorem(terms.make(Op.Implies, instance, formula)));
  }

  private trust(name: Name, formula: Value): void {
    this.define(name, this.theorem(formula));
    const place = this.lexer.place(0);
    this.terms.budget.claim(place.excerpt.text.length);
    this.trusted.push({ name: this.names.text(name), formula, place });
  }

  private final(proof: Value): void {
    this.expect("final: this is not a proof of false", proof, this.theorem(FALSE));
    this.finished = true;
  }

  private expect(message: string, got: Value, expected: Value): void {
    if (got !== expected) this.lexer.refuseAt(0, message, { expected, got });
  }

  private theorem(formula: Value): Value {
    return this.lexer.locating(() => this.machine.theorem(formula), 0);
  }

  private nextNewName(): Name {
    const { names } = this;
    this.lexer.next();
    const name = this.reader.newName();
    if (names.isTaken(name) || name === Word.Query || name === Word.Initial)
      refuse(`${names.text(name)} is already in use`);
    if (name < this.nameFloor) this.borrowed.add(name);
    return name;
  }

  private collectTerms(): void {
    const { names, scope } = this;
    this.machine.collect(this.termFloor, (visit) => {
      for (let name = 1; name < names.size; name++) {
        const value = names.get(name, Meaning.Named);
        if (value !== 0) names.set(name, Meaning.Named, visit(value));
      }
      for (const [name, value] of scope.predefined) scope.predefined.set(name, visit(value));
      for (const step of this.trusted) step.formula = visit(step.formula);
    });
    this.termLimit = this.allowance(this.machine.load);
  }

  private collectNames(): void {
    this.names.sweep(this.nameFloor);
    this.nameLimit = this.allowance(this.names.load);
  }

  /** The load at which to collect again. A collection goes through whole tables, however little in them is live. */
  private allowance(live: number): number {
    return live + Math.max(SLACK, live >> 1, Math.floor(this.terms.budget.bytes / 64));
  }
}
