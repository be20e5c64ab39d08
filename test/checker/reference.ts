// The thesis's nf, word for word: trees, named variables, no sorts, no sharing and no cache.
// A term is a string, or [head, ...arguments]. A binder is ["lambda", name, body].

export function parse(text) {
  const stack = [[]];
  for (const token of text.match(/;.*|"[^"]*"|[()]|[^\s()]+/g).filter((token) => token[0] !== ";")) {
    if (token === "(") stack.push([]);
    else if (token === ")") stack.at(-2).push(stack.pop());
    else stack.at(-1).push(token);
  }
  return stack[0];
}

function termOf(list) {
  if (typeof list === "string") return list;
  if (!["lambda", "forall"].includes(list[0]) || typeof list[1] === "string") return list.map(termOf);
  const lambda = ["lambda", list[1].flat()[0], termOf(list[2])];
  return list[0] === "lambda" ? lambda : ["forall", lambda];
}

export const rulesIn = (text) =>
  parse(text)
    .filter(([command]) => command === "rule")
    .map(([, variables, left, right]) => ({
      variables: variables.slice(variables[0] === "par" ? 2 : 0).map(([name]) => name),
      left: termOf(left),
      right: termOf(right),
    }));

let renamed = 0;

/** Renames every binder on the way, so that nothing is captured. */
export function substitute(term, values) {
  if (typeof term === "string") return values.get(term) ?? term;
  if (term[0] !== "lambda") return [term[0], ...term.slice(1).map((arg) => substitute(arg, values))];
  const name = `${term[1][0]}_${renamed++}`;
  return ["lambda", name, substitute(term[2], new Map([...values, [term[1], name]]))];
}

function same(a, b) {
  if (typeof a === "string" || typeof b === "string") return a === b;
  if (a[0] === "lambda" && b[0] === "lambda") return same(a[2], substitute(b[2], new Map([[b[1], a[1]]])));
  return a.length === b.length && a.every((part, i) => same(part, b[i]));
}

function match(pattern, term, variables, values) {
  if (variables.includes(pattern))
    return values.has(pattern) ? same(values.get(pattern), term) : !!values.set(pattern, term);
  if (typeof pattern === "string" || typeof term === "string") return pattern === term;
  return (
    pattern.length === term.length && pattern.every((part, i) => match(part, term[i], variables, values))
  );
}

export function nf(term, rules) {
  if (typeof term === "string") return term;
  if (term[0] === "lambda") return ["lambda", term[1], nf(term[2], rules)];
  const [head, ...args] = term.map((part) => nf(part, rules));
  if (head === "apply" && args[0][0] === "lambda")
    return nf(substitute(args[0][2], new Map([[args[0][1], args[1]]])), rules);
  if (head === "build") {
    const items = [];
    for (let list = args[1]; list !== "nil"; list = list[2]) items.push(list[1]);
    return items.length > 0 ? [args[0], ...items] : args[0];
  }
  for (const { variables, left, right } of rules) {
    const values = new Map();
    if (match(left, [head, ...args], variables, values)) return nf(substitute(right, values), rules);
  }
  return [head, ...args];
}

/** Hypotheses have names that start with h. Every other variable has sort U. */
export function show(term) {
  if (typeof term === "string") return term;
  if (term[0] === "forall") return `(forall ((${term[1][1]} U)) ${show(term[1][2])})`;
  if (term[0] !== "lambda") return `(${term.map(show).join(" ")})`;
  return `(lambda (${term[1][0] === "h" ? term[1] : `(${term[1]} U)`}) ${show(term[2])})`;
}
