import { type Grammar, grammar } from "ohm-js";
import proof from "../../grammars/proof.ohm";
import query from "../../grammars/query.ohm";
import rules from "../../grammars/rules.ohm";
import terms from "../../grammars/terms.ohm";
import type { FileKind } from "../input/outcome.js";

export const GRAMMAR_TEXTS: Record<FileKind, string> = { query, proof, rules };

let base: Grammar | undefined;
const compiled: Partial<Record<FileKind, Grammar>> = {};

export const grammarOf = (kind: FileKind): Grammar =>
  (compiled[kind] ??= grammar(GRAMMAR_TEXTS[kind], { Terms: (base ??= grammar(terms)) }));
