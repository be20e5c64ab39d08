// Reuses a proof as it is written, where its premises have only moved and their symbols have only been renamed.
import type { Script } from "../../checker/smtlib/script.js";
import type { Deadline } from "../../solver/deadline.js";
import { quote } from "../../terms/printer.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import { Correspondence } from "./correspondence.js";

const PREMISES = /^(?:\s|;.*)*\(\s*premises([\s\d]*)\)/;
/** A comment, a string, a quoted symbol or any other word. */
const TOKEN = /;.*|"[^"]*"|\|([^|]*)\||[^\s()|";]+/g;

/** The places, from 0, of the assertions and assumptions that a proof starts from. Nothing if it starts from all. */
export const premisesIn = (proof: string): number[] | undefined =>
  PREMISES.exec(proof)?.[1]
    .match(/\d+/g)
    ?.map((number) => Number(number) - 1);

/** The text of a proof of the check at which `lender` stands, for `query`. Nothing if that lacks one of its premises. */
export function renamed(
  proof: string,
  lender: Script,
  query: AnnotatedQuery,
  deadline: Deadline,
): string | undefined {
  const [opening = ""] = PREMISES.exec(proof) ?? [];
  const all = [...lender.assertions, ...lender.assumptions];
  const premises = premisesIn(proof)?.map((place) => all[place] ?? 0) ?? all;
  if (premises.includes(0)) return undefined;

  const { script, annotations } = query;
  const fresh = [...script.assertions, ...script.assumptions].map((formula) => annotations.strip(formula));
  const correspondence = new Correspondence(lender.scope.terms, query.terms, () => deadline.poll());
  const found = correspondence.match(premises, fresh);
  if (!premises.every((premise) => found.has(premise))) return undefined;

  const places = new Map(fresh.map((formula, index) => [formula, index + 1]));
  const names = newNames(correspondence);
  const steps = proof
    .slice(opening.length)
    .replace(TOKEN, (token, quoted?: string) => names.get(quoted ?? token) ?? token);
  return `(premises ${premises.map((premise) => places.get(found.get(premise)!)).join(" ")})${steps}`;
}

function newNames({ before, after, symbols }: Correspondence): Map<string, string> {
  const names = [...symbols].map(([old, fresh]) => [before.symbols[old].name, after.symbols[fresh].name]);
  return new Map(names.filter(([old, fresh]) => old !== fresh).map(([old, fresh]) => [old, quote(fresh)]));
}
