// Runs the commands of a proof that the checker has accepted, and makes a proof in Coq for each theorem on the way.
import { Instruction, WIDTH } from "../../../checker/kernel/code.js";
import { refuse } from "../../../checker/kernel/refusal.js";
import { FUNCTION, PROOF, SCOPE, type Sort } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE, type Value } from "../../../checker/kernel/terms.js";
import type { RuleSet } from "../../../checker/script/rules.js";
import { elaborate } from "../../../checker/smtlib/elaborate.js";
import { Dialect } from "../../../checker/smtlib/scope.js";
import type { Script } from "../../../checker/smtlib/script.js";
import { TermReader } from "../../../checker/smtlib/term-reader.js";
import type { Source } from "../../../checker/syntax/lexer.js";
import { Meaning, type Name, Word } from "../../../checker/syntax/names.js";
import { positionOf } from "../../../explain/place.js";
import { type Recursion, run } from "../../../terms/recursion.js";
import type { Statement } from "../query/statement.js";
import { Additions } from "./additions.js";
import type { Corollaries } from "./corollaries.js";
import { Folds } from "./folds.js";
import { RuleInstances } from "./instances.js";
import { type Host, type Outcome, ProvingMachine } from "./rewriter.js";
import { Substitutions } from "./substitutions.js";
import { abstract, apply, CLOSED, Fact, Subproof, Supply, type Text, Written } from "./text.js";

/** One term of a command, compiled. A `Bind` keeps its value in the code, as it does in the kernel. */
interface Program {
  readonly words: Int32Array;
  /** The address that `words` starts at. */
  readonly base: number;
  /** The line of each instruction. */
  readonly lines: Int32Array;
}

interface Theorem {
  readonly formula: Term;
  readonly proof: Text;
}

const NEWLINE = 10;

export class CoqReplay implements Host {
  readonly supply = new Supply();
  readonly additions: Additions;
  readonly folds: Folds;
  readonly substitutions: Substitutions;
  readonly instances: RuleInstances;
  /** The hypothesis for each `trust`. */
  readonly trusted: Fact[] = [];

  private readonly terms: Terms;
  private readonly reader: TermReader;
  private readonly rewriter: ProvingMachine;
  /** The reader knows only numbers, so a theorem or a hypothesis lambda is a leaf that points into one of these. */
  private readonly theorems: Theorem[] = [];
  private readonly closures: { program: Program; address: number }[] = [];
  private readonly skolems: { op: Op; line: number }[] = [];
  private conjuncts: Term[];
  private subproof?: Subproof;
  private line = 0;

  constructor(
    private readonly script: Script,
    private readonly statement: Statement,
    source: Source,
    rules: RuleSet,
    corollaries: Corollaries,
  ) {
    const terms = (this.terms = script.scope.terms);
    this.conjuncts = [...script.assertions, ...script.assumptions];
    terms.isInQuery = (op) => script.occurrences.has(op);
    this.reader = new TermReader(script.scope, source, Dialect.Proof);
    this.additions = new Additions(statement.printer.vocabulary, this.supply);
    this.folds = new Folds(terms, statement, this.additions);
    this.substitutions = new Substitutions(
      statement.printer,
      script.scope.binders,
      this.additions,
      this.supply,
    );
    this.instances = new RuleInstances(terms, corollaries, this.additions, this.supply);
    this.rewriter = new ProvingMachine(terms, rules.byHead, this);
  }

  /** The proof of `False`. */
  run(): Fact {
    const { reader, script } = this;
    const { lexer } = reader;
    return lexer.locating(() => {
      while (reader.nextCommand()) {
        const command = lexer.text();
        this.line = positionOf(lexer.place(0)).line;
        if (command === "premises") this.conjuncts = lexer.list(() => script.conjunct(lexer.count())!);
        if (lexer.commands === 1) script.scope.predefined.set(Word.Query, script.formula(this.conjuncts));
        if (command === "final")
          return new Fact(this.theoremAt(this.next()).proof, this.line, new Written(FALSE));
        if (command !== "premises") this.command(command);
      }
      return lexer.refuseAt(0, "the proof ends without final");
    });
  }

