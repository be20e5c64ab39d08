import { MAX_TRIGGER_SIZE, type Pattern, type Trigger } from "./matcher.js";

/** The distinct heads in a trigger. Throws if it breaks the contract of `Trigger`. */
export function checkedHeads({ patterns, variableCount }: Trigger): number[] {
  const heads: number[] = [];
  const isMentioned: boolean[] = [];
  let mentioned = 0;
  let size = 0;
  const pending: Pattern[] = patterns.slice();
  for (let pattern; (pattern = pending.pop());) {
    if (pattern.kind === "application") {
      if (++size > MAX_TRIGGER_SIZE)
        throw new RangeError(`a trigger has more than ${MAX_TRIGGER_SIZE} applications`);
      if (!heads.includes(pattern.head)) heads.push(pattern.head);
      for (const arg of pattern.args) pending.push(arg);
    } else if (pattern.kind === "variable" && !isMentioned[pattern.index]) {
      if (pattern.index >= variableCount) throw new RangeError("a trigger has an undeclared variable");
      isMentioned[pattern.index] = true;
      mentioned++;
    }
  }
  if (size === 0 || mentioned < variableCount) {
    throw new RangeError("a trigger needs a pattern, and must mention all of its variables");
  }
  return heads;
}
