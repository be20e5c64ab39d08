import { distance } from "fastest-levenshtein";
import type { Facts } from "../checker/kernel/refusal.js";
import { ARRAY, BUILT_IN_SORTS } from "../checker/kernel/sorts.js";
import type { SymbolInfo, SymbolKind } from "../checker/kernel/symbols.js";
import type { Scope } from "../checker/smtlib/scope.js";
import { ACTIVE_COMMANDS, PASSIVE_COMMANDS } from "../checker/smtlib/script.js";
import { Meaning } from "../checker/syntax/names.js";
import type { FileKind } from "../input/outcome.js";

export const COMMANDS: Record<FileKind, readonly string[]> = {
  query: [...ACTIVE_COMMANDS, ...PASSIVE_COMMANDS],
  proof: "premises let drop declare-skolem initial witness trust final assert-eq assert-ok print".split(" "),
  rules: ["rule", "helper", "step", "for-sorts", "left-assoc", "right-assoc", "include"],
};

const WORDS: Record<FileKind, string[]> = {
  query: ["let"],
  proof: ["let", "lambda", "query", "initial"],
  rules: ["let", "lambda"],
};

const WRITABLE: Record<FileKind, SymbolKind[]> = {
  query: ["theory"],
  proof: ["theory", "family", "rule", "step"],
  rules: ["theory", "family", "rule", "step", "helper", "special"],
};

const MAX_LENGTH = 200;

/** The name that is nearest to an unknown one and could stand in its place, if any is near. */
export function nearestName(
  { name, among }: NonNullable<Facts["unknown"]>,
  kind: FileKind,
  scope: Scope,
  isHead: boolean,
): string | undefined {
  if (name.length > MAX_LENGTH) return undefined;
  const candidates =
    among === "commands"
      ? COMMANDS[kind]
      : among === "sorts"
        ? sorts(kind, scope)
        : terms(kind, scope, isHead);
  // Any one letter is one edit from any other, so a name of one letter may differ in case only.
  const reach = name.length === 1 ? 0 : Math.max(1, Math.floor((name.length + 2) / 3));
  let nearest: string | undefined;
  let least = reach + 1;
  for (const candidate of candidates) {
    if (candidate === name || candidate.length > MAX_LENGTH) continue;
    const [a, b] = [name.toLowerCase(), candidate.toLowerCase()];
    // As with Integer for Int, a start of the name counts as just near enough.
    const edits = Math.min(
      distance(a, b),
      distance(sortedWords(a), sortedWords(b)) + 0.5,
      b.length >= 3 && a.startsWith(b) ? reach + 0.5 : Infinity,
    );
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest;
}

/** So that `and_elim1` is near to `elim_and1`. */
const sortedWords = (name: string): string => (name.match(/[a-z]+|\d+/g) ?? [name]).sort().join("_");

const sorts = (kind: FileKind, scope: Scope): string[] => [
  ...scope.sorts.keys(),
  ...BUILT_IN_SORTS.slice(1, kind === "rules" ? undefined : ARRAY + 1),
];

/** The names that can head a list, or else those that can stand alone. The newest first: it is likelier meant. */
function* terms(kind: FileKind, { names, terms: { symbols } }: Scope, isHead: boolean): Iterable<string> {
  const fits = ({ params, kind: role }: SymbolInfo): boolean =>
    params === undefined ? isHead || role === "macro" : params.length > 0 === isHead || role === "skolem";
  for (let name = names.size - 1; name > 0; name--) {
    const [declared, builtIn] = [names.get(name, Meaning.Declared), names.get(name, Meaning.BuiltIn)];
    const isWritable = declared !== 0 || (builtIn !== 0 && WRITABLE[kind].includes(symbols[builtIn].kind));
    if (names.isValue(name) ? !isHead : isWritable && fits(symbols[declared || builtIn]))
      yield names.text(name);
  }
  yield* WORDS[kind].filter((word) => (word === "let" || word === "lambda") === isHead);
}
