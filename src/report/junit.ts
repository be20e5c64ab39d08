// The report as JUnit XML, for a CI server: a test case for each method.
import { formatResult, printable } from "../explain/format.js";
import type { BundleResult, Status } from "../results/bundle.js";
import type { CheckResult } from "../results/check.js";
import { element, type Markup, written } from "./markup.js";
import { formatRemarks, HORN_NOTE, remarksIn, summaryOf } from "./wording.js";

const OUTCOMES: Record<Status, "failure" | "error" | "skipped" | undefined> = {
  invalid: "failure",
  error: "error",
  limit: "error",
  uncertified: "failure",
  unproved: "failure",
  incomplete: "failure",
  unclaimed: "skipped",
  valid: undefined,
};

interface Case {
  readonly name: string;
  readonly file?: string;
  readonly line?: number;
  readonly status: Status;
  readonly message: string;
  readonly text: string;
}

export function junitOf(result: BundleResult | CheckResult, bundle: string): string {
  const cases = casesOf(result);
  const count = (outcome: string): number =>
    cases.filter(({ status }) => OUTCOMES[status] === outcome).length;
  const totals = {
    tests: cases.length,
    failures: count("failure"),
    errors: count("error"),
    skipped: count("skipped"),
  };
  const name = printable(bundle);
  const suite = element(
    "testsuite",
    { name, ...totals },
    "\n",
    cases.flatMap((each) => [testCase(each, name), "\n"]),
  );
  const suites = element("testsuites", { name: "check-proof", ...totals }, "\n", suite, "\n");
  return `<?xml version="1.0" encoding="UTF-8"?>\n${written(suites)}\n`;
}

function casesOf(result: BundleResult | CheckResult): Case[] {
  const { verdict: status, failure } = result;
  const message = "methods" in result ? summaryOf(result) : printable(failure?.message ?? status);
  const whole = { name: "the whole bundle", status, message, text: formatResult(result) };
  if (!("methods" in result)) return [whole];
  const remarksOn = remarksIn(result);
  // A server may show only one of the cases that have one name.
  const uses = new Map<string, number>();
  const methods = result.methods.map((method): Case => {
    const { file, line, status } = method;
    const remarks = remarksOn(method);
    const use = (uses.get(`${method.name} ${file}`) ?? 0) + 1;
    uses.set(`${method.name} ${file}`, use);
    return {
      name: printable(use > 1 ? `${method.name} (${use})` : method.name),
      file: file && printable(file),
      line,
      status,
      message: status === "uncertified" ? HORN_NOTE : `${status}: ${remarks[0]?.headline}`,
      text: formatRemarks(remarks),
    };
  });
  // Else a bundle that has nothing to prove would pass.
  const isExplained = status === "valid" || result.problems.length > 0;
  return isExplained ? methods : [...methods, whole];
}

function testCase({ name, file, line, status, message, text }: Case, suite: string): Markup {
  const outcome = OUTCOMES[status];
  const body = outcome
    ? element(outcome, { message, type: outcome === "skipped" ? undefined : status }, text)
    : text !== "" && element("system-out", {}, text);
  return element("testcase", { name, classname: file ?? suite, file, line }, body);
}
