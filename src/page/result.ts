// Shows a result. Every string goes in as a text node, never as markup.
import { formatResult, printable } from "../explain/format.js";
import { attributesOf, type Markup } from "../report/markup.js";
import { digestsView } from "../report/view.js";
import type { CheckResult, Verdict } from "../results/check.js";

const MEANINGS: Record<Verdict, string> = {
  valid: "The proof shows that the query is unsatisfiable.",
  invalid: "The proof is wrong, malformed, or unfinished.",
  error: "The check could not be made.",
  incomplete: "The proof would be valid, but for these steps that it takes on trust.",
  limit: "The check was stopped at a limit.",
};

const MAX_TRUSTED = 200;

export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function nodeOf(markup: Markup): Node {
  if (typeof markup === "string") return document.createTextNode(markup);
  const made = document.createElement(markup.tag);
  for (const [name, value] of attributesOf(markup)) made.setAttribute(name, value);
  for (const child of markup.children) made.append(nodeOf(child));
  return made;
}

export const verdictView = (verdict: Verdict, meaning: string, tone: string = verdict): HTMLElement =>
  element("div", `result ${tone}`, element("p", "", element("strong", "verdict", verdict), " ", meaning));

export function resultView(result: CheckResult, printed: readonly string[]): HTMLElement {
  const { verdict, trusted = [] } = result;
  const hidden = trusted.length - MAX_TRUSTED;
  const details =
    formatResult({ ...result, trusted: trusted.slice(0, MAX_TRUSTED) }) +
    (hidden > 0 ? `... and ${hidden} more` : "");
  // The failing line comes right after the message.
  const lines = details
    .split(/(?<=\n)/)
    .map((line, i) => (i === 1 && result.failure?.source?.text ? element("mark", "", line) : line));
  const view = verdictView(verdict, MEANINGS[verdict]);
  if (details !== "") view.append(element("pre", "details", ...lines));
  if (printed.length > 0)
    view.append(element("pre", "printed", printed.map((term) => `print: ${printable(term)}`).join("\n")));
  view.append(
    nodeOf(
      digestsView([
        ["query", result.querySha256],
        ["rules", result.rulesSha256],
      ]),
    ),
  );
  return view;
}
