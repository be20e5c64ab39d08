import type { Op } from "../../checker/kernel/symbols.js";
import { type Terms, TRUE } from "../../checker/kernel/terms.js";
import type { Evaluator } from "../model/evaluate.js";
import type { Row } from "../model/model.js";
import type { Semantics } from "../model/semantics.js";
import { truth, type Value } from "../model/values.js";
import { Paths } from "./paths.js";
import { orderKind, unbranched } from "./solver.js";

type Order = (x: Value, y: Value) => boolean;

const ORDERS = new WeakMap<Evaluator, Map<Op, Order | undefined>>();

export const orderSemantics: Semantics = {
  interprets: (terms, op) => orderKind(terms, op) !== undefined,
  hasTable: () => true,

  apply(evaluator, term, [x, y]) {
    const { terms, model, deadline } = evaluator;
    const op = terms.op(term);
    const orders = ORDERS.get(evaluator) ?? ORDERS.set(evaluator, new Map()).get(evaluator)!;
    if (!orders.has(op))
      orders.set(
        op,
        orderFrom(terms, op, model.rows(op), () => deadline.poll()),
      );
    const order = orders.get(op);
    return order
      ? truth(order(x, y))
      : evaluator.block(term, "the candidate model breaks the laws of an order");
  },
};

/** An order of the symbol's kind that holds the true rows, or undefined if their closure breaks one of its laws. */
function orderFrom(terms: Terms, op: Op, rows: readonly Row[], poll: () => void): Order | undefined {
  const kind = orderKind(terms, op)!;
  const edges = rows
    .filter(({ args: [from, to], result }) => result === TRUE && from !== to)
    .map(({ args: [from, to] }) => ({ atom: TRUE, from, to }));
  const paths = new Paths(edges, poll);
  if (edges.some(({ from, to }) => paths.leads(to, from))) return undefined;
  // A value leads to more values than any that is above it.
  if (kind === "linear-order") return (x, y) => (paths.reach(y) - paths.reach(x) || x - y) <= 0;
  const compare = (x: Value, y: Value): boolean => (poll(), paths.leads(x, y) || paths.leads(y, x));
  const branches = (isAbove: boolean): boolean =>
    edges.some((a) =>
      edges.some((b) =>
        isAbove ? a.from === b.from && !compare(a.to, b.to) : a.to === b.to && !compare(a.from, b.from),
      ),
    );
  return unbranched(kind).some(branches) ? undefined : (x, y) => paths.leads(x, y);
}
