import { refuse } from "../../checker/kernel/refusal.js";
import { WORK_PER_SECOND } from "../../solver/deadline.js";
import type { Limits } from "../route/check-sat.js";

/** Models, cores and proofs are always there to be asked for, and the search is never random. */
const DEFAULTS: Readonly<Record<string, string>> = {
  ":diagnostic-output-channel": '"stderr"',
  ":global-declarations": "false",
  ":interactive-mode": "false",
  ":print-success": "false",
  ":produce-assertions": "false",
  ":produce-assignments": "false",
  ":produce-models": "false",
  ":produce-proofs": "false",
  ":produce-unsat-assumptions": "false",
  ":produce-unsat-cores": "false",
  ":random-seed": "0",
  ":regular-output-channel": '"stdout"',
  ":reproducible-resource-limit": "0",
  ":smt.mbqi": "true",
  ":timeout": "0",
  ":verbosity": "0",
};

/** z3's names for some of them. */
const SYNONYMS: Readonly<Record<string, string>> = {
  ":global-decls": ":global-declarations",
  ":rlimit": ":reproducible-resource-limit",
};

const KINDS: readonly [RegExp, string][] = [
  [/^\d+$/, "a numeral"],
  [/^(true|false)$/, "true or false"],
  [/^".*"$/s, "a string"],
];

/** z3 counts about 3 million units a second, and we allow ourselves ten times its time. */
const WORK_PER_UNIT = WORK_PER_SECOND / 300_000;
/** Reading a large prelude into the search must not use up a small limit. */
const LEAST_WORK = WORK_PER_SECOND / 2;
/** A verifier turns `:smt.mbqi` off to hear soon that a condition fails. */
const SHORT_PATIENCE = WORK_PER_SECOND / 2;

/** z3's own options are blind to case, and to the difference between a hyphen and an underscore. */
export const parameterName = (keyword: string): string => keyword.toLowerCase().replaceAll("-", "_");

function normal(keyword: string): string {
  const name = SYNONYMS[keyword.toLowerCase()] ?? keyword.toLowerCase();
  return Object.hasOwn(DEFAULTS, name) ? name : parameterName(name);
}

/** The options of a conversation. Values are as they were written. */
export class Settings {
  private readonly values = new Map<string, string>();

  static knows(keyword: string): boolean {
    return Object.hasOwn(DEFAULTS, normal(keyword));
  }

  /** Refuses a value of the wrong kind for an option that is known. */
  static validate(keyword: string, value: string): void {
    const [pattern, kind] = KINDS.find(([each]) => each.test(DEFAULTS[normal(keyword)] ?? "")) ?? [];
    if (pattern?.test(value) === false) refuse(`${keyword} takes ${kind}`);
  }

  get(keyword: string): string | undefined {
    return this.given(keyword) ?? DEFAULTS[normal(keyword)];
  }

  /** Nothing, if the option was never set. */
  given(keyword: string): string | undefined {
    return this.values.get(normal(keyword));
  }

  is(keyword: string): boolean {
    return this.get(keyword) === "true";
  }

  set(keyword: string, value: string): void {
    this.values.set(normal(keyword), value);
  }

  /**
   * Work in the units of `:rlimit`. A small limit buys more than its worth, and the count must then stay under it too:
   * Boogie takes a count above the limit for a failure, whatever the answer.
   */
  unitsOf(work: number): number {
    const limit = Number(this.get(":reproducible-resource-limit")) || Infinity;
    return work / Math.max(WORK_PER_UNIT, LEAST_WORK / limit);
  }

  /**
   * For a check that began at `start`. With `seconds`, the limits that the options set are overridden. `isAwaited` says
   * that a verifier is waiting for the answer.
   */
  limits(start: number, seconds?: number, isAwaited = false): Limits {
    const haste = this.is(":smt.mbqi") ? {} : { patience: SHORT_PATIENCE, isHurried: isAwaited };
    if (seconds !== undefined) return { ...haste, end: start + 1000 * seconds };
    const units = Number(this.get(":reproducible-resource-limit"));
    return {
      ...haste,
      end: start + (Number(this.get(":timeout")) || Infinity),
      workLimit: units > 0 ? Math.max(LEAST_WORK, WORK_PER_UNIT * units) : undefined,
    };
  }
}
