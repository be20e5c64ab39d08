// When it writes a proof, z3 expands a `distinct` into all its pairs: 80 MB for the 1,200 constants of some verifiers.
// So it is given what it would use without a proof: a function that has another value at each of the constants.
import type { Op } from "../../checker/kernel/symbols.js";
import { Meaning } from "../../checker/syntax/names.js";
import { Printer } from "../../smtlib/printer.js";
import type { AnnotatedQuery } from "../../smtlib/query.js";
import { unquote } from "../formats/expression.js";
import { Tokens } from "../formats/tokens.js";
import { RANK_PREFIX } from "../formats/z3-names.js";
import type { Command } from "./script.js";

/** A shorter `distinct` is left as it is. */
const MIN_CONSTANTS = 33;

/** The text of a command, with ranks in place of a long `(assert (distinct CONSTANT ...))`. `id` makes the name unique. */
export function withRanks(command: Command, id: number, { scope, terms }: AnnotatedQuery): string {
  const constants = distinctConstants(command);
  const name = `${RANK_PREFIX}${id}`;
  const printer = new Printer(scope);
  if (constants.length < MIN_CONSTANTS || ["distinct", name].some((word) => printer.isTaken(word)))
    return command.text;
  const symbols = constants.map(
    (constant) => terms.symbols[scope.names.get(scope.names.of(unquote(constant)), Meaning.Declared) as Op],
  );
  if (symbols.some(({ kind, result }) => kind !== "query" || result !== symbols[0].result))
    return command.text;
  const ranks = constants.map((constant, rank) => `(assert (= (${name} ${constant}) ${rank}))`);
  return [`(declare-fun ${name} (${printer.sort(symbols[0].result)}) Int)`, ...ranks].join("\n");
}

function distinctConstants({ text }: Command): string[] {
  const tokens = new Tokens(text);
  if (!["(", "assert", "(", "distinct"].every((expected) => tokens.next() === expected)) return [];
  const constants: string[] = [];
  for (let token; (token = tokens.next()) !== ")"; constants.push(token)) if (token === "(") return [];
  return constants;
}
