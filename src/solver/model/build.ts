import type { Rational } from "../../checker/kernel/rational.js";
import { BOOL, type Sort } from "../../checker/kernel/sorts.js";
import { Op, type SymbolKind } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, TRUE } from "../../checker/kernel/terms.js";
import { literalValue } from "../../checker/theories/words.js";
import { definitionsIn, familiesOf, isWhole, rivalWholes } from "../arrays/families.js";
import { isBeyond } from "../arrays/probes.js";
import { applyMember, variantsOf } from "../anatomy.js";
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
  /** The same for a word. */
  readonly wordOf?: (term: Term) => bigint | undefined;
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
  const classes = new Classes(state, survey.quantified, poll);
  const model = new Model(classes.universe);
  for (const constant of survey.propositions) {
    const literal = core.findLiteral(constant);
    const truth = literal === NO_LITERAL ? 0 : core.value(literal);
    if (truth !== 0) model.define(terms.op(constant), [], truth > 0 ? TRUE : FALSE);
  }
  for (const node of graph.active) {
    poll?.();
    const op = graph.op(node);
    const divides = op === Op.Divide || op === Op.Div || op === Op.Mod;
    const { kind, params, role } = terms.symbols[op];
    if ((!divides && !UNINTERPRETED.includes(kind)) || params!.length !== graph.arity(node)) continue;
    if ((role && role.kind !== "selector") || !params!.every((sort) => terms.sorts.holdsValues(sort)))
      continue;
    const args = params!.map((_, i) => classes.valueOf(graph.arg(node, i)));
    const isFixed = divides
      ? terms.value(args[1]).num !== 0n
      : role && terms.symbols[terms.op(args[0])].role?.tag === role.tag;
    if (!isFixed) model.define(op, args, classes.valueOf(node));
  }
  return model;
}

/** A computation that yields the nodes whose values it needs. */
type Assembly = Generator<ENode, Value, Value>;

/**
 * The value of each class. A constructor's is made from those of its fields. An array is the reads from its class,
 * or else the store that defines it. These are built on demand, since a long chain of stores has many large arrays
 * that no function sees.
 */
class Classes {
  readonly universe: Universe;
  private readonly hasLambdas: boolean;
  // By root.
  private readonly values = new Map<ENode, Value>();
  private readonly constructions = new Map<ENode, ENode>();
  private readonly reads = new Map<ENode, ENode[]>();
  private readonly definitions: Map<ENode, ENode>;
  private readonly family: (root: ENode) => ENode;
  // By family.
  private readonly backgrounds = new Map<ENode, ENode>();
  private readonly distantReads = new Map<ENode, ENode>();
  private readonly spareIndices = new Map<ENode, Value | undefined>();

  constructor(
    private readonly state: SearchState,
    quantified: boolean,
    private readonly poll?: () => void,
  ) {
    const { graph, terms } = state.core;
    const universe = (this.universe = new Universe(terms));
    const wholes = graph.active.filter((node) => isWhole(terms, graph.term(node)));
    this.hasLambdas = wholes.some((whole) => graph.op(graph.arg(whole, 0)) === Op.Lambda);
    this.family = familiesOf(graph);
    this.definitions = definitionsIn(graph, wholes);
    for (const node of graph.active) this.notice(node);
    for (const node of graph.active) {
      poll?.();
      if (graph.root(node) !== node || this.values.has(node) || this.constructions.has(node)) continue;
      const fresh = terms.sorts.holdsValues(this.sortOf(node))
        ? universe.fresh(this.sortOf(node))
        : undefined;
      if (fresh !== undefined) this.values.set(node, fresh);
    }
    // Stores can link two different constant arrays only if there is no index but theirs.
    if (quantified || rivalWholes(graph, wholes).length > 0) universe.seal();
    this.chooseSpareIndices(new Set(wholes.map((whole) => this.sortOf(whole))));
  }

  valueOf(node: ENode): Value {
    const { values } = this;
    const { graph } = this.state.core;
    const open: [ENode, Assembly][] = [];
    const begun = new Set<ENode>();
    const enter = (root: ENode): Value => {
      // In mid-search a class may hold itself.
      if (values.has(root) || begun.has(root))
        return values.get(root) ?? this.universe.first(this.sortOf(root));
      begun.add(root);
      open.push([root, this.assemble(root)]);
      return 0;
    };
    let value = enter(graph.root(node));
    for (let top; (top = open.at(-1));) {
      this.poll?.();
      const step = top[1].next(value);
      if (step.done) values.set(open.pop()![0], (value = step.value));
      else value = enter(graph.root(step.value));
    }
    return value;
  }

