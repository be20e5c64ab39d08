import type { Rational } from "../../checker/kernel/rational.js";
import { BOOL, type Sort } from "../../checker/kernel/sorts.js";
import { Op, type SymbolKind } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, TRUE } from "../../checker/kernel/terms.js";
import { familiesOf } from "../arrays/families.js";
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
export function buildModel(state: SearchState, survey: Survey): Model {
  const { core } = state;
  const { graph, terms } = core;
  const universe = new Universe(terms);
  const values = new Map<ENode, Value>();
  const sortOf = (node: ENode): Sort => terms.sort(graph.term(node));
  const valueOf = (node: ENode): Value => values.get(graph.root(node))!;
  const roots = graph.active.filter((node) => graph.root(node) === node);

  for (const root of roots) {
    const sort = sortOf(root);
    if (sort === BOOL) values.set(root, root === graph.root(TRUE_NODE) ? TRUE : FALSE);
    const number = isNumeric(sort) && numberIn(state, root);
    if (number) values.set(root, universe.number(number, sort));
  }
  for (const root of roots) {
    const fresh = values.has(root) ? undefined : universe.fresh(sortOf(root));
    if (fresh !== undefined) values.set(root, fresh);
  }
  if (survey.quantified) universe.seal();

  // An array is the reads from its class. Its indices and elements have smaller sorts, so they come first.
  const family = familiesOf(graph);
  const spareIndices = spareIndicesFor(state, universe, family);
  const reads = new Map(roots.filter((root) => !values.has(root)).map((root) => [root, [] as ENode[]]));
  for (const read of graph.applications(Op.Select)) reads.get(graph.root(graph.arg(read, 0)))!.push(read);
  const sortSize = (node: ENode): number => terms.sorts.info(sortOf(node)).size;
  for (const root of [...reads.keys()].sort((a, b) => sortSize(a) - sortSize(b))) {
    const [, element] = universe.partsOf(sortOf(root))!;
    const entries = new Map(reads.get(root)!.map((read) => [valueOf(graph.arg(read, 1)), valueOf(read)]));
    const spare = spareIndices.get(family(root));
    if (spare !== undefined) entries.set(spare, universe.second(element));
    values.set(root, universe.array(sortOf(root), entries, universe.first(element)));
  }

  const model = new Model(universe);
  for (const constant of survey.propositions) {
    const literal = core.findLiteral(constant);
    const truth = literal === NO_LITERAL ? 0 : core.value(literal);
    if (truth !== 0) model.define(terms.op(constant), [], truth > 0 ? TRUE : FALSE);
  }
  for (const node of graph.active) {
    const op = graph.op(node);
    const divides = op === Op.Divide || op === Op.Div || op === Op.Mod;
    const { kind, params } = terms.symbols[op];
    if ((!divides && !UNINTERPRETED.includes(kind)) || params!.length !== graph.arity(node)) continue;
    const args = params!.map((_, i) => valueOf(graph.arg(node, i)));
    if (!divides || terms.value(args[1]).num === 0n) model.define(op, args, valueOf(node));
  }
  return model;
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
