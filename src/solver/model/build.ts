import type { Rational } from "../../checker/kernel/rational.js";
import { BOOL, type Sort } from "../../checker/kernel/sorts.js";
import { Op, type SymbolKind } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, TRUE } from "../../checker/kernel/terms.js";
import { definitionsIn, familiesOf } from "../arrays/families.js";
import { type ENode, NO_NODE, TRUE_NODE } from "../equality/view.js";
import { NO_LITERAL } from "../sat/literal.js";
import type { Core } from "../theory.js";
import { Model } from "./model.js";
import type { Survey } from "./survey.js";
import { isNumeric, Universe, type Value } from "./values.js";

const UNINTERPRETED: readonly SymbolKind[] = ["query", "skolem", "opaque"];

/** Where the search stopped. */
export interface SearchState {
  readonly core: Pick<Core, "terms" | "graph" | "findLiteral" | "value">;
  /** Arithmetic's value for a term that it sees. */
  readonly numberOf: (term: Term) => Rational | undefined;
  /** The classes of arrays that must get different values. */
  readonly comparedArrays: ReadonlySet<ENode>;
}

/**
 * Reads a model off the E-graph: a value for each class, then a row for each application. It is a guess that
 * evaluation must confirm, so any state will do, even one in mid-search.
 */
export function buildModel(state: SearchState, survey: Survey, poll?: () => void): Model {
  const { core } = state;
  const { graph, terms } = core;
  const universe = new Universe(terms);
  const values = new Map<ENode, Value>();
  const sortOf = (node: ENode): Sort => terms.sort(graph.term(node));
  const roots = graph.active.filter((node) => graph.root(node) === node);

  for (const root of roots) {
    poll?.();
    const sort = sortOf(root);
    if (sort === BOOL) values.set(root, root === graph.root(TRUE_NODE) ? TRUE : FALSE);
    const number = isNumeric(sort) && numberIn(state, root);
    if (number) values.set(root, universe.number(number, sort));
  }
  for (const root of roots) {
    poll?.();
    const fresh = values.has(root) ? undefined : universe.fresh(sortOf(root));
    if (fresh !== undefined) values.set(root, fresh);
  }
  if (survey.quantified) universe.seal();

  const valueOf = withArrays(state, universe, values);
  const model = new Model(universe);
  for (const constant of survey.propositions) {
    const literal = core.findLiteral(constant);
    const truth = literal === NO_LITERAL ? 0 : core.value(literal);
    if (truth !== 0) model.define(terms.op(constant), [], truth > 0 ? TRUE : FALSE);
  }
  for (const node of graph.active) {
    poll?.();
    const op = graph.op(node);
    const divides = op === Op.Divide || op === Op.Div || op === Op.Mod;
    const { kind, params } = terms.symbols[op];
    if ((!divides && !UNINTERPRETED.includes(kind)) || params!.length !== graph.arity(node)) continue;
    const args = params!.map((_, i) => valueOf(graph.arg(node, i)));
    if (!divides || terms.value(args[1]).num === 0n) model.define(op, args, valueOf(node));
  }
  return model;
}

/**
 * Gives any node's value, from the `values` of the classes that are no arrays. An array is the reads from its
 * class, or else the store that defines it. It is built on demand, since a long chain of stores has many large
 * ones that no function sees. The recursion goes to indices and elements, whose sorts are smaller.
 */
function withArrays(
  state: SearchState,
  universe: Universe,
  values: Map<ENode, Value>,
): (node: ENode) => Value {
  const { graph, terms } = state.core;
  const family = familiesOf(graph);
  const definitions = definitionsIn(graph);
  const spareIndices = spareIndicesFor(state, universe, family);
  const reads = new Map<ENode, ENode[]>();
  for (const read of graph.applications(Op.Select)) {
    const root = graph.root(graph.arg(read, 0));
    if (!reads.get(root)?.push(read)) reads.set(root, [read]);
  }

  function arrayAt(root: ENode): Value {
    const sort = terms.sort(graph.term(root));
    const [, element] = universe.partsOf(sort)!;
    const entries = new Map<Value, Value>();
    const note = (index: ENode, value: ENode): void => {
      if (!entries.has(valueOf(index))) entries.set(valueOf(index), valueOf(value));
    };
    for (let store; (store = definitions.get(root)) !== undefined; root = graph.root(graph.arg(store, 0)))
      note(graph.arg(store, 1), graph.arg(store, 2));
    for (const read of reads.get(root) ?? []) note(graph.arg(read, 1), read);
    const spare = spareIndices.get(family(root));
    if (spare !== undefined) entries.set(spare, universe.second(element));
    return universe.array(sort, entries, universe.first(element));
  }

  function valueOf(node: ENode): Value {
    const root = graph.root(node);
    if (!values.has(root)) values.set(root, arrayAt(root));
    return values.get(root)!;
  }
  return valueOf;
}

function numberIn({ core: { graph, terms }, numberOf }: SearchState, root: ENode): Rational | undefined {
  const [numeral, member] = [graph.value(root), graph.arithmeticMember(root)];
  if (numeral !== NO_NODE) return terms.value(graph.term(numeral));
  return member === NO_NODE ? undefined : numberOf(graph.term(member));
}

/** For each family of arrays that must differ from another family, an index of its own to differ at. */
function spareIndicesFor(
  { core: { graph, terms }, comparedArrays }: SearchState,
  universe: Universe,
  family: (root: ENode) => ENode,
): Map<ENode, Value | undefined> {
  const spare = new Map<ENode, Value | undefined>();
  const sortsSeen = new Set<Sort>();
  for (const head of new Set([...comparedArrays].map(family))) {
    const sort = terms.sort(graph.term(head));
    if (sortsSeen.has(sort)) spare.set(head, universe.fresh(universe.partsOf(sort)![0]));
    sortsSeen.add(sort);
  }
  return spare;
}
