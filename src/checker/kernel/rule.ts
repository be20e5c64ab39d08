import { Budget } from "./budget.js";
import { Code, Instruction, WIDTH } from "./code.js";
import { Op } from "./symbols.js";
import type { Term, Terms } from "./terms.js";

/** Both sides are terms with `PatternVariable` leaves, and with special forms and calls as plain nodes. */
export interface Rule {
  readonly left: Term;
  readonly right: Term;
  readonly sortParameters: readonly number[];
  compiled?: CompiledRule;
}

/** A left side is a list of tests, each of three words: one of these, a register, and an operand. */
const enum Test {
  /** Holds a theorem, whose formula goes into the next free register. */
  Theorem,
  /** Holds a node with this head, or of this family. Its arguments go into the next free registers. */
  Head,
  SameAsRegister,
  SameAsTerm,
  HasSort,
  /** Has an instance of this sort; binds its parameters. */
  FitsSort,
}

/** A running rule's registers are its arguments, then its sort parameters, then the parts that matching found. */
export class CompiledRule {
  readonly arity: number;
  readonly registers: number;
  readonly body: Code;
  /** How much of the stack it can use. */
  readonly room: number;
  /** The work of matching and running it once. */
  readonly cost: number;
  private readonly sortCount: number;
  private readonly tests: Int32Array;

  constructor(terms: Terms, { left, right, sortParameters }: Rule) {
    this.arity = terms.arity(left);
    this.sortCount = sortParameters.length;
    const patterns = [...terms.args(left), ...sortParameters.map(() => 0)];
    const homes = new Map<Term, number>();
    const tests: number[] = [];
    for (let register = 0; register < patterns.length; register++) {
      const pattern = patterns[register];
      const op = terms.op(pattern);
      const sort = terms.sort(pattern);
      if (op === Op.None) continue;
      if (homes.has(pattern)) {
        tests.push(Test.SameAsRegister, register, homes.get(pattern)!);
      } else if (op === Op.PatternVariable || op === Op.Nil || terms.head(pattern) !== op) {
        homes.set(pattern, register);
        if (op !== Op.PatternVariable) tests.push(Test.Head, register, terms.head(pattern));
        patterns.push(...terms.args(pattern));
        tests.push(terms.sorts.info(sort).ground ? Test.HasSort : Test.FitsSort, register, sort);
      } else if (op === Op.Numeral) {
        tests.push(Test.SameAsTerm, register, pattern);
      } else {
        tests.push(op === Op.Known ? Test.Theorem : Test.Head, register, op);
        patterns.push(...terms.args(pattern));
      }
    }
    this.tests = Int32Array.from(tests);
    this.registers = patterns.length;
    // Checks share compiled rules, so none of them pays for one.
    this.body = new Code(new Budget(), 64);
    this.emit(terms, right, 0, homes);
    this.body.emit(Instruction.Return);
    this.room = this.registers + this.body.length / WIDTH;
    this.cost = tests.length / 3 + 2 * (this.body.length / WIDTH);
  }

  /** Whether the left side matches the arguments at `stack[base]`. If so, the registers are filled. */
  matches(terms: Terms, stack: Int32Array, base: number): boolean {
    const { tests } = this;
    let free = base + this.arity;
    for (let i = 0; i < this.sortCount; i++) stack[free++] = 0;
    for (let at = 0; at < tests.length; at += 3) {
      const value = stack[base + tests[at + 1]];
      const operand = tests[at + 2];
      switch (tests[at] as Test) {
        case Test.Theorem:
          if (value >= 0) return false;
          stack[free++] = ~value;
          break;
        case Test.Head:
          if (value < 0 || (terms.op(value) !== operand && terms.head(value) !== operand)) return false;
          for (let i = 0, arity = terms.arity(value); i < arity; i++) stack[free++] = terms.arg(value, i);
          break;
        case Test.SameAsRegister:
          if (value !== stack[base + operand]) return false;
          break;
        case Test.SameAsTerm:
          if (value !== operand) return false;
          break;
        case Test.HasSort:
          if (terms.sort(value) !== operand) return false;
          break;
        case Test.FitsSort:
          if (!terms.sorts.match(operand, terms.sort(value), stack, base + this.arity)) return false;
      }
    }
    return true;
  }

  /** Recursion is safe: the loader has held the rule to the limit on size. */
  private emit(terms: Terms, term: Term, binders: number, homes: Map<Term, number>): number {
    const { body } = this;
    if (homes.has(term)) return body.emit(Instruction.Register, homes.get(term), binders);
    const op = terms.op(term);
    const args = terms.args(term);
    for (const arg of args) this.emit(terms, arg, binders + (op === Op.Lambda ? 1 : 0), homes);
    // prettier-ignore
    switch (op) {
      case Op.Numeral: case Op.True: case Op.False: return body.emit(Instruction.Push, term);
      case Op.Variable: return body.emit(Instruction.Variable, terms.sort(term), terms.index(term));
      case Op.Lambda: return body.emit(Instruction.Lambda, terms.boundSort(term), 1);
      case Op.Nil: return body.emit(Instruction.Nil, terms.sort(term));
      case Op.Known: return body.emit(Instruction.Known);
      case Op.Apply: return body.emit(Instruction.Apply);
      case Op.Build: return body.emit(Instruction.Build);
      case Op.Fold: return body.emit(Instruction.Fold);
    }
    const { kind, family } = terms.symbols[op];
    if (family !== undefined) return body.emit(Instruction.Member, op, args.length);
    const isCall = kind === "rule" || kind === "helper";
    return body.emit(isCall ? Instruction.Call : Instruction.Make, op, args.length);
  }
}
