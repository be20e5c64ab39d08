// The report as a web page shows it: in a file of its own, and in the checker's page. report.css styles it.
import { printable } from "../explain/format.js";
import { counted } from "../explain/words.js";
import type { BundleResult, Method } from "../results/bundle.js";
import type { CheckResult } from "../results/check.js";
import { element, type Markup } from "./markup.js";
import { countsOf } from "./selection.js";
import {
  countOfMethods,
  hasVacuousProof,
  notesOn,
  placeOf,
  type Remark,
  remarksIn,
  titleOf,
} from "./wording.js";

const UNCLAIMED_NOTE =
  "An unclaimed method has a check that the solver did not answer unsat. The verdict leaves that check out, so it " +
  "does not say that the program is verified.";

/** Under one method. */
const MOST_REMARKS = 100;

/** The class that colours a verdict. One that leaves something out, or in doubt, is not shown in green. */
export function toneOf(result: BundleResult | CheckResult): string {
  const isPartial =
    "methods" in result &&
    result.methods.some((method) => method.status !== "valid" || hasVacuousProof(method));
  return result.verdict === "valid" && isPartial ? "partial" : result.verdict;
}

/** All that follows the verdict. */
export function methodsView(result: BundleResult): Markup {
  const { methods, rulesSha256, transcripts } = result;
  const remarksOn = remarksIn(result);
  return element(
    "div",
    { class: "report" },
    [...notesOn(result), ...(result.unclaimed > 0 ? [UNCLAIMED_NOTE] : [])].map((note) =>
      element("p", { class: "note" }, note),
    ),
    methods.length > 0 && [element("p", { class: "counts" }, countOfMethods(methods)), controlsView(methods)],
    element(
      "ul",
      { class: "methods" },
      methods.map((method) => methodView(method, remarksOn(method))),
    ),
    element("p", { class: "nothing", hidden: "" }, "No method matches."),
    digestsView([
      ["rules", rulesSha256],
      ...transcripts.map(({ conversation, sha256 }) => [`transcript of ${conversation}`, sha256]),
    ]),
  );
}

/** They stay hidden where no script runs. */
function controlsView(methods: readonly Method[]): Markup {
  const options = ["all", "problems", ...countsOf(methods).map(([status]) => status)];
  return element(
    "div",
    { class: "controls", hidden: "" },
    element("input", { type: "search", placeholder: "Filter by name or file", "aria-label": "Filter" }),
    element(
      "select",
      { "aria-label": "Show" },
      options.map((value) => element("option", { value }, `Show ${value}`)),
    ),
  );
}

function methodView(method: Method, remarks: readonly Remark[]): Markup {
  const { name, status, checks } = method;
  const place = placeOf(method);
  const valid = checks.filter((check) => check.status === "valid").length;
  const total = counted(checks.filter(({ check }) => check !== undefined).length, "check");
  const hidden = remarks.length - MOST_REMARKS;
  return element(
    "li",
    { class: status, "data-status": status, "data-title": titleOf(method) },
    element("span", { class: "status" }, status),
    " ",
    element(
      "span",
      { class: "title" },
      element("span", { class: "name" }, printable(name)),
      place !== undefined && [" ", element("span", { class: "place" }, printable(place))],
    ),
    " ",
    element("span", { class: "count" }, status === "valid" ? total : `${valid} of ${total} valid`),
    remarks.slice(0, MOST_REMARKS).map(remarkView),
    hidden > 0 && element("div", { class: "remark" }, `... and ${hidden} more`),
  );
}

const remarkView = ({ headline, details }: Remark): Markup =>
  element("div", { class: "remark" }, headline, details !== "" && element("pre", {}, details));

/** Each entry is what was hashed, and its digest if there is one. */
export function digestsView(entries: readonly (string | undefined)[][]): Markup {
  const lines = entries.flatMap(([name, digest]) => (digest ? [printable(`${name}: ${digest}`)] : []));
  return element(
    "details",
    { class: "digests", hidden: lines.length === 0 ? "" : undefined },
    element("summary", {}, "SHA-256 digests"),
    element("pre", {}, lines.join("\n")),
  );
}
