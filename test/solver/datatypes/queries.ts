// Random small queries over datatypes, definitions and whole arrays.
import { seeded } from "../../support/random.js";

const LISTS = `(declare-datatypes ((L 1)) ((par (T) ((nil) (cons (hd T) (tl (L T)))))))`;
const NESTED = `${LISTS} (declare-datatype T ((node (kids (L T))))) (define-sort Ts () (L T))`;
const COLORS = "(declare-datatype Color ((red) (green) (blue))) (declare-datatype One ((one)))";
const NATURALS = "(declare-datatype N ((z) (s (pre N))))";

const listOf = (name, element) => [
  `${name}: (as nil ${name})`,
  `${name}: (cons <${element}> <${name}>)`,
  `${element}: (hd <${name}>)`,
  `${name}: (tl <${name}>)`,
  `Bool: (= <${name}> (as nil ${name}))`,
];
const arrayOf = (name, index, element) => [
  `${element}: (select <${name}> <${index}>)`,
  `${name}: (store <${name}> <${index}> <${element}>)`,
];
const INTEGERS = ["Int: 0", "Int: 1", "Int: (+ <Int> 1)", "Bool: (<= <Int> <Int>)"];
const COLOR = ["Color: red", "Color: green", "Color: blue", "Bool: ((_ is red) <Color>)"];
const NATURAL = ["N: z", "N: (s <N>)", "N: (pre <N>)", "Bool: ((_ is s) <N>)"];
const order = (kind) => ({
  declarations: "(declare-sort U 0) (declare-fun f (U) U)",
  ways: ["U: (f <U>)", ...Array(8).fill(`Bool: ((_ ${kind} 0) <U> <U>)`)],
  solvers: ["z3"],
  constants: 4,
  depth: 1,
  theirs: (text) => `${text.replaceAll(`(_ ${kind} 0)`, "r")}`,
  theirPrelude: `(declare-fun r (U U) Bool) (assert (forall ((x U) (y U) (z U)) (and (r x x)
    (=> (r x y) (r y x) (= x y)) (=> (r x y) (r y z) (r x z))
    ${kind === "linear-order" ? "(or (r x y) (r y x))" : ""}
    ${/tree|piece/.test(kind) ? "(=> (r x z) (r y z) (or (r x y) (r y x)))" : ""}
    ${/piece/.test(kind) ? "(=> (r z x) (r z y) (or (r x y) (r y x)))" : ""})))`,
});

/**
 * Each of `ways` is a sort and a term of it, with `<SORT>` for a subterm. Where a solver is known to be wrong, it gets
 * `theirs(text)` after `theirPrelude`, which says the same in other words. An `incomplete` theory may give unknown, and
 * the sat of a solver that `missesCycles` is no evidence.
 */
