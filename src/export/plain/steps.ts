// Reads a proof that the checker has accepted into a graph. Terms become the checker's nodes, and no rule is run.
import { Instruction, WIDTH } from "../../checker/kernel/code.js";
import { Refusal } from "../../checker/kernel/refusal.js";
import type { Sort } from "../../checker/kernel/sorts.js";
import type { Op } from "../../checker/kernel/symbols.js";
import type { Term, Value } from "../../checker/kernel/terms.js";
import { Dialect, type Scope } from "../../checker/smtlib/scope.js";
import type { Script } from "../../checker/smtlib/script.js";
import { TermReader } from "../../checker/smtlib/term-reader.js";
import type { Source } from "../../checker/syntax/lexer.js";
import { Meaning, type Name, Word } from "../../checker/syntax/names.js";

export type Argument = Step | Term;

/** A node of a proof. There can be millions, so what each pass finds out is kept in it, and not in a map. */
export class Step {
  /** A command of its own named it. */
  isCommand = false;
  /** How many times it is an argument. */
  uses = 0;
  // For the writer.
  isNamed = false;
  /** How many steps are written where it is. */
  weight = 1;
  /** Its name, if that lasts for one command only. */
  local: string | undefined;

  /**
   * A call has the arguments of its rule; a lambda, its hypothesis and its body; a witness, its constant and its
   * formula; and `initial`, the skolemization steps. `under` is the hypothesis of the innermost lambda in which the
   * step was written. It must stay in there, since that may never be run.
   */
  constructor(
    readonly kind: "call" | "lambda" | "hypothesis" | "witness" | "initial",
    readonly args: readonly Argument[],
    readonly rule?: Op,
    readonly under?: Step,
  ) {}
}

export interface ProofGraph {
  /** The conjuncts of `query`. */
  readonly premises: readonly Term[];
  readonly initial?: Step;
  /** Each comes after its arguments. */
  readonly steps: readonly Step[];
  readonly final: Step;
}

export const isStep = (argument: Argument): argument is Step => typeof argument === "object";

/** The terms that the steps are given. */
export function termsOf(steps: readonly Step[]): Term[] {
  const terms: Term[] = [];
  for (const { args } of steps) for (const arg of args) if (!isStep(arg)) terms.push(arg);
  return terms;
}

/** Without the steps that do not lead to the last. Counts the uses of the others. */
export function withoutUnusedSteps({ premises, initial, steps, final }: ProofGraph): ProofGraph {
  for (const step of steps) step.uses = 0;
  final.uses++;
  for (const step of steps.toReversed()) {
    if (step.uses === 0) continue;
    for (const arg of step.args) if (isStep(arg)) arg.uses++;
    // A witness may only follow `initial`.
    if (step.kind === "witness") initial!.uses++;
  }
  return {
    premises,
    initial: initial?.uses ? initial : undefined,
    steps: steps.filter(({ uses }) => uses > 0),
    final,
  };
}

/** The proof of the check that `script` stands at. Its terms stay in the store, and its names are forgotten. */
export function readProof(script: Script, source: Source): ProofGraph {
  const { names } = script.scope;
  const reader = new GraphReader(script, source);
  const proof = reader.read();
  for (const name of reader.introduced) {
    names.set(name, Meaning.Named, 0);
    names.set(name, Meaning.Declared, 0);
  }
  return proof;
}

/** A lambda that is being read: its hypothesis, the height of the stack below it, and the address after it. */
interface OpenLambda {
  readonly hypothesis: Value;
  readonly height: number;
  readonly end: number;
}

/** To the term reader, step number n is the value `~n`. */
class GraphReader {
  readonly introduced = new Set<Name>();
  private readonly scope: Scope;
  private readonly reader: TermReader;
  private readonly steps: Step[] = [];
  private readonly lambdas: OpenLambda[] = [];
  private initial?: Step;

  constructor(
    private readonly script: Script,
    source: Source,
  ) {
    this.scope = script.scope;
    this.reader = new TermReader(script.scope, source, Dialect.Proof);
  }

  read(): ProofGraph {
    const { reader, script, steps } = this;
    const { lexer } = reader;
    let premises = [...script.assertions, ...script.assumptions];
    return lexer.locating(() => {
      while (reader.nextCommand()) {
        const command = lexer.text();
        if (command === "premises") premises = lexer.list(() => script.conjunct(lexer.count())!);
        if (lexer.commands === 1) this.scope.predefined.set(Word.Query, script.formula(premises));
        if (command === "final")
          return { premises, steps, final: steps[~this.next()], initial: this.initial };
        if (command !== "premises") this.command(command);
      }
      return lexer.refuseAt(0, "the proof ends without final");
    });
  }

