import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { TooLarge } from "../preprocess/simplifier.js";
import type { Rewrite } from "../proof/rewrites.js";
import { grown } from "../sat/buffers.js";
import { AGREEMENT, BORROW, CARRY, CONNECTIVES, PARITY, type GateShape, WIRE } from "./gates.js";
import type { BitVectorTerms } from "./terms.js";

/** What the circuit computes: one bit of a term, a carry, or a formula of the query. Signals are dense from 0. */
export type Signal = number;

const MAX_SIGNALS = 1 << 24;

/** The signals `(bv.KIND x i)` or `(bv.KIND x y i)` for each i in turn, or the one of the formula `x`. */
export interface Row {
  readonly kind: "bit" | "carry" | "below" | "agree" | "formula";
  readonly first: Signal;
  readonly x: Term;
  readonly y: Term;
  /** For the bits of an operator that has no cells of its own: the bit-vector to take them from, once there is one. */
  expansion?: Rewrite;
}

/**
 * A signal as a function of others, and the rule that says so. That takes the theorems of the `inputs`, after some
 * arguments that `CircuitProof` knows from the rule's name.
 */
export interface Cell {
  readonly rule: string;
  readonly shape: GateShape;
  readonly inputs: readonly Signal[];
}

const shapeOf = (op: Op): GateShape => CONNECTIVES.get(op)!;
const cell = (rule: string, shape: GateShape, ...inputs: Signal[]): Cell => ({ rule, shape, inputs });
const constant = (rule: string, value: boolean): Cell => cell(rule, shapeOf(value ? Op.True : Op.False));

/** How each signal is computed, by the rules of rules/bitvectors-bits.rw. It makes no terms, and no gates. */
export class Signals {
  count = 0;
  private readonly rows: Row[] = [];
  private rowIndices = new Int32Array(64);
  private readonly byTerm = new Map<Term, Row>();
  private readonly ripples = new Map<string, Row>();

  /** The `opaque` terms are not looked into. */
  constructor(
    readonly bv: BitVectorTerms,
    private readonly opaque?: ReadonlySet<Term>,
  ) {}

  rowOf(signal: Signal): Row {
    return this.rows[this.rowIndices[signal]];
  }

  /** The row of a bit-vector or a formula. */
  row(term: Term): Row {
    let row = this.byTerm.get(term);
    if (!row) {
      const width = this.bv.checkedWidth(term);
      this.byTerm.set(term, (row = this.add(width === 0 ? "formula" : "bit", term, 0, width || 1)));
    }
    return row;
  }

  formula(term: Term): Signal {
    const { bv } = this;
    if (bv.operator(term) === "bit") {
      const vector = bv.terms.arg(term, 0);
      const index = bv.index(term, 1);
      if (index >= 0 && index < bv.width(vector)) return this.bit(vector, index);
    }
    return this.row(term).first;
  }

  /** Nothing for an input. */
  cell(signal: Signal): Cell | undefined {
    const row = this.rowOf(signal);
    const { kind, x, y } = row;
    const i = signal - row.first;
    if (kind === "bit") return row.expansion ? this.expanded(row.expansion.term, i) : this.bitCell(x, i);
    if (kind === "formula") return this.formulaCell(x);
    if (kind === "agree") {
      if (i === this.bv.width(x)) return constant("bv.start", true);
      return cell("bv.next", AGREEMENT, this.bit(x, i), this.bit(y, i), signal + 1);
    }
    if (i === 0) return constant("bv.start", false);
    return cell(
      "bv.next",
      kind === "carry" ? CARRY : BORROW,
      this.bit(x, i - 1),
      this.bit(y, i - 1),
      signal - 1,
    );
  }

