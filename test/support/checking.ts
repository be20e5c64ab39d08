import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { Check, DEFAULT_LIMITS, loadRules, sourceOf } from "../../src/checker/check.js";
import { Printer } from "../../src/terms/printer.js";
import { checkMicro } from "../micro/support.js";
import { root } from "./needs.js";

export const source = (name, text) => sourceOf(name, typeof text === "string" ? Buffer.from(text) : text);

const include = (path, from) => {
  const file = resolve(dirname(from), path);
  return source(file, readFileSync(file));
};

/** Loads rule text as if it were a file in rules/. */
export const rulesFrom = (text, limits = DEFAULT_LIMITS) =>
  loadRules(source(join(root, "rules", "test.rw"), text), include, limits);

let shipped;
export function shippedRules() {
  shipped ??= rulesFrom('(include "all.rw")');
  if (shipped.refusal) throw new Error(describeRefusal(shipped.refusal, shipped.scope));
  return shipped;
}

function describeRefusal({ message, facts }, scope) {
  const show = (value) => new Printer(scope).term(value, { limit: 400 });
  const lines = [message];
  if (facts.place) {
    const { excerpt, offset } = facts.place;
    const text = Buffer.from(excerpt.text).toString("latin1");
    const at = excerpt.command + offset;
    lines.push(
      `${excerpt.file}:${excerpt.line + text.slice(0, at).split("\n").length - 1}: ${text.slice(at, at + 120)}`,
    );
  }
  if (facts.stuck) lines.push(...facts.stuck.args.map((arg) => `argument: ${show(arg)}`));
  if (facts.expected) lines.push(`expected: ${show(facts.expected)}`);
  if (facts.got) lines.push(`got: ${show(facts.got)}`);
  return lines.join("\n");
}

/** Checks in this process. Gives the verdict's `word`, a `message` for a failure, and what was `printed`. */
export function checkText(query, proof, { rules = shippedRules(), limits = {}, check } = {}) {
  const printed = [];
  const run = new Check(rules, source("query.smt2", query), source("proof.pf", proof), {
    check,
    limits: { ...DEFAULT_LIMITS, ...limits },
    print: (value, scope) => printed.push(new Printer(scope).term(value)),
  });
  const verdict = run.verdict();
  return {
    ...verdict,
    printed,
    run,
    message: verdict.refusal && describeRefusal(verdict.refusal, run.scope),
  };
}

/**
 * What `step` proves, as text, or undefined if the checker refuses the step.
 * The `premises` are theorems named h1, h2 and so on.
 */
export function conclusionOf(declarations, premises, step, options?) {
  const trusted = premises.map((premise, i) => `(trust h${i + 1} ${premise})`).join("");
  const before = checkText(`${declarations} (check-sat)`, `${trusted} (print true)`, options);
  if (before.printed.length === 0) throw new Error(before.message);
  const { printed, refusal, message } = checkText(
    `${declarations} (check-sat)`,
    `${trusted} (print ${step})`,
    options,
  );
  // A near miss must fail for its reasoning, not for a slip of the pen.
  if (refusal.facts.syntax || refusal.facts.unknown) throw new Error(message);
  const conclusion = printed[0]?.replace(/^\(known (.*)\)$/s, "$1");
  if (!options) holdMicroTo(`${declarations} (check-sat)`, trusted, step, conclusion);
  return conclusion;
}

/** Where the query and the premises are plain, the micro checker must draw the same conclusion, or none. */
function holdMicroTo(query, premises, step, conclusion) {
  const accepts = (steps) =>
    checkMicro(query, `${premises} ${steps} (trust |the end| false) (final |the end|)`).word === "incomplete";
  if (!accepts("")) return;
  if (
    conclusion === undefined
      ? accepts(`(let |the step| ${step})`)
      : !accepts(`(assert-ok ${step} ${conclusion})`)
  )
    throw new Error(`the micro checker differs on ${step}`);
}
