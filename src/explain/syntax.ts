// Words a syntax error from the published grammar, which is run on the failing command alone.
import type { Place } from "../checker/kernel/refusal.js";
import { fromBytes } from "../input/text.js";
import type { FileKind } from "../input/outcome.js";
import type { Failure } from "../results/check.js";
import { GRAMMAR_TEXTS, grammarOf } from "./grammars.js";
import { positionOf, textAt } from "./place.js";
import { alternatives, cut } from "./words.js";

// Ohm takes over a kilobyte of memory for each byte, and several stack frames for each parenthesis.
const MAX_BYTES = 10_000;
const MAX_DEPTH = 100;
/** A longer list, such as that of all commands, helps nobody. */
const MAX_ALTERNATIVES = 10;
const ESCAPE = 0x1b;
const TOKEN = /(?:"[^"]*")+|\|[^|]*\||;[^\r\n]*|[()]|[^\s()|";]+/g;

/** `message` is the fast reader's, and stands in where the command is too much for Ohm. */
export function explainSyntax(message: string, place: Place, kind: FileKind): Failure {
  const ahead = textAt(place);
  const found = /^(?:[()]|[^ \t\r\n()]+)/.exec(ahead)?.[0];
  const wanted =
    expectedByGrammar(place, kind) ?? /^expected (.*)|where (.*) should be/.exec(message)?.slice(1).join("");
  const instead = found === undefined ? "the file ends" : `found "${cut(fromBytes(found), 40)}"`;
  const cause = /^expected|should be$/.test(message) ? "syntax error" : `syntax error: ${message}`;
  const isUnclosedToken = message.startsWith("the file ends before");
  const forms = place.offset > 0 ? formsOf(textAt({ ...place, offset: 0 }), kind) : [];
  return {
    message: isUnclosedToken
      ? cause
      : wanted
        ? `${cause}: expected ${wanted}, but ${instead}`
        : `${cause}: ${instead}`,
    expected: forms.length > 0 ? forms : undefined,
    hints:
      found === undefined
        ? [`${unclosed(place)}; was the file cut off?`]
        : hintsForCharacter(fromBytes(found)),
  };
}

/** Characters that come in with pasted text, and are hard to see. */
function hintsForCharacter(token: string): string[] {
  const code = token.codePointAt(0)!;
  if (code === ESCAPE) return ["this is a terminal's colour code: save the text without colours"];
  if (code >= 0x20 && code < 0x7f) return [];
  const name = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
  return [`the character ${name} can stand only in a comment, in a string, or in a name between bars`];
}

export const unclosed = (place: Place): string =>
  `the command that starts on line ${positionOf({ ...place, offset: 0 }).line} is not closed`;

function expectedByGrammar(place: Place, kind: FileKind): string | undefined {
  const { offset } = place;
  if (offset > MAX_BYTES) return undefined;
  const input = textAt({ ...place, offset: 0 }, offset + 100);
  if (depthOf(input) > MAX_DEPTH) return undefined;
  const match = grammarOf(kind).match(input, "Command");
  // Where the two part ways, the reader knows more: which names the query declares, for one.
  if (!match.failed() || match.getRightmostFailurePosition() !== offset) return undefined;
  const texts = new Set(match.getExpectedText().split(/,? or |, /));
  if (texts.has("a term") || texts.has("a sort")) texts.delete('"("');
  const wanted = [...texts].reverse().filter((each) => !/^not |^"\|"$|^"@/.test(each));
  return wanted.length > 0 && wanted.length <= MAX_ALTERNATIVES ? alternatives(wanted) : undefined;
}

/** How many arguments the application at `place` is written with. Of a long one, only those at its start count. */
export function argumentsAt(place: Place): number {
  let [depth, items] = [0, 0];
  for (const [token] of textAt(place, MAX_BYTES).matchAll(TOKEN)) {
    if (depth === 1 && !/^[;)]/.test(token)) items++;
    depth += token === "(" ? 1 : token === ")" ? -1 : 0;
    if (depth === 0) break;
  }
  return items - 1;
}

function depthOf(input: string): number {
  let [depth, deepest] = [0, 0];
  for (const [token] of input.matchAll(TOKEN)) {
    depth += token === "(" ? 1 : token === ")" ? -1 : 0;
    deepest = Math.max(depth, deepest);
  }
  return deepest;
}

/** How the grammar spells the command that `text` starts with, such as `(let NAME TERM)`. */
function formsOf(text: string, kind: FileKind): string[] {
  const name = /^\(\s*([\w-]+)/.exec(text)?.[1];
  const lines = GRAMMAR_TEXTS[kind].match(new RegExp(`"\\(" word<"${name}">.*"\\)"`, "g")) ?? [];
  return lines.map((line) =>
    line
      .replace(/word<"(.*?)">|"(.)"|(\w+)/g, (_, word, sign, rule) => word ?? sign ?? rule.toUpperCase())
      .replaceAll("( ", "(")
      .replaceAll(" )", ")"),
  );
}
