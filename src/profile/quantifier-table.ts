import type { Term } from "../checker/kernel/terms.js";
import { type Quantifier, readQuantifier } from "../solver/quantifiers/quantifier.js";
import { isQuantifier } from "../terms/operators.js";
import type { AnnotatedQuery } from "../terms/query.js";
import type { CausalGraph } from "./causes.js";
import { Misses } from "./misses.js";
import type { QuantifierRow, SearchProfile, TriggerRow } from "./profile.js";
import type { Recorder } from "./recorder.js";
import type { Wording } from "./wording.js";

/** One quantifier as it was written. One that is nested in another has a copy for each instance of that. */
interface Group {
  readonly first: Quantifier;
  readonly instances: number[];
  cost: number;
}

const SHOWN_ROWS = 3000;
const SHOWN_FLOWS = 1000;
const NAMING_LENGTH = 60;
/** What z3, Boogie and Viper make up for a quantifier that has no name. */
const MEANINGLESS_QID = /^([\d\W]*|k!\d+|unknown\W.*|quant-u-\d+)$/;
const NEVER_HELD = "It never had to hold: it is existential, or no branch of the search depended on it.";

const sourceOf = ({ line, qid, names }: Quantifier): string => JSON.stringify([line, qid, names]);

export class QuantifierTable {
  /** The costliest first. */
  readonly groups: Group[];
  private readonly places = new Map<Quantifier, number>();

  constructor(
    private readonly recorder: Recorder,
    private readonly graph: CausalGraph,
    written: readonly Quantifier[],
  ) {
    const groups = new Map<string | Term, Group>();
    const groupOf = new Map<Quantifier, Group>();
    const enter = (quantifier: Quantifier, key: string | Term): void => {
      if (!groups.has(key)) groups.set(key, { first: quantifier, instances: [], cost: 0 });
      groupOf.set(quantifier, groups.get(key)!);
    };
    for (const quantifier of recorder.triggers.keys()) {
      enter(quantifier, quantifier.atom < recorder.firstNew ? quantifier.atom : sourceOf(quantifier));
    }
    const held = new Set([...recorder.triggers.keys()].map(sourceOf));
    for (const quantifier of written) if (!held.has(sourceOf(quantifier))) enter(quantifier, quantifier.atom);

    recorder.instances.forEach(({ instance }, id) => {
      const group = groupOf.get(instance.quantifier)!;
      group.instances.push(id);
      group.cost += graph.cost[id];
    });
    this.groups = [...groups.values()].sort((a, b) => b.cost - a.cost).slice(0, SHOWN_ROWS);
    const rows = new Map(this.groups.map((group, place) => [group, place]));
    for (const [quantifier, group] of groupOf) this.places.set(quantifier, rows.get(group) ?? -1);
  }

  /** The row of an instance's quantifier, or -1 if that is not shown. */
  rowOf(id: number): number {
    return this.places.get(this.recorder.instances[id].instance.quantifier)!;
  }

  flows(): SearchProfile["flows"] {
    const counts = new Map<number, number>();
    for (let id = 0; id < this.graph.size; id++) {
      const to = this.rowOf(id);
      for (const from of new Set(this.graph.causes(id).map((cause) => this.rowOf(cause)))) {
        const key = from * SHOWN_ROWS + to;
        if (from >= 0 && to >= 0) counts.set(key, (counts.get(key) ?? 0) + 1);
      }
    }
    return [...counts]
      .sort((a, b) => b[1] - a[1])
      .slice(0, SHOWN_FLOWS)
      .map(([key, instances]) => ({ from: Math.floor(key / SHOWN_ROWS), to: key % SHOWN_ROWS, instances }));
  }

  rows(wording: Wording, used?: ReadonlySet<number>): QuantifierRow[] {
    const { terms, search, triggers } = this.recorder;
    const misses = search && new Misses(terms, search.graph);
    const qidCounts = new Map<string | undefined, number>();
    for (const { first } of this.groups) qidCounts.set(first.qid, (qidCounts.get(first.qid) ?? 0) + 1);
    return this.groups.map(({ first, instances, cost }) => {
      const describe = ({ patterns, origin }: { patterns: readonly Term[]; origin: string }): TriggerRow => {
        const miss = instances.length === 0 && triggers.has(first) ? misses?.of(patterns) : undefined;
        return {
          patterns: patterns.map((pattern) => wording.under(first, pattern)),
          origin,
          miss: miss && {
            reason: miss.reason,
            part: miss.part === undefined ? undefined : wording.under(first, miss.part),
          },
        };
      };
      const own = triggers.get(first) ?? first.patterns.map((patterns) => ({ patterns, origin: "written" }));
      const lacksTrigger = instances.length === 0 && own.length === 0;
      const { qid = "", line } = first;
      const trigger = own[0]?.patterns
        .map((pattern) => wording.under(first, pattern, NAMING_LENGTH))
        .join(" ");
      const isNamed = !MEANINGLESS_QID.test(qid) && qidCounts.get(qid) === 1;
      return {
        name: isNamed ? wording.name(qid) : `line ${line ?? "?"}${trigger ? ` ${trigger}` : ""}`,
        qid: first.qid && wording.name(first.qid),
        line: first.line,
        formula: wording.under(first, first.body, instances.length > 0 ? 2000 : 400),
        triggers: own.slice(0, 8).map(describe),
        instances: instances.length,
        cost: Math.round(10 * cost) / 10,
        depth: instances.reduce((deepest, id) => Math.max(deepest, this.graph.depth[id]), 0),
        used: used && instances.filter((id) => used.has(id)).length,
        idle: !triggers.has(first) ? NEVER_HELD : lacksTrigger ? "It has no trigger." : undefined,
      };
    });
  }
}

/** All the quantifiers in a formula, the nested ones too. */
export function quantifiersIn({ terms, annotations }: AnnotatedQuery, formula: Term): Quantifier[] {
  const found: Quantifier[] = [];
  const reached = new Set([formula]);
  for (const term of reached) {
    if (!isQuantifier(terms.op(term))) {
      for (const arg of terms.args(term)) reached.add(arg);
      continue;
    }
    found.push(readQuantifier(terms, annotations, term, found.length, 0));
    reached.add(found.at(-1)!.annotatedBody);
  }
  return found;
}
