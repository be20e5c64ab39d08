// Random small queries. A theory is a signature: weighted ways to make a term of each sort.
import { seeded } from "../support/random.js";

const array = (index, element) => `(Array ${index} ${element})`;
const [INTS, TABLE, SET, FLAGS] = [
  array("Int", "Int"),
  array("U", "U"),
  array("U", "Bool"),
  array("Bool", "Bool"),
];

/**
 * `sorts` have constants and equality. Each of `functions` is its parameters, then its result.
 * `extras` adds div, mod, abs and the conversions. `bound` are the sorts that quantifiers range over.
 */
export const THEORIES = {
  propositions: { sorts: [] },
  equality: {
    sorts: ["U"],
    functions: [
      ["U", "U"],
      ["U", "U", "U"],
      ["U", "Bool"],
      ["Bool", "U"],
    ],
  },
  differences: { sorts: ["Int"], differences: true },
  reals: { sorts: ["Real"] },
  integers: { sorts: ["Int"] },
  "integer division": { sorts: ["Int"], extras: true },
  "mixed arithmetic": { sorts: ["Int", "Real"], extras: true },
  "functions on integers": {
    sorts: ["Int"],
    functions: [
      ["Int", "Int"],
      ["Int", "Int", "Int"],
      ["Int", "Bool"],
    ],
  },
  "functions on reals": {
    sorts: ["Real", "U"],
    functions: [
      ["Real", "Real"],
      ["Real", "U"],
      ["U", "Real"],
    ],
  },
  arrays: { sorts: ["U", TABLE] },
  "arrays of integers": { sorts: ["Int", INTS] },
  "nested arrays": { sorts: ["U", "Int", INTS, array("U", INTS)] },
  "arrays as arguments": {
    sorts: ["U", SET, array(SET, "U")],
    functions: [
      [SET, "U"],
      [SET, "Bool"],
    ],
  },
  "finite arrays": { sorts: [FLAGS, array(FLAGS, "Bool")], functions: [[FLAGS, "Bool"]] },
  "everything ground": {
    sorts: ["U", "Int", "Real", INTS, array("Real", "U")],
    functions: [
      ["Int", "Int"],
      ["U", "Real"],
      [INTS, "Int"],
      ["Bool", "Int", "Bool"],
    ],
    extras: true,
  },
  "quantified propositions": { sorts: [], functions: [["Bool", "Bool", "Bool"]], bound: ["Bool"] },
  "quantified equality": {
    sorts: ["U"],
    functions: [
      ["U", "U"],
      ["U", "Bool"],
      ["U", "U", "Bool"],
    ],
    bound: ["U"],
  },
  "quantified integers": {
    sorts: ["Int"],
    functions: [
      ["Int", "Int"],
      ["Int", "Bool"],
    ],
    bound: ["Int"],
  },
  "quantified arrays": { sorts: ["U", TABLE, SET], bound: ["U", "U", SET] },
  "everything quantified": {
    sorts: ["U", "Int", "Real", INTS],
    functions: [
      ["Int", "U"],
      ["U", "Int"],
      ["Real", "Real"],
      ["U", "Int", "Bool"],
    ],
    extras: true,
    bound: ["U", "Int", "Real", "Bool", INTS],
  },
};

/** An array sort's index and element. */
function partsOf(sort) {
  if (!sort.startsWith("(")) return undefined;
  const inside = sort.slice("(Array ".length, -1);
  const cut = inside.startsWith("(") ? inside.indexOf(")") + 1 : inside.indexOf(" ");
  return [inside.slice(0, cut), inside.slice(cut + 1)];
}

