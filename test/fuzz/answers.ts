// What our readers make of a script whose assertions need no search.
import { Folder } from "../../src/checker/kernel/fold.js";
import { Refusal } from "../../src/checker/kernel/refusal.js";
import { BOOL } from "../../src/checker/kernel/sorts.js";
import { Op } from "../../src/checker/kernel/symbols.js";
import { FALSE, Terms, TRUE } from "../../src/checker/kernel/terms.js";
import { Scope } from "../../src/checker/smtlib/scope.js";
import { readQuery, Script } from "../../src/checker/smtlib/script.js";
import { RetentiveScope } from "../../src/terms/prelude.js";
import { SolverScript } from "../../src/terms/script.js";
import { source } from "../support/checking.js";

/** The only use that the scripts make of `exists`. */
export const threeOf = (sort) => `(exists ((x ${sort}) (y ${sort}) (z ${sort})) (distinct x y z))`;

/** "sat" or "unsat" if `fold`, from the leaves up, decides the formula. */
function answerOf(terms, formula) {
  const folder = new Folder(terms);
  const folded = (term) => {
    const op = terms.op(term);
    if (op === Op.Exists) return terms.boundSort(terms.arg(term, 0)) === BOOL ? FALSE : term;
    const args = Int32Array.from(terms.args(term), folded);
    return args.length > 0 ? folder.fold(terms.rebuild(op, terms.sort(term), args, 0, args.length)) : term;
  };
  return { [TRUE]: "sat", [FALSE]: "unsat" }[folded(formula)];
}

const EMPTY = new Terms();

/** The checker's reading of a whole script: "sat", "unsat", "refused", or undefined if it takes a search. */
export function checkersAnswer(text) {
  const script = new Script(new Scope(new Terms(undefined, EMPTY)), source("script", text));
  try {
    return answerOf(script.scope.terms, readQuery(script));
  } catch (error) {
    if (error instanceof Refusal) return "refused";
    throw error;
  }
}

/** The solver's reading, one command at a time. It goes on after a refusal. */
export class Reading {
  text = source("script", "");
  script = new SolverScript(new RetentiveScope(new Terms()), {
    name: "script",
    read: (buffer) => this.text.read(buffer),
  });

  clear() {
    this.runs("(reset)");
    this.script.modes = {};
  }

  offer(command) {
    this.text = source("script", command);
    this.script.current = { text: command, line: 1 };
  }

  /** Whether it takes the command. */
  runs(command) {
    this.offer(command);
    try {
      return (this.script.run(this.script.next()), true);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      while (this.script.reader.lexer.next());
      return false;
    }
  }

  answer() {
    return answerOf(this.script.scope.terms, this.script.formula());
  }

  /** The answer for the formula alone, which is not kept. */
  answerFor(formula) {
    const { scope, modes } = this.script;
    const { mark } = scope;
    if (!this.runs(`(assert ${formula})`)) return undefined;
    scope.restore(mark);
    this.script.modes = modes;
    return answerOf(scope.terms, this.script.assertions.pop());
  }
}