export const THEORIES = {
  enumerations: {
    declarations: `${COLORS} (declare-fun f (Color) Color) (declare-fun g (One Bool) Color)`,
    ways: [...COLOR, "Color: (f <Color>)", "Color: (g <One> <Bool>)", "One: one"],
  },
  naturals: { declarations: NATURALS, ways: [...NATURAL, "N: (match <N> ((z <N>) ((s k) (s (s k)))))"] },
  "finite records": {
    declarations: `${COLORS} (declare-datatype P ((none) (pair (left Bool) (right One) (hue Color))))
      (declare-fun f (P) Bool)`,
    ways: [
      ...COLOR,
      "One: (right <P>)",
      "P: none",
      "P: (pair <Bool> <One> <Color>)",
      "Color: (hue <P>)",
      "Bool: (left <P>)",
      "Bool: (f <P>)",
    ],
  },
  "updates of fields": {
    declarations: "(declare-datatype R ((blank) (record (a Int) (b R))))",
    ways: [
      ...INTEGERS,
      "R: blank",
      "R: (record <Int> <R>)",
      "Int: (a <R>)",
      "R: (b <R>)",
      "R: ((_ update-field a) <R> <Int>)",
      "R: ((_ update-field b) <R> <R>)",
    ],
    solvers: ["cvc5"],
    theirs: (text) => text.replaceAll("update-field", "update"),
  },
  "lists of integers, with functions": {
    declarations: `${LISTS} (define-sort Ints () (L Int)) (declare-fun f (Ints) Int) (declare-fun g (Int) Ints)`,
    ways: [...INTEGERS, ...listOf("Ints", "Int"), "Int: (f <Ints>)", "Ints: (g <Int>)"],
  },
  "mutual datatypes": {
    declarations: `(declare-sort U 0) (declare-datatypes ((T 0) (F 0))
      (((leaf (label U)) (node (kids F))) ((empty) (grow (first T) (rest F)))))`,
    ways: [
      "T: (leaf <U>)",
      "T: (node <F>)",
      "F: empty",
      "F: (grow <T> <F>)",
      "U: (label <T>)",
      "F: (kids <T>)",
      "T: (first <F>)",
      "F: (rest <F>)",
      "Bool: ((_ is leaf) <T>)",
      "Bool: ((_ is grow) <F>)",
    ],
  },
  "nested datatypes": {
    declarations: NESTED,
    ways: [...listOf("Ts", "T"), "T: (node <Ts>)", "Ts: (kids <T>)"],
    // The solvers get the same types as mutual ones, which the standard allows.
    theirs: (text) =>
      text.replace(
        NESTED,
        "(declare-datatypes ((Ts 0) (T 0)) (((nil) (cons (hd T) (tl Ts))) ((node (kids Ts)))))",
      ),
  },
  "arrays in and over datatypes": {
    declarations: `${COLORS} (define-sort A () (Array Color Bool)) (define-sort B () (Array Int One))
      (declare-datatype Box ((box (inside A) (units B)))) (declare-fun f (Box) Int)`,
    ways: [
      ...COLOR,
      "Int: 0",
      "One: one",
      ...arrayOf("A", "Color", "Bool"),
      ...arrayOf("B", "Int", "One"),
      "Box: (box <A> <B>)",
      "A: (inside <Box>)",
      "Int: (f <Box>)",
    ],
    solvers: ["cvc5"],
  },
  "recursion through an array": {
    declarations: "(declare-datatype W ((tip) (fan (kids (Array Int W))))) (define-sort A () (Array Int W))",
    ways: [
      "Int: 0",
      "W: tip",
      "W: (fan <A>)",
      "A: (kids <W>)",
      ...arrayOf("A", "Int", "W"),
      "Bool: ((_ is fan) <W>)",
    ],
    solvers: ["cvc5"],
    missesCycles: true,
    incomplete: true,
  },
  "constant arrays": {
    declarations: "(define-sort A () (Array Int Int)) (declare-fun f (A) Int)",
    ways: [
      ...INTEGERS,
      ...arrayOf("A", "Int", "Int"),
      "A: ((as const A) <Int>)",
      "A: ((as const A) 0)",
      "Int: (f <A>)",
    ],
    solvers: ["z3"],
  },
  "constant arrays over few indices": {
    declarations: `${COLORS} (define-sort A () (Array Color Bool)) (define-sort B () (Array One Color))`,
    ways: [
      ...COLOR,
      "One: one",
      ...arrayOf("A", "Color", "Bool"),
      ...arrayOf("B", "One", "Color"),
      "A: ((as const A) <Bool>)",
      "B: ((as const B) <Color>)",
    ],
    theirs: (text) => text.replaceAll("(as const A)", "all").replaceAll("(as const B)", "only"),
    theirPrelude: `(declare-const a A) (declare-const b B) (define-fun only ((v Color)) B (store b one v))
      (define-fun all ((v Bool)) A (store (store (store a red v) green v) blue v))`,
    solvers: ["cvc5"],
  },
  "lambdas and maps": {
    declarations: "(define-sort A () (Array Int Bool))",
    ways: [
      ...INTEGERS,
      ...arrayOf("A", "Int", "Bool"),
      "A: ((as const A) false)",
      "A: ((_ map and) <A> <A>)",
      "A: ((_ map not) <A>)",
      "A: (lambda ((i Int)) (= i <Int>))",
    ],
    solvers: ["z3"],
    incomplete: true,
  },
  "recursive definitions": {
    declarations: `${NATURALS} (define-funs-rec ((even ((n N)) Bool) (odd ((n N)) Bool))
        ((match n ((z true) ((s k) (odd k)))) (and ((_ is s) n) (even (pre n)))))
      (define-fun-rec sum ((n Int)) Int (ite (<= n 0) 0 (+ n (sum (- n 1)))))`,
    ways: [...NATURAL, ...INTEGERS, "Int: 4", "Bool: (even <N>)", "Bool: (odd <N>)", "Int: (sum <Int>)"],
    solvers: ["z3"],
    incomplete: true,
  },
  "quantified datatypes": {
    declarations: `${COLORS} ${NATURALS} (declare-fun f (Color) N) (declare-fun p (N) Bool)`,
    ways: [
      ...COLOR,
      ...NATURAL,
      "N: (f <Color>)",
      "Bool: (p <N>)",
      "Bool: (forall ((Color0 Color)) <Bool>)",
      "Bool: (forall ((N0 N)) <Bool>)",
    ],
    incomplete: true,
  },
  "partial orders": order("partial-order"),
  "linear orders": order("linear-order"),
  "tree orders": order("tree-order"),
  "piecewise linear orders": order("piecewise-linear-order"),
};

/** The declarations, and assertions that are likely to turn unsatisfiable somewhere along the way. */
export function randomQuery({ declarations, ways, constants = 3, depth = 2 }, seed) {
  const random = seeded(seed);
  const parsed = ways.map((way) => way.split(/: (.*)/));
  const sorts = [...new Set(parsed.map(([sort]) => sort))].filter((sort) => sort !== "Bool");
  const generic = sorts.flatMap((sort) => [
    ["Bool", `(= <${sort}> <${sort}>)`],
    ["Bool", `(= <${sort}> <${sort}>)`],
    ["Bool", `(distinct <${sort}> <${sort}> <${sort}>)`],
  ]);
  const all = [...parsed, ...generic];
  const term = (sort, left) => {
    if (left < 0 || (left < depth && random.chance(0.35))) return `${sort}${random.below(constants)}`;
    const [, template] = random.pick(all.filter(([result]) => result === sort));
    return template.replace(/<(\w+)>/g, (_, part) => term(part, left - 1));
  };
  const literal = () => (random.chance(0.35) ? `(not ${term("Bool", depth)})` : term("Bool", depth));
  const names = [...sorts, "Bool"].flatMap((sort) =>
    Array.from({ length: constants }, (_, i) => `(declare-const ${sort}${i} ${sort})`),
  );
  return {
    declarations: `${declarations} ${names.join(" ")}`,
    assertions: Array.from(
      { length: 16 },
      () => `(assert ${random.chance(0.4) ? `(or ${literal()} ${literal()})` : literal()})`,
    ),
  };
}