  private command(command: string): void {
    const { reader } = this;
    const { lexer, sorts } = reader;
    // prettier-ignore
    switch (command) {
      case "let": this.define(this.nextName(), this.next()); break;
      case "declare-skolem": this.declare(this.nextName(), sorts.nextList(), sorts.next()); break;
      case "witness": this.witness(this.nextName(), this.nextName(), this.next()); break;
      case "initial": return (this.begin(this.next()), lexer.skip(1));
      case "drop": return void lexer.list(() => this.scope.names.set(reader.newName(), Meaning.Named, 0));
      default: return lexer.skip(1);
    }
    lexer.close();
  }

  private nextName(): Name {
    this.reader.lexer.next();
    const name = this.reader.newName();
    this.introduced.add(name);
    return name;
  }

  private define(name: Name, value: Value): void {
    if (value < 0) this.steps[~value].isCommand = true;
    this.scope.names.set(name, Meaning.Named, value);
  }

  private declare(name: Name, params: Sort[], result: Sort): Op {
    const { terms, names } = this.scope;
    const op = terms.declare({ name: names.text(name), kind: "skolem", params, result });
    names.set(name, Meaning.Declared, op);
    return op;
  }

  private begin(skolemization: Term): void {
    const value = this.add("initial", [skolemization]);
    this.initial = this.steps[~value];
    this.scope.predefined.set(Word.Initial, value);
  }

  private witness(constant: Name, name: Name, formula: Term): void {
    const { terms } = this.scope;
    const op = this.declare(constant, [], terms.boundSort(terms.arg(formula, 0)));
    this.define(name, this.add("witness", [terms.make(op), formula]));
  }

  private add(kind: Step["kind"], values: Value[], rule?: Op): Value {
    const { steps, lambdas } = this;
    const under = lambdas.length > 0 ? steps[~lambdas.at(-1)!.hypothesis] : undefined;
    const args = values.map((value) => (value < 0 ? steps[~value] : value));
    return ~(steps.push(new Step(kind, args, rule, under)) - 1);
  }

  /** Reads a term, and goes once through its code, the bodies of lambdas included. */
  private next(): Value {
    const { reader, lambdas } = this;
    const { code } = reader;
    const stack: Value[] = [];
    let at = code.length;
    reader.lexer.next();
    reader.compile();
    for (const end = code.length; at < end;) {
      try {
        this.execute(at, stack);
        at += WIDTH;
      } catch (error) {
        if (!(error instanceof Refusal) || error.facts.limit || lambdas.length === 0) throw error;
        // The proof is valid, so a lambda with an ill-sorted term is never applied. Any body will do.
        const { hypothesis, height, end: after } = lambdas.at(-1)!;
        stack.length = height;
        stack.push(hypothesis);
        at = after - WIDTH;
      }
    }
    return stack[0];
  }

  private execute(at: number, stack: Value[]): void {
    const { lambdas } = this;
    const { terms, binders } = this.scope;
    const { words } = this.reader.code;
    const [a, b] = [words[at + 1], words[at + 2]];
    const take = (count: number): Value[] => stack.splice(stack.length - count);
    // prettier-ignore
    switch (words[at] as Instruction) {
      case Instruction.Push: return void stack.push(a);
      case Instruction.Bind: return void (words[at + 1] = stack.pop()!);
      case Instruction.Load: return void stack.push(binders.shift(words[a + 1], b));
      case Instruction.Make: return void stack.push(this.make(a, take(b)));
      case Instruction.Lambda: return void stack.push(terms.lambda(a, stack.pop()!));
      case Instruction.Call: return void stack.push(this.add("call", take(b), a));
      case Instruction.Return: return void stack.push(this.add("lambda", [lambdas.pop()!.hypothesis, stack.pop()!]));
      case Instruction.Closure:
        lambdas.push({ hypothesis: this.add("hypothesis", []), height: stack.length, end: a });
        stack.push(lambdas.at(-1)!.hypothesis);
    }
  }

  /** The checker's machine expands what is abbreviated. */
  private make(op: Op, args: Value[]): Term {
    const { code, machine } = this.reader;
    const term = this.scope.terms.tryMake(op, args);
    if (term !== 0) return term;
    const start = code.length;
    for (const arg of args) code.emit(Instruction.Push, arg);
    code.emit(Instruction.Make, op, args.length);
    return machine.run(start);
  }
}
