import type { Explain } from "../input/outcome.js";
import type { Onlooker } from "../input/pair.js";
import { heapGuard } from "./heap.js";
import { printed } from "./printed.js";

/** Loads the means to explain only when there is something to explain. */
export const explainLate: Explain = async (outcome) => (await import("./explain.js")).resultOf(outcome);

/** What attends a check under Node. `print` is given the term of each `print` command. */
export const newOnlooker = (print?: (term: string) => void): Onlooker => ({
  explain: explainLate,
  poll: heapGuard(),
  print: print && ((value, scope) => print(printed(value, scope))),
});
