import { Unreadable } from "../failure.js";
import { ALETHE_COMMANDS, readAlethe } from "./alethe.js";
import { isCpc, readCpc } from "./cpc.js";
import { readCvc5 } from "./cvc5.js";
import { ExpressionReader, headOf, isList, itemsOf, type List, spell } from "./expression.js";
import type { ForeignProof } from "./inference.js";
import { readZ3 } from "./z3.js";

/** A longer text does not fit in memory once it is read. */
export const MAX_PROOF_BYTES = 128 << 20;

export interface Recognized extends ForeignProof {
  readonly format: "z3" | "alethe" | "cpc" | "cvc5";
  /** Every name that is a variable somewhere in the proof. */
  readonly boundNames: ReadonlySet<string>;
}

/** Its assumptions are what z3's preprocessing has left, by steps that it does not log, and no clause names its premises. */
const CLAUSE_LOG =
  "this is a z3 clause log (solver.proof.log), and those are not read: use --via z3, or give what (get-proof) prints";

const isOfClauseLog = ({ items: [command, name] }: List): boolean =>
  command === "infer" || (command === "define-const" && typeof name === "string" && /^\$\d+$/.test(name));

/** Reads a proof in any known format, out of all that a solver printed. Throws `Unreadable`. */
export function readForeignProof(text: string, poll: () => void): Recognized {
  const reader = new ExpressionReader(text, poll);
  const { boundNames } = reader;
  const lists: List[] = [];
  let remark = "";
  for (let item; (item = reader.next()) !== undefined;) {
    if (item === "sat" || item === "unknown" || item === "timeout") remark = `: the solver answered ${item}`;
    else if (headOf(item) === "error") remark ||= `: the solver printed ${spell(item, 200)}`;
    // Some versions put parentheses around the whole proof. Other lists are answers to `get-info`.
    else if (isList(itemsOf(item)[0])) for (const inner of itemsOf(item).filter(isList)) lists.push(inner);
    else if (isList(item) && !headOf(item)?.startsWith(":")) lists.push(item);
  }
  const heads = new Set(lists.map(headOf));
  const recognized = (format: Recognized["format"], proof: ForeignProof): Recognized => {
    for (const { parameters } of proof.definitions.values())
      for (const name of parameters) boundNames.add(name);
    return { ...proof, format, boundNames };
  };
  if (heads.has("proof")) return recognized("z3", readZ3(lists, poll));
  if (lists.some(isOfClauseLog)) throw new Unreadable(CLAUSE_LOG, lists[0].offset);
  if (isCpc(lists)) return recognized("cpc", readCpc(lists, boundNames, poll));
  if (ALETHE_COMMANDS.some((command) => heads.has(command)))
    return recognized("alethe", readAlethe(lists, boundNames, poll));
  const scope = lists.find((list) => headOf(list) === "SCOPE");
  if (scope) return recognized("cvc5", readCvc5(scope, poll));
  throw new Unreadable(`this is no z3, Alethe or cvc5 proof${remark}`, lists[0]?.offset ?? 0);
}
