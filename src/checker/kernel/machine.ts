import type { Binders } from "./binders.js";
import { Code, Instruction, WIDTH } from "./code.js";
import { Folder } from "./fold.js";
import { Memo } from "./memo.js";
import type { Roots } from "./nodes.js";
import { type Excerpt, Refusal, refuse } from "./refusal.js";
import { CompiledRule, type Rule } from "./rule.js";
import { BOOL, FUNCTION, PROOF, type Sort } from "./sorts.js";
import { Op } from "./symbols.js";
import type { Term, Terms, Value } from "./terms.js";

/** What the machine needs from whoever reads the commands. */
export interface Host {
  /** Reads an application that does not fit its symbol's signature as it stands, or refuses it. */
  elaborate(op: Op, args: Value[]): Term;
  /** The text of the current command. */
  excerpt(): Excerpt;
}

// A frame is the caller's address, base and sort registers, and the call whose normal form is to be cached.
const FRAME = 4;

/** `nf`: rewrites a term bottom-up. A call on which no rule fires is an error, so none is ever left in a result. */
export class Machine {
  /** The code of the current command. */
  readonly code: Code;
  /** Told of each rule or helper that is called. */
  observer?: (op: Op) => void;

  private readonly folder: Folder;
  private readonly closureSort: Sort;
  private readonly normalForms: Memo;
  /** The code of earlier commands that named a hypothesis lambda. A `Closure` leaf is a key here and an address. */
  private readonly kept = new Map<number, Code>();
  private keptBytes = 0;
  private lastFolded = 0;
  private stack: Int32Array;
  private frames: Int32Array;
  private readonly callers: Code[] = [];

  /** `rules` is indexed by head. */
  constructor(
    private readonly terms: Terms,
    readonly binders: Binders,
    private readonly rules: readonly (readonly Rule[] | undefined)[],
    private readonly host: Host,
  ) {
    this.folder = new Folder(terms);
    this.normalForms = new Memo(terms.budget);
    this.code = new Code(terms.budget, 256);
    this.stack = terms.budget.words(256);
    this.frames = terms.budget.words(256);
    this.closureSort = terms.sorts.apply(FUNCTION, PROOF, PROOF);
  }

