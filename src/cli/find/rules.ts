import type { RuleSet } from "../../checker/check.js";
import { openQuickRules } from "../../input/rule-image.js";

export function shippedRules(): RuleSet {
  const loaded = openQuickRules();
  if ("failed" in loaded) throw loaded.failed.error;
  return loaded.set;
}