/** Gives `declarations`, a text, and `assertions`, a list of commands. */
export function randomQuery(theory, seed) {
  const { functions = [], bound = [], extras, differences } = theory;
  const { below, between, chance, pick } = seeded(seed);
  const sorts = ["Bool", ...theory.sorts];
  const numeric = sorts.filter((sort) => sort === "Int" || sort === "Real");
  const count = between(3, 4) + (theory.sorts.length === 0 ? 3 : 0);
  const constants = sorts.flatMap((sort, s) =>
    Array.from({ length: count }, (_, i) => ({ name: `${"pabcde"[s]}${i}`, sort })),
  );
  // Terms are used again, since queries whose parts have nothing in common are nearly all satisfiable.
  const earlier = [];
  const variables = [];

  function numeral(sort, least = 0) {
    const size = chance(0.02) ? `${2n ** BigInt(between(30, 70)) + BigInt(below(3))}` : between(least, 5);
    const text =
      sort === "Int" ? `${size}` : chance(0.2) ? `(/ ${size}.0 3.0)` : `${size}.${pick([0, 0, 5])}`;
    return chance(0.3) ? `(- ${text})` : text;
  }

  function leaf(sort) {
    const local = variables.filter((variable) => variable.sort === sort);
    if (local.length > 0 && chance(0.7)) return pick(local).name;
    if (numeric.includes(sort) && chance(0.25)) return numeral(sort);
    if (sort === "Bool" && chance(0.05)) return pick(["true", "false"]);
    return pick(constants.filter((constant) => constant.sort === sort)).name;
  }

  function quantifier(depth) {
    const fresh = Array.from({ length: between(1, 2) }, (_, i) => ({
      name: `x${variables.length + i}`,
      sort: pick(bound),
    }));
    variables.push(...fresh);
    const [{ name, sort }] = fresh;
    const word = pick(["forall", "forall", "exists"]);
    let body = term("Bool", depth);
    variables.length -= fresh.length;
    if (sort === "Int" && chance(0.3))
      body = `(${word === "forall" ? "=>" : "and"} (${pick(["<", "<="])} ${leaf(sort)} ${name} ${leaf(sort)}) ${body})`;
    return `(${word} (${fresh.map((variable) => `(${variable.name} ${variable.sort})`).join(" ")}) ${body})`;
  }

  /** The ways to make a compound of `sort`, the likelier ones more than once. */
  function makers(sort, depth) {
    const apply = (head, ...params) => {
      const args = [];
      for (const param of params) {
        // Two equal arguments mostly make an atom trivial, so they are kept rare.
        let arg = term(param, depth - 1);
        for (let tries = 0; tries < 4 && args.includes(arg); tries++) arg = term(param, depth - 1);
        args.push(arg);
      }
      return `(${head} ${args.join(" ")})`;
    };
    const ways = [];
    const add = (weight, make) => ways.push(...Array(weight).fill(make));
    add(1, () => apply("ite", "Bool", sort, sort));
    functions.forEach((f, i) => f.at(-1) === sort && add(3, () => apply(`f${i}`, ...f.slice(0, -1))));
    for (const source of sorts) {
      const [index, element] = partsOf(source) ?? [];
      if (element === sort) add(5, () => apply("select", source, index));
      if (element && source === sort) add(6, () => apply("store", source, index, element));
    }
    if (sort === "Bool") {
      add(2, () => apply("not", sort));
      add(4, () => apply(pick(["and", "or", "or", "=>", "xor", "="]), ...Array(between(2, 3)).fill(sort)));
      if (bound.length > 0) add(3, () => quantifier(depth - 1));
      for (const other of theory.sorts) {
        add(4, () => apply("=", other, other));
        add(1, () => apply("distinct", ...Array(between(2, 4)).fill(other)));
      }
      for (const number of numeric) add(6, () => apply(pick(["<", "<=", ">", ">="]), number, number));
      if (extras && numeric.includes("Real")) add(1, () => apply("is_int", "Real"));
    } else if (numeric.includes(sort) && differences) {
      add(6, () => `(+ ${leaf(sort)} ${numeral(sort)})`);
      add(1, () => `(- ${leaf(sort)})`);
    } else if (numeric.includes(sort)) {
      add(4, () => apply(pick(["+", "+", "-"]), ...Array(between(2, 3)).fill(sort)));
      add(3, () => `(* ${numeral(sort)} ${term(sort, depth - 1)})`);
      add(1, () => apply("-", sort));
      const divide = (head) => `(${head} ${term(sort, depth - 1)} ${numeral(sort, 1)})`;
      if (sort === "Real") add(1, () => divide("/"));
      if (extras && sort === "Int")
        add(4, () => (chance(0.2) ? apply("abs", sort) : divide(pick(["div", "mod"]))));
      if (extras && numeric.length > 1)
        add(2, () => (sort === "Int" ? apply("to_int", "Real") : apply("to_real", "Int")));
    }
    return ways;
  }

  function term(sort, depth) {
    const old = earlier.filter((entry) => entry.sort === sort && entry.depth <= depth);
    if (old.length > 0 && chance(variables.length > 0 ? 0.05 : 0.25)) return pick(old).text;
    if (depth <= 0 || chance(sort === "Bool" ? 0.05 : 0.3)) return leaf(sort);
    const text = pick(makers(sort, depth))();
    if (variables.length === 0) earlier.push({ sort, depth, text });
    return text;
  }

  const assertion = () => {
    const depth = between(2, 4);
    if (bound.length > 0 && chance(0.4)) return quantifier(depth - 1);
    const literal = () => (chance(0.35) ? `(not ${term("Bool", depth)})` : term("Bool", depth));
    return chance(0.4) ? `(or ${literal()} ${literal()})` : literal();
  };
  const declarations = [
    "(declare-sort U 0)",
    ...constants.map(({ name, sort }) => `(declare-const ${name} ${sort})`),
    ...functions.map((f, i) => `(declare-fun f${i} (${f.slice(0, -1).join(" ")}) ${f.at(-1)})`),
  ].join(" ");
  const length = bound.length > 0 ? 10 : 24;
  return { declarations, assertions: Array.from({ length }, () => `(assert ${assertion()})`) };
}

export const textOf = ({ declarations, assertions }) =>
  [declarations, ...assertions, "(check-sat)"].join("\n");