  /** Runs the current command's code from `start` to its end, and returns the value that it leaves. */
  run(start: number): Value {
    const { terms, binders, callers } = this;
    const { budget } = terms;
    let code = this.code;
    code.emit(Instruction.Return);
    this.lastFolded = 0;
    let words = code.words;
    let stack = this.reserve((code.length - start) / WIDTH);
    let pc = start;
    let top = 0;
    let base = 0;
    let sorts = 0;
    let depth = 0;
    try {
      for (;;) {
        const a = words[pc + 1];
        const b = words[pc + 2];
        pc += WIDTH;
        switch (words[pc - WIDTH] as Instruction) {
          case Instruction.Push:
            stack[top++] = a;
            break;
          case Instruction.Bind:
            words[pc - WIDTH + 1] = stack[--top];
            break;
          case Instruction.Load:
            stack[top++] = b === 0 ? words[a + 1] : binders.shift(words[a + 1], b);
            break;
          case Instruction.Register:
            stack[top++] = b === 0 ? stack[base + a] : binders.shift(stack[base + a], b);
            break;
          case Instruction.Make:
            top -= b;
            stack[top] = terms.tryMakeFrom(a, stack, top, b) || this.host.elaborate(a, this.slice(top, b));
            top++;
            break;
          case Instruction.Lambda:
            stack[top - 1] = terms.lambda(b ? terms.sorts.instantiate(a, stack, sorts) : a, stack[top - 1]);
            break;
          case Instruction.Variable:
            stack[top++] = terms.variable(b, terms.sorts.instantiate(a, stack, sorts));
            break;
          case Instruction.Nil:
            stack[top++] = terms.nil(terms.sorts.instantiate(a, stack, sorts));
            break;
          case Instruction.Member: {
            const { family, result } = terms.symbols[a];
            const sort = terms.sorts.instantiate(result, stack, sorts);
            top -= b;
            stack[top] =
              terms.memberFrom(family!, sort, stack, top, b) || terms.illSorted(family!, this.slice(top, b));
            top++;
            break;
          }
          case Instruction.Closure:
            stack[top++] = terms.leaf(Op.Closure, this.closureSort, code.key, pc);
            pc = a;
            break;
          case Instruction.Known:
            stack[top - 1] = this.theorem(stack[top - 1]);
            break;
          case Instruction.Fold:
            stack[top - 1] = this.folder.fold((this.lastFolded = stack[top - 1]));
            break;
          case Instruction.Build:
            top--;
            stack[top - 1] = this.build(stack[top - 1], stack[top]);
            break;
          case Instruction.Apply: {
            const lambda = stack[top - 2];
            if (terms.op(lambda) === Op.Lambda) {
              stack[top - 2] = binders.apply(lambda, stack[top - 1]);
              top--;
              break;
            }
            depth = this.pushFrame(depth, code, pc, base, sorts, 0);
            base = top - 2;
            code = terms.index(lambda) === this.code.key ? this.code : this.kept.get(terms.index(lambda))!;
            words = code.words;
            pc = terms.arg(lambda, 1);
            budget.spend(words[pc - WIDTH + 2]);
            budget.charge(2 * words[pc - WIDTH + 2]);
            stack = this.reserve(top + code.length / WIDTH);
            break;
          }
          case Instruction.Call: {
            budget.spend(1);
            this.observer?.(a);
            const args = top - b;
            const call = this.cacheKey(a, args, b);
            const cached = call && this.normalForms.get(call, 0, 0);
            if (cached !== 0) {
              top = args;
              stack[top++] = cached;
              break;
            }
            const rule = this.match(a, args, b);
            budget.charge(rule.cost);
            stack = this.stack;
            depth = this.pushFrame(depth, code, pc, base, sorts, call);
            base = args;
            sorts = args + b;
            top = args + rule.registers;
            code = rule.body;
            words = code.words;
            pc = 0;
            break;
          }
          case Instruction.Return: {
            const result = stack[top - 1];
            if (a === 1 && result >= 0) refuse("the body of this lambda must be a proof", { got: result });
            if (depth === 0) return result;
            stack[base] = result;
            top = base + 1;
            const { frames } = this;
            const frame = FRAME * --depth;
            code = callers[depth];
            words = code.words;
            pc = frames[frame];
            base = frames[frame + 1];
            sorts = frames[frame + 2];
            if (frames[frame + 3] !== 0) this.normalForms.set(frames[frame + 3], 0, 0, result);
          }
        }
      }
    } catch (error) {
      if (error instanceof Refusal) this.locate(error, code, pc, depth);
      throw error;
    }
  }

  /** The only source of theorems. */
  theorem(formula: Value): Value {
    if (this.terms.sort(formula) !== BOOL || !this.terms.isClosed(formula)) {
      refuse("a theorem must be a formula with no free variable", { got: formula });
    }
    return ~formula;
  }

  /** Lets `value` outlive the current command: a hypothesis lambda needs the command's code. */
  keep(value: Value): void {
    const { terms, code } = this;
    if (value < 0 || terms.op(value) !== Op.Closure || terms.index(value) !== code.key) return;
    const copy = new Code(terms.budget, code.length, code.key++);
    copy.words.set(code.words.subarray(0, (copy.length = code.length)));
    copy.excerpt = this.host.excerpt();
    terms.budget.claim(copy.excerpt.text.length);
    this.keptBytes += bytesOf(copy);
    this.kept.set(copy.key, copy);
  }

  /** What a collection could free grows with this, in words. */
  get load(): number {
    return this.terms.words + (this.keptBytes >> 2);
  }

