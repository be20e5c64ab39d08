// Shows a result. Every string goes in as a text node, never as markup.
import { formatResult, printable } from "../explain/format.js";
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
  const view = element(
    "div",
    verdict,
    element("p", "", element("strong", "verdict", verdict), MEANINGS[verdict]),
  );
  if (details !== "") view.append(element("pre", "details", ...lines));
  if (printed.length > 0)
    view.append(element("pre", "printed", printed.map((term) => `print: ${printable(term)}`).join("\n")));
  view.append(
    digestsView([
      ["query", result.querySha256],
      ["rules", result.rulesSha256],
    ]),
  );
  return view;
}

/** Each entry is what was hashed, and its digest if there is one. */
export function digestsView(entries: readonly (string | undefined)[][]): HTMLElement {
  const lines = entries.flatMap(([name, digest]) => (digest ? [printable(`${name}: ${digest}`)] : []));
  const view = element(
    "details",
    "digests",
    element("summary", "", "SHA-256 digests"),
    element("pre", "", lines.join("\n")),
  );
  view.hidden = lines.length === 0;
  return view;
}
