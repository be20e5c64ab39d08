import type { Check } from "../../checker/check.js";
import { Op } from "../../checker/kernel/symbols.js";
import { printable } from "../../explain/format.js";
import { fromBytes } from "../../input/text.js";

export interface Stats {
  seconds: number;
  commands: number;
  steps: number;
  /** Term nodes made, freed ones included. */
  nodes: number;
  /** The term store at its largest. */
  termBytes: number;
  /** All that the limit on memory counts, at its largest. */
  checkerBytes: number;
  /** The whole process at its largest. */
  processBytes: number;
  /** The slowest first. A rule's time includes the helpers that it calls, but not the other rules. */
  rules: { name: string; calls: number; seconds: number }[];
}

/** Measures one check from the outside. */
export class Meter {
  private started?: number;
  private readonly rules = new Map<Op, { calls: number; milliseconds: number }>();
  private running?: { milliseconds: number };
  private since = 0;
  private check?: Readonly<Check>;

  /** Only the first call counts. It comes once the rules are loaded. */
  startClock(): void {
    this.started ??= performance.now();
  }

  /** Returns what stops the clock after a run: the time until the next is spent on reading, and is no rule's. */
  readonly start = (check: Readonly<Check>): (() => void) => {
    this.startClock();
    this.check = check;
    return () => {
      if (this.running) this.running.milliseconds += performance.now() - this.since;
      this.running = undefined;
    };
  };

  stats(): Stats | undefined {
    if (!this.check?.scope) return undefined;
    const { budget, scope, proof } = this.check;
    const rules = [...this.rules].map(([op, { calls, milliseconds }]) => ({
      name: op === Op.Sk ? "initial" : fromBytes(scope.terms.symbols[op].name),
      calls,
      seconds: toSeconds(milliseconds),
    }));
    return {
      seconds: toSeconds(performance.now() - this.started!),
      commands: proof?.lexer.commands ?? 0,
      steps: budget.steps,
      nodes: scope.terms.made,
      termBytes: scope.terms.bytes,
      checkerBytes: budget.peakBytes,
      processBytes: 1024 * process.resourceUsage().maxRSS,
      rules: rules.sort((a, b) => b.seconds - a.seconds),
    };
  }

  readonly enter = (op: Op): void => {
    if (this.running && this.check!.scope!.terms.symbols[op].kind !== "rule") return;
    const now = performance.now();
    if (this.running) this.running.milliseconds += now - this.since;
    let rule = this.rules.get(op);
    if (!rule) this.rules.set(op, (rule = { calls: 0, milliseconds: 0 }));
    rule.calls++;
    this.running = rule;
    this.since = now;
  };
}

const toSeconds = (milliseconds: number): number => Math.round(1000 * milliseconds) / 1e6;

export function formatStats(stats: Stats): string {
  const megabytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1)} MB`;
  const row = (label: string, ...cells: (string | number)[]): string =>
    `${printable(label).padEnd(24)}${cells.map((cell) => String(cell).padStart(12)).join("")}\n`;
  return [
    row("time", `${stats.seconds.toFixed(3)} s`),
    row("commands", stats.commands),
    row("steps", stats.steps),
    row("nodes", stats.nodes),
    row("term memory", megabytes(stats.termBytes)),
    row("peak memory, checker", megabytes(stats.checkerBytes)),
    row("peak memory, process", megabytes(stats.processBytes)),
    "\n",
    row("rule", "calls", "seconds"),
    ...stats.rules.map(({ name, calls, seconds }) => row(name, calls, seconds.toFixed(4))),
  ].join("");
}