  /** Between commands: frees the terms from `floor` up, and the kept code, that `roots` does not reach. */
  collect(floor: Term, roots: Roots): void {
    const { terms, kept } = this;
    const live = new Set<Code>();
    const note = (value: Value): Value => {
      if (value > 0 && terms.op(value) === Op.Closure) live.add(kept.get(terms.index(value))!);
      return value;
    };
    if (kept.size > 0) roots(note);
    for (const code of live) code.visitValues(note);
    for (const code of kept.values()) {
      if (live.has(code)) continue;
      kept.delete(code.key);
      this.keptBytes -= bytesOf(code);
      terms.budget.claim(-bytesOf(code));
    }
    terms.collect(floor, (visit) => {
      roots(visit);
      for (const code of live) code.visitValues(visit);
    });
    this.normalForms.clear();
    this.binders.forget();
    this.folder.forget();
  }

  /** The one rule that fires on the `count` arguments at `stack[args]`, with its registers filled. */
  private match(op: Op, args: number, count: number): CompiledRule {
    const rules = this.rules[op];
    for (let i = 0; rules !== undefined && i < rules.length; i++) {
      const rule = (rules[i].compiled ??= new CompiledRule(this.terms, rules[i]));
      const stack = this.reserve(args + rule.room);
      if (rule.arity === count && rule.matches(this.terms, stack, args)) return rule;
      this.terms.budget.charge(2);
    }
    const stuck = { op, args: this.slice(args, count) };
    refuse(`no rule for ${this.terms.symbols[op].name} fires`, { stuck });
  }

  /**
   * The node under which a helper's normal form is cached, or 0. A call with a proof among its arguments is
   * not cached: what a hypothesis lambda gives depends on the hypotheses around it, which are not in the key.
   */
  private cacheKey(op: Op, args: number, count: number): Term {
    const { terms, stack } = this;
    if (terms.symbols[op].kind !== "helper") return 0;
    for (let i = args; i < args + count; i++) if (stack[i] < 0 || terms.op(stack[i]) === Op.Closure) return 0;
    return terms.intern(op, 0, stack, args, count);
  }

  private build(symbol: Term, list: Term): Term {
    const { terms } = this;
    const args = terms.listed(list);
    terms.budget.spend(args.length);
    return terms.tryMake(terms.index(symbol), args) || terms.illSorted(terms.index(symbol), args);
  }

  private pushFrame(depth: number, code: Code, pc: number, base: number, sorts: number, call: Term): number {
    const { budget } = this.terms;
    if (depth >= budget.limits.nesting) budget.exceeded("nesting");
    const frame = FRAME * depth;
    if (frame + FRAME > this.frames.length) this.frames = budget.grown(this.frames, frame + FRAME);
    const { frames } = this;
    this.callers[depth] = code;
    frames[frame] = pc;
    frames[frame + 1] = base;
    frames[frame + 2] = sorts;
    frames[frame + 3] = call;
    return depth + 1;
  }

  private reserve(length: number): Int32Array {
    if (length > this.stack.length) this.stack = this.terms.budget.grown(this.stack, length);
    return this.stack;
  }

  private slice(from: number, count: number): Value[] {
    return Array.from(this.stack.subarray(from, from + count));
  }

  /** Blames the innermost instruction that came from the input, and not from a rule. */
  private locate({ facts }: Refusal, code: Code, pc: number, depth: number): void {
    while (code !== this.code && code.excerpt === undefined) {
      code = this.callers[--depth];
      pc = this.frames[FRAME * depth];
    }
    if (code.words[pc - WIDTH] === Instruction.Call) facts.step = code.words[pc - WIDTH + 1];
    facts.folded = this.lastFolded;
    facts.place ??= { excerpt: code.excerpt ?? this.host.excerpt(), offset: code.words[pc - 1] };
  }
}

const bytesOf = (code: Code): number => code.words.byteLength + code.excerpt!.text.length;