  *suppose(closure: Term, hypothesis: Value, outcome: Outcome): Recursion<Value> {
    const { program, address } = this.closures[this.terms.index(closure)];
    const local = this.supply.local("h", new Written(~hypothesis));
    const outer = this.subproof;
    const body = (this.subproof = new Subproof());
    const { formula, proof } = this.theoremAt(
      yield this.execute(program, address, [this.theorem(~hypothesis, local)]),
    );
    this.subproof = outer;
    const line = program.lines[(address - program.base) / WIDTH];
    body.result = new Fact(proof, line, new Written(formula));
    outcome.proof = new Fact(abstract([local], body), line);
    return ~formula;
  }

  private command(command: string): void {
    const { reader } = this;
    const { lexer, sorts, scope } = reader;
    // prettier-ignore
    switch (command) {
      case "let": scope.names.set(this.nextName(), Meaning.Named, this.next()); break;
      case "declare-skolem": this.declare(this.nextName(), sorts.nextList(), sorts.next()); break;
      case "initial": this.initial(this.next(), this.next()); break;
      case "witness": this.witness(this.nextName(), this.nextName(), this.next()); break;
      case "trust": this.trust(this.nextName(), this.next()); break;
      case "drop": return void lexer.list(() => scope.names.set(reader.newName(), Meaning.Named, 0));
      case "assert-eq": case "assert-ok": case "print": return lexer.skip(1);
      default: refuse(`the command ${command} has no replay in Coq`);
    }
    lexer.close();
  }

  private nextName(): Name {
    this.reader.lexer.next();
    return this.reader.newName();
  }

  private declare(name: Name, params: Sort[], result: Sort): Op {
    const { names } = this.reader.scope;
    const op = this.terms.declare({ name: names.text(name), kind: "skolem", params, result });
    names.set(name, Meaning.Declared, op);
    this.additions.vocabulary.symbolNames.set(op, this.supply.name("k"));
    this.skolems.push({ op, line: this.line });
    return op;
  }

  /** The definition of each Skolem symbol. One that no step introduces can mean anything. */
  meanings(): ReadonlyMap<Op, Fact> {
    const { instances, additions } = this;
    for (const { op, line } of this.skolems.filter((skolem) => !instances.meanings.has(skolem.op))) {
      const { params, result } = this.terms.symbols[op];
      const locals = params!.map((sort) => this.supply.local("x", additions.type(sort)));
      instances.define(op, abstract(locals, additions.some(result)), line);
    }
    return instances.meanings;
  }

  private initial(steps: Term, query: Term): void {
    const { terms, line } = this;
    const given = this.conjuncts.map((formula): Theorem => ({
      formula,
      proof: this.statement.hypotheses.get(formula)!,
    }));
    const { proof } = (given.length > 0 ? given : [{ formula: TRUE, proof: "Replay.trivial" }]).reduceRight(
      (rest, first) => {
        const formula = terms.make(Op.And, first.formula, rest.formula);
        const both = apply("Replay.both", [
          new Written(first.formula),
          new Written(rest.formula),
          first.proof,
          rest.proof,
        ]);
        return { formula, proof: new Fact(both, line, new Written(formula)) };
      },
    );
    const outcome: Outcome = { value: 0, context: CLOSED };
    const formula = run(this.rewriter.call(Op.Sk, [terms.nil(SCOPE), steps, query], line, outcome));
    const initial = this.step(formula, apply(this.instances.lemma(outcome.derivation!), [proof]), line);
    this.reader.scope.predefined.set(Word.Initial, initial);
  }

  private witness(constant: Name, name: Name, formula: Term): void {
    const { terms, additions, line } = this;
    const { scope } = this.reader;
    const lambda = terms.arg(formula, 0);
    const sort = terms.boundSort(lambda);
    const op = this.declare(constant, [], sort);
    const args = [additions.type(sort), additions.inhabited(sort), new Written(lambda)];
    this.instances.define(op, apply("Replay.counterexample", args), line);
    const instance = scope.binders.apply(lambda, terms.make(op));
    const same = this.substitutions.prove(lambda, terms.make(op), CLOSED, line);
    const proof = same
      ? apply("Replay.witness_as", [args, new Written(instance), same])
      : apply("Replay.witness", args);
    scope.names.set(name, Meaning.Named, this.step(terms.make(Op.Implies, instance, formula), proof, line));
  }

