// Loads rule files from disk into the full checker.
import { type Include, type Limits, loadRules } from "../checker/check.js";
import { refuse } from "../checker/kernel/refusal.js";
import { InputError } from "./error.js";
import { limitsForRules } from "./limits.js";
import { interrupted, refusedRules } from "./outcome.js";
import type { LoadedRules } from "./pair.js";
import { RuleTexts } from "./rule-texts.js";

export function openRules(texts = new RuleTexts(), limits?: Limits): ReturnType<typeof loadRules> {
  const include: Include = (written, from) => {
    try {
      return texts.include(written, from);
    } catch (error) {
      if (error instanceof InputError) refuse(`cannot include ${error.file}: ${error.message}`);
      throw error;
    }
  };
  return loadRules(texts.first(), include, limits && limitsForRules(limits));
}

/** Loads rules from their text, and takes the digest of that very text. */
export function openPinnedRules(texts = new RuleTexts(), limits?: Limits): LoadedRules {
  let sha256;
  try {
    const set = openRules(texts, limits);
    if ("refusal" in set) return { failed: refusedRules(set) };
    sha256 = texts.sha256();
    texts.requirePin();
    return { set, sha256 };
  } catch (error) {
    return { failed: interrupted(error), sha256 };
  }
}
