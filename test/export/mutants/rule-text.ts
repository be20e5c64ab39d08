// Rule files as nested arrays of tokens, for tests that edit them.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";

export function parse(text) {
  const open = [[]];
  for (const token of text.match(/;.*|"(?:[^"]|"")*"|\|[^|]*\||[()]|[^\s();"|]+/g)) {
    if (token === "(") open.push([]);
    else if (token === ")") open.at(-2).push(open.pop());
    else if (token[0] !== ";") open.at(-1).push(token);
  }
  return open[0];
}

export const print = (tree) => (Array.isArray(tree) ? `(${tree.map(print).join(" ")})` : tree);

export const headOf = (tree) => (Array.isArray(tree) ? tree[0] : tree);

export const rename = (tree, names) =>
  Array.isArray(tree) ? tree.map((part) => rename(part, names)) : (names.get(tree) ?? tree);

/** The `helper` and `step` commands of a file and its includes, and their rules: one copy for each sort of a `for-sorts`. */
export function flatten(file, into = { declarations: [], rules: [], files: new Set() }) {
  if (into.files.has(file)) return into;
  into.files.add(file);
  const add = ([, variables, left, right, ...attributes], sort?) =>
    into.rules.push({ variables, left, right, attributes, sort });
  for (const command of parse(readFileSync(file, "latin1"))) {
    const [word, name, sorts, ...rules] = command;
    if (word === "include") flatten(resolve(dirname(file), name.slice(1, -1)), into);
    if (word === "helper" || word === "step") into.declarations.push(command);
    if (word === "rule") add(command);
    if (word !== "for-sorts") continue;
    for (const sort of sorts) for (const rule of rules) add(rename(rule, new Map([[name, sort]])), sort);
  }
  return into;
}

export const printRule = ({ variables, left, right, attributes }) =>
  print(["rule", variables, left, right, ...attributes]);

/** The sort parameters of a rule, and its variables as [name, sort]. */
export const signatureOf = ({ variables }) =>
  variables[0] === "par" ? [variables[1], variables.slice(2)] : [[], variables];
