import { develop, showLemma } from "../../../src/export/coq/development.js";
import { CLOSE_SECTION, OPEN_SECTION, prelude } from "../../../src/export/coq/file.js";
import { Coq } from "../../../src/export/coq/programs.js";
import { rulesFrom } from "../../support/checking.js";
import { DAMAGES } from "./damage.js";
import { headOf, print, printRule } from "./rule-text.js";

const wordsOf = (tree) => new Set(print(tree).match(/[^\s()".,;]+/g));

/** What a rule gives to others: its head, and the names in its `:coq-lemma`s. */
const namesOf = ({ left, attributes }) => [
  ...(headOf(left) === "sk" ? [] : [headOf(left)]),
  ...[...attributes.join(" ").matchAll(/(?:Lemma|Theorem|Definition|Fixpoint) (\w+)/g)].map(
    ([, name]) => name,
  ),
];

/** The rules whose lemmas answer for `rule`, and the rules that those need. A helper's callers answer for it. */
function sliceFor(rule, { rules, declarations }) {
  const helpers = new Set(declarations.map(([, name]) => name));
  const mentions = (user, other) =>
    namesOf(other).some((name) => (user.words ??= wordsOf([user.right, user.attributes])).has(name));
  const answering = new Set([rule]);
  for (const callee of answering) {
    if (helpers.has(headOf(callee.left)))
      for (const other of rules) if (mentions(other, callee)) answering.add(other);
  }
  const needed = new Set(answering);
  for (const user of needed) for (const other of rules) if (mentions(user, other)) needed.add(other);
  return { answering, needed: rules.filter((other) => needed.has(other)) };
}

/** Coq text that fails unless the rules are still sound with `changed` for `rule`. Undefined if they do not load. */
function obligation(rule, changed, { answering, needed }, declarations) {
  const rules = needed.map((other) => printRule(other === rule ? changed : other));
  const set = rulesFrom([...declarations.map(print), ...rules].join("\n"));
  if (set.refusal) return undefined;
  const { relations, lemmas, refused } = develop(set);
  if (refused.size > 0) return "Check no_statement.";
  const parts = lemmas.flatMap((lemma, i) => [
    ...lemma.extras,
    answering.has(needed[i]) ? showLemma(lemma) : "",
  ]);
  return [OPEN_SECTION, relations, ...parts, CLOSE_SECTION].join("\n");
}

/** For each rule, its mutants; and the rule unchanged, as a control that must pass by the same route. */
export function mutate(file) {
  return file.rules.map((rule) => {
    const slice = sliceFor(rule, file);
    const seen = new Set([printRule(rule)]);
    const mutants = DAMAGES.flatMap(([damage, most]) => {
      const made = [];
      for (const changed of damage(rule)) {
        if (made.length === most) break;
        if (seen.has(printRule(changed))) continue;
        seen.add(printRule(changed));
        const text = obligation(rule, changed, slice, file.declarations);
        if (text !== undefined) made.push({ rule: changed, damage: damage.name, text });
      }
      return made;
    });
    return { control: { rule, text: obligation(rule, rule, slice, file.declarations) }, mutants };
  });
}

/** Sets `proved` and `error` on each trial, in one run of Coq. */
export async function judge(trials) {
  const coq = new Coq();
  try {
    const modules = trials.map(({ text }, i) => `Module Trial${i}.\n${text}\nEnd Trial${i}.`);
    const [broken, ...errors] = await coq.tryEach([prelude(), ...modules]);
    if (broken) throw new Error(broken);
    trials.forEach((trial, i) => Object.assign(trial, { proved: errors[i] === undefined, error: errors[i] }));
  } finally {
    coq.close();
  }
}
