import { ONE, ZERO } from "../../checker/kernel/rational.js";
import type { Sort } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { subterms } from "../../terms/walks.js";
import type { ENode } from "../equality/view.js";
import { heuristics } from "../heuristics.js";
import { arbitraryTerm, samples } from "../samples.js";
import { isNumeric } from "../syntax.js";
import type { Core } from "../theory.js";

/**
 * The indices at which to read a family's constant and lambda arrays, to find out whether its stores can link them.
 * One of them is no store's index, if the sort has such a value. If it may not, they are all the values known.
 * What a lambda holds may depend on other arrays and functions, so it is read wherever any array or one of those is.
 */
export function probesFor(core: Core, wholes: readonly ENode[], family: (root: ENode) => ENode): Term[] {
  const { graph, terms } = core;
  const [sort] = terms.sorts.info(terms.sort(graph.term(wholes[0]))).args;
  const lambdas = wholes
    .map((whole) => terms.arg(graph.term(whole), 0))
    .filter((one) => terms.op(one) === Op.Lambda);
  const indexOf = (node: ENode): Term => graph.term(graph.arg(node, 1));
  const stores = storesAround(core, wholes, family);
  const parts = subterms(terms, lambdas);
  const functions = new Set(
    parts.map((part) => terms.op(part)).filter((op) => terms.symbols[op].kind === "query"),
  );
  const others = [
    ...(lambdas.length > 0 ? graph.applications(Op.Select).map(indexOf) : []),
    ...[...functions].flatMap((op) => graph.applications(op).flatMap((node) => terms.args(graph.term(node)))),
    ...parts,
  ];
  core.poll(stores.length + others.length);
  const isUsable = (term: Term): boolean =>
    terms.sort(term) === sort && terms.isClosed(term) && isShallow(terms, term) && !isBeyond(terms, term);
  const special = [...new Set([...stores.map(indexOf), ...others.filter(isUsable)])].sort((a, b) => a - b);
  if (isNumeric(sort)) return [...(lambdas.length > 0 ? special : []), beyond(core, sort, special)];
  return [...special, ...valuesOf(core, sort, stores.length + 1)];
}

export function storesAround(
  { graph }: Core,
  wholes: readonly ENode[],
  family: (root: ENode) => ENode,
): ENode[] {
  const heads = new Set(wholes.map((whole) => family(graph.root(whole))));
  return graph.applications(Op.Store).filter((store) => heads.has(family(graph.root(store))));
}

/** Terms for `count` values of a sort, or for all that it is known to have. */
export function valuesOf(core: Core, sort: Sort, count: number): Term[] {
  const { graph, terms } = core;
  const named = (part: Sort): Term[] => {
    const roots = graph.active.filter((node) => graph.root(node) === node).map((node) => graph.term(node));
    const found = roots.filter((term) => terms.sort(term) === part && isShallow(terms, term));
    return found.length > 0 ? found : [arbitraryTerm(core, part)];
  };
  return samples(core.logic, sort, count, named);
}

function isShallow(terms: Terms, term: Term): boolean {
  let layer = [term];
  for (let depth = 0; depth < heuristics.arrays.indexDepth; depth++)
    layer = [...new Set(layer.flatMap((part) => terms.args(part)))];
  return layer.length === 0;
}

/** A number above all of `numbers`. The search is made to learn each step, or it would try every order of them. */
function beyond(core: Core, sort: Sort, numbers: readonly Term[]): Term {
  const { terms } = core;
  let most = terms.numeral(ZERO, sort);
  for (const number of numbers) {
    const greater = terms.make(Op.Ite, terms.make(Op.Le, number, most), most, number);
    for (const lesser of [most, number]) core.split(core.literal(terms.make(Op.Gt, lesser, greater)));
    most = greater;
  }
  return terms.make(Op.Add, terms.numeral(ONE, sort), terms.make(Op.Abs, most));
}

/** Whether an index looks like one of `beyond`'s. What an array holds there, a model gives it almost everywhere. */
export const isBeyond = (terms: Terms, index: Term): boolean =>
  terms.op(index) === Op.Add && terms.op(terms.arg(index, 1)) === Op.Abs;
