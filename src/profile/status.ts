import type { CheckSat } from "../certify/route/check-sat.js";
import { assignmentOf, labelsOf } from "../certify/answers/labels.js";
import { Op } from "../checker/kernel/symbols.js";
import type { Quantifier } from "../solver/quantifiers/quantifier.js";
import type { Search } from "../solver/search.js";

const SHOWN_LABELS = 4;

/** What a running search is busy with. */
export class Status {
  readonly searches: Search[] = [];
  /** How many samples have found each label under work. */
  readonly samples = new Map<string, number>();
  private readonly instances = new Map<Quantifier, number>();
  private labels: string[] = [];
  private readonly hasLabels: boolean;

  constructor(private readonly checkSat: CheckSat) {
    const symbols = checkSat.query.terms.symbols.slice(Op.Skol);
    this.hasLabels = symbols.some(({ kind, name }) => kind === "annotation" && name.startsWith(":lbl"));
  }

  count(quantifier: Quantifier): void {
    this.instances.set(quantifier, (this.instances.get(quantifier) ?? 0) + 1);
  }

  /** Asks the first search, which goes through a program's paths in order, for the labels on its branch. */
  sample(): void {
    const { query, formula } = this.checkSat;
    if (!this.hasLabels || this.searches.length === 0) return;
    this.labels = labelsOf(query, formula!, assignmentOf(this.searches[0]));
    for (const label of this.labels) this.samples.set(label, (this.samples.get(label) ?? 0) + 1);
  }

  /** Bytes, one to a character. */
  line(seconds: number): string {
    const conflicts = this.searches.reduce((sum, search) => sum + search.statistics().conflicts, 0);
    const byName = new Map<string, number>();
    for (const [{ qid, line }, count] of this.instances) {
      const name = qid ?? `line ${line ?? "?"}`;
      byName.set(name, (byName.get(name) ?? 0) + count);
    }
    const [busiest] = [...byName].sort((a, b) => b[1] - a[1]);
    const instances = [...byName.values()].reduce((sum, count) => sum + count, 0);
    const parts = [`${seconds.toFixed(1)} s`, `${conflicts} conflicts`, `${instances} instances`];
    if (busiest) parts.push(`busiest: ${busiest[0]} (${busiest[1]})`);
    if (this.labels.length > 0) parts.push(`labels: ${this.labels.slice(-SHOWN_LABELS).reverse().join(" ")}`);
    return parts.join(", ");
  }
}