  /** For a bit that is wired to one of another term: that term and the index, which may be out of its range. */
  source(vector: Term, i: number): [Term, number] {
    const { bv } = this;
    const [x, y] = bv.terms.args(vector);
    // prettier-ignore
    switch (bv.operator(vector)) {
      case "extract": return [y, i + bv.index(vector, 0)];
      case "sign_extend": return [x, Math.min(i, bv.width(x) - 1)];
      case "repeat": return [x, i % bv.width(x)];
      default: return i < bv.width(y) ? [y, i] : [x, i - bv.width(y)];
    }
  }

  private expanded(vector: Term, i: number): Cell {
    return cell("bv.same", WIRE, this.bit(vector, i));
  }

  private bitCell(vector: Term, i: number): Cell | undefined {
    const { bv } = this;
    const { terms } = bv;
    const value = bv.value(vector);
    if (value !== undefined) return constant("bv.value", ((value >> BigInt(i)) & 1n) === 1n);
    if (this.opaque?.has(vector)) return undefined;
    const x = terms.arg(vector, 0);
    const y = terms.arg(vector, 1);
    if (terms.op(vector) === Op.Ite)
      return cell(
        "bv.mux",
        shapeOf(Op.Ite),
        this.formula(x),
        this.bit(y, i),
        this.bit(terms.arg(vector, 2), i),
      );
    const operator = bv.operator(vector);
    switch (operator) {
      case "not":
        return cell("bv.flip", shapeOf(Op.Not), this.bit(x, i));
      case "and":
        return cell("bv.both", shapeOf(Op.And), this.bit(x, i), this.bit(y, i));
      case "or":
        return cell("bv.either", shapeOf(Op.Or), this.bit(x, i), this.bit(y, i));
      case "xor":
        return cell("bv.odd", shapeOf(Op.Xor), this.bit(x, i), this.bit(y, i));
      case "add":
      case "sub": {
        const carry = this.ripple(operator === "add" ? "carry" : "below", x, y) + i;
        return cell("bv.sum", PARITY, this.bit(x, i), this.bit(y, i), carry);
      }
      case "extract":
      case "sign_extend":
      case "repeat":
      case "concat": {
        const [from, index] = this.source(vector, i);
        const rule = operator === "concat" && i >= bv.width(y) ? "bv.high" : "bv.wire";
        if (Number.isNaN(index)) return undefined;
        return index < 0 || index >= bv.width(from)
          ? constant(rule, false)
          : cell(rule, WIRE, this.bit(from, index));
      }
      default:
        return undefined;
    }
  }

  private formulaCell(formula: Term): Cell | undefined {
    const { bv } = this;
    const { terms } = bv;
    if (this.opaque?.has(formula)) return undefined;
    const args = terms.args(formula);
    const [x, y] = args;
    if (bv.operator(formula) === "ult") return cell("bv.end", WIRE, this.ripple("below", x, y) + bv.width(x));
    if (terms.op(formula) === Op.Eq && terms.sort(x) !== BOOL)
      return bv.width(x) > 0 ? cell("bv.end", WIRE, this.ripple("agree", x, y)) : undefined;
    const shape = CONNECTIVES.get(terms.op(formula));
    return shape && { rule: "cong", shape, inputs: args.map((arg) => this.formula(arg)) };
  }

  private bit(vector: Term, i: number): Signal {
    return this.row(vector).first + i;
  }

  private ripple(kind: Row["kind"], x: Term, y: Term): Signal {
    const key = `${kind} ${x} ${y}`;
    let row = this.ripples.get(key);
    if (!row) this.ripples.set(key, (row = this.add(kind, x, y, this.bv.checkedWidth(x) + 1)));
    return row.first;
  }

  private add(kind: Row["kind"], x: Term, y: Term, size: number): Row {
    const row = { kind, first: this.count, x, y, expansion: undefined };
    if (this.count + size > MAX_SIGNALS) throw new TooLarge(`the circuit has more than ${MAX_SIGNALS} wires`);
    this.count += size;
    if (this.count > this.rowIndices.length) this.rowIndices = grown(this.rowIndices, this.count);
    this.rowIndices.fill(this.rows.push(row) - 1, row.first, this.count);
    return row;
  }
}
