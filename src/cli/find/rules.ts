import type { RuleSet } from "../../checker/check.js";
import { openDigestedRules } from "../../input/rule-image.js";

export function shippedRules(): RuleSet {
  const { loaded } = openDigestedRules();
  if ("refusal" in loaded) throw loaded.refusal;
  return loaded;
}
