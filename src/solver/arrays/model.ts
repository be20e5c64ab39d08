import { Op } from "../../checker/kernel/symbols.js";
import type { EGraphView, ENode } from "../equality/view.js";
import type { Assembly, ClassValues } from "../model/semantics.js";
import type { Universe, Value } from "../model/values.js";
import { addTo } from "../multimap.js";
import { definitionsIn, familiesOf, rivalWholes } from "./families.js";
import { isBeyond } from "./probes.js";
import { type ArrayDomain, arraysOf } from "./values.js";

/** An array's value is the reads from its class, or else the store that defines it. */
export class ArrayClasses implements ClassValues {
  private readonly family: (root: ENode) => ENode;
  // By root.
  private readonly definitions: Map<ENode, ENode>;
  private readonly reads = new Map<ENode, ENode[]>();
  // By family: what it holds almost everywhere, and where it differs from all other families.
  private readonly backgrounds = new Map<ENode, ENode>();
  private readonly spareIndices = new Map<ENode, Value | undefined>();

  /** The `compared` classes must get different values. */
  constructor(
    private readonly graph: EGraphView,
    private readonly universe: Universe,
    private readonly wholes: readonly ENode[],
    private readonly compared: ReadonlySet<ENode>,
  ) {
    const constants = wholes.filter((whole) => graph.op(graph.arg(whole, 0)) !== Op.Lambda);
    this.family = familiesOf(graph);
    this.definitions = definitionsIn(graph, wholes);
    for (const read of graph.applications(Op.Select)) {
      const array = graph.root(graph.arg(read, 0));
      addTo(this.reads, array, read);
      if (constants.length < wholes.length && isBeyond(universe.terms, graph.term(graph.arg(read, 1))))
        this.backgrounds.set(this.family(array), read);
    }
    for (const array of constants) this.backgrounds.set(this.family(graph.root(array)), graph.arg(array, 0));
  }

  settle(): void {
    const { universe, wholes } = this;
    // Stores can link two different constant arrays only if there is no index but theirs.
    if (rivalWholes(this.graph, wholes).length > 0) universe.isSealed = true;
    const given = new Set(wholes.map((whole) => this.domainOf(whole)));
    const seen = new Set<ArrayDomain>();
    for (const head of new Set([...this.compared].map(this.family))) {
      const domain = this.domainOf(head);
      if (seen.has(domain)) this.spareIndices.set(head, universe.domain(domain.index).fresh());
      if (!given.has(domain)) seen.add(domain);
    }
  }

  *of(root: ENode): Assembly {
    const { graph, definitions } = this;
    const domain = this.domainOf(root);
    const elements = this.universe.domain(domain.element);
    const cells: [ENode, ENode][] = [];
    for (let store; (store = definitions.get(root)) !== undefined; root = graph.root(graph.arg(store, 0)))
      cells.push([graph.arg(store, 1), graph.arg(store, 2)]);
    for (const read of this.reads.get(root) ?? []) cells.push([graph.arg(read, 1), read]);
    const entries = new Map<Value, Value>();
    for (const [index, content] of cells) {
      const key = yield index;
      if (!entries.has(key)) entries.set(key, yield content);
    }
    const spare = this.spareIndices.get(this.family(root));
    const background = this.backgrounds.get(this.family(root));
    if (spare !== undefined) entries.set(spare, elements.second());
    return domain.array(entries, background === undefined ? elements.first() : yield background);
  }

  private domainOf(node: ENode): ArrayDomain {
    return arraysOf(this.universe, this.universe.terms.sort(this.graph.term(node)));
  }
}
