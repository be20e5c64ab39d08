// Reads a proof with the checker's reader, and runs none of it: a step stays a node, as it does in a rule.
import { Instruction, WIDTH } from "../../checker/kernel/code.js";
import { refuse } from "../../checker/kernel/refusal.js";
import { PROOF, type Sort } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { elaborate } from "../../checker/smtlib/elaborate.js";
import { Dialect, type Scope } from "../../checker/smtlib/scope.js";
import type { Script } from "../../checker/smtlib/script.js";
import { TermReader } from "../../checker/smtlib/term-reader.js";
import { type Source, Token } from "../../checker/syntax/lexer.js";
import { Meaning, type Name, Word } from "../../checker/syntax/names.js";

/** The heads of the nodes that stand for commands, and for `(lambda (h) BODY)`. */
export type Form = "initial" | "witness" | "trust" | "subproof";
const FORMS: readonly Form[] = ["initial", "witness", "trust", "subproof"];

/** A hypothesis is a pattern variable, whose index is the number of hypothesis lambdas around its own. */
export class UnevaluatedProof {
  readonly forms = new Map<Op, Form>();
  private readonly reader: TermReader;
  private readonly scope: Scope;
  private readonly terms: Terms;

  constructor(
    private readonly script: Script,
    source: Source,
  ) {
    const scope = (this.scope = script.scope);
    this.reader = new TermReader(scope, source, Dialect.Proof);
    this.terms = scope.terms;
    for (const name of FORMS) this.forms.set(this.terms.declare({ name, kind: "rule", result: PROOF }), name);
    scope.predefined.set(Word.Query, script.formula());
    this.terms.isInQuery = (op) => script.occurrences.has(op);
  }

  /** The argument of `final`, with every name replaced by what it stands for. */
  read(): Term {
    const { reader } = this;
    const { lexer } = reader;
    return lexer.locating(() => {
      let final: Term | undefined;
      while (reader.nextCommand()) {
        if (final !== undefined) lexer.refuseAt(0, "nothing may follow final");
        const command = lexer.text();
        if (command === "final") final = this.next();
        else this.command(command);
        if (command !== "drop" && command !== "premises") lexer.close();
      }
      return final ?? lexer.refuseAt(0, "the proof ends without final");
    });
  }

  private command(command: string): void {
    const { reader, scope, terms } = this;
    const define = (name: Name, value: Term): void => scope.names.set(name, Meaning.Named, value);
    // prettier-ignore
    switch (command) {
      case "let": return define(this.nextNewName(), this.next());
      case "trust": return define(this.nextNewName(), this.form("trust", this.next()));
      case "declare-skolem": return void this.declare(this.nextNewName(), reader.sorts.nextList(), reader.sorts.next());
      case "assert-eq": case "assert-ok": return void [this.next(), this.next()];
      case "print": return void this.next();
      case "premises": {
        const { lexer } = reader;
        if (lexer.commands > 1) refuse("premises must be the first command");
        const chosen = lexer.list(() => this.script.conjunct(lexer.count()) ?? refuse("the query has no assertion with this number"));
        return void scope.predefined.set(Word.Query, this.script.formula(chosen));
      }
      case "drop":
        while (reader.lexer.next() !== Token.Close) define(reader.newName(), 0);
        return;
      case "initial":
        if (scope.predefined.has(Word.Initial)) reader.lexer.refuseAt(0, "initial can be used only once");
        return void scope.predefined.set(Word.Initial, this.form("initial", this.next(), this.next(), scope.predefined.get(Word.Query)!));
      case "witness": {
        const [constant, name, formula] = [this.nextNewName(), this.nextNewName(), this.next()];
        if (!scope.predefined.has(Word.Initial)) reader.lexer.refuseAt(0, "witness can be used only after initial");
        if (terms.op(formula) !== Op.Forall) reader.lexer.refuseAt(0, "witness takes a forall");
        const op = this.declare(constant, [], terms.boundSort(terms.arg(formula, 0)));
        return define(name, this.form("witness", terms.make(op), formula));
      }
      default: refuse(`unknown command ${command}`, { unknown: { name: command, among: "commands" } });
    }
  }

  private declare(name: Name, params: Sort[], result: Sort): Op {
    const op = this.terms.declare({ name: this.scope.names.text(name), kind: "skolem", params, result });
    this.scope.names.set(name, Meaning.Declared, op);
    return op;
  }

  private nextNewName(): Name {
    const { names } = this.scope;
    this.reader.lexer.next();
    const name = this.reader.newName();
    return names.isTaken(name) ? refuse(`${names.text(name)} is already in use`) : name;
  }

  private form(form: Form, ...args: Term[]): Term {
    return this.terms.make([...this.forms.keys()][FORMS.indexOf(form)], ...args);
  }

  /** Compiles the next term, and turns its code back into a node. */
  private next(): Term {
    const { reader, terms, scope } = this;
    const start = reader.code.length;
    reader.lexer.next();
    reader.compile();
    const { words, length } = reader.code;
    const stack: Term[] = [];
    const hypotheses: Term[] = [];
    for (let at = start; at < length; at += WIDTH) {
      const [a, b] = [words[at + 1], words[at + 2]];
      // prettier-ignore
      switch (words[at] as Instruction) {
        case Instruction.Push: stack.push(a); break;
        case Instruction.Bind: words[at + 1] = stack.pop()!; break;
        case Instruction.Load: stack.push(scope.binders.shift(words[a + 1], b)); break;
        case Instruction.Lambda: stack.push(terms.lambda(a, stack.pop()!)); break;
        case Instruction.Return: stack.push(this.form("subproof", hypotheses.pop()!, stack.pop()!)); break;
        case Instruction.Closure:
          hypotheses.push(terms.leaf(Op.PatternVariable, PROOF, hypotheses.length));
          stack.push(hypotheses.at(-1)!);
          break;
        case Instruction.Make: case Instruction.Call: {
          const args = stack.splice(stack.length - b);
          stack.push(terms.tryMake(a, args) || elaborate(terms, a, args));
        }
      }
    }
    return stack[0];
  }
}
