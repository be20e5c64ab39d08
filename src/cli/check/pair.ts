// Checks a query file and a proof file.
import { Check, type Limits, type RuleSet } from "../../checker/check.js";
import { printable } from "../../explain/format.js";
import { printed } from "../../explain/printed.js";
import { type Input, type Observer, openInput } from "../../input/files.js";
import { conclude, interrupted, type Outcome } from "../../explain/outcome.js";
import { heapGuard } from "../../explain/heap.js";
import { tell } from "./output.js";
import type { Progress } from "./progress.js";

export interface Pair {
  readonly query: string;
  readonly proof: string;
  readonly check?: number;
}

export interface PairOptions {
  readonly limits?: Limits;
  readonly progress?: Progress;
  /** Called now and then while the check runs. */
  readonly poll?: () => void;
  /** Shown all of the query's bytes, and then an empty chunk, unless the query is refused before its end. */
  readonly onQuery?: Observer;
  /** Given the check between its query and its proof. */
  readonly onStart?: (check: Check) => void;
}

const MEGABYTE = 2 ** 20;

export function checkPair(rules: RuleSet, pair: Pair, options: PairOptions): Outcome {
  const { limits, progress, poll, onQuery, onStart } = options;
  const inputs: Input[] = [];
  const open = (path: string, activity: string, observe?: Observer): Input => {
    let bytes = 0;
    const input = openInput(path, (chunk) => {
      observe?.(chunk);
      bytes += chunk.length;
      progress?.update(() => `${activity}: ${amount(bytes, input.size)}`);
    });
    inputs.push(input);
    return input;
  };

  const guard = heapGuard();
  try {
    const query = open(pair.query, "reading the query", onQuery);
    const proof = open(pair.proof, "checking the proof");
    const check = new Check(rules, query, proof, {
      check: pair.check,
      limits,
      poll: () => (poll?.(), guard()),
      print(value, scope) {
        progress?.clear();
        tell(`${printable(printed(value, scope))}\n`);
      },
    });
    // A refused query that comes through a pipe may never end.
    if (onQuery && (check.proof || query.size !== undefined)) {
      query.drain();
      onQuery(new Uint8Array(0));
    }
    onStart?.(check);
    return conclude(check, rules);
  } catch (error) {
    return interrupted(error);
  } finally {
    progress?.clear();
    for (const input of inputs) input.close();
  }
}

const amount = (bytes: number, size?: number): string =>
  `${(bytes / MEGABYTE).toFixed(1)} MB${size ? `, ${Math.floor((100 * bytes) / size)}%` : ""}`;