  private sortOf(node: ENode): Sort {
    const { graph, terms } = this.state.core;
    return terms.sort(graph.term(node));
  }

  /** Takes from a node what it tells of its class. */
  private notice(node: ENode): void {
    const { values, universe, state } = this;
    const { graph, terms } = state.core;
    const [root, term, sort] = [graph.root(node), graph.term(node), this.sortOf(node)];
    this.poll?.();
    if (terms.symbols[graph.op(node)].role?.kind === "constructor") this.constructions.set(root, node);
    if (terms.familyName(term) === "array.const") this.backgrounds.set(this.family(root), graph.arg(node, 0));
    if (graph.op(node) === Op.Select) {
      const array = graph.root(graph.arg(node, 0));
      if (!this.reads.get(array)?.push(node)) this.reads.set(array, [node]);
      if (isBeyond(terms, terms.arg(term, 1))) this.distantReads.set(this.family(array), node);
    }
    if (values.has(root)) return;
    if (sort === BOOL) values.set(root, root === graph.root(TRUE_NODE) ? TRUE : FALSE);
    const number = isNumeric(sort) && node === root && this.numberIn(root);
    if (number) values.set(root, universe.number(number, sort));
    const word =
      terms.sorts.width(sort) > 0 ? (literalValue(terms, term)?.num ?? state.wordOf?.(term)) : undefined;
    if (word !== undefined) values.set(root, universe.word(word, sort));
  }

  private numberIn(root: ENode): Rational | undefined {
    const { graph, terms } = this.state.core;
    const [numeral, member] = [graph.value(root), graph.arithmeticMember(root)];
    if (numeral !== NO_NODE) return terms.value(graph.term(numeral));
    return member === NO_NODE ? undefined : this.state.numberOf(graph.term(member));
  }

  /** For each family of arrays that must differ from another family, an index of its own to differ at. */
  private chooseSpareIndices(sortsOfWholes: ReadonlySet<Sort>): void {
    const { universe } = this;
    const sortsSeen = new Set<Sort>();
    for (const head of new Set([...this.state.comparedArrays].map(this.family))) {
      const sort = this.sortOf(head);
      if (sortsSeen.has(sort)) this.spareIndices.set(head, universe.fresh(universe.partsOf(sort)![0]));
      if (!sortsOfWholes.has(sort)) sortsSeen.add(sort);
    }
  }

  private *assemble(root: ENode): Assembly {
    const { graph, terms } = this.state.core;
    const sort = this.sortOf(root);
    if (this.universe.partsOf(sort)) return yield* this.array(root, sort);
    const built = this.constructions.get(root);
    if (built === undefined) return this.universe.first(sort);
    const fields: Value[] = [];
    for (let i = 0; i < graph.arity(built); i++) fields.push(yield graph.arg(built, i));
    return applyMember(
      terms,
      variantsOf(terms, sort)![terms.symbols[graph.op(built)].role!.tag].maker,
      fields,
      sort,
    );
  }

  private *array(root: ENode, sort: Sort): Assembly {
    const { universe } = this;
    const { graph } = this.state.core;
    const [, element] = universe.partsOf(sort)!;
    const cells: [ENode, ENode][] = [];
    for (
      let store;
      (store = this.definitions.get(root)) !== undefined;
      root = graph.root(graph.arg(store, 0))
    )
      cells.push([graph.arg(store, 1), graph.arg(store, 2)]);
    for (const read of this.reads.get(root) ?? []) cells.push([graph.arg(read, 1), read]);
    const entries = new Map<Value, Value>();
    for (const [index, content] of cells) {
      const key = yield index;
      if (!entries.has(key)) entries.set(key, yield content);
    }
    const head = this.family(root);
    const spare = this.spareIndices.get(head);
    const background =
      this.backgrounds.get(head) ?? (this.hasLambdas ? this.distantReads.get(head) : undefined);
    if (spare !== undefined) entries.set(spare, universe.second(element));
    return universe.array(
      sort,
      entries,
      background === undefined ? universe.first(element) : yield background,
    );
  }
}
