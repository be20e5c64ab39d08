// Random formulas of equality, as nested arrays, and a decision procedure for them that only tries everything.

export const DECLARATIONS = `
  (declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U) (declare-const d U)
  (declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
  (declare-fun f (U) U) (declare-fun g (U U) U) (declare-fun h (Bool) U) (declare-fun P (U) Bool)`;

export const show = (tree) => (Array.isArray(tree) ? `(${tree.map(show).join(" ")})` : tree);

export const queryOf = (assertions) =>
  `${DECLARATIONS} ${assertions.map((tree) => `(assert ${show(tree)})`).join("\n")} (check-sat)`;

/** A few terms and formulas are drawn once and used again and again, so that they meet. */
export function randomAssertions({ below, between, chance, pick }) {
  const terms: unknown[] = ["a", "b", "c", "d"].slice(0, between(2, 4));
  const formulas: unknown[] = ["p", "q", "r"].slice(0, between(1, 3));
  const some = (make, low, high) => Array.from({ length: between(low, high) }, make);
  const term = () => pick(terms);
  const literal = () => (chance(0.4) ? ["not", pick(formulas)] : pick(formulas));
  const newTerms = [
    () => ["f", term()],
    () => ["g", term(), term()],
    () => ["h", literal()],
    () => ["ite", literal(), term(), term()],
  ];
  const newAtoms = [
    () => ["=", term(), term()],
    () => ["=", term(), term()],
    () => ["P", term()],
    () => ["distinct", ...some(term, 2, 4)],
  ];
  const newFormulas = [
    () => [pick(["and", "or", "=>"]), ...some(literal, 2, 4)],
    () => [pick(["=", "xor", "distinct"]), literal(), literal()],
    () => ["ite", literal(), literal(), literal()],
    () => ["!", literal(), ":lblpos", "label"],
    () => (chance(0.3) ? pick(["true", "false"]) : ["not", literal()]),
    () => ["distinct", ...some(literal, 2, 3)],
  ];
  for (let round = 0; round < 4; round++) {
    terms.push(pick(newTerms)());
    for (let i = 1 + below(3); i > 0; i--) formulas.push(pick(newAtoms)());
    for (let i = below(3); i > 0; i--) formulas.push(pick(newFormulas)());
  }
  return some(() => (chance(0.15) ? literal() : ["or", ...some(literal, 2, 3)]), 6, 22);
}

const OPERATORS = {
  true: () => true,
  false: () => false,
  not: (x) => !x,
  and: (...xs) => xs.every(Boolean),
  or: (...xs) => xs.some(Boolean),
  "=>": (...xs) => xs.at(-1) || xs.slice(0, -1).includes(false),
  xor: (x, y) => x !== y,
  "=": (x, y) => x === y,
  distinct: (...xs) => new Set(xs).size === xs.length,
  ite: (c, x, y) => (c ? x : y),
};

/** Fills in the tables of the symbols one entry at a time, with each value so far or a new one. */
export function isSatisfiable(assertions, table = new Map(), elements = 0) {
  let missing;
  const evaluate = (tree) => {
    const [head, ...args] = Array.isArray(tree) ? tree : [tree];
    if (head === "!") return evaluate(args[0]);
    const values = args.map(evaluate);
    if (missing) return undefined;
    if (head in OPERATORS) return OPERATORS[head](...values);
    const key = [head, ...values].join();
    if (!table.has(key)) missing = key;
    return table.get(key);
  };
  const first = assertions.findIndex((assertion) => evaluate(assertion) !== true);
  if (first < 0 || !missing) return first < 0;
  const values = "pqrP".includes(missing[0])
    ? [true, false]
    : Array.from({ length: elements + 1 }, (_, i) => i);
  return values.some((value) =>
    isSatisfiable(
      assertions.slice(first),
      new Map(table).set(missing, value),
      elements + +(value === elements),
    ),
  );
}
