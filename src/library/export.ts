import type { RuleSet } from "../checker/check.js";
import { explain } from "../explain/explain.js";
import { positionOf } from "../explain/place.js";
import { develop } from "../export/coq/development.js";
import { coqFile } from "../export/coq/file.js";
import { maudeFile } from "../export/maude/modules.js";
import { readCheck } from "../export/maude/read.js";
import { RuleTexts } from "../input/rule-texts.js";
import { openRules } from "../input/rules.js";
import { fromBytes } from "../input/text.js";
import { assertContents, wholeSource } from "./contents.js";
import type { ExportOptions, ExportResult } from "./types.js";

export async function exportAs(
  format: string,
  { rules, query, proof, check }: ExportOptions,
): Promise<ExportResult> {
  if (format !== "coq" && format !== "maude") throw new TypeError('the format must be "coq" or "maude"');
  const wholeCheck = query !== undefined || proof !== undefined;
  if (wholeCheck) {
    if (format !== "maude") throw new TypeError("only Maude takes a query and a proof");
    assertContents(query, "query");
    assertContents(proof, "proof");
  }
  try {
    const loaded = openRules(new RuleTexts(rules));
    if ("refusal" in loaded)
      return { failure: explain(loaded.refusal, { kind: "rules", scope: loaded.scope }) };
    if (!wholeCheck) return format === "coq" ? toCoq(loaded) : { text: maudeFile(loaded) };
    const read = readCheck(
      loaded,
      await wholeSource(query!, "query"),
      await wholeSource(proof!, "proof"),
      check,
    );
    return "error" in read ? { failure: explain(read.error, read) } : { text: maudeFile(loaded, read) };
  } catch (error) {
    return { failure: explain(error, { kind: "rules" }) };
  }
}

/** A file that lacked a rule's lemma would compile, and so seem to vouch for it. */
function toCoq(rules: RuleSet): ExportResult {
  const development = develop(rules);
  const [refused] = development.refused;
  if (!refused) return { text: coqFile(development) };
  const [rule, reason] = refused;
  return { failure: { message: `this rule has no lemma: ${fromBytes(reason)}`, ...positionOf(rule.place) } };
}