  private trust(name: Name, formula: Term): void {
    const { names } = this.reader.scope;
    const premise = new Fact([], this.line, new Written(formula));
    premise.name = this.additions.vocabulary.namer.fresh(`trusted_${names.text(name)}`);
    this.trusted.push(premise);
    names.set(name, Meaning.Named, this.theorem(formula, premise));
  }

  private theorem(formula: Term, proof: Text): Term {
    return this.terms.leaf(Op.Closure, PROOF, this.theorems.push({ formula, proof }) - 1);
  }

  private theoremAt(leaf: Term): Theorem {
    return this.theorems[this.terms.index(leaf)];
  }

  private step(formula: Term, proof: Text, line: number): Term {
    const fact = new Fact(proof, line, new Written(formula));
    (fact.home = this.subproof)?.steps.push(fact);
    return this.theorem(formula, fact);
  }

  private next(): Term {
    const { lexer, code } = this.reader;
    const base = code.length;
    lexer.next();
    this.reader.compile();
    code.emit(Instruction.Return);
    const words = code.words.slice(base, code.length);
    return run(this.execute({ words, base, lines: this.linesOf(words) }, base, []));
  }

  private linesOf(words: Int32Array): Int32Array {
    const { text, command } = this.reader.lexer.excerpt();
    const breaks: number[] = [];
    for (let at = command; (at = text.indexOf(NEWLINE, at) + 1) > 0;) breaks.push(at - command);
    return Int32Array.from({ length: words.length / WIDTH }, (_, i) => {
      let [low, high] = [0, breaks.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (breaks[middle] <= words[WIDTH * i + 3]) low = middle + 1;
        else high = middle;
      }
      return this.line + low;
    });
  }

  private *execute(program: Program, start: number, stack: Term[]): Recursion<Value> {
    const { terms } = this;
    const { words, base, lines } = program;
    for (let at = start - base; ; at += WIDTH) {
      const [a, b] = [words[at + 1], words[at + 2]];
      // prettier-ignore
      switch (words[at] as Instruction) {
        case Instruction.Push: stack.push(a); break;
        case Instruction.Bind: words[at + 1] = stack.pop()!; break;
        case Instruction.Load: stack.push(this.reader.scope.binders.shift(words[a - base + 1], b)); break;
        case Instruction.Lambda: stack.push(terms.lambda(a, stack.pop()!)); break;
        case Instruction.Return: return stack.pop()!;
        case Instruction.Call: stack.push(yield this.call(a, stack.splice(stack.length - b), lines[at / WIDTH])); break;
        case Instruction.Make: {
          const args = stack.splice(stack.length - b);
          stack.push(terms.tryMake(a, args) || elaborate(terms, a, args));
          break;
        }
        case Instruction.Closure: {
          const index = this.closures.push({ program, address: base + at + WIDTH }) - 1;
          stack.push(terms.leaf(Op.Closure, terms.sorts.apply(FUNCTION, PROOF, PROOF), index));
          at = a - base - WIDTH;
          break;
        }
        default: refuse("this term has no replay in Coq");
      }
    }
  }

  private *call(op: Op, written: Term[], line: number): Recursion<Value> {
    const { terms } = this;
    const theorems = written.map((arg) => (terms.sort(arg) === PROOF ? this.theoremAt(arg) : undefined));
    const args = written.map((arg, i) => (theorems[i] ? ~theorems[i].formula : arg));
    const outcome: Outcome = { value: 0, context: CLOSED };
    const formula = ~(yield this.rewriter.call(op, args, line, outcome));
    // Under a binder, a step can be made but never used.
    const isUsable = written.every((arg) => terms.isClosed(arg));
    const proofs = theorems.map((theorem) => theorem?.proof);
    return this.step(formula, isUsable ? this.instances.lemma(outcome.derivation!, proofs) : [], line);
  }
}
