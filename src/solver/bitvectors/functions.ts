import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { heuristics } from "../heuristics.js";
import { addTo } from "../multimap.js";
import { type Fact, lazily, type ProofNode, supposing } from "../proof/node.js";
import { congruence, equation, type Rewrite } from "../proof/rewrites.js";
import type { BitBlastingSolver } from "./bit-blasting.js";

/** An input of the circuit as a symbol and its arguments, which the indices of any reads follow. */
export interface Application {
  readonly op: Op;
  readonly args: readonly Term[];
}

/** Functions and arrays by lemmas on demand: equal arguments give equal results, wherever a model says otherwise. */
export class Functions {
  lemmas = 0;
  private readonly clashes = new Map<Term, number>();

  constructor(private readonly blasting: BitBlastingSolver) {}

  /** Nothing if some argument is neither a bit-vector nor a formula. */
  application(input: Term): Application | undefined {
    const { bv } = this.blasting;
    const { terms } = bv;
    const indices: Term[] = [];
    for (; terms.op(input) === Op.Select; input = terms.arg(input, 0)) indices.unshift(terms.arg(input, 1));
    const args = [...terms.args(input), ...indices];
    return args.every((arg) => terms.sort(arg) === BOOL || bv.width(arg) > 0)
      ? { op: terms.op(input), args }
      : undefined;
  }

  /** The lemmas that the last model breaks, among these inputs. */
  violations(inputs: readonly Term[]): Fact[] {
    const { blasting, clashes } = this;
    const constant = new Map<Op, Term[]>();
    const holders = new Map<string, Term>();
    const lemmas: Fact[] = [];
    const applications = inputs.flatMap((input) => {
      const { op, args = [] } = this.application(input) ?? {};
      const isConstant = args.every((arg) => blasting.bv.isLiteral(arg));
      return op === undefined || args.length === 0 ? [] : [{ input, op, args, isConstant }];
    });
    for (const { input, op, args, isConstant } of applications.sort(
      (a, b) => +b.isConstant - +a.isConstant,
    )) {
      if (isConstant) addTo(constant, op, input);
      const key = `${op} ${args.map((arg) => blasting.value(arg).toString(32))}`;
      const holder = holders.get(key);
      if (holder === undefined) holders.set(key, input);
      if (holder === undefined || blasting.value(holder) === blasting.value(input)) continue;
      const table = constant.get(op) ?? [];
      if (table.includes(holder)) clashes.set(input, (clashes.get(input) ?? 0) + 1);
      const others =
        table.includes(holder) && clashes.get(input) === heuristics.bitvectors.clashes ? table : [holder];
      for (const other of others) lemmas.push(this.lemma(other, input));
    }
    blasting.solver.database.poll(4 * applications.length);
    this.lemmas += lemmas.length;
    return lemmas;
  }

  private lemma(a: Term, b: Term): Fact {
    const { terms } = this.blasting.bv;
    const [left, right] = [this.application(a)!.args, this.application(b)!.args];
    const pairs = left.flatMap((arg, i) => (arg === right[i] ? [] : [terms.make(Op.Eq, arg, right[i])]));
    const formula = pairs.reduceRight(
      (rest, pair) => terms.make(Op.Implies, pair, rest),
      terms.make(Op.Eq, a, b),
    );
    const justify = (hypotheses: readonly ProofNode[]): ProofNode => {
      if (hypotheses.length < pairs.length)
        return supposing("assume", pairs[hypotheses.length], (name) => justify([...hypotheses, name]));
      const argument = (x: Term, y: Term): Rewrite => ({
        term: y,
        proof: hypotheses[pairs.indexOf(terms.make(Op.Eq, x, y))],
      });
      const whole = (x: Term, y: Term): Rewrite =>
        congruence(
          terms,
          x,
          terms
            .args(x)
            .map((arg, i) => (terms.op(x) === Op.Select && i === 0 ? whole : argument)(arg, terms.arg(y, i))),
        );
      return equation(whole(a, b));
    };
    return { formula, proof: lazily(() => justify([])) };
  }
}
