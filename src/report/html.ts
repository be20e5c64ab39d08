// The report as a file of its own, which needs no script to be read.
import { formatResult, printable } from "../explain/format.js";
import type { BundleResult } from "../results/bundle.js";
import type { CheckResult } from "../results/check.js";
import { element, written } from "./markup.js";
import { methodsView, toneOf } from "./view.js";
import { summaryOf } from "./wording.js";

const SCOPE =
  "check-proof wrote this. A valid proof refutes a query that the verifier sent: it does not vouch for the " +
  "verifier's translation, or for the names and places. To be sure, check the bundle yourself.";

/** `template` is dist/report.html. */
export function htmlOf(result: BundleResult | CheckResult, bundle: string, template: string): string {
  const { verdict } = result;
  const isWhole = "methods" in result;
  const headline = element(
    "p",
    {},
    element("strong", { class: "verdict" }, verdict),
    " ",
    isWhole ? summaryOf(result) : "The bundle could not be checked.",
  );
  const parts = {
    TITLE: element("title", {}, printable(`${verdict}: ${bundle}`)),
    REPORT: element(
      "main",
      {},
      element("h1", {}, printable(bundle)),
      element(
        "div",
        { class: `result ${toneOf(result)}` },
        headline,
        !isWhole && element("pre", {}, formatResult(result)),
      ),
      isWhole && methodsView(result),
      element("p", { class: "scope" }, SCOPE),
    ),
  };
  return template.replace(/<!--(TITLE|REPORT)-->/g, (_, part: keyof typeof parts) => written(parts[part]));
}
